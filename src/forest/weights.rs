//! The weights of a forest's labels, and the sums, products and rankings that they give.

use std::sync::Arc;

use super::accuracy::{TOLERANCE, in_floats, real_sums, settled_sums, sum_of_part};
use super::carrier::{KernelType, carrier};
use super::kbest::Ranking;
use super::solve::Plan;
use super::{Forest, Item, Label};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::semiring::{
    Arithmetic, Best, BigFloat, Cost, Count, Enclosure, Number, Precision, Ranked, Rational, Real, Semiring,
    Value, ValueKind, Weight,
};

/// A semiring, and for each label a number that the semiring accepts, or `None` for its one.
#[derive(Clone, Debug)]
pub struct Weights {
    pub semiring: Semiring,
    /// The weights of the first labels, which are a grammar's rules. All the strings that it parses share them.
    shared: Arc<[Option<Number>]>,
    /// The weights of the remaining labels, such as an automaton's arcs.
    more: Vec<Option<Number>>,
}

impl Weights {
    pub fn new(semiring: Semiring, numbers: Vec<Option<Number>>) -> Self {
        Self { semiring, shared: numbers.into(), more: Vec::new() }
    }

    /// These weights, followed by `more`.
    pub fn followed_by(&self, more: Vec<Option<Number>>) -> Self {
        Self { more: [self.more.clone(), more].concat(), ..self.clone() }
    }

    /// The number of labels.
    pub fn label_count(&self) -> usize {
        self.shared.len() + self.more.len()
    }

    /// A weight of one for each label, under which a sum is the number of derivations.
    pub fn all_one(&self) -> Self {
        Self::new(Semiring::Counting, vec![None; self.label_count()])
    }

    /// A weight of true for each label, under which a sum is whether there is a derivation.
    pub fn all_true(&self) -> Self {
        Self::new(Semiring::Boolean, vec![None; self.label_count()])
    }

    /// The same weights as unnormalised probabilities under `real`. A cost c stands for e⁻ᶜ.
    pub fn as_probabilities(&self) -> Result<Self> {
        /// A larger cost, held in an `f64`, leaves its exponential fewer than ten good digits.
        const LARGEST_COST: f64 = 1e6;
        let convert = |number: &Number| {
            match self.semiring {
            Semiring::Tropical if !number.is_infinite() && self.score_of(number).abs() > LARGEST_COST => Err(Error::NoAnswer(
                "a cost beyond a million is too large to turn into a probability; `[inf]` forbids a rule outright".into(),
            )),
            Semiring::Tropical => Ok(Number::from_real(Real::exp(self.score_of(number)))),
            _ => Ok(number.clone()),
        }
        };
        let numbers =
            self.shared.iter().chain(&self.more).map(|number| number.as_ref().map(convert).transpose());
        Ok(Self::new(Semiring::Real, numbers.collect::<Result<_>>()?))
    }

    /// These real weights, each lowered by one part in 10^`digits`. Weights of one are kept, since rounding
    /// never lowers a one.
    pub fn lowered(&self, digits: usize, budget: &Budget) -> Result<Self> {
        let (factor, one) = (Number::nines(digits), Number::from_real(Real::one()));
        let lower = |number: &Option<Number>| {
            let number = number.as_ref().filter(|&number| *number != one);
            number.map(|number| number.times(&factor, self.semiring, budget)).transpose()
        };
        Ok(Self::new(self.semiring, self.shared.iter().chain(&self.more).map(lower).collect::<Result<_>>()?))
    }

    /// These weights in a semiring where a sum is the weight of the best derivation.
    pub fn as_best(&self) -> Self {
        match self.semiring {
            Semiring::Tropical => self.clone(),
            Semiring::Counting => Self { semiring: Semiring::Viterbi, ..self.all_one() },
            _ => Self { semiring: Semiring::Viterbi, ..self.clone() },
        }
    }

    /// These weights in a semiring where a sum is the weight of the first derivation of a [`Ranking`].
    pub fn as_ranked(&self) -> Self {
        let semiring =
            if self.semiring == Semiring::Tropical { Semiring::Tropical } else { Semiring::Viterbi };
        Self { semiring, ..self.clone() }
    }

    fn score_of(&self, number: &Number) -> f64 {
        match self.semiring {
            Semiring::Tropical => number.to_real().to_f64() * if number.is_negative() { 1.0 } else { -1.0 },
            _ => number.to_real().ln(),
        }
    }

    /// A label's weight on the scale of [`Value::score`].
    pub fn score(&self, label: Label) -> f64 {
        self.number(label).map_or(0.0, |number| self.score_of(number))
    }

