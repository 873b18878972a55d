//! `stringsum expect`

use std::io::{self, Write};
use std::path::PathBuf;

use annotate_snippets::Level;
use serde_json::json;
use stringsum::{Constituent, Engine, Error, Expectations, RuleCount};

use crate::common::{Common, cell, decimal};
use crate::failure::{Failure, Outcome, message, say};
use crate::strings::{Strings, Task};

#[derive(clap::Args)]
#[command(
    override_usage = "stringsum expect [OPTIONS] <FILE> [STRING]...\n       stringsum expect [OPTIONS] <FILE> --input <FILE>",
    after_help = "Without a string, the average is over all derivations. With several, their averages are added up.",
    group(clap::ArgGroup::new("given").args(["strings", "input"]))
)]
pub struct Arguments {
    /// A model of any kind, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    strings: Strings,
    /// Print each constituent's inside weight, outside weight and posterior instead
    #[arg(long, requires = "given")]
    spans: bool,
}

struct Counts {
    engine: Engine,
    is_batch: bool,
}

impl Task for Counts {
    /// `None` for a string of a batch that has no derivation.
    type Part = Option<Expectations>;

    fn engine(&self) -> &Engine {
        &self.engine
    }

    fn answer(&self, string: &str, _: u64, _: &mut dyn Write) -> Result<io::Result<Self::Part>, Error> {
        match self.engine.expectations_given(string) {
            Err(Error::NoAnswer(_)) if self.is_batch && self.engine.stringsum(string)?.is_zero() => {
                Ok(Ok(None))
            }
            found => Ok(Ok(Some(found?))),
        }
    }
}

struct Spans {
    engine: Engine,
    json: bool,
    is_batch: bool,
}

impl Task for Spans {
    type Part = ();

    fn engine(&self) -> &Engine {
        &self.engine
    }

    fn header(&self) -> &'static str {
        if self.json { "" } else { "sentence\tstart\tend\tsymbol\tinside\toutside\tposterior\n" }
    }

    fn answer(&self, string: &str, sentence: u64, out: &mut dyn Write) -> Result<io::Result<()>, Error> {
        let constituents = self.engine.constituents(string)?;
        if constituents.is_empty() && !self.is_batch {
            say(&message(Level::NOTE, "the string has no derivation", None));
        }
        Ok(constituents.iter().try_for_each(|each| self.print(each, sentence, out)))
    }
}

impl Spans {
    fn print(&self, constituent: &Constituent, sentence: u64, out: &mut dyn Write) -> io::Result<()> {
        let Constituent { symbol, words, inside, outside, posterior, .. } = constituent;
        let (start, end, posterior) = (words.start, words.end, posterior.map(decimal));
        if self.json {
            let [inside, outside] = [inside, outside].map(ToString::to_string);
            let mut fields = json!({ "start": start, "end": end, "symbol": symbol, "inside": inside, "outside": outside, "posterior": posterior });
            if self.is_batch {
                fields["sentence"] = sentence.into();
            }
            return writeln!(out, "{fields}");
        }
        let posterior = posterior.as_deref().unwrap_or(if self.is_batch { "NaN" } else { "-" });
        match self.is_batch {
            true => writeln!(
                out,
                "{sentence}\t{start}\t{end}\t{}\t{inside}\t{outside}\t{posterior}",
                cell(symbol)
            ),
            false => writeln!(out, "{start}\t{end}\t{symbol}\t{inside}\t{outside}\t{posterior}"),
        }
    }
}

pub fn run(Arguments { file, strings, spans }: &Arguments, common: &Common, out: &mut impl Write) -> Outcome {
    strings.check(file)?;
    let (engine, is_batch) = (common.unfolded_engine(file)?, strings.is_batch());
    if *spans {
        if !engine.is_context_free() {
            return Err(Failure::usage(
                "--spans needs a context-free model",
                "the page’s Tree-adjoining view shows the pop computations",
            ));
        }
        return strings.answer_each(Spans { engine, json: common.json, is_batch }, out);
    }
    let mut expected = Expectations::default();
    match strings.is_absent() {
        true => expected = engine.expectations()?,
        false => strings.gather(Counts { engine, is_batch }, out, &mut |part, subject| match part {
            Some(part) => expected += part,
            None => say(&message(
                Level::WARNING,
                &format!("{subject}it has no derivation, so it adds nothing"),
                None,
            )),
        })?,
    }
    if common.json {
        let rule = |rule: &RuleCount| json!({ "position": rule.position, "rule": rule.text, "count": rule.count.to_string() });
        let rules: Vec<_> = expected.rules.iter().map(rule).collect();
        return Ok(writeln!(out, "{}", json!({ "entropy": expected.entropy.to_string(), "rules": rules }))?);
    }
    writeln!(out, "{}\tbits of entropy", expected.entropy)?;
    Ok(expected.rules.iter().try_for_each(|rule| writeln!(out, "{}\t{}", rule.count, rule.text))?)
}
