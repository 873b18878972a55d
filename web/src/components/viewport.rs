//! The viewport onto a drawing: it fits, zooms and pans, and the arrow keys move the focus between its marks.
//!
//! Fitting is left to the style sheet and panning to the browser's scrolling, so touch works as usual.

use leptos::html::Div;
use leptos::prelude::*;
use stringsum_workbench::{Drawing, Outcome};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, KeyboardEvent, PointerEvent, SvgElement, WheelEvent};

use super::panel::filled;
use crate::linking::{choose, closest, elements};
use crate::results::Slot;
use crate::state::State;

/// Pixels that the pointer must move before a press counts as a drag rather than a click.
const DRAG_THRESHOLD: i32 = 4;

#[derive(Clone, Copy)]
pub struct Viewport {
    state: State,
    slot: Slot<Outcome<Drawing>>,
    node: NodeRef<Div>,
    /// How far the pointer has moved since it was pressed. `None` if that press does not pan.
    dragged: StoredValue<Option<i32>>,
}

fn centre(element: &Element) -> (f64, f64) {
    let frame = element.get_bounding_client_rect();
    (frame.x() + frame.width() / 2.0, frame.y() + frame.height() / 2.0)
}

/// Whether this press starts a pan by script. The browser itself pans for a finger, except on a picture that is being
/// edited. There any press pans, unless it is on a mark, which it edits.
fn pans(event: &PointerEvent) -> bool {
    match closest(event, ".drawing") {
        Some(_) => closest(event, "[data-edit]").is_none(),
        None => event.pointer_type() == "mouse",
    }
}

fn marks(window: &Element) -> Vec<Element> {
    elements(window.query_selector_all("g[tabindex]"))
}

fn focus(mark: &Element) {
    _ = mark.unchecked_ref::<SvgElement>().focus();
}

impl Viewport {
    pub fn new(state: State, slot: Slot<Outcome<Drawing>>) -> Self {
        Self { state, slot, node: NodeRef::new(), dragged: StoredValue::new(None) }
    }

    fn window(self) -> Option<HtmlElement> {
        self.node.get_untracked().map(Into::into)
    }

    pub fn svg(self) -> Option<Element> {
        self.window()?.first_element_child()
    }

    pub fn view(self, title: &'static str) -> impl IntoView {
        Effect::new(move |old_size: Option<Option<[f64; 2]>>| {
            let window: HtmlElement = self.node.get()?.into();
            let size = filled(self.slot, |drawing| show(&window, drawing));
            if old_size != Some(size) {
                self.fit(false);
                // A drawing that must scroll starts at its middle, where a tree has its root.
                if window.query_selector(".state").ok().flatten().is_none() {
                    window.set_scroll_left((window.scroll_width() - window.client_width()) / 2);
                }
            }
            size
        });
        view! {
            <div
                class="viewport"
                node_ref=self.node
                tabindex="0"
                role="group"
                aria-label=format!("{title}: arrow keys move through it")
                on:keydown=move |event| _ = self.press(&event)
                on:wheel=move |event| self.wheel(&event)
                on:pointerdown=move |event| self.dragged.set_value(pans(&event).then_some(0))
                on:pointermove=move |event| _ = self.drag(&event)
                on:click=move |event| {
                    let cell = closest(&event, "[data-cell], [data-set]").filter(|_| self.dragged.get_value() < Some(DRAG_THRESHOLD));
                    cell.inspect(|cell| choose(self.state, cell));
                }
            />
        }
    }

    /// Undoes zooming. Unless `whole` is set, a drawing that would be too small to read scrolls instead of shrinking.
    pub fn fit(self, whole: bool) {
        if let Some(window) = self.window() {
            _ = window.remove_attribute("data-zoomed");
            _ = window.toggle_attribute_with_force("data-whole", whole);
        }
    }

