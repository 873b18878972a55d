//! A grammar, with the chart's tables made as they are first needed.

use std::ops::{Deref, Range};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::beam_search::Scores;
use super::edit_rules::EditRules;
use super::fill::Task;
use super::inside::{Cell, Problem, Totals};
use super::outside::{Backwards, Outsides, Used, Wanted};
use super::rows::StoredRow;
use super::shape::Shape;
use super::sums::Sums;
use crate::budget::{Budget, Limits};
use crate::error::Result;
use crate::forest::{Expectations, Label, no_distribution};
use crate::intersect::{Index, Input, Keep};
use crate::model::Symbol;
use crate::semiring::{Real, Semiring, Value};

/// The chart is used only if the grammar's size times the square of the number of states is at least this. Below it
/// a forest takes microseconds, and its solver can afford the extra bits that print a sum of 1 as `1`.
const LEAST_WORK: usize = 20_000;
/// The limits on preparing a grammar for the chart. If they are exceeded, the forest answers instead.
pub(super) const PREPARATION: Limits =
    Limits { memory: 400_000_000, steps: 200_000_000, rules: 1_000_000, digits: 10_000, nodes: 0 };

/// Another way to weigh the same rules.
#[derive(Clone, Copy)]
pub enum Reweighed {
    /// [`Weights::as_probabilities`](crate::forest::Weights::as_probabilities)
    Probabilities,
    /// [`Weights::as_best`](crate::forest::Weights::as_best)
    Best,
    /// [`Weights::all_one`](crate::forest::Weights::all_one)
    Count,
    /// [`Weights::all_true`](crate::forest::Weights::all_true)
    #[cfg_attr(not(feature = "workbench"), expect(dead_code, reason = "only the page asks"))]
    Truth,
}

/// What a grammar has in common with its [reweighed](Reweighed) copies.
#[derive(Debug, Default)]
struct Shared {
    least_work: usize,
    keeps_charts: AtomicBool,
    shape: OnceLock<Option<Shape>>,
}

/// An [`Index`], with the chart's tables. Its questions return `None` to leave the answer to the forest.
#[derive(Debug)]
pub struct CompiledGrammar {
    index: Index,
    shared: Arc<Shared>,
    copies: [OnceLock<Result<Arc<CompiledGrammar>>>; 4],
    sums: OnceLock<Option<Sums>>,
    scores: OnceLock<Option<Arc<Scores>>>,
    pub(super) edit_rules: OnceLock<Option<EditRules>>,
}

impl Deref for CompiledGrammar {
    type Target = Index;

    fn deref(&self) -> &Index {
        &self.index
    }
}

impl CompiledGrammar {
    pub fn new(index: Index) -> Arc<Self> {
        Self::sharing(index, Shared { least_work: LEAST_WORK, ..Shared::default() }.into())
    }

    /// Compiles a grammar so that the chart is used however small the work.
    #[cfg(test)]
    pub fn always(index: Index) -> Arc<Self> {
        Self::sharing(index, Arc::default())
    }

    fn sharing(index: Index, shared: Arc<Shared>) -> Arc<Self> {
        let (copies, sums, scores, edit_rules) = Default::default();
        Arc::new(Self { index, shared, copies, sums, scores, edit_rules })
    }

    /// From now on, keeps the charts of the latest string, so that a change at its end costs only the last columns.
    #[cfg(feature = "workbench")]
    pub fn keep_charts(&self) {
        self.shared.keeps_charts.store(true, Ordering::Relaxed);
    }

    pub fn reweighed(self: &Arc<Self>, how: Reweighed) -> Result<&Arc<Self>> {
        let own = &self.weights;
        let weights = || match how {
            Reweighed::Probabilities => own.as_probabilities(),
            Reweighed::Best => Ok(own.as_best()),
            Reweighed::Count => Ok(own.all_one()),
            Reweighed::Truth => Ok(own.all_true()),
        };
        let copy = || Ok(Self::sharing(self.with_weights(weights()?), self.shared.clone()));
        match (how, own.semiring) {
            (Reweighed::Probabilities, Semiring::Real)
            | (Reweighed::Best, Semiring::Viterbi | Semiring::Tropical)
            | (Reweighed::Truth, Semiring::Boolean) => Ok(self),
            _ => self.copies[how as usize].get_or_init(copy).as_ref().map_err(Clone::clone),
        }
    }

    #[inline(always)]
    pub(super) fn is_worthwhile(&self, states: usize) -> bool {
        !crate::IS_STARTER && self.wants_chart(states)
    }

    /// Whether an input with this many states is work for the chart.
    pub fn wants_chart(&self, states: usize) -> bool {
        let size = self.extensions.keys() + self.grammar.rules.len();
        size.saturating_mul(states.saturating_mul(states)) >= self.shared.least_work
            && states < StoredRow::MOST_STATES
    }

    pub(super) fn shape(&self, budget: &Budget) -> Option<&Shape> {
        self.shared.shape.get_or_init(|| Shape::new(self, &budget.aside(PREPARATION))).as_ref()
    }

    /// Whether a chart can hold the semiring's weights. Exact costs are found from a chart of scores instead.
    fn has_sums(&self) -> bool {
        self.weights.semiring != Semiring::Tropical
    }

    pub(super) fn sums(&self, budget: &Budget) -> Option<(&Shape, &Sums)> {
        if crate::IS_STARTER || !self.has_sums() {
            return None;
        }
        let shape = self.shape(budget)?;
        let solve = || shape.solve(&self.weights, &budget.aside(PREPARATION)).ok().map(Sums::new);
        Some((shape, self.sums.get_or_init(solve).as_ref()?))
    }

