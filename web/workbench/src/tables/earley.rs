//! Earley's item sets, each item with the operation that made it and its weight.

use maud::html;
use stringsum::internals::figure::Key;
use stringsum::internals::tables::{DottedRule, EarleyChart, EarleyItem, EarleyOperation};

use super::words::{self, place};
use crate::card::{self, label};
use crate::derivations::Parse;
use crate::models::{Models, counted};
use crate::session::Job;
use crate::{Card, CardContent, Label, Links, Notice, Outcome, Reply, Sum, TextStyle, Walk};

const MOST_SETS: usize = 30;
const MOST_ITEMS: usize = 60;

/// The name of the operation that made an item of the set at `position`, and the items that it used.
fn origin(position: usize, item: &EarleyItem) -> (&'static str, Vec<(usize, usize)>) {
    match item.operation {
        EarleyOperation::Predict { by: None } => ("Start", Vec::new()),
        EarleyOperation::Predict { by: Some(by) } => ("Predict", vec![(position, by)]),
        EarleyOperation::Scan { from } => ("Scan", vec![(position - 1, from)]),
        EarleyOperation::Complete { from, by } => ("Complete", vec![(position, by), (0, from)]),
    }
}

fn sets(
    job: &Job,
    models: &Models,
    parse: &Parse,
    position: Option<usize>,
) -> Outcome<(CardContent, String)> {
    let grammar = models
        .grammar
        .as_ref()
        .ok_or_else(|| Notice::Nothing("This needs a context-free grammar.".into()))?;
    let chart = EarleyChart::new(grammar, &parse.words, models.grammar_key.1, &job.side_budget())?;
    let weights = chart.weights(&job.side_budget()).ok();
    let last = position.unwrap_or(chart.sets.len() - 1);
    let first = if position.is_some() { (last + 1).saturating_sub(MOST_SETS) } else { 0 };
    let row = |set: usize, at: usize, item: &EarleyItem| {
        let (name, mut used) = origin(set, item);
        // The item that a completion advances is in the set where the completed one began.
        if let [(_, by), from] = &mut used[..] {
            from.0 = chart.sets[set][*by].origin;
        }
        let links = used.iter().fold(Links::default().shares(Key::State(set, at)), |links, own| {
            links.lights(Key::State(own.0, own.1))
        });
        let links = links.lights(Key::Words(item.origin..set));
        let weight = weights.as_ref().map(|all| Sum::from(&all[set][at]));
        html! {
            tr data-is=(links.is) data-lights=(links.lights) data-place=[place(grammar, Some(item.rule))] {
                th scope="row" { (label(&words::item(grammar, DottedRule { rule: Some(item.rule), dot: item.dot }))) }
                td { (item.origin) }
                td.soft { (name) }
                td title=[weight.as_ref().map(|own| &own.exact)] { (weight.as_ref().map_or("–".into(), |own| own.shown.replace("inf", "∞"))) }
            }
        }
    };
    let markup = html! {
        ol.stages.unnumbered {
            @for (set, items) in chart.sets.iter().enumerate().take(last + 1).skip(first).take(MOST_SETS) {
                li.result[position == Some(set)] {
                    h3 { "Set " (set) @if set > 0 { ", after " (label(&Label::new(&parse.words[set - 1], TextStyle::Word))) } }
                    @if items.is_empty() { p { "No item could scan this word." } } @else {
                        (card::table(&format!("Set {set}"), &[&*format!("Items of set {set}"), "From", "By", "Weight"], html! { @for (at, item) in items.iter().enumerate().take(MOST_ITEMS) { (row(set, at, item)) } }))
                    }
                    @if items.len() > MOST_ITEMS { p { "And " (items.len() - MOST_ITEMS) " more." } }
                }
            }
        }
    };
    let caption = match position {
        Some(0) => "The first set predicts every rule that the string could start with.".into(),
        Some(at) => format!("Set {at} scans word {at}, completes what that finishes, and predicts what could come next."),
        None if chart.accepts() => "The last set has a complete item of the start symbol from 0, so the string is derived. Point at an item to see what made it.".into(),
        None => "The last set has no complete item of the start symbol from 0, so the string is not derived.".into(),
    };
    let cut = if chart.sets.len() > MOST_SETS { "; step to see the later sets" } else { "" };
    Ok((
        CardContent { remark: counted(chart.sets.iter().map(Vec::len).sum(), "item") + cut, ..markup.into() },
        caption,
    ))
}

pub(super) fn show(job: &Job, models: &Models, parse: &Parse) {
    let position = job.request.step.map(|step| step.min(parse.words.len()));
    let found = sets(job, models, parse, position);
    let text = found.as_ref().map(|own| own.1.clone()).unwrap_or_default();
    job.send(Reply::Walk(Walk { position, count: parse.words.len() + 1, text }));
    job.send(Reply::Card(Card::Earley, found.map(|own| own.0)));
}
