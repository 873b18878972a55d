//! `stringsum intersect`

use std::io::Write;
use std::path::PathBuf;

use annotate_snippets::Level;
use stringsum::{Engine, Error, IntersectionOptions, Limit, Model};

use crate::common::Common;
use crate::failure::{Failure, Outcome, message, say, warn_of_lost_classes};
use crate::filter::Filter;
use crate::source::Source;

#[derive(clap::Args)]
pub struct Arguments {
    /// A model of any kind, or - for standard input
    grammar: PathBuf,
    /// A finite automaton or transducer, or - for standard input
    #[arg(required_unless_present = "regex")]
    automaton: Option<PathBuf>,
    /// A regular expression over words, in place of the automaton: 'the .* dog'
    #[arg(long, value_name = "EXPRESSION", conflicts_with = "automaton", allow_hyphen_values = true)]
    regex: Option<String>,
    /// Binarize the grammar first, which keeps the result small when rules are long
    #[arg(long)]
    binarize: bool,
    /// Use the construction of 1961, which ignores ε-arcs
    #[arg(long)]
    original: bool,
    /// Give every rule of the definition, useless ones too
    #[arg(long)]
    raw: bool,
}

pub fn run(arguments: &Arguments, common: &Common, out: &mut impl Write) -> Outcome {
    let filter = Filter::of_file(arguments.automaton.clone(), arguments.regex.clone())
        .read(&arguments.grammar, common)?;
    let (right, automaton) =
        filter.ok_or_else(|| Failure::usage("there is no automaton", "give a file, or --regex"))?;
    let left = Source::read(&arguments.grammar)?;
    let (model, automaton, semiring) = common.with_automaton([&left, &right], automaton)?;
    let plain =
        left.blame(model.check(semiring).and_then(|()| Engine::new(&model, semiring, common.limits())))?;
    if !plain.is_context_free() && (arguments.original || arguments.raw || arguments.binarize) {
        return Err(Failure::usage(
            "--original, --raw and --binarize need a context-free model",
            "leave them out",
        ));
    }
    let options = IntersectionOptions::new(semiring).original(arguments.original).limits(common.limits());
    let intersect = |binarize: bool| {
        right.blame(match binarize || arguments.original {
            true => Engine::intersection(&model, &automaton, &options.clone().binarize(binarize)),
            false => plain.intersected(&automaton),
        })
    };
    let both = intersect(arguments.binarize)?;
    right.tell(both.automaton_notes());
    if !both.is_context_free() {
        return common.print(&both.to_model()?, out);
    }
    let result = match if arguments.raw { both.to_raw_grammar() } else { both.to_grammar() } {
        Err(error @ Error::Limit { limit: Limit::Rules, .. }) if !arguments.binarize && !arguments.raw => {
            let help = format!(
                "with --binarize it has {} rules, and --max-rules raises the limit; \
                 `allsum`, `parse` and `generate` take --automaton, and need no grammar in between",
                intersect(true)?.count_rules()?
            );
            return Err(Failure::NoAnswer(message(Level::ERROR, &error.to_string(), Some(&help))));
        }
        result => result?,
    };
    if result.info().rules == 0 {
        let lost = arguments.original && automaton.info().epsilon_arcs > 0;
        let help = lost.then_some("--original loses every path that has an ε-arc");
        say(&message(
            Level::NOTE,
            "the intersection is empty: no string has both a derivation and a path",
            help,
        ));
    }
    if matches!(&model, Model::Grammar(own) if own.has_word_classes()) {
        warn_of_lost_classes("an intersection");
    }
    common.print(&Model::Grammar(result), out)
}
