//! SVG drawings, with y up.

mod animation;
mod clips;
mod context;
mod css;
mod data;
mod drawing;
mod length;
mod outline;
mod paint;
mod pen;
mod read;
mod region;
mod rewrite;
mod shape;
mod style;
mod transform;
mod viewport;
mod walk;
mod write;
mod xml;

pub use read::read;
pub use rewrite::rewrite;
pub use write::write;

/// A viewport starts at 0, so a drawing that Fairway had to move onto its page says where it was.
const ORIGIN: &str = "data-fairway-origin";
