//! The polynomials in t that must each keep one sign, over a slice's plane.
//!
//! In a plane, λ is the signed curvature's numerator times that of its rate. Near an inflection their
//! product changes sign within any block at every t, and proves nothing, while each factor does not.

use glam::DVec3;

use super::Prepared;
use crate::geometry::RegionKind;
use crate::geometry::region::{Basis, Field, Quartic};

/// A control point this near the plane, in units of the curve's size, is in it.
const FLATNESS: f64 = 1e-13;

pub struct Factors {
    /// The Bernstein coefficients of each.
    pub xi: Vec<Vec<Quartic>>,
    /// A bit for each that is a factor of the first span's λ.
    first: u32,
}

impl Factors {
    /// Each span's λ, whole.
    pub fn whole(prepared: &Prepared, basis: &Basis) -> Self {
        Self { xi: prepared.coefficients(basis), first: 1 }
    }

    /// Each span's two factors, if all lie in the plane with this normal. Otherwise [`Factors::whole`].
    pub fn in_plane(prepared: &Prepared, basis: &Basis, normal: DVec3) -> Self {
        let (setup, count) = (&prepared.setup, prepared.setup.spans.len());
        let reach = FLATNESS * setup.unit + f64::EPSILON * setup.origin.abs().max_element();
        let mut points = setup.spans.iter().flat_map(|span| span.curve().points());
        let is_flat = points.all(|point| (*point - setup.origin).dot(normal).abs() <= reach);
        if setup.kind != RegionKind::Exact || 2 * count > u32::BITS as usize || !is_flat {
            return Self::whole(prepared, basis);
        }
        let fields = setup.spans.iter().map(|span| Field::new(span, setup.unit, Some(normal)));
        let xi = fields.flat_map(|field| [field.bend(basis), field.quartics(basis)]);
        Self { xi: xi.collect(), first: 0b11 }
    }

    /// Whether the first span's curvature rises, given a bit for each factor that is negative.
    pub fn is_rising(&self, negative: u32) -> bool {
        (negative & self.first).count_ones().is_multiple_of(2)
    }
}
