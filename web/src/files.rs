//! Opening a file, by the button or by dropping it anywhere on the page.

use std::cell::RefCell;
use std::sync::Arc;

use leptos::ev;
use leptos::prelude::*;
use leptos::task::spawn_local;
use stringsum::{Decoded, Diagnostic, Format, Reading, Severity, decode};
use stringsum_workbench::{FileTask, Frame, Opened, Request, View};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{DragEvent, File, FileList};

use crate::components::summary;
use crate::fragment::LARGEST_MB;
use crate::state::{State, Toast};
use crate::{gallery, saved, shim};

thread_local! {
    /// Warnings about the encodings of the files that are being opened.
    static ENCODING_WARNINGS: RefCell<Vec<Diagnostic>> = RefCell::default();
}

async fn read(file: &File) -> Result<Decoded, String> {
    let megabytes = (file.size() / f64::from(1 << 20)).ceil() as usize;
    if megabytes > LARGEST_MB {
        return Err(format!("it has {megabytes} MB, and the limit is {LARGEST_MB} MB"));
    }
    let buffer = JsFuture::from(file.array_buffer()).await.map_err(|_| "the browser could not read it")?;
    decode(&js_sys::Uint8Array::new(&buffer).to_vec()).map_err(|error| error.to_string())
}

/// Opens the files in `list`. Each goes to the editor for its kind, so a grammar and an automaton can be opened
/// together.
pub fn open(state: State, list: Option<FileList>) {
    let files: Vec<File> =
        list.iter().flat_map(|list| (0..list.length()).filter_map(|index| list.get(index))).collect();
    spawn_local(async move {
        state.toast.set(None);
        let (mut texts, mut doubts) = (Vec::new(), Vec::new());
        for file in &files {
            match read(file).await {
                Ok(Decoded { text, .. }) if text.starts_with(r#"{"stringsum-work":"#) => {
                    restore(state, &text)
                }
                Ok(Decoded { text, warning, .. }) => {
                    texts.push((file.name(), text.into()));
                    doubts.extend(warning);
                }
                Err(cause) => return state.warn(format!("{} was not opened: {cause}.", file.name())),
            }
        }
        ENCODING_WARNINGS.set(doubts);
        state.file_task.set((!texts.is_empty()).then_some(FileTask::Open(texts, None)));
    });
}

/// Adds the work in a file from "Download all work" to what the browser holds.
fn restore(state: State, text: &str) {
    match shim::restore_work(text) {
        Ok(count) => state.tell(format!("Restored {count} {} under “Your work”.", if count == 1 { "piece" } else { "pieces" })),
        Err(_) => state.warn("The work was not all restored: the file is damaged or from a newer release, or the browser’s store is full."),
    }
    state.has_work.set(saved::exists());
}

/// Converts an editor's text from another tool's format to Stringsum's.
pub fn convert(state: State, text: Arc<str>) {
    ENCODING_WARNINGS.take();
    state.file_task.set(Some(FileTask::Open(vec![("the text".into(), text)], None)));
}

pub fn reopen(state: State, reading: Reading) {
    state.file_task.update(|file_task| match file_task {
        Some(FileTask::Open(_, own)) => *own = Some(reading),
        _ => *file_task = None,
    });
}

/// Puts the texts that the worker has imported into the editors, or shows why it refused the files.
pub fn take(
    state: State,
    Opened { texts: [grammar, automaton], treebank, exercise, mut notes, refusal, readings }: Opened,
) {
    let Some(FileTask::Open(files, _)) = state.file_task.get_untracked() else { return };
    notes.extend(ENCODING_WARNINGS.with_borrow(Clone::clone));
    if let Some(cause) = refusal {
        return state.toast.set(Some(Toast {
            text: format!("{cause}."),
            is_trouble: true,
            undo: None,
            readings,
        }));
    }
    if let (Some(trees), Some(grammar)) = (treebank, &grammar) {
        state.treebank.set(Some([trees, grammar.clone()]));
    }
    let old = state.request.get_untracked();
    // An automaton joins a grammar of the user's own, but not one that is left over from an example.
    let has_own_grammar = !old.grammar.trim().is_empty() && !gallery::has_grammar(&old.grammar);
    let intersects = old.view == View::Intersect || old.view != View::Automaton && has_own_grammar;
    let mut request = Request {
        view: old.view,
        string: old.string,
        semiring: old.semiring,
        hoisting: old.hoisting,
        original: old.original,
        compare: old.compare,
        tests: old.tests,
        is_table: old.is_table,
        reference: old.reference,
        frame: Frame { lesson: None, ..old.frame },
        grammar: grammar.clone().unwrap_or(old.grammar),
        automaton: automaton.clone().unwrap_or(old.automaton),
        ..Request::default()
    };
    // A file that names its semiring is read in it, whatever was picked before.
    if grammar
        .iter()
        .chain(&automaton)
        .flat_map(|text| text.lines())
        .any(|line| line.trim_start().starts_with("%semiring"))
    {
        request.semiring = None;
    }
    let is_exercise = exercise.is_some();
    if let Some((reference, semiring)) = exercise {
        (request.reference, request.semiring, request.string) = (Some(reference), semiring, "".into());
    }
    request.view = match grammar {
        None if is_exercise || !intersects => View::Automaton,
        _ if automaton.is_some() => View::Intersect,
        Some(text) if Format::of(&text).is_tree_adjoining() => View::TreeAdjoining,
        _ if matches!(request.view, View::TreeAdjoining | View::Automaton) => View::Chart,
        _ => request.view,
    };
    let names: Vec<String> = files.into_iter().map(|(name, _)| name).collect();
    state.replace(request, format!("Opened {}. {}", names.join(" and "), summary(&notes)));
    let is_trouble = notes.iter().any(|note| note.severity != Severity::Note);
    state.toast.update(|toast| *toast = toast.take().map(|toast| Toast { is_trouble, readings, ..toast }));
}

fn has_files(event: &DragEvent) -> bool {
    event.data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0))
}

/// Opens files that are dropped on the page. The returned signal says whether a file is being dragged over the page.
pub fn accept_drops(state: State) -> RwSignal<bool> {
    let hovering = RwSignal::new(false);
    window_event_listener(ev::dragover, move |event| {
        if has_files(&event) {
            event.prevent_default();
            hovering.set(true);
        }
    });
    window_event_listener(ev::dragleave, move |_| hovering.set(false));
    let on_drop = Closure::<dyn Fn(DragEvent)>::new(move |event: DragEvent| {
        hovering.set(false);
        if has_files(&event) {
            event.prevent_default();
            event.stop_propagation();
            open(state, event.data_transfer().and_then(|data| data.files()));
        }
    });
    // Listen in the capture phase, or an editor would also paste the file at its caret.
    let listener = on_drop.into_js_value();
    window().add_event_listener_with_callback_and_bool("drop", listener.unchecked_ref(), true).unwrap_throw();
    hovering
}
