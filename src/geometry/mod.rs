//! Curves and the test for monotone curvature. No I/O and no `unsafe`.
//!
//! λ(t), the numerator of dκ/ds, is a polynomial. Its signs give a curve's [`Verdict`], and its
//! dependence on a [`Motion`] of control points gives a region.

#![forbid(unsafe_code)]

pub(crate) mod bernstein;
pub(crate) mod bezier;
mod bounds;
mod continuity;
mod cubic;
pub(crate) mod ellipse;
mod facts;
mod graph;
pub(crate) mod lambda;
#[cfg(feature = "gpu")]
pub(crate) mod mesh;
mod motion;
mod nearest;
pub(crate) mod plane;
pub mod random;
#[cfg(feature = "gpu")]
pub(crate) mod region;
mod roots;
pub(crate) mod scalar;
pub(crate) mod solve;
pub(crate) mod spline;
mod spline_edit;
mod torsion;
mod turns;
mod verdict;

pub use bezier::{Bezier, CurveError, MAX_COORDINATE, MAX_DEGREE};
pub use bounds::{Aabb, Bounds};
pub use continuity::Continuity;
pub use graph::{GRAPH_SAMPLES, GraphPoint, LogGraph, Quantity, Spiral};
pub use motion::{Motion, RegionKind, Span};
pub use spline::Spline;
pub use torsion::TorsionVerdict;
pub use turns::Trend;
pub use verdict::{DEFAULT_TOLERANCE, Verdict};
