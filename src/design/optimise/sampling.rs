//! Samples of a net's curvature.

use super::jet::{Jet, Linear};
use super::net::NetCurve;

/// A place on the curve, and what is found there.
pub struct Sample {
    pub span: usize,
    pub t: f64,
    pub jet: Jet,
    pub curvature: Linear,
    /// The share of the curve's length that comes before it.
    pub station: f64,
}

pub struct Sampling {
    /// Each span's, from t = 0 to 1, so that a joint has two.
    pub samples: Vec<Sample>,
    /// The steps of t within a span.
    pub steps: usize,
    pub length: f64,
    /// The mean curvature, or one over the length if that is more. Smaller curvature is judged by
    /// its differences, and greater by its ratios.
    pub floor: f64,
    /// The angle through which each span's tangent swings.
    pub swings: Vec<f64>,
    pub closed: bool,
}

impl Sampling {
    pub fn new(curve: &NetCurve, steps: usize) -> Self {
        let (mut samples, mut swings, mut length) = (Vec::<Sample>::new(), Vec::new(), 0.0);
        for span in 0..curve.polygons.len() {
            let mut swing = 0.0;
            for step in 0..=steps {
                let t = step as f64 / steps as f64;
                let jet = curve.jet(span, t);
                if let Some(last) = samples.last().filter(|_| step > 0) {
                    length += last.jet.derivatives[0].distance(jet.derivatives[0]);
                    swing +=
                        2.0 * (0.5 * last.jet.tangent().distance(jet.tangent())).min(1.0).asin();
                }
                samples.push(Sample { span, t, curvature: jet.curvature(), jet, station: length });
            }
            swings.push(swing);
        }
        samples.iter_mut().for_each(|sample| sample.station /= length);
        let floor = swings.iter().sum::<f64>().max(1.0) / length;
        Self { samples, steps, length, floor, swings, closed: curve.net.is_closed() }
    }

    pub fn of_span(&self, span: usize) -> &[Sample] {
        &self.samples[span * (self.steps + 1)..][..=self.steps]
    }

    /// The span before this one, if there is one.
    pub fn previous(&self, span: usize) -> Option<usize> {
        span.checked_sub(1).or(self.closed.then_some(self.swings.len() - 1))
    }

    pub fn length_of(&self, span: usize) -> f64 {
        let samples = self.of_span(span);
        self.length * (samples[self.steps].station - samples[0].station)
    }

    /// The curvature that differences at a sample are measured against.
    pub fn scale(&self, sample: &Sample) -> f64 {
        (self.floor.powi(2) + sample.curvature.value.powi(2)).sqrt()
    }

    /// Curvature on a scale that is logarithmic above the floor, and has the same turns.
    pub fn level(&self, sample: &Sample) -> Linear {
        (sample.curvature * self.scale(sample).recip())
            .valued((sample.curvature.value / self.floor).asinh())
    }

    pub fn levels(&self) -> Vec<f64> {
        self.samples.iter().map(|sample| (sample.curvature.value / self.floor).asinh()).collect()
    }

    /// The angle through which a span would swing at the curvature of [`Sampling::scale`].
    pub fn turning(&self, span: usize) -> f64 {
        self.swings[span].hypot(self.floor * self.length_of(span))
    }

    /// The station of a place on a span.
    pub fn station(&self, (span, t): (usize, f64)) -> f64 {
        let step = ((t * self.steps as f64) as usize).min(self.steps - 1);
        let [before, after] = [step, step + 1].map(|step| self.of_span(span)[step].station);
        before + (after - before) * (t * self.steps as f64 - step as f64)
    }
}
