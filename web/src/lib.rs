//! The Stringsum page, and the workers that compute for it.
//!
//! All of the user's input is one [`Request`](stringsum_workbench::Request) in a signal. Each change
//! goes to the workers, and each reply fills one slot of the results, which the components draw.

pub mod embed;
pub mod fragment;
pub mod gallery;
pub mod link;
pub mod worker;

#[cfg(feature = "page")]
mod app;
#[cfg(feature = "page")]
mod components;
#[cfg(feature = "page")]
mod downloads;
#[cfg(feature = "page")]
mod engine;
#[cfg(feature = "page")]
mod files;
#[cfg(feature = "page")]
mod history;
#[cfg(feature = "page")]
mod linking;
#[cfg(feature = "page")]
mod presenting;
#[cfg(feature = "page")]
mod reader;
#[cfg(feature = "page")]
mod results;
#[cfg(feature = "page")]
mod saved;
#[cfg(feature = "page")]
mod shim;
#[cfg(feature = "page")]
mod state;
#[cfg(feature = "page")]
mod treebank;
#[cfg(feature = "page")]
mod views;
#[cfg(feature = "page")]
mod worker_queue;
#[cfg(feature = "page")]
mod workers;

#[cfg(feature = "page")]
pub use app::start;
