//! The canonical LR(1) automaton. A state is an LR(0) core with a set of lookaheads in each slot.
//!
//! How lookaheads spread through a closure depends only on the core, so it is worked out once for each.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::bits::{self, BitRows};
use super::lr0::{Core, reads};
use super::sets::Sets;
use crate::budget::Budget;
use crate::error::Result;

#[derive(Debug)]
pub(super) struct Split {
    pub core: u32,
    /// The number of the set of lookaheads in each slot.
    slots: Box<[u32]>,
    /// The state that each of the core's transitions leads to.
    pub targets: Box<[u32]>,
}

#[derive(Debug, Default)]
pub(super) struct Canonical {
    pub states: Vec<Split>,
    sets: IndexSet<Box<[u64]>, FxBuildHasher>,
}

/// What the slot of a nonterminal holds: the lookaheads that it has in every state of its core, and those of some
/// kernel items.
struct Spread {
    spontaneous: u32,
    inherited: Vec<usize>,
}

impl Canonical {
    pub fn new(cores: &[Core], sets: &Sets, budget: &Budget) -> Result<Self> {
        let (mut own, reads) = (Self::default(), reads(cores, sets, budget)?);
        let spreads: Vec<_> =
            cores.iter().map(|core| own.spreads(core, cores, &reads, sets, budget)).collect::<Result<_>>()?;
        let (mut set, mut key) = (vec![0; sets.width()], Vec::new());
        bits::insert(&mut set, sets.column(None));
        // A key is a core, followed by the sets of its kernel items.
        let mut keys =
            IndexSet::<Box<[u32]>, FxBuildHasher>::from_iter([[0, own.number(&set, budget)?].into()]);
        while let Some(known) = keys.get_index(own.states.len()) {
            let (id, core) = (known[0], &cores[known[0] as usize]);
            budget.hold(60 + 4 * (core.slots() + core.targets.len()) as u64)?;
            let mut slots = Vec::with_capacity(core.slots());
            slots.extend(&known[1..]);
            for Spread { spontaneous, inherited } in &spreads[id as usize] {
                if inherited.is_empty() {
                    slots.push(*spontaneous);
                    continue;
                }
                budget.work(40 + (3 + inherited.len()) * set.len())?;
                set.copy_from_slice(&own.sets[*spontaneous as usize]);
                inherited.iter().for_each(|&slot| bits::union(&mut set, &own.sets[slots[slot] as usize]));
                slots.push(own.number(&set, budget)?);
            }
            let mut targets = Vec::with_capacity(core.targets.len());
            for (target, sources) in core.moves(cores) {
                budget.work(150 + 8 * sources.len())?;
                key.clear();
                key.push(target);
                key.extend(sources.iter().map(|&slot| slots[slot as usize]));
                targets.push(match keys.get_index_of(&key[..]) {
                    Some(known) => known as u32,
                    None => {
                        budget.work(500).and(budget.hold(80 + 4 * key.len() as u64))?;
                        keys.insert_full(key[..].into()).0 as u32
                    }
                });
            }
            own.states.push(Split { core: id, slots: slots.into(), targets: targets.into() });
        }
        Ok(own)
    }

    fn spreads(
        &mut self,
        core: &Core,
        cores: &[Core],
        reads: &BitRows,
        sets: &Sets,
        budget: &Budget,
    ) -> Result<Vec<Spread>> {
        if core.gotos == 0 {
            return Ok(Vec::new());
        }
        // After the columns, a row has a bit for each kernel item.
        let (width, kernel) = (sets.width(), core.kernel.len());
        let rows = budget.scratch(|| -> Result<BitRows> {
            let mut rows = BitRows::new(core.slots(), width + kernel.div_ceil(64), budget)?;
            (0..kernel).for_each(|slot| bits::insert(&mut rows.row_mut(slot)[width..], slot));
            for (&target, slot) in core.targets[..core.gotos].iter().zip(kernel..) {
                bits::union(rows.row_mut(slot), reads.row(target as usize));
            }
            rows.close(&Vec::from_iter(core.includes(cores, sets)), budget).map(|()| rows)
        })?;
        let spread = |slot| {
            let (columns, items) = rows.row(slot).split_at(width);
            let inherited: Vec<usize> = bits::ones(items).collect();
            budget.work(100 + inherited.len()).and(budget.hold(48 + 8 * inherited.len() as u64))?;
            Ok(Spread { spontaneous: self.number(columns, budget)?, inherited })
        };
        (kernel..core.slots()).map(spread).collect()
    }

    fn number(&mut self, set: &[u64], budget: &Budget) -> Result<u32> {
        if let Some(known) = self.sets.get_index_of(set) {
            return Ok(known as u32);
        }
        budget.hold(60 + 8 * set.len() as u64)?;
        Ok(self.sets.insert_full(set.into()).0 as u32)
    }

    pub fn lookaheads(&self, state: u32, slot: u32) -> &[u64] {
        &self.sets[self.states[state as usize].slots[slot as usize] as usize]
    }
}
