//! `stringsum train`

use std::io::Write;
use std::path::{Path, PathBuf};

use annotate_snippets::Level;
use serde_json::json;
use stringsum::{FileFormat, Model, Semiring, Trainer, Treebank, TreebankOptions};

use crate::common::Common;
use crate::corpus::Corpus;
use crate::failure::{Failure, Outcome, message, say};
use crate::rounds::{Rounds, Trained, watch_for_interrupt};
use crate::source::{Source, check_stdin};

const ON_STRINGS: &str = "Training a model on strings";
const ON_TREES: &str = "Training on a treebank";

#[derive(clap::Args)]
#[command(
    override_usage = "stringsum train [OPTIONS] <MODEL> --input <FILE>\n       stringsum train [OPTIONS] <TREEBANK>",
    after_help = "After Ctrl-C the model of the last finished round is printed, and the exit status is 130."
)]
pub struct Arguments {
    /// A model of any kind, or without --input a treebank; - for standard input
    file: PathBuf,

    /// The strings to train on, one a line
    #[arg(long, value_name = "FILE", help_heading = ON_STRINGS)]
    input: Option<PathBuf>,
    /// Run this many rounds [default: until the likelihood settles]
    #[arg(long, value_name = "N", requires = "input", help_heading = ON_STRINGS)]
    iterations: Option<u64>,
    /// Stop when a round changes the log-likelihood by at most this share of it
    #[arg(long, value_name = "X", default_value = "1e-6", value_parser = positive, requires = "input",
        conflicts_with = "iterations", help_heading = ON_STRINGS)]
    tolerance: f64,
    /// Add this to every expected count
    #[arg(long, value_name = "X", default_value_t = 0.0, value_parser = not_negative, requires = "input",
        help_heading = ON_STRINGS)]
    smoothing: f64,
    /// Start from random weights, drawn with this seed
    #[arg(long, value_name = "N", requires = "input", help_heading = ON_STRINGS)]
    seed: Option<u64>,
    /// Train from this many seeds, counting up from --seed, and print the likeliest result
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..),
        requires = "seed", help_heading = ON_STRINGS)]
    starts: u64,
    /// Read round brackets in the strings as spans that no constituent may cross: (the dog) barks
    #[arg(long, requires = "input", help_heading = ON_STRINGS)]
    brackets: bool,
    /// How many strings to work on at once [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), help_heading = ON_STRINGS)]
    threads: Option<u16>,

    /// Pool the words that occur at most this often into classes; 0 for no classes
    #[arg(long, value_name = "N", default_value_t = 1, conflicts_with = "input", help_heading = ON_TREES)]
    rare: u64,
    /// Annotate each label with this many of its ancestors
    #[arg(long, value_name = "N", default_value_t = 1, conflicts_with = "input", help_heading = ON_TREES)]
    parents: usize,
    /// Let each child depend on this many of the siblings before it
    #[arg(long, value_name = "N", default_value_t = 1, conflicts_with = "input", help_heading = ON_TREES)]
    siblings: usize,
    /// Do not mark the labels of phrases with one child, of phrases made of tags, and of verb phrases
    #[arg(long, conflicts_with = "input", help_heading = ON_TREES)]
    no_marks: bool,
}

fn not_negative(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|number: &f64| number.is_finite() && *number >= 0.0)
        .ok_or("give a number from 0 up")
}

fn positive(text: &str) -> Result<f64, &'static str> {
    not_negative(text).ok().filter(|&number| number > 0.0).ok_or("give a number above 0")
}

pub fn run(arguments: &Arguments, common: &Common, out: &mut impl Write) -> Outcome {
    if let Some(semiring) = common.semiring.filter(|own| !matches!(own, Semiring::Real | Semiring::Log)) {
        let cause = format!("training works with probabilities in floating point, and not in `{semiring}`");
        return Err(Failure::usage(&cause, "leave --semiring out"));
    }
    match &arguments.input {
        Some(input) => on_strings(arguments, input, common, out),
        None => on_trees(arguments, common, out),
    }
}

