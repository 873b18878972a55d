//! Changes to a pushdown automaton's picture, made in its text. Each line is read as an automaton of its own, and is
//! written again only if the change touches it.

use super::cursor::Cursor;
use super::edit::{Edit, Sketch, SketchArc, bracketed, comment};
use super::pushdown::{Reader, read_draft, stack_text};
use super::{normal, plain_or_quoted};
use crate::error::{Diagnostic, Result, cite};
use crate::model::{Configuration, Pushdown, Written};

fn weight_text(weight: &Option<Written>) -> String {
    weight.as_ref().map(|weight| weight.number.to_string()).unwrap_or_default()
}

/// What follows the state and its comma in the line of an initial or final configuration.
fn end_text(machine: &Pushdown, end: &Configuration) -> String {
    let stack = end.stack.as_ref().map_or("*".into(), |stack| stack_text(machine, stack, None));
    stack + &bracketed(&weight_text(&end.weight))
}

pub(super) fn sketch(text: &str) -> Option<Sketch> {
    let machine = read_draft(text).ok()?;
    let name = |state: u32| machine.states[state as usize].to_string();
    let end = |ends: &[Configuration], state| {
        ends.iter().find(|end| end.state == state).map(|end| end_text(&machine, end))
    };
    let states = (0..machine.states.len() as u32)
        .map(|q| (name(q), [end(&machine.initials, q), end(&machine.finals, q)]));
    let arcs = machine.transitions.iter().filter_map(|each| {
        Some(SketchArc {
            line: each.place?.line,
            ends: [each.from, each.to].map(name),
            label: each.word.as_deref().map_or("ε".into(), plain_or_quoted),
            stacks: Some([&each.pop, &each.push].map(|stack| stack_text(&machine, stack, None))),
            weight: weight_text(&each.weight),
        })
    });
    let layout = machine.layout.iter().map(|&(q, at)| (name(q), at)).collect();
    Some(Sketch {
        states: states.collect(),
        arcs: arcs.collect(),
        layout,
        is_generated: false,
        has_stack: true,
    })
}

fn transition([from, to]: [&str; 2], label: &str, [pop, push]: [&str; 2], weight: &str) -> String {
    let [label, pop, push] =
        [label, pop, push].map(|text| if text.trim().is_empty() { "ε" } else { text.trim() });
    format!(
        "{}, {pop} -{label}-> {}, {push}{}",
        plain_or_quoted(from),
        plain_or_quoted(to),
        bracketed(weight)
    )
}

fn layout_line<'a>(places: impl Iterator<Item = (&'a str, [i32; 2])>) -> Option<String> {
    let entries: Vec<_> = places.map(|(name, [x, y])| format!("{} {x} {y}", plain_or_quoted(name))).collect();
    (!entries.is_empty()).then(|| format!("%layout {}", entries.join(", ")))
}

/// The one transition, end or layout of `own` after a change: `None` if it stays, and `Some(None)` if it goes.
fn changed(edit: &Edit, own: &Pushdown, number: u32) -> Option<Option<String>> {
    let names = |name: &str| own.states.iter().any(|state| **state == *name);
    let renamed = |state: u32| match (edit, &*own.states[state as usize]) {
        (Edit::Rename(old, new), name) if name == old => &**new,
        (_, name) => name,
    };
    let places = own.layout.iter().map(|&(state, at)| (renamed(state), at));
    let mut ends = [("initial", own.initials.first()), ("final", own.finals.first())].into_iter();
    let end = ends.find_map(|(role, end)| Some((role, end?)));
    match (edit, own.transitions.first(), end) {
        (Edit::DeleteArc(line), Some(_), _) if *line == number => Some(None),
        (Edit::Label(arc), Some(each), _) if arc.line == number => {
            let stacks = arc.stacks.as_ref().map_or(["", ""], |[pop, push]| [pop, push]);
            Some(Some(transition([each.from, each.to].map(renamed), &arc.label, stacks, &arc.weight)))
        }
        (Edit::Rename(old, _), Some(each), _) if names(old) => {
            let word = each.word.as_deref().map(plain_or_quoted).unwrap_or_default();
            let [pop, push] = [&each.pop, &each.push].map(|stack| stack_text(own, stack, None));
            Some(Some(transition(
                [each.from, each.to].map(renamed),
                &word,
                [&pop, &push],
                &weight_text(&each.weight),
            )))
        }
        (Edit::Rename(old, _), _, Some((role, end))) if names(old) => {
            Some(Some(format!("%{role} {}, {}", plain_or_quoted(renamed(end.state)), end_text(own, end))))
        }
        (Edit::Rename(old, _), ..) if names(old) => Some(layout_line(places)),
        (Edit::DeleteState(name), ..) if names(name) => {
            Some(layout_line(places.filter(|place| place.0 != name)))
        }
        (Edit::End(role, name, _), _, Some((own_role, _))) if names(name) && *role == own_role => Some(None),
        (Edit::Place(_), ..) if !own.layout.is_empty() => Some(None),
        _ => None,
    }
}

pub(super) fn apply(edit: &Edit, text: &str) -> Result<String> {
    let machine = read_draft(text)?;
    if let Edit::Rename(old, new) = edit
        && (new.trim().is_empty() || old != new && machine.states.contains(&normal(new).into()))
    {
        return Err(Diagnostic::error(format!("{} is blank or another state's name", cite(new))).into());
    }
    // The new layout takes the line of the old, so that the transitions keep their line numbers.
    let mut layout = match edit {
        Edit::Place(states) => layout_line(states.iter().map(|(name, at)| (&**name, *at))),
        _ => None,
    };
    let (mut lines, mut after_ends, mut last_layout) = (Vec::new(), None, None);
    for (line, number) in text.lines().zip(1..) {
        let (mut cursor, mut reader) = (Cursor::new(number, line), Reader::default());
        _ = (!cursor.is_finished()).then(|| reader.line(&mut cursor));
        let own = reader.finish();
        match changed(edit, &own, number) {
            None => lines.push(line.to_string()),
            Some(new) => {
                let parts = new.or_else(|| layout.take()).into_iter().chain(comment(line, cursor));
                lines.extend(parts.reduce(|new, comment| format!("{new}  {comment}")));
            }
        }
        if !own.initials.is_empty() || !own.finals.is_empty() || line.trim_start().starts_with("%pda") {
            after_ends = Some(lines.len());
        }
        last_layout = (!own.layout.is_empty()).then(|| lines.len().saturating_sub(1));
    }
    lines.extend(layout);
    match edit {
        Edit::End(role, name, Some(stack)) => {
            let usual = if *role == "initial" { "Z" } else { "*" };
            let stack = if stack.trim().is_empty() { usual } else { stack.trim() };
            lines.insert(after_ends.unwrap_or(0), format!("%{role} {}, {stack}", plain_or_quoted(name)));
        }
        Edit::Connect(from, to) => {
            lines.insert(last_layout.unwrap_or(lines.len()), transition([from, to], "", ["", ""], ""))
        }
        _ => {}
    }
    let new: String = lines.iter().flat_map(|line| [line, "\n"]).collect();
    let after = read_draft(&new)?;
    match edit {
        Edit::Place(_) if after.states.len() < machine.states.len() => {
            Err(Diagnostic::error("a state without arcs would be lost")
                .help("connect it or delete it first")
                .into())
        }
        Edit::Label(_) if after.transitions.len() < machine.transitions.len() => {
            Err(Diagnostic::error("that would remove the arc").help("use Delete for that").into())
        }
        _ => Ok(new),
    }
}
