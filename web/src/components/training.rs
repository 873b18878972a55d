//! The panels that show a model being trained on the list of strings.

use leptos::prelude::*;
use stringsum_workbench::{Card, Pane, Training};

use super::card::CardPanel;
use super::{Figure, filled};
use crate::embed::PanelId;
use crate::state::State;

#[component]
pub fn TrainingPanels() -> impl IntoView {
    let state = State::get();
    let is_embedded = state.part(|request| request.frame.embed.is_some());
    let close = move || view! { <button class="icon close" hidden=is_embedded aria-label="Close the training" title="Close" on:click=move |_| state.change(|request| request.training = Training::default()) /> };
    let has_rounds = move || filled(state.results.cards[Card::Training as usize], |_| ()).is_some();
    view! {
        <div class="row">
            <CardPanel id=PanelId::Training card=Card::Training title="Training" kind="training" tools=close />
            <Show when=has_rounds><Figure id=PanelId::Training pane=Pane::Likelihood title="Log-likelihood" kind="likelihood" /></Show>
        </div>
    }
}
