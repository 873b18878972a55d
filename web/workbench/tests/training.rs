//! Training in the page: the text that it offers, and what its card says.

use std::sync::Mutex;

use proptest::prelude::*;
use stringsum::{Counts, Engine, Importer, Limits, Model, Semiring, Trainer};
use stringsum_workbench::{
    Card, CardContent, Notice, Outcome, Reply, Request, Session, Test, Training, View, WorkerRole,
};

use crate::random::{automaton_text, grammar_text, seeded};
use crate::random_tree_adjoining::model_text;

const ROUNDS: usize = 2;

fn request(text: &str, strings: &[&str]) -> Request {
    let is_automaton = matches!(text.parse(), Ok(Model::Automaton(_)));
    let mut request = Request {
        role: WorkerRole::Analysis,
        view: if is_automaton { View::Automaton } else { View::Chart },
        tests: strings.iter().map(|&string| Test { string: string.into(), expected: None }).collect(),
        training: Training { is_open: true, round: Some(ROUNDS), ..Training::default() },
        ..Request::default()
    };
    *request.text_mut(request.own_source()) = text.into();
    request
}

/// The last card that the analysis worker sends.
fn card(request: &Request) -> Outcome<CardContent> {
    let last = Mutex::new(Err(Notice::Nothing("no card".into())));
    Session::default().answer(&request.for_analysis(), &|reply| {
        if let Reply::Card(Card::Training, content) = reply {
            *last.lock().unwrap() = content;
        }
    });
    last.into_inner().unwrap()
}

fn is_printed(card: &CardContent) -> bool {
    card.html.contains("without your comments")
}

/// Checks that the card's text reads as the model that the library trains.
fn assert_trained(request: &Request, card: &CardContent) {
    let (old, new) = (request.text(request.own_source()), card.offer.as_deref().unwrap());
    let mut trainer = Trainer::new(&Importer::new().read(old).unwrap(), Limits::default()).unwrap();
    if let Some(seed) = request.training.seed {
        trainer = trainer.randomized(seed as u64).unwrap();
    }
    for _ in 0..ROUNDS {
        let mut counts = Counts::default();
        request.tests.iter().for_each(|test| counts += trainer.counts(&*test.string).unwrap());
        trainer = trainer.reestimated(&counts, request.training.smoothing).unwrap();
    }
    let (found, wanted) = (new.parse::<Model>().unwrap(), trainer.to_model());
    assert_eq!(found.parameters().len(), wanted.parameters().len(), "{new}");
    for (found, wanted) in found.parameters().zip(wanted.parameters()) {
        assert_eq!(found.to_string(), wanted.to_string(), "{new}");
        let ratio = found.weight().to_f64() / wanted.weight().to_f64();
        assert!((ratio - 1.0).abs() <= 1.1e-3, "{found:?} for {wanted:?} in\n{new}");
    }
    assert!(!found.notes().iter().any(|note| note.message.contains("weight of zero")), "{new}");
}

fn offered(text: &str, strings: &[&str]) -> String {
    let request = request(text, strings);
    let card = card(&request).unwrap();
    assert_trained(&request, &card);
    assert!(!is_printed(&card), "{text}");
    card.offer.unwrap().to_string()
}

#[test]
fn a_grammar_keeps_its_comments_and_layout() {
    assert_eq!(
        offered("# Counting\nS -> a S   [0.9]  # more\n   | T\n\nT -> b # last\n", &["a a b", "b"]),
        "# Counting\nS -> a S   [0.5]  # more\n   | T [0.5]\n\nT -> b # last\n"
    );
    assert_eq!(offered("S -> aSb |", &["ab", "aaabbb"]), "S -> aSb [2/3] | [1/3]");
    assert_eq!(
        offered("S -> é \\\n  '#' | é \\\n  | c", &["é #", "é", "c", "c"]),
        "S -> é \\\n  '#' [0.25] | é [0.25] \\\n  | c [0.5]"
    );
    assert_eq!(
        offered("%left +\nE -> E + n %prec + | n", &["n + n"]),
        "%left +\nE -> E + n %prec + [0.5] | n [0.5]"
    );
}

