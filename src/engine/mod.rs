//! The one way to ask a model a question.
//!
//! An [`Engine`] holds a compiled model, which it knows only as a [`Backend`], and perhaps an automaton to
//! intersect it with. Each of the other files here adds one family of questions to it.

mod analysis;
mod backend;
mod compare;
mod counts;
mod custom;
mod definition;
mod derivations;
mod expectation;
mod forest;
mod generate;
mod inside_outside;
mod intersection;
#[cfg(feature = "workbench")]
mod parsed;
mod picture;
mod predictor;
mod prefix;
mod repair;
mod reweight;
mod sums;
mod words;

use std::any::Any;
use std::sync::Arc;

pub use analysis::{Ambiguity, Analysis};
pub use compare::{Comparison, Difference};
pub use derivations::{ControlledSpine, Parse, Parses, RandomParses};
pub use expectation::{Constituent, Expectations, RuleCount};
pub use forest::{Forest, ForestEdge, ForestItem};
pub use generate::BestStrings;
pub use inside_outside::InsideOutside;
pub use intersection::IntersectionOptions;
pub use picture::Picture;
pub use predictor::Predictor;
pub use prefix::NextWords;
pub use repair::RepairOptions;
pub use words::Words;

pub(crate) use backend::DerivationForest;
pub(crate) use derivations::Cursor;

use self::backend::{Backend, ContextFree, Origin, TwoLevel};
use self::definition::Definition;
use self::intersection::Filter;
use crate::budget::{Budget, Limits};
use crate::error::{Diagnostic, Error, Result};
use crate::format::Alphabet;
use crate::intersect::{Index, Input};
use crate::model::{Automaton, Model, Text};
use crate::semiring::Semiring;
use crate::two_level::{Program, Store};

#[cfg(feature = "workbench")]
pub use analysis::analyse;
#[cfg(feature = "workbench")]
pub use expectation::posterior;
#[cfg(feature = "workbench")]
pub use parsed::{Parsed, RankedDerivation};
#[cfg(feature = "workbench")]
pub use prefix::{Predictions, Typing};

/// A model of any kind, compiled for any number of questions in one semiring.
///
/// ```
/// use stringsum::{Automaton, Engine, Limits, Semiring};
///
/// let model = "S -> a S [1/2] | b [1/2]".parse()?;
/// let engine = Engine::new(&model, Semiring::Rational, Limits::default())?;
/// assert_eq!(engine.stringsum("a a b")?.to_string(), "1/8");
/// assert_eq!(engine.prefix_weight(&["a", "a"])?.to_string(), "1/4");
///
/// let (weight, best) = engine.derivations("a b")?.next().unwrap()?;
/// assert_eq!(format!("{weight} {best}"), "1/4 (S a (S b))");
///
/// let short = engine.intersected(&Automaton::from_regex("a? b")?)?;
/// assert_eq!(short.allsum()?.to_string(), "3/4");
/// # Ok::<(), stringsum::Error>(())
/// ```
///
/// A string is given as text or as a list of words: see [`Words`]. Each question is held to the limits on its
/// own. Cloning an engine is cheap, and threads can share one.
///
/// For a string of n words, a context-free model of size |G| takes at most O(|G| n³) time. A tree-adjoining
/// model takes at most O(n⁶) time and O(n⁴) memory.
#[derive(Clone, Debug)]
pub struct Engine {
    /// The model that was compiled, without the automaton.
    source: Arc<Model>,
    /// The model and the automata as the user gave them, for the questions that bring their own weights.
    definition: Arc<Definition>,
    backend: Arc<dyn Backend>,
    filter: Option<Arc<Filter>>,
    pub(crate) limits: Limits,
}

impl Engine {
    /// Compiles a model. Fails if it has a weight that the semiring cannot read, or if it is an automaton
    /// with a wildcard, which means nothing without a grammar.
    pub fn new(model: &Model, semiring: Semiring, limits: Limits) -> Result<Self, Error> {
        Self::compile(model, semiring, limits, &Budget::new(limits))
    }

