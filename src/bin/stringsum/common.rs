//! The options that every command takes.

use std::io::Write;
use std::path::Path;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde_json::json;
use stringsum::{Automaton, Diagnostic, Engine, Grammar, Limits, Model, Reconciled, Semiring};

use crate::failure::{Failure, Outcome};
use crate::filter::Filter;
use crate::import::Import;
use crate::source::Source;

const MEGABYTE: u64 = 1_000_000;

#[derive(Args)]
#[command(next_help_heading = "Options of every command")]
pub struct Common {
    /// How to read and combine weights [default: the file's %semiring, or real]
    #[arg(long, global = true, value_name = "NAME", ignore_case = true,
        value_parser = PossibleValuesParser::new(Semiring::ALL.iter().map(|s| s.name())).try_map(|name| name.parse::<Semiring>()))]
    pub semiring: Option<Semiring>,
    /// Read each cost c of a `%semiring tropical` model as the probability e^-c
    #[arg(long, global = true)]
    convert_costs: bool,
    /// Print JSON, one object a line
    #[arg(long, global = true)]
    pub json: bool,
    #[command(flatten)]
    pub import: Import,

    /// Megabytes of working memory
    #[arg(long, global = true, value_name = "MB", help_heading = "Limits", default_value_t = Limits::default().memory / MEGABYTE)]
    max_memory: u64,
    /// Steps of work for one answer
    #[arg(long, global = true, value_name = "N", help_heading = "Limits", default_value_t = Limits::default().steps)]
    max_steps: u64,
    /// Rules in a grammar that is produced
    #[arg(long, global = true, value_name = "N", help_heading = "Limits", default_value_t = Limits::default().rules)]
    max_rules: u64,
    /// Digits of one exact number
    #[arg(long, global = true, value_name = "N", help_heading = "Limits", default_value_t = Limits::default().digits)]
    max_digits: u64,
    /// Rules and words in one derivation
    #[arg(long, global = true, value_name = "N", help_heading = "Limits", default_value_t = Limits::default().nodes)]
    max_nodes: u64,
}