    pub fn number(&self, label: Label) -> Option<&Number> {
        self.shared
            .get(label as usize)
            .unwrap_or_else(|| &self.more[label as usize - self.shared.len()])
            .as_ref()
    }

    pub fn is_zero(&self, label: Label) -> bool {
        self.number(label).is_some_and(|number| self.semiring.is_zero(number))
    }

    /// Whether a label weighs exactly one, in a semiring that multiplies.
    pub fn is_one(&self, label: Label) -> bool {
        self.number(label).is_none_or(|number| number.as_decimal() == Number::from_real(Real::one()))
    }

    pub fn real(&self, label: Label) -> Real {
        self.number(label).map_or_else(Real::one, Number::to_real)
    }

    pub(super) fn big_float(&self, label: Label, bits: usize) -> BigFloat {
        match self.number(label) {
            Some(number) => number.to_big_float(bits),
            None => BigFloat::from_rational(&Rational::one(), bits),
        }
    }

    pub(super) fn enclosure(&self, label: Label, precision: Precision, budget: &Budget) -> Result<Enclosure> {
        match self.number(label) {
            Some(number) => number.to_enclosure(precision, budget),
            None => Ok(Enclosure::exactly(Rational::one(), precision)),
        }
    }

    pub fn rational(&self, label: Label, budget: &Budget) -> Result<Rational> {
        self.number(label).map_or(Ok(Rational::one()), |number| number.to_rational(budget))
    }

    pub fn count(&self, label: Label, budget: &Budget) -> Result<Count> {
        self.number(label).map_or(Ok(Count::one()), |number| number.to_count(budget))
    }

    pub(super) fn cost(&self, label: Label, budget: &Budget) -> Result<Cost> {
        self.number(label).map_or(Ok(Cost::one()), |number| number.to_cost(budget))
    }

    pub fn real_value(&self, real: Real) -> Value {
        carrier(self.semiring).real_value(real)
    }

    /// The machine numbers that a kernel may use for these weights, if there are any.
    pub fn kernel_type(&self) -> Option<KernelType> {
        carrier(self.semiring).kernel_type()
    }

    /// Whether a label from `first` on is better than one, under `viterbi` or `tropical`.
    pub fn may_gain_from(&self, first: Label) -> bool {
        let gains =
            if self.semiring == Semiring::Tropical { Number::is_negative } else { Number::exceeds_one };
        (first..self.label_count() as Label).filter_map(|label| self.number(label)).any(gains)
    }

    /// Whether a cycle might improve a product. Rounding could then make 10 × 0.1 look better than 1,
    /// so the best weights must be found exactly.
    pub(super) fn may_improve(&self, plan: &Plan) -> bool {
        plan.is_cyclic() && plan.labels().filter_map(|label| self.number(label)).any(Number::exceeds_one)
    }

    /// Whether two different weights round to the same machine number. Only fractions can rank those.
    pub(super) fn are_confusable(&self, plan: &Plan) -> bool {
        /// Different decimals of up to fifteen digits round to different machine numbers.
        const DISTINCT_BITS: usize = 50;
        const LONGEST_BITS: u64 = 10_000;
        let one = Number::from_real(Real::one());
        let mut numbers: Vec<&Number> = plan.labels().filter_map(|label| self.number(label)).collect();
        if numbers.iter().all(|number| number.length() <= DISTINCT_BITS)
            || numbers.iter().any(|number| number.bits() > LONGEST_BITS)
        {
            return false;
        }
        numbers.push(&one);
        numbers.sort_unstable_by(|a, b| a.to_real().rank(&b.to_real()));
        numbers.windows(2).any(|pair| {
            pair[0].to_real() == pair[1].to_real() && pair[0].as_decimal() != pair[1].as_decimal()
        })
    }

    /// The weight of each root: the sum over its derivations.
    pub fn sums(&self, forest: &Forest, roots: &[Item], budget: &Budget) -> Result<Vec<Value>> {
        self.sums_within(TOLERANCE, forest, roots, budget)
    }

    /// Like [`Self::sums`], but a cycle may give a rounded sum a relative error of up to `tolerance`.
    pub fn sums_within(
        &self,
        tolerance: f64,
        forest: &Forest,
        roots: &[Item],
        budget: &Budget,
    ) -> Result<Vec<Value>> {
        carrier(self.semiring).sums(self, &Plan::new(forest, roots, budget)?, tolerance, budget)
    }

    /// The weight of a goal item. `None` stands for a goal that has no derivations.
    pub fn total(&self, forest: &Forest, goal: Option<Item>, budget: &Budget) -> Result<Value> {
        let sums = goal.map(|goal| self.sums(forest, &[goal], budget)).transpose()?;
        Ok(sums.into_iter().flatten().next().unwrap_or_else(|| self.zero()))
    }

