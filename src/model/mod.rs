//! Grammars, automata and derivations as plain data, and the properties that follow from their structure.

mod automaton;
mod builder;
mod costs;
mod derivation;
mod grammar;
mod indexed;
mod name;
mod patterns;
mod precedence;
mod properties;
mod pushdown;
mod rule_text;
mod tag;
mod tree;
mod tree_adjoining;
mod two_level;
mod weights;
mod word_class;

pub(crate) use automaton::{Arc, Endpoint, State, Wildcard};
pub use automaton::{ArcId, Automaton, Path};
pub(crate) use builder::Builder;
pub use costs::Reconciled;
pub use derivation::Derivation;
pub(crate) use grammar::Rule;
pub use grammar::{Body, Grammar, RuleId, Symbol};
pub(crate) use indexed::{EmbeddedEnd, EmbeddedTransition, Epda, Indexed, IndexedRule, Lig, Pattern};
pub use name::{Name, Text};
pub use patterns::Edits;
pub(crate) use patterns::{Class, MOST_STATES, Positions};
pub(crate) use precedence::{Associativity, Precedence};
pub(crate) use pushdown::{Configuration, Stack, Transition};
pub use pushdown::{Pushdown, Run};
pub use tag::{Adjunction, Elementary, Role, Tag};
pub use tree::{Node, Tree};
pub use tree_adjoining::{Form, Formalism, TreeAdjoining};
pub(crate) use two_level::{Level, Marking, TwoLevel};
pub(crate) use weights::{Weighted, parameter_of};
pub(crate) use word_class::{SHAPE_TESTS, WordClass, shape_of};

use crate::error::{Diagnostic, Error, Place, Result};
use crate::semiring::{Number, Semiring};

/// A grammar or automaton of any kind, as a text holds it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Model {
    /// A weighted context-free grammar.
    Grammar(Grammar),
    /// A weighted finite automaton or transducer.
    Automaton(Automaton),
    /// A weighted pushdown automaton.
    Pushdown(Pushdown),
    /// A two-level model, TAG, LIG or EPDA.
    TreeAdjoining(TreeAdjoining),
}

impl Model {
    /// The kind of model: `cfg`, `fsa`, `pda`, `two-level`, `tag`, `lig` or `epda`.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Grammar(_) => "cfg",
            Self::Automaton(_) => "fsa",
            Self::Pushdown(_) => "pda",
            Self::TreeAdjoining(model) => model.kind(),
        }
    }

    /// The semiring that its `%semiring` line names.
    pub fn semiring(&self) -> Option<Semiring> {
        match self {
            Self::Grammar(grammar) => grammar.semiring(),
            Self::Automaton(automaton) => automaton.semiring(),
            Self::Pushdown(machine) => machine.semiring(),
            Self::TreeAdjoining(model) => model.semiring(),
        }
    }

    /// The warnings and notes from reading it.
    pub fn notes(&self) -> &[Diagnostic] {
        match self {
            Self::Grammar(grammar) => grammar.notes(),
            Self::Automaton(automaton) => automaton.notes(),
            Self::Pushdown(machine) => machine.notes(),
            Self::TreeAdjoining(model) => model.notes(),
        }
    }

    pub(crate) fn set_notes(&mut self, notes: Vec<Diagnostic>) {
        match self {
            Self::Grammar(grammar) => grammar.notes = notes.into(),
            Self::Automaton(automaton) => automaton.notes = notes,
            Self::Pushdown(machine) => machine.notes = notes,
            Self::TreeAdjoining(model) => model.notes = notes.into(),
        }
    }

    /// Refuses weights that `semiring` cannot read, such as a negative one under `real`.
    pub fn check(&self, semiring: Semiring) -> Result<(), Error> {
        match self {
            Self::Grammar(grammar) => grammar.numbers(semiring).map(drop),
            Self::Automaton(automaton) => automaton.numbers(semiring).map(drop),
            Self::Pushdown(machine) => machine.numbers(semiring).map(drop),
            Self::TreeAdjoining(model) => model.numbers(semiring).map(drop),
        }
    }
}

/// A weight as a text gives it in brackets. A rule or arc without such a weight weighs the semiring's one.
#[derive(Clone, Debug)]
pub struct Written {
    pub number: Number,
    pub place: Option<Place>,
}

impl From<Number> for Written {
    fn from(number: Number) -> Self {
        Self { number, place: None }
    }
}

/// The most diagnostics of one severity that a text gets.
pub(crate) const MOST_DIAGNOSTICS: usize = 20;

/// The number that each weight stands for in `semiring`, where `None` is that semiring's one. `own` is the
/// semiring that the model itself names. Fails on a weight that `semiring` cannot read.
pub(crate) fn numbers<'a>(
    weights: impl Iterator<Item = &'a Option<Written>>,
    own: Option<Semiring>,
    semiring: Semiring,
) -> Result<Vec<Option<Number>>> {
    let mut errors = Vec::new();
    let read = |Written { number, place }: &Written| {
        semiring.read(number, own.unwrap_or_default()).map_err(|error| error.at(*place))
    };
    let numbers = weights.map(|weight| weight.as_ref().map_or(Ok(None), read));
    let numbers = numbers.filter_map(|number| number.map_err(|error| errors.push(error)).ok()).collect();
    errors.dedup();
    errors.truncate(MOST_DIAGNOSTICS);
    if errors.is_empty() { Ok(numbers) } else { Err(Error::Input(errors)) }
}
