//! A parse table as rows and columns. A large one is shown a page of rows at a time, with the columns that those fill.

use std::collections::BTreeSet;

use maud::{Markup, html};
use stringsum::internals::figure::Key;
use stringsum::internals::model::Symbol;
use stringsum::internals::tables::{Action, CellId, Lookahead, Row, Table};

use super::TableChoice;
use super::words::{self, asked_cell, asking, brief, place, row_text, rule_of};
use crate::card;
use crate::models::counted;
use crate::session::Job;
use crate::{CardContent, Outcome};

const MOST_ROWS: usize = 40;
/// A page has fewer rows where they would pass this many cells.
const MOST_CELLS: usize = 1200;
/// An LL table with up to this many columns has right sides in its cells, and not the numbers of rules.
const MOST_SPELT_OUT: usize = 9;

/// The states that follow a row on each nonterminal.
fn gotos(table: &Table, row: Row) -> Vec<(Symbol, u32)> {
    let Row::State(state) = row else { return Vec::new() };
    table.transitions(state).into_iter().filter(|own| !table.grammar().is_terminal(own.0)).collect()
}

fn goto(gotos: &[(Symbol, u32)], symbol: Symbol) -> Option<u32> {
    gotos.iter().find(|own| own.0 == symbol).map(|own| own.1)
}

fn cell(table: &Table, id: CellId, is_spelt_out: bool, [asked, current]: [Option<CellId>; 2]) -> Markup {
    let (grammar, cell) = (table.grammar(), table.cell(id));
    let fields = asking(grammar, "cell", id.row, id.lookahead);
    let lights = |action| {
        if let Action::Shift(state) = action { Some(Key::State(0, state as usize).to_string()) } else { None }
    };
    html! {
        td.conflict[cell.actions.len() > 1].resolved[!cell.overruled.is_empty()].chosen[asked == Some(id)].current[current == Some(id)] data-set=(fields) {
            @if !cell.actions.is_empty() || !cell.overruled.is_empty() {
                button.stacked[is_spelt_out && table.states().is_none()] {
                    @for (at, &action) in cell.actions.iter().enumerate() {
                        @if at > 0 { span.or { " / " } }
                        span data-place=[place(grammar, rule_of(action))] data-lights=[lights(action)] {
                            @if let (Action::Expand(rule), true) = (action, is_spelt_out) { (card::symbols(grammar, &grammar.rule(rule).body)) } @else { (brief(action)) }
                        }
                    }
                    @for lost in &cell.overruled { " " del { (brief(lost.action)) } }
                }
            }
        }
    }
}

/// `current` is the cell that the trace looks at.
pub(super) fn card(choice: &TableChoice, table: &Table, current: Option<CellId>) -> CardContent {
    let (grammar, all, asked) = (table.grammar(), table.rows(), asked_cell(choice, table));
    let width = table.sets().lookaheads().count() + table.sets().nonterminals().len();
    let length = (MOST_CELLS / width).clamp(12, MOST_ROWS);
    let position = |id: CellId| all.iter().position(|&row| row == id.row);
    let focus = current
        .and_then(position)
        .or(choice.state)
        .or(asked.and_then(position))
        .unwrap_or(0)
        .min(all.len().saturating_sub(1));
    let first = focus - focus % length;
    let rows = &all[first..all.len().min(first + length)];
    let filled: BTreeSet<Lookahead> = rows.iter().flat_map(|&row| table.filled(row)).collect();
    let columns: Vec<Lookahead> =
        table.sets().lookaheads().filter(|word| rows.len() == all.len() || filled.contains(word)).collect();
    let gotos: Vec<_> = rows.iter().map(|&row| gotos(table, row)).collect();
    let heads: BTreeSet<Symbol> = gotos.iter().flatten().map(|own| own.0).collect();
    let state_key = |state: u32| Key::State(0, state as usize).to_string();
    let markup = html! {
        div.table.ruled.grid tabindex="0" role="group" aria-label="The table’s cells" {
            table {
                thead { tr {
                    th scope="col" { @if table.states().is_some() { "State" } @else { "Symbol" } }
                    @for &word in &columns { th scope="col" { (words::word(grammar, word)) } }
                    @for &head in &heads { th.goto scope="col" { (card::symbols(grammar, &[head])) } }
                } }
                tbody {
                    @for (&row, gotos) in rows.iter().zip(&gotos) { tr {
                        @match row {
                            Row::State(state) => th scope="row" data-is=(state_key(state)) data-lights=(state_key(state)) { button.pick data-set={ "step=&state=" (state) } { (state) } },
                            Row::Nonterminal(head) => th scope="row" { (card::symbols(grammar, &[head])) },
                        }
                        @for &lookahead in &columns { (cell(table, CellId { row, lookahead }, columns.len() <= MOST_SPELT_OUT, [asked, current])) }
                        @for &head in &heads {
                            @if let Some(state) = goto(gotos, head) { td.goto data-lights=(state_key(state)) data-set={ "step=&state=" (state) } { (state) } } @else { td.goto {} }
                        }
                    } }
                }
            }
        }
        p.foot {
            span { @if table.states().is_some() { "s4 shifts and goes to state 4, and r2 reduces rule 2." } @else { "Each cell has the rule to expand." } " Select a cell to see why." }
            @if rows.len() < all.len() {
                span { "Rows " (first + 1) " to " (first + rows.len()) " of " (all.len()) }
                @if first > 0 { button.link data-set={ "step=&state=" (first - length) } { "Earlier rows" } }
                @if first + length < all.len() { button.link data-set={ "step=&state=" (first + length) } { "Later rows" } }
            }
        }
    };
    let resolved = (!table.resolved().is_empty())
        .then(|| format!(", {} resolved by precedence", table.resolved().len()));
    let remark = format!(
        "{}, {}{}",
        table.method().title(),
        counted(table.conflicts().len(), "conflict"),
        resolved.unwrap_or_default()
    );
    CardContent { remark, ..markup.into() }
}

/// The whole table as text.
pub(super) fn rows(job: &Job, table: &Table) -> Outcome<Vec<Vec<String>>> {
    let (grammar, columns) = (table.grammar(), Vec::from_iter(table.sets().lookaheads()));
    let heads = if table.states().is_some() { table.sets().nonterminals() } else { &[] };
    job.budget().hold(50 * table.rows().len() as u64 * (columns.len() + heads.len()) as u64)?;
    let names = columns
        .iter()
        .copied()
        .chain(heads.iter().copied().map(Some))
        .map(|own| words::word_text(grammar, own));
    let heading =
        [if table.states().is_some() { "State" } else { "Symbol" }.into()].into_iter().chain(names).collect();
    let text = |action| {
        if let Action::Expand(rule) = action { words::rule_text(grammar, rule) } else { brief(action) }
    };
    let row = |row: Row| {
        let cell = |&lookahead: &Lookahead| {
            table
                .cell(CellId { row, lookahead })
                .actions
                .into_iter()
                .map(text)
                .collect::<Vec<_>>()
                .join(" / ")
        };
        let gotos = gotos(table, row);
        let gotos =
            heads.iter().map(|&head| goto(&gotos, head).map(|state| state.to_string()).unwrap_or_default());
        [row_text(grammar, row)].into_iter().chain(columns.iter().map(cell)).chain(gotos).collect()
    };
    Ok([heading].into_iter().chain(table.rows().into_iter().map(row)).collect())
}
