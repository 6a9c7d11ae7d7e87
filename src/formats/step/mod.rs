//! STEP (ISO 10303-21): free curves, and the edges of solids.

mod curve;
mod file;
mod placement;
mod read;
mod write;

pub use read::read;
pub use write::write;
