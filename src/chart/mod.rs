//! Answers from a chart that stores weights but no edges.
//!
//! A forest holds every way to build every item: O(|G| n³) of them for n words. The chart holds one weight per
//! item, in rows that vector instructions add up, and gives the same answers. It serves strings and other automata
//! without cycles. Whatever it cannot do exactly goes to the forest.
//!
//! | Modules | Job |
//! | --- | --- |
//! | `compiled`, `parsing` | The questions, and the choice between the chart and the forest |
//! | `shape`, `reduction`, `rules` | The grammar without its ε-rules, as steps between rows |
//! | `lattice` | The input, with its states in order and its ε-arcs summed |
//! | `earley`, `rows`, `fill` | The chart, and Earley's algorithm for a whole row of starts at a time |
//! | `dry_run`, `recent` | Work that is counted ahead, and work that is kept from the last string |
//! | `machine`, `fraction`, `summed`, `sums` | The number types, and the order in which a semiring tries them |
//! | `inside`, `outside`, `terms` | Sums and cells, the same steps backwards, and one cell's terms |
//! | `continuations`, `forward`, `prefixes` | Prefix weights and next words |
//! | `beam`, `beam_search` | The derivations that are nearly the best |
//! | `edit_rules`, `edit_chart`, `repairs` | The strings that are nearest to a given one |

mod beam;
mod beam_search;
mod compiled;
mod continuations;
mod dry_run;
mod earley;
mod edit_chart;
mod edit_rules;
mod fill;
mod forward;
mod fraction;
mod inside;
mod lattice;
mod machine;
mod outside;
mod parsing;
mod prefixes;
mod recent;
mod reduction;
mod repairs;
mod rows;
mod rules;
mod shape;
mod summed;
mod sums;
#[cfg(feature = "workbench")]
mod terms;

pub use compiled::{CompiledGrammar, Reweighed};
pub(crate) use machine::{Block, Entry, Float, LANES, SmallCount, blank, fits, float, small_count};
pub use parsing::Parsing;
pub(crate) use prefixes::{GrowingPrefix, Wanted};
pub(crate) use sums::unless_outgrown;
