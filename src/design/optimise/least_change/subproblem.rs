//! The quadratic program of one step: movement to be made least, and the limits on it.

use glam::DVec3;

use super::draft::Draft;
use super::original::{Foot, Original};
use crate::design::optimise::costs::{Costs, Loss, Term};
use crate::design::optimise::jet::{Jet, Linear};
use crate::design::optimise::joints::{add_joints, shortened};
use crate::design::optimise::net::{Anchor, NetCurve};
use crate::design::optimise::sampling::{Sample, Sampling};
use crate::geometry::solve::Penalty;

/// The weight of the equations' squares. Newton's method takes out the little that it leaves.
const EQUATION: f64 = 1e8;
/// The exact penalties of the tolerance and the bounds, and of the constraints on curvature. The
/// first outweighs the second, and that outweighs any movement.
const DISTANCE: f64 = 3e3;
pub const CURVATURE: f64 = 300.0;
/// That of a local limit which may give way to G2.
const YIELDING: f64 = 30.0;
/// A step aims for the first share of a limit, and its result must keep within the second.
const ROOM: [f64; 2] = [0.93, 0.98];
/// Distances are bounded only from this share of their limit. Most never come near it.
const WATCHED: f64 = 0.4;
/// There the farthest place is sought among this many times the samples.
const FINER: usize = 3;
/// A control point that moves this many times as far as the curve costs as much. That keeps a
/// handle from sliding far for little.
const POINT_FREEDOM: f64 = 15.0;
/// The same where the segments are kept: sliding would spoil interpolation between a font's masters.
const KEPT_POINT_FREEDOM: f64 = 10.0;
/// The weight of a leg's change for its length, which keeps short segments from collapsing.
const LEG_STIFFNESS: f64 = 1.0;
/// A span that turns through fewer radians is damped more.
const FLAT: f64 = 0.5;
/// A curve keeps this share of the unit of movement inside the drawing's bounds.
const CLEARANCE: f64 = 0.02;
/// A tangent that leaves a bound by a smaller angle lies along it.
const LEVEL: f64 = 1e-9;
/// Curvature is held to its sign where the original has that sign this far each way, in sources.
const CLEAR_OF_INFLECTION: f64 = 0.4;

/// What is the same for every window of a run.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub original: &'a Original,
    pub length: f64,
    /// See [`Sampling::floor`].
    pub floor: f64,
    /// The greatest curvature that the curve may have.
    pub peak: f64,
    /// Whether the result has the segments of the original.
    pub keeps_segments: bool,
}

/// How far a window may move.
#[derive(Clone, Copy)]
pub struct Room {
    /// The movement that is expected. It scales the costs to order 1.
    pub unit: f64,
    /// No place may move further.
    pub ceiling: f64,
    /// With this, the local limits are no more than this, and may give way up to the ceiling.
    pub yields_from: Option<f64>,
}

/// How far a window has moved.
#[derive(Clone, Default)]
pub struct Movement {
    pub deviation: f64,
    /// For each span, the greatest share of a limit that it takes.
    pub shares: Vec<f64>,
}

pub struct Subproblem<'a> {
    pub context: Context<'a>,
    pub draft: &'a Draft,
    pub curve: &'a NetCurve<'a>,
    pub sampling: &'a Sampling,
    pub room: Room,
    pub costs: Costs<'a>,
    /// By how much the constraints are missed, in all.
    pub violation: f64,
    /// The same for those that only guide the steps, and that a result need not meet.
    pub shortfall: f64,
}

impl Context<'_> {
    pub fn sampling(&self, curve: &NetCurve) -> Sampling {
        let degree = curve.polygons.iter().map(|polygon| polygon.len() - 1).max().unwrap_or(0);
        Sampling { floor: self.floor, ..Sampling::new(curve, 2 * degree.max(3)) }
    }
}

impl<'a> Subproblem<'a> {
    pub fn new(
        context: Context<'a>,
        draft: &'a Draft,
        (curve, sampling): (&'a NetCurve<'a>, &'a Sampling),
        room: Room,
    ) -> Self {
        let costs = Costs::new(&draft.net);
        Self { context, draft, curve, sampling, room, costs, violation: 0.0, shortfall: 0.0 }
    }

    /// The spans that can move.
    pub fn active(&self) -> impl Iterator<Item = usize> + use<'a> {
        let stretches = &self.draft.stretches;
        (0..stretches.len()).filter(|span| !stretches[*span].is_frozen)
    }

