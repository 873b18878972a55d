//! A pushdown automaton as a diagram, and a run as its stacks side by side.

#[cfg(feature = "workbench")]
use super::automaton::{Layout, MOST_ARCS, MOST_STATES};
use super::stacks::{self, Arrow, Cell, DEEPEST, Stack};
use super::{Figure, Key, Label, Links, Source, TextStyle};
#[cfg(feature = "workbench")]
use crate::model::Path;
use crate::model::{Arc, Automaton, Configuration, Endpoint, Marking, Pushdown, Run, Transition};

pub(crate) use super::stacks::MOST_STEPS;

fn effect(machine: &Pushdown, transition: &Transition) -> String {
    format!("{} → {}", machine.stack_text(&transition.pop), machine.stack_text(&transition.push))
}

/// A finite automaton to draw in place of `machine`. Each arc is labelled with its word, what it pops and what it
/// pushes. A controllee has `markings`.
pub(super) fn as_automaton(machine: &Pushdown, markings: &[Marking]) -> Automaton {
    let arcs = machine.transitions.iter().enumerate().map(|(id, each)| {
        let word = each.word.as_deref().unwrap_or("ε");
        let label = match markings.get(id) {
            Some(Marking { label, distinguished: Some(at) }) => {
                let (before, rest) = each.push.split_at(*at);
                let before =
                    before.iter().map(|symbol| machine.stack_text([symbol]) + " ").collect::<String>();
                format!(
                    "{label}: {word}, {} → {before}^{}",
                    machine.stack_text(&each.pop),
                    machine.stack_text(rest)
                )
            }
            Some(Marking { label, .. }) => format!("{label}: {word}, {}", effect(machine, each)),
            None => format!("{word}, {}", effect(machine, each)),
        };
        Arc::reading([each.from, each.to], label.into(), each.weight.clone(), each.place)
    });
    let ends = |ends: &[Configuration]| {
        ends.iter().map(|end| Endpoint { state: end.state, weight: end.weight.clone() }).collect()
    };
    Automaton {
        states: machine.states.clone(),
        arcs: arcs.collect(),
        initials: ends(&machine.initials),
        finals: ends(&machine.finals),
        layout: machine.layout.clone(),
        ..Automaton::default()
    }
}

/// A finite automaton to draw in place of `machine`, with an arc for each transition.
#[cfg(feature = "workbench")]
pub fn outline(machine: &Pushdown) -> Automaton {
    as_automaton(machine, &[])
}

/// A run as a path of its automaton's [`outline`].
#[cfg(feature = "workbench")]
pub fn path(run: &Run) -> Path {
    Path { initial: run.initial as u32, arcs: run.transitions.iter().map(|&id| id as u32).collect(), last: 0 }
}

/// The automaton's state diagram with `run` marked on it, or `None` if the automaton is too large.
#[cfg(feature = "workbench")]
pub fn diagram(machine: &Pushdown, run: Option<&Run>) -> Option<Figure> {
    marked(&outline(machine), run.map(path).as_ref(), machine.to_string())
}

/// The diagram of a finite automaton that stands for a machine with a stack, or `None` if it is too large.
#[cfg(feature = "workbench")]
pub(super) fn marked(plain: &Automaton, path: Option<&Path>, description: String) -> Option<Figure> {
    let is_small = plain.states.len() <= MOST_STATES && plain.arcs.len() <= MOST_ARCS;
    let mut figure = is_small.then(|| Layout::new(plain).draw(plain, path, None))?;
    // Such a machine's text is in the grammar's editor, so its arcs link there.
    for (mark, arc) in figure.marks.iter_mut().zip(&plain.arcs) {
        mark.links = mark.links.clone().at(Source::Grammar, arc.place);
    }
    Some(Figure { description, ..figure })
}

/// Draws a run as its stacks, wrapped in lines like text. `None` if the run is too long. `scanned` gives the links of
/// the word at an index.
pub fn run(run: &Run, scanned: impl Fn(usize) -> Links) -> Option<Figure> {
    let (machine, mut steps, mut rows, mut words) = (&run.machine, Vec::new(), Vec::new(), 0);
    run.visit(|transition, state, stack| {
        let (state, hidden) = (machine.states[state as usize].to_string(), stacks::hidden(stack.len()));
        let kept = stack.len() - transition.map_or(0, |by| by.push.len());
        let cell = |(level, &symbol): (usize, &u32)| Cell {
            label: Label::new(&machine.symbols[symbol as usize], TextStyle::Plain),
            is_pushed: level >= kept,
            hue: None,
        };
        let word = transition.map_or("", |by| by.word.as_deref().unwrap_or("ε"));
        let arrow = transition.map(|by| {
            let links = by
                .word
                .as_ref()
                .map(|_| scanned(words))
                .unwrap_or_default()
                .shares(Key::arc(steps.len() - 1));
            words += usize::from(by.word.is_some());
            Arrow::reading(
                by.word.as_deref(),
                format!("{word}, {}", effect(machine, by)),
                links.at(Source::Grammar, by.place),
            )
        });
        rows.push([word.into(), format!("{state}, {}", machine.stack_text(stack.iter().rev()))]);
        let title = format!("{state}, {}", machine.stack_text(stack.iter().rev().take(DEEPEST)));
        let cells = stack.iter().enumerate().skip(hidden).map(cell).collect();
        steps.push(Stack { arrow, state, cells, hidden, title, is_current: false });
        if steps.len() > MOST_STEPS { Err(()) } else { Ok(()) }
    })
    .ok()?;
    Some(Figure { description: run.to_string(), ..stacks::draw(steps, 90.0, rows) })
}
