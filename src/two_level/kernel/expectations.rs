//! Expected counts: first those of the constants, from the chart, and then those of the labels in each constant.

use rustc_hash::FxHashMap;

use super::constants::ONE;
use super::numbers::{Summed, Tables, declined};
use super::selection::Sentence;
use super::shapes::Extent;
use super::{Questions, total};
use crate::budget::Budget;
use crate::chart::Float;
use crate::chart::unless_outgrown;
use crate::error::Result;
use crate::forest::{Edge, Expectations, Forest, Item, Label, Weights, no_distribution};
use crate::model::Symbol;
use crate::semiring::{Number, Real, Weight};

impl Questions<'_> {
    /// The stringsum, and the outside weight of each constant.
    fn gradient<W: Summed>(&self, words: &[Symbol]) -> Result<(Real, Vec<(Item, Real)>)> {
        let (prepared, tables, chart) =
            self.fill::<W>(Extent::Whole, Sentence { words, last: None }, Tables::new)?;
        let (grammar, weights) = (&prepared.grammar, self.weights()?);
        let real = |weight: &W| weight.to_value(&weights).map(|value| value.to_real()).ok_or_else(declined);
        let Some(total) = total(grammar, &tables, &chart) else { return Ok((Real::zero(), Vec::new())) };
        let Some(goal) = grammar.goal.filter(|_| !words.is_empty()) else {
            return Ok((
                real(total)?,
                grammar.wordless_goal.map(|goal| (goal, Real::one())).into_iter().collect(),
            ));
        };
        let outside = chart.outside((grammar, &tables), goal, true, self.budget)?.constants;
        let used = (0..).zip(&outside).filter(|&(constant, weight)| constant != ONE && !weight.is_zero());
        let checked = |(constant, weight): (Item, &W)| {
            Ok((constant, real(Some(weight).filter(|own| own.fits()).ok_or_else(declined)?)?))
        };
        Ok((real(total)?, used.map(checked).collect::<Result<_>>()?))
    }

    /// The weights must be read as probabilities.
    pub fn expectations(&self, words: &[Symbol]) -> Result<Option<Expectations>> {
        let ways: [&dyn Fn() -> _; 2] =
            [&|| self.gradient::<Float<false>>(words), &|| self.gradient::<Real>(words)];
        let Some((total, gradient)) = self.first_of(&ways)? else { return Ok(None) };
        if total.is_zero() || total == Real::top() {
            return Err(no_distribution(if total.is_zero() { "zero" } else { "infinite" }));
        }
        if gradient.iter().any(|(_, weight)| *weight == Real::top()) {
            return Ok(None);
        }
        let (weights, constants) = (self.weights()?, &self.prepared(Extent::Whole)?.grammar.constants);
        let counts = unless_outgrown(label_counts(constants, &gradient, total, &weights, self.budget))?;
        Ok(counts.and_then(|counts| Expectations::from_counts(counts, total, &weights)))
    }
}

/// The expected count of each label, from the outside weights of the constants that have it.
fn label_counts(
    constants: &Forest,
    outsides: &[(Item, Real)],
    total: Real,
    weights: &Weights,
    budget: &Budget,
) -> Result<FxHashMap<Label, Real>> {
    if outsides.is_empty() {
        return Ok(FxHashMap::default());
    }
    // A new goal chooses among the constants, each by a new label that has its outside weight.
    let (goal, first) = (constants.items() as Item, weights.label_count() as Label);
    let used = crate::graph::reachable(constants.items(), outsides.iter().map(|each| each.0), |item| {
        constants.tails(item)
    });
    let own = used
        .ones()
        .flat_map(|item| constants.edges(item as Item).iter().map(move |&edge| (item as Item, edge)));
    let choices = outsides
        .iter()
        .zip(first..)
        .map(|(&(constant, _), label)| (goal, Edge::new(Some(label), &[constant])));
    let forest = Forest::new(goal as usize + 1, &own.chain(choices).collect::<Vec<_>>());
    let weights = weights
        .followed_by(outsides.iter().map(|each| Some(Number::from_real(each.1.over(total)))).collect());
    let uses = weights.total(&forest, Some(goal), budget)?.to_real();
    let counts = Expectations::new(&forest, Some(goal), &weights, budget)?.counts.into_iter();
    Ok(counts.filter(|count| count.0 < first).map(|(label, count)| (label, count.times(&uses))).collect())
}
