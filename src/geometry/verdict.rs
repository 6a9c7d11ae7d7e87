//! Whether a curve's curvature is monotone.

use glam::DVec3;
use num_bigint::BigInt;
use serde::Serialize;

use super::bernstein::{Bernstein, Row};
use super::bezier::Bezier;
use super::lambda::{Shape, dot, lambda_degree};
use super::plane::Spread;
use super::roots::{Decide, Roots, Signs, changes_sign};
use super::scalar::{Approx, Scalar, binary_exponent, times_power_of_two, to_integers};
use super::turns::{Trend, Turns, is_among};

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
        let facts = match self.degree() {
            1 => None,
            _ => Facts::find(&Lifted::rounded(self), normal)
                .or_else(|| Facts::find(&Lifted::exact(self), normal)),
        };
        let facts = facts.unwrap_or(Facts { straight: true, sufficient: true, ..Facts::default() });
        // Control points this near a line leave κ × length under the tolerance.
        let slack = tolerance * spread.length / (4 * self.degree().pow(2)) as f64;
        let noise = spread.noise.min(tolerance * spread.length);
        let straight = facts.straight || (tolerance > 0.0 && spread.width <= slack + noise);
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
        let judge = |turns: Turns, value: &dyn Fn(f64) -> f64| {
            let turns = turns.significant(self, tolerance, value).broken_at(&facts.cusps);
            let is_flat = || tolerance > 0.0 && value(0.5).abs() * self.length() <= tolerance;
            match turns.trend() {
                Trend::Constant if is_flat() => (Trend::Straight, turns.at),
                trend => (trend, turns.at),
            }
        };
        (verdict.curvature, verdict.extrema) = judge(facts.unsigned, &|t| self.curvature(t));
        if let Some(normal) = normal {
            let (trend, at) = judge(facts.signed, &|t| self.signed_curvature(t, normal));
            (verdict.signed_curvature, verdict.signed_extrema) = (Some(trend), at);
        }
        verdict.inflections = facts.flats;
        verdict
            .inflections
            .retain(|t| is_among(*t, &verdict.extrema) && !is_among(*t, &facts.cusps));
        verdict.cusps = facts.cusps;
        verdict
    }
}

impl Bezier {
    /// The exact verdict's answer to whether curvature is monotone, without finding where it turns.
    /// Signed curvature is not monotone for a curve that leaves its plane by more than rounding.
    pub(crate) fn is_monotone(&self, signed: bool) -> bool {
        let normal = signed.then(|| self.plane_normal(f64::MIN_POSITIVE));
        let quick = || {
            let shape = Lifted::rounded(self).shape;
            changes_sign(&match normal {
                Some(normal) => shape.signed_lambda(&bend(&shape, normal?)),
                None => shape.lambda(),
            })
        };
        let full = || match signed {
            true => self
                .verdict(0.0)
                .signed_curvature
                .or_else(|| self.verdict(f64::MIN_POSITIVE).signed_curvature),
            false => Some(self.verdict(0.0).curvature),
        };
        self.degree() == 1
            || quick().map_or_else(|| full().is_some_and(Trend::is_monotone), |turns| !turns)
    }
}

/// The component of C that is largest along `normal`, with the sign of the curvature seen from there.
fn bend<T: Scalar>(shape: &Shape<T>, normal: DVec3) -> Bernstein<T> {
    let axis = normal.abs().max_position();
    shape.binormal[axis].scaled(&T::integer(normal[axis].signum() as i32))
}

/// A curve's polynomials in one number type, with the power of two that scaling took out of λ.
pub(super) struct Lifted<T> {
    pub shape: Shape<T>,
    exponent: i64,
}

impl<T: Scalar> Lifted<T> {
    /// λ is of order 6 in the points and of order 11 in the weights.
    fn new(points: (&[T], i64), weights: Option<(&[T], i64)>) -> Self {
        let axes: [Row<T>; 3] =
            std::array::from_fn(|axis| points.0.iter().skip(axis).step_by(3).cloned().collect());
        Self {
            shape: Shape::new(axes.each_ref().map(|axis| axis.as_slice()), weights.map(|w| w.0)),
            exponent: 6 * points.1 + 11 * weights.map_or(0, |w| w.1),
        }
    }
}

impl Lifted<Approx> {
    pub fn rounded(curve: &Bezier) -> Self {
        let scale = |values: &mut dyn Iterator<Item = f64>, exponent: i64| {
            let factor = times_power_of_two(1.0, -exponent);
            let scaled = |value: f64| {
                let lost = value != 0.0 && (value * factor).abs() < f64::MIN_POSITIVE;
                Approx { value: value * factor, error: if lost { f64::MIN_POSITIVE } else { 0.0 } }
            };
            values.map(scaled).collect::<Vec<Approx>>()
        };
        let size = binary_exponent(curve.aabb().size().max_element());
        let points = scale(&mut curve.points().iter().flat_map(DVec3::to_array), size);
        // Light weights leave room for the binomials of λ, which reach 2¹⁰⁷⁶.
        let heaviest = curve.weights().iter().copied().fold(0.0, f64::max);
        let mass = binary_exponent(heaviest) + lambda_degree(curve.degree(), true) as i64 / 22;
        let weights =
            curve.is_rational().then(|| scale(&mut curve.weights().iter().copied(), mass));
        Self::new((&points, size), weights.as_deref().map(|weights| (weights, mass)))
    }
}

impl Lifted<BigInt> {
    pub fn exact(curve: &Bezier) -> Self {
        let flat: Vec<f64> = curve.points().iter().flat_map(DVec3::to_array).collect();
        let (points, size) = to_integers(&flat);
        let weights = curve.is_rational().then(|| to_integers(curve.weights()));
        Self::new((&points, size), weights.as_ref().map(|(weights, mass)| (&weights[..], *mass)))
    }
}

/// What is exactly true of a curve, before any tolerance.
#[derive(Default)]
struct Facts {
    straight: bool,
    sufficient: bool,
    xi: Vec<f64>,
    unsigned: Turns,
    signed: Turns,
    /// Where C changes sign in the plane, or vanishes in space.
    flats: Vec<f64>,
    cusps: Vec<f64>,
}

impl Facts {
    fn find<T: Decide>(
        Lifted { shape, exponent }: &Lifted<T>,
        normal: Option<DVec3>,
    ) -> Option<Self> {
        let lambda = shape.lambda();
        let signs = Signs::of(&lambda.0)?;
        let mut facts = Self {
            sufficient: signs.variations() == 0,
            xi: T::control(&lambda, *exponent, shape.lambda_factor()),
            unsigned: Turns::of(&lambda)?,
            ..Self::default()
        };
        if signs.first() == 0 {
            let coefficients = shape.binormal.iter().flat_map(|component| &component.0);
            let signs: Option<Vec<i8>> = coefficients.map(T::sign).collect();
            facts.straight = signs?.iter().all(|sign| *sign == 0);
        }
        let bend = normal.map(|normal| bend(shape, normal));
        if let Some(bend) = &bend {
            facts.signed = Turns::of(&shape.signed_lambda(bend))?;
        }
        // λ vanishes at every cusp and inflection.
        if !facts.straight && (!facts.sufficient || signs.first() == 0) {
            facts.cusps = T::roots(&shape.speed, Roots::All)?;
            facts.flats = match &bend {
                Some(bend) => T::roots(bend, Roots::Crossings)?,
                None => T::roots(&dot(&shape.binormal, &shape.binormal), Roots::All)?,
            };
        }
        Some(facts)
    }
}
