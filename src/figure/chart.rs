//! The chart over a string: a pyramid in which each cell stands above the middle of its words, or a textbook's table.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::chart_grid::{Grid, LEADING, SMALL_TEXT, TEXT};
use super::content::{Content, Table};
use super::{Anchor, Figure, Key, Label, Links, Mark, Point, Shape, TextStyle};
use crate::model::{Name, Text, Tree};
use crate::semiring::Value;

/// With more words than this, the cells are compact.
const MOST_IN_FULL: usize = 12;

/// For each span that some symbol derives, those symbols with their weights, best first.
pub type Cells = FxHashMap<Range<usize>, Vec<(Name, Value)>>;

/// What a cell's shade shows.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "workbench"), expect(dead_code, reason = "a file is always shaded by weight"))]
pub enum Shading<'a> {
    /// The weight of its best symbol, among those of all cells.
    Weight,
    /// The greatest posterior of its symbols, which is zero for a span that is not listed.
    Posterior(&'a FxHashMap<Range<usize>, f64>),
    Even,
}

#[derive(Clone, Copy)]
pub struct ChartStyle<'a> {
    pub shading: Shading<'a>,
    pub has_weights: bool,
    /// Whether to draw a table with a column for each first word and a row for each length.
    pub is_table: bool,
    /// The width that the chart should keep to, if its symbols can still be read.
    pub room: f64,
}

impl Default for ChartStyle<'_> {
    fn default() -> Self {
        Self { shading: Shading::Weight, has_weights: true, is_table: false, room: 980.0 }
    }
}

pub struct ChartFigure<'a> {
    pub words: &'a [Text],
    /// The range of words to draw. All cells lie within it.
    pub window: Range<usize>,
    pub cells: &'a Cells,
    /// The derivation to mark.
    pub tree: Option<&'a Tree>,
    pub selected: Range<usize>,
    /// Whether to leave the cells that are filled after the selected one blank.
    pub is_filling: bool,
    pub style: ChartStyle<'a>,
}

