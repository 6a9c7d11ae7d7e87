//! Polynomial and rational Bézier curves.

use glam::{DVec3, DVec4};
use thiserror::Error;

use crate::geometry::algebra::bernstein::{Row, split};
use crate::geometry::bounds::Aabb;
use crate::geometry::vector::norm;

/// The highest degree of a curve.
pub const MAX_DEGREE: usize = 100;
/// The largest magnitude of a coordinate or a weight. The smallest weight is its inverse.
pub const MAX_COORDINATE: f64 = 1e100;

/// How far from a retracted handle's end, where the speed is zero, curvature is sampled.
const END_NUDGE: f64 = 1e-7;

/// Why some numbers are not a curve.
#[derive(Clone, Debug, Error, PartialEq)]
#[non_exhaustive]
pub enum CurveError {
    /// There are too few control points, or too many.
    #[error("a curve needs 2 to {most} control points, not {0}", most = MAX_DEGREE + 1)]
    PointCount(usize),
    /// The points and the weights differ in number.
    #[error("{weights} weights for {points} control points")]
    WeightCount {
        /// How many points there are.
        points: usize,
        /// How many weights there are.
        weights: usize,
    },
    /// The point with this index has this unusable coordinate.
    #[error("point {0} has the coordinate {1:?}; it must be a number within ±{MAX_COORDINATE:e}")]
    Coordinate(usize, f64),
    /// The point with this index has this unusable weight.
    #[error("weight {0} is {1:?}; it must be positive, from 1e-100 to {MAX_COORDINATE:e}")]
    Weight(usize, f64),
    /// A spline has this degree, which is out of range.
    #[error("the degree is {0}; it must be from 1 to {MAX_DEGREE}")]
    Degree(usize),
    /// A spline's knots do not fit its control points.
    #[error("{knots} knots for {points} control points of degree {degree}, which need {}", points + degree + 1)]
    KnotCount {
        /// How many knots there are.
        knots: usize,
        /// How many control points there are.
        points: usize,
        /// The degree.
        degree: usize,
    },
    /// The knot with this index has this unusable value.
    #[error("knot {0} is {1:?}; knots must be finite and must not decrease")]
    Knot(usize, f64),
    /// A spline's knots leave it no length.
    #[error("the knots leave no span to draw")]
    NoSpan,
    /// This parameter is outside a spline's domain.
    #[error("the parameter {0:?} is outside the spline's domain")]
    Parameter(f64),
}

/// A Bézier curve in space, with finite control points and positive weights.
#[derive(Clone, Debug, PartialEq)]
pub struct Bezier {
    points: Vec<DVec3>,
    weights: Vec<f64>,
}

impl Aabb {
    /// The box around the control points of some curves, if there are any.
    pub(crate) fn of_curves<'a>(curves: impl IntoIterator<Item = &'a Bezier>) -> Option<Self> {
        curves.into_iter().map(Bezier::aabb).reduce(Self::union)
    }
}

impl Bezier {
    /// A polynomial curve.
    pub fn new(points: impl IntoIterator<Item = impl Into<DVec3>>) -> Result<Self, CurveError> {
        let points: Vec<DVec3> = points.into_iter().map(Into::into).collect();
        let weights = vec![1.0; points.len()];
        Self::rational(points, weights)
    }

    /// A curve with a weight for each control point.
    pub fn rational(
        points: impl IntoIterator<Item = impl Into<DVec3>>,
        weights: impl Into<Vec<f64>>,
    ) -> Result<Self, CurveError> {
        let points: Vec<DVec3> = points.into_iter().map(Into::into).collect();
        let weights = weights.into();
        if !(2..=MAX_DEGREE + 1).contains(&points.len()) {
            return Err(CurveError::PointCount(points.len()));
        }
        check_control(&points, &weights)?;
        Ok(Self { points, weights })
    }

    /// The control points.
    pub fn points(&self) -> &[DVec3] {
        &self.points
    }

