//! The chart must give the answers of the plain forest, and must find them without building that forest.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::naive::{Ring, written};
use super::random::seeded;
use crate::budget::Budget;
use crate::chart::{CompiledGrammar, Parsing};
use crate::intersect::{Index, Input, Keep, PackedForest};
use crate::model::Text;
use crate::{Automaton, Grammar, Semiring, Value};

/// A grammar under which most strings have derivations. Some weights leave `f64`, make a cycle diverge, or tie.
pub(super) fn grammar(shortest: usize) -> impl Strategy<Value = Grammar> {
    let symbol = select(&["S", "S", "A", "A", "B", "C", "'a'", "'b'"][..]);
    let weight = prop_oneof![
        30 => select(&["1/2", "1/4", "1/8", "0.1", "0.3"][..]),
        1 => select(&["1", "3", "1e-140", "1e140", "1e-400", "inf"][..]),
    ];
    vec((select(&["S", "S", "A", "B", "C"][..]), vec(symbol, shortest..5), weight), 2..14).prop_map(|rules| {
        let lines =
            rules.iter().map(|(head, body, weight)| format!("{head} -> {} [{weight}]\n", body.join(" ")));
        let text = "S -> S A [1/8] | 'a' [1/4]\nA -> 'a' [1/2] | 'b' [1/4]\nB -> 'b' [1/2]\nC -> A B [1/2]\n";
        lines.fold(text.to_owned(), |text, line| text + &line).parse().unwrap()
    })
}

pub(super) fn words() -> impl Strategy<Value = Vec<Text>> {
    vec(select(&["a", "a", "b"][..]).prop_map(Text::from), 1..12)
}

/// A grammar with or without ε-rules, and a string that is short enough for its forest.
pub(super) fn case() -> impl Strategy<Value = (Grammar, Vec<Text>)> {
    let short = words().prop_map(|words| words[..words.len().min(5)].to_vec());
    prop_oneof![(grammar(1), words()), (grammar(0), short)]
}

/// An automaton without cycles, but with its states in any order.
fn lattice() -> impl Strategy<Value = Automaton> {
    let arcs = vec((0..7usize, 1..3usize, select(&["a", "a", "b", "ε"][..]), 1..4), 6..20);
    arcs.prop_map(|arcs| {
        let lines = arcs
            .iter()
            .map(|(from, by, word, weight)| format!("{from} -{word}-> {} [{weight}/4]\n", from + by));
        format!("%final 7 [1/2]\n%final 5\n{}%initial 0\n%initial 2 [1/3]\n", lines.collect::<String>())
            .parse()
            .unwrap()
    })
}

pub(super) fn is_same(a: &Value, b: &Value) -> bool {
    a == b || !a.is_exact() && (a.score() - b.score()).abs() < 1e-11
}

/// Whether every weight is below one and well within the range of `f64`.
pub(super) fn is_ordinary(grammar: &Grammar) -> bool {
    grammar.rules.iter().filter_map(|rule| written(&rule.weight)).all(|weight| (0.01..1.0).contains(&weight))
}

/// Whether the unary rules have a cycle whose sum diverges.
fn has_endless_cycle(grammar: &Grammar) -> bool {
    let (index, budget) = (Index::new(grammar, Semiring::Real).unwrap(), Budget::default());
    let all = PackedForest::new(
        &index,
        Input::string(&index, &["a".into(), "b".into()]),
        Keep::Everything,
        &budget,
    )
    .unwrap();
    let items: Vec<_> = all.constituents(&index).map(|(item, _)| item).collect();
    index.weights.sums(&all.forest, &items, &budget).unwrap().iter().any(Value::is_top)
}

