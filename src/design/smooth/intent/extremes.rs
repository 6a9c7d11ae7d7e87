//! The anchors at which an outline is level or upright.

use glam::DVec3;

use crate::design::optimise::{Anchor, Plane};
use crate::geometry::Bezier;
use crate::geometry::curve::distance::Chain;
use crate::geometry::vector::PARALLEL;

/// An extreme may have slid past this many of the new curve's anchors.
const SLIDE: usize = 2;

/// For the joint at the start of each curve: the levels at which it is an extreme, and its tangent
/// if that is along an axis. `normal` is that of the curves' plane.
pub fn anchors(curves: &[Bezier], closed: bool, normal: Option<DVec3>) -> Vec<Anchor> {
    let at = |index: usize| {
        let (before, after) =
            (&curves[index.checked_sub(1).or(closed.then(|| curves.len() - 1))?], &curves[index]);
        let (point, tangents) = (after.start(), [before.end_tangent()?, after.start_tangent()?]);
        let level = |axis: DVec3| {
            let across = normal.map_or(axis, |normal| axis.reject_from_normalized(normal));
            let level = Plane {
                point,
                normal: Some(across).filter(|across| across.length() > 1e-3)?.normalize(),
            };
            let [from, to] = [before, after].map(|side| level.height(side.position(0.5)));
            let is_level =
                tangents.iter().any(|tangent| tangent.dot(level.normal).abs() < PARALLEL);
            (is_level && from * to > 0.0).then_some(level)
        };
        let mut levels: Vec<Plane> = DVec3::AXES.into_iter().filter_map(level).collect();
        levels.truncate(if normal.is_some() { 1 } else { 2 });
        Some(Anchor { tangent: axis_at(before, after), levels, ..Anchor::default() })
    };
    (0..curves.len()).map(|index| at(index).unwrap_or_default()).collect()
}

/// The axis along which either tangent at a joint lies.
pub fn axis_at(before: &Bezier, after: &Bezier) -> Option<DVec3> {
    let axis =
        |tangent: DVec3| Some(tangent.round()).filter(|axis| axis.distance(tangent) < PARALLEL);
    [before.end_tangent(), after.start_tangent()].into_iter().flatten().find_map(axis)
}

/// If new curves have no anchor near an extreme that keeps its level to `least`, and its tangent:
/// how far from that level they turn.
pub fn lost(level: &Plane, curves: &[Bezier], chain: &Chain, least: f64) -> Option<f64> {
    let (nearest, count) = (chain.nearest(level.point), curves.len());
    let is_kept = |curve: &Bezier| {
        level.height(curve.start()).abs() <= least
            && curve
                .start_tangent()
                .is_some_and(|tangent| tangent.dot(level.normal).abs() < PARALLEL)
    };
    let near = (nearest.segment + SLIDE * count - SLIDE..).take(2 * SLIDE + 2);
    let is_lost = !near.into_iter().any(|index| is_kept(&curves[index % count]));
    is_lost.then(|| level.height(curves[nearest.segment].position(nearest.t)).abs())
}
