//! Removing ε-arcs. A state takes over the other arcs of each state that it reaches by ε-arcs, times the total weight of
//! the ways to get there.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::machine::{Arc, EMPTY, Factor, Machine};
use crate::budget::Budget;
use crate::error::Result;
use crate::forest::{Edge, Forest, Item};
use crate::graph::Lists;
use crate::model::State;
use crate::semiring::Arithmetic;

/// Adds a weight to the sum that has this key.
fn add_to<K: Eq + std::hash::Hash>(
    sums: &mut IndexMap<K, Factor, FxBuildHasher>,
    key: K,
    weight: Factor,
    arithmetic: &Arithmetic,
) -> Result<()> {
    let sum = sums.get(&key).map_or(Ok(weight.clone()), |sum| arithmetic.plus(sum, &weight))?;
    sums.insert(key, sum);
    Ok(())
}

impl Machine {
    pub fn without_empty_arcs(self, budget: &Budget) -> Result<Self> {
        let own = self.trimmed();
        own.rounding(budget, |arithmetic| own.closed(arithmetic))
    }

    /// The machine must be trimmed.
    pub(super) fn closed(&self, arithmetic: &Arithmetic) -> Result<Self> {
        if self.arcs.iter().all(|arc| arc.label != EMPTY) {
            return Ok(self.clone());
        }
        let (budget, leaving, states) = (arithmetic.budget, self.leaving(), self.names.len());
        let arcs = |state: State| leaving.of(state).iter().map(|&id| (id, &self.arcs[id as usize]));
        // An item is a pair: a state that can still be entered, and a state that it reaches by ε-arcs.
        let targets = self.arcs.iter().filter(|arc| arc.label != EMPTY).map(|arc| arc.to);
        let mut entered: Vec<State> = self.initials.iter().map(|end| end.0).chain(targets).collect();
        entered.sort_unstable();
        let mut pairs: IndexSet<[State; 2], FxBuildHasher> =
            entered.iter().map(|&state| [state; 2]).collect();
        let (mut edges, mut item) =
            (Vec::from_iter((0..pairs.len() as Item).map(|item| (item, Edge::new(None, &[])))), 0);
        while let Some(&[from, via]) = pairs.get_index(item as usize) {
            budget.work(1 + leaving.of(via).len())?;
            for (id, arc) in arcs(via).filter(|(_, arc)| arc.label == EMPTY) {
                budget.hold(150)?;
                edges.push((pairs.insert_full([from, arc.to]).0 as Item, Edge::new(Some(id), &[item])));
            }
            item += 1;
        }
        let roots: Vec<Item> = (0..item).collect();
        let ways = self.weights().written_sums(&Forest::new(pairs.len(), &edges), &roots, arithmetic)?;
        let by_source = Lists::collect(
            states,
            pairs.iter().zip(0..).map(|(&[from, via], item): (_, Item)| (from, (via, item))),
        );
        let finals = Lists::collect(states, self.finals.iter().zip(0..).map(|(end, at)| (end.0, at)));
        let mut out = Self { names: self.names.clone(), initials: self.initials.clone(), ..self.blank() };
        for from in 0..states as State {
            // The key `None` has the final weight.
            let mut sums = IndexMap::default();
            for &(via, item) in by_source.of(from) {
                let steps = arcs(via)
                    .filter(|(_, arc)| arc.label != EMPTY)
                    .map(|(_, arc)| (Some((arc.label, arc.to)), &arc.weight));
                for (key, weight) in
                    steps.chain(finals.of(via).iter().map(|&at: &usize| (None, &self.finals[at].1)))
                {
                    let ways: &Factor = &ways[item as usize];
                    budget.work(5).and(add_to(
                        &mut sums,
                        key,
                        arithmetic.times(ways, weight)?,
                        arithmetic,
                    ))?;
                }
            }
            for (key, weight) in sums {
                match key {
                    Some((label, to)) => out.add(Arc { from, label, to, weight }, budget)?,
                    None => out.finals.push((from, weight)),
                }
            }
        }
        Ok(out.trimmed())
    }
}
