//! The page's side of one worker: a queue that hands over requests, cancels outdated work, and replaces the worker when
//! it dies.
//!
//! A busy worker receives no messages, so cancelling means terminating it and losing its cached results. An outdated
//! job therefore gets a moment to finish first.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use leptos::prelude::*;
use leptos::task::spawn_local;
use stringsum_workbench::{Reply, Request, Source, View, WorkerRole};
use wasm_bindgen::prelude::*;
use web_sys::{Event, MessageEvent, Worker, WorkerOptions, WorkerType};

use crate::engine;
use crate::shim::own_file;
use crate::worker::{decode, encode};

const GRACE: Duration = Duration::from_millis(300);

/// What a worker queue is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Activity {
    #[default]
    Idle,
    /// Working, with the number of steps done so far.
    Working(u64),
    Stopped,
    /// Two workers in a row died on the same request, or it needs the engine and that cannot be fetched.
    Failed,
}

/// The signals through which the page follows a worker queue.
#[derive(Clone, Copy, Default)]
pub struct WorkerStatus {
    pub activity: RwSignal<Activity>,
    /// The number of the newest request. A result from any other is out of date.
    pub latest: RwSignal<u32>,
}

struct Job {
    number: u32,
    request: Request,
    /// When the job was queued, in milliseconds since the epoch.
    asked_at: f64,
    /// Whether the worker has finished reading the grammar.
    has_read: bool,
    is_retry: bool,
    /// Whether a worker without the [`engine`] has declined it.
    is_declined: bool,
    fetching: Fetching,
}

/// How far a job has got in waiting for the [`engine`].
#[derive(Clone, Copy, PartialEq)]
enum Fetching {
    Unasked,
    Asked,
    Over,
}

struct RunningWorker {
    handle: Worker,
    is_ready: bool,
    has_engine: bool,
    _on_message: Closure<dyn Fn(MessageEvent)>,
    _on_error: Closure<dyn Fn(Event)>,
}

impl Drop for RunningWorker {
    fn drop(&mut self) {
        self.handle.set_onmessage(None);
        self.handle.set_onerror(None);
        self.handle.terminate();
    }
}

#[derive(Default)]
struct Jobs {
    worker: Option<RunningWorker>,
    running: Option<Job>,
    waiting: Option<Job>,
    /// The number of the request whose pause is not over yet, after which it becomes the waiting job.
    pausing: Option<u32>,
}

#[derive(Clone)]
pub struct WorkerQueue {
    status: WorkerStatus,
    jobs: Rc<RefCell<Jobs>>,
    /// Called with each reply and its request's number.
    deliver: Rc<dyn Fn(u32, Reply)>,
    /// Called with each request that is answered while it is still the newest, and the milliseconds that it took.
    then: Rc<dyn Fn(Request, f64)>,
}

impl WorkerQueue {
    pub fn new(status: WorkerStatus, deliver: impl Fn(u32, Reply) + 'static) -> Self {
        Self { status, jobs: Rc::default(), deliver: Rc::new(deliver), then: Rc::new(|_, _| ()) }
    }

    pub fn followed_by(self, then: impl Fn(Request, f64) + 'static) -> Self {
        Self { then: Rc::new(then), ..self }
    }

    pub fn ask(&self, request: Request) {
        self.status.latest.update(|number| *number += 1);
        self.ask_after(request, Duration::ZERO);
    }

    /// Queues `request` after `pause`, under the newest request number. It is dropped if that number changes in the
    /// meantime.
    pub fn ask_after(&self, request: Request, pause: Duration) {
        let (queue, number) = (self.clone(), self.status.latest.get_untracked());
        self.status.activity.set(Activity::Working(0));
        self.jobs.borrow_mut().pausing = Some(number);
        let hand_over = move || {
            let mut jobs = queue.jobs.borrow_mut();
            if jobs.pausing.take_if(|pausing| *pausing == number).is_some()
                && queue.status.latest.get_untracked() == number
            {
                jobs.waiting = Some(Job {
                    number,
                    request,
                    asked_at: js_sys::Date::now(),
                    has_read: false,
                    is_retry: false,
                    is_declined: false,
                    fetching: Fetching::Unasked,
                });
                jobs.running.iter().for_each(|outdated| queue.cancel_soon(outdated.number));
            }
            drop(jobs);
            queue.start();
        };
        if pause.is_zero() { hand_over() } else { set_timeout(hand_over, pause) }
    }

    pub fn stop(&self) {
        if matches!(self.status.activity.get_untracked(), Activity::Working(_)) {
            self.jobs.take();
            self.status.activity.set(Activity::Stopped);
        }
    }

    pub fn forget(&self) {
        self.jobs.take();
        self.status.activity.set(Activity::Idle);
    }

    fn cancel_soon(&self, number: u32) {
        let queue = self.clone();
        set_timeout(move || queue.cancel(number), GRACE);
    }

    /// Cancels the running job with this number, unless it is doing work that the waiting job needs too.
    fn cancel(&self, number: u32) {
        let mut jobs = self.jobs.borrow_mut();
        let (Some(old), Some(new)) = (&jobs.running, &jobs.waiting) else { return };
        // Details can take seconds, and a click must not wait for them.
        if old.number != number
            || old.request.role != WorkerRole::Details && old.request.is_same_work(&new.request)
        {
            return;
        }
        if !old.has_read && old.request.grammar == new.request.grammar && old.request.view != View::Automaton
        {
            return self.cancel_soon(number);
        }
        (jobs.worker, jobs.running) = (None, None);
        drop(jobs);
        self.start();
    }

