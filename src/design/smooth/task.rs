//! One run to be smoothed, and the test that a new curve for it must pass.

use glam::{DAffine3, DVec3};

use super::options::{Keep, Options};
use super::report::{Concession, Status, Tally};
use crate::Progress;
use crate::design::CurveKinds;
use crate::design::optimise::{Coordinates, End, Search};
use crate::geometry::curve::distance::Chain;
use crate::geometry::curve::plane::common_normal;
use crate::geometry::vector::bits;
use crate::geometry::{Aabb, Bezier, DEFAULT_TOLERANCE, Run, RunCurvature, Spline};

/// The most by which the greatest curvature may grow.
const MAX_SHARPENING: f64 = 3.0;
/// The search only samples distance and curvature, so it aims for these shares of their limits.
const AIM: [f64; 2] = [0.98, 0.85];
/// Curvature has no bound at a retracted handle. Its peak is taken this far from there, in t.
const BESIDE_CUSP: f64 = 0.005;
/// An end's tangent has stayed if it has turned by less than this.
const SAME_TANGENT: f64 = 0.5 * DEFAULT_TOLERANCE;
/// An SVG's reader cuts an elliptical arc at a vertex that is further than this from its ends, in t.
pub const BESIDE_VERTEX: f64 = 1e-5;

#[derive(Clone)]
pub struct Task<'a> {
    pub path: usize,
    /// The segments of the path that it stands for.
    pub run: Run,
    /// Those segments.
    pub drawn: Vec<Bezier>,
    /// What the search starts from. They differ from those that were drawn if a closing line is
    /// absorbed, lines stand for a curve, a border has been smoothed, or two halves were made alike.
    pub curves: Vec<Bezier>,
    /// Whether they are to take the place of what was drawn even if that saves no turn.
    pub must_change: bool,
    pub keep: Keep,
    /// The spline whose spans the curves are.
    pub spline: Option<&'a Spline>,
    /// Whether each anchor, from the run's start to its end, is to stay midway between its handles.
    pub midway: Vec<bool>,
    /// Whether each curve must stay as it is.
    pub frozen: Vec<bool>,
    /// Where other curves meet it.
    pub pins: Vec<Pin>,
    /// Whether each end is a corner, at which an arc may miss the old tangent a little.
    pub corners: [bool; 2],
    /// Whether it has a mirror image whose segments are unlike its own.
    pub is_unpaired: bool,
    pub is_whole_path: bool,
    /// Why it cannot be changed at all.
    pub held: Option<&'static str>,
    /// From the numbers of its file to the document's coordinates.
    pub from_file: DAffine3,
    /// How it is in the document.
    pub before: Tally,
    pub normal: Option<DVec3>,
    pub coordinates: Coordinates,
    /// Its greatest curvature.
    pub peak: f64,
}

/// A point of a run that it must still pass through.
#[derive(Clone, Copy)]
pub struct Pin {
    pub point: DVec3,
    /// Whether something goes on from there along the tangent, which must then stay too.
    pub is_tangent: bool,
}

/// A new curve for a run.
#[derive(Clone, Default)]
pub struct Candidate {
    pub curves: Vec<Bezier>,
    /// The spline whose spans they are, if it is a new one.
    pub spline: Option<Spline>,
    /// If they are spans of the path's own spline, its points that have moved, and where to.
    pub moved: Option<Vec<(usize, DVec3)>>,
}

impl From<Vec<Bezier>> for Candidate {
    fn from(curves: Vec<Bezier>) -> Self {
        Self { curves, ..Self::default() }
    }
}

/// One that has passed.
#[derive(Clone)]
pub struct Mended {
    pub candidate: Candidate,
    pub status: Status,
    pub after: Tally,
    pub deviation: f64,
    pub gave_way: Vec<Concession>,
    /// The curves on a grid, if there is one.
    pub rounded: Option<Candidate>,
    /// Why it is still not as was asked.
    pub reason: Option<String>,
}

