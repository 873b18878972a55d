//! The workbench's tests. They share the library's random models and its checks of a layout.

mod edits;
mod figures;
mod sessions;
mod training;

#[path = "../../../src/tests/boxes.rs"]
mod boxes;
#[path = "../../../src/tests/random.rs"]
#[expect(dead_code, reason = "only the library's tests use every generator")]
mod random;
#[path = "../../../src/tests/tree_adjoining/random.rs"]
#[expect(dead_code, reason = "only the library's tests use every generator")]
mod random_tree_adjoining;

// The shared modules import these from their parent.
use stringsum::internals::figure::{Figure, Point, Shape};
use stringsum::{Automaton, Grammar, TreeAdjoining};