    /// Whether the roots' real sums are proven to keep ten digits when the weights keep only sixteen.
    pub fn are_well_conditioned(&self, forest: &Forest, roots: &[Item], budget: &Budget) -> Result<bool> {
        Ok(in_floats(&Plan::new(forest, roots, budget)?, self, TOLERANCE, budget)?.is_some())
    }

    /// The real sum of the first of three goals, given that the first two add up to the third. `None` if that does
    /// not settle it.
    pub fn total_of_part(&self, goals: [(&Forest, Item); 3], budget: &Budget) -> Result<Option<Value>> {
        let [part, rest, whole] =
            goals.each_ref().map(|(forest, goal)| Plan::new(forest, std::slice::from_ref(goal), budget));
        Ok(sum_of_part([&part?, &rest?, &whole?], self, budget)?.map(|sum| self.real_value(sum)))
    }

    /// An upper bound on the real sum of a goal, and the largest relative error of that bound.
    pub fn total_at_most(&self, forest: &Forest, goal: Item, budget: &Budget) -> Result<(Real, f64)> {
        let sum = real_sums(&Plan::new(forest, &[goal], budget)?, self, TOLERANCE, budget)?[0];
        let error = if sum.middle == Real::top() { 0.0 } else { sum.radius() + f64::EPSILON };
        Ok((sum.middle.times(&Real::new(1.0 + error)), 2.0 * error))
    }

    /// [`Self::sums`] as weights to write, with the digits that `arithmetic` keeps.
    pub fn written_sums(
        &self,
        forest: &Forest,
        roots: &[Item],
        arithmetic: &Arithmetic,
    ) -> Result<Vec<Option<Number>>> {
        let budget = arithmetic.budget;
        let sums = match self.semiring {
            Semiring::Real | Semiring::Log if !arithmetic.is_rounded() => {
                Self { semiring: Semiring::Rational, ..self.clone() }.sums(forest, roots, budget)?
            }
            Semiring::Real | Semiring::Log => {
                let sums = settled_sums(
                    &Plan::new(forest, roots, budget)?,
                    self,
                    arithmetic.working_bits(),
                    budget,
                )?;
                return Ok(sums.iter().map(|sum| arithmetic.recognise(sum)).collect());
            }
            Semiring::Viterbi => self.exact_best_sums(forest, roots, budget)?,
            Semiring::Rational | Semiring::Tropical | Semiring::Boolean | Semiring::Counting => {
                self.sums(forest, roots, budget)?
            }
        };
        Ok(sums.iter().map(|sum| arithmetic.tidy(Number::from_value(sum)?)).collect())
    }

    /// [`Self::sums`] under `viterbi` or `tropical`, never rounded.
    pub fn exact_best_sums(&self, forest: &Forest, roots: &[Item], budget: &Budget) -> Result<Vec<Value>> {
        if self.semiring == Semiring::Tropical {
            return self.sums(forest, roots, budget);
        }
        let plan = Plan::new(forest, roots, budget)?;
        let sums = plan.sums(&|label| self.rational(label, budget).map(Best::step), budget)?;
        Ok(sums.into_iter().map(|best| Value(ValueKind::Rational(best.weight))).collect())
    }

    /// The sum over no derivations.
    pub fn zero(&self) -> Value {
        carrier(self.semiring).zero()
    }

    /// The weight of one derivation.
    pub fn product(&self, labels: &[Label], budget: &Budget) -> Result<Value> {
        carrier(self.semiring).product(self, labels, budget)
    }

    /// The derivations of `root`, best first. Where all weigh the same, the smallest comes first.
    pub fn ranking(&self, forest: &Forest, root: Item, budget: &Budget) -> Result<Ranking> {
        self.rank(&Plan::new(forest, &[root], budget)?, budget)
    }

    /// The labels of each root's first derivation.
    #[cfg(feature = "workbench")]
    pub fn best_of_each(&self, forest: &Forest, roots: &[Item], budget: &Budget) -> Result<Vec<Vec<Label>>> {
        if roots.is_empty() {
            return Ok(Vec::new());
        }
        let mut ranking = self.rank(&Plan::new(forest, roots, budget)?, budget)?;
        roots.iter().map(|&root| Ok(ranking.get_of(forest, root, 0, budget)?.unwrap_or_default())).collect()
    }

    fn rank(&self, plan: &Plan, budget: &Budget) -> Result<Ranking> {
        carrier(self.semiring).ranking(self, plan, budget)
    }
}
