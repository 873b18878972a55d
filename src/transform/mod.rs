//! Transformations of grammars. All but the derivative and `normalize` keep every string's weight.

mod binarize;
mod derivative;
mod draft;
pub(crate) mod left_corner;
mod left_factor;
mod normal_forms;
mod normalize;
mod nullary;
mod rounding;
mod stages;
#[cfg(feature = "workbench")]
mod thaw;
mod trim;
mod unary;

pub use binarize::{Folding, binarize};
pub(crate) use derivative::derivative;
pub(crate) use draft::Draft;
pub(crate) use left_factor::LeftFactoring;
#[cfg(feature = "workbench")]
pub(crate) use normal_forms::without_left_recursion;
pub(crate) use normal_forms::{CHOMSKY, GREIBACH, in_stages, remove_left_recursion};
pub(crate) use normalize::normalize;
pub use nullary::remove_nullary;
pub(crate) use nullary::without_nullary;
pub(crate) use rounding::{Kept, with_safe_rounding};
pub use stages::Stage;
#[cfg(feature = "workbench")]
pub(crate) use thaw::thaw;
pub(crate) use trim::trim;
pub(crate) use unary::{remove_unary, without_unary};
