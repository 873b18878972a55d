//! Pushdown automata to grammars and back. Runs and derivations correspond one to one, so everything
//! that a grammar can be asked, a pushdown automaton can.

mod from_grammar;
#[cfg(feature = "workbench")]
mod live;
mod single_pop;
mod to_grammar;

#[cfg(feature = "workbench")]
pub use live::Live;
pub use to_grammar::PushdownGrammar;
pub(crate) use to_grammar::convert;
