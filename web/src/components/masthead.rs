//! The top of the page: the tabs, and the controls that every view has.

use leptos::prelude::*;
use stringsum::Semiring;
use stringsum_workbench::View;
use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, HtmlInputElement, KeyboardEvent};

use super::examples::Examples;
use super::share::Share;
use super::theme::ThemeSwitch;
use crate::files;
use crate::state::State;

/// The tabs, each with its view and title. The last, Lessons, has no view.
pub(super) const TABS: [(Option<View>, &str); 7] = [
    (Some(View::Chart), "Chart"),
    (Some(View::LeftCorner), "Left corner"),
    (Some(View::Tables), "Tables"),
    (Some(View::Automaton), "Automaton"),
    (Some(View::Intersect), "Intersect"),
    (Some(View::TreeAdjoining), "Tree-adjoining"),
    (None, "Lessons"),
];

fn position(view: Option<View>) -> usize {
    view.map_or(TABS.len() - 1, |view| view as usize)
}

pub fn tab_id(view: Option<View>) -> String {
    format!("tab-{}", position(view))
}

#[component]
pub fn Masthead() -> impl IntoView {
    let state = State::get();
    let open = move |event| {
        let input: HtmlInputElement = event_target(&event);
        files::open(state, input.files());
        // Clear the input, or choosing the same file again would fire no change event.
        input.set_value("");
    };
    let (presenting, is_reading) = (state.presenting, state.part(|request| request.frame.lesson.is_some()));
    let is_presenting = move || presenting.get().is_some();
    view! {
        <header class="masthead">
            <h1 class="brand">"Stringsum"</h1>
            <Tabs />
            <div class="actions">
                <Examples />
                <label class="button" hidden=is_presenting>"Open" <input type="file" multiple aria-label="Open a file" on:change=open /></label>
                <button
                    class="button"
                    hidden=move || !is_presenting() || is_reading.get()
                    aria-pressed=move || (presenting.get() == Some(true)).to_string()
                    on:click=move |_| presenting.set(presenting.get().map(|has_editors| !has_editors))
                >
                    "Editors"
                </button>
                <SemiringPicker hidden=is_reading />
                <Show when=move || !is_presenting()><Share /></Show>
            </div>
            <div class="switches">
                <button
                    class="icon present"
                    aria-label="Present"
                    title="Present: large type, and ← → to step"
                    aria-pressed=move || is_presenting().to_string()
                    on:click=move |_| {
                        presenting.set(presenting.get().xor(Some(false)));
                        is_presenting().then(|| state.tell("← and → step through the view. Escape leaves."));
                    }
                />
                <ThemeSwitch />
                <a class="icon help" href="manual/tour.html" target="_blank" aria-label="Manual" title="Manual" />
            </div>
        </header>
    }
}

#[component]
fn Tabs() -> impl IntoView {
    let state = State::get();
    let open = state.part(|request| request.frame.lesson.is_none().then_some(request.view));
    let choose =
        move |view: Option<View>| view.map_or_else(|| state.open_lesson(""), |view| state.open_view(view));
    let press = move |event: KeyboardEvent| {
        let (view, _) = TABS[match event.key().as_str() {
            "ArrowLeft" => (position(open.get()) + TABS.len() - 1) % TABS.len(),
            "ArrowRight" => (position(open.get()) + 1) % TABS.len(),
            "Home" => 0,
            "End" => TABS.len() - 1,
            _ => return,
        }];
        event.prevent_default();
        choose(view);
        document().get_element_by_id(&tab_id(view)).map(|tab| tab.unchecked_into::<HtmlElement>().focus());
    };
    let tab = move |(view, name): (Option<View>, &'static str)| {
        view! {
            <button
                role="tab"
                id=tab_id(view)
                aria-controls=move || (open.get() == view).then_some(if view.is_some() { "stage" } else { "lessons" })
                aria-selected=move || (open.get() == view).to_string()
                tabindex=move || if open.get() == view { 0 } else { -1 }
                on:click=move |_| choose(view)
            >
                {name}
            </button>
        }
    };
    view! { <div class="tabs" role="tablist" aria-label="Views" on:keydown=press>{TABS.map(tab)}</div> }
}

#[component]
pub(super) fn SemiringPicker(#[prop(into)] hidden: Signal<bool>) -> impl IntoView {
    let state = State::get();
    let picked = state.part(|request| request.semiring);
    // An exercise fixes the semiring, since another semiring would make it a different exercise.
    let is_set =
        state.part(|request| request.reference.as_ref().is_some_and(|reference| reference.task.is_some()));
    let current = move || picked.get().or(state.results.semiring.value.get()).unwrap_or_default();
    let option = |&semiring: &Semiring| {
        view! { <option value=semiring.name() prop:selected=move || current() == semiring>{semiring.name()}</option> }
    };
    let pick =
        move |event| state.change(|request| request.semiring = event_target_value(&event).parse().ok());
    view! {
        <div class="picker" hidden=hidden>
            <label for="semiring">"Semiring"</label>
            <select id="semiring" disabled=is_set on:change=pick>{Semiring::ALL.iter().map(option).collect_view()}</select>
        </div>
    }
}
