//! Sets of a table's columns, as rows of bits in one block of memory.

use crate::budget::Budget;
use crate::error::Result;
use crate::graph::{Lists, components};

pub(super) fn has(set: &[u64], bit: usize) -> bool {
    set[bit / 64] >> (bit % 64) & 1 == 1
}

pub(super) fn insert(set: &mut [u64], bit: usize) {
    set[bit / 64] |= 1 << (bit % 64);
}

pub(super) fn union(set: &mut [u64], other: &[u64]) {
    set.iter_mut().zip(other).for_each(|(own, other)| *own |= other);
}

pub(super) fn meets(set: &[u64], other: &[u64]) -> bool {
    set.iter().zip(other).any(|(own, other)| own & other != 0)
}

pub(super) fn ones(set: &[u64]) -> impl Iterator<Item = usize> {
    set.iter().enumerate().flat_map(|(at, &block)| {
        let some = |block: u64| (block != 0).then_some(block);
        std::iter::successors(some(block), move |&rest| some(rest & (rest - 1)))
            .map(move |rest| 64 * at + rest.trailing_zeros() as usize)
    })
}

#[derive(Debug)]
pub(super) struct BitRows {
    /// The blocks of 64 bits in each row.
    width: usize,
    blocks: Vec<u64>,
}

impl BitRows {
    pub fn new(rows: usize, width: usize, budget: &Budget) -> Result<Self> {
        budget.hold((rows as u64).saturating_mul(8 * width as u64))?;
        budget.work(rows.saturating_mul(width))?;
        Ok(Self { width, blocks: vec![0; rows * width] })
    }

    pub fn row(&self, row: usize) -> &[u64] {
        &self.blocks[row * self.width..][..self.width]
    }

    pub fn row_mut(&mut self, row: usize) -> &mut [u64] {
        &mut self.blocks[row * self.width..][..self.width]
    }

    /// Adds to each row the rows that it reaches, where a pair says that its first row includes its second.
    /// This is the algorithm Digraph of DeRemer and Pennello (1982): the rows of a cycle are all equal.
    pub fn close(&mut self, includes: &[(u32, u32)], budget: &Budget) -> Result<()> {
        let rows = self.blocks.len() / self.width;
        budget.work((rows + includes.len()).saturating_mul(8 + self.width))?;
        budget.scratch(|| budget.hold(4 * includes.len() as u64 + 48 * rows as u64))?;
        let (includes, mut all) = (Lists::new(rows, includes), vec![0; self.width]);
        components(
            rows,
            0..rows as u32,
            |row| includes.of(row).iter().copied(),
            |members, _| {
                all.fill(0);
                for &row in members.iter().chain(members.iter().flat_map(|&row| includes.of(row))) {
                    union(&mut all, self.row(row as usize));
                }
                members.iter().for_each(|&row| self.row_mut(row as usize).copy_from_slice(&all));
            },
        );
        Ok(())
    }
}
