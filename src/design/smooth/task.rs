//! One run to be smoothed, and the test that a new curve for it must pass.

use glam::DVec3;

use super::report::{Status, Tally};
use crate::Progress;
use crate::design::Path;
use crate::design::implied::is_implied;
use crate::design::optimise::{Coordinates, End, Search};
use crate::geometry::curve::distance::Chain;
use crate::geometry::curve::plane::common_normal;
use crate::geometry::{Aabb, Bezier, Run, RunCurvature, Spline};

/// The most by which the greatest curvature may grow.
const MAX_SHARPENING: f64 = 3.0;
/// The search only samples distance and curvature, so it aims for these shares of their limits.
const AIM: [f64; 2] = [0.98, 0.85];
/// Curvature has no bound at a retracted handle. Its peak is taken this far from there, in t.
const BESIDE_CUSP: f64 = 0.005;

pub struct Task<'a> {
    pub path: usize,
    pub run: Run,
    pub curves: Vec<Bezier>,
    /// The curves as they were drawn, if a closing line has been absorbed into them.
    pub drawn: Option<Vec<Bezier>>,
    /// The spline whose spans the path's segments are.
    pub spline: Option<&'a Spline>,
    /// Whether each anchor, from the run's start to its end, is to stay midway between its handles.
    pub midway: Vec<bool>,
    pub before: Tally,
    pub normal: Option<DVec3>,
    pub coordinates: Coordinates,
    /// Its greatest curvature.
    pub peak: f64,
}

/// A new curve for a run.
#[derive(Clone, Default)]
pub struct Candidate {
    pub curves: Vec<Bezier>,
    /// The spline whose spans they are, if it is a new one.
    pub spline: Option<Spline>,
    /// The points of the path's own spline that have moved, and where to.
    pub moved: Vec<(usize, DVec3)>,
}

/// One that has passed.
#[derive(Clone)]
pub struct Mended {
    pub candidate: Candidate,
    pub status: Status,
    pub after: Tally,
    pub deviation: f64,
}

impl<'a> Task<'a> {
    pub fn new(
        path: usize,
        run: Run,
        segments: &[Bezier],
        drawn: Option<Vec<Bezier>>,
        spline: Option<&'a Spline>,
    ) -> Self {
        let curves = run.curves(segments);
        let (origin, before) = (curves[0].start(), Tally::of(&curves, run.closed));
        let normal = common_normal(origin, curves.iter());
        let aabb = curves.iter().map(Bezier::aabb).fold(Aabb::point(origin), Aabb::union);
        let peak = curves.iter().map(bounded_peak).fold(0.0, f64::max);
        Self {
            path,
            run,
            drawn,
            spline,
            midway: vec![false; curves.len() + 1],
            before,
            normal,
            coordinates: Coordinates::new(origin, aabb, normal),
            peak,
            curves,
        }
    }

    /// The same, with the anchors that a glyph would imply held midway. `path` is the run's own.
    pub fn with_implied(mut self, path: &Path) -> Self {
        let (first, last) = (self.run.segments[0], self.run.segments[self.curves.len() - 1]);
        let [before, after] =
            [path.previous(first), path.next(last)].map(|own| own.map(|own| &path.segments[own]));
        let own = || self.curves.iter().map(Some);
        let sides = [before].into_iter().chain(own()).zip(own().chain([after]));
        self.midway = sides.map(|(a, b)| a.zip(b).is_some_and(|(a, b)| is_implied(a, b))).collect();
        self
    }

    /// How it is in the document, where a closing line that is to be absorbed still cuts it.
    pub fn as_drawn(&self) -> Tally {
        let Some(drawn) = &self.drawn else { return self.before };
        let cut = self.run.segments.iter().position(|segment| *segment == 0).unwrap_or(0);
        let (last, first) = drawn[..drawn.len() - 1].split_at(cut);
        [last, first]
            .into_iter()
            .filter(|own| !own.is_empty())
            .map(|own| Tally::of(own, false))
            .sum()
    }

    pub fn is_g2(&self) -> bool {
        self.before.joints_not_g2 == 0
    }

    pub fn search<'p>(&self, within: f64, progress: &Progress<'p>) -> Search<'p> {
        let unit = self.coordinates.unit;
        Search {
            within: AIM[0] * within / unit,
            peak: AIM[1] * MAX_SHARPENING * self.peak * unit,
            progress: progress.clone(),
        }
    }

    /// The candidate, if it is G2, is near enough and no sharper than it may be, and has at most
    /// `most_turns`.
    pub fn judge(
        &self,
        candidate: Candidate,
        status: Status,
        within: f64,
        most_turns: usize,
    ) -> Option<Mended> {
        let (curves, closed) = (&candidate.curves, self.run.closed);
        let after = Tally::of(curves, closed);
        if after.joints_not_g2 > 0
            || after.turns > most_turns
            || RunCurvature::of(curves, closed).peak() > MAX_SHARPENING * self.peak
        {
            return None;
        }
        let deviation = self.deviation(curves);
        (deviation <= within).then_some(Mended { candidate, status, after, deviation })
    }

    pub fn deviation(&self, curves: &[Bezier]) -> f64 {
        Chain::new(self.drawn.as_ref().unwrap_or(&self.curves)).deviation(&Chain::new(curves))
    }
}

/// What the ends of curves that follow one another keep. `None` if they are closed.
pub fn ends_of(curves: &[Bezier], closed: bool) -> Option<[End; 2]> {
    let (first, last) = (&curves[0], &curves[curves.len() - 1]);
    let ends = [(first.start(), first.start_tangent()), (last.end(), last.end_tangent())];
    (!closed).then(|| ends.map(|(position, tangent)| End { position: Some(position), tangent }))
}

fn bounded_peak(curve: &Bezier) -> f64 {
    let points = curve.points();
    let margin = |anchor: usize, handle: usize| {
        if points[anchor] == points[handle] { BESIDE_CUSP } else { 0.0 }
    };
    let (from, to) = (margin(0, 1), 1.0 - margin(curve.degree(), curve.degree() - 1));
    let places = curve.curvature_extrema(None).into_iter().chain([from, to]);
    places.map(|t| curve.curvature(t.clamp(from, to))).fold(0.0, f64::max)
}
