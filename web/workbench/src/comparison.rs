//! Comparing the user's model with a reference model, either plainly or as an exercise with conditions.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use stringsum::{Condition, Error, Exercise, Format, Importer, Marks, Model, Reconciled, Semiring};

use super::models::counted;
use super::session::Job;
use super::{Notice, Outcome, Reply, Sum};

/// The greatest string length, in words, that a comparison may ask for.
pub const LONGEST_COMPARED: usize = 100;

/// A model to compare the user's model with. If it has a task, it is an exercise, and its text is not shown.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ReferenceModel {
    /// The reference model's text. It is blank in an exercise that keeps its answer from the students.
    pub text: Arc<str>,
    /// The length, in words, up to which strings are compared.
    pub length: usize,
    /// The exercise's instructions, if this is an exercise.
    pub task: Option<String>,
    /// The further conditions that the user's model must meet.
    pub conditions: Vec<Condition>,
}

impl Default for ReferenceModel {
    fn default() -> Self {
        Self { text: "".into(), length: 8, task: None, conditions: Vec::new() }
    }
}

impl ReferenceModel {
    /// Whether this is an exercise whose answer is the automaton alone, without the grammar.
    pub fn asks_for_automaton(&self) -> bool {
        self.task.is_some() && Format::of(&self.text) == Format::Automaton
    }

    /// Whether this is an exercise without its answer, which only the teacher can mark.
    pub fn is_withheld(&self) -> bool {
        self.task.is_some() && self.text.trim().is_empty()
    }

    /// The exercise that has this reference, with the text that a student starts from.
    pub fn exercise(&self, start: &str, semiring: Option<Semiring>) -> Exercise {
        let mut exercise = Exercise::new(&*self.text);
        (exercise.task, exercise.start) = (self.task.clone().unwrap_or_default(), start.into());
        (exercise.length, exercise.semiring, exercise.conditions) =
            (self.length, semiring, self.conditions.clone());
        exercise
    }
}

/// The result of checking the user's model against the reference model.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CheckResult {
    /// Whether every check ran to its end and passed.
    pub passes: bool,
    /// Whether every string up to the requested length was checked.
    pub is_complete: bool,
    /// A string on which the models differ, with its weight in the user's model and in the reference model.
    pub difference: Option<(String, [Sum; 2])>,
    /// A sentence or two on how far the models were found to agree.
    pub extent: String,
    /// Each condition, with a description of how the user's model breaks it, if it does.
    pub conditions: Vec<(Condition, Option<String>)>,
}

/// Sends the result of the check, if the request has a reference.
pub(super) fn show(job: &Job) {
    job.request.reference.iter().for_each(|reference| job.send(Reply::CheckResult(check(job, reference))));
}

fn check(job: &Job, reference: &ReferenceModel) -> Outcome<CheckResult> {
    let (request, importer) = (job.request, Importer::new().limits(job.limits()));
    let text = request.text(request.subject());
    let waiting = if text.trim().is_empty() {
        "Your answer is checked as you make it."
    } else {
        "Mend the mistake that the editor shows, and the check goes on."
    };
    let own = importer.read(text).map_err(|_| Notice::Nothing(waiting.into()))?;
    if reference.is_withheld() {
        let semiring = request.semiring.unwrap_or(Semiring::Boolean);
        let fault =
            |&each: &Condition| (each, each.fault(&own, reference.length, semiring, job.side_limits()));
        let extent =
            "Your teacher marks this. Download your model with the button over the editor, and hand it in."
                .into();
        let conditions = reference.conditions.iter().map(fault).collect();
        return Ok(CheckResult { passes: false, is_complete: false, difference: None, extent, conditions });
    }
    let unreadable = |error: Error| Notice::Trouble(format!("The other model cannot be read: {error}."));
    let other: Model = importer.read(&reference.text).map_err(unreadable)?;
    let is_of_language = reference.task.is_some() && other.semiring().is_none() && other.weights().is_empty();
    let semiring = request.semiring.or(is_of_language.then_some(Semiring::Boolean));
    let Reconciled { models: [other, own], semiring, .. } =
        other.reconcile(&own, semiring).map_err(unreadable)?;
    other.check(semiring).map_err(unreadable)?;
    let marks = reference.exercise("", None).mark_within(
        [&own, &other],
        semiring,
        job.side_limits(),
        &job.side_budget(),
    )?;
    let (passes, Marks { agree_below, difference, stopped, conditions, .. }) = (marks.passes(), marks);

    let agree = if semiring == Semiring::Boolean {
        "The languages agree".into()
    } else {
        format!("The weights agree under {semiring}")
    };
    let agreed = |below: usize| {
        below
            .checked_sub(1)
            .map(|length| format!("{agree} on every string of up to {}. ", counted(length, "word")))
    };
    let extent = match (agree_below, stopped) {
        (None, _) => format!("{agree} on every string, of any length."),
        (Some(below), Some(error)) => {
            format!("{}The check stopped at length {below}: {error}.", agreed(below).unwrap_or_default())
        }
        (Some(below), None) => {
            format!("{}Longer strings were not checked.", agreed(below).unwrap_or_default())
        }
    };
    Ok(CheckResult {
        passes,
        is_complete: agree_below.is_none_or(|below| below > reference.length),
        difference: difference.map(|found| (found.string, found.weights.each_ref().map(Sum::from))),
        extent,
        conditions,
    })
}
