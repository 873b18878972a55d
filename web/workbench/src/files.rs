//! Opening files, making a grammar from a treebank, and exporting models and figures.

use std::sync::{Arc, Mutex};

use serde::{Deserialize, Serialize};
use stringsum::Diagnostic;
use stringsum::FigureFormat;
use stringsum::{
    Exercise, FileFormat, Format, Importer, Reading, Semiring, Treebank, TreebankOptions, is_symbol_table,
};

use super::comparison::LONGEST_COMPARED;
use super::session::{Job, Session};
use super::{
    Card, Notice, Outcome, Pane, ReferenceModel, Reply, Request, Source, View, WorkerRole, table_csv,
    table_latex,
};

/// A task that the user asks for once: opening files, training on a treebank, or exporting a model or a figure.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum FileTask {
    /// Open files, each given by name and text. The [`Reading`] is the user's choice of how to read an ambiguous file.
    Open(Vec<(String, Arc<str>)>, Option<Reading>),
    /// Make a grammar for unseen text from a treebank.
    Generalize(Arc<str>),
    /// Export an editor's model in another format.
    Model(Source, FileFormat),
    /// Export a figure to a file with the given name.
    Figure(Pane, FigureFormat, String),
    /// Export a parse table or its trace to a file with the given name, as CSV or else as LaTeX.
    Rows(Card, bool, String),
    /// Write an exercise file, from its reference, its starting text and its semiring.
    Exercise(ReferenceModel, String, Option<Semiring>),
}

/// The result of opening files: texts for the editors, and messages about them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Opened {
    /// The text for each editor that gets one, indexed by [`Source`].
    pub texts: [Option<Arc<str>>; 2],
    /// The text of the treebank, if the grammar was read from one.
    pub treebank: Option<Arc<str>>,
    /// The reference and the semiring, if the file is an exercise.
    pub exercise: Option<(ReferenceModel, Option<Semiring>)>,
    /// Notes on how the files were read, and warnings.
    pub notes: Vec<Diagnostic>,
    /// The reason, if nothing was opened.
    pub refusal: Option<String>,
    /// Other ways in which the files could be read.
    pub readings: Vec<Reading>,
}

/// The result of a [`FileTask`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum FileResult {
    /// The result of [`FileTask::Open`].
    Opened(Opened),
    /// The text of the grammar that [`FileTask::Generalize`] made.
    Generalized(Arc<str>),
    /// Files to download, by name and text, and warnings about what the export loses.
    Files(Vec<(String, String)>, Vec<Diagnostic>),
}

pub(super) fn run(session: &Session, job: &Job, file_task: &FileTask) -> Outcome<FileResult> {
    match file_task {
        FileTask::Open(files, reading) => Ok(FileResult::Opened(open(job, files, *reading))),
        FileTask::Generalize(trees) => {
            let grammar = Treebank::read(trees, job.limits())?.to_grammar(&TreebankOptions::new())?;
            Ok(FileResult::Generalized(grammar.to_string().into()))
        }
        FileTask::Exercise(reference, start, semiring) => {
            let file = ("exercise.txt".into(), reference.exercise(start, *semiring).to_string());
            Ok(FileResult::Files(vec![file], Vec::new()))
        }
        FileTask::Rows(card, is_csv, name) => {
            let rows = session.table_rows(job, *card)?;
            Ok(FileResult::Files(
                vec![(name.clone(), if *is_csv { table_csv(&rows) } else { table_latex(&rows) })],
                Vec::new(),
            ))
        }
        FileTask::Model(source, format) => {
            let text = job.request.text(*source);
            let exported =
                Importer::new().limits(job.limits()).read(text)?.export(*format, job.request.semiring)?;
            let name = |extension| format!("{}.{extension}", source.name().to_lowercase());
            let files = [(name(format.extension()), exported.text)]
                .into_iter()
                .chain(exported.symbols.map(|table| (name("syms"), table)));
            Ok(FileResult::Files(files.collect(), exported.warnings))
        }
        FileTask::Figure(pane, format, name) => {
            let text = figure(session, job.request, *pane, *format);
            let gone = || Notice::Trouble("This figure is out of date, so it cannot be exported.".into());
            Ok(FileResult::Files(vec![(name.clone(), text.ok_or_else(gone)?)], Vec::new()))
        }
    }
}

