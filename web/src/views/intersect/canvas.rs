//! The automaton's figure, and the gestures and keys that edit it.

use leptos::prelude::*;
use stringsum_workbench::Pane;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlInputElement, KeyboardEvent, MouseEvent, PointerEvent, SvgsvgElement};

use super::inspector::{Inspector, focus};
use super::tools::{Chosen, GRID, Tools, identify, marks, snap};
use crate::components::Figure;
use crate::embed::PanelId;
use crate::linking::closest;
use crate::state::State;

/// A press that moves less than this is a click.
const DRAG_THRESHOLD: f64 = 4.0;

/// A press on a state that has not been released yet.
#[derive(Clone)]
struct Drag {
    name: String,
    mark: Element,
    centre: [i32; 2],
    start: [f64; 2],
    /// The line that follows the pointer, if an arc is being pulled out. Otherwise the state is being moved.
    band: Option<Element>,
    has_moved: bool,
}

/// The automaton's `<svg>` element, and the pointer's position in that picture's own coordinates.
fn locate(event: &MouseEvent) -> Option<(SvgsvgElement, [f64; 2])> {
    let svg: SvgsvgElement = document().query_selector(".sketch svg").ok()??.unchecked_into();
    let view: Vec<f64> =
        svg.get_attribute("viewBox")?.split(' ').filter_map(|number| number.parse().ok()).collect();
    let (frame, &[x, y, width, _]) = (svg.get_bounding_client_rect(), &view[..]) else { return None };
    let scale = width / frame.width();
    Some((
        svg,
        [
            x + (f64::from(event.client_x()) - frame.x()) * scale,
            y + (f64::from(event.client_y()) - frame.y()) * scale,
        ],
    ))
}

fn press(tools: Tools, event: &PointerEvent) -> Option<Drag> {
    closest(event, ".viewport").filter(|_| event.button() == 0)?;
    // Text typed in a field belongs to the selected state or arc, so commit it before the selection changes.
    document()
        .active_element()
        .and_then(|active| active.dyn_into::<HtmlInputElement>().ok())
        .map(|field| field.blur());
    let mark = closest(event, "[data-edit]");
    let found = mark.as_ref().and_then(identify);
    tools.chosen.set(found.clone().map(|(chosen, _)| chosen));
    let (Some((Chosen::State(name), centre)), (svg, start)) = (found, locate(event)?) else { return None };
    let pulls = event.shift_key() || closest(event, ".handle").is_some();
    let band = pulls
        .then(|| document().create_element_ns(Some("http://www.w3.org/2000/svg"), "path").ok())
        .flatten();
    band.iter()
        .for_each(|band| _ = band.set_attribute("class", "band").and(svg.append_child(band).map(drop)));
    Some(Drag { name, mark: mark?, centre, start, band, has_moved: false })
}

fn follow(drag: &mut Drag, event: &PointerEvent) -> Option<()> {
    let (_, [x, y]) = locate(event)?;
    let (dx, dy) = (x - drag.start[0], y - drag.start[1]);
    drag.has_moved |= dx.hypot(dy) > DRAG_THRESHOLD;
    match &drag.band {
        Some(band) => {
            band.set_attribute("d", &format!("M{} {}L{x} {y}", drag.centre[0], drag.centre[1])).ok()
        }
        None => drag.mark.set_attribute("transform", &format!("translate({dx} {dy})")).ok(),
    }
}

fn release(tools: Tools, drag: Drag, event: &PointerEvent, is_cancelled: bool) -> Option<()> {
    drag.band.iter().for_each(Element::remove);
    _ = drag.mark.remove_attribute("transform");
    let (_, [x, y]) = locate(event).filter(|_| !is_cancelled)?;
    if drag.band.is_some() {
        // A touch's events keep the target that it first pressed, so the state under it is looked up by position.
        let under = document()
            .element_from_point(event.client_x() as f32, event.client_y() as f32)?
            .closest("[data-edit]")
            .ok()??;
        let (Chosen::State(to), _) = identify(&under)? else { return None };
        tools.connect(drag.name, to);
    } else if drag.has_moved {
        tools.move_state(
            &drag.name,
            [x - drag.start[0], y - drag.start[1]].map(|distance| distance.round() as i32),
        );
    }
    Some(())
}

