//! The Tree-adjoining view. It also stands in for the other views when their model is tree-adjoining.

mod analysis;
mod elementary;
mod equivalent;
mod failure;
mod forms;
mod machine;
mod pops;
mod reply;
mod spines;
mod why;

use std::rc::Rc;
use std::sync::Arc;

pub use reply::{ControlWord, Form, FormPiece, Parts, Verdict, Walkthrough};

use stringsum::internals::engine::Parsed;
use stringsum::internals::figure::hue;
use stringsum::internals::model::{Form as Kind, Text};
use stringsum::internals::two_level::{CompiledModel, Program, SpineDerivation};
use stringsum::{Automaton, Value};

use self::failure::Failure;
use super::derivations::Parse;
use super::memo::Shared;
use super::models::{EngineKey, Models};
use super::session::Job;
use super::{Notice, Outcome, Pane, Reply, sketch};

/// The inputs of one request: the model, the automaton if there is one, and the words of the string.
#[derive(Clone, Copy)]
struct Query<'a> {
    job: &'a Job<'a>,
    model: &'a CompiledModel,
    program: &'a Program,
    automaton: Option<&'a Automaton>,
    words: &'a [Text],
}

impl<'a> Query<'a> {
    fn new(job: &'a Job, models: &'a Models, model: &'a CompiledModel, parse: &'a Parse) -> Self {
        Self {
            job,
            model,
            program: &model.program,
            automaton: models.engine.automaton(),
            words: &parse.words,
        }
    }

    fn chosen(self, parse: &Parse) -> Outcome<Chosen> {
        let ranked = parse.chosen(self.job)?;
        let spined =
            SpineDerivation::new(self.program, parse.parsed.clone()?.input(), self.automaton, &ranked.labels);
        Ok(Chosen { spined, weight: ranked.weight.clone() })
    }

    fn is_large(self) -> bool {
        is_large(self.program)
    }

    /// Whether the pop computations are shown. They need the sparse chart.
    fn has_pops(self, models: &Models, parse: &Parse) -> bool {
        !self.is_large()
            || self.words.len() <= pops::MOST_WORDS_IF_LARGE && !parse.is_rejected(self.job, models)
    }
}

/// Whether a model is so large that its sparse chart takes seconds, and that explaining a rejection would hold up the
/// typing.
pub(super) fn is_large(program: &Program) -> bool {
    program.kinds.len() > 5000
}

/// The derivation that the user chose from the list.
#[derive(Clone)]
struct Chosen {
    spined: SpineDerivation,
    weight: Value,
}

type StringKey = (EngineKey, Arc<[Text]>);

#[derive(Default)]
pub(super) struct State {
    pub analysis: analysis::State,
    failure: Shared<StringKey, Failure>,
    /// The key has the first word of the visible part of the string.
    table: Shared<(StringKey, usize), pops::Table>,
    sketch: sketch::State,
}

impl State {
    /// Why the string has no derivation, if it has none.
    fn failure(&self, query: Query, models: &Models, parse: &Parse) -> Option<Outcome<Rc<Failure>>> {
        let key = (models.engine_key.clone(), parse.words.clone());
        parse.is_rejected(query.job, models).then(|| self.failure.share(key, || Failure::new(query)))
    }

    pub fn show(&self, job: &Job, models: &Models, model: &CompiledModel, parse: &Parse) {
        let query = Query::new(job, models, model, parse);
        let (program, ranked, chosen) = (query.program, parse.chosen(job), query.chosen(parse));
        let failure = match query.is_large() {
            true => parse.is_rejected(job, models).then(|| Ok(Rc::new(Failure::unexplained()))),
            false => self.failure(query, models, parse),
        };
        job.send(Reply::Parts(Parts {
            machine: program.machine().is_some(),
            pops: query.has_pops(models, parse),
        }));
        match program.source.form() {
            Kind::Tag(tag) => elementary::show(query, tag, &chosen, failure),
            _ => spines::show(query, &chosen, failure),
        }
        if query.automaton.is_some() {
            let path = ranked.ok().map(|ranked| models.engine.path_as_written(&ranked.path));
            self.sketch.show(job, &sketch::Marks { path, ..Default::default() });
        }
    }

    /// Sends a word's trees, the derivation in another formalism, the pop computations and the explanation of a number.
    /// `all` gives the parse of all strings.
    pub fn show_details(
        &self,
        job: &Job,
        models: &Models,
        model: &CompiledModel,
        parse: &Parse,
        all: impl Fn() -> Outcome<Rc<Parsed>>,
    ) {
        let query = Query::new(job, models, model, parse);
        let chosen = query.chosen(parse);
        if let Kind::Tag(tag) = query.program.source.form() {
            job.send(Reply::Figure(Pane::Anchored, elementary::anchored(query, tag, &chosen)));
        }
        equivalent::show(query, &chosen);
        if let (true, Some(Ok(failure))) = (query.is_large(), self.failure(query, models, parse)) {
            job.send(Reply::Verdict(Some(failure.verdict(query))));
        }
        let window = pops::window(query);
        let table = match query.automaton {
            Some(_) => Err(Notice::Nothing(
                "Pop computations are shown for a string alone, in the Tree-adjoining view.".into(),
            )),
            None if !query.has_pops(models, parse) => Err(Notice::Nothing(format!(
                "In a model this large, numbers are explained only for a derived string of up to {} words.",
                pops::MOST_WORDS_IF_LARGE
            ))),
            None => parse.parsed.clone().and_then(|parsed| {
                let key = ((models.engine_key.clone(), parse.words.clone()), window.start);
                self.table.share(key, || pops::Table::new(query, &parsed, &window))
            }),
        };
        let item = pops::show(query, table.clone());
        let (why, figure) =
            why::explain(query, table.map(|table| (table, item)), all, self.failure(query, models, parse));
        job.send(Reply::Why(why));
        job.send(Reply::Figure(Pane::Deduction, figure));
    }
}
