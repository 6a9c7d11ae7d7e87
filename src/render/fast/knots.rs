//! λ over a block of pixels, by its coefficients times their binomials.
//!
//! With those as cⱼ, λ has the sign of Σ cⱼ rʲ, where r = t / (1 − t).

use super::net::{CENTRE, Net, is_positive};
use crate::geometry::algebra::bernstein::inverse_binomials;

/// What depends only on λ's degree.
pub struct Knots {
    /// Values of t from 0 to 1.
    pub places: Vec<f64>,
    /// For each of them, every tʲ (1 − t)ⁿ⁻ʲ.
    pub bases: Vec<Vec<f64>>,
    /// One over the binomials, for λ's degree and for the two below it.
    unscale: [Vec<f64>; 3],
}

impl Knots {
    pub fn new(degree: usize, density: usize) -> Self {
        let count = density * (18 + degree / 2);
        let place = |k| 0.5 - 0.5 * (std::f64::consts::PI * k as f64 / (count - 1) as f64).cos();
        let places: Vec<f64> = (0..count).map(place).collect();
        let degree = degree as i32;
        let basis =
            |t: &f64| (0..=degree).map(|j| t.powi(j) * (1.0 - t).powi(degree - j)).collect();
        let unscale = [0, 1, 2]
            .map(|down| inverse_binomials((degree as usize).saturating_sub(down), 0).collect());
        Self { bases: places.iter().map(basis).collect(), places, unscale }
    }

    /// Whether λ, or what is left of it after one or two factors, is positive for every t.
    pub fn is_positive(&self, mut xi: Vec<Net>) -> bool {
        let unscale = &self.unscale[self.unscale[0].len() - xi.len()];
        xi.iter_mut().zip(unscale).for_each(|(c, factor)| *c = *c * *factor);
        is_positive(&mut xi)
    }
}

/// Divides Σ cⱼ rʲ by r − `root`. Each end of the quotient comes from that end, which is stable.
pub fn deflate(c: &mut Vec<Net>, root: Net) {
    let (degree, ratio) = (c.len() - 1, root.0[CENTRE]);
    let meeting = ((degree as f64 * ratio / (1.0 + ratio)).round() as usize).min(degree);
    let (inverse, mut carried) = (Net::splat(1.0) / root, Net::ZERO);
    for low in &mut c[..meeting] {
        carried = (carried - *low) * inverse;
        *low = carried;
    }
    for j in (meeting + 1..degree).rev() {
        c[j] = c[j] + c[j + 1] * root;
    }
    c.remove(meeting);
}
