//! Parse tables, and the classes of grammars that they define.

use std::fmt;
use std::sync::Arc;

use crate::budget::{Budget, Limits};
use crate::error::{Diagnostic, Error};
use crate::format::text::normal;
use crate::model::{Derivation, Grammar, Text};
use crate::tables::{Ending, Table, TableMethod, TableReport, Tables};

/// The LL or LR parse table of a grammar as it is written. Weights play no part in it. Cloning it is cheap.
///
/// ```
/// use stringsum::{Grammar, Limits, TableMethod};
///
/// let grammar: Grammar = "%left +\nE -> E + E | n".parse()?;
/// let table = grammar.parse_table(TableMethod::Lalr1, Limits::default())?;
/// assert_eq!((table.states(), table.conflicts(), table.resolved()), (Some(5), 0, 1));
/// let tree = table.parse(&["n", "+", "n", "+", "n"])?.unwrap();
/// assert_eq!(tree.to_string(), "(E (E (E n) + (E n)) + (E n))");
/// assert!(!grammar.is_in_class(TableMethod::Lalr1, Limits::default())?);
/// # Ok::<(), stringsum::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ParseTable {
    table: Arc<Table>,
    limits: Limits,
}

/// What a [`TableReport`] holds. By default it has the sets, the states, the table and the conflicts.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct TableReportOptions {
    is_brief: bool,
    string: Option<(Vec<Text>, Vec<usize>)>,
}

fn texts(words: &[impl AsRef<str>]) -> Vec<Text> {
    words.iter().map(|word| normal(word.as_ref()).into()).collect()
}

impl TableReportOptions {
    /// Whether to leave out all but the verdict, the first conflicts and the trace.
    pub fn brief(self, is_brief: bool) -> Self {
        Self { is_brief, ..self }
    }

    /// Adds the parser's steps on a string. At each conflict that it meets, the next of `choices` is the index of the
    /// action to take. Where there is no such choice or no such action, it takes the first.
    pub fn trace(self, words: &[impl AsRef<str>], choices: &[usize]) -> Self {
        Self { string: Some((texts(words), choices.to_vec())), ..self }
    }
}

impl Grammar {
    /// The grammar's parse table by `method`. Its precedence declarations resolve the conflicts of an LR table as they
    /// do in yacc. The limits also hold for each question that the table is asked.
    pub fn parse_table(&self, method: TableMethod, limits: Limits) -> Result<ParseTable, Error> {
        let budget = Budget::new(limits);
        Ok(ParseTable { table: Tables::new(self, &budget)?.build(method, &budget)?.into(), limits })
    }

    /// Whether the grammar is LL(1), LALR(1) and so on: whether its table has no conflict, even without the help of
    /// precedence.
    pub fn is_in_class(&self, method: TableMethod, limits: Limits) -> Result<bool, Error> {
        let budget = Budget::new(limits);
        Tables::new(self, &budget)?.is_in_class(method, &budget)
    }
}

/// A table displays as its verdict, such as `LALR(1): no (9 states, 1 conflict)`.
impl fmt::Display for ParseTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.table.verdict())
    }
}

impl ParseTable {
    /// The words, with each that the grammar lacks replaced by that of its class.
    fn terminals(&self, words: &[Text]) -> Vec<Text> {
        words.iter().map(|word| self.table.grammar().read_as(word)).collect()
    }

    /// The number of states of an LR table. No state shifts the end of the string, so Bison counts one more.
    pub fn states(&self) -> Option<usize> {
        self.table.states()
    }

    /// The number of cells that have several actions, after precedence.
    pub fn conflicts(&self) -> usize {
        self.table.conflicts().len()
    }

    /// The number of cells in which precedence has resolved a conflict.
    pub fn resolved(&self) -> usize {
        self.table.resolved().len()
    }

    /// A note that precedence changes no sum, if it has resolved a conflict.
    pub fn note(&self) -> Option<Diagnostic> {
        self.table.note()
    }

    /// The derivation that the table's parser finds, or `None` if it rejects the words or loops. At a conflict it does
    /// as yacc does: it prefers a shift, and otherwise the earliest rule.
    pub fn parse(&self, words: &[impl AsRef<str>]) -> Result<Option<Derivation>, Error> {
        match self.table.trace(&self.terminals(&texts(words)), &[], &Budget::new(self.limits))?.ending {
            Ending::Accepted(derivation) => Ok(Some(derivation)),
            Ending::Rejected { .. } | Ending::Loops { .. } => Ok(None),
        }
    }

    /// The table in full, with its first conflicts explained by example.
    pub fn report(&self, options: &TableReportOptions) -> Result<TableReport, Error> {
        let string = options.string.as_ref().map(|(words, choices)| (self.terminals(words), choices));
        let string = string.as_ref().map(|(words, choices)| (&words[..], &choices[..]));
        TableReport::new(&self.table, options.is_brief, string, &Budget::new(self.limits))
    }
}
