//! A run's control points in whole steps of a grid, and what ties them together.

use std::collections::HashMap;

use glam::{DAffine2, DVec2, DVec3};

use super::intent::anchors;
use super::intent::likeness::symmetries_of;
use super::task::Task;
use crate::design::edit::Grid;
use crate::design::optimise::least_change::Original;
use crate::geometry::Bezier;
use crate::geometry::algebra::bernstein::Row;
use crate::geometry::curve::distance::Chain;
use crate::geometry::vector::bits;

/// A segment's movement is measured at these values of t.
const PLACES: [f64; 5] = [0.1, 0.3, 0.5, 0.7, 0.9];

/// A coarse grid may move a curve by this many steps, whatever the tolerance.
const FARTHEST: f64 = 0.75;

/// Where other runs have put the points that they share with this one.
pub type Given = HashMap<[u64; 3], DVec3>;

/// A place on the unrounded curve, in steps.
pub struct Gauge {
    /// Each control point's share in it.
    pub shares: Row<f64>,
    pub normal: DVec2,
    /// How far it is from the original along the normal, and how far it may be.
    pub offset: f64,
    pub limit: f64,
}

pub struct Span {
    pub points: Row<usize>,
    pub weights: Row<f64>,
    pub gauges: Vec<Gauge>,
}

/// A run's control points, in steps.
pub struct Lattice {
    pub exact: Vec<DVec2>,
    pub points: Vec<DVec2>,
    /// 1 for each coordinate that may move, and else 0.
    pub freedom: Vec<DVec2>,
    /// Whether each is an anchor that stays midway between its handles.
    pub is_implied: Vec<bool>,
    /// The points that move with each as its images, and how.
    pub images: Vec<Vec<(usize, DAffine2)>>,
    pub spans: Vec<Span>,
    /// The tangents of an open run, each with whether it ends at a corner.
    pub ends: Option<[(DVec2, bool); 2]>,
    pub length: f64,
    /// For the joint at each span's start, and an open run's end: its legs, if it was drawn on the grid.
    pub drawn_legs: Vec<Option<[DVec2; 2]>>,
    /// No place moves further than this from the original.
    pub farthest: f64,
}

impl Lattice {
    pub fn new(
        task: &Task,
        original: &Original,
        curves: &[Bezier],
        (grid, step): (&Grid, f64),
        within: f64,
        given: &Given,
    ) -> Self {
        let (closed, flat) = (task.run.closed, |point: DVec3| point.truncate() / step);
        let mut all: Vec<DVec3> =
            curves.iter().flat_map(|curve| &curve.points()[..curve.degree()]).copied().collect();
        all.extend((!closed).then(|| curves[curves.len() - 1].end()));
        let (count, old) = (all.len(), Chain::new(&task.curves));
        let mut lattice = Self {
            exact: all.iter().copied().map(flat).collect(),
            points: all
                .iter()
                .map(|point| flat(grid.nearest(*given.get(&bits(*point)).unwrap_or(point))).round())
                .collect(),
            freedom: vec![DVec2::ONE; count],
            is_implied: vec![false; count],
            images: vec![Vec::new(); count],
            spans: Vec::new(),
            drawn_legs: drawn_legs(task, curves, step),
            farthest: (0.95 * within / step).max(FARTHEST),
            ends: original.ends.map(|ends| {
                [0, 1].map(|end| {
                    (ends[end].tangent.unwrap_or_default().truncate(), task.corners[end])
                })
            }),
            length: curves.iter().map(Bezier::length).sum::<f64>() / step,
        };
        let mut first = 0;
        for (number, (curve, anchor)) in
            curves.iter().zip(anchors(curves, closed, task.normal)).enumerate()
        {
            let gauge = |t: f64| {
                let (point, nearest) = (curve.position(t), old.nearest(curve.position(t)));
                let foot = original.foot(point, nearest.segment as f64 + nearest.t);
                let normal = curve.frame(t).0.truncate().perp();
                let unit = |i: usize| {
                    Bezier::from_blends(
                        curve
                            .weights()
                            .iter()
                            .zip(0..)
                            .map(|(w, j)| (DVec3::splat((i == j).into()), *w))
                            .collect(),
                    )
                };
                let limit = foot.limit.max(1.05 * foot.offset.length()).min(within - foot.spent);
                let shares = (0..=curve.degree()).map(|i| unit(i).position(t).x).collect();
                Gauge {
                    shares,
                    normal,
                    offset: normal.dot(flat(foot.offset)),
                    limit: 0.95 * limit / step,
                }
            };
            let points: Row<usize> =
                (first..=first + curve.degree()).map(|index| index % count).collect();
            let source = old.nearest(curve.position(0.5)).segment;
            if task.frozen[source] {
                points.iter().for_each(|index| lattice.freedom[*index] = DVec2::ZERO);
            }
            if let Some(tangent) = anchor.tangent.filter(|_| !task.frozen[source]) {
                lattice.align(first, tangent.truncate());
            }
            let is_pinned = original.segments[source].anchor.position == Some(curve.start());
            lattice.freedom[first] *= f64::from(!is_pinned);
            lattice.is_implied[first] =
                task.midway.get(number) == Some(&true) && (closed || number > 0);
            lattice.spans.push(Span {
                points,
                weights: curve.weights().into(),
                gauges: PLACES.map(gauge).into(),
            });
            first += curve.degree();
        }
        for (end, [anchor, handle]) in
            [[0, 1], [count - 1, count - 2]].into_iter().enumerate().filter(|_| !closed)
        {
            let tangent = lattice.ends.map_or(DVec2::ZERO, |ends| ends[end].0);
            if tangent.x * tangent.y == 0.0 {
                lattice.align(anchor, tangent);
            }
            lattice.freedom[anchor] = DVec2::ZERO;
            lattice.freedom[handle] *= f64::from(!original.rigid_ends[end]);
        }
        lattice.tie_images(curves, closed, step);
        (0..count).for_each(|index| lattice.imply(index));
        lattice
    }

