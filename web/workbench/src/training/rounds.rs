//! The rounds of expectation maximization, with the weights and the likelihood after each.

use std::sync::Arc;

use stringsum::internals::error::Result;
use stringsum::{Counts, Error, Limits, Model, Trainer};

use super::Training;
use crate::{Notice, Outcome};

const MOST_ROUNDS: usize = 200;
/// Training has converged when a round changes the log-likelihood by at most this share of it, as in `stringsum train`.
const TOLERANCE: f64 = 1e-6;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ending {
    Converged,
    Limit,
}

pub(super) struct Rounds {
    pub model: Model,
    /// The weight of each of the model's parameters after each round. Round 0 is the start.
    pub weights: Vec<Vec<f64>>,
    pub log_likelihoods: Vec<f64>,
    /// The number of strings, with those of weight zero.
    pub strings: usize,
    pub zeros: Vec<Arc<str>>,
    /// Whether the model's weights had to be scaled, since a string had infinite weight under them.
    pub is_scaled: bool,
    /// Whether the weights of each head sum to one at the start.
    starts_proper: bool,
    /// Why the rounds ended, or `None` if more are to come.
    pub ending: Option<Ending>,
}

impl Rounds {
    pub fn last(&self) -> usize {
        self.weights.len() - 1
    }

    /// The first round whose likelihood can be held against the later ones. Weights that are not probabilities may give
    /// the strings more than any probabilities can.
    pub fn first_comparable(&self) -> usize {
        let falls =
            matches!(self.log_likelihoods[..], [start, next, ..] if start > next && !is_settled(start, next));
        usize::from(falls && !self.starts_proper)
    }
}

fn is_settled(before: f64, now: f64) -> bool {
    (now - before).abs() <= TOLERANCE * now.abs().max(1.0)
}

/// The counts of all the strings, and the strings of weight zero.
fn count(trainer: &Trainer, strings: &[Arc<str>]) -> Result<(Counts, Vec<Arc<str>>)> {
    let (mut sum, mut zeros) = (Counts::default(), Vec::new());
    for string in strings {
        let counts = trainer.counts(&**string)?;
        zeros.extend((counts.zeros > 0).then(|| string.clone()));
        sum += counts;
    }
    Ok((sum, zeros))
}

/// Trains until convergence. `report` gets the rounds so far each time that their number has doubled.
pub(super) fn run(
    model: Model,
    strings: &[Arc<str>],
    Training { seed, smoothing, .. }: Training,
    limits: Limits,
    report: impl Fn(&Rounds),
) -> Outcome<Rounds> {
    let given = Trainer::new(&model, limits)?;
    let given = if let Some(seed) = seed { given.randomized(seed as u64)? } else { given };
    let scaled = given.reestimated(&Counts::default(), 0.0)?;
    let is_proper = given.weights().iter().zip(scaled.weights()).all(|(a, b)| (a - b).abs() < 1e-3);
    let (is_scaled, (mut counts, zeros), mut trainer) = match count(&given, strings) {
        Err(Error::NoAnswer(_)) => (true, count(&scaled, strings)?, scaled),
        counted => (false, counted?, given),
    };
    if zeros.len() == strings.len() {
        let cause = "Every string in the list weighs zero, so there is nothing to learn from. Add some that the model derives.";
        return Err(Notice::Nothing(cause.into()));
    }
    let mut rounds = Rounds {
        model,
        weights: vec![trainer.weights().into()],
        log_likelihoods: vec![counts.log_likelihood],
        strings: strings.len(),
        zeros,
        is_scaled,
        starts_proper: is_proper || is_scaled || seed.is_some(),
        ending: None,
    };
    while rounds.ending.is_none() {
        if rounds.last().is_power_of_two() {
            report(&rounds);
        }
        // The round that finds no change still re-estimates the weights.
        let is_last = matches!(rounds.log_likelihoods[..], [.., before, now] if is_settled(before, now));
        trainer = trainer.reestimated(&counts, smoothing)?;
        (counts, rounds.zeros) = count(&trainer, strings)?;
        rounds.weights.push(trainer.weights().into());
        rounds.log_likelihoods.push(counts.log_likelihood);
        let limit = (rounds.last() == MOST_ROUNDS).then_some(Ending::Limit);
        rounds.ending = is_last.then_some(Ending::Converged).or(limit);
    }
    Ok(rounds)
}
