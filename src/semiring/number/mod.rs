//! A weight as it was written, kept exactly.

mod arithmetic;

use std::fmt;
use std::sync::Arc;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

pub use self::arithmetic::Arithmetic;
use super::decimal::{self, layout};
use super::{BigFloat, Cost, Count, Enclosure, Precision, Rational, Real, Weight};
use crate::budget::{Budget, Limit};
use crate::error::Result;

/// The most characters in a written number. Reducing a fraction takes quadratic time.
const LONGEST: usize = 250_000;
/// The largest written power of ten.
const LARGEST_EXPONENT: i64 = 1_000_000_000_000_000;

/// A decimal, a fraction or an infinity, with its sign. Cheap to clone.
#[derive(Clone, Debug, PartialEq)]
pub struct Number(Arc<Parts>);

#[derive(Debug, PartialEq)]
struct Parts {
    negative: bool,
    size: Magnitude,
    /// `size` as the nearest [`Real`], rounded once here so that no sum has to do it again.
    rounded: Real,
}

#[derive(Debug, PartialEq)]
enum Magnitude {
    /// `digits` × 10^`exponent`, with no zero at the end of `digits`. The power is never expanded
    /// unless an exact semiring asks for it.
    Decimal {
        digits: UBig,
        exponent: i64,
    },
    Fraction(RBig),
    Infinite,
}

impl Number {
    fn new(negative: bool, size: Magnitude) -> Self {
        let rounded = match &size {
            Magnitude::Decimal { digits, exponent } => decimal::to_real(digits, *exponent),
            Magnitude::Fraction(ratio) => BigFloat::from_ratio(ratio, BigFloat::LEAST_BITS).to_real(),
            Magnitude::Infinite => Real::top(),
        };
        Self(Arc::new(Parts { negative: negative && !rounded.is_zero(), size, rounded }))
    }

    fn decimal(negative: bool, mut digits: UBig, exponent: i64) -> Self {
        let exponent = digits.remove(&UBig::from(10u8)).map_or(0, |zeros| exponent + zeros as i64);
        Self::new(negative, Magnitude::Decimal { digits, exponent })
    }

    /// The number `ratio`, as a decimal if its expansion ends, or else as a fraction.
    fn from_ratio(ratio: &RBig) -> Self {
        let negative = *ratio < RBig::ZERO;
        let (top, mut rest) = (ratio.numerator().unsigned_abs(), ratio.denominator().clone());
        let places =
            [2u8, 5].map(|factor| rest.remove(&factor.into()).unwrap_or(0)).into_iter().max().unwrap_or(0);
        if rest.is_one() {
            Self::decimal(
                negative,
                top * UBig::from(10u8).pow(places) / ratio.denominator(),
                -(places as i64),
            )
        } else {
            Self::new(
                negative,
                Magnitude::Fraction(RBig::from_parts(top.into(), ratio.denominator().clone())),
            )
        }
    }

    /// Reads the commonest kind of weight quickly: a few digits with a point among them, such as `0.25`.
    fn plain(text: &str) -> Option<Self> {
        let (before, after) = text.split_once('.').filter(|_| (2..20).contains(&text.len()))?;
        let add = |sum: u64, byte: u8| byte.is_ascii_digit().then(|| 10 * sum + u64::from(byte - b'0'));
        let digits = before.bytes().chain(after.bytes()).try_fold(0, add).filter(|&digits| digits > 0)?;
        let (mut digits, mut exponent) = (digits, -(after.len() as i64));
        while digits % 10 == 0 {
            (digits, exponent) = (digits / 10, exponent + 1);
        }
        let (size, rounded) =
            (Magnitude::Decimal { digits: digits.into(), exponent }, Real::new(text.parse().ok()?));
        Some(Self(Arc::new(Parts { negative: false, size, rounded })))
    }

