//! The expected counts of the user's own parameters, which training needs.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Engine;
use crate::budget::{Budget, Limits};
use crate::error::{Error, Result};
use crate::forest::{Expectations, Forest, Item, Label};
use crate::intersect::{Input, PackedForest};
use crate::model::{Model, State, Text, parameter_of};
use crate::semiring::{Real, Semiring};
use crate::two_level::Store;

/// A string's weight and each label's expected count, or `None` if the weight is zero.
type LabelCounts = Option<(Real, FxHashMap<Label, Real>)>;

fn in_forest(forest: &Forest, goal: Option<Item>, input: &Input, budget: &Budget) -> Result<LabelCounts> {
    let found = goal.map(|goal| Expectations::new(forest, Some(goal), &input.weights, budget));
    Ok(found.transpose()?.map(|found| (found.total, found.counts)))
}

impl Engine {
    /// An engine whose labels can be traced to parameters. A grammar's labels are its rules. Any other model gets
    /// the labels of its numbered engine.
    pub(crate) fn for_counts(model: &Model, limits: Limits) -> Result<Self> {
        let engine = Self::new(model, Semiring::Real, limits)?;
        if matches!(model, Model::Grammar(_)) { Ok(engine) } else { engine.reweighted(|each| each.weight()) }
    }

    /// The model that was compiled, without any automaton that it is intersected with.
    pub(crate) fn source(&self) -> &Model {
        &self.source
    }

    /// The logarithm of a string's weight, and the expected count of each parameter that it uses. Only derivations
    /// that cross none of the `brackets` count. `None` if there is no such derivation.
    ///
    /// The engine must have come from [`Self::for_counts`], and may since have been reweighted without a zero.
    pub(crate) fn parameter_counts(
        &self,
        words: &[Text],
        brackets: &[Range<usize>],
    ) -> Result<Option<(f64, BTreeMap<usize, f64>)>> {
        let found = match self.label_counts(words, brackets, &self.budget()) {
            Err(Error::NoAnswer(_)) if self.sum(Some(words))?.is_zero() => None,
            found => found?,
        };
        let Some((total, counts)) = found else { return Ok(None) };
        if matches!(*self.source, Model::Grammar(_)) {
            let own = |(rule, count): (Label, Real)| (rule as usize, count.to_f64());
            return Ok(Some((total.ln(), counts.into_iter().map(own).collect())));
        }
        let numbered = self.definition.numbered(self.limits)?;
        let numbers = numbered.filter.as_ref().map_or(&numbered.index().weights, |own| &own.input.weights);
        let own = |(label, count): (Label, Real)| Some((parameter_of(numbers.number(label)?), label, count));
        let mut counts: Vec<_> = counts.into_iter().filter_map(own).collect();
        counts.sort_unstable_by_key(|&(parameter, label, _)| (parameter, label));
        let sums = (counts.chunk_by(|a, b| a.0 == b.0))
            .map(|labels| (labels[0].0, labels.iter().map(|each| each.2.to_f64()).sum()));
        Ok(Some((total.ln(), sums.collect())))
    }

    fn label_counts(
        &self,
        words: &[Text],
        brackets: &[Range<usize>],
        budget: &Budget,
    ) -> Result<LabelCounts> {
        let input = self.input(Some(words), budget)?;
        if self.filter.is_some() {
            let (forest, goal) = input.paths();
            return in_forest(&forest, goal, &input, budget);
        }
        // A bracket round one word or round all of them is crossed by nothing.
        let brackets: Vec<_> =
            brackets.iter().filter(|each| (2..words.len()).contains(&each.len())).collect();
        if !brackets.is_empty() {
            budget.work(brackets.len() * words.len())?;
            let limits = crossing_limits(&brackets, words.len());
            let fits = |_, from: State, to: State| {
                to as usize <= limits[from as usize].end && from as usize >= limits[to as usize].start
            };
            let packed = PackedForest::only(self.index(), input, &fits, budget)?;
            return in_forest(&packed.forest, packed.goal, &packed.input, budget);
        }
        if let Ok(backend) = self.context_free() {
            if let Some(found) = backend.grammar.counts(&input, budget)? {
                return Ok(Some(found));
            }
        } else if let Some(parsing) = self.backend.lazy_parsing(&input) {
            return parsing.expectations(budget).map(|found| Some((found.total, found.counts)));
        }
        let all = self.backend.forest(input, Store::Edges, budget)?;
        in_forest(all.forest(), all.goal(), all.input(), budget)
    }
}

/// For each position, the words that all the brackets round it share. A constituent that starts or ends at the
/// position crosses a bracket unless it stays within those.
fn crossing_limits(brackets: &[&Range<usize>], words: usize) -> Vec<Range<usize>> {
    let mut limits = vec![0..words; words + 1];
    for bracket in brackets {
        for limit in &mut limits[bracket.start + 1..bracket.end] {
            *limit = limit.start.max(bracket.start)..limit.end.min(bracket.end);
        }
    }
    limits
}
