//! Reading the user's texts into models, and the messages that the page shows under each editor.

use std::rc::Rc;
use std::sync::Arc;

use stringsum::Engine;
use stringsum::Limits;
use stringsum::Semiring;
use stringsum::internals::IS_STARTER;
use stringsum::internals::budget::grouped;
use stringsum::internals::chart::CompiledGrammar;
use stringsum::internals::error::Result;
use stringsum::internals::model::Form;
use stringsum::internals::two_level::Program;
use stringsum::{Automaton, Grammar, Model, Reconciled, TreeAdjoining};
use stringsum::{Diagnostic, Error, Severity};
use stringsum::{FileFormat, Format, Importer};
use stringsum::{Pushdown, PushdownGrammar};

use super::costs::with_conversion;
use super::memo::Memo;
use super::session::Job;
use super::{Palette, Reading, Reply, Source, View, WorkerRole};

/// The most rules that converting a pushdown automaton or a tree-adjoining model may produce.
const MOST_CONVERTED: u64 = 1_000_000;

/// The cache key of a compiled grammar: its text and the semiring.
pub(super) type GrammarKey = (Arc<str>, Semiring);

/// The cache key of [`Models::engine`].
#[derive(Clone, PartialEq)]
pub(super) struct EngineKey {
    grammar: GrammarKey,
    is_two_level: bool,
    /// The automaton's text, and whether the construction is the original one of 1961.
    automaton: Option<(Arc<str>, bool)>,
}

impl EngineKey {
    /// The key of an automaton that is a model of its own.
    pub fn of_automaton(text: &Arc<str>, semiring: Semiring) -> Self {
        Self { grammar: ("\0".into(), semiring), is_two_level: false, automaton: Some((text.clone(), false)) }
    }
}

/// Whether weights mean nothing here: the semiring ignores them, or neither the models nor the user speak of them.
pub(super) fn is_unweighted<'a>(
    job: &Job,
    semiring: Semiring,
    models: impl IntoIterator<Item = &'a Model>,
) -> bool {
    let is_plain = |model: &Model| model.semiring().is_none() && model.weights().is_empty();
    semiring == Semiring::Boolean || job.request.semiring.is_none() && models.into_iter().all(is_plain)
}

/// A pushdown automaton's grammar, and the messages and facts for its editor.
pub(super) fn convert_pushdown(machine: &Pushdown) -> Result<(PushdownGrammar, Reading)> {
    let mut limits = Limits::default();
    limits.rules = MOST_CONVERTED;
    let (info, converted) = (machine.info(), machine.to_grammar(limits)?);
    let facts = vec![
        "pushdown automaton".into(),
        counted(info.states, "state"),
        counted(info.transitions, "transition"),
    ];
    let diagnostics = [machine.notes(), converted.grammar().notes()].concat();
    Ok((converted, Reading { diagnostics, facts, ..Reading::default() }))
}

/// The editors' models, compiled for a semiring that can read their weights.
pub(super) struct Models {
    pub grammar_key: GrammarKey,
    pub engine_key: EngineKey,
    /// The engine that answers the view's questions. In the Intersect view it has the automaton.
    pub engine: Engine,
    /// The engine of the first editor's model alone.
    pub without_automaton: Engine,
    /// The model's grammar, whose chart the page draws.
    pub index: Arc<CompiledGrammar>,
    /// The first editor's grammar, if it holds a context-free model.
    pub grammar: Option<Grammar>,
    /// Whether weights mean nothing here.
    pub is_unweighted: bool,
    /// The conversion that gave the grammar, if the model is a pushdown automaton.
    pub pushdown: Option<Rc<PushdownGrammar>>,
    /// The second editor's automaton with its wildcards, in the views that use it.
    pub automaton: Option<Rc<Automaton>>,
}

/// The model in the grammar's editor. A pushdown automaton is held as a grammar, with its conversion.
enum Written {
    ContextFree(Grammar, Option<Rc<PushdownGrammar>>),
    TreeAdjoining(TreeAdjoining),
}

type Compiled = (Engine, Arc<CompiledGrammar>);

