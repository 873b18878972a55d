//! A chart of inside weights, and the sum and the cells that are read from it.

use std::ops::Range;
use std::sync::Arc;

use super::earley::EarleyChart;
use super::fill::Task;
use super::lattice::Lattice;
use super::rules::Rules;
use super::summed::Summed;
use super::sums::{Kernel, Tables, unless_outgrown};
use crate::error::Result;
use crate::forest::Weights;
use crate::model::{State, Symbol};
use crate::semiring::{Real, Value, Weight};

/// A cell of the chart: a span of words, a symbol, and the symbol's inside weight over that span.
pub(crate) type Cell = (Range<usize>, Symbol, Value);

/// A grammar and an input that the chart can take.
pub(super) struct Problem<'a> {
    pub task: Task<'a>,
    pub lattice: Lattice,
    /// The weights of the rules, and then those of the lattice's labels.
    pub weights: &'a Weights,
}

pub(super) struct Inside<W> {
    pub chart: Arc<EarleyChart<W>>,
    pub total: W,
    /// For each state of a string, the product of the [lifts](Summed::lift) of the words before it.
    pub lifts: Vec<Real>,
}

/// The [lift](Summed::lift) of a word.
pub(super) fn lift<W: Summed>(word: Option<Symbol>, rules: &Rules, labels: &[W]) -> (W, Real) {
    W::lift(word.iter().flat_map(|word| rules.unary.of(word.0)).map(|&(_, label)| &labels[label as usize]))
}

impl Problem<'_> {
    pub fn inside<W: Summed>(&self, Tables { labels, recent, .. }: &Tables<W>) -> Result<Option<Inside<W>>> {
        let Self { task, lattice, weights } = self;
        let Some(mut paths) = lattice.paths(|label| W::of_label(weights, label, task.budget), W::fits) else {
            return Ok(None);
        };
        let mut lifts = vec![Real::one(); lattice.states()];
        for state in (1..lattice.states()).filter(|_| lattice.is_string) {
            let (lifted, real) = lift(lattice.word(state as State), task.rules, labels);
            paths.words[state].iter_mut().for_each(|(.., weight)| *weight = lifted.clone());
            lifts[state] = lifts[state - 1].times(&real);
        }
        let Some(chart) = recent.fill(*task, lattice, labels, &paths)? else { return Ok(None) };
        Ok(unless_outgrown(chart.total(*task, &paths))?.map(|total| Inside { chart, total, lifts }))
    }
}

impl<W: Summed> Inside<W> {
    /// The product of the lifts of the words in `span`.
    pub fn lift(&self, span: &Range<usize>) -> Real {
        self.lifts[span.end].over(self.lifts[span.start])
    }

    pub fn whole_lift(&self) -> Real {
        self.lifts[self.lifts.len() - 1]
    }
}

/// The kernel for the total of a chart, and for the cells of the symbols that `is_listed` picks, if it is given.
pub(super) struct Totals<'a> {
    pub problem: &'a Problem<'a>,
    pub is_listed: Option<&'a dyn Fn(Symbol) -> bool>,
}

impl Kernel for Totals<'_> {
    type Answer = (Value, Vec<Cell>);
    const TAKES_FRACTIONS: bool = true;

    fn run<W: Summed>(&self, tables: &Arc<Tables<W>>) -> Result<Option<Self::Answer>> {
        let (Some(inside), weights) = (self.problem.inside(tables)?, self.problem.weights) else {
            return Ok(None);
        };
        let (chart, mut cells) = (&inside.chart, Vec::new());
        for (is_listed, end) in
            self.is_listed.iter().flat_map(|f| (0..chart.states()).map(move |end| (f, end)))
        {
            let before = cells.len();
            for &(node, row) in chart.columns[end].rows.iter().filter(|&&(node, _)| is_listed(Symbol(node))) {
                let sums = row.states(0).zip(row.blocks(&chart.store).as_flattened());
                for (start, sum) in sums.filter(|(_, sum)| !sum.is_zero()) {
                    let Some(value) = sum.to_value(inside.lift(&(start..end)), weights) else {
                        return Ok(None);
                    };
                    cells.push((start..end, Symbol(node), value));
                }
            }
            self.problem.task.budget.hold(2 * size_of_val(&cells[before..]) as u64)?;
        }
        Ok(inside.total.to_value(inside.whole_lift(), weights).map(|total| (total, cells)))
    }
}
