//! The chart as it is stored. Column j holds the spans that end at state j, as one row for each node.

use std::ops::Range;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::machine::Block;
use super::rows::StoredRow;
use super::rules::Node;
use crate::model::Symbol;

/// A row that waits for a symbol, and the node that the row and the symbol make together.
#[derive(Clone, Copy, Default)]
pub(super) struct Waiting {
    pub target: Node,
    pub row: StoredRow,
}

/// What a column's rows wait for. It depends on the word after the column.
#[derive(Clone, Default)]
pub(super) struct Agenda {
    /// The rows of the endings that are not zero.
    pub endings: Vec<(Node, StoredRow)>,
    pub waiting: Vec<Waiting>,
    /// For each symbol, the range of `waiting` that waits for it.
    pub by_symbol: FxHashMap<Symbol, Range<u32>>,
    pub predicted: FixedBitSet,
    pub bytes: u64,
}

impl Agenda {
    #[inline(always)]
    pub fn waiting_for(&self, symbol: Symbol) -> &[Waiting] {
        self.by_symbol
            .get(&symbol)
            .map_or(&[], |found| &self.waiting[found.start as usize..found.end as usize])
    }
}

#[derive(Clone)]
pub(super) struct Column {
    /// The rows that are not zero, apart from those of endings.
    pub rows: Vec<(Node, StoredRow)>,
    /// The part of the chart's store that `rows` take. The endings' rows follow it.
    pub stored: Range<usize>,
    pub agenda: Agenda,
    /// The bytes that the chart takes outside its store, up to this column's agenda.
    pub bytes: u64,
}

#[derive(Clone)]
pub(super) struct EarleyChart<W> {
    pub store: Vec<Block<W>>,
    pub columns: Vec<Column>,
}

impl<W> Default for EarleyChart<W> {
    fn default() -> Self {
        Self { store: Vec::new(), columns: Vec::new() }
    }
}

impl<W> EarleyChart<W> {
    /// The number of columns, one for each state.
    pub fn states(&self) -> usize {
        self.columns.len()
    }

    /// All the rows of a column that are not zero.
    pub fn rows(&self, state: usize) -> impl Iterator<Item = (Node, StoredRow)> {
        self.columns[state].rows.iter().chain(&self.columns[state].agenda.endings).copied()
    }

    /// The row of a symbol, which is empty if no span of the symbol ends at `state`.
    pub fn row(&self, symbol: Symbol, state: usize) -> StoredRow {
        self.rows(state).find(|&(node, _)| node == symbol.0).unwrap_or_default().1
    }

    /// Keeps only the first `states` columns.
    pub fn truncate(&mut self, states: usize) {
        if let Some(first) = self.columns.get(states) {
            self.store.truncate(first.stored.start);
            self.columns.truncate(states);
        }
    }

    /// The bytes that the columns take outside the store.
    pub fn column_bytes(&self) -> u64 {
        self.columns.last().map_or(0, |column| column.bytes + column.agenda.bytes)
    }

    pub fn bytes(&self) -> u64 {
        (self.store.capacity() * size_of::<Block<W>>()) as u64 + self.column_bytes()
    }
}
