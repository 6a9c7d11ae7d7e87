//! Chains of short lines that stand for a curve, and a few cubics to start that curve from.

use glam::DVec3;

use crate::design::Path;
use crate::geometry::verdict::zigzag::Zigzag;
use crate::geometry::{Aabb, Bezier, Run};

/// A polygon that bends by this many degrees at a vertex means it. A dodecagon is still one.
const MAX_BEND: f64 = 29.0;
/// So does one that bends this many times as much as at both vertices beside it.
const SUDDEN: f64 = 4.0;
/// A line this many times as long as the next is a straight side.
const LONGER: f64 = 5.0;
/// A curve is drawn with at least this many lines, and turns through this many degrees.
const LEAST: (usize, f64) = (4, 5.0);
/// The cubics follow the lines to this share of the tolerance, and leave the rest for smoothing.
const FOLLOWING: f64 = 0.35;

/// The chains. A vertex is within one if a curve through it would keep within the tolerance.
pub fn chains(path: &Path, corner: f64, within: f64) -> Vec<Run> {
    let (segments, count) = (&path.segments, path.segments.len());
    let length = |index: usize| segments[index].start().distance(segments[index].end());
    // At the end of each line that another follows.
    let bend = |index: usize| {
        let (before, after) = (&segments[index], &segments[path.next(index)?]);
        let are_lines =
            before.degree() == 1 && after.degree() == 1 && before.end() == after.start();
        before.angle_to(after).filter(|_| are_lines).map(f64::to_degrees)
    };
    let bends: Vec<Option<f64>> = (0..count).map(bend).collect();
    let is_soft = |index: usize| {
        let (Some(bend), Some(next)) = (bends[index], path.next(index)) else { return false };
        let beside = [path.previous(index), Some(next)]
            .map(|index| bends[index?].filter(|bend| *bend < MAX_BEND));
        let (longer, shorter) = (length(index).max(length(next)), length(index).min(length(next)));
        bend < MAX_BEND.min(corner + SUDDEN * beside.into_iter().flatten().fold(0.0, f64::max))
            && longer < LONGER * shorter
            && longer * bend.to_radians() / 8.0 < within
    };
    let indices: Vec<usize> = (0..count).collect();
    let mut chains: Vec<Vec<usize>> =
        indices.chunk_by(|index, _| is_soft(*index)).map(Vec::from).collect();
    let wraps = count > 0 && is_soft(count - 1);
    let closed = wraps && chains.len() == 1;
    if wraps && !closed {
        let first = chains.remove(0);
        chains.last_mut().into_iter().for_each(|last| last.extend(&first));
    }
    let is_curve = |chain: &Vec<usize>| {
        let turning: f64 = chain[..chain.len() - 1].iter().filter_map(|index| bends[*index]).sum();
        chain.len() >= LEAST.0 && turning >= LEAST.1
    };
    chains.into_iter().filter(is_curve).map(|segments| Run { segments, closed }).collect()
}

/// Cubics near a chain that meet with common tangents, with an anchor at each of its extremes.
pub fn curves(path: &Path, chain: &Run, [within, usual]: [f64; 2]) -> Option<Vec<Bezier>> {
    let lines = chain.curves(&path.segments);
    let mut points: Vec<DVec3> = lines.iter().map(Bezier::start).collect();
    points.push(lines[lines.len() - 1].end());
    let size = Aabb::of_points(points.iter().copied())?.diagonal();
    // Fourth differences of noise σ have a median of about 5.6 σ, and those of a curve are far less.
    let fourth = |five: &[DVec3]| {
        (five[0] + five[4] - 4.0 * (five[1] + five[3]) + 6.0 * five[2])
            .reject_from(five[4] - five[0])
            .length()
    };
    let mut differences: Vec<f64> = points.windows(5).map(fourth).collect();
    differences.sort_by(f64::total_cmp);
    let noise = differences.get(differences.len() / 2).map_or(0.0, |median| median / 5.6);
    let following =
        (FOLLOWING * within.min(usual).min(0.02 * size)).max((4.0 * noise).min(0.8 * within));
    let polyline = Polyline { points, closed: chain.closed, within: following };

    let mut knots = polyline.extremes();
    if chain.closed {
        let first = *knots.first()?;
        knots.push(Knot { place: first.place + lines.len() as f64, ..first });
    } else {
        let (first, last) = (chain.segments[0], chain.segments[lines.len() - 1]);
        let before = path.previous(first).and_then(|index| path.segments[index].end_tangent());
        let after = path.next(last).and_then(|index| path.segments[index].start_tangent());
        let [start, end] = [(0, 1, before), (lines.len() - 1, lines.len() - 2, after)]
            .map(|(outer, inner, beside)| end_tangent(&lines[outer], &lines[inner], beside));
        knots.retain(|knot| (1.0..=lines.len() as f64 - 1.0).contains(&knot.place));
        knots.insert(0, Knot { place: 0.0, point: lines[0].start(), tangent: start? });
        knots.push(Knot {
            place: lines.len() as f64,
            point: lines[lines.len() - 1].end(),
            tangent: end?,
        });
    }
    let mut curves = Vec::new();
    knots.windows(2).for_each(|pair| polyline.follow([pair[0], pair[1]], &mut curves));
    let is_sound = |curve: &Bezier| {
        curve.points().iter().all(|point| point.is_finite()) && !curve.is_straight()
    };
    curves.iter().all(is_sound).then_some(curves)
}