/// Exports the figure in `pane`. It is drawn again, by answering the request in each worker role that might draw it.
fn figure(session: &Session, request: &Request, pane: Pane, format: FigureFormat) -> Option<String> {
    let roles = if Pane::is_analysis(pane as usize) {
        vec![WorkerRole::Analysis]
    } else {
        vec![WorkerRole::Figures, WorkerRole::Details]
    };
    roles.into_iter().find_map(|role| {
        let found = Mutex::new(None);
        session.answer(&Request { role, ..request.clone() }, &|reply| {
            if let (Reply::Figure(drawn, Ok(drawing)), Ok(mut found)) = (reply, found.lock())
                && drawn == pane
            {
                *found = drawing.figure.0;
            }
        });
        found.into_inner().ok()??.export(format)
    })
}

/// The editor that a text in our format belongs in. A pushdown automaton can go in either.
fn editor(job: &Job, text: &str) -> Source {
    match Format::of(text) {
        Format::Automaton => Source::Automaton,
        Format::Pushdown if job.request.view == View::Automaton => Source::Automaton,
        _ => Source::Grammar,
    }
}

fn open_exercise(job: &Job, text: &str) -> Result<Opened, stringsum::Error> {
    let Exercise { task, start, reference, length, semiring, conditions, .. } = text.parse()?;
    let (text, mut opened) = (Importer::new().to_text(&reference)?.text, Opened::default());
    opened.texts[editor(job, &text) as usize] = Some(start.into());
    let reference = ReferenceModel {
        text: text.into(),
        length: length.min(LONGEST_COMPARED),
        task: Some(task),
        conditions,
    };
    Ok(Opened { exercise: Some((reference, semiring)), ..opened })
}

fn open(job: &Job, files: &[(String, Arc<str>)], reading: Option<Reading>) -> Opened {
    if let [(name, text)] = files
        && Exercise::is_in(text)
    {
        let refusal =
            |error| Opened { refusal: Some(format!("{name} was not opened: {error}")), ..Opened::default() };
        return open_exercise(job, text).unwrap_or_else(refusal);
    }
    let (mut tables, models): (Vec<_>, Vec<_>) =
        files.iter().partition(|(_, text)| files.len() > 1 && is_symbol_table(text));
    // `isyms` comes before `osyms`, and `input` before `output`.
    tables.sort_by_key(|(name, _)| name);
    let table = |at: usize| tables.get(at).map(|(_, text)| &**text);
    let refuse = |opened, cause: String| Opened { texts: Default::default(), refusal: Some(cause), ..opened };
    let (mut opened, mut has_used_tables) = (Opened::default(), false);
    for (name, text) in models {
        let importer = Importer::new()
            .file_name(&**name)
            .reading(reading)
            .input_symbols(table(0))
            .output_symbols(table(1))
            .limits(job.limits());
        opened.readings.extend(importer.readings(text));
        let imported = match importer.to_text(text) {
            Ok(imported) => imported,
            Err(error) => {
                return refuse(
                    opened,
                    format!(
                        "{name} was not opened: {}",
                        error.to_string().lines().next().unwrap_or_default()
                    ),
                );
            }
        };
        has_used_tables |= imported.format == FileFormat::Att;
        if imported.format == FileFormat::Penn {
            opened.treebank = Some(text.clone());
        }
        opened.readings.retain(|&other| Some(other) != imported.reading);
        opened.notes.extend(imported.notes);
        let source = editor(job, &imported.text);
        if opened.texts[source as usize].replace(imported.text.into()).is_some() {
            return refuse(
                opened,
                "Nothing was opened: the page holds one grammar and one automaton at a time".into(),
            );
        }
    }
    if tables.len() > if has_used_tables { 2 } else { 0 } {
        return refuse(
            opened,
            "Nothing was opened: one or two symbol tables go with one AT&T file, all opened at once".into(),
        );
    }
    opened
}
