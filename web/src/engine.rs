//! The second wasm file, which is fetched when a request first needs it.
//!
//! The page's own wasm is the *starter*. It is compiled for size, and its workers decline all but small grammars in
//! the Chart view. The *engine* has everything that a worker does, compiled for speed. Once it is here, each worker
//! runs it from its next job on.

use std::cell::RefCell;

use stringsum_workbench::{Request, View, WorkerRole};
use wasm_bindgen::JsValue;

use crate::shim::{compile_engine, own_file};

/// A grammar of this many bytes is likely to need the engine, so the starter does not read it.
pub const LARGE: usize = 50_000;

thread_local! {
    static MODULE: RefCell<Option<JsValue>> = const { RefCell::new(None) };
}

/// The compiled engine, if it has arrived.
pub fn module() -> Option<JsValue> {
    MODULE.with_borrow(Clone::clone)
}

/// Fetches and compiles the engine, unless that is done. After a failure, the next call tries again.
pub async fn fetch() {
    if let Ok(module) = compile_engine(&own_file("engine_bg.wasm")).await {
        MODULE.set(Some(module));
    }
}

/// Whether the request can be seen to need the engine, without asking the starter.
pub fn is_needed_for(request: &Request) -> bool {
    matches!(request.role, WorkerRole::File(_))
        || request.view != View::Chart
        || request.has_cards()
        || request.grammar.len() >= LARGE
}