    /// Scales the drawing by `factor`, keeping the point `about` still, or else the viewport's centre.
    pub fn zoom(self, factor: f64, about: Option<(f64, f64)>) {
        let Some(window) = self.window() else { return };
        let (Some(svg), Some(width)) =
            (window.first_element_child(), untrack(|| filled(self.slot, |d| d.size[0])))
        else {
            return;
        };
        let ((x, y), before) = (about.unwrap_or_else(|| centre(&window)), svg.get_bounding_client_rect());
        let (style, scale) =
            (HtmlElement::style(&window), (before.width() / width * factor).clamp(0.02, 6.0));
        _ = style.set_property("--held", &format!("{}px", window.offset_height()));
        _ = style.set_property("--zoom", &scale.to_string());
        _ = window.set_attribute("data-zoomed", "");
        let after = svg.get_bounding_client_rect();
        let grown = after.width() / before.width();
        window.scroll_by_with_x_and_y(
            after.x() + (x - before.x()) * grown - x,
            after.y() + (y - before.y()) * grown - y,
        );
    }

    /// Zooms on the wheel with Ctrl or Meta. A pinch on a trackpad also arrives as the wheel with Ctrl.
    fn wheel(self, event: &WheelEvent) {
        if event.ctrl_key() || event.meta_key() {
            event.prevent_default();
            let factor = (-event.delta_y().clamp(-30.0, 30.0) / 100.0).exp();
            self.zoom(factor, Some((event.client_x().into(), event.client_y().into())));
        }
    }

    fn drag(self, event: &PointerEvent) -> Option<()> {
        let (window, so_far) = (self.window().filter(|_| event.buttons() == 1)?, self.dragged.get_value()?);
        let (x, y) = (event.movement_x(), event.movement_y());
        self.dragged.set_value(Some(so_far + x.abs() + y.abs()));
        window.scroll_by_with_x_and_y((-x).into(), (-y).into());
        Some(())
    }

    fn press(self, event: &KeyboardEvent) -> Option<()> {
        let window = self.window().filter(|_| {
            !(event.ctrl_key()
                || event.meta_key()
                || event.alt_key()
                || event.shift_key() && event.key().starts_with("Arrow"))
        })?;
        let here = closest(event, "g[tabindex]");
        let step = |towards| match &here {
            Some(here) => neighbour(here, marks(&window), towards).inspect(focus),
            None => marks(&window).into_iter().next().inspect(focus),
        };
        match event.key().as_str() {
            "ArrowLeft" => _ = step((-1.0, 0.0)),
            "ArrowRight" => _ = step((1.0, 0.0)),
            "ArrowUp" => _ = step((0.0, -1.0)),
            "ArrowDown" => _ = step((0.0, 1.0)),
            "Enter" | " " => choose(self.state, here.as_ref()?),
            "+" | "=" => self.zoom(1.4, here.as_ref().map(centre)),
            "-" => self.zoom(1.0 / 1.4, here.as_ref().map(centre)),
            "0" => self.fit(true),
            _ => return None,
        }
        event.prevent_default();
        Some(())
    }
}

/// Puts the drawing in the viewport, keeps the focus on the mark with the same index, and returns the drawing's size.
fn show(window: &HtmlElement, drawing: &Drawing) -> [f64; 2] {
    let active = document().active_element().filter(|active| window.contains(Some(active)));
    let position = active.and_then(|active| marks(window).iter().position(|mark| *mark == active));
    for (name, length) in ["--width", "--height"].into_iter().zip(drawing.size) {
        _ = HtmlElement::style(window).set_property(name, &length.to_string());
    }
    window.set_inner_html(&drawing.svg);
    if let Some(position) = position {
        marks(window).get(position).map_or_else(|| _ = window.focus(), focus);
    }
    drawing.size
}

/// The nearest mark in a direction. Left and right prefer marks on the same level; up and down prefer the next level.
fn neighbour(here: &Element, marks: Vec<Element>, (dx, dy): (f64, f64)) -> Option<Element> {
    let (x, y) = centre(here);
    let scored = marks.into_iter().filter_map(|mark| {
        let (mark_x, mark_y) = centre(&mark);
        let (ahead, aside) = ((mark_x - x) * dx + (mark_y - y) * dy, (mark_x - x) * dy + (mark_y - y) * dx);
        let sideways = if dx == 0.0 { 0.5 } else { 3.0 };
        (ahead > 2.0).then_some((ahead + aside.abs() * sideways, mark))
    });
    scored.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, mark)| mark)
}
