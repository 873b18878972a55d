//! Stringsums, prefix weights and next words, each in the narrowest type that holds its weights.

use super::numbers::{Summed, Tables, declined};
use super::selection::{Last, Sentence};
use super::shapes::Extent;
use super::{KernelRanking, Questions, Weighing, total};
use crate::chart::{Float, SmallCount};
use crate::error::Result;
use crate::model::Symbol;
use crate::semiring::{Best, Cost, Count, Rational, Real, Semiring, Value};

/// A sum, and the part of it that each last word has if any word may be last.
type Sums = (Value, Vec<(Symbol, Value)>);

impl Questions<'_> {
    fn sums_in<W: Summed>(&self, extent: Extent, sentence: Sentence) -> Result<Sums> {
        let ((prepared, tables, chart), weights) =
            (self.fill::<W>(extent, sentence, Tables::new)?, self.weights()?);
        let (grammar, mut lasts) = (&prepared.grammar, Vec::new());
        let value = |weight: &W| weight.to_value(&weights).filter(|_| weight.fits()).ok_or_else(declined);
        if let (Some(Last::Any), Some(goal)) = (sentence.last, grammar.goal) {
            let outside = chart.outside((grammar, &tables), goal, false, self.budget)?;
            for &(symbol, word, _) in grammar.words.iter().filter(|word| word.2) {
                let weight = chart.matrix(symbol, [1, 0]).get(&outside.weights, [0, sentence.words.len()]);
                lasts.extend(
                    weight.filter(|weight| !weight.is_zero()).map(value).transpose()?.map(|sum| (word, sum)),
                );
            }
        }
        Ok((total(grammar, &tables, &chart).map_or_else(|| Ok(weights.zero()), value)?, lasts))
    }

    fn sums(&self, extent: Extent, sentence: Sentence) -> Result<Option<Sums>> {
        let Ok(weights) = self.weights() else { return Ok(None) };
        let small = || self.sums_in::<SmallCount>(extent, sentence);
        match weights.semiring {
            Semiring::Real | Semiring::Log => self
                .first_of(&[&|| self.sums_in::<Float<false>>(extent, sentence), &|| {
                    self.sums_in::<Real>(extent, sentence)
                }]),
            Semiring::Counting => self.first_of(&[&small, &|| self.sums_in::<Count>(extent, sentence)]),
            Semiring::Boolean => self.first_of(&[&small]),
            Semiring::Rational => self.first_of(&[&|| self.sums_in::<Rational>(extent, sentence)]),
            Semiring::Tropical => self.first_of(&[&|| self.sums_in::<Cost>(extent, sentence)]),
            Semiring::Viterbi => self.first_of(&[&|| self.sums_in::<Best<Real>>(extent, sentence)]),
        }
    }

    pub fn stringsum(&self, words: &[Symbol]) -> Result<Option<Value>> {
        let weights = &self.program.index.weights;
        // The best derivation's weight is rounded only once, and is found in machine numbers.
        if self.weighing == Weighing::Own
            && matches!(weights.semiring, Semiring::Viterbi | Semiring::Tropical)
        {
            let best = || self.ranking(words)?.map(|mut ranking| ranking.get(0, self.budget)).transpose();
            if let Ok(Some(best)) = self.budget.scratch(best) {
                return best
                    .map_or_else(|| Ok(weights.zero()), |labels| weights.product(&labels, self.budget))
                    .map(Some);
            }
        }
        Ok(self.sums(Extent::Whole, Sentence { words, last: None })?.map(|sums| sums.0))
    }

    pub fn prefix_weight(&self, words: &[Symbol]) -> Result<Option<Value>> {
        let (last, words) =
            words.split_last().map_or((None, words), |(&last, rest)| (Some(Last::Word(last)), rest));
        Ok(self.sums(Extent::Prefix, Sentence { words, last })?.map(|sums| sums.0))
    }

    /// Each word that can follow `words`, with the weight of that longer prefix, which is the word's outside weight.
    pub fn next_words(&self, words: &[Symbol]) -> Result<Option<Vec<(Symbol, Value)>>> {
        Ok(self.sums(Extent::Prefix, Sentence { words, last: Some(Last::Any) })?.map(|sums| sums.1))
    }

    pub fn ranking(&self, words: &[Symbol]) -> Result<Option<KernelRanking>> {
        let rank = || {
            let (prepared, tables, chart) =
                self.fill(Extent::Whole, Sentence { words, last: None }, Tables::of_ranks)?;
            Ok((
                size_of_val(&chart.weights[..]),
                KernelRanking::new(self.shared()?.clone(), prepared.clone(), tables, chart),
            ))
        };
        let Some((bytes, ranking)) = self.first_of(&[&rank])? else { return Ok(None) };
        self.budget.hold(bytes as u64).map(|()| Some(ranking))
    }
}
