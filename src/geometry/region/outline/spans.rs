//! Each span's condition on a square of the plane, with the factors that decide nothing taken out.

use glam::{DVec2, DVec3, DVec4};

use super::condition::Condition;
use super::row::{Row, SQUARE};
use super::window::Plane;
use crate::geometry::algebra::bernstein::binomials;
use crate::geometry::region::field::Field;
use crate::geometry::region::motion::{Motion, RegionKind, Span};
use crate::geometry::region::quartic::Quartic;
use crate::geometry::vector::is_parallel;

/// Control points count as collinear within this many roundings of their coordinates.
const COLLINEAR_ROUNDINGS: f64 = 16.0;
/// A line this many half-sides from a square's centre leaves λ well away from zero on it, and
/// dividing by one further off would magnify rounding.
const NEAR_LINE: f64 = 3.0;

/// What is asked of a span.
#[derive(Clone, Copy, PartialEq)]
enum Demand {
    /// λ keeps one sign.
    Monotone,
    /// The signed curvature's λ keeps one sign.
    SignedMonotone,
    /// The signed curvature itself keeps one sign.
    NoInflection,
    /// λ's coefficients have one sign.
    Sufficient,
    /// The coefficient with this index has this sign.
    Xi(usize, f64),
}

impl Demand {
    fn is_signed(self) -> bool {
        matches!(self, Self::SignedMonotone | Self::NoInflection)
    }
}

/// One demand on one span that can bend.
pub struct SlicedSpan {
    field: Field,
    plane: Plane,
    demand: Demand,
    /// The line z + (x, y) · place = 0 on which the whole span is straight, if there is one.
    straight_on: Option<DVec3>,
}

impl SlicedSpan {
    pub fn all(motion: &Motion, kind: RegionKind, plane: Plane) -> Vec<Self> {
        let normal = plane.normal();
        let is_planar = motion.plane_normal().is_some_and(|own| is_parallel(own, normal));
        let mut all = Vec::new();
        for span in motion.bending() {
            let demands: &[Demand] = match kind {
                RegionKind::Signed => &[Demand::SignedMonotone],
                // In a plane, λ is the product of these two. Their zeros run close together, and are
                // far more easily bounded apart.
                RegionKind::Exact if is_planar => &[Demand::NoInflection, Demand::SignedMonotone],
                RegionKind::Exact => &[Demand::Monotone],
                RegionKind::Sufficient => &[Demand::Sufficient],
                RegionKind::Xi(index) => &[Demand::Xi(index, span.overall_sign())],
            };
            all.extend(demands.iter().map(|&demand| Self {
                field: Field::new(span, plane.unit, demand.is_signed().then_some(normal)),
                plane,
                demand,
                straight_on: straight_on(span, &plane),
            }));
        }
        all
    }

    /// The condition on the square `centre` ± `half`, for the span with this index.
    pub fn condition(&self, index: usize, centre: DVec2, half: f64) -> Condition<SQUARE> {
        let [right, up] = self.plane.axes;
        let basis = [
            (right * centre.x + up * centre.y).extend(1.0),
            (right * half).extend(0.0),
            (up * half).extend(0.0),
            DVec4::ZERO,
        ];
        let (quartics, sign) = match self.demand {
            Demand::NoInflection => (self.field.bend(&basis), 0.0),
            Demand::Xi(index, sign) => (vec![self.field.quartics(&basis)[index]], sign),
            _ => (self.field.quartics(&basis), 0.0),
        };
        let is_whole = !matches!(self.demand, Demand::Sufficient | Demand::Xi(..));
        let mut rows: Vec<Row<SQUARE>> = if is_whole {
            without_end_roots(&quartics)
        } else {
            quartics.iter().filter(|quartic| **quartic != Quartic::ZERO).map(Row::new).collect()
        };
        // Where the span is straight λ is zero for every t, and no cell on that line could be
        // decided. The factor is a square, or else only swaps rising with falling.
        if let Some(line) = self.straight_on {
            let (offset, gradient) = (line.dot(centre.extend(1.0)) / half, line.truncate());
            let power = if self.demand.is_signed() { 1 } else { 2 };
            for _ in (0..power).filter(|_| offset.abs() < NEAR_LINE) {
                rows = rows.iter().map(|row| row.divided(offset, gradient)).collect();
            }
        }
        let piece_length = if is_whole { rows.len().max(1) } else { 1 };
        Condition { span: Some(index), sign, piece_length, rows }
    }
}

/// λ's coefficients, after dividing by the powers of t and 1 − t that a retracted handle gives it.
fn without_end_roots(xi: &[Quartic]) -> Vec<Row<SQUARE>> {
    let is_live = |quartic: &Quartic| *quartic != Quartic::ZERO;
    let (Some(first), Some(last)) = (xi.iter().position(is_live), xi.iter().rposition(is_live))
    else {
        return Vec::new();
    };
    let (before, after) = (binomials::<f64>(xi.len() - 1), binomials::<f64>(last - first));
    (first..=last).map(|j| Row::new(&xi[j]).scaled(before[j] / after[j - first])).collect()
}

/// The span is straight where every two legs of its control polygon are parallel. Their cross
/// products are affine in the place, so that is a line if they are all multiples of one.
fn straight_on(span: &Span, plane: &Plane) -> Option<DVec3> {
    let points = span.curve().points();
    let legs: Vec<(DVec3, f64)> = (points.windows(2).zip(span.shares().windows(2)))
        .map(|(p, share)| ((p[1] - p[0]) / plane.unit, share[1] - share[0]))
        .collect();
    let mut forms = Vec::new();
    for (i, &(a, a_gain)) in legs.iter().enumerate() {
        for &(b, b_gain) in &legs[..i] {
            let [x, y] = plane.axes.map(|axis| (a * b_gain - b * a_gain).cross(axis));
            forms.extend((0..3).map(|axis| DVec3::new(x[axis], y[axis], a.cross(b)[axis])));
        }
    }
    let steepness = |form: &DVec3| form.truncate().length();
    let steepest = forms.iter().max_by(|a, b| steepness(a).total_cmp(&steepness(b)))?;
    let reach = points.iter().map(|p| p.abs().max_element()).fold(plane.unit, f64::max);
    let noise = COLLINEAR_ROUNDINGS * f64::EPSILON * reach / plane.unit;
    let is_line = steepness(steepest) > noise
        && forms.iter().all(|form| form.reject_from(*steepest).length() <= noise);
    is_line.then(|| *steepest / steepness(steepest))
}
