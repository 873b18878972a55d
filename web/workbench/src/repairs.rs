//! The closest strings to one that the model rejects.

use std::sync::Arc;

use stringsum::internals::IS_STARTER;
use stringsum::internals::error::Result;
use stringsum::internals::model::{Edits, Text};
use stringsum::internals::semiring::Number;
use stringsum::{Engine, Error, Semiring, Value};

use super::Reply;
use super::adjoining::is_large;
use super::derivations::Parse;
use super::memo::Memo;
use super::models::{EngineKey, Models};
use super::session::Job;

const MOST_REPAIRS: usize = 3;
/// The most words in a string that is repaired under a grammar.
const LONGEST_CONTEXT_FREE: usize = 100;
/// The most words in a string that is repaired under a tree-adjoining model.
const LONGEST_TREE_ADJOINING: usize = 16;

#[derive(Default)]
pub(super) struct State {
    repairs: Memo<(EngineKey, Arc<[Text]>), Vec<String>>,
}

impl State {
    /// Sends the repairs. There are none if the string is derived, or if finding them is too much work.
    pub fn show(&self, job: &Job, models: &Models, parse: &Parse) {
        let (engine, words) = (&models.engine, &parse.words);
        let longest = match engine.program() {
            None => LONGEST_CONTEXT_FREE,
            Some(program) if is_large(program) => 0,
            Some(_) => LONGEST_TREE_ADJOINING,
        };
        let find =
            || match !IS_STARTER && (1..=longest).contains(&words.len()) && parse.is_rejected(job, models) {
                true => repairs(job, engine, words).unwrap_or_default(),
                false => Vec::new(),
            };
        job.send(Reply::Repairs(self.repairs.get((models.engine_key.clone(), words.clone()), find)));
    }
}

/// The best repairs of a rejected string.
fn repairs(job: &Job, engine: &Engine, words: &[Text]) -> Result<Vec<String>> {
    let search = |is_weighted: bool| {
        let is_cost = is_weighted && engine.semiring() == Semiring::Tropical;
        // Of repairs with equally many edits, those that keep the user's words come first.
        let weight = |text| Number::parse(text).ok().filter(|_| !is_cost).map(Into::into);
        let edits = Edits { insert: None, delete: weight("1e-10"), replace: weight("1e-11") };
        engine.closest(words, &edits, is_weighted, MOST_REPAIRS, &job.side_budget())
    };
    // Weights above one can leave no best repair, and then the edits alone decide.
    let found = match search(true) {
        Err(Error::NoAnswer(_)) => search(false)?,
        found => found?,
    };
    // Repairs that take a whole edit more than the best one are noise.
    let is_close =
        |weight: &Value| found[0].0.score() - weight.score() < if weight.is_exact() { 1.0 } else { 12.0 };
    Ok(found
        .iter()
        .filter(|(weight, words)| is_close(weight) && !words.is_empty())
        .map(|(_, words)| engine.join(words))
        .collect())
}
