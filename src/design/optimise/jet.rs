//! Curvature and its slope at one place on a curve, and how they change as the curve does.

use std::ops::{Add, Mul, Sub};

use glam::{DVec3, DVec4};
use smallvec::{SmallVec, smallvec};

use crate::geometry::algebra::bernstein::Row;

/// Each Bézier point's share in the position at `t`, and in its first three derivatives.
pub fn basis(weights: &[f64], t: f64) -> Row<DVec4> {
    let mut shares: Row<DVec4> = smallvec![DVec4::ZERO; weights.len()];
    shares[0] = DVec4::X;
    for degree in 1..weights.len() {
        for i in (0..degree).rev() {
            // The share times t, by Leibniz's rule.
            let share = shares[i];
            let ahead = share * t + DVec4::new(0.0, share.x, 2.0 * share.y, 3.0 * share.z);
            shares[i + 1] += ahead;
            shares[i] = share - ahead;
        }
    }
    if weights.iter().any(|weight| *weight != weights[0]) {
        let sum: DVec4 = shares.iter().zip(weights).map(|(share, weight)| *share * *weight).sum();
        let by = sum / sum.x;
        for (share, weight) in shares.iter_mut().zip(weights) {
            let weighted = *share * (weight / sum.x);
            let first = weighted.y - by.y * weighted.x;
            let second = weighted.z - 2.0 * by.y * first - by.z * weighted.x;
            *share = DVec4::new(
                weighted.x,
                first,
                second,
                weighted.w - 3.0 * (by.y * second + by.z * first) - by.w * weighted.x,
            );
        }
    }
    shares
}

/// A quantity, and its gradient by the position and by each of its first three derivatives.
#[derive(Clone, Copy, Debug, Default)]
pub struct Linear {
    pub value: f64,
    pub by: [DVec3; 4],
}

impl Linear {
    /// The same gradient with another value.
    pub fn valued(self, value: f64) -> Self {
        Self { value, ..self }
    }
}

impl Add for Linear {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self {
            value: self.value + other.value,
            by: std::array::from_fn(|i| self.by[i] + other.by[i]),
        }
    }
}

impl Sub for Linear {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + other * -1.0
    }
}

impl Mul<f64> for Linear {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self { value: self.value * factor, by: self.by.map(|part| part * factor) }
    }
}

/// A place on a curve.
#[derive(Clone)]
pub struct Jet {
    pub basis: Row<DVec4>,
    /// The position and its first three derivatives.
    pub derivatives: [DVec3; 4],
    pub is_planar: bool,
    /// On a circular arc: how the derivatives change with the middle weight, and how that changes
    /// with each Bézier point.
    pub by_weight: Option<Box<([DVec3; 4], [DVec3; 3])>>,
}

/// The weights with which three points make a circular arc, if its two legs are equal.
pub fn arc_weights(points: &[DVec3]) -> [f64; 3] {
    let legs = points[0].distance(points[1]) + points[1].distance(points[2]);
    [1.0, points[0].distance(points[2]) / legs, 1.0]
}

impl Jet {
    pub fn new(points: &[DVec3], weights: &[f64], t: f64, is_planar: bool) -> Self {
        let (basis, mut derivatives) = (basis(weights, t), [DVec3::ZERO; 4]);
        for (share, point) in basis.iter().zip(points).skip(1) {
            let offset = *point - points[0];
            (0..4).for_each(|order| derivatives[order] += offset * share[order]);
        }
        derivatives[0] += points[0];
        Self { basis, derivatives, is_planar, by_weight: None }
    }

    /// A place on the circular arc that has these three Bézier points.
    pub fn of_arc(points: &[DVec3], t: f64, is_planar: bool) -> Self {
        const STEP: f64 = 1e-6;
        let weights = arc_weights(points);
        let jet = Self::new(points, &weights, t, is_planar);
        let heavier = Self::new(points, &[1.0, weights[1] + STEP, 1.0], t, is_planar);
        let rates = std::array::from_fn(|i| (heavier.derivatives[i] - jet.derivatives[i]) / STEP);
        let [(out, first), (into, second), (chord, _)] = [(0, 1), (1, 2), (0, 2)]
            .map(|(from, to)| (points[to] - points[from]).normalize_and_length());
        let gradient =
            [weights[1] * out - chord, weights[1] * (into - out), chord - weights[1] * into];
        Self { by_weight: Some(Box::new((rates, gradient.map(|by| by / (first + second))))), ..jet }
    }

    pub fn tangent(&self) -> DVec3 {
        self.derivatives[1].normalize_or(DVec3::X)
    }

    /// Unit vectors at right angles to the tangent and to each other: one in a plane, two in space.
    pub fn normals(&self, tangent: DVec3) -> SmallVec<[DVec3; 2]> {
        if self.is_planar {
            smallvec![DVec3::Z.cross(tangent)]
        } else {
            <[DVec3; 2]>::from(tangent.any_orthonormal_pair()).into()
        }
    }

