//! `stringsum mark`

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use serde_json::json;
use stringsum::{Automaton, Error, Exercise, Importer, Limits, Marks, Model, Semiring};

use crate::common::{Common, cell};
use crate::failure::{Failure, Outcome};
use crate::source::{Source, check_stdin, read_bytes};

#[derive(clap::Args)]
pub struct Arguments {
    /// An exercise file, or just a right answer in any format
    exercise: PathBuf,
    /// Files with an answer each, or folders of them
    #[arg(required = true, value_name = "ANSWER")]
    answers: Vec<PathBuf>,
    /// The most words in a string to try [default: the exercise's]
    #[arg(long, value_name = "N")]
    length: Option<u16>,
}

/// Adds the file at `path`, or the files in that folder and below it in order of name, except hidden ones.
fn gather(path: &Path, files: &mut Vec<PathBuf>) {
    let Ok(entries) = fs::read_dir(path) else { return files.push(path.into()) };
    let mut entries: Vec<_> = entries.flatten().collect();
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries.iter().filter(|entry| !entry.file_name().to_string_lossy().starts_with('.')) {
        // A link to a folder could lead in a circle, and a pipe could block for ever.
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            gather(&entry.path(), files);
        } else if entry.path().is_file() || !entry.path().exists() {
            files.push(entry.path());
        }
    }
}

fn read_exercise(path: &Path, common: &Common) -> Outcome<Exercise> {
    let source = Source::read(path)?;
    if Exercise::is_in(&source.text) {
        return source.blame(source.text.parse());
    }
    let model = common.model(&source)?;
    source.blame(model.check(common.semiring(model.semiring())))?;
    Ok(Exercise::new(model.to_string()))
}

/// The model in an answer's file, or in one line why there is none.
fn read_answer(path: &Path, common: &Common, takes_regex: bool) -> Result<Model, String> {
    let text = stringsum::decode(&read_bytes(path)?).map_err(|error| first_line(&error))?.text;
    let name = path.to_string_lossy();
    let importer = Importer::new().file_name(&*name).limits(common.limits());
    let read = importer.reading(common.import.reading_among(importer.readings(&text))).read(&text);
    // A rule with a mistake must be reported, not taken for an expression.
    let could_be_regex = takes_regex && !text.contains(['>', '→', '=', '<', '{']);
    read.or_else(|error| match could_be_regex.then(|| Automaton::thompson(&text)) {
        Some(Ok(automaton)) => Ok(Model::Automaton(automaton)),
        _ => Err(first_line(&error)),
    })
}

fn first_line(error: &Error) -> String {
    error.to_string().lines().next().unwrap_or_default().into()
}

fn verdict(marks: &Result<Marks, String>) -> &'static str {
    match marks {
        Err(_) => "error",
        Ok(marks) if marks.passes() => "pass",
        Ok(marks) if marks.difference.is_some() || faults(marks).next().is_some() => "fail",
        Ok(_) => "undecided",
    }
}

fn faults(marks: &Marks) -> impl Iterator<Item = (&'static str, &str)> {
    marks.conditions.iter().filter_map(|(condition, fault)| Some((condition.name(), fault.as_deref()?)))
}

/// What was found, in words for the table.
fn remark(marks: &Marks) -> String {
    let agreement = match (&marks.difference, &marks.stopped, marks.agree_below) {
        (Some(found), ..) if marks.semiring == Semiring::Boolean => if found.weights[0].is_zero() {
            "It lacks this string."
        } else {
            "It should not have this string."
        }
        .into(),
        (Some(found), ..) => format!("It gives {}, and should give {}.", found.weights[0], found.weights[1]),
        (None, Some(error), below) => format!("The check stopped at length {}: {error}.", below.unwrap_or(0)),
        (None, None, Some(below)) => format!("It agrees up to length {}.", below - 1),
        (None, None, None) => "It agrees at every length.".into(),
    };
    faults(marks).fold(agreement, |text, (name, fault)| format!("{text} Not `{name}`: {fault}"))
}

fn print(name: &str, marks: &Result<Marks, String>, common: &Common, out: &mut impl Write) -> Outcome {
    let (verdict, found) = (verdict(marks), marks.as_ref().ok());
    let difference = found.and_then(|marks| marks.difference.as_ref());
    if common.json {
        let unmet =
            found.into_iter().flat_map(faults).map(|(name, why)| json!({ "condition": name, "why": why }));
        let fields = json!({
            "file": name,
            "verdict": verdict,
            "passes": verdict == "pass",
            "semiring": found.map(|marks| marks.semiring),
            "equal": found.is_some_and(|marks| marks.agree_below.is_none()),
            "agree_up_to": found.and_then(|marks| marks.agree_below?.checked_sub(1)),
            "difference": difference.map(|found| json!({ "string": found.string, "weights": found.weights.each_ref().map(ToString::to_string) })),
            "unmet": unmet.collect::<Vec<_>>(),
            "error": marks.as_ref().map_or_else(|cause| Some(cause.clone()), |marks| marks.stopped.as_ref().map(first_line)),
        });
        writeln!(out, "{fields}")?;
    } else {
        let string = difference.map_or("", |found| if found.string.is_empty() { "ε" } else { &found.string });
        let remark = marks.as_ref().map_or_else(Clone::clone, remark);
        writeln!(out, "{}\t{verdict}\t{}\t{}", cell(name), cell(string), cell(&remark))?;
    }
    Ok(out.flush()?)
}

pub fn run(
    Arguments { exercise: path, answers, length }: &Arguments,
    common: &Common,
    out: &mut impl Write,
) -> Outcome {
    answers.iter().try_for_each(|answer| check_stdin(path, answer))?;
    let mut exercise = read_exercise(path, common)?;
    exercise.semiring = common.semiring.or(exercise.semiring);
    exercise.length = length.map_or(exercise.length, usize::from);
    let limits: Limits = common.limits();
    let reference = Importer::new().limits(limits).read(&exercise.reference);
    if matches!(&reference, Ok(Model::Grammar(grammar)) if grammar.rules().next().is_none()) {
        let cause = format!("the right answer in {} is empty", path.display());
        return Err(Failure::usage(&cause, "write its rules, or `S -> S` for the language with no strings"));
    }
    let takes_regex = matches!(reference, Ok(Model::Automaton(_)));

    let mut files = Vec::new();
    for answer in answers {
        let (first, own) = (files.len(), fs::canonicalize(path).ok());
        gather(answer, &mut files);
        // The exercise may lie in the folder of its answers.
        let found = files.split_off(first).into_iter();
        files.extend(
            found.filter(|file| file == answer || own.is_none() || fs::canonicalize(file).ok() != own),
        );
    }
    if files.is_empty() {
        return Err(Failure::usage("there is no answer to mark", "give files, or a folder that has some"));
    }
    if !common.json {
        writeln!(out, "file\tverdict\tcounterexample\tremark")?;
    }
    files.iter().try_for_each(|file| {
        let marks = read_answer(file, common, takes_regex)
            .and_then(|answer| exercise.mark(&answer, limits).map_err(|error| first_line(&error)));
        print(&file.display().to_string(), &marks, common, out)
    })
}
