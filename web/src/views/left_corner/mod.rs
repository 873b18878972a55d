//! The Left corner view: a derivation before and after the transformation, the transformation's parameters, and its
//! effect on the grammar.

mod morph;
mod sizes;
mod steps;
mod top_down;

use leptos::prelude::*;
use stringsum::Transform;
use stringsum_workbench::{Hoisting, LeftCornerChoice, List, Notice, Pane, Preset, StringsumCheck};

use self::morph::Morph;
use self::sizes::SizeTable;
use self::steps::Steps;
use self::top_down::TopDown;
use crate::components::{Choices, Figure, ListPanel, RawSwitch, Stepper, WhyIfAsked, number, prose};
use crate::embed::PanelId;
use crate::state::State;

const HOISTINGS: &[(Hoisting, &str, &str)] = &[
    (Hoisting::Glct, "GLCT", "Hoists each corner, and flips the spine above it"),
    (Hoisting::Speculation, "Speculation", "Hoists each corner, and leaves the spine as it is"),
    (Hoisting::Both, "Both", "The original, GLCT and speculation side by side"),
    (Hoisting::RightCorner, "Right corner", "The mirror image of GLCT"),
];

const PRESETS: &[(Preset, &str, &str)] = &[
    (Preset::Recipe, "Recipe", "The recursive rules, and the symbols where their spines end"),
    (Preset::Slct, "SLCT", "The recursive rules, and every symbol as a corner"),
    (Preset::Lct, "LCT", "Every rule, and every symbol as a corner"),
];

#[component]
pub fn LeftCornerView() -> impl IntoView {
    let state = State::get();
    let hoisting = state.part(|request| request.hoisting);
    let is_right = Memo::new(move |_| hoisting.get() == Hoisting::RightCorner);
    let preset = state.part(|request| {
        let LeftCornerChoice { preset, rules, corners } = &request.choice;
        (rules.is_empty() && corners.is_empty()).then_some(*preset)
    });
    let choose_hoisting = move |hoisting| state.change(|request| request.hoisting = hoisting);
    let choose_preset = move |preset| {
        state.change(|request| request.choice = LeftCornerChoice { preset, ..LeftCornerChoice::default() })
    };
    let is_morphing = state.part(|request| request.morph);
    let stack = move || {
        view! {
            <span class="key before">"Before"</span>
            <span class="key after">"After"</span>
            <span class="key speculation" hidden=move || hoisting.get() != Hoisting::Both>"Speculation"</span>
        }
    };
    let graph = move || {
        let (title, verb) =
            if is_right.get() { ("Right recursion", "end") } else { ("Left recursion", "start") };
        view! { <Figure id=PanelId::Graph pane=Pane::Graph title foot=move || view! { <span>"An arrow leads to a symbol that can " {verb} " this one."</span> } /> }
    };
    view! {
        <WhyIfAsked />
        <div class="toolbar hoistings">
            <Choices name="Transformation" options=HOISTINGS chosen=Signal::derive(move || Some(hoisting.get())) choose=choose_hoisting />
            <Choices name="Preset" options=PRESETS chosen=preset choose=choose_preset />
            <p class="about">{move || HOISTINGS.iter().find(|each| each.0 == hoisting.get()).map(|each| each.2)}</p>
            <Stepper />
        </div>
        <div class="row level-roots paired">
            <Figure id=PanelId::Before pane=Pane::Before title="Before" foot=|| view! { <span class="key spine">"Spine"</span> <span class="key corner">"Corner"</span> } />
            <Show when=move || !is_morphing.get() fallback=Morph>
                <Figure id=PanelId::After pane=Pane::After title="After" foot=move || after_foot(state, is_right) />
            </Show>
            <Show when=move || hoisting.get() == Hoisting::Both>
                <Figure id=PanelId::Speculation pane=Pane::Speculated title="Speculation" />
            </Show>
        </div>
        <Equality />
        <div class="row">
            <div class="column">
                <ListPanel id=PanelId::Choices list=List::Rules title="Recognition rules" kind="ticks" />
                <ListPanel id=PanelId::Choices list=List::Corners title="Corners" kind="chips" />
            </div>
            <ListPanel id=PanelId::Grammar list=List::Transformed title="New grammar" kind="generated" tools=RawSwitch bar=Steps />
        </div>
        <div class="row">
            {graph}
            <Figure id=PanelId::Stack pane=Pane::Stack title="Stack depth" foot=stack />
        </div>
        <div class="row"><TopDown /></div>
        <div class="row"><SizeTable /></div>
    }
}

fn after_foot(state: State, is_right: Memo<bool>) -> impl IntoView {
    let slashed = move || {
        if is_right.get() { ("Y\\X", " lacks an X on its right") } else { ("Y/X", " lacks an X on its left") }
    };
    view! {
        <span><span class="symbol"><span class="frozen">"X"</span></span> " is frozen"</span>
        <span><span class="symbol">{move || slashed().0}</span> {move || slashed().1}</span>
        <div class="stepper">
            <button class="small-button animate" on:click=move |_| state.change(|request| request.morph = true)>"Animate"</button>
        </div>
    }
}

/// The line that compares the stringsums before and after the transformation, each computed with its own grammar.
#[component]
fn Equality() -> impl IntoView {
    let state = State::get();
    let slot = state.results.check;
    let normalizes = state.part(|request| request.steps.contains(&Transform::Normalize));
    let sentence = move || match slot.value.get() {
        None => "Parsing the string in the new grammar…".into_any(),
        Some(Err(Notice::Nothing(text) | Notice::Trouble(text))) => {
            ("The new grammar’s stringsum is unknown. ", prose(&text)).into_any()
        }
        Some(Ok(StringsumCheck { sums, is_equal })) => {
            let [before, after] = sums.map(|sum| view! { <b title=sum.exact>{number(&sum.shown)}</b> });
            let verdict = match (is_equal, normalizes.get()) {
                (true, _) => ": equal, each from parsing with its own grammar.",
                (false, true) => ": they differ, since normalizing divides by the allsum.",
                (false, false) => ": they differ, and should not. That is a bug in Stringsum.",
            };
            ("Stringsum ", before, " before and ", after, " after", verdict).into_any()
        }
    };
    let is_equal = move || slot.value.with(|check| matches!(check, Some(Ok(check)) if check.is_equal));
    view! { <div class="toolbar equality" class:equal=is_equal><p data-state=move || slot.state()>{sentence}</p></div> }
}
