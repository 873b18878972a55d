//! The intersection as a forest. For a grammar of size |G| and n states it has O(|G| n³) edges,
//! however long the rules are.

use std::ops::Range;

use super::build::{Needed, build};
use super::index::Prefix;
use super::{Index, Input};
use crate::budget::Budget;
use crate::error::Result;
use crate::forest::{Forest, Item, Ranking, Weights};
use crate::model::{State, Symbol};
use crate::semiring::{Semiring, Value};

/// An item: something that spans the automaton from one state to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Span {
    pub prefix: Prefix,
    pub from: State,
    pub to: State,
}

impl Span {
    /// In place of a prefix: `<p,ε,q>`.
    pub const EMPTY: Prefix = Prefix::MAX;
    /// In place of a prefix: `<i,~S,q>`, a whole derivation and some ε-arcs after it.
    pub const SENTENCE: Prefix = Prefix::MAX - 1;
    /// In place of a prefix: the weight of an initial state.
    pub const INITIAL: Prefix = Prefix::MAX - 2;
    /// In place of a prefix: the start symbol of the intersection grammar.
    pub const GOAL: Prefix = Prefix::MAX - 3;
}

/// Which triples `<p,X,q>` a forest or chart keeps.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Keep {
    /// The triples that the words on either side do not rule out.
    Plausible,
    /// All triples that derive something, as a printed chart shows them.
    Everything,
}

#[derive(Debug)]
pub struct PackedForest {
    pub input: Input,
    pub forest: Forest,
    /// For each item, its prefix and the states that it spans.
    pub(super) spans: Vec<Span>,
    /// The item that derives every pair of a derivation and a path, or `None` if the intersection is empty.
    pub goal: Option<Item>,
}

impl PackedForest {
    /// The bytes that an item takes at the peak of building, counting the room that growing tables leave spare.
    pub const ITEM_BYTES: u64 = 72;

    pub fn new(index: &Index, input: Input, keep: Keep, budget: &Budget) -> Result<Self> {
        Self::build(index, input, keep, None, budget)
    }

    /// The forest of the derivations whose every constituent `is_needed`.
    pub fn only(index: &Index, input: Input, is_needed: Needed, budget: &Budget) -> Result<Self> {
        Self::build(index, input, Keep::Plausible, Some(is_needed), budget)
    }

    fn build(
        index: &Index,
        input: Input,
        keep: Keep,
        is_needed: Option<Needed>,
        budget: &Budget,
    ) -> Result<Self> {
        let packed = budget.scratch(|| build(index, input, keep, is_needed, budget))?;
        let kept = size_of_val(&packed.spans[..]) + size_of_val(&packed.input.arcs[..]);
        budget.hold(kept as u64 + packed.forest.bytes())?;
        Ok(packed)
    }

    /// The total weight of all pairs of a derivation and a path.
    pub fn sum(&self, budget: &Budget) -> Result<Value> {
        self.sum_in(&self.input.weights, budget)
    }

    /// The real sum, bounded from above by the grammar's allsum less the weight of the strings that the automaton
    /// rejects. That settles the part of a critical grammar's weight that a deterministic automaton accepts.
    pub fn sum_by_complement(&self, index: &Index, budget: &Budget) -> Result<Option<Value>> {
        let is_real = matches!(index.weights.semiring, Semiring::Real | Semiring::Log);
        let complement = is_real.then(|| self.input.complement(index, budget)).transpose()?.flatten();
        let Some(complement) = complement else { return Ok(None) };
        let rest = Self::new(index, complement, Keep::Plausible, budget)?;
        let whole = Self::new(index, Input::anything(index), Keep::Plausible, budget)?;
        match [self, &rest, &whole].map(|packed| Some((&packed.forest, packed.goal?))) {
            [Some(part), Some(rest), Some(whole)] => {
                self.input.weights.total_of_part([part, rest, whole], budget)
            }
            [Some(_), None, _] if self.input.states > 1 => whole.sum(budget).map(Some),
            _ => Ok(None),
        }
    }

    /// The total weight under other weights for the same labels.
    pub fn sum_in(&self, weights: &Weights, budget: &Budget) -> Result<Value> {
        weights.total(&self.forest, self.goal, budget)
    }

    /// The pairs of a derivation and a path, best first, if there are any.
    pub fn ranking(&self, budget: &Budget) -> Result<Option<Ranking>> {
        self.goal.map(|goal| self.input.weights.ranking(&self.forest, goal, budget)).transpose()
    }

    /// The states that an item spans. For a string, this is the range of the item's words.
    pub fn states(&self, item: Item) -> Range<usize> {
        let Span { from, to, .. } = self.spans[item as usize];
        from as usize..to as usize
    }

    /// The X of an item `<p,X,q>`.
    pub fn symbol(&self, index: &Index, item: Item) -> Option<Symbol> {
        index.symbol(self.spans[item as usize].prefix)
    }

    pub fn word(&self, index: &Index, item: Item) -> Option<Symbol> {
        self.symbol(index, item).filter(|&symbol| index.grammar.is_terminal(symbol))
    }

    pub fn nonterminal(&self, index: &Index, item: Item) -> Option<Symbol> {
        self.symbol(index, item).filter(|&symbol| !index.grammar.is_terminal(symbol))
    }

    /// The items that stand for a nonterminal, each paired with its symbol.
    pub fn constituents(&self, index: &Index) -> impl Iterator<Item = (Item, Symbol)> {
        (0..self.spans.len() as Item).filter_map(|item| Some((item, self.nonterminal(index, item)?)))
    }
}
