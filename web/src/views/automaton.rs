//! The Automaton view: a finite or pushdown automaton running the string, or a construction on it with its table.

use std::sync::Arc;

use leptos::prelude::*;
use stringsum::Format;
use stringsum_workbench::{Card, Construction, Operands, Pane};

use super::intersect::Canvas;
use crate::components::{CardPanel, Choices, Figure, Stepper, Steps, table_menu};
use crate::embed::PanelId;
use crate::state::State;

/// The modes that have a button of their own. The other constructions are in a menu.
const MODES: &[(Option<Construction>, &str, &str)] = &[
    (None, "Run", "Run the string, or draw the automaton"),
    (Some(Construction::RemoveEpsilon), "Remove ε-arcs", "The same strings, without ε-arcs"),
    (Some(Construction::Determinize), "Determinize", "The subset construction"),
    (Some(Construction::Minimize), "Minimize", "The smallest deterministic automaton"),
    (Some(Construction::FromRegex), "From regex", "The automaton of a regular expression"),
    (Some(Construction::ToRegex), "To regex", "A regular expression for this automaton"),
];

#[component]
pub fn AutomatonView() -> impl IntoView {
    let state = State::get();
    let construction = state.part(|request| request.construction);
    let choose = move |own| state.change(|request| (request.construction, request.step) = (own, None));
    let others = &Construction::ALL[MODES.len() - 1..];
    let other =
        move || others.iter().find(|entry| Some(entry.0) == construction.get()).map_or("", |entry| entry.1);
    let pick = move |event| {
        choose(others.iter().find(|entry| entry.1 == event_target_value(&event)).map(|entry| entry.0))
    };
    let is_pushdown = Memo::new(move |_| state.results.format.value.get() == Some(Format::Pushdown));
    let dead_state =
        move |event| state.change(|request| request.operands.has_dead_state = event_target_checked(&event));
    let is_running = Memo::new(move |_| construction.get().is_none());
    let run = move || {
        view! {
            <Canvas beside=|| view! { <CardPanel id=PanelId::Live card=Card::Live title="Live states" kind="live-states" /> } />
            <Show when=move || is_pushdown.get()>
                <div class="row"><Figure id=PanelId::Run pane=Pane::Run title="Run" foot=|| view! { <span class="key pushed">"Just pushed"</span> <Stepper /> } /></div>
            </Show>
        }
    };
    view! {
        <div class="toolbar modes" hidden=move || is_pushdown.get() && is_running.get()>
            <Choices name="Construction" options=MODES chosen=Signal::derive(move || Some(construction.get())) choose />
            <div class="picker" class:chosen=move || !other().is_empty()>
                <select aria-label="More constructions" prop:value=other on:change=pick>
                    <option value="">"More…"</option>
                    {others.iter().map(|entry| view! { <option value=entry.1>{entry.2}</option> }).collect_view()}
                </select>
            </div>
            <label class="check" hidden=move || !matches!(construction.get(), Some(Construction::Determinize | Construction::Minimize))>
                <input type="checkbox" prop:checked=state.part(|request| request.operands.has_dead_state) on:change=dead_state />"With a dead state"
            </label>
        </div>
        {move || construction.get().map(|own| operands(state, own))}
        <Steps />
        <Show when=move || !is_running.get() fallback=run>
            <div class="row constructed">
                <Show when=move || construction.get() != Some(Construction::FromRegex)><Figure id=PanelId::Before pane=Pane::Operand title="Before" /></Show>
                <Show when=move || construction.get().is_some_and(Construction::is_binary)><Figure id=PanelId::Before pane=Pane::SecondOperand title="Second automaton" /></Show>
                <Figure id=PanelId::After pane=Pane::Constructed title="After" />
            </div>
            <div class="row"><CardPanel id=PanelId::Working card=Card::Working title="Table" kind="working-table" tools=|| table_menu("Table", "working-table") /></div>
        </Show>
    }
}

/// The fields for what a construction takes besides the automaton.
fn operands(state: State, construction: Construction) -> Option<AnyView> {
    let field = |name: &'static str, hint: &'static str, text: fn(&mut Operands) -> &mut Arc<str>| {
        let value = state.part(move |request| text(&mut request.operands.clone()).to_string());
        let set = move |event| {
            state.change(|request| {
                (*text(&mut request.operands), request.step) = (event_target_value(&event).into(), None)
            })
        };
        view! { <label class="stacked-field">{name}<textarea class="model" rows="1" spellcheck="false" autocapitalize="off" placeholder=hint prop:value=value on:input=set /></label> }.into_any()
    };
    let control = match construction {
        Construction::FromRegex => field("Regular expression", "(0+1)*01", |own| &mut own.regex),
        Construction::Complement => {
            field("More words", "Words that the automaton lacks, as in: c, d", |own| &mut own.alphabet)
        }
        own if own.is_binary() => field(
            "The second one",
            "A regular expression or an automaton’s text. Blank takes the first again.",
            |own| &mut own.with,
        ),
        _ => return None,
    };
    Some(view! { <div class="operands">{control}</div> }.into_any())
}
