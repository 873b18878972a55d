use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::sample::select;

use super::exact::{Expected, exact_sum, is_irrational};
use super::naive::{self, Ring, is_close};
use super::random::{grammar, seeded, words};
use crate::model::{Rule, Symbol};
use crate::{Grammar, Limits, Parser, Semiring, Transform};

/// The transformed grammar, printed and read back. `None` under `rational` if the step needs an irrational
/// null weight.
fn after(grammar: &Grammar, step: Transform, semiring: Semiring) -> Option<Grammar> {
    use Transform::{Cnf, Gnf, RemoveLeftRecursion, RemoveNullary};
    let may_refuse = || {
        let null_weight =
            |start| exact_sum(&Grammar { start, ..grammar.clone() }, &naive::string_automaton(&[]));
        semiring == Semiring::Rational
            && matches!(step, Cnf | Gnf | RemoveLeftRecursion | RemoveNullary)
            && grammar.nonterminals().any(|symbol| null_weight(symbol).is_none())
    };
    match grammar.transform(step, semiring, Limits::default()) {
        Err(error) if is_irrational(&error) && may_refuse() => None,
        result => Some(result.unwrap().to_string().parse().unwrap()),
    }
}

fn has_promised_form(step: Transform, grammar: &Grammar) -> bool {
    let info = grammar.info();
    let start_is_used = grammar.rules.iter().any(|rule| rule.body.contains(&grammar.start));
    info.useless_rules == 0
        && match step {
            Transform::RemoveLeftRecursion => !info.left_recursive,
            Transform::Binarize => grammar.rules.iter().all(|rule| rule.body.len() <= 2),
            Transform::RemoveNullary => {
                info.nullable.is_empty()
                    || info.nullable == [info.start] && info.nullary_rules == 1 && !start_is_used
            }
            Transform::RemoveUnary => info.unary_rules == 0,
            Transform::LeftFactor => {
                let mut starts = BTreeSet::new();
                grammar
                    .rules
                    .iter()
                    .all(|rule| rule.body.first().is_none_or(|first| starts.insert((rule.head, *first))))
            }
            Transform::Cnf => info.cnf,
            Transform::Gnf => info.gnf && !info.left_recursive,
            _ => true,
        }
}

/// The closure of `known` under `follows`, found by going over the rules once for each symbol.
fn closure(
    grammar: &Grammar,
    mut known: BTreeSet<Symbol>,
    follows: impl Fn(&BTreeSet<Symbol>, &Rule) -> Vec<Symbol>,
) -> BTreeSet<Symbol> {
    for rule in grammar.symbols().flat_map(|_| grammar.rules.iter()) {
        known.extend(follows(&known, rule));
    }
    known
}

fn keeping_step() -> impl Strategy<Value = Transform> {
    select(Transform::all().filter(|&step| step != Transform::Normalize).collect::<Vec<_>>())
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn each_step_keeps_the_sums_and_reaches_its_form(grammar in grammar(), words in words(), semiring in select(Semiring::ALL)) {
        let expected = [naive::string_automaton(&words), naive::any_string()].map(|each| Expected::new(semiring, &grammar, &each));
        for step in Transform::all().filter(|&step| step != Transform::Normalize) {
            let Some(result) = after(&grammar, step, semiring) else { continue };
            prop_assert!(has_promised_form(step, &result), "{step:?}\n{grammar}\n{result}");
            let parser = Parser::new(&result, semiring)?;
            for (found, expected) in [parser.stringsum(&words.join(" ")), parser.allsum()].iter().zip(&expected) {
                prop_assert!(expected.is_met_by(found), "{step:?}: {found:?}, not {expected:?}\n{grammar}\n{result}");
            }
        }
    }

    #[test]
    fn nullable_symbols_and_useful_rules_are_least_fixed_points(grammar in grammar()) {
        let derives = |known: &BTreeSet<Symbol>, rule: &Rule| rule.body.iter().all(|symbol| known.contains(symbol));
        let deriving = |given| closure(&grammar, given, |known, rule| Vec::from_iter(derives(known, rule).then_some(rule.head)));
        let productive = deriving(grammar.terminals().map(|(symbol, _)| symbol).collect());
        let is_useful = |reached: &BTreeSet<Symbol>, rule: &Rule| reached.contains(&rule.head) && derives(&productive, rule);
        let reached = closure(&grammar, [grammar.start].into(), |known, rule| if is_useful(known, rule) { rule.body.to_vec() } else { vec![] });
        let useful = grammar.numbered_rules().filter(|(_, rule)| is_useful(&reached, rule)).map(|(id, _)| id);
        prop_assert_eq!(grammar.useful_rules(), useful.collect::<Vec<_>>());
        prop_assert!(grammar.nullable().ones().eq(deriving(BTreeSet::new()).into_iter().map(Symbol::index)));
    }

    #[test]
    fn steps_can_be_chained(grammar in grammar(), words in words(), semiring in select(Semiring::ALL), first in keeping_step(), second in keeping_step()) {
        // Greibach form of a grammar that is already large is too slow for a test.
        let second = if second == Transform::Gnf { Transform::Cnf } else { second };
        if let Some(result) = after(&grammar, first, semiring).and_then(|middle| after(&middle, second, semiring)) {
            let found = Parser::new(&result, semiring)?.stringsum(&words.join(" "));
            prop_assert!(Expected::new(semiring, &grammar, &naive::string_automaton(&words)).is_met_by(&found), "{found:?}");
        }
    }

    #[test]
    fn normalizing_divides_by_the_allsum(grammar in grammar(), words in words()) {
        let [own, total] = [naive::string_automaton(&words), naive::any_string()].map(|each| Ring(Semiring::Real).sum(&grammar, &each));
        let Ok(proper) = grammar.transform(Transform::Normalize, Semiring::Real, Limits::default()) else {
            prop_assert_eq!(total, 0.0);
            return Ok(());
        };
        let parser = Parser::new(&proper.to_string().parse()?, Semiring::Real)?;
        prop_assert!(is_close(parser.stringsum(&words.join(" "))?.to_f64(), own / total));
        for head in proper.nonterminals() {
            let weights = proper.rules.iter().filter(|rule| rule.head == head).map(|rule| naive::written(&rule.weight).unwrap_or(1.0));
            prop_assert!(is_close(weights.sum(), 1.0), "{proper}");
        }
    }

    #[test]
    fn the_derivative_takes_off_the_first_word(grammar in grammar(), words in words(), semiring in select(Semiring::ALL)) {
        let found = Parser::new(&grammar.derivative("a", Limits::default())?, semiring)?.stringsum(&words.join(" "));
        let expected = Expected::new(semiring, &grammar, &naive::string_automaton(&[&["a"], &words[..]].concat()));
        prop_assert!(expected.is_met_by(&found), "{found:?}, not {expected:?}");
    }
}
