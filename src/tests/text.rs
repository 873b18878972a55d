use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::naive::written;
use super::random::{automaton, seeded};
use crate::budget::Budget;
use crate::format::text::highlight::Palette;
use crate::format::text::normal;
use crate::model::{Builder, Name};
use crate::{Automaton, Error, Format, Grammar, Model};

/// Pieces of text that mean something to the reader of the text format, and some that should not.
const PIECES: &[&str] = &[
    "S",
    "a",
    "é",
    "😀",
    " ",
    " ",
    "\t",
    "\n",
    "\u{a0}",
    "->",
    "→",
    "::=",
    "-",
    ">",
    "<",
    "|",
    "\\",
    "'",
    "\"",
    "“",
    "”",
    "#",
    "%",
    "[",
    "]",
    "0",
    "1/2",
    "1e",
    ",",
    ":",
    "ε",
    "eps",
    "~",
    "/",
    "=",
    "%start",
    "%initial",
    "%final",
    "%semiring",
    "inf",
    "(",
    ")",
    "*",
    ".",
    "%any",
];

fn awkward(most: usize) -> impl Strategy<Value = String> {
    vec(select(PIECES), 1..most).prop_map(|pieces| normal(&pieces.concat()).into_owned())
}

/// The rules, with each terminal's text and each nonterminal's number in order of appearance.
fn shape(grammar: &Grammar) -> Vec<Vec<String>> {
    let mut seen = vec![grammar.start];
    let mut describe = |&symbol| match grammar.name(symbol).word() {
        Some(word) => format!("word {word}"),
        None => {
            seen.push(symbol);
            format!("{:?}", seen.iter().position(|&other| other == symbol))
        }
    };
    grammar
        .rules
        .iter()
        .map(|rule| [&rule.head].into_iter().chain(&rule.body).map(&mut describe).collect())
        .collect()
}

fn arcs(automaton: &Automaton) -> Vec<String> {
    let state = |state: u32| &automaton.states[state as usize];
    let arcs = automaton.arcs.iter().map(|arc| {
        format!("{:?}", (state(arc.from), &arc.input, &arc.output, state(arc.to), written(&arc.weight)))
    });
    let ends = [&automaton.initials, &automaton.finals].map(|ends| {
        format!("{:?}", ends.iter().map(|end| (state(end.state), written(&end.weight))).collect::<Vec<_>>())
    });
    arcs.chain(ends).collect()
}

proptest! {
    #![proptest_config(seeded(20_000))]

    #[test]
    fn a_written_grammar_reads_back(names in vec(awkward(4), 6), rules in vec((0..3usize, vec(0..6usize, 0..4)), 0..5)) {
        let name = |key: usize| if key < 3 { Name::Plain(names[key].as_str().into()) } else { Name::Word(names[key].as_str().into()) };
        let budget = Budget::default();
        let mut builder = Builder::new(0, name, &budget);
        for (head, body) in rules {
            builder.add(head, body, None, None)?;
        }
        let grammar = builder.finish(None);
        prop_assert_eq!(shape(&grammar.to_string().parse()?), shape(&grammar), "{}", grammar);
    }

    #[test]
    fn a_written_automaton_reads_back(mut automaton in automaton(), state in awkward(4), word in awkward(4)) {
        if !automaton.states.contains(&state.as_str().into()) {
            automaton.states[0] = state.into();
        }
        automaton.arcs[0].input = Some(word.into());
        prop_assert_eq!(arcs(&automaton.to_string().parse()?), arcs(&automaton), "{}", automaton);
    }

    #[test]
    fn any_text_is_read_or_refused_at_a_place_in_it(lead in select(&["", "S -> ", "%initial 0\n0 -", "%regex ", "%channel ", "%pda\n%initial p\np, ", "%pda\n%initial p\np, X -a-> q, "][..]), rest in awkward(14)) {
        let text = format!("{lead}{rest}");
        match text.parse::<Model>() {
            Ok(model) => prop_assert_eq!(model.to_string().parse::<Model>()?.to_string(), model.to_string()),
            Err(Error::Input(diagnostics)) => {
                let place = diagnostics[0].place.unwrap();
                let line = text.split('\n').nth(place.line as usize - 1).unwrap();
                prop_assert!(place.column as usize <= line.chars().count() + 1, "{place:?}");
            }
            Err(other) => prop_assert!(false, "{other}"),
        }
    }

    #[test]
    fn colours_do_not_overlap(line in awkward(14), format in select(&[Format::Grammar, Format::Automaton, Format::Pushdown][..])) {
        let colours = Palette::default().colours(format, &line.replace('\n', " "));
        prop_assert!(colours.windows(2).all(|pair| pair[0].0.end_column <= pair[1].0.column), "{colours:?}");
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    /// A sign sends a weight past the quick reader of plain decimals.
    #[test]
    fn a_plain_decimal_reads_as_a_signed_one_does(text in ("0{0,3}[0-9]{0,12}", "0{0,3}[0-9]{0,9}0{0,2}")) {
        let [plain, signed] = ["", "+"].map(|sign| crate::semiring::Number::parse(&format!("{sign}{}.{}", text.0, text.1)));
        prop_assert_eq!(plain, signed);
    }
}
