//! What the page shows of a run, a construction or a transform, against the definitions and the plain results.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::sample::select;

use super::pushdown::machine;
use super::random::{automaton, grammar, seeded, words};
use crate::budget::Budget;
use crate::format::text::thompson::read_in_fragments;
use crate::model::Text;
use crate::{Automaton, Engine, Grammar, Limits, Model, Pushdown, Semiring, Transform};

type Configuration = (u32, Vec<u32>);

/// The configurations after each number of words, found by trying every transition, with stacks of up to `deepest`.
fn configurations(machine: &Pushdown, words: &[&str], deepest: usize) -> Vec<BTreeSet<Configuration>> {
    let mut all = vec![BTreeSet::new(); words.len() + 1];
    let mut todo: Vec<_> =
        machine.initials.iter().map(|end| (0, (end.state, end.stack.clone().unwrap()))).collect();
    while let Some((at, (state, stack))) = todo.pop() {
        if stack.len() <= deepest && all[at].insert((state, stack.clone())) {
            for each in
                machine.transitions.iter().filter(|each| each.from == state && stack.starts_with(&each.pop))
            {
                if each.word.is_none() || each.word.as_deref() == words.get(at).copied() {
                    let next = (each.to, [&each.push, &stack[each.pop.len()..]].concat());
                    todo.push((at + usize::from(each.word.is_some()), next));
                }
            }
        }
    }
    all
}

fn texts(words: &[&str]) -> Vec<Text> {
    words.iter().map(|&word| word.into()).collect()
}

fn accepts(model: Model, words: &[&str]) -> bool {
    !Engine::new(&model, Semiring::Boolean, Limits::default()).unwrap().stringsum(words).unwrap().is_zero()
}

