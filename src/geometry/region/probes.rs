//! Four quartics at a time, halved and bounded in `f32` with a running bound on their rounding.
//!
//! With `N` = 35 they are in x, y and z. With 15 they are in x and y alone.

use glam::Vec4;

use super::quartic::{POWERS, Quartic, TERMS};

/// Repeats a block with constants, so that every look-up in the tables below is made by the compiler.
macro_rules! unrolled {
    ($name:ident < 35, $body:block) => {
        unrolled!($name, $body, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34)
    };
    ($name:ident, $body:block, $($value:literal)*) => { $({ const $name: usize = $value; $body })* };
}

/// The terms of a [`Quartic`] in the order that they are kept here: those without z first.
const ORDER: [usize; TERMS] = {
    let (mut order, mut count, mut code) = ([0; TERMS], 0, 0);
    while code < 5 * TERMS {
        if POWERS[code % TERMS][2] == code / TERMS {
            order[count] = code % TERMS;
            count += 1;
        }
        code += 1;
    }
    order
};

/// If `term` lacks `axis`, the places of its products with that axis's powers, and how many there are.
const fn line(term: usize, axis: usize) -> ([usize; 5], usize) {
    let (own, mut places, mut count, mut other) = (POWERS[ORDER[term]], [0; 5], 0, 0);
    while other < TERMS && own[axis] == 0 {
        let (powers, a, b) = (POWERS[ORDER[other]], (axis + 1) % 3, (axis + 2) % 3);
        if powers[a] == own[a] && powers[b] == own[b] {
            places[powers[axis]] = other;
            count += 1;
        }
        other += 1;
    }
    (places, count)
}

/// Quartics on [−1, 1]³.
#[derive(Clone)]
pub struct Probes<const N: usize> {
    coefficients: [Vec4; N],
    /// A bound on the sum of the coefficients' errors.
    error: Vec4,
    /// A bound on the sum of their magnitudes.
    magnitude: Vec4,
}

impl<const N: usize> Probes<N> {
    /// Only their signs are kept.
    pub fn new(quartics: [Quartic; 4]) -> Self {
        let quartics = quartics.map(|quartic| quartic.normalised());
        let lanes = |term: usize| {
            Vec4::from(quartics.each_ref().map(|quartic| quartic.0[ORDER[term]] as f32))
        };
        Self {
            coefficients: std::array::from_fn(lanes),
            error: Vec4::splat(f32::EPSILON),
            magnitude: Vec4::ONE,
        }
    }

    /// The lower half along `axis` if `side` is −1, or the upper if it is 1, stretched to the whole.
    #[inline(always)]
    pub fn half(&self, axis: usize, side: f32) -> Self {
        let mut half = [Vec4::ZERO; N];
        match axis {
            0 => self.shift::<0>(side, &mut half),
            1 => self.shift::<1>(side, &mut half),
            _ => self.shift::<2>(side, &mut half),
        }
        Self {
            coefficients: half,
            error: self.error + 4.0 * f32::EPSILON * self.magnitude,
            magnitude: self.magnitude,
        }
    }

    #[inline(always)]
    fn shift<const AXIS: usize>(&self, side: f32, half: &mut [Vec4; N]) {
        unrolled!(TERM < 35, {
            let (places, count) = const { line(TERM, AXIS) };
            if count > 0 && places[count - 1] < N {
                // Adding −0 changes nothing, so the terms that a short line lacks cost nothing.
                let term = |power: usize, factor: f32| {
                    if power < count {
                        self.coefficients[places[power]] * factor
                    } else {
                        Vec4::splat(-0.0)
                    }
                };
                let odd = |power: usize, factor: f32| term(power, factor * side);
                let shifted = [
                    term(0, 1.0) + odd(1, 0.5) + term(2, 0.25) + odd(3, 0.125) + term(4, 0.0625),
                    term(1, 0.5) + odd(2, 0.5) + term(3, 0.375) + odd(4, 0.25),
                    term(2, 0.25) + odd(3, 0.375) + term(4, 0.375),
                    term(3, 0.125) + odd(4, 0.25),
                    term(4, 0.0625),
                ];
                (0..count).for_each(|power| half[places[power]] = shifted[power]);
            }
        });
    }

    /// A bit for each quartic that is negative all over [−`reach`, `reach`]³, and one for each that
    /// is positive. The bounds tighten as the square of the cell's size.
    #[inline(always)]
    pub fn signs(&mut self, reach: f32) -> [u32; 2] {
        let (mut shift, mut spread) = ([Vec4::splat(-0.0); 5], [Vec4::splat(-0.0); 5]);
        unrolled!(TERM < 35, {
            let [x, y, z] = const { POWERS[ORDER[TERM]] };
            if (1..N).contains(&TERM) {
                // A square ranges over [0, 1], not [−1, 1].
                let is_square = (x | y | z) & 1 == 0;
                let coefficient = self.coefficients[TERM] * if is_square { 0.5 } else { 1.0 };
                spread[x + y + z] += coefficient.abs();
                shift[x + y + z] += if is_square { coefficient } else { Vec4::splat(-0.0) };
            }
        });
        let total = |sums: [Vec4; 5]| {
            (((sums[4] * reach + sums[3]) * reach + sums[2]) * reach + sums[1]) * reach
        };
        let (middle, radius) = (self.coefficients[0] + total(shift), total(spread));
        self.magnitude = self.coefficients[0].abs() + 2.0 * radius;
        let radius = radius + self.error * reach.powi(4) + 16.0 * f32::EPSILON * self.magnitude;
        [middle.cmplt(-radius).bitmask(), middle.cmpgt(radius).bitmask()]
    }

    /// A bit for each quartic that is negative at the centre.
    pub fn negative_at_centre(&self) -> u32 {
        self.coefficients[0].is_negative_bitmask()
    }

    /// A bit for each quartic whose rounding has caught up with its size.
    pub fn worn(&self) -> u32 {
        (self.error * 1e3).cmpgt(self.magnitude).bitmask()
    }
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;
    use crate::geometry::random::Sampler;

    #[test]
    fn a_sign_that_is_claimed_holds_all_over_its_cell() {
        let (mut sampler, mut claims) = (Sampler::new(1), 0);
        for _ in 0..200 {
            let quartics =
                [(); 4].map(|()| Quartic(std::array::from_fn(|_| sampler.between(-1.0, 1.0))));
            let (mut probes, mut centre, mut size) =
                (Probes::<35>::new(quartics), DVec3::ZERO, DVec3::ONE);
            for axis in (0..12).map(|depth| depth % 3) {
                let side = [-1.0, 1.0][sampler.index(2)];
                size[axis] *= 0.5;
                (centre[axis], probes) =
                    (centre[axis] + f64::from(side) * size[axis], probes.half(axis, side));
                let corner = centre + 1.25 * size * sampler.direction().signum();
                for (mask, sign) in probes.signs(1.25).into_iter().zip([-1.0, 1.0]) {
                    let mut claimed =
                        (0..4).filter(|lane| mask >> lane & 1 == 1).inspect(|_| claims += 1);
                    assert!(claimed.all(|lane| quartics[lane].about(corner).0[0] * sign > 0.0));
                }
            }
        }
        assert!(claims > 2000, "{claims}");
    }
}
