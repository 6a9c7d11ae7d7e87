//! The window: its event loop, its input and its frames.

pub mod benchmark;
pub mod beneath;
pub mod combs;
mod connection;
#[cfg(target_os = "linux")]
mod drops;
pub mod events;
pub mod foreground;
pub mod frame;
pub mod graphics;
pub mod guides;
pub mod input;
mod resting;
pub mod selection;
