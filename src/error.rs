//! What can go wrong, and where.

use std::fmt;

use serde::ser::SerializeStruct;
use serde::{Deserialize, Serialize};

use crate::limits::Limit;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why there is no result.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is wrong. There is at least one diagnostic.
    #[error("{}", .0.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n"))]
    Input(Vec<Diagnostic>),
    /// The work would pass one of the [`Limits`](crate::Limits).
    #[error("this needs at least {}, and the limit is {}", limit.amount(*need), limit.amount(*allowed))]
    #[non_exhaustive]
    Limit {
        /// The limit that would be passed.
        limit: Limit,
        /// A lower bound on what the work needs.
        need: u64,
        /// The limit's value.
        allowed: u64,
    },
    /// The question has no answer in this semiring, such as an irrational sum under `rational`.
    #[error("{0}")]
    NoAnswer(String),
    /// A sum in a [`CommutativeSemiring`](crate::CommutativeSemiring) has infinitely many terms, and the
    /// semiring cannot add them up.
    #[error("{0}")]
    Cycle(CycleError),
}

/// Why a [`CommutativeSemiring`](crate::CommutativeSemiring) cannot sum the derivations that go round a cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CycleError {
    /// The semiring has neither a star nor a fixed-point test.
    #[error("there are infinitely many derivations to sum, so the semiring needs `star` or `has_converged`")]
    NoStar,
    /// The cycle is nonlinear, Newton's method has not reached its limit exactly, and the semiring has no
    /// fixed-point test to say when it is near enough.
    #[error(
        "Newton's method only approaches this sum, so the semiring needs `has_converged` to say when to stop"
    )]
    NoFixedPointTest,
    /// The semiring has no star for the weight of the cycle, or an iteration led to a value such as NaN.
    #[error("the sum over the derivations that go round a cycle diverges in this semiring")]
    Diverges,
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Input(vec![diagnostic])
    }
}

/// A stretch of one line of a model's text. Lines and columns count from 1, columns in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Place {
    /// The line.
    pub line: u32,
    /// The column of the first character.
    pub column: u32,
    /// The column after the last character.
    pub end_column: u32,
}

impl Place {
    /// The characters `start..end` of a line, counted from 0.
    #[cfg_attr(feature = "workbench", visibility::make(pub))]
    pub(crate) fn new(line: u32, start: usize, end: usize) -> Self {
        Self { line, column: start as u32 + 1, end_column: end as u32 + 1 }
    }

    /// This place, stretched to the end of `last` if that is on the same line.
    pub(crate) fn through(self, last: Place) -> Self {
        if last.line == self.line { Self { end_column: last.end_column, ..self } } else { self }
    }
}

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// The input is refused.
    Error,
    /// The input is read, but may not mean what its author thinks.
    Warning,
    /// A choice that was made in reading the input.
    Note,
}

/// A message about the input: its place, its cause and a way to mend it.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[non_exhaustive]
pub struct Diagnostic {
    /// How much the problem matters.
    pub severity: Severity,
    /// Where the problem is, if it concerns one place.
    pub place: Option<Place>,
    /// The cause.
    pub message: String,
    /// A way to mend the problem.
    pub help: Option<String>,
    /// Changes to the text that mend the problem.
    #[serde(default)]
    pub fix: Option<Fix>,
}

/// Text formats leave out a `fix` that is `None`. Binary ones have no keys, and so must keep every field.
impl Serialize for Diagnostic {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let has_fix = self.fix.is_some() || !serializer.is_human_readable();
        let mut fields = serializer.serialize_struct("Diagnostic", 4 + usize::from(has_fix))?;
        fields.serialize_field("severity", &self.severity)?;
        fields.serialize_field("place", &self.place)?;
        fields.serialize_field("message", &self.message)?;
        fields.serialize_field("help", &self.help)?;
        if has_fix { fields.serialize_field("fix", &self.fix) } else { fields.skip_field("fix") }?;
        fields.end()
    }
}

/// Changes to a text that settle what a [`Diagnostic`] is about.
///
/// ```
/// let text = "S -> a S | lambda";
/// let grammar: stringsum::Grammar = text.parse()?;
/// let fix = grammar.notes()[0].fix.as_ref().unwrap();
/// assert_eq!(fix.apply(text), "S -> a S | ε");
/// # Ok::<(), stringsum::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fix {
    /// What the fix does, in a few words that suit a button.
    pub title: String,
    /// The changes, in the order of the text. They do not overlap.
    pub replacements: Vec<Replacement>,
}

