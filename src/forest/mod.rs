//! The weighted hypergraph that every question is turned into, and its one solver.
//!
//! A construction says what its items and edges are. An item's weight is the sum, over its edges, of
//! the edge's weight times the weights of the edge's tails. With cycles that is a polynomial system,
//! and the answer is its least solution.
//!
//! A forest holds no weights, only [`Label`]s that point into a table of [`Weights`]. Two things must
//! hold of it: every item has a derivation, and no label stands for zero.

mod accuracy;
mod bounds;
mod carrier;
mod custom;
#[cfg(feature = "workbench")]
mod divergence;
mod edges;
mod enumerator;
mod expectation;
mod fractions;
mod inclusion;
mod iteration;
mod kbest;
pub(crate) mod linear;
mod negligible;
mod newton;
mod outside;
mod products;
mod relax;
mod sample;
mod solve;
mod system;
#[cfg(feature = "workbench")]
mod terms;
mod weights;

pub(crate) use carrier::KernelType;
pub(crate) use edges::Edges;
pub(crate) use enumerator::Enumerator;
pub use expectation::Expectations;
pub(crate) use expectation::no_distribution;
pub use kbest::Ranking;
pub(crate) use kbest::Unfolding;
pub(crate) use products::{Products, RowProduct};
pub(crate) use sample::Sampler;
pub use weights::Weights;

use std::borrow::Cow;

#[cfg(feature = "workbench")]
use fixedbitset::FixedBitSet;

#[cfg(feature = "workbench")]
use crate::budget::Budget;
#[cfg(feature = "workbench")]
use crate::error::Result;
use crate::graph::Lists;

#[cfg(feature = "workbench")]
pub use divergence::Divergence;
#[cfg(feature = "workbench")]
pub use terms::{Term, Terms};

/// A node of a forest, by its number.
pub type Item = u32;
/// A rule or arc that an edge uses: its position in the table of [`Weights`].
pub type Label = u32;

const ABSENT: u32 = u32::MAX;

/// One way to build an item, from at most two others.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    label: u32,
    tails: [Item; 2],
}

impl Edge {
    #[inline]
    pub fn new(label: Option<Label>, tails: &[Item]) -> Self {
        debug_assert!(tails.len() <= 2);
        Self {
            label: label.unwrap_or(ABSENT),
            tails: [0, 1].map(|i| tails.get(i).copied().unwrap_or(ABSENT)),
        }
    }

    /// The rule or arc that the edge uses. An edge without a label weighs one.
    #[inline]
    pub fn label(&self) -> Option<Label> {
        (self.label != ABSENT).then_some(self.label)
    }

    #[inline]
    pub fn tails(&self) -> &[Item] {
        &self.tails[..usize::from(self.tails[0] != ABSENT) + usize::from(self.tails[1] != ABSENT)]
    }
}

/// Items, each with the edges that build it.
#[derive(Debug)]
pub struct Forest {
    stored: Lists<Edge>,
    /// Further edges, too many to store one by one. A forest that has them serves only for sums and ranking.
    products: Option<Products>,
}

impl Forest {
    pub fn new(items: usize, edges: &[(Item, Edge)]) -> Self {
        Self { stored: Lists::new(items, edges), products: None }
    }

    /// The bytes that the edges take.
    pub fn bytes(&self) -> u64 {
        self.products.as_ref().map_or(0, Products::bytes)
            + 4 * self.items() as u64
            + (self.stored.len() * size_of::<Edge>()) as u64
    }

    pub fn with_products(self, products: Products) -> Self {
        Self { products: Some(products), ..self }
    }

    #[cfg(feature = "workbench")]
    pub fn has_products(&self) -> bool {
        self.products.is_some()
    }

    pub fn items(&self) -> usize {
        self.stored.keys()
    }

    /// The number of edges.
    pub fn size(&self) -> usize {
        self.stored.len().saturating_add(self.products.as_ref().map_or(0, Products::size))
    }

    /// An item's stored edges.
    #[inline]
    pub fn edges(&self, item: Item) -> &[Edge] {
        self.stored.of(item)
    }

    /// An item's stored edges, followed by those that the forest's [`Products`] stand for.
    pub fn all_edges(&self, item: Item) -> Cow<'_, [Edge]> {
        match &self.products {
            None => self.edges(item).into(),
            Some(products) => self.edges(item).iter().copied().chain(products.edges(item)).collect(),
        }
    }

    /// The items that `root` uses, itself included. All edges must be stored.
    pub fn below(&self, root: Item) -> Vec<Item> {
        debug_assert!(self.products.is_none());
        let reached = crate::graph::reachable(self.items(), [root], |item| self.tails(item));
        reached.ones().map(|item| item as Item).collect()
    }

    /// The items that `root` uses, itself included. Unlike [`Self::below`], it also follows edges that are
    /// not stored.
    #[cfg(feature = "workbench")]
    pub fn used_by(&self, root: Item, budget: &Budget) -> Result<FixedBitSet> {
        solve::Plan::new(self, &[root], budget)?.used(budget)
    }

    /// The tails of all of an item's stored edges.
    pub fn tails(&self, item: Item) -> impl Iterator<Item = Item> {
        self.edges(item).iter().flat_map(Edge::tails).copied()
    }
}
