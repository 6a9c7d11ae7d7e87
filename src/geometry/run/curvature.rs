//! How curvature varies along a whole run.

use glam::DVec3;
use serde::Serialize;

use super::persistence::cancelling_partners;
use crate::geometry::curve::plane::common_normal;
use crate::geometry::verdict::zigzag::Zigzag;
use crate::geometry::{Bezier, Continuity};

/// Curvatures at a joint that differ by less than this share were only rounded otherwise.
const ROUNDING: f64 = 1e-11;

/// A place where a run's curvature changes from rising to falling, or back.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Turn {
    /// The segment that it lies on.
    pub segment: usize,
    /// The parameter there. It is 0 or 1 for a turn at a joint.
    pub t: f64,
    /// How far curvature goes back from it, over max(|κ| there, 1 / the run's length).
    pub size: f64,
    /// The difference in curvature between it and the turn that would cancel it, over the same
    /// scale. An open run's end may cancel it too. A wobble's is small, whatever comes after it.
    pub prominence: f64,
    /// The curvature there: signed in a plane, and unsigned in space.
    pub curvature: f64,
    /// Whether it is from rising to falling.
    pub maximum: bool,
}

/// A run's curvature at every place where it can turn: each exact extremum, and both sides of each
/// joint. A jump at a joint counts as a step in its direction.
///
/// ```
/// use fairway::geometry::{Bezier, RunCurvature};
///
/// let arch = Bezier::new([[0.0, 0.0, 0.0], [1.0, 2.0, 0.0], [2.0, 0.0, 0.0]])?;
/// let turns = RunCurvature::of(&[arch], false).turns(0.0);
/// assert_eq!((turns.len(), turns[0].t), (1, 0.5));
/// # Ok::<(), fairway::geometry::CurveError>(())
/// ```
#[derive(Clone, Debug)]
pub struct RunCurvature {
    /// The index of a curve, and a parameter on it.
    places: Vec<(usize, f64)>,
    values: Vec<f64>,
    closed: bool,
    normal: Option<DVec3>,
    length: f64,
}

impl RunCurvature {
    /// That of curves which follow one another.
    pub fn of(curves: &[Bezier], closed: bool) -> Self {
        let normal = curves.first().and_then(|first| common_normal(first.start(), curves.iter()));
        let length: f64 = curves.iter().map(Bezier::length).sum();
        let is_same = |a: f64, b: f64| (a - b).abs() <= ROUNDING * a.abs().max(1.0 / length);
        let (mut places, mut values) = (Vec::new(), Vec::new());
        for (index, curve) in curves.iter().enumerate() {
            for t in [0.0].into_iter().chain(curve.curvature_extrema(normal)).chain([1.0]) {
                let value = curve.curvature_in(t, normal);
                if t > 0.0 || !values.last().is_some_and(|last| is_same(*last, value)) {
                    places.push((index, t));
                    values.push(value);
                }
            }
        }
        if closed && values.len() > 1 && is_same(values[0], values[values.len() - 1]) {
            values.pop();
        }
        Self { places, values, closed, normal, length }
    }

    /// The normal of the run's plane, from which its signed curvature is seen. `None` in space.
    pub fn normal(&self) -> Option<DVec3> {
        self.normal
    }

    /// The arc length.
    pub fn length(&self) -> f64 {
        self.length
    }

    /// The greatest unsigned curvature.
    pub fn peak(&self) -> f64 {
        self.values.iter().fold(0.0, |peak, value| value.abs().max(peak))
    }

    /// The turns whose size is above `tolerance`, in order. Their segments count within the run.
    pub fn turns(&self, tolerance: f64) -> Vec<Turn> {
        let scale = |value: f64| value.abs().max(1.0 / self.length).min(f64::MAX);
        let least = |extreme: f64| tolerance.max(0.0) * scale(extreme);
        let zigzag = if self.closed {
            Zigzag::around(&self.values, least)
        } else {
            Zigzag::of(&self.values, least)
        };
        let depths = self.depths(&zigzag);
        let turn = |(number, &index): (usize, &usize)| {
            let curvature = self.values[index];
            let next = zigzag.at.get(number + 1).or(zigzag.at.first().filter(|_| self.closed));
            let rest = next.map_or(&self.values[index..], |next| &self.values[*next..=*next]);
            let back = rest.iter().fold(0.0, |back, value| (value - curvature).abs().max(back));
            let (segment, t) = self.places[index];
            Turn {
                segment,
                t,
                size: back / scale(curvature),
                prominence: depths[number] / scale(curvature),
                curvature,
                maximum: zigzag.is_maximum(number),
            }
        };
        zigzag.at.iter().enumerate().map(turn).collect()
    }

    /// The difference in curvature between each turn and what cancels it.
    fn depths(&self, zigzag: &Zigzag) -> Vec<f64> {
        let (Some(&first), Some(&last)) = (zigzag.at.first(), zigzag.at.last()) else {
            return Vec::new();
        };
        let mut extremes: Vec<f64> = zigzag.at.iter().map(|index| self.values[*index]).collect();
        if !self.closed {
            // Turns that are too small to count may lie between an end and the nearest that does.
            let end = |values: &[f64], number: usize| {
                let further = if zigzag.is_maximum(number) { f64::min } else { f64::max };
                values.iter().copied().fold(f64::NAN, further)
            };
            extremes.insert(0, end(&self.values[..=first], 0));
            extremes.push(end(&self.values[last..], zigzag.at.len() - 1));
        }
        let depth = |(partner, value): (Option<usize>, &f64)| {
            partner.map_or(0.0, |partner| (extremes[partner] - value).abs().min(f64::MAX))
        };
        let turns = cancelling_partners(&extremes, self.closed).into_iter().zip(&extremes);
        turns.skip(usize::from(!self.closed)).take(zigzag.at.len()).map(depth).collect()
    }
}

impl Continuity {
    /// That of each joint of curves that follow one another.
    pub fn along(curves: &[Bezier], closed: bool, tolerance: f64) -> impl Iterator<Item = Self> {
        let pairs =
            curves.iter().zip(curves.iter().skip(1).chain(curves.first().filter(|_| closed)));
        pairs.map(move |(before, after)| Self::between(before, after, tolerance))
    }
}
