//! The syntax card: a short guide to the text format, which opens beside an editor.

use std::cell::Cell;

use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

use crate::state::State;

#[component]
pub fn SyntaxCard() -> impl IntoView {
    let reader = State::get().reader;
    view! {
        <div class="sheet syntax" id="syntax" popover="manual" role="dialog" aria-label="Syntax" tabindex="0" on:keydown=|event| if event.key() == "Escape" { hide() }>
            <div class="heading">
                <h2>"Syntax"</h2>
                <span class="remark"><a class="link" href="manual/text-format.html" target="_blank">"More in the manual"</a></span>
                <button class="icon close" aria-label="Close the syntax card" id="close-syntax" on:click=|_| hide() />
            </div>
            {move || reader.notice()}
            <div class="cards" inner_html=move || reader.texts.with(|texts| texts.as_ref().map(|texts| texts.syntax.clone()).unwrap_or_default()) />
        </div>
    }
}

thread_local! {
    /// The button that opened the card, which gets the focus back when the card closes.
    static OPENER: Cell<Option<HtmlElement>> = const { Cell::new(None) };
}

#[component]
pub fn SyntaxButton() -> impl IntoView {
    let reader = State::get().reader;
    let open = move |event: web_sys::MouseEvent| {
        OPENER.set(Some(event_target(&event)));
        reader.load();
        // The attribute `autofocus` would log an error in a frame of another origin.
        request_animation_frame(|| {
            _ = document()
                .get_element_by_id("close-syntax")
                .map(|close| close.unchecked_into::<HtmlElement>().focus())
        });
    };
    view! { <button popovertarget="syntax" on:click=open>"Syntax"</button> }
}

fn hide() {
    document().get_element_by_id("syntax").map(|card| card.unchecked_into::<HtmlElement>().hide_popover());
    OPENER.take().map(|button| button.focus());
}
