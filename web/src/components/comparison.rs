//! The panel that compares the user's model with a reference model, which may be an exercise's answer.

use leptos::prelude::*;
use stringsum::Condition;
use stringsum_workbench::{CheckResult, LONGEST_COMPARED, ReferenceModel, Request};

use super::panel::notice;
use super::{filled, number, prose};
use crate::shim;
use crate::state::State;

#[component]
pub fn LengthField(length: Signal<usize>, choose: impl Fn(usize) + 'static) -> impl IntoView {
    let change = move |event| {
        event_target_value(&event)
            .parse()
            .into_iter()
            .for_each(|length: usize| choose(length.min(LONGEST_COMPARED)))
    };
    view! { <label class="length">"Check up to " <input type="number" min="0" max=LONGEST_COMPARED prop:value=length on:input=change /> " words"</label> }
}

fn report(state: State, marks: &CheckResult, is_exercise: bool) -> impl IntoView + use<> {
    let (own, other) = if is_exercise {
        ("Yours gives ", ", and it should give ")
    } else {
        ("The editor’s model gives ", ", and the other ")
    };
    let weights = match marks.difference.clone() {
        Some((string, sums)) => {
            let sentence = match (&*sums[0].exact, is_exercise) {
                ("true", true) => "Yours has it, and should not.".into_any(),
                ("false", true) => "Yours lacks it.".into_any(),
                ("true", false) => "The editor’s model has it, and the other does not.".into_any(),
                ("false", false) => "The other model has it, and the editor’s does not.".into_any(),
                _ => {
                    let [first, second] =
                        sums.map(|sum| view! { <b title=sum.exact>{number(&sum.shown)}</b> });
                    (own, first, other, second, ".").into_any()
                }
            };
            let text = if string.is_empty() { "the empty string".into() } else { format!("“{string}”") };
            let example = view! { <button class="link" title="Use this string" on:click=move |_| state.set_string(&string)>{text}</button> };
            view! { <li class="unmet">"A shortest counterexample is " {example} ". " {sentence}</li> }
                .into_any()
        }
        None => {
            let is_withheld = state.request.with_untracked(|request| {
                request.reference.as_ref().is_some_and(ReferenceModel::is_withheld)
            });
            view! { <li class=if marks.is_complete { "met" } else if is_withheld { "unknown" } else { "unmet" }>{marks.extent.clone()}</li> }
                .into_any()
        }
    };
    let condition = |(condition, fault): &(Condition, Option<String>)| {
        let title = condition.title();
        let verdict = if fault.is_some() { ": not met. " } else { ": met." };
        view! { <li class=if fault.is_some() { "unmet" } else { "met" }>{title} {verdict} {fault.as_deref().map(prose)}</li> }
    };
    view! { <ul class="marks">{weights}{marks.conditions.iter().map(condition).collect_view()}</ul> }
}

#[component]
pub fn ComparisonPanel() -> impl IntoView {
    let state = State::get();
    let (slot, reference) =
        (state.results.marks, state.part(|request| request.reference.clone().unwrap_or_default()));
    let is_exercise = Memo::new(move |_| reference.read().task.is_some());
    let change = move |change: &dyn Fn(&mut ReferenceModel)| {
        state.change(|request| request.reference.iter_mut().for_each(change))
    };
    let passes = move || filled(slot, |marks| marks.passes) == Some(true);
    Effect::new(move || _ = passes().then(shim::mark_solved));
    let verdict = move || match (is_exercise.get(), passes()) {
        _ if reference.read().is_withheld() => "To hand in",
        (true, true) => "Solved",
        (true, false) => "Not yet",
        (false, true) => "No difference found",
        (false, false) if filled(slot, |marks| marks.difference.is_some()) == Some(true) => "They differ",
        (false, false) => "Undecided",
    };
    let fields = move || {
        match is_exercise.get() {
        true => view! { <p class="task">{move || reference.read().task.as_deref().map(prose)}</p> }.into_any(),
        false => view! {
            <label class="stacked-field">
                "The other model"
                <textarea class="model" rows="5" spellcheck="false" prop:value=move || reference.read().text.to_string() on:input=move |event| change(&|reference| reference.text = event_target_value(&event).into()) />
            </label>
            <LengthField length=Signal::derive(move || reference.read().length) choose=move |length| change(&|reference| reference.length = length) />
        }
        .into_any(),
    }
    };
    let close = move |_| {
        state.replace(Request { reference: None, ..state.request.get_untracked() }, "Closed.".into())
    };
    view! {
        <section class="panel comparison" class:passes=passes>
            <div class="heading">
                <h2>{move || if is_exercise.get() { "Exercise" } else { "Compare" }}</h2>
                <span class="remark" />
                <output class="badge" aria-label="Verdict" data-state=move || slot.state()>{verdict}</output>
                <button class="icon close" aria-label="Close" title="Close" hidden=state.part(|request| request.frame.embed.is_some()) on:click=close />
            </div>
            {fields}
            <div aria-live="polite" data-state=move || slot.state()>
                {move || notice(slot)}
                <div class="content">{move || filled(slot, |marks| report(state, marks, is_exercise.get()))}</div>
            </div>
        </section>
    }
}