/// Whether the chart must find a sum without handing it on to the forest.
fn is_for_the_chart(semiring: Semiring, grammar: &Grammar, lattice: Option<&Automaton>) -> bool {
    let has_empty_rules = grammar.rules.iter().any(|rule| rule.body.is_empty());
    let accepts_empty = |lattice| Ring(Semiring::Boolean).sum(&"S -> ε".parse().unwrap(), lattice) > 0.0;
    match semiring {
        _ if has_empty_rules && lattice.is_some_and(accepts_empty) => false,
        Semiring::Tropical => is_ordinary(grammar) && lattice.is_none(),
        Semiring::Rational => is_ordinary(grammar) && !has_empty_rules && !has_endless_cycle(grammar),
        Semiring::Viterbi => is_ordinary(grammar),
        _ => true,
    }
}

/// Checks the chart's sum and count against the forest's, on `lattice` or else on `words`.
fn check_sums(grammar: &Grammar, words: &[Text], lattice: Option<&Automaton>) -> Result<(), TestCaseError> {
    for &semiring in Semiring::ALL.iter() {
        let (index, budget) = (CompiledGrammar::always(Index::new(grammar, semiring)?), Budget::default());
        let input = match lattice {
            Some(lattice) => Input::automaton(&index, lattice, false)?,
            None => Input::string(&index, words),
        };
        let plain = PackedForest::new(&index, input.clone(), Keep::Plausible, &budget)?;
        let parsing = Parsing::new(&index, input);
        let (found, expected) = match plain.sum(&budget) {
            // A null weight may be irrational.
            Err(crate::Error::NoAnswer(_)) if semiring == Semiring::Rational => continue,
            expected => (parsing.sum(&budget)?, expected?),
        };
        prop_assert!(is_same(&found, &expected), "{semiring}: {found}, not {expected}\n{grammar}");
        prop_assert_eq!(parsing.count(&budget)?, plain.sum_in(&plain.input.weights.all_one(), &budget)?);
        let was_handed_on = parsing.is_packed() && is_for_the_chart(semiring, grammar, lattice);
        prop_assert!(!was_handed_on, "{semiring}: the forest did the chart's work\n{grammar}");
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn stringsums_equal_the_forests(grammar in grammar(1), words in words()) {
        check_sums(&grammar, &words, None)?;
    }

    #[test]
    fn lattice_sums_equal_the_forests(grammar in grammar(1), lattice in lattice()) {
        check_sums(&grammar, &[], Some(&lattice))?;
    }

    #[test]
    fn cells_equal_the_forests((grammar, words) in case()) {
        for semiring in [Semiring::Real, Semiring::Counting] {
            let (index, budget) = (CompiledGrammar::always(Index::new(&grammar, semiring)?), Budget::default());
            let plain = PackedForest::new(&index, Input::string(&index, &words), Keep::Everything, &budget)?;
            let (items, symbols): (Vec<_>, Vec<_>) = plain.constituents(&index).unzip();
            let cells = index.cells(&plain.input, Keep::Everything, &budget)?.unwrap();
            prop_assert_eq!(cells.len(), items.len());
            for ((&item, symbol), sum) in items.iter().zip(symbols).zip(index.weights.sums(&plain.forest, &items, &budget)?) {
                prop_assert!(cells.iter().any(|cell| (&cell.0, cell.1) == (&plain.states(item), symbol) && is_same(&cell.2, &sum)));
            }
        }
    }

    #[test]
    fn rankings_equal_the_forests((grammar, words) in case()) {
        for semiring in [Semiring::Viterbi, Semiring::Tropical, Semiring::Counting] {
            let (index, budget) = (CompiledGrammar::always(Index::new(&grammar, semiring)?), Budget::default());
            let (parsing, mut listed) = (Parsing::new(&index, Input::string(&index, &words)), Vec::new());
            let plain = PackedForest::new(&index, parsing.input.clone(), Keep::Plausible, &budget)?;
            let mut ranking = plain.ranking(&budget)?;
            for rank in 0..20 {
                let expected = ranking.as_mut().map_or(Ok(None), |ranking| ranking.get(&plain.forest, rank, &budget));
                let found = parsing.labels(rank, &budget);
                prop_assert_eq!(found.as_ref().ok().map(Option::is_some), expected.as_ref().ok().map(Option::is_some));
                let (Ok(Some(found)), Ok(Some(expected))) = (found, expected) else { break };
                let [a, b] = [&found, &expected].map(|labels| index.weights.product(labels, &budget).unwrap());
                prop_assert!(is_same(&a, &b), "{semiring}, rank {rank}: {a}, not {b}\n{grammar}");
                let derivation = crate::Derivation { grammar: grammar.clone(), rules: found };
                prop_assert!(super::naive::is_derivation(&derivation) && !listed.contains(&derivation));
                prop_assert!(derivation.words().iter().map(String::as_str).eq(words.iter().map(|word| &**word)));
                listed.push(derivation);
            }
            prop_assert!(!parsing.is_packed() || !is_ordinary(&grammar), "{semiring}: the beam search did not run");
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn sums_with_empty_rules_equal_the_forests(grammar in grammar(0), words in words(), lattice in lattice()) {
        check_sums(&grammar, &words[..words.len().min(5)], None)?;
        check_sums(&grammar, &[], Some(&lattice))?;
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn strings_that_share_a_forest_keep_their_sums(grammar in grammar(0), start in words()) {
        let (index, budget) = (CompiledGrammar::always(Index::new(&grammar, Semiring::Real)?), Budget::default());
        let string = |length| start.iter().take(2).cloned().chain(vec!["a".into(); length]).collect::<Vec<Text>>();
        let sum = |words: &Vec<Text>| Parsing::new(&index, Input::string(&index, words)).sum(&budget).unwrap();
        let (strings, sums): (Vec<_>, Vec<_>) = (0..32).map(string).map(|words| (words.clone(), sum(&words))).unzip();
        match crate::language::shared_stringsums(&index, &strings, &budget)? {
            Some(shared) => prop_assert!(shared.iter().zip(&sums).all(|(a, b)| is_same(a, b)), "{grammar}"),
            None => prop_assert!(sums.iter().any(Value::is_zero), "the strings were not shared\n{grammar}"),
        }
    }
}

/// A stringsum that the chart must find alone, and the least power of two that is enough steps for it.
fn chart_sum(grammar: &str, semiring: Semiring, string: &str) -> (String, u64) {
    let index = CompiledGrammar::new(Index::new(&grammar.parse().unwrap(), semiring).unwrap());
    let parsing = Parsing::new(&index, Input::string(&index, &index.alphabet.split(string)));
    let fits =
        |steps| parsing.sum(&Budget::new(crate::Limits { steps, memory: 20_000_000, ..Default::default() }));
    let (sum, steps) = (10..30).find_map(|power| Some((fits(1 << power).ok()?, 1 << power))).unwrap();
    assert!(!parsing.is_packed());
    (format!("{sum:.10}"), steps)
}

#[test]
fn deterministic_grammars_take_linear_work() {
    let arithmetic = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | n";
    for (grammar, string) in [
        (arithmetic, "n + ( n * n ) * ".repeat(625) + "n"),
        (arithmetic, "( ".repeat(2500) + "n" + &" )".repeat(2500)),
        ("S -> a S | a", "a ".repeat(5000)),
        ("S -> ( S ) S | ε", "( ( ) ) ".repeat(1250)),
    ] {
        let (count, steps) = chart_sum(grammar, Semiring::Counting, &string);
        assert!(count == "1" && steps < 100 * 5000, "{grammar}: {count} in {steps} steps");
    }
}

#[test]
fn sums_outgrow_machine_numbers() {
    // The Catalan number C(59) is 405944995127576985730643443367112.
    let string = "a ".repeat(120);
    assert_eq!(chart_sum("S -> S S | a a", Semiring::Counting, &string).0, "4.059449951e32");
    assert_eq!(chart_sum("S -> S S [1e-20] | a a", Semiring::Real, &string).0, "4.059449951e-1148");
}
