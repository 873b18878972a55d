//! Expectations over the derivations of an item, each as likely as its share of the total weight.
//!
//! In the expectation semiring an edge weighs (p, p r), and the goal's sum is (Z, Z E[r]). Its second
//! part is linear in the edges' values r, with outside weights as the coefficients (Li and Eisner 2009).
//! So one inside and outside pass gives every expectation, and stays right for a critical grammar.

use rustc_hash::FxHashMap;

use super::{Edge, Forest, Item, Label, Weights};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::semiring::{Real, Star, Weight};

pub struct Expectations {
    /// The expected number of uses of each label. Labels that are never used are absent.
    pub counts: FxHashMap<Label, Real>,
    /// The entropy of the distribution over derivations, in bits.
    pub entropy: Real,
    /// The total weight of the derivations.
    pub total: Real,
}

pub(crate) fn no_distribution(total: &str) -> Error {
    let help = if total == "zero" {
        "there is no derivation"
    } else {
        "give each head's rules weights that sum to one"
    };
    Error::NoAnswer(format!("the total weight is {total}, so there are no probabilities; {help}"))
}

/// An edge's weight times the inside weights of its tails.
pub(super) fn edge_weight(weights: &Weights, edge: &Edge, inside: &[Real]) -> Real {
    let own = edge.label().map_or_else(Real::one, |label| weights.real(label));
    edge.tails().iter().fold(own, |product, &tail| product.times(&inside[tail as usize]))
}

impl Expectations {
    /// Finds the entropy from the counts, as the logarithm of the `total` less that of an average derivation's weight.
    /// `None` if that difference loses too many digits. `weights` must be probabilities.
    pub fn from_counts(counts: FxHashMap<Label, Real>, total: Real, weights: &Weights) -> Option<Self> {
        let (mut entropy, mut size) = (total.ln(), 1.0 + total.ln().abs());
        for (&label, count) in &counts {
            let term = count.to_f64() * weights.score(label);
            (entropy, size) = (entropy - term, size + term.abs() + count.to_f64());
        }
        let is_sure = entropy > 1e-5 * size || counts.keys().all(|&label| weights.is_one(label));
        is_sure.then(|| Self { counts, total, entropy: Real::new(entropy / std::f64::consts::LN_2) })
    }

    pub fn new(forest: &Forest, goal: Option<Item>, weights: &Weights, budget: &Budget) -> Result<Self> {
        let (goal, weights) = (goal.ok_or_else(|| no_distribution("zero"))?, weights.as_probabilities()?);
        let items = forest.below(goal);
        let sums = weights.inside_outside(forest, goal, &items, |_| true, budget)?;
        let mut inside = vec![Real::zero(); forest.items()];
        items.iter().zip(&sums).for_each(|(&item, [sum, _])| inside[item as usize] = sum.to_real());
        let total = inside[goal as usize];
        if total.is_top() {
            return Err(no_distribution("infinite"));
        }
        let (mut counts, mut entropy) = (FxHashMap::default(), Real::zero());
        for (&item, [_, outside]) in items.iter().zip(&sums) {
            budget.work(forest.edges(item).len())?;
            let parts: Vec<Real> =
                forest.edges(item).iter().map(|edge| edge_weight(&weights, edge, &inside)).collect();
            // The weights of the item's other edges are added up, not found by subtraction from the total,
            // so a choice that is nearly certain keeps its digits.
            let mut after = vec![Real::zero(); parts.len() + 1];
            (0..parts.len()).rev().for_each(|at| after[at] = after[at + 1].plus(&parts[at]));
            let mut before = Real::zero();
            for ((edge, part), after) in forest.edges(item).iter().zip(parts).zip(&after[1..]) {
                let count = outside.to_real().times(&part).over(total);
                // The value r is the surprisal of choosing this edge. It is never negative, so nothing cancels.
                entropy = entropy.plus(&count.times(&before.plus(after).over(part).ln_1p()));
                before = before.plus(&part);
                if let Some(label) = edge.label() {
                    let sum = counts.entry(label).or_insert_with(Real::zero);
                    *sum = count.plus(sum);
                }
            }
        }
        Ok(Self { counts, total, entropy: entropy.over(Real::new(std::f64::consts::LN_2)) })
    }
}
