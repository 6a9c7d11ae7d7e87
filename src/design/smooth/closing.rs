//! The tiny line with which rounded coordinates close a path.

use crate::design::Path;
use crate::geometry::Bezier;

/// Such a line is at most this share of the tolerance, and of each of its neighbours' sizes.
const OF_TOLERANCE: f64 = 0.75;
const OF_NEIGHBOUR: f64 = 0.1;

/// If such a line cuts a run: one of the curves beside it with its end moved to close the gap, and
/// the index of that curve. At a corner the line does no harm, and stays.
pub fn absorbed(path: &Path, within: f64, corner: f64) -> Option<(Bezier, usize)> {
    let (line, rest) = path.segments.split_last().filter(|_| path.closed)?;
    let (first, last) = (rest.first()?, rest.last()?);
    let size = first.aabb().diagonal().min(last.aabb().diagonal());
    let is_tiny =
        line.start().distance(line.end()) <= (OF_TOLERANCE * within).min(OF_NEIGHBOUR * size);
    let is_within_run =
        !first.is_straight() && !last.is_straight() && last.angle_to(first)?.to_degrees() < corner;
    // One with a fellow of its own length was drawn, and is likely that one's mirror image.
    let is_like =
        |other: &Bezier| other.degree() == 1 && (other.length() / line.length() - 1.0).abs() < 0.25;
    if line.degree() > 1 || !is_tiny || !is_within_run || rest.iter().any(is_like) {
        None
    } else if last.is_rational() && !first.is_rational() {
        Some((first.with_end(false, line.start(), None)?, 0))
    } else {
        Some((last.with_end(true, line.end(), None)?, rest.len() - 1))
    }
}
