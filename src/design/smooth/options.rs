//! The choices of smoothing.

use crate::Cancelled;
use crate::design::edit::RoundError;
use crate::design::{CurveKinds, Place};
use crate::geometry::DEFAULT_CORNER;

/// The highest degree that smoothing and fitting make or move.
pub const MAX_SMOOTH_DEGREE: usize = 9;
/// The default tolerance, as a share of the drawing's diagonal.
pub const DEFAULT_SHARE: f64 = 0.002;

/// Each overlap of two segments' boxes is searched for crossings, and each crossing is kept.
pub const MAX_OVERLAPS: usize = 10_000_000;

/// What stays as it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Keep {
    /// Only the shape; the segments and knots may change
    #[default]
    Shape,
    /// Segments, degrees, knots and weights too; only control points move
    Structure,
}

/// What becomes of a jump in curvature beside a true arc.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Arcs {
    /// It gets a short transition
    #[default]
    Ease,
    /// It stays, and so does the arc
    Keep,
}

/// The choices of [`smooth`](super::smooth).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// How far a run may move. By default, 0.2% of the drawing's diagonal.
    pub within: Option<f64>,
    /// What stays.
    pub keep: Keep,
    /// The degree of the polynomial segments to make. By default they are cubics, or circular arcs.
    pub degree: Option<usize>,
    /// A joint that bends by this many degrees or more is a corner, and stays one.
    pub corner: f64,
    /// If given, only the runs that hold one of these segments are smoothed.
    pub only: Option<Vec<Place>>,
    /// The curves that the result is to consist of. A run of others is replaced, even if it is G2.
    /// With a glyph's kinds and [`Keep::Structure`], implied anchors stay midway between their handles.
    pub kinds: CurveKinds,
    /// Whether the result is to go back into the file that it was read from. Copies of one curve
    /// then change alike, and those that the file cannot change are left alone.
    pub in_place: bool,
    /// Whether to let extremes, symmetry, widths and arcs go, for the fewest turns within the tolerance.
    pub free: bool,
    /// What becomes of a jump beside a true arc.
    pub arcs: Arcs,
    /// Whether chains of short lines that stand for a curve become that curve.
    pub polylines: bool,
    /// If given, all control points end on whole multiples of it. That leaves small jumps.
    pub step: Option<f64>,
    /// Whether the file lists a B-spline by its own points. On a grid those keep it exactly G2, so a
    /// path whose segments would jump there may become one.
    pub holds_splines: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            within: None,
            keep: Keep::Shape,
            degree: None,
            corner: DEFAULT_CORNER,
            only: None,
            kinds: CurveKinds::All,
            in_place: false,
            free: false,
            arcs: Arcs::Ease,
            polylines: false,
            step: None,
            holds_splines: false,
        }
    }
}

/// Why nothing was smoothed or fitted.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The tolerance is no distance.
    #[error("the tolerance must be a finite number above 0, not {0}")]
    Within(f64),
    /// The degree is out of range.
    #[error("the degree must be from 2 to {MAX_SMOOTH_DEGREE}, not {0}")]
    Degree(usize),
    /// A degree was asked for, with [`Keep::Structure`].
    #[error("the degree is part of the structure, so it cannot be chosen while that is kept")]
    DegreeOfStructure,
    /// Polylines were to become curves, with [`Keep::Structure`].
    #[error("lines are part of the structure, so they cannot become curves while that is kept")]
    PolylinesOfStructure,
    /// The points could not be put on the grid.
    #[error(transparent)]
    Round(#[from] RoundError),
    /// The angle of a corner is out of range.
    #[error("a corner's angle must be above 0 and at most 180 degrees, not {0}")]
    Corner(f64),
    /// So many segments lie across one another that new crossings cannot be looked for.
    #[error("its segments' boxes overlap more than the limit of {MAX_OVERLAPS} times")]
    Crowded,
    /// The work was stopped.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

/// Checks the choices that smoothing and fitting share.
pub fn validate(within: Option<f64>, degree: Option<usize>, corner: f64) -> Result<(), Error> {
    if let Some(within) = within.filter(|within| !(within.is_finite() && *within > 0.0)) {
        Err(Error::Within(within))
    } else if let Some(degree) = degree.filter(|degree| !(2..=MAX_SMOOTH_DEGREE).contains(degree)) {
        Err(Error::Degree(degree))
    } else if corner > 0.0 && corner <= 180.0 {
        Ok(())
    } else {
        Err(Error::Corner(corner))
    }
}
