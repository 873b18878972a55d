//! The page's state, and the changes that touch several parts of it.

use std::ops::Range;
use std::sync::Arc;

use leptos::prelude::*;
use stringsum::{Format, Place, Reading};
use stringsum_workbench::{FileTask, Frame, Request, Source, Target, View, automaton_for};
use web_sys::{ScrollIntoViewOptions, ScrollLogicalPosition};

use crate::reader::Reader;
use crate::results::Results;
use crate::{embed, gallery, history, saved};

/// A message at the foot of the page.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Toast {
    pub text: String,
    /// Whether the message reports a problem. Such a message stays until it is dismissed.
    pub is_trouble: bool,
    /// The work that the message's Undo button brings back.
    pub undo: Option<Request>,
    /// Other ways to read the files that were opened last.
    pub readings: Vec<Reading>,
}

#[derive(Clone, Copy)]
pub struct State {
    /// All of the user's input.
    pub request: RwSignal<Request>,
    pub results: Results,
    pub toast: RwSignal<Option<Toast>>,
    /// The place in an editor's text that the element under the pointer comes from.
    pub lit: RwSignal<Option<(Source, Place)>>,
    /// The latest file task. Setting this signal runs the task.
    pub file_task: RwSignal<Option<FileTask>>,
    /// The treebank that was opened last, and the text of the grammar that it was read as.
    pub treebank: RwSignal<Option<[Arc<str>; 2]>>,
    pub reader: Reader,
    /// Whether the editors are shown while presenting, or `None` when not presenting.
    pub presenting: RwSignal<Option<bool>>,
    /// Whether the browser holds any saved work.
    pub has_work: RwSignal<bool>,
    /// The text of the automaton that the page made from the string. The page may replace it as long as it is unedited.
    made: StoredValue<Arc<str>>,
}

impl State {
    pub fn new() -> Self {
        Self {
            request: RwSignal::default(),
            results: Results::new(),
            toast: RwSignal::new(None),
            lit: RwSignal::new(None),
            file_task: RwSignal::new(None),
            treebank: RwSignal::new(None),
            reader: Reader::default(),
            presenting: RwSignal::new(None),
            has_work: RwSignal::new(saved::exists()),
            made: StoredValue::default(),
        }
    }

    /// The state that the app provides to its components.
    pub fn get() -> Self {
        expect_context()
    }

