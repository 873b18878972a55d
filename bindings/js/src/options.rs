//! What comes from JavaScript, and the errors that go back.

use serde::Deserialize;
use serde_json::json;
use stringsum::{Error, Limits, Reading, RepairOptions, Semiring};
use stringsum_steps::{Refusal, Settings};
use wasm_bindgen::JsValue;

pub type Outcome<T> = Result<T, Failure>;

/// An error, which is thrown to JavaScript as a string of JSON.
pub struct Failure(serde_json::Value);

impl Failure {
    pub fn input(message: impl Into<String>) -> Self {
        Self(json!({ "code": "input", "message": message.into(), "diagnostics": [] }))
    }

    /// The failure for arguments of the wrong shape. Their place in the JSON would mean nothing to the caller.
    pub fn of_json(error: serde_json::Error) -> Self {
        let message = error.to_string();
        Self::input(format!(
            "the options are wrong: {}",
            message.split(" at line ").next().unwrap_or_default()
        ))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let (code, diagnostics) = match &error {
            Error::Input(diagnostics) => ("input", &diagnostics[..]),
            Error::Limit { .. } => ("limit", &[][..]),
            _ => ("no-answer", &[][..]),
        };
        Self(json!({ "code": code, "message": error.to_string(), "diagnostics": diagnostics }))
    }
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Usage(message) => Self::input(message),
            Refusal::Library(error) => error.into(),
        }
    }
}

impl From<Failure> for JsValue {
    fn from(failure: Failure) -> Self {
        failure.0.to_string().into()
    }
}

/// The limits that the caller sets.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct OwnLimits {
    memory: Option<u64>,
    steps: Option<u64>,
    rules: Option<u64>,
    digits: Option<u64>,
    nodes: Option<u64>,
}

/// The options of all the methods. A misspelt option is an error.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct Options {
    pub semiring: Option<Semiring>,
    limits: OwnLimits,
    pub format: Option<String>,
    pub file_name: Option<String>,
    pub reading: Option<Reading>,
    pub symbols: Option<String>,
    pub output_symbols: Option<String>,
    pub alphabet: Vec<String>,
    pub count: Option<usize>,
    pub string: Option<String>,
    pub chart: bool,
    pub seed: Option<u64>,
    length: Option<usize>,
    insert: Option<String>,
    delete: Option<String>,
    replace: Option<String>,
}

impl Options {
    pub fn parse(json: &str) -> Outcome<Self> {
        serde_json::from_str(json).map_err(Failure::of_json)
    }

    /// The most words in a string that a search tries.
    pub fn length(&self) -> usize {
        self.length.unwrap_or(8)
    }

    /// The weights of a repair's edits.
    pub fn edits(&self) -> Outcome<RepairOptions> {
        let edits =
            self.insert.iter().try_fold(RepairOptions::default(), |edits, weight| edits.insert(weight))?;
        let edits = self.delete.iter().try_fold(edits, |edits, weight| edits.delete(weight))?;
        Ok(self.replace.iter().try_fold(edits, |edits, weight| edits.replace(weight))?)
    }

    pub fn settings(&self) -> Settings {
        Settings { semiring: self.semiring, limits: self.limits() }
    }

    pub fn limits(&self) -> Limits {
        const WASM_MEMORY: u64 = 1_000_000_000;
        let (own, mut limits) = (&self.limits, Limits::default());
        limits.memory = own.memory.unwrap_or(WASM_MEMORY);
        limits.steps = own.steps.unwrap_or(limits.steps);
        limits.rules = own.rules.unwrap_or(limits.rules);
        limits.digits = own.digits.unwrap_or(limits.digits);
        limits.nodes = own.nodes.unwrap_or(limits.nodes);
        limits
    }
}
