//! Polygons, in the plane or in space.

use std::ops::{Add, Mul, Sub};

use glam::DVec2;

/// The part of a polygon on which the affine function `height` is not negative. If that is in several
/// pieces, edges along the cut join them.
pub fn clipped<P>(corners: &[P], height: impl Fn(P) -> f64) -> Vec<P>
where
    P: Copy + Add<Output = P> + Sub<Output = P> + Mul<f64, Output = P>,
{
    let mut kept = Vec::new();
    for (&a, &b) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let (from, to) = (height(a), height(b));
        kept.extend((from >= 0.0).then_some(a));
        kept.extend(((from >= 0.0) != (to >= 0.0)).then(|| a + (b - a) * (from / (from - to))));
    }
    kept
}

/// The distance from a place to the edge from `a` to `b`.
pub fn distance_to_edge(place: DVec2, a: DVec2, b: DVec2) -> f64 {
    let share = (place - a).dot(b - a) / a.distance_squared(b).max(f64::MIN_POSITIVE);
    place.distance(a + (b - a) * share.clamp(0.0, 1.0))
}

/// The least and the greatest corner of the rectangle around some places, if there are any.
pub fn extent(places: impl IntoIterator<Item = DVec2>) -> Option<[DVec2; 2]> {
    let mut places = places.into_iter();
    let first = places.next()?;
    Some(places.fold([first; 2], |[min, max], place| [min.min(place), max.max(place)]))
}
