//! The user's work in the browser's local storage, where it outlives the tab.
//!
//! Each save takes a new key, and then removes the one that this same page wrote before. So no tab ever
//! changes what another has saved, and nothing else is removed unless the user asks.

use std::cell::RefCell;

use js_sys::{Date, Function, JSON, Math, Object, Reflect};
use leptos::prelude::*;
use stringsum_workbench::{Frame, Request};
use wasm_bindgen::JsValue;
use web_sys::Storage;

use crate::link::{self, Fields};

/// The prefix of each storage key, which the time and a random number follow. The stored value is the fields of a link,
/// as JSON.
const PREFIX: &str = "stringsum.v1.work.";

thread_local! {
    /// The key that this page wrote last, for the work that it shows.
    static OWN: RefCell<Option<String>> = const { RefCell::new(None) };
}

pub struct Saved {
    pub key: String,
    pub date: Date,
    pub request: Request,
}

pub fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}

/// The storage keys of all saved work, newest first.
fn keys(storage: &Storage) -> Vec<String> {
    let mut keys: Vec<String> = Object::keys(storage)
        .iter()
        .filter_map(|key| key.as_string())
        .filter(|key| key.starts_with(PREFIX))
        .collect();
    keys.sort_unstable_by(|a, b| b.cmp(a));
    keys
}

/// All saved work, newest first.
pub fn all() -> impl Iterator<Item = Saved> {
    storage().map(|storage| keys(&storage)).into_iter().flatten().filter_map(|key| {
        let json = JSON::parse(&storage()?.get_item(&key).ok()??).ok()?;
        let fields: Fields = serde_wasm_bindgen::from_value(json).ok()?;
        let time: f64 = key[PREFIX.len()..].split('.').next()?.parse().ok()?;
        Some(Saved { date: Date::new(&time.into()), request: link::request(&fields).0, key })
    })
}

/// Whether any work is saved.
pub fn exists() -> bool {
    storage().is_some_and(|storage| !keys(&storage).is_empty())
}

/// Whether a lesson's exercise was ever solved. `web/shim/work.ts` stores that.
pub fn is_solved(exercise: &str) -> bool {
    storage().is_some_and(|storage| {
        matches!(storage.get_item(&format!("stringsum.v1.solved.{exercise}")), Ok(Some(_)))
    })
}

pub fn remove(key: &str) {
    storage().map(|storage| storage.remove_item(key));
}

/// Makes the next save a separate piece of work, which does not replace what was saved before.
pub fn start_anew() {
    OWN.take();
}

/// Whether this page has saved the work that it shows.
pub fn has_begun() -> bool {
    OWN.with_borrow(Option::is_some)
}

/// Saves the work. Returns `None` if local storage is full or unavailable, in which case it holds what it held before.
pub fn save(request: &Request) -> Option<()> {
    let fields = link::fields(&Request { frame: Frame::default(), ..request.clone() });
    let value = JsValue::from(JSON::stringify(&serde_wasm_bindgen::to_value(&fields).ok()?).ok()?);
    let (storage, old) = (storage()?, OWN.with_borrow(Clone::clone));
    // The values stay in JavaScript, since copying megabytes to wasm and back would hold up the typing.
    let setter: Function = Reflect::get(&storage, &"setItem".into()).ok()?.into();
    let set = |key: &str, value: &JsValue| setter.call2(&storage, &key.into(), value);
    let holds = |key: &String| Reflect::get(&storage, &key.into()).ok().filter(JsValue::is_string);
    if keys(&storage).first().and_then(holds).is_some_and(|newest| newest == value) {
        return Some(());
    }
    let key = format!("{PREFIX}{}.{}", Date::now(), (Math::random() * 1e9) as u32);
    if set(&key, &value).is_err() {
        // There may be room for one copy, if not for two.
        let (old, kept) = (old.as_ref()?, holds(old.as_ref()?)?);
        remove(old);
        set(&key, &value).map_err(|_| set(old, &kept)).ok()?;
    }
    old.inspect(|old| remove(old));
    OWN.set(Some(key));
    crate::shim::ask_to_persist();
    Some(())
}
