//! What a region's shader is generated for: the degree, the weights and the condition.

use crate::geometry::RegionKind;
use crate::geometry::region::NECESSARY_PROBES;
use crate::geometry::verdict::lambda::lambda_degree;

/// A rational quintic's. Beyond it, a solid's shader would spill registers on a desktop GPU.
const MAX_HELD_ORDER: usize = 8;
/// A rational cubic's. The rows of a flat end take registers too.
const MAX_HELD_ORDER_WITH_ROWS: usize = 4;
/// As many as fit in the 16 KiB of uniforms that every device has.
const MAX_TABULATED_SPANS: usize = 3;
/// The host's work for a patch or an edge grows as the square of λ's coefficients, and a pixel's only in proportion.
const MAX_PATCHED_COEFFICIENTS: usize = 64;

/// A [`RegionKind`], without the index that a shader has no need of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    Exact,
    Signed,
    Sufficient,
    OneCoefficient,
    /// λ at only a few values of t, which stands in for an exact region while its shader compiles.
    Draft,
}

impl From<RegionKind> for Condition {
    fn from(kind: RegionKind) -> Self {
        match kind {
            RegionKind::Exact => Self::Exact,
            RegionKind::Signed => Self::Signed,
            RegionKind::Sufficient => Self::Sufficient,
            RegionKind::Xi(_) => Self::OneCoefficient,
        }
    }
}

impl Condition {
    /// Whether λ itself is tested, and not only its coefficients.
    pub fn is_exact(self) -> bool {
        matches!(self, Self::Exact | Self::Signed)
    }
}

/// The curves that a shader is generated for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Specialisation {
    pub degree: usize,
    pub rational: bool,
    /// The weights differ so much that the curve's features crowd at its ends.
    pub uneven: bool,
    /// λ is zero at an end of a span, wherever the point goes.
    pub flat_end: bool,
    pub spans: usize,
    pub condition: Condition,
}

impl Specialisation {
    /// The one that drafts a solid of any degree.
    pub fn draft(spans: usize) -> Self {
        let condition = Condition::Draft;
        Self { degree: 3, rational: false, uneven: false, flat_end: false, spans, condition }
    }

    /// The number of Bernstein coefficients of λ.
    pub fn coefficients(self) -> usize {
        match (self.condition, self.rational) {
            (Condition::Signed, false) => 4 * self.degree - 6,
            (Condition::Signed, true) => 8 * self.degree - 11,
            _ => lambda_degree(self.degree, self.rational) + 1,
        }
    }

    /// The number of coefficients that the fast method holds as quartics.
    pub fn rows(self) -> usize {
        match self.condition {
            Condition::Exact | Condition::Signed => 2 * usize::from(self.flat_end),
            Condition::Sufficient => self.coefficients(),
            Condition::OneCoefficient => 1,
            Condition::Draft => NECESSARY_PROBES,
        }
    }

    /// The number of values of t at which the fast method samples λ: at most 64, a bit for each.
    pub fn knots(self) -> usize {
        if !self.condition.is_exact() {
            0
        } else if self.uneven {
            64
        } else {
            (2 * self.degree + if self.rational { 14 } else { 12 }).min(64)
        }
    }

    /// The degree of the velocity's numerator.
    pub fn order(self) -> usize {
        if self.rational { 2 * self.degree - 2 } else { self.degree - 1 }
    }

    /// Whether each pixel holds the whole velocity in registers.
    pub fn is_held(self) -> bool {
        self.order() <= if self.flat_end { MAX_HELD_ORDER_WITH_ROWS } else { MAX_HELD_ORDER }
    }

    /// Whether the table has the jet at each knot.
    pub fn is_tabulated(self) -> bool {
        !self.is_held() && self.knots() > 0 && self.spans <= MAX_TABULATED_SPANS
    }

    /// Whether blocks of a solid may be drawn with no search.
    pub fn has_patches(self) -> bool {
        self.condition == Condition::Exact
            && self.spans == 1
            && !self.flat_end
            && (3..=MAX_PATCHED_COEFFICIENTS).contains(&self.coefficients())
    }

    /// Whether blocks of a slice may be drawn with no search.
    pub fn has_edges(self) -> bool {
        self.condition.is_exact() && self.coefficients() <= MAX_PATCHED_COEFFICIENTS
    }

    /// The t of a knot, as `knot` of `field.glsl` has it.
    pub fn knot(self, index: usize) -> f64 {
        let x = index as f64 / (self.knots() - 1) as f64;
        if self.uneven {
            x.powi(3) * (10.0 + x * (6.0 * x - 15.0))
        } else {
            x * x * (3.0 - 2.0 * x)
        }
    }
}
