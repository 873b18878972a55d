//! Questions about many strings at once: the best, the ambiguous, those of one length, those that go
//! on from a prefix, and those near a given one.

mod ambiguity;
mod best;
#[cfg(feature = "workbench")]
mod lengths;
mod prefixes;
#[cfg(feature = "workbench")]
mod rounds;
mod slack;
mod strings;
mod substrings;
#[cfg(feature = "workbench")]
mod top_down;
#[cfg(feature = "workbench")]
mod viable_prefix;
mod yields;

pub(crate) use ambiguity::{AmbiguitySearch, shortest_ambiguous};
pub(crate) use best::best_strings;
pub use prefixes::{PrefixWeights, longer_prefixes, sort_next_words};
pub(crate) use strings::strings_of_length;
pub(crate) use substrings::shared_stringsums;
pub(crate) use yields::{GapSide, Yields};

use crate::budget::Budget;
use crate::error::Result;
use crate::forest::{Edge, Forest, Item};
use crate::graph::Lists;

#[cfg(feature = "workbench")]
pub use lengths::weight_by_length;
#[cfg(feature = "workbench")]
pub use rounds::Equations;
#[cfg(feature = "workbench")]
pub use top_down::{Action, Outcome, ParserStep, top_down};
#[cfg(feature = "workbench")]
pub use viable_prefix::{ViablePrefix, viable_prefix};

/// For each item, the edges of `items` that have it as a tail, as (head, edge, its position among the tails).
fn uses(forest: &Forest, items: &[Item], budget: &Budget) -> Result<Lists<(Item, Edge, usize)>> {
    let edges = items.iter().flat_map(|&head| forest.edges(head).iter().map(move |edge| (head, edge)));
    let count: usize = edges.clone().map(|(_, edge)| edge.tails().len()).sum();
    budget.hold(4 * forest.items() as u64 + count as u64 * size_of::<(Item, Edge, usize)>() as u64)?;
    let uses = edges.flat_map(|(head, edge)| {
        edge.tails().iter().enumerate().map(move |(side, &tail)| (tail, (head, *edge, side)))
    });
    Ok(Lists::grouped(forest.items(), uses))
}

/// Joins the words `own` of the tail at position `side` and the words of its sibling, in the order of the tails.
fn joined<T: Copy>(own: &[T], side: usize, sibling: &[T]) -> Vec<T> {
    if side == 0 { [own, sibling] } else { [sibling, own] }.concat()
}
