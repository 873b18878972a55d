//! Weights from a corpus, by expectation maximization.

mod heads;
mod sites;

use std::collections::BTreeMap;
use std::ops::{AddAssign, Range};
use std::sync::Arc;

use rand_pcg::Pcg64;
use rand_pcg::rand_core::{Rng, SeedableRng};

use self::heads::Heads;
use self::sites::Sites;
use crate::budget::Limits;
use crate::engine::{Engine, Words};
use crate::error::{Diagnostic, Error, Result};
use crate::model::{Model, Weighted};
use crate::semiring::Semiring;

/// What some strings say about a model's weights. The counts of several strings are added up with `+=`.
///
/// Sums of `f64` depend on their order. So add the counts in the order of the corpus, whichever thread found them.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Counts {
    /// The expected number of uses of each parameter that is used, by its index in the
    /// [parameters](Model::parameters) of the model that was given to [`Trainer::new`].
    pub uses: BTreeMap<usize, f64>,
    /// The natural logarithm of the product of the stringsums that are not zero.
    pub log_likelihood: f64,
    /// The number of strings, including those of weight zero.
    pub strings: usize,
    /// The number of strings of weight zero, which add nothing to `uses` or `log_likelihood`.
    pub zeros: usize,
}

impl AddAssign for Counts {
    fn add_assign(&mut self, other: Self) {
        other.uses.into_iter().for_each(|(index, count)| *self.uses.entry(index).or_default() += count);
        self.log_likelihood += other.log_likelihood;
        self.strings += other.strings;
        self.zeros += other.zeros;
    }
}

/// A model of any kind at one round of expectation maximization (EM).
///
/// A round adds up the [counts](Self::counts) of a corpus, and [re-estimates](Self::reestimated) the weights from
/// them. The caller runs the rounds, so it decides when to stop and how to share out the strings. Threads can share a
/// trainer.
///
/// ```
/// use stringsum::{Counts, Limits, Trainer};
///
/// let mut trainer = Trainer::new(&"S -> a S | b".parse()?, Limits::default())?;
/// for _ in 0..3 {
///     let mut counts = Counts::default();
///     for string in ["b", "a a a a a a b"] {
///         counts += trainer.counts(string)?;
///     }
///     trainer = trainer.reestimated(&counts, 0.0)?;
/// }
/// assert!((trainer.weights()[0] - 0.75).abs() < 1e-12);
/// # Ok::<(), stringsum::Error>(())
/// ```
///
/// Without smoothing, no round after the first lowers the likelihood. The first can, if the model starts with weights
/// that are not probabilities.
#[derive(Clone, Debug)]
pub struct Trainer {
    start: Arc<Start>,
    /// Each parameter's share of its head. Except in a TAG, that is its weight.
    shares: Vec<f64>,
    weights: Vec<f64>,
    /// The parameters whose weights are not zero, which are those of `engine`.
    present: Vec<usize>,
    engine: Engine,
}

/// What all the rounds have in common.
#[derive(Debug)]
struct Start {
    model: Model,
    heads: Heads,
    sites: Sites,
}

impl Trainer {
    /// Starts from the model's own weights. In a `%semiring tropical` model a cost c weighs e⁻ᶜ. `limits` hold for
    /// each string on its own.
    pub fn new(model: &Model, limits: Limits) -> Result<Self, Error> {
        let mut model = model.costs_to_probabilities()?;
        let engine = Engine::for_counts(&model, limits)?;
        model.declare(model.semiring().filter(|own| own.reads_probabilities()));
        let weights: Vec<f64> = model.parameters().map(|each| each.weight().to_f64()).collect();
        Ok(Self {
            start: Arc::new(Start { heads: Heads::new(&model), sites: Sites::new(&model), model }),
            shares: weights.clone(),
            present: (0..weights.len()).collect(),
            weights,
            engine,
        })
    }

    /// The same model with random probabilities. A seed gives the same ones on every platform.
    pub fn randomized(&self, seed: u64) -> Result<Self, Error> {
        let mut random = Pcg64::seed_from_u64(seed);
        let draw = |_| ((random.next_u64() >> 11) + 1) as f64 / (1u64 << 53) as f64;
        let draws: Vec<f64> = self.shares.iter().map(draw).collect();
        let shares = self.start.heads.shares(&draws, &self.shares);
        self.with(self.start.sites.weights(&shares, &vec![0.0; shares.len()], 0.0), shares)
    }

