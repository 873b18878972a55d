//! The rows of the column that is being filled.
//!
//! A row is indexed by first state, in blocks of a fixed size. Loops over whole blocks have no
//! remainder, and take vector instructions.

use std::ops::Range;

use super::earley::Waiting;
use super::fill::out_of_range;
use super::machine::{Block, Entry, LANES, blank, fits};
use super::rules::Node;
use crate::budget::Budget;
use crate::error::Result;

/// A finished row. It covers `len` blocks of states from block `first` on, and its weights are in the
/// chart's store from position `at` on.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct StoredRow {
    pub at: u32,
    pub first: u16,
    pub len: u16,
}

impl StoredRow {
    /// The most states that a row can span.
    pub const MOST_STATES: usize = u16::MAX as usize * LANES;

    #[inline(always)]
    pub fn blocks<W>(self, store: &[Block<W>]) -> &[Block<W>] {
        &store[self.at as usize..self.at as usize + self.len as usize]
    }

    /// The first states that the row covers, from `least` on.
    pub fn states(self, least: usize) -> Range<usize> {
        least.max(self.first as usize * LANES)..(self.first + self.len) as usize * LANES
    }

    #[inline(always)]
    pub fn get<W>(self, store: &[Block<W>], state: usize) -> Option<&W> {
        Some(&self.blocks(store).get((state / LANES).checked_sub(self.first as usize)?)?[state % LANES])
    }
}

/// A row that is being added to. It starts at block `at` of [`Rows::blocks`], and holds only zeros outside its own
/// blocks `first..end`.
#[derive(Clone, Copy)]
struct OpenRow {
    at: u32,
    first: u16,
    end: u16,
}

impl OpenRow {
    const ABSENT: Self = Self { at: u32::MAX, first: u16::MAX, end: 0 };
    /// In place of the row of a prefix that the next word cannot go on with.
    const DEAD_END: Self = Self { at: u32::MAX - 1, ..Self::ABSENT };

    #[inline(always)]
    fn is_present(self) -> bool {
        self.at < Self::DEAD_END.at
    }

    /// The `len` blocks from `first` on, which may now hold weights.
    #[inline(always)]
    fn touch<'a, W>(&mut self, blocks: &'a mut [Block<W>], first: u16, len: u16) -> &'a mut [Block<W>] {
        (self.first, self.end) = (self.first.min(first), self.end.max(first + len));
        let start = self.at as usize + first as usize;
        &mut blocks[start..start + len as usize]
    }
}

pub(super) struct Rows<W> {
    /// The nodes that have a row, in the order in which they got it.
    pub open: Vec<Node>,
    dead_ends: Vec<Node>,
    by_node: Vec<OpenRow>,
    /// The number of blocks in each row.
    width: usize,
    blocks: Vec<Block<W>>,
}

/// Adds `factor` times each of `terms` to its sum. This is where the time goes.
#[inline(always)]
fn add_times<W: Entry>(sums: &mut [Block<W>], factor: &W, terms: &[Block<W>], budget: &Budget) -> Result<()> {
    if !std::mem::needs_drop::<W>() {
        factor.add_row(sums, terms);
        return Ok(());
    }
    for (sum, term) in
        sums.iter_mut().flatten().zip(terms.iter().flatten()).filter(|(_, term)| !term.is_zero())
    {
        *sum = sum.plus(&factor.times(term));
        sum.audit(budget)?;
    }
    Ok(())
}

impl<W: Entry> Rows<W> {
    pub fn new(nodes: usize) -> Self {
        let (open, dead_ends, blocks) = Default::default();
        Self { open, dead_ends, by_node: vec![OpenRow::ABSENT; nodes], width: 0, blocks }
    }

    /// Starts the column of the spans that end at `state`. All rows must have been taken.
    pub fn reset(&mut self, state: usize) {
        for nodes in [&mut self.open, &mut self.dead_ends] {
            nodes.drain(..).for_each(|node| self.by_node[node as usize] = OpenRow::ABSENT);
        }
        self.width = state.div_ceil(LANES);
    }

    #[inline(always)]
    pub fn has(&self, node: Node) -> bool {
        self.by_node[node as usize].is_present()
    }

