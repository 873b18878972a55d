//! The Tree-adjoining view: a derivation with its spines or elementary trees, its steps, and its pop computations.

mod anchored;
mod equivalent;
mod pops;
mod spine;
mod walkthrough;

use leptos::prelude::*;
use stringsum::Format;
use stringsum_workbench::{Pane, Verdict, View};

use self::anchored::Anchored;
use self::equivalent::Equivalents;
use self::pops::Gaps;
use self::spine::SpinePicker;
use self::walkthrough::{Forms, WalkthroughControls};
use super::chart::{DerivationList, WindowSlider};
use super::intersect::Canvas;
use crate::components::{Figure, Stepper, WhyPanel, prose};
use crate::embed::PanelId;
use crate::state::State;

#[component]
pub fn TreeAdjoiningView() -> impl IntoView {
    let state = State::get();
    let (open, slot) = (state.part(|request| request.view), state.results.verdict);
    let format = Memo::new(move |_| state.results.format.value.get());
    let parts = state.results.parts.value;
    let has_pops = move || open.get() != View::Intersect && parts.get().is_none_or(|parts| parts.pops);
    let aside = move || match (open.get(), format.get()?) {
        (View::Chart | View::LeftCorner | View::Tables, _) => {
            Some("This model is not context-free, so it is shown as in the Tree-adjoining view.")
        }
        (_, Format::Grammar | Format::Pushdown) => Some(
            "This model is context-free, so each spine is one rule long. Examples has models that use more.",
        ),
        _ => None,
    };
    let verdict = move || {
        let Verdict { is_derived, text } = slot.value.get()??;
        Some(
            view! { <p class:derived=is_derived><b>{if is_derived { "Derived. " } else { "Not derived. " }}</b>{prose(&text)}</p> },
        )
    };
    let derivation = move || match format.get() {
        Some(Format::Tag) => {
            let legend = || view! { <span class="key substituted">"Substituted"</span> <span class="key adjoined">"Adjoined"</span> <span><span class="tag">"2.1"</span>" at this address"</span> };
            view! {
                <WalkthroughControls name="Build it tree by tree" />
                <div class="row level-roots">
                    <Figure id=PanelId::Derived pane=Pane::Derived title="Derived tree" foot=Stepper />
                    <Figure id=PanelId::Control pane=Pane::Control title="Derivation tree" foot=legend />
                </div>
                <div class="row"><Figure id=PanelId::Elementary pane=Pane::Elementary title="Elementary trees" /></div>
                <div class="row"><Anchored /></div>
            }
            .into_any()
        }
        format => {
            let title = if matches!(format, Some(Format::Lig | Format::Epda)) {
                "Stack down the spine"
            } else {
                "Controller"
            };
            view! {
                <WalkthroughControls name="Rewrite step by step" />
                <div class="row level-roots">
                    <Figure id=PanelId::Derived pane=Pane::Derived title="Derived tree" foot=Stepper />
                    <Figure id=PanelId::Control pane=Pane::Control title foot=SpinePicker keeps_foot=true />
                </div>
                <Show when=move || parts.get().is_some_and(|parts| parts.machine)>
                    <div class="row"><Figure id=PanelId::Machine pane=Pane::Machine title="Automaton" foot=|| view! { <span>"Each arc: its word, then what it pops → what it pushes."</span> } /></div>
                    <div class="row"><Figure id=PanelId::Run pane=Pane::Run title="Run" foot=|| view! { <span>"Each box has a stack of its own, with the top on the left. An outline marks what just changed."</span> } /></div>
                </Show>
                <div class="row"><Forms /></div>
            }
            .into_any()
        }
    };
    let legend = || view! { <span>"Select the words that an item spans."</span> <WindowSlider /> };
    let notch = || view! { <span class="key band">"What it is built from"</span> <span class="key notch">"Its gap"</span> };
    view! {
        {move || aside().map(|text| view! { <div class="toolbar"><p>{text}</p></div> })}
        <Show when=move || open.get() == View::Intersect><Canvas /></Show>
        <div class="verdict" aria-live="polite" data-state=move || slot.state()>{verdict}</div>
        {derivation}
        <Show when=has_pops>
            <div class="row">
                <Figure id=PanelId::Pops pane=Pane::Pops title="Pop computations" foot=legend />
                <Gaps />
            </div>
        </Show>
        <div class="row">
            <Show when=has_pops><Figure id=PanelId::Deduction pane=Pane::Deduction title="Deduction" foot=notch /></Show>
            <WhyPanel />
        </div>
        <div class="row"><div class="column"><DerivationList /></div></div>
        {state.shows(PanelId::Equivalents).then(Equivalents)}
    }
}
