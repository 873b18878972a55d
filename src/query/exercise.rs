//! An exercise, and the marking of an answer to it.

use super::Condition;
use crate::budget::{Budget, Limits};
use crate::engine::{Comparison, Difference, Engine};
use crate::error::{Error, Result};
use crate::format::Importer;
use crate::model::{Model, Reconciled};
use crate::semiring::Semiring;

/// A task with its right answer, the *reference*. It is read from the text of an exercise file with [`str::parse`], and
/// displays as that text.
///
/// ```
/// use stringsum::{Exercise, Limits};
///
/// let exercise: Exercise = "%exercise 1\n--- reference\nS -> a S | a".parse()?;
/// assert!(exercise.mark(&"S -> S S | a".parse()?, Limits::default())?.passes());
/// let marks = exercise.mark(&"S -> a a S | a".parse()?, Limits::default())?;
/// assert_eq!(marks.difference.unwrap().string, "a a");
/// # Ok::<(), stringsum::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Exercise {
    /// The instructions.
    pub task: String,
    /// The text that a student starts from.
    pub start: String,
    /// The text of a right answer, in any format that [`Importer`] reads.
    pub reference: String,
    /// The most words in a string to try. Two finite automata are compared at every length, where that is decidable.
    pub length: usize,
    /// The semiring in which weights must agree. With `None` it is the reference's own, or `boolean` if the reference
    /// has no weights.
    pub semiring: Option<Semiring>,
    /// What else an answer must meet.
    pub conditions: Vec<Condition>,
}

/// What [`Exercise::mark`] found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Marks {
    /// The semiring that the answer and the reference were compared in.
    pub semiring: Semiring,
    /// They agree on every string of fewer words than this. `None` if they agree at every length.
    pub agree_below: Option<usize>,
    /// A shortest string on which they differ, with the answer's weight first.
    pub difference: Option<Difference>,
    /// Why the search ended early, without a difference.
    pub stopped: Option<Error>,
    /// Each condition, with how the answer breaks it, if it does.
    pub conditions: Vec<(Condition, Option<String>)>,
}

impl Marks {
    /// Whether every check ran to its end and found nothing wrong.
    pub fn passes(&self) -> bool {
        self.difference.is_none()
            && self.stopped.is_none()
            && self.conditions.iter().all(|(_, fault)| fault.is_none())
    }
}

impl Exercise {
    /// An exercise with no task and no conditions, which tries strings of up to 8 words.
    pub fn new(reference: impl Into<String>) -> Self {
        let (task, start, conditions) = Default::default();
        Self { task, start, reference: reference.into(), length: 8, semiring: None, conditions }
    }

    /// Compares an answer with the reference, and checks the conditions. Fails if the reference cannot be read, or if
    /// the semiring cannot read a weight.
    pub fn mark(&self, answer: &Model, limits: Limits) -> Result<Marks, Error> {
        let reference = Importer::new().limits(limits).read(&self.reference)?;
        let is_plain = reference.semiring().is_none() && reference.weights().is_empty();
        let semiring = self.semiring.or(is_plain.then_some(Semiring::Boolean));
        let Reconciled { models: [reference, answer], semiring, .. } =
            reference.reconcile(answer, semiring)?;
        self.mark_within([&answer, &reference], semiring, limits, &Budget::new(limits))
    }

    /// [`Self::mark`] of an answer against a reference that is already read, with the search charged to `budget`.
    #[cfg_attr(feature = "workbench", visibility::make(pub))]
    pub(crate) fn mark_within(
        &self,
        [answer, reference]: [&Model; 2],
        semiring: Semiring,
        limits: Limits,
        budget: &Budget,
    ) -> Result<Marks> {
        answer.check(semiring).and(reference.check(semiring))?;
        let fault = |&each: &Condition| (each, each.fault(answer, self.length, semiring, limits));
        let conditions = self.conditions.iter().map(fault).collect();
        if let (Model::Automaton(own), Model::Automaton(other)) = (answer, reference)
            && let Ok(difference) = own.difference(other, semiring, limits)
        {
            let agree_below = difference.as_ref().map(|found| found.string.split_whitespace().count());
            return Ok(Marks { semiring, agree_below, difference, stopped: None, conditions });
        }
        let [own, other] = [answer, reference].map(|model| Engine::new(model, semiring, limits));
        let Comparison { agree_below, difference, stopped, .. } =
            own?.compare_within(&other?, self.length, budget)?;
        Ok(Marks { semiring, agree_below: Some(agree_below), difference, stopped, conditions })
    }
}
