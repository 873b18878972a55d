//! The replies that a worker sends. Each reply fills one part of the page.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use stringsum::FigureFormat;
use stringsum::{Diagnostic, Error};
use stringsum::{FileFormat, Format};
use stringsum::{Semiring, Value};

use super::FileResult;
use super::drawing::ExportSource;
use super::{
    Answer, Card, CardContent, CheckResult, ControlWord, Findings, Label, Links, List, LostPairs, Outside,
    Palette, Parts, Sizes, Source, StringsumCheck, Target, Tested, Trace, Verdict, Walk, Walkthrough, Why,
};

/// A message that is shown in place of a result.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Notice {
    /// There is nothing to show, for the reason given.
    Nothing(String),
    /// The work was refused or has no answer.
    Trouble(String),
}

impl From<Error> for Notice {
    fn from(error: Error) -> Self {
        Self::Trouble(match error {
            Error::Limit { .. } => {
                format!("Too large for the page: {error}. The command line can go further.")
            }
            _ => format!("No answer: {error}."),
        })
    }
}

/// A result, or a message to show in its place.
pub type Outcome<T> = Result<T, Notice>;

/// A semiring value as text, both in full and in brief.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Sum {
    /// The value as the command line prints it.
    pub exact: String,
    /// The value in a form short enough to read at a glance, with `≈` if that took rounding.
    pub shown: String,
}

impl From<&Value> for Sum {
    fn from(value: &Value) -> Self {
        const LONGEST: usize = 13;
        let exact = value.to_string();
        // The last digits of a decimal are rounding noise, as in 0.30000000000000004.
        let plain = if exact.contains('.') { format!("{value:.14}") } else { exact.clone() };
        let shown = if plain.len() <= LONGEST { plain } else { format!("≈ {value:.6}") };
        Self { exact, shown }
    }
}

/// The messages and facts from reading an editor's text.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Reading {
    /// Errors, warnings and notes.
    pub diagnostics: Vec<Diagnostic>,
    /// Short facts such as `6 rules`.
    pub facts: Vec<String>,
    /// The formats that the model can be exported in.
    pub formats: Vec<FileFormat>,
    /// Whether the text is in another tool's format.
    pub is_foreign: bool,
    /// Whether that format is a treebank's.
    pub is_treebank: bool,
}

/// A word of the string.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Word {
    /// The word's text.
    pub text: String,
    /// Whether the word is in the model's alphabet.
    pub known: bool,
}

/// A place on the page for a figure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Pane {
    /// The chart.
    Chart,
    /// The chosen derivation in the user's grammar.
    Derivation,
    /// The chosen derivation before the left-corner transformation, with its spines and corners marked.
    Before,
    /// The chosen derivation's image under φ, the map to derivations of the transformed grammar.
    After,
    /// The chosen derivation's image under speculation, shown beside [`Pane::After`].
    Speculated,
    /// An animation of the chosen derivation turning into its image.
    Morph,
    /// A top-down parser's stack depth at each word, before and after the transformation.
    Stack,
    /// The left-recursion graph.
    Graph,
    /// The weight of the strings of each length.
    Lengths,
    /// The allsum's error in each round of iteration and of Newton's method.
    Convergence,
    /// The log-likelihood in each round of training.
    Likelihood,
    /// The words that could come next.
    Next,
    /// Each word's surprisal.
    Surprisal,
    /// A pushdown automaton.
    Machine,
    /// The pushdown automaton's run on the string.
    Run,
    /// A tree-adjoining derivation's derived tree.
    Derived,
    /// The controller's derivation or run for one spine, or a TAG's derivation tree.
    Control,
    /// A TAG's elementary trees.
    Elementary,
    /// The elementary trees that one word anchors.
    Anchored,
    /// The derived tree, to compare with [`Pane::Converted`].
    Original,
    /// The derived tree of the same derivation in another formalism.
    Converted,
    /// The chart of pop computations, by outer span.
    Pops,
    /// One pop computation, and the items that built it.
    Deduction,
    /// The tree that a table's parser has built so far.
    Growing,
    /// That parser's tree, mapped back from the factored grammar to the user's own.
    Restored,
    /// The two trees of a string that shows a conflict to be an ambiguity.
    Ambiguity,
    /// The item automaton of an LR table.
    Items,
    /// The finite automaton.
    Automaton,
    /// The automaton that a construction starts from.
    Operand,
    /// The second automaton of a union, concatenation or product.
    SecondOperand,
    /// The result of a construction.
    Constructed,
    /// The chosen derivation of the intersection grammar.
    Intersection,
    /// The derivation in the user's grammar that the intersection's derivation stands for.
    Projection,
    /// The path through the automaton that the intersection's derivation stands for.
    Path,
}