    pub(super) fn scores(&self, budget: &Budget) -> Option<&Arc<Scores>> {
        let score = || Scores::new(self, self.shape(budget)?, &budget.aside(PREPARATION)).map(Arc::new);
        self.scores.get_or_init(score).as_ref()
    }

    pub(super) fn task<'a>(&'a self, shape: &'a Shape, keep: Keep, budget: &'a Budget) -> Task<'a> {
        shape.task(self, keep, self.shared.keeps_charts.load(Ordering::Relaxed), budget)
    }

    pub(super) fn problem<'a>(
        &'a self,
        input: &'a Input,
        keep: Keep,
        budget: &'a Budget,
    ) -> Option<Problem<'a>> {
        if input.states < 2 || !self.is_worthwhile(input.states) {
            return None;
        }
        let shape = self.shape(budget)?;
        let lattice = shape.lattice(self, input)?;
        Some(Problem { task: self.task(shape, keep, budget), lattice, weights: &input.weights })
    }

    fn prepare<'a>(
        &'a self,
        input: &'a Input,
        keep: Keep,
        budget: &'a Budget,
    ) -> Option<(Problem<'a>, &'a Sums)> {
        let problem = self.has_sums().then(|| self.problem(input, keep, budget))??;
        Some((problem, self.sums(budget)?.1))
    }

    fn is_own_nonterminal(&self, symbol: Symbol) -> bool {
        self.symbol(symbol.0).is_some_and(|symbol| !self.grammar.is_terminal(symbol))
    }

    /// The total weight of the pairs of a derivation and a path of `input`.
    pub(super) fn sum(&self, input: &Input, budget: &Budget) -> Result<Option<Value>> {
        let Some((problem, sums)) = self.prepare(input, Keep::Plausible, budget) else { return Ok(None) };
        Ok(sums
            .run(&Totals { problem: &problem, is_listed: None }, &self.weights, budget)?
            .map(|(sum, _)| sum))
    }

    /// The inside weights of the nonterminals over the spans of a string.
    pub fn cells(&self, input: &Input, keep: Keep, budget: &Budget) -> Result<Option<Vec<Cell>>> {
        let Some((problem, sums)) = self.prepare(input, keep, budget) else { return Ok(None) };
        let kernel = Totals { problem: &problem, is_listed: Some(&|symbol| self.is_own_nonterminal(symbol)) };
        let Some((_, mut cells)) = sums.run(&kernel, &self.weights, budget)? else { return Ok(None) };
        budget.hold(((cells.len() + input.states * sums.solved.nulls.len()) * size_of::<Cell>()) as u64)?;
        for at in 0..input.states {
            cells.extend(sums.solved.nulls.iter().map(|(symbol, null)| (at..at, *symbol, null.clone())));
        }
        Ok(Some(cells))
    }

    fn outsides(&self, input: &Input, wanted: Wanted, budget: &Budget) -> Result<Option<Outsides>> {
        let prepared = input.is_string().then(|| self.prepare(input, Keep::Plausible, budget)).flatten();
        prepared
            .map_or(Ok(None), |(problem, sums)| sums.run(&Backwards(&problem, wanted), &self.weights, budget))
    }

    /// A string's stringsum, and the nonterminals that its derivations have over `span`, or with `None` over any span.
    pub fn constituents(
        &self,
        input: &Input,
        span: Option<&Range<usize>>,
        budget: &Budget,
    ) -> Result<Option<(Value, Vec<Used>)>> {
        // The chart has no empty spans.
        if !self.nullary.is_empty() && span.is_none_or(Range::is_empty) {
            return Ok(None);
        }
        let is_wanted = |symbol, own: &Range<usize>| {
            span.is_none_or(|span| span == own) && self.is_own_nonterminal(symbol)
        };
        let found = self.outsides(input, Wanted::Constituents(&is_wanted), budget)?;
        Ok(found.map(|found| (found.total, found.constituents)))
    }

    /// The expected counts of the rules in a string's derivations, and the entropy of those.
    pub fn expectations(self: &Arc<Self>, input: &Input, budget: &Budget) -> Result<Option<Expectations>> {
        let Some((total, counts)) = self.counts(input, budget)? else { return Ok(None) };
        Ok(Expectations::from_counts(counts, total, &self.reweighed(Reweighed::Probabilities)?.weights))
    }

    /// A string's probability and each rule's expected count, if the chart can find them.
    pub(crate) fn counts(
        self: &Arc<Self>,
        input: &Input,
        budget: &Budget,
    ) -> Result<Option<(Real, FxHashMap<Label, Real>)>> {
        if !self.is_worthwhile(input.states) || !input.is_string() {
            return Ok(None);
        }
        let own = self.reweighed(Reweighed::Probabilities)?;
        let Some(Outsides { total, counts, .. }) =
            own.outsides(&input.weighed(&own.weights), Wanted::Counts, budget)?
        else {
            return Ok(None);
        };
        if total.is_zero() || total.is_top() {
            return Err(no_distribution(if total.is_zero() { "zero" } else { "infinite" }));
        }
        let counts: FxHashMap<Label, Real> =
            match own.shape(budget).and_then(|shape| shape.reduction.as_ref()) {
                Some(reduction) => reduction.rule_counts(&counts, &own.weights, budget)?,
                None => counts.into_iter().map(|(rule, count, _)| (rule, count)).collect(),
            };
        Ok(Some((total.to_real(), counts)))
    }
}
