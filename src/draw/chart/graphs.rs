//! Charts of the logarithmic graphs.

use glam::{DVec2, dvec2};

use super::curves::Stretch;
use super::{Axis, Chart, Mark, Series, Source, short};
use crate::draw::colour;
use crate::geometry::polygon::extent;
use crate::geometry::{GraphPoint, LogGraph, Quantity};

impl Stretch<'_> {
    /// The LCG and the LTG, each with its least-squares line.
    pub fn log_graphs(&self, by_curvature: bool) -> [Chart; 2] {
        let is_planar = self.verdicts.iter().all(|verdict| verdict.signed_curvature.is_some());
        let kinds = [
            (Quantity::Curvature, "LCG", ["ρ", "κ"], "none: curvature is constant"),
            (
                Quantity::Torsion,
                "LTG",
                ["μ", "|τ|"],
                if is_planar {
                    "none: each segment is planar"
                } else {
                    "none: torsion is constant"
                },
            ),
        ];
        kinds.map(|(quantity, name, symbols, note)| match LogGraph::of(self.curves, quantity) {
            Some(graph) if by_curvature => self.chart(graph.mirrored(), name, symbols[1]),
            Some(graph) => self.chart(graph, name, symbols[0]),
            None => Chart::empty(name, note),
        })
    }

    fn chart(&self, graph: LogGraph, name: &str, symbol: &str) -> Chart {
        let source =
            |point: &GraphPoint| Source { point: point.value, segment: point.segment, t: point.t };
        let sources: Vec<Source> = graph.branches.iter().flatten().map(source).collect();
        let [min, max] = extent(sources.iter().map(|source| source.point)).unwrap_or_default();
        let margin = 0.05 * (max - min).max(0.1 * DVec2::splat((max - min).max_element()));
        let (min, max) = (min - margin, max + margin);

        let line = [min.x, max.x].map(|x| dvec2(x, graph.intercept + graph.slope * x));
        let mut series =
            vec![Series { points: line.into(), mark: Mark::Line(1.2), colour: colour::RISING }];
        let branch = |points: &Vec<GraphPoint>| {
            self.line(
                points[0].segment,
                points.iter().map(|point| point.value).collect(),
                colour::INK,
            )
        };
        series.extend(graph.branches.iter().map(branch));
        series.push(Series {
            points: vec![sources[0].point],
            mark: Mark::Dots(3.5),
            colour: colour::ACCENT,
        });

        let remark = graph
            .spiral
            .map_or(format!("variance {}", short(graph.variance)), |spiral| spiral.to_string());
        let x = Axis::new(format!("log {symbol}; the dot is the start"), (min.x, max.x));
        let y =
            Axis::new(format!("log({symbol} |ds/d{}|)", symbol.trim_matches('|')), (min.y, max.y));
        Chart {
            series,
            sources,
            ..Chart::new(format!("{name}: slope {:.2}, {remark}", graph.slope), x, y)
        }
    }
}
