//! What the releases up to 0.2.0 promised: their features, public items, commands, flags, exit
//! statuses and JSON keys.
//!
//! An addition fails nothing here. A line that has to change or go marks a broken promise.

#[cfg(feature = "gpu")]
#[allow(dead_code)]
#[path = "../viewer/desktop.rs"]
mod desktop;
mod features;
#[cfg(feature = "cli")]
mod flags;
#[cfg(feature = "cli")]
mod folder;
#[cfg(feature = "cli")]
mod json;
mod library;
#[cfg(feature = "cli")]
mod statuses;
