//! A weighted pushdown automaton, and a run of one.

use std::fmt;

use super::{State, Text, Written};
use crate::budget::{Budget, Limits};
use crate::error::{Diagnostic, Error, Place, Result};
use crate::semiring::{Number, Semiring};

/// Stack symbols, top first, each as its index in the automaton's table of symbols.
pub(crate) type Stack = Vec<u32>;

#[derive(Clone, Debug)]
pub(crate) struct Transition {
    pub from: State,
    pub pop: Stack,
    /// The word that the transition reads, or `None` for ε.
    pub word: Option<Text>,
    pub to: State,
    pub push: Stack,
    pub weight: Option<Written>,
    pub place: Option<Place>,
}

/// A state and a stack with which a run may start or end.
#[derive(Clone, Debug)]
pub(crate) struct Configuration {
    pub state: State,
    /// The whole stack. A final configuration that accepts any stack has `None`.
    pub stack: Option<Stack>,
    pub weight: Option<Written>,
    pub place: Option<Place>,
}

/// A weighted pushdown automaton, whose transitions pop and push any number of symbols.
///
/// It is read from the text format with [`str::parse`], and displays as text that reads back to the
/// same automaton. Its sums and runs come from [`Pushdown::to_grammar`].
#[derive(Clone, Debug, Default)]
pub struct Pushdown {
    pub(crate) states: Vec<Text>,
    pub(crate) symbols: Vec<Text>,
    pub(crate) transitions: Vec<Transition>,
    pub(crate) initials: Vec<Configuration>,
    pub(crate) finals: Vec<Configuration>,
    /// The positions that the user has given to states in the automaton's picture.
    pub(crate) layout: Vec<(State, [i32; 2])>,
    pub(crate) semiring: Option<Semiring>,
    pub(crate) notes: Vec<Diagnostic>,
}

impl Pushdown {
    /// The semiring that its `%semiring` line names.
    pub fn semiring(&self) -> Option<Semiring> {
        self.semiring
    }

    /// The warnings and notes from reading it.
    pub fn notes(&self) -> &[Diagnostic] {
        &self.notes
    }

    pub(crate) fn numbers(&self, semiring: Semiring) -> Result<Vec<Option<Number>>> {
        let ends = self.initials.iter().chain(&self.finals).map(|end| &end.weight);
        super::numbers(self.transitions.iter().map(|each| &each.weight).chain(ends), self.semiring, semiring)
    }

    /// Whether the automaton has the normal form of Definition 29 in Butoi and others (2023).
    pub(crate) fn is_normal(&self) -> bool {
        match (&self.initials[..], &self.finals[..]) {
            ([first], [last])
                if last.stack == Some(Vec::new())
                    && first.stack.as_ref().is_some_and(|stack| stack.len() == 1) =>
            {
                let start = first.stack.iter().flatten().copied().collect::<Vec<_>>();
                let fits = |each: &Transition| match (&each.word, each.push.len()) {
                    (None, 0) => (each.from, &each.pop, each.to) == (first.state, &start, last.state),
                    (word, pushed) => each.pop.len() == 1 && pushed == if word.is_some() { 0 } else { 2 },
                };
                self.transitions.iter().all(|each| fits(each) && !each.push.contains(&start[0]))
            }
            _ => false,
        }
    }

    /// A stack's text for people to read.
    pub(crate) fn stack_text<'a>(&self, stack: impl IntoIterator<Item = &'a u32>) -> String {
        let names: Vec<&str> = stack.into_iter().map(|&symbol| &*self.symbols[symbol as usize]).collect();
        if names.is_empty() { "ε".into() } else { names.join(" ") }
    }
}

/// An accepting run of a [`Pushdown`]. It displays as its states and stacks, tops on the left:
/// `(p, S) -a-> (p, S B) -ε-> (q, B) -b-> (q, ε)`.
#[derive(Clone, Debug)]
pub struct Run {
    pub(crate) machine: std::sync::Arc<Pushdown>,
    /// The index, in the automaton's `initials`, of the configuration where the run starts.
    pub(crate) initial: usize,
    pub(crate) transitions: Vec<usize>,
}

impl Run {
    /// The state at which it starts.
    pub fn initial_state(&self) -> &str {
        &self.machine.states[self.machine.initials[self.initial].state as usize]
    }

    /// The text that the run displays as, unless that would pass the limit on memory. The text has every stack in
    /// full, so it can grow with the square of the run's length.
    pub fn to_text(&self, limits: Limits) -> Result<String, Error> {
        let machine = &self.machine;
        let bytes = |stack: &[u32]| {
            stack.iter().map(|&symbol| machine.symbols[symbol as usize].len() as u64 + 1).sum::<u64>()
        };
        let mut stack = machine.initials[self.initial].stack.as_deref().map_or(0, bytes);
        let steps = self.transitions.iter().map(|&id| &machine.transitions[id]).map(|each| {
            stack = stack + bytes(&each.push) - bytes(&each.pop);
            stack + machine.states[each.to as usize].len() as u64
        });
        Budget::new(limits).allow_text(steps.fold(0, u64::saturating_add)).map(|()| self.to_string())
    }

    /// Calls `visit` on each configuration of the run, with the transition that led to it, its state, and its
    /// stack from the bottom up.
    pub(crate) fn visit<E>(
        &self,
        mut visit: impl FnMut(Option<&Transition>, State, &[u32]) -> Result<(), E>,
    ) -> Result<(), E> {
        let first = &self.machine.initials[self.initial];
        let mut stack: Stack = first.stack.iter().flatten().rev().copied().collect();
        visit(None, first.state, &stack)?;
        self.transitions.iter().map(|&id| &self.machine.transitions[id]).try_for_each(|transition| {
            stack.truncate(stack.len() - transition.pop.len());
            stack.extend(transition.push.iter().rev());
            visit(Some(transition), transition.to, &stack)
        })
    }
}

/// Runs are equal if they take the transitions with the same indices, and display alike.
impl PartialEq for Run {
    fn eq(&self, other: &Self) -> bool {
        (self.initial, &self.transitions) == (other.initial, &other.transitions)
            && (std::sync::Arc::ptr_eq(&self.machine, &other.machine)
                || self.to_string() == other.to_string())
    }
}

impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.visit(|transition, state, stack| {
            transition.iter().try_for_each(|by| write!(f, " -{}-> ", by.word.as_deref().unwrap_or("ε")))?;
            write!(
                f,
                "({}, {})",
                self.machine.states[state as usize],
                self.machine.stack_text(stack.iter().rev())
            )
        })
    }
}
