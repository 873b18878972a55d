//! The bar that steps through a run, a path, a construction or a trace, and says what happens.

use leptos::prelude::*;

use super::{arrows, prose};
use crate::state::State;

/// With `of_path` it steps along the arcs of an intersection's path, and is hidden while there is none.
#[component]
pub fn Steps(#[prop(optional)] of_path: bool) -> impl IntoView {
    let [start, stop, unit, counted] = match of_path {
        true => ["Step along the path", "Stop stepping", "arc", "Arc "],
        false => ["Step through", "Show all", "step", ""],
    };
    let state = State::get();
    let walk = move || state.results.walk.value.get().unwrap_or_default();
    let place =
        Signal::derive(move || walk().position.map(|position| (position, position + 1 < walk().count)));
    let go = move |position| {
        state.change(|request| if of_path { request.walk = position } else { request.step = position })
    };
    view! {
        <div class="toolbar walker" class:stepping=!of_path hidden=move || of_path && walk().count == 0>
            <button class="small-button" aria-disabled=move || (walk().count == 0).to_string() on:click=move |_| go(if place.get().is_some() { None } else { Some(0) })>
                {move || if place.get().is_some() { stop } else { start }}
            </button>
            <div class="stepper" hidden=move || place.get().is_none()>
                {arrows(unit, place, move |position| go(Some(position)))}
                <span>{move || place.get().map(|(position, _)| format!("{counted}{} of {}", position + 1, walk().count))}</span>
            </div>
            <p aria-live="polite">{move || prose(&walk().text)}</p>
        </div>
    }
}
