//! Each symbol's shortest string, by Knuth's generalization of Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::sets::Sets;
use crate::budget::{Budget, Limit};
use crate::error::Result;
use crate::model::{RuleId, Symbol};

/// A node of a tree, as a parser meets it. A list of these is a tree in preorder or in postorder.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Move {
    Word(Symbol),
    Rule(RuleId),
}

/// A word's cost. A rule costs one, so that of two trees with equally many words the smaller is cheaper.
const WORD: u64 = 1 << 32;

#[derive(Debug)]
pub(super) struct Shortest {
    /// For each symbol that derives a string, the cost of its cheapest tree and the rule at that tree's root.
    best: Vec<Option<(u64, Option<RuleId>)>>,
}

impl Shortest {
    pub fn new(sets: &Sets, budget: &Budget) -> Result<Self> {
        let grammar = &sets.grammar;
        budget.work(grammar.size().saturating_mul(40))?;
        let mut best = vec![None; grammar.names.len()];
        // For each rule, its cost so far and how many of its symbols have no cost yet.
        let mut rules: Vec<(u64, usize)> = grammar.rules.iter().map(|rule| (1, rule.body.len())).collect();
        let empty = grammar.numbered_rules().filter(|(_, rule)| rule.body.is_empty());
        let mut frontier: BinaryHeap<_> = (grammar.terminals().map(|(word, _)| Reverse((WORD, None, word))))
            .chain(empty.map(|(id, rule)| Reverse((1, Some(id), rule.head))))
            .collect();
        while let Some(Reverse((cost, rule, symbol))) = frontier.pop() {
            if best[symbol.index()].is_some() {
                continue;
            }
            best[symbol.index()] = Some((cost, rule));
            for id in sets.occurrences.of(symbol.0).iter().filter_map(|&item| sets.rule_of(item)) {
                let (sum, missing) = &mut rules[id as usize];
                (*sum, *missing) = (sum.saturating_add(cost), *missing - 1);
                frontier.extend((*missing == 0).then(|| Reverse((*sum, Some(id), grammar.rule(id).head))));
            }
        }
        Ok(Self { best })
    }

    /// The cost of the shortest string that some symbols derive, if they derive one.
    pub fn cost(&self, symbols: &[Symbol]) -> Option<u64> {
        symbols.iter().try_fold(0u64, |sum, symbol| Some(sum.saturating_add(self.best[symbol.index()]?.0)))
    }

    /// Adds the cheapest tree of each symbol to `moves`: in postorder if `is_bottom_up`, and otherwise in preorder.
    /// Each symbol must derive a string.
    pub fn derive(
        &self,
        sets: &Sets,
        symbols: &[Symbol],
        is_bottom_up: bool,
        moves: &mut Vec<Move>,
        budget: &Budget,
    ) -> Result<()> {
        let root = |&symbol: &Symbol| {
            (self.best[symbol.index()].and_then(|best| best.1).map_or(Move::Word(symbol), Move::Rule), false)
        };
        // Each node still to be written, and whether its children have been written.
        let mut todo: Vec<(Move, bool)> = symbols.iter().rev().map(root).collect();
        while let Some((node, is_done)) = todo.pop() {
            budget.work(10).and(budget.allow(Limit::Nodes, (moves.len() + todo.len()) as u64))?;
            budget.reserve(moves, 1)?;
            match node {
                Move::Rule(id) if !is_done => {
                    if is_bottom_up {
                        todo.push((node, true))
                    } else {
                        moves.push(node)
                    }
                    todo.extend(sets.grammar.rule(id).body.iter().rev().map(root));
                }
                _ => moves.push(node),
            }
        }
        Ok(())
    }
}
