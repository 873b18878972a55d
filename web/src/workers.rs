//! Starts the workers, and decides which worker gets which part of each request.

use std::sync::Arc;
use std::time::Duration;

use leptos::prelude::*;
use stringsum_workbench::{FileResult, Notice, Reply, Request, View, WorkerRole};

use crate::state::State;
use crate::worker_queue::WorkerQueue;
use crate::{downloads, engine, files, results, shim, treebank};

/// The details wait for a pause in the typing that is this share of the time that the figures took, up to
/// [`LONGEST_PAUSE_MS`].
const PATIENCE: f64 = 0.5;
const LONGEST_PAUSE_MS: f64 = 400.0;

/// How long the results of a model stay in the page once another has taken its place. A small model's results come
/// sooner, so the page does not flicker.
const LINGERING: Duration = Duration::from_millis(100);

/// Whether a text is another model than `old`, and not an edit of it: less than half of the longer one is the same.
fn replaces(old: &str, new: &str) -> bool {
    let same_start = old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count();
    let same_end = old.bytes().rev().zip(new.bytes().rev()).take_while(|(a, b)| a == b).count();
    2 * (same_start + same_end) < old.len().max(new.len())
}

/// The text that the view's results are about.
fn own_text(request: &Request) -> &Arc<str> {
    request.text(request.own_source())
}

/// The width that the stage has for a figure, in steps of 20 pixels, if that is less than usual.
fn follow_room(state: State) -> RwSignal<Option<u16>> {
    let room = RwSignal::new(None);
    let measure = move || {
        let width = document().get_element_by_id("stage").map_or(0, |stage| stage.client_width());
        let usable = (width - if width < 860 { 50 } else { 70 }) / 20 * 20;
        room.set(u16::try_from(usable).ok().filter(|&usable| usable < Request::USUAL_ROOM));
    };
    window_event_listener(leptos::ev::resize, move |_| measure());
    let frame = state.part(|request| request.frame.clone());
    Effect::new(move || {
        frame.track();
        state.presenting.track();
        measure();
        request_animation_frame(measure);
    });
    room
}

#[derive(Clone, Copy)]
pub struct Workers {
    queues: StoredValue<[WorkerQueue; 4], LocalStorage>,
    again: Trigger,
}

impl Workers {
    /// Starts the workers. They answer each change of the request, except while a lesson is open.
    pub fn start(state: State) -> Self {
        let (results, again) = (state.results, Trigger::new());
        // The text of the last model whose figures were shown.
        let (shown, grammar) =
            (StoredValue::<Arc<str>>::default(), state.part(|request| own_text(request).clone()));
        let forget_if_replaced = move || {
            if replaces(&shown.get_value(), &grammar.get_untracked()) {
                results::forget_after(LINGERING);
            }
        };
        // A mistake keeps the last figures, so a short text must first be read as a model. A long one is slow to read.
        Effect::new(move || {
            if grammar.get().len() >= engine::LARGE {
                forget_if_replaced()
            }
        });
        // The results of a grammar say nothing about an automaton, and an empty canvas has none.
        let subject = state.part(|request| {
            (request.view == View::Automaton).then(|| matches!(request.automaton.trim(), "" | "%pda"))
        });
        Effect::new(move |before: Option<Option<bool>>| {
            let now = subject.get();
            before
                .filter(|before| now == Some(true) || before.is_some() != now.is_some())
                .inspect(|_| results::forget_all());
            now
        });
        let room = follow_room(state);
        let [figures, analysis, details] = [0, 1, 2].map(|queue| {
            WorkerQueue::new(results.statuses[queue], move |number, reply| {
                let is_newest = number == results.statuses[0].latest.get_untracked();
                if queue == 0 && is_newest && matches!(reply, Reply::Format(_)) {
                    forget_if_replaced();
                }
                if queue == 0 || !matches!(reply, Reply::Reading(..)) {
                    results.deliver(number, reply)
                }
            })
        });
        let follower = details.clone();
        let figures = figures.followed_by(move |request, took| {
            if untrack(|| results.stringsum.state()) == "fresh" {
                shown.set_value(own_text(&request).clone());
            }
            shim::keep_offline();
            let pause = Duration::from_millis((took * PATIENCE).clamp(1.0, LONGEST_PAUSE_MS) as u64);
            follower.ask_after(Request { role: WorkerRole::Details, ..request }, pause);
        });
        let file_tasks = WorkerQueue::new(results.statuses[3], move |_, reply| match reply {
            Reply::FileResult(Ok(FileResult::Opened(opened))) => files::take(state, opened),
            Reply::FileResult(Ok(FileResult::Generalized(grammar))) => treebank::take(state, grammar),
            Reply::FileResult(Ok(FileResult::Files(files, warnings))) => {
                downloads::take(state, files, &warnings)
            }
            Reply::FileResult(Err(Notice::Nothing(text) | Notice::Trouble(text))) => state.warn(text),
            _ => {}
        });
        let runner = file_tasks.clone();
        Effect::new(move || {
            if let Some(file_task) = state.file_task.get() {
                runner.ask(Request { role: WorkerRole::File(file_task), ..state.request.get_untracked() });
            }
        });
        let is_reading = state.part(|request| request.frame.lesson.is_some());
        for (queue, request) in [
            (figures.clone(), state.part(move |request| Request { room: room.get(), ..request.clone() })),
            (analysis.clone(), state.part(Request::for_analysis)),
        ] {
            Effect::new(move || {
                again.track();
                if is_reading.get() { shim::keep_offline() } else { queue.ask(request.get()) }
            });
        }
        Self { queues: StoredValue::new_local([figures, analysis, details, file_tasks]), again }
    }

    pub fn stop(self) {
        self.queues.with_value(|queues| queues.iter().for_each(WorkerQueue::stop));
    }

    /// Restarts the work after a stop or a failure. A file task is not restarted.
    pub fn resume(self) {
        self.queues.with_value(|[.., file_tasks]| file_tasks.forget());
        self.again.notify();
    }
}
