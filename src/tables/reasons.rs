//! Why a symbol is nullable, and why a word is in FIRST or FOLLOW, as a shortest chain of rules.

use super::search::Search;
use super::sets::{Lookahead, Sets};
use super::shortest::{Move, Shortest};
use crate::budget::Budget;
use crate::error::Result;
use crate::model::{Derivation, RuleId, Symbol};

/// One link of a chain. Positions count the symbols of the rule's body from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// All before `position` is nullable, so FIRST of the head includes FIRST of the symbol there.
    Begins { rule: RuleId, position: usize },
    /// All after `position` is nullable, so FOLLOW of the symbol there includes FOLLOW of the head.
    Ends { rule: RuleId, position: usize },
    /// All between the two positions is nullable, so FOLLOW of the symbol at `position` includes FIRST of that at `next`.
    Precedes { rule: RuleId, position: usize, next: usize },
    /// The end of the string follows the start symbol.
    Start,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Set {
    First(Symbol),
    Follow(Symbol),
}

impl Sets {
    /// The smallest derivation of ε from a symbol, which is its root. `None` if the symbol is not nullable.
    pub fn why_nullable(&self, symbol: Symbol, budget: &Budget) -> Result<Option<Derivation>> {
        if !self.is_nullable(symbol) {
            return Ok(None);
        }
        let mut moves = Vec::new();
        Shortest::new(self, budget)?.derive(self, &[symbol], false, &mut moves, budget)?;
        let rules =
            moves.into_iter().filter_map(|each| if let Move::Rule(id) = each { Some(id) } else { None });
        Ok(Some(Derivation { grammar: self.grammar.clone(), rules: rules.collect() }))
    }

    /// The chain from `symbol` down to `word`. `None` if the word is not in its FIRST.
    pub fn why_first(&self, symbol: Symbol, word: Symbol, budget: &Budget) -> Result<Option<Vec<Reason>>> {
        self.chain(Set::First(symbol), Some(word), budget)
    }

    /// The chain from `symbol` up to the rule or the start that `lookahead` comes from, and then down to that word.
    /// `None` if the lookahead is not in its FOLLOW.
    pub fn why_follow(
        &self,
        symbol: Symbol,
        lookahead: Lookahead,
        budget: &Budget,
    ) -> Result<Option<Vec<Reason>>> {
        if self.is_word(symbol) { Ok(None) } else { self.chain(Set::Follow(symbol), lookahead, budget) }
    }

    fn chain(&self, from: Set, lookahead: Lookahead, budget: &Budget) -> Result<Option<Vec<Reason>>> {
        let goal = lookahead.map_or(Set::Follow(self.grammar.start), Set::First);
        let mut search = Search::new(budget);
        search.offer(None, None, from, 0, 0)?;
        while let Some((visit, set)) = search.visit() {
            if set == goal {
                let last = lookahead.is_none().then_some(Reason::Start);
                return Ok(Some(search.path(visit).into_iter().flatten().chain(last).collect()));
            }
            let mut offer = |reason, set| search.offer(Some(visit), Some(reason), set, 1, 0);
            match set {
                Set::First(head) => {
                    for &rule in self.by_head.of(head.0) {
                        for (position, &symbol) in
                            self.leading(&self.grammar.rule(rule).body).iter().enumerate()
                        {
                            offer(Reason::Begins { rule, position }, Set::First(symbol))?;
                        }
                    }
                }
                Set::Follow(symbol) => {
                    for &item in self.occurrences.of(symbol.0) {
                        let (Some(rule), position) = (self.rule_of(item), self.dot(item)) else { continue };
                        for (&symbol, next) in self.leading(self.rest(item + 1)).iter().zip(position + 1..) {
                            offer(Reason::Precedes { rule, position, next }, Set::First(symbol))?;
                        }
                        if self.vanishes(item + 1) {
                            offer(
                                Reason::Ends { rule, position },
                                Set::Follow(self.grammar.rule(rule).head),
                            )?;
                        }
                    }
                }
            }
        }
        Ok(None)
    }
}
