//! Why a set has a member or a cell has an action, and each conflict by example.

use maud::{Markup, html};
use stringsum::internals::figure::{side_by_side, tree};
use stringsum::internals::model::{RuleId, Symbol};
use stringsum::internals::tables::{
    Action, Ambiguity, Cause, CellId, Lookahead, Reason, Row, Sets, Table, USUAL_EFFORT,
};
use stringsum::{Grammar, TableMethod};

use super::Question;
use super::words::{self, action_text, asked_cell, asked_symbol, asked_word, asking, encoded, place};
use crate::card::{self, label};
use crate::drawing::{TreeView, drawing};
use crate::models::Models;
use crate::session::Job;
use crate::{CardContent, Drawing, Label, Notice, Outcome, TextStyle};

const MOST_LINKS: usize = 30;
const MOST_ITEMS: usize = 6;
const MOST_ACTIONS: usize = 8;

/// A rule with some symbols of its right side underlined.
fn marked(grammar: &Grammar, id: RuleId, positions: &[usize]) -> Markup {
    let rule = grammar.rule(id);
    html! {
        span.rule data-place=[place(grammar, Some(id))] {
            (card::symbols(grammar, &[rule.head])) span.arrow { " →" }
            @for (at, &symbol) in rule.body.iter().enumerate().take(100) {
                " " @if positions.contains(&at) { u { (card::symbols(grammar, &[symbol])) } } @else { (card::symbols(grammar, &[symbol])) }
            }
        }
    }
}

fn chain(grammar: &Grammar, reasons: &[Reason]) -> Markup {
    let symbol = |id: RuleId, at: usize| card::symbols(grammar, &[grammar.rule(id).body[at]]);
    let head = |id: RuleId| card::symbols(grammar, &[grammar.rule(id).head]);
    html! {
        ol.chain {
            @for &reason in reasons.iter().take(MOST_LINKS) { li { @match reason {
                Reason::Begins { rule, position } => {
                    (head(rule)) " can begin with " (symbol(rule, position)) ", by " (marked(grammar, rule, &[position]))
                    @if position > 0 { ", where all before it can derive ε" }
                },
                Reason::Ends { rule, position } => {
                    "What follows " (head(rule)) " can follow " (symbol(rule, position)) ", by " (marked(grammar, rule, &[position]))
                    @if position + 1 < grammar.rule(rule).body.len() { ", where all after it can derive ε" }
                },
                Reason::Precedes { rule, position, next } => {
                    (symbol(rule, next)) " can follow " (symbol(rule, position)) ", by " (marked(grammar, rule, &[position, next]))
                    @if next > position + 1 { ", where all between them can derive ε" }
                },
                Reason::Start => "The end of the string follows the start symbol",
            } "." } }
            @if reasons.len() > MOST_LINKS { li { "And so on, for " (reasons.len() - MOST_LINKS) " more." } }
        }
    }
}

/// The answer about a member of a set, or `None` if the grammar has no such member.
fn member(job: &Job, sets: &Sets, question: Question) -> Outcome<Option<Markup>> {
    let (choice, grammar, budget) = (&job.request.tables, sets.grammar(), &job.side_budget());
    let (Some(symbol), Some(word)) = (asked_symbol(choice, grammar), asked_word(choice, grammar)) else {
        return Ok(None);
    };
    let name = card::symbols(grammar, &[symbol]);
    let (set, reasons) = match (question, word) {
        (Question::Nullable, _) => {
            return Ok(sets.why_nullable(symbol, budget)?.map(|found| html! {
                p { b { (name) " derives ε" } ", by these rules:" }
                ol.chain { @for &id in found.rule_ids().iter().take(MOST_LINKS) { li data-place=[place(grammar, Some(id))] { (words::rule(grammar, id)) } } }
            }));
        }
        (Question::First, Some(word)) => ("FIRST", sets.why_first(symbol, word, budget)?),
        (Question::Follow, _) => ("FOLLOW", sets.why_follow(symbol, word, budget)?),
        _ => return Ok(None),
    };
    Ok(reasons.map(|reasons| html! { p { b { (words::word(grammar, word)) " is in " (set) "(" (name) ")" } } (chain(grammar, &reasons)) }))
}

