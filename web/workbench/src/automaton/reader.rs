//! Reading the automaton's editor as a model of its own.

use std::rc::Rc;
use std::sync::Arc;

use stringsum::internals::chart::CompiledGrammar;
use stringsum::internals::error::Result;
use stringsum::internals::format::check_size;
use stringsum::{Diagnostic, Engine, FileFormat, Format, Model, Semiring};

use crate::memo::Memo;
use crate::models::{EngineKey, Models, automaton_facts, convert_pushdown, is_unweighted, reading};
use crate::session::Job;
use crate::{Reading, Reply, Source, WorkerRole};

type Read = Result<(Rc<Models>, Reading)>;

#[derive(Default)]
pub(crate) struct Reader(Memo<(Arc<str>, Option<Semiring>), Read>);

impl Reader {
    /// Reads the automaton and sends its messages. Returns `None` if its text is blank or refused.
    pub fn read(&self, job: &Job) -> Option<Rc<Models>> {
        let (text, tells) = (&job.request.automaton, job.request.role == WorkerRole::Figures);
        let read = self.0.get((text.clone(), job.request.semiring), || read(job, text));
        if let (Ok((models, _)), true) = (&read, tells) {
            job.send(Reply::Semiring(models.grammar_key.1));
            job.send(Reply::Unweighted(models.is_unweighted));
        }
        tells.then(|| job.send(Reply::Format(format(text))));
        let is_blank = matches!(text.trim(), "" | "%pda" | "%fsa");
        job.send(Reply::Reading(
            Source::Automaton,
            if is_blank { Reading::default() } else { reading(&read, text) },
        ));
        read.ok().map(|(models, _)| models)
    }
}

fn format(text: &str) -> Format {
    if Format::of(text) == Format::Pushdown { Format::Pushdown } else { Format::Automaton }
}

fn read(job: &Job, text: &Arc<str>) -> Read {
    let foreign = FileFormat::of(text, None);
    if foreign != FileFormat::Stringsum {
        return Err(Diagnostic::error(format!(
            "this looks like {}, which must be converted first",
            foreign.title()
        ))
        .into());
    }
    check_size(text, &job.budget())?;
    let model = if format(text) == Format::Pushdown {
        Format::Pushdown.read(text)?
    } else {
        Model::Automaton(text.parse()?)
    };
    let semiring = job.request.semiring.or(model.semiring()).unwrap_or_default();
    model.check(semiring)?;
    let (compiled, pushdown, automaton, mut reading) = match &model {
        Model::Pushdown(machine) => {
            let (converted, reading) = convert_pushdown(machine)?;
            (Model::Grammar(converted.grammar().clone()), Some(Rc::new(converted)), None, reading)
        }
        Model::Automaton(automaton) => {
            let mut facts = automaton_facts(automaton);
            facts.push(
                if automaton.info().deterministic { "deterministic" } else { "nondeterministic" }.into(),
            );
            let reading = Reading { diagnostics: automaton.notes().into(), facts, ..Reading::default() };
            (model.clone(), None, Some(Rc::new(automaton.clone())), reading)
        }
        other => return Err(Diagnostic::error(format!("this view cannot show a {}", other.kind())).into()),
    };
    reading.diagnostics.extend(model.check_costs(semiring));
    let engine = Engine::compile(&compiled, semiring, job.limits(), &job.budget())?;
    let index =
        engine.compiled_grammar().cloned().unwrap_or_else(|| CompiledGrammar::new(engine.index().clone()));
    let engine_key = EngineKey::of_automaton(text, semiring);
    let models = Models {
        grammar_key: (text.clone(), semiring),
        engine_key,
        without_automaton: engine.clone(),
        engine,
        index,
        grammar: None,
        pushdown,
        automaton,
        is_unweighted: is_unweighted(job, semiring, [&model]),
    };
    Ok((Rc::new(models), Reading { formats: model.formats(), ..reading }))
}
