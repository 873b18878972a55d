//! What the user has chosen in the Tables view.

use serde::{Deserialize, Serialize};
use stringsum::TableMethod;

/// The parser that the view shows.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Method {
    /// A parser that follows a table.
    Table(TableMethod),
    /// Earley's item sets.
    Earley,
    /// The top-down, shift-reduce and left-corner parsers side by side.
    Strategies,
}

impl Default for Method {
    fn default() -> Self {
        Self::Table(TableMethod::Ll1)
    }
}

impl Method {
    /// Every method, with its name in links.
    pub fn all() -> Vec<(&'static str, Self)> {
        let tables = TableMethod::all().map(|method| (method.name(), Self::Table(method)));
        tables.chain([("earley", Self::Earley), ("strategies", Self::Strategies)]).collect()
    }
}

/// What the user asks why of.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Question {
    /// A cell of the table.
    Cell,
    /// A word of a FIRST set.
    First,
    /// A word of a FOLLOW set.
    Follow,
    /// That a symbol derives ε.
    Nullable,
}

/// The choices in the Tables view. Symbols are identified by their text, so a question survives an edit.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TableChoice {
    /// The parser.
    pub method: Method,
    /// Whether the tables are those of the grammar after `remove-left-recursion` and `left-factor`.
    pub is_factored: bool,
    /// The question that is asked, about `row` and `word`.
    pub question: Option<Question>,
    /// A nonterminal, or the number of a state.
    pub row: String,
    /// A word. Blank stands for the end of the string.
    pub word: String,
    /// The index of the action to take at each conflict that the trace meets.
    pub choices: Vec<usize>,
    /// The row from which a large table is shown, and the state from which a large automaton is drawn.
    pub state: Option<usize>,
}
