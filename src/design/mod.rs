//! The document that a designer works on, the edits to it, and the built-in examples.

#![forbid(unsafe_code)]

pub mod class_a;
mod contact;
mod document;
#[cfg(feature = "gpu")]
pub(crate) mod edit;
pub mod examples;
pub mod fair;
#[cfg(feature = "gpu")]
pub(crate) mod grip;
#[cfg(feature = "gpu")]
pub(crate) mod history;
pub mod lift;
#[cfg(feature = "gpu")]
pub(crate) mod pen;
mod showpieces;
mod spline_path;

pub use document::{Document, Joint, Path, Place, Units};
