//! Reads a grammar in our own notation. Whether a symbol is a terminal depends on the whole file, so there are two
//! passes.

mod precedence;
pub(super) mod resolve;
pub(super) mod syntax;
mod unknown;

pub(crate) use self::precedence::repeated_precedences;
pub(super) use self::precedence::{write_levels, write_rule_precedence};
pub(super) use self::unknown::write_classes;
use super::cursor::lines;
use crate::format::report::Report;
use crate::model::Grammar;

/// The result of reading a text strictly in our own notation.
pub(super) struct Parse {
    /// The grammar. If the text has errors, it holds the rules that could be read.
    pub grammar: Grammar,
    pub report: Report,
    /// Whether each character is a symbol.
    pub reads_characters: bool,
    pub declares_start: bool,
    /// Whether nothing in the text could be meant in another way, as in every text that Stringsum writes.
    pub is_plain: bool,
}

impl Parse {
    pub fn of(text: &str) -> Self {
        let mut report = Report::default();
        let syntax = syntax::read(lines(text), text.contains("::="), false, &mut report);
        let resolve::Resolved { grammar, reads_characters, has_bare_words, .. } =
            resolve::resolve(&syntax, &mut report);
        unknown::check(&syntax.classes, &grammar, &mut report);
        let has_leading_bar = syntax.alternatives.windows(2).any(|pair| {
            pair[0].body.is_empty() && pair[0].head == pair[1].head && pair[0].place.line < pair[1].place.line
        });
        let has_odd_head = syntax
            .heads
            .iter()
            .any(|head| head.text.starts_with("//") || head.text.ends_with(['−', '–', '—']));
        let is_odd =
            has_leading_bar || syntax.has_comments_after_rules || has_odd_head && syntax.start.is_none();
        Self {
            is_plain: !report.has_errors() && !has_bare_words && !is_odd,
            declares_start: syntax.start.is_some(),
            grammar,
            report,
            reads_characters,
        }
    }
}
