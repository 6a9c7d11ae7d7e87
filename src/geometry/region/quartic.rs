//! Polynomials of total degree 4 in x, y and z.

use glam::DVec3;

/// The number of monomials.
pub const TERMS: usize = 35;

/// The powers of x, y and z in each monomial, in the order of the coefficients.
pub const POWERS: [[usize; 3]; TERMS] = {
    let mut powers = [[0; 3]; TERMS];
    let (mut code, mut count) = (0, 0);
    while code < 125 {
        let [x, y, z] = [code / 25, code / 5 % 5, code % 5];
        if x + y + z <= 4 {
            powers[count] = [x, y, z];
            count += 1;
        }
        code += 1;
    }
    powers
};

/// For each axis, the 15 polynomials in that variable alone: their lengths and their terms.
const LINES: [[(usize, [usize; 5]); 15]; 3] = {
    let mut lines = [[(0, [0; 5]); 15]; 3];
    let mut entry = 0;
    while entry < 3 * TERMS {
        let (axis, term) = (entry / TERMS, entry % TERMS);
        let (a, b) = (POWERS[term][(axis + 1) % 3], POWERS[term][(axis + 2) % 3]);
        let line = &mut lines[axis][(a + b) * (a + b + 1) / 2 + a];
        line.0 += 1;
        line.1[POWERS[term][axis]] = term;
        entry += 1;
    }
    lines
};

/// Coefficients, in the order of [`POWERS`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quartic(pub [f64; TERMS]);

impl Quartic {
    pub const ZERO: Self = Self([0.0; TERMS]);
    pub const ONE: Self = {
        let mut one = Self::ZERO;
        one.0[0] = 1.0;
        one
    };

    /// The place of the monomial with these powers.
    pub fn term(powers: [usize; 3]) -> usize {
        let [x, y, z] = powers;
        LINES[2][(x + y) * (x + y + 1) / 2 + x].1[z]
    }

    /// The sum of the coefficients' magnitudes, which bounds the polynomial on [−1, 1]³.
    pub fn magnitude(&self) -> f64 {
        self.0.iter().map(|c| c.abs()).sum()
    }

    /// The same signs, with a magnitude of 1.
    pub fn normalised(&self) -> Self {
        let magnitude = self.magnitude().max(f64::MIN_POSITIVE);
        Self(self.0.map(|c| c / magnitude))
    }

    pub fn lerp(&self, other: &Self, t: f64) -> Self {
        Self(std::array::from_fn(|i| self.0[i] * (1.0 - t) + other.0[i] * t))
    }

    /// The expansion about `centre`.
    pub fn about(mut self, centre: DVec3) -> Self {
        for (axis, lines) in LINES.iter().enumerate() {
            for &(length, terms) in lines {
                for start in 0..length {
                    for i in (start + 1..length).rev() {
                        self.0[terms[i - 1]] += centre[axis] * self.0[terms[i]];
                    }
                }
            }
        }
        self
    }

    /// The polynomial in coordinates whose units are `lengths`.
    pub fn stretched(&self, lengths: DVec3) -> Self {
        let [x, y, z] =
            lengths.to_array().map(|length| [0, 1, 2, 3, 4].map(|power| length.powi(power)));
        Self(std::array::from_fn(|i| {
            self.0[i] * x[POWERS[i][0]] * y[POWERS[i][1]] * z[POWERS[i][2]]
        }))
    }

    /// The polynomial on the lower and the upper half of [−1, 1]³, each stretched to the whole.
    pub fn halves(&self, axis: usize) -> [Self; 2] {
        match axis {
            0 => self.halves_along::<0>(),
            1 => self.halves_along::<1>(),
            _ => self.halves_along::<2>(),
        }
    }

    fn halves_along<const AXIS: usize>(&self) -> [Self; 2] {
        let mut halves = [Self::ZERO; 2];
        for (length, terms) in LINES[AXIS] {
            let [d0, d1, d2, d3, d4] = std::array::from_fn(|i| {
                if i < length { self.0[terms[i]] / f64::from(1 << i) } else { 0.0 }
            });
            let common = [d0 + d2 + d4, d1 + 3.0 * d3, d2 + 6.0 * d4, d3, d4];
            let opposite = [d1 + d3, 2.0 * d2 + 4.0 * d4, 3.0 * d3, 4.0 * d4, 0.0];
            for i in 0..length {
                halves[0].0[terms[i]] = common[i] - opposite[i];
                halves[1].0[terms[i]] = common[i] + opposite[i];
            }
        }
        halves
    }

    /// Bounds on the polynomial over [−`reach`, `reach`]³. They tighten as the square of the size.
    pub fn range(&self, reach: f64) -> (f64, f64) {
        let (mut shift, mut spread) = ([0.0; 5], [0.0; 5]);
        for (&c, [x, y, z]) in self.0.iter().zip(POWERS).skip(1) {
            if (x | y | z) & 1 == 0 {
                // A square ranges over [0, 1], not [−1, 1].
                shift[x + y + z] += 0.5 * c;
                spread[x + y + z] += 0.5 * c.abs();
            } else {
                spread[x + y + z] += c.abs();
            }
        }
        let total = |sums: [f64; 5]| sums.iter().rev().fold(0.0, |total, sum| total * reach + sum);
        let (middle, radius) = (self.0[0] + total(shift), total(spread));
        (middle - radius, middle + radius)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::random::Sampler;

    #[test]
    fn halves_and_ranges_agree_with_evaluation() {
        let mut sampler = Sampler::new(1);
        let quartic = Quartic(std::array::from_fn(|_| sampler.between(-1.0, 1.0)));
        let value = |q: &Quartic, p: DVec3| {
            let monomial = |[x, y, z]: [usize; 3]| {
                p.x.powi(x as i32) * p.y.powi(y as i32) * p.z.powi(z as i32)
            };
            q.0.iter().zip(POWERS).map(|(c, powers)| c * monomial(powers)).sum::<f64>()
        };
        for trial in 0..60 {
            let (axis, point) = (trial % 3, sampler.direction());
            let mut outer = point;
            outer[axis] = 0.5 * (point[axis] - 1.0);
            let lower = quartic.halves(axis)[0];
            assert!((value(&lower, point) - value(&quartic, outer)).abs() < 1e-12);
            assert!((quartic.about(point).0[0] - value(&quartic, point)).abs() < 1e-12);
            let (least, most) = lower.range(1.0);
            assert!((least..=most).contains(&value(&lower, point)));
        }
        assert!(POWERS.iter().enumerate().all(|(i, powers)| Quartic::term(*powers) == i));
    }
}
