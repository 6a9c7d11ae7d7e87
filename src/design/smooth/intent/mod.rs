//! What a drawing means, beyond its shape: its extremes, widths, arcs, contacts and symmetries.

pub mod borders;
pub mod contacts;
mod extremes;
pub mod likeness;
pub mod mirrors;
mod widths;

use std::sync::OnceLock;

use glam::DVec3;

pub use extremes::anchors;
use widths::Outlines;

use super::options::Keep;
use super::report::{Concession, Limit};
use super::task::{Task, ends_of};
use crate::design::Document;
use crate::design::optimise::Plane;
use crate::design::optimise::least_change::{CELLS, Original, Segment};
use crate::geometry::Bezier;
use crate::geometry::curve::distance::Chain;

/// A place moves by at most this share of the width of its stroke or gap.
const OF_WIDTH: f64 = 0.02;
/// A true arc moves by at most this share of its radius.
const OF_RADIUS: f64 = 0.01;
/// A run whose mirror image has other segments moves by at most this share of the drawing's diagonal.
const UNPAIRED: f64 = 5e-5;
/// A cubic stands for an arc if its curvature varies by less than this share. The usual quarter
/// circle's does by 2%.
const ROUND: f64 = 0.04;
/// A segment that turns through more radians than the first is no wider than the second times its
/// mean radius.
const ROUND_END: (f64, f64) = (0.6, 2.0);
/// A pin this near an anchor, for its segment's size, holds that anchor.
const AT_ANCHOR: f64 = 0.01;
/// A level, a bound or a contact has stayed if it is missed by less than this share of the run's size.
const STAYED: f64 = 1e-7;

/// What is known of the whole drawing.
pub struct Intent<'a> {
    document: &'a Document,
    outlines: OnceLock<Outlines>,
    bounds: Vec<Plane>,
}

impl<'a> Intent<'a> {
    pub fn of(document: &'a Document) -> Self {
        let bound = |normal: DVec3| {
            let farthest = |most: f64, curve: &Bezier| {
                let may_pass = curve.points().iter().any(|point| point.dot(normal) > most);
                if may_pass { curve.reach(normal).max(most) } else { most }
            };
            Plane { point: normal * document.segments().fold(f64::MIN, farthest), normal }
        };
        let bounds = DVec3::AXES.into_iter().flat_map(|axis| [axis, -axis]).map(bound).collect();
        Self { document, outlines: OnceLock::new(), bounds }
    }

    /// A task's curves with all that they keep, in the document's coordinates. Limits beyond `reach`
    /// are not looked for.
    pub fn original(&self, task: &Task, reach: f64) -> Original {
        let mut original = free(task);
        let (outlines, curves) =
            (self.outlines.get_or_init(|| Outlines::of(self.document)), &task.curves);
        for (segment, anchor) in
            original.segments.iter_mut().zip(anchors(curves, task.run.closed, task.normal))
        {
            segment.anchor.levels = anchor.levels;
            segment.anchor.tangent = segment.anchor.tangent.or(anchor.tangent);
            if let Some(normal) = task.normal {
                let widths = outlines.widths(&segment.curve, normal, reach / OF_WIDTH);
                // No ray crosses a stroke at its round end, which is about as wide as its bend.
                let turning = segment.curve.turning();
                let of_end = if turning > ROUND_END.0 {
                    ROUND_END.1 * segment.curve.length() / turning
                } else {
                    f64::INFINITY
                };
                segment.limits = widths.map(|width| OF_WIDTH * width.min(of_end));
            }
            if let Some(radius) = meant_radius(&segment.curve) {
                segment.limits = segment.limits.map(|limit| limit.min(OF_RADIUS * radius));
            }
        }
        if task.is_unpaired {
            self.tighten(&mut original);
        }
        let within_plane = |bound: &Plane| {
            let normal = task
                .normal
                .map_or(bound.normal, |normal| bound.normal.reject_from_normalized(normal));
            let (normal, share) = normal.normalize_and_length();
            let start = curves[0].start();
            let top = curves.iter().map(|curve| curve.reach(bound.normal)).fold(f64::MIN, f64::max);
            let room = bound.point.dot(bound.normal) - top;
            let point = start + normal * (room.max(0.0) + top - start.dot(bound.normal)) / share;
            (share > 1e-3 && room < reach).then_some(Plane { point, normal })
        };
        original.bounds = self.bounds.iter().filter_map(within_plane).collect();
        original
    }

    /// Lets a run that cannot move as its image does move so little that the two stay alike.
    pub fn tighten(&self, original: &mut Original) {
        let limits = original.segments.iter_mut().flat_map(|segment| &mut segment.limits);
        limits.for_each(|limit| *limit = limit.min(self.unpaired_limit()));
    }

    fn unpaired_limit(&self) -> f64 {
        let size =
            self.bounds.chunks(2).map(|pair| (pair[0].point - pair[1].point).length_squared());
        UNPAIRED * size.sum::<f64>().sqrt()
    }
}

