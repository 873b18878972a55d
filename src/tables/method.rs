//! The ways to build a parse table.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::{Error, named};

/// A way to build a [`ParseTable`](crate::ParseTable). Each defines a class: the grammars whose table has no conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum TableMethod {
    /// LL(1): top-down, with each rule chosen by the next word.
    Ll1,
    /// LR(0): bottom-up, reducing whatever the next word is.
    Lr0,
    /// SLR(1): the LR(0) states, reducing before the words that can follow the rule's head anywhere.
    Slr1,
    /// LALR(1): the LR(0) states, reducing before the words that can follow in that state, as yacc does.
    Lalr1,
    /// Canonical LR(1), in which states that differ in their lookaheads are kept apart.
    Lr1,
}

const TABLE: [(TableMethod, &str, &str); 5] = [
    (TableMethod::Ll1, "ll1", "LL(1)"),
    (TableMethod::Lr0, "lr0", "LR(0)"),
    (TableMethod::Slr1, "slr1", "SLR(1)"),
    (TableMethod::Lalr1, "lalr1", "LALR(1)"),
    (TableMethod::Lr1, "lr1", "LR(1)"),
];

impl TableMethod {
    /// Every method.
    pub fn all() -> impl Iterator<Item = Self> {
        TABLE.iter().map(|entry| entry.0)
    }

    /// The name used on the command line and in links, such as `lalr1`.
    pub fn name(self) -> &'static str {
        TABLE[self as usize].1
    }

    /// The name as textbooks print it, such as `LALR(1)`.
    pub fn title(self) -> &'static str {
        TABLE[self as usize].2
    }
}

/// A method displays as its [name](TableMethod::name).
impl fmt::Display for TableMethod {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A method is read from its [name](TableMethod::name), in any case.
impl FromStr for TableMethod {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Ok(named(name, "method", &TABLE.map(|entry| entry.0), Self::name)?)
    }
}
