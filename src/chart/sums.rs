//! Which weights a semiring's chart is filled with: machine numbers first, and then the full type.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::continuations::Continuations;
use super::fraction::Fraction;
use super::machine::{Float, SmallCount};
use super::recent::Recent;
use super::shape::Solved;
use super::summed::Summed;
use crate::budget::{Budget, Limit};
use crate::error::{Error, Result};
use crate::forest::{KernelType, Label, Weights};
use crate::semiring::{Count, Real, Semiring};

/// A grammar's weights in one number type, with what has been worked out from them.
pub(super) struct Tables<W> {
    pub labels: Vec<W>,
    pub continuations: OnceLock<Option<Arc<Continuations<W>>>>,
    pub recent: Recent<W>,
}

type Lazy<W> = OnceLock<Option<Arc<Tables<W>>>>;

/// A grammar's weights in each number type that its semiring has needed.
pub(super) struct Sums {
    pub solved: Solved,
    types: Types,
}

#[derive(Default)]
struct Types {
    sums: Lazy<Float<false>>,
    bests: Lazy<Float<true>>,
    small_counts: Lazy<SmallCount>,
    reals: Lazy<Real>,
    counts: Lazy<Count>,
    fractions: Lazy<Fraction>,
}

impl fmt::Debug for Sums {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sums").finish_non_exhaustive()
    }
}

/// A question that a chart can answer in any number type.
pub(super) trait Kernel {
    type Answer;
    /// Whether it also runs under `rational`.
    const TAKES_FRACTIONS: bool = false;

    /// `None`, or an error that [`unless_outgrown`] drops, leaves the question to a wider type or to the forest.
    fn run<W: Summed>(&self, tables: &Arc<Tables<W>>) -> Result<Option<Self::Answer>>;
}

/// Turns an error into `None` if a forest or a sparse chart may still succeed where a kernel has failed.
pub(crate) fn unless_outgrown<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::NoAnswer(_) | Error::Limit { limit: Limit::Memory | Limit::Digits, .. }) => Ok(None),
        result => result.map(Some),
    }
}

impl Sums {
    pub fn new(solved: Solved) -> Self {
        Self { solved, types: Types::default() }
    }

    /// Runs a kernel in the narrowest type that holds its weights. `None` leaves the question to the forest.
    pub fn run<K: Kernel>(
        &self,
        kernel: &K,
        weights: &Weights,
        budget: &Budget,
    ) -> Result<Option<K::Answer>> {
        if crate::IS_STARTER {
            return Ok(None);
        }
        let Types { sums, bests, small_counts, reals, counts, fractions } = &self.types;
        let found = match weights.kernel_type() {
            Some(KernelType::Sum) => self.run_in(sums, kernel, weights, budget)?,
            Some(KernelType::Best) => self.run_in(bests, kernel, weights, budget)?,
            Some(KernelType::Count { .. }) => self.run_in(small_counts, kernel, weights, budget)?,
            None if K::TAKES_FRACTIONS && weights.semiring == Semiring::Rational => {
                self.run_in(fractions, kernel, weights, budget)?
            }
            None => None,
        };
        match (found, weights.kernel_type()) {
            (None, Some(KernelType::Sum)) => self.run_in(reals, kernel, weights, budget),
            (None, Some(KernelType::Count { is_truth: false })) => {
                self.run_in(counts, kernel, weights, budget)
            }
            (found, _) => Ok(found),
        }
    }

    fn run_in<W: Summed, K: Kernel>(
        &self,
        tables: &Lazy<W>,
        kernel: &K,
        weights: &Weights,
        budget: &Budget,
    ) -> Result<Option<K::Answer>> {
        let Some(tables) = self.tables(tables, weights, budget) else { return Ok(None) };
        budget.scratch(|| kernel.run(tables))
    }

    fn tables<'a, W: Summed>(
        &self,
        tables: &'a Lazy<W>,
        weights: &Weights,
        budget: &Budget,
    ) -> Option<&'a Arc<Tables<W>>> {
        let convert = || {
            let own = (0..self.solved.own as Label).map(|label| W::of_label(weights, label, budget));
            let labels = own.chain(self.solved.labels.iter().map(W::of_value)).collect::<Option<_>>()?;
            Some(Arc::new(Tables { labels, continuations: OnceLock::new(), recent: Recent::default() }))
        };
        tables.get_or_init(convert).as_ref()
    }
}
