//! Where a drawing's contours cross, and where an edit has made them do so.

use glam::DVec3;
use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{RTree, RTreeObject};

use super::drawing::{Document, Place};
use crate::geometry::Bezier;
use crate::geometry::curve::distance::boxes;
use crate::geometry::vector::norm;

/// Curves are followed to this share of their size, so a shallower overlap can pass unseen.
const FLATNESS: f64 = 1e-6;
/// No curve needs more halvings than this to be that flat, unless it has a cusp.
const MAX_HALVINGS: u32 = 20;
/// Contours that meet at an angle with a smaller sine only touch.
const GRAZING: f64 = 0.02;

/// A point that two segments share, other than the joint between them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Intersection {
    /// The two segments, the earlier first.
    pub between: [Place; 2],
    /// The point.
    pub position: DVec3,
    /// The sine of the angle between them there.
    sine: f64,
}

impl Intersection {
    /// Whether the two only touch, or lie along each other.
    pub(crate) fn is_grazing(&self) -> bool {
        self.sine < GRAZING
    }
}

impl Document {
    /// Where this document's segments cross and those of `before` did not. The two must have the
    /// same paths, in which no curve has moved further than `moved`.
    pub fn new_crossings(&self, before: &Self, moved: f64) -> Vec<Intersection> {
        let is_changed: Vec<bool> = self
            .paths
            .iter()
            .zip(&before.paths)
            .map(|(new, old)| new.segments != old.segments)
            .collect();
        let is_wanted =
            |paths: [usize; 2]| paths.iter().any(|path| is_changed.get(*path) == Some(&true));
        let mut found = self.intersections(&is_wanted);
        if found.is_empty() {
            return found;
        }
        let entries = before
            .intersections(&is_wanted)
            .into_iter()
            .map(|old| GeomWithData::new(old.position.to_array(), old));
        let known = RTree::bulk_load(entries.collect());
        // The smaller the angle at which two contours cross, the further that place slides.
        let slide = |sine: f64| 2.0 * moved * (1.0 + if sine < GRAZING { 0.0 } else { 1.0 / sine });
        found.retain(|new| {
            !known.locate_within_distance(new.position.into(), slide(GRAZING).powi(2)).any(|old| {
                old.data.between.map(|place| place.path) == new.between.map(|place| place.path)
                    && norm(old.data.position - new.position) <= slide(old.data.sine)
            })
        });
        found
    }

    /// Whether the boxes of the segments of the wanted paths, added up, overlap more than `limit` others.
    pub(crate) fn is_crowded(&self, is_wanted: impl Fn(usize) -> bool, limit: usize) -> bool {
        let index = boxes(self.segments().zip(self.places()));
        let own = index.iter().filter(|entry| is_wanted(entry.data.path));
        let near =
            own.flat_map(|own| index.locate_in_envelope_intersecting(&own.envelope()).skip(1));
        near.take(limit + 1).count() > limit
    }

    /// Those between the pairs of paths that are wanted, in order.
    fn intersections(&self, is_wanted: &(dyn Fn([usize; 2]) -> bool + Sync)) -> Vec<Intersection> {
        let index = boxes(self.segments().zip(self.places()));
        let entries: Vec<_> = index.iter().collect();
        let of_segment = |own: &&GeomWithData<Rectangle<[f64; 3]>, Place>| {
            let near = index.locate_in_envelope_intersecting(&own.envelope());
            let pairs = near
                .map(|other| [own.data, other.data])
                .filter(|[a, b]| a < b && is_wanted([a.path, b.path]));
            pairs.flat_map(|between| self.intersections_of(between)).collect::<Vec<_>>()
        };
        let mut found: Vec<Intersection> = entries.par_iter().flat_map_iter(of_segment).collect();
        found.sort_by_key(|intersection| intersection.between);
        found
    }

    fn intersections_of(&self, between: [Place; 2]) -> Vec<Intersection> {
        let [a, b] = between.map(|place| &self.paths[place.path].segments[place.segment]);
        if a.points() == b.points() || a.points().iter().eq(b.points().iter().rev()) {
            return Vec::new();
        }
        let flatness = FLATNESS * a.aabb().diagonal().max(b.aabb().diagonal());
        let mut found = Vec::new();
        halve([a, b], flatness, 2 * MAX_HALVINGS, &mut |position, sine| {
            found.push(Intersection { between, position, sine });
        });
        let is_end = |curve: &Bezier, point: DVec3| {
            norm(curve.start() - point).min(norm(curve.end() - point)) <= 4.0 * flatness
        };
        found.retain(|own| !(is_end(a, own.position) && is_end(b, own.position)));
        found.dedup_by(|a, b| norm(a.position - b.position) <= 4.0 * flatness);
        found
    }
}

