//! The working of the constructions, which the page shows as tables. States are identified by name.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::exact::Exact;
use super::machine::{Factor, Machine};
use crate::budget::Budget;
use crate::error::Result;
use crate::model::{Automaton, Endpoint, State, Text};
use crate::semiring::Semiring;

/// The members of a subset, each with its residual weight unless that is one.
pub type Subset = Vec<(Text, Option<String>)>;

/// One step of eliminating states: the state that went, and the arcs that are left, with an expression on each. The
/// states are those of the automaton, and then a new first and a new last one.
pub struct Elimination {
    pub state: Option<State>,
    pub arcs: Vec<([State; 2], String)>,
}

fn brief(weight: &Factor) -> Option<String> {
    weight.as_ref().map(|number| number.brief())
}

impl Automaton {
    /// The result of [`Self::determinize`], and the subset that each of its states stands for.
    pub fn subsets(&self, semiring: Semiring, budget: &Budget) -> Result<(Self, Vec<Subset>)> {
        let own = Machine::new(self, semiring, &[], budget)?;
        own.require_acceptor()?;
        let own = own.trimmed();
        let members = match own.is_deterministic() {
            true => own.names.iter().map(|name| vec![(name.clone(), None)]).collect(),
            false => {
                let source = own.clone().ready_for_subsets(budget)?;
                let ((result, subsets), exact) = (source.subsets(budget)?, Exact { semiring, budget });
                let subset = |number| {
                    let (states, residuals) = subsets.get(number);
                    let residual = |at: usize| residuals.get(at).and_then(|own| brief(&exact.write(own)));
                    states
                        .iter()
                        .enumerate()
                        .map(|(at, &q)| (source.names[q as usize].clone(), residual(at)))
                        .collect()
                };
                (0..result.names.len() as State).map(subset).collect()
            }
        };
        Ok((own.tidily(budget, Machine::determinized)?.into_automaton(), members))
    }

    /// Moore's rounds on a trimmed deterministic automaton: each state's group, numbered in order of first member. The
    /// first round tells final weights apart, and the last has the states of [`Self::minimize`].
    pub fn refinement(&self, semiring: Semiring, budget: &Budget) -> Result<Vec<Vec<usize>>> {
        let (own, exact) =
            (Machine::new(self, semiring, &[], budget)?.canonical(budget)?, Exact { semiring, budget });
        let leaving = own.leaving();
        let weights = own.arcs.iter().map(|arc| exact.read(&arc.weight)).collect::<Result<Vec<_>>>()?;
        let mut ends = vec![None; own.names.len()];
        for (state, weight) in &own.finals {
            ends[*state as usize] = Some(exact.read(weight)?);
        }
        let mut rounds = vec![numbered(ends.into_iter())];
        loop {
            budget.work(10 * own.arcs.len())?;
            let groups = &rounds[rounds.len() - 1];
            let signature = |state: usize| {
                let arcs = leaving
                    .of(state as State)
                    .iter()
                    .map(|&id| (&own.arcs[id as usize], &weights[id as usize]));
                let mut arcs: Vec<_> =
                    arcs.map(|(arc, weight)| (arc.label, groups[arc.to as usize], weight)).collect();
                arcs.sort_by_key(|arc| arc.0);
                (groups[state], arcs)
            };
            let next = numbered((0..own.names.len()).map(signature));
            if next == *groups {
                return Ok(rounds);
            }
            rounds.push(next);
        }
    }

    /// The weight that [`Self::push`] takes out of each useful state's paths, unless it is one.
    pub fn potentials(&self, semiring: Semiring, budget: &Budget) -> Result<FxHashMap<Text, Option<String>>> {
        let own = Machine::new(self, semiring, &[], budget)?.trimmed();
        let potentials = match semiring {
            _ if own.finals.is_empty() || semiring == Semiring::Boolean => vec![None; own.names.len()],
            Semiring::Counting => own.divisors(budget)?,
            _ => own.totals(&own.arithmetic(budget))?,
        };
        Ok(own.names.into_iter().zip(potentials.iter().map(brief)).collect())
    }

    /// The result of [`Self::product`], and the pair of states that each of its states stands for.
    pub fn pairs(
        &self,
        other: &Self,
        semiring: Semiring,
        budget: &Budget,
    ) -> Result<(Self, Vec<[State; 2]>)> {
        let [first, second] = self.beside(other, semiring, budget)?;
        let (whole, pairs) = first.paired(&second, budget)?;
        let pairs: FxHashMap<Text, [State; 2]> = whole.names.iter().cloned().zip(pairs).collect();
        let useful = whole.trimmed();
        let pairs = useful.names.iter().filter_map(|name| pairs.get(name).copied()).collect();
        Ok((useful.into_automaton(), pairs))
    }

    /// The useful states, and the steps by which [`Self::to_regex`] eliminates them. The first step eliminates none.
    pub fn eliminations(&self, budget: &Budget) -> Result<(Vec<Text>, Vec<Elimination>)> {
        let own = Machine::new(self, Semiring::Boolean, &[], budget)?.trimmed();
        let steps = own.eliminations(budget)?;
        Ok((own.names, steps.into_iter().map(|(state, arcs)| Elimination { state, arcs }).collect()))
    }

    /// The same states and arcs, without weights.
    pub fn unweighted(&self) -> Self {
        let mut bare = Self { semiring: None, ..self.clone() };
        bare.arcs.iter_mut().for_each(|arc| arc.weight = None);
        bare.initials.iter_mut().chain(&mut bare.finals).for_each(|end| end.weight = None);
        bare
    }

    /// The same automaton with other names for its states.
    pub fn renamed(&self, states: Vec<Text>) -> Self {
        Self { states, ..self.clone() }
    }

    /// An automaton to draw, with any text on each arc.
    pub fn labelled(states: Vec<Text>, [first, last]: [State; 2], arcs: &[([State; 2], String)]) -> Self {
        let arcs =
            arcs.iter().map(|(ends, text)| crate::model::Arc::reading(*ends, (&**text).into(), None, None));
        let [initials, finals] = [first, last].map(|state| vec![Endpoint { state, weight: None }]);
        Self { states, arcs: arcs.collect(), initials, finals, ..Self::default() }
    }

    /// Whether a state is initial, and whether it is final, each with its weight unless none is written.
    pub fn ends_of(&self, state: State) -> [Option<Option<String>>; 2] {
        [&self.initials, &self.finals].map(|ends| {
            ends.iter()
                .find(|end| end.state == state)
                .map(|end| end.weight.as_ref().map(|own| own.number.brief()))
        })
    }
}

/// Numbers the keys in order of first appearance.
fn numbered<K: Eq + std::hash::Hash>(keys: impl Iterator<Item = K>) -> Vec<usize> {
    let mut seen = IndexSet::<K, FxBuildHasher>::default();
    keys.map(|key| seen.insert_full(key).0).collect()
}
