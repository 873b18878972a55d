//! Stringsums of a small and very ambiguous model, by Figure 4 on its normal form, in full arrays of machine numbers.
//!
//! The [kernel](super::kernel) skips the items that do not exist. Where nearly all do, these arrays are faster.

mod fill;
mod rules;

use std::sync::OnceLock;

use self::rules::Rules;
use super::Program;
use crate::budget::{Budget, Limit, Limits};
use crate::chart::{Entry, Float, SmallCount, float, small_count};
use crate::forest::{KernelType, Label};
use crate::model::{Symbol, Text};
use crate::semiring::{Real, Value};

/// The most symbols in a model's program, and the most O(n⁶) rules in its normal form.
const MOST_SYMBOLS: usize = 300;
const MOST_COMPOSITIONS: usize = if cfg!(test) { usize::MAX } else { 32 };
const PREPARATION: Limits =
    Limits { memory: 200_000_000, steps: 20_000_000, rules: 20_000, digits: 10_000, nodes: 0 };

/// The kernel's rules: the model's normal form, made when it is first needed.
#[derive(Debug, Default)]
pub(crate) struct DenseKernel(OnceLock<Option<Rules>>);

/// About the number of ways to nest `depth` spans in a string of this length.
pub(super) fn nestings(length: usize, depth: usize) -> f64 {
    (1..=2 * depth).map(|at| (length + at - 1) as f64 / at as f64).product()
}

impl DenseKernel {
    fn rules(&self, program: &Program, budget: &Budget) -> Option<&Rules> {
        let is_apt = program.index.weights.kernel_type().is_some() && program.kinds.len() <= MOST_SYMBOLS;
        let rules = || is_apt.then(|| Rules::new(program, &budget.aside(PREPARATION)).ok())?;
        self.0
            .get_or_init(rules)
            .as_ref()
            .filter(|rules| (0..=MOST_COMPOSITIONS).contains(&rules.compositions.len()))
    }

    /// The stringsum from the dense arrays alone. `None` for the empty string, past a limit, or if a weight
    /// does not fit in a machine number.
    pub fn sum(&self, program: &Program, words: &[Symbol], budget: &Budget) -> Option<Value> {
        fn run<W: Entry>(
            rules: &Rules,
            words: &[Text],
            read: &dyn Fn(Label) -> Option<W>,
            budget: &Budget,
        ) -> Option<W> {
            let labels: Vec<W> =
                (0..rules.weights.label_count() as Label).map(read).collect::<Option<_>>()?;
            // As in the context-free chart, a step is one block.
            let steps = (nestings(words.len(), 3) * rules.compositions.len() as f64 / 4.0) as usize;
            budget
                .allow(Limit::Steps, budget.steps().saturating_add(steps as u64))
                .and_then(|()| budget.work(steps))
                .ok()?;
            budget.scratch(|| fill::sum(rules, &labels, words, budget))
        }
        let rules = self.rules(program, budget).filter(|_| !words.is_empty())?;
        let spelled = words.iter().filter_map(|&word| program.skeleton().name(word).word().cloned());
        let (weights, words) = (&rules.weights, &spelled.collect::<Vec<Text>>());
        let real = match weights.kernel_type()? {
            KernelType::Count { is_truth } => {
                return run::<SmallCount>(rules, words, &|label| small_count(weights, label), budget)?
                    .value(is_truth);
            }
            KernelType::Best => {
                Real::new(run::<Float<true>>(rules, words, &|label| float(weights, label), budget)?.0)
            }
            KernelType::Sum => {
                match run::<Float<false>>(rules, words, &|label| float(weights, label), budget) {
                    Some(sum) => Real::new(sum.0),
                    None => run(rules, words, &|label| Some(weights.real(label)), budget)?,
                }
            }
        };
        Some(weights.real_value(real))
    }
}
