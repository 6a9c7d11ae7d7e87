//! Plots with axes, drawn the same way in the window, over a picture and in a file.

pub mod curves;
mod graphs;
mod run;
mod sheet;
mod ticks;

use glam::{DVec2, dvec2};

pub use sheet::Sheet;
pub use ticks::{short, with_digits};

use super::colour::{self, Colour};
use super::plotter::{Plotter, clip};

#[derive(Clone, Copy, Debug)]
pub enum Mark {
    /// A line of this width. A point that is not finite breaks it.
    Line(f64),
    /// Dots of this radius.
    Dots(f64),
}

#[derive(Clone, Debug)]
pub struct Series {
    pub points: Vec<DVec2>,
    pub mark: Mark,
    pub colour: Colour,
}

#[derive(Clone, Debug)]
pub struct Axis {
    pub label: String,
    pub range: (f64, f64),
    /// By default, round numbers.
    pub ticks: Option<Vec<(f64, String)>>,
}

impl Axis {
    pub fn new(label: impl Into<String>, range: (f64, f64)) -> Self {
        Self { label: label.into(), range, ticks: None }
    }

    fn ticks(&self, most: f64) -> Vec<(f64, String)> {
        self.ticks.clone().unwrap_or_else(|| ticks::round(self.range, most))
    }
}

/// The place on a path that a point of a chart stands for.
#[derive(Clone, Copy, Debug)]
pub struct Source {
    pub point: DVec2,
    pub segment: usize,
    pub t: f64,
}

#[derive(Clone, Debug)]
pub struct Chart {
    pub title: String,
    pub title_colour: Colour,
    pub x: Axis,
    pub y: Axis,
    /// With none, the chart shows `note` alone.
    pub series: Vec<Series>,
    pub note: String,
    pub sources: Vec<Source>,
    /// The room for the labels of the y axis.
    pub margin: f64,
}

impl Chart {
    pub fn new(title: impl Into<String>, x: Axis, y: Axis) -> Self {
        Self {
            title: title.into(),
            title_colour: colour::INK,
            x,
            y,
            series: Vec::new(),
            note: String::new(),
            sources: Vec::new(),
            margin: 56.0,
        }
    }

    /// A chart with nothing to plot, and the reason.
    pub fn empty(title: impl Into<String>, note: impl Into<String>) -> Self {
        Self {
            note: note.into(),
            ..Self::new(title, Axis::new("", (0.0, 1.0)), Axis::new("", (0.0, 1.0)))
        }
    }

    /// The corners of the plot itself, in a chart with these corners.
    fn inner(&self, [min, max]: [DVec2; 2]) -> [DVec2; 2] {
        let heading = if self.y.label.is_empty() { 34.0 } else { 50.0 };
        [min + dvec2(self.margin, heading), max - dvec2(16.0, 36.0)]
    }

    /// Where a value is drawn in a chart with these corners.
    pub fn place(&self, corners: [DVec2; 2], value: DVec2) -> DVec2 {
        let [min, max] = self.inner(corners);
        let share = |value: f64, (low, high): (f64, f64)| (value - low) / (high - low);
        min + (max - min) * dvec2(share(value.x, self.x.range), 1.0 - share(value.y, self.y.range))
    }

    pub fn draw(&self, plotter: &mut dyn Plotter, corners: [DVec2; 2]) {
        plotter.text(corners[0] + dvec2(12.0, 15.0), 0.0, &self.title, 15.0, self.title_colour);
        let [min, max] = self.inner(corners);
        if self.series.is_empty() {
            return plotter.text(
                0.5 * (corners[0] + corners[1]),
                0.5,
                &self.note,
                14.0,
                colour::MUTED,
            );
        }
        let rule = |value: f64| {
            if value == 0.0 {
                colour::MUTED.with_opacity(0.7)
            } else {
                colour::FAINT.with_opacity(0.5)
            }
        };
        for (value, label) in self.x.ticks((max.x - min.x) / 55.0) {
            let x = self.place(corners, dvec2(value, 0.0)).x;
            plotter.polyline(&[dvec2(x, min.y), dvec2(x, max.y)], 1.0, rule(value));
            plotter.text(dvec2(x, max.y + 10.0), 0.5, &label, 12.0, colour::MUTED);
        }
        for (value, label) in self.y.ticks((max.y - min.y) / 24.0) {
            let y = self.place(corners, dvec2(0.0, value)).y;
            plotter.polyline(&[dvec2(min.x, y), dvec2(max.x, y)], 1.0, rule(value));
            plotter.text(dvec2(min.x - 5.0, y), 1.0, &label, 12.0, colour::MUTED);
        }
        plotter.text(
            dvec2(0.5 * (min.x + max.x), max.y + 25.0),
            0.5,
            &self.x.label,
            12.0,
            colour::MUTED,
        );
        plotter.text(corners[0] + dvec2(12.0, 35.0), 0.0, &self.y.label, 12.0, colour::MUTED);

        let (min, max) = (min - 0.5, max + 0.5);
        for series in &self.series {
            let places = series.points.iter().map(|point| self.place(corners, *point));
            match series.mark {
                Mark::Line(width) => {
                    parts(&places.collect::<Vec<_>>(), min, max)
                        .iter()
                        .for_each(|part| plotter.polyline(part, width, series.colour));
                }
                Mark::Dots(radius) => places
                    .filter(|place| place.cmpge(min).all() && place.cmple(max).all())
                    .for_each(|place| plotter.dot(place, radius, series.colour)),
            }
        }
    }
}

/// The parts of a line that lie within a box.
fn parts(points: &[DVec2], min: DVec2, max: DVec2) -> Vec<Vec<DVec2>> {
    let mut parts: Vec<Vec<DVec2>> = Vec::new();
    for [from, to] in points.windows(2).filter_map(|pair| clip(pair[0], pair[1], min, max)) {
        match parts
            .last_mut()
            .filter(|part| part.last().is_some_and(|last| last.distance(from) < 1e-6))
        {
            Some(part) => part.push(to),
            None => parts.push(vec![from, to]),
        }
    }
    parts
}

/// The range in which to plot `values`. It holds 0, and leaves out a narrow spike, such as the
/// unbounded curvature at a retracted handle.
pub fn range_of(values: impl Iterator<Item = f64>) -> (f64, f64) {
    let values: Vec<f64> = values.filter(|value| value.is_finite()).collect();
    let mut sizes: Vec<f64> =
        values.iter().map(|value| value.abs()).filter(|size| *size > 0.0).collect();
    sizes.sort_by(f64::total_cmp);
    let cap = sizes.get(sizes.len() * 9 / 10).map_or(0.0, |typical| 6.0 * typical);
    let (low, high) =
        values.iter().fold((0.0f64, 0.0f64), |(low, high), v| (low.min(*v), high.max(*v)));
    if cap > 0.0 { (low.max(-cap), high.min(cap)) } else { (0.0, 1.0) }
}
