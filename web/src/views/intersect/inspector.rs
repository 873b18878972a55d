//! The controls under the automaton. With them every edit can be made without a pointer.

use leptos::prelude::*;
use stringsum_workbench::{Edit, SketchArc, View};
use wasm_bindgen::JsCast;
use web_sys::{HtmlInputElement, HtmlSelectElement};

use super::tools::{Chosen, Tools};
use crate::components::sentences;

/// Puts the caret in a field, with its text selected.
pub fn focus(id: &str) {
    if let Some(field) = document().get_element_by_id(id).map(JsCast::unchecked_into::<HtmlInputElement>) {
        _ = field.focus();
        field.select();
    }
}

#[component]
pub fn Inspector(tools: Tools) -> impl IntoView {
    let is_drawing = tools.state.part(|request| request.is_drawing);
    let toggle = move |_| tools.state.change(|request| request.is_drawing = !request.is_drawing);
    let is_generated =
        Memo::new(move |_| tools.sketch.with(|sketch| sketch.as_ref().map(|sketch| sketch.is_generated)));
    // The fields are rebuilt only when the kind of selection changes, so that they keep the focus while in use.
    let kind = Memo::new(move |_| {
        tools.chosen.with(|chosen| chosen.as_ref().map(|chosen| matches!(chosen, Chosen::State(_))))
    });
    let fields = move || {
        match (is_drawing.get(), is_generated.get(), kind.get()) {
        (false, ..) if tools.state.request.read_untracked().view == View::Automaton => {
            view! { <span class="key taken">"Taken"</span> <span class="key live">"Live"</span> <span class="key stuck">"Stuck"</span> }.into_any()
        }
        (false, ..) => view! { <span class="key taken">"The chosen path"</span> <span class="key epsilon">"ε-arc"</span> }.into_any(),
        (_, None, _) => view! { <span>"Mend the automaton’s text to go on drawing."</span> }.into_any(),
        (_, Some(true), _) => view! {
            <span>"One line makes this automaton."</span>
            <button class="small-button" on:click=move |_| _ = tools.apply([Edit::WriteOut])>"Write it out to edit it"</button>
        }
        .into_any(),
        (.., Some(true)) => state_fields(tools).into_any(),
        (.., Some(false)) => arc_fields(tools).into_any(),
        _ => view! { <span>"Double-click to add a state. Drag a state to move it, or its small arrow to make an arc."</span> }.into_any(),
    }
    };
    let history = move |text: &'static str, forward: bool| {
        view! { <button class="small-button" aria-disabled=move || (!tools.can_go(forward)).to_string() on:click=move |_| tools.go(forward)>{text}</button> }
    };
    view! {
        <div class="inspector">{fields}</div>
        <div class="stepper">
            <Show when=move || is_generated.get() == Some(false)>
                <button class="small-button" on:click=move |_| tools.add_state(None)>"Add state"</button>
                <button class="small-button" title="Lay the states out automatically" on:click=move |_| _ = tools.apply([Edit::Place(Vec::new())])>"Tidy"</button>
                {history("Undo", false)}
                {history("Redo", true)}
            </Show>
            <button class="small-button" on:click=toggle>{move || if is_drawing.get() { "Done" } else { "Draw" }}</button>
        </div>
        <p class="problem" aria-live="polite">{move || tools.problem.with(|problem| problem.as_ref().map(sentences))}</p>
    }
}

fn delete_button(tools: Tools) -> impl IntoView {
    view! { <button class="small-button" on:click=move |_| tools.delete()>"Delete"</button> }
}

fn state_fields(tools: Tools) -> impl IntoView {
    let name = move || if let Some(Chosen::State(name)) = tools.chosen.get() { name } else { String::new() };
    let states = move || tools.sketch.get().unwrap_or_default().states;
    let rename = move |event| {
        let new = event_target_value(&event).trim().to_string();
        if tools.edit(Edit::Rename(name(), new.clone())) {
            tools.chosen.set(Some(Chosen::State(new)));
        }
    };
    let (noun, about) = match has_stack(tools) {
        true => (
            "stack",
            "The stack, top first. A final state with * accepts any stack, and with ε only an empty one.",
        ),
        false => ("weight", "The weight of starting or ending here"),
    };
    let end = move |index: usize, role: &'static str, text: &'static str| {
        let weight = move || {
            states().into_iter().find(|(each, _)| *each == name()).and_then(|(_, ends)| ends[index].clone())
        };
        let set = move |weight| _ = tools.edit(Edit::End(role, name(), weight));
        view! {
            <label><input type="checkbox" prop:checked=move || weight().is_some() on:change=move |event| set(event_target_checked(&event).then(String::new)) />{text}</label>
            <input class="short" aria-label=format!("{text} {noun}") title=about placeholder=noun hidden=move || weight().is_none() prop:value=move || weight().unwrap_or_default() on:change=move |event| set(Some(event_target_value(&event))) />
        }
    };
    let connect = move |event| {
        let menu: HtmlSelectElement = event_target(&event);
        tools.connect(name(), menu.value());
    };
    view! {
        <label>"Name" <input id="state-name" class="short" prop:value=name on:change=rename /></label>
        {end(0, "initial", "Initial")}
        {end(1, "final", "Final")}
        <div class="picker">
            <select aria-label="Add an arc to" on:change=connect>
                <option value="" selected disabled>"Arc to…"</option>
                {move || states().into_iter().map(|(name, _)| view! { <option value=name.clone()>{name.clone()}</option> }).collect_view()}
            </select>
        </div>
        {delete_button(tools)}
    }
}

fn has_stack(tools: Tools) -> bool {
    tools.sketch.with_untracked(|sketch| sketch.as_ref().is_some_and(|sketch| sketch.has_stack))
}

fn arc_fields(tools: Tools) -> impl IntoView {
    let arc = move || {
        let mut arcs = tools.sketch.get().unwrap_or_default().arcs.into_iter();
        arcs.find(|arc| Some(Chosen::Arc(arc.line)) == tools.chosen.get()).unwrap_or_default()
    };
    let field = move |name: &'static str,
                      id: Option<&'static str>,
                      about: &'static str,
                      text: fn(&mut SketchArc) -> &mut String| {
        let set = move |event| {
            let mut arc = arc();
            *text(&mut arc) = event_target_value(&event);
            tools.apply([Edit::Label(arc)]);
        };
        let is_short = id.is_none() || has_stack(tools);
        view! { <label title=about>{name} <input id=id class:short=is_short prop:value=move || text(&mut arc()).clone() on:change=set /></label> }
    };
    let stacks = has_stack(tools).then(|| {
        const ABOUT: &str = "Stack symbols with spaces between them, top first, or ε";
        [
            field("Pops", None, ABOUT, |arc| &mut arc.stacks.get_or_insert_default()[0]),
            field("Pushes", None, ABOUT, |arc| &mut arc.stacks.get_or_insert_default()[1]),
        ]
    });
    view! {
        <b>{move || arc().ends.join(" → ")}</b>
        {field("Reads", Some("arc-label"), "A word, or ε", |arc| &mut arc.label)}
        {stacks}
        {field("Weight", None, "A number, or blank for none", |arc| &mut arc.weight)}
        {delete_button(tools)}
    }
}
