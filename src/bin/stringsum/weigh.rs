//! `stringsum weigh`

use std::io::{self, Write};
use std::path::PathBuf;

use serde_json::json;
use stringsum::{Engine, Error};

use crate::common::Common;
use crate::failure::Outcome;
use crate::filter::Filter;
use crate::strings::{Strings, Task};

#[derive(clap::Args)]
#[command(
    override_usage = "stringsum weigh [OPTIONS] <FILE> <STRING>...\n       stringsum weigh [OPTIONS] <FILE> --input <FILE>"
)]
pub struct Arguments {
    /// A model of any kind, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    strings: Strings,
    /// Weigh all the strings that start with it
    #[arg(long)]
    prefix: bool,
    /// Weigh all the strings that contain it, each once
    #[arg(long, conflicts_with = "prefix")]
    infix: bool,
    #[command(flatten)]
    filter: Filter,
}

enum Measure {
    Stringsum,
    Prefix,
    Infix,
}

struct Weigh {
    measure: Measure,
    engine: Engine,
    json: bool,
}

impl Task for Weigh {
    type Part = ();

    fn engine(&self) -> &Engine {
        &self.engine
    }

    fn answer(&self, string: &str, _: u64, out: &mut dyn Write) -> Result<io::Result<()>, Error> {
        let (key, sum) = match &self.measure {
            Measure::Stringsum => ("stringsum", self.engine.stringsum(string)?),
            Measure::Prefix => ("prefix_weight", self.engine.prefix_weight(string)?),
            Measure::Infix => ("infix_weight", self.engine.infix_weight(string)?),
        };
        Ok(match self.json {
            true => writeln!(
                out,
                "{}",
                json!({ "string": string, "semiring": self.engine.semiring(), key: sum.to_string() })
            ),
            false => writeln!(out, "{sum}"),
        })
    }
}

pub fn run(
    Arguments { file, strings, prefix, infix, filter }: &Arguments,
    common: &Common,
    out: &mut impl Write,
) -> Outcome {
    strings.check(file)?;
    let engine = common.engine(file, filter)?;
    let measure = match (prefix, infix) {
        (true, _) => Measure::Prefix,
        (_, true) => Measure::Infix,
        _ => Measure::Stringsum,
    };
    // Prefixes are weighed in the intersection's grammar, so their words are checked against that grammar's.
    let engine = if (*prefix || *infix) && engine.is_context_free() { engine.unfolded()? } else { engine };
    strings.answer_each(Weigh { measure, engine, json: common.json }, out)
}
