//! Two-level formalisms: Butoi, Vieira, Cotterell and Chiang (2023), "Efficient Algorithms for Recognizing
//! Weighted Tree-Adjoining Languages".
//!
//! The paper's algorithm needs a normal form. This one takes any model, by reading it as an intersection. A
//! *point* of a spine is a controllee symbol over a span of the input, or the spine's end. A label leads
//! from point to point, and a controller rule composes such steps. An item says that a controller symbol
//! leads from one point, its *top*, to another, its *bottom*. That is the paper's pop computation with a
//! gap, or without one if the bottom is the spine's end.
//!
//! A TAG, LIG or EPDA is first written as a two-level model with the same derivations.

#[cfg(feature = "workbench")]
mod anchors;
mod chart;
mod compiled;
mod controller;
mod convert;
mod dense;
mod filter;
mod history;
mod kernel;
mod normal_form;
mod own_rules;
mod parsing;
#[cfg(feature = "workbench")]
mod partial;
#[cfg(feature = "workbench")]
mod partner;
mod program;
mod recognise;
mod reweight;
mod spines;
mod trees;
mod unfold;
mod words;

pub use chart::{Store, TwoLevelChart};
pub use compiled::CompiledModel;
#[cfg(test)]
pub(crate) use dense::DenseKernel;
pub use history::Rewriting;
pub use kernel::Weighing;
pub use normal_form::{is_normal, normal_form};
pub use parsing::TwoLevelParsing;
pub use program::{Kind, Program};
pub(crate) use program::{Move, Side};
pub use spines::SpineDerivation;
pub use trees::{Derived, Instances};
pub(crate) use unfold::unfold;

#[cfg(feature = "workbench")]
pub use history::{Event, Piece};
#[cfg(feature = "workbench")]
pub use partial::{PartialDerivation, partial_derivation};
#[cfg(feature = "workbench")]
pub use recognise::Point;
#[cfg(feature = "workbench")]
pub use spines::Child;
#[cfg(feature = "workbench")]
pub use {anchors::anchored_trees, partner::Partner};
