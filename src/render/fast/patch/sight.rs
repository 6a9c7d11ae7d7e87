//! The camera's rays by the block, in the shaders' units: λ along them, and the bounds.

use glam::{DVec2, DVec3};

use super::ray::Along;
use crate::draw::camera::Lens;
use crate::geometry::algebra::bernstein::binomials;
use crate::geometry::region::{POWERS, Quartic};
use crate::geometry::{Aabb, Bounds};
use crate::render::fast::Prepared;
use crate::render::fast::net::{MONOMIALS, Net, PLACES, monomial, monomials};
use crate::render::setup::Setup;

/// The ray through the pixel (x, y) from the centre is at
/// `origin` + s `forward` + (`spread[0]` + s `spread[1]`) (x `steps[0]` + y `steps[1]`).
pub struct Sight {
    origin: DVec3,
    forward: DVec3,
    steps: [DVec3; 2],
    spread: [f64; 2],
    size: DVec2,
    /// The s of the eye.
    eye: f64,
    aabb: Aabb,
    is_ball: bool,
    /// λ's coefficients times their binomials: for each monomial in the pixel, a quartic in s.
    xi: Vec<[Along<f64>; MONOMIALS]>,
}

/// The rays of one block.
pub struct Rays<'a> {
    sight: &'a Sight,
    pixel: [Net; 2],
    origin: [Net; 3],
    direction: [Net; 3],
}

impl Sight {
    pub fn new(prepared: &Prepared, lens: &Lens, bounds: Bounds) -> Self {
        let (setup, depth) = (&prepared.setup, Setup::base_depth(lens, bounds));
        let origin = (lens.eye - setup.origin + lens.forward * depth) / setup.unit;
        let steps = lens.pixel_steps();
        let [x, y, z] = [steps[0], steps[1], lens.forward].map(|axis| axis.extend(0.0));
        let xi = prepared.coefficients(&[origin.extend(1.0), x, y, z]).swap_remove(0);
        let scaled = xi.iter().zip(binomials::<f64>(xi.len() - 1));
        let spread =
            if lens.is_perspective { [depth / setup.unit, 1.0] } else { [1.0 / setup.unit, 0.0] };
        Self {
            origin,
            forward: lens.forward,
            steps,
            spread,
            size: lens.size,
            eye: -depth / setup.unit,
            aabb: setup.local_box(bounds),
            is_ball: !matches!(bounds, Bounds::Box(_)),
            xi: scaled.map(|(xi, binomial)| by_pixel(xi, binomial, spread)).collect(),
        }
    }

    /// The rays through the square with this corner and side.
    pub fn rays(&self, corner: DVec2, side: f64) -> Rays<'_> {
        let centre = corner + 0.5 * (side - self.size);
        let pixel = [0, 1].map(|i| PLACES[i] * (0.5 * side) + centre[i]);
        let offset = [0, 1, 2].map(|i| pixel[0] * self.steps[0][i] + pixel[1] * self.steps[1][i]);
        Rays {
            sight: self,
            pixel,
            origin: [0, 1, 2].map(|i| offset[i] * self.spread[0] + self.origin[i]),
            direction: [0, 1, 2].map(|i| offset[i] * self.spread[1] + self.forward[i]),
        }
    }
}

impl Rays<'_> {
    /// Replaces `xi` with each of λ's scaled coefficients along these rays.
    pub fn coefficients(&self, xi: &mut Vec<Along<Net>>) {
        let monomials = monomials(self.pixel);
        xi.resize(self.sight.xi.len(), [Net::ZERO; 5]);
        for (q, terms) in xi.iter_mut().zip(&self.sight.xi) {
            for (power, coefficient) in q.iter_mut().enumerate() {
                let mut sum = Net::splat(terms[0][power]);
                for i in 1..MONOMIALS {
                    sum = sum + monomials[i] * terms[i][power];
                }
                *coefficient = sum;
            }
        }
    }

    /// The most that a ray moves for each unit of s.
    pub fn speed(&self) -> f64 {
        dot(self.direction, self.direction).upper().sqrt()
    }

    /// Smooth limits on s: the bounds start after all of the first, and end before all of the second.
    pub fn limits(&self) -> [Vec<Net>; 2] {
        let Aabb { min, max } = self.sight.aabb;
        let (mut starts, mut ends) = (vec![Net::splat(self.sight.eye)], Vec::new());
        if self.sight.is_ball {
            let (offset, squared) =
                (self.about_centre(Net::ZERO), dot(self.direction, self.direction));
            let middle = dot(offset, self.direction) / squared * -1.0;
            let depth = self.room_in_ball(middle) / squared;
            if depth.lower() > 0.0 {
                starts.push(middle - depth.map(f64::sqrt));
                ends.push(middle + depth.map(f64::sqrt));
            }
        }
        for (i, (origin, direction)) in self.origin.into_iter().zip(self.direction).enumerate() {
            let faces = match direction.bounds() {
                (least, _) if least > 0.0 => [min[i], max[i]],
                (_, most) if most < 0.0 => [max[i], min[i]],
                _ => continue,
            };
            starts.push((Net::splat(faces[0]) - origin) / direction);
            ends.push((Net::splat(faces[1]) - origin) / direction);
        }
        [starts, ends]
    }

    /// Whether every ray is within the bounds at `s`, and ahead of the eye.
    pub fn are_within_bounds(&self, s: Net) -> bool {
        let half = 0.5 * self.sight.aabb.size();
        let fits =
            |(offset, i): (Net, usize)| offset.lower() > -half[i] && offset.upper() < half[i];
        s.lower() > self.sight.eye
            && self.about_centre(s).into_iter().zip(0..).all(fits)
            && (!self.sight.is_ball || self.room_in_ball(s).lower() > 0.0)
    }

    fn about_centre(&self, s: Net) -> [Net; 3] {
        let centre = self.sight.aabb.centre();
        [0, 1, 2].map(|i| self.origin[i] + self.direction[i] * s - centre[i])
    }

    fn room_in_ball(&self, s: Net) -> Net {
        let offset = self.about_centre(s);
        Net::splat((0.5 * self.sight.aabb.size().x).powi(2)) - dot(offset, offset)
    }
}

#[inline]
fn dot(a: [Net; 3], b: [Net; 3]) -> Net {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// `factor` times a quartic in the multiples of `steps` and of `forward`, in the pixel and in s.
fn by_pixel(
    quartic: &Quartic,
    factor: f64,
    [at_zero, growth]: [f64; 2],
) -> [Along<f64>; MONOMIALS] {
    let mut terms = [[0.0; 5]; MONOMIALS];
    for (c, [x, y, z]) in quartic.0.iter().zip(POWERS) {
        terms[monomial(x + y, y)][z] = c * factor;
    }
    for degree in 1..5 {
        for q in &mut terms[monomial(degree, 0)..] {
            *q = std::array::from_fn(|i| {
                q[i] * at_zero + if i > 0 { q[i - 1] * growth } else { 0.0 }
            });
        }
    }
    terms
}