    /// Reads `2`, `-0.5`, `0,5`, `1e-400`, `1/3` or `inf`. An error says what is wrong with the text.
    pub fn parse(text: &str) -> Result<Self, &'static str> {
        if let Some(plain) = Self::plain(text) {
            return Ok(plain);
        }
        if text.len() > LONGEST {
            return Err("has more than 250,000 digits");
        }
        let text = text.trim().replace('−', "-").to_lowercase();
        let negative = text.starts_with('-');
        let text = text.strip_prefix(['-', '+']).unwrap_or(&text);
        if matches!(text, "inf" | "infinity" | "∞") {
            return Ok(Self::new(negative, Magnitude::Infinite));
        }
        if let Some((top, bottom)) = text.split_once('/') {
            let (top, bottom) = (whole(top.trim())?, whole(bottom.trim())?);
            if bottom.is_zero() {
                return Err("divides by zero");
            }
            let ratio = RBig::from_parts(top.into(), bottom);
            return Ok(if ratio.is_int() {
                Self::decimal(negative, ratio.numerator().unsigned_abs(), 0)
            } else {
                Self::new(negative, Magnitude::Fraction(ratio))
            });
        }
        let (mantissa, power) = text.split_once('e').unwrap_or((text, "0"));
        whole(power.strip_prefix(['-', '+']).unwrap_or(power))?;
        let power = power.parse::<i64>().ok().filter(|power| power.unsigned_abs() <= LARGEST_EXPONENT as u64);
        let power = power.ok_or("has an exponent beyond 10¹⁵")?;
        let (before, after) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
        Ok(Self::decimal(negative, whole(&format!("{before}{after}"))?, power - after.len() as i64))
    }

    /// The same number as a decimal, if it has one.
    pub fn as_decimal(&self) -> Self {
        match &self.0.size {
            Magnitude::Fraction(ratio) => {
                Self::from_ratio(&if self.is_negative() { -ratio } else { ratio.clone() })
            }
            _ => self.clone(),
        }
    }

    pub fn is_negative(&self) -> bool {
        self.0.negative
    }

    pub fn is_zero(&self) -> bool {
        self.0.rounded.is_zero()
    }

    pub fn is_infinite(&self) -> bool {
        self.0.size == Magnitude::Infinite
    }

    pub fn is_count(&self) -> bool {
        !self.is_negative()
            && matches!(self.0.size, Magnitude::Infinite | Magnitude::Decimal { exponent: 0.., .. })
    }

    /// Whether the absolute value is above one, however slightly.
    pub fn exceeds_one(&self) -> bool {
        if self.0.rounded != Real::one() {
            return self.0.rounded > Real::one();
        }
        match &self.0.size {
            Magnitude::Decimal { digits, exponent } => {
                *digits > UBig::from(10u8).pow(exponent.unsigned_abs() as usize)
            }
            Magnitude::Fraction(ratio) => *ratio > RBig::ONE,
            Magnitude::Infinite => true,
        }
    }

    /// About how many bits the numerator and the denominator take together.
    pub fn bits(&self) -> u64 {
        match &self.0.size {
            Magnitude::Decimal { digits, exponent } => {
                digits.bit_len() as u64 + exponent.unsigned_abs() * 10 / 3
            }
            Magnitude::Fraction(ratio) => {
                (ratio.numerator().bit_len() + ratio.denominator().bit_len()) as u64
            }
            Magnitude::Infinite => 0,
        }
    }

    /// The exact value with its sign, or `None` if it is infinite.
    pub fn to_ratio(&self, budget: &Budget) -> Result<Option<RBig>> {
        budget.allow(Limit::Digits, self.bits() / 10 * 3)?;
        let size = match &self.0.size {
            Magnitude::Decimal { digits, exponent } => {
                let power = UBig::from(10u8).pow(exponent.unsigned_abs() as usize);
                match exponent {
                    0.. => RBig::from(digits * power),
                    _ => RBig::from_parts(IBig::from(digits.clone()), power),
                }
            }
            Magnitude::Fraction(ratio) => ratio.clone(),
            Magnitude::Infinite => return Ok(None),
        };
        Ok(Some(if self.is_negative() { -size } else { size }))
    }

    /// The number as written if that is short, or else rounded to four digits and marked with `≈`.
    pub fn brief(&self) -> String {
        match self.to_string() {
            written if written.len() <= 10 => written,
            _ => {
                format!("≈{}{}", if self.is_negative() { "-" } else { "" }, decimal::print(self.to_real(), 4))
            }
        }
    }

    pub fn to_real(&self) -> Real {
        self.0.rounded
    }

    /// The nearest `f64`, with its sign.
    pub fn to_f64(&self) -> f64 {
        if self.is_negative() { -self.to_real().to_f64() } else { self.to_real().to_f64() }
    }

    pub fn to_big_float(&self, bits: usize) -> BigFloat {
        match &self.0.size {
            Magnitude::Decimal { digits, exponent } => BigFloat::from_decimal(digits, *exponent, bits),
            Magnitude::Fraction(ratio) => BigFloat::from_ratio(ratio, bits),
            Magnitude::Infinite => BigFloat::top(),
        }
    }

    pub fn to_enclosure(&self, precision: Precision, budget: &Budget) -> Result<Enclosure> {
        if self.bits() <= precision.room as u64 {
            return Ok(Enclosure::exactly(self.to_rational(budget)?, precision));
        }
        let low = self.to_big_float(precision.bits);
        Ok(Enclosure::between([low.clone(), low.above()], precision))
    }

    pub fn to_rational(&self, budget: &Budget) -> Result<Rational> {
        Ok(self.to_ratio(budget)?.map_or(Rational::Infinite, Rational::Finite))
    }

    pub fn to_count(&self, budget: &Budget) -> Result<Count> {
        Ok(self
            .to_ratio(budget)?
            .map_or(Count::Infinite, |ratio| Count::Finite(ratio.numerator().unsigned_abs())))
    }

    pub fn to_cost(&self, budget: &Budget) -> Result<Cost> {
        let infinity = if self.is_negative() { Cost::top() } else { Cost::zero() };
        Ok(self.to_ratio(budget)?.map_or(infinity, Cost::Finite))
    }
}

fn whole(text: &str) -> Result<UBig, &'static str> {
    let digits = Some(text).filter(|text| text.bytes().all(|byte| byte.is_ascii_digit()));
    digits.and_then(|digits| digits.parse().ok()).ok_or("is not a number")
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.is_negative() { "-" } else { "" })?;
        match &self.0.size {
            Magnitude::Decimal { digits, exponent } => f.write_str(&layout(&digits.to_string(), *exponent)),
            Magnitude::Fraction(ratio) => write!(f, "{ratio}"),
            Magnitude::Infinite => f.write_str("inf"),
        }
    }
}
