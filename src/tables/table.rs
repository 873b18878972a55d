//! A parse table and its conflicts. A cell is not stored, but read off the sets of lookaheads when it is asked for.

use std::sync::{Arc, OnceLock};

use super::TableMethod;
use super::automaton::{Automaton, Lookaheads};
use super::bits::{self, BitRows};
use super::explain::Guide;
use super::lalr::Merged;
use super::lr0::{self, Core};
use super::lr1::Canonical;
use super::precedence::{Levels, Overruled};
use super::sets::{Lookahead, Sets};
use crate::budget::Budget;
use crate::error::{Diagnostic, Result};
use crate::model::{Grammar, RuleId, Symbol};

/// A state of an item automaton. The initial state is 0.
pub type StateId = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Row {
    /// A row of an LL table.
    Nonterminal(Symbol),
    /// A row of an LR table.
    State(StateId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CellId {
    pub row: Row,
    pub lookahead: Lookahead,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    Shift(StateId),
    Reduce(RuleId),
    Accept,
    /// An LL parser replaces the head on top of its stack by the rule's body.
    Expand(RuleId),
    /// An LL parser reads the word on top of its stack. No cell has this action.
    Match,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Cell {
    /// The actions in yacc's order of preference: a shift or the acceptance first, then rules in ascending order.
    pub actions: Vec<Action>,
    pub overruled: Vec<Overruled>,
}

/// What the tables of one grammar share.
#[derive(Debug)]
pub struct Tables {
    sets: Arc<Sets>,
    cores: OnceLock<Arc<[Core]>>,
}

/// The value in `cell`, which is made if it is not there.
pub(super) fn cached<T>(cell: &OnceLock<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => make().map(|value| cell.get_or_init(|| value)),
    }
}

impl Tables {
    pub fn new(grammar: &Grammar, budget: &Budget) -> Result<Self> {
        Ok(Self { sets: Sets::new(grammar, budget)?.into(), cores: OnceLock::new() })
    }

    #[cfg(feature = "workbench")]
    pub fn sets(&self) -> &Sets {
        &self.sets
    }

    pub fn build(&self, method: TableMethod, budget: &Budget) -> Result<Table> {
        let sets = &self.sets;
        let cores = || cached(&self.cores, || Ok(lr0::cores(sets, budget)?.into()));
        let bottom_up = |lookaheads| -> Result<Kind> {
            Ok(Kind::BottomUp(Automaton { sets: sets.clone(), cores: cores()?.clone(), lookaheads }))
        };
        let kind = match method {
            TableMethod::Ll1 => Kind::TopDown(predictions(sets, budget)?),
            TableMethod::Lr0 => {
                let mut all = vec![0; sets.width()];
                (0..=sets.column(None)).for_each(|column| bits::insert(&mut all, column));
                bottom_up(Lookaheads::Any(all))?
            }
            TableMethod::Slr1 => bottom_up(Lookaheads::Follow)?,
            TableMethod::Lalr1 => bottom_up(Lookaheads::Merged(Merged::new(cores()?, sets, budget)?))?,
            TableMethod::Lr1 => bottom_up(Lookaheads::Canonical(Canonical::new(cores()?, sets, budget)?))?,
        };
        let levels = Levels::new(&sets.grammar).filter(|_| method != TableMethod::Ll1);
        let (conflicts, resolved, guide) = Default::default();
        let mut table = Table { method, sets: sets.clone(), kind, levels, conflicts, resolved, guide };
        [table.conflicts, table.resolved] = table.find_conflicts(budget)?;
        Ok(table)
    }

    /// Whether the grammar is in a method's class: its table has no conflict, even without the help of precedence.
    pub fn is_in_class(&self, method: TableMethod, budget: &Budget) -> Result<bool> {
        if method == TableMethod::Lr1 {
            // Merging states neither hides a conflict nor makes one that involves a shift.
            let merged = self.build(TableMethod::Lalr1, budget)?;
            let has_shift = |&id: &CellId| !matches!(merged.unresolved(id)[0], Action::Reduce(_));
            if merged.is_in_class() || merged.conflicts.iter().chain(&merged.resolved).any(has_shift) {
                return Ok(merged.is_in_class());
            }
        }
        Ok(self.build(method, budget)?.is_in_class())
    }
}

/// For each rule, the columns in which an LL(1) parser expands it.
fn predictions(sets: &Sets, budget: &Budget) -> Result<BitRows> {
    let mut rows = BitRows::new(sets.grammar.rules.len(), sets.width(), budget)?;
    for (id, rule) in sets.grammar.numbered_rules() {
        sets.add_first(&rule.body, rows.row_mut(id as usize), budget)?;
        if sets.vanishes(sets.first_item(id)) {
            bits::union(rows.row_mut(id as usize), sets.follow_set(rule.head));
        }
    }
    Ok(rows)
}

#[derive(Debug)]
enum Kind {
    TopDown(BitRows),
    BottomUp(Automaton),
}

#[derive(Debug)]
pub struct Table {
    method: TableMethod,
    pub(super) sets: Arc<Sets>,
    kind: Kind,
    levels: Option<Levels>,
    conflicts: Vec<CellId>,
    resolved: Vec<CellId>,
    /// What the explanations of all conflicts share, made when the first is asked for.
    pub(super) guide: OnceLock<Guide>,
}

impl Table {
    pub fn method(&self) -> TableMethod {
        self.method
    }

    #[cfg(feature = "workbench")]
    pub fn sets(&self) -> &Sets {
        &self.sets
    }

    pub fn grammar(&self) -> &Grammar {
        &self.sets.grammar
    }

    /// The number of states of an LR table.
    pub fn states(&self) -> Option<usize> {
        self.automaton().map(Automaton::states)
    }

    pub fn rows(&self) -> Vec<Row> {
        match self.states() {
            Some(states) => (0..states as StateId).map(Row::State).collect(),
            None => self.sets.nonterminals().iter().copied().map(Row::Nonterminal).collect(),
        }
    }

    /// The cells that still have several actions, row by row.
    pub fn conflicts(&self) -> &[CellId] {
        &self.conflicts
    }

    /// The cells in which precedence has left at most one of several actions, row by row.
    pub fn resolved(&self) -> &[CellId] {
        &self.resolved
    }

    /// Whether there is no conflict, even without the help of precedence.
    pub fn is_in_class(&self) -> bool {
        self.conflicts.is_empty() && self.resolved.is_empty()
    }

    /// The note that goes with a table in which precedence has resolved a conflict.
    pub fn note(&self) -> Option<Diagnostic> {
        (!self.resolved.is_empty()).then(|| {
            Diagnostic::note(
                "precedence resolves conflicts only in the table; it changes no sum, and the grammar keeps every derivation",
            )
        })
    }

    pub fn cell(&self, id: CellId) -> Cell {
        let mut cell = Cell { actions: self.unresolved(id), overruled: Vec::new() };
        if let (Some(levels), Some(word), 2..) = (&self.levels, id.lookahead, cell.actions.len()) {
            levels.resolve(word, &mut cell);
        }
        cell
    }

    /// The columns in which a row has an action, or had one before precedence took it out.
    pub fn filled(&self, row: Row) -> Vec<Lookahead> {
        self.sets.listed(&self.coverage(row)[0])
    }

    pub(super) fn automaton(&self) -> Option<&Automaton> {
        match &self.kind {
            Kind::BottomUp(automaton) => Some(automaton),
            Kind::TopDown(_) => None,
        }
    }

    /// The steps that it takes to read one cell of a row.
    pub(super) fn cell_cost(&self, row: Row) -> usize {
        40 + 2 * match (self.automaton(), row) {
            (Some(automaton), Row::State(state)) => automaton.core(state).reductions.len(),
            (None, Row::Nonterminal(head)) => self.sets.by_head.of(head.0).len(),
            _ => 0,
        }
    }

    /// A cell's actions before precedence.
    pub(super) fn unresolved(&self, CellId { row, lookahead }: CellId) -> Vec<Action> {
        let column = self.sets.column(lookahead);
        match (&self.kind, row) {
            (Kind::TopDown(predictions), Row::Nonterminal(head)) => {
                let rules = self.sets.by_head.of(head.0).iter().copied();
                rules
                    .filter(|&rule| bits::has(predictions.row(rule as usize), column))
                    .map(Action::Expand)
                    .collect()
            }
            (Kind::BottomUp(automaton), Row::State(state)) => {
                let first = match lookahead {
                    Some(word) => automaton.goto(state, word).map(Action::Shift),
                    None => automaton.core(state).accepts().then_some(Action::Accept),
                };
                let rules = automaton.reductions(state).filter(|(_, columns)| bits::has(columns, column));
                first.into_iter().chain(rules.map(|(rule, _)| Action::Reduce(rule))).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The columns in which a row has at least one action before precedence, and those in which it has several.
    fn coverage(&self, row: Row) -> [Vec<u64>; 2] {
        let [mut once, mut twice] = [(); 2].map(|()| vec![0; self.sets.width()]);
        let mut add = |once: &mut [u64], columns: &[u64]| {
            for ((once, twice), columns) in once.iter_mut().zip(&mut twice).zip(columns) {
                *twice |= *once & columns;
                *once |= columns;
            }
        };
        match (&self.kind, row) {
            (Kind::TopDown(predictions), Row::Nonterminal(head)) => {
                let rules = self.sets.by_head.of(head.0);
                rules.iter().for_each(|&rule| add(&mut once, predictions.row(rule as usize)));
            }
            (Kind::BottomUp(automaton), Row::State(state)) => {
                let core = automaton.core(state);
                let words = core.symbols[core.gotos..].iter().copied().map(Some);
                for lookahead in words.chain(core.accepts().then_some(None)) {
                    bits::insert(&mut once, self.sets.column(lookahead));
                }
                automaton.reductions(state).for_each(|(_, columns)| add(&mut once, columns));
            }
            _ => {}
        }
        [once, twice]
    }

    /// The conflicts that remain, and those that precedence resolves.
    fn find_conflicts(&self, budget: &Budget) -> Result<[Vec<CellId>; 2]> {
        let mut found = [Vec::new(), Vec::new()];
        for row in self.rows() {
            let cost = self.cell_cost(row);
            budget.work(cost.saturating_mul(self.sets.width()))?;
            for column in bits::ones(&self.coverage(row)[1]) {
                let id = CellId { row, lookahead: self.sets.lookahead(column) };
                budget.work(if self.levels.is_some() { 2 * cost } else { 10 })?;
                let is_resolved = self.levels.is_some() && self.cell(id).actions.len() < 2;
                let list = &mut found[usize::from(is_resolved)];
                budget.reserve(list, 1)?;
                list.push(id);
            }
        }
        Ok(found)
    }
}
