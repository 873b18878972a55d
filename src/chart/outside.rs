//! Outside weights, from the steps of the chart run backwards (Eisner 2016).
//!
//! Each step added a product to a sum. Going back, the sum's outside weight times either factor is added to the
//! outside weight of the other. The weights go in a second store, which is laid out like the chart's own.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use super::earley::EarleyChart;
use super::fill::{Task, checked, out_of_range};
use super::inside::Problem;
use super::machine::{Block, Entry, LANES, blank, dot, fits};
use super::rows::StoredRow;
use super::rules::Node;
use super::summed::Summed;
use super::sums::{Kernel, Tables, unless_outgrown};
use crate::error::Result;
use crate::forest::Label;
use crate::model::Symbol;
use crate::semiring::{Real, Value, Weight};

/// A symbol over a span of a derivation, with its inside and outside weights.
pub(crate) type Used = (Range<usize>, Symbol, [Value; 2]);

/// What a string's outside weights are wanted for.
#[derive(Clone, Copy)]
pub(super) enum Wanted<'a> {
    /// The symbols and spans that this function picks.
    Constituents(&'a dyn Fn(Symbol, &Range<usize>) -> bool),
    Counts,
}

pub(super) struct Outsides {
    pub total: Value,
    pub constituents: Vec<Used>,
    /// Each rule that is used, with its expected count and its weight.
    pub counts: Vec<(Label, Real, Real)>,
}

/// The kernel for a string's outside weights.
pub(super) struct Backwards<'a>(pub &'a Problem<'a>, pub Wanted<'a>);

impl Kernel for Backwards<'_> {
    type Answer = Outsides;

    fn run<W: Summed>(&self, tables: &Arc<Tables<W>>) -> Result<Option<Outsides>> {
        let Self(problem @ Problem { task, weights, .. }, wanted) = self;
        let Some(inside) = problem.inside(tables)? else { return Ok(None) };
        let (lift, mut constituents) = (inside.whole_lift(), Vec::new());
        let Some(total) = inside.total.to_value(lift, weights) else { return Ok(None) };
        let mut report = |symbol, span: Range<usize>, [within, around]: [&W; 2]| {
            if matches!(wanted, Wanted::Constituents(is_wanted) if is_wanted(symbol, &span)) {
                let own = inside.lift(&span);
                let sums = within.to_value(own, weights).zip(around.to_value(lift.over(own), weights));
                constituents.push((span, symbol, sums.ok_or_else(out_of_range)?.into()));
                task.budget.hold(3 * size_of::<Used>() as u64)?;
            }
            Ok(())
        };
        let gradient = match total.is_zero() {
            true => Some(Vec::new()),
            false => unless_outgrown(gradient(*task, &inside.chart, &tables.labels, &mut report))?,
        };
        let Some(gradient) = gradient else { return Ok(None) };
        let rules = if matches!(wanted, Wanted::Counts) { task.index.grammar.rules.len() } else { 0 };
        let used = gradient.iter().zip(0..rules as Label).filter(|(slope, _)| !slope.is_zero());
        let scale = lift.times(&total.to_real());
        let count = |(slope, rule): (&W, Label)| {
            let weight = tables.labels[rule as usize].to_value(Real::one(), weights)?.to_real();
            Some((rule, slope.to_value(Real::one(), weights)?.to_real().times(&weight).over(scale), weight))
        };
        Ok(used.map(count).collect::<Option<_>>().map(|counts| Outsides { total, constituents, counts }))
    }
}

/// Takes a symbol and a span that some derivation has, with their inside and outside weights.
type Report<'a, W> = &'a mut dyn FnMut(Symbol, Range<usize>, [&W; 2]) -> Result<()>;

/// The outside weight of each label, in the chart of a string that has a derivation.
fn gradient<W: Entry>(task: Task, chart: &EarleyChart<W>, labels: &[W], report: Report<W>) -> Result<Vec<W>> {
    task.budget.hold(chart.bytes() + size_of_val(labels) as u64)?;
    let mut pass = Pass {
        task,
        chart,
        labels,
        store: vec![blank(); chart.store.len()],
        gradient: vec![W::zero(); labels.len()],
        rows: vec![StoredRow::default(); task.rules.nodes],
        cells: Vec::new(),
    };
    pass.store[chart.row(task.index.grammar.start, chart.states() - 1).at as usize][0] = W::one();
    for state in (1..chart.states()).rev() {
        pass.open(state)?;
        let mut block = 0;
        while let Some(next) = pass.next_block(block) {
            block = next + 1;
            (next * LANES..state.min(block * LANES))
                .try_for_each(|start| pass.undo_span(start..state, report))?;
        }
        chart.rows(state).for_each(|(node, _)| pass.rows[node as usize] = StoredRow::default());
    }
    Ok(pass.gradient)
}

struct Pass<'a, W> {
    task: Task<'a>,
    chart: &'a EarleyChart<W>,
    labels: &'a [W],
    store: Vec<Block<W>>,
    gradient: Vec<W>,
    /// For each node, its row in the current column. It is empty if the node is in no derivation.
    rows: Vec<StoredRow>,
    /// The current column's symbols and inflows, as (rank, symbol, node), from the highest rank down.
    cells: Vec<(u32, Symbol, Node)>,
}

