//! `stringsum compare`

use std::io::Write;
use std::path::PathBuf;

use serde_json::json;
use stringsum::{Comparison, Difference, Model};

use crate::common::Common;
use crate::failure::{Failure, Outcome};
use crate::source::{Source, check_stdin};

#[derive(clap::Args)]
pub struct Arguments {
    /// A model of any kind, or - for standard input
    first: PathBuf,
    /// Another, of any kind
    second: PathBuf,
    /// The most words in a string to try [default: 8, or any number for two finite automata]
    #[arg(long, visible_alias = "max-length", value_name = "N")]
    length: Option<u16>,
}

const USUAL_LENGTH: usize = 8;
/// The most steps in trying short strings one by one, once the answer is known to lie beyond them.
const TOKEN_STEPS: u64 = 50_000_000;

pub fn run(
    Arguments { first, second, length }: &Arguments,
    common: &Common,
    out: &mut impl Write,
) -> Outcome {
    check_stdin(first, second)?;
    let sources = [Source::read(first)?, Source::read(second)?];
    let (models, semiring) =
        common.pair(sources.each_ref(), common.import.read(&sources[1], None, common.limits())?)?;
    sources.iter().zip(&models).try_for_each(|(source, model)| source.blame(model.check(semiring)))?;
    let decided = match (&models, length) {
        ([Model::Automaton(own), Model::Automaton(other)], None) => {
            own.difference(other, semiring, common.limits()).ok()
        }
        _ => None,
    };
    let mut limits = common.limits();
    limits.steps = limits.steps.min(if decided.is_some() { TOKEN_STEPS } else { u64::MAX });
    let length = length.map_or(USUAL_LENGTH, usize::from);
    let Comparison { mut agree_below, strings, mut difference, mut stopped, .. } =
        models[0].compare(&models[1], semiring, length, limits)?;
    let is_equal = matches!(decided, Some(None));
    if let (Some(found), None) = (decided, &difference) {
        agree_below = found.as_ref().map_or(length + 1, |found| found.string.split_whitespace().count());
        (difference, stopped) = (found, None);
    }
    let checked = agree_below.checked_sub(1);
    if common.json {
        let difference = difference.map(|found| json!({ "string": found.string, "weights": found.weights.map(|weight| weight.to_string()) }));
        let mut fields = json!({ "semiring": semiring, "agree_up_to": checked, "strings": strings, "difference": difference });
        is_equal.then(|| fields["equal"] = true.into());
        writeln!(out, "{fields}")?;
    } else if let Some(Difference { string, weights, .. }) = difference {
        writeln!(
            out,
            "The shortest string on which they differ under {semiring}: {}",
            if string.is_empty() { "ε" } else { &string }
        )?;
        weights
            .iter()
            .zip(&sources)
            .try_for_each(|(weight, source)| writeln!(out, "{weight}\t{}", source.name))?;
    } else if is_equal {
        writeln!(out, "No difference under {semiring}, at any length.")?;
    } else if let Some(checked) = checked {
        writeln!(
            out,
            "No difference under {semiring} up to length {checked}. Longer strings were not all checked."
        )?;
    }
    out.flush()?;
    stopped.map_or(Ok(()), |error| {
        Err(Failure::of(&error, &format!("the search ended at length {agree_below}: ")))
    })
}
