//! A smoothed run on a grid, with the least jumps and kinks that whole steps allow.
//!
//! Each joint's three points move by whole steps for as long as that lessens the cost. Jumps, kinks
//! and movement are cheap to find, so they sift the moves; the best few are then judged by their
//! turns too.

use glam::{DVec2, DVec3, dvec2};

use super::lattice::{Gauge, Given, Lattice, Span};
use super::task::Task;
use crate::design::edit::Grid;
use crate::design::optimise::least_change::Original;
use crate::geometry::algebra::bernstein::Row;
use crate::geometry::verdict::zigzag::Zigzag;
use crate::geometry::{Bezier, DEFAULT_TOLERANCE};

/// A jump of this share costs 1, and so does a kink of this many radians.
const JUMP: f64 = 0.02;
const KINK: f64 = 0.003;
/// A greater jump shows in a comb, and costs this much more.
pub const VISIBLE: f64 = 0.05;
const VISIBLE_COST: f64 = 8.0;
/// A joint that was on the grid and comes to bend by more radians than it did, and than the first,
/// costs the second. Beside a line, any new bend does.
const NEW_KINK: (f64, f64) = (0.002, 400.0);
/// What a turn costs.
const TURN: f64 = 1.5;
/// What a point's movement by one step costs, and the whole of a segment's, and passing a limit by one.
const MOVEMENT: [f64; 3] = [0.08, 6.0, 400.0];
/// Each step beyond the tolerance costs more than any jump.
const BARRIER: f64 = 1e6;
/// How many steps a point may go at once: along an axis, and where both its coordinates are free.
const REACH: [i32; 2] = [4, 2];
/// The moves that are judged by their turns.
const FINALISTS: usize = 6;
const SWEEPS: usize = 6;

/// The curves, which must be in a plane of constant z, with their points on the grid. They keep to
/// the original's limits and to `within` as far as the grid lets them.
pub fn search(
    task: &Task,
    original: &Original,
    curves: &[Bezier],
    step: f64,
    within: f64,
    given: &Given,
) -> Option<Vec<Bezier>> {
    let grid = Grid::new(step)?;
    let mut lattice = Lattice::new(task, original, curves, (&grid, step), within, given);
    for _ in 0..SWEEPS {
        let joints = 0..curves.len() + usize::from(!task.run.closed);
        if joints.fold(0, |moves, joint| moves + usize::from(lattice.improve(joint))) == 0 {
            break;
        }
    }
    let z = curves[0].start().z;
    let place = |index: usize| grid.nearest((lattice.points[index] * step).extend(z));
    let placed = |index: usize| {
        let [before, after] = lattice.beside(index);
        if lattice.is_implied[index] { place(before).midpoint(place(after)) } else { place(index) }
    };
    let curve = |(curve, span): (&Bezier, &Span)| {
        curve
            .map_points(|i, _| placed(span.points[i]))
            .ok()
            .filter(|curve| curve.start() != curve.end() || curves.len() == 1)
    };
    curves.iter().zip(&lattice.spans).map(curve).collect()
}

impl Lattice {
    /// The cost of the joint at a span's start, or of the run's end.
    fn joint_cost(&self, joint: usize) -> f64 {
        let count = self.spans.len();
        if let Some(ends) = self.ends.filter(|_| joint == 0 || joint == count) {
            let ((tangent, is_corner), now) =
                (ends[usize::from(joint > 0)], self.tip(joint.saturating_sub(1), joint > 0).0);
            // Beside a line, an exact tangent must stay exact.
            let angle = tangent.distance(now) / KINK;
            return if is_corner {
                0.1 * angle * angle
            } else {
                angle * angle
                    + NEW_KINK.1 * f64::from(angle > 1e-6 && self.drawn_legs[joint].is_some())
            };
        }
        let [(into, before), (out, after)] =
            [self.tip((joint + count - 1) % count, true), self.tip(joint % count, false)];
        let jump = (after - before).abs() / before.abs().max(after.abs()).max(1.0 / self.length);
        let drawn =
            self.drawn_legs[joint].map_or(f64::INFINITY, |[into, out]| into.angle_to(out).abs());
        NEW_KINK.1 * f64::from(into.distance(out) > drawn.max(NEW_KINK.0) + 1e-9)
            + (jump / JUMP).powi(2)
            + (into.distance(out) / KINK).powi(2)
            + VISIBLE_COST * f64::from(jump > 0.98 * VISIBLE)
    }

    fn movement_cost(&self, span: usize) -> f64 {
        let Span { points, gauges, .. } = &self.spans[span];
        let moves: Row<DVec2> =
            points.iter().map(|index| self.points[*index] - self.exact[*index]).collect();
        let of_gauge = |gauge: &Gauge| {
            let moved = gauge
                .normal
                .dot(moves.iter().zip(&gauge.shares).map(|(by, share)| *by * *share).sum());
            let excess = ((gauge.offset + moved).abs() - gauge.limit).max(0.0);
            let beyond = ((gauge.offset + moved).abs() - self.farthest).max(0.0);
            BARRIER * beyond
                + MOVEMENT[1] * moved * moved / gauges.len() as f64
                + MOVEMENT[2] * excess * (excess + 0.2)
        };
        MOVEMENT[0] * moves[1..].iter().map(|by| by.length_squared()).sum::<f64>()
            + gauges.iter().map(of_gauge).sum::<f64>()
    }

