//! The steps of `stringsum transform` that take a finite automaton and make one.

use std::io::Write;
use std::path::{Path, PathBuf};

use annotate_snippets::Level;
use clap::ValueEnum;
use serde_json::json;
use stringsum::{Automaton, Model, Semiring};

use crate::common::Common;
use crate::failure::{Failure, Outcome, message, say};
use crate::source::{Source, check_stdin};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Construction {
    /// Remove a finite automaton's ε-arcs
    RemoveEpsilon,
    /// The subset construction, with weights too
    #[value(alias = "determinise")]
    Determinize,
    /// The deterministic automaton with the fewest states
    #[value(alias = "minimise")]
    Minimize,
    /// Determinize, and add a dead state so that every state has an arc for every word
    Complete,
    /// Move an automaton's weights towards its start
    Push,
    /// The automaton of the reversed strings
    Reverse,
    /// The automaton of the strings that this one rejects
    Complement,
    /// The automaton of the strings of this one and of --with
    Union,
    /// The automaton of a string of this one followed by one of --with
    #[value(alias = "concat", alias = "concatenation")]
    Concatenate,
    /// The automaton of any number of this one's strings in a row
    Star,
    /// The automaton of the strings that both this one and --with have
    Product,
}

#[derive(clap::Args)]
pub struct Operands {
    /// The second automaton of `union`, `concatenate` or `product`
    #[arg(long, value_name = "FILE")]
    with: Option<PathBuf>,
    /// More words for `complement` and `complete`, beside the automaton's own: a,b,c
    #[arg(long, value_name = "WORDS", value_delimiter = ',', allow_hyphen_values = true)]
    alphabet: Vec<String>,
}

impl Operands {
    /// Refuses an option that none of the steps takes, and a step that lacks its option.
    pub fn check(&self, file: &Path, steps: &[Construction]) -> Outcome {
        use Construction::{Complement, Complete, Concatenate, Product, Union};
        self.with.iter().try_for_each(|with| check_stdin(file, with))?;
        match (steps.iter().any(|step| matches!(step, Union | Concatenate | Product)), &self.with) {
            (true, None) => {
                Err(Failure::usage("this step needs a second automaton", "give its file with --with"))
            }
            (false, Some(_)) => Err(Failure::usage(
                "--with needs `union`, `concatenate` or `product`",
                "add the step, or leave --with out",
            )),
            _ if !self.alphabet.is_empty()
                && !steps.iter().any(|step| matches!(step, Complement | Complete)) =>
            {
                Err(Failure::usage(
                    "--alphabet needs `complement` or `complete`",
                    "add the step, or leave --alphabet out",
                ))
            }
            _ => Ok(()),
        }
    }

    pub fn apply(
        &self,
        step: Construction,
        (source, model): (&Source, Model),
        common: &Common,
    ) -> Outcome<Automaton> {
        let Model::Automaton(own) = model else { return Err(not_an_automaton()) };
        let (limits, more) = (common.limits(), Vec::from_iter(self.alphabet.iter().map(String::as_str)));
        let semiring = semiring(&[&own], common.semiring(own.semiring()), common);
        source.blame(match step {
            Construction::RemoveEpsilon => own.remove_epsilon(semiring, limits),
            Construction::Determinize => own.determinize(semiring, limits),
            Construction::Minimize => own.minimize(semiring, limits),
            Construction::Complete => own.complete(&more, semiring, limits),
            Construction::Push => own.push(semiring, limits),
            Construction::Reverse => own.reverse(),
            Construction::Star => own.star(),
            Construction::Complement if own.is_weighted() && semiring != Semiring::Boolean => {
                return Err(Failure::usage(
                    "weights have no complement",
                    "give `--semiring boolean` to ignore them",
                ));
            }
            Construction::Complement => own.complement(&more, limits),
            Construction::Union | Construction::Concatenate | Construction::Product => {
                return self.combine(step, source, common, own);
            }
        })
    }

    fn combine(
        &self,
        step: Construction,
        source: &Source,
        common: &Common,
        own: Automaton,
    ) -> Outcome<Automaton> {
        let second = Source::read(self.with.as_ref().ok_or_else(not_an_automaton)?)?;
        let Model::Automaton(other) = common.import.read(&second, None, common.limits())? else {
            return Err(not_an_automaton());
        };
        let read_in = common.semiring(own.semiring().or(other.semiring()));
        second.blame(Model::Automaton(other.clone()).check(read_in).and(other.star()))?;
        source.blame(match step {
            Construction::Union => own.union(&other),
            Construction::Concatenate => own.concatenate(&other),
            _ => own.product(&other, semiring(&[&own, &other], read_in, common), common.limits()),
        })
    }
}

pub fn print_regex((source, model): (&Source, Model), common: &Common, out: &mut impl Write) -> Outcome {
    let Model::Automaton(own) = model else { return Err(not_an_automaton()) };
    let text = source.blame(own.to_regex(common.limits()))?;
    if own.is_weighted() {
        say(&message(Level::NOTE, "a regular expression has no weights, so they are left out", None));
    }
    Ok(if common.json {
        writeln!(out, "{}", json!({ "kind": "regex", "text": text }))
    } else {
        writeln!(out, "{text}")
    }?)
}

fn not_an_automaton() -> Failure {
    Failure::usage(
        "this step works only on finite automata",
        "`stringsum info` says what kind of model a file is",
    )
}

/// The semiring of a construction. Where nothing speaks of weights it is `boolean`, which gives the textbook's result.
fn semiring(automata: &[&Automaton], usual: Semiring, common: &Common) -> Semiring {
    let is_plain = automata.iter().all(|own| own.semiring().is_none() && !own.is_weighted());
    if is_plain && common.semiring.is_none() { Semiring::Boolean } else { usual }
}
