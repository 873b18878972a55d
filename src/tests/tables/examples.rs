//! The textbook cases, and grammars of awkward sizes.

use super::{split, table, texts};
use crate::budget::Budget;
use crate::tables::{Ending, Factored, Resolution, Strategy, StrategyTrace, USUAL_EFFORT};
use crate::{Error, Grammar, Limits, Parser, Semiring, TableMethod, TableReportOptions, Transform};

const EXPRESSIONS: &str = "E -> E + T | T\nT -> T * F | F\nF -> '(' E ')' | id";

fn read(text: &str) -> Grammar {
    text.parse().unwrap()
}

fn parsed(text: &str, string: &str) -> Option<String> {
    let table = read(text).parse_table(TableMethod::Lalr1, Limits::default()).unwrap();
    table.parse(&split(string)).unwrap().map(|derivation| derivation.to_string())
}

#[test]
fn each_class_has_a_grammar_that_the_one_before_lacks() {
    let classes = |text| {
        let is_in = |&method: &TableMethod| read(text).is_in_class(method, Limits::default()).unwrap();
        TableMethod::all().filter(is_in).map(TableMethod::name).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(classes("S -> S a | b"), "lr0 slr1 lalr1 lr1");
    assert_eq!(classes(EXPRESSIONS), "slr1 lalr1 lr1");
    assert_eq!(classes("S -> L '=' R | R\nL -> '*' R | id\nR -> L"), "lalr1 lr1");
    assert_eq!(classes("S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c"), "lr1");
    assert_eq!(classes("S -> A a A b | B b B a\nA -> ε\nB -> ε"), "ll1 lalr1 lr1");
    assert_eq!(classes("S -> a S a | b S b | ε"), "");
}

#[test]
fn every_method_finds_the_usual_ambiguities() {
    for (text, string) in [
        ("E -> E + E | n", "n + n + n"),
        ("S -> if c S | if c S else S | x", "if c if c x else x"),
        ("S -> if c S T | x\nT -> else S | ε", "if c if c x else x"),
        ("S -> A | B\nA -> x\nB -> x", "x"),
    ] {
        for table in TableMethod::all().map(|method| table(&read(text), method)) {
            let search = |&id| table.ambiguity(id, USUAL_EFFORT, &Budget::default()).unwrap();
            let found =
                table.conflicts().iter().find_map(search).map(|found| texts(table.grammar(), &found.words));
            assert_eq!(found, Some(split(string)), "{text} under {}", table.method());
        }
    }
}

#[test]
fn a_conflict_of_an_unambiguous_grammar_has_an_input_and_no_ambiguity() {
    let table = table(&read("S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c"), TableMethod::Lalr1);
    assert_eq!(table.conflicts().len(), 2);
    for &id in table.conflicts() {
        let example = table.example(id, &Budget::default()).unwrap().unwrap();
        assert_eq!((example.words.len(), example.viable.len()), (2, 1));
        assert!(table.ambiguity(id, USUAL_EFFORT, &Budget::default()).unwrap().is_none());
    }
}

#[test]
fn precedence_groups_operators_as_yacc_does() {
    let text = "%nonassoc '<'\n%left '-'\n%right '^'\n%precedence neg\nE -> E '<' E | E '-' E | E '^' E | '-' E %prec neg | n";
    assert_eq!(parsed(text, "n - n - n").unwrap(), "(E (E (E n) - (E n)) - (E n))");
    assert_eq!(parsed(text, "n ^ n ^ n").unwrap(), "(E (E n) ^ (E (E n) ^ (E n)))");
    assert_eq!(parsed(text, "n < n - n").unwrap(), "(E (E n) < (E (E n) - (E n)))");
    assert_eq!(parsed(text, "- n ^ n").unwrap(), "(E (E - (E n)) ^ (E n))");
    assert_eq!(parsed(text, "n < n < n"), None);
    let lalr = table(&read(text), TableMethod::Lalr1);
    assert_eq!((lalr.conflicts().len(), lalr.resolved().len(), lalr.is_in_class()), (0, 12, false));
    let errors = lalr.resolved().iter().map(|&id| lalr.cell(id)).filter(|cell| cell.actions.is_empty());
    assert_eq!(
        Vec::from_iter(errors.flat_map(|cell| cell.overruled).map(|own| own.resolution)),
        [Resolution::Nonassoc; 2]
    );
    assert_eq!(table(&read("%precedence '+'\nE -> E '+' E | n"), TableMethod::Lalr1).conflicts().len(), 1);
}

#[test]
fn the_expression_grammar_becomes_ll1_and_its_parse_maps_back() {
    let (grammar, budget, words) = (read(EXPRESSIONS), Budget::default(), split("id + id + id"));
    assert!(matches!(
        table(&grammar, TableMethod::Ll1).trace(&words, &[], &budget).unwrap().ending,
        Ending::Loops { from: 0 }
    ));
    let factored = Factored::new(&grammar, Semiring::Real, &budget).unwrap();
    let table = table(factored.grammar(), TableMethod::Ll1);
    assert!(table.is_in_class());
    let Ending::Accepted(image) = table.trace(&words, &[], &budget).unwrap().ending else { panic!() };
    assert_eq!(
        factored.invert(&image).unwrap().to_string(),
        "(E (E (E (T (F id))) + (T (F id))) + (T (F id)))"
    );
}

#[test]
fn left_factoring_takes_the_longest_prefixes_and_leaves_the_weights_last() {
    let grammar = read("A -> a b c [2] | x [3] | a b d [5] | a [7]");
    let factored = grammar.transform(Transform::LeftFactor, Semiring::Real, Limits::default()).unwrap();
    let rules = Vec::from_iter(factored.rules().map(|rule| rule.to_string()));
    assert_eq!(rules, ["A -> a A'", "A -> x", "A' -> b A''", "A' -> ε", "A'' -> c", "A'' -> d"]);
    let weights = factored.rules.iter().map(|rule| crate::tests::naive::written(&rule.weight));
    assert!(weights.eq([None, Some(3.0), None, Some(7.0), Some(2.0), Some(5.0)]));
}

#[test]
fn only_centre_embedding_deepens_a_left_corner_stack() {
    let grows = |text: &str, string: fn(usize) -> String| {
        let parser = Parser::new(&read(text), Semiring::Real).unwrap();
        [Strategy::TopDown, Strategy::ShiftReduce, Strategy::LeftCorner].map(|strategy| {
            let [short, long] = [3, 9].map(|count| {
                let (_, derivation) = parser.best(&string(count)).unwrap().unwrap();
                StrategyTrace::new(&derivation, strategy, &Budget::default()).unwrap().greatest_depth()
            });
            long > short
        })
    };
    assert_eq!(grows("S -> S a | a", |count| "a ".repeat(count)), [true, false, false]);
    assert_eq!(grows("S -> a S | a", |count| "a ".repeat(count)), [false, true, false]);
    assert_eq!(grows("S -> a S b | ε", |count| "a ".repeat(count) + &"b ".repeat(count)), [true; 3]);
}

#[test]
fn a_deep_tree_needs_no_deep_call_stack() {
    for method in [TableMethod::Ll1, TableMethod::Lalr1] {
        let table = read("S -> a S | ε").parse_table(method, Limits::default()).unwrap();
        assert_eq!(table.parse(&vec!["a"; 100_000]).unwrap().unwrap().rules().count(), 100_001);
    }
}

#[test]
fn exponential_work_ends_at_a_limit() {
    // The shortest string has 2⁷⁰ words, so the conflict after it goes without an example.
    let doubling: String = (0..70).map(|at| format!("A{at} -> A{0} A{0}\n", at + 1)).collect();
    let grammar = read(&format!("S -> A0 B\nB -> b | b\n{doubling}A70 -> a"));
    let limits = Limits { nodes: 10_000, ..Limits::default() };
    for method in TableMethod::all() {
        let report =
            grammar.parse_table(method, limits).unwrap().report(&TableReportOptions::default().brief(true));
        assert!(report.unwrap().to_string().contains("Not explained"));
    }
    // A state must remember which of 24 words have been read.
    let others =
        |own| (0..24).filter(move |&at| at != own).map(move |at| format!("A{own} -> 'a{at}' A{own}\n"));
    let rules = (0..24).flat_map(|own| others(own).chain([format!("S -> A{own}\nA{own} -> 'b{own}'\n")]));
    let grammar = read(&format!("%start S\n{}", rules.collect::<String>()));
    let limits = Limits { steps: 1_000_000, ..Limits::default() };
    assert!(matches!(grammar.parse_table(TableMethod::Lr0, limits), Err(Error::Limit { .. })));
}
