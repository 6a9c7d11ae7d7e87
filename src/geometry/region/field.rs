//! How one span's λ depends on the displacement δ.
//!
//! Both vectors in λ are affine in δ: a + α δ, and C + u × δ, because δ × δ = 0.

use glam::{DVec3, DVec4};

use super::motion::{RegionKind, Span};
use super::quartic::{Quartic, TERMS};
use crate::geometry::algebra::bernstein::{Bernstein, Row, binomials, inverse_binomials};
use crate::geometry::algebra::scalar::{Approx, Scalar};
use crate::geometry::verdict::lambda::{Calculus, Vector, dot};

/// The most that a control point is taken to be off, in units of the curve's size.
const MAX_INPUT_ERROR: f64 = 1e-9;

/// Coordinates (x, y, z) for displacements: δ is the homogeneous point
/// `basis[0]` + x `basis[1]` + y `basis[2]` + z `basis[3]`.
pub type Basis = [DVec4; 4];

/// The basis whose coordinates are the displacement itself.
pub const IDENTITY: Basis = [DVec4::W, DVec4::X, DVec4::Y, DVec4::Z];

/// The polynomials in t that give λ for every displacement of a span of degree 2 or more.
///
/// Coefficients that rounding of the control points could explain are zero. A handle that is
/// retracted, or three points meant to be collinear, then behave as if they were exactly so.
pub struct Field {
    calculus: Calculus<Approx>,
    velocity: Vector<Approx>,
    velocity_gain: Bernstein<Approx>,
    binormal: Vector<Approx>,
    binormal_gain: Vector<Approx>,
    weights: Option<Vec<f64>>,
    /// The plane of a signed region.
    normal: Option<DVec3>,
}

impl Field {
    /// Displacements are measured in multiples of `unit`. With a `normal`, λ is the signed one.
    pub fn new(span: &Span, unit: f64, normal: Option<DVec3>) -> Self {
        let curve = span.curve();
        let weights = curve.is_rational().then(|| standard_weights(curve.weights()));
        let rounded =
            |values: &[f64]| values.iter().map(|v| Approx::rounded(*v, 4)).collect::<Vec<_>>();
        let calculus = Calculus::new(curve.degree(), weights.as_deref().map(rounded).as_deref());
        let coordinates = [0, 1, 2].map(|axis| {
            let local = |point: &DVec3| {
                let value = (point[axis] - curve.start()[axis]) / unit;
                let given = (point[axis].abs() / unit * f64::EPSILON).min(MAX_INPUT_ERROR);
                Approx { value, error: given + 2.0 * f64::EPSILON * value.abs() }
            };
            calculus.coordinate(&curve.points().iter().map(local).collect::<Vec<_>>())
        });
        let share = calculus.coordinate(&rounded(span.shares()));
        Self {
            binormal: calculus.binormal(&coordinates).map(settled),
            binormal_gain: coordinates.each_ref().map(|c| settled(calculus.twist(c, &share))),
            velocity: coordinates.map(|coordinate| settled(coordinate.rate)),
            velocity_gain: settled(share.rate),
            calculus,
            weights,
            normal,
        }
    }

    /// The displacement that brings the speed to zero at the start or at the end, if there is one.
    /// A region narrows to a tip there.
    pub fn tip(&self, at_end: bool) -> Option<DVec3> {
        let end = |p: &Bernstein<Approx>| p.0[if at_end { p.0.len() - 1 } else { 0 }].value;
        let tip = -DVec3::from(self.velocity.each_ref().map(end)) / end(&self.velocity_gain);
        tip.is_finite().then_some(tip)
    }

    /// The Bernstein coefficients, raised to `degree`, of the velocity (a, α) and of the weight.
    pub fn velocity(&self, degree: usize) -> (Vec<DVec4>, Vec<f64>) {
        let raised = |p: Bernstein<f64>| -> Vec<f64> {
            let scaled = &p * &Bernstein(binomials(degree + 1 - p.0.len()));
            scaled
                .0
                .iter()
                .zip(inverse_binomials(degree, 0))
                .map(|(c, factor)| c * factor)
                .collect()
        };
        let [x, y, z] = &self.velocity;
        let parts = [x, y, z, &self.velocity_gain]
            .map(|p| raised(Bernstein(p.0.iter().map(|c| c.value).collect())));
        let velocity = (0..=degree).map(|i| DVec4::from(parts.each_ref().map(|part| part[i])));
        (
            velocity.collect(),
            raised(Bernstein::from_control(self.weights.as_deref().unwrap_or(&[1.0]))),
        )
    }

    /// The order in t to which the two products in a × a′ cancel at an end, for every displacement.
    pub fn cancellation(&self, at_end: bool) -> usize {
        let order = |polynomials: &[&Bernstein<Approx>]| {
            let zeros = |p: &&Bernstein<Approx>| {
                let is_live = |c: &Approx| c.value != 0.0;
                if at_end {
                    p.0.iter().rev().position(is_live)
                } else {
                    p.0.iter().position(is_live)
                }
            };
            polynomials.iter().filter_map(zeros).min().unwrap_or(0)
        };
        let speed = order(&self.velocity.iter().chain([&self.velocity_gain]).collect::<Vec<_>>());
        let bend = order(&self.binormal.iter().chain(&self.binormal_gain).collect::<Vec<_>>());
        bend.saturating_sub((2 * speed).saturating_sub(1))
    }