    /// Hands over the waiting request, once a worker is free for it.
    fn start(&self) {
        let jobs = &mut *self.jobs.borrow_mut();
        let Some(job) = &mut jobs.waiting else {
            if jobs.running.is_none()
                && jobs.pausing.is_none()
                && matches!(self.status.activity.get_untracked(), Activity::Working(_))
            {
                self.status.activity.set(Activity::Idle);
            }
            return;
        };
        let has_engine = engine::module().is_some();
        if !has_engine && (job.is_declined || engine::is_needed_for(&job.request)) {
            match job.fetching {
                Fetching::Unasked => return self.fetch_engine(job),
                Fetching::Asked => return,
                Fetching::Over => {
                    jobs.waiting = None;
                    return self.status.activity.set(Activity::Failed);
                }
            }
        }
        if jobs.running.is_none() && jobs.worker.as_ref().is_none_or(|worker| worker.has_engine != has_engine)
        {
            jobs.worker = self.spawn();
        }
        let Some(worker) = &jobs.worker else { return self.status.activity.set(Activity::Failed) };
        if worker.is_ready
            && jobs.running.is_none()
            && let Some(job) = jobs.waiting.take()
        {
            let message = encode(&job.request);
            worker.handle.post_message(&message).unwrap_throw();
            jobs.running = Some(job);
        }
    }

    /// Fetches the engine, and then goes on with `job` if that is still waiting.
    fn fetch_engine(&self, job: &mut Job) {
        let (queue, number) = (self.clone(), job.number);
        job.fetching = Fetching::Asked;
        spawn_local(async move {
            engine::fetch().await;
            if let Some(job) = queue.jobs.borrow_mut().waiting.as_mut().filter(|job| job.number == number) {
                job.fetching = Fetching::Over;
            }
            queue.start();
        });
    }

    fn spawn(&self) -> Option<RunningWorker> {
        let options = WorkerOptions::new();
        options.set_type(WorkerType::Module);
        let worker = Worker::new_with_options(&own_file("start-worker.js"), &options).ok()?;
        let (has_engine, module) =
            engine::module().map_or((false, wasm_bindgen::module()), |module| (true, module));
        worker.post_message(&js_sys::Array::of2(&has_engine.into(), &module)).ok()?;
        let (for_messages, for_errors) = (self.clone(), self.clone());
        let on_message = Closure::new(move |event: MessageEvent| for_messages.receive(event.data()));
        let on_error = Closure::new(move |_: Event| for_errors.replace());
        worker.set_onmessage(Some(on_message.as_ref().unchecked_ref()));
        worker.set_onerror(Some(on_error.as_ref().unchecked_ref()));
        Some(RunningWorker {
            handle: worker,
            is_ready: false,
            has_engine,
            _on_message: on_message,
            _on_error: on_error,
        })
    }

    fn receive(&self, message: JsValue) {
        if message.is_null() {
            self.jobs.borrow_mut().worker.iter_mut().for_each(|worker| worker.is_ready = true);
            return self.start();
        }
        let Some(reply) = decode(message) else { return self.replace() };
        let mut jobs = self.jobs.borrow_mut();
        let Some(job) = &mut jobs.running else { return };
        match reply {
            Reply::Progress(steps) => {
                // Work that lasts long enough to report progress is worth the engine next time.
                spawn_local(engine::fetch());
                self.status.activity.set(Activity::Working(steps));
            }
            Reply::Declined => {
                let declined = jobs.running.take().map(|job| Job { is_declined: true, ..job });
                jobs.waiting = jobs.waiting.take().or(declined);
                drop(jobs);
                self.start();
            }
            Reply::Done => {
                drop(jobs);
                self.finish();
            }
            reply => {
                job.has_read |= matches!(reply, Reply::Reading(Source::Grammar, _));
                let number = job.number;
                drop(jobs);
                (self.deliver)(number, reply);
            }
        }
    }

    fn finish(&self) {
        let done = self.jobs.borrow_mut().running.take();
        // File tasks are rare, and one may have taken much memory, so its worker is not kept.
        if done.as_ref().is_some_and(|job| matches!(job.request.role, WorkerRole::File(_))) {
            self.jobs.borrow_mut().worker = None;
        }
        if let Some(job) = done.filter(|job| job.number == self.status.latest.get_untracked()) {
            (self.then)(job.request, js_sys::Date::now() - job.asked_at);
        }
        self.start();
    }

    /// Replaces a worker that has died, and retries the newest request. A request that has already been retried fails.
    fn replace(&self) {
        let Jobs { running, waiting, pausing, .. } = self.jobs.take();
        self.jobs.borrow_mut().pausing = pausing;
        let is_to_blame = running.is_none() || waiting.is_none();
        match waiting.or(running) {
            Some(job) if job.is_retry => self.status.activity.set(Activity::Failed),
            Some(job) => {
                self.jobs.borrow_mut().waiting = Some(Job { is_retry: is_to_blame, ..job });
                self.start();
            }
            None => {}
        }
    }
}
