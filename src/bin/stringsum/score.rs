//! `stringsum score`

use std::io::Write;
use std::path::PathBuf;

use annotate_snippets::Level;
use serde_json::json;
use stringsum::Treebank;

use crate::common::Common;
use crate::failure::{Failure, Outcome, message, say};
use crate::source::{Source, check_stdin};

#[derive(clap::Args)]
#[command(after_help = "Punctuation counts. The root and the part-of-speech tags do not.")]
pub struct Arguments {
    /// A treebank with the right trees, or - for standard input
    gold: PathBuf,
    /// One tree for each of those, as `parse --plain` prints them, or - for standard input
    parses: PathBuf,
}

pub fn run(Arguments { gold, parses }: &Arguments, common: &Common, out: &mut impl Write) -> Outcome {
    const MOST_SHOWN: usize = 10;
    check_stdin(gold, parses)?;
    let (gold, parses) = (Source::read(gold)?, Source::read(parses)?);
    let trees = |source: &Source| source.blame(Treebank::read(&source.text, common.limits()));
    let score = parses.blame(trees(&gold)?.score(&trees(&parses)?))?;
    let skipped = score.skipped.len();
    parses.tell(&score.skipped[..skipped.min(MOST_SHOWN)]);
    if skipped > MOST_SHOWN {
        say(&message(Level::WARNING, &format!("{skipped} sentences are skipped in all"), None));
    }
    if score.sentences == 0 {
        let help = "give the trees of the same sentences, in the same order";
        return Err(Failure::usage("there is no sentence to score", help));
    }
    let shares = [("precision", score.precision()), ("recall", score.recall()), ("f1", score.f1())];
    let counts = [
        ("sentences", score.sentences),
        ("exact", score.exact),
        ("failed", score.failed),
        ("skipped", skipped),
        ("gold_brackets", score.gold_brackets),
        ("parsed_brackets", score.parsed_brackets),
        ("matched_brackets", score.matched_brackets),
    ];
    if common.json {
        let shares = shares.map(|(name, share)| (name.into(), json!(100.0 * share)));
        let counts = counts.map(|(name, count)| (name.into(), json!(count)));
        return Ok(writeln!(
            out,
            "{}",
            serde_json::Value::Object(shares.into_iter().chain(counts).collect())
        )?);
    }
    shares.iter().try_for_each(|(name, share)| writeln!(out, "{name}\t{:.2}", 100.0 * share))?;
    Ok(counts.iter().try_for_each(|(name, count)| writeln!(out, "{name}\t{count}"))?)
}