    /// The weights, all 1 unless others were given.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// One less than the number of control points.
    pub fn degree(&self) -> usize {
        self.points.len() - 1
    }

    /// Whether the weights differ. Equal weights make a polynomial curve.
    pub fn is_rational(&self) -> bool {
        self.weights.iter().any(|w| *w != self.weights[0])
    }

    /// The first control point.
    pub fn start(&self) -> DVec3 {
        self.points[0]
    }

    /// The last control point.
    pub fn end(&self) -> DVec3 {
        self.points[self.degree()]
    }

    /// The box around the control points, which holds the curve.
    pub fn aabb(&self) -> Aabb {
        self.points.iter().fold(Aabb::point(self.start()), |aabb, point| aabb.with(*point))
    }

    /// The same weights, with `place(index, point)` for each control point.
    pub fn map_points(&self, place: impl Fn(usize, DVec3) -> DVec3) -> Result<Self, CurveError> {
        let points = self.points.iter().enumerate().map(|(index, point)| place(index, *point));
        Self::rational(points, self.weights.clone())
    }

    /// The same control points with one weight changed. An index out of range changes nothing.
    pub fn with_weight(&self, index: usize, weight: f64) -> Result<Self, CurveError> {
        let weights =
            self.weights.iter().enumerate().map(|(i, old)| if i == index { weight } else { *old });
        Self::rational(self.points.clone(), weights.collect::<Vec<f64>>())
    }

    /// The same shape, run backwards.
    pub fn reversed(&self) -> Self {
        let mut reversed = self.clone();
        reversed.points.reverse();
        reversed.weights.reverse();
        reversed
    }

    /// The same shape with one more control point.
    pub fn elevated(&self) -> Result<Self, CurveError> {
        let (control, count) = (self.weighted_points(), self.points.len());
        let inner =
            (1..count).map(|i| blend(&control[i], &control[i - 1], i as f64 / count as f64));
        let all = [control[0]].into_iter().chain(inner).chain([control[count - 1]]);
        let (points, weights): (Vec<DVec3>, Vec<f64>) = all.unzip();
        Self::rational(points, weights)
    }

    /// The parts before and after `t`, which is clamped to [0, 1].
    pub fn split(&self, t: f64) -> (Self, Self) {
        let t = if t > 0.0 { t.min(1.0) } else { 0.0 };
        let mut after = self.weighted_points();
        let before = split(&mut after, |a, b| blend(a, b, t));
        (Self::from_blends(before), Self::from_blends(after))
    }

    /// For blends of valid control points, which need no check.
    pub(crate) fn from_blends(control: Row<(DVec3, f64)>) -> Self {
        let (points, weights) = control.into_iter().unzip();
        Self { points, weights }
    }

    /// The point at `t`.
    pub fn position(&self, t: f64) -> DVec3 {
        self.derivatives::<1>(t)[0]
    }

    /// The points at `steps` + 1 values of t in equal steps, from the start to the end.
    pub(crate) fn positions(&self, steps: usize) -> impl Iterator<Item = DVec3> {
        (0..=steps).map(move |i| self.position(i as f64 / steps as f64))
    }

    /// The point at `t` and its first `N` − 1 derivatives.
    pub fn derivatives<const N: usize>(&self, t: f64) -> [DVec3; N] {
        // Measuring from the nearer end keeps a retracted handle's small derivatives accurate.
        let origin = if t <= 0.5 { self.start() } else { self.end() };
        let lift = |(point, weight): (&DVec3, &f64)| (*point - origin).extend(1.0) * *weight;
        let mut level: Row<DVec4> = self.points.iter().zip(&self.weights).map(lift).collect();
        let degree = self.degree();
        let mut homogeneous = [DVec4::ZERO; N];
        for order in (0..=degree).rev() {
            if order < N {
                let mut differences = Row::from_slice(&level[..=order]);
                for done in 0..order {
                    for i in 0..order - done {
                        differences[i] =
                            (differences[i + 1] - differences[i]) * (degree - done) as f64;
                    }
                }
                homogeneous[order] = differences[0];
            }
            for i in 0..order {
                level[i] = level[i] * (1.0 - t) + level[i + 1] * t;
            }
        }
        // Leibniz's rule on N = W P.
        let mut result = [DVec3::ZERO; N];
        for order in 0..N {
            let (mut sum, mut binomial) = (homogeneous[order].truncate(), 1.0);
            for k in 1..=order {
                binomial *= (order + 1 - k) as f64 / k as f64;
                sum -= result[order - k] * (binomial * homogeneous[k].w);
            }
            result[order] = sum / homogeneous[0].w;
        }
        if let Some(position) = result.first_mut() {
            *position += origin;
        }
        result
    }

