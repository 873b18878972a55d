//! The chart of the latest string, kept so that a string which starts alike only fills its own last columns.

use std::sync::{Arc, Mutex, PoisonError};

use super::dry_run;
use super::earley::EarleyChart;
use super::fill::Task;
use super::lattice::{Lattice, Paths};
use super::machine::Entry;
use crate::error::Result;
use crate::intersect::Keep;
use crate::model::{State, Symbol};

/// The most bytes in a chart that is kept.
const LARGEST: u64 = 30_000_000;

/// A chart, and the word after each of its columns but the last.
type Kept<W> = (Arc<EarleyChart<W>>, Vec<Option<Symbol>>);

/// The latest chart with only the plausible symbols, and the latest with all.
pub(super) struct Recent<W>([Mutex<Option<Kept<W>>>; 2]);

impl<W> Default for Recent<W> {
    fn default() -> Self {
        Self(Default::default())
    }
}

impl<W: Entry> Recent<W> {
    /// The chart of `lattice`. `None` if the chart fails where the forest may still succeed. `labels` must be the
    /// same in each call, and so must the weight that `paths` gives each word.
    pub fn fill(
        &self,
        task: Task,
        lattice: &Lattice,
        labels: &[W],
        paths: &Paths<W>,
    ) -> Result<Option<Arc<EarleyChart<W>>>> {
        if !task.is_kept || !lattice.is_string || lattice.is_open {
            return Ok(dry_run::fill(EarleyChart::default(), task, lattice, labels, paths)?.map(Arc::new));
        }
        let words: Vec<_> = (1..lattice.states() as State).map(|state| lattice.word(state)).collect();
        let place = &self.0[usize::from(task.keep == Keep::Everything)];
        let mut kept = place.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((chart, _)) = kept.as_ref().filter(|(_, old)| *old == words) {
            return task.budget.hold(chart.bytes()).map(|()| Some(chart.clone()));
        }
        let (chart, old) = kept.take().unwrap_or_default();
        let mut chart = Arc::unwrap_or_clone(chart);
        // A column depends on the words before it, and on the one after it.
        chart.truncate(old.iter().zip(&words).take_while(|(old, new)| old == new).count());
        let chart = dry_run::fill(chart, task, lattice, labels, paths)?.map(Arc::new);
        *kept = chart.clone().filter(|chart| chart.bytes() <= LARGEST).map(|chart| (chart, words));
        Ok(chart)
    }
}
