//! Reads a model from a text in any format.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::reading::{Read, Reading};
use super::text::{check_size, unreachable_rules};
use super::{FileFormat, Format, att, ebnf, grammophone, is_symbol_table, jflap, json, nltk, penn};
use crate::budget::{Budget, Limits};
use crate::error::{Diagnostic, Error, Place, Result};
use crate::model::Model;

/// Reads a model in any [`FileFormat`].
///
/// ```
/// use stringsum::{Importer, Reading};
///
/// let file = "0 1 7 2\n1\n";
/// assert!(Importer::new().read(file).is_err());
/// assert_eq!(Importer::new().readings(file), [Reading::Acceptor, Reading::Transducer]);
///
/// let importer = Importer::new().reading(Reading::Acceptor).input_symbols("<eps> 0\nowl 7\n");
/// assert!(importer.read(file)?.to_string().contains("0 -owl-> 1 [2]"));
/// # Ok::<(), stringsum::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Importer<'a> {
    file_name: Option<&'a str>,
    format: Option<FileFormat>,
    kind: Option<Format>,
    reading: Option<Reading>,
    symbols: [Option<&'a str>; 2],
    limits: Limits,
}

/// The result of [`Importer::to_text`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Imported {
    /// The model in Stringsum's text format.
    pub text: String,
    /// The format that the original text was in.
    pub format: FileFormat,
    /// The reading that was taken, if the file left one open.
    pub reading: Option<Reading>,
    /// Notes on how the text was read, and warnings. Their places are in the original text.
    pub notes: Vec<Diagnostic>,
}

impl Read {
    /// Puts a "read as" note first among the model's notes, and adds a warning if most rules are unreachable.
    fn announced(mut self) -> Self {
        let note = Diagnostic::note(format!("read as {}", self.taken_for));
        let is_said = |warning: &Diagnostic| {
            self.model.notes().iter().any(|own| own.message.starts_with(&warning.message))
        };
        let unreachable =
            if let Model::Grammar(grammar) = &self.model { unreachable_rules(grammar) } else { None };
        let unreachable = unreachable.filter(|warning| !is_said(warning));
        self.model.set_notes([&[note], self.model.notes(), unreachable.as_slice()].concat());
        self
    }
}

impl<'a> Importer<'a> {
    /// An importer that detects the format from the content.
    pub fn new() -> Self {
        Self::default()
    }

    /// The file's name, whose extension may show its format.
    pub fn file_name(self, name: impl Into<Option<&'a str>>) -> Self {
        Self { file_name: name.into(), ..self }
    }

    /// Sets the format, for when the guess is wrong.
    pub fn format(self, format: impl Into<Option<FileFormat>>) -> Self {
        Self { format: format.into(), ..self }
    }

    /// Sets the kind of model in a text of our own format, for when the guess is wrong.
    pub fn kind(self, kind: Format) -> Self {
        Self { format: Some(FileFormat::Stringsum), kind: Some(kind), ..self }
    }

    /// Chooses one of the [`readings`](Self::readings). It has no effect on a file of another format.
    pub fn reading(self, reading: impl Into<Option<Reading>>) -> Self {
        Self { reading: reading.into(), ..self }
    }

    /// The text of a symbol table for an AT&T file's inputs, and unless they have their own, its outputs.
    pub fn input_symbols(self, table: impl Into<Option<&'a str>>) -> Self {
        Self { symbols: [table.into(), self.symbols[1]], ..self }
    }

    /// The text of a symbol table for an AT&T file's outputs.
    pub fn output_symbols(self, table: impl Into<Option<&'a str>>) -> Self {
        Self { symbols: [self.symbols[0], table.into()], ..self }
    }

    /// Limits on the rules and memory that a file may expand to.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// The format that `text` would be read in.
    pub fn format_of(&self, text: &str) -> FileFormat {
        self.format.unwrap_or_else(|| FileFormat::of(&plain_lines(text), self.file_name))
    }

