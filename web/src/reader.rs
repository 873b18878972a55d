//! The lessons and the syntax card, which are fetched when they are first wanted.

use leptos::prelude::*;
use leptos::task::spawn_local;
use serde::Deserialize;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::Response;

use crate::shim::own_file;

#[derive(Clone, Deserialize, PartialEq)]
pub struct Lesson {
    pub slug: String,
    pub title: String,
    pub summary: String,
    pub html: String,
    /// The names under which its exercises are marked as solved.
    pub exercises: Vec<String>,
}

/// The contents of `lessons.json`, which `scripts/bundle.js` writes.
#[derive(Deserialize)]
pub struct Texts {
    pub lessons: Vec<Lesson>,
    pub syntax: String,
}

#[derive(Clone, Copy, Default)]
pub struct Reader {
    pub texts: RwSignal<Option<Texts>>,
    has_failed: RwSignal<bool>,
}

async fn fetch() -> Option<Texts> {
    let response = JsFuture::from(window().fetch_with_str(&own_file("lessons.json"))).await.ok()?;
    let json = JsFuture::from(response.unchecked_into::<Response>().json().ok()?).await.ok()?;
    serde_wasm_bindgen::from_value(json).ok()
}

impl Reader {
    pub fn load(self) {
        if self.texts.with_untracked(Option::is_none) {
            spawn_local(async move {
                let texts = fetch().await;
                self.has_failed.set(texts.is_none());
                self.texts.set(texts);
            });
        }
    }

    /// The notice that is shown in place of the texts until they have loaded.
    pub fn notice(self) -> Option<impl IntoView> {
        let again = self
            .has_failed
            .get()
            .then(|| view! { <button class="link" on:click=move |_| self.load()>"Try again"</button> });
        let text = if again.is_some() { "This could not be loaded. " } else { "Loading…" };
        self.texts.with(Option::is_none).then(|| view! { <p class="notice"><span>{text}{again}</span></p> })
    }
}
