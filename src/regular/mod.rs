//! Constructions on a finite automaton alone, with weights as in Mohri (2009), "Weighted Automata Algorithms".
//!
//! | Modules | Job |
//! | --- | --- |
//! | `machine`, `exact` | An automaton in compact form, and exact arithmetic on its weights |
//! | `closure` | Reversal, union, concatenation and star, which compute no weight |
//! | `epsilon`, `push`, `product` | The constructions that keep the automaton's nondeterminism |
//! | `determinize`, `minimize`, `partition` | The subset construction, and the smallest deterministic automaton |
//! | `elimination` | The automaton as a regular expression |
//! | `equivalence` | The shortest string on which two automata differ |
//! | `working` | The subsets, rounds and other steps that the page shows |

mod closure;
mod determinize;
mod elimination;
mod epsilon;
mod equivalence;
mod exact;
mod machine;
mod minimize;
mod partition;
mod product;
mod push;
#[cfg(feature = "workbench")]
mod working;

pub(crate) use closure::{concatenation, reversal, star, union};
pub(crate) use machine::{Machine, require_no_wildcard};
#[cfg(feature = "workbench")]
pub use working::{Elimination, Subset};
