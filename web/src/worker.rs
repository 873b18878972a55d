//! The worker's side of the messages: a request in, replies out.

use std::sync::atomic::{AtomicU64, Ordering};

use serde::Serialize;
use serde::de::DeserializeOwned;
use stringsum_workbench::{Reply, Request, Session};
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

const PROGRESS_EVERY_MS: u64 = 200;

/// A request or a reply as a message. Postcard's format has no field names, which makes its code small.
pub fn encode(value: &impl Serialize) -> JsValue {
    js_sys::Uint8Array::from(&postcard::to_allocvec(value).unwrap_throw()[..]).into()
}

pub fn decode<T: DeserializeOwned>(message: JsValue) -> Option<T> {
    postcard::from_bytes(&message.dyn_into::<js_sys::Uint8Array>().ok()?.to_vec()).ok()
}

fn post(message: JsValue) {
    js_sys::global().unchecked_into::<DedicatedWorkerGlobalScope>().post_message(&message).unwrap_throw();
}

/// Answers requests for as long as the worker lives. The worker's first message, `null`, tells the page that it is
/// ready.
pub fn serve() {
    let session = Session::default();
    let listener = Closure::<dyn Fn(MessageEvent)>::new(move |event: MessageEvent| {
        answer(&session, event.data(), &post)
    });
    let scope: DedicatedWorkerGlobalScope = js_sys::global().unchecked_into();
    scope.set_onmessage(Some(listener.into_js_value().unchecked_ref()));
    post(JsValue::NULL);
}

/// Answers one message. It throws if the message is not a request, which the page sees as the worker's death.
pub fn answer(session: &Session, message: JsValue, post: &(dyn Fn(JsValue) + Sync)) {
    let request: Request = decode(message).expect_throw("the message is not a request");
    let tick = || js_sys::Date::now() as u64 / PROGRESS_EVERY_MS;
    let last_tick = AtomicU64::new(tick());
    session.answer(&request, &|reply| {
        if !matches!(reply, Reply::Progress(_)) || last_tick.swap(tick(), Ordering::Relaxed) != tick() {
            post(encode(&reply));
        }
    });
}
