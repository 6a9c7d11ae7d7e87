//! Short numbers, for the files that people read and browsers fetch.

use std::collections::HashMap;
use std::f64::consts::FRAC_PI_2;

use glam::{DMat3, DVec3, dvec3};

use super::options::Options;
use super::task::{Candidate, Task};
use crate::design::CurveKinds;
use crate::geometry::Bezier;
use crate::geometry::curve::ellipse::Ellipse;
use crate::geometry::vector::bits;

/// The coarsest rounding is to at most this share of the tolerance.
const OF_TOLERANCE: f64 = 0.05;
/// No number keeps more decimals than this beyond the coarsest, or it might as well keep all.
const MAX_FINER: i32 = 9;
/// An end's tangent turns by less than this, even at a corner.
const SAME_TANGENT: f64 = 3e-7;

/// The fewest decimals that a task's numbers may be given in its file. `None` for CAD files and
/// JSON, whose readers may judge joints far more strictly.
pub fn coarsest(task: &Task, options: &Options, tolerance: f64) -> Option<i32> {
    let stretch =
        task.from_file.matrix3.x_axis.length().max(task.from_file.matrix3.y_axis.length());
    let is_wanted =
        options.kinds != CurveKinds::All && options.step.is_none() && task.normal == Some(DVec3::Z);
    is_wanted.then(|| -(OF_TOLERANCE * tolerance / stretch).log10().floor() as i32)
}

/// A point of a task's plane, with so many decimals in its file.
pub fn rounded(task: &Task, point: DVec3, decimals: i32) -> DVec3 {
    let in_file = task.from_file.inverse().transform_point3(point);
    task.from_file.transform_point3(in_file.map(|value| round(value, decimals))).with_z(point.z)
}

/// Halves go the same way whatever rounding has left of them, so that mirror images stay so.
fn round(value: f64, decimals: i32) -> f64 {
    let scale = 10f64.powi(decimals);
    (value * scale).round_ties_even() / scale
}

/// The candidate's curves with ever more decimals. Their ends stay, and so does all that is as it
/// was drawn.
pub fn ever_finer<'a>(
    task: &'a Task,
    candidate: &'a Candidate,
    coarsest: i32,
) -> impl Iterator<Item = Vec<Bezier>> + 'a {
    let (curves, closed) = (&candidate.curves, task.run.closed);
    let key = |curve: &Bezier| bits(curve.points()[1]);
    let old: HashMap<_, _> = task.curves.iter().map(|curve| (key(curve), curve)).collect();
    let stays: Vec<bool> =
        curves.iter().map(|curve| old.get(&key(curve)) == Some(&curve)).collect();
    let with = move |decimals: i32| {
        let count = curves.len();
        let handle = |index: usize, i: usize| {
            let is_beside_implied_end = !closed
                && [(0, 0), (count - 1, count)]
                    .iter()
                    .any(|(outer, end)| index == *outer && task.midway.get(*end) == Some(&true));
            let point = curves[index].points()[i];
            if stays[index] || is_beside_implied_end {
                point
            } else {
                rounded(task, point, decimals)
            }
        };
        let anchor = |joint: usize, point: DVec3| {
            let is_end = !closed && (joint == 0 || joint == count);
            if !is_end && task.midway.get(joint) == Some(&true) {
                handle((joint + count - 1) % count, 1).midpoint(handle(joint % count, 1))
            } else if is_end || stays[(joint + count - 1) % count] || stays[joint % count] {
                point
            } else {
                rounded(task, point, decimals)
            }
        };
        let curve = |(index, curve): (usize, &Bezier)| {
            let ends = [anchor(index, curve.start()), anchor(index + 1, curve.end())];
            if stays[index] && ends == [curve.start(), curve.end()] {
                return Some(curve.clone());
            } else if curve.is_rational() {
                return arc(task, ends, curve, decimals);
            }
            let place = |i: usize, _| match i {
                0 => ends[0],
                _ if i == curve.degree() => ends[1],

                _ => handle(index, i),
            };
            curve.map_points(place).ok()
        };
        let new: Vec<Bezier> = curves.iter().enumerate().map(curve).collect::<Option<_>>()?;
        let tangents = |curves: &[Bezier]| {
            Some([curves[0].start_tangent()?, curves[count - 1].end_tangent()?])
        };
        let mut turned =
            tangents(curves)?.into_iter().zip(tangents(&new)?).map(|(a, b)| a.distance(b));
        (closed || turned.all(|angle| angle < SAME_TANGENT)).then_some(new)
    };
    (coarsest..=coarsest + MAX_FINER).filter_map(with)
}

/// The arc between two points that is most like another, with so many decimals in its radii and in
/// the degrees of its axis.
fn arc(task: &Task, ends: [DVec3; 2], like: &Bezier, decimals: i32) -> Option<Bezier> {
    let ellipse = Ellipse::of(like)?.transformed(task.from_file.inverse());
    let arm = |angle: f64| (ellipse.u * angle.cos() + ellipse.v * angle.sin()).truncate();
    let [longer, shorter] = [0.0, FRAC_PI_2].map(|beyond| arm(ellipse.vertex() + beyond));
    let radii = [longer, shorter].map(|arm| round(arm.length(), decimals));
    let (radii, angle) = match like.circle_radius() {
        Some(_) if (radii[0] - radii[1]).abs() < 1e-5 * radii[0] => ([radii[0]; 2], 0.0),
        _ => (radii, round(longer.to_angle().to_degrees(), decimals).to_radians()),
    };
    // Where the ellipse is the unit circle.
    let from_circle = task.from_file.matrix3
        * DMat3::from_rotation_z(angle)
        * DMat3::from_diagonal(dvec3(radii[0], radii[1], 1.0));
    let [half, bulge] = [0.5 * (ends[1] - ends[0]), like.points()[1] - like.start()]
        .map(|offset| from_circle.inverse() * offset);
    let (side, sine) = (DVec3::Z.cross(half), half.length());
    let cosine = (1.0 - sine * sine).sqrt();
    let rise = from_circle * side * side.dot(bulge).signum() * sine / cosine;
    Bezier::rational([ends[0], ends[0].midpoint(ends[1]) + rise, ends[1]], [1.0, cosine, 1.0]).ok()
}
