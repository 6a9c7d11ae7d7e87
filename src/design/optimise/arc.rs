//! The circular arcs that some points may stand for.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DMat3, DVec2, DVec3};

use super::coordinates::aligned;
use super::net::End;
use crate::design::document::contact::SMOOTH_ANGLE;
use crate::geometry::curve::ellipse::Ellipse;
use crate::geometry::vector::norm;
use crate::geometry::{Bezier, DEFAULT_TOLERANCE};

/// Steps from the circle that fits algebraically to the one that fits in distance.
const CIRCLE_STEPS: u32 = 6;

/// Arcs that follow `points`, the best first. The caller must still measure them.
///
/// `ends` is `None` for a whole circle. Rounding leaves the two tangents of a drawn arc a little
/// unequal. They are then kept by the conic that is nearest to a circle, or failing that missed by
/// less than [`SMOOTH_ANGLE`].
pub fn arcs_near(
    points: &[DVec3],
    normal: Option<DVec3>,
    ends: Option<[End; 2]>,
) -> Vec<Vec<Bezier>> {
    let Some(plane) = Plane::of(points, normal) else { return Vec::new() };
    let Some([start, end]) = ends else {
        return plane
            .circle(points)
            .and_then(|circle| circle.arc(0.0, TAU, None).ok())
            .into_iter()
            .collect();
    };
    let arc = match (start.position.zip(end.position), start.tangent.zip(end.tangent)) {
        (Some(at), Some(tangents)) => return plane.between_tangents(at.into(), tangents.into()),
        (Some(at), None) => plane.between(at.into(), plane.half_sweep(points, at.into())),
        _ => plane.circle(points).and_then(|circle| {
            let angle = |point: &DVec3| {
                DVec2::new(
                    circle.u.dot(*point - circle.centre),
                    circle.v.dot(*point - circle.centre),
                )
            };
            let sweep: f64 =
                points.windows(2).map(|pair| angle(&pair[0]).angle_to(angle(&pair[1]))).sum();
            circle.arc(0.0, sweep, None).ok().filter(|_| sweep.abs() < TAU)
        }),
    };
    arc.into_iter().collect()
}

/// The points go round its normal anticlockwise.
struct Plane {
    normal: DVec3,
}

impl Plane {
    fn of(points: &[DVec3], normal: Option<DVec3>) -> Option<Self> {
        let area: DVec3 =
            points.windows(2).map(|pair| (pair[0] - points[0]).cross(pair[1] - points[0])).sum();
        let turning = area.try_normalize()?;
        Some(Self {
            normal: normal.map_or(turning, |normal| normal * normal.dot(turning).signum()),
        })
    }

    /// The nearest circle, with its angle 0 toward the first point.
    fn circle(&self, points: &[DVec3]) -> Option<Ellipse> {
        let mean = points[0]
            + points.iter().map(|point| *point - points[0]).sum::<DVec3>() / points.len() as f64;
        let x = (points[0] - mean).reject_from_normalized(self.normal);
        let y = self.normal.cross(x);
        let flat: Vec<DVec2> = points
            .iter()
            .map(|point| {
                DVec2::new(x.dot(*point - mean), y.dot(*point - mean)) / x.length_squared()
            })
            .collect();
        let solved = |equation: &dyn Fn(DVec2) -> (DVec3, f64)| {
            let (matrix, right) = flat.iter().map(|point| equation(*point)).fold(
                (DMat3::ZERO, DVec3::ZERO),
                |(matrix, right), (row, value)| {
                    (
                        matrix + DMat3::from_cols(row * row.x, row * row.y, row * row.z),
                        right + row * value,
                    )
                },
            );
            matrix.inverse() * right
        };
        let mut circle = solved(&|point| ((2.0 * point).extend(1.0), point.length_squared()));
        circle.z = (circle.z + circle.truncate().length_squared()).sqrt();
        for _ in 0..CIRCLE_STEPS {
            let (centre, radius) = (circle.truncate(), circle.z);
            circle += solved(&|point| {
                ((point - centre).normalize().extend(1.0), point.distance(centre) - radius)
            });
        }
        let centre = mean + x * circle.x + y * circle.y;
        let u = (points[0] - centre).reject_from_normalized(self.normal).try_normalize()?
            * circle.z
            * norm(x);
        Some(Ellipse { centre, u, v: self.normal.cross(u) })
    }

    /// Half the sweep of the arc between `ends` that is nearest to the points.
    fn half_sweep(&self, points: &[DVec3], [start, end]: [DVec3; 2]) -> f64 {
        let (middle, half) = (start.midpoint(end), 0.5 * (end - start));
        let (mut power, mut rise) = (0.0, 0.0);
        for offset in points.iter().map(|point| (*point - middle) / norm(half)) {
            let height = offset.dot(half.cross(self.normal)) / norm(half);
            power += height * (1.0 - offset.length_squared());
            rise += 2.0 * height * height;
        }
        rise.atan2(power)
    }

    fn between(&self, [start, end]: [DVec3; 2], half_sweep: f64) -> Option<Vec<Bezier>> {
        let half = 0.5 * (end - start);
        let outward = half.cross(self.normal);
        let circle = Ellipse {
            centre: start + half - outward / half_sweep.tan(),
            u: outward / half_sweep.sin(),
            v: half / half_sweep.sin(),
        };
        circle
            .arc(-half_sweep, 2.0 * half_sweep, Some([start, end]))
            .ok()
            .filter(|_| half_sweep > 0.0 && start != end)
    }

    fn between_tangents(&self, ends: [DVec3; 2], tangents: [DVec3; 2]) -> Vec<Vec<Bezier>> {
        let chord = ends[1] - ends[0];
        let angle = |from: DVec3, to: DVec3| self.normal.dot(from.cross(to)).atan2(from.dot(to));
        let angles = [angle(tangents[0], chord), angle(chord, tangents[1])];
        let half_sweep = angles[0].midpoint(angles[1]);
        let tilt = tangents.map(|tangent| tangent.dot(self.normal).abs());
        let miss = (half_sweep - angles[0]).abs().max(tilt[0]).max(tilt[1]);
        let circle = self.between(ends, half_sweep).filter(|_| miss < SMOOTH_ANGLE);
        // Where the tangents meet. Beyond a quarter turn a conic has a vertex, which is a turn.
        let apex = ends[0] + tangents[0] * norm(chord) * angles[1].sin() / (2.0 * half_sweep).sin();
        let apex = aligned(aligned(apex, ends[0], tangents[0]), ends[1], tangents[1]);
        let conic = Bezier::rational([ends[0], apex, ends[1]], [1.0, half_sweep.cos(), 1.0]).ok();
        let is_conic = circle.is_some()
            && miss > 0.1 * DEFAULT_TOLERANCE
            && 2.0 * half_sweep < FRAC_PI_2 + SMOOTH_ANGLE;
        conic.filter(|_| is_conic).map(|conic| vec![conic]).into_iter().chain(circle).collect()
    }
}
