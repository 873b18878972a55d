//! Repairs of a string: the best strings of the model intersected with a noisy channel.

use super::backend::ContextFree;
use super::{Engine, Words};
use crate::budget::Budget;
use crate::chart::Reweighed;
use crate::error::{Diagnostic, Error, Result, cite};
use crate::forest::Weights;
use crate::intersect::Input;
use crate::language::best_strings;
use crate::model::{Automaton, Edits, Text, Written};
use crate::semiring::{Number, Value};
use crate::two_level::Store;

/// The weights of the edits in [`Engine::repairs`]. Each is 10⁻⁹ unless it is set, or under `tropical` a
/// cost of 1.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct RepairOptions(Edits);

fn written(text: &str) -> Result<Option<Written>, Error> {
    let number = Number::parse(text)
        .map_err(|cause| Diagnostic::error(format!("the weight {} {cause}", cite(text))))?;
    Ok(Some(number.into()))
}

impl RepairOptions {
    /// The weight of adding a word, written as in a grammar. The semiring's zero forbids it.
    pub fn insert(self, weight: &str) -> Result<Self, Error> {
        Ok(Self(Edits { insert: written(weight)?, ..self.0 }))
    }

    /// The weight of dropping a word.
    pub fn delete(self, weight: &str) -> Result<Self, Error> {
        Ok(Self(Edits { delete: written(weight)?, ..self.0 }))
    }

    /// The weight of putting another word in a word's place.
    pub fn replace(self, weight: &str) -> Result<Self, Error> {
        Ok(Self(Edits { replace: written(weight)?, ..self.0 }))
    }
}

impl Engine {
    /// Up to `count` strings of the model that `string` is most easily mended into, best first. A
    /// string weighs as much as its best derivation times its best edits, or under `tropical` costs
    /// their sum. Under `boolean` and `counting` only the edits count.
    pub fn repairs<'a>(
        &self,
        string: impl Into<Words<'a>>,
        options: &RepairOptions,
        count: usize,
    ) -> Result<Vec<(Value, String)>, Error> {
        let found =
            self.plain()?.closest(&self.words(string.into()), &options.0, true, count, &self.budget())?;
        Ok(found.into_iter().map(|(weight, words)| (weight, self.join(&words))).collect())
    }

    /// The repairs of `words`, best first. Unless `is_weighted`, only the edits count, and they are read under
    /// `viterbi`. The engine must have no automaton.
    #[cfg_attr(feature = "workbench", visibility::make(pub))]
    pub(crate) fn closest(
        &self,
        words: &[Text],
        edits: &Edits,
        is_weighted: bool,
        count: usize,
        budget: &Budget,
    ) -> Result<Vec<(Value, Vec<Text>)>> {
        let own = &self.index().weights;
        let weights = if is_weighted { own.as_best() } else { own.all_one().as_best() };
        let semiring = weights.semiring;
        if let Ok(ContextFree { grammar, .. }) = self.context_free() {
            let grammar = if is_weighted { grammar } else { grammar.reweighed(Reweighed::Count)? };
            let numbers = crate::model::numbers(edits.weights(semiring).iter(), Some(semiring), semiring)?;
            if let Some(found) = grammar.reweighed(Reweighed::Best)?.repairs(words, numbers, count, budget)? {
                return Ok(found);
            }
        }
        self.best_outputs(&edits.channel(words, Some(semiring), None), weights, count, budget)
    }

    /// Up to `count` distinct outputs of the model intersected with `channel`, best first. `weights` takes the place
    /// of the model's own, and must be in `viterbi` or `tropical`. The engine must have no automaton.
    pub(crate) fn best_outputs(
        &self,
        channel: &Automaton,
        weights: Weights,
        count: usize,
        budget: &Budget,
    ) -> Result<Vec<(Value, Vec<Text>)>> {
        let index = self.index().with_weights(weights);
        let (channel, _) = channel.over(&index.grammar, budget)?;
        let all = self.backend.forest(Input::automaton(&index, &channel, false)?, Store::Edges, budget)?;
        let strings = all.with_yields(Some(&channel), |yields| best_strings(yields, count, budget))?;
        let weigh = |words: Vec<Text>| {
            let mut paths = all.input().writing(&channel, &words, budget)?;
            // All those paths read the same string, and a tree-adjoining model's cost grows fast with the states.
            if !self.is_context_free() && !channel.is_transducer() {
                paths = paths.best_path(budget)?;
            }
            let only = self.backend.forest(paths, Store::Sums, budget)?;
            Ok((only.sum(budget)?, words))
        };
        strings.into_iter().map(|words| budget.scratch(|| weigh(words))).collect()
    }
}
