//! The library's errors, on their way to being the exceptions of `stringsum/_errors.py`.

use pyo3::prelude::*;
use serde_json::json;
use stringsum::Error;
use stringsum_steps::Refusal;

pub type Outcome<T> = Result<T, Failure>;

pub enum Failure {
    /// A refusal, with the index of its string if that is one of a batch.
    Refused(Refusal, Option<usize>),
    Raised(PyErr),
}

impl Failure {
    pub fn usage(message: impl Into<String>) -> Self {
        Refusal::Usage(message.into()).into()
    }

    pub fn of_string(error: Error, index: usize) -> Self {
        Self::Refused(error.into(), Some(index))
    }
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal, None)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Refusal::from(error).into()
    }
}

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Self {
        Self::Raised(error)
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        let (refusal, index) = match failure {
            Failure::Raised(error) => return error,
            Failure::Refused(refusal, index) => (refusal, index),
        };
        let (code, message, diagnostics) = match &refusal {
            Refusal::Usage(message) => ("input", message.clone(), &[][..]),
            Refusal::Library(error @ Error::Input(diagnostics)) => {
                ("input", error.to_string(), &diagnostics[..])
            }
            Refusal::Library(error @ Error::Limit { .. }) => ("limit", error.to_string(), &[][..]),
            Refusal::Library(error) => ("no-answer", error.to_string(), &[][..]),
        };
        let arguments = (code, message, json!(diagnostics).to_string(), index);
        Python::attach(|py| {
            let made =
                py.import("stringsum._errors").and_then(|own| own.call_method1("from_core", arguments));
            made.map_or_else(|error| error, Self::from_value)
        })
    }
}
