//! A small menu of actions, such as downloads.

use std::sync::Arc;

use leptos::html::Details;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{FocusEvent, HtmlElement, KeyboardEvent, Node};

/// A menu entry: its text, and the action that it runs.
pub type Choice = (String, Box<dyn Fn()>);

type Entries = Arc<dyn Fn() -> Vec<Choice> + Send + Sync>;

/// A download button called `name`. `choices` is called for the entries each time its menu opens.
pub fn menu(name: String, choices: impl Fn() -> Vec<Choice> + Send + Sync + 'static) -> impl IntoView {
    with_summary(
        view! { <summary class="icon download" aria-label=name title="Download" /> }.into_any(),
        Arc::new(choices),
    )
}

/// As [`menu`], with `text` on its button.
pub fn text_menu(
    text: &'static str,
    choices: impl Fn() -> Vec<Choice> + Send + Sync + 'static,
) -> impl IntoView {
    with_summary(
        view! { <summary class="opens" role="button">{text}</summary> }.into_any(),
        Arc::new(choices),
    )
}

fn with_summary(summary: AnyView, choices: Entries) -> impl IntoView {
    let (node, is_open) = (NodeRef::<Details>::new(), RwSignal::new(false));
    let close = move || {
        let menu = node.get_untracked()?;
        menu.first_element_child()?
            .unchecked_into::<HtmlElement>()
            .focus()
            .ok()
            .map(|()| menu.set_open(false))
    };
    let leave = move |event: FocusEvent| {
        let next = event.related_target().map(JsCast::unchecked_into::<Node>);
        node.get_untracked()
            .filter(|menu| !menu.contains(next.as_ref()))
            .inspect(|menu| menu.set_open(false));
    };
    let press = move |event: KeyboardEvent| {
        if event.key() == "Escape" && is_open.get() {
            event.stop_propagation();
            close();
        }
    };
    let entry = move |(text, act): Choice| {
        let choose = move |_| {
            close();
            act();
        };
        // Safari gives a pressed button no focus, and the menu would close before the click.
        view! { <button on:mousedown=|event| event.prevent_default() on:click=choose>{text}</button> }
    };
    view! {
        <details class="menu" node_ref=node on:toggle=move |_| is_open.set(node.get().is_some_and(|menu| menu.open())) on:focusout=leave on:keydown=press>
            {summary}
            <div>{move || is_open.get().then(|| untrack(|| choices()).into_iter().map(entry).collect_view())}</div>
        </details>
    }
}

/// The download menu for the table in the panel with the CSS class `kind`.
pub fn table_menu(title: &'static str, kind: &'static str) -> impl IntoView {
    menu(format!("Download: {title}"), move || crate::downloads::of_table(title, kind))
}