    /// The counts of one string under the present weights. There is no answer if its weight is infinite.
    pub fn counts<'a>(&self, string: impl Into<Words<'a>>) -> Result<Counts, Error> {
        self.bracketed_counts(string, &[])
    }

    /// [`Self::counts`] over only the derivations in which no constituent crosses one of the `brackets` (Pereira and
    /// Schabes 1992). A bracket is a range of words, counted from 0. Fails if there is a bracket and the model is not
    /// a context-free grammar.
    pub fn bracketed_counts<'a>(
        &self,
        string: impl Into<Words<'a>>,
        brackets: &[Range<usize>],
    ) -> Result<Counts, Error> {
        let words = self.engine.words(string.into());
        if !brackets.is_empty() && !matches!(self.start.model, Model::Grammar(_)) {
            return Err(Diagnostic::error("brackets need a context-free grammar").into());
        }
        if let Some(stray) = brackets.iter().find(|each| each.start > each.end || each.end > words.len()) {
            let cause = format!("the bracket {stray:?} is not within the string's {} words", words.len());
            return Err(Diagnostic::error(cause).into());
        }
        let mut counts = Counts { strings: 1, ..Counts::default() };
        match self.engine.parameter_counts(&words, brackets)? {
            None => counts.zeros = 1,
            Some((log_weight, uses)) => {
                counts.log_likelihood = log_weight;
                counts.uses = uses.into_iter().map(|(index, count)| (self.present[index], count)).collect();
            }
        }
        Ok(counts)
    }

    /// The next round: each parameter's count, plus `smoothing`, divided by the total for its head.
    ///
    /// The parameters of a *head* are those that compete for one choice, such as the rules of a nonterminal, or the
    /// arcs and the final weight of a state. A head without counts keeps the proportions of its weights. A TAG's
    /// weights also take in how often a node is left without adjunction.
    ///
    /// Fails if `smoothing` or a count is negative or not finite, or if a count is for no parameter.
    pub fn reestimated(&self, counts: &Counts, smoothing: f64) -> Result<Self, Error> {
        let refuse = |cause: String| Err(Diagnostic::error(cause).into());
        let is_count = |number: f64| number.is_finite() && number >= 0.0;
        if !is_count(smoothing) {
            return refuse(format!("the smoothing is {smoothing}, and must be a finite number from 0 up"));
        }
        let mut uses = vec![0.0; self.shares.len()];
        for (&index, &count) in &counts.uses {
            match uses.get_mut(index) {
                Some(own) if is_count(count) => *own = count,
                Some(_) => return refuse(format!("parameter {index} cannot have the count {count}")),
                None => return refuse(format!("the model has no parameter {index}")),
            }
        }
        // Scaling keeps a head's total finite, however large the smoothing is.
        let smoothed: Vec<f64> = uses.iter().map(|count| (count + smoothing) / smoothing.max(1.0)).collect();
        let shares = self.start.heads.shares(&smoothed, &self.shares);
        self.with(self.start.sites.weights(&shares, &uses, smoothing), shares)
    }

    fn with(&self, weights: Vec<f64>, shares: Vec<f64>) -> Result<Self> {
        let present: Vec<usize> = (0..weights.len()).filter(|&index| weights[index] != 0.0).collect();
        let engine = if present == self.present {
            self.engine.reweighted(|each| weights[present[each.index()]])?
        } else {
            let model = self.start.model.reweighted(Semiring::Real, |each| weights[each.index()])?;
            Engine::for_counts(&model, self.engine.limits)?
        };
        Ok(Self { start: self.start.clone(), shares, weights, present, engine })
    }

    /// The present weight of each of the [parameters](Model::parameters) of the model that was given to [`Self::new`].
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// The model with the present weights, and without the parameters that now weigh zero.
    pub fn to_model(&self) -> Model {
        let mut model = self.engine.source().clone();
        model.declare(self.start.model.semiring());
        model
    }

    /// The engine of [`Self::to_model`], in [`Semiring::Real`].
    pub fn engine(&self) -> &Engine {
        &self.engine
    }
}
