//! `stringsum transform`

use std::io::Write;
use std::path::PathBuf;

use annotate_snippets::Level;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use stringsum::{LeftCorner, Model, Transform};

use crate::common::Common;
use crate::corners::Corners;
use crate::failure::{Failure, Outcome, message, say};
use crate::source::Source;

#[derive(Clone, Copy, PartialEq)]
enum Step {
    OnGrammar(Transform),
    NormalForm,
    Derivative,
}

fn steps() -> impl TypedValueParser<Value = Step> {
    let last = PossibleValue::new("normal-form")
        .help("A pushdown automaton's or two-level model's normal form; for a grammar, cnf");
    let derivative =
        PossibleValue::new("derivative").help("What is left of each string that starts with --word");
    let names = Transform::all()
        .map(|step| PossibleValue::new(step.name()).help(step.about()))
        .chain([derivative, last]);
    PossibleValuesParser::new(names).map(|name| {
        let other = if name == "derivative" { Step::Derivative } else { Step::NormalForm };
        Transform::all().find(|step| step.name() == name).map_or(other, Step::OnGrammar)
    })
}

#[derive(clap::Args)]
pub struct Arguments {
    /// A model of any kind, or - for standard input
    file: PathBuf,
    /// The steps, in order
    #[arg(required = true, value_name = "STEP", value_parser = steps())]
    steps: Vec<Step>,
    #[command(flatten)]
    corners: Corners,
    /// The word that `derivative` takes off the start. Repeat it for a longer prefix
    #[arg(long, value_name = "WORD", allow_hyphen_values = true)]
    word: Vec<String>,
    /// Give every rule of a left-corner step's definition, useless ones too
    #[arg(long)]
    raw: bool,
}

impl Arguments {
    fn check(&self) -> Outcome {
        let first = if let Step::OnGrammar(step) = self.steps[0] { Some(step) } else { None };
        let help = "to choose for a later step, pipe one `stringsum transform` into another";
        self.corners.check(first, "as the first step", help)?;
        match (self.steps.iter().filter(|&&step| step == Step::Derivative).count(), self.word.len()) {
            (0, 1..) => Err(Failure::usage(
                "--word needs the step `derivative`",
                "add that step, or leave --word out",
            )),
            (1.., 0) => {
                Err(Failure::usage("`derivative` needs a word", "give it as in `derivative --word the`"))
            }
            (2.., _) => Err(Failure::usage(
                "`derivative` is given twice",
                "give it once, with one --word for each word in turn",
            )),
            _ => Ok(()),
        }
    }
}

pub fn run(arguments: &Arguments, common: &Common, out: &mut impl Write) -> Outcome {
    arguments.check()?;
    let source = Source::read(&arguments.file)?;
    let mut model = common.model(&source)?;
    source.blame(model.check(common.semiring(model.semiring())))?;
    for (index, step) in arguments.steps.iter().enumerate() {
        let semiring = common.semiring(model.semiring());
        let step = match (step, &model) {
            (Step::NormalForm, Model::Pushdown(machine)) => {
                model = Model::Pushdown(machine.normal_form(semiring, common.limits())?);
                continue;
            }
            (Step::NormalForm, Model::TreeAdjoining(own)) => {
                model = Model::TreeAdjoining(own.normal_form(semiring, common.limits())?);
                continue;
            }
            (Step::OnGrammar(Transform::Trim), Model::TreeAdjoining(own)) => {
                model = Model::TreeAdjoining(own.trimmed(common.limits())?);
                continue;
            }
            (Step::Derivative, _) => {
                let grammar = common.to_grammar(&source, model)?;
                let rest = arguments
                    .word
                    .iter()
                    .try_fold(grammar, |rest, word| rest.derivative(word, common.limits()))?;
                if rest.info().rules == 0 {
                    let cause =
                        format!("no string of the grammar starts with `{}`", arguments.word.join(" "));
                    say(&message(Level::NOTE, &cause, Some("give one --word for each word")));
                }
                model = Model::Grammar(rest);
                continue;
            }
            (Step::NormalForm, _) => Transform::Cnf,
            (Step::OnGrammar(step), _) => *step,
        };
        if matches!(model, Model::Pushdown(_) | Model::Automaton(_)) {
            say(&message(
                Level::NOTE,
                &format!("`{}` works on a grammar, so the automaton was converted to one", step.name()),
                None,
            ));
        }
        let grammar = common.to_grammar(&source, model)?;
        let result = match step.left_corner_options() {
            None => grammar.transform(step, semiring, common.limits())?,
            Some(options) => {
                let options =
                    if index == 0 { arguments.corners.added_to(options, &grammar) } else { options };
                source
                    .blame(LeftCorner::new(&grammar, &options.raw(arguments.raw).limits(common.limits())))?
                    .grammar()
                    .clone()
            }
        };
        result.notes().iter().for_each(|note| say(&message(Level::NOTE, &note.message, None)));
        model = Model::Grammar(result);
    }
    let is_chosen = arguments.corners.are_chosen() || arguments.raw;
    let by_recipe = arguments.steps.last() == Some(&Step::OnGrammar(Transform::Glct)) && !is_chosen;
    if by_recipe && matches!(&model, Model::Grammar(grammar) if grammar.info().left_recursive) {
        let cause = "the result is still left-recursive: the recipe does not see through nullable symbols or unary cycles";
        say(&message(Level::NOTE, cause, Some("the step `remove-left-recursion` works on every grammar")));
    }
    common.print(&model, out)
}
