//! The bar that steps through a run, a construction or a trace, and says what happens.

use leptos::prelude::*;

use super::{arrows, prose};
use crate::state::State;

#[component]
pub fn Steps() -> impl IntoView {
    let state = State::get();
    let walk = move || state.results.walk.value.get().unwrap_or_default();
    let place =
        Signal::derive(move || walk().position.map(|position| (position, position + 1 < walk().count)));
    let go = move |position| state.change(|request| request.step = position);
    view! {
        <div class="toolbar walker stepping">
            <button class="small-button" aria-disabled=move || (walk().count == 0).to_string() on:click=move |_| go(if place.get().is_some() { None } else { Some(0) })>
                {move || if place.get().is_some() { "Show all" } else { "Step through" }}
            </button>
            <div class="stepper" hidden=move || place.get().is_none()>
                {arrows("step", place, move |position| go(Some(position)))}
                <span>{move || place.get().map(|(position, _)| format!("{} of {}", position + 1, walk().count))}</span>
            </div>
            <p aria-live="polite">{move || prose(&walk().text)}</p>
        </div>
    }
}
