//! Every example reaches its conflict, and every ambiguity is one.

use proptest::prelude::*;

use super::naive::Naive;
use super::{derived, grammar, strings, table, texts};
use crate::TableMethod;
use crate::budget::Budget;
use crate::model::{Symbol, Text};
use crate::tables::{Action, CellId, Ending, Row, Table};
use crate::tests::random::seeded;

/// The actions of a cell after which its lookahead can be read, by the canonical LR(1) items or by FIRST of the stack.
fn viable(table: &Table, naive: &Naive, id: CellId, stack: &[Symbol]) -> Vec<Action> {
    let state = stack.iter().fold(naive.initial(), |state, &symbol| naive.goto(&state, symbol));
    let mut actions = table.cell(id).actions;
    actions.retain(|&action| match action {
        Action::Reduce(rule) => {
            state[&(Some(rule), table.grammar().rule(rule).body.len())].contains(&id.lookahead)
        }
        Action::Expand(rule) => {
            let expected = table.grammar().rule(rule).body.iter().chain(stack.iter().rev().skip(1));
            naive.first_before(&Vec::from_iter(expected.copied()), &[None].into()).contains(&id.lookahead)
        }
        _ => true,
    });
    actions
}

/// The stacks with which some first few choices bring the parser to a cell, once it has read `words`.
fn stacks_at(table: &Table, id: CellId, words: &[Text]) -> Vec<Vec<Symbol>> {
    let input = [words, &texts(table.grammar(), id.lookahead.as_slice())].concat();
    let mut stacks = Vec::new();
    for choices in (0..8).map(|bits: usize| [bits & 1, bits >> 1 & 1, bits >> 2]) {
        let trace = table.trace(&input, &choices, &Budget::default()).unwrap();
        let is_there =
            |&at: &usize| trace.steps[at].cell == Some(id) && trace.steps[at].position == words.len();
        let symbols = |at| trace.stack(at).iter().map(|entry| entry.symbol).collect();
        stacks.extend((0..trace.steps.len()).filter(is_there).map(symbols));
    }
    stacks
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn an_example_reaches_its_conflict_and_no_shorter_input_is_as_good(grammar in grammar()) {
        let (budget, naive) = (Budget::default(), Naive::new(&grammar));
        let is_reduced = grammar.useful_rules().len() == grammar.rules.len();
        for table in TableMethod::all().map(|method| table(&grammar, method)) {
            for &id in table.conflicts().iter().rev().take(4) {
                let Some(example) = table.example(id, &budget)? else {
                    prop_assert!(!is_reduced);
                    continue;
                };
                // One more choice keeps a loop from being reported before the cell is reached.
                let choices = [example.choices.unwrap(), vec![0]].concat();
                let trace = table.trace(&texts(&grammar, &[&example.words[..], id.lookahead.as_slice()].concat()), &choices, &budget)?;
                let at = (0..trace.steps.len()).filter(|&at| !trace.steps[at].alternatives.is_empty()).nth(choices.len() - 1).unwrap();
                prop_assert_eq!((trace.steps[at].cell, trace.steps[at].position), (Some(id), example.words.len()));
                prop_assert!(trace.stack(at).iter().map(|entry| entry.symbol).eq(example.stack.iter().copied()));
                prop_assert_eq!(&example.viable, &viable(&table, &naive, id, &example.stack));
                if table.method() == TableMethod::Lr1 {
                    prop_assert_eq!(&example.viable, &table.cell(id).actions);
                }
                let is_plain = matches!(table.method(), TableMethod::Lr0 | TableMethod::Slr1);
                for shorter in strings(&grammar, 2).iter().filter(|words| words.len() < example.words.len()) {
                    for stack in stacks_at(&table, id, shorter) {
                        prop_assert!(!is_plain && viable(&table, &naive, id, &stack).len() < example.viable.len().min(2), "{shorter:?}\n{grammar}");
                    }
                }
            }
        }
    }

    #[test]
    fn an_ambiguity_is_two_trees_of_one_string_that_part_at_its_conflict(grammar in grammar()) {
        let budget = Budget::default();
        for table in TableMethod::all().map(|method| table(&grammar, method)) {
            for &id in table.conflicts().iter().rev().take(4) {
                let Some(found) = table.ambiguity(id, 100_000, &budget)? else { continue };
                let (words, mut traces) = (texts(&grammar, &found.words), Vec::new());
                prop_assert_ne!(&found.derivations[0], &found.derivations[1]);
                for (derivation, choices) in found.derivations.iter().zip(found.choices) {
                    prop_assert_eq!(&derived(derivation), &words);
                    let trace = table.trace(&words, &choices.unwrap(), &budget)?;
                    prop_assert_eq!(trace.ending, Ending::Accepted(derivation.clone()));
                    traces.push(trace.steps);
                }
                let (own, other) = traces[0].iter().zip(&traces[1]).find(|(own, other)| own.action != other.action).unwrap();
                prop_assert_eq!((own.cell, own.position), (Some(id), found.position));
                prop_assert_eq!([own.action, other.action], found.actions.map(Some));
                prop_assert_eq!(matches!(id.row, Row::State(_)), table.states().is_some());
            }
        }
    }
}
