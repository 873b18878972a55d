//! The subset construction. With weights, each state of a subset has a *residual*: the part of its weight that the
//! subset's arcs have not yet paid (Mohri 1997).

use dashu_ratio::RBig;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::exact::Exact;
use super::machine::{Arc, EMPTY, Label, Machine, distinct, numbered};
use crate::budget::{Budget, Limit};
use crate::error::{Error, Result, cite};
use crate::graph::Lists;
use crate::model::State;
use crate::semiring::Semiring;

/// The most subsets that are named by their members.
const MOST_NAMED: usize = 200;
/// For each of this many steps in the limit, one subset may repeat an earlier one on its path with other residuals.
const STEPS_OF_A_REPEAT: u64 = 2_500_000;

/// The subsets so far. Without weights they have no residuals.
#[derive(Default)]
pub(super) struct Subsets {
    members: IndexSet<Box<[State]>, FxBuildHasher>,
    /// Each subset's position in `members`, and its residuals.
    weighted: IndexSet<(u32, Box<[RBig]>), FxBuildHasher>,
    /// For each subset, the one that it was first reached from, and by which label.
    parents: Vec<(State, Label)>,
    repeats: u64,
}

impl Subsets {
    pub fn get(&self, subset: State) -> (&[State], &[RBig]) {
        match self.weighted.get_index(subset as usize) {
            Some((members, residuals)) => (&self.members[*members as usize], residuals),
            None => (&self.members[subset as usize], &[]),
        }
    }

    /// The number of a subset, which is added if it is new.
    fn number(
        &mut self,
        members: &[State],
        residuals: Vec<RBig>,
        parent: (State, Label),
        source: &Machine,
        budget: &Budget,
    ) -> Result<State> {
        let known = self.members.get_index_of(members);
        let at = known.unwrap_or_else(|| self.members.insert_full(members.into()).0);
        let bytes = 100 + 4 * members.len() + 100 * residuals.len();
        let subset = if residuals.is_empty() {
            at
        } else {
            self.weighted.insert_full((at as u32, residuals.into())).0
        };
        if subset == self.parents.len() {
            budget.hold(bytes as u64)?;
            self.parents.push(parent);
            known.map(|_| self.check_repeat(subset as State, source, budget)).transpose()?;
        }
        Ok(subset as State)
    }

    /// Gives up if too many subsets, like this new one, have the members of one on the path to them.
    fn check_repeat(&mut self, subset: State, source: &Machine, budget: &Budget) -> Result<()> {
        let (mut at, mut labels) = (subset, Vec::new());
        while at != 0 && (at == subset || self.weighted[at as usize].0 != self.weighted[subset as usize].0) {
            let (parent, label) = self.parents[at as usize];
            labels.push(label);
            at = parent;
        }
        budget.work(labels.len())?;
        self.repeats += u64::from(self.weighted[at as usize].0 == self.weighted[subset as usize].0);
        if self.repeats <= budget.limit(Limit::Steps) / STEPS_OF_A_REPEAT {
            return Ok(());
        }
        let names: Vec<String> =
            self.get(subset).0.iter().take(5).map(|&state| cite(&source.names[state as usize])).collect();
        let words =
            labels.iter().rev().take(20).filter_map(|&label| source.labels[label as usize][0].as_deref());
        Err(Error::NoAnswer(format!(
            "determinizing does not seem to end. The same strings lead to the states {}, and reading {} leads back to \
             them with their weights in a new proportion. That happened {} times; `boolean` ignores the weights",
            names.join(", "),
            cite(&words.collect::<Vec<_>>().join(" ")),
            self.repeats
        )))
    }
}

