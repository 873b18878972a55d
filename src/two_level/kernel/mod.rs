//! The paper's Figure 4 for any model, on a chart that has weights but no edges.
//!
//! For n words it takes O(n⁴) memory for every question. It works from the bottom up, so it suits large and ambiguous
//! models, where the [sparse chart](super::TwoLevelChart) suits long strings with few derivations.
//!
//! | Modules | Job |
//! | --- | --- |
//! | `shared`, `constants` | The model with equal subtrees shared, and its weights set apart |
//! | `shapes`, `shaped` | That grammar without empty stretches, for whole strings or for prefixes |
//! | `numbers`, `closure` | Its weights in one number type, with the chains of unary rules summed |
//! | `selection` | The part of it that one input can use |
//! | `splits`, `matrices`, `inside`, `outside` | The chart, forwards and backwards |
//! | `sums`, `expectations`, `ranking` | The questions |

mod closure;
mod constants;
mod expectations;
mod inside;
mod matrices;
mod numbers;
mod outside;
mod ranking;
mod selection;
mod shaped;
mod shapes;
mod shared;
mod splits;
mod sums;

use std::any::{Any, TypeId};
use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use self::inside::Chart;
use self::numbers::{Carried, Tables, declined};
pub(super) use self::ranking::KernelRanking;
use self::selection::{Dependencies, Selection, Sentence};
use self::shaped::ShapedGrammar;
use self::shapes::Extent;
use self::shared::SharedGrammar;
use super::Program;
use crate::budget::{Budget, Limits};
use crate::chart::unless_outgrown;
use crate::error::{Error, Result};
use crate::forest::Weights;

/// The limits on the work that is done once for a model.
const PREPARATION: Limits =
    Limits { memory: u64::MAX, steps: 1_000_000_000, rules: u64::MAX, digits: 10_000, nodes: u64::MAX };

/// How a model's weights are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Weighing {
    Own,
    Probabilities,
    /// Each derivation counts as one.
    #[cfg(feature = "workbench")]
    Count,
    /// It only matters whether there is a derivation.
    #[cfg(feature = "workbench")]
    Truth,
}

impl Weighing {
    pub(super) fn weights(self, program: &Program) -> Result<Weights> {
        let own = &program.index.weights;
        match self {
            Self::Own => Ok(own.clone()),
            Self::Probabilities => own.as_probabilities(),
            #[cfg(feature = "workbench")]
            Self::Count => Ok(own.all_one()),
            #[cfg(feature = "workbench")]
            Self::Truth => Ok(own.all_true()),
        }
    }
}

struct Prepared {
    grammar: ShapedGrammar,
    dependencies: Dependencies,
}

/// A chart, with the grammar and the weights that it was filled from.
type Filled<'a, W> = (&'a Arc<Prepared>, Arc<Tables<W>>, Chart<W>);

type Kept = Option<Arc<dyn Any + Send + Sync>>;

/// What has been worked out for a model so far. Each part is `None` if it could not be.
#[derive(Default)]
pub(super) struct Kernel {
    shared: OnceLock<Option<Arc<SharedGrammar>>>,
    prepared: [OnceLock<Option<Arc<Prepared>>>; 2],
    weights: Mutex<FxHashMap<Weighing, Option<Weights>>>,
    tables: Mutex<FxHashMap<(Extent, Weighing, TypeId), Kept>>,
    /// The memory that was charged for making all of that.
    bytes: AtomicU64,
}

impl Kernel {
    /// Charges `budget` for what the kernel keeps.
    pub fn charge(&self, budget: &Budget) -> Result<()> {
        budget.hold(self.bytes.load(Ordering::Relaxed))
    }
}

impl fmt::Debug for Kernel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Kernel").finish_non_exhaustive()
    }
}

/// The kernel's questions under one reading of the weights. Each returns `None` to leave itself to the sparse chart.
#[derive(Clone, Copy)]
pub(crate) struct Questions<'a> {
    pub(super) kernel: &'a Kernel,
    pub program: &'a Program,
    pub weighing: Weighing,
    pub budget: &'a Budget<'a>,
}

impl Questions<'_> {
    /// Does work whose result is kept for all strings, in the memory that is left.
    fn prepare<T>(&self, work: impl FnOnce(&Budget) -> Result<T>) -> Option<Arc<T>> {
        let budget = self.budget.aside(PREPARATION);
        self.kernel.charge(&budget).ok()?;
        let (room, made) = (budget.room(), work(&budget).ok()?);
        self.kernel.bytes.fetch_add(room.saturating_sub(budget.room()), Ordering::Relaxed);
        Some(Arc::new(made))
    }

    fn shared(&self) -> Result<&Arc<SharedGrammar>> {
        let share = || self.prepare(|budget| SharedGrammar::new(self.program, budget));
        self.kernel.shared.get_or_init(share).as_ref().ok_or_else(declined)
    }

    fn prepared(&self, extent: Extent) -> Result<&Arc<Prepared>> {
        let shared = self.shared()?;
        let prepare = || {
            self.prepare(|budget| {
                let grammar = ShapedGrammar::new(shared, extent, budget)?;
                Ok(Prepared { dependencies: Dependencies::new(&grammar), grammar })
            })
        };
        self.kernel.prepared[extent as usize].get_or_init(prepare).as_ref().ok_or_else(declined)
    }

    fn weights(&self) -> Result<Weights> {
        let mut kept = self.kernel.weights.lock().unwrap_or_else(PoisonError::into_inner);
        kept.entry(self.weighing)
            .or_insert_with(|| self.weighing.weights(self.program).ok())
            .clone()
            .ok_or_else(declined)
    }

    /// Fills a chart. `make` gives the tables, the first time that they are needed.
    fn fill<W: Carried>(
        &self,
        extent: Extent,
        sentence: Sentence,
        make: fn(&ShapedGrammar, &Weights, &Budget) -> Result<Tables<W>>,
    ) -> Result<Filled<'_, W>> {
        let (prepared, weights) = (self.prepared(extent)?, self.weights()?);
        let mut kept = self.kernel.tables.lock().unwrap_or_else(PoisonError::into_inner);
        let tables = kept
            .entry((extent, self.weighing, TypeId::of::<W>()))
            .or_insert_with(|| Some(self.prepare(|budget| make(&prepared.grammar, &weights, budget))?));
        let tables =
            tables.clone().and_then(|tables| tables.downcast::<Tables<W>>().ok()).ok_or_else(declined)?;
        drop(kept);
        self.kernel.charge(self.budget)?;
        let selection = Selection::new(&prepared.grammar, &prepared.dependencies, sentence);
        let chart = Chart::fill(&prepared.grammar, &tables, selection, sentence, self.budget)?;
        Ok((prepared, tables, chart))
    }

    /// Runs `ways` in turn, until one does not decline for want of range.
    fn first_of<T>(&self, ways: &[&dyn Fn() -> Result<T>]) -> Result<Option<T>> {
        let mut results = ways.iter().map(|way| self.budget.scratch(way));
        results.find(|result| !matches!(result, Err(Error::NoAnswer(_)))).map_or(Ok(None), unless_outgrown)
    }
}

/// The weight of the whole input, unless it is zero.
fn total<'a, W: Carried>(
    grammar: &ShapedGrammar,
    tables: &'a Tables<W>,
    chart: &'a Chart<W>,
) -> Option<&'a W> {
    match chart.words {
        0 => Some(&tables.constants[grammar.wordless_goal? as usize]),
        words => chart.get(grammar.goal?, [words, 0], [0, 0]),
    }
}
