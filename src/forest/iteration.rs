//! A guess at the least solution of a large system, from sweeps over its equations.
//!
//! Elimination fills in a large system, and a sweep only reads each term once. Anderson's (1965) acceleration makes
//! a few dozen sweeps enough. It proves nothing, so the caller must check the guess.

use std::collections::VecDeque;

use super::system::System;
use crate::budget::Budget;
use crate::error::Result;
use crate::graph::{self, Lists};

/// The number of earlier sweeps that a step draws on.
const MEMORY: usize = 10;
const MOST_SWEEPS: usize = 300;
/// The sweeps before the first acceleration, once no variable is zero.
const PLAIN_SWEEPS: usize = 3;

/// A system in machine numbers. Its variables are renumbered, so that most come after those that they use.
pub(super) struct Sweeps {
    /// The system's own number for each variable.
    order: Vec<u32>,
    /// For each variable, its terms as (coefficient, factors). The variable past the last is one.
    terms: Lists<(f64, [u32; 2])>,
}

impl Sweeps {
    pub fn new<W>(system: &System<W>, read: impl Fn(&W) -> f64, budget: &Budget) -> Result<Self> {
        let size = system.constants.len();
        budget.hold((40 * system.terms.len() + (100 + 16 * MEMORY) * size) as u64)?;
        let uses = system
            .terms
            .iter()
            .flat_map(|term| [Some(term.first), term.second].map(|used| Some((term.head, used?))));
        let uses = Lists::grouped(size, uses.flatten());
        let order = graph::postorder(&uses);
        let mut places = vec![size as u32; size + 1];
        order.iter().zip(0..).for_each(|(&variable, place)| places[variable as usize] = place);
        let place = |variable: Option<u32>| places[variable.map_or(size, |variable| variable as usize)];
        let terms = system.terms.iter().map(|term| {
            (place(Some(term.head)), (read(&term.coefficient), [place(Some(term.first)), place(term.second)]))
        });
        Ok(Self { terms: Lists::grouped(size, terms), order })
    }

    /// A solution of x = `constants` + the terms at x, to a relative error of about `tolerance`. With `slope_at`, the
    /// terms are replaced by their derivative at that point. `None` if the sweeps do not settle within `f64`.
    pub fn solve(
        &self,
        constants: &[f64],
        slope_at: Option<&[f64]>,
        tolerance: f64,
        budget: &Budget,
    ) -> Result<Option<Vec<f64>>> {
        let ordered =
            |values: &[f64], last| self.order.iter().map(|&own| values[own as usize]).chain([last]).collect();
        let (constants, at): (Vec<f64>, Option<Vec<f64>>) =
            (ordered(constants, 0.0), slope_at.map(|at| ordered(at, 1.0)));
        let sweep = |x: &mut [f64]| {
            for (head, constant) in constants[..self.order.len()].iter().enumerate() {
                let terms = self.terms.of(head as u32).iter().map(|&(c, [a, b])| (c, a as usize, b as usize));
                x[head] = constant
                    + match &at {
                        None => terms.map(|(c, a, b)| c * x[a] * x[b]).sum::<f64>(),
                        Some(at) => terms.map(|(c, a, b)| c * (x[a] * at[b] + at[a] * x[b])).sum(),
                    };
            }
            budget.work(self.terms.len())
        };
        let mut x = vec![0.0; constants.len()];
        x[self.order.len()] = if at.is_none() { 1.0 } else { 0.0 };
        let (mut anderson, mut plain, mut least) = (Anderson::default(), 0, (f64::INFINITY, 0));
        for round in 0..MOST_SWEEPS {
            let mut image = x.clone();
            sweep(&mut image)?;
            let own = ..self.order.len();
            if !image[own].iter().all(|&value| value == 0.0 || (1e-150..1e150).contains(&value)) {
                return Ok(None);
            }
            plain += usize::from(x[own].iter().all(|&value| value > 0.0));
            if plain <= PLAIN_SWEEPS {
                x = image;
                continue;
            }
            let changes: Vec<f64> = image[own].iter().zip(&x).map(|(new, old)| (new - old) / new).collect();
            let largest = changes.iter().fold(0.0, |largest, change| change.abs().max(largest));
            least = if largest < least.0 { (largest, round) } else { least };
            // Rounding may keep the changes a little above the tolerance.
            if largest < tolerance || largest < 100.0 * tolerance && round > least.1 + 2 {
                let mut solution = vec![0.0; self.order.len()];
                self.order.iter().zip(image).for_each(|(&own, value)| solution[own as usize] = value);
                return Ok(Some(solution));
            }
            budget.work(2 * MEMORY * x.len())?;
            x = anderson.step(image, changes);
        }
        Ok(None)
    }
}

/// The latest sweeps, from which the next point is extrapolated.
#[derive(Default)]
struct Anderson {
    /// The last sweep's result, and its relative changes.
    last: Option<[Vec<f64>; 2]>,
    /// How those differed from each sweep to the next. The differences of the changes are kept orthonormal.
    differences: VecDeque<[Vec<f64>; 2]>,
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_blocks, a_rest), (b_blocks, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let sums = a_blocks
        .iter()
        .zip(b_blocks)
        .fold([0.0; 4], |sums, (a, b)| [0, 1, 2, 3].map(|at| sums[at] + a[at] * b[at]));
    sums.into_iter().chain(a_rest.iter().zip(b_rest).map(|(a, b)| a * b)).sum()
}

fn subtract(from: &mut [f64], factor: f64, values: &[f64]) {
    from.iter_mut().zip(values).for_each(|(own, value)| *own -= factor * value);
}

impl Anderson {
    /// The mix of the latest results whose changes, mixed alike, are least.
    fn step(&mut self, image: Vec<f64>, changes: Vec<f64>) -> Vec<f64> {
        if let Some(mut new) = self.last.replace([image.clone(), changes.clone()]) {
            subtract(&mut new[0], 1.0, &image);
            subtract(&mut new[1], 1.0, &changes);
            if self.differences.len() == MEMORY {
                self.differences.pop_front();
            }
            for old in &self.differences {
                let shared = dot(&new[1], &old[1]);
                new.iter_mut().zip(old).for_each(|(new, old)| subtract(new, shared, old));
            }
            let length = dot(&new[1], &new[1]).sqrt();
            new.iter_mut().flatten().for_each(|value| *value /= length);
            self.differences.extend(length.is_normal().then_some(new));
        }
        let mut mixed = image.clone();
        self.differences.iter().for_each(|[results, own]| subtract(&mut mixed, dot(&changes, own), results));
        // A long step might land by a solution that is not the least.
        mixed.iter().zip(image).map(|(mixed, plain)| mixed.max(plain / 1.5).min(plain * 1.5)).collect()
    }
}
