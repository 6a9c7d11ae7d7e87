//! Whether a curve's curvature is monotone.

use glam::DVec3;
use serde::Serialize;

use super::cubic::Cubic;
use super::facts::Facts;
use super::polynomials::{AnyDegree, Polynomials};
use super::rational_cubic::RationalCubic;
use super::turns::{Trend, Turns, is_among};
use crate::geometry::algebra::roots::{Decide, Roots, changes_sign};
use crate::geometry::algebra::scalar::Approx;
use crate::geometry::curve::bezier::Bezier;
use crate::geometry::curve::plane::Spread;
use crate::geometry::vector::norm;

/// The tolerance under which a circle with rounded weights still has constant curvature.
pub const DEFAULT_TOLERANCE: f64 = 1e-6;

/// What [`Bezier::verdict`] finds. Places are parameters t in (0, 1), ascending.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Verdict {
    /// The paper's verdict, on unsigned curvature. An inflection or a cusp makes it not monotone.
    pub curvature: Trend,
    /// The verdict on signed curvature, seen from [`Bezier::plane_normal`]. `None` in space.
    pub signed_curvature: Option<Trend>,
    /// Where unsigned curvature turns, inflections included.
    pub extrema: Vec<f64>,
    /// Where signed curvature turns. Empty for a space curve.
    pub signed_extrema: Vec<f64>,
    /// Where curvature passes through zero.
    pub inflections: Vec<f64>,
    /// Where the curve stops.
    pub cusps: Vec<f64>,
    /// Whether no two of `xi` differ in sign (Eq. 11), which proves monotone curvature.
    pub sufficient: bool,
    /// The Bernstein coefficients ξⱼ of λ (Eq. 9). They grow as the sixth power of the curve's size
    /// and may overflow or underflow; the verdict does not depend on that.
    pub xi: Vec<f64>,
}

impl Verdict {
    /// Whether curvature is monotone: the signed one for a planar curve, else the unsigned.
    pub fn is_fair(&self) -> bool {
        self.fairness().is_monotone()
    }

    /// The verdict on signed curvature for a planar curve, else that on unsigned curvature.
    pub fn fairness(&self) -> Trend {
        self.signed_curvature.unwrap_or(self.curvature)
    }

    /// The places that keep the curve from being fair: where that same curvature turns.
    pub fn unfair_turns(&self) -> &[f64] {
        if self.signed_curvature.is_some() { &self.signed_extrema } else { &self.extrema }
    }
}

impl Bezier {
    /// Decides how curvature varies along the curve.
    ///
    /// A turn counts only if curvature goes back by more than `tolerance` × max(|κ|, 1 / arc
    /// length). With 0, the verdict is exact for the numbers given.
    ///
    /// ```
    /// use fairway::geometry::{Bezier, Trend};
    ///
    /// let curve = Bezier::new([[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [4.0, 1.0, 0.0]])?;
    /// assert_eq!(curve.verdict(0.0).curvature, Trend::Decreasing);
    /// # Ok::<(), fairway::geometry::CurveError>(())
    /// ```
    pub fn verdict(&self, tolerance: f64) -> Verdict {
        let tolerance = tolerance.max(0.0);
        let spread = Spread::of(self);
        let normal = self.plane_normal_of(&spread, tolerance);
        let facts = Facts::of(self, normal);
        let straight = facts.straight || (tolerance > 0.0 && self.is_near_line(&spread, tolerance));
        let mut verdict = Verdict {
            curvature: Trend::Straight,
            signed_curvature: normal.map(|_| Trend::Straight),
            extrema: Vec::new(),
            signed_extrema: Vec::new(),
            inflections: Vec::new(),
            cusps: Vec::new(),
            sufficient: facts.sufficient,
            xi: facts.xi,
        };
        if straight {
            return verdict;
        }
        // Both judgements need the ends, and most often nothing else.
        let ends =
            if tolerance > 0.0 { [self.bend_at(0.0), self.bend_at(1.0)] } else { [DVec3::ZERO; 2] };
        let judge = |turns: Turns, seen_from: Option<DVec3>| {
            let of = |bend: DVec3| seen_from.map_or_else(|| norm(bend), |normal| bend.dot(normal));
            let value = |t: f64| match t {
                0.0 => of(ends[0]),
                1.0 => of(ends[1]),
                _ => of(self.bend_at(t)),
            };
            let turns = turns.significant(self, tolerance, value).broken_at(&facts.cusps);
            let is_flat = || tolerance > 0.0 && value(0.5).abs() * self.length() <= tolerance;
            match turns.trend() {
                Trend::Constant if is_flat() => (Trend::Straight, turns.at),
                trend => (trend, turns.at),
            }
        };
        (verdict.curvature, verdict.extrema) = judge(facts.unsigned, None);
        if let Some(normal) = normal {
            let (trend, at) = judge(facts.signed, Some(normal));
            (verdict.signed_curvature, verdict.signed_extrema) = (Some(trend), at);
        }
        verdict.inflections = facts.flats;
        verdict
            .inflections
            .retain(|t| is_among(*t, &verdict.extrema) && !is_among(*t, &facts.cusps));
        verdict.cusps = facts.cusps;
        verdict
    }

