//! Strings that are only partly known: prefixes, infixes, next words and surprisal.

#[cfg(feature = "workbench")]
use super::Parsed;
use super::backend::ContextFree;
use super::{Engine, Words};
#[cfg(feature = "workbench")]
use crate::budget::Budget;
use crate::chart::Reweighed;
use crate::error::{Error, Result};
use crate::forest::no_distribution;
use crate::intersect::Input;
use crate::language::PrefixWeights;
use crate::model::{Symbol, Text};
use crate::semiring::{Real, Value, Weight};

/// The result of [`Engine::next_words`]. The words and the end add up to the prefix's own weight.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NextWords {
    /// For each word that can come next, the total weight of the strings that go on with it. Best first.
    pub words: Vec<(Value, String)>,
    /// The weight of ending here, which is the stringsum.
    pub end: Value,
}

/// The surprisal in bits of each word and then of the end, up to the first that is impossible.
///
/// `prefixes` has the weight of each prefix from the empty one on, and `stringsum` gives that of the whole string.
fn surprisals(prefixes: &[Value], stringsum: impl FnOnce() -> Result<Value>) -> Result<Vec<f64>> {
    if prefixes[0].is_zero() || prefixes[0].is_top() {
        return Err(no_distribution(if prefixes[0].is_zero() { "zero" } else { "infinite" }));
    }
    let mut sums: Vec<Real> = prefixes.iter().map(Value::to_real).collect();
    if !sums.iter().any(Real::is_zero) {
        sums.push(stringsum()?.to_real());
    }
    let pairs = sums.windows(2).take_while(|pair| !pair[0].is_zero());
    // Adding zero turns −0 into 0.
    Ok(pairs.map(|pair| (-pair[1].over(pair[0]).ln() / std::f64::consts::LN_2).max(0.0) + 0.0).collect())
}

/// What a model predicts along a string, with its weights read as probabilities.
#[cfg(feature = "workbench")]
pub struct Predictions {
    /// The weight of the strings that start with the whole string.
    pub prefix: Value,
    /// The words that can follow it, each with the weight of that longer prefix, best first.
    pub next: Vec<(Text, Real)>,
    /// The weight of ending here.
    pub end: Real,
    /// The surprisal in bits of each word and then of the end.
    pub surprisals: Result<Vec<f64>>,
}

/// The page's string, with the chart of its prefixes under one engine.
#[cfg(feature = "workbench")]
#[derive(Default)]
pub struct Typing {
    words: Vec<Text>,
    chart: crate::chart::GrowingPrefix,
}

#[cfg(feature = "workbench")]
impl Engine {
    /// [`Self::next_words`] and [`Self::surprisals`] from one pass, for a context-free model. `typing` keeps the chart
    /// for the next call. `parsed` must be the parse of `words`. Each sum gets a fresh budget from `budget`.
    pub fn predictions<'a>(
        &self,
        words: &[Text],
        typing: &mut Typing,
        parsed: &Parsed,
        budget: impl Fn() -> Budget<'a>,
    ) -> Result<Predictions> {
        let index = self.context_free()?.grammar.reweighed(Reweighed::Probabilities)?;
        let same = typing.words.iter().zip(words).take_while(|(old, new)| old == new).count();
        typing.chart.truncate(same);
        words[same..].iter().for_each(|word| typing.chart.push(index.alphabet.number(word).map(Symbol)));
        typing.words = words.to_vec();
        let wanted = crate::chart::Wanted { shorter: true, next: true };
        let PrefixWeights { prefixes, next, end } = match typing.chart.weights(index, wanted, &budget())? {
            Some(found) => found,
            None => {
                let allsum = self.parsed(None, &budget())?.sum_in(&index.weights, &budget())?;
                let end = parsed.sum_in(&index.weights, &budget())?;
                let (longer, next) =
                    crate::language::longer_prefixes(index, &index.weights, words, &budget())?;
                PrefixWeights { prefixes: [vec![allsum], longer].concat(), next, end }
            }
        };
        let word =
            |(symbol, sum): &(_, Value)| Some((index.grammar.name(*symbol).word()?.clone(), sum.to_real()));
        Ok(Predictions {
            prefix: prefixes[prefixes.len() - 1].clone(),
            next: next.iter().filter_map(word).collect(),
            end: end.to_real(),
            surprisals: surprisals(&prefixes, || Ok(end)),
        })
    }
}