    /// The Bernstein coefficients ξⱼ of λ, times a positive constant, as quartics in `basis`.
    pub fn quartics(&self, basis: &Basis) -> Vec<Quartic> {
        let columns: Vec<Column> = (0..4)
            .filter(|&i| basis[i] != DVec4::ZERO)
            .map(|i| self.column(basis[i], std::array::from_fn(|axis| usize::from(axis + 1 == i))))
            .collect();
        let speed = self.quadratic(&columns, |a, b| dot(&a.velocity, &b.velocity));
        let bend = self.quadratic(&columns, |a, b| match self.normal {
            None => dot(&a.binormal, &b.binormal),
            Some(_) => &a.along_normal.scaled(&b.w) + &b.along_normal.scaled(&a.w),
        });
        let power = Approx::integer(if self.normal.is_some() { 2 } else { 1 });
        let mut sums: [Bernstein<Approx>; TERMS] = std::array::from_fn(|_| Bernstein(Row::new()));
        for (speed_powers, speed, speed_rate) in &speed {
            let (speed, speed_rate) =
                (speed.scaled(&power), speed_rate.scaled(&Approx::integer(3)));
            for (bend_powers, bend, bend_rate) in &bend {
                let sum = &mut sums[Quartic::term(product(*speed_powers, *bend_powers))];
                *sum = &*sum + &(&(&speed * bend_rate) - &(bend * &speed_rate));
            }
        }
        let sums = sums.map(settled);
        let coefficient = |(j, factor): (usize, f64)| {
            Quartic(sums.each_ref().map(|sum| sum.0.get(j).map_or(0.0, |c| c.value * factor)))
        };
        inverse_binomials(sums[0].0.len() - 1, 0).enumerate().map(coefficient).collect()
    }

    /// The Bernstein coefficients of C along the normal, which has the signed curvature's sign. They
    /// are affine in `basis`.
    pub fn bend(&self, basis: &Basis) -> Vec<Quartic> {
        let powers = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]];
        let parts = [0, 1, 2, 3].map(|i| settled(self.column(basis[i], powers[i]).along_normal));
        let coefficient = |(j, factor): (usize, f64)| {
            let mut affine = Quartic::ZERO;
            for (part, powers) in parts.iter().zip(powers) {
                affine.0[Quartic::term(powers)] = part.0[j].value * factor;
            }
            affine
        };
        inverse_binomials(parts[0].0.len() - 1, 0).enumerate().map(coefficient).collect()
    }

    /// The part of a and C that one coordinate of the basis multiplies.
    fn column(&self, basis: DVec4, powers: [usize; 3]) -> Column {
        let normal = self.normal.unwrap_or(DVec3::ZERO);
        let direction = basis.truncate() - normal * normal.dot(basis.truncate());
        let error = 4.0 * f64::EPSILON * basis.truncate().abs().max_element();
        let d = direction.to_array().map(|value| Approx { value, error });
        let w = Approx::exact(basis.w);
        let u = &self.binormal_gain;
        let velocity =
            [0, 1, 2].map(|i| &self.velocity[i].scaled(&w) + &self.velocity_gain.scaled(&d[i]));
        let binormal = [(0, 1, 2), (1, 2, 0), (2, 0, 1)].map(|(i, j, k)| {
            &self.binormal[i].scaled(&w) + &(&u[j].scaled(&d[k]) - &u[k].scaled(&d[j]))
        });
        let normal = normal.to_array().map(|c| Bernstein::from_control(&[Approx::rounded(c, 4)]));
        Column { powers, w, along_normal: dot(&binormal, &normal), velocity, binormal }
    }

    /// The terms of a quadratic form in the basis's coordinates: powers, polynomial and its rate.
    fn quadratic(
        &self,
        columns: &[Column],
        form: impl Fn(&Column, &Column) -> Bernstein<Approx>,
    ) -> Vec<([usize; 3], Bernstein<Approx>, Bernstein<Approx>)> {
        let pairs = (0..columns.len()).flat_map(|i| (i..columns.len()).map(move |j| (i, j)));
        let term = |(i, j): (usize, usize)| {
            let value =
                form(&columns[i], &columns[j]).scaled(&Approx::integer(1 + i32::from(i != j)));
            let rate = self.calculus.rate(&value);
            (product(columns[i].powers, columns[j].powers), value, rate)
        };
        pairs.map(term).collect()
    }
}

/// For each span, the coefficients that a region of this kind depends on.
pub fn coefficients(
    fields: &[Field],
    spans: &[Span],
    kind: RegionKind,
    basis: &Basis,
) -> Vec<Vec<Quartic>> {
    let of_span = |(field, span): (&Field, &Span)| match (kind, field.quartics(basis)) {
        (RegionKind::Xi(index), all) => {
            vec![Quartic(all[index].0.map(|c| c * span.overall_sign()))]
        }
        (_, all) => all,
    };
    fields.iter().zip(spans).map(of_span).collect()
}

struct Column {
    powers: [usize; 3],
    w: Approx,
    velocity: Vector<Approx>,
    binormal: Vector<Approx>,
    along_normal: Bernstein<Approx>,
}

fn product(a: [usize; 3], b: [usize; 3]) -> [usize; 3] {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
}

/// Makes each coefficient of uncertain sign an exact zero.
fn settled(mut polynomial: Bernstein<Approx>) -> Bernstein<Approx> {
    for coefficient in polynomial.0.iter_mut().filter(|c| c.sign().is_none()) {
        *coefficient = Approx::default();
    }
    polynomial
}

/// The weights after a change of parameter that makes both ends' 1. That moves no region.
pub fn standard_weights(weights: &[f64]) -> Vec<f64> {
    let degree = weights.len() - 1;
    let ratio = (weights[0] / weights[degree]).powf(1.0 / degree as f64);
    weights.iter().zip(0..).map(|(weight, i)| weight / weights[0] * ratio.powi(i)).collect()
}
