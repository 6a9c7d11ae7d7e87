//! A slice's boundary as polygons.
//!
//! `window` and `spans` state the region as conditions on the signs of quartics. `trace` divides the
//! plane until each cell is decided, holds only a `strip` of boundary, or is small enough, and
//! `line` finds where the boundary crosses the cells' sides.

mod condition;
mod line;
mod row;
mod simplify;
mod spans;
mod strip;
mod trace;
mod window;

use glam::{DVec2, DVec3};

use super::limits::{RegionError, refuse};
use super::motion::{Motion, RegionKind};
use crate::Progress;
use crate::geometry::Bounds;
use crate::geometry::vector::is_parallel;
use spans::SlicedSpan;
use window::{Plane, Window};

/// The default distance and the least, as shares of the width of the plane's cut through the bounds.
const DEFAULT_WITHIN: f64 = 1e-3;
pub const MIN_WITHIN: f64 = 1e-6;
/// A greater distance is met with this share, so that the polygons still look like the region.
const COARSEST: f64 = 0.02;
/// The distance is at least this many roundings of a coordinate, so that writing a vertex down
/// takes little of it.
const MIN_ROUNDINGS: f64 = 64.0;
/// How the distance is spent: on tracing, on dropping vertices, and on moving vertices into the
/// box's corners. The rest covers the crossings' precision and rounding.
const TRACING: f64 = 0.65;
const SIMPLIFYING: f64 = 0.28;
const SNAPPING: f64 = 0.03;

/// What [`Outline::of_region`] outlines. The defaults suit a planar curve.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct OutlineOptions {
    /// By default, signed for a planar curve in its own plane, and else exact.
    pub kind: Option<RegionKind>,
    /// The normal of the plane through the dragged point, of any length. By default, that of
    /// [`Motion::plane_normal`]. A space curve has none, and needs this.
    pub normal: Option<DVec3>,
    /// Where the slice is cut off. By default, [`Bounds::around`] the motion. A box may have no
    /// thickness along one axis.
    pub bounds: Option<Bounds>,
    /// How far the polygons may be from the exact boundary, in the curve's units. By default a
    /// thousandth of the width of the plane's cut through the bounds, and at least a millionth.
    pub within: Option<f64>,
}

/// A slice of a region, as closed polygons.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outline {
    /// Polygons of three vertices or more, the largest first. The last vertex joins the first, and
    /// the inside is by the even-odd rule. Seen from `normal`, the region is on each edge's left.
    pub loops: Vec<Vec<DVec3>>,
    /// The area that they enclose.
    pub area: f64,
    /// The distance that they keep to.
    pub within: f64,
    /// The kind of region.
    pub kind: RegionKind,
    /// Where the dragged point stands. The plane passes through it.
    pub origin: DVec3,
    /// The plane's unit normal.
    pub normal: DVec3,
    /// Unit vectors to the right and up, seen from `normal`. They are x and y if it is z.
    pub axes: [DVec3; 2],
    /// The lower left and upper right corners of the rectangle around the plane's cut through the
    /// bounds, as [`Outline::face_on`] gives them. `None` if the plane misses the bounds.
    pub extent: Option<[DVec2; 2]>,
}

impl Outline {
    /// The boundary of a motion's region, on a plane through the dragged point.
    ///
    /// Each point of the polygons is within the asked distance of the boundary of the region as the
    /// bounds cut it, and each point of that boundary is within it of the polygons. That rests on
    /// bounds for λ over whole cells and lines, not on samples, so a sliver is followed to its tip
    /// even where it is far thinner than the distance.
    ///
    /// The weak cases:
    ///
    /// - A separate piece or hole that fits in a square of half the distance may be missed. Such
    ///   specks are looked for down to 1/250 of the distance, but with limited effort.
    /// - Parts with no area are left out, such as the line on which a curve is straight. So are
    ///   slivers that rounding hides: under about 1e-12 of the bounds, or more where λ is flat.
    /// - The bounds on λ are in `f64`, with an allowance for rounding that is an estimate. As in a
    ///   picture, points that are collinear to within their rounding count as collinear. A curve
    ///   within a millionth of its size of a plane counts as planar.
    /// - Topology is not kept below the distance: parts nearer than that may join, touch or cross.
    ///
    /// Time grows as the inverse square root of the distance, or along a hairline as its inverse.
    /// The work is done on the calling thread, and the same input gives the same bits.
    ///
    /// ```
    /// use fairway::Progress;
    /// use fairway::geometry::{Bezier, Motion, Outline, OutlineOptions};
    ///
    /// let curve = Bezier::new([[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [4.0, 1.0, 0.0]])?;
    /// let middle = Motion::of_point(&curve, 1).expect("a quadratic has three points");
    /// let mut options = OutlineOptions::default();
    /// options.within = Some(1e-4);
    /// let outline = Outline::of_region(&middle, &options, &Progress::new())?;
    /// // Two discs, each with half of the chord as its diameter.
    /// assert!((outline.area - std::f64::consts::PI * 17.0 / 8.0).abs() < 2e-3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn of_region(
        motion: &Motion,
        options: &OutlineOptions,
        progress: &Progress,
    ) -> Result<Self, RegionError> {
        let (kind, normal) = options.slice(motion)?;
        let bounds = options.checked_bounds(motion)?;
        let plane = Plane::new(motion.origin(), normal, motion.unit());
        let window = Window::new(&plane, bounds);
        let width = window.as_ref().map(|window| window.width() * plane.unit);
        let width = width.unwrap_or(bounds.aabb().size().max_element());
        let within = options.checked_within(width, motion.origin())?;
        let mut outline = Self {
            loops: Vec::new(),
            area: 0.0,
            within,
            kind,
            origin: plane.origin,
            normal,
            axes: plane.axes,
            extent: None,
        };
        if let Some(window) = window {
            let spans = SlicedSpan::all(motion, kind, plane);
            let distance = within.min(COARSEST * width) / plane.unit;
            let loops = polygons(&spans, &window, distance, progress)?;
            let position = |place: &DVec2| match bounds {
                Bounds::Box(aabb) => plane.position(*place).clamp(aabb.min, aabb.max),
                Bounds::Sphere { .. } => plane.position(*place),
            };
            outline.loops = loops.iter().map(|own| own.iter().map(position).collect()).collect();
            outline.area = loops.iter().fold(0.0, |sum, own| sum + area(own)) * plane.unit.powi(2);
            outline.extent =
                Some([window.min, window.max].map(|place| outline.face_on(plane.position(place))));
        }
        progress.report(1.0)?;
        Ok(outline)
    }

    /// A point's coordinates along [`Outline::axes`].
    pub fn face_on(&self, point: DVec3) -> DVec2 {
        self.axes.map(|axis| axis.dot(point)).into()
    }
}

