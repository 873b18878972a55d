//! The verdicts on the five classes, before and after the grammar is factored. Each is a button that opens its table.

use std::rc::Rc;

use maud::{Markup, html};
use stringsum::TableMethod;

use super::{Built, Method};
use crate::models::counted;
use crate::session::Job;
use crate::{Card, CardContent, Outcome, Reply};

/// With more rules than this, each verdict is sent as soon as it is known.
const MOST_AT_ONCE: usize = 1500;
/// The fields that a change of table clears.
const AFRESH: &str = "ask=&choices=&step=&state=";

/// Whether the grammar is in the class, if that is known, and a few words more.
fn verdict(job: &Job, built: &Outcome<Rc<Built>>, method: TableMethod) -> (Option<bool>, String) {
    let Ok(built) = built else { return (None, "not made".into()) };
    match built.table(job, method) {
        Ok(table) if !table.conflicts().is_empty() => {
            (Some(false), counted(table.conflicts().len(), "conflict"))
        }
        Ok(table) if !table.resolved().is_empty() => (Some(false), "precedence resolves it".into()),
        Ok(table) => {
            (Some(true), table.states().map_or("no conflict".into(), |states| counted(states, "state")))
        }
        // Every LALR(1) grammar is LR(1), however large the canonical table is.
        Err(_) => {
            let is_implied = method == TableMethod::Lr1
                && built.table(job, TableMethod::Lalr1).is_ok_and(|table| table.is_in_class());
            (is_implied.then_some(true), "table too large".into())
        }
    }
}

fn card(job: &Job, verdicts: &[(Option<bool>, String)]) -> CardContent {
    let choice = &job.request.tables;
    let button = |is_factored: bool, (at, method): (usize, TableMethod)| -> Markup {
        let (is_member, more) =
            verdicts.get(5 * usize::from(is_factored) + at).map_or((None, "…"), |own| (own.0, &*own.1));
        let is_open = choice.method == Method::Table(method) && choice.is_factored == is_factored;
        let fields =
            format!("method={}&factored={}&{AFRESH}", method.name(), if is_factored { "yes" } else { "no" });
        html! {
            button aria-pressed=(is_open) data-set=(fields) {
                b.yes[is_member == Some(true)].no[is_member == Some(false)] { @if is_member == Some(false) { "not " } (method.title()) }
                " " span { (more) }
            }
        }
    };
    let others = [
        (Method::Earley, "earley", "Earley’s item sets"),
        (Method::Strategies, "strategies", "Top-down, shift-reduce and left-corner"),
    ];
    html! {
        div.classes {
            @for (is_factored, name) in [(false, "As written"), (true, "Left-factored, without left recursion")] {
                div role="group" aria-label=(name) {
                    span { (name) }
                    @for each in TableMethod::all().enumerate() { (button(is_factored, each)) }
                }
            }
            p {
                span { "For any grammar" }
                @for (method, name, title) in others {
                    button aria-pressed=(choice.method == method) data-set={ "method=" (name) "&factored=no&" (AFRESH) } { (title) }
                }
            }
        }
    }
    .into()
}

pub(super) fn show(job: &Job, built: impl Fn(bool) -> Outcome<Rc<Built>>) {
    let is_large = built(false).is_ok_and(|own| own.grammar().rule_table().len() > MOST_AT_ONCE);
    let mut verdicts = Vec::new();
    for is_factored in [false, true] {
        let built = built(is_factored);
        for method in TableMethod::all() {
            is_large.then(|| job.send(Reply::Card(Card::Classes, Ok(card(job, &verdicts)))));
            verdicts.push(verdict(job, &built, method));
        }
    }
    job.send(Reply::Card(Card::Classes, Ok(card(job, &verdicts))));
}
