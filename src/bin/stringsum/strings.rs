//! The strings that a command works through, on all cores.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::Receiver;

use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use stringsum::{Diagnostic, Engine, Error, Severity};

use crate::failure::{Failure, Outcome, warn};
use crate::lines::Lines;
use crate::pool;
use crate::source::{check_stdin, open};

/// Short strings go to a thread together, until they have this many bytes.
const BUNDLE: usize = 100;

#[derive(Args)]
pub struct Strings {
    /// Words separated by spaces, in quotes; '' is the empty string
    #[arg(value_name = "STRING", value_parser = crate::hyphens::string)]
    strings: Vec<String>,
    /// Read the strings from a file, one a line
    #[arg(long, value_name = "FILE", conflicts_with = "strings")]
    input: Option<PathBuf>,
    /// How many strings to work on at once [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

/// What a command does with each string.
pub trait Task: Send + Sync + 'static {
    /// What each string adds to a result for all of them.
    type Part: Send + 'static;

    /// The engine that answers, whose words each string is checked against.
    fn engine(&self) -> &Engine;

    /// What is printed before the answers of a batch.
    fn header(&self) -> &'static str {
        ""
    }

    /// Writes the answer for one string. Strings are numbered from 1, so in a file by their lines.
    fn answer(&self, string: &str, number: u64, out: &mut dyn Write)
    -> Result<io::Result<Self::Part>, Error>;
}

struct Question {
    /// Names the string, as a prefix for messages.
    subject: String,
    string: String,
    number: u64,
    warnings: Vec<Diagnostic>,
    /// How far along the input the string ends, for the progress bar.
    position: u64,
}

type Bundles = Box<dyn Iterator<Item = Vec<Outcome<Question>>> + Send>;

/// Groups a file's lines into bundles for the threads. Only the first line with a doubtful encoding gets a warning.
fn bundles(name: String, mut lines: Lines) -> Bundles {
    let mut has_warned = false;
    Box::new(std::iter::from_fn(move || {
        let (mut bundle, start) = (Vec::new(), lines.bytes_read);
        while bundle.is_empty() || lines.is_ready() && lines.bytes_read < start + BUNDLE as u64 {
            let Some(line) = lines.next().transpose() else { break };
            bundle.push(line.map(|line| Question {
                subject: format!("{name}:{}: ", lines.number),
                string: line.text,
                number: lines.number as u64,
                warnings:
                    line.warning.into_iter().filter(|_| !std::mem::replace(&mut has_warned, true)).collect(),
                position: lines.bytes_read,
            }));
        }
        (!bundle.is_empty()).then_some(bundle)
    }))
}

/// The progress bar, which shows only if standard error is a terminal.
pub fn progress_bar(length: Option<u64>) -> ProgressBar {
    let template = if length.is_some() {
        "{wide_bar} {percent}%, {msg} done, {eta} left"
    } else {
        "{spinner} {msg} done"
    };
    let bar = length.map_or_else(ProgressBar::no_length, ProgressBar::new);
    bar.with_style(ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(indicatif::ProgressFinish::AndClear)
}

impl Strings {
    pub fn check(&self, model: &Path) -> Outcome {
        self.input.iter().try_for_each(|input| check_stdin(model, input))
    }

    pub fn is_absent(&self) -> bool {
        self.strings.is_empty() && self.input.is_none()
    }

    /// Whether a reader of the output must be able to tell one string's lines from the next one's.
    pub fn is_batch(&self) -> bool {
        self.strings.len() > 1 || self.input.is_some()
    }

    /// The strings in bundles, and the position at which the input ends, if that is known.
    fn questions(&self) -> Outcome<(Bundles, Option<u64>)> {
        if let Some(path) = &self.input {
            let (name, input, length) = open(path)?;
            return Ok((bundles(name.clone(), Lines::new(name, input)), length));
        }
        let question = |(string, position)| {
            vec![Ok(Question {
                subject: format!("string {position}: "),
                string,
                number: position,
                warnings: Vec::new(),
                position,
            })]
        };
        Ok((
            Box::new(self.strings.clone().into_iter().zip(1..).map(question)),
            Some(self.strings.len() as u64),
        ))
    }

    /// Prints each string's answer as it comes, in order, and warns of unknown words.
    pub fn answer_each(&self, task: impl Task<Part = ()>, out: &mut impl Write) -> Outcome {
        self.gather(task, out, &mut |(), _| ())
    }

    /// [`Self::answer_each`], which also hands each string's part to `add`, in order, with a prefix for messages.
    pub fn gather<T: Task>(
        &self,
        task: T,
        out: &mut impl Write,
        add: &mut dyn FnMut(T::Part, &str),
    ) -> Outcome {
        if self.is_absent() {
            return Err(Failure::usage(
                "there is no string",
                "give one in quotes, or a file of them with --input",
            ));
        }
        if !self.is_batch() {
            warn(task.engine().check(&self.strings[0]), "");
            add(task.answer(&self.strings[0], 1, out)??, "");
            return Ok(());
        }
        let header = task.header();
        let answer = move |mut question: Question| {
            let mut text = Vec::new();
            question.warnings.extend(task.engine().check(&question.string));
            let outcome = task.answer(&question.string, question.number, &mut text);
            (question, text, outcome)
        };
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let (bundles, length) = self.questions()?;
        out.write_all(header.as_bytes())?;
        let work = move |bundle: Vec<Outcome<Question>>| {
            bundle.into_iter().map(|each| each.map(&answer)).collect::<Vec<_>>()
        };
        let results = pool::map(self.threads.map_or(cores, usize::from), bundles, work)?;
        let (bar, mut done, mut has_noted) = (progress_bar(length), 0u64, false);
        while let Some(bundle) = receive(&results, out, &bar)? {
            let lost = || io::Error::other("a thread ended without its answer");
            for answered in receive(&bundle, out, &bar)?.ok_or_else(lost)? {
                let (question, text, outcome) = answered?;
                // One note shows how the strings are split.
                let is_new = |each: &Diagnostic| {
                    each.severity != Severity::Note || !std::mem::replace(&mut has_noted, true)
                };
                question
                    .warnings
                    .into_iter()
                    .filter(is_new)
                    .for_each(|each| bar.suspend(|| warn(Some(each), &question.subject)));
                out.write_all(&text)?;
                let part = outcome.map_err(|error| Failure::of(&error, &question.subject))??;
                add(part, &question.subject);
                done += 1;
                bar.set_position(question.position);
            }
            bar.set_message(done.to_string());
        }
        Ok(())
    }
}

/// Receives the next value. If it has to wait, it first flushes what has been written.
fn receive<T>(from: &Receiver<T>, out: &mut impl Write, bar: &ProgressBar) -> io::Result<Option<T>> {
    from.try_recv().map(Some).or_else(|_| bar.suspend(|| out.flush()).map(|()| from.recv().ok()))
}
