//! The `stringsum` command. `docs/command-line.md` is its manual.

mod allsum;
mod common;
mod compare;
mod completions;
mod constructions;
mod convert;
mod corners;
mod corpus;
mod draw;
mod expect;
mod failure;
mod filter;
mod generate;
mod hyphens;
mod import;
mod info;
mod intersect;
mod lines;
mod mark;
mod parse;
mod pool;
mod predict;
mod repair;
mod rounds;
mod score;
mod source;
mod strings;
mod table;
mod train;
mod transform;
mod weigh;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::common::Common;
use crate::failure::Failure;

/// Weighted grammars and automata: sums, trees, left-corner transforms and intersections.
#[derive(Parser)]
#[command(
    version,
    max_term_width = 100,
    after_help = "Exit status: 0 an answer, 2 bad input, 3 no answer within the limits or in this semiring."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: Common,
}

#[derive(Subcommand)]
enum Command {
    /// Print each string's stringsum: the total weight of its derivations
    Weigh(weigh::Arguments),
    /// Print the total weight of all derivations
    Allsum(allsum::Arguments),
    /// Print a string's derivations, best first
    Parse(parse::Arguments),
    /// Print the best strings with their stringsums, or random strings
    Generate(generate::Arguments),
    /// Print the entropy and each rule's expected count, or each constituent's posterior
    Expect(expect::Arguments),
    /// Print the weight of each word that can follow a prefix
    Next(predict::NextArguments),
    /// Print each word's surprisal in bits
    Surprisal(predict::Arguments),
    /// Print the strings of the grammar that a string is most easily mended into
    Repair(repair::Arguments),
    /// Print a model with its weights learned from strings, or a grammar learned from a treebank
    Train(train::Arguments),
    /// Print the labelled precision, recall and F1 of parses against gold trees
    Score(score::Arguments),
    /// Look for the shortest string on which two models differ in weight
    Compare(compare::Arguments),
    /// Mark answers to an exercise, each with a counterexample if it is wrong
    Mark(mark::Arguments),
    /// Print the model as another kind, or in another tool's format
    Convert(convert::Arguments),
    /// Print the model after one or more steps
    Transform(transform::Arguments),
    /// Print the intersection of a grammar and an automaton, as a grammar
    Intersect(intersect::Arguments),
    /// Print a model's kind, sizes and properties
    Info(info::Arguments),
    /// Print an LL or LR parse table with its conflicts explained, or the classes that a grammar is in
    Table(table::Arguments),
    /// Draw a model, or a string's best derivation or chart, as SVG, LaTeX, DOT or CSV
    Draw(draw::Arguments),
    /// Print a script that completes this command's arguments in a shell
    Completions(completions::Arguments),
}

/// Reading a large grammar makes many small allocations, on which the system's allocator spends a third of the time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let Arguments { command, common } =
        Arguments::parse_from(hyphens::mark(std::env::args_os().collect(), Arguments::command()));
    let out = &mut BufWriter::new(io::stdout().lock());
    let outcome = match command {
        Command::Weigh(arguments) => weigh::run(&arguments, &common, out),
        Command::Allsum(arguments) => allsum::run(&arguments, &common, out),
        Command::Parse(arguments) => parse::run(&arguments, &common, out),
        Command::Generate(arguments) => generate::run(&arguments, &common, out),
        Command::Expect(arguments) => expect::run(&arguments, &common, out),
        Command::Next(arguments) => predict::next(&arguments, &common, out),
        Command::Surprisal(arguments) => predict::surprisal(&arguments, &common, out),
        Command::Repair(arguments) => repair::run(&arguments, &common, out),
        Command::Train(arguments) => train::run(&arguments, &common, out),
        Command::Score(arguments) => score::run(&arguments, &common, out),
        Command::Compare(arguments) => compare::run(&arguments, &common, out),
        Command::Mark(arguments) => mark::run(&arguments, &common, out),
        Command::Convert(arguments) => convert::run(&arguments, &common, out),
        Command::Transform(arguments) => transform::run(&arguments, &common, out),
        Command::Intersect(arguments) => intersect::run(&arguments, &common, out),
        Command::Info(arguments) => info::run(&arguments, &common, out),
        Command::Table(arguments) => table::run(&arguments, &common, out),
        Command::Draw(arguments) => draw::run(&arguments, &common, out),
        Command::Completions(arguments) => completions::run(&arguments, Arguments::command(), out),
    };
    let outcome = outcome.map(|()| common.import.warn_of_unused());
    outcome.and(out.flush().map_err(Failure::from)).map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}