impl Mended {
    /// The curves that a task starts from, G2 or not.
    pub fn as_it_starts(task: &Task, status: Status) -> Self {
        Self {
            candidate: task.curves.clone().into(),
            status,
            after: Tally::of(&task.curves, task.run.closed),
            deviation: if task.curves == task.drawn { 0.0 } else { task.deviation(&task.curves) },
            gave_way: Vec::new(),
            rounded: None,
            reason: None,
        }
    }

    /// Each control point that was put on a grid, and where.
    pub fn rounded_points(&self) -> impl Iterator<Item = ([u64; 3], DVec3)> {
        let pairs = self.candidate.curves.iter().zip(&self.written().curves);
        pairs.flat_map(|(exact, rounded)| {
            exact.points().iter().copied().map(bits).zip(rounded.points().iter().copied())
        })
    }

    /// The curves that go into the document.
    pub fn written(&self) -> &Candidate {
        self.rounded.as_ref().unwrap_or(&self.candidate)
    }
}

#[derive(Clone)]
pub enum Outcome {
    Mended(Box<Mended>),
    /// With the reason, if the run is not as was asked.
    Left(Option<String>),
}

impl Outcome {
    pub fn reason(&self) -> Option<&str> {
        match self {
            Self::Mended(mended) => mended.reason.as_deref(),
            Self::Left(reason) => reason.as_deref(),
        }
    }

    pub fn mended(&self) -> Option<&Mended> {
        match self {
            Self::Mended(mended) => Some(mended),
            Self::Left(_) => None,
        }
    }
}

impl From<Mended> for Outcome {
    fn from(mended: Mended) -> Self {
        Self::Mended(Box::new(mended))
    }
}

impl<'a> Task<'a> {
    /// One that starts from `curves`, and keeps only its shape and its ends.
    pub fn new(
        path: usize,
        run: Run,
        drawn: Vec<Bezier>,
        curves: Vec<Bezier>,
        corner: f64,
    ) -> Self {
        let origin = curves[0].start();
        let normal = common_normal(origin, curves.iter());
        let aabb = curves.iter().map(Bezier::aabb).fold(Aabb::point(origin), Aabb::union);
        let must_change = drawn != curves;
        let before = if must_change {
            let runs = Run::split(&drawn, run.closed, corner);
            runs.iter().map(|run| Tally::of(&run.curves(&drawn), run.closed)).sum()
        } else {
            Tally::of(&curves, run.closed)
        };
        Self {
            path,
            run,
            drawn,
            must_change,
            keep: Keep::Shape,
            spline: None,
            midway: vec![false; curves.len() + 1],
            frozen: vec![false; curves.len()],
            pins: Vec::new(),
            corners: [false; 2],
            is_unpaired: false,
            is_whole_path: false,
            held: None,
            from_file: DAffine3::IDENTITY,
            before,
            normal,
            coordinates: Coordinates::new(origin, aabb, normal),
            peak: curves.iter().map(bounded_peak).fold(0.0, f64::max),
            curves,
        }
    }

    /// Makes it start from other curves, of which those that are `frozen` must stay.
    pub fn start_from(&mut self, curves: Vec<Bezier>, frozen: Vec<bool>) {
        if curves.len() != self.curves.len() {
            self.midway = vec![false; curves.len() + 1];
        }
        self.peak = curves.iter().map(bounded_peak).fold(self.peak, f64::max);
        (self.curves, self.frozen, self.spline) = (curves, frozen, None);
    }

    pub fn size(&self) -> f64 {
        self.coordinates.unit
    }

    /// The distance below which its points differ only by rounding.
    pub fn noise(&self) -> f64 {
        1e-11 * self.size() + 16.0 * f64::EPSILON * self.curves[0].start().abs().max_element()
    }

    pub fn is_g2(&self) -> bool {
        self.before.joints_not_g2 == 0 && !self.must_change
    }

