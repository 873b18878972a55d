//! The number types in which a chart's sums are answers, and how they turn into values and back.

use std::panic::{RefUnwindSafe, UnwindSafe};

use super::machine::{Entry, Float, SmallCount, float, small_count};
use crate::budget::Budget;
use crate::forest::{KernelType, Label, Weights};
use crate::semiring::{Count, Real, Star, Value, ValueKind, Weight};

/// The most that a cycle may multiply a weight by. It multiplies the rounding error by as much.
const MOST_GAIN: f64 = 1e3;

/// Each method returns `None` for a weight that the type cannot hold, or cannot be trusted with.
pub(super) trait Summed: Entry + Send + Sync + UnwindSafe + RefUnwindSafe + 'static {
    fn of_label(weights: &Weights, label: Label, budget: &Budget) -> Option<Self>;

    fn of_value(value: &Value) -> Option<Self>;

    /// This weight over `lift`, in the semiring of `weights`.
    fn to_value(&self, lift: Real, weights: &Weights) -> Option<Value>;

    /// The sum 1 + x + x² + …, for a cycle of weight x among symbols whose allsums this type holds.
    fn cycle_sum(&self) -> Option<Self>;

    /// Whether this sum of cycles magnifies rounding too much.
    fn magnifies(&self) -> bool {
        false
    }

    /// The *lift* of a word whose unary rules have these weights, in this type and as a real number. Multiplying
    /// each word by its lift keeps a long sentence within the type's range.
    fn lift<'a>(_rules: impl Iterator<Item = &'a Self>) -> (Self, Real) {
        (Self::one(), Real::one())
    }
}

impl<const MAX: bool> Summed for Float<MAX> {
    fn of_label(weights: &Weights, label: Label, _: &Budget) -> Option<Self> {
        float(weights, label)
    }

    fn of_value(value: &Value) -> Option<Self> {
        Some(Self::new(value.to_real())).filter(Self::fits)
    }

    #[inline]
    fn to_value(&self, lift: Real, weights: &Weights) -> Option<Value> {
        Some(weights.real_value(Real::new(self.0).over(lift)))
    }

    /// Under max, a cycle that improved a weight would have made the allsums infinite.
    fn cycle_sum(&self) -> Option<Self> {
        if MAX {
            Some(Self::one())
        } else {
            Some(Self::new(Real::new(self.0).cycle_sum()?)).filter(Self::fits)
        }
    }

    fn magnifies(&self) -> bool {
        self.0 > MOST_GAIN
    }

    /// The power of two that makes the likeliest rule weigh about one. It rounds nothing.
    fn lift<'a>(rules: impl Iterator<Item = &'a Self>) -> (Self, Real) {
        let likeliest = rules.map(|rule| rule.0).reduce(f64::max);
        let lift = likeliest.map_or(1.0, |weight| libm::scalbn(1.0, -libm::ilogb(weight)));
        (Self(lift), Real::new(lift))
    }
}

impl Summed for Real {
    fn of_label(weights: &Weights, label: Label, _: &Budget) -> Option<Self> {
        Some(weights.real(label))
    }

    fn of_value(value: &Value) -> Option<Self> {
        Some(value.to_real())
    }

    fn to_value(&self, _: Real, weights: &Weights) -> Option<Value> {
        Some(weights.real_value(*self))
    }

    fn cycle_sum(&self) -> Option<Self> {
        ((self.to_f64() - 1.0).abs() > 1.0 / MOST_GAIN).then(|| self.star())
    }

    fn magnifies(&self) -> bool {
        !self.is_top() && self.to_f64() > MOST_GAIN
    }
}

impl Summed for SmallCount {
    fn of_label(weights: &Weights, label: Label, _: &Budget) -> Option<Self> {
        small_count(weights, label)
    }

    fn of_value(value: &Value) -> Option<Self> {
        Self::new(value.to_real())
    }

    fn to_value(&self, _: Real, weights: &Weights) -> Option<Value> {
        self.value(weights.kernel_type() == Some(KernelType::Count { is_truth: true }))
    }

    fn cycle_sum(&self) -> Option<Self> {
        Some(if self.is_zero() { Self::one() } else { Self::top() })
    }
}

impl Summed for Count {
    fn of_label(weights: &Weights, label: Label, budget: &Budget) -> Option<Self> {
        weights.count(label, budget).ok()
    }

    fn of_value(value: &Value) -> Option<Self> {
        if let ValueKind::Count(count) = &value.0 { Some(count.clone()) } else { None }
    }

    fn to_value(&self, _: Real, _: &Weights) -> Option<Value> {
        Some(Value(ValueKind::Count(self.clone())))
    }

    fn cycle_sum(&self) -> Option<Self> {
        Some(if self.is_zero() { Self::one() } else { Self::top() })
    }
}
