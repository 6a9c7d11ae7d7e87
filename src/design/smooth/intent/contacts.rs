//! The places where other curves end on a run, touch it, or cross it in space.

use std::collections::HashSet;

use glam::DVec3;
use rayon::prelude::*;
use rstar::AABB;

use crate::design::document::contact::SMOOTH_ANGLE;
use crate::design::smooth::task::{Pin, Task};
use crate::design::{Document, Path, Place};
use crate::geometry::curve::distance::{Boxes, boxes};
use crate::geometry::curve::plane::common_normal;
use crate::geometry::{Bezier, Run};

/// Curves meet if they come within the first share of the drawing's diagonal, as rounded numbers
/// leave them, and within the second of the segment's size.
const MEETING: [f64; 2] = [2e-4, 1e-3];
/// Steps of the search for the place where two curves in space come nearest.
const STEPS: [usize; 2] = [12, 8];

/// A drawing's segments, indexed by their boxes.
pub struct Neighbours<'a> {
    pub document: &'a Document,
    boxes: Boxes<Place>,
    diagonal: f64,
}

impl<'a> Neighbours<'a> {
    pub fn of(document: &'a Document, diagonal: f64) -> Self {
        Self { document, boxes: boxes(document.segments().zip(document.places())), diagonal }
    }

    /// How near something must come to meet this curve.
    pub fn reach(&self, curve: &Bezier) -> f64 {
        (MEETING[0] * self.diagonal).min(MEETING[1] * curve.aabb().diagonal())
    }

    /// The segments whose boxes come within `reach` of the one between two corners.
    pub fn near(
        &self,
        [min, max]: [DVec3; 2],
        reach: f64,
    ) -> impl Iterator<Item = (Place, &'a Bezier)> {
        let found = self.boxes.locate_in_envelope_intersecting(&AABB::from_corners(
            (min - reach).into(),
            (max + reach).into(),
        ));
        found.map(|entry| {
            (entry.data, &self.document.paths[entry.data.path].segments[entry.data.segment])
        })
    }

    /// Gives each task a pin wherever something meets it. `shares` says whether a task shares a
    /// border with a segment's run, whose anchors then move along with it.
    pub fn pin(
        &self,
        tasks: &mut [Task],
        corner: f64,
        shares: impl Fn(usize, Place) -> bool + Sync,
    ) {
        // The segments whose starts are inside a run, and so may move themselves.
        let inner = |(path, of): (usize, &Path)| {
            let runs = Run::split(&of.segments, of.closed, corner).into_iter();
            runs.flat_map(move |run| {
                run.segments
                    .into_iter()
                    .skip(usize::from(!run.closed))
                    .map(move |segment| Place { path, segment })
            })
        };
        let inner: HashSet<(usize, usize)> = self
            .document
            .paths
            .iter()
            .enumerate()
            .flat_map(inner)
            .map(|place| (place.path, place.segment))
            .collect();
        let first = self.document.segments().next().map_or(DVec3::ZERO, Bezier::start);
        let segments: Vec<&Bezier> = self.document.segments().collect();
        let is_planar = common_normal(first, segments.iter().copied()).is_some();
        tasks.par_iter_mut().enumerate().for_each(|(number, task)| {
            let in_run: HashSet<usize> = task.run.segments.iter().copied().collect();
            let outermost = [task.drawn[0].start(), task.drawn[task.drawn.len() - 1].end()];
            let mut pins = Vec::new();
            for curve in &task.drawn {
                let (aabb, reach) = (curve.aabb(), self.reach(curve));
                let is_other = |(place, _): &(Place, &Bezier)| {
                    place.path != task.path || !in_run.contains(&place.segment)
                };
                for (place, other) in self.near([aabb.min, aabb.max], reach).filter(is_other) {
                    let next = self.document.paths[place.path].next(place.segment);
                    let is_inner = [Some(place.segment), next]
                        .map(|at| at.is_some_and(|at| inner.contains(&(place.path, at))));
                    let ends = [0.0, 1.0].into_iter().zip(is_inner);
                    pins.extend(ends.filter_map(|(t, is_inner)| {
                        touch(curve, other, t, reach).filter(|pin| {
                            !is_inner
                                || pin.is_tangent
                                    && !shares(number, place)
                                    && !is_level(other.frame(t).0)
                        })
                    }));
                    if !is_planar
                        && common_normal(curve.start(), [curve, other].into_iter()).is_none()
                    {
                        pins.extend(crossings(curve, other, reach));
                    }
                }
                pins.retain(|pin| {
                    task.run.closed
                        || outermost.iter().all(|end| end.distance(pin.point) > 4.0 * reach)
                });
                for pin in pins.drain(..) {
                    match task
                        .pins
                        .iter_mut()
                        .rev()
                        .take(64)
                        .find(|known| known.point.distance(pin.point) <= 4.0 * reach)
                    {
                        Some(known) => known.is_tangent |= pin.is_tangent,
                        None => task.pins.push(pin),
                    }
                }
            }
        });
    }
}

/// Two runs that touch at their extremes keep their levels, and so need no pin.
fn is_level(tangent: DVec3) -> bool {
    tangent.abs().max_element() == 1.0
}

/// The place on a curve that the other's point at `t` meets, if it does.
fn touch(curve: &Bezier, other: &Bezier, t: f64, reach: f64) -> Option<Pin> {
    let (point, aabb) = (other.position(t), curve.aabb());
    if (aabb.min - point).max(point - aabb.max).max_element() > reach {
        return None;
    }
    let (foot, distance) = curve.nearest(point);
    let is_tangent = curve.frame(foot).0.cross(other.frame(t).0).length() < SMOOTH_ANGLE;
    (distance <= reach).then(|| Pin { point: curve.position(foot), is_tangent })
}

/// The places on a curve where another crosses it in space, by Gauss–Newton steps from each dip
/// among samples of the distance.
fn crossings(curve: &Bezier, other: &Bezier, reach: f64) -> Vec<Pin> {
    let feet: Vec<(f64, f64)> =
        curve.positions(STEPS[0]).map(|point| other.nearest(point)).collect();
    let is_dip =
        |i: &usize| feet[*i].1 <= feet[i.saturating_sub(1)].1.min(feet[STEPS[0].min(i + 1)].1);
    let crossing = |step: usize| {
        let (mut t, mut u) = (step as f64 / STEPS[0] as f64, feet[step].0);
        for _ in 0..STEPS[1] {
            let ([here, a], [there, b]) = (curve.derivatives(t), other.derivatives(u));
            let across = a.cross(b);
            if across.length() <= 10.0 * SMOOTH_ANGLE * a.length() * b.length() {
                return None;
            }
            let [by_t, by_u] = [b, a]
                .map(|along| (there - here).cross(along).dot(across) / across.length_squared());
            (t, u) = ((t + by_t).clamp(0.0, 1.0), (u + by_u).clamp(0.0, 1.0));
        }
        let point = curve.position(t);
        (point.distance(other.position(u)) <= reach).then_some(Pin { point, is_tangent: false })
    };
    (0..=STEPS[0]).filter(is_dip).filter_map(crossing).collect()
}
