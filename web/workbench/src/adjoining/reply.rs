//! The replies that only the Tree-adjoining view gets.

use serde::{Deserialize, Serialize};

use crate::{Label, Links};

/// Which of the view's optional panels there are.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Parts {
    /// The diagram and the run of an EPDA or a pushdown controllee.
    pub machine: bool,
    /// The pop computations.
    pub pops: bool,
}

/// Why the model derives the string, or why it does not.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Verdict {
    /// Whether the model derives the string.
    pub is_derived: bool,
    /// The reason, in a few sentences.
    pub text: String,
}

/// The control word of the chosen spine: the labels of the rules along it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ControlWord {
    /// The index of the spine, from 0.
    pub spine: usize,
    /// How many spines the derivation has.
    pub count: usize,
    /// The CSS class of the spine's colour.
    pub hue: String,
    /// The labels from the top of the spine down, each with its links to other parts of the page.
    pub labels: Vec<(String, Links)>,
}

/// A tree-adjoining derivation, shown step by step.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Walkthrough {
    /// How many steps the derivation has.
    pub count: usize,
    /// How many steps have been taken, if the user is stepping through them.
    pub taken: Option<usize>,
    /// A description of the last step taken.
    pub caption: String,
    /// The sentential forms near the current one. A TAG has none.
    pub forms: Vec<Form>,
}

/// A sentential form of a grammar, or a configuration of an automaton.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Form {
    /// How many steps lead to this form.
    pub number: usize,
    /// The form's pieces, from left to right.
    pub pieces: Vec<FormPiece>,
    /// The rules of the step that led to this form.
    pub rule: String,
    /// The links from that step to other parts of the page.
    pub links: Links,
}

/// A piece of a sentential form: a word, a state, or a nonterminal with its stack.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FormPiece {
    /// The word, state or nonterminal, which is written before the stack.
    pub label: Label,
    /// The stack's text, and the CSS class of its spine's colour.
    pub stack: Option<(String, String)>,
}
