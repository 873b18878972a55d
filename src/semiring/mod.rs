//! The seven semirings, and the number types that carry them.
//!
//! | Semiring | Type |
//! | --- | --- |
//! | `real`, `log` | [`Real`]; with a cycle [`Ball`], or [`Enclosure`] where that magnifies rounding |
//! | `rational` | [`Rational`] |
//! | `viterbi` | [`Best<Real>`], or [`Best<Rational>`] where a cycle might improve |
//! | `tropical` | [`Best<Cost>`] |
//! | `boolean` | `bool` |
//! | `counting` | [`Count`] |
//!
//! In all of them zero times infinity is zero.

mod ball;
mod best;
mod big_float;
mod boolean;
mod counting;
mod custom;
mod decimal;
mod enclosure;
mod exact;
mod name;
mod number;
mod rational;
mod real;
mod tropical;
mod value;

use std::cmp::Ordering;

pub(crate) use ball::Ball;
pub(crate) use best::Best;
pub(crate) use big_float::BigFloat;
pub(crate) use counting::Count;
pub use custom::CommutativeSemiring;
pub(crate) use enclosure::{Enclosure, Precision};
pub(crate) use exact::{as_fraction, as_integer};
pub use name::Semiring;
pub use number::{Arithmetic, Number};
pub(crate) use rational::Rational;
pub use real::Real;
pub(crate) use tropical::Cost;
pub use value::{Value, ValueKind};

use crate::budget::{Budget, Limit};
use crate::error::Result;

/// An element of a commutative semiring.
pub trait Weight: Clone {
    fn zero() -> Self;
    fn one() -> Self;
    /// The value of a divergent sum, such as infinity.
    fn top() -> Self;
    fn is_zero(&self) -> bool;
    fn plus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;

    /// Refuses a value that has outgrown its type or the limit on digits, and charges for the work
    /// of making it. Returns its bytes on the heap.
    fn audit(&self, _budget: &Budget) -> Result<u64> {
        Ok(0)
    }
}

/// Weights by which derivations can be ranked. The order is total and `times` is monotone in it.
pub(crate) trait Ranked: Weight {
    /// `Greater` if `self` is the better weight.
    fn rank(&self, other: &Self) -> Ordering;
}

/// The non-negative numbers with infinity, in which linear systems can be solved by elimination.
pub(crate) trait Star: Weight {
    /// The infinite sum 1 + x + x² + …, where x is `self`.
    fn star(&self) -> Self;
    fn is_top(&self) -> bool;
}

/// Rounded numbers. An iteration in them ends when its steps are too small to change the total.
pub(crate) trait Rounded: Star {
    /// Whether this number is so small that adding it to `total` makes no difference beyond rounding.
    fn vanishes_beside(&self, total: &Self) -> bool;
}

/// [`Weight::audit`] for a number of `bits` bits, whose arithmetic takes quadratic time.
pub(crate) fn audit_bits(bits: usize, budget: &Budget) -> Result<u64> {
    let words = bits / 64;
    budget.allow(Limit::Digits, (bits as f64 * std::f64::consts::LOG10_2) as u64)?;
    budget.work(words.saturating_mul(4 + words / 16))?;
    Ok(if words < 2 { 0 } else { words as u64 * 9 + 32 })
}