impl Engine {
    /// The total weight of the strings that start with `string`.
    ///
    /// ```
    /// use stringsum::{Engine, Limits, Semiring};
    ///
    /// let engine = Engine::new(&"S -> a S [1/2] | b [1/2]".parse()?, Semiring::Rational, Limits::default())?;
    /// assert_eq!(engine.prefix_weight("a a")?.to_string(), "1/4");
    /// assert_eq!(engine.infix_weight("a b")?.to_string(), "1/2");
    /// assert_eq!(engine.surprisals("a b")?, [("a".into(), 1.0), ("b".into(), 1.0), ("".into(), 0.0)]);
    /// # Ok::<(), stringsum::Error>(())
    /// ```
    pub fn prefix_weight<'a>(&self, string: impl Into<Words<'a>>) -> Result<Value, Error> {
        let words = self.words(string.into());
        match self.charted(&words, None, false)?.and_then(|mut found| found.prefixes.pop()) {
            Some(weight) => Ok(weight),
            None => self.plain()?.backend.prefix_weight(&words, self.limits),
        }
    }

    /// The weights of the prefixes of `words`, in the engine's own semiring unless `how` is given, if a chart has them.
    fn charted(
        &self,
        words: &[Text],
        how: Option<Reweighed>,
        wants_next: bool,
    ) -> Result<Option<PrefixWeights>> {
        let Ok(ContextFree { grammar, .. }) = self.plain()?.context_free() else { return Ok(None) };
        how.map_or(Ok(grammar), |how| grammar.reweighed(how))?.prefix_weights(
            words,
            wants_next,
            &self.budget(),
        )
    }

    /// Spells out the next words of an engine that has no automaton.
    pub(super) fn named(&self, next: Vec<(Symbol, Value)>, end: Value) -> NextWords {
        let word = |symbol| self.index().grammar.name(symbol).word().map_or("", |word| word).to_owned();
        NextWords { words: next.into_iter().map(|(symbol, sum)| (sum, word(symbol))).collect(), end }
    }

    /// The total weight of the strings that contain `string`, each counted once.
    pub fn infix_weight<'a>(&self, string: impl Into<Words<'a>>) -> Result<Value, Error> {
        let (plain, words) = (self.plain()?, self.words(string.into()));
        let strings = Input::containing(plain.index(), &words, &self.budget())?;
        plain.backend.sum_in(strings, &plain.index().weights, self.limits)
    }

    /// What can follow `prefix`. To ask after each word of a growing prefix, use a [`Predictor`](super::Predictor).
    pub fn next_words<'a>(&self, prefix: impl Into<Words<'a>>) -> Result<NextWords, Error> {
        let (plain, prefix) = (self.plain()?, self.words(prefix.into()));
        if let Some(PrefixWeights { next, end, .. }) = self.charted(&prefix, None, true)? {
            return Ok(plain.named(next, end));
        }
        let next = plain.backend.next_words(&prefix, self.limits)?;
        Ok(plain.named(next, self.sum(Some(&prefix))?))
    }

    /// Each word with its surprisal in bits, given the words before it, and then the end as an empty word.
    /// The list stops at an impossible word, whose surprisal is infinite. Weights are read as for
    /// [`Expectations`](crate::Expectations), so there is no answer if the allsum is zero or infinite.
    pub fn surprisals<'a>(&self, string: impl Into<Words<'a>>) -> Result<Vec<(String, f64)>, Error> {
        let (backend, words) = (&self.plain()?.backend, self.words(string.into()));
        let bits = match self.charted(&words, Some(Reweighed::Probabilities), false)? {
            Some(PrefixWeights { prefixes, end, .. }) => surprisals(&prefixes, || Ok(end))?,
            None => {
                let prefixes = backend.prefix_probabilities(&words, self.limits)?;
                surprisals(&prefixes, || backend.probability(&words, self.limits))?
            }
        };
        Ok(words.iter().map(Text::to_string).chain([String::new()]).zip(bits).collect())
    }
}
