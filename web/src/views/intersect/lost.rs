//! The pairs that the original construction loses.

use leptos::prelude::*;
use stringsum_workbench::Entry;

use crate::components::{Panel, filled, number};
use crate::embed::PanelId;
use crate::state::State;

#[component]
pub fn LostPairs() -> impl IntoView {
    let slot = State::get().results.lost;
    let entry = |entry: &Entry| {
        view! {
            <li class="entry">
                <span class="name pair">{entry.label.0.iter().map(|run| view! { <code title=run.0.clone()>{run.0.clone()}</code> }).collect_view()}</span>
                <span class="bar" style=("--share", entry.share.to_string()) />
                <span class="amount" title=entry.weight.exact.clone()>{number(&entry.weight.shown)}</span>
            </li>
        }
    };
    let total = move || {
        filled(slot, |lost| {
            let weight = view! { <b title=lost.weight.exact.clone()>{number(&lost.weight.shown)}</b> };
            view! { <span>"Pairs lost: " {lost.count.clone()} ". Weight lost: " {weight} "."</span> }
        })
    };
    view! {
        <Panel id=PanelId::LostPairs title="What the original loses" remark=Signal::derive(|| Some(String::from("best first"))) result=slot kind="lost">
            <ol class="entries" tabindex="0">{move || filled(slot, |lost| lost.entries.iter().map(entry).collect_view())}</ol>
            <p class="foot">{total}</p>
        </Panel>
    }
}