/// Adds up the weights of equal states, which must be adjacent, and takes out what the sums have in common. Returns that
/// and the residuals.
fn residuals(terms: impl Iterator<Item = Result<(State, RBig)>>, exact: Exact) -> Result<(RBig, Vec<RBig>)> {
    let mut sums: Vec<(State, RBig)> = Vec::new();
    for term in terms {
        let (state, weight) = term?;
        match sums.last_mut().filter(|last| last.0 == state) {
            Some(last) => last.1 = exact.plus(&last.1, &weight)?,
            None => sums.push((state, weight)),
        }
    }
    let common = sums[1..].iter().try_fold(sums[0].1.clone(), |common, sum| exact.common(&common, &sum.1))?;
    let residuals = sums.iter().map(|sum| exact.over(&sum.1, &common)).collect::<Result<_>>()?;
    Ok((common, residuals))
}

impl Machine {
    pub(super) fn is_deterministic(&self) -> bool {
        let mut keys: Vec<_> = self.arcs.iter().map(|arc| (arc.from, arc.label)).collect();
        keys.extend(self.finals.iter().map(|end| (end.0, Label::MAX)));
        keys.sort_unstable();
        self.initials.len() == 1
            && keys.iter().all(|key| key.1 != EMPTY)
            && keys.windows(2).all(|pair| pair[0] != pair[1])
    }

    /// An equivalent machine with one path at most for each string, and no dead state. Its weights are exact.
    pub fn determinized(self, budget: &Budget) -> Result<Self> {
        self.require_acceptor()?;
        let own = self.trimmed();
        if own.is_deterministic() { Ok(own) } else { Ok(own.ready_for_subsets(budget)?.subsets(budget)?.0) }
    }

    /// The machine without its ε-arcs, if it has weights.
    pub(super) fn ready_for_subsets(self, budget: &Budget) -> Result<Self> {
        if self.semiring == Semiring::Boolean {
            Ok(self)
        } else {
            self.closed(&self.arithmetic(budget).exact())
        }
    }

    /// Only a machine without weights may have ε-arcs. Its subsets are closed under them, as in a textbook.
    pub(super) fn subsets(&self, budget: &Budget) -> Result<(Self, Subsets)> {
        let (exact, is_weighted) =
            (Exact { semiring: self.semiring, budget }, self.semiring != Semiring::Boolean);
        let (states, arcs) = (self.names.len(), || self.arcs.iter().enumerate());
        let leaving = Lists::collect(
            states,
            arcs()
                .filter(|(_, arc)| arc.label != EMPTY)
                .map(|(id, arc)| (arc.from, (arc.label, arc.to, id as u32))),
        );
        let empties = Lists::collect(
            states,
            arcs().filter(|(_, arc)| arc.label == EMPTY).map(|(_, arc)| (arc.from, arc.to)),
        );
        let finals = Lists::collect(states, self.finals.iter().enumerate().map(|(at, end)| (end.0, at)));
        let weights = self
            .arcs
            .iter()
            .filter(|_| is_weighted)
            .map(|arc| exact.read(&arc.weight))
            .collect::<Result<Vec<_>>>()?;
        let (mut stamps, mut stamp) = (vec![0u64; states], 0);
        let mut close = |members: &mut Vec<State>| {
            members.dedup();
            if empties.len() > 0 {
                stamp += 1;
                members.iter().for_each(|&state| stamps[state as usize] = stamp);
                let mut next = 0;
                while let Some(&state) = members.get(next) {
                    members.extend(
                        empties
                            .of(state)
                            .iter()
                            .filter(|&&to| std::mem::replace(&mut stamps[to as usize], stamp) != stamp),
                    );
                    next += 1;
                }
                members.sort_unstable();
            }
        };

        let (mut out, mut subsets, mut starts) = (self.blank(), Subsets::default(), self.initials.clone());
        starts.sort_by_key(|end| end.0);
        let mut members: Vec<State> = starts.iter().map(|end| end.0).collect();
        close(&mut members);
        let shares =
            is_weighted.then(|| residuals(starts.iter().map(|end| Ok((end.0, exact.read(&end.1)?))), exact));
        let (weight, rest) =
            shares.transpose()?.map(|(common, rest)| (exact.write(&common), rest)).unwrap_or_default();
        out.initials.push((subsets.number(&members, rest, (0, EMPTY), self, budget)?, weight));
        // Each step is a label, a target, an arc, and the position of its source in the subset.
        let (mut from, mut steps) = (0, Vec::<(Label, State, u32, u32)>::new());
        while (from as usize) < subsets.parents.len() {
            let (own, owed) = subsets.get(from);
            let (owed, mut last) = (owed.to_vec(), None);
            steps.clear();
            for (&state, at) in own.iter().zip(0..) {
                steps.extend(leaving.of(state).iter().map(|&(label, to, id)| (label, to, id, at)));
                for &end in finals.of(state) {
                    let weight = owed
                        .get(at as usize)
                        .map(|owed| exact.times(owed, &exact.read(&self.finals[end].1)?))
                        .transpose()?;
                    last = Some(match (last, weight) {
                        (Some(Some(sum)), Some(weight)) => Some(exact.plus(&sum, &weight)?),
                        (_, weight) => weight,
                    });
                }
            }
            out.finals.extend(last.map(|sum: Option<RBig>| (from, sum.and_then(|sum| exact.write(&sum)))));
            steps.sort_unstable_by_key(|step| u64::from(step.0) << 32 | u64::from(step.1));
            for alike in steps.chunk_by(|a, b| a.0 == b.0) {
                members.clear();
                members.extend(alike.iter().map(|step| step.1));
                close(&mut members);
                budget.work(10 + 3 * (alike.len() + members.len()))?;
                let terms = alike.iter().map(|&(_, to, id, at)| {
                    Ok((to, exact.times(&owed[at as usize], &weights[id as usize])?))
                });
                let shares = is_weighted.then(|| residuals(terms, exact)).transpose()?;
                let (weight, rest) =
                    shares.map(|(common, rest)| (exact.write(&common), rest)).unwrap_or_default();
                let to = subsets.number(&members, rest, (from, alike[0].0), self, budget)?;
                out.add(Arc { from, label: alike[0].0, to, weight }, budget)?;
            }
            from += 1;
        }
        let name = |subset| {
            format!(
                "{{{}}}",
                subsets
                    .get(subset)
                    .0
                    .iter()
                    .map(|&state| &*self.names[state as usize])
                    .collect::<Vec<_>>()
                    .join(",")
            )
        };
        let is_small = from as usize <= MOST_NAMED && states <= MOST_NAMED;
        out.names = if is_small {
            distinct((0..from).map(|subset| name(subset).into()))
        } else {
            numbered(from as usize)
        };
        Ok((out, subsets))
    }