impl Written {
    /// Prepares `model`, which was read from `text`, and gives the editor's colours and messages for it.
    fn new(model: Model, text: &str, job: &Job) -> Result<(Self, Palette, Reading)> {
        let formats = model.formats();
        let (written, palette, reading) = match model {
            Model::Pushdown(machine) if !IS_STARTER => {
                let (converted, reading) = convert_pushdown(&machine)?;
                (
                    Self::ContextFree(converted.grammar().clone(), Some(Rc::new(converted))),
                    Palette::of_pushdown(),
                    reading,
                )
            }
            Model::TreeAdjoining(model) if !IS_STARTER => {
                let format = format_of(&model);
                let program =
                    Program::new(&model, Semiring::Boolean, &job.budget().with_rules(MOST_CONVERTED))?;
                let (kind, noun) = match format {
                    Format::Tag => ("tree-adjoining grammar", "tree"),
                    Format::Lig => ("linear indexed grammar", "rule"),
                    Format::Epda => ("embedded pushdown automaton", "transition"),
                    _ => ("two-level model", "rule"),
                };
                let labels = program
                    .model
                    .markings
                    .iter()
                    .filter(|_| format == Format::TwoLevel)
                    .map(|marking| marking.label.to_string());
                let reading = Reading {
                    diagnostics: model.notes().into(),
                    facts: vec![kind.into(), counted(program.own_rules().len(), noun)],
                    ..Reading::default()
                };
                (Self::TreeAdjoining(model), Palette::of_two_level(program.skeleton(), labels), reading)
            }
            Model::Grammar(grammar) => {
                let (mut palette, facts) = (Palette::of(&grammar), grammar_facts(&grammar));
                // A text that the reader rewrites from another notation always has a note that says so.
                if !grammar.notes().is_empty() && FileFormat::of(text, None) == FileFormat::Stringsum {
                    palette = palette.with_notation(text);
                }
                let reading = Reading { diagnostics: grammar.notes().into(), facts, ..Reading::default() };
                (Self::ContextFree(grammar, None), palette, reading)
            }
            Model::Automaton(_) if !IS_STARTER => {
                let place = text
                    .parse::<Grammar>()
                    .err()
                    .and_then(|error| if let Error::Input(all) = error { all[0].place } else { None });
                let error =
                    Diagnostic::error("this is a finite automaton, and a grammar is needed here").at(place);
                return Err(error.help("it belongs in the editor of the Automaton tab").into());
            }
            other => return Err(Diagnostic::error(format!("the page cannot show a {}", other.kind())).into()),
        };
        Ok((written, palette, Reading { formats, ..reading }))
    }

    fn format(&self) -> Format {
        match self {
            Self::ContextFree(_, None) => Format::Grammar,
            Self::ContextFree(..) => Format::Pushdown,
            Self::TreeAdjoining(model) => format_of(model),
        }
    }

    fn compile(&self, semiring: Semiring, job: &Job) -> Result<Compiled> {
        let model = match self {
            Self::ContextFree(grammar, _) if !IS_STARTER && job.request.view == View::TreeAdjoining => {
                Model::TreeAdjoining(grammar.to_two_level())
            }
            Self::ContextFree(grammar, _) => Model::Grammar(grammar.clone()),
            Self::TreeAdjoining(model) => Model::TreeAdjoining(model.clone()),
        };
        let engine = Engine::compile(&model, semiring, job.limits(), &job.budget())?;
        let index = engine
            .compiled_grammar()
            .cloned()
            .unwrap_or_else(|| CompiledGrammar::new(engine.index().clone()));
        index.keep_charts();
        Ok((engine, index))
    }
}

fn format_of(model: &TreeAdjoining) -> Format {
    match *model.form() {
        Form::TwoLevel(_) => Format::TwoLevel,
        Form::Tag(_) => Format::Tag,
        Form::Lig(_) => Format::Lig,
        Form::Epda(_) => Format::Epda,
    }
}

pub(super) type Read<T> = Result<(Rc<T>, Reading)>;

/// The editors' models, reconciled so that costs and probabilities are not mixed.
struct Weighed {
    semiring: Semiring,
    is_unweighted: bool,
    /// The first editor's model, if its weights are converted.
    grammar: Option<Written>,
    /// The second editor's model, if its weights are converted.
    automaton: Option<Rc<Automaton>>,
    /// The message about each editor's weights, indexed by [`Source`].
    notes: [Option<Diagnostic>; 2],
}

impl Weighed {
    fn new(model: &Model, automaton: Option<&Automaton>, job: &Job) -> Result<Self> {
        let request = job.request;
        let (Some(other), false) = (automaton.cloned().map(Model::Automaton), IS_STARTER) else {
            let semiring = request.semiring.or(model.semiring()).unwrap_or_default();
            let warning =
                model.check_costs(semiring).map(|warning| with_conversion(warning, model, &request.grammar));
            let is_unweighted = is_unweighted(job, semiring, [model]);
            return Ok(Self {
                semiring,
                is_unweighted,
                grammar: None,
                automaton: None,
                notes: [warning, None],
            });
        };
        let Reconciled { models: [first, second], semiring, notes: [of_first, of_second], .. } =
            model.reconcile(&other, request.semiring)?;
        let notes = [(of_first, &first, &request.grammar), (of_second, &second, &request.automaton)].map(
            |(note, model, text)| {
                note.map(|note| if note.help.is_some() { with_conversion(note, model, text) } else { note })
            },
        );
        let grammar =
            (first.semiring() != model.semiring()).then(|| Written::new(first, "", job)).transpose()?;
        let automaton = match second {
            Model::Automaton(converted) if converted.semiring() != other.semiring() => {
                Some(Rc::new(converted))
            }
            _ => None,
        };
        let is_unweighted = is_unweighted(job, semiring, [model, &other]);
        Ok(Self { semiring, is_unweighted, grammar: grammar.map(|(written, ..)| written), automaton, notes })
    }
}

