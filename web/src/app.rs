//! The root component, which lays out the page.

use leptos::prelude::*;
use stringsum::Format;
use stringsum_workbench::{Request, Source, View};

use crate::components::{
    ComparisonPanel, Editor, EmbedFoot, Masthead, Messages, StringBar, StringList, SyntaxCard,
    TrainingPanels, TransformPanel, follow_theme, tab_id,
};
use crate::state::State;
use crate::views::{
    AutomatonView, ChartView, IntersectView, LeftCornerView, LessonsView, TablesView, TreeAdjoiningView,
};
use crate::worker_queue::Activity;
use crate::workers::Workers;
use crate::{embed, files, history, linking, presenting, shim};

/// Replaces the loading notice with the page.
pub fn start() {
    document().get_element_by_id("loading").inspect(|notice| notice.remove());
    leptos::mount::mount_to_body(App);
}

/// Whether the window is as narrow as a phone's.
pub fn is_narrow() -> bool {
    window().inner_width().ok().and_then(|width| width.as_f64()).is_some_and(|width| width < 560.0)
}

/// Keeps the attribute `name` on the root element whenever `holds` is true, for the style sheets to match.
fn mark_root(name: &'static str, holds: impl Fn() -> bool + 'static) {
    Effect::new(move || {
        document().document_element().map(|root| root.toggle_attribute_with_force(name, holds()));
    });
}

#[component]
fn App() -> impl IntoView {
    let state = State::new();
    provide_context(state);
    history::keep(state);
    linking::follow_pointer_and_focus(state);
    presenting::listen(state);
    follow_theme();
    shim::fit_frame();
    let (dropping, workers) = (files::accept_drops(state), Workers::start(state));
    let is_embedded = state.part(|request| request.frame.embed.is_some());
    let is_reading = state.part(|request| request.frame.lesson.is_some());
    mark_root("data-embedded", move || is_embedded.get());
    mark_root("data-presenting", move || state.presenting.get().is_some());
    view! {
        <Show when=move || !is_embedded.get()><Masthead /></Show>
        <main>
            <Show when=move || is_embedded.get()><h1 class="unseen">"Stringsum"</h1></Show>
            <Show when=move || is_reading.get()><LessonsView /></Show>
            <Bench hidden=is_reading />
            <Show when=move || is_embedded.get()><EmbedFoot /></Show>
            <SyntaxCard />
        </main>
        <Messages workers />
        <div class="drop-veil" hidden=move || !dropping.get()>"Drop a grammar or an automaton to open it"</div>
    }
}

/// The editors and the open view. While a lesson is open the editors are only hidden, so they keep their undo history.
#[component]
fn Bench(hidden: Memo<bool>) -> impl IntoView {
    let state = State::get();
    let (open, panels) = (state.part(|request| request.view), state.part(embed::shown));
    // A tree-adjoining model has no context-free chart, so it is shown in the same way under each tab that has a grammar.
    let shown = Memo::new(move |_| match state.results.format.value.get() {
        _ if hidden.get() => None,
        Some(format) if Format::is_tree_adjoining(format) && open.get() != View::Automaton => {
            Some(View::TreeAdjoining)
        }
        _ => Some(open.get()),
    });
    let is_framed = state.part(|request| request.frame.embed.is_none());
    let wants_editors = state.part(|request| {
        request.frame.embed.is_none() || request.frame.has_editors || request.reference.is_some()
    });
    let has_editors = move || wants_editors.get() && state.presenting.get() != Some(false);
    let is_automaton_task = state.part(Request::is_automaton_task);
    let lacks_grammar = state.part(|request| request.is_automaton_task() || request.view == View::Automaton);
    let has_transform = state.part(|request| request.transform.is_some() && request.view != View::Automaton);
    let has_training = state.part(|request| request.training.is_open && !request.is_automaton_task());
    let has_reference = state.part(|request| request.reference.is_some());
    let view = move || {
        panels.track();
        shown.get().map(|view| match view {
            View::Chart => ChartView().into_any(),
            View::LeftCorner => LeftCornerView().into_any(),
            View::Tables => TablesView().into_any(),
            View::Automaton => AutomatonView().into_any(),
            View::Intersect => IntersectView().into_any(),
            View::TreeAdjoining => TreeAdjoiningView().into_any(),
        })
    };
    view! {
        <div class="bench" class:bare=move || !has_editors() class:unweighted=state.results.is_unweighted hidden=hidden data-panels=move || panels.get().map(|names| names.join(" "))>
            <div class="editors" hidden=move || !has_editors()>
                <Editor source=Source::Grammar hidden=lacks_grammar.into() />
                <Editor source=Source::Automaton hidden=state.part(|request| !request.has_automaton()).into() />
                <StringList />
            </div>
            <div
                class="stage"
                id="stage"
                role=move || is_framed.get().then_some("tabpanel")
                aria-labelledby=move || is_framed.get().then(|| tab_id(Some(open.get())))
                data-figures=move || if state.results.statuses[0].activity.get() == Activity::Idle { "fresh" } else { "pending" }
            >
                <Show when=move || has_reference.get()><ComparisonPanel /></Show>
                <Show when=move || has_transform.get()><TransformPanel /></Show>
                <Show when=move || has_training.get()><TrainingPanels /></Show>
                <Show when=move || !is_automaton_task.get()><StringBar /></Show>
                {view}
            </div>
        </div>
    }
}
