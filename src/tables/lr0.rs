//! The LR(0) item sets, which are the *cores* of the states of every LR method.
//!
//! The items of a core that can differ in their lookaheads each have a *slot*. The kernel items have the first slots.
//! Then each nonterminal that the core can go to has one, which the closure items of that head share.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::bits::BitRows;
use super::sets::{ACCEPT, Item, START, Sets};
use crate::budget::Budget;
use crate::error::Result;
use crate::model::{RuleId, Symbol};

#[derive(Debug, Default)]
pub(super) struct Core {
    pub kernel: Vec<Item>,
    /// The symbols of the transitions, by rank, so that the nonterminals come first.
    pub symbols: Vec<Symbol>,
    /// How many of `symbols` are nonterminals.
    pub gotos: usize,
    /// The core that each transition leads to.
    pub targets: Vec<u32>,
    /// For each transition in turn, and each kernel item of its target, the slot here that the item comes from.
    sources: Vec<u32>,
    /// The rules of the complete items in ascending order, each with its slot.
    pub reductions: Vec<(RuleId, u32)>,
}

impl Core {
    pub fn slots(&self) -> usize {
        self.kernel.len() + self.gotos
    }

    pub fn accepts(&self) -> bool {
        self.kernel[0] == ACCEPT
    }

    /// Each transition's target, with the slots here that the target's kernel items come from.
    pub fn moves<'a>(&'a self, cores: &'a [Core]) -> impl Iterator<Item = (u32, &'a [u32])> {
        self.targets.iter().scan(0, |used, &target| {
            let from = std::mem::replace(used, *used + cores[target as usize].kernel.len());
            Some((target, &self.sources[from..*used]))
        })
    }

    /// The pairs of slots in which the first includes the lookaheads of the second. That is so where an item has
    /// nothing but nullable symbols after the nonterminal at its dot.
    pub fn includes<'a>(&'a self, cores: &'a [Core], sets: &'a Sets) -> impl Iterator<Item = (u32, u32)> {
        let gotos = self.moves(cores).take(self.gotos).zip(self.kernel.len() as u32..);
        gotos.flat_map(move |((target, sources), slot)| {
            let items = cores[target as usize].kernel.iter().zip(sources);
            items.filter(|(item, _)| sets.vanishes(**item)).map(move |(_, &source)| (slot, source))
        })
    }
}

/// For each core, the words that can be shifted from it after nothing but nullable symbols. That is the set Read of
/// every transition into it.
pub(super) fn reads(cores: &[Core], sets: &Sets, budget: &Budget) -> Result<BitRows> {
    let mut reads = BitRows::new(cores.len(), sets.width(), budget)?;
    for (id, core) in cores.iter().enumerate() {
        core.kernel
            .iter()
            .try_for_each(|&item| sets.add_first(sets.rest(item), reads.row_mut(id), budget))?;
    }
    Ok(reads)
}

/// The cores in breadth-first order, from the initial one.
pub(super) fn cores(sets: &Sets, budget: &Budget) -> Result<Vec<Core>> {
    let mut kernels = IndexSet::<Box<[Item]>, FxBuildHasher>::from_iter([[START].into()]);
    let (mut cores, mut kernel) = (Vec::new(), Vec::new());
    let mut predicted_in = vec![usize::MAX; sets.grammar.names.len()];
    // For each symbol, the items that have just passed it, each with the slot that it came from.
    let mut passed = vec![Vec::<(Item, u32)>::new(); sets.grammar.names.len()];
    while let Some(items) = kernels.get_index(cores.len()) {
        let mut core = Core { kernel: items.to_vec(), ..Core::default() };
        let predicted = sets.predicted(&core.kernel, |symbol| {
            std::mem::replace(&mut predicted_in[symbol.index()], cores.len()) != cores.len()
        });
        core.gotos = predicted.len();
        let closure = predicted.iter().zip(core.kernel.len() as u32..).flat_map(|(head, slot)| {
            sets.by_head.of(head.0).iter().map(move |&rule| (sets.first_item(rule), slot))
        });
        let mut count = 0;
        for (item, slot) in core.kernel.iter().copied().zip(0..).chain(closure) {
            count += 1;
            match sets.rest(item).first() {
                Some(&next) => {
                    core.symbols.extend(passed[next.index()].is_empty().then_some(next));
                    passed[next.index()].push((item + 1, slot));
                }
                None => core.reductions.extend(sets.rule_of(item).map(|rule| (rule, slot))),
            }
        }
        budget.work(200 + 20 * count + 120 * core.symbols.len())?;
        budget.hold(
            (250 + 4 * count + 12 * (core.symbols.len() + core.kernel.len() + core.reductions.len())) as u64,
        )?;
        core.reductions.sort_unstable();
        core.symbols.sort_unstable_by_key(|&symbol| sets.rank(symbol));
        core.sources.reserve_exact(count);
        core.targets.reserve_exact(core.symbols.len());
        for symbol in &core.symbols {
            let items = &mut passed[symbol.index()];
            items.sort_unstable();
            kernel.clear();
            kernel.extend(items.iter().map(|&(item, _)| item));
            core.sources.extend(items.drain(..).map(|(_, slot)| slot));
            let known = kernels.get_index_of(&kernel[..]);
            core.targets.push(known.unwrap_or_else(|| kernels.insert_full(kernel[..].into()).0) as u32);
        }
        cores.push(core);
    }
    Ok(cores)
}

impl Sets {
    /// The nonterminals whose rules are in the closure of `kernel`, by rank. `is_new` says whether it is given a
    /// symbol for the first time.
    fn predicted(&self, kernel: &[Item], mut is_new: impl FnMut(Symbol) -> bool) -> Vec<Symbol> {
        let mut next = |item: Item| {
            self.rest(item).first().copied().filter(|&symbol| !self.is_word(symbol) && is_new(symbol))
        };
        let (mut heads, mut done) = (Vec::from_iter(kernel.iter().filter_map(|&item| next(item))), 0);
        while let Some(&head) = heads.get(done) {
            heads.extend(self.by_head.of(head.0).iter().filter_map(|&rule| next(self.first_item(rule))));
            done += 1;
        }
        heads.sort_unstable();
        heads
    }
}
