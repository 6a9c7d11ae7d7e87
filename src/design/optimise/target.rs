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
pub struct Mark {
    pub point: DVec3,
    /// The net's parameter at its foot.
    pub foot: f64,
    /// On a curve to follow, the number of its segment plus its t.
    source: f64,
}

#[derive(Clone)]
pub struct Target {
    pub marks: Vec<Mark>,
    /// The segments that the marks are samples of. With none, the marks are all that is known.
    curves: Arc<[Bezier]>,
    closed: bool,
}

/// How a mark lies to the curve.
pub struct Miss {
    pub span: usize,
    pub t: f64,
    pub jet: Jet,
    /// From the mark to its foot.
    pub offset: DVec3,
}

impl Target {
    /// Points in their order. A closed list does not repeat its first. Feet are by the length of
    /// chords that span `stride` points.
    pub fn of_points(points: &[DVec3], closed: bool, stride: usize) -> Self {
        let marks = points.iter().map(|&point| Mark { point, foot: 0.0, source: 0.0 });
        Self { marks: marks.collect(), curves: Arc::new([]), closed }.by_chords(stride)
    }

    /// Samples of curves that follow one another. Feet are by chord length.
    pub fn of_curves(curves: &[Bezier], closed: bool) -> Self {
        let mut target = Self { marks: Vec::new(), curves: curves.into(), closed };
        let sources = curves.iter().zip(0u32..).flat_map(|(curve, index)| {
            let count = SAMPLES_PER_DEGREE * curve.degree();
            (0..count).map(move |i| f64::from(index) + i as f64 / count as f64)
        });
        let end = (!closed).then_some(curves.len() as f64);
        target.marks = sources.chain(end).map(|source| target.sample(source, 0.0)).collect();
        target.by_chords(1)
    }

    /// The same marks, for a net with one span for each of the segments.
    pub fn by_segments(mut self) -> Self {
        self.marks.iter_mut().for_each(|mark| mark.foot = mark.source / self.curves.len() as f64);
        self
    }

    pub fn is_of_curves(&self) -> bool {
        !self.curves.is_empty()
    }

    /// The same marks, with feet by the length of chords that span `stride` of them.
    pub fn by_chords(mut self, stride: usize) -> Self {
        let feet = chord_shares(self.marks.iter().map(|mark| mark.point), self.closed, stride);
        self.marks.iter_mut().zip(feet).for_each(|(mark, foot)| mark.foot = foot);
        self
    }

    fn sample(&self, source: f64, foot: f64) -> Mark {
        let index = (source as usize).min(self.curves.len() - 1);
        Mark { point: self.curves[index].position(source - index as f64), foot, source }
    }

    /// Takes more samples of the curves wherever the net's spans have too few.
    pub fn densify(&mut self, net: &Net) {
        if !self.is_of_curves() {
            return;
        }
        let last = self.closed.then(|| Mark { source: self.curves.len() as f64, ..self.marks[0] });
        let mut marks = Vec::with_capacity(self.marks.len());
        for (index, &mark) in self.marks.iter().enumerate() {
            marks.push(mark);
            let Some(next) = self.marks.get(index + 1).copied().or(last) else { break };
            let gap = next.foot - mark.foot;
            let gap = if self.closed && gap < -0.5 { gap + 1.0 } else { gap };
            let [from, to] = [mark, next].map(|mark| net.width(net.locate(mark.foot).0));
            let parts = (gap / (SPACING * from.min(to))).ceil().clamp(1.0, 4.0 / SPACING);
            marks.extend((1..parts as u32).map(|part| {
                let share = f64::from(part) / parts;
                self.sample(
                    mark.source + (next.source - mark.source) * share,
                    (mark.foot + gap * share) % 1.0,
                )
            }));
        }
        self.marks = marks;
    }

    /// Slides each foot toward the nearest place on the curve, and says how each mark then lies.
    pub fn project(&mut self, curve: &NetCurve) -> Vec<Miss> {
        let net = curve.net;
        let miss = |mark: &mut Mark| {
            let mut steps = 0;
            loop {
                let (span, t) = net.locate(mark.foot);
                let jet = curve.jet(span, t);
                let [position, velocity, acceleration, _] = jet.derivatives;
                let (offset, square) = (position - mark.point, velocity.length_squared());
                let step =
                    -offset.dot(velocity) / (square + offset.dot(acceleration)).max(0.5 * square);
                let foot = mark.foot + step.clamp(-STRIDE, STRIDE) * net.width(span);
                let foot = if self.closed { foot.rem_euclid(1.0) } else { foot.clamp(0.0, 1.0) };
                // What is left along the tangent is then a small share of what is across it.
                let is_settled = step * step * square <= 1e-3 * offset.length_squared() + 1e-28;
                if is_settled || foot == mark.foot || !foot.is_finite() || steps == 6 {
                    return Miss { span, t, jet, offset };
                }
                (mark.foot, steps) = (foot, steps + 1);
            }
        };
        self.marks.iter_mut().map(miss).collect()
    }
}
