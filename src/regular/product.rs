//! The product of two automata, which gives each string the product of its two weights.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::machine::{Arc, EMPTY, Machine, distinct};
use crate::budget::Budget;
use crate::error::Result;
use crate::graph::Lists;
use crate::model::State;

impl Machine {
    /// Both machines must have the same labels. Between two words the first takes all its ε-arcs before the second
    /// takes any, so each pair of paths becomes one path.
    pub fn product(&self, other: &Self, budget: &Budget) -> Result<Self> {
        Ok(self.paired(other, budget)?.0.trimmed())
    }

    /// The product with its dead states, and the pair that each state stands for.
    pub(super) fn paired(&self, other: &Self, budget: &Budget) -> Result<(Self, Vec<[State; 2]>)> {
        self.require_acceptor().and(other.require_acceptor())?;
        let (arithmetic, mut out) = (self.arithmetic(budget).exact(), self.blank());
        let mut theirs = other.clone();
        theirs.arcs.sort_by_key(|arc| arc.label);
        let leaving = [self.leaving(), theirs.leaving()];
        let finals = [self, other].map(|own| {
            Lists::collect(own.names.len(), own.finals.iter().enumerate().map(|(at, end)| (end.0, at)))
        });
        // A state is a pair, and whether the first machine must now wait for a word.
        let mut states = IndexSet::<(State, State, bool), FxBuildHasher>::default();
        for ((p, own), (q, weight)) in
            self.initials.iter().flat_map(|first| other.initials.iter().map(move |second| (first, second)))
        {
            budget.hold(200)?;
            out.initials
                .push((states.insert_full((*p, *q, false)).0 as State, arithmetic.times(own, weight)?));
        }
        let mut from = 0;
        while let Some(&(p, q, waits)) = states.get_index(from as usize) {
            budget.work(10 + leaving[0].of(p).len())?;
            let reading = |label| {
                let (ids, arcs) = (leaving[1].of(q), &theirs.arcs);
                let first = ids.partition_point(|&id| arcs[id as usize].label < label);
                ids[first..]
                    .iter()
                    .map(move |&id| &arcs[id as usize])
                    .take_while(move |arc| arc.label == label)
            };
            let mut add = |label, to, weight| {
                out.add(Arc { from, label, to: states.insert_full(to).0 as State, weight }, budget)
            };
            let own = || leaving[0].of(p).iter().map(|&id| &self.arcs[id as usize]);
            for arc in own() {
                match arc.label {
                    EMPTY if waits => {}
                    EMPTY => add(EMPTY, (arc.to, q, false), arc.weight.clone())?,
                    label => reading(label).try_for_each(|with| {
                        add(label, (arc.to, with.to, false), arithmetic.times(&arc.weight, &with.weight)?)
                    })?,
                }
            }
            let could_go_on = own().any(|arc| arc.label == EMPTY);
            reading(EMPTY).try_for_each(|arc| add(EMPTY, (p, arc.to, could_go_on), arc.weight.clone()))?;
            let ends = finals[0]
                .of(p)
                .iter()
                .flat_map(|&first| finals[1].of(q).iter().map(move |&second| (first, second)));
            for (first, second) in ends {
                out.finals.push((from, arithmetic.times(&self.finals[first].1, &other.finals[second].1)?));
            }
            from += 1;
        }
        out.names =
            distinct(states.iter().map(|&(p, q, _)| {
                format!("({},{})", self.names[p as usize], other.names[q as usize]).into()
            }));
        Ok((out, states.iter().map(|&(p, q, _)| [p, q]).collect()))
    }
}
