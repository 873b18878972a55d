//! The request that the page sends to its workers.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use stringsum::Transform;
use stringsum::internals::query::Preset;
use stringsum::{Formalism, Semiring};

use super::{Construction, FileTask, Operands, ReferenceModel, Source, TableChoice, Training};

/// A tab of the page.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum View {
    /// The stringsum chart.
    #[default]
    Chart,
    /// A derivation before and after the left-corner transformation.
    LeftCorner,
    /// Parse tables, and the parsers that follow them.
    Tables,
    /// A finite or pushdown automaton alone.
    Automaton,
    /// The intersection with an automaton.
    Intersect,
    /// Two-level models, TAGs, LIGs and EPDAs.
    TreeAdjoining,
}

/// The part of the work that a worker does. Each role has its own worker, so that typing waits only for the figures.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum WorkerRole {
    /// The figures and numbers that must follow each keystroke.
    #[default]
    Figures,
    /// The details that can wait for a pause in the typing. They are computed after `Figures`.
    Details,
    /// The results that do not depend on the string, such as the allsum.
    Analysis,
    /// A task that the user asks for once, such as opening a file.
    File(FileTask),
}

/// The transformation that the Left corner view shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Hoisting {
    /// The generalized left-corner transformation.
    #[default]
    Glct,
    /// The speculation transformation.
    Speculation,
    /// GLCT, with speculation beside it.
    Both,
    /// The right-corner transformation, which is the mirror image of GLCT.
    RightCorner,
}

/// An equivalent form of a tree-adjoining model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Equivalent {
    /// The two-level form: a controller and a controllee.
    TwoLevel,
    /// The normal form.
    Normal,
    /// The model in a given formalism.
    In(Formalism),
}

/// Which nonterminal of a sentential form is rewritten first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Order {
    /// The first.
    Leftmost,
    /// The last.
    Rightmost,
}

/// A string in the user's list.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Test {
    /// The string, as typed.
    pub string: Arc<str>,
    /// Whether the user expects it to be derived.
    pub expected: Option<bool>,
}

/// A number to explain.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Target {
    /// The stringsum.
    Stringsum,
    /// The allsum.
    Allsum,
    /// A nonterminal's weight over a span of words, or over all strings if the span is `None`.
    Symbol(String, Option<Range<usize>>),
    /// A pop computation, given by its symbols, positions and states, and whether it is in the allsum's chart.
    Pop(Vec<u32>, bool),
}

/// The recognition rules and corners of the left-corner transformation: a preset, and the user's departures from it.
///
/// Rules and symbols are identified by their text, so a ticked checkbox stays ticked when the grammar is edited.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct LeftCornerChoice {
    /// The preset, which decides for the rules and symbols that are not listed.
    pub preset: Preset,
    /// Whether each listed rule is a recognition rule.
    pub rules: BTreeMap<String, bool>,
    /// Whether each listed symbol is a corner.
    pub corners: BTreeMap<String, bool>,
}

/// A list that is shown a page at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum List {
    /// The rules that can be recognition rules.
    Rules,
    /// The symbols that can be corners.
    Corners,
    /// The rules of the transformed grammar.
    Transformed,
    /// The rules of the string's derivations, with their expected counts.
    Counts,
    /// The rules of the intersection grammar.
    Intersection,
}

impl List {
    /// The number of lists.
    pub const COUNT: usize = Self::Intersection as usize + 1;
}

/// The part of a [`List`] to show.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Browse {
    /// A search text. Only the rows that contain each of its words are kept.
    pub filter: String,
    /// The index of the page, from 0.
    pub page: usize,
}

/// The page's layout around the view: an open lesson, or embedding. Only the page reads it, not the workers.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Frame {
    /// The name of the lesson that is open in place of the view. An empty name stands for the list of lessons.
    pub lesson: Option<String>,
    /// If the page is embedded, the panels to show without the rest of it. An empty list means the view's main figure.
    pub embed: Option<Vec<String>>,
    /// Whether the embedded panels come with their editors.
    pub has_editors: bool,
}

