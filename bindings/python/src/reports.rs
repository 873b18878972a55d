//! The questions about a model as it is written, whose answers are mostly JSON.

use pyo3::prelude::*;
use serde_json::json;
use stringsum::{Difference, Exercise, Reconciled, Semiring, TableReportOptions};

use crate::failure::{Failure, Outcome};
use crate::model::{Model, grammar};
use crate::number::Number;

/// A string on which two models differ, with its weight in each.
type Differing = Option<(String, Number, Number)>;

fn differing(difference: Option<Difference>, semiring: Semiring) -> Differing {
    difference.map(|Difference { string, weights: [own, other], .. }| {
        (string, Number(own, semiring), Number(other, semiring))
    })
}

#[pyfunction]
pub fn info(py: Python<'_>, model: Model) -> Outcome<String> {
    model.ask(py, None, |model, settings| Ok(json!(model.info(settings.limits)?).to_string()))
}

#[pyfunction]
pub fn export(py: Python<'_>, model: Model, format: String, semiring: Option<&str>) -> Outcome<String> {
    model.ask(py, semiring, move |model, settings| {
        Ok(json!(model.export(format.parse()?, settings.semiring)?).to_string())
    })
}

/// The parse table as JSON and as text, with the trace of `words` if they are given.
#[pyfunction]
pub fn table(
    py: Python<'_>,
    model: Model,
    method: String,
    words: Option<Vec<String>>,
    choices: Vec<usize>,
    is_brief: bool,
) -> Outcome<(String, String)> {
    model.ask(py, None, move |model, settings| {
        let options = TableReportOptions::default().brief(is_brief);
        let options = words.iter().fold(options, |options, words| options.trace(words, &choices));
        let report =
            grammar(model, settings)?.parse_table(method.parse()?, settings.limits)?.report(&options)?;
        let data = serde_json::to_string(&report).map_err(|error| Failure::usage(error.to_string()))?;
        Ok((data, report.to_string()))
    })
}

/// Compares two models. Two finite automata are compared at every length if no `length` is given, where that is decidable.
#[pyfunction]
pub fn compare(
    py: Python<'_>,
    model: Model,
    other: Model,
    length: Option<usize>,
    semiring: Option<&str>,
) -> Outcome<(String, Differing)> {
    model.ask(py, semiring, move |model, settings| {
        let Reconciled { models, semiring, notes, .. } = model.reconcile(&other.model, settings.semiring)?;
        let notes: Vec<_> = notes.into_iter().flatten().collect();
        if let (None, [stringsum::Model::Automaton(own), stringsum::Model::Automaton(other)]) =
            (length, &models)
            && let Ok(difference) = own.difference(other, semiring, settings.limits)
        {
            let facts = json!({ "agree_below": null, "stopped": null, "notes": notes });
            return Ok((facts.to_string(), differing(difference, semiring)));
        }
        let found = models[0].compare(&models[1], semiring, length.unwrap_or(8), settings.limits)?;
        let stopped = found.stopped.map(|error| error.to_string());
        let facts = json!({ "agree_below": found.agree_below, "stopped": stopped, "notes": notes });
        Ok((facts.to_string(), differing(found.difference, semiring)))
    })
}

/// Marks a model as the answer to the exercise in a text.
#[pyfunction]
pub fn mark(py: Python<'_>, answer: Model, exercise: String) -> Outcome<(String, Differing)> {
    answer.ask(py, None, move |answer, settings| {
        let marks = exercise.parse::<Exercise>()?.mark(answer, settings.limits)?;
        let broken: Vec<_> = marks.conditions.iter().filter_map(|(own, how)| Some((own.name(), how.as_ref()?))).collect();
        let stopped = marks.stopped.as_ref().map(ToString::to_string);
        let facts = json!({ "passes": marks.passes(), "agree_below": marks.agree_below, "stopped": stopped, "broken": broken });
        Ok((facts.to_string(), differing(marks.difference, marks.semiring)))
    })
}
