//! A fair curve from measured or traced points: G2 between its corners, with as few turns as can be
//! found.
//!
//! ```
//! use fairway::design::fit::{Options, fit};
//! use fairway::glam::{DVec2, DVec3};
//!
//! let on_spiral = |i: u32| DVec2::from_angle(0.05 * f64::from(i)) * f64::from(40 + i);
//! let points: Vec<DVec3> = (0..60).map(|i| on_spiral(i).round().extend(0.0)).collect();
//! let fitted = fit(&points, &Options::default())?;
//! assert_eq!((fitted.tally.turns, fitted.corners.len()), (0, 0));
//! # Ok::<(), fairway::design::fit::Error>(())
//! ```

mod corners;
mod noise;
mod piece;

use glam::DVec3;
use rayon::prelude::*;
use serde::Serialize;

use corners::{Corner, corners};
use noise::Noise;
use piece::{Fit, Piece, Setting};

use super::Path;
use super::optimise::{End, Halt, span_limit};
use super::smooth::{self, Tally};
use crate::geometry::curve::plane::normal_of_points;
use crate::geometry::{Aabb, DEFAULT_CORNER, MAX_COORDINATE};
use crate::{Cancelled, Progress};

/// The most points that are fitted.
pub const MAX_FIT_POINTS: usize = 100_000;
/// For points with no noise, the default tolerance is this share of their diagonal.
const EXACT: f64 = 1e-5;
/// Below this share, the search is lost in rounding.
const FINEST: f64 = 1e-9;
/// A tolerance under this many times the noise's deviation is refused: a quarter of the points are
/// further than that from their true curve.
const LEAST: f64 = 1.15;
/// The farthest of n points is about √(2 ln n) deviations away. The default adds this many.
const MARGIN: f64 = 1.3;
/// If no curve keeps to the default tolerance, as with a stray point, it is widened by these.
const WIDENINGS: [f64; 4] = [1.0, 1.5, 3.0, 10.0];

/// The choices of [`fit`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// How far the curve may be from each point. By default it follows from their noise or rounding.
    pub within: Option<f64>,
    /// Whether the last point leads on to the first. It always does if the two are the same.
    pub closed: bool,
    /// The degree of the polynomial segments to make. By default they are cubics, or circular arcs.
    pub degree: Option<usize>,
    /// The least angle of a corner, in degrees. With 180 there is none.
    pub corner: f64,
}

impl Default for Options {
    fn default() -> Self {
        Self { within: None, closed: false, degree: None, corner: DEFAULT_CORNER }
    }
}

/// Why no curve was fitted.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A choice is out of range.
    #[error(transparent)]
    Options(smooth::Error),
    /// There are only this many different points.
    #[error("a curve needs at least 3 different points, and there {}", if *.0 == 1 { "is 1".into() } else { format!("are {}", .0) })]
    TooFew(usize),
    /// There are more than [`MAX_FIT_POINTS`].
    #[error("more than the limit of {MAX_FIT_POINTS} points")]
    TooMany,
    /// The point with this index is not finite.
    #[error("point {0} is not finite, or is beyond ±{MAX_COORDINATE:e}")]
    Point(usize),
    /// A curve that near would follow the noise.
    #[error(
        "the tolerance is below the points' own noise of about {noise:.1e}; {advised:.1e} would suit them"
    )]
    BelowNoise {
        /// Its standard deviation.
        noise: f64,
        /// The default tolerance.
        advised: f64,
    },
    /// The stretch between two corners has too much detail for this tolerance.
    #[error("keeping within {within:.1e} of the points needs more than the limit of {limit} spans")]
    TooFine {
        /// The tolerance.
        within: f64,
        /// The most spans at this degree.
        limit: usize,
    },
    /// The search failed.
    #[error("no G2 curve was found within {0:.1e} of the points; are they in order?")]
    NotFound(f64),
    /// The work was stopped.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

/// A fitted curve. It serialises to the JSON of `fairway fit`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Fitted {
    /// The curve. With no corner, line or arc, it is a B-spline.
    #[serde(skip)]
    pub path: Path,
    /// The tolerance.
    pub within: f64,
    /// The tolerance that the points' noise or rounding calls for.
    pub advised: f64,
    /// The standard deviation of their noise, or 0 if none can be told.
    pub noise: f64,
    /// The greatest distance from a point to the curve.
    pub max_deviation: f64,
    /// How fair it is.
    #[serde(flatten)]
    pub tally: Tally,
    /// Where its corners are.
    pub corners: Vec<DVec3>,
    /// The points that were passed over, since they repeat the one before.
    pub repeated: usize,
}

/// The curve within a tolerance of each of the points, in their order.
pub fn fit(points: &[DVec3], options: &Options) -> Result<Fitted, Error> {
    fit_with(points, options, &Progress::new())
}

