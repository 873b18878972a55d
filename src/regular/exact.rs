//! A semiring's operations on fractions, for the constructions that must tell whether two weights are equal.

use dashu_base::{Gcd, UnsignedAbs};
use dashu_ratio::RBig;

use super::machine::Factor;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::semiring::{Number, Rational, Semiring, Value, ValueKind, Weight};

/// No operand is the semiring's zero.
#[derive(Clone, Copy)]
pub(super) struct Exact<'a> {
    pub semiring: Semiring,
    pub budget: &'a Budget<'a>,
}

impl Exact<'_> {
    fn is_cost(self) -> bool {
        self.semiring == Semiring::Tropical
    }

    pub fn one(self) -> RBig {
        if self.is_cost() { RBig::ZERO } else { RBig::ONE }
    }

    pub fn read(self, weight: &Factor) -> Result<RBig> {
        let Some(number) = weight else { return Ok(self.one()) };
        number.to_ratio(self.budget)?.ok_or_else(|| {
            Error::NoAnswer(
                "some string has an infinite weight, which cannot be divided; `boolean` ignores the weights"
                    .into(),
            )
        })
    }

    pub fn write(self, weight: &RBig) -> Factor {
        (*weight != self.one())
            .then(|| Number::from_value(&Value(ValueKind::Rational(Rational::Finite(weight.clone())))))?
    }

    /// Charges for a result, and refuses one that has too many digits.
    pub fn checked(self, weight: RBig) -> Result<RBig> {
        let weight = Rational::Finite(weight);
        self.budget.work(20).and(weight.audit(self.budget))?;
        let Rational::Finite(weight) = weight else { return Ok(self.one()) };
        Ok(weight)
    }

    pub fn plus(self, a: &RBig, b: &RBig) -> Result<RBig> {
        self.checked(match self.semiring {
            Semiring::Tropical => a.min(b).clone(),
            Semiring::Viterbi | Semiring::Boolean => a.max(b).clone(),
            Semiring::Real | Semiring::Log | Semiring::Rational | Semiring::Counting => a + b,
        })
    }

    pub fn times(self, a: &RBig, b: &RBig) -> Result<RBig> {
        self.checked(if self.is_cost() { a + b } else { a * b })
    }

    pub fn over(self, a: &RBig, b: &RBig) -> Result<RBig> {
        self.checked(if self.is_cost() { a - b } else { a / b })
    }

    /// What to take out of two weights: their sum, or for counts, which must stay whole, their greatest common divisor.
    pub fn common(self, a: &RBig, b: &RBig) -> Result<RBig> {
        match self.semiring {
            Semiring::Counting => {
                self.checked(a.numerator().unsigned_abs().gcd(b.numerator().unsigned_abs()).into())
            }
            _ => self.plus(a, b),
        }
    }
}
