//! One derivation as a top-down, a shift-reduce and a left-corner parser find it, with the depths of their stacks.

use maud::{Markup, html};
use stringsum::Grammar;
use stringsum::internals::figure::Key;
use stringsum::internals::tables::{Held, Operation, Strategy, StrategyTrace};

use super::words::{self, place};
use crate::card;
use crate::derivations::Parse;
use crate::session::Job;
use crate::{Card, CardContent, Outcome, Reply, Walk};

const STRATEGIES: [(Strategy, &str); 3] = [
    (Strategy::TopDown, "Top-down"),
    (Strategy::ShiftReduce, "Shift-reduce"),
    (Strategy::LeftCorner, "Left-corner"),
];
const MOST_ROWS: usize = 150;
const REACH: usize = 8;

/// The steps of a trace. Those that are taken with `read` words read are marked.
fn rows(grammar: &Grammar, trace: &StrategyTrace, read: Option<usize>) -> Markup {
    let first = trace
        .steps
        .iter()
        .position(|step| Some(step.position) == read)
        .unwrap_or(0)
        .saturating_sub(MOST_ROWS / 2);
    html! {
        @for (at, step) in trace.steps.iter().enumerate().skip(first).take(MOST_ROWS) {
            @let stack = trace.stack(at);
            @let (verb, word, rule) = match step.operation {
                None => ("Accept", None, None),
                Some(Operation::Shift(word)) => ("Shift", Some(word), None),
                Some(Operation::Match(word)) => ("Match", Some(word), None),
                Some(Operation::Expand(rule)) => ("Expand", None, Some(rule)),
                Some(Operation::Reduce(rule)) => ("Reduce", None, Some(rule)),
                Some(Operation::Project(rule)) => ("Project", None, Some(rule)),
                Some(Operation::Connect(rule)) => ("Connect", None, Some(rule)),
            };
            tr.chosen[read == Some(step.position)] data-lights=(Key::Words(0..step.position)) data-place=[place(grammar, rule)] {
                th.soft scope="row" { (stack.len()) }
                td.wraps {
                    @if stack.len() > REACH { "… " }
                    @for held in &stack[stack.len().saturating_sub(REACH)..] { @match *held {
                        Held::Sought(symbol) => { "[" (card::symbols(grammar, &[symbol])) "] " },
                        Held::Found(symbol) => { (card::symbols(grammar, &[symbol])) " " },
                    } }
                }
                td.wraps { (verb) " " @if let Some(word) = word { (card::symbols(grammar, &[word])) } @if let Some(rule) = rule { (words::rule(grammar, rule)) } }
            }
        }
    }
}

fn card(job: &Job, parse: &Parse, read: Option<usize>) -> Outcome<CardContent> {
    let derivation = parse.pair(job)?.derivation;
    let traces = STRATEGIES
        .iter()
        .map(|(strategy, _)| Ok(StrategyTrace::new(&derivation, *strategy, &job.side_budget())?));
    let traces = traces.collect::<Outcome<Vec<_>>>()?;
    Ok(html! {
        ol.stages.unnumbered {
            @for ((_, name), trace) in STRATEGIES.iter().zip(&traces) { li {
                h3 { (name) }
                p { "Its stack gets " b { (trace.greatest_depth()) } " deep, in " (trace.steps.len()) " steps." }
                (card::table(name, &["Depth", "Stack", name], rows(derivation.grammar(), trace, read)))
            } }
        }
    }
    .into())
}

pub(super) fn show(job: &Job, parse: &Parse) {
    let position = job.request.step.map(|step| step.min(parse.words.len()));
    let text = match position {
        Some(read) => format!("What each parser does when it has read {read} of the words."),
        None => "Each parser finds the same derivation. The top of a stack is on the right, and [X] is sought but not yet found.".into(),
    };
    job.send(Reply::Walk(Walk { position, count: parse.words.len() + 1, text }));
    job.send(Reply::Card(Card::Strategies, card(job, parse, position)));
}
