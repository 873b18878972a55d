//! The Intersect view: the automaton, and a tree of the intersection beside its derivation and its path.

mod canvas;
mod inspector;
mod lost;
mod tools;

use leptos::prelude::*;
use stringsum_workbench::{Card, List, Notice, Pane};

pub(super) use self::canvas::Canvas;
use self::lost::LostPairs;
use crate::components::{
    CardPanel, Choices, Figure, ListPanel, RawSwitch, Stepper, Steps, WhyIfAsked, number, prose,
};
use crate::embed::PanelId;
use crate::state::State;

const CONSTRUCTIONS: &[(bool, &str, &str)] = &[
    (false, "With ε-arcs", "The construction of Pasti and others, 2023"),
    (true, "Original", "The construction of Bar-Hillel, Perles and Shamir, 1961"),
];

#[component]
pub fn IntersectView() -> impl IntoView {
    let state = State::get();
    let loss = state.results.loss;
    let choose = move |original| state.change(|request| (request.original, request.rank) = (original, 0));
    let comparison = move || {
        Some(match loss.value.get()? {
            Ok([with, without]) if with == without => {
                "The original loses every path with an ε-arc, though the allsum does not show it.".into_any()
            }
            Ok([_, without]) if without.exact == "false" => {
                "The original loses every path with an ε-arc, and here that is all of them.".into_any()
            }
            Ok([with, without]) => {
                let [with, without] =
                    [with, without].map(|sum| view! { <b title=sum.exact>{number(&sum.shown)}</b> });
                ("The original loses every path with an ε-arc: allsum ", without, " against ", with, ".")
                    .into_any()
            }
            Err(Notice::Nothing(text) | Notice::Trouble(text)) => prose(&text).into_any(),
        })
    };
    let tree = || {
        view! {
            <span class="key epsilon">"ε-arc"</span>
            <span><span class="tag">"5g"</span> " joins it to the next word"</span>
            <span><span class="tag">"5b"</span> " joins it to the end"</span>
        }
    };
    view! {
        <WhyIfAsked />
        <div class="row toolbars">
            <div class="toolbar constructions">
                <Choices name="Construction" options=CONSTRUCTIONS chosen=state.part(|request| Some(request.original)) choose />
                <p data-state=move || loss.state()>{comparison}</p>
                <Stepper />
            </div>
            <Steps of_path=true />
        </div>
        <Canvas />
        <div class="row">
            <Figure id=PanelId::Intersection pane=Pane::Intersection title="Intersection tree" kind="joined" foot=tree />
            <div class="column beside">
                <Figure id=PanelId::Projection pane=Pane::Projection title="Its derivation" />
                <Figure id=PanelId::Path pane=Pane::Path title="Its path" />
            </div>
        </div>
        <div class="row">
            <LostPairs />
            <CardPanel id=PanelId::EpsilonRemoval card=Card::EpsilonRemoval title="Removing the ε-arcs first" kind="removal" />
        </div>
        <div class="row">
            <ListPanel id=PanelId::Grammar list=List::Intersection title="Intersection grammar" kind="generated families" tools=RawSwitch />
        </div>
    }
}