impl Pane {
    /// The number of panes.
    pub const COUNT: usize = Self::Path as usize + 1;

    /// Whether the figure is the same for every string, and so comes from the analysis worker.
    pub fn is_analysis(index: usize) -> bool {
        (Self::Lengths as usize..=Self::Likelihood as usize).contains(&index)
    }
}

/// A figure, ready to insert into the page.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Drawing {
    /// An `<svg>` element, in which all of the user's text is escaped.
    pub svg: String,
    /// The figure's natural width and height.
    pub size: [f64; 2],
    /// A remark for the caption.
    pub remark: String,
    /// The weight of the tree, for the caption.
    pub weight: Option<Sum>,
    /// The formats that the figure can be exported in, besides pictures.
    pub formats: Vec<FigureFormat>,
    #[serde(skip)]
    pub(super) figure: ExportSource,
}

/// A symbol or derivation with its weight.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    /// The symbol, or the bracketed tree.
    pub label: Label,
    /// The weight of the symbol or derivation.
    pub weight: Sum,
    /// The weight as a fraction of the best entry's weight, from 0 to 1.
    pub share: f64,
    /// Whether this entry is the chosen derivation, or a symbol in it.
    pub chosen: bool,
    /// For a symbol, the target that asks for its weight to be explained.
    pub target: Option<Target>,
}

/// The selected cell of the chart.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cell {
    /// A description of the cell's span.
    pub title: String,
    /// The words that the cell covers.
    pub words: String,
    /// The best of the cell's symbols.
    pub entries: Vec<Entry>,
    /// How many symbols the cell has.
    pub total: usize,
    /// The range of words that the chart shows.
    pub window: Range<usize>,
    /// How many words the string has.
    pub length: usize,
    /// The cell's place in the order in which the chart is filled.
    pub filling: Filling,
    /// What the chart's shades show, for its legend. It is empty if they are all alike.
    pub shading: String,
    /// Whether the cells have more symbols than the chart can show.
    pub is_crowded: bool,
}

/// A cell's place in the order of filling, which takes the cells that have a symbol, shortest span first.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Filling {
    /// How many cells are filled, this one included.
    pub done: usize,
    /// How many cells there are to fill.
    pub count: usize,
    /// The span of the first cell to be filled.
    pub first: Option<Range<usize>>,
    /// The span of the cell that is filled before this one.
    pub previous: Option<Range<usize>>,
    /// The span of the cell that is filled after this one.
    pub next: Option<Range<usize>>,
}

/// A page of the derivations, best first.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Derivations {
    /// How many derivations there are, as text.
    pub count: String,
    /// The rank of the first entry.
    pub first: usize,
    /// The rank of the chosen derivation.
    pub rank: usize,
    /// Whether another derivation comes after the chosen one.
    pub has_next: bool,
    /// Whether more derivations come after this page.
    pub has_more: bool,
    /// The derivations on this page.
    pub entries: Vec<Entry>,
}

/// A rule or a symbol in a list.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Row {
    /// The symbol, or the rule's head and then its right side.
    pub symbols: Vec<Label>,
    /// The weight, if there is one.
    pub weight: String,
    /// A number to show at the end of the row, such as an expected count.
    pub amount: String,
    /// The equation that made the rule, or a remark.
    pub tag: String,
    /// The rule that this rule was made from, if any.
    pub from: Vec<Label>,
    /// For a row with a checkbox, its key in [`LeftCornerChoice`](super::LeftCornerChoice) and whether it is ticked.
    pub tick: Option<(String, bool)>,
    /// The row's links to other parts of the page.
    pub links: Links,
}

