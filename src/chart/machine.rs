//! Weights that fit in a machine word. Each has a range in which its arithmetic is as good as that of
//! the full type, and a chart that leaves the range is given up.

use crate::forest::{Label, Weights};
use crate::semiring::{Count, Real, Value, ValueKind, Weight};

pub(crate) const LANES: usize = 4;
pub(crate) type Block<W> = [W; LANES];

/// A weight that a chart can hold.
///
/// The web page is compiled for size, which turns off inlining and vectorizing. So the innermost steps do
/// both explicitly.
pub(crate) trait Entry: Weight {
    /// Whether this type only serves to count a chart's work, so that some of the work may be skipped.
    const IS_DRY_RUN: bool = false;

    /// Applies [`Self::add_times`] to each block of a row.
    #[inline(always)]
    fn add_row(&self, sums: &mut [Block<Self>], terms: &[Block<Self>]) {
        let mut at = 0;
        while at < sums.len() && at < terms.len() {
            self.add_times(&mut sums[at], &terms[at]);
            at += 1;
        }
    }

    /// Adds `self` times each term to its sum.
    #[inline(always)]
    fn add_times(&self, [a, b, c, d]: &mut Block<Self>, [e, f, g, h]: &Block<Self>) {
        (*a, *b) = (a.plus(&self.times(e)), b.plus(&self.times(f)));
        (*c, *d) = (c.plus(&self.times(g)), d.plus(&self.times(h)));
    }

    /// Whether the weight is in the range where a product of two weights can be trusted.
    #[inline(always)]
    fn fits(&self) -> bool {
        true
    }
}

#[inline(always)]
pub(crate) fn blank<W: Entry>() -> Block<W> {
    [W::zero(), W::zero(), W::zero(), W::zero()]
}

#[inline(always)]
pub(crate) fn fits<W: Entry>([a, b, c, d]: &Block<W>) -> bool {
    a.fits() & b.fits() & c.fits() & d.fits()
}

/// The sum of the products of two rows' weights, as far as both rows go.
#[inline(always)]
pub(super) fn dot<W: Entry>(left: &[Block<W>], right: &[Block<W>]) -> W {
    let mut sums = blank::<W>();
    for (left, right) in left.iter().zip(right) {
        sums = std::array::from_fn(|lane| sums[lane].plus(&left[lane].times(&right[lane])));
    }
    let [a, b, c, d] = sums;
    a.plus(&c).plus(&b.plus(&d))
}

/// Multiplies a block of floats by a factor and adds it to another, with vector instructions. The `wide` crate's
/// wrappers would not be inlined in the web page's build, so wasm uses its own instructions directly.
macro_rules! update {
    ($sums:ident, $plus:ident / $wasm_plus:ident, $factor:expr, $times:ident / $wasm_times:ident, $terms:ident) => {{
        #[cfg(not(target_feature = "simd128"))]
        let [a, b, c, d] = {
            #[allow(unused_imports, reason = "not every use takes both")]
            use std::ops::{Add, Mul};
            let vector = |[a, b, c, d]: &Block<Self>| wide::f64x4::new([a.0, b.0, c.0, d.0]);
            vector($sums).$plus(wide::f64x4::splat($factor).$times(vector($terms))).to_array()
        };
        #[cfg(target_feature = "simd128")]
        let [a, b, c, d] = {
            use std::arch::wasm32::*;
            let factor = f64x2_splat($factor);
            let low = $wasm_plus(
                f64x2($sums[0].0, $sums[1].0),
                $wasm_times(factor, f64x2($terms[0].0, $terms[1].0)),
            );
            let high = $wasm_plus(
                f64x2($sums[2].0, $sums[3].0),
                $wasm_times(factor, f64x2($terms[2].0, $terms[3].0)),
            );
            [
                f64x2_extract_lane::<0>(low),
                f64x2_extract_lane::<1>(low),
                f64x2_extract_lane::<0>(high),
                f64x2_extract_lane::<1>(high),
            ]
        };
        *$sums = [Self(a), Self(b), Self(c), Self(d)];
    }};
}

