//! The chart of a run's curvature, with its jumps and its turns.

use glam::{DVec2, DVec3};

use super::curves::Stretch;
use super::{Chart, Mark, Series};
use crate::design::Units;
use crate::draw::colour::{self, Colour};
use crate::draw::words::{bend, tightening, with_units};
use crate::geometry::{Bezier, Continuity, DEFAULT_TOLERANCE};

impl Stretch<'_> {
    /// Curvature is signed if a `normal` is given, and positive on the side that the run mostly
    /// bends to. So a bend that tightens rises, whichever way it curls.
    pub fn run_curvature(&self, normal: Option<DVec3>, units: Units) -> Chart {
        let turning = |normal: DVec3| -> f64 {
            self.curves
                .iter()
                .map(|curve| curve.signed_curvature(0.5, normal) * curve.aabb().diagonal())
                .sum()
        };
        let normal = normal.map(|normal| if turning(normal) < 0.0 { -normal } else { normal });
        let value = |curve: &Bezier, t: f64| curve.curvature_in(t, normal);
        let colour =
            |index: usize| Colour::of_trend(tightening(&self.curves[index], &self.verdicts[index]));
        let name = if units == Units::None {
            "Curvature".into()
        } else {
            format!("Curvature (1/{units})")
        };
        let mut chart = self.by_arc_length(&name, value, colour);
        chart.x.label = with_units(&chart.x.label, units);
        if let Some(index) = self.active {
            chart.title += &format!(": it {}", bend(&self.curves[index], &self.verdicts[index]));
            chart.title_colour = colour(index);
        }
        let is_jump = Continuity::along(self.curves, false, DEFAULT_TOLERANCE)
            .map(|joint| joint < Continuity::G2);
        let step = |pair: &[Series]| Some(vec![*pair[0].points.last()?, *pair[1].points.first()?]);
        let jumps =
            chart.series.windows(2).zip(is_jump).filter(|own| own.1).filter_map(|own| step(own.0));
        let jumps: Vec<Vec<DVec2>> = jumps.collect();
        let turns = self.verdicts.iter().enumerate().flat_map(|(segment, verdict)| {
            verdict.unfair_turns().iter().map(move |t| (segment, *t))
        });
        let place = |(segment, t): (usize, f64)| {
            let (curve, start) = (&self.curves[segment], chart.series[segment].points[0].x);
            DVec2::new(start + curve.length_between(0.0, t), value(curve, t))
        };
        let turns = Series {
            points: turns.map(place).collect(),
            mark: Mark::Dots(2.6),
            colour: colour::UNFAIR,
        };
        let jumps = jumps.into_iter().map(|points| Series {
            points,
            mark: Mark::Line(2.2),
            colour: colour::BAD_JOINT,
        });
        chart.series.extend(jumps.chain([turns]));
        chart
    }
}
