//! What the signs of a curve's polynomials say, before any tolerance.

use glam::DVec3;
use num_bigint::BigInt;

use super::bernstein::{Bernstein, Row};
use super::bezier::Bezier;
use super::cubic::Cubic;
use super::lambda::{Shape, dot, lambda_degree};
use super::roots::{Decide, Roots, Signs};
use super::scalar::{Approx, Scalar, binary_exponent, times_power_of_two, to_integers};
use super::turns::Turns;

/// The polynomials that decide a verdict, each up to a positive factor.
pub trait Polynomials {
    type Number: Decide;

    fn lambda(&self) -> Bernstein<Self::Number>;
    /// The power of two and the divisor that make `lambda` the paper's.
    fn lambda_scale(&self) -> (i64, f64);
    /// dκ/ds of the signed curvature that is seen from along an axis.
    fn signed_lambda(&self, axis: usize) -> Bernstein<Self::Number>;
    /// A component of C.
    fn binormal(&self, axis: usize) -> Bernstein<Self::Number>;
    /// C·C.
    fn bend(&self) -> Bernstein<Self::Number>;
    /// The speed's square.
    fn speed(&self) -> Bernstein<Self::Number>;
}

/// A curve's polynomials in one number type, with the power of two that scaling took out of λ.
pub struct Lifted<T> {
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

impl<T: Decide> Polynomials for Lifted<T> {
    type Number = T;

    fn lambda(&self) -> Bernstein<T> {
        self.shape.lambda()
    }

    fn lambda_scale(&self) -> (i64, f64) {
        (self.exponent, self.shape.lambda_factor())
    }

    fn signed_lambda(&self, axis: usize) -> Bernstein<T> {
        self.shape.signed_lambda(&self.shape.binormal[axis])
    }

    fn binormal(&self, axis: usize) -> Bernstein<T> {
        self.shape.binormal[axis].clone()
    }

    fn bend(&self) -> Bernstein<T> {
        dot(&self.shape.binormal, &self.shape.binormal)
    }

    fn speed(&self) -> Bernstein<T> {
        self.shape.speed.clone()
    }
}

/// What is exactly true of a curve.
#[derive(Default)]
pub struct Facts {
    pub straight: bool,
    pub sufficient: bool,
    pub xi: Vec<f64>,
    pub unsigned: Turns,
    pub signed: Turns,
    /// Where C changes sign in the plane, or vanishes in space.
    pub flats: Vec<f64>,
    pub cusps: Vec<f64>,
}

impl Facts {
    /// By the quickest arithmetic that leaves no sign in doubt. `normal` is that of the curve's plane.
    pub fn of(curve: &Bezier, normal: Option<DVec3>) -> Self {
        let found = match curve.degree() {
            1 => None,
            _ => Cubic::of(curve)
                .and_then(|cubic| Self::find(&cubic, normal))
                .or_else(|| Self::find(&Lifted::rounded(curve), normal))
                .or_else(|| Self::find(&Lifted::exact(curve), normal)),
        };
        found.unwrap_or(Self { straight: true, sufficient: true, ..Self::default() })
    }

    pub fn find<T: Decide>(
        curve: &impl Polynomials<Number = T>,
        normal: Option<DVec3>,
    ) -> Option<Self> {
        let (lambda, (exponent, divisor)) = (curve.lambda(), curve.lambda_scale());
        let signs = Signs::of(&lambda.0)?;
        let mut facts = Self {
            sufficient: signs.variations() == 0,
            xi: T::control(&lambda, exponent, divisor),
            unsigned: Turns { first: signs.first(), at: Vec::new() },
            ..Self::default()
        };
        let first = |axis: usize| Some(Signs::of(&curve.binormal(axis).0)?.first());
        if signs.first() == 0 {
            facts.straight = [first(0)?, first(1)?, first(2)?] == [0; 3];
        }
        let axis = normal.map(|normal| normal.abs().max_position());
        if let Some((normal, axis)) = normal.zip(axis) {
            facts.signed = Turns::of(&curve.signed_lambda(axis))?;
            facts.signed.first *= normal[axis].signum() as i8;
        }
        // λ vanishes at every cusp and inflection.
        if !facts.straight && (!facts.sufficient || signs.first() == 0) {
            facts.cusps = T::roots(&curve.speed(), Roots::All)?;
            facts.flats = match axis {
                Some(axis) => T::roots(&curve.binormal(axis), Roots::Crossings)?,
                None => T::roots(&curve.bend(), Roots::All)?,
            };
        }
        if !facts.sufficient {
            let is_level = |axis: usize| [1, 2].iter().all(|i| first((axis + i) % 3) == Some(0));
            if facts.cusps.is_empty() && axis.is_some_and(is_level) {
                // λ is then C times the signed λ, and no t is a crossing of both.
                facts.unsigned.at = [&facts.signed.at[..], &facts.flats].concat();
                facts.unsigned.at.sort_by(f64::total_cmp);
            } else {
                facts.unsigned.at = T::roots(&lambda, Roots::Crossings)?;
            }
        }
        Some(facts)
    }
}
