//! LL and LR parse tables for a grammar as it is written, with its conflicts explained.
//!
//! | File | Job |
//! | --- | --- |
//! | `sets` | Nullable, FIRST and FOLLOW, and the numbering of columns and items |
//! | `lr0`, `lalr`, `lr1` | The item sets, and two ways to give them lookaheads. `automaton` joins them |
//! | `table`, `precedence` | Cells, conflicts and their resolution |
//! | `trace` | A string's way through a table |
//! | `explain` | An input that reaches a conflict, and a string with two trees |
//! | `report` | All of that with names, as text and as JSON |
//! | `reasons`, `earley`, `strategies`, `factored` | What only the page shows |

mod automaton;
mod bits;
#[cfg(feature = "workbench")]
mod earley;
mod explain;
#[cfg(feature = "workbench")]
mod factored;
mod items;
mod lalr;
mod lr0;
mod lr1;
mod method;
mod precedence;
#[cfg(feature = "workbench")]
mod reasons;
mod report;
mod search;
mod sets;
mod shortest;
mod stacks;
#[cfg(feature = "workbench")]
mod strategies;
mod table;
mod trace;

pub use method::TableMethod;
pub use report::TableReport;
pub use table::{Table, Tables};
pub use trace::Ending;

#[cfg(feature = "workbench")]
pub use self::{
    earley::{EarleyChart, EarleyItem, EarleyOperation},
    explain::{Ambiguity, Example, USUAL_EFFORT},
    factored::Factored,
    items::{Cause, DottedRule, StateItem},
    precedence::{Overruled, Resolution},
    reasons::Reason,
    sets::{Lookahead, Sets},
    strategies::{Held, Operation, Strategy, StrategyStep, StrategyTrace},
    table::{Action, Cell, CellId, Row, StateId},
    trace::{StackEntry, Trace, TraceStep},
};
