//! Parameters for points, by the length of the chords between them.

use glam::DVec3;

/// The share of a polygon's length that comes before each of its points. A closed one does not
/// repeat its first. Length is taken along chords that span `stride` points, which noise lengthens
/// less than it does shorter ones.
pub fn chord_shares(
    points: impl IntoIterator<Item = DVec3>,
    closed: bool,
    stride: usize,
) -> Vec<f64> {
    let points = Vec::from_iter(points);
    let (count, mut length) = (points.len(), 0.0);
    let steps = count - usize::from(!closed);
    let stride = stride.min(steps.div_ceil(4));
    let mut before = vec![0.0];
    for index in 0..steps {
        let from = index.saturating_sub(stride / 2).min(steps - stride);
        length += points[from].distance(points[(from + stride) % count]) / stride as f64;
        before.push(length);
    }
    before[..count].iter().map(|part| part / length).collect()
}
