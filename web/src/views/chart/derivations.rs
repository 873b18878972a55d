//! The list of derivations, best first.

use leptos::prelude::*;
use stringsum_workbench::Entry;

use crate::components::{Panel, filled, label, number};
use crate::embed::PanelId;
use crate::state::State;

#[component]
pub fn DerivationList() -> impl IntoView {
    let state = State::get();
    let slot = state.results.derivations;
    let entry = move |(rank, entry): (usize, &Entry)| {
        view! {
            <li>
                <button class="entry" class:chosen=entry.chosen aria-current=entry.chosen.to_string() on:click=move |_| state.change(|request| request.rank = rank)>
                    <span class="rank">{rank + 1}</span>
                    <span class="name brackets">{label(&entry.label)}</span>
                    <span class="bar" style=("--share", entry.share.to_string()) />
                    <span class="amount" title=entry.weight.exact.clone()>{number(&entry.weight.shown)}</span>
                </button>
            </li>
        }
    };
    let more = move || {
        let (first, shown, has_more) = filled(slot, |page| (page.first, page.entries.len(), page.has_more))?;
        let turn = move |text: &'static str, rank: usize| {
            view! { <button class="link" on:click=move |_| state.change(|request| request.rank = rank)>{text}</button> }
        };
        Some((
            (first > 0).then(|| turn("Better ones", first - 1)),
            has_more.then(|| turn("More", first + shown)),
        ))
    };
    view! {
        <Panel id=PanelId::Derivations title="Derivations" remark=Signal::derive(move || filled(slot, |page| if page.count == "1" { "just one".into() } else if state.results.is_unweighted.get() { page.count.clone() } else { format!("{}, best first", page.count) })) result=slot kind="derivations">
            <ol class="entries">{move || filled(slot, |page| (page.first..).zip(&page.entries).map(entry).collect_view())}</ol>
            <p class="foot">{more}</p>
        </Panel>
    }
}
