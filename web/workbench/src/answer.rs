//! Whether a string is derived, and in how many ways: for the string in the bar, and for those in the user's list.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use stringsum::internals::engine::Parsed;

use super::derivations::count_text;
use super::memo::Memo;
use super::models::{EngineKey, Models};
use super::session::Job;
use super::{Outcome, Reply, Sum, View};

/// The plain answer about a string.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Answer {
    /// Whether there is a derivation.
    pub is_yes: bool,
    /// The answer in a word or two, such as `Derived`.
    pub word: String,
    /// How many derivations there are, such as `in 2 ways`. It is empty if there are none.
    pub ways: String,
}

/// Answers for `parsed`, which is of a string, or else of a whole intersection.
pub(super) fn answer(job: &Job, parsed: &Parsed, is_string: bool) -> Outcome<Answer> {
    let is_yes = parsed.has_derivation(&job.budget())?;
    let ([no, yes], noun) = match (is_string, job.request.view) {
        (false, _) => (["Empty", "Not empty"], "derivation"),
        (_, View::Automaton) => (["Rejected", "Accepted"], "way"),
        _ => (["Not derived", "Derived"], "way"),
    };
    let lead = if is_string { "in" } else { "with" };
    let ways = is_yes.then(|| match parsed.count(&job.budget()) {
        Err(_) => format!("{lead} too many {noun}s to count"),
        Ok(count) => format!(
            "{lead} {} {noun}{}",
            count_text(Some(&count)),
            if count.to_f64() == 1.0 { "" } else { "s" }
        ),
    });
    Ok(Answer { is_yes, word: if is_yes { yes } else { no }.into(), ways: ways.unwrap_or_default() })
}

/// A string of the user's list, with its answer and its stringsum.
pub type Tested = (Arc<str>, Outcome<(Answer, Outcome<Sum>)>);

type TestedStrings = RefCell<FxHashMap<Arc<str>, Tested>>;

/// The results for the user's list, kept while the models stay the same.
#[derive(Default)]
pub(super) struct Tests(Memo<EngineKey, Rc<TestedStrings>>);

impl Tests {
    pub fn show(&self, job: &Job, Models { engine, engine_key, .. }: &Models) {
        let known = self.0.get(engine_key.clone(), Rc::default);
        let test = |string: &str| {
            let parsed = engine.parsed(Some(&engine.alphabet().split(string)), &job.budget())?;
            let sum = parsed.sum(&job.budget()).map(|sum| Sum::from(&sum));
            Ok((answer(job, &parsed, true)?, sum.map_err(Into::into)))
        };
        let results = job.request.tests.iter().map(|each| {
            let string = &each.string;
            known.borrow_mut().entry(string.clone()).or_insert_with(|| (string.clone(), test(string))).clone()
        });
        job.send(Reply::Tests(results.collect()));
    }
}
