//! The model in another formalism or in normal form, on request, and the chosen derivation in both.

use leptos::prelude::*;
use stringsum::Formalism;
use stringsum_workbench::{Equivalent, Pane, Request, View};

use crate::components::{Choices, Figure, Stepper, filled, notice};
use crate::embed::PanelId;
use crate::state::State;

const MOST_LINES: usize = 400;
const FORMS: &[(Equivalent, &str, &str)] = &[
    (Equivalent::TwoLevel, "Two-level form", "A controller and a controllee, with the same derivations"),
    (Equivalent::In(Formalism::Tag), "TAG", "A tree-adjoining grammar"),
    (Equivalent::In(Formalism::Lig), "LIG", "A linear indexed grammar"),
    (Equivalent::In(Formalism::Epda), "EPDA", "An embedded pushdown automaton"),
    (Equivalent::In(Formalism::CfgCfg), "CFG › CFG", "A grammar that controls a grammar"),
    (Equivalent::In(Formalism::PdaCfg), "PDA › CFG", "A pushdown automaton that controls a grammar"),
    (Equivalent::In(Formalism::CfgPda), "CFG › PDA", "A grammar that controls a pushdown automaton"),
    (
        Equivalent::In(Formalism::PdaPda),
        "PDA › PDA",
        "A pushdown automaton that controls a pushdown automaton",
    ),
    (Equivalent::Normal, "Normal form", "Both levels in Chomsky normal form, with the same sums"),
];

#[component]
pub fn Equivalents() -> impl IntoView {
    let state = State::get();
    let (slot, chosen) = (state.results.equivalent, state.part(|request| request.equivalent));
    let choose = move |form| state.change(|request| request.equivalent = Some(form));
    let open = move |_| {
        let (old, Some(grammar)) = (state.request.get_untracked(), filled(slot, Clone::clone)) else {
            return;
        };
        let new = Request {
            view: View::TreeAdjoining,
            grammar,
            string: old.string,
            semiring: old.semiring,
            ..Request::default()
        };
        state.replace(new, "Opened the other form.".into());
    };
    let text = move |text: &std::sync::Arc<str>| {
        let more = text
            .lines()
            .count()
            .checked_sub(MOST_LINES + 1)
            .map(|more| format!("And {} more lines.", more + 1));
        view! {
            <pre tabindex="0" role="group" aria-label="The equivalent model">{text.lines().take(MOST_LINES).collect::<Vec<_>>().join("\n")}</pre>
            <p class="foot">{more} <button class="link" on:click=open>"Open it in the editor"</button></p>
        }
    };
    view! {
        <div class="row"><section data-panel=PanelId::Equivalents.name() class="panel equivalents" data-state=move || chosen.get().map(|_| slot.state())>
            <div class="heading">
                <h2>"Equivalent models"</h2>
            </div>
            <Choices name="Form" options=FORMS chosen choose />
            <Show when=move || chosen.get().is_some() fallback=|| view! { <p class="notice">"Choose a form to see this model written in it."</p> }>
                {move || notice(slot)}
                <div class="content">{move || filled(slot, text)}</div>
            </Show>
        </section></div>
        <Show when=move || chosen.get().is_some_and(|form| form != Equivalent::Normal)>
            <div class="row level-roots">
                <Figure id=PanelId::Equivalents pane=Pane::Original title="In this model" foot=Stepper />
                <Figure id=PanelId::Equivalents pane=Pane::Converted title="In the equivalent model" foot=|| view! { <span>"Nodes over the same words share a colour."</span> } />
            </div>
        </Show>
    }
}
