//! Training on strings and on treebanks, classes of unknown words, and scores.

mod classes;
mod commands;
mod rounds;
mod treebanks;

use stringsum::{Engine, Limits, Model, Semiring};

fn engine(model: &Model) -> Engine {
    Engine::new(model, Semiring::Real, Limits::default()).unwrap()
}

fn is_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-9 * a.abs().max(b.abs())
}