    /// The points before and after one. An end stands for what it lacks.
    pub fn beside(&self, index: usize) -> [usize; 2] {
        let count = self.points.len();
        match self.ends {
            Some(_) => [index.saturating_sub(1), (index + 1).min(count - 1)],
            None => [(index + count - 1) % count, (index + 1) % count],
        }
    }

    /// Keeps an anchor and its handles on one line of the grid.
    fn align(&mut self, anchor: usize, axis: DVec2) {
        let (along, level) = (axis.abs(), self.points[anchor]);
        for index in self.beside(anchor).into_iter().chain([anchor]) {
            self.freedom[index] *= along;
            self.points[index] = self.points[index] * along + level * (1.0 - along);
        }
    }

    /// Makes points move together under each symmetry that the grid has too.
    fn tie_images(&mut self, curves: &[Bezier], closed: bool, step: f64) {
        let key = |point: DVec2| (point * 1e3 + 0.371).floor().as_i64vec2();
        let indices: HashMap<_, usize> =
            self.exact.iter().map(|point| key(*point)).zip(0..).collect();
        for symmetry in &symmetries_of(curves, closed, 1e-5 * step)[1..] {
            let (matrix, shift) =
                (symmetry.map.matrix3, symmetry.map.translation.truncate() / step);
            let map =
                DAffine2::from_cols(matrix.x_axis.truncate(), matrix.y_axis.truncate(), shift);
            let whole = DAffine2::from_cols_array(&map.to_cols_array().map(f64::round));
            for index in (0..self.exact.len()).filter(|_| map.abs_diff_eq(whole, 1e-4)) {
                self.images[index].extend(
                    indices
                        .get(&key(whole.transform_point2(self.exact[index])))
                        .map(|image| (*image, whole)),
                );
            }
        }
        for index in 0..self.exact.len() {
            for (image, map) in
                self.images[index].clone().into_iter().filter(|image| image.0 > index)
            {
                let is_free = self.freedom[image] != DVec2::ZERO;
                self.points[image] = if is_free {
                    map.transform_point2(self.points[index])
                } else {
                    self.points[image]
                };
            }
        }
    }

    fn imply(&mut self, index: usize) {
        if self.is_implied[index] {
            let [before, after] = self.beside(index);
            self.points[index] = self.points[before].midpoint(self.points[after]);
        }
    }

    /// Puts some points at these places, with all that follows them. Says whether they could go there.
    pub fn put(&mut self, indices: &[usize], places: &[DVec2]) -> bool {
        for (&index, &place) in indices.iter().zip(places) {
            self.points[index] = place;
        }
        for (&index, &place) in indices.iter().zip(places) {
            for number in 0..self.images[index].len() {
                let (image, map) = self.images[index][number];
                if !indices.contains(&image) && self.freedom[image] != DVec2::ZERO {
                    self.points[image] = map.transform_point2(place);
                    self.beside(image).into_iter().for_each(|beside| self.imply(beside));
                } else if !self.is_implied[image]
                    && self.points[image] != map.transform_point2(place)
                    && indices.contains(&image)
                {
                    return false;
                }
            }
            self.beside(index).into_iter().for_each(|beside| self.imply(beside));
        }
        true
    }

    /// The spans within `reach` of a joint, in order, each once.
    pub fn near(&self, joint: usize, reach: usize) -> Vec<usize> {
        let count = self.spans.len();
        match self.ends {
            Some(_) => (joint.saturating_sub(reach)..(joint + reach).min(count)).collect(),
            None if 2 * reach >= count => (0..count).collect(),
            None => {
                (joint + count - reach..joint + count + reach).map(|span| span % count).collect()
            }
        }
    }

    /// The tangent and the curvature at a span's start, or at its end.
    pub fn tip(&self, span: usize, at_end: bool) -> (DVec2, f64) {
        let Span { points, weights, .. } = &self.spans[span];
        let (degree, sign) = (points.len() - 1, if at_end { -1.0 } else { 1.0 });
        let [a, b, c] = [0, 1, 2].map(|i| if at_end { degree - i } else { i });
        let (leg, next) = (
            self.points[points[b]] - self.points[points[a]],
            self.points[points[c]] - self.points[points[b]],
        );
        let factor = (degree - 1) as f64 / degree as f64 * weights[a] * weights[c]
            / (weights[b] * weights[b]);
        let length = leg.length();
        (sign * leg / length, sign * factor * leg.perp_dot(next) / length.powi(3))
    }
}

/// See [`Lattice::drawn_legs`]. An end has one leg, given twice.
fn drawn_legs(task: &Task, curves: &[Bezier], step: f64) -> Vec<Option<[DVec2; 2]>> {
    let (old, count) = (&task.drawn, curves.len());
    let legs = |joint: usize| {
        let leg = |curve: &Bezier, i: usize| {
            (curve.points()[i + 1] - curve.points()[i]).truncate() / step
        };
        let before = joint.checked_sub(1).or(task.run.closed.then_some(count - 1));
        let before = before.map(|before| leg(&old[before], old[before].degree() - 1));
        let after =
            old.get(if task.run.closed { joint % count } else { joint }).map(|after| leg(after, 0));
        let legs = [before.or(after)?, after.or(before)?];
        let is_whole = |leg: &DVec2| leg.distance(leg.round()) < 1e-6 && leg.round() != DVec2::ZERO;
        legs.iter().all(is_whole).then(|| legs.map(DVec2::round))
    };
    (0..=count).map(|joint| (old.len() == count).then(|| legs(joint))?).collect()
}
