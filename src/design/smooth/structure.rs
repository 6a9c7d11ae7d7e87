//! New places for a run's own control points.

use std::collections::HashSet;

use glam::DVec3;

use super::task::{Candidate, Task, ends_of};
use crate::Cancelled;
use crate::design::optimise::{End, Found, Net, Search, Target, aligned};
use crate::geometry::{Bezier, CurveError, Spline};

/// A tangent this near an axis was meant to lie along it.
const ALONG_AXIS: f64 = 1e-9;
/// A retracted handle sets out this share of its segment's size from its anchor.
const DRAWN_OUT: f64 = 0.05;

/// The best first.
pub fn moved(task: &Task, search: &Search) -> Result<Vec<Candidate>, Cancelled> {
    let (coordinates, closed) = (&task.coordinates, task.run.closed);
    let ends = ends_of(&task.curves, closed).map(|ends| coordinates.local_ends(ends));
    let Ok(local) = coordinates.local_curves(&task.curves) else { return Ok(Vec::new()) };
    let target = Target::of_curves(&local, closed).by_segments();
    if let Some(spline) = task.spline {
        return of_spline(task, spline, ends, target, search);
    }
    let Ok(start) = local.iter().map(drawn_out).collect::<Result<Vec<_>, _>>() else {
        return Ok(Vec::new());
    };
    let (mut net, axes) = (Net::of_segments(&start, ends, coordinates.is_planar), kept_axes(task));
    for ((span, axis), is_midway) in net.spans.iter_mut().zip(&axes).zip(&task.midway) {
        span.tangent = axis.map(|axis| coordinates.local_direction(axis));
        span.is_midway = *is_midway;
    }
    // An end that is implied stays where it is, and so must its handle.
    let count = task.curves.len();
    let held = [(0, 0), (count, count - 1)].into_iter().filter(|own| !closed && task.midway[own.0]);
    let held: Vec<(usize, DVec3)> = held
        .map(|(_, span)| (net.spans[span].controls[1], task.curves[span].points()[1]))
        .collect();
    held.iter().for_each(|(handle, _)| net.is_fixed[*handle] = true);
    let candidate = |found: Found| -> Result<Candidate, CurveError> {
        let mut points: Vec<DVec3> =
            found.net.points.iter().map(|point| coordinates.global(*point)).collect();
        let last = points.len() - 1;
        for (end, [anchor, handle]) in
            ends_of(&task.curves, closed).into_iter().flatten().zip([[0, 1], [last, last - 1]])
        {
            points[anchor] = end.position.unwrap_or(points[anchor]);
            points[handle] =
                aligned(points[handle], points[anchor], end.tangent.unwrap_or(DVec3::ONE));
        }
        for (span, axis) in
            found.net.spans.iter().zip(&axes).filter_map(|(span, axis)| Some((span, (*axis)?)))
        {
            let anchor = span.controls[0];
            for handle in [anchor.checked_sub(1).unwrap_or(last), anchor + 1] {
                points[handle] = aligned(points[handle], points[anchor], axis);
            }
        }
        held.iter().for_each(|(handle, position)| points[*handle] = *position);
        for span in found.net.spans[usize::from(!closed)..].iter().filter(|span| span.is_midway) {
            let anchor = span.controls[0];
            points[anchor] =
                points[anchor.checked_sub(1).unwrap_or(last)].midpoint(points[anchor + 1]);
        }
        let curves = task
            .curves
            .iter()
            .zip(&found.net.spans)
            .map(|(curve, span)| curve.map_points(|i, _| points[span.controls[i]]));
        Ok(Candidate { curves: curves.collect::<Result<_, _>>()?, ..Candidate::default() })
    };
    Ok(search.with_net(net, target)?.into_iter().flat_map(candidate).collect())
}

fn of_spline(
    task: &Task,
    spline: &Spline,
    ends: Option<[End; 2]>,
    target: Target,
    search: &Search,
) -> Result<Vec<Candidate>, Cancelled> {
    let (coordinates, spans) = (&task.coordinates, &task.run.segments);
    // The two ends of a closed spline are one point, but a run that stops there keeps them anyway.
    let original = |index: usize| spline.twins(index)[0];
    let (mut net, sources) = Net::of_spline(
        spline,
        spans,
        original,
        |point| coordinates.local(point),
        ends,
        coordinates.is_planar,
    );
    let own: HashSet<usize> = spans.iter().copied().collect();
    for (is_fixed, source) in net.is_fixed.iter_mut().zip(&sources) {
        *is_fixed |= spline
            .twins(*source)
            .into_iter()
            .flat_map(|twin| spline.spans_of(twin))
            .any(|span| !own.contains(&span));
    }
    let candidate = |found: Found| {
        let free = sources
            .iter()
            .zip(&found.net.points)
            .zip(&found.net.is_fixed)
            .filter(|(_, is_fixed)| !**is_fixed);
        let twinned = free.flat_map(|((source, point), _)| {
            spline.twins(*source).into_iter().map(|twin| (twin, coordinates.global(*point)))
        });
        let mut moved: Vec<(usize, DVec3)> = twinned.collect();
        moved.sort_by_key(|(index, _)| *index);
        let point = |index: usize| {
            moved
                .binary_search_by_key(&index, |own| own.0)
                .map_or(spline.points()[index], |at| moved[at].1)
        };
        let curves = spans
            .iter()
            .map(|span| {
                Bezier::from_blends(spline.extract(*span, |i| (point(i), spline.weights()[i])))
            })
            .collect();
        Candidate { curves, spline: None, moved }
    };
    Ok(search.with_net(net, target)?.into_iter().map(candidate).collect())
}

/// For the joint at the start of each segment, the axis along which either of its tangents lies.
fn kept_axes(task: &Task) -> Vec<Option<DVec3>> {
    let (curves, count) = (&task.curves, task.curves.len());
    let axis =
        |tangent: DVec3| Some(tangent.round()).filter(|axis| axis.distance(tangent) < ALONG_AXIS);
    let at = |index: usize| {
        let tangents =
            [curves[(index + count - 1) % count].end_tangent(), curves[index].start_tangent()];
        tangents.into_iter().flatten().find_map(axis).filter(|_| index > 0 || task.run.closed)
    };
    (0..count).map(at).collect()
}

/// The curve with no retracted handle, at which it could not be G2.
fn drawn_out(curve: &Bezier) -> Result<Bezier, CurveError> {
    let (last, reach) = (curve.degree(), DRAWN_OUT * curve.aabb().diagonal());
    let [out, into] = [curve.start_tangent(), curve.end_tangent()].map(Option::unwrap_or_default);
    curve.map_points(|i, point| {
        if i == 1 && point == curve.start() {
            point + out * reach
        } else if i + 1 == last && point == curve.end() {
            point - into * reach
        } else {
            point
        }
    })
}
