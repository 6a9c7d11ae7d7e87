//! B-splines on chosen knots, fitted by least squares.

use glam::DVec3;

use super::coordinates::{Coordinates, aligned};
use super::costs::{Costs, Loss, Term};
use super::net::{End, Net};
use super::sampling::Sampling;
use crate::geometry::{CurveError, Spline};

/// The weights of the second and third differences of each span's Bézier points, against 1 for a
/// point to be fitted. They settle the spans that hold too few points.
const STIFFNESS: [(&[f64], f64); 2] = [(&[1.0, -2.0, 1.0], 1e-8), (&[1.0, -3.0, 3.0, -1.0], 1e-4)];

/// All of a B-spline with simple knots but the knots.
#[derive(Clone, Copy)]
pub struct SplineSpace {
    pub degree: usize,
    /// `None` if it is closed.
    pub ends: Option<[End; 2]>,
    pub is_planar: bool,
}

impl SplineSpace {
    /// The fewest spans that it can have.
    pub fn fewest_spans(&self) -> usize {
        if self.ends.is_some() { 1 + usize::from(self.degree < 3) } else { self.degree.max(3) + 1 }
    }

    /// The spline with these points: clamped if it is open, and periodic if it is closed.
    pub fn spline(&self, breaks: &[f64], points: &[DVec3]) -> Result<Spline, CurveError> {
        let (degree, spans) = (self.degree as isize, breaks.len() as isize - 1);
        let knot = |i: isize| match self.ends {
            Some(_) => breaks[i.clamp(0, spans) as usize],
            None => breaks[i.rem_euclid(spans) as usize] + i.div_euclid(spans) as f64,
        };
        let points: Vec<DVec3> =
            points.iter().cycle().take((spans + degree) as usize).copied().collect();
        let weights = vec![1.0; points.len()];
        Spline::new(self.degree, (-degree..=spans + degree).map(knot).collect(), points, weights)
    }

    /// A net of this space as a spline, in the document's coordinates. The ends that are kept are
    /// these `ends` bit for bit, and so is a tangent along an axis.
    pub fn placed(
        &self,
        net: &Net,
        coordinates: &Coordinates,
        ends: Option<[End; 2]>,
    ) -> Result<Spline, CurveError> {
        let mut points: Vec<DVec3> =
            net.points.iter().map(|point| coordinates.global(*point)).collect();
        let last = points.len() - 1;
        for (end, [anchor, handle]) in ends.into_iter().flatten().zip([[0, 1], [last, last - 1]]) {
            points[anchor] = end.position.unwrap_or(points[anchor]);
            points[handle] = end
                .tangent
                .map_or(points[handle], |tangent| aligned(points[handle], points[anchor], tangent));
        }
        self.spline(&net.breaks, &points)
    }

    /// The spline on these breaks that is nearest to each point at its parameter.
    pub fn fitted(
        &self,
        breaks: Vec<f64>,
        samples: impl Iterator<Item = (f64, DVec3)>,
    ) -> Option<Net> {
        let spans: Vec<usize> = (0..breaks.len() - 1).collect();
        let blank = self
            .spline(&breaks, &[DVec3::ZERO])
            .ok()
            .filter(|blank| blank.span_count() == spans.len())?;
        let original = |index: usize| if self.ends.is_some() { index } else { index % spans.len() };
        let mut net = Net {
            breaks,
            ..Net::of_spline(&blank, &spans, original, |point| point, self.ends, self.is_planar).0
        };
        net.spans[0].is_loose = self.degree < 3;

        let (curve, mut costs, axes) =
            (net.curve(), Costs::new(&net), &DVec3::AXES[..net.dimensions()]);
        for (u, point) in samples {
            let (span, t) = net.locate(u);
            let jet = curve.jet(span, t);
            for axis in axes {
                let residual = jet.along(0, *axis).valued(axis.dot(jet.derivatives[0] - point));
                costs.add(span, &Term::at(&jet, residual), Loss::Square(1.0));
            }
        }
        for (span, polygon) in curve.polygons.iter().enumerate() {
            for (factors, weight) in STIFFNESS {
                for (first, axis) in (0..polygon.windows(factors.len()).len())
                    .flat_map(|first| axes.iter().map(move |axis| (first, axis)))
                {
                    costs.add(
                        span,
                        &Term::of_points(polygon, first, factors, *axis),
                        Loss::Square(weight),
                    );
                }
            }
        }
        for (end, (span, t)) in
            self.ends.into_iter().flatten().zip([(0, 0.0), (spans.len() - 1, 1.0)])
        {
            let jet = curve.jet(span, t);
            for normal in end.tangent.into_iter().flat_map(|tangent| jet.normals(tangent)) {
                costs.add(span, &Term::at(&jet, jet.along(1, normal)), Loss::Square(1e3));
            }
        }
        let steps = costs.least()?;
        net.points.iter_mut().zip(steps).for_each(|(point, step)| *point += step);
        Some(net)
    }

    /// The same curve, with the spans that `is_halved` cut in two.
    pub fn halved(&self, net: &Net, is_halved: impl Fn(usize) -> bool) -> Option<Net> {
        let sampling = Sampling::new(&net.curve(), 2 * self.degree + 2);
        let samples = sampling.samples.iter().map(|sample| {
            (net.breaks[sample.span] + sample.t * net.width(sample.span), sample.jet.derivatives[0])
        });
        self.fitted(halved_breaks(&net.breaks, is_halved), samples)
    }
}

pub fn halved_breaks(breaks: &[f64], is_halved: impl Fn(usize) -> bool) -> Vec<f64> {
    let of_span = |(span, ends): (usize, &[f64])| {
        is_halved(span).then(|| ends[0].midpoint(ends[1])).into_iter().chain([ends[1]])
    };
    [0.0].into_iter().chain(breaks.windows(2).enumerate().flat_map(of_span)).collect()
}

/// The breaks of `count` spans that each take an equal share of some work. `done` gives stations,
/// ascending from 0 to 1, each with the work up to it.
pub fn even_breaks(done: &[(f64, f64)], count: usize) -> Vec<f64> {
    let total = done[done.len() - 1].1;
    let inner = (1..count).map(|number| {
        let share = total * number as f64 / count as f64;
        let next = done.partition_point(|(_, work)| *work < share).clamp(1, done.len() - 1);
        let (before, after) = (done[next - 1], done[next]);
        before.0 + (after.0 - before.0) * (share - before.1) / (after.1 - before.1)
    });
    [0.0].into_iter().chain(inner).chain([1.0]).collect()
}