fn on_trees(arguments: &Arguments, common: &Common, out: &mut impl Write) -> Outcome {
    let source = Source::read(&arguments.file)?;
    if !common.import.is_treebank() && FileFormat::of(&source.text, Some(&source.name)) != FileFormat::Penn {
        return Err(Failure::usage(
            &format!("{} is not a treebank, and there are no strings to train on", source.name),
            "give a file of strings with --input, or if this is a treebank, give `--from penn`",
        ));
    }
    let options = TreebankOptions::new()
        .rare(arguments.rare)
        .parents(arguments.parents)
        .siblings(arguments.siblings)
        .marks(!arguments.no_marks);
    let treebank = source.blame(Treebank::read(&source.text, common.limits()))?;
    common.print(&Model::Grammar(source.blame(treebank.to_grammar(&options))?), out)
}

fn on_strings(arguments: &Arguments, input: &Path, common: &Common, out: &mut impl Write) -> Outcome {
    check_stdin(&arguments.file, input)?;
    let source = Source::read(&arguments.file)?;
    let model = common.model(&source)?;
    if arguments.brackets && !matches!(model, Model::Grammar(_)) {
        return Err(Failure::usage("--brackets needs a context-free grammar", "leave it out"));
    }
    let given = source.blame(Trainer::new(&model, common.limits()))?;
    source.tell(given.engine().model_notes());
    let rounds = Rounds {
        corpus: Corpus::read(input, given.engine(), arguments.brackets)?.into(),
        threads: arguments
            .threads
            .map_or_else(|| std::thread::available_parallelism().map_or(1, usize::from), usize::from),
        iterations: arguments.iterations,
        tolerance: arguments.tolerance,
        smoothing: arguments.smoothing,
        is_interrupted: watch_for_interrupt()?,
    };
    let (trained, seed) = match arguments.seed {
        None => (rounds.run(given, true)?, None),
        Some(first) => {
            best_start(&rounds, &given, first, arguments.starts).map(|(best, seed)| (best, Some(seed)))?
        }
    };
    let Trained { trainer, has_converged, log_likelihoods, zeros } = trained;
    let (model, finished) = (trainer.to_model(), log_likelihoods.len());
    if common.json {
        let fields = json!({
            "kind": model.kind(), "text": model.to_string(), "log_likelihoods": log_likelihoods,
            "converged": has_converged, "seed": seed, "strings": rounds.corpus.sentences.len(), "zero_lines": zeros,
        });
        writeln!(out, "{fields}")?;
    } else {
        write!(out, "{model}")?;
    }
    if !rounds.is_interrupted() {
        return Ok(());
    }
    let which =
        if finished == 0 { "before the first round".into() } else { format!("after round {finished}") };
    Err(Failure::Interrupted(message(
        Level::NOTE,
        &format!("interrupted: the model is printed as it was {which}"),
        None,
    )))
}

/// Trains from each of `starts` seeds, and gives the result with the highest likelihood, and its seed.
fn best_start(rounds: &Rounds, given: &Trainer, first: u64, starts: u64) -> Outcome<(Trained, u64)> {
    if starts == 1 {
        return Ok((rounds.run(given.randomized(first)?, true)?, first));
    }
    let train = |seed: u64| -> Outcome<_> {
        say(&format!("seed {seed}"));
        let trained = rounds.run(given.randomized(seed)?, seed == first)?;
        let last = rounds.counts(&trained.trainer)?.map(|(counts, _)| counts.log_likelihood);
        Ok((last.or(trained.log_likelihoods.last().copied()), trained, seed))
    };
    let mut best = train(first)?;
    for offset in (1..starts).take_while(|_| !rounds.is_interrupted()) {
        let next = train(first.wrapping_add(offset))?;
        if next.0 > best.0 {
            best = next;
        }
    }
    let (likelihood, trained, seed) = best;
    likelihood
        .into_iter()
        .for_each(|own| say(&format!("seed {seed} is the best, with log-likelihood {own:.6}")));
    Ok((trained, seed))
}