/// The tangent of the circle through an outer line and the one inside it, or that of the segment
/// `beside` the chain if the two were meant to agree.
fn end_tangent(outer: &Bezier, inner: &Bezier, beside: Option<DVec3>) -> Option<DVec3> {
    let ([along, next], lengths) =
        ([outer.start_tangent()?, inner.start_tangent()?], [outer, inner].map(Bezier::length));
    let tangent =
        (along + (along - next) * lengths[0] / (lengths[0] + lengths[1])).try_normalize()?;
    let is_meant = |beside: &DVec3| beside.distance(tangent) < along.distance(next) + 0.02;
    Some(beside.filter(is_meant).unwrap_or(tangent))
}

/// A place on a polyline is the number of a line, plus the share of it.
struct Polyline {
    /// A closed one repeats its first.
    points: Vec<DVec3>,
    closed: bool,
    within: f64,
}

#[derive(Clone, Copy)]
struct Knot {
    place: f64,
    point: DVec3,
    tangent: DVec3,
}

impl Polyline {
    fn position(&self, place: f64) -> DVec3 {
        let count = (self.points.len() - 1) as f64;
        let place = if self.closed { place.rem_euclid(count) } else { place.clamp(0.0, count) };
        let line = (place as usize).min(self.points.len() - 2);
        self.points[line].lerp(self.points[line + 1], place - line as f64)
    }

    /// The tangent is that of the parabola through the places `reach` before and after.
    fn knot(&self, place: f64, reach: f64) -> Knot {
        let point = self.position(place);
        let [into, out] =
            [point - self.position(place - reach), self.position(place + reach) - point];
        let tangent = (into * out.length_squared() + out * into.length_squared()).normalize();
        Knot { place, point, tangent }
    }

    /// The places where a coordinate turns back, each in the middle of the points at that level.
    fn extremes(&self) -> Vec<Knot> {
        let (mut knots, count) = (Vec::new(), self.points.len() - usize::from(self.closed));
        for axis in 0..3 {
            let values: Vec<f64> = self.points[..count].iter().map(|point| point[axis]).collect();
            let zigzag = if self.closed { Zigzag::around } else { Zigzag::of };
            for index in zigzag(&values, |_| self.within).at {
                let level = |side: f64| {
                    let is_level = |step: &usize| {
                        self.position(index as f64 + side * *step as f64)[axis] == values[index]
                    };
                    (1..count / 2).take_while(is_level).count() as f64
                };
                let place = index as f64 + 0.5 * (level(1.0) - level(-1.0));
                let knot = self.knot(place.rem_euclid(count as f64), 1.0);
                knots.push(Knot {
                    tangent: knot.tangent.reject_from(DVec3::AXES[axis]).normalize(),
                    ..knot
                });
            }
        }
        knots.sort_by(|a, b| a.place.total_cmp(&b.place));
        knots.dedup_by(|a, b| a.place - b.place < 1.0);
        knots
    }

    /// Adds a cubic from one knot to the next, or halves until one serves.
    fn follow(&self, [from, to]: [Knot; 2], curves: &mut Vec<Bezier>) {
        let lines = to.place - from.place;
        let steps = (2.0 * lines).round().clamp(4.0, 256.0);
        let place = |step: u32| self.position(from.place + lines * f64::from(step) / steps);
        let points: Vec<DVec3> = (1..steps as u32).map(place).collect();
        let cubic = Bezier::hermite([from.point, to.point], [from.tangent, to.tangent])
            .fitted_through(&points);
        // The lines are chords, so they stray from their own curve by this.
        let sagitta = cubic.length() * cubic.turning() / (8.0 * lines * lines);
        if lines < 4.0
            || points.iter().all(|point| cubic.nearest(*point).1 <= self.within.max(sagitta))
        {
            return curves.push(cubic);
        }
        let middle = self.knot(from.place.midpoint(to.place), (lines / 16.0).round().max(1.0));
        self.follow([from, middle], curves);
        self.follow([middle, to], curves);
    }
}
