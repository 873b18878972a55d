//! The wasm of the workers that can do everything.

fn main() {
    console_error_panic_hook::set_once();
    stringsum_web::worker::serve();
}
