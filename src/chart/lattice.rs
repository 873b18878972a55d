//! An automaton without cycles, as the chart reads it: states in order, and ε-arcs summed away.

use std::collections::BTreeMap;

use super::rules::Rules;
use crate::forest::Label;
use crate::graph::{self, Lists};
use crate::intersect::{Arc, Context, Index, Input};
use crate::model::{State, Symbol};
use crate::semiring::Weight;

/// The most states in a lattice that is not a string. Rows are as long as the states that they span, and in
/// a large lattice most of their entries would be zeros.
const MOST_STATES: usize = 500;

/// An automaton without cycles, with its states in topological order. It has labels in place of weights.
pub(super) struct Lattice {
    /// The arcs, grouped by the state that they enter.
    arcs: Lists<Arc>,
    initials: Vec<(State, Option<Label>)>,
    finals: Vec<(State, Option<Label>)>,
    /// For each state, what the words after it allow.
    pub contexts: Vec<Context>,
    /// Whether state i is the place after i words.
    pub is_string: bool,
    /// Whether the last state's context allows anything.
    pub is_open: bool,
    /// Whether a path reads no word.
    pub has_empty: bool,
}

/// The weights of the paths that read one word or none, to each state.
pub(super) struct Paths<W> {
    /// For each state, the paths that reach it by some ε-arcs and then one word, as (word, first state, weight).
    pub words: Vec<Vec<(Symbol, State, W)>>,
    pub initials: Vec<(State, W)>,
    /// The states from which ε-arcs alone reach a final state, each with the total weight of ending from there.
    pub finals: Vec<(State, W)>,
}

impl<W> Paths<W> {
    pub fn map<V>(&self, read: impl Fn(&W) -> V) -> Paths<V> {
        let ends = |ends: &[(State, W)]| ends.iter().map(|(state, weight)| (*state, read(weight))).collect();
        let words = |words: &Vec<(Symbol, State, W)>| {
            words.iter().map(|(word, from, weight)| (*word, *from, read(weight))).collect()
        };
        Paths {
            words: self.words.iter().map(words).collect(),
            initials: ends(&self.initials),
            finals: ends(&self.finals),
        }
    }
}

impl Lattice {
    /// Puts the states of `input` in order. `None` if the chart cannot read it: it has a cycle or is too large.
    pub fn new(index: &Index, rules: &Rules, input: &Input) -> Option<Self> {
        let is_string = input.is_string();
        if !is_string && input.states > MOST_STATES {
            return None;
        }
        let sources = Lists::collect(input.states, input.arcs.iter().map(|arc| (arc.to, arc.from)));
        let (mut places, mut next, mut is_cyclic) = (vec![0; input.states], 0, false);
        graph::components(
            input.states,
            0..input.states as State,
            |state| sources.of(state).iter().copied(),
            |members, cyclic| {
                (places[members[0] as usize], next) = (next, next + 1);
                is_cyclic |= cyclic;
            },
        );
        if is_cyclic {
            return None;
        }
        let arcs = input.arcs.iter().map(|&arc| {
            let (from, to) = (places[arc.from as usize], places[arc.to as usize]);
            (to, Arc { from, to, ..arc })
        });
        let arcs = Lists::collect(input.states, arcs);
        let [initials, finals] = [&input.initials, &input.finals].map(|ends| {
            ends.iter().map(|&(state, label)| (places[state as usize], label)).collect::<Vec<_>>()
        });

        let (mut contexts, mut can_stop) = (vec![None::<Context>; input.states], vec![false; input.states]);
        let join = |context: &mut Option<Context>, more: &Context| {
            *context = Some(context.take().map_or_else(|| more.clone(), |own| own.or(more)));
        };
        let end = index.rightwards.context([], true);
        for &(state, _) in &finals {
            (contexts[state as usize], can_stop[state as usize]) = (Some(end.clone()), true);
        }
        for arc in (0..input.states as State).rev().flat_map(|state| arcs.of(state)) {
            let more =
                arc.word.map(|word| rules.before(index, word)).or_else(|| contexts[arc.to as usize].clone());
            more.iter().for_each(|more| join(&mut contexts[arc.from as usize], more));
            can_stop[arc.from as usize] |= arc.word.is_none() && can_stop[arc.to as usize];
        }
        let has_empty = initials.iter().any(|&(state, _)| can_stop[state as usize]);
        let dead_end = || index.rightwards.context([], false);
        let contexts = contexts.into_iter().map(|context| context.unwrap_or_else(dead_end)).collect();
        Some(Self { arcs, initials, finals, contexts, is_string, is_open: false, has_empty })
    }

    /// Lets anything follow a string.
    pub fn open(&mut self, rules: &Rules) {
        self.contexts.pop();
        self.contexts.push(rules.anything.clone());
        self.is_open = true;
    }

    pub fn states(&self) -> usize {
        self.contexts.len()
    }

    /// The word that ends at a state of a string.
    pub fn word(&self, state: State) -> Option<Symbol> {
        self.arcs.of(state).first()?.word
    }

    /// Weighs the lattice's paths with `read`, and sums away the ε-arcs. `None` if `read` or `keep` refuses
    /// a weight.
    pub fn paths<W: Weight>(
        &self,
        read: impl Fn(Label) -> Option<W>,
        keep: impl Fn(&W) -> bool,
    ) -> Option<Paths<W>> {
        let checked = |weight: W| keep(&weight).then_some(weight);
        let weight = |label: Option<Label>| checked(label.map_or_else(|| Some(W::one()), &read)?);
        let add = |sums: &mut BTreeMap<State, W>, from: State, more: W| {
            let sum = sums.entry(from).or_insert_with(W::zero);
            *sum = checked(sum.plus(&more))?;
            Some(())
        };
        // For each state, the total weight of the ε-paths that reach it from each state.
        let (mut silent, mut words): (Vec<BTreeMap<State, W>>, _) = (Vec::new(), Vec::new());
        for state in 0..self.states() as State {
            let (mut own, mut ending) = (BTreeMap::from([(state, W::one())]), Vec::new());
            for arc in self.arcs.of(state) {
                let last = weight(arc.label)?;
                for (&from, before) in &silent[arc.from as usize] {
                    match arc.word {
                        Some(word) => ending.push((word, from, checked(before.times(&last))?)),
                        None => add(&mut own, from, before.times(&last))?,
                    }
                }
            }
            silent.push(own);
            words.push(ending);
        }
        let mut finals = BTreeMap::new();
        for &(state, label) in &self.finals {
            let last = weight(label)?;
            silent[state as usize]
                .iter()
                .try_for_each(|(&from, before)| add(&mut finals, from, before.times(&last)))?;
        }
        let initials = self.initials.iter().map(|&(state, label)| Some((state, weight(label)?)));
        Some(Paths {
            words,
            initials: initials.collect::<Option<_>>()?,
            finals: finals.into_iter().collect(),
        })
    }
}
