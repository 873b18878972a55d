//! Averages over a model's derivations: entropy, rule counts and the posteriors of constituents.

use super::{Engine, Words};
use crate::chart::Parsing;
use crate::error::Error;
use crate::forest;
use crate::intersect::Input;
use crate::semiring::{Rational, Real, Value, ValueKind, Weight};
use crate::two_level::Store;

/// Averages over derivations, each as likely as its share of their total weight.
///
/// Under `boolean` and `counting` all are equally likely. Under `tropical` a cost c weighs e⁻ᶜ.
///
/// ```
/// use stringsum::{Engine, Limits, Semiring};
///
/// let engine = Engine::new(&"S -> a S [1/2] | b [1/2]".parse()?, Semiring::Real, Limits::default())?;
/// let expected = engine.expectations()?;
/// assert!((expected.entropy.to_f64() - 2.0).abs() < 1e-12);
/// assert_eq!(expected.rules[0].count.to_string(), "1");
/// # Ok::<(), stringsum::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Expectations {
    /// The derivational entropy, in bits. A critical grammar's is infinite.
    pub entropy: Value,
    /// The rules that some derivation uses, in the grammar's order.
    pub rules: Vec<RuleCount>,
}

impl Default for Expectations {
    /// The sum over no strings: no entropy, and no rules.
    fn default() -> Self {
        Self { entropy: Value(ValueKind::Real(Real::zero())), rules: Vec::new() }
    }
}

/// Adds the entropy and the counts of another string under the same model, to give those of a corpus.
///
/// ```
/// use stringsum::{Engine, Expectations, Limits, Semiring};
///
/// let engine = Engine::new(&"S -> a S [1/2] | b [1/2]".parse()?, Semiring::Real, Limits::default())?;
/// let mut corpus = Expectations::default();
/// for string in ["b", "a a a b"] {
///     corpus += engine.expectations_given(string)?;
/// }
/// assert_eq!(corpus.rules.iter().map(|rule| rule.count.to_f64()).collect::<Vec<_>>(), [3.0, 2.0]);
/// # Ok::<(), stringsum::Error>(())
/// ```
impl std::ops::AddAssign for Expectations {
    fn add_assign(&mut self, other: Self) {
        let sum = |a: &Value, b: &Value| Value(ValueKind::Real(a.to_real().plus(&b.to_real())));
        self.entropy = sum(&self.entropy, &other.entropy);
        let known = self.rules.len();
        for rule in other.rules {
            let first = self.rules[..known].partition_point(|own| own.position < rule.position);
            let mut alike =
                self.rules[first..known].iter_mut().take_while(|own| own.position == rule.position);
            match alike.find(|own| own.text == rule.text) {
                Some(own) => own.count = sum(&own.count, &rule.count),
                None => self.rules.push(rule),
            }
        }
        self.rules.sort_by_key(|rule| rule.position);
    }
}

/// How often a derivation uses a rule, on average.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RuleCount {
    /// The rule's position in the model's text, counted from 1. A two-level model's rules are numbered through its
    /// controller and then its controllee.
    pub position: usize,
    /// The rule, without its weight.
    pub text: String,
    /// The expected count, as a value in [`Semiring::Real`](crate::Semiring::Real).
    pub count: Value,
}

/// A nonterminal over some words of a string.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Constituent {
    /// The nonterminal.
    pub symbol: String,
    /// The words, counted from 0.
    pub words: std::ops::Range<usize>,
    /// The total weight of its derivations of those words.
    pub inside: Value,
    /// The total weight of the ways to derive the rest of the string round it.
    pub outside: Value,
    /// Inside times outside, over the stringsum: how often a derivation has it, on average. Under
    /// `viterbi` and `tropical` it is the best derivation that has it against the best of all.
    /// `None` if the stringsum is infinite.
    pub posterior: Option<f64>,
}

/// [`Constituent::posterior`], from the inside and outside weights and the stringsum.
pub fn posterior([inside, outside]: &[Value; 2], total: &Value) -> Option<f64> {
    (!total.is_top()).then(|| match &total.0 {
        _ if outside.is_zero() => 0.0,
        ValueKind::Cost(_) => (inside.score() + outside.score() - total.score()).exp(),
        ValueKind::Rational(Rational::Finite(total)) => match (&inside.0, &outside.0) {
            (ValueKind::Rational(Rational::Finite(a)), ValueKind::Rational(Rational::Finite(b))) => {
                (a * b / total).to_f64().value()
            }
            _ => f64::INFINITY,
        },
        _ => inside.to_real().times(&outside.to_real()).over(total.to_real()).to_f64(),
    })
}

impl Engine {
    /// Averages over all derivations. There is no answer if their total weight is zero or infinite.
    ///
    /// The rules of a pushdown or finite automaton are those of [its grammar](Self::to_grammar).
    pub fn expectations(&self) -> Result<Expectations, Error> {
        self.expect(None)
    }

    /// [`Self::expectations`] over the derivations of `string`.
    pub fn expectations_given<'a>(&self, string: impl Into<Words<'a>>) -> Result<Expectations, Error> {
        self.expect(Some(string.into()))
    }

    pub(crate) fn expect(&self, string: Option<Words>) -> Result<Expectations, Error> {
        let (words, budget) = (string.map(|string| self.words(string)), self.budget());
        let engine =
            if self.filter.as_ref().is_some_and(|filter| filter.is_model) { self.plain()? } else { self };
        let input = engine.input(words.as_deref(), &budget)?;
        let found = match engine.backend.lazy_parsing(&input) {
            Some(parsing) => parsing.expectations(&budget)?,
            None => {
                let all = engine.backend.forest(input, Store::Edges, &budget)?;
                forest::Expectations::new(all.forest(), all.goal(), &all.input().weights, &budget)?
            }
        };
        let entropy = Value(ValueKind::Real(found.entropy));
        Ok(Expectations { entropy, rules: engine.backend.rule_counts(&found.counts) })
    }

    /// The constituents of the derivations of `string`, by their first word and then widest first. Fails if the
    /// model is tree-adjoining.
    pub fn constituents<'a>(&self, string: impl Into<Words<'a>>) -> Result<Vec<Constituent>, Error> {
        let (backend, budget) = (self.plain_context_free()?, self.budget());
        let parsing =
            Parsing::new(&backend.grammar, Input::string(&backend.grammar, &self.words(string.into())));
        let (total, mut used) = parsing.constituents(None, &budget)?;
        used.sort_unstable_by_key(|(words, symbol, _)| (words.start, !words.end, *symbol));
        let constituents = used.into_iter().map(|(words, symbol, sums)| {
            let symbol = backend.grammar.grammar.name(symbol).to_string();
            let (posterior, [inside, outside]) = (posterior(&sums, &total), sums);
            Constituent { symbol, words, inside, outside, posterior }
        });
        Ok(constituents.collect())
    }
}
