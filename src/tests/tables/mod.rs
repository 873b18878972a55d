//! Parse tables against their definitions, and against the chart.

mod examples;
mod explanations;
mod naive;
mod teaching;

use std::collections::{BTreeMap, BTreeSet};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::random::{self, seeded};
use crate::budget::Budget;
use crate::model::{Name, Symbol, Text};
use crate::tables::{Action, CellId, Ending, Row, Table, Tables};
use crate::{Derivation, Grammar, Parser, Semiring, TableMethod};

/// Half are the usual random grammars. The others have more words, so that they are more often deterministic.
fn grammar() -> impl Strategy<Value = Grammar> {
    let symbol = select(&["%'S'", "%'A'", "%'A'", "%'B'", "'a'", "'a'", "'b'", "'b'", "'c'", "'c'"][..]);
    let wordy = vec(vec(vec(symbol, 0..4), 1..4), 3).prop_map(|heads| {
        let rules = ["S", "A", "B"].iter().zip(&heads).flat_map(|(head, bodies)| {
            bodies.iter().map(move |body| format!("{head} -> {} [1/16]\n", body.join(" ")))
        });
        rules.collect::<String>().parse().unwrap()
    });
    prop_oneof![random::grammar(), wordy]
}

fn table(grammar: &Grammar, method: TableMethod) -> Table {
    Tables::new(grammar, &Budget::default()).unwrap().build(method, &Budget::default()).unwrap()
}

fn texts(grammar: &Grammar, words: &[Symbol]) -> Vec<Text> {
    words.iter().map(|&word| grammar.name(word).word().unwrap().clone()).collect()
}

fn split(string: &str) -> Vec<Text> {
    string.split_whitespace().map(Text::from).collect()
}

/// Every string of the grammar's words up to a length, shortest first.
fn strings(grammar: &Grammar, length: usize) -> Vec<Vec<Text>> {
    let (mut all, mut done) = (vec![Vec::new()], 0);
    while all.get(done).is_some_and(|string| string.len() < length) {
        let stem = all[done].clone();
        all.extend(grammar.terminals().map(|(_, word)| [&stem[..], std::slice::from_ref(word)].concat()));
        done += 1;
    }
    all
}

/// The string that a derivation's rules derive from the start symbol. Panics if they are no leftmost derivation.
fn derived(derivation: &Derivation) -> Vec<Text> {
    let grammar = &derivation.grammar;
    let mut form = vec![grammar.start];
    for rule in derivation.rules.iter().map(|&id| grammar.rule(id)) {
        let at = form.iter().position(|&symbol| !grammar.is_terminal(symbol)).unwrap();
        assert_eq!(form[at], rule.head);
        form.splice(at..=at, rule.body.iter().copied());
    }
    texts(grammar, &form)
}

