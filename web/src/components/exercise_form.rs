//! The form in which a teacher makes an exercise whose answer is the model on screen.

use leptos::prelude::*;
use stringsum::{Condition, Semiring};
use stringsum_workbench::{FileTask, ReferenceModel, Request, Source};

use super::comparison::LengthField;
use super::share::{TOO_LONG, address, copy_field, packed};
use crate::state::State;

#[component]
pub fn ExerciseForm(request: Request) -> impl IntoView {
    let state = State::get();
    let (subject, results) = (request.subject(), state.results);
    let own = results.semiring.value.get_untracked().unwrap_or_default();
    let semiring = RwSignal::new(if results.is_unweighted.get_untracked() { Semiring::Boolean } else { own });
    let old = request.reference.clone().unwrap_or_default();
    let reference = RwSignal::new(ReferenceModel {
        text: request.text(subject).clone(),
        task: Some(String::new()),
        ..old
    });
    let (start, is_withheld, is_open) =
        (RwSignal::new(String::new()), RwSignal::new(false), RwSignal::new(false));
    let condition = move |condition: Condition| {
        let tick = move |event| {
            reference.update(|reference| {
                reference.conditions.retain(|&other| other != condition);
                reference.conditions.extend(event_target_checked(&event).then_some(condition));
            })
        };
        view! { <label><input type="checkbox" prop:checked=move || reference.read().conditions.contains(&condition) on:change=tick />{condition.title()}</label> }
    };
    let conditions = Condition::all().filter(|own| own.is_of_automata() == (subject == Source::Automaton));
    let measure = move |own: Semiring| {
        let text = match own {
            Semiring::Boolean => "the same language".into(),
            Semiring::Counting => "the same number of derivations".into(),
            _ => format!("the same weights, under {own}"),
        };
        view! { <option value=own.name() selected=semiring.get_untracked() == own>{text}</option> }
    };
    let measures = Semiring::ALL
        .iter()
        .copied()
        .filter(|&each| each == own || matches!(each, Semiring::Boolean | Semiring::Counting));
    let link = move || {
        let mut exercise = Request {
            view: request.view,
            automaton: request.automaton.clone(),
            string: request.string.clone(),
            tests: request.tests.clone(),
            semiring: Some(semiring.get()),
            reference: Some(if is_withheld.get() {
                ReferenceModel { text: "".into(), ..reference.get() }
            } else {
                reference.get()
            }),
            ..Request::default()
        };
        *exercise.text_mut(subject) = start.get().into();
        is_open.get().then(|| match packed(&exercise) {
            Some(fragment) => {
                copy_field("Link to the exercise", address(&fragment), "Copied a link to the exercise.")
                    .into_any()
            }
            None => view! { <p>{TOO_LONG}</p> }.into_any(),
        })
    };
    let save = move |_| {
        state.file_task.set(Some(FileTask::Exercise(reference.get(), start.get(), Some(semiring.get()))))
    };
    view! {
        <details on:toggle=move |_| is_open.set(true)>
            <summary>"Make an exercise"</summary>
            <div class="options">
                <p>"The model on screen is the right answer. A student’s must have"</p>
                <div class="picker">
                    <select aria-label="What must agree" on:change=move |event| event_target_value(&event).parse().into_iter().for_each(|own| semiring.set(own))>{measures.map(measure).collect_view()}</select>
                </div>
            </div>
            <label class="stacked-field">"Task"<textarea rows="2" on:input=move |event| reference.update(|reference| reference.task = Some(event_target_value(&event))) /></label>
            <label class="stacked-field">"Starting text"<textarea class="model" rows="3" spellcheck="false" on:input=move |event| start.set(event_target_value(&event)) /></label>
            <div class="options" role="group" aria-label="Conditions">{conditions.map(condition).collect_view()}</div>
            <LengthField length=Signal::derive(move || reference.read().length) choose=move |length| reference.update(|reference| reference.length = length) />
            {link}
            <div class="options">
                <label><input type="checkbox" on:change=move |event| is_withheld.set(event_target_checked(&event)) />"Keep the answer out of the link"</label>
                <button class="small-button" on:click=save>"Save as a file"</button>
            </div>
            <p>
                {move || if is_withheld.get() { "Students hand in files. Mark them with " } else { "The link contains the right answer, so it is for practice. For marks, keep it out, and run " }}
                <code>"stringsum mark exercise.txt FOLDER"</code> "."
            </p>
        </details>
    }
}
