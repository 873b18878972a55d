//! The selected cell's symbols, with their inside weights, outside weights and posteriors.

use leptos::prelude::*;
use stringsum_workbench::{Cell, Entry, Outside, Target};

use crate::components::{Panel, breakable_label, filled, number, table_menu};
use crate::embed::PanelId;
use crate::state::State;

/// Formats a posterior to three decimal places, or with an exponent. Only an exact zero shows as 0.
fn posterior(share: f64) -> String {
    match share {
        0.001..1000.0 | 0.0 => format!("{share:.3}").trim_end_matches('0').trim_end_matches('.').into(),
        _ => format!("{share:.1e}"),
    }
}

#[component]
pub fn CellPanel() -> impl IntoView {
    let state = State::get();
    let (slot, outsides) = (state.results.cell, state.results.outsides);
    let title = Signal::derive(move || filled(slot, |cell| cell.title.clone()).unwrap_or("Cell".into()));
    let row = move |entry: &Entry| {
        let target = entry.target.clone();
        let name = if let Some(Target::Symbol(name, _)) = &target { Some(name.clone()) } else { None };
        let outside = move || {
            let find = |all: &Vec<Outside>| {
                all.iter().find(|each| each.name == name || each.name.is_none()).cloned()
            };
            let (weight, share) =
                filled(outsides, find).flatten().map(|each| (each.weight, each.posterior)).unzip();
            let share = share.flatten();
            view! {
                <td title=weight.as_ref().map(|weight| weight.exact.clone())>{number(weight.as_ref().map_or("–", |weight| &weight.shown))}</td>
                <td>
                    {number(&share.map_or("–".into(), posterior))}
                    <span class="bar" style=("--share", share.unwrap_or(0.0).min(1.0).to_string()) />
                </td>
            }
        };
        view! {
            <tr class:chosen=entry.chosen>
                <th scope="row">{breakable_label(&entry.label)}</th>
                <td>
                    <button class="link" title=entry.weight.exact.clone() on:click=move |_| target.clone().into_iter().for_each(|target| state.ask_why(target))>
                        {number(&entry.weight.shown)}
                    </button>
                </td>
                {outside}
            </tr>
        }
    };
    let note = |cell: &Cell| match cell.total - cell.entries.len() {
        _ if cell.total == 0 => "No symbol derives exactly this span.".into(),
        0 => "Select any cell of the chart, or an inside weight to see why.".into(),
        more => format!("And {more} more, none of them better."),
    };
    view! {
        <Panel id=PanelId::Cell title remark=Signal::derive(move || filled(slot, |cell| cell.words.clone())) result=slot kind="cell-panel" tools=|| table_menu("Cell", "cell-panel")>
            <div class="table" tabindex="0" role="group" aria-label="Symbols in the cell" hidden=move || filled(slot, |cell| cell.total) == Some(0)>
                <table data-outsides=move || outsides.state()>
                    <thead>
                        <tr>
                            <th>"Symbol"</th>
                            <th title="The weight of its derivations of these words">"Inside"</th>
                            <th title="The weight of the rest of the string round it">"Outside"</th>
                            <th title="Inside times outside, over the stringsum">"Posterior"</th>
                        </tr>
                    </thead>
                    <tbody>{move || filled(slot, |cell| cell.entries.iter().map(row).collect_view())}</tbody>
                </table>
            </div>
            <p class="foot">{move || filled(slot, note)}</p>
        </Panel>
    }
}