/// The grammar's text, the automaton's if there is one, and the semiring that the user chose.
type TextsAndSemiring = (Arc<str>, Option<Arc<str>>, Option<Semiring>);

/// Reads and compiles the editors' texts, and caches each stage.
#[derive(Default)]
pub(super) struct Reader {
    grammar: Memo<Arc<str>, Read<(Model, Written)>>,
    automaton: Memo<Arc<str>, Read<Automaton>>,
    weighed: Memo<TextsAndSemiring, Result<Rc<Weighed>>>,
    /// The compiled model. The key's `bool` says whether it is for the Tree-adjoining view.
    compiled: Memo<(GrammarKey, bool), Result<Compiled>>,
    intersected: Memo<EngineKey, Result<Engine>>,
    palette: Memo<Palette, ()>,
}

impl Reader {
    /// Reads the request's texts and sends their messages. Returns `None` if a text is refused, which leaves the rest
    /// of the page as it was.
    pub fn read(&self, job: &Job) -> Option<Models> {
        let request = job.request;
        let tell = |reply: Reply| (request.role == WorkerRole::Figures).then(|| job.send(reply));
        let grammar = self.grammar.get(request.grammar.clone(), || {
            let model = Importer::new().limits(job.limits()).read(&request.grammar)?;
            let (written, palette, reading) = Written::new(model.clone(), &request.grammar, job)?;
            self.palette.get(palette.clone(), || _ = tell(Reply::Palette(palette)));
            Ok((Rc::new((model, written)), reading))
        });
        let automaton = (request.view == View::Intersect).then(|| {
            self.automaton.get(request.automaton.clone(), || {
                let format = FileFormat::of(&request.automaton, None);
                if IS_STARTER || format != FileFormat::Stringsum {
                    return Err(Diagnostic::error(format!(
                        "this looks like {}, which must be converted first",
                        format.title()
                    ))
                    .into());
                }
                stringsum::internals::format::check_size(&request.automaton, &job.budget())?;
                let automaton: Automaton = request.automaton.parse()?;
                let (facts, formats) =
                    (automaton_facts(&automaton), Model::Automaton(automaton.clone()).formats());
                let reading =
                    Reading { diagnostics: automaton.notes().into(), facts, formats, ..Reading::default() };
                Ok((Rc::new(automaton), reading))
            })
        });

        let own_automaton = automaton.iter().flatten().map(|(automaton, _)| &**automaton).next();
        let weighed = grammar.as_ref().ok().map(|(read, _)| {
            let key =
                (request.grammar.clone(), own_automaton.map(|_| request.automaton.clone()), request.semiring);
            self.weighed.get(key, || Weighed::new(&read.0, own_automaton, job).map(Rc::new))
        });
        let (weighed, refusal) =
            weighed.map_or((None, None), |weighed| (weighed.clone().ok(), weighed.err()));
        let declared = request.semiring.or(own_automaton.and_then(Automaton::semiring)).unwrap_or_default();
        let semiring = weighed.as_ref().map_or(declared, |weighed| weighed.semiring);
        let note =
            |source: Source| weighed.as_ref().and_then(|weighed| weighed.notes[source as usize].clone());
        let converted = weighed.as_ref().and_then(|weighed| weighed.grammar.as_ref());
        let written = converted.or(grammar.as_ref().ok().map(|(read, _)| &read.1));
        let (own_grammar, pushdown) = match written {
            Some(Written::ContextFree(grammar, pushdown)) => (Some(grammar.clone()), pushdown.clone()),
            _ => (None, None),
        };
        let is_unweighted = weighed.as_ref().is_some_and(|weighed| weighed.is_unweighted);
        if let Some(written) = written {
            tell(Reply::Semiring(semiring));
            tell(Reply::Unweighted(is_unweighted));
            tell(Reply::Format(written.format()));
        }
        // The same text gives other weights once they are converted, so it gets another key.
        let grammar_key = (
            converted.map_or_else(|| request.grammar.clone(), |_| format!("\0{}", request.grammar).into()),
            semiring,
        );
        // A failed conversion is blamed on the model with costs, or under `tropical` on the model without them.
        let is_grammar_refused = grammar
            .as_ref()
            .is_ok_and(|(read, _)| read.0.has_costs() != (request.semiring == Some(Semiring::Tropical)));
        let refuse = |is_own: bool| refusal.clone().filter(|_| is_own).map_or(Ok(()), Err);
        let index = grammar.clone().and_then(|(read, mut reading)| {
            refuse(is_grammar_refused)?;
            reading.diagnostics.extend(note(Source::Grammar));
            let key = (grammar_key.clone(), request.view == View::TreeAdjoining);
            Ok((
                Rc::new(self.compiled.get(key, || converted.unwrap_or(&read.1).compile(semiring, job))?),
                reading,
            ))
        });
        let compiled = index.as_ref().ok().map(|(compiled, _)| &compiled.0);
        let is_two_level = compiled.is_some_and(|engine| !engine.is_context_free());
        let original = request.original && !is_two_level;
        let engine_key = EngineKey {
            grammar: grammar_key.clone(),
            is_two_level,
            automaton: automaton.is_some().then(|| (request.automaton.clone(), original)),
        };
        let mut intersected = None;
        let automaton = automaton.map(|read| {
            let (automaton, mut reading) = read?;
            refuse(!is_grammar_refused)?;
            reading.diagnostics.extend(note(Source::Automaton));
            let automaton =
                weighed.as_ref().and_then(|weighed| weighed.automaton.clone()).unwrap_or(automaton);
            automaton.numbers(semiring)?;
            if !IS_STARTER && let Some(engine) = compiled {
                let intersect = || engine.intersected_as_written(&automaton, original);
                let engine = intersected.insert(self.intersected.get(engine_key.clone(), intersect)?);
                if !request.reference.as_ref().is_some_and(super::ReferenceModel::asks_for_automaton) {
                    reading.diagnostics.extend_from_slice(engine.automaton_notes());
                }
            }
            Ok((automaton, reading))
        });

        automaton
            .iter()
            .for_each(|read| _ = tell(Reply::Reading(Source::Automaton, reading(read, &request.automaton))));
        // Every worker sends this reply, since it also tells the page that reading is over.
        job.send(Reply::Reading(Source::Grammar, reading(&index, &request.grammar)));
        let automaton = automaton.transpose().ok()?.map(|(automaton, _)| automaton);
        let (without_automaton, index) = Rc::unwrap_or_clone(index.ok()?.0);
        let engine = intersected.unwrap_or_else(|| without_automaton.clone());
        Some(Models {
            grammar_key,
            engine_key,
            engine,
            without_automaton,
            index,
            grammar: own_grammar,
            is_unweighted,
            pushdown,
            automaton,
        })
    }
}

