//! An exercise as the text of a file. This is a stored form, which `docs/teaching.md` describes.

use std::fmt::{self, Display, Formatter};
use std::str::FromStr;

use super::Exercise;
use crate::error::{Diagnostic, Error, Place, cite};
use crate::format::Importer;

const HEADING: &str = "%exercise";
const VERSION: &str = "1";
const SECTIONS: [&str; 3] = ["task", "start", "reference"];

/// The section that this line starts, if it is a heading such as `--- task`.
fn section(line: &str) -> Option<usize> {
    let name = line.strip_prefix("--- ")?.trim();
    SECTIONS.iter().position(|each| *each == name)
}

/// Whether a line of a section would pass for a heading, or for an escaped one, and so needs a backslash before it.
fn needs_escape(line: &str) -> bool {
    section(line.trim_start_matches('\\')).is_some()
}

impl Exercise {
    /// Whether a text is meant as an exercise file, which starts with `%exercise`.
    pub fn is_in(text: &str) -> bool {
        text.trim_start().starts_with(HEADING)
    }

    fn set(&mut self, line: &str) -> Result<(), Diagnostic> {
        let first = |error| match error {
            Error::Input(mut errors) => errors.remove(0),
            other => Diagnostic::error(other.to_string()),
        };
        match line.split_once(':').map(|(name, value)| (name.trim(), value.trim())) {
            Some(("length", value)) => {
                let refusal = |_| Diagnostic::error("the length must be a whole number, up to 65535");
                self.length = value.parse::<u16>().map_err(refusal)?.into();
            }
            Some(("semiring", value)) => self.semiring = Some(value.parse().map_err(first)?),
            Some(("require", value)) => self.conditions.push(value.parse().map_err(first)?),
            _ => {
                return Err(Diagnostic::error(format!("{} is not a setting of an exercise", cite(line))).help(
                    "give `length:`, `semiring:` or `require:`, and then `--- task`, `--- start` and `--- reference`",
                ));
            }
        }
        Ok(())
    }
}

impl FromStr for Exercise {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let whole = |number: u32, line: &str| Place::new(number, 0, line.chars().count());
        let mut lines = (1..).zip(text.lines()).skip_while(|(_, line)| line.trim().is_empty());
        let (number, first) = lines.next().unwrap_or((1, ""));
        if first.trim().strip_prefix(HEADING).map(str::trim) != Some(VERSION) {
            let error = Diagnostic::error(format!("an exercise file starts with `{HEADING} {VERSION}`"));
            return Err(error
                .at(whole(number, first))
                .help("a higher number is from a newer release")
                .into());
        }
        let mut exercise = Self::new("");
        // Each section's text, and the number of its heading's line.
        let (mut sections, mut open) = ([const { None::<(u32, Vec<&str>)> }; 3], None);
        for (number, line) in lines {
            if let Some(next) = section(line) {
                if sections[next].replace((number, Vec::new())).is_some() {
                    return Err(Diagnostic::error("this section comes twice").at(whole(number, line)).into());
                }
                open = Some(next);
            } else if let Some((_, own)) = open.and_then(|open| sections[open].as_mut()) {
                own.push(if needs_escape(line) { &line[1..] } else { line });
            } else if !line.trim().is_empty() && !line.trim_start().starts_with('#') {
                exercise.set(line).map_err(|error| error.at(whole(number, line)))?;
            }
        }
        let Some((before, _)) = sections[2] else {
            let error = Diagnostic::error("the exercise has no reference").at(whole(number, first));
            return Err(error.help("add the line `--- reference`, and a right answer under it").into());
        };
        [exercise.task, exercise.start, exercise.reference] =
            sections.map(|own| own.map(|(_, lines)| lines.join("\n")).unwrap_or_default());
        let checked = Importer::new().read(&exercise.reference).and_then(|reference| {
            exercise.semiring.or(reference.semiring()).map_or(Ok(()), |semiring| reference.check(semiring))
        });
        match checked {
            Err(Error::Input(errors)) => {
                let moved = |error: Diagnostic| Diagnostic {
                    place: error.place.map(|place| Place { line: place.line + before, ..place }),
                    fix: None,
                    ..error
                };
                Err(Error::Input(errors.into_iter().map(moved).collect()))
            }
            other => other.map(|()| exercise),
        }
    }
}

impl Display for Exercise {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f, "{HEADING} {VERSION}\nlength: {}", self.length)?;
        self.semiring.iter().try_for_each(|semiring| writeln!(f, "semiring: {semiring}"))?;
        self.conditions.iter().try_for_each(|condition| writeln!(f, "require: {condition}"))?;
        for (name, text) in SECTIONS.into_iter().zip([&self.task, &self.start, &self.reference]) {
            writeln!(f, "--- {name}")?;
            for line in text.split('\n').filter(|_| !text.is_empty()) {
                writeln!(f, "{}{line}", if needs_escape(line) { "\\" } else { "" })?;
            }
        }
        Ok(())
    }
}