    #[inline(always)]
    pub fn mark_dead_end(&mut self, node: Node) {
        self.by_node[node as usize] = OpenRow::DEAD_END;
        self.dead_ends.push(node);
    }

    #[inline(always)]
    pub fn add_row(&mut self, node: Node, budget: &Budget) -> Result<()> {
        let at = self.open.len() * self.width;
        if self.blocks.len() < at + self.width {
            self.grow(at + self.width, budget)?;
        }
        self.by_node[node as usize].at = at as u32;
        self.open.push(node);
        Ok(())
    }

    #[cold]
    fn grow(&mut self, blocks: usize, budget: &Budget) -> Result<()> {
        if blocks > u32::MAX as usize / 2 {
            return Err(out_of_range());
        }
        let more = blocks - self.blocks.len();
        budget.reserve(&mut self.blocks, more)?;
        self.blocks.resize_with(self.blocks.capacity(), blank);
        Ok(())
    }

    /// The blocks in which a node's row may have nonzero weights.
    #[inline(always)]
    pub fn used(&self, node: Node) -> Range<usize> {
        self.by_node[node as usize].first as usize..self.by_node[node as usize].end as usize
    }

    #[inline(always)]
    pub fn get(&self, node: Node, state: usize) -> &W {
        &self.blocks[self.by_node[node as usize].at as usize + state / LANES][state % LANES]
    }

    #[inline(always)]
    pub fn get_mut(&mut self, node: Node, state: usize) -> &mut W {
        &mut self.by_node[node as usize].touch(&mut self.blocks, (state / LANES) as u16, 1)[0][state % LANES]
    }

    /// Adds `factor` times the finished row `from` to a node's row.
    #[inline(always)]
    pub fn add(
        &mut self,
        node: Node,
        factor: &W,
        from: StoredRow,
        store: &[Block<W>],
        budget: &Budget,
    ) -> Result<()> {
        let sums = self.by_node[node as usize].touch(&mut self.blocks, from.first, from.len);
        add_times(sums, factor, from.blocks(store), budget)
    }

    /// Adds `factor` times each waiting row to the row of its target, unless that is a dead end or `is_skipped`. It stops
    /// at a target that has no row yet, and returns the waiting rows from there on, and the blocks before.
    #[inline(always)]
    pub fn add_each<'a>(
        &mut self,
        (mut waiting, store): (&'a [Waiting], &[Block<W>]),
        factor: &W,
        is_skipped: impl Fn(StoredRow) -> bool,
        budget: &Budget,
    ) -> Result<(&'a [Waiting], usize)> {
        // Nothing grows in this loop, so the slices stay in registers.
        let (by_node, blocks, mut steps) = (&mut self.by_node[..], &mut self.blocks[..], 0);
        while let [Waiting { target, row: from }, rest @ ..] = waiting {
            let row = &mut by_node[*target as usize];
            if row.is_present() {
                if !is_skipped(*from) {
                    add_times(row.touch(blocks, from.first, from.len), factor, from.blocks(store), budget)?;
                }
                steps += from.len as usize;
            } else if row.at == OpenRow::ABSENT.at {
                break;
            }
            waiting = rest;
        }
        Ok((waiting, steps))
    }

    /// Moves a row to the end of `store`, without the zeros at its ends. `None` if a weight does not fit.
    #[inline(always)]
    pub fn take(&mut self, node: Node, store: &mut Vec<Block<W>>) -> Option<StoredRow> {
        let OpenRow { at, mut first, end } = self.by_node[node as usize];
        let mut used = self.blocks[at as usize..].get_mut(first as usize..end as usize).unwrap_or_default();
        while used.first().is_some_and(is_blank) {
            (used, first) = (&mut used[1..], first + 1);
        }
        while used.last().is_some_and(is_blank) {
            let len = used.len() - 1;
            used = &mut used[..len];
        }
        let (stored, mut all_fit) =
            (StoredRow { at: store.len() as u32, first, len: used.len() as u16 }, true);
        store.extend(used.iter_mut().map(|block| {
            all_fit &= fits(block);
            std::mem::replace(block, blank())
        }));
        all_fit.then_some(stored)
    }
}

#[inline(always)]
fn is_blank<W: Entry>([a, b, c, d]: &Block<W>) -> bool {
    a.is_zero() & b.is_zero() & c.is_zero() & d.is_zero()
}
