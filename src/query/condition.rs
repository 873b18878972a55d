//! The conditions that an exercise can set on the form of an answer.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::Parser;
use crate::budget::{Budget, Limits};
use crate::engine::Engine;
use crate::error::{Error, Result, cite, named};
use crate::model::{Automaton, Grammar, Model};
use crate::semiring::Semiring;
use crate::tables::TableMethod;

/// A condition that the answer to an [`Exercise`](crate::Exercise) must meet, besides having the right strings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Condition {
    /// A grammar in which no symbol can start with itself.
    NoLeftRecursion,
    /// A grammar without ε-rules.
    NoEmptyRules,
    /// A grammar in which no right side is one nonterminal.
    NoUnaryRules,
    /// A grammar in Chomsky normal form.
    Cnf,
    /// A grammar in Greibach normal form.
    Gnf,
    /// A grammar in which the rules of each head sum to one.
    Proper,
    /// A model in which no string of up to the exercise's length has two derivations.
    Unambiguous,
    /// A finite automaton without ε-arcs.
    NoEpsilonArcs,
    /// A deterministic finite automaton.
    Deterministic,
    /// A deterministic finite automaton with as few states as there can be, and at most one dead state besides.
    Minimal,
    /// A grammar whose LL(1) table has no conflict, even without the help of precedence.
    Ll1,
    /// A grammar whose LR(0) table has no conflict, even without the help of precedence.
    Lr0,
    /// A grammar whose SLR(1) table has no conflict, even without the help of precedence.
    Slr1,
    /// A grammar whose LALR(1) table has no conflict, even without the help of precedence.
    Lalr1,
    /// A grammar whose LR(1) table has no conflict, even without the help of precedence.
    Lr1,
}

const TABLE: [(Condition, &str, &str); 15] = [
    (Condition::NoLeftRecursion, "no-left-recursion", "No left recursion"),
    (Condition::NoEmptyRules, "no-empty-rules", "No ε-rules"),
    (Condition::NoUnaryRules, "no-unary-rules", "No unary rules"),
    (Condition::Cnf, "cnf", "Chomsky normal form"),
    (Condition::Gnf, "gnf", "Greibach normal form"),
    (Condition::Proper, "proper", "Proper weights"),
    (Condition::Unambiguous, "unambiguous", "Unambiguous"),
    (Condition::NoEpsilonArcs, "no-epsilon-arcs", "No ε-arcs"),
    (Condition::Deterministic, "deterministic", "Deterministic"),
    (Condition::Minimal, "minimal", "Minimal"),
    (Condition::Ll1, "ll1", "LL(1)"),
    (Condition::Lr0, "lr0", "LR(0)"),
    (Condition::Slr1, "slr1", "SLR(1)"),
    (Condition::Lalr1, "lalr1", "LALR(1)"),
    (Condition::Lr1, "lr1", "LR(1)"),
];

impl Condition {
    /// Every condition.
    pub fn all() -> impl Iterator<Item = Self> {
        TABLE.iter().map(|entry| entry.0)
    }

