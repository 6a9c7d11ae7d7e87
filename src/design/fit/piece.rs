//! The curve through the points between two corners.

use glam::DVec3;

use crate::Progress;
use crate::design::optimise::arc::arcs_near;
use crate::design::optimise::{Coordinates, End, Halt, Search, SplineSpace, Target};
use crate::design::smooth::Tally;
use crate::geometry::curve::distance::Chain;
use crate::geometry::vector::norm;
use crate::geometry::{Aabb, Bezier, Spline};

/// A curve longer than this many times the polygon of its points has wandered off between them.
const DETOUR: f64 = 1.6;

/// Some points, from the first to the last.
pub struct Piece {
    pub points: Vec<DVec3>,
    /// `None` if they are a closed loop with no corner.
    pub ends: Option<[End; 2]>,
}

pub struct Fit {
    pub curves: Vec<Bezier>,
    pub spline: Option<Spline>,
    pub tally: Tally,
    /// The greatest distance from a point to the curves.
    pub deviation: f64,
}

/// What all pieces share.
pub struct Setting {
    pub within: f64,
    pub degree: Option<usize>,
    pub normal: Option<DVec3>,
    /// Points this many apart are in their true order.
    pub stride: usize,
}

impl Piece {
    /// A line, an arc or a B-spline, whichever is the first to serve.
    pub fn fit(&self, setting: &Setting, progress: &Progress) -> Result<Option<Fit>, Halt> {
        let Setting { within, degree, normal, stride } = *setting;
        let arcs = || {
            if degree.is_none() { arcs_near(&self.points, normal, self.ends) } else { Vec::new() }
        };
        let mut simple = self.line().map(|line| vec![line]).into_iter().chain(arcs());
        if let Some(fit) = simple.find_map(|curves| self.judge(curves, None, within)) {
            return Ok(Some(fit));
        }
        let aabb = self.points.iter().copied().fold(Aabb::point(self.points[0]), Aabb::with);
        let coordinates = Coordinates::new(self.points[0], aabb, normal);
        let local: Vec<DVec3> = self.points.iter().map(|point| coordinates.local(*point)).collect();
        let space = SplineSpace {
            degree: degree.unwrap_or(3),
            ends: self.ends.map(|ends| coordinates.local_ends(ends)),
            is_planar: coordinates.is_planar,
        };
        let search = Search {
            within: within / coordinates.unit,
            peak: f64::INFINITY,
            progress: progress.clone(),
        };
        let found =
            search.with_knots(space, Target::of_points(&local, self.ends.is_none(), stride))?;
        let mut splines =
            found.into_iter().flat_map(|found| space.placed(&found.net, &coordinates, self.ends));
        Ok(splines.find_map(|spline| {
            self.judge(spline.closed_segments(self.ends.is_none()), Some(spline), within)
        }))
    }

    /// The nearest line that keeps the ends.
    fn line(&self) -> Option<Bezier> {
        let (points, ends) = (&self.points, self.ends?);
        let (first, last) = (points[0], points[points.len() - 1]);
        let mean =
            first + points.iter().map(|point| *point - first).sum::<DVec3>() / points.len() as f64;
        let pivot = ends[0].position.or(ends[1].position).unwrap_or(mean);
        let along = points
            .iter()
            .map(|point| (*point - pivot) * (*point - pivot).dot(last - first))
            .sum::<DVec3>()
            .try_normalize()?;
        let end = |end: End, near: DVec3| {
            end.position.unwrap_or(pivot + (near - pivot).project_onto_normalized(along))
        };
        Bezier::new([end(ends[0], first), end(ends[1], last)]).ok()
    }

    fn judge(&self, curves: Vec<Bezier>, spline: Option<Spline>, within: f64) -> Option<Fit> {
        let ends = [curves[0].start(), curves[curves.len() - 1].end()];
        if self
            .ends
            .into_iter()
            .flatten()
            .zip(ends)
            .any(|(end, own)| end.position.is_some_and(|position| position != own))
        {
            return None;
        }
        let chain = Chain::new(&curves);
        let mut distances = self.points.iter().map(|point| chain.distance(*point));
        let deviation = distances.try_fold(0.0, |greatest: f64, distance| {
            (distance <= within).then_some(greatest.max(distance))
        })?;
        let closing = self.points.first().filter(|_| self.ends.is_none());
        let polygon: f64 = self
            .points
            .iter()
            .zip(self.points.iter().skip(1).chain(closing))
            .map(|(a, b)| norm(*b - *a))
            .sum();
        let tally = Tally::of(&curves, self.ends.is_none());
        let is_sound = tally.joints_not_g2 == 0
            && curves.iter().map(Bezier::length).sum::<f64>() <= DETOUR * polygon;
        is_sound.then_some(Fit { curves, spline, tally, deviation })
    }
}
