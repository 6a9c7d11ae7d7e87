//! Charts of how segments bend.

use glam::{DVec2, DVec3, dvec2};

use super::{Axis, Chart, Mark, Series, Source, range_of};
use crate::draw::colour::{self, Colour};
use crate::geometry::algebra::bernstein::evaluate;
use crate::geometry::vector::PARALLEL;
use crate::geometry::{Bezier, DEFAULT_TOLERANCE, Trend, Verdict};

/// Segments that follow one another.
pub struct Stretch<'a> {
    pub curves: &'a [Bezier],
    pub verdicts: &'a [Verdict],
    /// The one that stands out and gives the title its verdict, if any does.
    pub active: Option<usize>,
}

impl Stretch<'_> {
    /// The normal of the one plane that holds every segment, if there is one.
    pub fn plane_normal(&self) -> Option<DVec3> {
        let bent = self
            .curves
            .iter()
            .zip(self.verdicts)
            .filter(|(_, verdict)| verdict.curvature != Trend::Straight);
        let mut normals = bent.map(|(curve, _)| curve.plane_normal(DEFAULT_TOLERANCE));
        let first = normals.next().unwrap_or(Some(DVec3::Z))?;
        normals
            .all(|normal| normal.is_some_and(|normal| normal.distance(first) < PARALLEL))
            .then_some(first)
    }

    /// Signed curvature if a `normal` is given.
    pub fn curvature(&self, normal: Option<DVec3>) -> Chart {
        let trend = |verdict: &Verdict| {
            if normal.is_some() { verdict.fairness() } else { verdict.curvature }
        };
        let value = |curve: &Bezier, t: f64| curve.curvature_in(t, normal);
        let name = if normal.is_some() { "signed κ" } else { "curvature κ" };
        let mut chart =
            self.by_arc_length(name, value, |index| Colour::of_trend(trend(&self.verdicts[index])));
        if let Some(trend) = self.active.map(|index| trend(&self.verdicts[index])) {
            (chart.title, chart.title_colour) =
                (format!("{name}: {}", trend.in_words()), Colour::of_trend(trend));
        }
        chart
    }

    pub fn torsion(&self) -> Chart {
        const NAME: &str = "torsion τ";
        if self.verdicts.iter().all(|verdict| verdict.signed_curvature.is_some()) {
            return Chart::empty(NAME, "zero: each segment is planar");
        }
        let value = |curve: &Bezier, t: f64| {
            if curve.plane_normal(DEFAULT_TOLERANCE).is_some() { 0.0 } else { curve.torsion(t) }
        };
        self.by_arc_length(NAME, value, |_| colour::INK)
    }

    pub(super) fn by_arc_length(
        &self,
        title: &str,
        value: impl Fn(&Bezier, f64) -> f64,
        colour: impl Fn(usize) -> Colour,
    ) -> Chart {
        let count = (600 / self.curves.len().max(1)).clamp(8, 160);
        let (mut series, mut sources, mut start) = (Vec::new(), Vec::new(), 0.0);
        for (segment, curve) in self.curves.iter().enumerate() {
            let source = |(t, s): (f64, f64)| Source {
                point: dvec2(start + s, value(curve, t)),
                segment,
                t,
            };
            let own: Vec<Source> = curve.stations(count).into_iter().map(source).collect();
            start = own[count].point.x;
            series.push(self.line(
                segment,
                own.iter().map(|source| source.point).collect(),
                colour(segment),
            ));
            sources.extend(own);
        }
        let y = Axis::new("", range_of(sources.iter().map(|source| source.point.y)));
        Chart { series, sources, ..Chart::new(title, Axis::new("arc length", (0.0, start)), y) }
    }

    pub(super) fn line(&self, segment: usize, points: Vec<DVec2>, colour: Colour) -> Series {
        let is_active = self.active.is_none_or(|active| active == segment);
        Series { points, mark: Mark::Line(if is_active { 2.0 } else { 1.1 }), colour }
    }

    /// The active segment's λ, with its Bernstein coefficients.
    pub fn lambda(&self) -> Chart {
        const NAME: &str = "λ and its coefficients ξⱼ";
        let segment = self.active.unwrap_or(0);
        let xi = &self.verdicts[segment].xi;
        if xi.iter().all(|xi| *xi == 0.0) || !xi.iter().all(|xi| xi.is_finite()) {
            let is_zero =
                matches!(self.verdicts[segment].curvature, Trend::Straight | Trend::Constant);
            return Chart::empty(
                NAME,
                if is_zero { "zero: curvature is constant" } else { "beyond the range of numbers" },
            );
        }
        let source = |i: u32| (f64::from(i) / 100.0, evaluate(xi, f64::from(i) / 100.0));
        let sources: Vec<Source> = (0..=100)
            .map(source)
            .map(|(t, value)| Source { point: dvec2(t, value), segment, t })
            .collect();
        let step = 1.0 / (xi.len() - 1) as f64;
        let control: Vec<DVec2> =
            xi.iter().zip(0u32..).map(|(xi, j)| dvec2(f64::from(j) * step, *xi)).collect();
        let range =
            xi.iter().fold((0.0f64, 0.0f64), |(low, high), xi| (low.min(*xi), high.max(*xi)));
        let dots = |colour: Colour, sign: f64| Series {
            points: control
                .iter()
                .copied()
                .filter(|point| point.y * sign > 0.0 || point.y == sign)
                .collect(),
            mark: Mark::Dots(if xi.len() > 40 { 1.6 } else { 2.8 }),
            colour,
        };
        let series = vec![
            Series { points: control.clone(), mark: Mark::Line(1.0), colour: colour::FAINT },
            self.line(segment, sources.iter().map(|source| source.point).collect(), colour::INK),
            dots(colour::FALLING, -1.0),
            dots(colour::RISING, 1.0),
            dots(colour::MUTED, 0.0),
        ];
        let title = if self.verdicts[segment].sufficient {
            "λ: all ξⱼ have one sign"
        } else {
            "λ: the ξⱼ differ in sign"
        };
        Chart {
            series,
            sources,
            ..Chart::new(title, Axis::new("t", (0.0, 1.0)), Axis::new("", range))
        }
    }
}
