//! Earley's algorithm, with each step applied to a whole row: one node's weights for all first states.
//!
//! Going back from state j, each symbol found over (m, j) is multiplied into the rows that have waited for it
//! since m. When the column is done, its rows wait in turn for the symbols that the next word can start.
//!
//! A symbol is dropped if nothing predicts it at its start, or the next word cannot follow it. No sum
//! changes, and a grammar that a deterministic parser could take costs about linear time.

use super::dry_run::is_skipped;
use super::earley::{Agenda, Column, EarleyChart, Waiting};
use super::lattice::{Lattice, Paths};
use super::machine::{Entry, LANES};
use super::rows::{Rows, StoredRow};
use super::rules::{Node, Rules};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::intersect::{Context, Index, Keep};
use crate::model::{State, Symbol};

/// Everything that a chart is filled from, apart from the input and the weights.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub index: &'a Index,
    pub rules: &'a Rules,
    pub keep: Keep,
    /// Whether the forest that takes over from this chart has the same grammar.
    pub is_original: bool,
    /// Whether a string's chart is kept, so that the next string can start from it.
    pub is_kept: bool,
    pub budget: &'a Budget<'a>,
}

pub(super) fn out_of_range() -> Error {
    Error::NoAnswer("a weight has left the range of its type".into())
}

#[inline(always)]
pub(super) fn checked<W: Entry>(weight: W, budget: &Budget) -> Result<W> {
    weight.audit(budget)?;
    if weight.fits() { Ok(weight) } else { Err(out_of_range()) }
}

impl<W: Entry> EarleyChart<W> {
    /// Adds the columns that the chart lacks, and calls `watch` with it after each. Every weight in `labels` must
    /// pass [`Entry::fits`]. Fails with [`Error::NoAnswer`] if a sum does not.
    pub fn fill(
        self,
        task: Task,
        lattice: &Lattice,
        labels: &[W],
        paths: &Paths<W>,
        watch: &mut dyn FnMut(&Self) -> Result<()>,
    ) -> Result<Self> {
        task.budget.hold(self.bytes())?;
        let mut filler = Filler::new(task, self);
        for state in filler.chart.states()..lattice.states() {
            let next = &lattice.contexts[state];
            filler.add_column(task, labels, &paths.words[state], next)?;
            filler.wait(task, labels, next, paths.initials.iter().any(|&(at, _)| at as usize == state))?;
            watch(&filler.chart)?;
        }
        Ok(filler.chart)
    }

    /// The total weight of the derivations of the paths that have a word.
    pub fn total(&self, Task { index, budget, .. }: Task, paths: &Paths<W>) -> Result<W> {
        let mut total = W::zero();
        for (last, after) in &paths.finals {
            let row = self.row(index.grammar.start, *last as usize);
            for (first, before) in &paths.initials {
                let started =
                    row.get(&self.store, *first as usize).map_or_else(W::zero, |sum| sum.times(before));
                total = total.plus(&checked(started, budget)?.times(after));
            }
        }
        total.audit(budget).map(|_| total)
    }
}

/// A chart, with the working space for adding columns to it. After an error it must not be used again.
pub(super) struct Filler<W> {
    pub chart: EarleyChart<W>,
    rows: Rows<W>,
    /// The current column's rows of symbols and inflows (see [`Rules`]), as (rank, symbol, node), sorted by rank.
    cells: Vec<(u32, Symbol, Node)>,
    /// The symbols found over the current span, each paired with its weight.
    found: Vec<(Symbol, W)>,
    awaited: Vec<(Symbol, Waiting)>,
    /// Scratch space in which [`predict`] counts the rows that wait for each symbol. It is all zeros
    /// between columns.
    counts: Vec<u32>,
}

// Browsers compile small wasm functions better than one large one, so the phases stay apart.
impl<W: Entry> Filler<W> {
    pub fn new(Task { index, rules, .. }: Task, chart: EarleyChart<W>) -> Self {
        let (cells, found, awaited) = Default::default();
        Self {
            chart,
            rows: Rows::new(rules.nodes),
            cells,
            found,
            awaited,
            counts: vec![0; index.grammar.names.len()],
        }
    }

