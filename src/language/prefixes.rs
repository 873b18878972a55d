//! Prefix weights, and the weight of each word that could come next.
//!
//! The automaton reads the given words, and may leave them for a state that reads anything. A path takes the arc by
//! which it leaves only once, so that arc's outside weight is the weight of all strings that go that way.

use crate::budget::Budget;
use crate::error::Result;
use crate::forest::{Item, Weights};
use crate::intersect::{Index, Input, Keep, PackedForest};
use crate::model::{Symbol, Text};
use crate::semiring::Value;

/// A word that can follow a prefix, and the weight of that longer prefix.
type NextWord = (Symbol, Value);

pub struct PrefixWeights {
    /// For each prefix of the given words, from the empty one on, the total weight of the strings that start with it.
    pub prefixes: Vec<Value>,
    /// The words that can follow the whole prefix, best first.
    pub next: Vec<NextWord>,
    /// The stringsum of the given words.
    pub end: Value,
}

/// The weights of the prefixes of `words` that have a word, and of the words that can follow them all.
pub fn longer_prefixes(
    index: &Index,
    weights: &Weights,
    words: &[Text],
    budget: &Budget,
) -> Result<(Vec<Value>, Vec<NextWord>)> {
    let packed = PackedForest::new(index, Input::leaving(index, words), Keep::Plausible, budget)?;
    let (mut prefixes, mut next) = (vec![weights.zero(); words.len()], Vec::new());
    let Some(goal) = packed.goal else { return Ok((prefixes, next)) };
    let leaves =
        |item: Item| packed.states(item).start <= words.len() && packed.states(item).end > words.len();
    let exits = packed.forest.below(goal).into_iter().filter(|&item| leaves(item));
    let (items, symbols): (Vec<Item>, Vec<Symbol>) =
        exits.filter_map(|item| Some((item, packed.word(index, item)?))).unzip();
    let sums =
        weights.inside_outside(&packed.forest, goal, &items, |item| item == goal || leaves(item), budget)?;
    for ((item, symbol), [_, outside]) in items.into_iter().zip(symbols).zip(sums) {
        match prefixes.get_mut(packed.states(item).start) {
            Some(prefix) => *prefix = outside,
            None => next.push((symbol, outside)),
        }
    }
    sort_next_words(&mut next);
    Ok((prefixes, next))
}

/// Sorts words best first, and those that tie in the grammar's order.
pub fn sort_next_words(next: &mut [(Symbol, Value)]) {
    next.sort_unstable_by(|(_, a), (_, b)| b.rank(a));
    // Rounding must not reorder words that tie.
    for tied in next.chunk_by_mut(|(_, a), (_, b)| a.rank_but_for_rounding(b).is_eq()) {
        tied.sort_unstable_by_key(|&(symbol, _)| symbol);
    }
}
