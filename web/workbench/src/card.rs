//! Cards: the panels whose markup a worker writes, so that the page's own wasm need not hold their code.
//!
//! A button with `data-set="field=value"` changes the request as that field of a link would.

use std::sync::Arc;

use maud::{Markup, html};
use serde::{Deserialize, Serialize};
use stringsum::Grammar;
use stringsum::internals::model::{Name, Symbol};

use super::{Label, Run};

/// A place on the page for a card.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Card {
    /// The stages of the transform that the user chose.
    Stages,
    /// The weights that training on the list of strings finds.
    Training,
    /// An intersection with the ε-arcs kept, beside one with them removed first.
    EpsilonRemoval,
    /// The sentential forms of the chosen derivation.
    Forms,
    /// An automaton's live states after each word.
    Live,
    /// The verdicts on the classes of grammars.
    Classes,
    /// A parse table.
    ParseTable,
    /// Why a set has a member, or a cell an action.
    Reasons,
    /// A string's way through a parse table.
    Trace,
    /// Nullable, FIRST and FOLLOW.
    Sets,
    /// The rules, with the numbers that a parse table uses.
    Rules,
    /// Earley's item sets.
    Earley,
    /// The traces of three parsing strategies.
    Strategies,
    /// The table of a construction on an automaton.
    Working,
}

impl Card {
    /// The number of cards.
    pub const COUNT: usize = Self::Working as usize + 1;

    /// Whether the card is the same for every string, and so comes from the analysis worker.
    pub fn is_analysis(index: usize) -> bool {
        index <= Self::EpsilonRemoval as usize
    }
}

/// The content of a card.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct CardContent {
    /// HTML, in which all of the user's text is escaped.
    pub html: String,
    /// A remark for the heading.
    pub remark: String,
    /// A model that the user can put in the editor.
    pub offer: Option<Arc<str>>,
}

impl From<Markup> for CardContent {
    fn from(markup: Markup) -> Self {
        Self { html: markup.into_string(), ..Self::default() }
    }
}

pub(super) fn label(Label(runs): &Label) -> Markup {
    html! { span.symbol { @for Run(text, style) in runs { span class=(style.class()) { (text) } } } }
}

/// A string of symbols, or ε if there are none.
pub(super) fn symbols(grammar: &Grammar, symbols: &[Symbol]) -> Markup {
    const LONGEST: usize = 100;
    html! {
        @if symbols.is_empty() { (label(&Label::of(&Name::Empty))) }
        @for (at, &symbol) in symbols.iter().take(LONGEST).enumerate() {
            @if at > 0 { " " }
            (label(&Label::of(grammar.name(symbol))))
        }
        @if symbols.len() > LONGEST { " …" }
    }
}

pub(super) fn rule(grammar: &Grammar, head: Symbol, body: &[Symbol]) -> Markup {
    html! { span.rule { (symbols(grammar, &[head])) span.arrow { " → " } (symbols(grammar, body)) } }
}

/// A message in which the user's text is between backticks, and is set as code.
pub(super) fn prose(text: &str) -> Markup {
    let is_paired = text.matches('`').count().is_multiple_of(2);
    html! {
        @if is_paired {
            @for (index, piece) in text.split('`').enumerate() { @if index % 2 == 0 { (piece) } @else { code { (piece) } } }
        } @else { (text) }
    }
}

/// A table in a box that scrolls, and that the keyboard can reach.
pub(super) fn table(name: &str, columns: &[impl AsRef<str>], rows: Markup) -> Markup {
    html! {
        div.table.ruled tabindex="0" role="group" aria-label=(name) {
            table {
                thead { tr { @for column in columns { th scope="col" { (column.as_ref()) } } } }
                tbody { (rows) }
            }
        }
    }
}

/// Some items as a phrase, such as "`A`, `B` and 3 more".
pub(super) fn listed(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    const MOST: usize = 6;
    let mut items: Vec<String> =
        items.into_iter().map(|item| stringsum::internals::error::cite(item.as_ref())).collect();
    if items.len() > MOST {
        let more = items.len() - MOST + 1;
        items.truncate(MOST - 1);
        items.push(format!("{more} more"));
    }
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}