fn state(table: &Table, id: usize) -> naive::State {
    let items = table.items(id as u32, true).into_iter();
    items.map(|own| ((own.item.rule, own.item.dot), own.lookaheads.into_iter().flatten().collect())).collect()
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn first_and_follow_are_least_fixed_points(grammar in grammar()) {
        let (tables, naive) = (Tables::new(&grammar, &Budget::default())?, naive::Naive::new(&grammar));
        for head in grammar.nonterminals() {
            let (first, is_nullable) = naive.first(&[head]);
            prop_assert_eq!(tables.sets().is_nullable(head), is_nullable);
            prop_assert_eq!(BTreeSet::from_iter(tables.sets().first(head).into_iter().map(Some)), first);
            prop_assert_eq!(&BTreeSet::from_iter(tables.sets().follow(head)), &naive.follow[head.index()]);
        }
    }

    #[test]
    fn lr1_is_canonical_and_lalr1_is_that_merged(grammar in grammar()) {
        let naive = naive::Naive::new(&grammar);
        let (canonical, mut merged) = (naive.canonical(), BTreeMap::<Vec<_>, naive::State>::new());
        for state in &canonical {
            let own = merged.entry(state.keys().copied().collect()).or_default();
            state.iter().for_each(|(item, lookaheads)| own.entry(*item).or_default().extend(lookaheads));
        }
        for (method, expected) in [(TableMethod::Lr1, canonical), (TableMethod::Lalr1, merged.into_values().collect())] {
            let table = table(&grammar, method);
            prop_assert_eq!(table.states(), Some(expected.len()));
            prop_assert_eq!(BTreeSet::from_iter((0..expected.len()).map(|id| state(&table, id))), expected);
        }
        let table = table(&grammar, TableMethod::Lr1);
        for id in 0..table.states().unwrap() {
            for (symbol, target) in table.transitions(id as u32) {
                prop_assert_eq!(state(&table, target as usize), naive.goto(&state(&table, id), symbol));
            }
        }
    }

    #[test]
    fn each_cell_has_the_actions_of_its_definition(grammar in grammar()) {
        let (naive, tables) = (naive::Naive::new(&grammar), Tables::new(&grammar, &Budget::default())?);
        for method in TableMethod::all() {
            let (table, mut conflicts) = (table(&grammar, method), Vec::new());
            for (row, lookahead) in table.rows().into_iter().flat_map(|row| tables.sets().lookaheads().map(move |next| (row, next))) {
                let follows = |id| naive.follow[grammar.rule(id).head.index()].contains(&lookahead);
                let mut expected = Vec::new();
                match row {
                    Row::Nonterminal(head) => for (id, rule) in grammar.numbered_rules().filter(|(_, rule)| rule.head == head) {
                        let (first, is_nullable) = naive.first(&rule.body);
                        expected.extend((first.contains(&lookahead) || is_nullable && follows(id)).then_some(Action::Expand(id)));
                    },
                    Row::State(id) => {
                        let shifts = table.transitions(id).into_iter().filter(|&(symbol, _)| Some(symbol) == lookahead);
                        expected.extend(shifts.map(|(_, target)| Action::Shift(target)));
                        for (item, own) in state(&table, id as usize).into_iter().filter(|(item, _)| naive.rest(*item).is_empty()) {
                            expected.extend(match (item.0, method) {
                                (None, _) => lookahead.is_none().then_some(Action::Accept),
                                (Some(id), TableMethod::Lr0) => Some(Action::Reduce(id)),
                                (Some(id), TableMethod::Slr1) => follows(id).then_some(Action::Reduce(id)),
                                (Some(id), _) => own.contains(&lookahead).then_some(Action::Reduce(id)),
                            });
                        }
                    }
                }
                conflicts.extend((expected.len() > 1).then_some(CellId { row, lookahead }));
                prop_assert_eq!(table.filled(row).contains(&lookahead), !expected.is_empty());
                prop_assert_eq!(table.cell(CellId { row, lookahead }).actions, expected);
            }
            prop_assert_eq!(table.conflicts(), &conflicts[..]);
            prop_assert_eq!(tables.is_in_class(method, &Budget::default())?, conflicts.is_empty());
        }
    }

    #[test]
    fn a_table_accepts_only_what_the_chart_does_and_all_of_it_if_it_has_no_conflict(grammar in grammar()) {
        let (parser, tables) = (Parser::new(&grammar, Semiring::Counting)?, Vec::from_iter(TableMethod::all().map(|method| table(&grammar, method))));
        for words in strings(&grammar, 4) {
            let count = parser.stringsum(&words.join(" "))?.to_f64();
            for table in &tables {
                let trace = table.trace(&words, &[], &Budget::default())?;
                if let Ending::Accepted(derivation) = &trace.ending {
                    prop_assert_eq!(&derived(derivation), &words);
                    prop_assert_eq!(table.trees(&trace, trace.steps.len() - 1), [derivation.tree()]);
                }
                let found = f64::from(u8::from(matches!(trace.ending, Ending::Accepted(_))));
                prop_assert!(found == count || found < count && !table.is_in_class(), "{:?} {words:?}\n{grammar}", table.method());
            }
        }
    }

    #[test]
    fn a_trace_that_loops_never_reads_on_and_its_trees_match_its_stack(grammar in grammar(), words in random::words(), choices in vec(0..3usize, 0..4)) {
        let words = split(&words.join(" "));
        for table in TableMethod::all().map(|method| table(&grammar, method)) {
            let trace = table.trace(&words, &choices, &Budget::default())?;
            for (at, step) in trace.steps.iter().enumerate() {
                let (stack, trees) = (trace.stack(at), table.trees(&trace, at));
                let names: Vec<&Name> = stack.iter().map(|entry| grammar.name(entry.symbol)).collect();
                if table.states().is_some() {
                    prop_assert!(trees.iter().map(|tree| &tree.nodes[0].name).eq(names));
                } else {
                    let leaves = (0..trees[0].nodes.len()).filter(|&node| trees[0].is_leaf(node)).map(|node| &trees[0].nodes[node].name);
                    prop_assert!(leaves.filter(|&name| *name != Name::Empty).skip(step.position).eq(names.into_iter().rev()));
                }
            }
            // While choices are left, no loop through a conflict is reported, so the parser shows what comes after it.
            if let Ending::Loops { from } = trace.ending {
                let (longer, last) = (table.trace(&words, &[&choices[..], &[0; 20]].concat(), &Budget::default())?, trace.steps.len() - 1);
                prop_assert!(matches!(longer.ending, Ending::Loops { .. }), "{:?}", longer.ending);
                prop_assert!(longer.steps[from..].iter().all(|step| step.position == trace.steps[last].position));
                prop_assert_eq!(trace.steps[from].cell, trace.steps[last].cell);
            }
        }
    }
}