    /// Adds the column of everything that ends with one of `words`, which are (word, first state, weight), and
    /// that something in `next` can follow.
    pub fn add_column(
        &mut self,
        task: Task,
        labels: &[W],
        words: &[(Symbol, State, W)],
        next: &Context,
    ) -> Result<()> {
        let (state, start) = (self.chart.states(), self.chart.store.len());
        self.rows.reset(state);
        self.cells.clear();
        for (word, from, weight) in words {
            self.ensure_row(task, word.0)?;
            let sum = self.rows.get_mut(word.0, *from as usize);
            *sum = sum.plus(weight);
        }
        // Stretches where no symbol starts are skipped.
        let latest = |filler: &Self, end: usize| {
            let used = filler.cells.iter().map(|cell| filler.rows.used(cell.2));
            let below = used.filter(|blocks| blocks.start * LANES < end);
            below.map(|blocks| end.min(blocks.end * LANES)).max()
        };
        let mut end = state;
        while let Some(top) = latest(self, end) {
            end = (top - 1) / LANES * LANES;
            for start in (end..top).rev() {
                self.apply_unary(task, labels, start, next)?;
                self.advance_waiting(task, start, next)?;
            }
        }
        let (rows, own) = self.store_rows(task.budget)?;
        let (own, stored) = (own + 2 * size_of::<Column>() as u64, start..self.chart.store.len());
        let bytes = self.chart.column_bytes() + own;
        self.chart.columns.push(Column { rows, stored, agenda: Agenda::default(), bytes });
        task.budget.hold(own)
    }

    /// Gives a node a row in the current column, unless it has one.
    #[inline(always)]
    fn ensure_row(&mut self, Task { rules, budget, .. }: Task, node: Node) -> Result<()> {
        if self.rows.has(node) {
            return Ok(());
        }
        if let Some((rank, symbol)) = rules.cells[node as usize] {
            self.cells.insert(self.cells.partition_point(|cell| cell.0 <= rank), (rank, symbol, node));
        }
        self.rows.add_row(node, budget)
    }

    /// Applies the unary rules over one span, and lists its symbols.
    #[inline(never)]
    fn apply_unary(&mut self, task: Task, labels: &[W], start: usize, next: &Context) -> Result<()> {
        let Task { index, rules, keep, budget, .. } = task;
        let is_wanted = |chart: &EarleyChart<W>, symbol: Symbol| {
            keep != Keep::Plausible
                || chart.columns[start].agenda.predicted[symbol.index()] && next.can_end(symbol)
        };
        let (mut at, mut steps) = (0, 0);
        while let Some(found) =
            self.cells[at..].iter().position(|cell| !self.rows.get(cell.2, start).is_zero())
        {
            let (_, symbol, node) = self.cells[at + found];
            at += found + 1;
            if !is_wanted(&self.chart, symbol) && !index.grammar.is_terminal(symbol) {
                *self.rows.get_mut(node, start) = W::zero();
                continue;
            }
            let weight = checked(self.rows.get(node, start).clone(), budget)?;
            for &(above, label) in rules.unary.of(node) {
                // Even a zero would stretch its row over all the states between.
                if rules.cells[above as usize].is_some_and(|(_, symbol)| !is_wanted(&self.chart, symbol)) {
                    continue;
                }
                self.ensure_row(task, above)?;
                let sum = self.rows.get_mut(above, start);
                *sum = sum.plus(&labels[label as usize].times(&weight));
            }
            steps += rules.unary.of(node).len();
            self.found.extend((node == symbol.0).then_some((symbol, weight)));
        }
        budget.work(self.cells.len() + steps)
    }

    /// Multiplies the symbols over one span into the rows that wait for them.
    #[inline(never)]
    fn advance_waiting(&mut self, task: Task, start: usize, next: &Context) -> Result<()> {
        let (Task { index, rules, budget, .. }, state, mut steps) = (task, self.chart.states(), 0);
        let can_grow = |prefix| index.extensions.of(prefix).iter().any(|&(symbol, _)| next.can_start(symbol));
        let is_skipped = |from| W::IS_DRY_RUN && is_skipped(from, start, state);
        let agenda = std::mem::take(&mut self.chart.columns[start].agenda);
        while let Some((symbol, weight)) = self.found.pop() {
            let mut waiting = agenda.waiting_for(symbol);
            while !waiting.is_empty() {
                let (rest, blocks) =
                    self.rows.add_each((waiting, &self.chart.store), &weight, is_skipped, budget)?;
                (waiting, steps) = (rest, steps + blocks);
                match waiting.first().map(|next| next.target) {
                    Some(target) if rules.cells[target as usize].is_some() || can_grow(target) => {
                        self.ensure_row(task, target)?
                    }
                    Some(target) => self.rows.mark_dead_end(target),
                    None => {}
                }
            }
        }
        self.chart.columns[start].agenda = agenda;
        budget.work(steps)
    }

