//! Changes to an automaton's picture, made in its text. Other lines, and all comments, stay as they are.

use super::automaton::{self, listed_state, position};
use super::cursor::Cursor;
use super::{Format, arc_line, directive, edit_pushdown, normal, plain_or_quoted};
use crate::error::{Diagnostic, Error, Place, cite};
use crate::model::{Automaton, Endpoint, Written};

/// A change to an automaton. States are identified by name, and arcs by line number.
#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    /// Gives states these positions, adding those that are new. With an empty list, the layout is automatic again.
    Place(Vec<(String, [i32; 2])>),
    /// Renames a state from the first name to the second.
    Rename(String, String),
    /// Removes a state with its arcs.
    DeleteState(String),
    /// Makes a state `initial` or `final` with a weight, which may be blank. `None` takes that role away. In a
    /// pushdown automaton the stack comes before the weight.
    End(&'static str, String, Option<String>),
    /// Adds an ε-arc at the end of the text, but before a closing `%layout` line.
    Connect(String, String),
    /// Gives the arc on a line its label, stacks and weight.
    Label(SketchArc),
    /// Removes an arc.
    DeleteArc(u32),
    /// Writes out the automaton of a `%regex` or `%channel`, which stays as a comment.
    WriteOut,
}

/// An arc as the drawing tools see it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SketchArc {
    pub line: u32,
    pub ends: [String; 2],
    /// What it reads, such as `a`, `a:b` or the list `a, b`.
    pub label: String,
    /// In a pushdown automaton, what it pops and what it pushes.
    pub stacks: Option<[String; 2]>,
    /// Its weight, which is blank if none is written.
    pub weight: String,
}

/// An automaton as the drawing tools see it. It may still lack an initial state.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sketch {
    /// Each state's name, with its initial and final weights. A weight is blank if none is written, and `None` if the
    /// state is not initial or not final.
    pub states: Vec<(String, [Option<String>; 2])>,
    pub arcs: Vec<SketchArc>,
    /// The positions that the text gives.
    pub layout: Vec<(String, [i32; 2])>,
    /// Whether the automaton comes from a `%regex` or `%channel` line.
    pub is_generated: bool,
    /// Whether it is a pushdown automaton.
    pub has_stack: bool,
}

fn slice(line: &str, Place { column, end_column, .. }: Place) -> String {
    line.chars().take(end_column as usize - 1).skip(column as usize - 1).collect()
}

fn spliced(line: &str, place: Place, text: &str) -> String {
    let (before, after) =
        (line.chars().take(place.column as usize - 1), line.chars().skip(place.end_column as usize - 1));
    before.chain(text.chars()).chain(after).collect()
}

pub(super) fn bracketed(weight: &str) -> String {
    let weight = weight.trim().trim_start_matches('[').trim_end_matches(']');
    if weight.is_empty() { String::new() } else { format!(" [{weight}]") }
}

fn directive_of(line: &str) -> Option<(String, Cursor)> {
    let mut cursor = Cursor::new(1, line);
    cursor.skip_space();
    directive::name(&mut cursor).map(|(name, _)| (name, cursor))
}

/// The comment that follows the cursor on a line, if there is one.
pub(super) fn comment(line: &str, mut cursor: Cursor) -> Option<String> {
    (cursor.is_finished() && cursor.peek().is_some()).then(|| slice(line, cursor.rest()))
}

/// Rewrites a line that lists states, with each state renamed or dropped by `change`. Returns `None` if nothing is left
/// of the line.
fn relisted(line: &str, roles: &[&str], change: impl Fn(&str) -> Option<String>) -> Option<String> {
    let Some((role, mut cursor)) = directive_of(line).filter(|(role, _)| roles.contains(&&**role)) else {
        return Some(line.into());
    };
    let (mut entries, mut is_changed) = (Vec::new(), false);
    while let Ok(Some((name, _))) = listed_state(&mut cursor) {
        let start = cursor.at;
        cursor.skip_space();
        _ = if role == "layout" { position(&mut cursor).map(drop) } else { cursor.weight().map(drop) };
        let new = change(&name);
        is_changed |= new.as_ref() != Some(&name);
        entries.extend(new.map(|new| plain_or_quoted(&new) + cursor.text_since(start).trim_end()));
    }
    let kept = (!entries.is_empty())
        .then(|| format!("%{role} {}", entries.join(if role == "layout" { ", " } else { " " })));
    match is_changed {
        false => Some(line.into()),
        true => {
            kept.into_iter().chain(comment(line, cursor)).reduce(|kept, comment| format!("{kept}  {comment}"))
        }
    }
}

