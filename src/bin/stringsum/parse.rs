//! `stringsum parse`

use std::io::{self, Write};
use std::path::PathBuf;

use annotate_snippets::Level;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde_json::json;
use stringsum::{Derivation, Engine, Error, LeftCorner, Model, Parse, Transform, Value};

use crate::common::Common;
use crate::corners::Corners;
use crate::failure::{Failure, Outcome, message, say};
use crate::filter::Filter;
use crate::source::Source;
use crate::strings::{Strings, Task};

#[derive(clap::Args)]
#[command(
    override_usage = "stringsum parse [OPTIONS] <FILE> <STRING>...\n       stringsum parse [OPTIONS] <FILE> --input <FILE>\n       stringsum parse [OPTIONS] <FILE> --automaton <FILE>"
)]
pub struct Arguments {
    /// A model of any kind, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    strings: Strings,
    /// The most derivations to print for each string
    #[arg(short, value_name = "N", default_value_t = 1)]
    k: usize,
    /// Print the rest of each derivation under it, such as its spines or its derivation tree
    #[arg(long)]
    details: bool,
    /// Print only the trees, in the labels of the treebank that the grammar was trained on; (()) if there is none
    #[arg(long, conflicts_with_all = ["details", "through"])]
    plain: bool,
    /// Print each derivation after this left-corner step too, under the one before it
    #[arg(long, value_name = "STEP", value_parser = left_corner_steps(), conflicts_with = "automaton")]
    through: Option<Transform>,
    #[command(flatten)]
    corners: Corners,
    #[command(flatten)]
    filter: Filter,
}

fn left_corner_steps() -> impl TypedValueParser<Value = Transform> {
    let steps = Transform::all().filter(|step| step.left_corner_options().is_some());
    PossibleValuesParser::new(steps.map(Transform::name)).try_map(|name| name.parse::<Transform>())
}

struct Parsing {
    engine: Engine,
    through: Option<LeftCorner>,
    k: usize,
    details: bool,
    plain: bool,
    json: bool,
    is_batch: bool,
}

impl Parsing {
    /// The derivation's image under φ, if a left-corner step was asked for.
    fn after(&self, parse: &Parse) -> Option<Derivation> {
        self.through.as_ref()?.apply(parse.derivation.as_ref()?)
    }

    /// The derivation, with the tree that `--plain` asks for if it is given.
    fn shown(&self, mut parse: Parse, string: Option<&str>) -> Parse {
        if self.plain && parse.tree.is_some() {
            let words = self.engine.split(string.unwrap_or(&parse.string));
            parse.tree = parse.to_plain_tree(&words).map(|tree| tree.to_string());
        }
        parse
    }

    fn as_json(&self, (weight, parse): (Value, Parse)) -> serde_json::Value {
        let after = self.after(&parse).map(|image| {
            ("after".into(), json!({ "tree": image.to_string(), "rules": image.rules().collect::<Vec<_>>() }))
        });
        let weight = ("weight".into(), json!(weight.to_string()));
        [weight].into_iter().chain(fields(&parse)).chain(after).collect::<serde_json::Map<_, _>>().into()
    }

    fn print(&self, string: Option<&str>, out: &mut dyn Write) -> Result<io::Result<()>, Error> {
        let Self { engine, k, details, plain, json, is_batch, .. } = self;
        let derivations =
            string.map_or_else(|| engine.all_derivations(), |string| engine.derivations(string))?.take(*k);
        let derivations =
            derivations.map(|found| found.map(|(weight, parse)| (weight, self.shown(parse, string))));
        if *json {
            let derivations = derivations
                .map(|found| found.map(|found| self.as_json(found)))
                .collect::<Result<Vec<_>, _>>()?;
            return Ok(writeln!(
                out,
                "{}",
                json!({ "string": string, "semiring": engine.semiring(), "derivations": derivations })
            ));
        }
        let mut none = true;
        for found in derivations {
            let (weight, parse) = found?;
            none = false;
            let after = self.after(&parse).map(|image| format!("\n\tafter\t{image}")).unwrap_or_default();
            let weight = if *plain { String::new() } else { format!("{weight}\t") };
            if let error @ Err(_) =
                writeln!(out, "{weight}{parse}{}{after}", if *details { rest(&parse) } else { String::new() })
            {
                return Ok(error);
            }
        }
        if none && *k > 0 && !*is_batch {
            let cause = if string.is_some() {
                "the string has no derivation"
            } else {
                "no string has both a derivation and a path"
            };
            say(&message(Level::NOTE, cause, None));
        }
        if none && *plain && *k > 0 {
            return Ok(writeln!(out, "(()){}", if *is_batch && *k > 1 { "\n" } else { "" }));
        }
        // In a batch each string has one line, or with more than one tree, a block that a blank line ends.
        Ok(if *is_batch && (none || *k > 1) { writeln!(out) } else { Ok(()) })
    }
}

