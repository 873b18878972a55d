//! `stringsum transform`

use std::io::Write;
use std::path::PathBuf;

use annotate_snippets::Level;
use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use stringsum::{Automaton, Grammar, LeftCorner, Model, Rule, Transform};

use crate::common::Common;
use crate::constructions::{Construction, Operands, print_regex};
use crate::corners::Corners;
use crate::failure::{Failure, Outcome, message, say};
use crate::source::Source;

#[derive(Clone, Copy, PartialEq)]
enum Step {
    OnGrammar(Transform),
    OnAutomaton(Construction),
    NormalForm,
    Derivative,
    FromRegex,
    ToRegex,
}

const OTHER_STEPS: [(Step, &str, &str); 4] = [
    (Step::Derivative, "derivative", "What is left of each string that starts with --word"),
    (
        Step::NormalForm,
        "normal-form",
        "A pushdown automaton's or two-level model's normal form; for a grammar, cnf",
    ),
    (Step::FromRegex, "from-regex", "Read FILE as a regular expression, and make an automaton with ε-arcs"),
    (Step::ToRegex, "to-regex", "Print a finite automaton as a regular expression"),
];

fn steps() -> impl TypedValueParser<Value = Step> {
    let own = |step, name, about| (step, PossibleValue::new(name).help(about));
    let on_automata = Construction::value_variants()
        .iter()
        .filter_map(|&step| Some((Step::OnAutomaton(step), step.to_possible_value()?)));
    let steps: Vec<(Step, PossibleValue)> = (Transform::all()
        .map(|step| own(Step::OnGrammar(step), step.name(), step.about())))
    .chain(OTHER_STEPS.map(|(step, name, about)| own(step, name, about)))
    .chain(on_automata)
    .collect();
    PossibleValuesParser::new(steps.iter().map(|step| step.1.clone())).try_map(move |name| {
        steps
            .iter()
            .find(|step| step.1.matches(&name, false))
            .map(|step| step.0)
            .ok_or("there is no such step")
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
    /// Call the nonterminals that the steps make X1, X2 and so on
    #[arg(long)]
    short_names: bool,
    #[command(flatten)]
    operands: Operands,
}

impl Arguments {
    fn check(&self) -> Outcome {
        let first = if let Step::OnGrammar(step) = self.steps[0] { Some(step) } else { None };
        let help = "to choose for a later step, pipe one `stringsum transform` into another";
        self.corners.check(first, "as the first step", help)?;
        if self.steps[1..].contains(&Step::FromRegex)
            || self.steps[..self.steps.len() - 1].contains(&Step::ToRegex)
        {
            return Err(Failure::usage(
                "a regular expression can only be where the steps start or end",
                "put `from-regex` first, and `to-regex` last",
            ));
        }
        let construction = |step: &Step| if let Step::OnAutomaton(step) = *step { Some(step) } else { None };
        self.operands.check(&self.file, &self.steps.iter().filter_map(construction).collect::<Vec<_>>())?;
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
    let mut model = match arguments.steps[0] {
        Step::FromRegex => {
            let automaton = source.blame(Automaton::thompson(&source.text))?;
            source.tell(automaton.notes());
            Model::Automaton(automaton)
        }
        _ => common.model(&source)?,
    };
    source.blame(model.check(common.semiring(model.semiring())))?;
    let is_plain = matches!(&model, Model::Grammar(grammar) if has_no_weights(grammar));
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
            (Step::FromRegex, _) => continue,
            (Step::ToRegex, _) => return print_regex((&source, model), common, out),
            (Step::OnAutomaton(step), _) => {
                model = Model::Automaton(arguments.operands.apply(*step, (&source, model), common)?);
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
    let is_infinite = |rule: Rule| rule.weight().to_f64().is_infinite();
    if is_plain
        && common.semiring.is_none()
        && matches!(&model, Model::Grammar(grammar) if grammar.rules().any(is_infinite))
    {
        let cause =
            "the grammar has no weights, so the result counts derivations, and some counts are infinite";
        say(&message(
            Level::NOTE,
            cause,
            Some("`--semiring boolean` gives the textbook's result, without weights"),
        ));
    }
    if let (true, Model::Grammar(grammar)) = (arguments.short_names, &mut model) {
        *grammar = grammar.with_short_names();
    }
    common.print(&model, out)
}

fn has_no_weights(grammar: &Grammar) -> bool {
    grammar.rules().all(|rule| !rule.weight().is_written())
}
