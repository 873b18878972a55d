//! The Tables view: the grammar's classes, and one parser with its table, its reasons and its trace.

use leptos::prelude::*;
use stringsum::TableMethod;
use stringsum_workbench::{Card, Method, Pane};

use crate::components::{CardPanel, Figure, Stepper, Steps, WhyIfAsked, filled, menu, table_menu};
use crate::downloads;
use crate::embed::PanelId;
use crate::state::State;

#[component]
pub fn TablesView() -> impl IntoView {
    let state = State::get();
    // The five table methods share their panels, which stay in place when the user goes from one to another.
    let kind = state.part(|request| match request.tables.method {
        Method::Table(_) => Method::default(),
        other => other,
    });
    let parser = move || {
        match kind.get() {
        Method::Earley => view! {
            <Steps />
            <div class="row"><CardPanel id=PanelId::Earley card=Card::Earley title="Earley’s item sets" kind="earley" tools=|| table_menu("Earley’s item sets", "earley") /></div>
        }
        .into_any(),
        Method::Strategies => view! {
            <Steps />
            <div class="row"><CardPanel id=PanelId::Strategies card=Card::Strategies title="Three parsers" kind="strategies" tools=|| (Stepper(), table_menu("Three parsers", "strategies")) /></div>
        }
        .into_any(),
        Method::Table(_) => table_parser(state).into_any(),
    }
    };
    view! {
        <WhyIfAsked />
        <div class="row"><CardPanel id=PanelId::Classes card=Card::Classes title="Classes" kind="class-panel" /></div>
        {parser}
    }
}

fn table_parser(state: State) -> impl IntoView {
    let is_factored = state.part(|request| request.tables.is_factored);
    let has_states = state.part(|request| request.tables.method != Method::Table(TableMethod::Ll1));
    let is_ambiguous =
        Memo::new(move |_| filled(state.results.figures[Pane::Ambiguity as usize], |_| ()).is_some());
    let whole = move |title: &'static str, card| {
        move || menu(format!("Download: {title}"), move || downloads::of_card(state, title, card))
    };
    view! {
        <div class="row">
            <CardPanel id=PanelId::Working card=Card::ParseTable title="Parse table" kind="parse-table" tools=whole("Parse table", Card::ParseTable) />
            <CardPanel id=PanelId::Why card=Card::Reasons title="Why" kind="table-why" />
        </div>
        <Show when=move || is_ambiguous.get()>
            <div class="row"><Figure id=PanelId::Ambiguity pane=Pane::Ambiguity title="Two trees" /></div>
        </Show>
        <Steps />
        <div class="row level-roots traced">
            <CardPanel id=PanelId::Trace card=Card::Trace title="Trace" kind="trace" tools=whole("Trace", Card::Trace) />
            <Figure id=PanelId::Tree pane=Pane::Growing title="The parser’s tree" />
            <Show when=move || is_factored.get()>
                <Figure id=PanelId::Restored pane=Pane::Restored title="Your tree" foot=|| view! { <span>"The same parse, mapped back to your grammar by φ⁻¹."</span> } />
            </Show>
        </div>
        <div class="row">
            <CardPanel id=PanelId::Sets card=Card::Sets title="FIRST and FOLLOW" kind="sets" tools=|| table_menu("FIRST and FOLLOW", "sets") />
            <CardPanel id=PanelId::Grammar card=Card::Rules title="Rules" kind="numbered-rules" />
        </div>
        <Show when=move || has_states.get()>
            <div class="row"><Figure id=PanelId::Automaton pane=Pane::Items title="Item automaton" kind="items" foot=|| view! { <span>"The paler items come from the closure. Lookaheads follow the comma. Arrows that lead back are listed in their box."</span> } /></div>
        </Show>
    }
}
