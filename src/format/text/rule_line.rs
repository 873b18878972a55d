//! The tokens of a line of a grammar.

use super::cursor::{Cursor, is_space};
use super::two_level;
use crate::error::{Diagnostic, Place, cite};
use crate::model::Written;

pub(super) const ARROWS: [&str; 5] = ["-->", "->", "→", "⟶", "::="];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Quoting {
    Bare,
    /// A terminal in quotes: `'x'`.
    Terminal,
    /// `%'x'`, for a nonterminal whose name cannot stand bare.
    Nonterminal,
}

/// A symbol as it is written, before it is resolved to a terminal or a nonterminal.
#[derive(Clone, Debug)]
pub(super) struct Spelling {
    pub text: String,
    pub quoting: Quoting,
    pub place: Place,
}

pub(super) enum Token {
    Symbol(Spelling),
    /// A controllee's distinguished symbol: `^X`.
    Distinguished(Spelling),
    Weight(Written),
    Arrow,
    Bar,
    /// A backslash that ends the line.
    Continuation,
}

/// The next token and its place. `bnf` lets a name in angle brackets have spaces.
pub(super) fn token(line: &mut Cursor, bnf: bool) -> Result<Option<(Token, Place)>, Diagnostic> {
    if line.is_finished() {
        return Ok(None);
    }
    let start = line.at;
    let symbol =
        |line: &Cursor, text, quoting| Token::Symbol(Spelling { text, quoting, place: line.since(start) });
    let token = if line.ends_at_caret && line.eat(&["^"]) {
        let follows = line.peek().is_some_and(|c| !is_space(c) && c != '^');
        match follows.then(|| token(line, bnf)).transpose()?.flatten() {
            Some((Token::Symbol(symbol), _)) => {
                Token::Distinguished(Spelling { place: line.since(start), ..symbol })
            }
            _ => return Err(two_level::lone_caret(line.since(start))),
        }
    } else if ends_bare(line) && line.eat(&ARROWS) {
        Token::Arrow
    } else if line.eat(&["|"]) {
        Token::Bar
    } else if sees_continuation(line) {
        line.at += 1;
        Token::Continuation
    } else if let Some(weight) = line.weight()? {
        Token::Weight(weight)
    } else if let Some(length) = spaced_bnf_name(line).filter(|_| bnf) {
        line.at += length;
        symbol(line, line.text_since(start), Quoting::Bare)
    } else {
        let marked = matches!(line.ahead(), ['%', '\'' | '"', ..]) && line.eat(&["%"]);
        match line.quoted()? {
            Some(text) => symbol(line, text, if marked { Quoting::Nonterminal } else { Quoting::Terminal }),
            None => {
                let text = line.bare(|line| ends_bare(line) || features(line).is_some());
                refuse_features(line, start)?;
                symbol(line, text, Quoting::Bare)
            }
        }
    };
    Ok(Some((token, line.since(start))))
}

fn ends_bare(line: &Cursor) -> bool {
    match line.peek() {
        Some('|') => true,
        Some('^') => line.ends_at_caret,
        Some('[') => line.sees_weight(),
        Some('\\') => sees_continuation(line),
        Some('-' | '→' | '⟶' | ':') => ARROWS.iter().any(|arrow| line.sees(arrow)),
        _ => false,
    }
}

fn sees_continuation(line: &Cursor) -> bool {
    let ['\\', rest @ ..] = line.ahead() else { return false };
    rest.iter().position(|&c| !is_space(c)).is_none_or(|next| next > 0 && rest[next] == '#')
}

/// The length of a name such as `<noun phrase>`, if one comes next.
fn spaced_bnf_name(line: &Cursor) -> Option<usize> {
    let ['<', rest @ ..] = line.ahead() else { return None };
    let name =
        &rest[..rest.iter().take_while(|&&c| c.is_alphanumeric() || matches!(c, ' ' | '-' | '_')).count()];
    let spaced = name.contains(&' ') && name[0].is_alphabetic() && name[name.len() - 1].is_alphanumeric();
    (spaced && rest.get(name.len()) == Some(&'>')).then_some(name.len() + 2)
}

/// The length of a feature structure such as `[NUM=sg]` or `[+AUX]`, if one comes next.
fn features(line: &Cursor) -> Option<usize> {
    const LONGEST: usize = 500;
    let ['[', rest @ ..] = line.ahead() else { return None };
    let inside = &rest
        [..rest.iter().take(LONGEST).position(|&c| c == ']' || c == '|').filter(|&end| rest[end] == ']')?];
    let assigns = inside.first().is_some_and(|c| c.is_alphabetic() || *c == '*') && inside.contains(&'=');
    let flags = matches!(inside, ['+' | '-' | '?', name, ..] if name.is_alphabetic());
    (assigns || flags).then_some(inside.len() + 2)
}

fn refuse_features(line: &mut Cursor, start: usize) -> Result<(), Diagnostic> {
    let Some(length) = features(line) else { return Ok(()) };
    line.at += length;
    Err(Diagnostic::error(format!(
        "{} has a feature structure, and dropping it would change the language",
        cite(&line.text_since(start))
    ))
    .at(line.since(start))
    .help("give each combination of features its own nonterminal, such as `NP_sg`; or to mean the brackets as symbols, put spaces round them"))
}
