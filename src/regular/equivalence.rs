//! The shortest string on which two automata differ, at any length.
//!
//! Strings are tried in order of length, and one is extended only if it leads somewhere new. Where weights add up, that
//! means a vector of weights outside the span of those so far (Tzeng 1992). For best weights the question is
//! undecidable (Krob 1994), so it is asked only of automata that can be determinized.

use std::collections::{BTreeMap, VecDeque};

use dashu_ratio::RBig;
use rustc_hash::{FxHashMap, FxHashSet};

use super::exact::Exact;
use super::machine::{Label, Machine};
use crate::budget::Budget;
use crate::error::Result;
use crate::graph::Lists;
use crate::model::{State, Text};
use crate::semiring::Semiring;

/// The weight with which a string reaches each state. The second machine's states are numbered after the first's.
type Vector = BTreeMap<State, RBig>;

/// What the strings so far have shown.
enum Seen {
    /// The vectors, each divided by its first weight.
    Directions(FxHashSet<Vec<(State, RBig)>>),
    /// A basis of their span. Each vector is kept under its first state, where its weight is one.
    Span(FxHashMap<State, Vector>),
}

impl Seen {
    fn is_new(&mut self, vector: &Vector, exact: Exact) -> Result<bool> {
        exact.budget.hold(100 * vector.len() as u64)?;
        let scaled = |vector: &Vector| {
            let first = vector.values().next().cloned().unwrap_or_default();
            vector
                .iter()
                .map(|(&state, weight)| Ok((state, exact.over(weight, &first)?)))
                .collect::<Result<Vec<_>>>()
        };
        let basis = match self {
            Self::Directions(seen) => return Ok(seen.insert(scaled(vector)?)),
            Self::Span(basis) => basis,
        };
        let mut rest = vector.clone();
        while let Some((&first, factor)) = rest.first_key_value() {
            let (Some(known), factor) = (basis.get(&first), factor.clone()) else {
                exact.budget.hold(100 * rest.len() as u64)?;
                basis.insert(first, scaled(&rest)?.into_iter().collect());
                return Ok(true);
            };
            for (&state, weight) in known {
                let left = exact.checked(rest.remove(&state).unwrap_or_default() - &factor * weight)?;
                rest.extend((!left.is_zero()).then_some((state, left)));
            }
        }
        Ok(false)
    }
}

impl Machine {
    /// The first of the shortest strings to which the machines give different weights, if there is one. Both must have
    /// the same labels.
    pub fn difference(self, other: Self, budget: &Budget) -> Result<Option<Vec<Text>>> {
        let exact = Exact { semiring: self.semiring, budget };
        let is_best = matches!(self.semiring, Semiring::Viterbi | Semiring::Tropical);
        let prepare = |machine: Self| {
            machine.require_acceptor()?;
            if is_best {
                return machine.determinized(budget);
            }
            let own = machine.trimmed();
            own.closed(&own.arithmetic(budget).exact())
        };
        let (first, second) = (prepare(self)?, prepare(other)?);
        let (shift, mut arcs, mut start) = (first.names.len() as State, Vec::new(), Vector::new());
        let mut finals = vec![None::<RBig>; first.names.len() + second.names.len()];
        let sum = |known: Option<&RBig>, weight: RBig| {
            known.map_or(Ok(weight.clone()), |known| exact.plus(known, &weight))
        };
        for (machine, shift) in [(&first, 0), (&second, shift)] {
            for arc in &machine.arcs {
                arcs.push((arc.from + shift, arc.label, arc.to + shift, exact.read(&arc.weight)?));
            }
            for (state, weight) in &machine.initials {
                start.insert(state + shift, sum(start.get(&(state + shift)), exact.read(weight)?)?);
            }
            for (state, weight) in &machine.finals {
                let at = (state + shift) as usize;
                finals[at] = Some(sum(finals[at].as_ref(), exact.read(weight)?)?);
            }
        }
        let leaving = Lists::collect(finals.len(), arcs.iter().enumerate().map(|(id, arc)| (arc.0, id)));
        let mut seen = match is_best || first.semiring == Semiring::Boolean {
            true => Seen::Directions(FxHashSet::default()),
            false => Seen::Span(FxHashMap::default()),
        };
        // Each string is its last label and the position of the string before that.
        let (mut strings, mut todo) = (vec![(0 as Label, 0)], VecDeque::from([(0, start)]));
        while let Some((string, vector)) = todo.pop_front() {
            if !seen.is_new(&vector, exact)? {
                continue;
            }
            let (mut totals, mut next) = ([None, None], BTreeMap::<Label, Vector>::new());
            for (&state, weight) in &vector {
                if let Some(last) = &finals[state as usize] {
                    let total = &mut totals[usize::from(state >= shift)];
                    *total = Some(sum(total.as_ref(), exact.times(weight, last)?)?);
                }
                for (_, label, to, own) in leaving.of(state).iter().map(|&id| &arcs[id]) {
                    let after = next.entry(*label).or_default();
                    after.insert(*to, sum(after.get(to), exact.times(weight, own)?)?);
                }
            }
            if totals[0] != totals[1] {
                let path = std::iter::successors(Some(string), |&at: &usize| Some(strings[at].1))
                    .take_while(|&at| at != 0);
                let mut words: Vec<Text> =
                    path.filter_map(|at| first.labels[strings[at].0 as usize][0].clone()).collect();
                words.reverse();
                return Ok(Some(words));
            }
            for (label, after) in next {
                budget.hold(400)?;
                todo.push_back((strings.len(), after));
                strings.push((label, string));
            }
        }
        Ok(None)
    }
}
