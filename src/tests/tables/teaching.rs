//! Reasons, Earley's items, the three strategies, and the way back from a factored grammar.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::sample::select;

use super::{derived, grammar, split};
use crate::budget::Budget;
use crate::model::{Name, Rule, Symbol};
use crate::tables::{
    self, EarleyChart, EarleyOperation, Factored, Held, Operation, Reason, Sets, StrategyTrace, Tables,
};
use crate::tests::naive::is_close;
use crate::tests::random::{seeded, words};
use crate::{Derivation, Grammar, Limits, Parser, Semiring, Transform};

/// Follows a chain from FIRST or FOLLOW of a symbol, checks each link, and gives what the chain ends in.
fn followed(sets: &Sets, mut symbol: Symbol, mut is_follow: bool, chain: &[Reason]) -> Option<Symbol> {
    let grammar = sets.grammar();
    for &reason in chain {
        let (from, between, to) = match reason {
            Reason::Start => {
                assert!(is_follow && symbol == grammar.start);
                return None;
            }
            Reason::Begins { rule, position } => {
                let Rule { head, body, .. } = grammar.rule(rule);
                ((*head, false), &body[..position], (body[position], false))
            }
            Reason::Ends { rule, position } => {
                let Rule { head, body, .. } = grammar.rule(rule);
                ((body[position], true), &body[position + 1..], (*head, true))
            }
            Reason::Precedes { rule, position, next } => {
                let body = &grammar.rule(rule).body;
                ((body[position], true), &body[position + 1..next], (body[next], false))
            }
        };
        assert!(from == (symbol, is_follow) && between.iter().all(|&symbol| sets.is_nullable(symbol)));
        (symbol, is_follow) = to;
    }
    assert!(!is_follow);
    Some(symbol)
}

/// The grammar with a new start symbol, whose one rule is the part of `rule` before `dot`.
fn of_prefix(grammar: &Grammar, rule: &Rule, dot: usize) -> Grammar {
    let start = Symbol(grammar.names.len() as u32);
    let prefix = Rule { head: start, body: rule.body[..dot].into(), position: u32::MAX, ..rule.clone() };
    Grammar {
        names: grammar.names.iter().cloned().chain([Name::Plain("Prefix".into())]).collect(),
        rules: Vec::from_iter(grammar.rules.iter().cloned().chain([prefix])).into(),
        start,
        ..grammar.clone()
    }
}

