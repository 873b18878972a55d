//! The module `stringsum._core`. It hands the library's answers over as tuples, lists and JSON, and the Python files in
//! `stringsum/` give them their classes. `stringsum/_core.pyi` has the types.

mod custom;
mod engine;
mod failure;
mod model;
mod number;
mod parse;
// The command line's pool gives results in the order of the jobs, which is what a batch needs.
#[path = "../../../src/bin/stringsum/pool.rs"]
mod pool;
mod reports;
mod rules;
mod threads;
mod training;

#[pyo3::pymodule]
mod _core {
    #[pymodule_export]
    use crate::custom::{inside_outside, sum_with};
    #[pymodule_export]
    use crate::engine::{Engine, Predictor};
    #[pymodule_export]
    use crate::model::{LeftCorner, Model, decode};
    #[pymodule_export]
    use crate::parse::{Parse, Picture, draw_tree, tree_text};
    #[pymodule_export]
    use crate::reports::{compare, export, info, mark, table};
    #[pymodule_export]
    use crate::rules::{build_grammar, grammar_rules, parameters};
    #[pymodule_export]
    use crate::training::{Trainer, Treebank};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