/// A page of a [`List`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Listing {
    /// The rows on this page.
    pub rows: Vec<Row>,
    /// The index of this page, from 0.
    pub page: usize,
    /// How many pages the rows that pass the filter take.
    pub pages: usize,
    /// How many rows there are without the filter.
    pub total: usize,
    /// A remark for the list's heading.
    pub remark: String,
}

/// An update for one part of the page. A part that gets none is out of date.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Reply {
    /// The messages and facts from reading an editor's text.
    Reading(Source, Reading),
    /// The syntax colours for the grammar's editor, sent when they change.
    Palette(Palette),
    /// The semiring in use.
    Semiring(Semiring),
    /// The string as words, with a warning about those that the model lacks.
    Words(Vec<Word>, Option<Diagnostic>),
    /// Whether nothing speaks of weights, so that the page leads with the plain answer.
    Unweighted(bool),
    /// Whether the string is derived, and in how many ways.
    Answer(Outcome<Answer>),
    /// The results for the user's list of strings.
    Tests(Vec<Tested>),
    /// The content of a card.
    Card(Card, Outcome<CardContent>),
    /// The stringsum.
    Stringsum(Outcome<Sum>),
    /// The allsum.
    Allsum(Outcome<Sum>),
    /// A string to try, if the user's string has no derivation.
    Suggestion(Option<String>),
    /// The intersection's allsum by the construction that handles ε-arcs, and by the original construction of 1961.
    Loss(Outcome<[Sum; 2]>),
    /// A page of the list of derivations.
    Derivations(Outcome<Derivations>),
    /// The figure for a pane.
    Figure(Pane, Outcome<Drawing>),
    /// The selected cell of the chart.
    Cell(Outcome<Cell>),
    /// The outside weights of the selected cell's symbols.
    Outsides(Outcome<Vec<Outside>>),
    /// The explanation of the number that the user asked about.
    Why(Outcome<Why>),
    /// The stringsum in every semiring.
    Semirings(Outcome<Vec<(Semiring, Outcome<Sum>)>>),
    /// The grammar's analysis.
    Findings(Outcome<Findings>),
    /// The table of sizes, or its first rows.
    Sizes(Outcome<Vec<Sizes>>),
    /// The stringsums before and after the transformation.
    Check(Outcome<StringsumCheck>),
    /// A top-down parser's steps, before and after the transformation.
    Traces(Outcome<[Trace; 2]>),
    /// The result of checking the user's model against the reference model.
    CheckResult(Outcome<CheckResult>),
    /// Derivable strings that are close to a rejected string.
    Repairs(Vec<String>),
    /// The kind of model that the grammar's editor holds.
    Format(Format),
    /// The optional panels of a tree-adjoining model.
    Parts(Parts),
    /// Why a tree-adjoining model derives the string, or does not.
    Verdict(Option<Verdict>),
    /// The control word of the chosen spine.
    ControlWord(Outcome<ControlWord>),
    /// The steps of a tree-adjoining derivation.
    Walkthrough(Outcome<Walkthrough>),
    /// The text of an equivalent form of a tree-adjoining model.
    Equivalent(Outcome<Arc<str>>),
    /// The user's position on the chosen path, or among the steps of a run or a construction.
    Walk(Walk),
    /// The pairs of a derivation and a path that the original construction loses.
    LostPairs(Outcome<LostPairs>),
    /// A page of one of the lists.
    Listing(List, Outcome<Listing>),
    /// The result of a file task.
    FileResult(Outcome<FileResult>),
    /// The number of steps of work done so far in the current task.
    Progress(u64),
    /// The request needs code that the page's starter lacks.
    Declined,
    /// The request is fully answered.
    Done,
}
