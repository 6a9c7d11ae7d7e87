//! Distances to a chain of curves, and between two chains.

use glam::DVec3;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use super::bezier::Bezier;
use crate::geometry::vector::norm;

/// Samples along each curve, for each order of its degree. A distance between two curves has no
/// more humps than their degrees allow, and each hump is then climbed.
const SAMPLES_PER_DEGREE: usize = 6;
/// A hump whose samples stay below this share of the greatest distance cannot exceed it.
const WORTH_CLIMBING: f64 = 0.7;
/// Each halves the stretch that holds a hump's top.
const CLIMBING_STEPS: u32 = 7;

pub type Boxes<T> = RTree<GeomWithData<Rectangle<[f64; 3]>, T>>;

/// An index of the curves' boxes, each with its datum.
pub fn boxes<'a, T>(curves: impl Iterator<Item = (&'a Bezier, T)>) -> Boxes<T> {
    let entry = |(curve, datum): (&Bezier, T)| {
        GeomWithData::new(
            Rectangle::from_corners(curve.aabb().min.into(), curve.aabb().max.into()),
            datum,
        )
    };
    RTree::bulk_load(curves.map(entry).collect())
}

impl Bezier {
    /// The greatest distance from a point of either curve to the other. Each hump among samples of
    /// the distance is followed to its top.
    pub fn deviation(&self, other: &Self) -> f64 {
        let [own, other] = [self, other].map(|curve| Chain::new(std::slice::from_ref(curve)));
        own.deviation(&other)
    }
}

/// A place on a chain, and its distance from some point.
#[derive(Clone, Copy, Debug)]
pub struct Nearest {
    pub segment: usize,
    pub t: f64,
    pub distance: f64,
}

/// Curves, indexed so that the distance to them takes logarithmic time.
pub struct Chain<'a> {
    curves: &'a [Bezier],
    boxes: Boxes<usize>,
}

impl<'a> Chain<'a> {
    pub fn new(curves: &'a [Bezier]) -> Self {
        Self { curves, boxes: boxes(curves.iter().zip(0..)) }
    }

    /// The place on the curves that is nearest to a point.
    pub fn nearest(&self, point: DVec3) -> Nearest {
        let mut nearest = Nearest { segment: 0, t: 0.0, distance: f64::INFINITY };
        for entry in self.boxes.nearest_neighbor_iter(&point.into()) {
            let corner = DVec3::from(entry.geom().nearest_point(&point.into()));
            if norm(corner - point) >= nearest.distance {
                break;
            }
            let (t, distance) = self.curves[entry.data].nearest(point);
            if distance < nearest.distance {
                nearest = Nearest { segment: entry.data, t, distance };
            }
        }
        nearest
    }

    pub fn distance(&self, point: DVec3) -> f64 {
        self.nearest(point).distance
    }

    /// Whether a point is within `reach` of one of the curves.
    pub fn is_near(&self, point: DVec3, reach: f64) -> bool {
        let mut near = self.boxes.locate_within_distance(point.into(), reach * reach);
        near.any(|entry| self.curves[entry.data].nearest(point).1 <= reach)
    }

    /// The greatest distance from a point of either chain to the other.
    pub fn deviation(&self, other: &Self) -> f64 {
        self.farthest_from(other).max(other.farthest_from(self))
    }

    fn farthest_from(&self, other: &Self) -> f64 {
        let mut humps = Vec::new();
        for curve in self.curves {
            let count = SAMPLES_PER_DEGREE * curve.degree();
            let step = 1.0 / count as f64;
            let distances: Vec<f64> =
                curve.positions(count).map(|point| other.distance(point)).collect();
            let is_hump = |i: &usize| {
                distances[*i] >= distances[i.saturating_sub(1)].max(distances[count.min(i + 1)])
            };
            humps.extend(
                (0..=count).filter(is_hump).map(|i| (distances[i], curve, i as f64 * step, step)),
            );
        }
        let sampled = humps.iter().fold(0.0, |greatest, hump| hump.0.max(greatest));
        let climbed = |(mut top, curve, mut t, mut step): (f64, &Bezier, f64, f64)| {
            for _ in 0..CLIMBING_STEPS {
                step *= 0.5;
                for place in [(t - step).max(0.0), (t + step).min(1.0)] {
                    let distance = other.distance(curve.position(place));
                    if distance > top {
                        (top, t) = (distance, place);
                    }
                }
            }
            top
        };
        humps
            .into_iter()
            .filter(|hump| hump.0 > WORTH_CLIMBING * sampled)
            .map(climbed)
            .fold(sampled, f64::max)
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec3;

    use super::*;
    use crate::geometry::random::Sampler;

    #[test]
    fn deviation_finds_the_top_of_a_hump_between_samples() {
        // x = 3t and y = 3(t − t³), whose greatest value is 2 / √3.
        let heights = [(0.0, 0.0), (1.0, 1.0), (2.0, 2.0), (3.0, 0.0)];
        let arch = Bezier::new(heights.map(|(x, y)| dvec3(x, y, 0.0))).unwrap();
        let chord = Bezier::new([arch.start(), arch.end()]).unwrap();
        assert!((chord.deviation(&arch) - 2.0 / 3f64.sqrt()).abs() < 1e-6);
    }

    #[test]
    fn deviation_agrees_with_dense_samples() {
        let mut sampler = Sampler::new(1);
        for trial in 0..60 {
            let curve = sampler.monotone_curve(2 + trial % 5, trial % 2 == 0, trial % 3 == 0);
            let moves: Vec<DVec3> =
                curve.points().iter().map(|_| 0.1 * sampler.direction()).collect();
            let is_inner = |index: usize| (1..curve.degree()).contains(&index);
            let other = curve
                .map_points(
                    |index, point| if is_inner(index) { point + moves[index] } else { point },
                )
                .unwrap();
            let dense = |from: &Bezier, to: &Bezier| {
                from.positions(400).map(|point| to.nearest(point).1).fold(0.0, f64::max)
            };
            let ratio = curve.deviation(&other) / dense(&curve, &other).max(dense(&other, &curve));
            assert!((ratio - 1.0).abs() < 1e-3, "trial {trial}: {ratio}");
        }
    }
}