    /// The ways to read `text`, or none if it leaves nothing open.
    pub fn readings(&self, text: &str) -> &'static [Reading] {
        match self.format_of(text) {
            FileFormat::Att if att::has_choice(&plain_lines(text)) => {
                &[Reading::Acceptor, Reading::Transducer]
            }
            FileFormat::Jflap if jflap::has_choice(text) => &[Reading::FinalState, Reading::EmptyStack],
            _ => &[],
        }
    }

    /// Reads the model. If it was in another format, the first of its [notes](Model::notes) says how it was read.
    pub fn read(&self, text: &str) -> Result<Model, Error> {
        if !crate::IS_STARTER
            && let Some((_, read)) = self.foreign(text)?
        {
            return Ok(read.model);
        }
        let mut model = self.kind.unwrap_or_else(|| Format::of(text)).read(text)?;
        if let (None, Model::Grammar(_), Some(doubt)) = (self.format, &model, grammophone::doubt(text)) {
            model.set_notes([model.notes(), &[doubt]].concat());
        }
        Ok(model)
    }

    /// Whether [`Self::read`] takes `text` for a grammar in our own format, whatever the text's mistakes.
    #[cfg(feature = "workbench")]
    pub fn is_own_grammar(&self, text: &str) -> bool {
        let text = &*plain_lines(text);
        let is_foreign = self.format_of(text) != FileFormat::Stringsum || is_symbol_table(text);
        !is_foreign && !nltk::has_open_escape(text) && Format::of(text) == Format::Grammar
    }

    /// The model in Stringsum's text format. A text that is in it already comes back as it is, unchecked.
    pub fn to_text(&self, text: &str) -> Result<Imported, Error> {
        let Some((format, Read { model, reading, comments, .. })) = self.foreign(text)? else {
            let notes = grammophone::doubt(text).into_iter().filter(|_| self.format.is_none()).collect();
            return Ok(Imported { text: text.into(), format: FileFormat::Stringsum, reading: None, notes });
        };
        let lines = comments.iter().flat_map(|comment| comment.split(['\n', '\r']));
        let heading: String = lines.map(|line| format!("# {}\n", line.trim())).collect();
        Ok(Imported { text: format!("{heading}{model}"), format, reading, notes: model.notes().into() })
    }

    /// Reads a text in another tool's format, or returns `None` if the text is in our own.
    fn foreign(&self, text: &str) -> Result<Option<(FileFormat, Read)>> {
        let (text, budget) = (&*plain_lines(text), &Budget::new(self.limits));
        let refuse =
            |cause: &str, help: &str| Err(Diagnostic::error(cause).at(Place::new(1, 0, 1)).help(help).into());
        let format = self.format_of(text);
        if format == FileFormat::Stringsum {
            check_size(text, budget)?;
        }
        let read = match format {
            FileFormat::Stringsum | FileFormat::Att if self.kind.is_none() && is_symbol_table(text) => {
                return refuse(
                    "this is a symbol table, not a model",
                    "give it along with the AT&T file that it belongs to",
                );
            }
            // NLTK has no escapes, so `'\'` is a word there and a mistake here.
            FileFormat::Stringsum if self.format.is_none() && nltk::has_open_escape(text) => {
                let read = text.parse::<Model>().is_err().then(|| nltk::read(text, budget).ok()).flatten();
                return Ok(read.map(|read| (FileFormat::Nltk, read.announced())));
            }
            FileFormat::Stringsum => return Ok(None),
            FileFormat::Nltk => nltk::read(text, budget),
            FileFormat::Grammophone => grammophone::read(text, budget),
            FileFormat::Jflap => jflap::read(text, self.reading, budget),
            FileFormat::Att | FileFormat::Foma => {
                let tables = self.symbols.map(|table| table.map(plain_lines));
                att::read(text, self.reading, tables, format == FileFormat::Foma, budget)
            }
            FileFormat::Kaldi => {
                let words = self.symbols[1].or(self.symbols[0]).map(plain_lines);
                att::read_kaldi(text, words.as_deref(), budget)
            }
            FileFormat::Ebnf => ebnf::read(text, budget),
            FileFormat::Penn => penn::read(text, budget),
            FileFormat::Json => json::read(text, budget),
            FileFormat::Yacc
            | FileFormat::Antlr
            | FileFormat::Lark
            | FileFormat::Abnf
            | FileFormat::Gbnf
            | FileFormat::Dcg => super::grammar_format::read(format, text, budget),
            FileFormat::Htk
            | FileFormat::Dot
            | FileFormat::Automatarium
            | FileFormat::Table
            | FileFormat::Alto => super::data_format::read(format, text, budget),
            FileFormat::Latex => {
                return refuse("LaTeX is written, but not read", "open the model that it was made from");
            }
        };
        Ok(Some((format, read?.announced())))
    }
}

/// The text with every line end written as `\n`.
fn plain_lines(text: &str) -> Cow<'_, str> {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text.into() }
}
