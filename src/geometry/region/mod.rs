//! Regions: where a motion may take its point. λ as a quartic in the displacement, and bounds on
//! where a region can be.

#![cfg_attr(not(feature = "gpu"), allow(unused, reason = "the renderer uses the rest"))]

mod cull;
mod field;
pub mod limits;
pub mod motion;
pub mod outline;
mod probes;
mod quartic;

pub use cull::{
    Cell, CullGoal, Grid, NECESSARY_PROBES, PIECES, cull, cull_box, in_box, piece, probes,
};
pub use field::{Basis, Field, IDENTITY, coefficients, standard_weights};
pub use quartic::{POWERS, Quartic};