    /// Asks that a quantity be at most 0. It is missed only beyond `slack`.
    pub fn bound(&mut self, span: usize, term: &Term, slack: f64, penalty: f64) {
        self.violation += (term.value - slack).max(0.0);
        self.costs.add(span, term, Loss::Penalty(Penalty::above(penalty)));
    }

    /// The displacement of each point. More `damping` makes it shorter.
    pub fn step(mut self, damping: f64) -> Option<Vec<DVec3>> {
        add_joints(self.curve, self.sampling, &mut self.costs, Loss::Square(EQUATION));
        self.active().for_each(|span| self.add_control_points(span, damping));
        Some(shortened(self.curve, self.costs.least()?))
    }

    /// Makes movement cost its mean square, and bounds it.
    pub fn add_movement(&mut self) -> Movement {
        let mut movement = Movement { deviation: 0.0, shares: vec![0.0; self.draft.len()] };
        for span in self.active() {
            let (samples, steps) = (self.sampling.of_span(span), self.sampling.steps as f64);
            let feet: Vec<Foot> =
                samples.iter().map(|sample| self.foot(span, &sample.jet, sample.t)).collect();
            let [from, to] = self.draft.stretches[span].sources;
            for (sample, foot) in samples.iter().zip(&feet) {
                let share = if sample.t.fract() == 0.0 { 0.5 } else { 1.0 } * (to - from) / steps;
                let unit = self.room.unit.min(foot.limit);
                for normal in sample.jet.normals(foot.tangent) {
                    let offset = sample.jet.along(0, normal).valued(normal.dot(foot.offset));
                    self.costs.add(
                        span,
                        &Term::at(&sample.jet, offset),
                        Loss::Square(share / (unit * unit)),
                    );
                }
                self.add_limits(span, &sample.jet, foot, &mut movement);
                self.add_curvature_limits(sample, foot.source);
            }
            let mut distances: Vec<f64> = feet.iter().map(|foot| foot.offset.length()).collect();
            if movement.shares[span] > WATCHED {
                let steps = FINER * self.sampling.steps;
                let distance =
                    |t: f64| self.foot(span, &self.curve.jet(span, t), t).offset.length();
                distances = (0..=steps).map(|step| distance(step as f64 / steps as f64)).collect();
            }
            for t in humps(&distances) {
                let jet = self.curve.jet(span, t);
                self.add_limits(span, &jet, &self.foot(span, &jet, t), &mut movement);
            }
            self.add_bounds(span);
        }
        movement
    }

    fn foot(&self, span: usize, jet: &Jet, t: f64) -> Foot {
        self.context.original.foot(jet.derivatives[0], self.draft.stretches[span].source(t))
    }

    fn add_limits(&mut self, span: usize, jet: &Jet, foot: &Foot, movement: &mut Movement) {
        let (outward, distance) = foot.offset.normalize_and_length();
        let Room { ceiling, yields_from, .. } = self.room;
        let ceiling = (ceiling - foot.spent).max(0.1 * ceiling);
        let limit = foot.limit.min(yields_from.unwrap_or(ceiling));
        movement.deviation = movement.deviation.max(distance + foot.spent);
        movement.shares[span] = movement.shares[span].max(distance / (ROOM[1] * limit));
        let mut add = |limit: f64, slack: f64, penalty: f64| {
            if distance > WATCHED * limit {
                let excess = jet.along(0, outward / limit).valued(distance / limit - ROOM[0]);
                self.bound(span, &Term::at(jet, excess), slack, penalty);
            }
        };
        if yields_from.is_some() {
            add(limit, f64::INFINITY, YIELDING);
            add(ceiling, ROOM[1] - ROOM[0], DISTANCE);
        } else {
            add(limit, ROOM[1] - ROOM[0], DISTANCE);
        }
    }

    /// Keeps curvature below its peak, and from changing its sign where it did not.
    fn add_curvature_limits(&mut self, sample: &Sample, source: f64) {
        let (Context { original, peak, .. }, curvature) = (self.context, sample.curvature);
        if curvature.value.abs() > WATCHED * peak {
            let share = curvature * (curvature.value.signum() / peak);
            self.bound(
                sample.span,
                &Term::at(&sample.jet, share.valued(share.value - 1.0)),
                0.1,
                CURVATURE,
            );
        }
        let old = |side: f64| {
            let (index, t) = original.locate(source + side * CLEAR_OF_INFLECTION);
            original.segments[index].curve.signed_curvature(t, DVec3::Z)
        };
        if !self.draft.net.is_planar {
            return;
        }
        let here = old(0.0);
        if curvature.value / here < WATCHED
            && [-1.0, 1.0].map(old).iter().all(|beside| beside * here >= 0.0)
        {
            let reverse = curvature * (-here.signum() / self.sampling.floor);
            self.bound(sample.span, &Term::at(&sample.jet, reverse), f64::INFINITY, CURVATURE);
        }
    }

