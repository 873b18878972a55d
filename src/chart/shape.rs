//! What the chart needs to know of a grammar, whatever its weights.

use super::fill::Task;
use super::lattice::Lattice;
use super::reduction::Reduction;
use super::rules::Rules;
use crate::budget::Budget;
use crate::error::Result;
use crate::forest::{Forest, Item, Weights};
use crate::intersect::{Index, Input, Keep};
use crate::model::Symbol;
use crate::semiring::Value;

/// A cycle's sum can be a factor twice for each word, so its error must be far below a stringsum's.
const CYCLE_TOLERANCE: f64 = 1e-14;

#[derive(Debug)]
pub(super) struct Shape {
    /// The grammar that the chart takes in place of one with ε-rules.
    pub reduction: Option<Reduction>,
    pub rules: Rules,
}

/// The weights that the solver finds for the chart.
#[derive(Debug)]
pub(super) struct Solved {
    /// The number of the chart's first labels that are the grammar's own rules.
    pub own: usize,
    /// The weights of the other labels: the forms of a [`Reduction`], and then the unary cycles.
    pub labels: Vec<Value>,
    /// The symbols that derive the empty string, each paired with its null weight.
    pub nulls: Vec<(Symbol, Value)>,
}

impl Shape {
    /// `None` if the grammar has too many forms, or too large a unary cycle.
    pub fn new(index: &Index, budget: &Budget) -> Option<Self> {
        let reduction =
            (!index.nullary.is_empty()).then(|| Reduction::new(index, budget)).transpose().ok()?;
        let rules = Rules::new(reduction.as_ref().map_or(index, |reduction| &reduction.index))?;
        Some(Self { reduction, rules })
    }

    /// The grammar that the chart takes for `index`, which must be the one that this shape was made from.
    pub fn index<'a>(&'a self, index: &'a Index) -> &'a Index {
        self.reduction.as_ref().map_or(index, |reduction| &reduction.index)
    }

    pub fn task<'a>(&'a self, index: &'a Index, keep: Keep, is_kept: bool, budget: &'a Budget) -> Task<'a> {
        let is_original = self.reduction.is_none();
        Task { index: self.index(index), rules: &self.rules, keep, is_original, is_kept, budget }
    }

    /// `input` as the chart reads it. `None` if it cannot, or if the empty string has a share in the sum.
    pub fn lattice(&self, index: &Index, input: &Input) -> Option<Lattice> {
        let has_empty =
            self.reduction.iter().any(|reduction| reduction.nullable.contains(&index.grammar.start));
        Lattice::new(self.index(index), &self.rules, input)
            .filter(|lattice| !(has_empty && lattice.has_empty))
    }

    /// The sums of `roots` in a forest whose labels are the rules of [`Self::index`].
    pub fn sums(
        &self,
        tolerance: f64,
        (forest, roots): (&Forest, &[Item]),
        weights: &Weights,
        budget: &Budget,
    ) -> Result<Vec<Value>> {
        match self.reduction.as_ref().map(|reduction| reduction.expand(forest, roots)) {
            Some((forest, roots)) => weights.sums_within(tolerance, &forest, &roots, budget),
            None => weights.sums_within(tolerance, forest, roots, budget),
        }
    }

    pub fn solve(&self, weights: &Weights, budget: &Budget) -> Result<Solved> {
        let mut solved = Solved { own: weights.label_count(), labels: Vec::new(), nulls: Vec::new() };
        if let Some(reduction) = &self.reduction {
            let mut labels = reduction.weights(weights, budget)?;
            let nulls = labels.split_off(labels.len() - reduction.nullable.len());
            solved =
                Solved { own: 0, labels, nulls: reduction.nullable.iter().copied().zip(nulls).collect() };
        }
        let roots: Vec<Item> = (0..self.rules.cycles.items() as Item).collect();
        solved.labels.extend(self.sums(CYCLE_TOLERANCE, (&self.rules.cycles, &roots), weights, budget)?);
        Ok(solved)
    }
}