/// How far the control points stand from the chord.
fn bulge(curve: &Bezier) -> f64 {
    let along = (curve.end() - curve.start()).normalize_or_zero();
    let offsets = curve.points().iter().map(|point| *point - curve.start());
    offsets.map(|offset| norm(offset - along * along.dot(offset))).fold(0.0, f64::max)
}

/// Halves the curves until they are apart or flat, and tells `found` where the flat parts meet.
fn halve([a, b]: [&Bezier; 2], flatness: f64, halvings: u32, found: &mut dyn FnMut(DVec3, f64)) {
    let (own, other) = (a.aabb(), b.aabb());
    if (own.min - other.max).max(other.min - own.max).max_element() > flatness {
        return;
    }
    let bulges = [a, b].map(bulge);
    let (gap, position, sine) = nearest_of_chords(a, b);
    if gap > bulges[0] + bulges[1] + flatness && [a, b].into_iter().all(stays_beside_chord) {
        return;
    }
    if bulges[0].max(bulges[1]) <= flatness || halvings == 0 {
        if gap <= 0.1 * flatness && sine > 0.0 {
            found(position, sine);
        }
    } else {
        let (curved, other) = if bulges[0] >= bulges[1] { (a, b) } else { (b, a) };
        for half in <[Bezier; 2]>::from(curved.split(0.5)) {
            halve([&half, other], flatness, halvings - 1, found);
        }
    }
}

/// Whether no control point reaches past either end of the chord.
fn stays_beside_chord(curve: &Bezier) -> bool {
    let chord = curve.end() - curve.start();
    curve.points().iter().all(|point| {
        chord.dot(*point - curve.start()) >= 0.0 && chord.dot(*point - curve.end()) <= 0.0
    })
}

/// The distance between two chords, the first one's nearest point, and the sine of their angle.
fn nearest_of_chords(a: &Bezier, b: &Bezier) -> (f64, DVec3, f64) {
    let (u, v, offset) = (a.end() - a.start(), b.end() - b.start(), b.start() - a.start());
    let (along, other) = (u.normalize_or_zero(), v.normalize_or_zero());
    let across = along.cross(other);
    let onto = |point: DVec3, direction: DVec3, length: f64| {
        direction * direction.dot(point).clamp(0.0, length)
    };
    let share = offset.cross(other).dot(across) / across.length_squared();
    let first = along * if share.is_finite() { share.clamp(0.0, norm(u)) } else { 0.0 };
    let second = offset + onto(first - offset, other, norm(v));
    let first = onto(second, along, norm(u));
    (norm(first - second), a.start() + first, across.length())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::design::{Path, Units};

    /// An arch of this height under a line at height 1, and a post that crosses both.
    fn arch(height: f64) -> Document {
        let curves = [
            vec![[0.0, 0.0, 0.0], [1.0, 2.0 * height, 0.0], [2.0, 0.0, 0.0]],
            vec![[0.0, 1.0, 0.0], [2.0, 1.0, 0.0]],
            vec![[0.5, 0.0, 0.0], [0.5, 2.0, 0.0]],
        ];
        Document::new(
            Units::None,
            curves.map(|points| Path::new(vec![Bezier::new(points).unwrap()])).into(),
        )
    }

    #[test]
    fn only_crossings_that_were_not_there_are_new() {
        assert_eq!(arch(0.9999).new_crossings(&arch(0.99), 0.01), []);
        for before in [0.995, 1.0] {
            let found = arch(1.0025).new_crossings(&arch(before), 0.01);
            assert_eq!(found.len(), 2, "{found:?}");
            for crossing in found {
                assert_eq!(crossing.between.map(|place| place.path), [0, 1]);
                assert!(((crossing.position.x - 1.0).abs() - 0.04994).abs() < 1e-4, "{crossing:?}");
            }
        }
    }
}
