//! A grammar and one input: each question goes to the chart if that can answer it, or else to the forest.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::beam_search::BeamSearch;
use super::compiled::CompiledGrammar;
use super::outside::Used;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::forest::{Expectations, Label, Ranking};
use crate::intersect::{Input, Keep, PackedForest};
use crate::semiring::{Semiring, Value};

enum Ranker {
    Beam(Box<BeamSearch>),
    Forest(Option<Ranking>),
}

/// The pairs of a derivation and a path, with what has been worked out about them so far.
pub struct Parsing {
    pub index: Arc<CompiledGrammar>,
    pub input: Input,
    packed: OnceLock<Result<PackedForest>>,
    ranker: std::sync::Mutex<Option<Ranker>>,
}

impl Parsing {
    pub fn new(index: &Arc<CompiledGrammar>, input: Input) -> Self {
        Self { index: index.clone(), input, packed: OnceLock::new(), ranker: None.into() }
    }

    /// The whole forest of the intersection, built when it is first needed.
    pub fn packed(&self, budget: &Budget) -> Result<&PackedForest> {
        let pack = || PackedForest::new(&self.index, self.input.clone(), Keep::Plausible, budget);
        self.packed.get_or_init(pack).as_ref().map_err(Clone::clone)
    }

    /// Whether any question so far has needed the whole forest.
    #[cfg(test)]
    pub fn is_packed(&self) -> bool {
        self.packed.get().is_some()
    }

    pub fn sum(&self, budget: &Budget) -> Result<Value> {
        let Self { index, input, .. } = self;
        if let Some(sum) = index.sum(input, budget)? {
            return Ok(sum);
        }
        if matches!(index.weights.semiring, Semiring::Tropical | Semiring::Viterbi)
            && let Some(search) = BeamSearch::new(index, input, budget)?
        {
            let beam = search.beam(index, input, 0.0, budget)?;
            return beam.map_or(Ok(index.weights.zero()), |beam| {
                index.weights.total(&beam.forest, Some(beam.goal), budget)
            });
        }
        let packed = self.packed(budget)?;
        match packed.sum(budget) {
            Err(error @ Error::NoAnswer(_)) => packed.sum_by_complement(index, budget)?.ok_or(error),
            sum => sum,
        }
    }

    /// The number of pairs of a derivation and a path.
    #[cfg(feature = "workbench")]
    pub fn count(&self, budget: &Budget) -> Result<Value> {
        let input = self.input.weighed(&self.input.weights.all_one());
        if self.index.is_worthwhile(input.states)
            && let Some(count) = self.index.reweighed(super::Reweighed::Count)?.sum(&input, budget)?
        {
            return Ok(count);
        }
        self.packed(budget)?.sum_in(&input.weights, budget)
    }

    /// The entropy of the pairs, and each label's expected count.
    pub fn expectations(&self, budget: &Budget) -> Result<Expectations> {
        if let Some(found) = self.index.expectations(&self.input, budget)? {
            return Ok(found);
        }
        let packed = self.packed(budget)?;
        Expectations::new(&packed.forest, packed.goal, &packed.input.weights, budget)
    }

    /// A string's stringsum, and the nonterminals that its derivations have over `span`, or with `None` over any span.
    pub fn constituents(&self, span: Option<&Range<usize>>, budget: &Budget) -> Result<(Value, Vec<Used>)> {
        if let Some(found) = self.index.constituents(&self.input, span, budget)? {
            return Ok(found);
        }
        let packed = self.packed(budget)?;
        let (total, Some(goal)) = (packed.sum(budget)?, packed.goal) else {
            return Ok((packed.input.weights.zero(), Vec::new()));
        };
        let below = packed.forest.below(goal).into_iter();
        let wanted = below.filter(|&item| span.is_none_or(|span| *span == packed.states(item)));
        let (items, symbols): (Vec<_>, Vec<_>) =
            wanted.filter_map(|item| Some((item, packed.nonterminal(&self.index, item)?))).unzip();
        let covers = |item| {
            let own = packed.states(item);
            item == goal || span.is_none_or(|span| own.start <= span.start && span.end <= own.end)
        };
        let sums = packed.input.weights.inside_outside(&packed.forest, goal, &items, covers, budget)?;
        let used = items.into_iter().zip(symbols).zip(sums);
        Ok((total, used.map(|((item, symbol), sums)| (packed.states(item), symbol, sums)).collect()))
    }

    /// The labels of the pair of a derivation and a path that has this rank. The best pair has rank 0.
    pub fn labels(&self, rank: usize, budget: &Budget) -> Result<Option<Vec<Label>>> {
        let Self { index, input, .. } = self;
        let mut kept = self.ranker.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        let ranker = match &mut *kept {
            Some(ranker) => ranker,
            None => kept.insert(match BeamSearch::new(index, input, budget)? {
                Some(search) => Ranker::Beam(search.into()),
                None => Ranker::Forest(self.packed(budget)?.ranking(budget)?),
            }),
        };
        match ranker {
            Ranker::Beam(search) => search.get(index, input, rank, budget),
            Ranker::Forest(Some(ranking)) => ranking.get(&self.packed(budget)?.forest, rank, budget),
            Ranker::Forest(None) => Ok(None),
        }
    }
}
