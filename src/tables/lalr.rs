//! LALR(1) lookaheads on the LR(0) automaton, after DeRemer and Pennello (1982).
//!
//! The slot of a nonterminal transition holds their set Follow. Their relations *includes* and *lookback* walk along a
//! whole rule. Here the walk is cut at each kernel item, so that rules share it and every item gets its lookaheads.

use super::bits::{self, BitRows};
use super::lr0::{Core, reads};
use super::sets::Sets;
use crate::budget::Budget;
use crate::error::Result;

#[derive(Debug)]
pub(super) struct Merged {
    /// For each core, the row of its first slot.
    starts: Vec<u32>,
    rows: BitRows,
}

impl Merged {
    pub fn new(cores: &[Core], sets: &Sets, budget: &Budget) -> Result<Self> {
        let (mut starts, mut count) = (Vec::with_capacity(cores.len()), 0);
        for core in cores {
            starts.push(count as u32);
            count += core.slots();
        }
        let mut rows = BitRows::new(count, sets.width(), budget)?;
        bits::insert(rows.row_mut(0), sets.column(None));
        budget.scratch(|| {
            let (reads, mut includes) = (reads(cores, sets, budget)?, Vec::new());
            for (core, &start) in cores.iter().zip(&starts) {
                for (&target, row) in
                    core.targets[..core.gotos].iter().zip(start as usize + core.kernel.len()..)
                {
                    bits::union(rows.row_mut(row), reads.row(target as usize));
                }
                for (slot, source) in core.includes(cores, sets) {
                    budget.reserve(&mut includes, 1)?;
                    includes.push((start + slot, start + source));
                }
                for (target, sources) in core.moves(cores) {
                    budget.reserve(&mut includes, sources.len())?;
                    includes.extend((starts[target as usize]..).zip(sources.iter().map(|slot| start + slot)));
                }
            }
            rows.close(&includes, budget)
        })?;
        Ok(Self { starts, rows })
    }

    pub fn lookaheads(&self, core: u32, slot: u32) -> &[u64] {
        self.rows.row((self.starts[core as usize] + slot) as usize)
    }
}
