//! The state of the drawing tools. Every change is an edit of the automaton's text, which is the only model of it.

use std::sync::Arc;

use leptos::prelude::*;
use stringsum::Diagnostic;
use stringsum_workbench::{Edit, Sketch, Source};
use web_sys::Element;

use crate::linking::elements;
use crate::state::State;

/// The spacing of the grid that positions snap to.
pub const GRID: i32 = 10;

#[derive(Clone, Debug, PartialEq)]
pub enum Chosen {
    State(String),
    /// An arc, identified by its line in the text.
    Arc(u32),
}

/// The state or arc that a mark of the picture stands for, and its position if it is a state.
pub fn identify(mark: &Element) -> Option<(Chosen, [i32; 2])> {
    let edit = mark.get_attribute("data-edit")?;
    match edit.splitn(4, ' ').collect::<Vec<_>>()[..] {
        ["state", x, y, name] => Some((Chosen::State(name.into()), [x.parse().ok()?, y.parse().ok()?])),
        ["arc", line] => Some((Chosen::Arc(line.parse().ok()?), [0, 0])),
        _ => None,
    }
}

pub fn marks() -> Vec<Element> {
    elements(document().query_selector_all(".sketch [data-edit]"))
}

/// The undo and redo stacks of texts. They are valid only while `current` is still the editor's text.
#[derive(Clone, Default)]
struct History {
    stacks: [Vec<Arc<str>>; 2],
    current: Arc<str>,
}

#[derive(Clone, Copy)]
pub struct Tools {
    pub state: State,
    pub text: Memo<Arc<str>>,
    /// The states and arcs in the text, or `None` while drawing is off or the text has a mistake.
    pub sketch: Memo<Option<Sketch>>,
    pub chosen: RwSignal<Option<Chosen>>,
    /// Why the last edit was refused.
    pub problem: RwSignal<Option<Diagnostic>>,
    history: RwSignal<History>,
}

impl Tools {
    pub fn new(state: State) -> Self {
        let (text, is_drawing) =
            (state.part(|request| request.automaton.clone()), state.part(|request| request.is_drawing));
        let sketch = Memo::new(move |_| is_drawing.get().then(|| Sketch::of(&text.read())).flatten());
        Self {
            state,
            text,
            sketch,
            chosen: RwSignal::new(None),
            problem: RwSignal::new(None),
            history: RwSignal::default(),
        }
    }

    /// The position of each state: as the text says, or else as it is drawn.
    pub fn positions(self) -> Vec<(String, [i32; 2])> {
        let sketch = self.sketch.get_untracked().unwrap_or_default();
        let drawn: Vec<_> = marks().iter().filter_map(identify).collect();
        let place = |name: &String| {
            let written = sketch.layout.iter().find(|(placed, _)| placed == name).map(|(_, at)| *at);
            written.or_else(|| {
                drawn.iter().find(|(mark, _)| *mark == Chosen::State(name.clone())).map(|(_, at)| *at)
            })
        };
        sketch.states.iter().filter_map(|(name, _)| Some((name.clone(), place(name)?))).collect()
    }

    /// Applies the edits as one step of the undo history. Returns whether they were accepted.
    pub fn apply(self, edits: impl IntoIterator<Item = Edit>) -> bool {
        let old = self.text.get_untracked();
        let new = edits.into_iter().try_fold(old.to_string(), |text, edit| edit.apply(&text));
        self.problem.set(new.as_ref().err().cloned());
        let Ok(new) = new.map(Arc::<str>::from) else { return false };
        if new != old {
            self.history.update(|history| {
                let mut past =
                    if history.current == old { std::mem::take(&mut history.stacks[0]) } else { Vec::new() };
                past.push(old);
                *history = History { stacks: [past, Vec::new()], current: new.clone() };
            });
            self.state.set_text(Source::Automaton, new);
        }
        true
    }

    /// Applies an edit, first writing the states' positions into the text so that they stay where they are.
    pub fn edit(self, edit: Edit) -> bool {
        self.apply([Edit::Place(self.positions()), edit])
    }

    pub fn can_go(self, forward: bool) -> bool {
        self.history.with(|history| {
            history.current == self.text.get() && !history.stacks[usize::from(forward)].is_empty()
        })
    }

    /// Undoes a step, or redoes one if `forward` is set.
    pub fn go(self, forward: bool) {
        if untrack(|| self.can_go(forward)) {
            self.history.update(|History { stacks, current }| {
                let next = stacks[usize::from(forward)].pop().unwrap_or_default();
                stacks[usize::from(!forward)].push(std::mem::replace(current, next));
            });
            self.chosen.set(None);
            self.state.set_text(Source::Automaton, self.history.read_untracked().current.clone());
        }
    }

    /// Adds a state at `at`, or beside the others. The automaton's first state is made initial.
    pub fn add_state(self, at: Option<[i32; 2]>) {
        let mut positions = self.positions();
        let is_numbered =
            !positions.is_empty() && positions.iter().all(|(name, _)| name.parse::<u32>().is_ok());
        let mut names = (0..).map(|number| format!("{}{number}", if is_numbered { "" } else { "q" }));
        let name = names.find(|name| positions.iter().all(|(taken, _)| taken != name)).unwrap_or_default();
        let columns = if crate::app::is_narrow() { 2 } else { 4 };
        let mut spots = (0..).map(|spot| [40 + spot % columns * 150, 100 + spot / columns * 100]);
        let is_free =
            |[x, y]: &[i32; 2]| positions.iter().all(|(_, [a, b])| (a - x).abs() > 80 || (b - y).abs() > 60);
        let at = at.or_else(|| spots.find(is_free)).unwrap_or_default();
        let first = positions.is_empty().then(|| Edit::End("initial", name.clone(), Some(String::new())));
        positions.push((name.clone(), at));
        if self.apply([Edit::Place(positions)].into_iter().chain(first)) {
            self.chosen.set(Some(Chosen::State(name)));
        }
    }

    pub fn move_state(self, name: &str, [dx, dy]: [i32; 2]) {
        let mut positions = self.positions();
        positions
            .iter_mut()
            .filter(|(each, _)| each == name)
            .for_each(|(_, at)| *at = [at[0] + dx, at[1] + dy].map(snap));
        self.apply([Edit::Place(positions)]);
    }

    /// Adds an ε-arc, and puts the caret where its word goes.
    pub fn connect(self, from: String, to: String) {
        if self.edit(Edit::Connect(from, to)) {
            self.chosen.set(
                self.sketch.get_untracked().and_then(|sketch| Some(Chosen::Arc(sketch.arcs.last()?.line))),
            );
            request_animation_frame(|| super::inspector::focus("arc-label"));
        }
    }

    pub fn delete(self) {
        match self.chosen.get_untracked() {
            Some(Chosen::State(name)) => self.edit(Edit::DeleteState(name)),
            Some(Chosen::Arc(line)) => self.edit(Edit::DeleteArc(line)),
            None => return,
        };
        self.chosen.set(None);
    }
}

pub fn snap(coordinate: i32) -> i32 {
    (coordinate + GRID / 2).div_euclid(GRID) * GRID
}