    /// A deterministic machine, with a dead state that takes every label which a state lacks, if any does.
    pub fn completed(mut self, budget: &Budget) -> Result<Self> {
        let (leaving, count) = (self.leaving(), self.names.len() as State);
        if self.arcs.len() == self.names.len() * (self.labels.len() - 1) {
            return Ok(self);
        }
        // A machine that accepts nothing is one state, which is dead already.
        let dead = if self.finals.is_empty() { 0 } else { count };
        for from in 0..=dead {
            let mut is_read = vec![false; self.labels.len()];
            let own = if from < count { leaving.of(from) } else { &[] };
            own.iter().for_each(|&id| is_read[self.arcs[id as usize].label as usize] = true);
            budget.work(is_read.len())?;
            for label in (1..is_read.len()).filter(|&label| !is_read[label]) {
                self.add(Arc { from, label: label as Label, to: dead, weight: None }, budget)?;
            }
        }
        self.names = distinct(self.names.into_iter().chain((dead == count).then(|| "∅".into())));
        self.arcs.sort_by_key(|arc| (arc.from, arc.label));
        Ok(self)
    }

    /// A machine for the strings over this one's words that it rejects. It must have no weights.
    pub fn complement(self, budget: &Budget) -> Result<Self> {
        let whole = self.determinized(budget)?.completed(budget)?;
        let mut is_final = vec![false; whole.names.len()];
        whole.finals.iter().for_each(|end| is_final[end.0 as usize] = true);
        let finals = (0..).zip(is_final).filter(|state| !state.1).map(|(state, _)| (state, None)).collect();
        Ok(Self { finals, ..whole })
    }
}
