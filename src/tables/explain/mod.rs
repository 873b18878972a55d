//! Conflicts explained by example: a shortest input that reaches one, and perhaps a string that has two trees.
//!
//! The searches follow the grammar, and leave precedence aside.

mod ll_ambiguity;
mod ll_input;
mod lr_ambiguity;
mod lr_input;

use self::lr_input::Paths;
use super::sets::Lookahead;
use super::shortest::{Move, Shortest};
use super::table::{Action, CellId, Row, Table, cached};
use super::trace::leftmost;
use crate::budget::{Budget, Limit};
use crate::error::Result;
use crate::model::{Derivation, Symbol};

/// The steps that suffice to find most ambiguities in the grammar of a programming language.
pub const USUAL_EFFORT: u64 = 30_000_000;

/// An input after which the parser looks at a cell.
#[derive(Clone, Debug)]
pub struct Example {
    /// The words that have been read. The cell's lookahead comes next.
    pub words: Vec<Symbol>,
    /// The symbols on the parser's stack, from the bottom up.
    pub stack: Vec<Symbol>,
    /// The cell's actions after which the lookahead can really be read, given this stack.
    pub viable: Vec<Action>,
    /// The choices at earlier conflicts that lead [`Table::trace`] here. `None` if precedence bars the way.
    pub choices: Option<Vec<usize>>,
}

/// A string with two derivations, whose parses agree until they take different actions of one cell.
#[derive(Clone, Debug)]
pub struct Ambiguity {
    pub words: Vec<Symbol>,
    /// How many words have been read when the parses part.
    pub position: usize,
    pub actions: [Action; 2],
    pub derivations: [Derivation; 2],
    /// For each derivation, the choices with which [`Table::trace`] finds it. `None` if precedence bars the way.
    pub choices: [Option<Vec<usize>>; 2],
}

/// What the explanations of one table share.
#[derive(Debug)]
pub(super) struct Guide {
    shortest: Shortest,
    paths: Option<Paths>,
}

/// The parser's moves up to a cell, its stack there, and the actions that are viable.
type Reached = (Vec<Move>, Vec<Symbol>, Vec<Action>);

/// Two parses of one string.
struct Fork {
    /// The moves before the conflict.
    shared: Vec<Move>,
    actions: [Action; 2],
    /// The moves of each parse from the conflict on.
    own: [Vec<Move>; 2],
}

fn words(moves: &[Move]) -> Vec<Symbol> {
    moves.iter().filter_map(|&each| if let Move::Word(word) = each { Some(word) } else { None }).collect()
}

fn pairs<T: Copy>(values: &[T]) -> impl Iterator<Item = [T; 2]> {
    (0..values.len()).flat_map(move |second| (0..second).map(move |first| [values[first], values[second]]))
}

impl Table {
    fn guide(&self, budget: &Budget) -> Result<&Guide> {
        cached(&self.guide, || {
            let shortest = Shortest::new(&self.sets, budget)?;
            let paths =
                self.automaton().map(|automaton| Paths::new(automaton, &shortest, budget)).transpose()?;
            Ok(Guide { shortest, paths })
        })
    }

    /// The actions to be told apart: those of a conflict, or those that a resolved conflict had.
    fn rivals(&self, id: CellId) -> Vec<Action> {
        Some(self.cell(id).actions).filter(|actions| actions.len() > 1).unwrap_or_else(|| self.unresolved(id))
    }

