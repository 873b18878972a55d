//! Links between corresponding elements of figures and lists. Pointing at an element highlights every element whose
//! `is` has one of the keys in its `lights`.

use std::fmt::{self, Write};
use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::error::Place;

/// A name that things in different figures and lists can share.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "workbench"), expect(dead_code, reason = "the page makes most keys"))]
pub enum Key {
    /// A step of the user's derivation, and its images in other trees.
    Step(usize),
    /// Words of the string.
    Words(Range<usize>),
    /// A cell of the chart.
    Cell(Range<usize>),
    /// The tree nodes that cover exactly these words.
    Covering(Range<usize>),
    /// Arcs, by their positions on the path.
    Arcs(Range<usize>),
    /// A rule of a generated grammar, in its list.
    Rule(usize),
    /// The tree nodes that use the rule with this number.
    Uses(usize),
    /// A state, by the number of its figure among those of a construction, and its own number.
    State(usize, usize),
}

impl Key {
    pub fn word(index: usize) -> Self {
        Self::Words(index..index + 1)
    }

    pub fn arc(position: usize) -> Self {
        Self::Arcs(position..position + 1)
    }
}

/// A range is one token, so that a tree's links stay linear in its size.
impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Step(step) => write!(f, "n{step}"),
            Self::Words(words) if words.len() == 1 => write!(f, "w{}", words.start),
            Self::Words(words) => write!(f, "w{words:?}"),
            Self::Cell(words) => write!(f, "c{}-{}", words.start, words.end),
            Self::Covering(words) => write!(f, "s{}-{}", words.start, words.end),
            Self::Arcs(arcs) if arcs.len() == 1 => write!(f, "p{}", arcs.start),
            Self::Arcs(arcs) => write!(f, "p{arcs:?}"),
            Self::Rule(rule) => write!(f, "r{rule}"),
            Self::Uses(rule) => write!(f, "u{rule}"),
            Self::State(figure, state) => write!(f, "q{figure}-{state}"),
        }
    }
}

/// One of the user's texts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Source {
    /// The grammar.
    Grammar,
    /// The automaton.
    Automaton,
}

impl Source {
    /// The text's name on the page.
    pub fn name(self) -> &'static str {
        match self {
            Self::Grammar => "Grammar",
            Self::Automaton => "Automaton",
        }
    }
}

/// The values of an element's `data-is`, `data-lights`, `data-place`, `data-cell`, `data-set` and `data-edit` attributes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Links {
    /// The keys that identify the element, separated by spaces.
    pub is: String,
    /// The keys and ranges of keys to highlight when the element is pointed at, separated by spaces.
    pub lights: String,
    /// The place that the element comes from: a [`Source`]'s name, the line, the column and the end column.
    pub place: String,
    /// The chart cell that choosing the element selects, as two positions in the string.
    pub cell: String,
    /// The fields of a link that choosing the element sets.
    pub set: String,
    /// How the drawing tools identify the element: `state`, its position and its name, or `arc` and its line.
    pub edit: String,
}

fn append(keys: &mut String, key: Key) {
    let space = if keys.is_empty() { "" } else { " " };
    // Writing to a string cannot fail.
    let _ = write!(keys, "{space}{key}");
}

impl Links {
    pub fn is(mut self, key: Key) -> Self {
        append(&mut self.is, key);
        self
    }

    pub fn lights(mut self, key: Key) -> Self {
        append(&mut self.lights, key);
        self
    }

    /// Adds a key to both `is` and `lights`, so that the elements which share it highlight each other.
    pub fn shares(self, key: Key) -> Self {
        self.is(key.clone()).lights(key)
    }

    pub fn at(self, source: Source, place: Option<Place>) -> Self {
        let text = |p: Place| format!("{} {} {} {}", source.name(), p.line, p.column, p.end_column);
        Self { place: place.map(text).unwrap_or_default(), ..self }
    }

    pub fn selects(self, words: &Range<usize>) -> Self {
        Self { cell: format!("{} {}", words.start, words.end), ..self }
    }

    /// The links of the word with this index in the string.
    pub fn of_word(index: usize) -> Self {
        Self::default().shares(Key::word(index))
    }

    /// The single keys in a value of `lights`.
    #[cfg(feature = "workbench")]
    pub fn keys(lights: &str) -> impl Iterator<Item = String> {
        lights.split_whitespace().flat_map(|token| {
            let range = token.split_at_checked(1).and_then(|(kind, range)| {
                let (start, end) = range.split_once("..")?;
                Some((kind, start.parse::<usize>().ok()?..end.parse().ok()?))
            });
            match range {
                Some((kind, range)) => range.map(|index| format!("{kind}{index}")).collect(),
                None => vec![token.to_string()],
            }
        })
    }

    /// Parses a value of the `place` attribute.
    #[cfg(feature = "workbench")]
    pub fn place(place: &str) -> Option<(Source, Place)> {
        let mut parts = place.split(' ');
        let name = parts.next()?;
        let source = [Source::Grammar, Source::Automaton].into_iter().find(|source| source.name() == name)?;
        let mut number = || parts.next()?.parse().ok();
        Some((source, Place { line: number()?, column: number()?, end_column: number()? }))
    }
}
