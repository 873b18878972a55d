//! The bar with the string's text box, the plain answer, the stringsum and the allsum.

use leptos::prelude::*;
use stringsum::Severity;
use stringsum_workbench::{Answer, Links, Notice, Outcome, Sum, Target, View, Word};

use super::panel::outdated;
use super::symbols::sentences;
use super::{filled, messages, number, prose};
use crate::results::Slot;
use crate::state::State;
use crate::treebank;

/// The most words of the string that can be highlighted.
const MOST_MARKED: usize = 500;

/// A copy of the string with each word in a span that can be highlighted. It lies behind the text box, and sets the
/// box's height.
fn backdrop(mut rest: &str, words: &[Word]) -> impl IntoView + use<> {
    let mut marked = Vec::new();
    for (index, word) in words.iter().enumerate().take(MOST_MARKED) {
        let Some((gap, after)) = rest.split_once(&word.text) else { break };
        let mark = view! { <span data-is=Links::of_word(index).is class:unknown=!word.known>{word.text.clone()}</span> };
        marked.push((gap.to_string(), mark));
        rest = after;
    }
    (marked, format!("{rest} "))
}

#[component]
pub fn StringBar() -> impl IntoView {
    let state = State::get();
    let results = state.results;
    let string = state.part(|request| request.string.clone());
    let is_optional = state.part(|request| request.view == View::Intersect);
    let marked = move || {
        results
            .words
            .value
            .with(|words| backdrop(&string.read(), words.as_ref().map_or(&[], |(words, _)| words)))
    };
    let warning = move || {
        let message = results.words.value.with(|words| words.as_ref()?.1.clone())?;
        let class = if message.severity == Severity::Note { "note" } else { "warning" };
        Some(view! { <p class=class>{sentences(&message)}</p> })
    };
    let offer = move |string: String| {
        let text = format!("“{string}”");
        view! { <button class="link" on:click=move |_| state.set_string(&string)>{text}</button> }
    };
    let suggestion = move || {
        let example = results.suggestion.value.get()??;
        let repairs = results
            .repairs
            .value
            .get()
            .filter(|repairs| !repairs.is_empty() && results.repairs.state() == "fresh");
        Some(match repairs {
            Some(repairs) => {
                let offers = repairs
                    .into_iter()
                    .enumerate()
                    .map(|(index, string)| (if index > 0 { " or " } else { "" }, offer(string)));
                view! { <p>"Did you mean " {offers.collect_view()} "?"</p> }.into_any()
            }
            None => view! { <p>"Try " {offer(example)}</p> }.into_any(),
        })
    };
    view! {
        <div class="string-bar">
            <div class="string">
                <label for="string">"String"</label>
                <div class="field">
                    <div class="layers">
                        <div class="backdrop" aria-hidden="true">{marked}</div>
                        <textarea
                            id="string"
                            rows="1"
                            spellcheck="false"
                            autocapitalize="off"
                            autocomplete="off"
                            placeholder=move || if is_optional.get() { "Any string" } else { "ε, the empty string" }
                            prop:value=move || string.read().to_string()
                            on:input=move |event| state.set_string(&event_target_value(&event))
                            on:keydown=move |event| if event.key() == "Enter" && !event.is_composing() { event.prevent_default() }
                        />
                    </div>
                </div>
            </div>
            <PlainAnswer />
            <Total name="Stringsum" about="The total weight of this string’s derivations" result=results.stringsum target=Target::Stringsum />
            <Total name="Allsum" about="The total weight of all derivations" result=results.allsum target=Target::Allsum />
            <div class="hints" aria-live="polite">
                {warning}
                {suggestion}
                {move || treebank::offer(state)}
                {move || trouble("Stringsum", results.stringsum)}
                {move || trouble("Allsum", results.allsum)}
            </div>
        </div>
    }
}

fn trouble(name: &'static str, slot: Slot<Outcome<Sum>>) -> Option<impl IntoView> {
    let Some(Err(Notice::Trouble(text))) = slot.value.get() else { return None };
    Some(view! { <p class="warning"><b>{name} ". "</b>{prose(&text)}</p> })
}

#[component]
fn PlainAnswer() -> impl IntoView {
    let slot = State::get().results.answer;
    let words = move || match filled(slot, Clone::clone) {
        Some(Answer { is_yes, word, ways }) => {
            view! { <b class=if is_yes { "yes" } else { "no" }>{word}</b> " " <span>{ways}</span> }.into_any()
        }
        None => "–".into_any(),
    };
    view! {
        <div class="plain-answer" data-state=move || slot.state()>
            <label for="answer">"Answer"</label>
            <div class="value"><output id="answer">{words}</output></div>
        </div>
    }
}

#[component]
fn Total(
    name: &'static str,
    about: &'static str,
    result: Slot<Outcome<Sum>>,
    target: Target,
) -> impl IntoView {
    let (state, id) = (State::get(), name.to_lowercase());
    let exact = move || filled(result, |sum| sum.exact.clone());
    let shown = move || match result.value.get() {
        Some(Ok(sum)) => number(&sum.shown),
        None if result.state() == "pending" => number("…"),
        _ => number("–"),
    };
    let copy =
        move |_| exact().into_iter().for_each(|text| messages::copy(state, &text, "Copied every digit."));
    view! {
        <div class="total" data-state=move || result.state()>
            <label for=id.clone() title=about>{name}</label>
            <button class="link ask" aria-describedby=id.clone() hidden=move || exact().is_none() || result.state() == "stale" on:click=move |_| state.ask_why(target.clone())>"Why?"</button>
            {outdated(result)}
            <div class="value">
                <output id=id data-value=exact title=exact aria-busy=move || (result.state() == "pending").to_string()>{shown}</output>
                <button class="icon copy" aria-label="Copy every digit" title="Copy every digit" hidden=move || exact().is_none() on:click=copy />
            </div>
        </div>
    }
}