fn arc_of(line: &str) -> Option<(arc_line::ArcLine, Cursor)> {
    let mut cursor = Cursor::new(1, line);
    (!cursor.is_finished() && directive_of(line).is_none())
        .then(|| arc_line::arc(&mut cursor).ok())?
        .map(|arc| (arc, cursor))
}

impl Sketch {
    /// The sketch of the automaton in `text`, or `None` if the text has a mistake.
    pub fn of(text: &str) -> Option<Self> {
        if Format::of(text) == Format::Pushdown {
            return edit_pushdown::sketch(text);
        }
        let (automaton, lines): (Automaton, Vec<&str>) =
            (automaton::read_draft(text).ok()?, text.split('\n').collect());
        let weight = |weight: &Option<Written>| {
            weight.as_ref().map(|weight| weight.number.to_string()).unwrap_or_default()
        };
        let end = |ends: &[Endpoint], state| {
            ends.iter().find(|end| end.state == state).map(|end| weight(&end.weight))
        };
        let states =
            automaton.states.iter().zip(0..).map(|(name, q)| {
                (name.to_string(), [end(&automaton.initials, q), end(&automaton.finals, q)])
            });
        let arcs = automaton.arcs.iter().filter_map(|arc| {
            let number = arc.place?.line;
            let (line, ends) = (
                lines.get(number as usize - 1)?,
                [arc.from, arc.to].map(|q| automaton.states[q as usize].to_string()),
            );
            let label = slice(line, arc_of(line)?.0.label);
            Some(SketchArc { line: number, ends, label, stacks: None, weight: weight(&arc.weight) })
        });
        let is_generated = lines
            .iter()
            .filter_map(|line| directive_of(line))
            .any(|(name, _)| name == "regex" || name == "channel");
        Some(Self {
            states: states.collect(),
            arcs: arcs.collect(),
            layout: automaton
                .layout
                .iter()
                .map(|&(q, at)| (automaton.states[q as usize].to_string(), at))
                .collect(),
            is_generated,
            has_stack: false,
        })
    }
}

