//! The lines `%left`, `%right`, `%nonassoc` and `%precedence`, and the `%prec` at the end of an alternative.

use std::fmt::{self, Formatter};

use rustc_hash::FxHashSet;

use super::syntax::Syntax;
use crate::error::{Diagnostic, Place, cite};
use crate::format::report::Report;
use crate::format::text::cursor::Cursor;
use crate::format::text::quoted;
use crate::format::text::rule_line::{Quoting, Token, token};
use crate::model::{Associativity, Precedence, Text};

/// Reads the words of one precedence level, which follow its directive at `place`.
pub(super) fn level(
    line: &mut Cursor,
    associativity: Associativity,
    place: Place,
) -> Result<Vec<(Text, Place)>, Diagnostic> {
    let refuse = |place| {
        let error = Diagnostic::error("a level of precedence is a list of words").at(place);
        Err(error.help(format!("write it as in `%{} '+' '-'`", associativity.directive())))
    };
    let mut words = Vec::new();
    while let Some((token, place)) = token(line, false)? {
        match token {
            Token::Symbol(word) if word.quoting != Quoting::Nonterminal && !word.text.is_empty() => {
                words.push((word.text.into(), place))
            }
            _ => return refuse(place),
        }
    }
    if words.is_empty() { refuse(place) } else { Ok(words) }
}

/// An error for each declared word that has been declared before.
pub(crate) fn repeated_precedences<'a>(
    words: impl Iterator<Item = &'a (Text, Place)>,
) -> impl Iterator<Item = Diagnostic> {
    let mut ranked = FxHashSet::default();
    words.filter(move |&(word, _)| !ranked.insert(word)).map(|(word, place)| {
        let error = Diagnostic::error(format!("{} has a precedence already", cite(word)));
        error.at(*place).help("keep it in one level")
    })
}

/// Stores the precedence levels in `syntax`, and takes each `%prec` out of its alternative. In a text without levels,
/// `%prec` is a word like any other.
pub(super) fn collect(
    levels: Vec<(Associativity, Vec<(Text, Place)>)>,
    syntax: &mut Syntax,
    report: &mut Report,
) {
    for error in repeated_precedences(levels.iter().flat_map(|(_, words)| words)) {
        report.add(error);
    }
    for (position, alternative) in (1..).zip(&mut syntax.alternatives).take_while(|_| !levels.is_empty()) {
        let Some(at) = alternative
            .body
            .iter()
            .position(|symbol| symbol.quoting == Quoting::Bare && symbol.text == "%prec")
        else {
            continue;
        };
        match &alternative.body.drain(at..).collect::<Vec<_>>()[..] {
            [_, word] if !word.text.is_empty() => {
                syntax.precedence.rules.push((position, word.text.as_str().into()))
            }
            rest => report.add(
                Diagnostic::error("`%prec` takes one word, after the symbols of its alternative")
                    .at(rest[0].place)
                    .help("write it as in `E -> '-' E %prec NEG`"),
            ),
        }
    }
    let without_places = |(associativity, words): (_, Vec<(Text, Place)>)| {
        (associativity, words.into_iter().map(|(word, _)| word).collect())
    };
    syntax.precedence.levels = levels.into_iter().map(without_places).collect();
}

pub(in crate::format::text) fn write_levels(f: &mut Formatter, precedence: &Precedence) -> fmt::Result {
    precedence.levels.iter().filter(|(_, words)| !words.is_empty()).try_for_each(|(associativity, words)| {
        let words: Vec<String> = words.iter().map(|word| quoted(word)).collect();
        writeln!(f, "%{} {}", associativity.directive(), words.join(" "))
    })
}

pub(in crate::format::text) fn write_rule_precedence(
    f: &mut Formatter,
    precedence: &Precedence,
    position: u32,
) -> fmt::Result {
    let word =
        precedence.of_rule(position).filter(|_| precedence.levels.iter().any(|(_, words)| !words.is_empty()));
    word.map_or(Ok(()), |word| write!(f, " %prec {}", quoted(word)))
}
