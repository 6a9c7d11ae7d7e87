//! The window. Input becomes edits to a [`session::Session`], which needs no window, and the
//! session becomes a scene.

#![forbid(unsafe_code)]

mod action;
mod autosave;
pub mod benchmark;
mod command;
mod construct;
mod dialog;
mod drawing;
mod events;
mod fair_job;
mod fairing;
mod files;
mod findings;
mod guides;
mod navigate;
mod painter;
mod pick;
mod pointer;
mod regions;
mod session;
mod stage;
mod stroke;
#[cfg(test)]
mod tests;
mod ui;
mod window;

pub use events::{Launch, run};
pub use files::Loaded;

/// Whether there may be a display to open a window on.
pub fn has_display() -> bool {
    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    cfg!(any(windows, target_os = "macos")) || is_set("DISPLAY") || is_set("WAYLAND_DISPLAY")
}
