//! Figures of models, derivations and charts, as files.

use super::{Engine, Parse, Words};
use crate::budget::{Budget, Limits, grouped};
use crate::data::Tree;
use crate::error::{Diagnostic, Error, Result};
use crate::figure::chart::{Cells, ChartFigure};
use crate::figure::tree::{self, NodeStyle};
use crate::figure::{Figure, FigureFormat, Links, automaton, model, pushdown};
use crate::intersect::{Input, Keep, PackedForest};
use crate::model::{Automaton, Model, Path, Run};

/// The bytes that one node, arc or cell of a figure takes, first as geometry and then as text.
const MARK_BYTES: u64 = 4000;

/// A figure, as the page draws it.
///
/// ```
/// use stringsum::{FigureFormat, Limits, Model, Semiring};
///
/// let model: Model = "S -> a S b | ε".parse()?;
/// let picture = model.draw_derivation("a b", Semiring::Real, Limits::default())?;
/// assert!(picture.export(FigureFormat::Svg)?.starts_with("<svg"));
/// assert!(picture.export(FigureFormat::Forest)?.contains(r"\begin{forest}"));
/// # Ok::<(), stringsum::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Picture {
    figure: Figure,
    notes: Vec<Diagnostic>,
}

impl Picture {
    fn new(figure: Figure) -> Self {
        Self { figure, notes: Vec::new() }
    }

    /// The formats that it can be written in, the most natural first. An automaton that is too large to lay
    /// out has only DOT.
    pub fn formats(&self) -> Vec<FigureFormat> {
        let svg = self.figure.content.is_laid_out().then_some(FigureFormat::Svg);
        svg.into_iter().chain(self.figure.formats().iter().copied()).collect()
    }

    /// The content of a file in one of its [`formats`](Self::formats).
    pub fn export(&self, format: FigureFormat) -> Result<String, Error> {
        self.figure.export(format).ok_or_else(|| {
            if !self.figure.content.is_laid_out() {
                let [states, arcs] = self.figure.content.largest_machine().map(|count| grouped(count as u64));
                return Error::NoAnswer(format!(
                    "this automaton has {states} states and {arcs} arcs, and the limit on a layout is {} and {}; DOT has no limit",
                    automaton::MOST_STATES,
                    automaton::MOST_ARCS
                ));
            }
            let titles: Vec<_> = self.formats().iter().map(|format| format.title()).collect();
            let error = Diagnostic::error(format!("this figure cannot be written as {}", format.title()));
            error.help(format!("it can be written as {}", titles.join(", "))).into()
        })
    }

    /// Warnings about the string that it shows.
    pub fn notes(&self) -> &[Diagnostic] {
        &self.notes
    }
}

/// Charges the budget for a figure with this many nodes, arcs or cells.
pub(super) fn hold_marks(count: usize, budget: &Budget) -> Result<()> {
    budget.hold(MARK_BYTES.saturating_mul(count as u64))
}

fn no_derivation(warning: Option<Diagnostic>) -> Error {
    let reason = warning.map(|warning| format!(": {warning}")).unwrap_or_default();
    Error::NoAnswer(format!("the string has no derivation to draw{reason}"))
}

impl Model {
    /// An automaton as a diagram, and any other model as a small tree for each rule.
    pub fn draw(&self, limits: Limits) -> Result<Picture, Error> {
        let size = match self {
            Self::Grammar(grammar) => grammar.size() + grammar.rules.len(),
            // An automaton with more than a few hundred arcs is not laid out, so its figure is always small.
            Self::Automaton(_) | Self::Pushdown(_) => 0,
            Self::TreeAdjoining(model) => model.to_string().split_whitespace().count(),
        };
        hold_marks(size, &Budget::new(limits))?;
        let figure = model::draw(self);
        if figure.marks.is_empty() && figure.content.is_laid_out() {
            return Err(Error::NoAnswer("the model has no rules or states to draw".into()));
        }
        Ok(Picture::new(figure))
    }
}

pub(super) fn draw_tree(shape: &crate::model::Tree, budget: &Budget) -> Result<Figure> {
    hold_marks(shape.nodes.len(), budget)?;
    Ok(tree::draw_titled(shape, |_| NodeStyle::default()))
}

pub(super) fn draw_run(run: &Run) -> Result<Figure> {
    pushdown::run(run, |_| Links::default()).ok_or_else(|| {
        let (need, most) = (grouped(run.transitions.len() as u64), pushdown::MOST_STEPS - 1);
        Error::NoAnswer(format!("this run has {need} steps, and the limit on a figure of one is {most}"))
    })
}

