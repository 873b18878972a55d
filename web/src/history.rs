//! Keeps the user's work in the browser's history, so that it survives a reload and Back undoes a replacement. It also
//! stores the work for later visits, through [`saved`].
//!
//! Each history entry holds the fields of a link. The address shows them too, unless they are too long for it.

use std::cell::{Cell, RefCell};
use std::time::Duration;

use js_sys::JSON;
use leptos::ev;
use leptos::prelude::*;
use serde::{Deserialize, Serialize};
use stringsum_workbench::{Frame, Request};
use wasm_bindgen::JsValue;

use crate::link::{self, Fields};
use crate::state::{State, Toast};
use crate::{fragment, gallery, saved};

/// The most bytes of text to put in the address. More would make typing slow.
const LONGEST_IN_ADDRESS: usize = 20_000;

const NOTE_KEY: &str = "stringsum.unsaved";

/// The state stored in a history entry. The version of this stored form is the link field `v`.
#[derive(Serialize, Deserialize)]
struct Entry {
    /// The address's fragment when the entry was written. If the address has a different one, the address wins.
    fragment: String,
    fields: Fields,
}

thread_local! {
    /// The timer of the pending save, if there is one.
    static DUE: Cell<Option<TimeoutHandle>> = const { Cell::new(None) };
    /// Whether the history entry lacks the latest changes.
    static IS_BEHIND: Cell<bool> = const { Cell::new(false) };
    /// The work as it was opened, which is not worth saving again.
    static OPENED: RefCell<Request> = RefCell::default();
}

fn is_long(request: &Request) -> bool {
    let reference = request.reference.as_ref().map_or(0, |reference| reference.text.len());
    let others =
        request.operands.with.len() + request.tests.iter().map(|test| test.string.len()).sum::<usize>();
    request.grammar.len() + request.automaton.len() + request.string.len() + reference + others
        > LONGEST_IN_ADDRESS
}

/// The work that the address describes, and a sentence about each field that could not be followed.
pub fn linked() -> (Request, Vec<String>) {
    link::request(&fragment::parse(&window().location().hash().unwrap_or_default()))
}

/// Saves the user's own work in local storage. Returns false if it should have been saved, and could not be.
fn save_for_later(request: &Request) -> bool {
    let is_own = saved::has_begun()
        || !OPENED.with_borrow(|opened| opened.has_texts_of(request)) && !gallery::has(request);
    let is_figure = request.frame.embed.is_some() && request.reference.is_none();
    !is_own || is_figure || saved::save(request).is_some()
}

fn write(request: &Request, as_new_entry: bool) -> Result<(), JsValue> {
    write_as(
        request,
        as_new_entry,
        |fields| if is_long(request) { bare(request) } else { fragment::plain(fields) },
    )
}

/// The fragment for work that is too long for the address. It has only the version, the view and the lesson.
fn bare(Request { view, frame, .. }: &Request) -> String {
    let fields = link::fields(&Request { view: *view, frame: frame.clone(), ..Request::default() });
    fragment::plain(&fields[..2 + usize::from(frame.lesson.is_some())])
}

/// Shows a compressed link in the address bar, until the next change.
pub fn show(request: &Request, link: &str) {
    save_for_later(request);
    _ = write_as(request, false, |_| link.into());
}

fn write_as(
    request: &Request,
    as_new_entry: bool,
    address: impl Fn(&Fields) -> String,
) -> Result<(), JsValue> {
    DUE.take().inspect(TimeoutHandle::clear);
    IS_BEHIND.set(false);
    // An embedded figure keeps its author's address, and adds nothing to the history of the page that embeds it.
    if request.frame.embed.is_some() {
        return Ok(());
    }
    let fields = link::fields(request);
    let fragment = address(&fields);
    let (history, address) = (window().history()?, Some(fragment.clone()));
    let entry = serde_wasm_bindgen::to_value(&Entry { fragment, fields })?;
    match as_new_entry {
        true => history.push_state_with_url(&entry, "", address.as_deref()),
        false => history.replace_state_with_url(&entry, "", address.as_deref()),
    }
}

/// Starts a history entry for `new`, so that Back returns to `old`. A failure is reported at the next save.
pub fn push(old: &Request, new: &Request) {
    save_for_later(old);
    if !old.has_texts_of(new) {
        saved::start_anew();
    }
    _ = write(old, false).and_then(|()| write(new, true));
}

/// As [`push`], for another view of the same piece of work.
pub fn push_view(old: &Request, new: &Request) {
    save_for_later(old);
    // The texts that a view supplies are not the user's own work.
    OPENED.with_borrow_mut(|opened| opened.has_texts_of(old).then(|| *opened = new.clone()));
    _ = write(old, false).and_then(|()| write(new, true));
}

/// Leaves the latest changes as a note in session storage, since a page that is unloading can no longer change its
/// history entry.
fn leave_note(request: &Request) -> Option<()> {
    let entry = Entry { fragment: window().location().hash().ok()?, fields: link::fields(request) };
    let text = JSON::stringify(&serde_wasm_bindgen::to_value(&entry).ok()?).ok()?.as_string()?;
    window().session_storage().ok()??.set_item(NOTE_KEY, &text).ok()
}

