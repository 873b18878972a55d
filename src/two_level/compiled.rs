//! A compiled model, and the choice among its three ways to parse a string.
//!
//! The sparse chart does only the steps that the string allows, at some nanoseconds a step. The kernel and the dense
//! arrays do many more, at a fraction of a nanosecond. So the sparse chart goes first, and gives way once it has taken
//! about as long as they would. If they decline, it starts again without that limit.

use std::sync::Arc;

use super::dense::{DenseKernel, nestings};
use super::kernel::{Kernel, Questions};
use super::{Program, Store, TwoLevelChart, Weighing};
use crate::budget::{Budget, Limit};
use crate::error::{Error, Result};
use crate::intersect::Input;
use crate::language::sort_next_words;
use crate::model::{Symbol, Text};
use crate::semiring::Value;

/// How many of a kernel's multiplications take as long as one step of the sparse chart.
const ADVANTAGE: f64 = 100.0;
/// The sparse chart may always take this many steps.
const LEAST_STEPS: u64 = 50_000;

#[derive(Debug)]
pub struct CompiledModel {
    pub program: Arc<Program>,
    kernel: Kernel,
    dense: DenseKernel,
}

impl CompiledModel {
    pub fn new(program: Program) -> Self {
        Self { program: program.into(), kernel: Kernel::default(), dense: DenseKernel::default() }
    }

    pub(crate) fn questions<'a>(&'a self, weighing: Weighing, budget: &'a Budget) -> Questions<'a> {
        Questions { kernel: &self.kernel, program: &self.program, weighing, budget }
    }

    /// The words as symbols. `None` if the model lacks one.
    pub(super) fn symbols(&self, words: &[Text]) -> Option<Vec<Symbol>> {
        words.iter().map(|word| self.program.index.alphabet.number(word).map(Symbol)).collect()
    }

    /// Runs work on the sparse chart of a string of this length, for as long as that is the quicker way.
    pub(super) fn briefly<T>(
        &self,
        length: usize,
        budget: &Budget,
        work: impl FnOnce() -> Result<T>,
    ) -> Result<Option<T>> {
        let steps = LEAST_STEPS.max((nestings(length, 3) / ADVANTAGE) as u64);
        // The sparse chart first looks at every rule that the start can lead to.
        if self.program.kinds.len() as u64 > steps / 4 {
            return Ok(None);
        }
        match budget.scratch(|| budget.within(Limit::Steps, budget.steps().saturating_add(steps), work)) {
            Err(Error::Limit { limit: Limit::Memory, .. }) => Ok(None),
            result => result,
        }
    }

    /// The first of these to answer: `sparse` in a short time, `kernel`, and `sparse` in any time.
    pub(super) fn either<T>(
        &self,
        (length, budget): (usize, &Budget),
        sparse: impl Fn() -> Result<T>,
        kernel: impl FnOnce() -> Result<Option<T>>,
    ) -> Result<T> {
        match self.briefly(length, budget, &sparse)? {
            Some(answer) => Ok(answer),
            None => kernel()?.map_or_else(|| self.beside_kernel(budget, sparse), Ok),
        }
    }

    /// Runs work on the sparse chart in the memory that the kernel's tables leave.
    pub(super) fn beside_kernel<T>(&self, budget: &Budget, work: impl FnOnce() -> Result<T>) -> Result<T> {
        budget.scratch(|| self.kernel.charge(budget).and_then(|()| work()))
    }

    fn sparse_sum(&self, input: Input, weighing: Weighing, budget: &Budget) -> Result<Value> {
        budget.scratch(|| {
            let chart = TwoLevelChart::new(&self.program, input, Store::Sums, budget)?;
            weighing.weights(&self.program)?.total(&chart.forest, chart.goal, budget)
        })
    }

    fn zero(&self, weighing: Weighing) -> Result<Value> {
        Ok(weighing.weights(&self.program)?.zero())
    }

    /// The stringsum from the dense arrays or the kernel, unless both decline.
    pub(super) fn kernel_sum(
        &self,
        words: &[Symbol],
        weighing: Weighing,
        budget: &Budget,
    ) -> Result<Option<Value>> {
        match (weighing == Weighing::Own).then(|| self.dense.sum(&self.program, words, budget)).flatten() {
            Some(sum) => Ok(Some(sum)),
            None => self.questions(weighing, budget).stringsum(words),
        }
    }

    pub fn stringsum(&self, words: &[Text], weighing: Weighing, budget: &Budget) -> Result<Value> {
        let Some(symbols) = self.symbols(words) else { return self.zero(weighing) };
        let sparse = || self.sparse_sum(Input::string(&self.program.index, words), weighing, budget);
        self.either((words.len(), budget), sparse, || self.kernel_sum(&symbols, weighing, budget))
    }

    /// The total weight of the strings that start with `words`.
    pub fn prefix_weight(&self, words: &[Text], weighing: Weighing, budget: &Budget) -> Result<Value> {
        let Some(symbols) = self.symbols(words) else { return self.zero(weighing) };
        let sparse = || self.sparse_sum(Input::starting_with(&self.program.index, words), weighing, budget);
        self.either((words.len(), budget), sparse, || {
            self.questions(weighing, budget).prefix_weight(&symbols)
        })
    }

    /// Each word that can follow `words`, with the weight of that longer prefix, best first.
    pub fn next_words(
        &self,
        words: &[Text],
        weighing: Weighing,
        budget: &Budget,
    ) -> Result<Vec<(Symbol, Value)>> {
        let (Some(symbols), index) = (self.symbols(words), &self.program.index) else {
            return Ok(Vec::new());
        };
        let sparse = || {
            let weigh = |(symbol, word): (Symbol, &Text)| {
                let longer = Input::starting_with(index, &[words, std::slice::from_ref(word)].concat());
                Ok((symbol, self.sparse_sum(longer, weighing, budget)?))
            };
            index.grammar.terminals().map(weigh).collect::<Result<Vec<_>>>()
        };
        let mut next = self.either((words.len(), budget), sparse, || {
            self.questions(weighing, budget).next_words(&symbols)
        })?;
        next.retain(|(_, sum)| !sum.is_zero());
        next.sort_by_key(|&(symbol, _)| symbol);
        sort_next_words(&mut next);
        Ok(next)
    }

    /// The longest prefix of `words` that some derived string starts with, and what can follow it. `None` if the model
    /// derives nothing.
    #[cfg(feature = "workbench")]
    pub fn viable_prefix(
        &self,
        words: &[Text],
        budget: &Budget,
    ) -> Result<Option<crate::language::ViablePrefix>> {
        let (mut low, mut high) = (0, words.len() + 1);
        while low < high {
            let middle = (low + high) / 2;
            match self.prefix_weight(&words[..middle], Weighing::Truth, budget)?.is_zero() {
                true => high = middle,
                false => low = middle + 1,
            }
        }
        let Some(length) = low.checked_sub(1) else { return Ok(None) };
        let expected =
            self.next_words(&words[..length], Weighing::Truth, budget)?.into_iter().map(|next| next.0);
        let could_end = !self.stringsum(&words[..length], Weighing::Truth, budget)?.is_zero();
        Ok(Some(crate::language::ViablePrefix { length, expected: expected.collect(), could_end }))
    }
}
