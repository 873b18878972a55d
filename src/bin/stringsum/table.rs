//! `stringsum table`

use std::io::{self, Write};
use std::path::PathBuf;

use annotate_snippets::Level;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde_json::json;
use stringsum::{Error, Grammar, Model, TableMethod, TableReportOptions};

use crate::common::Common;
use crate::failure::{Failure, Outcome, message, say, warn};
use crate::source::Source;

#[derive(clap::Args)]
pub struct Arguments {
    /// A context-free grammar, or - for standard input
    file: PathBuf,
    /// A string to step through the table
    #[arg(requires = "method", value_parser = crate::hyphens::string)]
    string: Option<String>,
    /// The table to print [default: only each method's verdict]
    #[arg(long, value_name = "NAME", ignore_case = true,
        value_parser = PossibleValuesParser::new(TableMethod::all().map(TableMethod::name)).try_map(|name| name.parse::<TableMethod>()))]
    method: Option<TableMethod>,
    /// Print only the verdict, the first conflicts and the trace
    #[arg(long, requires = "method")]
    brief: bool,
    /// The action to take at each conflict that the string meets, counted from 0 [default: the first]
    #[arg(long, value_name = "N,...", value_delimiter = ',', requires = "string")]
    choices: Vec<usize>,
}

pub fn run(arguments: &Arguments, common: &Common, out: &mut impl Write) -> Outcome {
    let source = Source::read(&arguments.file)?;
    let grammar = common.to_grammar(&source, common.model(&source)?)?;
    let Some(method) = arguments.method else { return verdicts(&grammar, common, out) };
    let table = grammar.parse_table(method, common.limits())?;
    warn(table.note(), "");
    let mut options = TableReportOptions::default().brief(arguments.brief);
    if let Some(string) = &arguments.string {
        let semiring = common.semiring(grammar.semiring());
        let engine = common.compile(&source, &Model::Grammar(grammar), semiring)?;
        warn(engine.check(string), "");
        options = options.trace(&engine.split(string), &arguments.choices);
    }
    let report = table.report(&options).inspect_err(|error| {
        if matches!(error, Error::Limit { .. }) && !arguments.brief {
            let help = Some("--brief leaves out the sets, the states and the table");
            say(&message(Level::NOTE, "the table was built, but there is too much to print", help));
        }
    })?;
    if common.json {
        serde_json::to_writer(&mut *out, &report).map_err(io::Error::from)?;
        return Ok(writeln!(out)?);
    }
    Ok(write!(out, "{report}")?)
}

/// Prints a line for each method. One whose table passes a limit does not keep the others from being tried.
fn verdicts(grammar: &Grammar, common: &Common, out: &mut impl Write) -> Outcome {
    let (mut failure, mut note) = (None, None);
    for method in TableMethod::all() {
        let (fields, verdict) = match grammar.parse_table(method, common.limits()) {
            Ok(table) => {
                note = note.or(table.note());
                let (states, conflicts, resolved) = (table.states(), table.conflicts(), table.resolved());
                let member = conflicts == 0;
                (
                    json!({ "method": method, "member": member, "states": states, "conflicts": conflicts, "resolved": resolved }),
                    table.to_string(),
                )
            }
            Err(error) => {
                failure = failure.or(Some(Failure::of(&error, &format!("{}: ", method.title()))));
                (json!({ "method": method, "member": null }), format!("{}: past the limits", method.title()))
            }
        };
        writeln!(out, "{}", if common.json { fields.to_string() } else { verdict })?;
        out.flush()?;
    }
    warn(note, "");
    failure.map_or(Ok(()), Err)
}
