//! The gallery and the user's saved work. The button Examples opens both, and the button Your work only the work.

use leptos::prelude::*;
use stringsum_workbench::{Request, View};
use wasm_bindgen::JsValue;

use super::masthead::TABS;
use crate::gallery::{EXAMPLES, Example};
use crate::saved::{self, Saved};
use crate::shim;
use crate::state::State;

/// How many pieces of saved work are listed at first. Older ones appear as newer ones are deleted, or on request.
const FIRST_LISTED: usize = 4;

/// A title for saved work: its exercise's task, or else the first line of its model.
fn title(request: &Request) -> String {
    let task = request.reference.as_ref().and_then(|reference| reference.task.as_deref());
    let lines =
        task.into_iter().chain(request.text(request.subject()).lines()).chain(request.automaton.lines());
    let line = lines.map(str::trim).find(|line| !line.is_empty() && !line.starts_with(['#', '%']));
    line.unwrap_or("Untitled").chars().filter(|&c| c != '`').take(60).collect()
}

#[component]
pub fn Examples() -> impl IntoView {
    let state = State::get();
    let item = move |example: &'static Example| {
        let load = move |_| state.replace(example.request(), format!("Loaded “{}”.", example.name));
        view! {
            <button popovertarget="examples" popovertargetaction="hide" on:click=load>
                <b>{example.name}</b> " " <span>{example.about}</span>
            </button>
        }
    };
    let group = move |(view, name): (Option<View>, &'static str)| {
        let items = EXAMPLES.iter().filter(|example| Some(example.view) == view).map(item).collect_view();
        view.map(|_| view! { <div class="gallery"><h2>{name}</h2>{items}</div> })
    };
    let (listed, is_own) = (RwSignal::new(0), RwSignal::new(false));
    let open = move |only_own| {
        listed.set(if only_own { 3 * FIRST_LISTED } else { FIRST_LISTED });
        is_own.set(only_own);
    };
    let work = move |Saved { key, date, request }| {
        let (name, when) =
            (title(&request), String::from(date.to_locale_string("default", &JsValue::UNDEFINED)));
        let delete = move |_| {
            if window().confirm_with_message("Delete this saved work for good?") == Ok(true) {
                saved::remove(&key);
                listed.notify();
                state.has_work.set(saved::exists());
                is_own.update(|is_own| *is_own &= saved::exists());
            }
        };
        view! {
            <li>
                <button popovertarget="examples" popovertargetaction="hide" on:click=move |_| state.replace(request.clone(), "Opened your work.".into())>
                    <code>{name.clone()}</code> " " <span>{when}</span>
                </button>
                <button class="icon close" aria-label=format!("Delete {name}") title="Delete" on:click=delete />
            </li>
        }
    };
    let own = move || {
        let mut all = saved::all();
        let items: Vec<_> = all.by_ref().take(listed.get()).map(work).collect();
        (!items.is_empty()).then(|| {
            let more = all.next().map(|_| view! { <button class="link" on:click=move |_| listed.set(usize::MAX)>"Show all"</button> });
            view! {
                <div class="saved">
                    <h2>"Your work, saved in this browser " {more}</h2>
                    <ul>{items}</ul>
                    <p>
                        <button class="small-button" on:click=|_| shim::download_work()>"Download all work"</button>
                        <span>"A browser may clear what it stores, as Safari does after seven days without a visit. Open the file to bring it all back."</span>
                    </p>
                </div>
            }
        })
    };
    view! {
        <button class="button opens" popovertarget="examples" on:click=move |_| open(false)>"Examples"</button>
        <button class="button" popovertarget="examples" hidden=move || !state.has_work.get() || state.presenting.get().is_some() on:click=move |_| open(true)>"Your work"</button>
        <div class="sheet examples" class:own=is_own id="examples" popover="auto">{own}<div class="galleries">{TABS.map(group)}</div></div>
    }
}
