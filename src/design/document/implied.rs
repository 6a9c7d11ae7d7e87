//! The anchors that a TrueType outline implies and does not store.

use glam::DVec3;

use crate::geometry::Bezier;

/// Points that are nearer than this share of their segments' size differ only by rounding.
const SAME: f64 = 1e-12;

pub fn is_midway(point: DVec3, from: DVec3, to: DVec3) -> bool {
    let noise = 4.0 * f64::EPSILON * point.abs().max_element();
    from.midpoint(to).distance(point) <= SAME * from.distance(to) + noise
}

/// Whether two segments are quadratics that meet midway between their handles.
pub fn is_implied(before: &Bezier, after: &Bezier) -> bool {
    matches!((before.points(), after.points()), ([_, from, _], [own, to, _])
        if is_midway(*own, *from, *to))
}