    /// The unit tangent and the curvature vector, which points at the centre of curvature.
    ///
    /// Where the speed is zero they are taken just beside `t`. Both are zero if the curve is a point.
    pub fn frame(&self, t: f64) -> (DVec3, DVec3) {
        for t in [t, if t < 0.5 { t + END_NUDGE } else { t - END_NUDGE }] {
            let [velocity, acceleration] = self.velocity_and_acceleration(t);
            let speed = norm(velocity);
            if speed > 0.0 {
                let tangent = velocity / speed;
                return (tangent, tangent.cross(acceleration / speed).cross(tangent) / speed);
            }
        }
        (DVec3::ZERO, DVec3::ZERO)
    }

    pub(crate) fn velocity_and_acceleration(&self, t: f64) -> [DVec3; 2] {
        match self.points[..] {
            [a, b, c, d] if !self.is_rational() => {
                let between = |from: DVec3, to: DVec3| from * (1.0 - t) + to * t;
                let (early, late) = (between(b - a, c - b), between(c - b, d - c));
                [3.0 * between(early, late), 6.0 * (late - early)]
            }
            [a, b, c, d] => {
                // As in `derivatives`, from the nearer end.
                let (origin, w) = (if t <= 0.5 { a } else { d }, &self.weights[..4]);
                let lift = |point: DVec3, weight: f64| (point - origin).extend(1.0) * weight;
                let between = |from: DVec4, to: DVec4| from * (1.0 - t) + to * t;
                let [a, b, c, d] = [lift(a, w[0]), lift(b, w[1]), lift(c, w[2]), lift(d, w[3])];
                let [a, b, c] = [between(a, b), between(b, c), between(c, d)];
                let (early, late) = (between(a, b), between(b, c));
                let (here, first, second) =
                    (between(early, late), 3.0 * (late - early), 6.0 * ((c - b) - (b - a)));
                let lightness = here.w.recip();
                let position = here.truncate() * lightness;
                let velocity = (first.truncate() - position * first.w) * lightness;
                let rest = second.truncate() - velocity * (2.0 * first.w) - position * second.w;
                [velocity, rest * lightness]
            }
            _ => {
                let [_, velocity, acceleration] = self.derivatives(t);
                [velocity, acceleration]
            }
        }
    }

    /// The unsigned curvature κ at `t`.
    pub fn curvature(&self, t: f64) -> f64 {
        norm(self.frame(t).1)
    }

    /// The curvature at `t`, positive where the curve turns left when seen from `normal`.
    pub fn signed_curvature(&self, t: f64, normal: DVec3) -> f64 {
        let (tangent, bend) = self.frame(t);
        tangent.cross(bend).dot(normal)
    }

    /// The curvature at `t`: signed, if the `normal` of the curve's plane is given.
    pub(crate) fn curvature_in(&self, t: f64, normal: Option<DVec3>) -> f64 {
        normal.map_or_else(|| self.curvature(t), |normal| self.signed_curvature(t, normal))
    }

    /// The torsion τ at `t`. It is NaN where curvature or speed is zero.
    pub fn torsion(&self, t: f64) -> f64 {
        let [_, first, second, third] = self.derivatives(t);
        let speed = norm(first);
        let binormal = (first / speed).cross(second / speed);
        binormal.dot(third / speed) / binormal.length_squared() / speed
    }