/// Why a cell has an action.
fn cause(job: &Job, table: &Table, id: CellId, action: Action) -> Outcome<Markup> {
    let (grammar, sets, budget) = (table.grammar(), table.sets(), &job.side_budget());
    let (word, rule) =
        (words::word(grammar, id.lookahead), words::rule_of(action).map(|rule| grammar.rule(rule)));
    let follows = |head: Symbol| -> Outcome<Markup> {
        Ok(chain(grammar, &sets.why_follow(head, id.lookahead, budget)?.unwrap_or_default()))
    };
    Ok(match (table.cause(id, action), rule, id.lookahead) {
        (Cause::First { position }, Some(rule), Some(own)) => {
            let reasons = (rule.body[position] != own)
                .then(|| sets.why_first(rule.body[position], own, budget))
                .transpose()?;
            html! { "This right side can begin with " (word) "." (chain(grammar, &reasons.flatten().unwrap_or_default())) }
        }
        (Cause::Follow, Some(rule), _) => {
            html! { "This right side can derive ε, and " (word) " can follow." (follows(rule.head)?) }
        }
        (Cause::Items(items), ..) => html! {
            "The state has "
            @for (at, &item) in items.iter().take(MOST_ITEMS).enumerate() {
                @if at > 0 { " and " }
                span.dotted data-place=[place(grammar, item.rule)] { (label(&words::item(grammar, item))) }
            }
            @match (rule, table.method()) {
                (None, _) => ".",
                (Some(_), TableMethod::Lr0) => ", which LR(0) reduces whatever comes next.",
                (Some(rule), TableMethod::Slr1) => { ", and " (word) " can follow its head somewhere." (follows(rule.head)?) },
                _ => { ", and " (word) " is one of its lookaheads." },
            }
        },
        _ => html! {},
    })
}

/// Words with a dot at the place where the parser has got to.
fn dotted(grammar: &Grammar, words: &[Symbol], position: usize, then: Option<Lookahead>) -> Markup {
    html! {
        span.dotted {
            @if position > 0 { (card::symbols(grammar, &words[..position])) " " } "• "
            @if position < words.len() { (card::symbols(grammar, &words[position..])) }
            @if let Some(word) = then { (words::word(grammar, word)) }
        }
    }
}

fn two_trees(grammar: &Grammar, found: &Ambiguity) -> Option<Drawing> {
    let draw = |at: usize| {
        let view = TreeView::new(&found.derivations[at], |links, _, _| links).ok()?;
        Some((
            Label::new(&action_text(grammar, found.actions[at]), TextStyle::Plain),
            tree::draw(&view.tree, &view.styles).figure,
        ))
    };
    Some(drawing(side_by_side::draw(vec![draw(0)?, draw(1)?]), "of one string".into()))
}

