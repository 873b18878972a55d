//! Writes a model in another tool's format, with warnings of what is lost on the way.

use super::exported::Exported;
use super::{FileFormat, att, gbnf, grammophone, jflap, json, lark, latex, nltk, yacc};
use crate::error::{Diagnostic, Error, Result};
use crate::model::{Automaton, Model};
use crate::semiring::Semiring;

impl Model {
    /// The formats that hold this kind of model.
    pub fn formats(&self) -> Vec<FileFormat> {
        use FileFormat::*;
        let own: &[FileFormat] = match self {
            Self::Grammar(_) => &[Nltk, Grammophone, Jflap, Yacc, Lark, Gbnf],
            Self::Automaton(automaton) if automaton.arcs.iter().any(|arc| arc.wildcard.is_some()) => &[],
            Self::Automaton(automaton) if automaton.is_transducer() => &[Att, Foma],
            Self::Automaton(_) => &[Att, Foma, Jflap],
            Self::Pushdown(_) => &[Jflap],
            Self::TreeAdjoining(_) => &[],
        };
        [&[Stringsum], own, &[Json, Latex]].concat()
    }

    /// The model in one of its [`formats`](Self::formats). `semiring` says whether its weights are costs,
    /// and with `None` its own `%semiring` does.
    ///
    /// ```
    /// use stringsum::{FileFormat, Model};
    ///
    /// let model: Model = "S -> a S b [1/4] | ε [3/4]".parse()?;
    /// let exported = model.export(FileFormat::Grammophone, None)?;
    /// assert_eq!(exported.text, "S -> a S b .\nS -> .\n");
    /// assert!(exported.warnings[0].message.contains("no weights"));
    /// # Ok::<(), stringsum::Error>(())
    /// ```
    pub fn export(&self, format: FileFormat, semiring: Option<Semiring>) -> Result<Exported, Error> {
        let mut exported = self.write(format, semiring.or(self.semiring()).unwrap_or_default())?;
        let has_classes = matches!(self, Self::Grammar(grammar) if grammar.has_word_classes());
        if has_classes && !matches!(format, FileFormat::Stringsum | FileFormat::Json) {
            exported.warn(format!(
                "{} has no classes of unknown words, so the `%unknown` lines are left out",
                format.title()
            ));
        }
        Ok(exported)
    }

    fn write(&self, format: FileFormat, semiring: Semiring) -> Result<Exported> {
        match (format, self) {
            (FileFormat::Stringsum, _) => Ok(Exported { text: self.to_string(), ..Exported::default() }),
            (FileFormat::Json, _) => Ok(json::write(self)),
            (FileFormat::Latex, _) => Ok(latex::write(self)),
            (FileFormat::Nltk, Self::Grammar(grammar)) => nltk::write(grammar, semiring),
            (FileFormat::Grammophone, Self::Grammar(grammar)) => Ok(grammophone::write(grammar)),
            (FileFormat::Yacc, Self::Grammar(grammar)) => yacc::write(grammar),
            (FileFormat::Lark, Self::Grammar(grammar)) => lark::write(grammar),
            (FileFormat::Gbnf, Self::Grammar(grammar)) => gbnf::write(grammar),
            (FileFormat::Jflap, Self::Grammar(grammar)) => jflap::write_grammar(grammar),
            (FileFormat::Jflap, Self::Pushdown(machine)) => jflap::write_pushdown(machine),
            (FileFormat::Jflap, Self::Automaton(automaton)) => {
                jflap::write_automaton(plain(automaton, format)?)
            }
            (FileFormat::Att, Self::Automaton(automaton)) => att::write(plain(automaton, format)?, semiring),
            (FileFormat::Foma, Self::Automaton(automaton)) => {
                att::write_foma(plain(automaton, format)?, semiring)
            }
            _ => {
                use FileFormat::*;
                let cause = match format {
                    Nltk | Grammophone | Jflap | Att | Foma | Yacc | Lark | Gbnf => {
                        format!("cannot hold {}", self.kind_phrase())
                    }
                    _ => "files are read, but not written".into(),
                };
                Err(self.refusal(format!("{} {cause}", format.title())))
            }
        }
    }

    fn kind_phrase(&self) -> &'static str {
        match self {
            Self::Grammar(_) => "a grammar",
            Self::Automaton(_) => "a finite automaton",
            Self::Pushdown(_) => "a pushdown automaton",
            Self::TreeAdjoining(_) => "a tree-adjoining model",
        }
    }

    fn refusal(&self, cause: String) -> Error {
        let titles: Vec<_> = self.formats().iter().map(|format| format.title()).collect();
        Diagnostic::error(cause).help(format!("this model can be written as {}", titles.join(", "))).into()
    }
}

/// Returns the automaton, or an error if it has a wildcard, which `format` cannot hold.
fn plain(automaton: &Automaton, format: FileFormat) -> Result<&Automaton> {
    let Some(arc) = automaton.arcs.iter().find(|arc| arc.wildcard.is_some()) else { return Ok(automaton) };
    let error = Diagnostic::error(format!("{} has no wildcards", format.title())).at(arc.place);
    Err(error.help("write an arc for each word").into())
}