    /// The part along `direction` of the derivative of this order.
    pub fn along(&self, order: usize, direction: DVec3) -> Linear {
        let mut by = [DVec3::ZERO; 4];
        by[order] = direction;
        Linear { value: direction.dot(self.derivatives[order]), by }
    }

    pub fn speed(&self) -> Linear {
        self.along(1, self.tangent())
    }

    /// The unit tangent's part along `direction`.
    pub fn heading(&self, direction: DVec3) -> Linear {
        let tangent = self.tangent();
        (self.along(1, direction.reject_from_normalized(tangent)) * self.speed().value.recip())
            .valued(direction.dot(tangent))
    }

    /// Curvature times the binormal.
    fn bend(&self) -> DVec3 {
        let [_, a, b, _] = self.derivatives;
        a.cross(b) / a.length().powi(3)
    }

    /// [`Jet::bend`]'s part along `axis`.
    pub fn bend_about(&self, axis: DVec3) -> Linear {
        let [_, a, b, _] = self.derivatives;
        let (square, value) = (a.length_squared(), axis.dot(self.bend()));
        let scale = 1.0 / (square * square.sqrt());
        let by_velocity = b.cross(axis) * scale - a * (3.0 * value / square);
        Linear { value, by: [DVec3::ZERO, by_velocity, axis.cross(a) * scale, DVec3::ZERO] }
    }

    /// The derivative of [`Jet::bend`] by arc length.
    fn bend_rate(&self) -> DVec3 {
        let [_, a, b, c] = self.derivatives;
        let square = a.length_squared();
        (a.cross(c) - a.cross(b) * (3.0 * a.dot(b) / square)) / (square * square)
    }

    /// Its part along `axis`. Along the binormal that is dκ/ds, and along the normal −κτ.
    pub fn bend_rate_about(&self, axis: DVec3) -> Linear {
        let [_, a, b, c] = self.derivatives;
        let inverse = a.length_squared().recip();
        let (side, growth) = (axis.cross(a), 3.0 * a.dot(b) * inverse);
        let (bend, rate) = (side.dot(b), side.dot(c));
        let by_velocity = c.cross(axis) - b.cross(axis) * growth
            + (a * (6.0 * growth * bend - 4.0 * rate) - b * (3.0 * bend)) * inverse;
        let by = [DVec3::ZERO, by_velocity, -side * growth - a * (3.0 * bend * inverse), side];
        Linear { value: rate - growth * bend, by } * (inverse * inverse)
    }

    /// The binormal, which in a plane always faces +z.
    pub fn binormal(&self) -> DVec3 {
        if self.is_planar {
            DVec3::Z
        } else {
            self.bend().try_normalize().unwrap_or_else(|| self.tangent().any_orthonormal_vector())
        }
    }

    /// Signed in a plane, and unsigned in space.
    pub fn curvature(&self) -> Linear {
        self.bend_about(self.binormal())
    }

    /// The derivative of [`Jet::curvature`] by arc length. In space the binormal spins where
    /// curvature nears zero; below `least` curvature, the gradient makes less of that.
    pub fn slope(&self, least: f64) -> Linear {
        let binormal = self.binormal();
        let slope = self.bend_rate_about(binormal);
        if self.is_planar {
            return slope;
        }
        let spin =
            self.bend_rate().reject_from_normalized(binormal) / self.bend().length().max(least);
        (slope + self.bend_about(spin)).valued(slope.value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::random::Sampler;

    #[test]
    fn values_match_the_curve_and_gradients_match_differences() {
        let mut sampler = Sampler::new(2);
        for trial in 0..12 {
            let (planar, t) = (trial % 2 == 0, sampler.between(0.1, 0.9));
            let curve = sampler.monotone_curve(2 + trial % 5, trial % 3 == 0, planar);
            let jet = |points: &[DVec3], t: f64| Jet::new(points, curve.weights(), t, planar);
            let (here, step) = (jet(curve.points(), t), 1e-6);
            assert!((here.curvature().value.abs() - curve.curvature(t)).abs() < 1e-10);
            let [before, after] =
                [t - step, t + step].map(|t| jet(curve.points(), t).curvature().value);
            assert!(
                ((after - before) / (2.0 * step * here.speed().value) - here.slope(0.0).value)
                    .abs()
                    < 1e-6
            );

            let (index, shift) = (
                trial % curve.points().len(),
                sampler.direction() * DVec3::new(step, step, if planar { 0.0 } else { step }),
            );
            let quantities: [fn(&Jet) -> Linear; 3] =
                [Jet::curvature, |jet| jet.slope(0.0), |jet| jet.heading(DVec3::Y)];
            for quantity in quantities {
                let moved = |sign: f64| {
                    let mut points = curve.points().to_vec();
                    points[index] += sign * shift;
                    quantity(&jet(&points, t)).value
                };
                let foreseen: f64 = (0..4)
                    .map(|order| quantity(&here).by[order].dot(shift) * here.basis[index][order])
                    .sum();
                assert!((0.5 * (moved(1.0) - moved(-1.0)) - foreseen).abs() < 1e-11, "{trial}");
            }
        }
    }
}
