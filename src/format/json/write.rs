//! Writes a model as JSON, with a line for each rule, state and arc.

use serde_json::Value;

use super::VERSION;
use crate::format::exported::Exported;
use crate::format::text::distinct_names;
use crate::model::{Automaton, Configuration, Endpoint, Grammar, Model, Pushdown, State, Text, Written};

/// A field's name, and its value as JSON. A field without a value is left out.
type Field = (&'static str, Option<String>);

fn string(text: &str) -> Option<String> {
    Some(Value::from(text).to_string())
}

fn word(word: &Option<Text>) -> Option<String> {
    word.as_deref().map_or(Some("null".into()), string)
}

/// The `weight` field. It is a string, so that no digit is lost.
fn weight(weight: &Option<Written>) -> Field {
    ("weight", weight.as_ref().and_then(|weight| string(&weight.number.to_string())))
}

fn members(fields: &[Field], between: &str) -> String {
    let members = fields.iter().filter_map(|(name, value)| Some(format!("\"{name}\": {}", value.as_ref()?)));
    members.collect::<Vec<_>>().join(between)
}

fn object(fields: &[Field]) -> String {
    format!("{{{}}}", members(fields, ", "))
}

fn list(items: &mut dyn Iterator<Item = String>) -> Option<String> {
    Some(format!("[{}]", items.collect::<Vec<_>>().join(", ")))
}

fn lines(items: &mut dyn Iterator<Item = String>) -> Option<String> {
    let items: Vec<String> = items.collect();
    Some(if items.is_empty() { "[]".into() } else { format!("[\n    {}\n  ]", items.join(",\n    ")) })
}

pub(in crate::format) fn write(model: &Model) -> Exported {
    let mut fields = vec![
        ("stringsum", Some(VERSION.to_string())),
        ("kind", string(model.kind())),
        ("semiring", model.semiring().and_then(|semiring| string(semiring.name()))),
    ];
    fields.extend(match model {
        Model::Grammar(own) => grammar(own),
        Model::Automaton(own) => automaton(own),
        Model::Pushdown(own) => pushdown(own),
        Model::TreeAdjoining(own) => vec![("text", string(&own.to_string()))],
    });
    Exported { text: format!("{{\n  {}\n}}\n", members(&fields, ",\n  ")), ..Exported::default() }
}

fn grammar(grammar: &Grammar) -> Vec<Field> {
    let names = distinct_names(grammar);
    let levels = grammar.precedence.levels.iter().filter(|(_, words)| !words.is_empty()).map(
        |(associativity, words)| {
            let words = list(&mut words.iter().filter_map(|word| string(word)));
            object(&[("associativity", string(associativity.directive())), ("words", words)])
        },
    );
    let levels: Vec<String> = levels.collect();
    let has_levels = !levels.is_empty();
    let mut rules = grammar.rules.iter().map(|rule| {
        let mut body = rule.body.iter().map(|&symbol| {
            object(&[(
                if grammar.is_terminal(symbol) { "terminal" } else { "nonterminal" },
                string(&names[symbol.index()]),
            )])
        });
        object(&[
            ("head", string(&names[rule.head.index()])),
            ("body", list(&mut body)),
            weight(&rule.weight),
            (
                "precedence",
                grammar
                    .precedence
                    .of_rule(rule.position)
                    .filter(|_| has_levels)
                    .and_then(|word| string(word)),
            ),
        ])
    });
    let mut classes = grammar.used_classes().map(|class| {
        object(&[
            ("word", string(&class.word)),
            ("tests", list(&mut class.tests().filter_map(string))),
            ("ending", string(&class.ending).filter(|_| !class.ending.is_empty())),
        ])
    });
    vec![
        ("start", string(&names[grammar.start.index()])),
        ("precedence", lines(&mut levels.into_iter()).filter(|_| has_levels)),
        ("unknown", lines(&mut classes).filter(|_| grammar.has_word_classes())),
        ("rules", lines(&mut rules)),
    ]
}

fn states(names: &[Text], layout: &[(State, [i32; 2])]) -> Field {
    let mut positions = vec![None; names.len()];
    layout.iter().for_each(|&(state, [x, y])| positions[state as usize] = Some(format!("[{x}, {y}]")));
    (
        "states",
        lines(
            &mut names
                .iter()
                .zip(positions)
                .map(|(name, at)| object(&[("name", string(name)), ("position", at)])),
        ),
    )
}

fn automaton(automaton: &Automaton) -> Vec<Field> {
    let state = |state: State| string(&automaton.states[state as usize]);
    let ends = |ends: &[Endpoint]| {
        lines(&mut ends.iter().map(|end| object(&[("state", state(end.state)), weight(&end.weight)])))
    };
    let mut arcs = automaton.arcs.iter().map(|arc| {
        let input = match arc.wildcard {
            Some(wildcard) => ("wildcard", string(&wildcard.text()[1..])),
            None => ("input", word(&arc.input)),
        };
        let output = ("output", word(&arc.output).filter(|_| arc.output != arc.input));
        object(&[("from", state(arc.from)), input, output, ("to", state(arc.to)), weight(&arc.weight)])
    });
    let states = states(&automaton.states, &automaton.layout);
    vec![
        states,
        ("initial", ends(&automaton.initials)),
        ("final", ends(&automaton.finals)),
        ("arcs", lines(&mut arcs)),
    ]
}

fn pushdown(machine: &Pushdown) -> Vec<Field> {
    let state = |state: State| string(&machine.states[state as usize]);
    let stack = |stack: &Vec<u32>| {
        list(&mut stack.iter().filter_map(|&symbol| string(&machine.symbols[symbol as usize])))
    };
    let end = |end: &Configuration| {
        object(&[
            ("state", state(end.state)),
            ("stack", end.stack.as_ref().map_or(Some("null".into()), stack)),
            weight(&end.weight),
        ])
    };
    let mut transitions = machine.transitions.iter().map(|each| {
        let [from, to] = [("from", state(each.from)), ("to", state(each.to))];
        object(&[
            from,
            ("pop", stack(&each.pop)),
            ("input", word(&each.word)),
            to,
            ("push", stack(&each.push)),
            weight(&each.weight),
        ])
    });
    vec![
        states(&machine.states, &machine.layout),
        ("initial", lines(&mut machine.initials.iter().map(end))),
        ("final", lines(&mut machine.finals.iter().map(end))),
        ("transitions", lines(&mut transitions)),
    ]
}
