//! An editor for one of the user's texts, with its facts and diagnostics under it.

use std::sync::Arc;

use leptos::html::Div;
use leptos::prelude::*;
use serde::Serialize;
use stringsum::{Diagnostic, Format, Severity};
use stringsum_workbench::{ReferenceModel, Request, Source, View};
use wasm_bindgen::prelude::*;

use super::analysis::Analysis;
use super::menu::{Choice, menu, text_menu};
use super::symbols::{prose, sentences};
use super::syntax_card::SyntaxButton;
use super::transform::TransformMenu;
use crate::state::State;
use crate::{downloads, files, linking};

#[wasm_bindgen]
extern "C" {
    /// The class in `web/shim/editor.ts`.
    #[wasm_bindgen(js_namespace = StringsumShim, js_name = Editor)]
    type Shim;

    #[wasm_bindgen(constructor, js_namespace = StringsumShim, js_class = Editor)]
    fn new(
        parent: &JsValue,
        name: &str,
        hint: &str,
        changed: JsValue,
        pointed: JsValue,
        colours: JsValue,
    ) -> Shim;
    #[wasm_bindgen(method, js_name = setText)]
    fn set_text(this: &Shim, text: &str);
    #[wasm_bindgen(method, js_name = setDiagnostics)]
    fn set_diagnostics(this: &Shim, diagnostics: JsValue);
    #[wasm_bindgen(method)]
    fn apply(this: &Shim, replacements: JsValue);
    #[wasm_bindgen(method)]
    fn recolour(this: &Shim);
    #[wasm_bindgen(method)]
    fn light(this: &Shim, place: JsValue);
    #[wasm_bindgen(method)]
    fn reveal(this: &Shim, place: JsValue);
}

fn js(value: &impl Serialize) -> JsValue {
    serde_wasm_bindgen::to_value(value).unwrap_throw()
}

/// Whether the automaton's editor holds a pushdown automaton.
fn holds_pushdown(state: State) -> bool {
    state.results.format.value.get() == Some(Format::Pushdown)
        && state.request.read_untracked().view == View::Automaton
}

/// The entries of the menu that starts an automaton on an empty canvas.
fn blank_automata(state: State) -> Vec<Choice> {
    let choice = |(title, text): (&str, &'static str)| -> Choice {
        let start = move || {
            let Request { view, grammar, reference, frame, semiring, .. } = state.request.get_untracked();
            let semiring = semiring.filter(|_| reference.is_some());
            let blank = Request {
                view,
                grammar,
                automaton: text.into(),
                reference,
                frame,
                semiring,
                is_drawing: true,
                ..Request::default()
            };
            state.replace(blank, "Here is an empty canvas.".into());
        };
        (title.into(), Box::new(start))
    };
    [("Finite automaton", ""), ("Pushdown automaton", "%pda\n")].map(choice).into()
}

/// Creates the CodeMirror editor inside `parent`. It keeps `shown` equal to what the user has typed.
fn create(state: State, source: Source, parent: &JsValue, shown: StoredValue<Arc<str>>) -> Shim {
    let (format, hint) = match source {
        Source::Grammar => (Format::Grammar, "S -> a S b [0.4] | ε [0.6]"),
        Source::Automaton => (Format::Automaton, "%initial p\n%final q\np -a-> q"),
    };
    let changed = Closure::<dyn Fn(String)>::new(move |text: String| {
        shown.set_value(text.into());
        state.set_text(source, shown.get_value());
    });
    let pointed =
        Closure::<dyn Fn(u32, u32)>::new(move |line, column| linking::light_text(source, line, column));
    let colours = Closure::<dyn Fn(String) -> JsValue>::new(move |line: String| {
        let has_stack = source == Source::Automaton && untrack(|| holds_pushdown(state));
        let format = if has_stack { Format::Pushdown } else { format };
        js(&state.results.palette.with_untracked(|palette| palette.colours(format, &line)))
    });
    Shim::new(
        parent,
        source.name(),
        hint,
        changed.into_js_value(),
        pointed.into_js_value(),
        colours.into_js_value(),
    )
}

