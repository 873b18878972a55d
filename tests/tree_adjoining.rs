//! Tree-adjoining models through the library: results in their own terms, their costs, and their mistakes.

use stringsum::{
    Error, Limits, Model, Semiring, TreeAdjoining, TreeAdjoiningDerivation, TreeAdjoiningParser,
};

fn gallery(name: &str) -> TreeAdjoining {
    std::fs::read_to_string(format!("{}/gallery/{name}", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
        .parse()
        .unwrap()
}

fn best(name: &str, string: &str) -> TreeAdjoiningDerivation {
    let parser = TreeAdjoiningParser::new(&gallery(name), Semiring::Rational, Limits::default()).unwrap();
    parser.derivations(Some(string)).unwrap().next().unwrap().unwrap()
}

#[test]
fn each_kind_answers_in_its_own_terms() {
    let found = best("four-counts.2l", "a b c d");
    assert_eq!(found.tree, "(X a (X b (X ε) c) d)");
    assert_eq!(
        (found.spines[0].labels.join(" "), &*found.spines[0].control),
        ("out in stop".into(), "(S (T out (T ε) in) stop)")
    );
    assert_eq!(best("copy.lig", "a a").tree, "(W[] a (W[A] (Again[A] (Again[] ε) a)))");
    assert_eq!(
        best("four-counts.epda", "a b c d").run.unwrap(),
        "(p, (Go)) -a-> (p, (Go N) (D)) -ε-> (p, (N) (D)) -b-> (p, (C) (D)) -c-> (p, (D)) -d-> (p, ε)"
    );
    let found = best("cross-serial.tag", "dat Jan Piet zag zwemmen");
    assert_eq!(found.tree, "(CP dat (S (S (NP Jan) (S (NP Piet) (V ε)) (V zag)) (V zwemmen)))");
    assert_eq!(found.derivation_tree.unwrap(), "(dat (zwemmen@2 (zag@1 Jan@1) Piet@1.1))");
}

#[test]
fn four_counts_of_a_hundred_take_little_memory_and_few_steps() {
    let string = ["a ", "b ", "c ", "d "].map(|word| word.repeat(100)).concat();
    let mut limits = Limits::default();
    (limits.memory, limits.steps) = (30_000_000, 10_000_000);
    for name in [
        "four-counts.2l",
        "four-counts-pda-cfg.2l",
        "four-counts-cfg-pda.2l",
        "four-counts-pda-pda.2l",
        "four-counts.epda",
    ] {
        for model in [gallery(name), gallery(name).normal_form(Semiring::Counting, limits).unwrap()] {
            let parser = TreeAdjoiningParser::new(&model, Semiring::Counting, limits).unwrap();
            assert_eq!(
                [&string, &string[2..]].map(|string| parser.stringsum(string).unwrap().to_string()),
                ["1", "0"],
                "{name}"
            );
        }
    }
}

#[test]
fn a_tree_ten_thousand_nodes_deep_is_read_parsed_and_printed() {
    let text = format!("%tag\ninitial deep: {}a{}", "(S ".repeat(10_000), ")".repeat(10_000));
    let model: TreeAdjoining = text.parse::<TreeAdjoining>().unwrap().to_string().parse().unwrap();
    let parser = TreeAdjoiningParser::new(&model, Semiring::Real, Limits::default()).unwrap();
    assert!(text.ends_with(&parser.derivations(Some("a")).unwrap().next().unwrap().unwrap().tree));
}

#[test]
fn a_mistake_has_its_place_and_cause() {
    const TWO: &str = "%controller cfg\nS -> l\n%controllee cfg\n";
    const PDA: &str = "%controller cfg\nS -> l\n%controllee pda\n%initial p, X\n%final p\n";
    for (text, line, column, cause) in [
        (format!("{TWO}m: X -> a"), 2, 6, "no rule of the controllee has the label `l`"),
        (
            "%controller pda\n%initial r\n%final r\nr, ε -k-> r, ε\n%controllee cfg\nl: X -> a".into(),
            4,
            7,
            "has the label `k`",
        ),
        (format!("{TWO}l: X -> ^X a ^X"), 4, 14, "two distinguished symbols"),
        (format!("{TWO}l: X -> b ^a"), 4, 11, "`a` is distinguished but is not a nonterminal"),
        (format!("{TWO}l: X -> ^'X'"), 4, 9, "is not a nonterminal"),
        (format!("{TWO}l: X -> a ^ X"), 4, 11, "must touch"),
        (format!("{TWO}X -> a"), 4, 1, "has no label"),
        (format!("{PDA}l: p, X -a-> p, ^X ^X"), 6, 20, "two distinguished symbols"),
        (format!("{PDA}l: p, X -^a-> p, X"), 6, 10, "is not a nonterminal"),
        (format!("{PDA}l: p, X X -a-> p, ε"), 6, 4, "pops exactly one symbol"),
        ("%controller cfg\nS -> ε".into(), 1, 1, "has no controllee"),
        ("%controller fsa\n%controllee cfg".into(), 1, 13, "cannot be `fsa`"),
        ("%tag\nauxiliary b: (S a)".into(), 2, 1, "has no foot"),
        ("%tag\nauxiliary b: (S a VP*)".into(), 2, 19, "the foot `VP` is unlike the root `S`"),
        ("%tag\nauxiliary b: (S S* S*)".into(), 2, 20, "a second foot"),
        ("%tag\ninitial a: (S S*)".into(), 2, 15, "an initial tree has no foot"),
        ("%tag\ninitial a: (S (NP a)\ninitial b: (S b)".into(), 2, 13, "is not closed"),
        ("%tag\ninitial a: (S@SA a)".into(), 2, 13, "`@SA` is not a constraint"),
        ("%tag\ninitial a: (S (NP))".into(), 2, 16, "has no children"),
        ("%lig\nS[..] -> a T".into(), 2, 3, "on the left only"),
        ("%lig\nS[] -> a S[..]".into(), 2, 12, "on the right only"),
        ("S[..] -> S[..] S[x ..]".into(), 1, 20, "twice on the right"),
        ("%lig\nS[.. x] -> S[..]".into(), 2, 3, "must come last"),
        ("%epda\n%initial p, S\n%final p\np, (S ..) -a-> p, (S)".into(), 4, 7, "on the left only"),
        ("%epda\n%initial p, S\n%final p\np, (S) (T) -a-> p, ε".into(), 4, 1, "exactly one stack"),
    ] {
        let Err(Error::Input(errors)) = text.parse::<Model>() else { panic!("{text} was read") };
        let place = errors[0].place.unwrap();
        assert!(errors[0].message.contains(cause) && errors[0].help.is_some(), "{text}\n{errors:?}");
        assert_eq!((place.line, place.column), (line, column), "{text}");
    }
}

#[test]
fn models_are_read_as_people_type_them() {
    for (text, string) in [
        ("%controllee cfg\nl:X->a^Xd\ne:X->λ\n%controller cfg\nS -> l S | e", "aadd"),
        (
            "initial: (S (NP Kim)\n  (VP (V sleeps)))  # no header\nauxiliary: (VP@na 'very well' VP*@NA)",
            "Kim \"very well\" sleeps",
        ),
        ("S[…] → a S[x,…]\n  | T[…]\nT[x..] → T[..] b\nT → ε", "a a b b"),
        ("%lig\nS[] -> T[1 2] c[0.5]\nT[1 2] -> a", "a c"),
    ] {
        let model: TreeAdjoining = text.parse().unwrap();
        for model in [model.to_string().parse().unwrap(), model] {
            let parser = TreeAdjoiningParser::new(&model, Semiring::Counting, Limits::default()).unwrap();
            assert_eq!(parser.stringsum(string).unwrap().to_string(), "1", "{text}");
        }
    }
}

fn engine(text: &str, semiring: stringsum::Semiring, megabytes: u64) -> stringsum::Engine {
    let mut limits = stringsum::Limits::default();
    limits.memory = megabytes * 1_000_000;
    stringsum::Engine::new(&text.parse().unwrap(), semiring, limits).unwrap()
}

const EITHER_SIDE: &str =
    "%tag\ninitial: (S a)\nauxiliary: (S a (S S*)) [0.1]\nauxiliary: (S (S S*) a) [0.1]";

#[test]
fn an_ambiguous_tag_lists_its_best_strings() {
    let best = engine(EITHER_SIDE, stringsum::Semiring::Real, 50).best_strings(10).unwrap();
    let lengths: Vec<usize> = best.strings.iter().map(|each| each.1.split(' ').count()).collect();
    assert_eq!((lengths, best.is_certain), ((1..=10).collect(), true));
}

#[test]
fn expectations_and_next_words_keep_no_edges() {
    // The edges of this string's forest would take over 100 MB.
    let (engine, string) = (engine(EITHER_SIDE, stringsum::Semiring::Real, 30), "a ".repeat(30));
    let counts = engine.expectations_given(&*string).unwrap().rules;
    let counts: Vec<f64> = counts.iter().map(|rule| (rule.count.to_f64() * 1e9).round() / 1e9).collect();
    assert_eq!(counts, [1.0, 14.5, 14.5]);
    let next = engine.next_words(&*string).unwrap();
    let ratio =
        (next.words[0].0.to_f64() + next.end.to_f64()) / engine.prefix_weight(&*string).unwrap().to_f64();
    assert!((ratio - 1.0).abs() < 1e-9, "{ratio}");
}

#[test]
fn a_long_string_is_repaired() {
    let engine = engine(include_str!("../gallery/four-counts.2l"), stringsum::Semiring::Real, 500);
    let string = |cs| ["a ".repeat(6), "b ".repeat(6), "c ".repeat(cs), "d ".repeat(6)].concat();
    let repairs = engine.repairs(&*string(5), &stringsum::RepairOptions::default(), 1).unwrap();
    assert_eq!(repairs[0].1, string(6).trim_end());
    assert!((repairs[0].0.to_f64() / (1e-9 / 128.0) - 1.0).abs() < 1e-12);
}

#[test]
fn a_large_lexicon_costs_only_what_the_sentence_selects() {
    let trees = |word: usize| {
        format!(
            "initial (NP (N n{word}))\nauxiliary (N (N n{word}) N*)\nauxiliary (NP NP* (S (V v{word}) NP!))\ninitial (S NP! (VP (V v{word}) NP!))\n"
        )
    };
    let text = |words| format!("%tag\n{}", (0..words).map(trees).collect::<String>());
    let (string, counting) = ("n0 n1 v2 n2 n0 v1 n1 v0 n2 n2 n1 v0 n0", stringsum::Semiring::Counting);
    let expected = engine(&text(3), counting, 100).forest_of(string).unwrap().sum(|_| 1.0).unwrap();
    let large: stringsum::TreeAdjoining = text(300).parse().unwrap();
    for &to in stringsum::Formalism::ALL {
        let converted = large.convert(to, stringsum::Limits::default()).unwrap().to_string();
        assert_eq!(engine(&converted, counting, 200).stringsum(string).unwrap().to_f64(), expected, "{to}");
    }
    assert!(expected > 20.0, "{expected}");
}
