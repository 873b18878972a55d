//! The user's list of strings, each with its answer, its weight and what the user expects, and the button that trains
//! on them.

use leptos::html::Textarea;
use leptos::prelude::*;
use stringsum_workbench::{Notice, Test};

use super::number;
use crate::state::State;

const MOST_STRINGS: usize = 500;
/// A longer string gets a line of its own, above its results.
const MOST_BESIDE_RESULTS: usize = 14;

/// The results for one string of the list: whether it is derived, that in words, and its weight.
fn result(state: State, test: &Test) -> Option<Result<(bool, String, String), String>> {
    state.results.tests.value.with(|all| {
        Some(match &all.as_ref()?.iter().find(|(string, _)| *string == test.string)?.1 {
            Ok((answer, sum)) => {
                let weight = sum.as_ref().map_or("–".into(), |sum| sum.shown.clone());
                Ok((answer.is_yes, format!("{} {}", answer.word, answer.ways), weight))
            }
            Err(Notice::Nothing(cause) | Notice::Trouble(cause)) => Err(cause.clone()),
        })
    })
}

fn is_derived(state: State, test: &Test) -> Option<bool> {
    result(state, test)?.ok().map(|own| own.0)
}

fn row(state: State, at: usize, test: Memo<Test>) -> impl IntoView {
    let name = move || {
        Some(test.read().string.to_string()).filter(|text| !text.trim().is_empty()).unwrap_or("ε".into())
    };
    let is_long = move || test.read().string.chars().count() > MOST_BESIDE_RESULTS;
    let is_surprise =
        move || test.with(|test| test.expected.zip(is_derived(state, test)).is_some_and(|(a, b)| a != b));
    let outcome = move || {
        let (class, word, about, weight) = match test.with(|test| result(state, test)) {
            Some(Ok((true, about, weight))) => ("yes", "Yes", about, weight),
            Some(Ok((false, about, weight))) => ("no", "No", about, weight),
            Some(Err(cause)) => ("soft", "?", cause, String::new()),
            None => ("soft", "–", String::new(), String::new()),
        };
        view! { <span class=class title=about>{word}</span> <span class="amount">{number(&weight)}</span> }
    };
    let expect = move |event| {
        let expected = event_target_value(&event).parse().ok();
        state
            .change(|request| request.tests.get_mut(at).into_iter().for_each(|test| test.expected = expected))
    };
    let remove =
        move |_| state.change(|request| _ = (at < request.tests.len()).then(|| request.tests.remove(at)));
    view! {
        <li class:chosen=move || state.request.read().string == test.read().string class:surprise=is_surprise class:long=is_long>
            <button class="pick" title=name on:click=move |_| state.set_string(&test.get().string)>{name}</button>
            {outcome}
            <select aria-label=move || format!("Expected of {}", name()) on:change=expect prop:value=move || test.read().expected.map_or(String::new(), |own| own.to_string())>
                <option value="">"Expect…"</option>
                <option value="true">"Expect yes"</option>
                <option value="false">"Expect no"</option>
            </select>
            <button class="icon close" aria-label=move || format!("Remove {}", name()) title="Remove" on:click=remove />
        </li>
    }
}

#[component]
pub fn StringList() -> impl IntoView {
    let state = State::get();
    let (tests, field) = (state.part(|request| request.tests.clone()), NodeRef::<Textarea>::new());
    let count = Memo::new(move |_| tests.read().len());
    let add = move || {
        let Some(field) = field.get_untracked() else { return };
        let typed = field.value();
        let is_current = typed.trim().is_empty();
        let text =
            if is_current { state.request.read_untracked().string.replace('\n', " ") + "\n" } else { typed };
        if tests.read_untracked().len() + text.lines().count() > MOST_STRINGS {
            return state.warn(format!(
                "The list holds {MOST_STRINGS} strings. For more, use `stringsum weigh --input`."
            ));
        }
        field.set_value("");
        state.change(|request| {
            for line in text.lines().map(str::trim).filter(|line| !line.is_empty() || text.trim().is_empty())
            {
                // A string that is typed again counts again in training.
                let is_new = !is_current || request.tests.iter().all(|test| *test.string != *line);
                request.tests.extend(is_new.then(|| Test { string: line.into(), expected: None }));
            }
        });
    };
    let train = move |_| {
        if field.get_untracked().is_some_and(|field| !field.value().trim().is_empty()) {
            add();
        }
        state.change(|request| request.training.is_open = true);
        state.reveal(".panel.training");
    };
    let cannot_train = state.part(|request| request.frame.embed.is_some() || request.is_automaton_task());
    let tally = move || {
        let judged =
            tests.get().into_iter().filter_map(|test| Some(test.expected? == is_derived(state, &test)?));
        let (right, all) =
            judged.fold((0, 0), |(right, all), is_right| (right + usize::from(is_right), all + 1));
        let class = if right == all { "yes" } else { "no" };
        (all > 0).then(|| view! { <span class=class>{format!("{right} of {all} as expected")}</span> })
    };
    // A row is rebuilt only when the list's length changes, so that its controls keep the focus.
    let rows = move || {
        let test = move |at: usize| {
            Memo::new(move |_| {
                tests.read().get(at).cloned().unwrap_or(Test { string: "".into(), expected: None })
            })
        };
        (0..count.get()).map(|at| row(state, at, test(at))).collect_view()
    };
    let has_any = Memo::new(move |_| count.get() > 0);
    let is_open = Memo::new(move |was: Option<&bool>| {
        has_any.get() || was.copied().unwrap_or(!crate::app::is_narrow())
    });
    view! {
        <details class="strings" open=is_open hidden=state.part(|request| request.frame.embed.is_some() && request.tests.is_empty()) data-state=move || state.results.tests.state()>
            <summary>"Strings" <span class="tally">{tally}</span></summary>
            <ol class="content">{rows}</ol>
            <div class="adder">
                <textarea
                    rows="1"
                    node_ref=field
                    aria-label="Add to the list"
                    placeholder="Strings, one a line"
                    spellcheck="false"
                    autocapitalize="off"
                    on:keydown=move |event| if event.key() == "Enter" && !event.shift_key() && !event.is_composing() { event.prevent_default(); add() }
                />
                <button class="small-button" title="Add what is typed here, or else the current string" on:click=move |_| add()>"Add"</button>
                <button class="small-button" hidden=cannot_train title="Find the weights that make these strings likely" on:click=train>"Train"</button>
            </div>
        </details>
    }
}
