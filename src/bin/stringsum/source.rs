//! A file's text, and messages that point into it.

use std::io::Read;
use std::path::Path;
use std::{fs, io};

use annotate_snippets::{AnnotationKind, Level, Snippet};
use stringsum::{Decoded, Diagnostic, Error, Fix};

use crate::failure::{Failure, Outcome, level, message, render, say};

pub const LARGEST_FILE: u64 = 64 << 20;

pub struct Source {
    pub name: String,
    pub text: String,
}

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// Refuses to read two things from standard input.
pub fn check_stdin(first: &Path, second: &Path) -> Outcome {
    if is_stdin(first) && is_stdin(second) {
        return Err(Failure::usage("standard input can be read only once", "give one of the two as a file"));
    }
    Ok(())
}

/// A file's name for messages, its bytes, and its length if it has one.
pub fn open(path: &Path) -> Outcome<(String, Box<dyn Read + Send>, Option<u64>)> {
    if is_stdin(path) {
        return Ok(("<stdin>".into(), Box::new(io::stdin()), None));
    }
    let name = path.display().to_string();
    let file = fs::File::open(path).map_err(|error| Failure::unreadable(&name, &error))?;
    let length = file.metadata().ok().filter(fs::Metadata::is_file).map(|facts| facts.len());
    Ok((name, Box::new(file), length))
}

/// A file's bytes, or why they cannot be had, as a phrase for a table.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, String> {
    let input: io::Result<Box<dyn Read>> = if is_stdin(path) {
        Ok(Box::new(io::stdin()))
    } else {
        fs::File::open(path).map(|file| Box::new(file) as _)
    };
    let mut bytes = Vec::new();
    match input.and_then(|input| input.take(LARGEST_FILE + 1).read_to_end(&mut bytes)) {
        Ok(length) if length as u64 <= LARGEST_FILE => Ok(bytes),
        Ok(_) => Err(format!("the file has more than the limit of {} MB", LARGEST_FILE >> 20)),
        Err(error) => Err(format!("the file cannot be read: {error}")),
    }
}

pub fn save(path: &Path, text: &str) -> Outcome {
    let named = |error: io::Error| io::Error::new(error.kind(), format!("{}: {error}", path.display()));
    Ok(fs::write(path, text).map_err(named)?)
}

pub fn too_large(name: &str, length: Option<u64>) -> Failure {
    let need = length.map_or("more than that".into(), |length| format!("{} MB", length.div_ceil(1 << 20)));
    let cause = format!("the limit on a text is {} MB, and {name} has {need}", LARGEST_FILE >> 20);
    Failure::NoAnswer(message(Level::ERROR, &cause, Some("split it, or leave out what is not needed")))
}

impl Source {
    /// A source whose text was given as a command-line argument.
    pub fn given(name: &str, text: &str) -> Self {
        Self { name: name.into(), text: text.into() }
    }

    pub fn read(path: &Path) -> Outcome<Self> {
        let ((name, input, length), mut bytes) = (open(path)?, Vec::new());
        if length.is_none_or(|length| length <= LARGEST_FILE) {
            input
                .take(LARGEST_FILE + 1)
                .read_to_end(&mut bytes)
                .map_err(|error| Failure::unreadable(&name, &error))?;
        }
        if length.unwrap_or(0).max(bytes.len() as u64) > LARGEST_FILE {
            return Err(too_large(&name, length));
        }
        match stringsum::decode(&bytes) {
            Ok(Decoded { text, warning, .. }) => {
                let source = Self { name, text };
                source.tell(warning.as_slice());
                Ok(source)
            }
            Err(error) => Self { name, text: String::from_utf8_lossy(&bytes).into() }.blame(Err(error)),
        }
    }

    /// Turns errors in the input into messages that point into this file.
    pub fn blame<T>(&self, result: Result<T, Error>) -> Outcome<T> {
        result.map_err(|error| match error {
            Error::Input(errors) => {
                Failure::Input(errors.iter().map(|error| self.show(error)).collect::<Vec<_>>().join("\n"))
            }
            other => other.into(),
        })
    }

    /// Prints warnings and notes about this file to standard error.
    pub fn tell(&self, notes: &[Diagnostic]) {
        notes.iter().for_each(|note| say(&self.show(note)));
    }

    fn show(&self, diagnostic: &Diagnostic) -> String {
        let level = level(diagnostic.severity);
        let help = diagnostic.help.as_deref();
        let Some(place) = diagnostic.place else {
            return message(level, &format!("{}: {}", self.name, diagnostic.message), help);
        };
        let line = self.text.split('\n').nth(place.line as usize - 1).unwrap_or_default();
        let offset = |column: u32| {
            line.char_indices().nth(column as usize - 1).map_or(line.len(), |(offset, _)| offset)
        };
        let mark = AnnotationKind::Primary.span(offset(place.column)..offset(place.end_column));
        let snippet = Snippet::source(line).line_start(place.line as usize).path(&self.name).annotation(mark);
        let fix = diagnostic.fix.as_ref().map(|fix| self.show_fix(fix));
        let fix = fix.as_deref().map(|fix| Level::HELP.with_name("fix").message(fix));
        let footers = help.map(|help| Level::HELP.message(help)).into_iter().chain(fix);
        render(level.primary_title(&diagnostic.message).element(snippet).elements(footers))
    }

    /// A fix's title, and the first few lines that it changes as they would then be.
    fn show_fix(&self, fix: &Fix) -> String {
        const MOST_LINES: usize = 6;
        const WIDEST: usize = 200;
        let changes = || fix.replacements.chunk_by(|a, b| a.place.line == b.place.line);
        let mut text = fix.title.clone();
        for change in changes().take(MOST_LINES) {
            let (number, mut own) = (change[0].place.line, fix.clone());
            own.replacements = change.to_vec();
            own.replacements.iter_mut().for_each(|replacement| replacement.place.line = 1);
            let old = self.text.split('\n').nth(number as usize - 1).unwrap_or_default();
            for new in own.apply(old).split('\n').filter(|new| *new != old) {
                let more = if new.chars().nth(WIDEST).is_some() { "…" } else { "" };
                text += &format!("\n{number:>4} | {}{more}", new.chars().take(WIDEST).collect::<String>());
            }
        }
        let more = changes().count().saturating_sub(MOST_LINES);
        if more > 0 { format!("{text}\nand likewise in {more} more") } else { text }
    }
}
