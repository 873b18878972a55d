//! The Automaton view: a finite or pushdown automaton alone, running a string or under a construction.

mod construction;
mod reader;
mod regex;
mod run;
mod subsets;
mod worked;

use std::rc::Rc;
use std::sync::Arc;

use stringsum::Semiring;

pub use self::construction::{Construction, Operands};
pub(super) use self::reader::Reader;
use self::worked::Worked;
use super::derivations::Parse;
use super::memo::Memo;
use super::models::Models;
use super::session::Job;
use super::{Outcome, sketch};

type WorkedKey = (Arc<str>, Option<Semiring>, Construction, Operands);

#[derive(Default)]
pub(super) struct State {
    sketch: sketch::State,
    worked: Memo<WorkedKey, Outcome<Rc<Worked>>>,
}

impl State {
    /// Sends the view's figures. `read` is `None` if the automaton's text is blank or has a mistake.
    pub fn show(&self, job: &Job, read: Option<(&Models, &Parse)>) {
        let request = job.request;
        let Some(construction) = request.construction else { return run::show(job, &self.sketch, read) };
        // A mistake keeps the last figures.
        if read.is_some() || construction == Construction::FromRegex || request.automaton.trim().is_empty() {
            let key = (request.automaton.clone(), request.semiring, construction, request.operands.clone());
            let work = || construction.work(job, read.map(|(models, _)| models)).map(Rc::new);
            worked::show(job, &self.worked.get(key, work));
        }
    }
}