fn key(tools: Tools, event: &KeyboardEvent) -> Option<()> {
    closest(event, ".viewport")?;
    let here = closest(event, "[data-edit]").as_ref().and_then(identify).map(|(chosen, _)| chosen);
    let nudge = |by: [i32; 2]| {
        if let Some(Chosen::State(name)) = &here {
            tools.move_state(name, by.map(|steps| steps * 2 * GRID))
        }
    };
    match (event.key().as_str(), event.shift_key(), event.ctrl_key() || event.meta_key()) {
        ("z" | "Z", shift, true) => tools.go(shift),
        ("y", _, true) => tools.go(true),
        ("ArrowLeft", true, _) => nudge([-1, 0]),
        ("ArrowRight", true, _) => nudge([1, 0]),
        ("ArrowUp", true, _) => nudge([0, -1]),
        ("ArrowDown", true, _) => nudge([0, 1]),
        ("Enter", ..) => {
            tools.chosen.set(Some(here?));
            request_animation_frame(|| ["state-name", "arc-label"].into_iter().for_each(focus));
        }
        ("Delete" | "Backspace", ..) => {
            here.into_iter().for_each(|here| tools.chosen.set(Some(here)));
            tools.delete();
        }
        _ => return None,
    }
    event.prevent_default();
    Some(())
}

#[component]
pub fn Canvas(
    /// A panel to put beside the figure.
    #[prop(optional, into)]
    beside: ViewFn,
) -> impl IntoView {
    let state = State::get();
    let tools = Tools::new(state);
    let is_on = move || {
        tools.sketch.with_untracked(|sketch| sketch.as_ref().is_some_and(|sketch| !sketch.is_generated))
    };
    let drag = StoredValue::new_local(None::<Drag>);
    let moving = window_event_listener(leptos::ev::pointermove, move |event| {
        drag.update_value(|drag| _ = drag.as_mut().map(|drag| follow(drag, &event)))
    });
    let end = move |event: PointerEvent, is_cancelled| {
        _ = drag
            .try_update_value(Option::take)
            .flatten()
            .map(|drag| release(tools, drag, &event, is_cancelled))
    };
    let lifted = window_event_listener(leptos::ev::pointerup, move |event| end(event, false));
    let cancelled = window_event_listener(leptos::ev::pointercancel, move |event| end(event, true));
    on_cleanup(move || [moving, lifted, cancelled].into_iter().for_each(WindowListenerHandle::remove));

    // Each drawing replaces the marks, so the selected state or arc is marked again afterwards.
    Effect::new(move || {
        state.results.figures[Pane::Automaton as usize].value.track();
        let chosen = tools.chosen.get().filter(|_| tools.sketch.read().is_some());
        request_animation_frame(move || {
            for mark in marks() {
                _ = mark.toggle_attribute_with_force(
                    "data-chosen",
                    identify(&mark).map(|(own, _)| own) == chosen,
                );
            }
        });
    });
    let add = move |event: MouseEvent| {
        if is_on() && closest(&event, ".viewport").is_some() && closest(&event, "[data-edit]").is_none() {
            tools.add_state(
                locate(&event).map(|(_, at)| at.map(|coordinate| snap(coordinate.round() as i32))),
            );
        }
    };
    view! {
        <div
            class="row sketch"
            class:drawing=state.part(|request| request.is_drawing)
            on:pointerdown=move |event| drag.set_value(is_on().then(|| press(tools, &event)).flatten())
            on:dblclick=add
            on:keydown=move |event| _ = is_on().then(|| key(tools, &event))
        >
            <Figure id=PanelId::Automaton pane=Pane::Automaton title="Automaton" foot=move || view! { <Inspector tools /> } keeps_foot=true />
            {beside.run()}
        </div>
    }
}