#[component]
pub fn Editor(source: Source, hidden: Signal<bool>) -> impl IntoView {
    let state = State::get();
    let reading = state.results.readings[source as usize].value;
    let text = state.part(move |request| request.text(source).clone());
    let (host, shown) = (NodeRef::<Div>::new(), StoredValue::new(Arc::from("")));
    let shim = RwSignal::new_local(None::<Shim>);
    let with_shim = move |call: &dyn Fn(&Shim)| shim.with(|shim| shim.iter().for_each(call));
    Effect::new(move || shim.set(host.get().map(|host| create(state, source, &host, shown))));
    Effect::new(move || {
        let text = text.get();
        with_shim(&|shim| {
            if shown.get_value() != text {
                shown.set_value(text.clone());
                shim.set_text(&text);
            }
        })
    });
    let diagnostics = move || {
        let mut all =
            reading.with(|reading| reading.iter().flat_map(|r| r.diagnostics.clone()).collect::<Vec<_>>());
        let mut notes: Vec<_> = all.extract_if(.., |own| own.severity == Severity::Note).collect();
        all.append(&mut notes);
        all
    };
    Effect::new(move || {
        // An edit can remove an underline and leave the same diagnostic, so each reading draws them anew.
        if state.results.readings[source as usize].state() == "fresh" {
            with_shim(&|shim| shim.set_diagnostics(js(&diagnostics())))
        }
    });
    Effect::new(move || {
        state.results.palette.track();
        state.results.format.value.track();
        with_shim(&Shim::recolour)
    });
    let lit = Memo::new(move |_| state.lit.get().filter(|(of, _)| *of == source).map(|(_, place)| place));
    Effect::new(move || with_shim(&|shim| shim.light(js(&lit.get()))));

    let item = move |diagnostic: Diagnostic| {
        let (class, word) = match diagnostic.severity {
            Severity::Error => ("error", "Error"),
            Severity::Warning => ("warning", "Warning"),
            _ => ("note", "Note"),
        };
        let place = diagnostic.place.map(|place| {
            let reveal = move |_| with_shim(&|shim| shim.reveal(js(&place)));
            (" at ", view! { <button class="link" on:click=reveal>{format!("line {}, column {}", place.line, place.column)}</button> })
        });
        let fix = diagnostic.fix.clone().map(|fix| {
            // A fix applies to the text that was read, so it does nothing while a newer text is being read.
            let is_stale = move || state.results.readings[source as usize].state() != "fresh";
            let title = prose(&fix.title);
            let apply = move |_| {
                if !is_stale() {
                    with_shim(&|shim| shim.apply(js(&fix.replacements)));
                }
            };
            view! { <button class="small-button fix" on:click=apply>{title}</button> }
        });
        view! { <li class=class><b>{word}{place}</b> " " {sentences(&diagnostic)}{fix}</li> }
    };
    let cannot_compare = state.part(move |request| {
        source != request.subject() || request.reference.is_some() || request.frame.embed.is_some()
    });
    let has_menu = state.part(move |request| match source {
        Source::Grammar => request.frame.embed.is_none(),
        Source::Automaton => request.view == View::Automaton && request.frame.embed.is_none(),
    });
    let own_menu = move || match source {
        Source::Grammar => TransformMenu().into_any(),
        Source::Automaton => text_menu("New", move || blank_automata(state)).into_any(),
    };
    let compare = move |_| {
        state.change(|request| {
            request.reference =
                Some(ReferenceModel { text: request.text(source).clone(), ..ReferenceModel::default() })
        })
    };
    view! {
        <section class="editor" hidden=hidden>
            <div class="editor-head">
                <h2>{source.name()}</h2>
                {move || has_menu.get().then(own_menu)}
                <SyntaxButton />
                <button hidden=cannot_compare on:click=compare>"Compare"</button>
                {menu("Download this model".into(), move || downloads::of_model(state, source))}
            </div>
            <div class="code" node_ref=host />
            <Show when=move || reading.with(|reading| reading.as_ref().is_some_and(|reading| reading.is_foreign))>
                <button class="small-button convert" on:click=move |_| files::convert(state, text.get())>"Convert to Stringsum’s format"</button>
            </Show>
            <div class="diagnostics" aria-live="polite">
                <ul>{move || diagnostics().into_iter().map(item).collect_view()}</ul>
            </div>
            {(source == Source::Grammar).then(Analysis)}
            <p class="facts">{move || reading.with(|reading| reading.as_ref().map(|reading| reading.facts.join(" · ")))}</p>
        </section>
    }
}
