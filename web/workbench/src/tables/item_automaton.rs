//! The item automaton of an LR table. A large one is drawn from one state outwards.

use indexmap::{IndexMap, IndexSet};
use stringsum::internals::figure::Key;
use stringsum::internals::figure::boxes::{self, TextBox};
use stringsum::internals::tables::{CellId, Row, StateId, StateItem, Table};

use super::TableChoice;
use super::words::{self, asked_cell, word_text};
use crate::drawing::drawing;
use crate::models::counted;
use crate::{Drawing, Label, Links, Notice, Outcome, Source, TextStyle};

const MOST_IN_FULL: usize = 24;
const MOST_AROUND: usize = 9;
const MOST_ITEMS: usize = 9;
const MOST_LISTED: usize = 5;
const MOST_LOOKAHEADS: usize = 6;

/// The states to draw: `focus`, the first state that leads to it, and then those nearest after it.
fn around(table: &Table, focus: StateId) -> IndexSet<StateId> {
    let parent = (0..focus).find(|&state| table.transitions(state).iter().any(|own| own.1 == focus));
    let mut shown = IndexSet::from_iter(parent.into_iter().chain([focus]));
    let mut next = shown.len() - 1;
    while let Some(&state) = shown.get_index(next).filter(|_| shown.len() < MOST_AROUND) {
        shown.extend(table.transitions(state).into_iter().map(|own| own.1));
        next += 1;
    }
    shown.truncate(MOST_AROUND);
    shown
}

/// For each of the states, the fewest arrows that lead to it from the first of them.
fn depths(table: &Table, shown: &IndexSet<StateId>) -> IndexMap<StateId, usize> {
    let (mut depths, mut next) = (IndexMap::<_, _>::from_iter(shown.first().map(|&state| (state, 0))), 0);
    while let Some((&state, &depth)) = depths.get_index(next) {
        for (_, to) in table.transitions(state).into_iter().filter(|own| shown.contains(&own.1)) {
            depths.entry(to).or_insert(depth + 1);
        }
        next += 1;
    }
    depths
}

fn line(
    table: &Table,
    StateItem { item, is_kernel, lookaheads }: &StateItem,
    set: &str,
) -> (Label, bool, Links) {
    let (grammar, all) = (table.grammar(), lookaheads.as_deref().unwrap_or_default());
    let mut label = words::item(grammar, *item).fitted(300.0, 13.0);
    for (at, &word) in all.iter().take(MOST_LOOKAHEADS).enumerate() {
        label = label
            .then(if at == 0 { " ,  " } else { " " }, TextStyle::Plain)
            .then(&word_text(grammar, word), TextStyle::Word);
    }
    let label = if all.len() > MOST_LOOKAHEADS { label.then(" …", TextStyle::Plain) } else { label };
    let links = Links::default().at(Source::Grammar, item.rule.and_then(|rule| grammar.rule(rule).place));
    (label, !is_kernel, Links { set: set.into(), ..links })
}

/// `current` is the cell that the trace looks at.
pub(super) fn draw(choice: &TableChoice, table: &Table, current: Option<CellId>) -> Outcome<Drawing> {
    let count = table.states().ok_or_else(|| Notice::Nothing("An LL parser has no states.".into()))?;
    let state_of = |id: CellId| if let Row::State(state) = id.row { Some(state) } else { None };
    let own = choice.state.filter(|&state| state < count).map(|state| state as StateId);
    let focus = current.and_then(state_of).or(own).or(asked_cell(choice, table).and_then(state_of));
    let shown = if count <= MOST_IN_FULL {
        (0..count as StateId).collect()
    } else {
        around(table, focus.unwrap_or(0))
    };
    let depths = depths(table, &shown);
    // An arrow is drawn only to the next column, or as a loop. A box lists its other arrows.
    let is_drawn = |from: StateId, to: StateId| {
        from == to
            || depths.get(&to).is_some_and(|&depth| Some(depth) == depths.get(&from).map(|own| own + 1))
    };
    let boxed = |&state: &StateId| {
        let (items, set) = (table.items(state, true), format!("step=&state={state}"));
        let mut lines: Vec<_> = items.iter().take(MOST_ITEMS).map(|item| line(table, item, &set)).collect();
        let note = |label| (label, true, Links { set: set.clone(), ..Links::default() });
        let more = items.len().saturating_sub(MOST_ITEMS);
        lines.extend(
            (more > 0)
                .then(|| note(Label::new(&format!("… {}", counted(more, "more item")), TextStyle::Plain))),
        );
        let others: Vec<_> =
            table.transitions(state).into_iter().filter(|own| !is_drawn(state, own.1)).collect();
        for &(symbol, to) in others.iter().take(MOST_LISTED) {
            let label = Label::new("on ", TextStyle::Plain)
                .then_name(table.grammar().name(symbol))
                .then(&format!(" to state {to}"), TextStyle::Plain);
            let links = Links {
                set: format!("step=&state={to}"),
                ..Links::default().lights(Key::State(0, to as usize))
            };
            lines.push((label, true, links));
        }
        let more = others.len().saturating_sub(MOST_LISTED);
        lines.extend(
            (more > 0)
                .then(|| note(Label::new(&format!("… {}", counted(more, "more arrow")), TextStyle::Plain))),
        );
        let has_conflict = table.conflicts().iter().any(|id| id.row == Row::State(state));
        let roles = [(has_conflict, "stuck"), (focus == Some(state), "taken")]
            .into_iter()
            .filter_map(|(has, role)| has.then_some(role));
        let name = format!("State {state}{}", if has_conflict { ": conflict" } else { "" });
        TextBox {
            name,
            roles: roles.collect(),
            links: Links { set, ..Links::default().shares(Key::State(0, state as usize)) },
            lines,
        }
    };
    let arrows = shown.iter().enumerate().flat_map(|(from, &state)| {
        let shown = &shown;
        let arrow = move |(symbol, to)| {
            Some(([from, shown.get_index_of(&to)?], Label::of(table.grammar().name(symbol))))
        };
        table.transitions(state).into_iter().filter_map(arrow)
    });
    let remark = match shown.len() {
        all if all == count => counted(count, "state"),
        some => format!("{some} of {}; select one to go on from there", counted(count, "state")),
    };
    let (drawn, undrawn): (Vec<_>, Vec<_>) =
        arrows.partition(|([from, to], _)| is_drawn(shown[*from], shown[*to]));
    Ok(drawing(boxes::draw(shown.iter().map(boxed).collect(), &drawn, &undrawn), remark))
}
