//! Parts of a curve, and the cubics that stand for them.

use glam::{DMat2, DVec2, DVec3};

use super::bezier::Bezier;

/// Handles are fitted to this many places on a curve, in this many Gauss–Newton steps.
const FITTING: (usize, u32) = (8, 4);

impl Bezier {
    /// The part between two values of t. An end that is the curve's own stays bit for bit.
    pub(crate) fn between(&self, from: f64, to: f64) -> Self {
        let head = if to < 1.0 { self.split(to).0 } else { self.clone() };
        if from > 0.0 { head.split(from / to).1 } else { head }
    }

    /// The curve with an end elsewhere, and perhaps another tangent there. A circular arc stays one.
    /// With no new tangent, a quadratic keeps that at its other end, and any other curve keeps both.
    pub(crate) fn with_end(&self, at_end: bool, to: DVec3, tangent: Option<DVec3>) -> Option<Self> {
        if at_end {
            return Some(
                self.reversed().with_end(false, to, tangent.map(|tangent| -tangent))?.reversed(),
            );
        }
        let (start, handle) = (self.start(), self.points()[1]);
        let handle = match (self.circle_radius(), tangent) {
            (Some(_), Some(tangent)) => return Self::arc_from(to, tangent, self.end()),
            (Some(_), None) => {
                return Some(Self::arc_from(self.end(), -self.end_tangent()?, to)?.reversed());
            }
            (None, Some(tangent)) => to + tangent * handle.distance(start),
            (None, None) if self.degree() < 3 => handle,
            (None, None) => to + (handle - start),
        };
        self.map_points(|i, point| [to, handle].get(i).copied().unwrap_or(point)).ok()
    }

    /// The greatest height of the curve along a direction. Each hump among samples is climbed by
    /// Newton's method.
    pub(crate) fn reach(&self, direction: DVec3) -> f64 {
        let steps = 4 * self.degree();
        let heights: Vec<f64> = self.positions(steps).map(|point| point.dot(direction)).collect();
        let climbed = |step: usize| {
            let (mut t, mut top) = (step as f64 / steps as f64, heights[step]);
            for _ in 0..FITTING.1 {
                let [_, rate, bend] = self.derivatives(t).map(|part| part.dot(direction));
                let stride = 1.0 / steps as f64;
                let ahead = if bend < 0.0 { (-rate / bend).clamp(-stride, stride) } else { 0.0 };
                t = (t + ahead).clamp(0.0, 1.0);
                top = top.max(self.position(t).dot(direction));
            }
            top
        };
        let is_hump =
            |i: &usize| heights[*i] >= heights[i.saturating_sub(1)].max(heights[steps.min(i + 1)]);
        (0..=steps).filter(is_hump).map(climbed).fold(f64::NEG_INFINITY, f64::max)
    }

    /// The angle through which the tangent swings, both ways, by samples.
    pub(crate) fn turning(&self) -> f64 {
        let steps = 4 * self.degree();
        let tangent = |step: usize| self.frame(step as f64 / steps as f64).0;
        let angles = (0..steps).map(|step| tangent(step).angle_between(tangent(step + 1)));
        angles.filter(|angle| angle.is_finite()).sum()
    }

    /// The cubic with these ends and unit tangents, with the handles that would best follow a circle.
    pub(crate) fn hermite([start, end]: [DVec3; 2], [out, into]: [DVec3; 2]) -> Self {
        let reach = start.distance(end) / (3.0 * (0.25 * out.angle_between(into)).cos().powi(2));
        let points = [start, start + out * reach, end - into * reach, end];
        Self::from_blends(points.into_iter().map(|point| (point, 1.0)).collect())
    }

    /// This cubic, with its handles as long as brings it nearest to another curve.
    pub(crate) fn fitted_to(self, other: &Self) -> Self {
        let points: Vec<DVec3> = other.positions(FITTING.0).collect();
        self.fitted_through(&points)
    }

    /// The same, for points.
    pub(crate) fn fitted_through(mut self, points: &[DVec3]) -> Self {
        for _ in 0..FITTING.1 {
            let [start, out, into, end] = self.points()[..] else { break };
            // The damping settles the direction in which the two handles trade against each other.
            let damping = 1e-6 * points.len() as f64 * start.distance_squared(end);
            let (mut matrix, mut right) = (DMat2::IDENTITY * damping, DVec2::ZERO);
            for point in points {
                let t = self.nearest(*point).0;
                let (tangent, share) = (self.frame(t).0, 3.0 * t * (1.0 - t));
                let rates = [(out - start) * (1.0 - t), (into - end) * t]
                    .map(|rate| rate.reject_from_normalized(tangent) * share);
                let along = |vector: DVec3| DVec2::from(rates.map(|rate| rate.dot(vector)));
                matrix += DMat2::from_cols(along(rates[0]), along(rates[1]));
                right += along(*point - self.position(t));
            }
            let growth = (matrix.inverse() * right).clamp(DVec2::splat(-0.3), DVec2::splat(0.3));
            let handles = [out + (out - start) * growth.x, into + (into - end) * growth.y];
            self = Self::new([start, handles[0], handles[1], end]).unwrap_or(self);
        }
        self
    }
}
