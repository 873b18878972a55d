//! The messages that float at the foot of the page: the progress of long work with its Stop button, and toasts.

use std::time::Duration;

use leptos::prelude::*;
use leptos::task::spawn_local;
use stringsum_workbench::grouped;
use wasm_bindgen_futures::JsFuture;

use super::prose;
use crate::files;
use crate::state::{State, Toast};
use crate::worker_queue::Activity;
use crate::workers::Workers;
use stringsum::Reading;

/// How long work runs before the page shows that it is waiting. Most work is over by then.
const SLOW: Duration = Duration::from_millis(300);
const TOAST_STAYS: Duration = Duration::from_secs(10);

/// Puts `text` on the clipboard and shows the message `done`. If the browser forbids that, it shows the text for the
/// user to copy.
pub fn copy(state: State, text: &str, done: &'static str) {
    let (clipboard, text) = (window().navigator().clipboard(), text.to_string());
    spawn_local(async move {
        match !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(&text)).await.is_ok() {
            true => state.tell(done),
            false => _ = window().prompt_with_message_and_default("Copy this:", &text),
        }
    });
}

#[component]
pub fn Messages(workers: Workers) -> impl IntoView {
    let state = State::get();
    let activities = move || state.results.statuses.map(|status| status.activity.get());
    let is_working =
        Memo::new(move |_| activities().iter().any(|activity| matches!(activity, Activity::Working(_))));
    Effect::new(move |timer: Option<Option<TimeoutHandle>>| {
        let mark = |is_slow| {
            _ = document()
                .document_element()
                .map(|root| root.toggle_attribute_with_force("data-slow", is_slow))
        };
        timer.flatten().inspect(TimeoutHandle::clear);
        state.results.statuses[0].latest.track();
        mark(false);
        is_working.get().then(|| set_timeout_with_handle(move || mark(true), SLOW).ok())?
    });
    let progress = move || {
        let (task, steps) = match activities() {
            [Activity::Working(steps), ..]
            | [.., Activity::Working(steps), _]
            | [.., Activity::Working(steps)] => ("Working", steps),
            [_, Activity::Working(_), ..] if state.request.read().training.is_open => ("Training", 0),
            [_, Activity::Working(steps), ..] => ("Summing over all strings", steps),
            _ => ("", 0),
        };
        match steps / 1_000_000 {
            0 => format!("{task}…"),
            millions => format!("{task}: {} million steps", grouped(millions)),
        }
    };
    let halt = Memo::new(move |_| match activities() {
        all if all.contains(&Activity::Failed) => {
            Some(("The worker could not start, or ran out of memory. Your text is safe.", "Try again"))
        }
        all if all.contains(&Activity::Stopped) => Some(("Stopped.", "Resume")),
        _ => None,
    });

    Effect::new(move |timer: Option<Option<TimeoutHandle>>| {
        timer.flatten().inspect(TimeoutHandle::clear);
        let passes = state
            .toast
            .with(|toast| toast.as_ref().is_some_and(|toast| !toast.is_trouble && toast.readings.is_empty()));
        passes.then(|| set_timeout_with_handle(move || state.toast.set(None), TOAST_STAYS).ok())?
    });
    let toast = move |Toast { text, is_trouble, undo, readings }| {
        let reread = move |reading: Reading| view! { <button class="small-button" on:click=move |_| files::reopen(state, reading)>{reading.title()}</button> };
        let undo = undo.map(|old| view! { <button class="small-button" on:click=move |_| state.replace(old.clone(), "Undone.".into())>"Undo"</button> });
        view! {
            <div class="toast" class:trouble=is_trouble>
                <span>{prose(&text)}</span>
                {readings.into_iter().map(reread).collect_view()}
                {undo}
                <button class="icon close" aria-label="Dismiss" on:click=move |_| state.toast.set(None) />
            </div>
        }
    };
    view! {
        <aside class="messages" aria-label="Messages">
            <div class="toast working" hidden=move || !is_working.get()>
                <span class="spinner" />
                <span>{progress}</span>
                <button class="small-button" on:click=move |_| workers.stop()>"Stop"</button>
            </div>
            <div aria-live="polite">
                {move || halt.get().map(|(text, action)| view! {
                    <div class="toast"><span>{text}</span><button class="small-button" on:click=move |_| workers.resume()>{action}</button></div>
                })}
                {move || state.toast.get().map(toast)}
            </div>
        </aside>
    }
}
