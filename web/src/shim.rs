//! Bindings to the functions of `web/shim/shim.ts`, and the addresses of the site's own files.

use leptos::prelude::document;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_namespace = StringsumShim)]
extern "C" {
    pub fn download(name: &str, content: &JsValue);
    #[wasm_bindgen(js_name = toSvg, catch)]
    pub fn to_svg(svg: &JsValue) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(js_name = toPng, catch)]
    pub async fn to_png(svg: &JsValue) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(js_name = downloadWork)]
    pub fn download_work();
    #[wasm_bindgen(js_name = restoreWork, catch)]
    pub fn restore_work(text: &str) -> Result<u32, JsValue>;
    #[wasm_bindgen(js_name = askToPersist)]
    pub fn ask_to_persist();
    #[wasm_bindgen(js_name = markSolved, catch)]
    pub fn mark_solved() -> Result<(), JsValue>;
    #[wasm_bindgen(js_name = fitFrame)]
    pub fn fit_frame();
    #[wasm_bindgen(js_name = keepOffline)]
    pub fn keep_offline();
    #[wasm_bindgen(js_name = compileEngine, catch)]
    pub async fn compile_engine(address: &str) -> Result<JsValue, JsValue>;
}

/// The address of one of the site's files. It names the release, so that no cache can pair the page with a file of
/// another release.
pub fn own_file(name: &str) -> String {
    let release = document().document_element().and_then(|root| root.get_attribute("data-release"));
    format!("{name}?{}", release.unwrap_or_default())
}