    /// The greatest curvature that a search may aim for, in its own coordinates.
    pub fn local_peak(&self) -> f64 {
        AIM[1] * MAX_SHARPENING * self.peak * self.size()
    }

    /// The search for the fewest turns.
    pub fn search<'p>(&self, within: f64, progress: &Progress<'p>) -> Search<'p> {
        let within = AIM[0] * within / self.size();
        Search { within, peak: self.local_peak(), progress: progress.clone() }
    }

    /// How fair some curves are, if they are G2, are no sharper than they may be, give no joint at
    /// the run's ends a kink, and can be written as they are.
    pub fn tally(&self, curves: &[Bezier], options: &Options) -> Option<Tally> {
        let closed = self.run.closed;
        let [old, new] = [&self.curves[..], curves].map(|curves| ends_of(curves, closed));
        let ends = old.into_iter().flatten().zip(new.into_iter().flatten()).zip(self.corners);
        for ((old, new), is_corner) in ends {
            if !is_corner && old.tangent?.distance(new.tangent?) > SAME_TANGENT {
                return None;
            }
        }
        let is_whole = |curve: &Bezier| {
            let is_cut = |t: &f64| (BESIDE_VERTEX..1.0 - BESIDE_VERTEX).contains(t);
            options.kinds.holds(curve)
                && options
                    .degree
                    .is_none_or(|degree| curve.degree() == degree || self.frozen.contains(&true))
                && (options.kinds != CurveKinds::CubicsAndArcs
                    || !curve.is_rational()
                    || curve.circle_radius().is_some()
                    || !curve.curvature_extrema(None).iter().any(is_cut))
        };
        if Tally::joints_not_g2(curves, closed) > 0 || !curves.iter().all(is_whole) {
            return None;
        }
        let curvature = RunCurvature::of(curves, closed);
        let turns = curvature.turns(DEFAULT_TOLERANCE).len();
        let tally = Tally { segments: curves.len(), turns, joints_not_g2: 0 };
        (curvature.peak() <= MAX_SHARPENING * self.peak).then_some(tally)
    }

    /// The candidate, if it has a [`Task::tally`] with at most `most_turns`, and is near enough.
    pub fn judge(
        &self,
        candidate: Candidate,
        options: &Options,
        within: f64,
        most_turns: usize,
    ) -> Option<Mended> {
        let after =
            self.tally(&candidate.curves, options).filter(|after| after.turns <= most_turns)?;
        let deviation = self.deviation(&candidate.curves);
        let (status, gave_way) = (Status::Smoothed, Vec::new());
        let mended =
            Mended { candidate, status, after, deviation, gave_way, rounded: None, reason: None };
        (deviation <= within).then_some(mended)
    }

    pub fn deviation(&self, curves: &[Bezier]) -> f64 {
        Chain::new(&self.drawn).deviation(&Chain::new(curves))
    }
}

/// What the ends of curves that follow one another keep. `None` if they are closed.
pub fn ends_of(curves: &[Bezier], closed: bool) -> Option<[End; 2]> {
    let (first, last) = (&curves[0], &curves[curves.len() - 1]);
    let ends = [(first.start(), first.start_tangent()), (last.end(), last.end_tangent())];
    (!closed).then(|| ends.map(|(position, tangent)| End { position: Some(position), tangent }))
}

fn bounded_peak(curve: &Bezier) -> f64 {
    if let Some(radius) = curve.circle_radius() {
        return radius.recip();
    }
    let points = curve.points();
    let margin = |anchor: usize, handle: usize| {
        if points[anchor] == points[handle] { BESIDE_CUSP } else { 0.0 }
    };
    let (from, to) = (margin(0, 1), 1.0 - margin(curve.degree(), curve.degree() - 1));
    let places = curve.curvature_extrema(None).into_iter().chain([from, to]);
    places.map(|t| curve.curvature(t.clamp(from, to))).fold(0.0, f64::max)
}