    /// The arc length.
    pub fn length(&self) -> f64 {
        self.length_between(0.0, 1.0)
    }

    /// The arc length from `from` to `to`, by adaptive quadrature, to about nine digits.
    pub fn length_between(&self, from: f64, to: f64) -> f64 {
        let mut total = 0.0;
        let mut pending = vec![(from, to, self.gauss_length(from, to))];
        let enough = 1e-9 * self.aabb().diagonal();
        while let Some((from, to, whole)) = pending.pop() {
            let middle = 0.5 * (from + to);
            let halves = [self.gauss_length(from, middle), self.gauss_length(middle, to)];
            let sum = halves[0] + halves[1];
            // Quadrature that has missed a burst of speed falls short of the chord.
            let chord = norm(self.position(to) - self.position(from));
            if ((sum - whole).abs() > enough || sum < 0.99 * chord) && to - from > 1e-6 {
                pending.extend([(from, middle, halves[0]), (middle, to, halves[1])]);
            } else {
                total += if sum < 0.99 * chord { chord } else { sum };
            }
        }
        total
    }

    /// `count` + 1 values of t in equal steps, each with the arc length up to it.
    pub fn stations(&self, count: usize) -> Vec<(f64, f64)> {
        let t = |i: usize| i as f64 / count as f64;
        let ahead = (1..=count).scan(0.0, |length, i| {
            *length += self.gauss_length(t(i - 1), t(i));
            Some((t(i), *length))
        });
        [(0.0, 0.0)].into_iter().chain(ahead).collect()
    }

    fn gauss_length(&self, from: f64, to: f64) -> f64 {
        const RULE: [(f64, f64); 3] = [
            (0.238_619_186_083_196_9, 0.467_913_934_572_691),
            (0.661_209_386_466_264_5, 0.360_761_573_048_138_6),
            (0.932_469_514_203_152, 0.171_324_492_379_170_4),
        ];
        let (middle, radius) = (0.5 * (from + to), 0.5 * (to - from));
        let speed = |x: f64| norm(self.derivatives::<2>(middle + radius * x)[1]);
        radius * RULE.iter().map(|&(x, weight)| weight * (speed(x) + speed(-x))).sum::<f64>()
    }

    fn weighted_points(&self) -> Row<(DVec3, f64)> {
        self.points.iter().copied().zip(self.weights.iter().copied()).collect()
    }
}

pub(crate) fn check_control(points: &[DVec3], weights: &[f64]) -> Result<(), CurveError> {
    if weights.len() != points.len() {
        return Err(CurveError::WeightCount { points: points.len(), weights: weights.len() });
    }
    for (index, (point, &weight)) in points.iter().zip(weights).enumerate() {
        let allowed = -MAX_COORDINATE..=MAX_COORDINATE;
        if let Some(bad) = point.to_array().into_iter().find(|c| !allowed.contains(c)) {
            return Err(CurveError::Coordinate(index, bad));
        }
        if !(1.0 / MAX_COORDINATE..=MAX_COORDINATE).contains(&weight) {
            return Err(CurveError::Weight(index, weight));
        }
    }
    Ok(())
}

/// One step of de Casteljau's algorithm. Coordinates and weights that are equal stay exactly so.
pub(crate) fn blend(
    &(a, weight_a): &(DVec3, f64),
    &(b, weight_b): &(DVec3, f64),
    t: f64,
) -> (DVec3, f64) {
    if t == 0.0 || t == 1.0 {
        return if t == 0.0 { (a, weight_a) } else { (b, weight_b) };
    }
    if weight_a == weight_b {
        return (a + (b - a) * t, weight_a);
    }
    let weight = weight_a * (1.0 - t) + weight_b * t;
    (a + (b - a) * (t * weight_b / weight), weight)
}