#[test]
fn a_course_notation_is_kept() {
    for text in [
        "S -> a T (0.9)\nS -> b (0.1)\nT -> S (1.0)",
        "S -> a T 0.9 | b 0.1\nT -> S 1.0",
        "0.9 S -> a T\n0.1 S -> b\n1.0 T -> S",
        "[0.9] S -> a T\n[0.1] S -> b\n[1.0] T -> S",
        "S -> 0.9 a T | 0.1 b\nT -> 1.0 S",
        "S -> a T # 0.9\nS -> b # 0.1\nT -> S # 1.0",
        "P(S -> a T) = 0.9\nP(S -> b) = 0.1\nP(T -> S) = 1.0",
    ] {
        let wanted = text.replace("0.9", "0.25").replace("0.1", "0.75").replace("1.0", "1");
        assert_eq!(offered(text, &["a b", "b", "b"]), wanted);
    }
    assert_eq!(offered("<s> ::= a <s> | b", &["a b"]), "<s> ::= a <s> [0.5] | b [0.5]");
}

#[test]
fn the_semiring_line_suits_the_new_weights() {
    assert_eq!(offered("# Two\nS -> a | b", &["a"]), "# Two\n%semiring real\nS -> a | b [0]");
    assert_eq!(
        offered("%semiring tropical # costs\nS -> a [0] | b [3]", &["a", "b"]),
        "%semiring real # costs\nS -> a [0.5] | b [0.5]"
    );
    assert_eq!(offered("%semiring log\nS -> a | b", &["a"]), "%semiring log\nS -> a | b [0]");
}

#[test]
fn automata_keep_their_comments_and_layout() {
    assert_eq!(
        offered("%initial p\n%final pp, p # both\n  p -a,b-> p # loop\np -c-> pp\n", &["a a b", "a a a c"]),
        "%initial p\n%final pp, p [0.125] # both\n  p -a-> p [0.625]\n  p -b-> p [0.125] # loop\np -c-> pp [0.125]\n"
    );
    assert_eq!(
        offered(
            "%pda\n%initial p, S # go\n%final p\np, S -a-> p, S S # two\np, S -b-> p, ε\np, S -c-> p, ε",
            &["a b b"]
        ),
        "%pda\n%semiring real\n%initial p, S # go\n%final p\np, S -a-> p, S S [1/3] # two\np, S -b-> p, ε [2/3]\np, S -c-> p, ε [0]"
    );
}

#[test]
fn each_state_of_a_list_gets_its_own_weight() {
    assert_eq!(
        offered(
            "%initial p,q 'r s' (p,q)\n%final z\np -a-> z\nq -b-> z\n'r s' -c-> z\n(p,q) -d-> z",
            &["a", "b", "c", "d", "d"]
        ),
        "%initial p [0.2],q [0.2] 'r s' [0.2] (p,q) [0.4]\n%final z\np -a-> z\nq -b-> z\n'r s' -c-> z\n(p,q) -d-> z"
    );
}

#[test]
fn a_tree_gets_its_weight_after_its_last_bracket() {
    assert_eq!(
        offered("%tag\ninitial (S a ')' # open\n  (X b)) # shut\ninitial (S c)", &["a ) b", "c"]),
        "%tag\ninitial (S a ')' # open\n  (X b)) [0.5] # shut\ninitial (S c) [0.5]"
    );
}

/// The text without its weights and its spaces.
fn skeleton(text: &str) -> String {
    let mut pieces = text.split(" [");
    let first = pieces.next().unwrap();
    let rest = pieces.map(|piece| piece.split_once(']').map_or(piece, |(_, rest)| rest));
    [first].into_iter().chain(rest).flat_map(str::split_whitespace).collect()
}

/// Some short strings that the model derives.
fn derived(text: &str) -> Vec<String> {
    let Ok(engine) = text.parse().and_then(|model| Engine::new(&model, Semiring::Boolean, Limits::default()))
    else {
        return Vec::new();
    };
    let strings = engine.best_strings(4).into_iter().flat_map(|best| best.strings);
    strings.map(|(_, string)| string).filter(|string| string.split(' ').count() < 9).collect()
}

