//! What glam's vectors lack.

use glam::DVec3;

/// Directions whose angle has a smaller sine are parallel. It is the flatness under which a curve
/// counts as planar.
pub(crate) const PARALLEL: f64 = 1e-6;
/// Above this cosine, a unit vector lies along an axis.
pub(crate) const ALONG_AXIS: f64 = 0.999_999;

/// Whether two unit vectors point the same way, or opposite ways.
pub(crate) fn is_parallel(a: DVec3, b: DVec3) -> bool {
    a.cross(b).length() < PARALLEL
}

/// What points up in a view from the side of the unit vector `back`: +y, unless it looks along y.
pub(crate) fn upward(back: DVec3) -> DVec3 {
    if back.y.abs() < ALONG_AXIS { DVec3::Y } else { DVec3::NEG_Z * back.y.signum() }
}

/// A vector's length, without overflow or underflow in its square.
pub(crate) fn norm(vector: DVec3) -> f64 {
    let squared = vector.length_squared();
    if squared.is_normal() { squared.sqrt() } else { vector.x.hypot(vector.y).hypot(vector.z) }
}

/// A point as the key of a map.
pub(crate) fn bits(point: DVec3) -> [u64; 3] {
    point.to_array().map(|coordinate| (coordinate + 0.0).to_bits())
}
