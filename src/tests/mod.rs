//! Each algorithm against a naive version of its definition, on seeded random models.

mod boxes;
mod chart_questions;
mod charts;
mod comparisons;
mod conditioning;
mod custom_semirings;
mod exact;
mod expectations;
mod figures;
mod in_code;
mod intersection;
mod language;
mod left_corner;
mod naive;
mod prefixes;
mod projections;
mod pushdown;
pub(crate) mod random;
mod regular;
mod sums;
mod tables;
mod text;
mod transforms;
mod tree_adjoining;
mod working;

// The workbench's tests share the module `boxes`, which takes these names from its parent module.
use crate::figure::{Figure, Point, Shape};