#[test]
fn every_example_of_every_kind_is_rewritten_in_place() {
    let mut kinds = std::collections::BTreeSet::new();
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../gallery")).unwrap() {
        let text = std::fs::read_to_string(entry.unwrap().path()).unwrap();
        let strings = derived(&text);
        if strings.is_empty() || text.contains("%regex") || text.contains("%channel") {
            continue;
        }
        let mut request = request(&text, &Vec::from_iter(strings.iter().map(|string| &**string)));
        (request.training.seed, request.training.smoothing) = (Some(1), 0.5);
        let card = card(&request).unwrap_or_else(|notice| panic!("{notice:?} for\n{text}"));
        assert_trained(&request, &card);
        let (model, new) = (text.parse::<Model>().unwrap(), card.offer.as_deref().unwrap());
        assert!(!is_printed(&card), "{text}");
        // A list of words on one arc gets a line for each.
        if model.kind() != "fsa" {
            assert_eq!(skeleton(new), skeleton(&text).replace("%semiringcounting", "%semiringreal"));
        }
        kinds.insert(model.kind());
    }
    assert_eq!(Vec::from_iter(kinds), ["cfg", "epda", "fsa", "lig", "pda", "tag", "two-level"]);
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn random_models_are_rewritten_in_place(text in prop_oneof![grammar_text(), automaton_text(), model_text()]) {
        let strings = derived(&text);
        let mut request = request(&text, &Vec::from_iter(strings.iter().map(|string| &**string)));
        request.training.seed = Some(2);
        match card(&request) {
            Ok(card) => {
                assert_trained(&request, &card);
                prop_assert!(!is_printed(&card));
            }
            Err(notice) => prop_assert!(strings.is_empty(), "{notice:?}"),
        }
    }
}

#[test]
fn a_text_without_places_for_weights_is_printed_with_a_warning() {
    for text in ["%regex a* b", "%%\ns : 'a' s | 'b' ;\n"] {
        let request = request(text, &["a b", "b"]);
        let card = card(&request).unwrap();
        assert_trained(&request, &card);
        assert!(is_printed(&card), "{text}");
    }
}

#[test]
fn rounded_weights_are_still_proper() {
    let mut request = request("S -> S S | a | b | c", &["a b c", "a a"]);
    request.training = Training { seed: Some(5), round: Some(0), ..request.training };
    let text = card(&request).unwrap().offer.unwrap();
    let weights: Vec<_> = text.parse::<Model>().unwrap().parameters().map(|each| each.weight()).collect();
    assert!(weights.iter().all(|weight| weight.to_string().len() <= 7), "{text}");
    assert!((weights.iter().map(|weight| weight.to_f64()).sum::<f64>() - 1.0).abs() < 1e-12, "{text}");
}

#[test]
fn strings_of_weight_zero_are_named_and_rejected_ones_are_left_out() {
    let mut request = request("S -> a [0.5] | b [0.5]", &["a", "a", "a", "b", "<i>", "b b", "b"]);
    request.tests[6].expected = Some(false);
    let card = card(&request).unwrap();
    assert_eq!(card.offer.as_deref(), Some("S -> a [0.75] | b [0.25]"));
    assert!(card.html.contains(
        "2 of 6 strings weigh zero and are left out: <code>&lt;i&gt;</code> and <code>b b</code>."
    ));
    assert!(card.html.contains("1 string that you expect to be rejected is left out."));
}

#[test]
fn a_list_that_teaches_nothing_gets_a_message() {
    for (strings, wanted) in [(&[][..], "Add some under Strings"), (&["b"], "weighs zero")] {
        let found = card(&request("S -> a", strings));
        assert!(matches!(&found, Err(Notice::Nothing(text)) if text.contains(wanted)), "{found:?}");
    }
}

#[test]
fn weights_with_an_infinite_sum_are_scaled_first() {
    let card = card(&request("S -> S | a", &["a"])).unwrap();
    assert_eq!(card.offer.as_deref(), Some("S -> S [0.5] | a [0.5]"));
    assert!(card.html.contains("start scaled"));
}
