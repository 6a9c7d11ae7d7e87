//! The search that smoothing and fitting share: the curve near some points whose curvature is
//! continuous and turns least often.
//!
//! A [`Net`](net::Net) of control points is moved by a sequence of convex steps, each the least of
//! a linearised cost. `search` says which steps, and the exact test has the last word.

pub mod arc;
mod chords;
mod coordinates;
mod jet;
mod joints;
mod knots;
mod net;
mod pattern;
mod refine;
mod rows;
mod search;
mod step;
mod survey;
mod target;

pub use chords::chord_shares;
pub use coordinates::{Coordinates, aligned};
pub use knots::Form;
pub use net::{End, Net};
pub use refine::{Found, Search};
pub use search::{Halt, span_limit};
pub use target::Target;