/// Takes the note that [`leave_note`] left for `fragment`. A lesson's frames share the storage, so each page takes only
/// its own note.
fn take_note(fragment: &str) -> Option<JsValue> {
    let storage = window().session_storage().ok()??;
    let text = storage.get_item(NOTE_KEY).ok()?.filter(|text| text.contains(fragment))?;
    storage.remove_item(NOTE_KEY).and_then(|()| JSON::parse(&text)).ok()
}

/// The work to open when the history has none: the last saved work if the address has no fragment, the last saved
/// answer in an embedded exercise, and otherwise what the address describes.
fn resumed() -> (Request, Vec<String>) {
    let (request, problems) = linked();
    let mut saved = saved::all().map(|saved| saved.request);
    let found = match (&request.reference, &request.frame.embed) {
        (Some(_), Some(_)) => saved.find(|old| old.reference == request.reference),
        _ if window().location().hash().is_ok_and(|hash| hash.is_empty()) => {
            saved.find(|old| old.reference.as_ref().is_none_or(|reference| reference.task.is_none()))
        }
        _ => None,
    };
    (found.map_or(request.clone(), |old| Request { frame: request.frame, ..old }), problems)
}

fn restore(state: State) {
    if DUE.take().inspect(TimeoutHandle::clear).is_some() {
        save_for_later(&state.request.read_untracked());
    }
    let fragment = window().location().hash().unwrap_or_default();
    let stored = window().history().and_then(|history| history.state()).ok();
    let [note, stored] = [take_note(&fragment), stored].map(|value| {
        serde_wasm_bindgen::from_value::<Entry>(value?).ok().filter(|entry| entry.fragment == fragment)
    });
    let is_unsaved = note.is_some();
    let is_link = note.is_none() && stored.is_none() && !fragment.is_empty();
    let (request, problems) = note.or(stored).map_or_else(resumed, |entry| link::request(&entry.fields));
    if is_unsaved || fragment.is_empty() && !gallery::has(&request) {
        _ = write_as(&request, false, |_| fragment.clone());
    }
    IS_BEHIND.set(false);
    saved::start_anew();
    OPENED.set(request.clone());
    let is_displacing = is_link && request.frame == Frame::default();
    let displaced = is_displacing.then(|| saved::all().next()).flatten().map(|saved| saved.request);
    let displaced = displaced.filter(|old| !old.has_texts_of(&request));
    state.request.set(request);
    state.has_work.set(saved::exists());
    let text = "This link took the place of your earlier work, which is kept under “Your work”.".into();
    state.toast.set(displaced.map(|old| Toast { text, undo: Some(old), ..Toast::default() }));
    if !problems.is_empty() {
        state.warn(problems.join(" "));
    }
}

/// Restores the work at once and on each navigation, and saves it as it changes.
pub fn keep(state: State) {
    restore(state);
    window_event_listener(ev::popstate, move |_| restore(state));

    let was_saved = StoredValue::new(true);
    let save = move || {
        let request = state.request.get_untracked();
        let is_saved = save_for_later(&request);
        state.has_work.update(|has_work| *has_work |= saved::has_begun());
        // Writing megabytes to the history would hold up the typing. Work that fits in local storage also fits in the
        // note that is left on unloading.
        if is_saved
            && saved::has_begun()
            && is_long(&request)
            && window().location().hash().is_ok_and(|hash| hash == bare(&request))
        {
            DUE.take();
            IS_BEHIND.set(true);
        } else if write(&request, false).is_err() {
            state.warn(
                "This browser would not store your work, so a reload will lose it. Download it to keep it.",
            );
        } else if !is_saved && was_saved.get_value() {
            state.warn("The browser’s store is full or closed, so this work lasts only as long as this tab. Download it, or delete older work under “Your work”.");
        }
        was_saved.set_value(is_saved);
    };
    let last_change = StoredValue::new(0.0);
    Effect::new(move |before: Option<()>| {
        // Browsers limit the rate of history writes, so a burst of changes is saved at its start and at its end.
        let pause: u32 = if state.request.with(is_long) { 700 } else { 120 };
        let (now, last) = (js_sys::Date::now(), last_change.get_value());
        match before {
            // A link that was only opened stays as its author wrote it.
            None => return,
            Some(()) if now - last > f64::from(pause) && !state.request.with(is_long) => save(),
            Some(()) => {
                let due = set_timeout_with_handle(save, Duration::from_millis(pause.into()));
                DUE.replace(due.ok()).inspect(TimeoutHandle::clear);
            }
        }
        last_change.set_value(now);
    });
    window_event_listener(ev::pagehide, move |_| {
        let request = state.request.get_untracked();
        if DUE.get().is_some() || IS_BEHIND.get() {
            save_for_later(&request);
            request.frame.embed.is_none().then(|| leave_note(&request));
        }
    });
}