impl Tree {
    /// The tree as a figure.
    pub fn draw(&self, limits: Limits) -> Result<Picture, Error> {
        draw_tree(&self.shape, &Budget::new(limits)).map(Picture::new)
    }
}

impl Parse {
    /// The derivation as a figure: a pushdown automaton's run as its stacks, or else its tree, or else its path marked
    /// on the automaton.
    pub fn draw(&self, limits: Limits) -> Result<Picture, Error> {
        let budget = Budget::new(limits);
        let figure = match (&self.run_data, self.shape(), &self.path_data) {
            (Some(run), ..) => draw_run(run),
            (_, Some(shape), _) => draw_tree(&shape, &budget),
            (.., Some(own)) => marked_path(&own.automaton, &own.path, &budget),
            _ => Err(no_derivation(None)),
        };
        figure.map(Picture::new)
    }
}

/// The automaton with a path marked on it, or the path alone if the automaton is too large to lay out.
fn marked_path(whole: &Automaton, path: &Path, budget: &Budget) -> Result<Figure> {
    let figure = automaton::draw_any(whole, Some(path));
    if figure.content.is_laid_out() {
        return Ok(figure);
    }
    hold_marks(2 * path.arcs.len(), budget)?;
    Ok(crate::figure::path::draw(whole, path, None))
}

impl Engine {
    /// The string's best derivation: a tree, a path marked on its automaton, or a run as its stacks.
    /// If there is none, the error is [`Error::NoAnswer`].
    pub fn draw_derivation<'a>(&self, string: impl Into<Words<'a>>) -> Result<Picture, Error> {
        self.draw_best(string.into())
    }

    fn draw_best(&self, string: Words) -> Result<Picture> {
        let figure = self.ranked(Some(string.clone()))?.next(|current| {
            let (derivation, budget) = (current.labelled(), self.budget());
            match (self.backend.draw(derivation, &budget)?, derivation.automaton) {
                (None, Some(whole)) => {
                    marked_path(whole, &self.backend.reading(derivation).1, &budget).map(Some)
                }
                (figure, _) => Ok(figure),
            }
        });
        figure.transpose()?.flatten().map(Picture::new).ok_or_else(|| no_derivation(self.check(string)))
    }

    /// The string's chart: every nonterminal over every span with its inside weight, and the best derivation.
    /// Fails if the model is tree-adjoining.
    pub fn draw_chart<'a>(&self, string: impl Into<Words<'a>>) -> Result<Picture, Error> {
        self.context_free()?;
        self.plain()?.chart(string.into())
    }

    fn chart(&self, string: Words) -> Result<Picture> {
        let (index, budget) = (&self.context_free()?.grammar, self.budget());
        let words = self.words(string.clone());
        hold_marks(words.len().saturating_mul(words.len() + 1) / 2, &budget)?;
        let input = Input::string(index, &words);
        let mut found = match index.cells(&input, Keep::Everything, &budget)? {
            Some(found) => found,
            None => {
                let packed = PackedForest::new(index, input, Keep::Everything, &budget)?;
                let (items, symbols): (Vec<_>, Vec<_>) = packed.constituents(index).unzip();
                let sums = packed.input.weights.sums(&packed.forest, &items, &budget)?;
                items
                    .into_iter()
                    .zip(symbols)
                    .zip(sums)
                    .map(|((item, symbol), sum)| (packed.states(item), symbol, sum))
                    .collect()
            }
        };
        budget.hold(MARK_BYTES / 8 * found.len() as u64)?;
        found.sort_by(|a, b| b.2.score().total_cmp(&a.2.score()).then(a.1.cmp(&b.1)));
        let mut cells = Cells::default();
        found.into_iter().for_each(|(span, symbol, sum)| {
            cells.entry(span).or_default().push((index.grammar.name(symbol).clone(), sum))
        });
        let mut notes: Vec<_> = self.check(string.clone()).into_iter().collect();
        // Where a cycle makes derivations ever better there is no best one, but there is a chart.
        let best = self.ranked(Some(string))?.next(|current| current.derivation()).transpose();
        let best = best.unwrap_or_else(|error| {
            notes.push(Diagnostic::warning(format!("no derivation is marked: {error}")));
            None
        });
        let (tree, window) = (best.map(|best| best.tree()), 0..words.len());
        let chart = ChartFigure {
            words: &words,
            selected: window.clone(),
            window,
            cells: &cells,
            tree: tree.as_ref(),
            is_filling: false,
            style: Default::default(),
        };
        Ok(Picture { figure: chart.draw(), notes })
    }
}
