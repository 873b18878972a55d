//! Presentation mode, in which the arrow keys move through the steps of the open view.

use leptos::ev;
use leptos::prelude::*;
use stringsum::Format;
use stringsum_workbench::View;

use crate::components::{filled, prefers_reduced_motion};
use crate::linking::closest;
use crate::state::State;

/// A selector for the elements that have their own use for the arrow keys.
const TAKES_KEYS: &str = "input, select, textarea, .cm-editor, [role=tablist], g[tabindex], :popover-open, .enlarged, details[open].menu";

/// The step after or before `at`, among `count` steps. Before the first and after the last comes `None`, which shows
/// the whole figure.
fn neighbour(at: Option<usize>, count: usize, forwards: bool) -> Option<usize> {
    match (at, forwards) {
        (None, true) => (count > 0).then_some(0),
        (None, false) => count.checked_sub(1),
        (Some(at), true) => Some(at + 1).filter(|&next| next < count),
        (Some(at), false) => at.checked_sub(1),
    }
}

fn step(state: State, forwards: bool) {
    let results = state.results;
    let is_adjoining = results.format.value.get().is_some_and(Format::is_tree_adjoining);
    state.change(|request| match if is_adjoining { View::TreeAdjoining } else { request.view } {
        View::Chart => {
            request.cell = filled(results.cell, |cell| match (request.is_filling, forwards) {
                (false, true) => cell.filling.first.clone(),
                (false, false) => Some(cell.window.clone()),
                (true, true) => cell.filling.next.clone(),
                (true, false) => cell.filling.previous.clone(),
            })
            .flatten();
            (request.is_filling, request.why) = (request.cell.is_some(), Vec::new());
        }
        // The steps alternate: a derivation, and then its animation.
        View::LeftCorner => {
            let has_next = filled(results.derivations, |page| page.has_next) == Some(true);
            request.rank = match (request.morph, forwards) {
                (true, true) => request.rank + usize::from(has_next),
                (false, false) => request.rank.saturating_sub(1),
                _ => request.rank,
            };
            request.morph = forwards && !request.morph;
        }
        View::Automaton | View::Tables => {
            request.step =
                neighbour(request.step, results.walk.value.get().unwrap_or_default().count, forwards)
        }
        View::Intersect => {
            request.walk =
                neighbour(request.walk, results.walk.value.get().unwrap_or_default().count, forwards)
        }
        View::TreeAdjoining => {
            request.step = neighbour(
                request.step,
                filled(results.walkthrough, |walkthrough| walkthrough.count + 1).unwrap_or(0),
                forwards,
            );
            request.morph = forwards && !prefers_reduced_motion();
        }
    });
}

pub fn listen(state: State) {
    window_event_listener(ev::keydown, move |event| {
        let is_plain =
            !(event.alt_key() || event.ctrl_key() || event.meta_key() || event.default_prevented());
        if state.presenting.get_untracked().is_none() || !is_plain || closest(&event, TAKES_KEYS).is_some() {
            return;
        }
        let is_reading = state.request.with_untracked(|request| request.frame.lesson.is_some());
        match event.key().as_str() {
            "Escape" => state.presenting.set(None),
            // A presenter's remote control sends Page Down and Page Up.
            "ArrowRight" | "PageDown" if !is_reading => untrack(|| step(state, true)),
            "ArrowLeft" | "PageUp" if !is_reading => untrack(|| step(state, false)),
            _ => return,
        }
        event.prevent_default();
    });
}
