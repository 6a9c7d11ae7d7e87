//! The points that the curve must pass near, and the foot of each on the curve.

use std::sync::Arc;

use glam::DVec3;

use super::chords::chord_shares;
use super::jet::Jet;
use super::net::{Net, NetCurve};
use crate::geometry::Bezier;

/// Samples of a curve to follow are at most this share of a span apart.
const SPACING: f64 = 0.14;
/// Each of its segments starts with this many for each order of its degree.
const SAMPLES_PER_DEGREE: usize = 3;
/// A foot moves at most this share of a span at once, so that it keeps to its own side of a hairpin.
const STRIDE: f64 = 0.5;

#[derive(Clone, Copy)]
pub struct Datum {
    pub point: DVec3,
    /// The net's parameter at its foot.
    pub foot: f64,
    /// On a curve to follow, the number of its segment plus its t.
    source: f64,
}

#[derive(Clone)]
pub struct Target {
    pub data: Vec<Datum>,
    /// The segments that the data are samples of. With none, the data are all that is known.
    curves: Arc<[Bezier]>,
    closed: bool,
}

/// How a datum lies to the curve.
pub struct Projection {
    pub span: usize,
    pub t: f64,
    pub jet: Jet,
    /// From the datum to its foot.
    pub offset: DVec3,
}

impl Target {
    /// Points in their order. A closed list does not repeat its first. Feet are by the length of
    /// chords that span `stride` points.
    pub fn of_points(points: &[DVec3], closed: bool, stride: usize) -> Self {
        let data = points.iter().map(|&point| Datum { point, foot: 0.0, source: 0.0 });
        Self { data: data.collect(), curves: Arc::new([]), closed }.by_chords(stride)
    }

    /// Samples of curves that follow one another. Feet are by chord length.
    pub fn of_curves(curves: &[Bezier], closed: bool) -> Self {
        let mut target = Self { data: Vec::new(), curves: curves.into(), closed };
        let sources = curves.iter().zip(0u32..).flat_map(|(curve, index)| {
            let count = SAMPLES_PER_DEGREE * curve.degree();
            (0..count).map(move |i| f64::from(index) + i as f64 / count as f64)
        });
        let end = (!closed).then_some(curves.len() as f64);
        target.data = sources.chain(end).map(|source| target.sample(source, 0.0)).collect();
        target.by_chords(1)
    }

    /// The same data, for a net with one span for each of the segments.
    pub fn by_segments(mut self) -> Self {
        self.data.iter_mut().for_each(|datum| datum.foot = datum.source / self.curves.len() as f64);
        self
    }

    pub fn is_of_curves(&self) -> bool {
        !self.curves.is_empty()
    }

    /// The same data, with feet by the length of chords that span `stride` of them.
    pub fn by_chords(mut self, stride: usize) -> Self {
        let feet = chord_shares(self.data.iter().map(|datum| datum.point), self.closed, stride);
        self.data.iter_mut().zip(feet).for_each(|(datum, foot)| datum.foot = foot);
        self
    }

    fn sample(&self, source: f64, foot: f64) -> Datum {
        let index = (source as usize).min(self.curves.len() - 1);
        Datum { point: self.curves[index].position(source - index as f64), foot, source }
    }

    /// Takes more samples of the curves wherever the net's spans have too few.
    pub fn densify(&mut self, net: &Net) {
        if !self.is_of_curves() {
            return;
        }
        let last = self.closed.then(|| Datum { source: self.curves.len() as f64, ..self.data[0] });
        let mut data = Vec::with_capacity(self.data.len());
        for (index, &datum) in self.data.iter().enumerate() {
            data.push(datum);
            let Some(next) = self.data.get(index + 1).copied().or(last) else { break };
            let gap = next.foot - datum.foot;
            let gap = if self.closed && gap < -0.5 { gap + 1.0 } else { gap };
            let [from, to] = [datum, next].map(|datum| net.width(net.locate(datum.foot).0));
            let parts = (gap / (SPACING * from.min(to))).ceil().clamp(1.0, 4.0 / SPACING);
            data.extend((1..parts as u32).map(|part| {
                let share = f64::from(part) / parts;
                self.sample(
                    datum.source + (next.source - datum.source) * share,
                    (datum.foot + gap * share) % 1.0,
                )
            }));
        }
        self.data = data;
    }

    /// Slides each foot toward the nearest place on the curve, and says how each datum then lies.
    pub fn project(&mut self, curve: &NetCurve) -> Vec<Projection> {
        let net = curve.net;
        let projection = |datum: &mut Datum| {
            let mut steps = 0;
            loop {
                let (span, t) = net.locate(datum.foot);
                let jet = curve.jet(span, t);
                let [position, velocity, acceleration, _] = jet.derivatives;
                let (offset, square) = (position - datum.point, velocity.length_squared());
                let step =
                    -offset.dot(velocity) / (square + offset.dot(acceleration)).max(0.5 * square);
                let foot = datum.foot + step.clamp(-STRIDE, STRIDE) * net.width(span);
                let foot = if self.closed { foot.rem_euclid(1.0) } else { foot.clamp(0.0, 1.0) };
                // What is left along the tangent is then a small share of what is across it.
                let is_settled = step * step * square <= 1e-3 * offset.length_squared() + 1e-28;
                if is_settled || foot == datum.foot || !foot.is_finite() || steps == 6 {
                    return Projection { span, t, jet, offset };
                }
                (datum.foot, steps) = (foot, steps + 1);
            }
        };
        self.data.iter_mut().map(projection).collect()
    }
}
