//! How the parts of a table are written, and the link fields that ask about them.

use maud::{Markup, html};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use stringsum::Grammar;
use stringsum::internals::model::{Name, RuleId, Symbol};
use stringsum::internals::tables::{Action, CellId, DottedRule, Lookahead, Row, Table};

use super::{Question, TableChoice};
use crate::card;
use crate::{Label, Links, Source, TextStyle};

pub(super) fn encoded(text: &str) -> String {
    utf8_percent_encode(text, NON_ALPHANUMERIC).to_string()
}

pub(super) fn word_text(grammar: &Grammar, word: Lookahead) -> String {
    word.map_or("$".into(), |word| grammar.name(word).to_string())
}

pub(super) fn word(grammar: &Grammar, word: Lookahead) -> Markup {
    html! { @if let Some(word) = word { (card::symbols(grammar, &[word])) } @else { span.symbol title="The end of the string" { "$" } } }
}

pub(super) fn row_text(grammar: &Grammar, row: Row) -> String {
    match row {
        Row::Nonterminal(symbol) => grammar.name(symbol).to_string(),
        Row::State(state) => state.to_string(),
    }
}

/// The fields that ask a question about a row and a word.
pub(super) fn asking(grammar: &Grammar, question: &str, row: Row, word: Lookahead) -> String {
    let word = word.map(|word| grammar.name(word).to_string()).unwrap_or_default();
    format!("ask={question}&row={}&word={}", encoded(&row_text(grammar, row)), encoded(&word))
}

pub(super) fn asked_symbol(choice: &TableChoice, grammar: &Grammar) -> Option<Symbol> {
    grammar.nonterminals().find(|&symbol| grammar.name(symbol).to_string() == choice.row)
}

pub(super) fn asked_word(choice: &TableChoice, grammar: &Grammar) -> Option<Lookahead> {
    if choice.word.is_empty() {
        Some(None)
    } else {
        grammar.terminals().find(|own| **own.1 == *choice.word).map(|own| Some(own.0))
    }
}

/// The cell that the user asks about, if the table has it. Without a question it is the first conflict.
pub(super) fn asked_cell(choice: &TableChoice, table: &Table) -> Option<CellId> {
    let own = || {
        let row = match table.states() {
            Some(states) => Row::State(choice.row.parse().ok().filter(|&state| (state as usize) < states)?),
            None => Row::Nonterminal(asked_symbol(choice, table.grammar())?),
        };
        Some(CellId { row, lookahead: asked_word(choice, table.grammar())? })
    };
    let first = || table.conflicts().first().or(table.resolved().first()).copied();
    match choice.question {
        Some(Question::Cell) => own().or_else(first),
        None => first(),
        Some(_) => None,
    }
}

/// The value of `data-place` for a rule, if the user wrote it or what it was made from.
pub(super) fn place(grammar: &Grammar, rule: Option<RuleId>) -> Option<String> {
    let place = grammar.rule(rule?).place?;
    Some(Links::default().at(Source::Grammar, Some(place)).place)
}

pub(super) fn rule_of(action: Action) -> Option<RuleId> {
    if let Action::Reduce(rule) | Action::Expand(rule) = action { Some(rule) } else { None }
}

pub(super) fn rule_text(grammar: &Grammar, id: RuleId) -> String {
    grammar.rule_text(id).replacen("->", "→", 1)
}

pub(super) fn rule(grammar: &Grammar, id: RuleId) -> Markup {
    card::rule(grammar, grammar.rule(id).head, &grammar.rule(id).body)
}

/// An action as a table's cell has it.
pub(super) fn brief(action: Action) -> String {
    match action {
        Action::Shift(state) => format!("s{state}"),
        Action::Reduce(rule) => format!("r{}", rule + 1),
        Action::Expand(rule) => (rule + 1).to_string(),
        Action::Accept => "acc".into(),
        Action::Match => "match".into(),
    }
}

pub(super) fn action_text(grammar: &Grammar, action: Action) -> String {
    match action {
        Action::Shift(state) => format!("Shift, and go to {state}"),
        Action::Reduce(id) => format!("Reduce {}", rule_text(grammar, id)),
        Action::Expand(id) => format!("Expand {}", rule_text(grammar, id)),
        Action::Accept => "Accept".into(),
        Action::Match => "Match".into(),
    }
}

pub(super) fn action(grammar: &Grammar, action: Action) -> Markup {
    match action {
        Action::Reduce(id) => html! { "Reduce " (rule(grammar, id)) },
        Action::Expand(id) => html! { "Expand " (rule(grammar, id)) },
        _ => html! { (action_text(grammar, action)) },
    }
}

/// A rule with its dot. A long one is cut on both sides of the dot.
pub(super) fn item(grammar: &Grammar, DottedRule { rule, dot }: DottedRule) -> Label {
    const REACH: usize = 8;
    let start = [grammar.start_id()];
    let (head, body) = match rule.map(|id| grammar.rule(id)) {
        Some(rule) => (Label::of(grammar.name(rule.head)), &rule.body[..]),
        None => (Label::of(grammar.name(start[0])).then("′", TextStyle::Plain), &start[..]),
    };
    let (first, last) = (dot.saturating_sub(REACH), body.len().min(dot + REACH));
    let sign = |text: &str| Name::Plain(text.into());
    let names =
        |symbols: &[Symbol]| symbols.iter().map(|&symbol| grammar.name(symbol).clone()).collect::<Vec<_>>();
    let cut = |is_cut: bool| Vec::from_iter(is_cut.then(|| sign("…")));
    let parts = [
        vec![sign("→")],
        cut(first > 0),
        names(&body[first..dot]),
        vec![sign("•")],
        names(&body[dot..last]),
        cut(last < body.len()),
    ];
    parts.concat().iter().fold(head, |label, name| label.then(" ", TextStyle::Plain).then_name(name))
}

/// The value of the field `choices`.
pub(super) fn choices(choices: &[usize]) -> String {
    choices.iter().map(usize::to_string).collect::<Vec<_>>().join(",")
}
