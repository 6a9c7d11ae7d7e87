//! Sketch lifting: a space curve from a stroke and the depths of its two ends.
//!
//! ```
//! use fairway::design::lift::{Method, Options, lift};
//! use fairway::glam::dvec2;
//!
//! let stroke: Vec<_> = (0..=50).map(|i| dvec2(f64::from(4 * i), f64::from(i * i) / 10.0)).collect();
//! let lifted = lift(&stroke, [0.0, 100.0], &Options::default())?;
//! assert_eq!(lifted.path.segments.len(), 1);
//! assert!((lifted.depths[25] - 50.0).abs() < 0.1);
//! # Ok::<(), fairway::design::lift::LiftError>(())
//! ```

mod fit;
mod keypoints;
mod spline;
mod starts;

use glam::DVec2;

use super::Path;
use super::optimise::chord_shares;
use crate::geometry::{Bezier, CurveError, MAX_COORDINATE};

/// The most points in a stroke.
pub const MAX_STROKE_POINTS: usize = 100_000;
/// The highest degree of a fit.
pub const MAX_LIFT_DEGREE: usize = 10;

/// Depths that differ by less than this share of their range look the same.
const NOTABLE_DOUBT: f64 = 0.01;

/// How depth is spread along a stroke.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Method {
    /// Fit Béziers, and space their control points' depths equally (Theorem 1)
    #[default]
    Bezier,
    /// The paper's Algorithms 1 and 2
    Keypoints,
    /// In proportion to the length drawn so far
    ArcLength,
    /// By each point's distances from the two ends
    Distance,
}

/// The choices of [`lift`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The method.
    pub method: Method,
    /// The degree of the fitted Béziers.
    pub degree: usize,
    /// How far they may stray from the stroke. By default 2 pixels, or a hundredth of the stroke's
    /// extent if that is less.
    pub tolerance: Option<f64>,
}

impl Default for Options {
    fn default() -> Self {
        Self { method: Method::Bezier, degree: 3, tolerance: None }
    }
}

/// A stroke in space.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Lifted {
    /// The z of each of the stroke's points.
    pub depths: Vec<f64>,
    /// The fitted Béziers, or for the other methods a line from each point to the next.
    pub path: Path,
    /// The greatest distance, in the stroke's plane, from one of its points to the path.
    pub error: f64,
    /// The most by which the depths of another fit, nearly as near to the stroke, differ from
    /// these, as a share of the depth range. It is 0 if the stroke was not fitted by one Bézier.
    pub doubt: f64,
}

impl Lifted {
    /// What the user should be told, if the stroke leaves its depths in doubt.
    pub fn warning(&self) -> Option<String> {
        (self.doubt > NOTABLE_DOUBT).then(|| {
            format!(
                "another curve fits the stroke nearly as well, with depths that differ by {:.0}% of their range; a lower degree or a cleaner stroke is surer",
                100.0 * self.doubt
            )
        })
    }
}

/// Why a stroke was not lifted.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct LiftError(String);

impl From<CurveError> for LiftError {
    fn from(error: CurveError) -> Self {
        Self(error.to_string())
    }
}

/// Lifts a stroke, given in pixels, so that it starts at the first depth and ends at the second.
pub fn lift(
    stroke: &[DVec2],
    [from, to]: [f64; 2],
    options: &Options,
) -> Result<Lifted, LiftError> {
    let mut points = stroke.to_vec();
    points.dedup();
    check(&points, [from, to], options).map_err(LiftError)?;
    let depth = |share: f64| if share == 1.0 { to } else { from + (to - from) * share };
    let (first, last) = (points[0], points[points.len() - 1]);
    let mut fitted = None;
    let shares = match options.method {
        Method::Bezier => {
            let fit = fit::fit(&points, options.degree, options.tolerance);
            fitted
                .insert(fit.ok_or(LiftError("no curve could be fitted to this stroke".into()))?)
                .fit
                .parameters
                .clone()
        }
        Method::Keypoints => keypoints::shares(&points),
        Method::ArcLength => shares_of_length(&points),
        Method::Distance if first == last => {
            return Err(LiftError("the stroke is closed, so the distances to its ends say nothing; use another method".into()));
        }
        Method::Distance => points
            .iter()
            .map(|p| p.distance(first) / (p.distance(first) + p.distance(last)))
            .collect(),
    };

    let segments: Result<Vec<Bezier>, CurveError> = match &fitted {
        Some(fitted) => fitted.fit.segments(depth),
        None => (1..points.len())
            .map(|i| Bezier::new([i - 1, i].map(|i| points[i].extend(depth(shares[i])))))
            .collect(),
    };
    // A repeated point has the depth of its first.
    let indices = (0..stroke.len()).scan(0, |index, i| {
        *index += usize::from(i > 0 && stroke[i] != stroke[i - 1]);
        Some(*index)
    });
    Ok(Lifted {
        depths: indices.map(|index| depth(shares[index])).collect(),
        path: Path::new(segments?),
        error: fitted.as_ref().map_or(0.0, |fitted| fitted.fit.error),
        doubt: fitted.filter(|_| from != to).map_or(0.0, |fitted| fitted.doubt),
    })
}

fn check(points: &[DVec2], depths: [f64; 2], options: &Options) -> Result<(), String> {
    let mut numbers = points.iter().flat_map(DVec2::to_array).chain(depths);
    if !numbers.all(|number| number.abs() <= MAX_COORDINATE) {
        Err(format!("coordinates and depths must be numbers within ±{MAX_COORDINATE:e}"))
    } else if points.len() < 2
        || points.windows(2).all(|pair| pair[0].distance(pair[1]) < 1.0 / MAX_COORDINATE)
    {
        Err("a stroke needs at least two different points".into())
    } else if points.len() > MAX_STROKE_POINTS {
        Err(format!("the stroke has more than the limit of {MAX_STROKE_POINTS} points"))
    } else if !(1..=MAX_LIFT_DEGREE).contains(&options.degree) {
        Err(format!("the degree is {}; it must be from 1 to {MAX_LIFT_DEGREE}", options.degree))
    } else if options.tolerance.is_some_and(|tolerance| tolerance.is_nan() || tolerance <= 0.0) {
        Err("the tolerance must be above 0".into())
    } else {
        Ok(())
    }
}

/// The share of the polyline's length that comes before each point.
fn shares_of_length(points: &[DVec2]) -> Vec<f64> {
    chord_shares(points.iter().map(|point| point.extend(0.0)), false, 1)
}
