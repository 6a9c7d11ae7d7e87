//! Paths that remember the B-spline that their segments are the spans of.

use super::document::Path;
use crate::geometry::{Bezier, Spline};

/// Spans that differ from the segments by less than this share of their size were only rounded otherwise.
const SAME: f64 = 1e-9;

impl From<Spline> for Path {
    /// A spline that only strings Béziers together, with whole numbers for knots, is not remembered.
    fn from(spline: Spline) -> Self {
        let segments = spline.segments();
        let is_plain = spline.points().len() == spline.degree() * segments.len() + 1
            && spline == Spline::of_run(&segments);
        Self { spline: (!is_plain).then_some(spline), ..Self::new(segments) }
    }
}

impl Path {
    /// The spline that the path was made from, while its segments are still that spline's spans.
    pub fn spline(&self) -> Option<&Spline> {
        let is_same = |span: &Bezier, own: &Bezier| {
            let reach = SAME * own.aabb().diagonal()
                + 16.0 * f64::EPSILON * own.start().abs().max_element();
            span.degree() == own.degree()
                && span.points().iter().zip(own.points()).all(|(a, b)| a.distance(*b) <= reach)
                && span.weights().iter().zip(own.weights()).all(|(a, b)| (a - b).abs() <= SAME * b)
        };
        self.spline.as_ref().filter(|spline| {
            spline.span_count() == self.segments.len()
                && self
                    .segments
                    .iter()
                    .enumerate()
                    .all(|(span, own)| is_same(&spline.segment(span), own))
        })
    }

    /// The points that shape a segment, and their weights: the spline's, if the path is one.
    #[cfg(feature = "gpu")]
    pub(crate) fn control(&self, segment: usize) -> (&[glam::DVec3], &[f64]) {
        match &self.spline {
            Some(spline) => (
                &spline.points()[spline.control_range(segment)],
                &spline.weights()[spline.control_range(segment)],
            ),
            None => (self.segments[segment].points(), self.segments[segment].weights()),
        }
    }
}