    /// Keeps each place where a span comes nearest to one of the drawing's bounds inside it.
    fn add_bounds(&mut self, span: usize) {
        let (samples, unit) = (self.sampling.of_span(span), self.room.unit);
        let is_free = self.draft.net.spans[span].anchor == Anchor::default()
            && (span > 0 || self.draft.net.is_closed());
        for plane in &self.context.original.bounds {
            if self.curve.polygons[span].iter().all(|point| plane.height(*point) < -2.0 * unit) {
                continue;
            }
            let rate = |sample: &Sample| plane.normal.dot(sample.jet.tangent());
            let top = |pair: &[Sample]| {
                let [before, after] = [rate(&pair[0]), rate(&pair[1])];
                let near = pair[0].t + (pair[1].t - pair[0].t) * before / (before - after);
                // A span that only levels out at its end leaves that to the anchor there.
                (before > LEVEL && after < if pair[1].t < 1.0 { LEVEL } else { -LEVEL }).then(
                    || {
                        let [_, velocity, acceleration, _] = self.curve.jet(span, near).derivatives;
                        let t = near - plane.normal.dot(velocity) / plane.normal.dot(acceleration);
                        t.max(pair[0].t).min(pair[1].t)
                    },
                )
            };
            let tops: Vec<f64> =
                samples.windows(2).filter_map(top).chain(is_free.then_some(0.0)).collect();
            for jet in tops.into_iter().map(|t| self.curve.jet(span, t)) {
                let height: Linear = jet.along(0, plane.normal / unit);
                let height = height.valued(plane.height(jet.derivatives[0]) / unit + CLEARANCE);
                self.bound(span, &Term::at(&jet, height), 0.7 * CLEARANCE, DISTANCE);
            }
        }
    }

    /// Makes the movement of a span's control points cost its square, and their step too.
    fn add_control_points(&mut self, span: usize, damping: f64) {
        let (net, polygon) = (&self.draft.net, &self.curve.polygons[span]);
        let controls = &net.spans[span].controls;
        let freedom = if self.context.keeps_segments { KEPT_POINT_FREEDOM } else { POINT_FREEDOM };
        let weight = 3.0 / (controls.len() as f64 * (freedom * self.room.unit).powi(2));
        for (place, index) in controls.iter().enumerate() {
            self.costs.add_offset(
                span,
                place,
                net.points[*index] - self.draft.homes[*index],
                weight,
            );
        }
        // The flatter a span, the less its legs may change before its curvature is no longer linear in them.
        let damping = damping * (FLAT / self.sampling.turning(span)).max(1.0);
        let home = net.blend(span, &self.draft.homes);
        for (first, (leg, home)) in polygon.windows(2).zip(home.windows(2)).enumerate() {
            let (leg, home) = (leg[1] - leg[0], home[1] - home[0]);
            let stiffness = LEG_STIFFNESS / home.length_squared().max(f64::MIN_POSITIVE);
            let weight = stiffness + damping / leg.length_squared();
            for axis in &DVec3::AXES[..net.dimensions()] {
                let change = axis.dot(leg - home) * stiffness / weight;
                let change = Term::of_points(polygon, first, &[-1.0, 1.0], *axis).valued(change);
                self.costs.add(span, &change, Loss::Square(weight));
            }
        }
    }
}

/// The t of each maximum between values that are sampled evenly from 0 to 1, by parabolas.
pub fn humps(values: &[f64]) -> impl Iterator<Item = f64> {
    let steps = values.len() - 1;
    values.windows(3).enumerate().filter_map(move |(index, three)| {
        let bend = three[0] - 2.0 * three[1] + three[2];
        let shift = 0.5 * (three[0] - three[2]) / bend;
        let reach = |is_outermost: bool| if is_outermost { 1.0 } else { 0.5 };
        let is_near = (-reach(index == 0)..reach(index + 2 == steps)).contains(&shift);
        (bend < 0.0 && is_near).then_some((index as f64 + 1.0 + shift) / steps as f64)
    })
}
