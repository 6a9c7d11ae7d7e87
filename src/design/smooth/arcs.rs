//! The circular arcs that a whole run may stand for.

use std::f64::consts::TAU;

use glam::DVec3;

use super::placing::cut_as_read;
use super::task::{Task, ends_of};
use crate::design::document::contact::SMOOTH_ANGLE;
use crate::design::optimise::arc::arcs_near;
use crate::design::optimise::least_change::Original;
use crate::geometry::Bezier;
use crate::geometry::curve::ellipse::Ellipse;

/// Samples of each segment, to which a circle is fitted.
const SAMPLES: u32 = 8;

/// The best first. The caller must still measure them.
pub fn candidates(task: &Task, original: &Original) -> Vec<Vec<Bezier>> {
    let is_extreme = |index: usize| !original.segments[index].anchor.levels.is_empty();
    let Some(first) = (0..task.curves.len()).find(|index| is_extreme(*index)) else {
        return from_smooth_end(task)
            .into_iter()
            .chain(near(&task.curves, task.run.closed, task.normal))
            .collect();
    };
    // Each extreme stays an anchor, so there is an arc from each to the next.
    let mut indices: Vec<usize> = (0..task.curves.len()).collect();
    indices.rotate_left(if task.run.closed { first } else { 0 });
    let between = |stretch: &[usize]| {
        let curves: Vec<Bezier> = stretch.iter().map(|index| task.curves[*index].clone()).collect();
        near(&curves, false, task.normal).into_iter().next()
    };
    let stretches: Option<Vec<_>> =
        indices.chunk_by(|_, next| !is_extreme(*next)).map(between).collect();
    let whole = near(&task.curves, task.run.closed, task.normal);
    let upright = whole
        .iter()
        .filter(|_| task.run.closed && task.normal == Some(DVec3::Z))
        .filter_map(|circle| cut_at_extremes(circle));
    let upright: Vec<Vec<Bezier>> = upright.collect();
    stretches.map(|stretches| stretches.concat()).into_iter().chain(upright).chain(whole).collect()
}

/// A whole circle in quarters, from the extreme that is nearest to its start.
fn cut_at_extremes(circle: &[Bezier]) -> Option<Vec<Bezier>> {
    let Ellipse { centre, u, v } = Ellipse::of(&circle[0])?;
    let out = circle[0].start() - centre;
    let axis = DVec3::AXES[out.abs().max_position()];
    let first = axis * axis.dot(out).signum() * u.length();
    Ellipse { centre, u: first, v: (DVec3::Z * u.cross(v).z.signum()).cross(first) }
        .arc(0.0, TAU, None)
        .ok()
}

/// The arc that keeps the tangent at one end, if the other is a corner and it nearly keeps that too.
fn from_smooth_end(task: &Task) -> Option<Vec<Bezier>> {
    let [start, end] = ends_of(&task.curves, task.run.closed)?;
    let (from, to, tangents) = (start.position?, end.position?, [start.tangent?, end.tangent?]);
    let arc = match task.corners {
        [false, true] => Bezier::arc_from(from, tangents[0], to)?,
        [true, false] => Bezier::arc_from(to, -tangents[1], from)?.reversed(),
        _ => return None,
    };
    let missed =
        arc.start_tangent()?.distance(tangents[0]) + arc.end_tangent()?.distance(tangents[1]);
    (missed < 2.0 * SMOOTH_ANGLE).then(|| cut_as_read(vec![arc]))
}

fn near(curves: &[Bezier], closed: bool, normal: Option<DVec3>) -> Vec<Vec<Bezier>> {
    let ends = ends_of(curves, closed);
    let samples = curves
        .iter()
        .flat_map(|curve| (0..SAMPLES).map(|i| curve.position(f64::from(i) / f64::from(SAMPLES))));
    let samples: Vec<DVec3> = samples.chain(ends.and_then(|ends| ends[1].position)).collect();
    // A drawn circle's anchors are on the circle that was meant, and the curves between are not.
    let anchors: Vec<DVec3> = curves.iter().map(Bezier::start).collect();
    let lists = (closed && anchors.len() > 2).then_some(anchors).into_iter().chain([samples]);
    lists.flat_map(|points| arcs_near(&points, normal, ends)).collect()
}
