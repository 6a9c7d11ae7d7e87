//! The viewer. Each folder uses only those before it: `editor`; `tools`, `files` and `regions`;
//! `session`; `panels`; `window`. All up to the session work with no window.

#![deny(unsafe_code)]

mod editor;
mod files;
mod panels;
mod regions;
mod session;
#[cfg(test)]
mod tests;
mod tools;
mod window;

pub use files::loaded::Loaded;
pub use window::benchmark;
pub use window::events::{Launch, run};

use crate::system::is_set;

/// Whether there may be a display to open a window on.
pub fn has_display() -> bool {
    cfg!(any(windows, target_os = "macos")) || is_set("DISPLAY") || is_set("WAYLAND_DISPLAY")
}
