//! The document that a designer works on, and the built-in examples.

#![forbid(unsafe_code)]

mod document;
pub mod examples;

pub use document::{Document, Joint, Path, Units};
