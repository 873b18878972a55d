//! Edges that are too many to store, kept as products of sparse rows.
//!
//! Items are arranged in rows, and each has a key that is unique within its row. A [`RowProduct`]
//! multiplies one item by a range of items in another row, and adds each product to the item with the same
//! key in a head row. So m row products of length m stand for m² edges in the space of m.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::system::Solvable;
use super::{Edge, Item, Label};
use crate::budget::Budget;
use crate::error::Result;
use crate::graph::Lists;

/// Stands in for an edge's position among its item's edges when the edge is not stored.
pub(super) const UNSTORED: u32 = u32::MAX;

/// A set of edges: for each item of `right`, one with the tails `left` and that item. Its head is the item
/// with the same key in the row `head`.
#[derive(Clone, Debug)]
pub struct RowProduct {
    pub head: u32,
    pub label: Option<Label>,
    pub left: Item,
    pub right: Range<Item>,
}

#[derive(Debug)]
pub struct Products {
    /// The first item of each row, and then the end of the last.
    starts: Vec<Item>,
    /// The key of each item, up to the end of the last row.
    keys: Vec<u32>,
    /// The first row of each group, and then the number of rows.
    groups: Vec<u32>,
    /// The row products, sorted by head row.
    row_products: Vec<RowProduct>,
    by_left: Lists<u32>,
    pub(super) order: Vec<Item>,
}

impl Products {
    /// `order` lists the items of the rows, one group of rows after another. In it a product's edges have
    /// their tails before their heads, and no stored edge leads from such a head back to such a tail.
    pub fn new(
        starts: Vec<Item>,
        keys: Vec<u32>,
        groups: Vec<u32>,
        row_products: Vec<RowProduct>,
        order: Vec<Item>,
    ) -> Self {
        let by_left =
            Lists::collect(keys.len(), row_products.iter().zip(0..).map(|(product, id)| (product.left, id)));
        Self { starts, keys, groups, row_products, by_left, order }
    }

    pub(super) fn bytes(&self) -> u64 {
        (4 * self.starts.len()
            + 12 * self.keys.len()
            + (4 + size_of::<RowProduct>()) * self.row_products.capacity()) as u64
    }

    /// The number of edges.
    pub fn size(&self) -> usize {
        self.row_products.iter().fold(0, |size, product| product.right.len().saturating_add(size))
    }

    pub(super) fn labels(&self) -> impl Iterator<Item = Label> {
        self.row_products.iter().filter_map(|product| product.label)
    }

    fn leaving(&self, left: Item) -> impl Iterator<Item = &RowProduct> {
        let ids = if (left as usize) < self.keys.len() { self.by_left.of(left) } else { &[] };
        ids.iter().map(|&id| &self.row_products[id as usize])
    }

    fn keys(&self, items: &Range<Item>) -> &[u32] {
        &self.keys[items.start as usize..items.end as usize]
    }

    /// The edges that the row products give to `item`, found by a search.
    pub(super) fn edges(&self, item: Item) -> impl Iterator<Item = Edge> {
        let after = self.starts.partition_point(|&start| start <= item) as u32;
        let [first, end] =
            [1, 0].map(|own| self.row_products.partition_point(|product| product.head + own < after));
        self.row_products[first..end].iter().filter_map(move |product| {
            let at = self.keys(&product.right).iter().position(|&key| key == self.keys[item as usize])?;
            Some(Edge::new(product.label, &[product.left, product.right.start + at as Item]))
        })
    }
}

/// Finds the head items of the edges of row products, through a table that covers one group of rows at a time.
pub(super) struct Heads<'a> {
    products: &'a Products,
    rows: Range<u32>,
    /// For each key that the group has, its column in the table.
    columns: Vec<u32>,
    width: usize,
    /// For each row of the group that is the head of a row product, where it starts in the table.
    offsets: Vec<usize>,
    table: Vec<Item>,
}

impl<'a> Heads<'a> {
    pub fn new(products: &'a Products) -> Self {
        let columns = vec![0; products.keys.iter().max().map_or(0, |&key| key as usize + 1)];
        Self { products, rows: 0..0, columns, width: 0, offsets: Vec::new(), table: Vec::new() }
    }

    /// Rebuilds the table for the group that contains `row`.
    fn cover(&mut self, row: u32, budget: &Budget) -> Result<()> {
        let Products { starts, keys, groups, row_products, .. } = self.products;
        let group = groups.partition_point(|&first| first <= row);
        self.rows = groups[group - 1]..groups[group];
        let [first, end] = [self.rows.start, self.rows.end]
            .map(|row| row_products.partition_point(|product| product.head < row));
        let fed: Vec<u32> =
            row_products[first..end].chunk_by(|a, b| a.head == b.head).map(|same| same[0].head).collect();
        let items = |&row: &u32| starts[row as usize]..starts[row as usize + 1];
        let mut seen = Vec::new();
        for key in fed.iter().flat_map(items).map(|item| keys[item as usize]) {
            let column = &mut self.columns[key as usize];
            if seen.get(*column as usize) != Some(&key) {
                *column = seen.len() as u32;
                seen.push(key);
            }
        }
        self.width = seen.len();
        let need = self.width.saturating_mul(fed.len());
        budget.hold(4 * need.saturating_sub(self.table.len()) as u64)?;
        self.table.resize(need.max(self.table.len()), 0);
        self.offsets.resize(self.rows.len(), 0);
        for (index, row) in fed.iter().enumerate() {
            let offset = index * self.width;
            self.offsets[(row - self.rows.start) as usize] = offset;
            items(row).for_each(|item| {
                self.table[offset + self.columns[keys[item as usize] as usize] as usize] = item
            });
        }
        Ok(())
    }

    /// The head of each of a product's edges.
    #[inline]
    fn of(&mut self, product: &RowProduct, budget: &Budget) -> Result<impl Iterator<Item = usize>> {
        if !self.rows.contains(&product.head) {
            self.cover(product.head, budget)?;
        }
        budget.work(product.right.len())?;
        let table = &self.table[self.offsets[(product.head - self.rows.start) as usize]..][..self.width];
        let columns = &self.columns[..];
        Ok(self
            .products
            .keys(&product.right)
            .iter()
            .map(move |&key| table[columns[key as usize] as usize] as usize))
    }

    /// Adds to their heads the weights of the edges whose first tail is `left`. The weight of `left` must be final.
    pub fn spread<W: Solvable>(
        &mut self,
        left: Item,
        labels: &[W],
        items: &mut [W],
        budget: &Budget,
    ) -> Result<()> {
        for product in self.products.leaving(left) {
            let own = &items[left as usize];
            let factor = product.label.map_or_else(|| own.clone(), |label| labels[label as usize].times(own));
            let factor = factor.via(UNSTORED);
            // The second tails are in an earlier group than the heads.
            let (known, later) = items.split_at_mut(product.right.end as usize);
            for (head, right) in self.of(product, budget)?.zip(&known[product.right.start as usize..]) {
                let sum = &mut later[head - product.right.end as usize];
                *sum = sum.plus(&factor.times(right));
                if std::mem::needs_drop::<W>() {
                    sum.audit(budget)?;
                }
            }
        }
        Ok(())
    }

    /// Marks the tails of the edges whose first tail is `left` and whose heads are marked.
    pub fn mark(&mut self, left: Item, used: &mut FixedBitSet, budget: &Budget) -> Result<()> {
        for product in self.products.leaving(left) {
            for (head, right) in self.of(product, budget)?.zip(product.right.clone()) {
                if used[head] {
                    used.extend([left as usize, right as usize]);
                }
            }
        }
        Ok(())
    }
}