fn derivations(grammar: &Grammar, string: &str) -> Vec<Derivation> {
    let parser = Parser::new(grammar, Semiring::Counting).unwrap();
    parser.derivations(string).unwrap().take(12).map(|found| found.unwrap().1).collect()
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn each_member_of_a_set_has_a_chain_that_shows_it(grammar in grammar()) {
        let budget = Budget::default();
        let tables = Tables::new(&grammar, &budget)?;
        let sets = tables.sets();
        for head in grammar.nonterminals() {
            let empty = sets.why_nullable(head, &budget)?;
            let rooted = |own: Derivation| derived(&Derivation { grammar: Grammar { start: head, ..grammar.clone() }, ..own });
            prop_assert_eq!(empty.map(rooted), sets.is_nullable(head).then(Vec::new));
            for lookahead in sets.lookaheads() {
                let end = sets.why_follow(head, lookahead, &budget)?.map(|chain| followed(sets, head, true, &chain));
                prop_assert_eq!(end, sets.follow(head).contains(&lookahead).then_some(lookahead));
                let Some(word) = lookahead else { continue };
                let end = sets.why_first(head, word, &budget)?.map(|chain| followed(sets, head, false, &chain));
                prop_assert_eq!(end, sets.first(head).contains(&word).then_some(lookahead));
            }
        }
    }

    #[test]
    fn an_earley_item_weighs_the_stringsum_of_its_prefix(grammar in grammar(), words in words(), semiring in select(&[Semiring::Real, Semiring::Counting, Semiring::Viterbi][..])) {
        let (budget, texts) = (Budget::default(), split(&words.join(" ")));
        let chart = EarleyChart::new(&grammar, &texts, semiring, &budget)?;
        let agrees = |found: f64, grammar: &Grammar, words: &[&str]| {
            let expected = Parser::new(grammar, semiring).unwrap().stringsum(&words.join(" ")).unwrap().to_f64();
            found == expected || is_close(found, expected)
        };
        let total = chart.total(&budget)?;
        prop_assert!(agrees(total.to_f64(), &grammar, &words) && chart.accepts() != total.is_zero());
        for (here, (set, weights)) in chart.sets.iter().zip(chart.weights(&budget)?).enumerate() {
            for (item, weight) in set.iter().zip(weights) {
                let rule = grammar.rule(item.rule);
                prop_assert!(agrees(weight.to_f64(), &of_prefix(&grammar, rule, item.dot), &words[item.origin..here]));
                let old = match item.operation {
                    EarleyOperation::Predict { by } => {
                        let awaited = by.map_or(grammar.start, |by| grammar.rule(set[by].rule).body[set[by].dot]);
                        prop_assert_eq!((item.dot, item.origin, rule.head), (0, here, awaited));
                        continue;
                    }
                    EarleyOperation::Scan { from } => chart.sets[here - 1][from],
                    EarleyOperation::Complete { from, by } => chart.sets[set[by].origin][from],
                };
                prop_assert_eq!((old.rule, old.dot + 1, old.origin), (item.rule, item.dot, item.origin));
            }
        }
    }

    #[test]
    fn each_strategy_takes_from_its_stack_only_what_is_there(grammar in grammar(), words in words()) {
        use tables::Strategy::{LeftCorner, ShiftReduce, TopDown};
        for derivation in derivations(&grammar, &words.join(" ")) {
            for strategy in [TopDown, ShiftReduce, LeftCorner] {
                let (trace, mut read) = (StrategyTrace::new(&derivation, strategy, &Budget::default())?, Vec::new());
                for (at, step) in trace.steps.iter().enumerate() {
                    prop_assert_eq!(step.position, read.len());
                    let found = |id, most| grammar.rule(id).body.iter().take(most).copied().map(Held::Found);
                    let top: Vec<Held> = match step.operation {
                        None | Some(Operation::Shift(_)) => Vec::new(),
                        Some(Operation::Match(word)) => vec![Held::Sought(word)],
                        Some(Operation::Expand(id)) => vec![Held::Sought(grammar.rule(id).head)],
                        Some(Operation::Reduce(id)) => found(id, usize::MAX).collect(),
                        Some(Operation::Project(id)) => found(id, 1).collect(),
                        Some(Operation::Connect(id)) => [Held::Sought(grammar.rule(id).head)].into_iter().chain(found(id, 1)).collect(),
                    };
                    prop_assert!(trace.stack(at).ends_with(&top));
                    if let Some(Operation::Shift(word) | Operation::Match(word)) = step.operation {
                        read.push(grammar.name(word).to_string());
                    }
                }
                prop_assert_eq!(read, words.clone());
                prop_assert_eq!(trace.stack(trace.steps.len() - 1), Vec::from_iter((strategy == ShiftReduce).then_some(Held::Found(grammar.start))));
            }
        }
    }

    #[test]
    fn a_factored_grammar_is_the_two_steps_and_maps_back_one_to_one(grammar in grammar(), words in words()) {
        let (factored, string) = (Factored::new(&grammar, Semiring::Real, &Budget::default())?, words.join(" "));
        let after = |grammar: &Grammar, step| grammar.transform(step, Semiring::Real, Limits::default()).unwrap();
        let unwound = after(&grammar, Transform::RemoveLeftRecursion);
        prop_assert_eq!(factored.grammar().to_string(), after(&unwound, Transform::LeftFactor).to_string());
        prop_assert_eq!(factored.is_invertible(), unwound.notes().is_empty());
        let images = derivations(factored.grammar(), &string);
        let sources: Vec<Derivation> = images.iter().filter_map(|image| factored.invert(image)).collect();
        prop_assert!(sources.iter().all(|source| source.grammar.is(&grammar) && derived(source) == split(&string)));
        let distinct = BTreeSet::from_iter(sources.iter().map(|source| &source.rules)).len();
        prop_assert_eq!(distinct, if factored.is_invertible() { derivations(&grammar, &string).len() } else { 0 });
    }
}
