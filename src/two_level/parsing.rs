//! A tree-adjoining model and one string, with what has been worked out about them so far.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::kernel::KernelRanking;
use super::{CompiledModel, Store, TwoLevelChart, Weighing};
use crate::budget::Budget;
use crate::error::Result;
use crate::forest::{Expectations, Label, Ranking, no_distribution};
use crate::intersect::Input;
use crate::model::Symbol;
#[cfg(feature = "workbench")]
use crate::semiring::Value;

enum Ranker {
    Kernel(KernelRanking),
    Sparse(Arc<TwoLevelChart>, Ranking),
    Nothing,
}

pub struct TwoLevelParsing {
    model: Arc<CompiledModel>,
    pub input: Input,
    /// `None` if the model lacks a word of the string.
    words: Option<Vec<Symbol>>,
    /// The sparse chart, if it is the quicker way.
    brief: OnceLock<Result<Option<Arc<TwoLevelChart>>>>,
    chart: OnceLock<Result<Arc<TwoLevelChart>>>,
    ranker: Mutex<Option<Ranker>>,
}

/// Charges for a chart that has been built in scratch memory.
fn kept(chart: TwoLevelChart, budget: &Budget) -> Result<Arc<TwoLevelChart>> {
    budget.hold(chart.bytes()).map(|()| Arc::new(chart))
}

impl TwoLevelParsing {
    /// `input` must be a string.
    pub fn new(model: &Arc<CompiledModel>, input: Input) -> Self {
        let words: Vec<Symbol> = input.arcs.iter().filter_map(|arc| arc.word).collect();
        let words = (words.len() + 1 == input.states).then_some(words);
        Self {
            model: model.clone(),
            input,
            words,
            brief: OnceLock::new(),
            chart: OnceLock::new(),
            ranker: None.into(),
        }
    }

    fn build(&self, store: Store, budget: &Budget) -> Result<TwoLevelChart> {
        TwoLevelChart::new(&self.model.program, self.input.clone(), store, budget)
    }

    fn brief(&self, budget: &Budget) -> Result<Option<&Arc<TwoLevelChart>>> {
        let build = || {
            let chart =
                self.model.briefly(self.input.states - 1, budget, || self.build(Store::Sums, budget))?;
            chart.map(|chart| kept(chart, budget)).transpose()
        };
        self.brief.get_or_init(build).as_ref().map(Option::as_ref).map_err(Clone::clone)
    }

    /// The sparse chart, built when it is first needed.
    pub fn chart(&self, budget: &Budget) -> Result<&Arc<TwoLevelChart>> {
        let build = || {
            let chart = self.model.beside_kernel(budget, || self.build(Store::Sums, budget))?;
            kept(chart, budget)
        };
        match self.brief(budget)? {
            Some(chart) => Ok(chart),
            None => self.chart.get_or_init(build).as_ref().map_err(Clone::clone),
        }
    }

    #[cfg(feature = "workbench")]
    pub fn sum(&self, weighing: Weighing, budget: &Budget) -> Result<Value> {
        let weights = weighing.weights(&self.model.program)?;
        let Some(words) = &self.words else { return Ok(weights.zero()) };
        if self.brief(budget)?.is_none()
            && let Some(sum) = self.model.kernel_sum(words, weighing, budget)?
        {
            return Ok(sum);
        }
        let chart = self.chart(budget)?;
        weights.total(&chart.forest, chart.goal, budget)
    }

    /// The entropy of the derivations, and each label's expected count.
    pub fn expectations(&self, budget: &Budget) -> Result<Expectations> {
        let words = self.words.as_ref().ok_or_else(|| no_distribution("zero"))?;
        let sparse = || {
            let chart = self.build(Store::Edges, budget)?;
            Expectations::new(&chart.forest, chart.goal, &chart.input.weights, budget)
        };
        let kernel = || self.model.questions(Weighing::Probabilities, budget).expectations(words);
        self.model.either((words.len(), budget), sparse, kernel)
    }

    fn ranker(&self, budget: &Budget) -> Result<Ranker> {
        let Some(words) = &self.words else { return Ok(Ranker::Nothing) };
        if self.brief(budget)?.is_none()
            && let Some(ranking) = self.model.questions(Weighing::Own, budget).ranking(words)?
        {
            return Ok(Ranker::Kernel(ranking));
        }
        let chart = self.chart(budget)?;
        let Some(goal) = chart.goal else { return Ok(Ranker::Nothing) };
        Ok(Ranker::Sparse(chart.clone(), chart.input.weights.ranking(&chart.forest, goal, budget)?))
    }

    /// The labels of the derivation that has this rank. The best has rank 0.
    pub fn labels(&self, rank: usize, budget: &Budget) -> Result<Option<Vec<Label>>> {
        let mut kept = self.ranker.lock().unwrap_or_else(PoisonError::into_inner);
        match match &mut *kept {
            Some(ranker) => ranker,
            None => kept.insert(self.ranker(budget)?),
        } {
            Ranker::Kernel(ranking) => ranking.get(rank, budget),
            Ranker::Sparse(chart, ranking) => ranking.get(&chart.forest, rank, budget),
            Ranker::Nothing => Ok(None),
        }
    }
}