impl<W: Entry> Pass<'_, W> {
    /// Starts on a column, once all the later ones are done: undoes the sums that made its endings.
    #[inline(never)]
    fn open(&mut self, state: usize) -> Result<()> {
        let (Task { rules, budget, .. }, column, mut steps) = (self.task, &self.chart.columns[state], 0);
        for &(ending, row) in &column.agenda.endings {
            if self.settle(row)? {
                self.rows[ending as usize] = row;
            }
        }
        self.cells.clear();
        for &(node, row) in &column.rows {
            for finish in rules.finishes.of(node) {
                let (ending, rule) = (self.rows[finish.ending as usize], finish.rule as usize);
                if ending.len > 0 {
                    self.gradient[rule] =
                        self.undo(ending, &self.labels[rule], row).plus(&self.gradient[rule]);
                }
            }
            steps += (1 + rules.finishes.of(node).len()) * row.len as usize;
            let cell = rules.cells[node as usize].map(|(rank, symbol)| (rank, symbol, node));
            if self.settle(row)? || cell.is_some() {
                self.rows[node as usize] = row;
            }
            self.cells.extend(cell);
        }
        self.cells.sort_unstable_by_key(|&(rank, ..)| Reverse(rank));
        budget.work(steps)
    }

    /// Clears a row's outside weights where it has no inside weight. Returns whether any is left.
    #[inline(always)]
    fn settle(&mut self, row: StoredRow) -> Result<bool> {
        let outsides = &mut self.store[row.at as usize..][..row.len as usize];
        let (mut is_used, mut all_fit) = (false, true);
        for (outside, inside) in outsides.iter_mut().zip(row.blocks(&self.chart.store)) {
            for (outside, inside) in outside.iter_mut().zip(inside) {
                *outside = if inside.is_zero() { W::zero() } else { outside.clone() };
                is_used |= !outside.is_zero();
                if let bytes @ 1.. = outside.audit(self.task.budget)? {
                    self.task.budget.hold(bytes)?;
                }
            }
            all_fit &= fits(outside);
        }
        if all_fit { Ok(is_used) } else { Err(out_of_range()) }
    }

    /// Undoes the step that added `factor` times the row `from` to the row `sum`. Returns what that step adds to the
    /// outside weight of `factor`.
    #[inline(always)]
    fn undo(&mut self, sum: StoredRow, factor: &W, from: StoredRow) -> W {
        let (first, end) = (sum.first.max(from.first), (sum.first + sum.len).min(from.first + from.len));
        if first >= end {
            return W::zero();
        }
        let [sum, from] = [sum, from].map(|row| row.at as usize + usize::from(first - row.first));
        let (len, (earlier, later)) = (usize::from(end - first), self.store.split_at_mut(sum));
        factor.add_row(&mut earlier[from..][..len], &later[..len]);
        dot(&later[..len], &self.chart.store[from..][..len])
    }

    /// The first block of states, from `least` on, in which a symbol of the current column starts.
    fn next_block(&self, least: usize) -> Option<usize> {
        let rows = self.cells.iter().map(|cell| self.rows[cell.2 as usize]);
        rows.filter(|row| least < usize::from(row.first + row.len))
            .map(|row| least.max(row.first.into()))
            .min()
    }

    /// The outside weight of a node of the current column, unless it is zero.
    #[inline(always)]
    fn outside(&self, node: Node, start: usize) -> Option<&W> {
        self.rows[node as usize].get(&self.store, start).filter(|outside| !outside.is_zero())
    }

    /// Undoes the steps that used the symbols over one span, once all the wider spans are done.
    #[inline(never)]
    fn undo_span(&mut self, span: Range<usize>, report: Report<W>) -> Result<()> {
        let (Task { rules, budget, .. }, chart, start) = (self.task, self.chart, span.start);
        let inside = |row: StoredRow| row.get(&chart.store, start).filter(|inside| !inside.is_zero());
        let mut steps = self.cells.len();
        for at in 0..self.cells.len() {
            let (_, symbol, node) = self.cells[at];
            let row = self.rows[node as usize];
            let Some(inside) = inside(row) else { continue };
            let mut sum = self.outside(node, start).map_or_else(W::zero, W::clone);
            if node == symbol.0 {
                for waiting in chart.columns[start].agenda.waiting_for(symbol) {
                    let target = self.rows[waiting.target as usize];
                    if target.len > 0 {
                        sum = sum.plus(&self.undo(target, inside, waiting.row));
                        steps += 2 * waiting.row.len as usize;
                    }
                }
            }
            for &(above, label) in rules.unary.of(node) {
                let Some(outside) = self.outside(above, start) else { continue };
                sum = sum.plus(&self.labels[label as usize].times(outside));
                self.gradient[label as usize] = inside.times(outside).plus(&self.gradient[label as usize]);
            }
            steps += rules.unary.of(node).len();
            self.store[row.at as usize + start / LANES - row.first as usize][start % LANES] =
                checked(sum, budget)?;
        }
        for &(_, symbol, node) in self.cells.iter().filter(|cell| cell.1.0 == cell.2) {
            let Some(inside) = inside(self.rows[node as usize]) else { continue };
            let outside = self.whole_outside(symbol, start);
            if outside.is_zero() {
                continue;
            }
            report(symbol, span.clone(), [inside, &outside])?;
            for &(head, rule) in rules.cyclic.of(node) {
                let above = checked(self.whole_outside(head, start), budget)?;
                self.gradient[rule as usize] = inside.times(&above).plus(&self.gradient[rule as usize]);
            }
        }
        budget.work(steps)
    }

    /// A symbol's outside weight. On a unary cycle, its row has only the part that leaves the cycle at once.
    fn whole_outside(&self, symbol: Symbol, start: usize) -> W {
        let inflow = self.task.rules.inflows[symbol.index()];
        if inflow == symbol.0 {
            return self.outside(inflow, start).map_or_else(W::zero, W::clone);
        }
        let exits = self.task.rules.unary.of(inflow).iter();
        let parts = exits
            .filter_map(|&(exit, label)| Some(self.labels[label as usize].times(self.outside(exit, start)?)));
        parts.fold(W::zero(), |sum, part| sum.plus(&part))
    }
}
