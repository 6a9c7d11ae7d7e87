//! The least movement that makes curves monotone, by a growing penalty on samples of λ.
//!
//! The exact test has the last word: wherever it still finds a turn, a sample is added.

use glam::DVec3;

use crate::geometry::solve::minimise;
use crate::geometry::{Bezier, DEFAULT_TOLERANCE};

/// How far inside the region the first result aims, in units of the curves' size.
const MARGIN: f64 = 1e-7;
/// The weight of the samples against the movement grows tenfold up to this.
const STRICTEST: f64 = 1e5;
const EXCHANGES: u32 = 10;

/// Curves whose control points depend on some unknowns. Lengths are in units of their size.
pub trait Family {
    /// The control points of all the curves, in a row.
    fn points(&self, unknowns: &[f64]) -> Vec<DVec3>;
    /// The vectors whose squares are to be least.
    fn movement(&self, unknowns: &[f64], points: &[DVec3]) -> Vec<DVec3>;
    /// The curves in the document's own coordinates.
    fn curves(&self, unknowns: &[f64]) -> Option<Vec<Bezier>>;
}

/// Where a curve's curvature turns, by the exact test: signed curvature if its plane is given.
pub fn turns(curve: &Bezier, normal: Option<DVec3>) -> Vec<f64> {
    let Some((x, y)) = normal.map(|normal| normal.any_orthonormal_pair()) else {
        return curve.verdict(0.0).extrema;
    };
    // Rounding takes points off a tilted plane, so the test is of their places within it.
    let flat = curve.map_points(|_, point| DVec3::new(x.dot(point), y.dot(point), 0.0));
    match flat.map_or(vec![0.5], |flat| flat.verdict(0.0).signed_extrema) {
        none if none.is_empty() => curve.verdict(DEFAULT_TOLERANCE).unfair_turns().to_vec(),
        some => some,
    }
}

/// 1 if a curve ends with more curvature than it starts with, else −1.
pub fn sense(curve: &Bezier, normal: Option<DVec3>) -> f64 {
    let at = |t: f64| {
        normal.map_or_else(|| curve.curvature(t), |normal| curve.signed_curvature(t, normal))
    };
    if at(1.0) > at(0.0) { 1.0 } else { -1.0 }
}

/// λ at one t of one curve.
#[derive(Clone)]
struct Sample {
    curve: usize,
    first: usize,
    /// Each control point's share in the first three derivatives.
    shares: Vec<DVec3>,
    scale: f64,
}

pub struct Search<'a> {
    family: &'a dyn Family,
    /// They give the degrees and the weights.
    curves: &'a [Bezier],
    normal: Option<DVec3>,
    samples: Vec<Sample>,
    /// The unknowns of the best result so far, and its squared movement.
    pub best: Option<(Vec<f64>, f64)>,
}

impl<'a> Search<'a> {
    pub fn new(family: &'a dyn Family, curves: &'a [Bezier], normal: Option<DVec3>) -> Self {
        let mut search = Self { family, curves, normal, samples: Vec::new(), best: None };
        for (index, curve) in curves.iter().enumerate() {
            let count = 6 * curve.degree();
            let place =
                |i: usize| (std::f64::consts::FRAC_PI_2 * i as f64 / count as f64).sin().powi(2);
            let own: Vec<Sample> = (0..=count).map(|i| search.sample(index, place(i))).collect();
            search.samples.extend(own);
        }
        search
    }

    fn sample(&self, index: usize, t: f64) -> Sample {
        let (curve, mut shares) = (&self.curves[index], Vec::new());
        // Three control points at a time, one along each axis.
        for first in (0..=curve.degree()).step_by(3) {
            let unit = curve.map_points(|i, _| {
                DVec3::AXES.get(i.wrapping_sub(first)).copied().unwrap_or_default()
            });
            let [_, a, b, c] = unit.map(|unit| unit.derivatives(t)).unwrap_or_default();
            shares.extend((0..3).map(|axis| DVec3::new(a[axis], b[axis], c[axis])));
        }
        shares.truncate(curve.degree() + 1);
        let first = self.curves[..index].iter().map(|curve| curve.degree() + 1).sum();
        Sample {
            curve: index,
            first,
            scale: 1.0 / shares.iter().map(|share| share.length_squared()).sum::<f64>().sqrt(),
            shares,
        }
    }

    /// λ, scaled to be about the distance from its own zero.
    fn value(&self, sample: &Sample, points: &[DVec3]) -> f64 {
        let add = |[a, b, c]: [DVec3; 3], (share, point): (&DVec3, &DVec3)| {
            [a + *point * share.x, b + *point * share.y, c + *point * share.z]
        };
        let [a, b, c] =
            sample.shares.iter().zip(&points[sample.first..]).fold([DVec3::ZERO; 3], add);
        let speed = a.length() + 1e-12;
        let binormal = a.cross(b) / (speed * speed);
        // The binormal's direction, made to fade where curvature vanishes.
        let axis =
            self.normal.unwrap_or_else(|| binormal / (binormal.length_squared() + 1e-4).sqrt());
        sample.scale * axis.dot(a.cross(c) - 3.0 * a.dot(b) * binormal) / speed
    }

    /// Tries for curvature with these senses, from `start`. A greater first `weight` keeps nearer to it.
    pub fn try_from(&mut self, start: &[f64], senses: &[f64], mut weight: f64) {
        let (mut unknowns, mut samples) = (start.to_vec(), self.samples.clone());
        let (mut margin, mut exchanges, mut last) = (MARGIN, 0, f64::INFINITY);
        while exchanges <= EXCHANGES {
            let residuals = |unknowns: &[f64], centre: Option<&[f64]>| {
                let points = self.family.points(unknowns);
                let miss = |sample: &Sample| {
                    weight * (margin - senses[sample.curve] * self.value(sample, &points))
                };
                let misses = samples.iter().enumerate().map(|(i, sample)| match centre {
                    Some(centre) if centre[i] == 0.0 => 0.0,
                    Some(_) => miss(sample),
                    None => miss(sample).max(0.0),
                });
                misses
                    .chain(self.family.movement(unknowns, &points).iter().flat_map(DVec3::to_array))
                    .collect()
            };
            let cost;
            (unknowns, cost) = minimise(&unknowns, 1e-5, 12, residuals);
            let movement = self.family.movement(&unknowns, &self.family.points(&unknowns));
            let movement: f64 = movement.iter().map(|step| step.length_squared()).sum();
            // A cost that follows the weight belongs to a miss that no movement can mend.
            let is_stuck = weight >= 1e3 && exchanges == 0 && cost > (60.0 * last).max(1e-2);
            if is_stuck
                || !cost.is_finite()
                || self.best.as_ref().is_some_and(|best| movement >= best.1)
            {
                return;
            } else if weight < STRICTEST {
                (weight, last) = (10.0 * weight, cost);
                continue;
            }
            let Some(curves) = self.family.curves(&unknowns) else { return };
            let count = samples.len();
            for (index, curve) in curves.iter().enumerate() {
                let places: Vec<f64> =
                    [0.0].into_iter().chain(turns(curve, self.normal)).chain([1.0]).collect();
                samples.extend(
                    places
                        .windows(2)
                        .filter(|_| places.len() > 2)
                        .map(|ends| self.sample(index, 0.5 * (ends[0] + ends[1]))),
                );
            }
            if samples.len() == count {
                return self.best = Some((unknowns, movement));
            }
            (margin, exchanges) = (2.0 * margin, exchanges + 1);
        }
    }
}
