//! A panel whose content a worker writes as HTML.

use leptos::html::Div;
use leptos::prelude::*;
use stringsum_workbench::{Card, Request, TableChoice, Training};
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

use super::panel::{Panel, filled};
use crate::embed::PanelId;
use crate::linking::{choose, closest, elements};
use crate::state::State;

/// Replaces the content. The focus stays on the control with the same index, and each table stays where it was scrolled.
fn show(host: &HtmlElement, html: &str) {
    let all = |selector| elements(host.query_selector_all(selector));
    let focused =
        all("button").iter().position(|button| Some(button) == document().active_element().as_ref());
    let scrolled: Vec<_> =
        all(".table").iter().map(|table| (table.scroll_left(), table.scroll_top())).collect();
    host.set_inner_html(html);
    for (table, (left, top)) in all(".table").iter().zip(scrolled) {
        table.scroll_to_with_x_and_y(left.into(), top.into());
    }
    // A table follows its chosen row or cell, without moving the page.
    for row in all(".table .chosen").into_iter().chain(all(".table .current")) {
        let Ok(Some(table)) = row.closest(".table") else { continue };
        let (own, frame) = (row.get_bounding_client_rect(), table.get_bounding_client_rect());
        let (above, below) = (own.top() - frame.top() - 32.0, own.bottom() - frame.bottom());
        let aside = if row.tag_name() == "TD" {
            (own.right() - frame.right() + 16.0).max(0.0) + (own.left() - frame.left() - 64.0).min(0.0)
        } else {
            0.0
        };
        table.scroll_by_with_x_and_y(aside, if above < 0.0 { above } else { below.max(0.0) });
    }
    focused.and_then(|at| all("button").get(at).map(|button| button.unchecked_ref::<HtmlElement>().focus()));
}

#[component]
pub fn CardPanel(
    id: PanelId,
    card: Card,
    #[prop(into)] title: Signal<String>,
    kind: &'static str,
    /// Controls for the end of the heading's line.
    #[prop(optional, into)]
    tools: ViewFn,
) -> impl IntoView {
    let state = State::get();
    let (slot, host) = (state.results.cards[card as usize], NodeRef::<Div>::new());
    Effect::new(move || _ = host.get().map(|host| filled(slot, |content| show(&host, &content.html))));
    let offer = move || filled(slot, |content| content.offer.clone()).flatten();
    let take = move |_| {
        let Some(text) = offer().filter(|_| slot.state() == "fresh") else { return };
        let old = state.request.get_untracked();
        let mut new = Request {
            transform: None,
            construction: None,
            tables: TableChoice { method: old.tables.method, ..TableChoice::default() },
            step: None,
            rank: 0,
            cell: None,
            why: Vec::new(),
            ..old
        };
        if card == Card::Training {
            // An embedded figure may have no other panel, so there the training goes on from the new weights.
            new.training = Training { is_open: new.frame.embed.is_some(), ..Training::default() };
            new.semiring = new.semiring.filter(|own| own.reads_probabilities());
        }
        *new.text_mut(new.own_source()) = text;
        state.replace(new, "The result is in the editor.".into());
    };
    let tools = move || {
        view! {
            <button class="small-button strong" hidden=move || offer().is_none() aria-disabled=move || (slot.state() == "stale").to_string() on:click=take>"Use this"</button>
            {tools.run()}
        }
    };
    view! {
        <Panel id title remark=Signal::derive(move || filled(slot, |content| content.remark.clone())) result=slot kind tools>
            <div class="card" node_ref=host on:click=move |event| _ = closest(&event, "[data-set]").map(|element| choose(state, &element)) />
        </Panel>
    }
}
