//! The number types that the kernel's chart is filled with, and a grammar's weights in each.

use super::closure::closure;
use super::constants::Constant;
use super::shaped::{ShapedGrammar, Unary};
use crate::budget::Budget;
use crate::chart::{Entry, Float, SmallCount};
use crate::error::{Error, Result};
use crate::forest::{Label, Weights};
use crate::semiring::{Best, Cost, Count, Ranked, Rational, Real, Semiring, Star, Value, ValueKind, Weight};

/// A constant can be a factor many times over, so its error must be far below a stringsum's.
const TOLERANCE: f64 = 1e-12;
/// How near to diverging a cycle of rounded weights may be. It magnifies their error by up to the inverse of this.
const MARGIN: f64 = 1e-3;

/// The error by which the kernel leaves a question to a wider type or to the sparse chart. No user sees it.
pub(super) fn declined() -> Error {
    Error::NoAnswer(String::new())
}

/// `weight`, unless it has left its type's range or passed the limit on digits.
pub(super) fn checked<W: Entry>(weight: W, budget: &Budget) -> Result<W> {
    budget.hold(weight.audit(budget)?)?;
    if weight.fits() { Ok(weight) } else { Err(declined()) }
}

pub(super) trait Carried: Entry + Send + Sync + 'static {
    /// The sum 1 + x + x² + …, if the type holds it.
    fn cycle_sum(&self) -> Option<Self>;
}

/// A type in which a chart's sums are answers. Each method returns `None` for a weight that the type cannot hold.
pub(super) trait Summed: Carried {
    fn of_value(value: Value) -> Option<Self>;
    fn to_value(&self, weights: &Weights) -> Option<Value>;
}

macro_rules! summed {
    ($kind:ty: |$own:ident| $cycle_sum:expr, |$value:ident| $of_value:expr, |$weights:pat_param| $to_value:expr) => {
        impl Carried for $kind {
            fn cycle_sum(&self) -> Option<Self> {
                let $own = self;
                $cycle_sum
            }
        }

        impl Summed for $kind {
            fn of_value($value: Value) -> Option<Self> {
                $of_value
            }

            fn to_value(&self, $weights: &Weights) -> Option<Value> {
                let $own = self;
                $to_value
            }
        }
    };
}

impl Entry for Rational {}
impl Entry for Cost {}
impl Entry for Best<Real> {}

/// [`Carried::cycle_sum`] for whole numbers.
fn endless<W: Weight>(cycle: &W) -> Option<W> {
    Some(if cycle.is_zero() { W::one() } else { W::top() })
}

summed!(Float<false>: |own| Some(Self::new(Real::new(own.0).star())),
    |value| Some(Self::new(value.to_real())),
    |weights| Some(weights.real_value(Real::new(own.0))));
summed!(Real: |own| Some(own.star()), |value| Some(value.to_real()), |weights| Some(weights.real_value(*own)));
summed!(SmallCount: |own| endless(own),
    |value| Self::new(value.to_real()),
    |weights| own.value(weights.semiring == Semiring::Boolean));
summed!(Count: |own| endless(own),
    |value| if let ValueKind::Count(count) = value.0 { Some(count) } else { None },
    |_| Some(Value(ValueKind::Count(own.clone()))));
summed!(Rational: |own| Some(own.star()),
    |value| if let ValueKind::Rational(ratio) = value.0 { Some(ratio) } else { None },
    |_| Some(Value(ValueKind::Rational(own.clone()))));
summed!(Cost: |own| Some(if own.rank(&Self::one()).is_gt() { Self::top() } else { Self::one() }),
    |value| if let ValueKind::Cost(cost) = value.0 { Some(cost) } else { None },
    |_| Some(Value(ValueKind::Cost(own.clone()))));
summed!(Best<Real>: |own| (own.weight <= Real::one()).then(Self::one),
    |value| (!value.is_top()).then(|| Self { size: 0, ..Self::step(value.to_real()) }),
    |weights| Some(weights.real_value(own.weight)));

/// A shaped grammar's weights in one number type.
pub(super) struct Tables<W> {
    pub constants: Vec<W>,
    pub closure: Vec<Unary<W>>,
}

impl<W: Carried> Tables<W> {
    pub fn of_constants(grammar: &ShapedGrammar, constants: Vec<W>, budget: &Budget) -> Result<Self> {
        let closure = closure(grammar, |constant| constants[constant as usize].clone(), budget)?;
        Ok(Self { constants, closure })
    }

    pub fn has_cycle(&self) -> bool {
        self.closure.iter().any(|rule| rule.head == rule.tail)
    }
}

impl<W: Summed> Tables<W> {
    pub fn new(grammar: &ShapedGrammar, weights: &Weights, budget: &Budget) -> Result<Self> {
        let all: Vec<Constant> = (0..grammar.constants.items() as Constant).collect();
        budget.hold((all.len() * (size_of::<Value>() + size_of::<W>())) as u64)?;
        let values = weights.sums_within(TOLERANCE, &grammar.constants, &all, budget)?;
        let reals: Vec<Real> = values.iter().map(Value::to_real).collect();
        let convert = |value| checked(W::of_value(value).ok_or_else(declined)?, budget);
        let tables =
            Self::of_constants(grammar, values.into_iter().map(convert).collect::<Result<_>>()?, budget)?;
        let is_safe = match weights.semiring {
            _ if !tables.has_cycle() => true,
            Semiring::Viterbi => !weights.may_gain_from(0),
            Semiring::Real | Semiring::Log => {
                (0..weights.label_count() as Label).all(|label| weights.is_one(label))
                    || diverging(grammar, &reals, 1.0 - MARGIN, budget)?
                        == diverging(grammar, &reals, 1.0 + MARGIN, budget)?
            }
            Semiring::Rational | Semiring::Tropical | Semiring::Boolean | Semiring::Counting => true,
        };
        if is_safe { Ok(tables) } else { Err(declined()) }
    }
}

/// For each cycle of unary rules, whether its sum is infinite when each rule's weight is multiplied by `factor`.
fn diverging(grammar: &ShapedGrammar, constants: &[Real], factor: f64, budget: &Budget) -> Result<Vec<bool>> {
    let weight = |constant| constants[constant as usize].times(&Real::new(factor));
    let list = budget.scratch(|| closure(grammar, weight, budget))?;
    Ok(list.iter().filter(|rule| rule.head == rule.tail).map(|rule| rule.weight.is_top()).collect())
}
