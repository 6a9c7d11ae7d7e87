//! What charts and figures are drawn on: a window, a bitmap or an SVG file.

use glam::DVec2;

use super::colour::Colour;

/// Something to draw on. All lengths are in points.
pub trait Plotter {
    fn polyline(&mut self, points: &[DVec2], width: f64, colour: Colour);
    fn dot(&mut self, centre: DVec2, radius: f64, colour: Colour);
    /// Centred in height on `place`, with the share `align` of its width to the left.
    fn text(&mut self, place: DVec2, align: f64, text: &str, height: f64, colour: Colour);
}

/// A plotter that is written to a file, and can fill shapes too.
pub trait Page: Plotter {
    /// The inside of closed polygons, by the even-odd rule or else by their winding.
    fn fill(&mut self, loops: &[Vec<DVec2>], even_odd: bool, colour: Colour);
}

/// The part of a line that lies within a box. `None` if there is none, or an end is not finite.
pub fn clip(from: DVec2, to: DVec2, low: DVec2, high: DVec2) -> Option<[DVec2; 2]> {
    let (mut start, mut end) = (0.0f64, 1.0f64);
    for axis in 0..2 {
        let run = if to[axis] == from[axis] { f64::MIN_POSITIVE } else { to[axis] - from[axis] };
        let (a, b) = ((low[axis] - from[axis]) / run, (high[axis] - from[axis]) / run);
        (start, end) = (start.max(a.min(b)), end.min(a.max(b)));
    }
    (start <= end && from.is_finite() && to.is_finite())
        .then(|| [from.lerp(to, start), from.lerp(to, end)])
}