    /// [`Self::new`], with the work of compiling charged to `budget`. This is the one place where a kind of model
    /// becomes a backend.
    #[cfg_attr(feature = "workbench", visibility::make(pub))]
    pub(crate) fn compile(
        model: &Model,
        semiring: Semiring,
        limits: Limits,
        budget: &Budget,
    ) -> Result<Self> {
        let backend: Arc<dyn Backend> = match model {
            Model::Grammar(grammar) => Arc::new(ContextFree::new(grammar, semiring, Origin::Grammar)?),
            _ if crate::IS_STARTER => return Err(Diagnostic::error("the starter takes only grammars").into()),
            Model::Pushdown(machine) => {
                model.check(semiring)?;
                let converted = machine.to_grammar(limits)?;
                let grammar = converted.grammar().clone();
                Arc::new(ContextFree::new(&grammar, semiring, Origin::Pushdown(converted))?)
            }
            Model::Automaton(automaton) => {
                return Self::of_automaton(automaton, &IntersectionOptions::new(semiring).limits(limits));
            }
            Model::TreeAdjoining(model) => Arc::new(TwoLevel::new(Program::new(model, semiring, budget)?)),
        };
        let source = Arc::new(model.clone());
        Ok(Self { definition: Definition::of_model(source.clone()), source, backend, filter: None, limits })
    }

    /// The semiring that its answers are in.
    pub fn semiring(&self) -> Semiring {
        self.index().weights.semiring
    }

    /// The limits that each question is held to.
    pub fn limits(&self) -> Limits {
        self.limits
    }

    /// Whether the model is a grammar, a pushdown automaton or a finite automaton, and so has a
    /// [grammar](Self::to_grammar), [constituents](Self::constituents), an [analysis](Self::analysis) and a
    /// [chart](Self::draw_chart). A tree-adjoining model has none of those.
    pub fn is_context_free(&self) -> bool {
        self.context_free().is_ok()
    }

    /// What compiling the model found, such as that no run of a pushdown automaton accepts.
    pub fn model_notes(&self) -> &[Diagnostic] {
        self.backend.notes()
    }

    pub(crate) fn budget(&self) -> Budget<'static> {
        Budget::new(self.limits)
    }

    /// The model's words and weights.
    #[cfg_attr(feature = "workbench", visibility::make(pub))]
    pub(crate) fn index(&self) -> &Index {
        self.backend.index()
    }

    /// The words that a string may have: those that the automaton writes, or else the model's own.
    #[cfg_attr(feature = "workbench", visibility::make(pub))]
    pub(crate) fn alphabet(&self) -> &Alphabet {
        self.filter.as_ref().map_or(&self.index().alphabet, |filter| &filter.alphabet)
    }

    /// The automaton, with its wildcards written out.
    #[cfg_attr(feature = "workbench", visibility::make(pub))]
    pub(crate) fn automaton(&self) -> Option<&Automaton> {
        self.filter.as_ref().map(|filter| &*filter.automaton)
    }

    fn backend_as<B: Backend>(&self) -> Option<&B> {
        (&*self.backend as &dyn Any).downcast_ref()
    }

    /// The backend, for the questions that only a context-free model answers.
    fn context_free(&self) -> Result<&ContextFree> {
        self.backend_as().ok_or_else(|| Diagnostic::error("this needs a context-free model").into())
    }

    /// What the model is intersected with to get the derivations of `words`, or with `None` all derivations.
    fn input(&self, words: Option<&[Text]>, budget: &Budget) -> Result<Input> {
        match (&self.filter, words) {
            (None, None) => Ok(Input::anything(self.index())),
            (None, Some(words)) => Ok(Input::string(self.index(), words)),
            (Some(filter), None) => Ok(filter.input.clone()),
            // An automaton compares words by their texts, so it needs the words of the classes.
            (Some(filter), Some(words)) => {
                filter.input.writing(&filter.automaton, &filter.alphabet.classified(words.to_vec()), budget)
            }
        }
    }

    /// The forest of the derivations of `words`, or with `None` of all derivations.
    fn forest(
        &self,
        words: Option<&[Text]>,
        store: Store,
        budget: &Budget,
    ) -> Result<Box<dyn DerivationForest>> {
        self.backend.forest(self.input(words, budget)?, store, budget)
    }
}

/// The compiled forms, whose insides the page draws.
#[cfg(feature = "workbench")]
impl Engine {
    pub fn compiled_grammar(&self) -> Option<&Arc<crate::chart::CompiledGrammar>> {
        self.backend_as::<ContextFree>().map(|backend| &backend.grammar)
    }

    pub fn compiled_model(&self) -> Option<&Arc<crate::two_level::CompiledModel>> {
        self.backend_as::<TwoLevel>().map(|backend| &backend.compiled)
    }

    pub fn program(&self) -> Option<&Arc<Program>> {
        self.compiled_model().map(|compiled| &compiled.program)
    }
}
