//! The document that a designer works on: edits to it, fairing, reports on it, and ways to start one.

#![forbid(unsafe_code)]

pub mod class_a;
mod document;
pub mod edit;
pub mod examples;
pub mod fair;
pub mod fit;
pub mod lift;
mod optimise;
pub mod report;
pub mod smooth;

pub(crate) use document::{Animation, Markup, Origin, Placement, Tie, implied};
pub use document::{
    Control, CurveKinds, Document, Intersection, Joint, Path, Place, Smoothness, Style, Units,
};