impl Task for Parsing {
    type Part = ();

    fn engine(&self) -> &Engine {
        &self.engine
    }

    fn answer(&self, string: &str, _: u64, out: &mut dyn Write) -> Result<io::Result<()>, Error> {
        self.print(Some(string), out)
    }
}

pub fn run(
    &Arguments { ref file, ref strings, k, details, plain, through, ref corners, ref filter }: &Arguments,
    common: &Common,
    out: &mut impl Write,
) -> Outcome {
    strings.check(file)?;
    corners.check(through, "after --through", "add it, as in `--through glct`")?;
    let (engine, through) = match through.and_then(Transform::left_corner_options) {
        None => (common.engine(file, filter)?, None),
        Some(options) => {
            let source = Source::read(file)?;
            let Model::Grammar(grammar) = common.model(&source)? else {
                return Err(Failure::usage(
                    "--through needs a grammar",
                    "`convert --to cfg` makes one of an automaton",
                ));
            };
            let step = source.blame(LeftCorner::new(
                &grammar,
                &corners.added_to(options, &grammar).limits(common.limits()),
            ))?;
            let semiring = common.semiring(grammar.semiring());
            (common.compile(&source, &Model::Grammar(grammar), semiring)?, Some(step))
        }
    };
    let task =
        Parsing { engine, through, k, details, plain, json: common.json, is_batch: strings.is_batch() };
    if strings.is_absent() && task.engine.has_automaton() {
        return Ok(task.print(None, out)??);
    }
    strings.answer_each(task, out)
}

/// The JSON fields of a derivation, without those that its kind of model lacks.
pub fn fields(parse: &Parse) -> serde_json::Map<String, serde_json::Value> {
    let Parse { string, tree, derivation, run, derivation_tree, spines, path, .. } = parse;
    let spines: Vec<_> =
        spines.iter().map(|spine| json!({ "labels": spine.labels, "control": spine.control })).collect();
    let fields = [
        ("tree", json!(tree)),
        ("rules", json!(derivation.as_ref().map(|derivation| derivation.rules().collect::<Vec<_>>()))),
        ("run", json!(run)),
        ("derivation_tree", json!(derivation_tree)),
        ("spines", json!((!spines.is_empty()).then_some(spines))),
        ("path", json!(path)),
        ("string", json!(path.as_ref().map(|_| string))),
    ];
    fields
        .into_iter()
        .filter(|(_, value)| !value.is_null())
        .map(|(name, value)| (name.into(), value))
        .collect()
}

/// The fields that the derivation's own line does not show, a line each.
fn rest(parse: &Parse) -> String {
    fn plain(value: &serde_json::Value) -> String {
        match value {
            serde_json::Value::String(text) => text.clone(),
            serde_json::Value::Array(list) => list.iter().map(plain).collect::<Vec<_>>().join(" "),
            serde_json::Value::Object(fields) => fields.values().map(plain).collect::<Vec<_>>().join("\t"),
            other => other.to_string(),
        }
    }
    let (fields, shown) = (fields(parse), parse.to_string());
    let lines = fields.iter().flat_map(|(name, value)| match (&**name, value.as_array()) {
        ("spines", Some(spines)) => spines.iter().map(|spine| ("spine".into(), plain(spine))).collect(),
        _ => vec![(name.replace('_', " "), plain(value))],
    });
    lines.filter(|(_, text)| *text != shown).map(|(name, text)| format!("\n\t{name}\t{text}")).collect()
}
