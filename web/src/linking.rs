//! Highlights everything that corresponds to the element under the pointer or in focus.
//!
//! The library says what corresponds to what, in the attributes that `Links` describes. This module sets `data-lit` on
//! the elements concerned, and the style sheets do the rest.

use std::collections::HashSet;

use leptos::ev;
use leptos::prelude::*;
use stringsum_workbench::{Links, Source};
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, NodeList};

use crate::state::State;
use crate::{fragment, link};

pub fn elements(found: Result<NodeList, wasm_bindgen::JsValue>) -> Vec<Element> {
    let nodes =
        found.into_iter().flat_map(|list| (0..list.length()).filter_map(move |index| list.get(index)));
    nodes.map(JsCast::unchecked_into).collect()
}

fn all(selector: &str) -> impl Iterator<Item = Element> + use<> {
    elements(document().query_selector_all(selector)).into_iter()
}

/// The event's target or its nearest ancestor that matches `selector`.
pub fn closest(event: &Event, selector: &str) -> Option<Element> {
    event.target()?.dyn_into::<Element>().ok()?.closest(selector).ok()?
}

fn data(element: &Element, name: &str) -> String {
    element.get_attribute(&format!("data-{name}")).unwrap_or_default()
}

fn light(elements: impl Iterator<Item = Element>) {
    all("[data-lit]").for_each(|element| _ = element.remove_attribute("data-lit"));
    elements.for_each(|element| _ = element.set_attribute("data-lit", ""));
}

fn light_from(state: State, origin: Option<Element>) {
    let [lights, place] =
        ["lights", "place"].map(|name| origin.as_ref().map(|origin| data(origin, name)).unwrap_or_default());
    let keys: HashSet<String> = Links::keys(&lights).collect();
    let corresponds = |element: &Element| {
        let is = data(element, "is");
        // A rule in a list has no keys. It corresponds to every element that comes from the same place in the text.
        let by_place =
            !place.is_empty() && (is.is_empty() || lights.is_empty()) && data(element, "place") == place;
        by_place || is.split(' ').any(|key| keys.contains(key))
    };
    let others = origin.iter().flat_map(|_| all("[data-is], [data-place]")).filter(corresponds);
    light(others.chain(origin.clone()));
    if state.lit.get_untracked() != Links::place(&place) {
        state.lit.set(Links::place(&place));
    }
}

/// Highlights the elements that come from the text at a line and column of an editor.
pub fn light_text(source: Source, line: u32, column: u32) {
    let holds = |element: &Element| {
        Links::place(&data(element, "place"))
            .is_some_and(|(_, place)| (place.column..=place.end_column).contains(&column))
    };
    light(all(&format!("[data-place^='{} {line} ']", source.name())).filter(holds));
}

/// Selects the chart cell that `element` stands for, or sets the fields of a link that it names.
pub fn choose(state: State, element: &Element) {
    let fields = fragment::parse(&data(element, "set"));
    if !fields.is_empty() {
        state.change(|request| fields.iter().for_each(|(name, value)| _ = link::apply(request, name, value)));
        // The answer may be out of sight of the member that was asked about.
        fields
            .iter()
            .any(|field| field.0 == "ask" && !field.1.is_empty())
            .then(|| state.reveal(".table-why"));
    }
    let cell = data(element, "cell");
    if let Some((Ok(start), Ok(end))) = cell.split_once(' ').map(|(start, end)| (start.parse(), end.parse()))
    {
        state.select_cell(start..end);
    }
}

pub fn follow_pointer_and_focus(state: State) {
    let follow = move |event: &Event| light_from(state, closest(event, "[data-lights], [data-place]"));
    window_event_listener(ev::pointerover, move |event| follow(&event));
    window_event_listener(ev::focusin, move |event| follow(&event));
}