fn acceptor() -> impl Strategy<Value = Automaton> {
    automaton().prop_filter("a transducer", |own| !own.is_transducer())
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn live_stacks_are_the_shortest_that_a_search_reaches(machine in machine(), words in words()) {
        let live = machine.live(&texts(&words), 3, &Budget::new(Limits::default())).unwrap();
        for (at, found) in configurations(&machine, &words, 13).iter().enumerate() {
            let own = live.get(at).cloned().unwrap_or_default();
            let states: BTreeSet<u32> = found.iter().map(|each| each.0).collect();
            prop_assert_eq!(own.states.iter().map(|each| each.0).collect::<BTreeSet<_>>(), states);
            prop_assert_eq!(own.accepts, accepts(Model::Pushdown(machine.clone()), &words[..at]));
            for (state, stacks, has_more) in own.states {
                let mut expected: Vec<_> = found.iter().filter(|each| each.0 == state).map(|each| &each.1).collect();
                expected.sort_by_key(|stack| stack.len());
                prop_assert_eq!(has_more, expected.len() > 3);
                let lengths = stacks.iter().map(|text| text.split(' ').filter(|&symbol| symbol != "ε").count());
                prop_assert!(lengths.eq(expected.iter().take(3).map(|stack| stack.len())));
                prop_assert!(stacks.iter().all(|text| expected.iter().any(|&stack| machine.stack_text(stack) == *text)));
            }
        }
    }

    #[test]
    fn a_subset_is_the_useful_states_that_are_live(automaton in acceptor(), words in words()) {
        let budget = Budget::new(Limits::default());
        let (result, subsets) = automaton.subsets(Semiring::Boolean, &budget).unwrap();
        let useful = automaton.potentials(Semiring::Boolean, &budget).unwrap();
        let last = |own: &Automaton| own.as_pushdown().live(&texts(&words), 0, &budget).unwrap().get(words.len()).cloned().unwrap_or_default();
        let (own, other) = (last(&automaton), last(&result));
        prop_assert_eq!([own.accepts, other.accepts], [accepts(Model::Automaton(automaton.clone()), &words); 2]);
        let names = own.states.iter().map(|each| &automaton.states[each.0 as usize]).filter(|name| useful.contains_key(*name));
        let members = other.states.iter().flat_map(|each| &subsets[each.0 as usize]).map(|member| &member.0);
        prop_assert!(result.finals.is_empty() || names.eq(members));
    }

    #[test]
    fn the_last_round_has_the_states_of_the_minimal_automaton(automaton in acceptor(), semiring in select(&[Semiring::Boolean, Semiring::Rational][..])) {
        let limits = Limits { steps: 20_000_000, ..Limits::default() };
        if let Ok(own) = automaton.determinize(semiring, limits) {
            let last = own.refinement(semiring, &Budget::new(limits)).unwrap().pop().unwrap();
            let firsts = (0..last.len()).filter(|&state| !last[..state].contains(&last[state]));
            let names: Vec<_> = firsts.map(|state| own.states[state].clone()).collect();
            prop_assert_eq!(names, own.minimize(semiring, limits).unwrap().states);
        }
    }

    #[test]
    fn the_last_elimination_is_the_expression(automaton in acceptor()) {
        let (_, steps) = automaton.eliminations(&Budget::new(Limits::default())).unwrap();
        let last = steps.last().unwrap().arcs.first().map_or("∅", |arc| &arc.1);
        prop_assert_eq!(last, automaton.to_regex(Limits::default()).unwrap());
    }

    #[test]
    fn each_stage_keeps_every_weight_and_reads_back_from_its_short_text(
        grammar in grammar(),
        transform in select(&[Transform::Cnf, Transform::Gnf, Transform::RemoveLeftRecursion, Transform::Binarize][..]),
        words in words(),
    ) {
        let weigh = |grammar: &Grammar| {
            Engine::new(&Model::Grammar(grammar.clone()), Semiring::Real, Limits::default()).unwrap().stringsum(&words[..]).unwrap()
        };
        let stages = transform.staged(&grammar, Semiring::Real, &Budget::new(Limits::default())).unwrap();
        for (change, stage) in &stages {
            prop_assert!(weigh(&stage.to_textbook().parse().unwrap()).agrees_with(&weigh(&grammar)), "{:?}\n{}", change, stage);
        }
        let last = &stages.last().unwrap().1;
        prop_assert!(!last.to_textbook().contains(['<', '~']), "{}", last);
        let has_form = match transform {
            Transform::Cnf => last.is_cnf(),
            Transform::Gnf => last.is_gnf(),
            Transform::Binarize => last.rules.iter().all(|rule| rule.body.len() <= 2),
            _ => !last.is_left_recursive(),
        };
        prop_assert!(has_form, "{}", last);
    }
}

#[test]
fn left_recursion_is_removed_as_in_a_textbook() {
    let grammar: Grammar = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id".parse().unwrap();
    let stages =
        Transform::RemoveLeftRecursion.staged(&grammar, Semiring::Boolean, &Budget::new(Limits::default()));
    let text = stages.unwrap().pop().unwrap().1.declaring(None).to_textbook().replace('\'', "");
    let sorted = |line: &str| {
        line.split(" -> ").flat_map(|side| side.split(" | ")).map(String::from).collect::<BTreeSet<_>>()
    };
    let expected = ["E -> T X1", "X1 -> + T X1 | ε", "T -> F X2", "X2 -> * F X2 | ε", "F -> ( E ) | id"];
    assert_eq!(text.lines().map(sorted).collect::<BTreeSet<_>>(), expected.map(sorted).into(), "{text}");
}

#[test]
fn an_expression_is_built_from_the_inside_out() {
    let (automaton, fragments) = read_in_fragments("(0+1)*0").unwrap();
    let parts: Vec<_> = fragments
        .iter()
        .map(|own| &"(0+1)*0"[own.place.column as usize - 1..own.place.end_column as usize - 1])
        .collect();
    assert_eq!(parts, ["0", "1", "0+1", "(0+1)*", "0", "(0+1)*0"]);
    assert_eq!(fragments.last().unwrap().ends, [automaton.initials[0].state, automaton.finals[0].state]);
}
