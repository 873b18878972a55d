//! A figure as a file: standalone SVG, LaTeX, DOT or CSV. Nothing is written until it is asked for.

mod dot;
mod forest;
mod table;
mod tikz;
mod tikz_automaton;

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

pub use self::table::{table_csv, table_latex};
use super::svg::Standalone;
use super::{Content, Figure};
use crate::error::{Error, named};
use crate::format::latex::{Page, document};

/// A way to write a figure in a file. Those in LaTeX are whole documents.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum FigureFormat {
    /// SVG that needs no style sheet.
    Svg,
    /// Trees for LaTeX's `forest` package.
    Forest,
    /// A table in LaTeX.
    Table,
    /// A TikZ picture.
    Tikz,
    /// A graph for Graphviz.
    Dot,
    /// A table for spreadsheets.
    Csv,
}

impl FigureFormat {
    /// Every format.
    pub const ALL: &'static [Self] =
        &[Self::Svg, Self::Forest, Self::Table, Self::Tikz, Self::Dot, Self::Csv];

    fn facts(self) -> [&'static str; 3] {
        match self {
            Self::Svg => ["svg", "SVG", "svg"],
            Self::Forest => ["forest", "LaTeX forest", "tex"],
            Self::Table => ["table", "LaTeX table", "tex"],
            Self::Tikz => ["tikz", "TikZ", "tex"],
            Self::Dot => ["dot", "DOT", "dot"],
            Self::Csv => ["csv", "CSV", "csv"],
        }
    }

    /// Its name on the command line, such as `tikz`.
    pub fn name(self) -> &'static str {
        self.facts()[0]
    }

    /// Its name for people, such as `TikZ`.
    pub fn title(self) -> &'static str {
        self.facts()[1]
    }

    /// Its file extension, without the dot.
    pub fn extension(self) -> &'static str {
        self.facts()[2]
    }
}

impl fmt::Display for FigureFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for FigureFormat {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        named(name, "format of a figure", Self::ALL, Self::name).map_err(Error::from)
    }
}

impl Figure {
    /// The formats other than SVG that the figure can be written in, the most natural first.
    pub fn formats(&self) -> &'static [FigureFormat] {
        use FigureFormat::*;
        match &self.content {
            _ if !self.content.is_laid_out() => &[Dot],
            Content::Tree(_) => &[Forest, Tikz, Dot],
            Content::SideBySide(parts) if parts.iter().all(|part| matches!(part.1, Content::Tree(_))) => {
                &[Forest, Tikz, Dot]
            }
            Content::Machine(_) | Content::Boxes(_) | Content::SideBySide(_) => &[Tikz, Dot],
            Content::Steps(_) => &[Tikz, Dot, Table, Csv],
            Content::Chart(_) => &[Table, Csv, Tikz],
            Content::Shapes if self.marks.iter().any(|mark| mark.motion.is_some()) => &[],
            Content::Shapes => &[Tikz],
        }
    }

    /// The figure as a file. `None` unless `format` is one of its [`formats`](Self::formats), or is SVG and the figure
    /// is laid out.
    pub fn export(&self, format: FigureFormat) -> Option<String> {
        Some(match (format, &self.content) {
            (FigureFormat::Svg, content) if content.is_laid_out() => Standalone(self).to_string(),
            _ if !self.formats().contains(&format) => return None,
            (FigureFormat::Forest, content) => forest::write(content),
            (FigureFormat::Dot, content) => dot::write(content),
            (FigureFormat::Tikz, Content::Machine(machine)) => tikz_automaton::write(machine),
            (FigureFormat::Table, Content::Chart(chart)) => table::chart_latex(chart),
            (FigureFormat::Table, content) => table_latex(&table::rows(content)),
            (FigureFormat::Csv, content) => table_csv(&table::rows(content)),
            _ => tikz::write(self),
        })
    }
}

/// A document whose body defines the colours that it uses, so that it can be pasted into another.
fn coloured(page: Page, packages: &str, body: &str) -> String {
    let used = super::look::COLOURS.iter().filter(|colour| body.contains(&colour.tex()));
    let colours: String = used
        .map(|colour| format!("\\definecolor{{{}}}{{HTML}}{{{}}}%\n", colour.tex(), colour.hex))
        .collect();
    document(page, packages, &(colours + body))
}
