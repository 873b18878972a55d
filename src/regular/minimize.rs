//! The smallest deterministic automaton. The weights are pushed, so that equivalent states have equal arcs. Then states
//! and arcs split each other into blocks, in O(m log n) time for m arcs and n states (Valmari and Lehtinen 2008).

use std::collections::VecDeque;

use dashu_ratio::RBig;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::exact::Exact;
use super::machine::{Arc, Factor, Label, Machine, numbered};
use super::partition::Partition;
use crate::budget::{Budget, Limit};
use crate::error::{Error, Result};
use crate::graph::Lists;
use crate::model::State;
use crate::semiring::Semiring;

/// The most steps that are spent on the total weights of the states, before other potentials are taken.
const MOST_STEPS_OF_TOTALS: u64 = 50_000_000;

impl Machine {
    /// For each state, the positions of the arcs that enter it.
    fn entering(&self) -> Lists<u32> {
        Lists::grouped(self.names.len(), self.arcs.iter().enumerate().map(|(id, arc)| (arc.to, id as u32)))
    }

    /// For each state, the greatest common divisor of the counts of the paths from it.
    pub(super) fn divisors(&self, budget: &Budget) -> Result<Vec<Factor>> {
        let (exact, entering) = (Exact { semiring: self.semiring, budget }, self.entering());
        let mut divisors: Vec<Option<RBig>> = vec![None; self.names.len()];
        let mut todo = self
            .finals
            .iter()
            .map(|end| Ok((end.0, exact.read(&end.1)?)))
            .collect::<Result<VecDeque<_>>>()?;
        while let Some((state, count)) = todo.pop_front() {
            let known = &mut divisors[state as usize];
            let divisor = known.as_ref().map_or(Ok(count.clone()), |known| exact.common(known, &count))?;
            if known.replace(divisor.clone()).as_ref() != Some(&divisor) {
                for arc in entering.of(state).iter().map(|&id| &self.arcs[id as usize]) {
                    todo.push_back((arc.from, exact.times(&exact.read(&arc.weight)?, &divisor)?));
                }
            }
        }
        Ok(divisors.iter().map(|divisor| exact.write(divisor.as_ref()?)).collect())
    }

    /// For each state of a deterministic machine, the weight of the first of the shortest strings from it. Unlike its
    /// total weight, that is always finite (Eisner 2003).
    fn first_weights(&self, budget: &Budget) -> Result<Vec<Factor>> {
        let (exact, entering, leaving) =
            (Exact { semiring: self.semiring, budget }, self.entering(), self.leaving());
        let (mut lengths, mut weights) =
            (vec![u32::MAX; self.names.len()], vec![exact.one(); self.names.len()]);
        let mut todo = VecDeque::new();
        for (state, weight) in &self.finals {
            (lengths[*state as usize], weights[*state as usize]) = (0, exact.read(weight)?);
            todo.push_back(*state);
        }
        while let Some(state) = todo.pop_front() {
            let (length, arcs) =
                (lengths[state as usize], leaving.of(state).iter().map(|&id| &self.arcs[id as usize]));
            if let Some(first) =
                arcs.filter(|arc| lengths[arc.to as usize] < length).min_by_key(|arc| arc.label)
            {
                weights[state as usize] =
                    exact.times(&exact.read(&first.weight)?, &weights[first.to as usize])?;
            }
            for from in entering.of(state).iter().map(|&id| self.arcs[id as usize].from) {
                if lengths[from as usize] == u32::MAX {
                    lengths[from as usize] = length + 1;
                    todo.push_back(from);
                }
            }
        }
        Ok(weights.iter().map(|weight| exact.write(weight)).collect())
    }

    /// A deterministic machine with its weights pushed exactly.
    pub(super) fn canonical(self, budget: &Budget) -> Result<Self> {
        let arithmetic = self.arithmetic(budget).exact();
        let potentials = match self.semiring {
            Semiring::Boolean => return Ok(self),
            _ if self.finals.is_empty() => return Ok(self),
            Semiring::Counting => self.divisors(budget)?,
            _ => match budget
                .within(Limit::Steps, budget.steps() + MOST_STEPS_OF_TOTALS, || self.totals(&arithmetic))
            {
                Ok(Some(totals)) => totals,
                Ok(None) | Err(Error::NoAnswer(_) | Error::Limit { limit: Limit::Digits, .. }) => {
                    self.first_weights(budget)?
                }
                Err(error) => return Err(error),
            },
        };
        self.reweighted(&potentials, &arithmetic)
    }

    /// The blocks of equivalent states.
    fn blocks(&self, budget: &Budget) -> Result<Partition> {
        let exact = Exact { semiring: self.semiring, budget };
        let mut keys = IndexSet::<(Label, RBig), FxBuildHasher>::default();
        let mut key = |label, weight: &Factor| match self.semiring {
            Semiring::Boolean => Ok(label),
            _ => exact.read(weight).map(|weight| keys.insert_full((label, weight)).0 as u32),
        };
        let mut kinds = vec![0; self.names.len()];
        for (state, weight) in &self.finals {
            kinds[*state as usize] = 1 + key(0, weight)?;
        }
        let labels = self.arcs.iter().map(|arc| key(arc.label, &arc.weight)).collect::<Result<Vec<_>>>()?;
        let (mut states, mut arcs, entering) =
            (Partition::by_key(&kinds), Partition::by_key(&labels), self.entering());
        let sources: Vec<State> = self.arcs.iter().map(|arc| arc.from).collect();
        // The first block of states need not split any arcs, since the others do that between them.
        let (mut next_states, mut next_arcs) = (1, 0);
        while next_arcs < arcs.blocks() {
            budget.work(arcs.members(next_arcs).len())?;
            arcs.members(next_arcs).iter().for_each(|&id| states.mark(sources[id as usize]));
            states.split();
            next_arcs += 1;
            while next_states < states.blocks() {
                states
                    .members(next_states)
                    .iter()
                    .flat_map(|&state| entering.of(state))
                    .for_each(|&id| arcs.mark(id));
                arcs.split();
                next_states += 1;
            }
        }
        Ok(states)
    }

    /// The equivalent deterministic machine with the fewest states. Each is named as the first state that it stands
    /// for, if the machine is deterministic already.
    pub fn minimized(self, budget: &Budget) -> Result<Self> {
        let keeps_names = self.is_deterministic();
        let own = self.determinized(budget)?.canonical(budget)?;
        let (blocks, mut firsts) = (own.blocks(budget)?, Vec::new());
        let mut numbers = vec![None; blocks.blocks()];
        for state in 0..own.names.len() as State {
            numbers[blocks.block_of(state)].get_or_insert_with(|| {
                firsts.push(state);
                firsts.len() as State - 1
            });
        }
        let number = |state| numbers[blocks.block_of(state)].unwrap_or_default();
        let is_first = |state| firsts[number(state) as usize] == state;
        let names = match keeps_names {
            true => firsts.iter().map(|&state| own.names[state as usize].clone()).collect(),
            false => numbered(firsts.len()),
        };
        let arcs = own.arcs.into_iter().filter(|arc| is_first(arc.from));
        let arcs = arcs.map(|arc| Arc { from: number(arc.from), to: number(arc.to), ..arc }).collect();
        let finals =
            own.finals.into_iter().filter(|end| is_first(end.0)).map(|end| (number(end.0), end.1)).collect();
        let initials = own.initials.into_iter().map(|end| (number(end.0), end.1)).collect();
        Ok(Self { names, arcs, initials, finals, ..own })
    }
}
