//! The automaton's picture. It needs no grammar and no initial state, so that the user can start from an empty canvas.

use std::rc::Rc;
use std::sync::Arc;

use stringsum::internals::figure::automaton::{Layout, MOST_ARCS, MOST_STATES, as_canvas};
use stringsum::internals::figure::{Key, Point, pushdown};
use stringsum::internals::format::{read_draft, read_pushdown_draft};
use stringsum::internals::model::Path;
use stringsum::{Automaton, Format};

use super::drawing::drawing;
use super::memo::Memo;
use super::session::Job;
use super::{Notice, Outcome, Pane, Reply, View};

/// An automaton with its layout, or `None` if its text has a mistake.
type LaidOut = Option<Outcome<Rc<(Automaton, Layout)>>>;

#[derive(Default)]
pub(super) struct State(Memo<Arc<str>, LaidOut>);

/// What is marked in the picture. Arcs are numbered as the user wrote them, before wildcards are expanded.
#[derive(Default)]
pub(super) struct Marks {
    pub path: Option<Path>,
    /// The position on the path that the user has stepped to.
    pub current: Option<usize>,
    /// The states that get `role`.
    pub states: Vec<u32>,
    pub role: &'static str,
    /// The arcs that are marked as taken, besides those of the path.
    pub arcs: Vec<u32>,
}

pub(super) fn is_drawable(automaton: &Automaton) -> bool {
    automaton.state_names().len() <= MOST_STATES && automaton.arc_table().len() <= MOST_ARCS
}

pub(super) fn too_large() -> Notice {
    Notice::Nothing(format!(
        "The page draws automata of up to {MOST_STATES} states and {MOST_ARCS} arcs. All results still cover this one."
    ))
}

fn lay_out(text: &str) -> LaidOut {
    let automaton = match Format::of(text) {
        Format::Pushdown => pushdown::outline(&read_pushdown_draft(text).ok()?),
        _ => read_draft(text).ok()?,
    };
    let layout = is_drawable(&automaton).then(|| Layout::new(&automaton));
    Some(layout.map(|layout| Rc::new((automaton, layout))).ok_or_else(too_large))
}

impl State {
    pub fn show(&self, job: &Job, marks: &Marks) {
        let (request, text) = (job.request, &job.request.automaton);
        let Some(laid_out) = self.0.get(text.clone(), || lay_out(text)) else { return };
        let draw = |both: Rc<(Automaton, Layout)>| {
            let mut figure = both.1.draw(&both.0, marks.path.as_ref(), marks.current);
            if Format::of(text) == Format::Pushdown {
                figure.description = text.to_string();
            }
            let (arcs, states) = figure.marks.split_at_mut(both.0.arc_table().len());
            marks.arcs.iter().for_each(|&id| {
                arcs.get_mut(id as usize).into_iter().for_each(|arc| arc.roles.push("taken"))
            });
            for (state, mark) in states.iter_mut().enumerate() {
                mark.links = mark.links.clone().is(Key::State(0, state));
                mark.roles.extend(marks.states.contains(&(state as u32)).then_some(marks.role));
            }
            let corner = match (request.room(), request.view) {
                (room @ ..700.0, _) => Point::new((room - 60.0).max(280.0), 290.0),
                (_, View::Automaton) => Point::new(640.0, 330.0),
                (room, _) => Point::new(room - 60.0, 250.0),
            };
            match figure {
                figure if request.is_drawing => Ok(drawing(as_canvas(figure, corner), String::new())),
                figure if figure.marks.is_empty() => {
                    Err(Notice::Nothing("Type an automaton, or draw one.".into()))
                }
                figure => Ok(drawing(figure, String::new())),
            }
        };
        job.send(Reply::Figure(Pane::Automaton, laid_out.and_then(draw)));
    }
}