    /// A part of the request, which notifies only when that part changes.
    pub fn part<T: PartialEq + Send + Sync + 'static>(
        self,
        part: impl Fn(&Request) -> T + Send + Sync + 'static,
    ) -> Memo<T> {
        Memo::new(move |_| self.request.with(&part))
    }

    /// Whether a panel is to be shown. The views are rebuilt when that changes.
    pub fn shows(self, panel: embed::PanelId) -> bool {
        self.request
            .with_untracked(embed::shown)
            .is_none_or(|names| names.iter().any(|name| name == panel.name()))
    }

    /// Opens a lesson, or the list of lessons if `slug` is empty. The user's work stays as it is.
    pub fn open_lesson(self, slug: &str) {
        let old = self.request.get_untracked();
        let new = Request { frame: Frame { lesson: Some(slug.into()), ..Frame::default() }, ..old.clone() };
        if new != old {
            history::push(&old, &new);
            self.request.set(new);
            window().scroll_to_with_x_and_y(0.0, 0.0);
        }
    }

    pub fn change(self, change: impl FnOnce(&mut Request)) {
        self.request.update(change);
    }

    pub fn set_text(self, source: Source, text: Arc<str>) {
        self.change(|request| *request.text_mut(source) = text);
    }

    /// Sets the string, and goes back to its best derivation and its top cell.
    pub fn set_string(self, string: &str) {
        self.change(|request| {
            (request.string, request.rank, request.cell, request.is_filling) =
                (string.into(), 0, None, false);
            (request.spine, request.step, request.anchor) = (None, None, 0);
            request.tables.choices.clear();
            request
                .why
                .retain(|target| !matches!(target, Target::Symbol(_, Some(_)) | Target::Pop(_, false)));
        });
    }

    /// Selects a chart cell, which then becomes the subject of the explanation panel.
    pub fn select_cell(self, cell: Range<usize>) {
        self.change(|request| (request.cell, request.why) = (Some(cell), Vec::new()));
    }

    /// Asks why a number is what it is, and brings the answer into view.
    pub fn ask_why(self, target: Target) {
        self.change(|request| request.why = vec![target]);
        self.reveal(".why");
    }

    /// Brings the element that matches `selector` into view, once the page has followed the latest change.
    pub fn reveal(self, selector: &'static str) {
        request_animation_frame(move || {
            let options = ScrollIntoViewOptions::new();
            options.set_block(ScrollLogicalPosition::Nearest);
            document()
                .query_selector(selector)
                .iter()
                .flatten()
                .for_each(|panel| panel.scroll_into_view_with_scroll_into_view_options(&options));
        });
    }

    /// Replaces the user's work. Undo and the browser's Back both bring it back.
    pub fn replace(self, request: Request, text: String) {
        let old = self.request.get_untracked();
        history::push(&old, &request);
        self.has_work.set(saved::exists());
        self.request.set(request);
        self.toast.set(Some(Toast { text, undo: Some(old), ..Toast::default() }));
    }

    pub fn tell(self, text: impl Into<String>) {
        self.toast.set(Some(Toast { text: text.into(), ..Toast::default() }));
    }

    pub fn warn(self, text: impl Into<String>) {
        self.toast.set(Some(Toast { text: text.into(), is_trouble: true, ..Toast::default() }));
    }

    /// Switches to `view`, keeping the user's texts, so that Back returns to the old view. If they are the old view's
    /// first example, untouched, then `view` opens its own first example instead.
    pub fn open_view(self, view: View) {
        let old = self.request.get_untracked();
        let mut new = Request { frame: Frame { lesson: None, ..old.frame.clone() }, ..old.clone() };
        if view != old.view && old.has_texts_of(&gallery::first(old.view)) {
            new = Request { semiring: old.semiring, ..gallery::first(view) };
        } else if view != old.view {
            let same_derivations = view != View::Intersect && old.view != View::Intersect;
            let rank = if same_derivations { old.rank } else { 0 };
            new = self.supplied(Request {
                view,
                why: Vec::new(),
                morph: false,
                walk: None,
                step: None,
                rank,
                ..new
            });
        }
        if new != old {
            history::push_view(&old, &new);
            self.request.set(new);
        }
    }

    /// The request with a text for each editor of its view that the user has left blank.
    fn supplied(self, mut request: Request) -> Request {
        let lacks_automaton =
            request.automaton.trim().is_empty() || request.automaton == self.made.get_value();
        let is_pushdown = |text: &str| Format::of(text) == Format::Pushdown;
        match request.view {
            View::Automaton if !lacks_automaton => return request,
            View::Automaton if is_pushdown(&request.grammar) => request.automaton = request.grammar.clone(),
            View::Automaton if gallery::has_grammar(&request.grammar) && request.tests.is_empty() => {
                let Request { automaton, string, .. } = gallery::first(View::Automaton);
                return Request { automaton, string, grammar: "".into(), ..request };
            }
            View::Automaton => (request.automaton, request.is_drawing) = ("".into(), true),
            View::Intersect if lacks_automaton => {
                let words = self.results.words.value.get_untracked().into_iter().flat_map(|(words, _)| words);
                request.automaton = automaton_for(&words.map(|word| word.text).collect::<Vec<_>>()).into();
            }
            View::Intersect => return request,
            _ if !request.grammar.trim().is_empty() || request.reference.is_some() => return request,
            _ if is_pushdown(&request.automaton) => {
                return Request { grammar: request.automaton.clone(), ..request };
            }
            view => {
                let Request { grammar, string, .. } = gallery::first(view);
                return Request { grammar, string, ..request };
            }
        }
        self.made.set_value(request.automaton.clone());
        request
    }
}
