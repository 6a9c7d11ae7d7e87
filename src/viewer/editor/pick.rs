//! Which control points are on show, and what lies under the pointer.

use glam::{DVec2, DVec3};

use super::state::Editor;
use crate::design::edit::Selection;
use crate::design::{Control, Document, Place};
use crate::draw::Lens;
use crate::geometry::Bezier;
use crate::geometry::polygon::extent;

/// How near the pointer must come, in points.
pub const REACH: f64 = 9.0;

/// This many segments on each side of the selected one show their handles, combs and plots.
const NEIGHBOURS: usize = 16;

/// While at most this many segments are in view, every anchor is on show.
const FEW_SEGMENTS: usize = 200;

/// Up to this many selected points show their handles, and up to that many show at all.
const FEW_POINTS: usize = 12;
const MOST_POINTS: usize = 2000;

/// A control point that can be picked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ControlPoint {
    pub place: Place,
    pub point: usize,
    pub position: DVec3,
    pub is_anchor: bool,
}

impl ControlPoint {
    pub fn selection(&self) -> Selection {
        Selection::new(self.place, Some(self.point))
    }
}

impl Editor {
    /// The selected path, and the segments of it that are shown in detail, in order.
    pub fn neighbourhood(&self) -> Option<(usize, Vec<usize>)> {
        let (place, _) = self.active()?;
        Some((
            place.path,
            self.document().paths[place.path].segments_around(place.segment, NEIGHBOURS),
        ))
    }

    /// The segments that show their handles, path by path. A selected segment comes first.
    pub fn detailed(&self) -> Vec<(usize, Vec<usize>)> {
        if let Some(((place, _), (path, near))) = self.active().zip(self.neighbourhood()) {
            let others = near.into_iter().filter(|segment| *segment != place.segment);
            return vec![(path, std::iter::once(place.segment).chain(others).collect())];
        }
        let items = self.many.items.iter();
        let points =
            items.filter(|item| item.point.is_some() && self.many.items.iter().len() <= FEW_POINTS);
        let around = |place: Place| {
            (place.path, self.document().paths[place.path].segments_around(place.segment, 1))
        };
        points.map(|item| around(item.place)).collect()
    }

    /// The control points on show, those of the selected segment first.
    pub fn control_points(&self) -> Vec<ControlPoint> {
        let (document, mut points) = (self.document(), Vec::new());
        let Some(lens) = self.lens() else { return points };
        for (path, segments) in self.detailed() {
            points.extend(points_of(document, path, segments.into_iter()));
        }
        let is_in_view = |(_, curve): &(Place, &Bezier)| {
            [curve.start(), curve.end()].into_iter().any(|end| lens.pixel_in_view(end).is_some())
        };
        let in_view = document.places().zip(document.segments()).filter(is_in_view);
        let few: Vec<Place> = in_view.map(|own| own.0).take(FEW_SEGMENTS + 1).collect();
        for own in few.chunk_by(|a, b| a.path == b.path).filter(|_| few.len() <= FEW_SEGMENTS) {
            let all = points_of(document, own[0].path, own.iter().map(|place| place.segment));
            points.extend(all.filter(|point| point.is_anchor));
        }
        points.extend(self.selected_control_points());
        points
    }

    /// The points among many that are selected, unless they are too many to show.
    pub fn selected_control_points(&self) -> Vec<ControlPoint> {
        if self.many.items.iter().len() > MOST_POINTS {
            return Vec::new();
        }
        let items: Vec<Selection> =
            self.many.items.iter().filter(|item| item.point.is_some()).collect();
        let of_path = |own: &[Selection]| {
            let all = points_of(
                self.document(),
                own[0].place.path,
                own.iter().map(|item| item.place.segment),
            );
            all.filter(|point| own.binary_search(&point.selection()).is_ok()).collect::<Vec<_>>()
        };
        items.chunk_by(|a, b| a.place.path == b.place.path).flat_map(of_path).collect()
    }

    /// Whether `position` is within reach of the pointer.
    pub fn is_pointed_at(&self, position: DVec3) -> bool {
        let pixel = self.lens().and_then(|lens| lens.project(position));
        pixel.is_some_and(|pixel| pixel.distance(self.pointer.position) <= REACH * self.scale)
    }

    /// Where the pointer is on the plane of constant depth through `point`.
    pub fn under_pointer(&self, point: DVec3) -> Option<DVec3> {
        let lens = self.lens()?;
        lens.unproject(self.pointer.position, point, lens.forward)
    }

    pub fn point_under_pointer(&self) -> Option<ControlPoint> {
        let lens = self.lens()?;
        let distance = |point: ControlPoint| {
            Some((lens.project(point.position)?.distance(self.pointer.position), point))
        };
        let nearest = self
            .control_points()
            .into_iter()
            .filter_map(distance)
            .min_by(|a, b| a.0.total_cmp(&b.0))?;
        (nearest.0 <= REACH * self.scale).then_some(nearest.1)
    }

    /// The segment under the pointer, and the t there.
    pub fn curve_under_pointer(&self) -> Option<(Place, f64)> {
        let (lens, document, reach) = (self.lens()?, self.document(), 0.7 * REACH * self.scale);
        let near = |(place, curve): (Place, &Bezier)| {
            Some((place, nearest(curve, &lens, self.pointer.position, reach)?))
        };
        let found = document.places().zip(document.segments()).filter_map(near);
        found.min_by(|a, b| a.1.0.total_cmp(&b.1.0)).map(|(place, (_, t))| (place, t))
    }
}

/// The control points of some segments of one path.
fn points_of(
    document: &Document,
    path: usize,
    segments: impl Iterator<Item = usize>,
) -> impl Iterator<Item = ControlPoint> {
    let controls = document.paths[path].controls();
    segments.flat_map(move |segment| {
        let Control { points, is_spline, .. } = controls(segment);
        points.iter().enumerate().map(move |(point, &position)| ControlPoint {
            place: Place { path, segment },
            point,
            position,
            is_anchor: !is_spline && (point == 0 || point + 1 == points.len()),
        })
    })
}

/// The distance from `pixel` to the curve's picture and the t there, if that is within `reach`.
fn nearest(curve: &Bezier, lens: &Lens, pixel: DVec2, reach: f64) -> Option<(f64, f64)> {
    let mut best = None;
    let mut pending = vec![(curve.clone(), 0.5, 0.5)];
    while let Some((part, t, radius)) = pending.pop() {
        let pixels = part.points().iter().filter_map(|point| lens.project(*point));
        let Some([min, max]) = extent(pixels) else { continue };
        let distance = (min - pixel).max(pixel - max).max(DVec2::ZERO).length();
        if distance >= best.map_or(reach, |(distance, _)| distance) {
            continue;
        }
        if (max - min).max_element() < 0.25 || radius < 1e-9 {
            best = Some((distance, t));
        } else {
            let (before, after) = part.split(0.5);
            pending.extend([
                (before, t - 0.5 * radius, 0.5 * radius),
                (after, t + 0.5 * radius, 0.5 * radius),
            ]);
        }
    }
    best
}
