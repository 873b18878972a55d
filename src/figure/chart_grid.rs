//! Where a chart's cells are, and how their symbols are fitted into them.

use std::ops::Range;

use super::{Label, Point, Shape, TextStyle};
use crate::model::Name;

pub(super) const TEXT: f64 = 14.0;
/// The size of a weight, and of the symbols in a compact cell.
pub(super) const SMALL_TEXT: f64 = 12.0;
/// The distance between the lines of a cell.
pub(super) const LEADING: f64 = 15.0;

#[derive(Clone, Copy)]
pub(super) struct Grid {
    pub size: Point,
    /// Whether the cells are the rows and columns of a table, and not the diamonds of a pyramid.
    pub is_table: bool,
    /// Whether the cells are too small for weights and upright words.
    pub is_compact: bool,
}

impl Grid {
    pub fn centre(&self, span: &Range<usize>) -> Point {
        match self.is_table {
            true => {
                Point::new((span.start as f64 + 0.5) * self.size.x, (0.5 - span.len() as f64) * self.size.y)
            }
            false => {
                Point::new((span.start + span.end) as f64 * self.size.x, -(span.len() as f64) * self.size.y)
                    * 0.5
            }
        }
    }

    /// The outline of a cell, with a gap to its neighbours unless it `is_whole`.
    pub fn outline(&self, span: &Range<usize>, is_whole: bool, opacity: Option<f64>) -> Shape {
        let inset = match (is_whole, self.is_compact || self.is_table) {
            (true, _) => 0.0,
            (_, true) => 1.0,
            _ => 2.5,
        };
        let corners = if self.is_table {
            let (x, y) = (self.size.x / 2.0 - inset, self.size.y / 2.0 - inset);
            [(-x, -y), (x, -y), (x, y), (-x, y)]
        } else {
            let half = self.size * (0.5 - inset / self.size.x);
            [(0.0, -half.y), (half.x, 0.0), (0.0, half.y), (-half.x, 0.0)]
        };
        Shape::Polygon { corners: corners.map(|(x, y)| self.centre(span) + Point::new(x, y)).into(), opacity }
    }

    pub fn text(&self) -> f64 {
        if self.is_compact { SMALL_TEXT } else { TEXT }
    }

    /// The width that a line of text has, this far below the middle of its cell.
    pub fn room(&self, down: f64, size: f64) -> f64 {
        match self.is_table {
            true if 2.0 * down.abs() + size > self.size.y - 4.0 => 0.0,
            true => self.size.x - 8.0,
            false => self.size.x * (1.0 - (2.0 * down.abs() + size) / self.size.y),
        }
    }

    /// The symbols as a set, in as few lines as hold them, each with its distance below the middle. They leave room for
    /// a line underneath if the cell `has_weight`. `None` if they do not fit.
    pub fn lines(&self, names: &[&Name], has_weight: bool) -> Option<Vec<(f64, Label)>> {
        const MOST_LINES: usize = 3;
        let (size, last) = (self.text(), names.len() - 1);
        (1..=MOST_LINES).find_map(|count| {
            let top = -((count - 1) as f64 * LEADING + if has_weight { 13.0 } else { 0.0 }) / 2.0;
            let mut next = 0;
            let lines = (0..count).map(|line| {
                let (down, mut label) = (top + line as f64 * LEADING, Label::default());
                while let Some(name) = names.get(next) {
                    let before = if next == 0 && last > 0 {
                        "{"
                    } else if label.0.is_empty() {
                        ""
                    } else {
                        " "
                    };
                    let after = if last == 0 {
                        ""
                    } else if next == last {
                        "}"
                    } else {
                        ","
                    };
                    let signed = |label: Label, sign: &str| {
                        if sign.is_empty() { label } else { label.then(sign, TextStyle::Plain) }
                    };
                    let longer = signed(signed(label.clone(), before).then_name(name), after);
                    if longer.width(size) > self.room(down, size) {
                        break;
                    }
                    (label, next) = (longer, next + 1);
                }
                (down, label)
            });
            let lines: Vec<_> = lines.filter(|(_, label)| !label.0.is_empty()).collect();
            (next == names.len()).then_some(lines)
        })
    }
}
