//! Exact fractions that are not reduced until they are read.
//!
//! Reducing takes most of the time in a sum of fractions. But all the denominators in a chart are products of the
//! rules' own. So they are kept as powers of a few factors, and a common denominator takes no division.

use std::cmp::Ordering;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::UBig;
use dashu_ratio::RBig;

use super::machine::Entry;
use super::summed::Summed;
use crate::budget::Budget;
use crate::error::Result;
use crate::forest::{Label, Weights};
use crate::semiring::{Rational, Real, Value, ValueKind, Weight, audit_bits};

/// Primes below this are factors of their own. What they leave of a denominator is one more factor.
const LARGEST_PRIME: u32 = 1000;

#[derive(Clone, Debug)]
pub(super) struct Fraction {
    numerator: UBig,
    /// The factors in increasing order, each with its exponent.
    denominator: Vec<(UBig, usize)>,
}

impl Fraction {
    fn new(rational: &Rational) -> Option<Self> {
        let Rational::Finite(ratio) = rational else { return None };
        let (mut rest, mut denominator) = (ratio.denominator().clone(), Vec::new());
        for prime in 2..LARGEST_PRIME {
            if rest.is_one() {
                break;
            }
            if &rest % prime == 0 {
                denominator.extend(rest.remove(&prime.into()).map(|exponent| (prime.into(), exponent)));
            }
        }
        denominator.extend((!rest.is_one()).then_some((rest, 1)));
        Some(Self { numerator: ratio.numerator().unsigned_abs(), denominator })
    }

    /// The factors of both denominators. `exponent` makes each one's exponent from those that it has in the two.
    fn merged(
        &self,
        other: &Self,
        mut exponent: impl FnMut(&UBig, [usize; 2]) -> usize,
    ) -> Vec<(UBig, usize)> {
        let (mut own, mut others) = (self.denominator.iter().peekable(), other.denominator.iter().peekable());
        let mut merged = Vec::with_capacity(own.len().max(others.len()));
        loop {
            let order = match (own.peek(), others.peek()) {
                (Some(a), Some(b)) => a.0.cmp(&b.0),
                (a, _) => {
                    if a.is_some() {
                        Ordering::Less
                    } else {
                        Ordering::Greater
                    }
                }
            };
            let pair = [own.next_if(|_| order.is_le()), others.next_if(|_| order.is_ge())];
            let Some((factor, _)) = pair[0].or(pair[1]) else { return merged };
            merged
                .push((factor.clone(), exponent(factor, pair.map(|power| power.map_or(0, |power| power.1)))));
        }
    }
}

impl Weight for Fraction {
    fn zero() -> Self {
        Self { numerator: UBig::ZERO, denominator: Vec::new() }
    }

    fn one() -> Self {
        Self { numerator: UBig::ONE, denominator: Vec::new() }
    }

    /// A number over zero. No chart holds one, since it [fits](Entry::fits) none.
    fn top() -> Self {
        Self { numerator: UBig::ONE, denominator: vec![(UBig::ZERO, 1)] }
    }

    fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    fn plus(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self }.clone();
        }
        let mut scales = [UBig::ONE; 2];
        let denominator = self.merged(other, |factor, [own, others]| {
            if own != others {
                scales[usize::from(own > others)] *= factor.pow(own.abs_diff(others));
            }
            own.max(others)
        });
        Self { numerator: &self.numerator * &scales[0] + &other.numerator * &scales[1], denominator }
    }

    fn times(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::zero();
        }
        let denominator = self.merged(other, |_, [own, others]| own.saturating_add(others));
        Self { numerator: &self.numerator * &other.numerator, denominator }
    }

    fn audit(&self, budget: &Budget) -> Result<u64> {
        let powers =
            self.denominator.iter().map(|(factor, exponent)| factor.bit_len().saturating_mul(*exponent));
        let below = powers.fold(0, usize::saturating_add);
        budget.work(20 * self.denominator.len())?;
        let bytes = audit_bits(self.numerator.bit_len().max(below), budget)?;
        Ok(bytes + self.denominator.iter().map(|(factor, _)| 48 + factor.bit_len() as u64 / 8).sum::<u64>())
    }
}

impl Entry for Fraction {
    fn fits(&self) -> bool {
        self.denominator.first().is_none_or(|(factor, _)| !factor.is_zero())
    }
}

impl Summed for Fraction {
    fn of_label(weights: &Weights, label: Label, budget: &Budget) -> Option<Self> {
        Self::new(&weights.rational(label, budget).ok()?)
    }

    fn of_value(value: &Value) -> Option<Self> {
        if let ValueKind::Rational(rational) = &value.0 { Self::new(rational) } else { None }
    }

    fn to_value(&self, _: Real, _: &Weights) -> Option<Value> {
        let denominator = self.denominator.iter().map(|(factor, exponent)| factor.pow(*exponent)).product();
        let ratio = RBig::from_parts(self.numerator.clone().into(), denominator);
        Some(Value(ValueKind::Rational(Rational::Finite(ratio))))
    }

    /// A cycle's sum would bring a new denominator.
    fn cycle_sum(&self) -> Option<Self> {
        None
    }
}
