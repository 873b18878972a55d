//! The page's wasm. It serves the first workers too, which would otherwise carry much of the same library.

fn main() {
    console_error_panic_hook::set_once();
    if web_sys::window().is_some() { stringsum_web::start() } else { stringsum_web::worker::serve() }
}