/// [`fit`], with progress.
pub fn fit_with(given: &[DVec3], options: &Options, progress: &Progress) -> Result<Fitted, Error> {
    smooth::validate(options.within, options.degree, options.corner).map_err(Error::Options)?;
    if given.len() > MAX_FIT_POINTS {
        return Err(Error::TooMany);
    } else if let Some(index) =
        given.iter().position(|point| !point.abs().cmple(DVec3::splat(MAX_COORDINATE)).all())
    {
        return Err(Error::Point(index));
    }
    let mut points = given.to_vec();
    points.dedup();
    let repeated = given.len() - points.len();
    let returns = points.len() > 1 && points.first() == points.last();
    points.truncate(points.len() - usize::from(returns));
    if !points.iter().any(|point| !points[..points.len().min(2)].contains(point)) {
        return Err(Error::TooFew(points.len().min(2)));
    }
    let (closed, normal) =
        (options.closed || returns, normal_of_points(points[0], points.iter().copied(), []));
    let size = points.iter().copied().fold(Aabb::point(points[0]), Aabb::with).diagonal();
    let noise = Noise::of(&points, normal.is_some());
    let grain = noise.grain(&points).min(0.01 * size);
    let farthest = (2.0 * (points.len() as f64).ln()).sqrt()
        + MARGIN
        + if normal.is_some() { 0.0 } else { 0.4 };
    // Rounding moves no point by more than half a step along each axis.
    let is_noisy = noise.deviation > 1.6 * grain;
    let advised = if is_noisy { farthest * noise.deviation } else { 3.0 * grain }.max(EXACT * size);
    if options.within.is_some_and(|within| within < (LEAST * noise.deviation).max(FINEST * size)) {
        return Err(Error::BelowNoise { noise: noise.deviation.max(FINEST * size), advised });
    }

    let scatter = noise.deviation.max(grain).min(options.within.unwrap_or(advised));
    let all = corners(&points, closed, options.corner.to_radians(), scatter);
    let certain: Vec<Corner> = all.iter().copied().filter(|corner| corner.is_certain).collect();
    let guesses = if certain.len() < all.len() { vec![all, certain] } else { vec![all] };
    let mut within = 0.0;
    for widening in
        WIDENINGS.into_iter().take(if options.within.is_some() { 1 } else { WIDENINGS.len() })
    {
        within = options.within.unwrap_or(widening * advised);
        let setting = Setting { within, degree: options.degree, normal, stride: noise.stride };
        let of_guess = |(corners, number): (&Vec<Corner>, u32)| {
            let pieces = pieces(&points, corners, closed, !is_noisy && grain < 1e-4 * size);
            let progress = progress.part(0.0, f64::from(number == 0));
            let (step, inner) =
                (progress.steps(pieces.len()), progress.part(0.0, 1.0 / pieces.len() as f64));
            pieces
                .par_iter()
                .map(|piece| step().map_err(Halt::from).and_then(|()| piece.fit(&setting, &inner)))
                .collect::<Result<Option<Vec<Fit>>, Halt>>()
        };
        let fitted: Vec<_> = guesses.par_iter().zip(0..2u32).map(of_guess).collect();
        if fitted.iter().any(|own| matches!(own, Err(Halt::Cancelled))) {
            return Err(Cancelled.into());
        } else if fitted.iter().all(Result::is_err) {
            return Err(Error::TooFine { within, limit: span_limit(options.degree.unwrap_or(3)) });
        }
        // A doubtful corner must save the turn that rounding it would make.
        let cost = |(fits, corners): &(Vec<Fit>, &Vec<Corner>)| {
            corners.len() + fits.iter().map(|fit| fit.tally.turns).sum::<usize>()
        };
        let Some((fits, corners)) = fitted
            .into_iter()
            .zip(&guesses)
            .filter_map(|(fits, corners)| Some((fits.ok()??, corners)))
            .min_by_key(cost)
        else {
            continue;
        };
        let mut path = Path::new(fits.iter().flat_map(|fit| fit.curves.clone()).collect());
        path.closed = closed;
        if let [Fit { spline: Some(spline), .. }] = &fits[..] {
            path.adopt_spline(spline.clone());
        }
        return Ok(Fitted {
            path,
            within,
            advised,
            noise: noise.deviation,
            max_deviation: fits.iter().map(|fit| fit.deviation).fold(0.0, f64::max),
            tally: fits.iter().map(|fit| fit.tally).sum(),
            corners: corners.iter().map(|corner| corner.position).collect(),
            repeated,
        });
    }
    Err(Error::NotFound(within))
}

/// The points from each corner to the next. Open ends that are `exact` are kept, and others may
/// move as any point's foot does.
fn pieces(points: &[DVec3], corners: &[Corner], closed: bool, exact: bool) -> Vec<Piece> {
    let count = points.len();
    let fixed = |corner: &Corner| (corner.index, Some(corner.position));
    let open = |index: usize| (!closed).then_some((index, exact.then_some(points[index])));
    let around =
        corners.first().filter(|_| closed).map(|first| (first.index + count, Some(first.position)));
    let stops: Vec<(usize, Option<DVec3>)> = open(0)
        .into_iter()
        .chain(corners.iter().map(fixed))
        .chain(open(count - 1))
        .chain(around)
        .collect();
    if stops.is_empty() {
        return vec![Piece { points: points.into(), ends: None }];
    }
    let piece = |stops: &[(usize, Option<DVec3>)]| {
        let [(from, start), (to, end)] = [stops[0], stops[1]];
        // A point beside a corner belongs to the side that it is nearer to.
        let is_own = |index: usize, corner: Option<DVec3>, [ahead, behind]: [usize; 2]| {
            corner.is_none_or(|corner| {
                let [own, ahead, behind] = [index, ahead, behind]
                    .map(|i| (points[i % count] - corner).normalize_or_zero());
                own.dot(ahead) > own.dot(behind)
            })
        };
        let (first, last) = (
            from + usize::from(!is_own(from, start, [from + 1, from + count - 1])),
            to - usize::from(!is_own(to, end, [to + count - 1, to + 1])),
        );
        let own = start.into_iter().chain((first..=last).map(|i| points[i % count])).chain(end);
        Piece {
            points: own.collect(),
            ends: Some([start, end].map(|position| End { position, tangent: None })),
        }
    };
    stops.windows(2).map(piece).collect()
}
