//! Writes models as text that reads back to the same model, whatever their symbols are called.

use std::fmt::{self, Display, Formatter};

use rustc_hash::{FxHashMap, FxHashSet};

use super::cursor::{Cursor, is_space};
use super::grammar::{write_classes, write_levels, write_rule_precedence};
use super::rule_line::{Quoting, Token, token};
use super::{is_empty_word, normal};
use crate::model::{Automaton, Form, Grammar, Marking, Model, Name, State, Text, TreeAdjoining, Written};
use crate::semiring::Semiring;

pub(crate) fn quoted(text: &str) -> String {
    let quote = if text.contains('\'') && !text.contains('"') { '"' } else { '\'' };
    let mut out = String::from(quote);
    for c in text.chars() {
        match c {
            _ if c == quote || c == '\\' => out.extend(['\\', c]),
            _ if c.is_control() || is_space(c) && c != ' ' => out.extend(c.escape_unicode()),
            _ => out.push(c),
        }
    }
    out.push(quote);
    out
}

/// Whether a nonterminal's name reads back as itself wherever it stands in a rule.
pub(super) fn can_stand_bare(name: &str) -> bool {
    // A bracket or a space could join the name to its neighbours, so a name that has one is quoted.
    let risky = name.starts_with('%') || name.contains(|c: char| c == '[' || c.is_control() || is_space(c));
    let opens_bnf_name = name.starts_with('<') && !name.contains('>');
    let read = token(&mut Cursor::new(1, name), false);
    !risky
        && !opens_bnf_name
        && matches!(read, Ok(Some((Token::Symbol(read), _))) if read.quoting == Quoting::Bare && read.text == name)
}

/// Each symbol's name. Where two nonterminals would print alike, the generated or later one gets a suffix.
pub(crate) fn distinct_names(grammar: &Grammar) -> Vec<String> {
    let mut texts: Vec<String> =
        grammar.names.iter().map(|name| normal(&name.to_string()).into_owned()).collect();
    let mut order: Vec<usize> = grammar.nonterminals().map(|symbol| symbol.index()).collect();
    order.sort_by_key(|&symbol| !matches!(grammar.names[symbol], Name::Plain(_)));
    let mut taken = FxHashSet::default();
    order.retain(|&symbol| !taken.insert(texts[symbol].clone()));
    let mut suffixes: FxHashMap<String, usize> = FxHashMap::default();
    for symbol in order {
        let suffix = suffixes.entry(texts[symbol].clone()).or_insert(1);
        let candidates = std::iter::repeat_with(|| {
            *suffix += 1;
            format!("{}_{suffix}", texts[symbol])
        });
        texts[symbol] = candidates.into_iter().find(|text| taken.insert(text.clone())).unwrap_or_default();
    }
    texts
}

/// How each symbol is written.
pub fn symbol_texts(grammar: &Grammar) -> Vec<String> {
    let texts = distinct_names(grammar);
    let mut has_rules = vec![false; texts.len()];
    grammar.rules.iter().for_each(|rule| has_rules[rule.head.index()] = true);
    let written = grammar.symbols().zip(texts).map(|(symbol, text)| match grammar.is_terminal(symbol) {
        true => quoted(&text),
        false if has_rules[symbol.index()] && can_stand_bare(&text) => text,
        false => format!("%{}", quoted(&text)),
    });
    written.collect()
}

pub(super) fn semiring_line(f: &mut Formatter, semiring: Option<Semiring>) -> fmt::Result {
    semiring.iter().try_for_each(|semiring| writeln!(f, "%semiring {semiring}"))
}

pub(super) fn end_line(f: &mut Formatter, weight: &Option<Written>) -> fmt::Result {
    match weight {
        Some(weight) => writeln!(f, " [{}]", weight.number),
        None => writeln!(f),
    }
}

impl Display for Grammar {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        semiring_line(f, self.semiring)?;
        write_classes(f, self)?;
        write_rules(f, self, None)
    }
}