    /// Moves the open rows to the store. Returns those that are not zero, and the bytes that they take outside it.
    #[inline(never)]
    fn store_rows(&mut self, budget: &Budget) -> Result<(Vec<(Node, StoredRow)>, u64)> {
        let (store, open) = (&mut self.chart.store, 0..self.rows.open.len());
        let (before, mut rows) = (store.len(), Vec::with_capacity(open.len()));
        budget.reserve(store, self.rows.open.iter().map(|&node| self.rows.used(node).len()).sum())?;
        for at in open {
            let node = self.rows.open[at];
            let row = self.rows.take(node, store).ok_or_else(out_of_range)?;
            if row.len > 0 {
                rows.push((node, row));
            }
        }
        let mut bytes = 12 * rows.capacity() as u64;
        for weight in store[before..].iter().flatten().take_while(|_| std::mem::needs_drop::<W>()) {
            bytes += weight.audit(budget)?;
        }
        Ok((rows, bytes))
    }

    /// Has the last column's rows wait for what can come `next`, in place of whatever they waited for before.
    #[inline(never)]
    pub fn wait(&mut self, task: Task, labels: &[W], next: &Context, is_initial: bool) -> Result<()> {
        let (Task { rules, budget, .. }, state) = (task, self.chart.states() - 1);
        let (EarleyChart { store, columns }, mut steps) = (&mut self.chart, 0);
        store.truncate(columns[state].stored.end);
        self.rows.reset(state);
        for &(node, row) in &columns[state].rows {
            for &(symbol, target) in rules.grows.of(node) {
                if next.can_start(symbol) {
                    self.awaited.push((symbol, Waiting { target, row }));
                }
            }
            for finish in rules.finishes.of(node) {
                if !next.can_start(finish.symbol) {
                    continue;
                }
                if !self.rows.has(finish.ending) {
                    self.rows.add_row(finish.ending, budget)?;
                }
                self.rows.add(finish.ending, &labels[finish.rule as usize], row, store, budget)?;
            }
            steps += rules.grows.of(node).len() + rules.finishes.of(node).len() * row.len as usize;
        }
        let (endings, bytes) = self.store_rows(budget)?;
        for &(ending, row) in &endings {
            let (target, symbol) = rules.endings.1[(ending - rules.endings.0) as usize];
            self.awaited.push((symbol, Waiting { target, row }));
        }
        let agenda = predict(task, next, is_initial, &mut self.awaited, &mut self.counts);
        let tables =
            size_of_val(&agenda.waiting[..]) + 16 * agenda.by_symbol.capacity() + self.counts.len() / 8;
        let bytes = bytes + tables as u64;
        self.chart.columns[state].agenda = Agenda { endings, bytes, ..agenda };
        budget.work(steps).and(budget.hold(bytes))
    }
}

/// Sorts the waiting rows by symbol, and finds the symbols that they predict, as in Earley's algorithm.
fn predict(
    Task { index, rules, .. }: Task,
    next: &Context,
    is_initial: bool,
    awaited: &mut Vec<(Symbol, Waiting)>,
    counts: &mut [u32],
) -> Agenda {
    let mut symbols = Vec::new();
    for &(symbol, _) in awaited.iter() {
        symbols.extend((counts[symbol.index()] == 0).then_some(symbol));
        counts[symbol.index()] += 1;
    }
    let mut agenda = Agenda::default();
    agenda.by_symbol.reserve(symbols.len());
    let mut start = 0;
    for &symbol in &symbols {
        let end = start + std::mem::replace(&mut counts[symbol.index()], start);
        agenda.by_symbol.insert(symbol, start..end);
        start = end;
    }
    agenda.waiting = vec![Waiting::default(); awaited.len()];
    for (symbol, waiting) in awaited.drain(..) {
        agenda.waiting[counts[symbol.index()] as usize] = waiting;
        counts[symbol.index()] += 1;
    }
    symbols.iter().for_each(|symbol| counts[symbol.index()] = 0);
    let roots = symbols.into_iter().chain(is_initial.then_some(index.grammar.start)).map(|symbol| symbol.0);
    agenda.predicted = crate::graph::reachable(counts.len(), roots, |head| {
        rules.firsts.of(head).iter().copied().filter(|&first| next.can_start(Symbol(first)))
    });
    agenda
}