    /// The name used in exercise files and in links.
    pub fn name(self) -> &'static str {
        TABLE[self as usize].1
    }

    /// The condition in a few words.
    pub fn title(self) -> &'static str {
        TABLE[self as usize].2
    }

    /// Whether only a finite automaton can meet it.
    #[cfg_attr(feature = "workbench", visibility::make(pub))]
    pub(crate) fn is_of_automata(self) -> bool {
        matches!(self, Self::NoEpsilonArcs | Self::Deterministic | Self::Minimal)
    }

    /// Says how `model` breaks this condition, or returns `None` if it does not. Ambiguity is sought up to `length`.
    #[cfg_attr(feature = "workbench", visibility::make(pub))]
    pub(crate) fn fault(
        self,
        model: &Model,
        length: usize,
        semiring: Semiring,
        limits: Limits,
    ) -> Option<String> {
        let found = match (model, self.is_of_automata()) {
            _ if self == Self::Unambiguous => ambiguity(model, length, limits),
            (Model::Automaton(automaton), true) => self.of_automaton(automaton, semiring, limits),
            (Model::Grammar(grammar), false) => self.of_grammar(grammar, limits),
            (_, true) => Ok(Some("This needs a finite automaton.".into())),
            (_, false) => Ok(Some("This needs a context-free grammar.".into())),
        };
        found.unwrap_or_else(|error| Some(format!("This could not be checked: {error}.")))
    }

    fn of_grammar(self, grammar: &Grammar, limits: Limits) -> Result<Option<String>> {
        let ids = || grammar.numbered_rules();
        let blamed = |id| format!("See {}.", cite(&grammar.rule_text(id)));
        let blame_unless = |holds: bool, text: &str| (!holds).then(|| text.into());
        let class = |method| {
            grammar.is_in_class(method, limits).map(|is_in| blame_unless(is_in, "Its table has a conflict."))
        };
        Ok(match self {
            Self::Ll1 => class(TableMethod::Ll1)?,
            Self::Lr0 => class(TableMethod::Lr0)?,
            Self::Slr1 => class(TableMethod::Slr1)?,
            Self::Lalr1 => class(TableMethod::Lalr1)?,
            Self::Lr1 => class(TableMethod::Lr1)?,
            Self::NoLeftRecursion => grammar
                .info()
                .left_recursive_components
                .first()
                .map(|symbols| format!("{} can start with itself.", cite(&symbols[0]))),
            Self::NoEmptyRules => ids().find(|(_, rule)| rule.body.is_empty()).map(|(id, _)| blamed(id)),
            Self::NoUnaryRules => ids().find(|(_, rule)| grammar.is_unary(rule)).map(|(id, _)| blamed(id)),
            Self::Cnf => blame_unless(grammar.is_cnf(), "Each rule needs two nonterminals, or one word."),
            Self::Gnf => {
                blame_unless(grammar.is_gnf(), "Each rule needs one word, and then only nonterminals.")
            }
            Self::Proper => {
                let analysis = Parser::new(grammar, grammar.semiring().unwrap_or_default())?.analysis()?;
                analysis.improper.first().map(|head| format!("The rules of {} do not sum to 1.", cite(head)))
            }
            Self::Unambiguous | Self::NoEpsilonArcs | Self::Deterministic | Self::Minimal => None,
        })
    }

    fn of_automaton(
        self,
        automaton: &Automaton,
        semiring: Semiring,
        limits: Limits,
    ) -> Result<Option<String>> {
        let name = |state: u32| cite(&automaton.states[state as usize]);
        if let Some(arc) = automaton.arcs.iter().find(|arc| arc.input.is_none()) {
            return Ok(Some(format!("An ε-arc leads from {} to {}.", name(arc.from), name(arc.to))));
        } else if self == Self::NoEpsilonArcs {
            return Ok(None);
        } else if automaton.initials.len() > 1 {
            return Ok(Some("There is more than one initial state.".into()));
        }
        let mut keys: Vec<_> =
            automaton.arcs.iter().filter_map(|arc| Some((arc.from, arc.input.as_ref()?))).collect();
        keys.sort_unstable();
        if let Some(&[(state, word), _]) = keys.windows(2).find(|pair| pair[0] == pair[1]) {
            return Ok(Some(format!("{} has two arcs that read {}.", name(state), cite(word))));
        } else if self == Self::Deterministic {
            return Ok(None);
        }
        let smallest = automaton.minimize(semiring, limits)?;
        // `determinize` only trims a deterministic automaton, so what it drops is dead or out of reach.
        let useful = automaton.determinize(semiring, limits)?.states;
        let is_entered = |state: u32| automaton.arcs.iter().any(|arc| arc.to == state && arc.from != state);
        let has_dead_state = automaton.states.len() == useful.len() + 1
            && !smallest.finals.is_empty()
            && (0..).zip(&automaton.states).any(|(state, name)| !useful.contains(name) && is_entered(state));
        let (own, least) = (automaton.states.len() - usize::from(has_dead_state), smallest.states.len());
        Ok((own > least).then(|| format!("It can do with {} fewer of its states.", own - least)))
    }
}

fn ambiguity(model: &Model, longest: usize, limits: Limits) -> Result<Option<String>> {
    let counter = Engine::new(model, Semiring::Counting, limits)?;
    Ok(counter.ambiguous_string_within(longest, &Budget::new(limits))?.map(|string| {
        format!("{} has more than one derivation.", cite(if string.is_empty() { "ε" } else { &string }))
    }))
}

/// A condition displays as its [name](Condition::name).
impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A condition is read from its [name](Condition::name), in any case.
impl FromStr for Condition {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Ok(named(name, "condition", &TABLE.map(|entry| entry.0), Self::name)?)
    }
}
