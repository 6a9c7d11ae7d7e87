//! Runs: chains of smoothly joined segments, and the turns of curvature along them.

mod curvature;
pub(crate) mod persistence;
mod split;

pub use curvature::{RunCurvature, Turn};
pub use split::{DEFAULT_CORNER, Run};
