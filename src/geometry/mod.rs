//! Curves and the test for monotone curvature. No I/O and no `unsafe`.
//!
//! λ(t), the numerator of dκ/ds, is a polynomial. Its signs give a curve's [`Verdict`], and its
//! dependence on a [`Motion`] of control points gives a region.
//!
//! Equations are numbered as in N. Yoshida and T. Saito, "Visualization of Curvature Monotonicity
//! Regions of 3D Bézier Curves in 2D and 3D" (2026), which is "the paper" here.

#![forbid(unsafe_code)]

pub(crate) mod algebra;
mod bounds;
pub(crate) mod curve;
mod mesh;
pub(crate) mod polygon;
pub mod random;
pub(crate) mod region;
pub(crate) mod run;
pub(crate) mod solve;
pub(crate) mod vector;
pub(crate) mod verdict;

pub use bounds::{Aabb, Bounds};
pub use curve::bezier::{Bezier, CurveError, MAX_COORDINATE, MAX_DEGREE};
pub use curve::continuity::Continuity;
pub use curve::spline::Spline;
pub use mesh::Mesh;
pub use region::limits::{MAX_REGION_DEGREE, RegionError};
pub use region::motion::{Motion, RegionKind, Span};
pub use region::outline::{Outline, OutlineOptions};
pub use run::{DEFAULT_CORNER, Run, RunCurvature, Turn};
pub use verdict::curvature::{DEFAULT_TOLERANCE, Verdict};
pub use verdict::graph::{GRAPH_SAMPLES, GraphPoint, LogGraph, Quantity, Spiral};
pub use verdict::torsion::TorsionVerdict;
pub use verdict::turns::Trend;