pub(super) fn reading<T>(read: &Read<T>, text: &str) -> Reading {
    let format = FileFormat::of(text, None);
    let (is_foreign, is_treebank) = (format != FileFormat::Stringsum, format == FileFormat::Penn);
    let blank = Reading { is_foreign, ..Reading::default() };
    match read {
        Ok((_, reading)) => Reading { is_foreign, is_treebank, ..reading.clone() },
        Err(Error::Input(diagnostics)) => {
            let errors = diagnostics.iter().filter(|each| each.severity == Severity::Error).count();
            Reading { diagnostics: diagnostics.clone(), facts: vec![counted(errors, "error")], ..blank }
        }
        Err(error) => Reading { diagnostics: vec![Diagnostic::error(error.to_string())], ..blank },
    }
}

/// A count with its noun, such as `1 rule` or `2,000 rules`.
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as u64), if count == 1 { "" } else { "s" })
}

pub(super) fn grammar_facts(grammar: &Grammar) -> Vec<String> {
    let useless = grammar.rule_table().len() - grammar.useful_rules().len();
    let mut facts = vec![
        counted(grammar.rule_table().len(), "rule"),
        counted(grammar.nonterminals().count(), "nonterminal"),
    ];
    facts.extend((useless > 0).then(|| counted(useless, "useless rule")));
    facts.push(if grammar.is_left_recursive() { "left-recursive" } else { "no left recursion" }.into());
    facts
}

pub(super) fn automaton_facts(automaton: &Automaton) -> Vec<String> {
    let info = automaton.info();
    let mut facts = vec![counted(info.states, "state"), counted(info.arcs, "arc")];
    facts.extend((info.epsilon_arcs > 0).then(|| counted(info.epsilon_arcs, "ε-arc")));
    let kinds = [(info.transducer, "transducer"), (info.cyclic, "cyclic")];
    facts.extend(kinds.into_iter().filter(|&(holds, _)| holds).map(|(_, kind)| kind.into()));
    facts
}
