//! Nullable, FIRST and FOLLOW, each member a button that asks why; and the rules with their numbers.

use maud::html;
use stringsum::Grammar;
use stringsum::internals::tables::{Lookahead, Row, Sets};

use super::words::{self, asked_symbol, asked_word, asking, place};
use super::{Question, TableChoice};
use crate::CardContent;
use crate::card;
use crate::models::{Models, counted};

const MOST_ROWS: usize = 200;
/// The most members of all sets together. Each set gets an equal share, and at least 12.
const MOST_MEMBERS: usize = 1500;
const MOST_RULES: usize = 2000;

pub(super) fn card(choice: &TableChoice, sets: &Sets) -> CardContent {
    let (grammar, all) = (sets.grammar(), sets.nonterminals());
    let (asked, share) = (
        (asked_symbol(choice, grammar), asked_word(choice, grammar)),
        (MOST_MEMBERS / (2 * all.len()).max(1)).max(12),
    );
    let members = |question: Question, name: &str, symbol, all: Vec<Lookahead>| {
        let is_open = asked.0 == Some(symbol) && choice.question.is_some();
        let most = if is_open { usize::MAX } else { share };
        html! {
            td.wraps {
                @for &word in all.iter().take(most) {
                    button.member aria-pressed=(choice.question == Some(question) && asked == (Some(symbol), Some(word)))
                        data-set=(asking(grammar, name, Row::Nonterminal(symbol), word)) { (words::word(grammar, word)) } " "
                }
                @if all.len() > most { button.link data-set=(asking(grammar, name, Row::Nonterminal(symbol), all[most])) { (all.len() - most) " more" } }
            }
        }
    };
    let rows = html! {
        @for &symbol in all.iter().take(MOST_ROWS) { tr {
            th scope="row" { (card::symbols(grammar, &[symbol])) }
            td { @if sets.is_nullable(symbol) { button.member data-set=(asking(grammar, "nullable", Row::Nonterminal(symbol), None)) { "Yes" } } }
            (members(Question::First, "first", symbol, sets.first(symbol).into_iter().map(Some).collect()))
            (members(Question::Follow, "follow", symbol, sets.follow(symbol)))
        } }
    };
    let remark = if all.len() > MOST_ROWS {
        format!("the first {MOST_ROWS} of {}", counted(all.len(), "symbol"))
    } else {
        "select a member to see why".into()
    };
    CardContent {
        remark,
        ..card::table("The sets of each symbol", &["Symbol", "Nullable", "FIRST", "FOLLOW"], rows).into()
    }
}

pub(super) fn rules(models: &Models, grammar: &Grammar, is_factored: bool) -> CardContent {
    let count = grammar.rule_table().len();
    let markup = html! {
        ol.numbered tabindex="0" {
            @for (id, _) in grammar.numbered_rules().take(MOST_RULES) {
                li data-place=[place(grammar, Some(id))] { span.soft { (id + 1) } " " (words::rule_text(grammar, id)) }
            }
        }
    };
    let offer = is_factored.then(|| {
        let own = models
            .grammar
            .as_ref()
            .filter(|own| models.is_unweighted && own.rule_table().iter().all(|rule| rule.weight.is_none()));
        own.map_or(grammar.clone(), |own| grammar.declaring(own.semiring()))
            .with_short_names()
            .to_textbook()
            .into()
    });
    let remark = if count > MOST_RULES {
        format!("the first {MOST_RULES} of {count}")
    } else if is_factored {
        "of the new grammar".into()
    } else {
        String::new()
    };
    CardContent { remark, offer, ..markup.into() }
}
