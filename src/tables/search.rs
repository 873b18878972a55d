//! Best-first search through a graph that is made as it is explored.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::Hash;

use indexmap::IndexMap;
use indexmap::map::Entry;
use rustc_hash::FxBuildHasher;

use crate::budget::Budget;
use crate::error::Result;

/// A node that has been taken from the frontier.
#[derive(Clone, Copy)]
pub(super) struct Visit {
    index: usize,
    cost: u64,
}

/// The cheapest known way to a node.
struct Way<E> {
    cost: u64,
    from: Option<usize>,
    edge: E,
    is_final: bool,
}

/// Nodes of type `N`, reached by edges of type `E`. Each node is visited once.
pub(super) struct Search<'a, N, E> {
    ways: IndexMap<N, Way<E>, FxBuildHasher>,
    frontier: BinaryHeap<Reverse<(u64, usize)>>,
    budget: &'a Budget<'a>,
    held: u64,
}

impl<'a, N: Clone + Eq + Hash, E: Copy> Search<'a, N, E> {
    pub fn new(budget: &'a Budget) -> Self {
        Self { ways: IndexMap::default(), frontier: BinaryHeap::new(), budget, held: 0 }
    }

    /// Offers `node` by an edge that costs `cost`. `estimate` is the cost from the node to a goal. If that is never
    /// too high, and falls along no edge by more than the edge's cost, the first goal visited is the cheapest.
    pub fn offer(&mut self, from: Option<Visit>, edge: E, node: N, cost: u64, estimate: u64) -> Result<()> {
        let bytes = 2 * (size_of::<N>() + size_of::<Way<E>>()) as u64 + 64;
        self.held += bytes;
        self.budget.hold(bytes).and(self.budget.work(200))?;
        let cost = from.map_or(0, |from| from.cost).saturating_add(cost);
        let way = Way { cost, from: from.map(|from| from.index), edge, is_final: false };
        let entry = self.ways.entry(node);
        let index = entry.index();
        match entry {
            Entry::Occupied(known) if known.get().is_final || known.get().cost <= cost => return Ok(()),
            Entry::Occupied(mut known) => _ = known.insert(way),
            Entry::Vacant(vacant) => _ = vacant.insert(way),
        }
        self.frontier.push(Reverse((cost.saturating_add(estimate), index)));
        Ok(())
    }

    pub fn visit(&mut self) -> Option<(Visit, N)> {
        loop {
            let Reverse((_, index)) = self.frontier.pop()?;
            let (node, way) = self.ways.get_index_mut(index)?;
            if !std::mem::replace(&mut way.is_final, true) {
                return Some((Visit { index, cost: way.cost }, node.clone()));
            }
        }
    }

    /// The edges that led to a node, in order, with the one by which the first node was offered.
    pub fn path(&self, to: Visit) -> Vec<E> {
        let ways = std::iter::successors(Some(&self.ways[to.index]), |way| Some(&self.ways[way.from?]));
        let mut edges: Vec<E> = ways.map(|way| way.edge).collect();
        edges.reverse();
        edges
    }
}

impl<N, E> Drop for Search<'_, N, E> {
    fn drop(&mut self) {
        self.budget.release(self.held);
    }
}
