//! The views, with one module for each tab.

mod automaton;
mod chart;
mod intersect;
mod left_corner;
mod lessons;
mod tables;
mod tree_adjoining;

pub use automaton::AutomatonView;
pub use chart::ChartView;
pub use intersect::IntersectView;
pub use left_corner::LeftCornerView;
pub use lessons::LessonsView;
pub use tables::TablesView;
pub use tree_adjoining::TreeAdjoiningView;
