//! A table with its sets, states and conflicts, and perhaps a trace, with names in place of numbers.
//!
//! The fields' names are the JSON keys of `stringsum table`, and so are stable.

mod build;
mod text;

use std::fmt;
use std::sync::Arc;

use serde::{Serialize, Serializer};

use super::TableMethod;

/// All that `stringsum table` prints about a [`ParseTable`](crate::ParseTable). It displays as that command's text,
/// and serializes as its JSON.
#[derive(Clone, Debug, Serialize)]
pub struct TableReport {
    #[serde(skip)]
    verdict: String,
    method: TableMethod,
    member: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    states: Option<usize>,
    conflicts: usize,
    resolved: usize,
    #[serde(flatten)]
    contents: Option<Contents>,
    conflict_cells: Vec<Conflict>,
    #[serde(skip_serializing_if = "Option::is_none")]
    trace: Option<Traced>,
}

/// A symbol, or the end of the string.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Label(Arc<Spellings>);

#[derive(Debug, PartialEq, Eq, Hash)]
struct Spellings {
    /// The name in JSON, where the end of the string is `null`.
    plain: Option<String>,
    /// The name in text, where a word is quoted if it could be taken for something else.
    shown: String,
}

impl Serialize for Label {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.plain.serialize(serializer)
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.shown)
    }
}

fn as_map<S: Serializer, T: Serialize>(pairs: &[(Label, T)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(key, value)| (key, value)))
}

/// What a brief report leaves out.
#[derive(Clone, Debug, Serialize)]
struct Contents {
    rules: Vec<NumberedRule>,
    nullable: Vec<Label>,
    #[serde(serialize_with = "as_map")]
    first: Vec<(Label, Vec<Label>)>,
    #[serde(serialize_with = "as_map")]
    follow: Vec<(Label, Vec<Label>)>,
    #[serde(skip)]
    columns: Vec<Label>,
    table: Vec<TableRow>,
    resolved_cells: Vec<Conflict>,
}

#[derive(Clone, Debug, Serialize)]
struct NumberedRule {
    number: u32,
    rule: String,
}

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "lowercase")]
enum RowName {
    State(u32),
    Nonterminal(Label),
}

/// An action, with its rule's number in the user's text. It serializes as it displays.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Act(&'static str, Option<u32>);

impl fmt::Display for Act {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0).and(self.1.map_or(Ok(()), |number| write!(f, " {number}")))
    }
}

impl Serialize for Act {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

#[derive(Clone, Debug, Serialize)]
struct TableRow {
    #[serde(flatten)]
    row: RowName,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    items: Vec<RowItem>,
    cells: Vec<RowCell>,
    #[serde(serialize_with = "as_map", skip_serializing_if = "Vec::is_empty")]
    goto: Vec<(Label, u32)>,
}

#[derive(Clone, Debug, Serialize)]
struct RowItem {
    item: String,
    kernel: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    lookaheads: Option<Vec<Label>>,
}

#[derive(Clone, Debug, Serialize)]
struct RowCell {
    word: Label,
    actions: Vec<Act>,
}

#[derive(Clone, Debug, Serialize)]
struct Conflict {
    #[serde(flatten)]
    row: RowName,
    word: Label,
    actions: Vec<Act>,
    /// For each action, the items or the sets behind it.
    causes: Vec<Vec<String>>,
    overruled: Vec<Loser>,
    /// Whether an example was looked for to the end. If so and there is none, no input reaches the cell.
    explained: bool,
    example: Option<Input>,
    ambiguity: Option<TwoTrees>,
    /// Whether an ambiguity was looked for.
    #[serde(skip)]
    is_searched: bool,
}

#[derive(Clone, Debug, Serialize)]
struct Loser {
    action: Act,
    reason: String,
}

#[derive(Clone, Debug, Serialize)]
struct Input {
    words: Vec<Label>,
    stack: Vec<Label>,
    viable: Vec<Act>,
    choices: Option<Vec<usize>>,
}

#[derive(Clone, Debug, Serialize)]
struct TwoTrees {
    words: Vec<Label>,
    position: usize,
    actions: [Act; 2],
    trees: [String; 2],
    choices: [Option<Vec<usize>>; 2],
}

#[derive(Clone, Debug, Serialize)]
struct Traced {
    words: Vec<Label>,
    steps: Vec<Step>,
    #[serde(flatten)]
    outcome: Outcome,
}

#[derive(Clone, Debug, Serialize)]
struct Step {
    stack: Vec<Label>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    states: Vec<u32>,
    position: usize,
    action: Option<Act>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rule: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    alternatives: Vec<Act>,
}

#[derive(Clone, Debug, Serialize)]
#[serde(tag = "outcome", rename_all = "lowercase")]
enum Outcome {
    Accepted { tree: String },
    Rejected { expected: Vec<Label> },
    Looping { from: usize },
}
