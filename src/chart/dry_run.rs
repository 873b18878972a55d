//! Counts a chart's steps and memory ahead of time, so that too long a string is refused in seconds.
//!
//! The first columns only suggest what the rest will cost, since the rest may be far less ambiguous. So
//! when they suggest too much, a *dry run* fills the chart with one byte per weight, which says only
//! whether the weight is zero. Most long rows are counted but not added. That can only lose items, so the
//! counts are lower bounds, and nothing that would fit is refused.

use wide::u8x16;

use super::earley::EarleyChart;
use super::fill::Task;
use super::lattice::{Lattice, Paths};
use super::machine::{Block, Entry};
use super::rows::StoredRow;
use super::sums::unless_outgrown;
use crate::budget::{Limit, Limits};
use crate::error::{Error, Result};
use crate::intersect::PackedForest;
use crate::semiring::Weight;

/// A weight in a dry run: 1 if the true weight is not zero, or else 0.
type Presence = u8;

impl Weight for Presence {
    #[inline(always)]
    fn zero() -> Self {
        0
    }

    fn one() -> Self {
        1
    }

    fn top() -> Self {
        1
    }

    #[inline(always)]
    fn is_zero(&self) -> bool {
        *self == 0
    }

    #[inline(always)]
    fn plus(&self, other: &Self) -> Self {
        self | other
    }

    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        self & other
    }
}

impl Entry for Presence {
    const IS_DRY_RUN: bool = true;

    #[inline(always)]
    fn add_row(&self, sums: &mut [Block<Self>], terms: &[Block<Self>]) {
        if self.is_zero() {
            return;
        }
        let (sums, last_sums) = sums.as_flattened_mut().as_chunks_mut::<16>();
        let (terms, last_terms) = terms.as_flattened().as_chunks::<16>();
        for (sum, term) in sums.iter_mut().zip(terms) {
            *sum = (u8x16::new(*sum) | u8x16::new(*term)).to_array();
        }
        last_sums.iter_mut().zip(last_terms).for_each(|(sum, term)| *sum |= term);
    }
}

/// Whether a dry run leaves out the product of a row and the span from `start` to `state`. Where the work
/// is great, other products reach the same items.
#[inline(always)]
pub(super) fn is_skipped(row: StoredRow, start: usize, state: usize) -> bool {
    row.len > 4 && start + 16 < state && !(start + state / 2).is_multiple_of(13)
}

/// Fills the rest of the chart, with a dry run if its first columns suggest that it is too costly. `None` if the chart
/// fails where the forest may still succeed.
pub(super) fn fill<W: Entry>(
    chart: EarleyChart<W>,
    task: Task,
    lattice: &Lattice,
    labels: &[W],
    paths: &Paths<W>,
) -> Result<Option<EarleyChart<W>>> {
    /// Each remaining column is assumed to cost this many times as much as the latest one.
    const GROWTH: u64 = 4;
    let budget = task.budget;
    let (first, room, limit) = (budget.steps(), budget.room(), budget.limit(Limit::Steps));
    let (mut before, mut has_dry_run, mut refusal) =
        ([first, size_of_val(&chart.store[..]) as u64], false, None);
    let filled = chart.fill(task, lattice, labels, paths, &mut |chart| {
        let now @ [steps, bytes] = [budget.steps(), size_of_val(&chart.store[..]) as u64];
        let (last, left) = (std::mem::replace(&mut before, now), (lattice.states() - chart.states()) as u64);
        let projected =
            |at: usize| now[at].saturating_add((now[at] - last[at]).saturating_mul(GROWTH * left));
        let is_under_way = steps - first > limit / 1000 || bytes > room / 100;
        if has_dry_run || !is_under_way || projected(0) <= limit && projected(1) <= room {
            return Ok(());
        }
        has_dry_run = true;
        let (passed, is_final) = dry_run(task, lattice, labels, paths, first, room);
        refusal = passed.clone().err().filter(|_| is_final);
        passed
    });
    refusal.map_or_else(|| unless_outgrown(filled), Err)
}

/// An error if the chart is sure to exceed a limit, and whether the forest would exceed that limit too. The
/// chart began after `first` steps, with `room` bytes free.
fn dry_run<W: Entry>(
    task: Task,
    lattice: &Lattice,
    labels: &[W],
    paths: &Paths<W>,
    first: u64,
    room: u64,
) -> (Result<()>, bool) {
    let budget = task.budget;
    let own = budget.aside(Limits {
        steps: budget.limit(Limit::Steps) - first,
        memory: u64::MAX,
        ..Limits::default()
    });
    let presence = |weight: &W| Presence::from(!weight.is_zero());
    let labels: Vec<Presence> = labels.iter().map(presence).collect();
    let (mut items, mut bytes) = (0, 0);
    let counted = EarleyChart::default().fill(
        Task { budget: &own, ..task },
        lattice,
        &labels,
        &paths.map(presence),
        &mut |chart| {
            for (_, row) in &chart.columns[chart.states() - 1].rows {
                if items * PackedForest::ITEM_BYTES <= room {
                    items += row
                        .blocks(&chart.store)
                        .as_flattened()
                        .iter()
                        .map(|&presence| u64::from(presence))
                        .sum::<u64>();
                }
            }
            bytes = chart.store.len() as u64 * size_of::<Block<W>>() as u64;
            budget.allow(Limit::Memory, budget.limit(Limit::Memory) - room + bytes)
        },
    );
    match counted {
        Err(Error::Limit { limit: Limit::Steps, need, .. }) => {
            (budget.allow(Limit::Steps, first.saturating_add(need)), true)
        }
        Err(error) if bytes > room => {
            (Err(error), task.is_original && items * PackedForest::ITEM_BYTES > room)
        }
        _ => (Ok(()), false),
    }
}