/// The loops in the plane's coordinates, the largest first.
fn polygons(
    spans: &[SlicedSpan],
    window: &Window,
    distance: f64,
    progress: &Progress,
) -> Result<Vec<Vec<DVec2>>, RegionError> {
    let snapped = |place: DVec2| {
        let is_near = |corner: &DVec2| corner.distance(place) <= SNAPPING * distance;
        window.corners.iter().copied().find(is_near).unwrap_or(place)
    };
    // A loop no wider than its crossings' errors is made of them.
    let least = 2.0 * trace::PRECISION * distance;
    let finished = |places: Vec<DVec2>| {
        let places = places.into_iter().map(snapped).collect();
        simplify::simplified(places, SIMPLIFYING * distance, least)
    };
    let traced = trace::trace(spans, window, TRACING * distance, progress)?;
    let mut loops: Vec<Vec<DVec2>> = traced.into_iter().filter_map(finished).collect();
    loops.sort_by(|a, b| area(b).abs().total_cmp(&area(a).abs()));
    Ok(loops)
}

/// Positive for a polygon that runs anticlockwise.
fn area(places: &[DVec2]) -> f64 {
    places.windows(2).map(|edge| 0.5 * (edge[0] - places[0]).perp_dot(edge[1] - places[0])).sum()
}

impl OutlineOptions {
    /// The kind of region, and the plane's unit normal.
    fn slice(&self, motion: &Motion) -> Result<(RegionKind, DVec3), RegionError> {
        motion.check(self.kind.unwrap_or(RegionKind::Exact), None)?;
        let own = motion.plane_normal();
        let Some(normal) = self.normal.or(own) else {
            return refuse("a space curve has no plane of its own, so its slice needs a normal");
        };
        let Some(normal) = (normal / normal.abs().max_element()).try_normalize() else {
            return refuse("the plane's normal must be finite, and not zero");
        };
        match (self.kind, own.filter(|own| is_parallel(*own, normal))) {
            (kind, Some(own)) => {
                Ok((kind.unwrap_or(RegionKind::Signed), own * own.dot(normal).signum()))
            }
            (Some(RegionKind::Signed), None) => {
                refuse("a signed region lies in the curve's plane, and the normal is of another")
            }
            (kind, None) => Ok((kind.unwrap_or(RegionKind::Exact), normal)),
        }
    }

    fn checked_bounds(&self, motion: &Motion) -> Result<Bounds, RegionError> {
        let bounds = self.bounds.unwrap_or(Bounds::around(motion.aabb()));
        let size = bounds.aabb().size();
        let flat_axes = size.cmpeq(DVec3::ZERO).bitmask().count_ones();
        if !size.is_finite() || size.min_element() < 0.0 || flat_axes > 1 {
            return refuse("the bounds must be finite, and have some width along two axes or more");
        }
        motion.check_reach(bounds)?;
        Ok(bounds)
    }

    fn checked_within(&self, width: f64, origin: DVec3) -> Result<f64, RegionError> {
        let rounding = MIN_ROUNDINGS * f64::EPSILON * origin.abs().max_element();
        let (least, reason) = if MIN_WITHIN * width >= rounding {
            (MIN_WITHIN * width, "a millionth of the bounds' width")
        } else {
            (rounding, "to allow for the rounding of these coordinates")
        };
        // The limit is stated in three digits, and a distance that equals those is accepted.
        let stated = format!("{least:.2e}");
        match self.within {
            None => Ok((DEFAULT_WITHIN * width).max(least)),
            Some(within) if !(within.is_finite() && within > 0.0) => {
                refuse("the distance to keep within must be a finite number above 0")
            }
            Some(within) if within < least.min(stated.parse().unwrap_or(least)) => {
                refuse(format!("the distance to keep within must be at least {stated}, {reason}"))
            }
            Some(within) => Ok(within),
        }
    }
}