impl Common {
    pub fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.memory = self.max_memory.saturating_mul(MEGABYTE);
        limits.steps = self.max_steps;
        limits.rules = self.max_rules;
        limits.digits = self.max_digits;
        limits.nodes = self.max_nodes;
        limits
    }

    /// The semiring to work in, given the one that the input declares.
    pub fn semiring(&self, declared: Option<Semiring>) -> Semiring {
        self.semiring.or(declared).unwrap_or_default()
    }

    /// Reads the model of a command that takes only one.
    pub fn model(&self, source: &Source) -> Outcome<Model> {
        let model = self.converted(source, self.import.model(source, self.limits())?)?;
        tell_of_costs(source, &model, model.check_costs(self.semiring(model.semiring())));
        Ok(model)
    }

    /// Reads the first file's model, and reconciles its weights with those of `second`. Returns both models and the
    /// semiring to work in.
    pub fn pair(&self, sources: [&Source; 2], second: Model) -> Outcome<([Model; 2], Semiring)> {
        let first = self.converted(sources[0], self.import.model(sources[0], self.limits())?)?;
        let second = self.converted(sources[1], second)?;
        // Only the model whose weights are converted can cause an error, so errors point into its file.
        let is_first_converted =
            (first.semiring() == Some(Semiring::Tropical)) != (self.semiring == Some(Semiring::Tropical));
        let Reconciled { models, semiring, notes, .. } =
            sources[usize::from(!is_first_converted)].blame(first.reconcile(&second, self.semiring))?;
        for ((source, model), note) in sources.into_iter().zip(&models).zip(notes) {
            tell_of_costs(source, model, note);
        }
        Ok((models, semiring))
    }

    /// Like [`Self::pair`], for a model and the automaton that it is intersected with.
    pub fn with_automaton(
        &self,
        sources: [&Source; 2],
        automaton: Automaton,
    ) -> Outcome<(Model, Automaton, Semiring)> {
        match self.pair(sources, Model::Automaton(automaton))? {
            ([model, Model::Automaton(automaton)], semiring) => Ok((model, automaton, semiring)),
            _ => Err(Failure::usage(
                "the second model is not a finite automaton",
                "give it in place of the first",
            )),
        }
    }

    fn converted(&self, source: &Source, model: Model) -> Outcome<Model> {
        match (self.convert_costs, self.semiring) {
            (false, _) => Ok(model),
            (true, Some(Semiring::Tropical)) => Err(Failure::usage(
                "`tropical` needs costs, and --convert-costs makes probabilities of them",
                "leave one of the two out",
            )),
            (true, _) => source.blame(model.costs_to_probabilities()),
        }
    }

    /// Any model as a grammar with the same derivations.
    pub fn to_grammar(&self, source: &Source, model: Model) -> Outcome<Grammar> {
        if matches!(model, Model::TreeAdjoining(_)) {
            return Err(Failure::usage(
                "this needs a context-free model, and a tree-adjoining one may derive more than any of those",
                "`transform` takes it with the steps `trim` and `normal-form`, and `convert` with `--to two-level`, `tag`, `lig` or `epda`",
            ));
        }
        source.blame(model.to_grammar(self.semiring(model.semiring()), self.limits()))
    }

    /// The engine of the model in a file, intersected with the automaton that `filter` names, if it names one.
    pub fn engine(&self, path: &Path, filter: &Filter) -> Outcome<Engine> {
        let source = Source::read(path)?;
        let Some((other, automaton)) = filter.read(path, self)? else {
            let model = self.model(&source)?;
            let engine = self.compile(&source, &model, self.semiring(model.semiring()))?;
            // The command ends when it is done with the engine, so freeing that would only take time.
            std::mem::forget(engine.clone());
            return Ok(engine);
        };
        let (model, automaton, semiring) = self.with_automaton([&source, &other], automaton)?;
        let both = other.blame(self.compile(&source, &model, semiring)?.intersected(&automaton))?;
        other.tell(both.automaton_notes());
        Ok(both)
    }

    /// The engine of the model in a file, for a command that needs its rules. A finite automaton becomes a grammar.
    pub fn unfolded_engine(&self, path: &Path) -> Outcome<Engine> {
        Ok(self.engine(path, &Filter::default())?.unfolded()?)
    }

    pub fn compile(&self, source: &Source, model: &Model, semiring: Semiring) -> Outcome<Engine> {
        source.blame(model.check(semiring))?;
        let engine = source.blame(Engine::new(model, semiring, self.limits()))?;
        source.tell(engine.model_notes());
        Ok(engine)
    }

    pub fn print(&self, model: &Model, out: &mut impl Write) -> Outcome {
        match self.json {
            true => writeln!(out, "{}", json!({ "kind": model.kind(), "text": model.to_string() }))?,
            false => write!(out, "{model}")?,
        }
        Ok(())
    }
}

/// Prints a note on a model's weights. If the model still has costs, the help names the option that converts them.
fn tell_of_costs(source: &Source, model: &Model, mut note: Option<Diagnostic>) {
    if let (Some(Diagnostic { help: Some(help), .. }), Some(Semiring::Tropical)) =
        (&mut note, model.semiring())
    {
        *help = "give --convert-costs to read each cost c as the probability e^−c, or choose `--semiring tropical`".into();
    }
    source.tell(note.as_slice());
}

/// Formats a number as sums are printed, with an exponent if it is very small or very large.
pub fn decimal(number: f64) -> String {
    if number == 0.0 || (1e-5..1e16).contains(&number) { number.to_string() } else { format!("{number:e}") }
}

/// A cell of a tab-separated table, in the quotes that R and pandas expect if it needs any.
pub fn cell(text: &str) -> std::borrow::Cow<'_, str> {
    match text.contains(['"', '\t', '\n', '\r']) {
        true => format!("\"{}\"", text.replace('"', "\"\"")).into(),
        false => text.into(),
    }
}
