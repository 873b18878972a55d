//! A prefix that grows and shrinks a word at a time.

use std::fmt;

use super::{Engine, NextWords};
use crate::budget::Budget;
use crate::chart::{GrowingPrefix, Wanted};
use crate::error::{Error, Result};
use crate::format::text::normal;
use crate::language::PrefixWeights;
use crate::model::{Symbol, Text};
use crate::semiring::Value;

/// A prefix to [push](Self::push) words on and [pop](Self::pop) them from, which tells what can come next. It suits
/// constrained decoding, completion and search.
///
/// ```
/// use stringsum::{Engine, Limits, Semiring};
///
/// let engine = Engine::new(&"S -> a S [0.75] | b [0.25]".parse()?, Semiring::Real, Limits::default())?;
/// let mut predictor = engine.predictor()?;
/// predictor.push("a");
/// let (weight, word) = &predictor.next_words()?.words[0];
/// assert_eq!(format!("{word} {weight}"), "a 0.5625");
///
/// predictor.push("b");
/// assert_eq!(predictor.next_words()?.end.to_string(), "0.1875");
/// assert_eq!(predictor.pop().as_deref(), Some("b"));
/// assert_eq!(predictor.prefix_weight()?.to_string(), "0.75");
/// # Ok::<(), stringsum::Error>(())
/// ```
///
/// It keeps the prefix's chart, so each word costs one column of that: O(|G| n²) time at the nth word. A
/// tree-adjoining model, and the semirings `rational` and `tropical`, have no such chart. They give the same answers,
/// but start again for each.
pub struct Predictor {
    engine: Engine,
    words: Vec<Text>,
    chart: GrowingPrefix,
}

impl fmt::Debug for Predictor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Predictor").field("words", &self.words).finish_non_exhaustive()
    }
}

impl Engine {
    /// A [`Predictor`] at the empty prefix.
    pub fn predictor(&self) -> Result<Predictor, Error> {
        Ok(Predictor { engine: self.plain()?.clone(), words: Vec::new(), chart: GrowingPrefix::default() })
    }
}

impl Predictor {
    /// Adds a word to the prefix. After a word that cannot come next, every weight is zero until it is popped.
    pub fn push(&mut self, word: &str) {
        let word = Text::from(normal(word));
        self.chart.push(self.engine.index().alphabet.number(&word).map(Symbol));
        self.words.push(word);
    }

    /// Takes the last word off the prefix. `None` if the prefix is empty.
    pub fn pop(&mut self) -> Option<String> {
        let word = self.words.pop()?;
        self.chart.truncate(self.words.len());
        Some(word.to_string())
    }

    /// The words of the prefix.
    pub fn words(&self) -> impl ExactSizeIterator<Item = &str> {
        self.words.iter().map(|word| &**word)
    }

    /// [`Engine::prefix_weight`] of the prefix.
    pub fn prefix_weight(&mut self) -> Result<Value, Error> {
        let found = self.charted(Wanted { shorter: false, next: false }, &self.engine.budget())?;
        found
            .and_then(|mut found| found.prefixes.pop())
            .map_or_else(|| self.engine.prefix_weight(&self.words), Ok)
    }

    /// [`Engine::next_words`] after the prefix.
    pub fn next_words(&mut self) -> Result<NextWords, Error> {
        match self.charted(Wanted { shorter: false, next: true }, &self.engine.budget())? {
            Some(PrefixWeights { next, end, .. }) => Ok(self.engine.named(next, end)),
            None => self.engine.next_words(&self.words),
        }
    }

    fn charted(&mut self, wanted: Wanted, budget: &Budget) -> Result<Option<PrefixWeights>> {
        self.engine
            .context_free()
            .map_or(Ok(None), |backend| self.chart.weights(&backend.grammar, wanted, budget))
    }
}