    /// A shortest input that reaches a cell. Under LL(1), LALR(1) and LR(1) it is the shortest after which two of the
    /// cell's actions are viable, or failing that one. `None` if only useless rules lead to the cell.
    pub fn example(&self, id: CellId, budget: &Budget) -> Result<Option<Example>> {
        let (Guide { shortest, paths }, rivals) = (self.guide(budget)?, self.rivals(id));
        let reached = budget.scratch(|| match (id.row, self.automaton().zip(paths.as_ref())) {
            (Row::State(state), Some((automaton, paths))) => {
                lr_input::reach(automaton, shortest, paths, state, id.lookahead, &rivals, budget)
            }
            (Row::Nonterminal(head), None) => {
                ll_input::reach(&self.sets, shortest, head, id.lookahead, &rivals, budget)
            }
            _ => Ok(None),
        })?;
        let Some((moves, stack, viable)) = reached else { return Ok(None) };
        let choices = self.choices(&moves, id.lookahead, budget)?;
        Ok(Some(Example { words: words(&moves), stack, viable, choices }))
    }

    /// Looks for an ambiguity at a conflict, for at most `effort` steps. `None` says only that none was found.
    pub fn ambiguity(&self, id: CellId, effort: u64, budget: &Budget) -> Result<Option<Ambiguity>> {
        let (Guide { shortest, paths }, rivals) = (self.guide(budget)?, self.rivals(id));
        let search = || match (id.row, self.automaton().zip(paths.as_ref())) {
            (Row::State(state), Some((automaton, paths))) => {
                lr_ambiguity::find(automaton, shortest, paths, state, id.lookahead, &rivals, budget)
            }
            (Row::Nonterminal(head), None) => {
                ll_ambiguity::find(&self.sets, shortest, head, id.lookahead, &rivals, budget)
            }
            _ => Ok(None),
        };
        let most = budget.steps().saturating_add(effort);
        let found = budget.scratch(|| budget.within(Limit::Steps, most, search))?;
        let Some(Fork { shared, actions, own }) = found.flatten() else { return Ok(None) };
        let [first, second] = own.map(|own| [&shared[..], &own].concat());
        Ok(Some(Ambiguity {
            words: words(&first),
            position: words(&shared).len(),
            actions,
            derivations: [self.derivation(&first, budget)?, self.derivation(&second, budget)?],
            choices: [self.choices(&first, None, budget)?, self.choices(&second, None, budget)?],
        }))
    }

    fn derivation(&self, moves: &[Move], budget: &Budget) -> Result<Derivation> {
        let rules: Vec<_> = moves
            .iter()
            .filter_map(|&each| if let Move::Rule(id) = each { Some(id) } else { None })
            .collect();
        let rules = if self.automaton().is_some() { leftmost(self.grammar(), &rules) } else { rules };
        Derivation { grammar: self.grammar().clone(), rules }.fitting(budget)
    }

    /// The choices with which the parser makes `moves`, when `last` comes after their words.
    fn choices(&self, moves: &[Move], last: Lookahead, budget: &Budget) -> Result<Option<Vec<usize>>> {
        let (words, mut position, mut states, mut choices) = (words(moves), 0, vec![0], Vec::new());
        for &each in moves {
            let lookahead = words.get(position).copied().or(last);
            let state = states[states.len() - 1];
            let (row, action) = match (each, self.automaton()) {
                (Move::Word(_), None) => {
                    position += 1;
                    continue;
                }
                (Move::Rule(id), None) => {
                    (Row::Nonterminal(self.grammar().rule(id).head), Action::Expand(id))
                }
                (Move::Word(word), Some(automaton)) => {
                    position += 1;
                    states.extend(automaton.goto(state, word));
                    (Row::State(state), Action::Shift(states[states.len() - 1]))
                }
                (Move::Rule(id), Some(automaton)) => {
                    let rule = self.grammar().rule(id);
                    states.truncate(states.len() - rule.body.len());
                    states.extend(automaton.goto(states[states.len() - 1], rule.head));
                    (Row::State(state), Action::Reduce(id))
                }
            };
            budget.work(self.cell_cost(row))?;
            let actions = self.cell(CellId { row, lookahead }).actions;
            let Some(at) = actions.iter().position(|&own| own == action) else { return Ok(None) };
            choices.extend((actions.len() > 1).then_some(at));
        }
        Ok(Some(choices))
    }
}
