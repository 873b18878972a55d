//! `stringsum next` and `stringsum surprisal`

use std::io::{self, Write};
use std::path::PathBuf;

use annotate_snippets::Level;
use serde_json::json;
use stringsum::{Engine, Error, NextWords};

use crate::common::{Common, cell, decimal};
use crate::failure::{Outcome, message, say};
use crate::strings::{Strings, Task};

/// How the end of the string is printed among words.
const END: &str = "</s>";

#[derive(clap::Args)]
#[command(
    override_usage = "stringsum surprisal [OPTIONS] <FILE> <STRING>...\n       stringsum surprisal [OPTIONS] <FILE> --input <FILE>"
)]
pub struct Arguments {
    /// A model of any kind, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    strings: Strings,
}

#[derive(clap::Args)]
#[command(
    override_usage = "stringsum next [OPTIONS] <FILE> <STRING>...\n       stringsum next [OPTIONS] <FILE> --input <FILE>"
)]
pub struct NextArguments {
    /// A model of any kind, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    strings: Strings,
    /// The most words to print [default: all]
    #[arg(short, value_name = "N")]
    n: Option<usize>,
}

struct Next {
    engine: Engine,
    most: usize,
    json: bool,
    is_batch: bool,
}

impl Next {
    fn print(&self, prefix: &str, next: &NextWords, out: &mut dyn Write) -> io::Result<()> {
        let words = next.words.iter().take(self.most);
        if self.json {
            let words: Vec<_> =
                words.map(|(weight, word)| json!({ "word": word, "weight": weight.to_string() })).collect();
            return writeln!(
                out,
                "{}",
                json!({ "prefix": prefix, "words": words, "end": next.end.to_string() })
            );
        }
        for (weight, word) in words {
            let word =
                if word == END { format!("\"{END}\"") } else { self.engine.join(std::slice::from_ref(word)) };
            writeln!(out, "{weight}\t{word}")?;
        }
        if !next.end.is_zero() {
            writeln!(out, "{}\t{END}", next.end)?;
        }
        // In a batch, a blank line ends each prefix's block.
        if self.is_batch { writeln!(out) } else { Ok(()) }
    }
}

impl Task for Next {
    type Part = ();

    fn engine(&self) -> &Engine {
        &self.engine
    }

    fn answer(&self, prefix: &str, _: u64, out: &mut dyn Write) -> Result<io::Result<()>, Error> {
        let next = self.engine.next_words(prefix)?;
        if next.words.is_empty() && next.end.is_zero() && !self.is_batch {
            say(&message(Level::NOTE, "no string starts with these words", None));
        }
        Ok(self.print(prefix, &next, out))
    }
}

pub fn next(
    NextArguments { file, strings, n }: &NextArguments,
    common: &Common,
    out: &mut impl Write,
) -> Outcome {
    strings.check(file)?;
    let (engine, most) = (common.unfolded_engine(file)?, n.unwrap_or(usize::MAX));
    strings.answer_each(Next { engine, most, json: common.json, is_batch: strings.is_batch() }, out)
}

struct Surprisal {
    engine: Engine,
    json: bool,
    is_batch: bool,
}

impl Task for Surprisal {
    type Part = ();

    fn engine(&self) -> &Engine {
        &self.engine
    }

    fn header(&self) -> &'static str {
        if self.json { "" } else { "sentence\tposition\tword\tsurprisal\n" }
    }

    fn answer(&self, string: &str, sentence: u64, out: &mut dyn Write) -> Result<io::Result<()>, Error> {
        let mut rows = self.engine.surprisals(string)?;
        if self.is_batch {
            // A table keeps a row for each word after an impossible one, so that it lines up with the corpus.
            let rest = self.engine.split(string).into_iter().chain([String::new()]).skip(rows.len());
            rows.extend(rest.map(|word| (word, f64::NAN)));
        }
        Ok(rows.iter().zip(1u64..).try_for_each(|((word, bits), position)| {
            let (word, bits) = (Some(&**word).filter(|word| !word.is_empty()), decimal(*bits));
            match (self.json, self.is_batch) {
                (true, true) => {
                    let row = json!({ "sentence": sentence, "position": position, "word": word, "surprisal": bits });
                    writeln!(out, "{row}")
                }
                (true, false) => writeln!(out, "{}", json!({ "word": word, "surprisal": bits })),
                (false, true) => writeln!(out, "{sentence}\t{position}\t{}\t{bits}", cell(word.unwrap_or(END))),
                (false, false) => writeln!(out, "{bits}\t{}", word.unwrap_or(END)),
            }
        }))
    }
}

pub fn surprisal(Arguments { file, strings }: &Arguments, common: &Common, out: &mut impl Write) -> Outcome {
    strings.check(file)?;
    let engine = common.unfolded_engine(file)?;
    strings.answer_each(Surprisal { engine, json: common.json, is_batch: strings.is_batch() }, out)
}
