//! The Transform menu beside the grammar, and the panel with the stages of the chosen step.

use leptos::prelude::*;
use stringsum::Transform;
use stringsum_workbench::Card;

use super::card::CardPanel;
use super::menu::{Choice, text_menu};
use crate::embed::PanelId;
use crate::state::State;

/// The steps that courses set come first.
const TITLES: [(Transform, &str); 15] = [
    (Transform::Cnf, "Chomsky normal form"),
    (Transform::Gnf, "Greibach normal form"),
    (Transform::RemoveLeftRecursion, "Remove left recursion"),
    (Transform::LeftFactor, "Left-factor"),
    (Transform::RemoveNullary, "Remove ε-rules"),
    (Transform::RemoveUnary, "Remove unary rules"),
    (Transform::Trim, "Remove useless rules"),
    (Transform::Binarize, "Binarize"),
    (Transform::BinarizeUnshared, "Binarize, rule by rule"),
    (Transform::Normalize, "Normalize the weights"),
    (Transform::Glct, "Left corner: GLCT"),
    (Transform::Slct, "Left corner: selective"),
    (Transform::Lct, "Left corner: basic"),
    (Transform::Speculate, "Speculation"),
    (Transform::RightCorner, "Right corner"),
];

#[component]
pub fn TransformMenu() -> impl IntoView {
    let state = State::get();
    let choice = move |(transform, title): (Transform, &str)| -> Choice {
        let choose = move || {
            state.change(|request| request.transform = Some(transform));
            state.reveal(".panel.staged");
        };
        (title.into(), Box::new(choose))
    };
    text_menu("Transform", move || TITLES.map(choice).into())
}

#[component]
pub fn TransformPanel() -> impl IntoView {
    let state = State::get();
    let title = state.part(|request| {
        TITLES
            .iter()
            .find(|entry| Some(entry.0) == request.transform)
            .map_or("Transform", |entry| entry.1)
            .to_string()
    });
    let close = move || view! { <button class="icon close" aria-label="Close the transform" title="Close" on:click=move |_| state.change(|request| request.transform = None) /> };
    view! { <div class="row"><CardPanel id=PanelId::Stages card=Card::Stages title kind="staged" tools=close /></div> }
}
