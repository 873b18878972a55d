//! Reads Grammophone's grammars. A symbol, quoted or not, is a nonterminal if it heads a rule.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::link;
use crate::budget::Budget;
use crate::error::{Diagnostic, Error, Place, Result, cite};
use crate::format::draft::Draft;
use crate::format::reading::Read;
use crate::format::scanner::Scanner;
use crate::format::text::{is_space, normal};

const SHAPE: &str = "Grammophone writes a rule as `A -> x B | .` or `A : x B | ;`";

enum Part<'a> {
    Head(Cow<'a, str>),
    Symbol(Cow<'a, str>),
    /// The end of an alternative.
    End,
    Comment(&'a str),
}

/// Whether the text is a link, or every rule ends as Grammophone's do, or the `first` line starts as only
/// they do.
pub(in crate::format) fn fits(text: &str, first: &str) -> bool {
    let has_colon = first.split_once(':').is_some_and(|(head, rest)| {
        let is_name = head.trim_end_matches(is_space).chars().all(|c| c.is_alphanumeric() || c == '_');
        is_name
            && !head.is_empty()
            && !rest.starts_with([':', '='])
            && !rest.contains(['>', '→'])
            && text.contains(';')
    });
    has_colon || link::payload(text).is_some() || is_whole(text)
}

/// Whether the text has rules, and each ends as Grammophone's do.
pub(in crate::format) fn is_whole(text: &str) -> bool {
    let mut has_rule = false;
    let mut note = |part, _| {
        has_rule |= matches!(part, Part::End);
        Ok(())
    };
    parts(text, &mut note).is_ok() && has_rule
}

/// A warning for a text that is read as ours, though most of its rules end as Grammophone's do.
pub(in crate::format) fn doubt(text: &str) -> Option<Diagnostic> {
    if !text.contains(" .") {
        return None;
    }
    let rules = || {
        text.lines().zip(1..).filter(|(line, _)| line.contains("->") && !line.trim_start().starts_with('#'))
    };
    let is_ended = |line: &str| line.trim_end().ends_with(" .");
    let ended = rules().filter(|(line, _)| is_ended(line)).count();
    let (line, number) =
        rules().find(|(line, _)| !is_ended(line)).filter(|_| ended > 1 && 2 * ended > rules().count())?;
    let warning = Diagnostic::warning(
        "most rules end in `.` as Grammophone's do, but this one does not, so each `.` is read as a word",
    );
    Some(
        warning
            .at(Place::new(number, 0, line.chars().count()))
            .help("end every rule with `.`, or put the word in quotes"),
    )
}

pub(in crate::format) fn read(text: &str, budget: &Budget) -> Result<Read> {
    let Some(payload) = link::payload(text) else { return grammar(text, false, budget) };
    grammar(&link::unpack(payload)?, true, budget).map_err(|error| match error {
        Error::Input(errors) => Error::Input(errors.into_iter().map(link::relocate).collect()),
        other => other,
    })
}

fn grammar(text: &str, is_linked: bool, budget: &Budget) -> Result<Read> {
    let (mut heads, mut comments) = (FxHashSet::default(), Vec::new());
    parts(text, &mut |part, _| {
        match part {
            Part::Head(name) => _ = heads.insert(normal(&name).into_owned()),
            Part::Comment(comment) if comment.trim() != "epsilon" => comments.push(comment.into()),
            _ => {}
        }
        Ok(())
    })?;
    let (mut draft, mut head, mut body) = (Draft::new(budget), None, Vec::new());
    parts(text, &mut |part, place| {
        let place = Some(place).filter(|_| !is_linked);
        match (part, head) {
            (Part::Head(name), _) => head = Some(draft.named(&name, false, place)?),
            (Part::Symbol(name), _) => {
                let is_terminal = !heads.contains(&*normal(&name));
                let stem = name.trim_start_matches('(').trim_end_matches([')', '?', '*', '+']);
                if is_terminal && stem.len() < name.len() && heads.contains(stem) {
                    let warning =
                        Diagnostic::warning(format!("{} is read as one word", cite(&name))).at(place);
                    draft.report.add(warning.help("if `? * + ( )` are operators, read the file as EBNF"));
                }
                body.push(draft.named(&name, is_terminal, place)?);
            }
            (Part::End, Some(head)) => draft.rule(head, std::mem::take(&mut body), None, place)?,
            _ => {}
        }
        Ok(())
    })?;
    let taken_for =
        if is_linked { "a Grammophone link" } else { "a Grammophone grammar, where `.` or `;` ends a rule" };
    Ok(Read { comments, ..Read::new(draft.finish(None)?, taken_for) })
}

fn parts<'a>(text: &'a str, visit: &mut dyn FnMut(Part<'a>, Place) -> Result<()>) -> Result<()> {
    let refuse = |cause: &str, place| Err(Diagnostic::error(cause).at(place).help(SHAPE).into());
    // The head's place, the sign that ends its rule once the arrow has come, and the alternative so far.
    let (mut scanner, mut head, mut ending, mut alternative) =
        (Scanner::new(text), None, None, None::<Place>);
    loop {
        scanner.skip_space();
        let start = scanner.here();
        if scanner.eat(&["#"]).is_some() {
            visit(Part::Comment(scanner.line()), start)?;
        } else if scanner.rest.is_empty() {
            return head.map_or(Ok(()), |head| refuse("this rule has no end", head));
        } else if let (Some(_), None) = (head, ending) {
            let Some(arrow) = scanner.eat(&["->", "→", ":"]) else {
                return refuse("`->` or `:` should come here", start);
            };
            ending = Some(if arrow == ":" { ";" } else { "." });
        } else if let Some(sign) = ending.and_then(|ending| scanner.eat(&["|", ending])) {
            visit(Part::End, alternative.take().unwrap_or(start))?;
            if sign != "|" {
                (head, ending) = (None, None);
            }
        } else {
            // Early versions of Grammophone took any sign for a symbol, so only what could be a mistake ends one.
            let signs = if ending == Some(".") { "|.#" } else { "|.#:;" };
            let is_quoted = scanner.sees("'") || scanner.sees("\"");
            let name: Cow<str> = match is_quoted {
                true => scanner.quoted()?.into(),
                false => scanner
                    .until(|c, rest| is_space(c) || signs.contains(c) || c == '→' || rest.starts_with("->"))
                    .into(),
            };
            let place = scanner.since(start);
            if name.is_empty() && head.is_none() {
                return refuse("a rule's head should come here", place);
            } else if name.is_empty() && !is_quoted {
                return refuse(
                    &format!("the rule before this has no closing `{}`", ending.unwrap_or(".")),
                    place,
                );
            } else if !is_quoted
                && name.strip_prefix('[').is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
            {
                return refuse("Grammophone has no weights", place);
            } else if head.is_none() {
                head = Some(place);
                visit(Part::Head(name), place)?;
            } else if !name.is_empty() && (is_quoted || name != "ε") {
                alternative = Some(alternative.map_or(place, |earlier| earlier.through(place)));
                visit(Part::Symbol(name), place)?;
            }
        }
    }
}
