//! The rest of the public interface: what a model says about itself, the transforms, and the typed wrappers of the
//! [`Engine`](crate::Engine).

mod automaton;
mod condition;
mod custom;
mod exercise;
mod exercise_file;
mod info;
mod intersection;
mod left_corner;
mod model;
mod parser;
#[cfg(feature = "workbench")]
mod staged;
mod table;
mod traced;
mod transform;
mod tree_adjoining;
mod tree_adjoining_parser;

pub use condition::Condition;
pub use exercise::{Exercise, Marks};
pub use info::{AutomatonInfo, GrammarInfo, PushdownInfo};
pub use intersection::{Intersection, Pair, Pairs};
pub use left_corner::LeftCornerOptions;
pub use model::ModelInfo;
pub use parser::{Derivations, Parser, Samples};
pub use table::{ParseTable, TableReportOptions};
pub use traced::TracedGrammar;
pub use transform::Transform;
pub use tree_adjoining::TreeAdjoiningInfo;
pub use tree_adjoining_parser::{TreeAdjoiningDerivation, TreeAdjoiningDerivations, TreeAdjoiningParser};

#[cfg(feature = "workbench")]
pub use left_corner::Preset;
#[cfg(feature = "workbench")]
pub use staged::Change;
