//! The strings that a model is trained on, held in memory for all the rounds.

use std::ops::Range;
use std::path::Path;

use stringsum::Engine;

use crate::failure::{Failure, Outcome, warn};
use crate::lines::Lines;
use crate::source::open;

pub struct Sentence {
    /// The line without its brackets, for messages about its words.
    pub text: String,
    pub words: Vec<String>,
    pub brackets: Vec<Range<usize>>,
}

/// One sentence for each line of a file.
pub struct Corpus {
    pub name: String,
    pub sentences: Vec<Sentence>,
}

impl Corpus {
    /// Reads a file, and splits its lines into the words of `engine`.
    pub fn read(path: &Path, engine: &Engine, has_brackets: bool) -> Outcome<Self> {
        let (name, input, _) = open(path)?;
        let (mut lines, mut sentences, mut has_warned) = (Lines::new(name.clone(), input), Vec::new(), false);
        while let Some(line) = lines.next()? {
            let place = format!("{name}:{}", lines.number);
            warn(line.warning.filter(|_| !std::mem::replace(&mut has_warned, true)), &format!("{place}: "));
            sentences.push(match has_brackets {
                false => Sentence { words: engine.split(&line.text), text: line.text, brackets: Vec::new() },
                true => bracketed(&line.text, engine).map_err(|(at, cause)| {
                    let column = line.text[..at].chars().count() + 1;
                    let help =
                        "write brackets as in `(the dog) barks`, and one that is a word in quotes: '('";
                    Failure::usage(&format!("{place}:{column}: {cause}"), help)
                })?,
            });
        }
        if sentences.is_empty() {
            return Err(Failure::usage(&format!("{name} is empty"), "give one string on each line"));
        }
        Ok(Self { name, sentences })
    }
}

/// Reads a line with round brackets. An error has the offset of its bracket.
fn bracketed(line: &str, engine: &Engine) -> Result<Sentence, (usize, &'static str)> {
    let is_quoted = |at: usize| {
        ['\'', '"'].iter().any(|&quote| line[..at].ends_with(quote) && line[at + 1..].starts_with(quote))
    };
    let (mut words, mut brackets, mut open, mut from) = (Vec::new(), Vec::new(), Vec::new(), 0);
    for (at, sign) in line.match_indices(['(', ')']).filter(|&(at, _)| !is_quoted(at)) {
        words.extend(engine.split(&line[from..at]));
        from = at + 1;
        if sign == "(" {
            open.push((at, words.len()));
        } else {
            brackets.push(open.pop().ok_or((at, "this bracket closes nothing"))?.1..words.len());
        }
    }
    words.extend(engine.split(&line[from..]));
    match open.first() {
        Some(&(at, _)) => Err((at, "this bracket is not closed")),
        None => Ok(Sentence { text: engine.join(&words), words, brackets }),
    }
}
