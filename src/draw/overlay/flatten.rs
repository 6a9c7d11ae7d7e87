//! A curve in space as straight lines in a picture.

use glam::{DVec2, DVec3};

use crate::draw::camera::Lens;
use crate::geometry::Bezier;
use crate::geometry::algebra::bernstein::{Row, split};
use crate::geometry::polygon::{distance_to_edge, extent};

/// A curve is flat after this many halvings at any zoom, unless it passes through the eye.
const MAX_HALVINGS: u32 = 24;

/// Halves the curve until each part is within `flatness` pixels of its chord or is out of sight, and
/// gives `line` the ends of each chord in turn.
pub fn flatten(curve: &Bezier, lens: &Lens, flatness: f64, line: &mut impl FnMut(DVec2, DVec2)) {
    // Pixels times depth, and depth, make the picture a rational curve too.
    let lift = |(point, weight): (&DVec3, &f64)| {
        let view = lens.in_view(*point);
        let depth = lens.pixel_width(view.z);
        (0.5 * lens.size * depth + DVec2::new(view.x, -view.y)).extend(depth) * *weight
    };
    let mut control: Row<DVec3> = curve.points().iter().zip(curve.weights()).map(lift).collect();
    halve(&mut control, 0, lens.size, flatness, line);
}

fn halve(
    control: &mut [DVec3],
    depth: u32,
    size: DVec2,
    flatness: f64,
    line: &mut impl FnMut(DVec2, DVec2),
) {
    let ahead = control.iter().filter(|point| point.z > 0.0);
    let pixels: Row<DVec2> = ahead.map(|point| point.truncate() / point.z).collect();
    let (Some(&first), Some(&last)) = (pixels.first(), pixels.last()) else { return };
    let is_whole = pixels.len() == control.len();
    let [min, max] = extent(pixels.iter().copied()).unwrap_or_default();
    if is_whole && (max.cmplt(DVec2::splat(-8.0)).any() || min.cmpgt(size + 8.0).any()) {
        return;
    }
    let is_near_chord = |p: &DVec2| distance_to_edge(*p, first, last) < flatness;
    if is_whole && (depth == MAX_HALVINGS || pixels.iter().all(is_near_chord)) {
        line(first, last);
    } else if depth < MAX_HALVINGS {
        let mut before = split(control, |a, b| a.midpoint(*b));
        halve(&mut before, depth + 1, size, flatness, line);
        halve(control, depth + 1, size, flatness, line);
    }
}
