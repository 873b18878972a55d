//! The animation of a derivation turning into its image under φ. The SVG holds the animation, which is one second long,
//! and this module sets its current time.

use std::time::Duration;

use leptos::prelude::*;
use stringsum_workbench::Pane;
use wasm_bindgen::JsCast;
use web_sys::SvgsvgElement;

use crate::components::{Figure, prefers_reduced_motion, while_playing};
use crate::embed::PanelId;
use crate::state::State;

const FRAME: Duration = Duration::from_millis(16);
const FRAMES: f64 = 150.0;

fn hold(time: f64) -> Option<()> {
    let svg: SvgsvgElement = document().query_selector(".morph svg").ok()??.unchecked_into();
    svg.pause_animations();
    // The animation rests at each end, and eases in and out.
    let moving = ((time - 0.15) / 0.8).clamp(0.0, 1.0);
    svg.set_current_time((moving * moving * (3.0 - 2.0 * moving)) as f32);
    Some(())
}

#[component]
pub fn Morph() -> impl IntoView {
    let state = State::get();
    let slot = state.results.figures[Pane::Morph as usize];
    let (time, playing) = (RwSignal::new(0.0f64), RwSignal::new(!prefers_reduced_motion()));
    while_playing(playing, FRAME, move || match time.get_untracked() {
        1.0.. => playing.set(false),
        now if untrack(|| slot.state()) != "pending" => time.set((now + 1.0 / FRAMES).min(1.0)),
        _ => {}
    });
    Effect::new(move || {
        slot.value.track();
        let time = time.get();
        request_animation_frame(move || _ = hold(time));
    });
    let play = move |_| {
        time.update(|time| *time %= 1.0);
        playing.update(|playing| *playing = !*playing);
    };
    let scrub = move |event| {
        playing.set(false);
        time.set(event_target_value(&event).parse::<f64>().unwrap_or(0.0) / 100.0);
    };
    // Pause takes the place and the focus of Animate, so that a second press pauses.
    let controls = move || {
        let button = NodeRef::<leptos::html::Button>::new();
        Effect::new(move || {
            _ = button
                .get()
                .filter(|_| document().active_element() == document().body().map(Into::into))
                .map(|own| own.focus())
        });
        view! {
            <button class="small-button" on:click=move |_| state.change(|request| request.morph = false)>"Done"</button>
            <div class="slider">
                <input type="range" aria-label="From before to after" min="0" max="100" prop:value=move || time.get() * 100.0 on:input=scrub />
            </div>
            <button class="small-button animate" node_ref=button on:click=play>{move || if playing.get() { "Pause" } else { "Play" }}</button>
        }
    };
    view! { <Figure id=PanelId::After pane=Pane::Morph title="From before to after" kind="morph" foot=controls keeps_foot=true /> }
}
