//! Models and derivations to plain geometry, and geometry to SVG and other files. No browser takes part.
//!
//! A [`Figure`] holds positions and roles but no colours. The page's style sheets give each role its
//! look, and the `look` module does so for exported files. Lengths are CSS pixels at natural size, with y running down.

pub mod automaton;
#[cfg(feature = "workbench")]
pub mod boxes;
pub mod chart;
mod chart_grid;
mod content;
pub mod diagram;
mod export;
mod geometry;
mod label;
mod links;
mod look;
pub mod model;
pub mod path;
pub mod pushdown;
pub mod routes;
pub mod side_by_side;
pub mod stacks;
mod svg;
mod tidy;
pub mod tree;

use content::Content;
pub use export::FigureFormat;
pub use geometry::{Anchor, Figure, Mark, Motion, Point, Shape};
pub use label::{Label, Run, TextStyle};
pub use links::{Key, Links, Source};
pub use look::hue;

#[cfg(feature = "workbench")]
pub use export::{table_csv, table_latex};
