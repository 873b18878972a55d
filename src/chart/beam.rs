//! The small forest of the derivations that are nearly the best, from a chart of best scores.
//!
//! The chart is rounded, so it decides nothing. It only tells which edges can be in a derivation whose
//! score is within a margin of the best. Those edges make a forest, which an exact search then reads.

use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::rules::Node;
use crate::budget::Budget;
use crate::error::Result;
use crate::forest::{Edge, Edges, Forest, Item, Label};

/// An item of a chart: a node, with the first and the last state of its span.
pub(super) type Span = (Node, usize, usize);

/// A chart of best scores.
pub(super) trait Scored {
    /// A bound on what rounding does to a score.
    fn rounding(&self) -> f64;

    fn score(&self, span: Span) -> f64;

    /// Calls `edge` with the label and tails of each of an item's edges whose score `wanted` has just accepted, in a
    /// fixed order. Where several rules share an ending, `wanted` may turn them all down by their best score.
    fn edges(&self, span: Span, wanted: impl FnMut(f64) -> bool, edge: impl FnMut(Option<Label>, &[Span]));
}

/// A forest of the derivations whose score is within `margin` of the best, and of some others.
pub(super) struct Beam {
    pub forest: Forest,
    pub goal: Item,
    /// What each item stands for.
    pub spans: Vec<Span>,
    pub margin: f64,
    /// The least margin that takes in another edge. A derivation outside the beam loses at least this much.
    pub next: f64,
}

impl Beam {
    /// Builds the beam of `goal`, which must have a derivation. Items are visited in order of their *loss*: how far
    /// the score of the best derivation through them is below the best score of all.
    pub fn new(chart: &impl Scored, goal: Span, margin: f64, budget: &Budget) -> Result<Self> {
        let mut items: IndexMap<Span, f64, FxBuildHasher> = IndexMap::default();
        items.insert(goal, 0.0);
        // Losses are never negative, so their bit patterns sort in the same order as their values.
        let (mut queue, mut edges, mut next) =
            (BinaryHeap::from([Reverse((0, 0))]), Edges::default(), f64::INFINITY);
        while let Some(Reverse((bits, head))) = queue.pop() {
            let Some((&span, &loss)) = items.get_index(head).filter(|(_, loss)| loss.to_bits() == bits)
            else {
                continue;
            };
            let (best, known, through) = (chart.score(span), items.len(), Cell::new(loss));
            let (mut steps, mut held) = (0, Ok(()));
            let wanted = |score: f64| {
                steps += 4;
                through.set(if best - score <= chart.rounding() { loss } else { loss + best - score });
                if through.get() > margin {
                    next = next.min(through.get());
                }
                through.get() <= margin && score > f64::NEG_INFINITY
            };
            chart.edges(span, wanted, |label, spans| {
                let mut tails = [0; 2];
                for (tail, &span) in tails.iter_mut().zip(spans) {
                    let entry = items.entry(span);
                    *tail = entry.index() as Item;
                    let least = entry.or_insert(f64::INFINITY);
                    if through.get() < *least {
                        *least = through.get();
                        queue.push(Reverse((least.to_bits(), *tail as usize)));
                    }
                }
                if held.is_ok() {
                    held = edges.push(head as Item, Edge::new(label, &tails[..spans.len()]), budget);
                }
            });
            held.and(budget.work(steps)).and(budget.hold(150 * (items.len() - known) as u64))?;
        }
        let forest = edges.into_forest(items.len(), budget);
        Ok(Self { forest, goal: 0, spans: items.into_keys().collect(), margin, next })
    }
}