impl ChartFigure<'_> {
    pub fn draw(&self) -> Figure {
        let grid = self.grid();
        let Range { start, end } = self.window;
        // Empty spans have a row only if some symbol derives the empty string.
        let shortest = usize::from(start < end && !self.cells.keys().any(Range::is_empty));
        let spans =
            (shortest..=end - start).flat_map(|length| (start..=end - length).map(move |i| i..i + length));
        let mut used: FxHashMap<Range<usize>, &Name> = FxHashMap::default();
        if let Some(tree) = self.tree {
            let inner = tree.inner_nodes().into_iter().rev().map(|node| &tree.nodes[node]);
            used.extend(inner.map(|node| (node.words.clone(), &node.name)));
        }
        let shade = self.shading();
        let cells = spans.map(|span| self.cell(&grid, &span, used.get(&span).copied(), &shade));
        // The derivation's lines pass behind the cells that have labels.
        let has_label = |cell: &Mark| cell.shapes.iter().any(|(part, _)| *part == "label");
        let (front, mut marks): (Vec<Mark>, Vec<Mark>) = cells.partition(has_label);
        let branches = self.tree.filter(|_| !grid.is_table).map(|tree| self.branches(&grid, tree));
        // A compact cell's label may be wider than the cell, so the selection's ring goes under it.
        let ring = Mark::new("selection").with("ring", grid.outline(&self.selected, true, None));
        let (under, over) = if grid.is_compact { (Some(ring), None) } else { (None, Some(ring)) };
        marks.extend(branches.into_iter().chain(under).chain(front).chain(over));
        let floor = grid.size.y * (1 - shortest) as f64 * if grid.is_table { 1.0 } else { 0.5 };
        marks.extend(self.window.clone().map(|index| self.word(&grid, index, floor)));
        for length in (shortest..=end - start).filter(|_| grid.is_table) {
            let at = grid.centre(&(start..start + length)) - Point::new(grid.size.x / 2.0 + 12.0, 0.0);
            let label = Label::new(&length.to_string(), TextStyle::Plain);
            marks.push(Mark::new("axis").with("tag", Shape::text(at, label, SMALL_TEXT)));
        }
        let description =
            format!("A chart over {} words, with {} filled cells", end - start, self.cells.len());
        let table = Table { words: self.words[start..end].into(), first: start, cells: self.cells.clone() };
        Figure { description, marks, content: Content::Chart(table) }
    }

    /// The smallest grid in which every cell has room for its symbols, as far as the chart's own room allows.
    fn grid(&self) -> Grid {
        let ChartStyle { is_table, has_weights, room, .. } = self.style;
        let columns = self.window.len() + usize::from(self.cells.keys().any(Range::is_empty));
        let widest = (room - if is_table { 36.0 } else { 12.0 }) / columns.max(1) as f64;
        if self.window.len() > MOST_IN_FULL || widest < 68.0 {
            let width = widest.clamp(28.0, 66.0);
            let height =
                if is_table { 36.0f64.min(width) } else { width * if width > 44.0 { 1.0 } else { 0.85 } };
            return Grid { size: Point::new(width, height), is_table, is_compact: true };
        }
        let words = self.words[self.window.clone()].iter();
        let words = words.map(|word| Label::new(word, TextStyle::Word).width(TEXT + 1.0) + 12.0);
        let symbols = self.cells.values().map(|entries| Label::of(&entries[0].0).width(TEXT) / 0.62);
        let least = words.chain(symbols).fold(widest.min(78.0), f64::max).min(124.0).min(widest.max(78.0));
        let grid = |width: f64, grown: f64| {
            let height = if is_table { 40.0 + if has_weights { 6.0 } else { 0.0 } } else { 78.0 };
            Grid { size: Point::new(width + grown, height + grown * 0.3), is_table, is_compact: false }
        };
        let holds_all = |grid: &Grid| {
            let names = |entries| self.names(entries, None);
            self.cells.values().all(|entries| grid.lines(&names(entries), has_weights).is_some())
        };
        let mut larger = (0..8).map(|steps| grid(least, 12.0 * f64::from(steps)));
        larger.find(|grid| grid.size.x <= widest.max(least) && holds_all(grid)).unwrap_or(grid(least, 0.0))
    }

    /// A cell's symbols. With weights, the one in the derivation comes first, since its weight is the one shown.
    fn names<'a>(&self, entries: &'a [(Name, Value)], used: Option<&Name>) -> Vec<&'a Name> {
        let mut names: Vec<&Name> = entries.iter().map(|entry| &entry.0).collect();
        let at = names.iter().position(|&name| Some(name) == used).filter(|_| self.style.has_weights);
        names[..=at.unwrap_or(0)].rotate_right(1);
        names
    }

    /// A function that gives a cell its shade, from 0 to 1.
    fn shading(&self) -> impl Fn(&Range<usize>, &Value) -> f64 {
        let scores =
            self.cells.values().map(|entries| entries[0].1.score()).filter(|score| score.is_finite());
        let (low, high) = scores.fold((f64::MAX, f64::MIN), |(low, high), x| (low.min(x), high.max(x)));
        move |span, value| match (self.style.shading, value.score()) {
            (Shading::Even, _) => 0.25,
            (Shading::Posterior(all), _) => all.get(span).map_or(0.0, |share| share.min(1.0).sqrt()),
            (_, f64::INFINITY) => 1.0,
            (_, score) if low < high => ((score - low) / (high - low)).clamp(0.0, 1.0),
            _ => 0.4,
        }
    }

    fn cell(
        &self,
        grid: &Grid,
        span: &Range<usize>,
        used: Option<&Name>,
        shade: impl Fn(&Range<usize>, &Value) -> f64,
    ) -> Mark {
        let links = Links::default().shares(Key::Cell(span.clone())).selects(span);
        let links = links.lights(Key::Words(span.clone())).lights(Key::Covering(span.clone()));
        let mark = Mark::new("cell").with("ground", grid.outline(span, false, None));
        if self.is_filling && order(span) > order(&self.selected) {
            return mark.role("ahead").titled(format!("{}: not filled yet", describe(span)), links);
        }
        let Some(entries) = self.cells.get(span) else {
            return mark.titled(format!("{}: no symbol", describe(span)), links);
        };
        let (name, value) = entries.iter().find(|(name, _)| Some(name) == used).unwrap_or(&entries[0]);
        let others =
            if entries.len() > 1 { format!(" and {} more", entries.len() - 1) } else { String::new() };
        let darkest = if grid.is_compact { 0.42 } else { 0.32 };
        let mut mark = mark
            .role("filled")
            .role_if(used.is_some(), "used")
            .role_if(grid.is_compact, "tiny")
            .titled(format!("{}: {name} {value:.4}{others}", describe(span)), links)
            .with("shade", grid.outline(span, false, Some(0.08 + darkest * shade(span, &entries[0].1))));
        let text =
            |down: f64, label, size| Shape::text(grid.centre(span) + Point::new(0.0, down), label, size);
        let (size, has_weight) = (grid.text(), self.style.has_weights && !grid.is_compact);
        let is_legible = !grid.is_compact || grid.size.x > 40.0;
        let lines = match is_legible.then(|| grid.lines(&self.names(entries, used), has_weight)).flatten() {
            Some(lines) => lines,
            None if grid.is_compact && used.is_none() => return mark,
            None if grid.is_compact => vec![(0.0, Label::of(name).fitted(grid.size.x + 8.0, size))],
            None => {
                let more = Label::new(&format!("+{}", entries.len() - 1), TextStyle::Plain);
                let down = if grid.is_table { 0.0 } else { -3.0 };
                let label = Label::of(name).fitted(grid.room(down, size), size);
                match (entries.len() > 1, grid.is_table) {
                    (true, true) => vec![(
                        -4.0,
                        label
                            .then(" ", TextStyle::Plain)
                            .then(&more.0[0].0, TextStyle::Plain)
                            .fitted(grid.room(0.0, size), size),
                    )],
                    (true, false) => {
                        mark = mark.with("weight", text(down - LEADING, more, SMALL_TEXT));
                        vec![(down, label)]
                    }
                    (false, _) => vec![(down, label)],
                }
            }
        };
        let below = lines.last().map_or(0.0, |line| line.0)
            + if matches!(name, Name::Triple(..)) { 17.0 } else { LEADING };
        let weight = has_weight
            .then(|| weight_label(value, grid.room(below, SMALL_TEXT).max(grid.size.x * 0.56)))
            .flatten();
        mark.shapes.extend(lines.into_iter().map(|(down, label)| ("label", text(down, label, size))));
        mark.shapes.extend(weight.map(|label| ("weight", text(below, label, SMALL_TEXT))));
        mark
    }

    /// The derivation, as lines between its cells.
    fn branches(&self, grid: &Grid, tree: &Tree) -> Mark {
        let mut mark = Mark::new("overlay");
        for node in tree.inner_nodes() {
            let span = &tree.nodes[node].words;
            if self.window.start <= span.start && span.end <= self.window.end {
                let parts = tree.children(node).map(|child| &tree.nodes[child].words);
                let lines = parts.filter(|part| !part.is_empty() && *part != span);
                mark.shapes.extend(
                    lines.map(|part| ("line", Shape::Line(vec![grid.centre(span), grid.centre(part)]))),
                );
            }
        }
        mark
    }

    fn word(&self, grid: &Grid, index: usize, floor: f64) -> Mark {
        let (label, x) =
            (Label::new(&self.words[index], TextStyle::Word), grid.centre(&(index..index + 1)).x);
        let mark = Mark::new("node").titled(self.words[index].to_string(), Links::of_word(index));
        let is_long = |word: &Text| Label::new(word, TextStyle::Word).width(TEXT + 1.0) + 8.0 > grid.size.x;
        if grid.is_compact && self.words[self.window.clone()].iter().any(is_long) {
            let (at, label) = (Point::new(x + 2.0, floor + 8.0), label.fitted(110.0, TEXT));
            return mark.with("label", Shape::Text { at, label, size: TEXT, anchor: Anchor::Slanted });
        }
        let (centre, label) = (Point::new(x, floor + 17.0), label.fitted(grid.size.x - 8.0, TEXT + 1.0));
        let size = Point::new(label.width(TEXT + 1.0) + 10.0, 26.0);
        mark.with("box", Shape::Box { centre, size, radius: 8.0 })
            .with("label", Shape::text(centre, label, TEXT + 1.0))
    }
}

/// A weight, rounded until it fits. One that never does is left to its cell's title.
fn weight_label(value: &Value, room: f64) -> Option<Label> {
    let rounded = (1..=3).rev().map(|digits| format!("{value:.digits$}").replace("inf", "∞"));
    let tiny = Some(value.to_f64()).filter(|plain| plain.is_normal()).map(|plain| format!("{plain:.0e}"));
    rounded
        .chain(tiny)
        .map(|text| Label::new(&text, TextStyle::Plain))
        .find(|label| label.width(SMALL_TEXT) < room)
}

/// The sort key for the order in which cells are filled: shortest spans first, and then from left to right.
pub fn order(span: &Range<usize>) -> (usize, usize) {
    (span.len(), span.start)
}

/// Describes a span for the user, counting words from 1.
pub fn describe(span: &Range<usize>) -> String {
    match span.len() {
        0 if span.start == 0 => "The empty span at the start".into(),
        0 => format!("The empty span after word {}", span.start),
        1 => format!("Word {}", span.end),
        _ => format!("Words {} to {}", span.start + 1, span.end),
    }
}
