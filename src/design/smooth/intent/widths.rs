//! The width of the stroke or the gap beside each place of an outline.

use glam::DVec3;
use rstar::primitives::Line;
use rstar::{AABB, RTree, SelectionFunction};

use crate::design::Document;
use crate::design::optimise::least_change::CELLS;
use crate::geometry::Bezier;

/// An outline faces a place if the sine of the angle between them is below this.
const FACING: f64 = 0.35;
/// Rays go along the normal, and with this slope to each side of it.
const SPREAD: f64 = 0.15;
/// What is nearer than this share of a segment's size is that segment, or a border along it.
const COINCIDENT: f64 = 0.004;
/// What is further than this many times a segment's size is no stroke or gap of that segment's.
const FARTHEST: f64 = 20.0;

/// All of a drawing's curves, as short lines.
pub struct Outlines(RTree<Line<[f64; 3]>>);

/// The part of a ray up to `length`, with a little room about it.
#[derive(Clone, Copy)]
struct Ray {
    origin: DVec3,
    direction: DVec3,
    length: f64,
    room: f64,
}

impl SelectionFunction<Line<[f64; 3]>> for Ray {
    fn should_unpack_parent(&self, envelope: &AABB<[f64; 3]>) -> bool {
        let [low, high] =
            [DVec3::from(envelope.lower()) - self.room, DVec3::from(envelope.upper()) + self.room]
                .map(|corner| (corner - self.origin) / self.direction);
        low.min(high).max_element().max(0.0) <= low.max(high).min_element().min(self.length)
    }
}

impl Outlines {
    pub fn of(document: &Document) -> Self {
        let lines = |curve: &Bezier| {
            let points: Vec<DVec3> =
                curve.positions(if curve.degree() == 1 { 1 } else { CELLS }).collect();
            (1..points.len()).map(move |i| Line::new(points[i - 1].into(), points[i].into()))
        };
        Self(RTree::bulk_load(document.segments().flat_map(lines).collect()))
    }

    /// For each step of a curve in the plane with this `normal`, the distance to the nearest outline
    /// that faces it or a step beside it. It is infinite beyond `reach`.
    pub fn widths(&self, curve: &Bezier, normal: DVec3, reach: f64) -> [f64; CELLS] {
        let (points, size): (Vec<DVec3>, f64) =
            (curve.positions(CELLS).collect(), curve.aabb().diagonal());
        let reach = reach.min(FARTHEST * size);
        let width = |cell: usize| {
            let tangent = (points[cell + 1] - points[cell]).try_normalize()?;
            let (origin, across) = (points[cell].midpoint(points[cell + 1]), normal.cross(tangent));
            let mut width = f64::INFINITY;
            // Short rays go first, so that a crowded drawing is not searched from end to end.
            let mut length = size.min(reach);
            loop {
                for (side, slope) in [1.0, -1.0]
                    .into_iter()
                    .flat_map(|side| [0.0, SPREAD, -SPREAD].map(|slope| (side, slope)))
                {
                    let direction = across * side + tangent * slope;
                    let ray = Ray {
                        origin,
                        direction,
                        length: length.min(width),
                        room: COINCIDENT * size,
                    };
                    let hits = self
                        .0
                        .locate_with_selection_function(ray)
                        .filter_map(|line| ray.hit(line, tangent, normal));
                    width = hits.fold(width, f64::min);
                }
                if width.is_finite() || length >= reach {
                    return Some(width);
                }
                length = reach.min(8.0 * length);
            }
        };
        let widths: [f64; CELLS] = std::array::from_fn(|cell| width(cell).unwrap_or(f64::INFINITY));
        std::array::from_fn(|cell| {
            widths[cell].min(widths[cell.saturating_sub(1)]).min(widths[(cell + 1).min(CELLS - 1)])
        })
    }
}

impl Ray {
    /// How far across the curve it meets a line that lies in its plane and faces it.
    fn hit(&self, line: &Line<[f64; 3]>, tangent: DVec3, normal: DVec3) -> Option<f64> {
        let (start, along) =
            (DVec3::from(line.from) - self.origin, DVec3::from(line.to) - DVec3::from(line.from));
        let cross = |a: DVec3, b: DVec3| a.cross(b).dot(normal);
        let [distance, share] =
            [along, self.direction].map(|by| cross(start, by) / cross(self.direction, along));
        let is_hit = (self.room..=self.length).contains(&distance)
            && (-1e-9..=1.0 + 1e-9).contains(&share)
            && start.dot(normal).abs().max(along.dot(normal).abs()) < self.room
            && cross(tangent, along).abs() < FACING * along.length();
        is_hit.then_some(distance)
    }
}
