//! λ as a quartic in the displacement of a motion, and bounds on where a region can be.

mod cull;
mod field;
mod probes;
mod quartic;

pub use cull::{Cell, Grid, PIECES, Purpose, cull, cull_box, piece};
pub use field::{Field, Frame, IDENTITY, coefficients, standard_weights};
pub use quartic::Quartic;