/// One change of a [`Fix`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Replacement {
    /// The characters to take out. For an insertion, the place is empty.
    pub place: Place,
    /// The text to put there.
    pub text: String,
}

impl Fix {
    #[cfg_attr(feature = "workbench", visibility::make(pub))]
    pub(crate) fn new(
        title: impl Into<String>,
        replacements: impl IntoIterator<Item = (Place, String)>,
    ) -> Self {
        let mut replacements: Vec<_> =
            replacements.into_iter().map(|(place, text)| Replacement { place, text }).collect();
        replacements.sort_by_key(|replacement| replacement.place);
        Self { title: title.into(), replacements }
    }

    /// The text that the diagnostic is about, with the changes made. Its line ends are kept.
    pub fn apply(&self, text: &str) -> String {
        let mut mended = String::with_capacity(text.len());
        let mut replacements = self.replacements.iter().peekable();
        let (mut chars, mut here, mut resume) = (text.chars().peekable(), (1, 1), (1, 1));
        loop {
            let c = chars.next();
            let is_line_end = matches!(c, None | Some('\n' | '\r'));
            let is_due = |next: &&Replacement| {
                next.place.line == here.0 && (is_line_end || next.place.column <= here.1)
            };
            while let Some(Replacement { place, text }) = replacements.next_if(is_due) {
                mended += text;
                resume = (place.line, place.end_column);
            }
            let Some(c) = c else { return mended };
            mended.extend((is_line_end || here >= resume).then_some(c));
            let ends_line = c == '\n' || c == '\r' && chars.peek() != Some(&'\n');
            here = if ends_line { (here.0 + 1, 1) } else { (here.0, here.1 + 1) };
        }
    }
}

impl Diagnostic {
    #[cfg_attr(feature = "workbench", visibility::make(pub))]
    pub(crate) fn error(message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, place: None, message: message.into(), help: None, fix: None }
    }

    pub(crate) fn warning(message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(message) }
    }

    pub(crate) fn note(message: impl Into<String>) -> Self {
        Self { severity: Severity::Note, ..Self::error(message) }
    }

    #[cfg_attr(feature = "workbench", visibility::make(pub))]
    pub(crate) fn at(self, place: impl Into<Option<Place>>) -> Self {
        Self { place: place.into(), ..self }
    }

    #[cfg_attr(feature = "workbench", visibility::make(pub))]
    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    #[cfg_attr(feature = "workbench", visibility::make(pub))]
    pub(crate) fn fix(self, fix: impl Into<Option<Fix>>) -> Self {
        Self { fix: fix.into(), ..self }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = self.place {
            write!(f, "{}:{}: ", place.line, place.column)?;
        }
        f.write_str(&self.message)?;
        self.help.iter().try_for_each(|help| write!(f, "; {help}"))
    }
}

/// The start of `text` between backticks, for a message that must stay short whatever was typed.
pub fn cite(text: &str) -> String {
    const LONGEST: usize = 60;
    let mut shown = String::new();
    for c in text.chars().take(LONGEST) {
        if c.is_control() { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    let more = if text.chars().nth(LONGEST).is_some() { "…" } else { "" };
    format!("`{shown}{more}`")
}

/// The one of `choices` that has this name, in any case. `what` is their kind, such as "semiring".
pub(crate) fn named<T: Copy>(
    name: &str,
    what: &str,
    choices: &[T],
    name_of: fn(T) -> &'static str,
) -> Result<T, Diagnostic> {
    choices.iter().copied().find(|&choice| name_of(choice).eq_ignore_ascii_case(name)).ok_or_else(|| {
        let names: Vec<_> = choices.iter().copied().map(name_of).collect();
        Diagnostic::error(format!("{} is not a {what}", cite(name)))
            .help(format!("choose one of {}", names.join(", ")))
    })
}

/// The choice that `word` is most likely a misspelling of.
pub(crate) fn nearest<'a>(word: &str, choices: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.chars().take(100).collect::<String>().to_lowercase();
    let distances = choices.into_iter().map(|c| (strsim::osa_distance(&word, &c.to_lowercase()), c));
    let (distance, choice) = distances.min_by_key(|&(distance, _)| distance)?;
    (distance <= word.chars().count() / 3).then_some(choice)
}