/// All the input that decides what the page shows.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Request {
    /// The part of the work that the worker is to do.
    pub role: WorkerRole,
    /// The open tab.
    pub view: View,
    /// The grammar's text.
    pub grammar: Arc<str>,
    /// The automaton's text.
    pub automaton: Arc<str>,
    /// The string, as typed.
    pub string: Arc<str>,
    /// The user's list of strings.
    pub tests: Vec<Test>,
    /// The choices for training on that list.
    pub training: Training,
    /// The step of the Transform menu that is open.
    pub transform: Option<Transform>,
    /// The construction that the Automaton view shows. With `None` the automaton runs the string.
    pub construction: Option<Construction>,
    /// What the construction takes besides the automaton.
    pub operands: Operands,
    /// The choices in the Tables view.
    pub tables: TableChoice,
    /// The order in which the derivation's sentential forms are listed, if they are.
    pub forms: Option<Order>,
    /// Whether the chart is laid out as a table.
    pub is_table: bool,
    /// The width that the page has for a figure, in pixels, if that is less than usual.
    pub room: Option<u16>,
    /// The semiring that the user chose. With `None`, the models' texts decide.
    pub semiring: Option<Semiring>,
    /// The parameters of the left-corner transformation.
    pub choice: LeftCornerChoice,
    /// The transformation that `choice` is for.
    pub hoisting: Hoisting,
    /// Further transformations, which are applied after the left-corner transformation.
    pub steps: Vec<Transform>,
    /// Whether to animate the left-corner transformation, or a step of a TAG's derivation.
    pub morph: bool,
    /// Whether to intersect by the original construction of 1961, which does not handle ε-arcs.
    pub original: bool,
    /// Whether the automaton's picture is being edited.
    pub is_drawing: bool,
    /// The arc of the chosen path that the user has stepped to.
    pub walk: Option<usize>,
    /// Whether generated grammars keep their useless rules.
    pub raw: bool,
    /// The rank of the derivation to draw, from 0 for the best.
    pub rank: usize,
    /// The span of the selected chart cell. `None` selects the top cell.
    pub cell: Option<Range<usize>>,
    /// Whether the chart is filled only as far as the selected cell.
    pub is_filling: bool,
    /// The numbers that the user asked about, each a factor of the one before. If there are none, the selected cell is
    /// explained.
    pub why: Vec<Target>,
    /// Whether to give the stringsum in every semiring.
    pub compare: bool,
    /// The index of the first word that the chart shows, if the string is too long to draw whole.
    pub window: usize,
    /// The spine for which the controller's derivation is shown.
    pub spine: Option<usize>,
    /// How many steps of a tree-adjoining derivation, a run, a construction or a trace the user has taken.
    pub step: Option<usize>,
    /// The position of the word whose elementary trees are listed.
    pub anchor: usize,
    /// The equivalent form of a tree-adjoining model to show.
    pub equivalent: Option<Equivalent>,
    /// The filter and page of each list, indexed by [`List`].
    pub browse: [Browse; List::COUNT],
    /// The model to compare with.
    pub reference: Option<ReferenceModel>,
    /// The page's layout around the view.
    #[serde(skip)]
    pub frame: Frame,
}

impl Request {
    /// The width that a figure has on a laptop's screen, beside the editors.
    pub const USUAL_ROOM: u16 = 980;

    /// The request for the analysis worker, without the fields that the analysis does not depend on.
    pub fn for_analysis(&self) -> Self {
        let Self { view, semiring, original, equivalent, transform, training, .. } = *self;
        // Only training asks what is expected of a string, and only whether it is to be rejected.
        let test = |test: &Test| Test {
            expected: test.expected.filter(|&own| training.is_open && !own),
            ..test.clone()
        };
        let base = Self {
            role: WorkerRole::Analysis,
            view,
            grammar: self.grammar.clone(),
            tests: self.tests.iter().map(test).collect(),
            training,
            transform,
            semiring,
            equivalent,
            reference: self.reference.clone(),
            ..Self::default()
        };
        if self.has_automaton() { Self { automaton: self.automaton.clone(), original, ..base } } else { base }
    }

    /// Whether the user has asked for a [`Card`](super::Card) in a view that needs none otherwise.
    pub fn has_cards(&self) -> bool {
        self.transform.is_some() || self.forms.is_some() || self.training.is_open
    }

    /// The width that a figure should keep to.
    pub fn room(&self) -> f64 {
        self.room.unwrap_or(Self::USUAL_ROOM).into()
    }

    /// Whether the view uses the automaton's editor.
    pub fn has_automaton(&self) -> bool {
        matches!(self.view, View::Intersect | View::Automaton)
    }

    /// Whether this is an exercise in the Intersect view whose answer is the automaton alone.
    pub fn is_automaton_task(&self) -> bool {
        self.view == View::Intersect
            && self.reference.as_ref().is_some_and(ReferenceModel::asks_for_automaton)
    }

    /// The editor whose model the view is about, and which a reference is compared with.
    pub fn subject(&self) -> Source {
        let is_asked = self.reference.as_ref().is_some_and(ReferenceModel::asks_for_automaton);
        if is_asked { Source::Automaton } else { self.own_source() }
    }

    /// The editor whose model the view's results are about.
    pub fn own_source(&self) -> Source {
        if self.view == View::Automaton { Source::Automaton } else { Source::Grammar }
    }

    /// An editor's text.
    pub fn text(&self, source: Source) -> &Arc<str> {
        if source == Source::Grammar { &self.grammar } else { &self.automaton }
    }

    /// An editor's text, to change.
    pub fn text_mut(&mut self, source: Source) -> &mut Arc<str> {
        if source == Source::Grammar { &mut self.grammar } else { &mut self.automaton }
    }

    /// Whether both requests have the same texts: the models, the strings, and the operands of a construction.
    pub fn has_texts_of(&self, other: &Self) -> bool {
        (&self.grammar, &self.automaton, &self.string, &self.reference, &self.tests)
            == (&other.grammar, &other.automaton, &other.string, &other.reference, &other.tests)
            && (&self.operands.with, &self.operands.regex) == (&other.operands.with, &other.operands.regex)
    }

    /// Whether the two requests differ only in which part of the same results they show.
    pub fn is_same_work(&self, other: &Self) -> bool {
        let Self { is_filling, is_drawing, morph, walk, spine, step, anchor, .. } = *self;
        let (cell, why, browse) = (self.cell.clone(), self.why.clone(), self.browse.clone());
        *self
            == Self {
                is_filling,
                is_drawing,
                morph,
                walk,
                spine,
                step,
                anchor,
                cell,
                why,
                browse,
                tables: self.tables.clone(),
                training: Training { round: self.training.round, ..other.training },
                ..other.clone()
            }
    }
}
