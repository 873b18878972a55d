//! The elementary trees that one word of the string anchors, with their posteriors.

use leptos::prelude::*;
use stringsum_workbench::Pane;

use crate::components::Figure;
use crate::embed::PanelId;
use crate::state::State;

#[component]
pub fn Anchored() -> impl IntoView {
    let state = State::get();
    let (words, chosen) = (state.results.words.value, state.part(|request| request.anchor));
    let button = move |(at, text): (usize, String)| {
        view! {
            <button class="small-button" aria-pressed=move || (chosen.get() == at).to_string() on:click=move |_| state.change(|request| request.anchor = at)>{text}</button>
        }
    };
    let picker = move || {
        let texts = move || words.get().into_iter().flat_map(|(words, _)| words).map(|word| word.text);
        view! { <div class="anchors" role="group" aria-label="Word">{move || texts().enumerate().map(button).collect_view()}</div> }
    };
    view! { <Figure id=PanelId::Anchored pane=Pane::Anchored title="Trees of a word" foot=picker keeps_foot=true /> }
}
