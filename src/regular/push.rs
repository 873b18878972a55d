//! Weight pushing. Each state has a *potential*. An arc is multiplied by that of its target and divided by that of its
//! source, which changes no path's weight.

use super::machine::{Arc, Factor, Machine};
use crate::budget::Budget;
use crate::error::{Error, Result, cite};
use crate::forest::{Edge, Forest, Item, Label};
use crate::semiring::{Arithmetic, Number, Semiring};

impl Machine {
    /// The machine with its weights as near to the start as they go. Then the paths from each state weigh one together.
    pub fn pushed(self, budget: &Budget) -> Result<Self> {
        let own = self.trimmed();
        match own.semiring {
            _ if own.finals.is_empty() => Ok(own),
            Semiring::Boolean => Ok(own),
            Semiring::Counting => own.reweighted(&own.divisors(budget)?, &own.arithmetic(budget)),
            _ => own.rounding(budget, |arithmetic| own.reweighted(&own.totals(arithmetic)?, arithmetic)),
        }
    }

    /// For each state, the total weight of the paths from it. The machine must be trimmed, and accept something.
    pub(super) fn totals(&self, arithmetic: &Arithmetic) -> Result<Vec<Factor>> {
        let steps =
            self.arcs.iter().zip(0..).map(|(arc, label)| (arc.from, Edge::new(Some(label), &[arc.to])));
        let first = (self.arcs.len() + self.initials.len()) as Label;
        let ends = self.finals.iter().zip(first..).map(|(end, label)| (end.0, Edge::new(Some(label), &[])));
        let forest = Forest::new(self.names.len(), &steps.chain(ends).collect::<Vec<_>>());
        let totals =
            self.weights().written_sums(&forest, &Vec::from_iter(0..self.names.len() as Item), arithmetic)?;
        match totals.iter().position(|total| total.as_ref().is_some_and(Number::is_infinite)) {
            None => Ok(totals),
            Some(state) => Err(Error::NoAnswer(format!(
                "the paths from the state {} have an infinite weight together, so there is none to push",
                cite(&self.names[state])
            ))),
        }
    }

    pub(super) fn reweighted(&self, potentials: &[Factor], arithmetic: &Arithmetic) -> Result<Self> {
        let (of, mut out) =
            (|state: u32| &potentials[state as usize], Self { names: self.names.clone(), ..self.blank() });
        for arc in &self.arcs {
            let weight = arithmetic.over(&arithmetic.times(&arc.weight, of(arc.to))?, of(arc.from))?;
            out.add(Arc { weight, ..*arc }, arithmetic.budget)?;
        }
        for (state, weight) in &self.initials {
            out.initials.push((*state, arithmetic.times(weight, of(*state))?));
        }
        for (state, weight) in &self.finals {
            out.finals.push((*state, arithmetic.over(weight, of(*state))?));
        }
        Ok(out)
    }
}