    /// Of some spans that follow one another, and of the joints at their ends.
    fn cost(&self, spans: &[usize], bound: f64) -> f64 {
        let is_ring = self.ends.is_none() && spans.len() == self.spans.len();
        let last = spans.last().map(|span| span + 1).filter(|_| !is_ring);
        let joints: f64 =
            spans.iter().copied().chain(last).map(|joint| self.joint_cost(joint)).sum();
        if joints < bound {
            joints + spans.iter().map(|span| self.movement_cost(*span)).sum::<f64>()
        } else {
            f64::INFINITY
        }
    }

    fn turns(&self, spans: &[usize]) -> usize {
        let mut values = Vec::new();
        for Span { points, weights, .. } in spans.iter().map(|span| &self.spans[*span]) {
            let curve = Bezier::from_blends(
                points
                    .iter()
                    .map(|index| self.points[*index].extend(0.0))
                    .zip(weights.iter().copied())
                    .collect(),
            );
            let places =
                [0.0].into_iter().chain(curve.curvature_extrema(Some(DVec3::Z))).chain([1.0]);
            values.extend(places.map(|t| curve.signed_curvature(t, DVec3::Z)));
        }
        let least = |extreme: f64| DEFAULT_TOLERANCE * extreme.abs().max(1.0 / self.length);
        let is_ring = self.ends.is_none() && spans.len() == self.spans.len();
        if is_ring { Zigzag::around(&values, least) } else { Zigzag::of(&values, least) }.at.len()
    }

    /// Makes the best move of a joint's points, and says whether there was one.
    fn improve(&mut self, joint: usize) -> bool {
        let anchor = self.spans.get(joint).map_or(self.points.len() - 1, |span| span.points[0]);
        let [before, after] = self.beside(anchor);
        let indices = [before, anchor, after];
        let places = |index: usize| {
            let freedom = self.freedom[index] * f64::from(!self.is_implied[index]);
            let reach = if freedom == DVec2::ONE {
                REACH[1] - i32::from(index == anchor)
            } else {
                REACH[0]
            };
            // An end's handle may have to go far to find its tangent again.
            let reach = if before == anchor || after == anchor { 3 * reach } else { reach };
            let [xs, ys] =
                freedom.to_array().map(|free| -reach * free as i32..=reach * free as i32);
            xs.flat_map(|x| ys.clone().map(move |y| dvec2(x.into(), y.into())))
                .map(|by| self.points[index] + by)
                .collect::<Vec<_>>()
        };
        let ([befores, anchors, afters], now) =
            (indices.map(places), indices.map(|index| self.points[index]));
        let is_quadratic =
            self.near(joint, 1).iter().any(|span| self.spans[*span].points.len() == 3);
        let (near, wide) = (self.near(joint, 1 + usize::from(is_quadratic)), self.near(joint, 3));
        let cost = self.cost(&near, f64::INFINITY);
        let cost = if cost.is_nan() { f64::INFINITY } else { cost };
        let mut finalists: Vec<(f64, [DVec2; 3])> = Vec::new();
        let is_inner = before != anchor && after != anchor && !self.is_implied[anchor];
        let around = |&at: &DVec2| {
            let handles = befores.iter().flat_map(|from| afters.iter().map(move |to| [*from, *to]));
            // The joint as it was drawn has no new kink, however far that is from where it is.
            let drawn = self.drawn_legs[joint].map(|[into, out]| [at - into, at + out]);
            let drawn = drawn.map(|drawn| {
                [0, 1].map(|side| if indices[2 * side] == anchor { at } else { drawn[side] })
            });
            let is_free = |drawn: &[DVec2; 2]| {
                (0..2).all(|side| {
                    (drawn[side] - now[2 * side]) * (1.0 - self.freedom[indices[2 * side]])
                        == DVec2::ZERO
                })
            };
            handles.chain(drawn.filter(is_free)).map(move |[from, to]| [from, at, to])
        };
        let moves: Vec<[DVec2; 3]> = anchors.iter().flat_map(around).collect();
        for [from, at, to] in moves {
            let bound = finalists.get(FINALISTS - 1).map_or(cost + 2.0 * TURN, |last| last.0);
            let (into, out) = (at - from, to - at);
            let is_kinked = is_inner
                && into.perp_dot(out).powi(2)
                    > bound * KINK * KINK * into.length_squared() * out.length_squared();
            if !is_kinked && [from, at, to] != now && self.put(&indices, &[from, at, to]) {
                let cost = self.cost(&near, bound);
                if cost < bound {
                    finalists.insert(
                        finalists.partition_point(|other| other.0 <= cost),
                        (cost, [from, at, to]),
                    );
                    finalists.truncate(FINALISTS);
                }
            }
        }
        let mut best = (f64::INFINITY, now);
        for (cost, places) in [(cost, now)].into_iter().chain(finalists) {
            self.put(&indices, &places);
            let cost = cost + TURN * self.turns(&wide) as f64;
            best = if cost < best.0 - 1e-9 { (cost, places) } else { best };
        }
        self.put(&indices, &best.1);
        best.1 != now
    }
}
