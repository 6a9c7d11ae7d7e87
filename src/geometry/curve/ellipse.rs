//! Arcs of circles and ellipses, as exact rational quadratics.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DAffine3, DVec2, DVec3};

use super::bezier::{Bezier, CurveError};
use crate::geometry::vector::norm;

/// An ellipse's vertex this near an arc's end, in radians, makes no turn that counts, and no cut.
const SLIVER: f64 = 1e-4;

/// The angle from `from` on to `to`, where `turn` is a whole turn in their unit. Equal angles make a
/// whole turn, and so do two that are a turn apart to six digits, as 0 and 6.28319 are.
pub fn sweep(from: f64, to: f64, turn: f64) -> f64 {
    let turns = (to - from) / turn;
    let share = turns.rem_euclid(1.0);
    let is_whole = (turns - 1.0).abs() < 2e-6 || !(1e-10..1.0 - 1e-10).contains(&share);
    if is_whole { TAU } else { share * TAU }
}

/// The points `centre` + `u` cos θ + `v` sin θ. The two arms need not be at right angles.
#[derive(Clone, Copy, Debug)]
pub struct Ellipse {
    pub centre: DVec3,
    pub u: DVec3,
    pub v: DVec3,
}

impl Bezier {
    /// The circular arc, of less than half a turn, that leaves `start` along a unit tangent.
    pub(crate) fn arc_from(start: DVec3, tangent: DVec3, end: DVec3) -> Option<Self> {
        let (along, chord) = (end - start).normalize_and_length();
        let cosine = along.dot(tangent);
        let points = [start, start + tangent * chord / (2.0 * cosine), end];
        Self::rational(points, [1.0, cosine, 1.0]).ok()
    }

    /// The radius, if it is a rational quadratic that is an arc of a circle, to a millionth.
    pub(crate) fn circle_radius(&self) -> Option<f64> {
        if self.degree() != 2 || !self.is_rational() {
            return None;
        }
        let [start, middle, end] = [0.0, 0.5, 1.0].map(|t| self.curvature(t));
        let spread = (start - middle).abs().max((end - middle).abs());
        (spread < 1e-6 * middle && self.curvature(0.25) < middle * (1.0 + 1e-6))
            .then(|| middle.recip())
    }
}

impl Ellipse {
    pub fn transformed(self, transform: DAffine3) -> Self {
        Self {
            centre: transform.transform_point3(self.centre),
            u: transform.matrix3 * self.u,
            v: transform.matrix3 * self.v,
        }
    }

    pub fn position(&self, angle: f64) -> DVec3 {
        // Quarter turns are exact, so that the points on an axis are.
        let turn = DVec2::from_angle(angle);
        let turn = if turn.abs().min_element() < 1e-15 { turn.round() } else { turn };
        self.centre + self.u * turn.x + self.v * turn.y
    }

    /// The angle of an end of the longer axis.
    pub fn vertex(&self) -> f64 {
        let [u, v] = [self.u, self.v].map(|arm| arm / norm(self.u).max(norm(self.v)));
        0.5 * (2.0 * u.dot(v)).atan2(u.length_squared() - v.length_squared())
    }

    /// The arc from the angle `from` through `sweep`, with these very `ends` if they are given.
    ///
    /// An ellipse is cut at its vertices, so that each piece's curvature is monotone.
    pub fn arc(
        &self,
        from: f64,
        sweep: f64,
        ends: Option<[DVec3; 2]>,
    ) -> Result<Vec<Bezier>, CurveError> {
        let (sweep, vertex) = (sweep.clamp(-TAU, TAU), self.vertex());
        let [longer, shorter] = [vertex, vertex + FRAC_PI_2]
            .map(|angle| norm(self.u * angle.cos() + self.v * angle.sin()));
        let cuts: Vec<f64> = if longer - shorter <= 1e-9 * longer {
            let count = (sweep.abs() / FRAC_PI_2 - SLIVER).ceil().max(1.0);
            (1..count as u32).map(|i| sweep.abs() * f64::from(i) / count).collect()
        } else {
            let first = ((vertex - from) * sweep.signum()).rem_euclid(FRAC_PI_2);
            (0..5)
                .map(|i| first + FRAC_PI_2 * f64::from(i))
                .filter(|cut| (SLIVER..sweep.abs() - SLIVER).contains(cut))
                .collect()
        };
        let angles: Vec<f64> = [0.0]
            .into_iter()
            .chain(cuts)
            .chain([sweep.abs()])
            .map(|part| from + part * sweep.signum())
            .collect();
        let mut points: Vec<DVec3> = angles.iter().map(|angle| self.position(*angle)).collect();
        let last = points.len() - 1;
        [points[0], points[last]] =
            ends.unwrap_or([points[0], points[if sweep.abs() == TAU { 0 } else { last }]]);
        let piece = |i: usize| {
            let (middle, half) =
                (0.5 * (angles[i] + angles[i + 1]), 0.5 * (angles[i + 1] - angles[i]));
            // From the chord's middle, which keeps a flat arc accurate however far away its centre is.
            let rise = (self.u * middle.cos() + self.v * middle.sin()) * half.sin() * half.tan();
            Bezier::rational(
                [points[i], points[i].midpoint(points[i + 1]) + rise, points[i + 1]],
                [1.0, half.cos(), 1.0],
            )
        };
        (0..last).map(piece).collect()
    }

    /// The ellipse of a rational quadratic, if it is an arc of one, with the arc's middle at angle 0.
    pub fn of(curve: &Bezier) -> Option<Self> {
        let (&[start, corner, end], &[first, middle, last]) = (curve.points(), curve.weights())
        else {
            return None;
        };
        let (cosine, chord) = (middle / first.sqrt() / last.sqrt(), start.midpoint(end));
        let sine = Some((1.0 - cosine * cosine).sqrt()).filter(|sine| *sine > 0.0)?;
        let u = (corner - chord) * cosine / (sine * sine);
        Some(Self { centre: chord - u * cosine, u, v: (end - chord) / sine })
    }
}
