//! The item automaton of an LR method: its states, their transitions, and the lookaheads of their reductions.

use std::sync::Arc;

use super::lalr::Merged;
use super::lr0::Core;
use super::lr1::Canonical;
use super::sets::Sets;
use super::table::StateId;
use crate::model::{RuleId, Symbol};

#[derive(Debug)]
pub(super) enum Lookaheads {
    /// The set of all columns, for LR(0).
    Any(Vec<u64>),
    /// FOLLOW of the rule's head, for SLR(1).
    Follow,
    Merged(Merged),
    Canonical(Canonical),
}

#[derive(Debug)]
pub(super) struct Automaton {
    pub sets: Arc<Sets>,
    pub cores: Arc<[Core]>,
    pub lookaheads: Lookaheads,
}

impl Automaton {
    pub fn states(&self) -> usize {
        match &self.lookaheads {
            Lookaheads::Canonical(canonical) => canonical.states.len(),
            _ => self.cores.len(),
        }
    }

    pub fn core(&self, state: StateId) -> &Core {
        match &self.lookaheads {
            Lookaheads::Canonical(canonical) => &self.cores[canonical.states[state as usize].core as usize],
            _ => &self.cores[state as usize],
        }
    }

    pub fn targets(&self, state: StateId) -> &[StateId] {
        match &self.lookaheads {
            Lookaheads::Canonical(canonical) => &canonical.states[state as usize].targets,
            _ => &self.cores[state as usize].targets,
        }
    }

    pub fn transitions(&self, state: StateId) -> impl Iterator<Item = (Symbol, StateId)> {
        self.core(state).symbols.iter().copied().zip(self.targets(state).iter().copied())
    }

    pub fn goto(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        let rank = |symbol: &Symbol| self.sets.rank(*symbol);
        let at = self.core(state).symbols.binary_search_by_key(&rank(&symbol), rank).ok()?;
        Some(self.targets(state)[at])
    }

    /// The symbol of the transitions into a state. The initial state has none.
    pub fn entered_by(&self, state: StateId) -> Option<Symbol> {
        self.sets.sides(self.core(state).kernel[0]).0.last().copied()
    }

    /// The lookaheads of the items in a slot, if the method's items have any.
    pub fn slot(&self, state: StateId, slot: u32) -> Option<&[u64]> {
        match &self.lookaheads {
            Lookaheads::Merged(merged) => Some(merged.lookaheads(state, slot)),
            Lookaheads::Canonical(canonical) => Some(canonical.lookaheads(state, slot)),
            Lookaheads::Any(_) | Lookaheads::Follow => None,
        }
    }

    /// The rules that a state reduces in ascending order, each with the columns in which it does.
    pub fn reductions(&self, state: StateId) -> impl Iterator<Item = (RuleId, &[u64])> {
        self.core(state).reductions.iter().map(move |&(rule, slot)| match &self.lookaheads {
            Lookaheads::Any(all) => (rule, &all[..]),
            _ => {
                let follow = || self.sets.follow_set(self.sets.grammar.rule(rule).head);
                (rule, self.slot(state, slot).unwrap_or_else(follow))
            }
        })
    }
}