impl Entry for Real {}
impl Entry for Count {}

/// A real number whose semiring addition is max if `MAX` is true, or else +.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Float<const MAX: bool>(pub f64);

impl<const MAX: bool> Float<MAX> {
    /// The nearest `f64`, except that a positive number too small for `f64` is raised, so as not to pass for zero.
    pub fn new(real: Real) -> Self {
        Self(if real.is_zero() { 0.0 } else { real.to_f64().max(f64::MIN_POSITIVE) })
    }
}

impl<const MAX: bool> Entry for Float<MAX> {
    #[inline(always)]
    fn add_times(&self, sums: &mut Block<Self>, terms: &Block<Self>) {
        match MAX {
            true => update!(sums, fast_max / f64x2_pmax, self.0, mul / f64x2_mul, terms),
            false => update!(sums, add / f64x2_add, self.0, mul / f64x2_mul, terms),
        }
    }

    #[inline(always)]
    fn fits(&self) -> bool {
        (self.0 == 0.0) | (self.0 >= 1e-150) & (self.0 <= 1e150)
    }
}

/// A count that saturates at `u64::MAX`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SmallCount(pub u64);

impl Entry for SmallCount {}

impl SmallCount {
    /// `None` unless the count is infinite, or small enough to be exact.
    pub fn new(count: Real) -> Option<Self> {
        (count.to_f64() < 1e15 || count == Real::top()).then_some(Self(count.to_f64() as u64))
    }

    /// The count as a value, or with `is_truth` whether it is positive. `None` if the count is wanted and
    /// has saturated.
    pub fn value(self, is_truth: bool) -> Option<Value> {
        Some(Value(match is_truth {
            true => ValueKind::Boolean(self.0 > 0),
            false => ValueKind::Count(Count::Finite(Some(self.0).filter(|&count| count < u64::MAX)?.into())),
        }))
    }
}

pub(crate) fn float<const MAX: bool>(weights: &Weights, label: Label) -> Option<Float<MAX>> {
    Some(Float::new(weights.real(label))).filter(Float::fits)
}

pub(crate) fn small_count(weights: &Weights, label: Label) -> Option<SmallCount> {
    SmallCount::new(weights.real(label))
}

/// The [score](crate::Value::score) of a best derivation. It is rounded, so it only guides a search.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Score(pub f64);

impl Entry for Score {
    #[inline(always)]
    fn add_times(&self, sums: &mut Block<Self>, terms: &Block<Self>) {
        update!(sums, fast_max / f64x2_pmax, self.0, add / f64x2_add, terms)
    }
}

/// The larger of two floats. Unlike `f64::max`, this is one instruction.
#[inline(always)]
fn larger(a: f64, b: f64) -> f64 {
    if a < b { b } else { a }
}

macro_rules! semiring {
    ([$($generic:tt)*] $kind:ty: $zero:expr, $one:expr, $top:expr, $plus:expr, $times:expr) => {
        impl<$($generic)*> Weight for $kind {
            #[inline(always)]
            fn zero() -> Self {
                Self($zero)
            }

            fn one() -> Self {
                Self($one)
            }

            fn top() -> Self {
                Self($top)
            }

            #[inline(always)]
            fn is_zero(&self) -> bool {
                self.0 == $zero
            }

            #[inline(always)]
            fn plus(&self, other: &Self) -> Self {
                Self($plus(self.0, other.0))
            }

            #[inline(always)]
            fn times(&self, other: &Self) -> Self {
                Self($times(self.0, other.0))
            }
        }
    };
}

semiring!([const MAX: bool] Float<MAX>: 0.0, 1.0, f64::INFINITY, |a, b| if MAX { larger(a, b) } else { a + b }, std::ops::Mul::mul);
semiring!([] SmallCount: 0, 1, u64::MAX, u64::saturating_add, u64::saturating_mul);
semiring!([] Score: f64::NEG_INFINITY, 0.0, f64::INFINITY, larger, std::ops::Add::add);