    /// The binormal, as long as the curvature. It takes fewer divisions than [`Bezier::frame`].
    fn bend_at(&self, t: f64) -> DVec3 {
        let [velocity, acceleration] = self.velocity_and_acceleration(t);
        let slowness = norm(velocity).recip();
        if slowness.is_finite() {
            return (velocity * slowness).cross(acceleration * slowness) * slowness;
        }
        let (tangent, bend) = self.frame(t);
        tangent.cross(bend)
    }

    /// Each t in (0, 1) at which curvature turns, exactly: signed curvature, if the `normal` of the
    /// curve's plane is given.
    pub(crate) fn curvature_extrema(&self, normal: Option<DVec3>) -> Vec<f64> {
        fn find<T: Decide>(
            curve: &impl Polynomials<Number = T>,
            normal: Option<DVec3>,
        ) -> Option<Vec<f64>> {
            let slope = normal.map_or_else(
                || curve.lambda(),
                |normal| curve.signed_lambda(normal.abs().max_position()),
            );
            T::roots(&slope, Roots::Crossings)
        }
        if self.degree() == 1 {
            return Vec::new();
        }
        Cubic::of(self)
            .and_then(|cubic| find(&cubic, normal))
            .or_else(|| find(&RationalCubic::of(self)?, normal))
            .or_else(|| find(&AnyDegree::rounded(self), normal))
            .or_else(|| find(&AnyDegree::exact(self), normal))
            .unwrap_or_default()
    }

    /// Whether the control points lie on a line, as [`Bezier::verdict`] judges it by default.
    pub(crate) fn is_straight(&self) -> bool {
        self.degree() == 1 || self.is_near_line(&Spread::of(self), DEFAULT_TOLERANCE)
    }

    /// Control points this near a line leave κ × length under the tolerance.
    fn is_near_line(&self, spread: &Spread, tolerance: f64) -> bool {
        let slack = tolerance * spread.length / (4 * self.degree().pow(2)) as f64;
        spread.width <= slack + spread.noise.min(tolerance * spread.length)
    }

    /// The exact verdict's answer to whether curvature is monotone, without finding where it turns.
    /// Signed curvature is not monotone for a curve that leaves its plane by more than rounding.
    pub(crate) fn is_monotone(&self, signed: bool) -> bool {
        let normal = signed.then(|| self.plane_normal(f64::MIN_POSITIVE));
        let by = |curve: &dyn Polynomials<Number = Approx>| {
            changes_sign(&match normal {
                Some(normal) => curve.signed_lambda(DVec3::abs(normal?).max_position()),
                None => curve.lambda(),
            })
        };
        let quick = || {
            Cubic::of(self)
                .and_then(|cubic| by(&cubic))
                .or_else(|| by(&RationalCubic::of(self)?))
                .or_else(|| by(&AnyDegree::rounded(self)))
        };
        let full = || {
            let exact = self.verdict(0.0);
            if signed {
                exact.signed_curvature.or_else(|| self.verdict(f64::MIN_POSITIVE).signed_curvature)
            } else {
                Some(exact.curvature)
            }
        };
        self.degree() == 1
            || quick().map_or_else(|| full().is_some_and(Trend::is_monotone), |turns| !turns)
    }
}
