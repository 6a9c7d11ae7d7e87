//! Fewer vertices for a closed polygon, by Douglas and Peucker's method.

use glam::DVec2;

use crate::geometry::polygon::distance_to_edge;

/// A small loop keeps its shape: it may change by at most this share of its width.
const OWN_SHARE: f64 = 0.01;
/// Distances within this share of each other are a tie, which the first wins. So rounding does not
/// choose a vertex from the middle of a straight edge.
const TIE: f64 = 1e-7;

/// At least three vertices, whose polygon is within `tolerance` of this one, and this one of it.
/// `None` if the loop is no wider than `least`.
pub fn simplified(mut places: Vec<DVec2>, tolerance: f64, least: f64) -> Option<Vec<DVec2>> {
    places.dedup();
    let (start, _) = farthest(&places, |place| place.distance(places[0]))?;
    places.rotate_left(start);
    let (opposite, width) = farthest(&places, |place| place.distance(places[0]))?;
    if width <= least {
        return None;
    }
    let tolerance = tolerance.min(OWN_SHARE * width);
    places.push(places[0]);
    let (mut kept, mut pending) = (Vec::new(), vec![(opposite, places.len() - 1), (0, opposite)]);
    while let Some((from, to)) = pending.pop() {
        let (a, b) = (places[from], places[to]);
        // The two halves are divided in any case, so that a sliver does not become a line.
        let is_half = (from, to) == (0, opposite) || (from, to) == (opposite, places.len() - 1);
        let allowed = if is_half { TIE * tolerance } else { tolerance };
        match farthest(&places[from + 1..to], |place| distance_to_edge(place, a, b)) {
            Some((index, distance)) if distance > allowed => {
                pending.extend([(from + 1 + index, to), (from, from + 1 + index)]);
            }
            _ => kept.push(a),
        }
    }
    if let [a, b] = kept[..] {
        kept.push(a.midpoint(b) + (b - a).perp() * (least / width));
    }
    Some(kept)
}

fn farthest(places: &[DVec2], distance: impl Fn(DVec2) -> f64) -> Option<(usize, f64)> {
    let distances = places.iter().map(|place| distance(*place)).enumerate();
    distances.reduce(|best, next| if next.1 > best.1 * (1.0 + TIE) { next } else { best })
}
