//! Distances to a curve.

use glam::DVec3;

use super::bezier::Bezier;
use crate::geometry::vector::norm;

impl Bezier {
    /// The parameter of the curve's point that is nearest to `point`, and its distance.
    ///
    /// Each dip among samples of the distance is followed to its bottom.
    pub fn nearest(&self, point: DVec3) -> (f64, f64) {
        let count = 8 * self.degree();
        let at = |t: f64| (t, norm(self.position(t) - point));
        let samples: Vec<(f64, f64)> = (0..=count).map(|i| at(i as f64 / count as f64)).collect();
        let bottom = |i: usize| {
            let (before, after) = (samples[i.saturating_sub(1)], samples[count.min(i + 1)]);
            let is_dip = samples[i].1 <= before.1.min(after.1);
            is_dip.then(|| at(self.foot(point, samples[i].0, before.0, after.0)))
        };
        let candidates = samples.iter().copied().chain((0..=count).filter_map(bottom));
        candidates.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or(samples[0])
    }

    /// Newton's method on the distance, kept between `low` and `high` by bisection.
    fn foot(&self, point: DVec3, mut t: f64, mut low: f64, mut high: f64) -> f64 {
        for _ in 0..f64::MANTISSA_DIGITS {
            let [position, velocity, acceleration] = self.derivatives(t);
            let speed = norm(velocity);
            let offset = (position - point) / speed;
            let slope = offset.dot(velocity / speed);
            *if slope > 0.0 { &mut high } else { &mut low } = t;
            let next = t - slope / (1.0 + offset.dot(acceleration / speed));
            if (next - t).abs() < 1e-14 || high - low < 1e-15 {
                break;
            }
            t = if next > low && next < high { next } else { 0.5 * (low + high) };
        }
        t
    }
}
