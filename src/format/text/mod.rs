//! Stringsum's own text format, as `docs/text-format.md` describes it.
//!
//! Reading goes line by line, so one mistake costs one line and the rest is still checked.

mod arc_doubts;
mod arc_line;
mod automaton;
mod cursor;
mod directive;
#[cfg(feature = "workbench")]
pub(crate) mod edit;
#[cfg(feature = "workbench")]
mod edit_pushdown;
mod epda;
mod grammar;
#[cfg(feature = "workbench")]
pub(crate) mod highlight;
#[cfg(feature = "workbench")]
mod highlight_adjoining;
mod lig;
mod notation;
mod pattern;
mod pushdown;
mod regex;
mod rule_line;
mod tag;
#[cfg(feature = "workbench")]
mod textbook;
pub(crate) mod thompson;
mod two_level;
mod write;

use std::borrow::Cow;
use std::str::FromStr;

use icu_normalizer::ComposingNormalizerBorrowed;
use serde::{Deserialize, Serialize};

pub(crate) use self::arc_line::letter_range;
pub(crate) use self::automaton::FARTHEST;
pub(crate) use self::cursor::is_space;
use self::cursor::{Cursor, lines};
pub(crate) use self::grammar::repeated_precedences;
pub(crate) use self::notation::unreachable_rules;
pub(crate) use self::pattern::text as pattern_text;
pub(crate) use self::write::{distinct_names, quoted};
pub use self::write::{plain_or_quoted, symbol_texts};
use crate::budget::{Budget, Limit};
use crate::error::{Diagnostic, Error, Place};
use crate::model::{Automaton, Grammar, Model, Pushdown, TreeAdjoining};

#[cfg(feature = "workbench")]
pub use self::automaton::read_draft;
#[cfg(feature = "workbench")]
pub use self::pushdown::read_draft as read_pushdown_draft;

/// The kind of model that a text in Stringsum's format is read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Format {
    /// A grammar in the text format, which takes in NLTK's.
    Grammar,
    /// A finite automaton or transducer in the text format.
    Automaton,
    /// A pushdown automaton in the text format.
    Pushdown,
    /// A controller and a controllee in the text format.
    TwoLevel,
    /// A tree-adjoining grammar in the text format.
    Tag,
    /// A linear indexed grammar in the text format.
    Lig,
    /// An embedded pushdown automaton in the text format.
    Epda,
}

impl Format {
    /// Tells the format from the first lines.
    pub fn of(text: &str) -> Self {
        Self::evidence(text).map_or(Self::Grammar, |(format, _)| format)
    }

    /// The format, and the first line that shows it.
    fn evidence(text: &str) -> Option<(Self, Place)> {
        lines(text).find_map(|mut line| {
            if line.is_finished() {
                return None;
            }
            let place = line.rest();
            match directive::name(&mut line) {
                Some((name, _)) => directive::format(&name),
                // Only a grammar quotes a nonterminal, and nothing inside the quotes is evidence.
                None if line.sees("%") => Some(Self::Grammar),
                None if arc_line::looks_like_arc(&line) => Some(Self::Automaton),
                None if tag::looks_like_tree(&line) => Some(Self::Tag),
                None if lig::looks_like_rule(&line) => Some(Self::Lig),
                None => Some(Self::Grammar),
            }
            .map(|format| (format, place))
        })
    }

    /// Reads a model in this format.
    pub fn read(self, text: &str) -> Result<Model, Error> {
        match self {
            Self::Grammar => notation::read(text).map(Model::Grammar),
            _ if crate::IS_STARTER => Err(Diagnostic::error("the starter reads only grammars").into()),
            Self::Automaton => automaton::read(text).map(Model::Automaton),
            Self::Pushdown => pushdown::read(text).map(Model::Pushdown),
            Self::TwoLevel => two_level::read(text).map(Model::TreeAdjoining),
            Self::Tag => tag::read(text).map(Model::TreeAdjoining),
            Self::Lig => lig::read(text).map(Model::TreeAdjoining),
            Self::Epda => epda::read(text).map(Model::TreeAdjoining),
        }
    }

    /// Whether a text in this format holds a [`TreeAdjoining`] model.
    pub fn is_tree_adjoining(self) -> bool {
        matches!(self, Self::TwoLevel | Self::Tag | Self::Lig | Self::Epda)
    }
}

impl FromStr for Model {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Format::of(text).read(text)
    }
}

impl FromStr for Grammar {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match Format::evidence(text) {
            Some((Format::Automaton | Format::Pushdown, place)) => {
                Err(Diagnostic::error("this is an automaton, and a grammar is needed here")
                    .at(place)
                    .help("a grammar has rules such as `S -> NP VP`")
                    .into())
            }
            Some((format, place)) if format.is_tree_adjoining() => Err(Diagnostic::error(
                "this model is tree-adjoining, and a context-free grammar is needed here",
            )
            .at(place)
            .help("a grammar has rules such as `S -> NP VP`")
            .into()),
            _ => notation::read(text),
        }
    }
}

impl FromStr for Automaton {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match Format::evidence(text) {
            Some((Format::Pushdown, place)) => {
                let error =
                    Diagnostic::error("this is a pushdown automaton, and a finite one is needed here")
                        .at(place);
                Err(error.help("give it in place of the grammar").into())
            }
            Some((format, place)) if format.is_tree_adjoining() => {
                let error =
                    Diagnostic::error("this model is tree-adjoining, and a finite automaton is needed here");
                Err(error.at(place).help("give it in place of the grammar").into())
            }
            _ => automaton::read(text),
        }
    }
}

impl FromStr for Pushdown {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        pushdown::read(text)
    }
}

impl FromStr for TreeAdjoining {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match Format::of(text) {
            Format::Tag => tag::read(text),
            Format::Lig => lig::read(text),
            Format::Epda => epda::read(text),
            _ => two_level::read(text),
        }
    }
}

impl Automaton {
    /// The deterministic automaton of a regular expression over words, such as `the .* (dog | cat)`.
    /// Each string that matches has weight one. `.` is any word of the grammar that it is intersected with.
    pub fn from_regex(expression: &str) -> Result<Self, Error> {
        let mut line = Cursor::new(1, expression);
        let whole = line.rest();
        Ok(regex::read(&mut line, whole)?)
    }
}

/// Refuses a text whose reading would pass the limit on memory, judging by its lines, bars and symbols.
pub fn check_size(text: &str, budget: &Budget) -> Result<(), Error> {
    let cost = |pair: &[u8]| match *pair {
        [before, b'\n'] if before != b'\n' => 350,
        [_, b'|'] => 200,
        [b' ' | b'\t' | b')' | b']', b'!'..=u8::MAX] | [b'\'', b'\''] | [b'"', b'"'] | [_, b'('] => 70,
        _ => 4,
    };
    budget.allow(Limit::Memory, text.as_bytes().windows(2).map(cost).sum())
}

/// The text in Unicode NFC, the form in which all text is compared.
pub(crate) fn normal(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { text.into() } else { ComposingNormalizerBorrowed::new_nfc().normalize(text) }
}

/// Whether a bare symbol spells the empty string.
pub(crate) fn is_empty_word(word: &str) -> bool {
    word.len() <= 7 && matches!(&*word.to_lowercase(), "ε" | "ϵ" | "λ" | "eps" | "epsilon")
}

/// Reads a whole text as one quoted symbol.
pub(crate) fn unquoted(text: &str) -> Option<String> {
    let mut cursor = Cursor::new(1, text);
    cursor.quoted().ok().flatten().filter(|_| cursor.peek().is_none())
}
