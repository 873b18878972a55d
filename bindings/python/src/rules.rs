//! A model's parts as plain data, and a grammar from such data.

use std::collections::{HashMap, HashSet};

use pyo3::prelude::*;
use stringsum::{self as library, GrammarBuilder, Limits, Owner, Parameter, ParameterKind, Symbol, Weight};

use crate::engine::Engine;
use crate::failure::Outcome;
use crate::model::{Model, grammar};

/// A symbol's name, and whether it is a terminal.
type Named = (String, bool);
/// A parameter's kind, owner, text, words, weight, weight as written, head and body, and line.
type Part = (
    &'static str,
    &'static str,
    String,
    Vec<String>,
    f64,
    Option<String>,
    Option<(String, Vec<String>)>,
    Option<u32>,
);

fn part(own: Parameter) -> Part {
    let kind = match own.kind() {
        ParameterKind::Rule => "rule",
        ParameterKind::Arc => "arc",
        ParameterKind::Transition => "transition",
        ParameterKind::Initial => "initial",
        ParameterKind::Final => "final",
        _ => "tree",
    };
    let owner = match own.owner() {
        Owner::Controller => "controller",
        Owner::Intersected => "automaton",
        _ => "model",
    };
    let (weight, words) = (own.weight(), own.words().into_iter().map(String::from).collect());
    let written = weight.is_written().then(|| weight.to_string());
    let sides = own
        .as_rule()
        .map(|rule| (rule.head().to_string(), rule.body().iter().map(Symbol::to_string).collect()));
    (
        kind,
        owner,
        own.to_string(),
        words,
        weight.to_f64(),
        written,
        sides,
        own.place().map(|place| place.line),
    )
}

#[derive(FromPyObject)]
pub enum Whole<'py> {
    Model(Model),
    Engine(Bound<'py, Engine>),
}

/// The parameters of a model, or those of an engine, which has its automaton's too.
#[pyfunction]
pub fn parameters(whole: Whole<'_>) -> Vec<Part> {
    match whole {
        Whole::Model(own) => own.model.parameters().map(part).collect(),
        Whole::Engine(own) => own.get().0.parameters().map(part).collect(),
    }
}

/// A rule's head and body, and its weight if one is written.
type Rule<W> = (String, Vec<Named>, Option<W>);

/// The start symbol and the rules of a model's grammar, and whether it has classes of unknown words. Nonterminals that
/// display alike get primes, so that each has a name of its own.
#[pyfunction]
pub fn grammar_rules(py: Python<'_>, model: Model) -> Outcome<(String, Vec<Rule<f64>>, bool)> {
    model.ask(py, None, |model, settings| {
        let (grammar, mut names, mut taken) = (grammar(model, settings)?, HashMap::new(), HashSet::new());
        let mut name = |symbol: Symbol| -> Named {
            if symbol.is_terminal() {
                return (symbol.to_string(), true);
            }
            let own = names.entry(symbol).or_insert_with_key(|symbol| {
                let mut name = symbol.to_string();
                while !taken.insert(name.clone()) {
                    name.push('\'');
                }
                name
            });
            (own.clone(), false)
        };
        let start = name(grammar.start()).0;
        let rules = grammar.rules().map(|rule| {
            let weight = Some(rule.weight()).filter(Weight::is_written).map(|weight| weight.to_f64());
            (name(rule.head()).0, rule.body().into_iter().map(&mut name).collect(), weight)
        });
        Ok((start, rules.collect(), grammar.has_word_classes()))
    })
}

#[pyfunction]
pub fn build_grammar(start: &str, rules: Vec<Rule<String>>, semiring: Option<&str>) -> Outcome<Model> {
    let symbol =
        |(name, is_word): &Named| if *is_word { Symbol::terminal(name) } else { Symbol::nonterminal(name) };
    let mut builder = GrammarBuilder::new(&Symbol::nonterminal(start));
    if let Some(semiring) = semiring {
        builder.semiring(semiring.parse()?);
    }
    for (head, body, weight) in rules {
        let weight = weight.map_or(Ok(Weight::unwritten()), |text| text.parse())?;
        builder.rule(&Symbol::nonterminal(&head), &body.iter().map(symbol).collect::<Vec<_>>(), weight);
    }
    Ok(Model::new(library::Model::Grammar(builder.build()?), Limits::default()))
}
