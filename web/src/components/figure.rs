//! A figure with its caption and its controls.

use leptos::prelude::*;
use stringsum_workbench::{Drawing, Pane};

use super::menu::menu;
use super::number;
use super::panel::{filled, notice, outdated};
use super::viewport::Viewport;
use crate::downloads;
use crate::embed::PanelId;
use crate::state::State;

const ZOOM_STEP: f64 = 1.4;

fn remark(drawing: &Drawing) -> impl IntoView + use<> {
    (
        drawing
            .weight
            .as_ref()
            .map(|weight| view! { <span class="of-tree">"weight " {number(&weight.shown)}</span> }),
        drawing.remark.clone(),
    )
}

#[component]
pub fn Figure(
    id: PanelId,
    pane: Pane,
    title: &'static str,
    /// An extra CSS class for the figure.
    #[prop(optional)]
    kind: &'static str,
    /// A legend or controls, under the drawing.
    #[prop(optional, into)]
    foot: ViewFn,
    /// Whether the foot has controls that are needed even when there is no drawing.
    #[prop(optional)]
    keeps_foot: bool,
) -> impl IntoView {
    let state = State::get();
    let slot = state.results.figures[pane as usize];
    let is_drawn = Memo::new(move |_| filled(slot, |_| ()).is_some());
    let width = move || filled(slot, |drawing| drawing.size[0].to_string());
    let foot_alone = foot.clone();
    let drawn = move || {
        let viewport = Viewport::new(state, slot);
        let enlarged = RwSignal::new(false);
        let enlarge = move |on: bool| {
            enlarged.set(on);
            viewport.fit(false);
        };
        view! {
            <figure
                class=move || format!("panel figure {kind} {}", if enlarged.get() { "enlarged" } else { "" })
                data-panel=id.name()
                data-state=move || slot.state()
                style=("--width", width)
                on:keydown=move |event| if event.key() == "Escape" { enlarge(false) }
            >
                <figcaption class="heading">
                    <h2>{title}</h2>
                    " "
                    <span class="remark">{move || filled(slot, remark)}</span>
                    {outdated(slot)}
                </figcaption>
                <div class="tools zoom">
                    {menu(format!("Download: {title}"), move || viewport.svg().map(|svg| downloads::of_figure(state, pane, title, svg)).unwrap_or_default())}
                    <button class="icon minus" aria-label="Zoom out" title="Zoom out" on:click=move |_| viewport.zoom(ZOOM_STEP.recip(), None) />
                    <button class="icon plus" aria-label="Zoom in" title="Zoom in" on:click=move |_| viewport.zoom(ZOOM_STEP, None) />
                    <button class="icon fit" aria-label="Fit" title="Fit" on:click=move |_| viewport.fit(true) />
                    <button
                        class="icon enlarge"
                        aria-label="Fill the window"
                        title="Fill the window"
                        aria-pressed=move || enlarged.get().to_string()
                        on:click=move |_| enlarge(!enlarged.get())
                    />
                </div>
                {viewport.view(title)}
                <div class="foot">{foot.run()}</div>
            </figure>
        }
    };
    let is_wanted = state.shows(id);
    move || match is_drawn.get() {
        _ if !is_wanted => ().into_any(),
        true => drawn().into_any(),
        false => view! {
            <section class="panel figure" data-panel=id.name() data-state=move || slot.state()>
                <div class="heading"><h2>{title}</h2>{outdated(slot)}</div>
                {move || notice(slot)}
                {keeps_foot.then(|| view! { <div class="foot">{foot_alone.run()}</div> })}
            </section>
        }
        .into_any(),
    }
}
