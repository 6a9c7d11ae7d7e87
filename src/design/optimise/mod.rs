//! The searches for fair curves, by sequential quadratic programming on a [`Net`] of control points.
//!
//! [`least_change`] keeps a run's design. [`Search`] finds the curve near some points whose curvature
//! turns least often. docs/smoothing-method.md describes both.

pub mod arc;
mod chords;
mod coordinates;
mod costs;
mod jet;
mod joints;
mod knots;
pub mod least_change;
mod net;
mod pattern;
mod refine;
mod sampling;
mod search;
mod step;
mod target;

pub use chords::chord_shares;
pub use coordinates::{Coordinates, aligned};
pub use knots::SplineSpace;
pub use net::{Anchor, End, Net, Plane};
pub use refine::{Search, Solution};
pub use search::{Halt, span_limit};
pub use target::Target;
