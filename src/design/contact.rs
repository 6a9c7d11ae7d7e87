//! What a segment's ends touch, in its own path or in another.

use glam::DVec3;

use super::document::{Document, Place};
use crate::geometry::Bezier;
use crate::geometry::bezier::norm;

/// Tangents that miss a straight line by less than this angle are taken to be meant as smooth.
/// Drawings with rounded coordinates need the room.
pub const SMOOTH_ANGLE: f64 = 5e-3;
/// Ends this near each other, for the segment's size, touch.
const TOUCHING: f64 = 1e-6;

/// A segment as it leaves one of its ends.
fn leaving(curve: &Bezier, at_end: bool) -> Bezier {
    if at_end { curve.reversed() } else { curve.clone() }
}

impl Document {
    /// The segments that touch an end of the one at `place`, each as it leaves there.
    pub(crate) fn touching(&self, place: Place, at_end: bool) -> Vec<Bezier> {
        let (own, tip) =
            (
                &self.paths[place.path],
                |curve: &Bezier, at_end| if at_end { curve.end() } else { curve.start() },
            );
        let curve = &own.segments[place.segment];
        let beside = if at_end { own.next(place.segment) } else { own.previous(place.segment) };
        let others = self.paths.iter().enumerate().filter(|(index, _)| *index != place.path);
        let ends = others
            .flat_map(|(_, path)| [(path.segments.first(), false), (path.segments.last(), true)]);
        let (point, reach) = (tip(curve, at_end), TOUCHING * curve.aabb().diagonal());
        ends.chain([(beside.map(|segment| &own.segments[segment]), !at_end)])
            .filter_map(|(other, at_end)| Some((other?, at_end)))
            .filter(|(other, at_end)| norm(tip(other, *at_end) - point) <= reach)
            .map(|(other, at_end)| leaving(other, at_end))
            .collect()
    }

    /// For each smooth joint that this Bézier point is the handle of: whether it is at the segment's
    /// end, and the tangent along which the handle can slide and keep it smooth.
    pub(crate) fn rails(&self, place: Place, point: usize) -> Vec<(bool, DVec3)> {
        let curve = &self.paths[place.path].segments[place.segment];
        let rail = |at_end: bool| {
            let handle = if at_end { curve.degree() - 1 } else { 1 };
            let tangent = leaving(curve, at_end)
                .start_tangent()
                .filter(|_| point == handle && curve.degree() > 1)?;
            let is_opposite = |other: &Bezier| {
                other.start_tangent().is_some_and(|other| (other + tangent).length() < SMOOTH_ANGLE)
            };
            self.touching(place, at_end).iter().any(is_opposite).then_some((at_end, tangent))
        };
        [false, true].into_iter().filter_map(rail).collect()
    }
}