/// Writes a grammar's `%start` line, precedence levels and rules. A controllee passes a marking for each rule.
pub(super) fn write_rules(f: &mut Formatter, grammar: &Grammar, markings: Option<&[Marking]>) -> fmt::Result {
    let mut texts = symbol_texts(grammar);
    let is_misread =
        |text: &&mut String| markings.is_some() && text.contains('^') && !text.starts_with(['%', '\'', '"']);
    texts.iter_mut().filter(is_misread).for_each(|text| *text = format!("%{}", quoted(text)));
    let empty = if texts.iter().any(|text| text == "ε" || text == "%'ε'") { "" } else { " ε" };
    writeln!(f, "%start {}", texts[grammar.start.index()])?;
    write_levels(f, &grammar.precedence)?;
    for (id, rule) in grammar.rules.iter().enumerate() {
        let marking = markings.map(|markings| &markings[id]);
        marking.iter().try_for_each(|marking| write!(f, "{}: ", plain_or_quoted(&marking.label)))?;
        write!(f, "{} ->{}", texts[rule.head.index()], if rule.body.is_empty() { empty } else { "" })?;
        for (at, symbol) in rule.body.iter().enumerate() {
            let is_marked = marking.is_some_and(|marking| marking.distinguished == Some(at));
            write!(f, " {}{}", if is_marked { "^" } else { "" }, texts[symbol.index()])?;
        }
        write_rule_precedence(f, &grammar.precedence, rule.position)?;
        end_line(f, &rule.weight)?;
    }
    Ok(())
}

/// A state's name or an arc's word as it is written: bare if that is safe, and otherwise in quotes.
pub fn plain_or_quoted(text: &str) -> String {
    let plain = text.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '.') && !is_empty_word(text);
    if plain { text.into() } else { quoted(text) }
}

impl Display for Automaton {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let states: Vec<String> = self.states.iter().map(|state| plain_or_quoted(state)).collect();
        writeln!(f, "%fsa")?;
        semiring_line(f, self.semiring)?;
        let mut used = vec![false; states.len()];
        let ends = self.initials.iter().chain(&self.finals).map(|end| end.state);
        ends.chain(self.arcs.iter().flat_map(|arc| [arc.from, arc.to]))
            .for_each(|state| used[state as usize] = true);
        states
            .iter()
            .zip(used)
            .filter(|(_, used)| !used)
            .try_for_each(|(state, _)| writeln!(f, "%states {state}"))?;
        if self.initials.is_empty() {
            writeln!(f, "%initial")?;
        }
        for (role, ends) in [("initial", &self.initials), ("final", &self.finals)] {
            for end in ends {
                write!(f, "%{role} {}", states[end.state as usize])?;
                end_line(f, &end.weight)?;
            }
        }
        let word = |word: &Option<Text>| word.as_deref().map_or_else(|| "ε".into(), plain_or_quoted);
        for arc in &self.arcs {
            let input = arc.wildcard.map_or_else(|| word(&arc.input), |wildcard| wildcard.text().into());
            let output =
                if arc.input == arc.output { String::new() } else { format!(":{}", word(&arc.output)) };
            write!(f, "{} -{input}{output}-> {}", states[arc.from as usize], states[arc.to as usize])?;
            end_line(f, &arc.weight)?;
        }
        layout_line(f, &self.states, &self.layout)
    }
}

pub(super) fn layout_line(f: &mut Formatter, states: &[Text], layout: &[(State, [i32; 2])]) -> fmt::Result {
    let place = |(state, [x, y]): &(State, [i32; 2])| {
        format!("{} {x} {y}", plain_or_quoted(&states[*state as usize]))
    };
    let mut places: Vec<_> = layout.iter().map(place).collect();
    // The order of the positions means nothing, so they are sorted to make equal automata print alike.
    places.sort_unstable();
    if places.is_empty() { Ok(()) } else { writeln!(f, "%layout {}", places.join(", ")) }
}

impl Display for TreeAdjoining {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        if !matches!(*self.form, Form::TwoLevel(_)) {
            writeln!(f, "%{}", self.kind())?;
        }
        semiring_line(f, self.semiring)?;
        match &*self.form {
            Form::TwoLevel(model) => model.fmt(f),
            Form::Tag(tag) => tag.fmt(f),
            Form::Lig(lig) => lig.fmt(f),
            Form::Epda(machine) => machine.fmt(f),
        }
    }
}

impl Display for Model {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Grammar(grammar) => grammar.fmt(f),
            Self::Automaton(automaton) => automaton.fmt(f),
            Self::Pushdown(machine) => machine.fmt(f),
            Self::TreeAdjoining(model) => model.fmt(f),
        }
    }
}
