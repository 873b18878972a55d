//! Lines that start with `%`.

use super::Format;
use super::cursor::Cursor;
use crate::error::{Diagnostic, Place, cite, nearest};
use crate::semiring::Semiring;

const GRAMMAR: [&str; 7] = ["start", "symbols", "cfg", "left", "right", "nonassoc", "precedence"];
const AUTOMATON: [&str; 11] =
    ["fsa", "fst", "initial", "final", "states", "layout", "regex", "channel", "insert", "delete", "replace"];
const PUSHDOWN: [&str; 4] = ["pda", "initial", "final", "layout"];
/// The directives that say what kind of model a text holds, except those of grammars and finite automata, which are
/// optional.
const KINDS: [(&str, Format); 6] = [
    ("pda", Format::Pushdown),
    ("controller", Format::TwoLevel),
    ("controllee", Format::TwoLevel),
    ("tag", Format::Tag),
    ("lig", Format::Lig),
    ("epda", Format::Epda),
];

/// Reads the directive's name, if this line is a directive.
pub(super) fn name(line: &mut Cursor) -> Option<(String, Place)> {
    let start = line.at;
    if line.eat(&["%"]) {
        line.skip_space();
        if line.peek().is_some_and(char::is_alphabetic) {
            return Some((line.bare(|_| false).to_lowercase(), line.since(start)));
        }
    }
    line.at = start;
    None
}

/// The format that a directive shows a file to be in.
pub(super) fn format(name: &str) -> Option<Format> {
    match name {
        _ if starts_kind(name) => KINDS.iter().find(|kind| kind.0 == name).map(|kind| kind.1),
        _ if AUTOMATON.contains(&name) => Some(Format::Automaton),
        // Someone who writes `%start` in an automaton is told about `%initial`.
        "start" | "semiring" => None,
        _ => Some(Format::Grammar),
    }
}

/// Whether the directive declares a kind of model. A reader of another kind stops there, as further errors would be
/// noise.
pub(super) fn starts_kind(name: &str) -> bool {
    KINDS.iter().any(|kind| kind.0 == name)
}

/// Whether a word is a directive's name, or a likely misspelling of one.
pub(super) fn resembles(word: &str) -> bool {
    let names = GRAMMAR.into_iter().chain(AUTOMATON).chain(KINDS.map(|kind| kind.0)).chain(["semiring"]);
    nearest(word, names).is_some()
}

/// The error for a directive that a file in `format` cannot have.
pub(super) fn refuse(name: &str, place: Place, format: Format) -> Diagnostic {
    let own: &[&str] = match format {
        Format::Grammar => &[&GRAMMAR[..], &["unknown"]].concat(),
        Format::Automaton => &AUTOMATON,
        Format::Pushdown => &PUSHDOWN,
        Format::TwoLevel => &["controller", "controllee"],
        Format::Tag => &["tag", "start"],
        Format::Lig => &["lig", "start"],
        Format::Epda => &["epda", "initial", "final"],
    };
    let own = || own.iter().copied().chain(["semiring"]);
    let directive = cite(&format!("%{name}"));
    let (message, help) = if starts_kind(name) {
        (
            format!("{directive} starts another kind of model than the lines above it"),
            "make it the first line, and keep one model to a text".into(),
        )
    } else if GRAMMAR.contains(&name) && !matches!(format, Format::Tag | Format::Lig) {
        (
            format!("{directive} belongs in a grammar"),
            "an automaton has `%initial` and `%final` states".into(),
        )
    } else if AUTOMATON.contains(&name) && !matches!(format, Format::Tag | Format::Lig) {
        (
            format!("{directive} belongs in a finite automaton"),
            "keep a grammar and an automaton in separate texts".into(),
        )
    } else {
        let help = match nearest(name, own().chain(KINDS.iter().map(|kind| kind.0))) {
            Some(known) => format!("did you mean `%{known}`?"),
            None => format!(
                "the directives are %{}; a comment starts with #",
                own().collect::<Vec<_>>().join(", %")
            ),
        };
        (format!("{directive} is not a directive"), help)
    };
    Diagnostic::error(message).at(place).help(help)
}

/// Reads the one word that a directive takes as its argument.
pub(super) fn argument(
    line: &mut Cursor,
    place: Place,
    example: &str,
) -> Result<(String, Place), Diagnostic> {
    let help = format!("write it as in `{example}`");
    if line.is_finished() {
        return Err(Diagnostic::error("this directive needs a value").at(place).help(help));
    }
    let start = line.at;
    let word = (line.bare(|_| false), line.since(start));
    line.finish(&help).map(|()| word)
}

/// Stores a setting, and fails if an earlier line gave it another value.
pub(super) fn set<T: PartialEq>(setting: &mut Option<T>, value: T, place: Place) -> Result<(), Diagnostic> {
    if setting.as_ref().is_some_and(|earlier| *earlier != value) {
        return Err(Diagnostic::error("an earlier line sets this to something else")
            .at(place)
            .help("remove one of the two"));
    }
    *setting = Some(value);
    Ok(())
}

pub(super) fn semiring(
    line: &mut Cursor,
    place: Place,
    setting: &mut Option<Semiring>,
) -> Result<(), Diagnostic> {
    let (name, place) = argument(line, place, "%semiring tropical")?;
    set(setting, Semiring::named(&name).map_err(|error| error.at(place))?, place)
}