fn cell(job: &Job, models: &Models, table: &Table, id: CellId) -> Outcome<(CardContent, Option<Drawing>)> {
    let (grammar, cell) = (table.grammar(), table.cell(id));
    let is_conflict = cell.actions.len() > 1;
    let example = table.example(id, &job.side_budget()).ok().flatten();
    let ambiguity =
        is_conflict.then(|| table.ambiguity(id, USUAL_EFFORT, &job.side_budget()).ok().flatten()).flatten();
    let tracing = |words: &[Symbol], choices: &[usize]| {
        let words: Vec<String> = words.iter().map(|&word| grammar.name(word).to_string()).collect();
        format!(
            "string={}&choices={}&step=",
            encoded(&models.engine.alphabet().join(&words)),
            words::choices(choices)
        )
    };
    let causes =
        cell.actions.iter().take(MOST_ACTIONS).map(|&action| Ok((action, cause(job, table, id, action)?)));
    let causes = causes.collect::<Outcome<Vec<_>>>()?;
    let all = if table.conflicts().is_empty() { table.resolved() } else { table.conflicts() };
    let at = all.iter().position(|&own| own == id);
    let turn = |text: &str, to: Option<usize>| {
        html! {
            @if let Some(own) = to.and_then(|to| all.get(to)) { button.link data-set={ (asking(grammar, "cell", own.row, own.lookahead)) "&state=&step=" } { (text) } }
        }
    };
    let markup = html! {
        div.reasons tabindex="0" {
            p { b {
                @if is_conflict { "A conflict " } @else if cell.actions.is_empty() { "An error " } @else { "One action " }
                @match id.row {
                    Row::State(state) => { "in state " (state) },
                    Row::Nonterminal(head) => { "for " (card::symbols(grammar, &[head])) },
                }
                " on " (words::word(grammar, id.lookahead))
            } }
            @if let Some(found) = &ambiguity {
                p {
                    "The grammar is ambiguous: " (dotted(grammar, &found.words, found.position, None)) " has two trees. "
                    @for (name, choices) in ["Trace the first", "Trace the second"].iter().zip(&found.choices) {
                        @if let Some(choices) = choices { button.link data-set=(tracing(&found.words, choices)) { (name) } " " }
                    }
                }
            }
            @if let Some(example) = &example {
                p {
                    "A shortest input that gets here is " (dotted(grammar, &example.words, example.words.len(), Some(id.lookahead))) ". "
                    @if let (Some(choices), None) = (&example.choices, &ambiguity) {
                        button.link data-set=(tracing(&[&example.words, id.lookahead.as_slice()].concat(), choices)) { "Trace it" }
                    }
                }
            }
            ul.causes {
                @for (action, cause) in &causes { li { b { (words::action(grammar, *action)) ". " } (cause) } }
                @if cell.actions.len() > MOST_ACTIONS { li { "And " (cell.actions.len() - MOST_ACTIONS) " more." } }
                @for lost in &cell.overruled {
                    li { del { (words::action(grammar, lost.action)) } " is overruled: " (card::prose(&lost.reason(grammar, &words::word_text(grammar, id.lookahead)))) "." }
                }
            }
            @if !cell.overruled.is_empty() { p.soft { "Precedence only decides in the table. It changes no sum, and the grammar keeps every derivation." } }
            @else if cell.actions.is_empty() { p { "Nothing in this row calls for that word, so the parser rejects the string here." } }
            @if is_conflict && ambiguity.is_none() { p.soft { "A short search found no string with two trees that part here. The parser may only need to look further ahead." } }
        }
        @if let (Some(at), 2..) = (at, all.len()) {
            p.foot { span { @if is_conflict { "Conflict " } @else { "Resolved cell " } (at + 1) " of " (all.len()) } (turn("Previous conflict", at.checked_sub(1))) (turn("Next conflict", Some(at + 1))) }
        }
    };
    Ok((markup.into(), ambiguity.and_then(|found| two_trees(grammar, &found))))
}

pub(super) fn explain(
    job: &Job,
    models: &Models,
    sets: &Sets,
    table: Outcome<&Table>,
) -> Outcome<(CardContent, Option<Drawing>)> {
    let choice = &job.request.tables;
    let invitation = || {
        Notice::Nothing("Select a cell of the table, or a member of a set, to see why it is there.".into())
    };
    match choice.question {
        None | Some(Question::Cell) => table
            .and_then(|table| cell(job, models, table, asked_cell(choice, table).ok_or_else(invitation)?)),
        Some(question) => Ok((
            html! { div.reasons tabindex="0" { (member(job, sets, question)?.ok_or_else(invitation)?) } }
                .into(),
            None,
        )),
    }
}