impl Edit {
    /// The text after this change, or the error that prevents the change.
    pub fn apply(&self, text: &str) -> Result<String, Diagnostic> {
        let first_error = |error| match error {
            Error::Input(mut errors) => errors.remove(0),
            other => Diagnostic::error(other.to_string()),
        };
        if Format::of(text) == Format::Pushdown {
            return edit_pushdown::apply(self, text).map_err(first_error);
        }
        let automaton = automaton::read_draft(text).map_err(first_error)?;
        if let Self::Rename(old, new) = self
            && (new.trim().is_empty() || old != new && automaton.states.contains(&normal(new).into()))
        {
            return Err(Diagnostic::error(format!("{} is blank or another state's name", cite(new))));
        }
        let mut lines: Vec<String> =
            text.lines().zip(1..).filter_map(|(line, number)| self.line(line, number)).collect();
        let position = |role: &str| {
            lines.iter().rposition(|line| directive_of(line).is_some_and(|(name, _)| name == role))
        };
        match self {
            Self::Place(states) if !states.is_empty() => {
                let entries: Vec<_> = states
                    .iter()
                    .map(|(name, [x, y])| format!("{} {x} {y}", plain_or_quoted(name)))
                    .collect();
                // The layout stays on its line, so that the arcs keep their line numbers.
                let layout = format!("%layout {}", entries.join(", "));
                match text
                    .lines()
                    .position(|line| directive_of(line).is_some_and(|(name, _)| name == "layout"))
                {
                    Some(at) if lines.len() == text.lines().count() => {
                        lines[at] = format!("{layout}  {}", lines[at])
                    }
                    at => lines.insert(at.unwrap_or(lines.len()), layout),
                }
            }
            // States that only the layout mentioned must survive its removal.
            Self::Place(_) => {
                let kept = automaton::read_draft(&lines.join("\n")).map_err(first_error)?.states;
                let lost = automaton.states.iter().filter(|state| !kept.contains(state));
                lines.extend(lost.map(|state| format!("%states {}", plain_or_quoted(state))));
            }
            Self::End(role, name, Some(weight)) => {
                let first_arc = lines.iter().position(|line| arc_of(line).is_some());
                let at = position(role)
                    .or(position("initial"))
                    .map(|at| at + 1)
                    .or(first_arc)
                    .or(position("layout"));
                lines.insert(
                    at.unwrap_or(lines.len()),
                    format!("%{role} {}{}", plain_or_quoted(name), bracketed(weight)),
                );
            }
            Self::Connect(from, to) => {
                let at = position("layout").filter(|at| at + 1 == lines.len()).unwrap_or(lines.len());
                lines.insert(at, format!("{} -ε-> {}", plain_or_quoted(from), plain_or_quoted(to)));
            }
            Self::WriteOut => lines.push(automaton.to_string().trim_end().into()),
            _ => {}
        }
        let new: String = lines.iter().flat_map(|line| [line, "\n"]).collect();
        let arcs = automaton::read_draft(&new).map_err(first_error)?.arcs;
        match self {
            Self::Label(SketchArc { line, .. })
                if !arcs.iter().any(|arc| arc.place.is_some_and(|at| at.line == *line)) =>
            {
                Err(Diagnostic::error("that would remove the arc").help("use Delete for that"))
            }
            _ => Ok(new),
        }
    }

    /// One line of the text after this change, or `None` if the change removes it.
    fn line(&self, line: &str, number: u32) -> Option<String> {
        const LISTS: [&str; 4] = ["initial", "final", "states", "layout"];
        let without =
            |name: &str, roles: &[&str]| relisted(line, roles, |other| (other != name).then(|| other.into()));
        match (self, arc_of(line)) {
            (Self::Place(_), None) => relisted(line, &["layout"], |_| None),
            (Self::End(role, name, _), None) => without(name, &[role]),
            (Self::DeleteState(name), None) => without(name, &LISTS),
            (Self::Rename(old, new), None) => {
                relisted(line, &LISTS, |name| Some(if name == old { new } else { name }.into()))
            }
            (Self::Rename(old, new), Some((arc, _))) => {
                let named = [arc.to, arc.from].into_iter().filter(|(name, _)| name == old);
                Some(named.fold(line.into(), |line, (_, place)| spliced(&line, place, &plain_or_quoted(new))))
            }
            (Self::DeleteState(name), Some((arc, rest))) if arc.from.0 == *name || arc.to.0 == *name => {
                comment(line, rest)
            }
            (Self::DeleteArc(wanted), Some((_, rest))) if *wanted == number => comment(line, rest),
            (Self::Label(SketchArc { line: wanted, label, weight, .. }), Some((arc, _)))
                if *wanted == number =>
            {
                let label = match label.trim() {
                    "" => "ε".into(),
                    spaced
                        if spaced.split(',').any(|item| item.trim().contains(' '))
                            && !spaced.contains(['"', '\'', ':']) =>
                    {
                        plain_or_quoted(spaced)
                    }
                    label => label.into(),
                };
                Some(spliced(
                    line,
                    arc.place,
                    &format!(
                        "{} -{label}-> {}{}",
                        slice(line, arc.from.1),
                        slice(line, arc.to.1),
                        bracketed(weight)
                    ),
                ))
            }
            (Self::WriteOut, _) if directive_of(line).is_some() => Some(format!("# {line}")),
            _ => Some(line.into()),
        }
    }
}
