//! The Chart view: the chart, the explanation of its numbers, and the derivations best first.

mod cell;
mod controls;
mod derivations;
mod semirings;

use leptos::prelude::*;
use stringsum::Format;
use stringsum_workbench::{Card, List, Order, Pane};

use self::cell::CellPanel;
use self::controls::Filling;
pub(super) use self::controls::WindowSlider;
pub(super) use self::derivations::DerivationList;
use self::semirings::Semirings;
use crate::components::{CardPanel, Choices, Figure, ListPanel, Stepper, WhyPanel, filled};
use crate::embed::PanelId;
use crate::state::State;

const LAYOUTS: &[(bool, &str, &str)] = &[
    (false, "Pyramid", "Each cell stands above the middle of its words"),
    (true, "Table", "A column for each first word, and a row for each length"),
];

const ORDERS: &[(Option<Order>, &str, &str)] = &[
    (None, "Tree", "The tree alone"),
    (Some(Order::Leftmost), "Leftmost", "The sentential forms, always rewriting the first nonterminal"),
    (Some(Order::Rightmost), "Rightmost", "The sentential forms, always rewriting the last nonterminal"),
];

#[component]
pub fn ChartView() -> impl IntoView {
    let state = State::get();
    let (is_filling, results) = (state.part(|request| request.is_filling), state.results);
    let shading = move || filled(results.cell, |cell| cell.shading.clone()).unwrap_or_default();
    let legend = move || {
        let choose = move |is_table| state.change(|request| request.is_table = is_table);
        view! {
            <Choices name="Layout" options=LAYOUTS chosen=state.part(|request| Some(request.is_table)) choose />
            <span class="key ramp" hidden=move || shading().is_empty()>{shading}</span>
            <span class="key used" hidden=is_filling>"In the derivation"</span>
            <WindowSlider />
            <Filling />
        }
    };
    let orders = move || {
        let choose = move |order| state.change(|request| request.forms = order);
        view! { <Choices name="Read as" options=ORDERS chosen=state.part(|request| Some(request.forms)) choose /> <Stepper /> }
    };
    let derivation = move || view! { <Figure id=PanelId::Derivation pane=Pane::Derivation title="Derivation" foot=orders /> };
    let next = || view! { <Figure id=PanelId::Next pane=Pane::Next title="Next word" /> };
    let forms = state.part(|request| request.forms.map(|order| format!("{order:?} derivation")));
    let is_crowded = Memo::new(move |was: Option<&bool>| {
        filled(results.cell, |cell| cell.is_crowded).or(was.copied()).unwrap_or(false)
    });
    // Without weights, a number is explained only once the user asks, and the panels about weights are folded away.
    let is_plain = state.part(move |request| results.is_unweighted.get() && request.frame.embed.is_none());
    let has_asked = state.part(|request| request.cell.is_some() || !request.why.is_empty());
    let compares = state.part(|request| request.compare);
    let is_unfolded = Memo::new(move |_| !is_plain.get() || compares.get());
    view! {
        <Show when=move || results.format.value.get() == Some(Format::Pushdown)>
            <div class="row">
                <Figure id=PanelId::Machine pane=Pane::Machine title="Pushdown automaton" foot=|| view! { <span>"Each arc: its word, then what it pops → what it pushes."</span> } />
                <Figure id=PanelId::Run pane=Pane::Run title="Run" foot=|| view! { <span class="key pushed">"Just pushed"</span> <Stepper /> } />
            </div>
            <div class="toolbar"><p>"Below is its grammar, in which " <span class="symbol"><span class="small">"p"</span>"X"<span class="small">"q"</span></span> " is what it reads from p to q while popping X."</p></div>
        </Show>
        <div class="row charted" class:crowded=is_crowded>
            <Figure id=PanelId::Chart pane=Pane::Chart title="Chart" kind="chart" foot=legend />
            <Show when=move || is_crowded.get() fallback=derivation><CellPanel /></Show>
        </div>
        <Show when=move || is_crowded.get()><div class="row">{derivation()}</div></Show>
        <Show when=move || forms.read().is_some()>
            <div class="row"><CardPanel id=PanelId::Forms card=Card::Forms title=Signal::derive(move || forms.get().unwrap_or_default()) kind="forms-panel" /></div>
        </Show>
        <div class="row">
            <Show when=move || !is_crowded.get() && !is_plain.get()><CellPanel /></Show>
            <Show when=move || is_plain.get()>
                <div class="column"><Show when=move || !is_crowded.get()><CellPanel /></Show>{next()}</div>
            </Show>
            <Show when=move || !is_plain.get() || has_asked.get()><WhyPanel /></Show>
            <Show when=move || is_plain.get()><DerivationList /></Show>
        </div>
        <details class="fold" class:needless=move || !is_plain.get() open=is_unfolded>
            <summary>"Weights and counts"</summary>
            <div class="folded">
                <div class="row">
                    <Show when=move || !is_plain.get()>{next()}</Show>
                    <Figure id=PanelId::Surprisal pane=Pane::Surprisal title="Surprisal" />
                </div>
                <div class="row">
                    <Figure id=PanelId::Lengths pane=Pane::Lengths title="Weight by length" />
                    <Figure id=PanelId::Convergence pane=Pane::Convergence title="Iteration and Newton’s method" foot=|| view! { <span class="key before">"Iteration"</span> <span class="key after">"Newton"</span> } />
                </div>
                <div class="row">
                    <div class="column wide">
                        <Show when=move || !is_plain.get()><DerivationList /></Show>
                        <Semirings />
                    </div>
                    <div class="column">
                        <ListPanel id=PanelId::Counts list=List::Counts title="Expected rule counts" kind="generated counts" />
                    </div>
                </div>
            </div>
        </details>
    }
}