/// The radius of a true arc, or of the arc that a cubic stands for.
fn meant_radius(curve: &Bezier) -> Option<f64> {
    let curvatures = [0.0, 0.2, 0.5, 0.8, 1.0].map(|t| curve.curvature(t));
    let is_round =
        curvatures.iter().all(|curvature| (curvature / curvatures[2] - 1.0).abs() < ROUND);
    curve.circle_radius().or((is_round && curve.degree() == 3).then(|| curvatures[2].recip()))
}

/// A task's curves with only what they keep whatever is asked: ends, contacts and structure.
pub fn free(task: &Task) -> Original {
    let (closed, chain) = (task.run.closed, Chain::new(&task.curves));
    let drawn = (task.curves != task.drawn).then(|| Chain::new(&task.drawn));
    let segment = |((curve, anchor), index): ((&Bezier, _), usize)| {
        let spent = |drawn: &Chain| {
            curve.positions(CELLS).map(|point| drawn.distance(point)).fold(0.0, f64::max)
        };
        let mut segment = Segment {
            curve: curve.clone(),
            anchor,
            limits: [f64::INFINITY; CELLS],
            spent: drawn.as_ref().map_or(0.0, spent),
            is_arc: curve.circle_radius().is_some(),
            is_frozen: task.frozen[index],
        };
        segment.anchor.levels.clear();
        segment.anchor.tangent.take_if(|_| task.keep == Keep::Shape);
        segment.anchor.is_midway = task.midway[index] && (closed || index > 0);
        segment
    };
    let segments =
        task.curves.iter().zip(anchors(&task.curves, closed, task.normal)).zip(0..).map(segment);
    let mut original = Original {
        segments: segments.collect(),
        ends: ends_of(&task.curves, closed),
        rigid_ends: [0, task.curves.len()].map(|end| !closed && task.midway[end]),
        pins: Vec::new(),
        bounds: Vec::new(),
    };
    let count = task.curves.len();
    for pin in &task.pins {
        let nearest = chain.nearest(pin.point);
        let (curve, joint) =
            (&task.curves[nearest.segment], nearest.segment + nearest.t.round() as usize);
        if curve.position(nearest.t.round()).distance(pin.point)
            > AT_ANCHOR * curve.aabb().diagonal()
        {
            original.pins.push(nearest.segment as f64 + nearest.t);
        } else if closed || (1..count).contains(&joint) {
            let (before, after) = (
                &task.curves[joint.checked_sub(1).unwrap_or(count - 1)],
                &task.curves[joint % count],
            );
            let mean =
                before.end_tangent().zip(after.start_tangent()).map(|(a, b)| (a + b).normalize());
            let along_axis = extremes::axis_at(before, after);
            let anchor = &mut original.segments[joint % count].anchor;
            anchor.position = Some(after.start());
            anchor.tangent = anchor.tangent.or(along_axis.or(mean).filter(|_| pin.is_tangent));
        }
    }
    original
}

impl Intent<'_> {
    /// The limits of an original that new curves for it pass.
    pub fn concessions(
        &self,
        task: &Task,
        original: &Original,
        curves: &[Bezier],
    ) -> Vec<Concession> {
        let (chain, least) = (Chain::new(curves), STAYED * task.size() + task.noise());
        let mut passed = Vec::new();
        for Segment { curve, anchor, limits, .. } in &original.segments {
            let of_arc = meant_radius(curve).map(|radius| OF_RADIUS * radius);
            for (cell, &most) in limits.iter().enumerate().filter(|(_, most)| most.is_finite()) {
                let limit = match most {
                    _ if of_arc == Some(most) => Limit::Arc,
                    _ if most == self.unpaired_limit() => Limit::Symmetry,
                    _ => Limit::Width,
                };
                passed.push((
                    limit,
                    chain.distance(curve.position((cell as f64 + 0.5) / CELLS as f64)) - most,
                ));
            }
            passed.extend(anchor.levels.iter().filter_map(|level| {
                Some((Limit::Extreme, extremes::lost(level, curves, &chain, least)?))
            }));
            passed.extend(
                anchor.position.map(|point| (Limit::Contact, chain.distance(point) - 10.0 * least)),
            );
        }
        passed.extend(
            original.pins.iter().map(|pin| {
                (Limit::Contact, chain.distance(original.position(*pin)) - 10.0 * least)
            }),
        );
        for bound in &original.bounds {
            let near = curves
                .iter()
                .filter(|curve| curve.points().iter().any(|point| bound.height(*point) > least));
            passed.extend(near.map(|curve| {
                (Limit::Bounds, curve.reach(bound.normal) - bound.point.dot(bound.normal))
            }));
        }
        // A polyline had no extremes of its own.
        passed.retain(|(limit, by)| {
            if *limit == Limit::Extreme { task.before.segments > 0 } else { *by > least }
        });
        Concession::greatest(passed.into_iter().map(|(limit, by)| Concession { limit, by }))
    }
}
