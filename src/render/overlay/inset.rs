//! The panels in a picture's corners: the curvature plot and the legend.

use glam::{DVec2, dvec2};

use super::sketch::subscript;
use super::{plot_range, short};
use crate::geometry::{Bezier, DEFAULT_TOLERANCE, RegionKind, Verdict};
use crate::render::canvas::Canvas;
use crate::render::colour::{self, Colour};
use crate::render::scene::{Region, View};

/// In points.
const MARGIN: f64 = 14.0;
pub const PLOT_SIZE: DVec2 = dvec2(268.0, 172.0);

fn panel(canvas: &mut Canvas, min: DVec2, max: DVec2) {
    canvas.rectangle(min - 1.0, max + 1.0, 7.0, colour::FAINT.with_opacity(0.8));
    canvas.rectangle(min, max, 6.0, colour::WHITE.with_opacity(0.96));
}

/// Curvature against arc length, in the upper left.
pub fn curvature_plot(canvas: &mut Canvas, curve: &Bezier, verdict: &Verdict, signed: bool) {
    let normal = curve.plane_normal(DEFAULT_TOLERANCE).filter(|_| signed);
    let (title, trend) = match normal {
        Some(_) => ("signed κ", verdict.fairness()),
        None => ("κ", verdict.curvature),
    };
    let stations = curve.stations(160);
    let curvature = |t: f64| {
        normal.map_or_else(|| curve.curvature(t), |normal| curve.signed_curvature(t, normal))
    };
    let values: Vec<f64> = stations.iter().map(|(t, _)| curvature(*t)).collect();
    let (low, high) = plot_range(values.iter().copied());
    let length = stations.last().map_or(0.0, |station| station.1);

    let scale = canvas.scale;
    let at = |x: f64, y: f64| ((dvec2(x, y) + MARGIN) * scale).round();
    panel(canvas, at(0.0, 0.0), at(PLOT_SIZE.x, PLOT_SIZE.y));
    let ink = if trend.is_monotone() { colour::INK } else { colour::UNFAIR };
    canvas.text(
        at(12.0, 17.0),
        0.0,
        &format!("{title}: {}", trend.to_string().replace('-', " ")),
        15.0,
        ink,
    );
    let (left, right, top, bottom) = (54.0, PLOT_SIZE.x - 14.0, 40.0, PLOT_SIZE.y - 28.0);
    let height =
        |value: f64| bottom + (top - bottom) * (value.clamp(low, high) - low) / (high - low);
    canvas.line(at(left, top) + 0.5, at(left, bottom) + 0.5, 1.0, colour::FAINT);
    canvas.line(at(left, height(0.0)) + 0.5, at(right, height(0.0)) + 0.5, 1.0, colour::FAINT);
    for value in [low, high] {
        canvas.text(at(left - 5.0, height(value)), 1.0, &short(value), 12.0, colour::MUTED);
    }
    for (x, align, label) in
        [(left, 0.0, "0"), (0.5 * (left + right), 0.5, "arc length"), (right, 1.0, &short(length))]
    {
        canvas.text(at(x, bottom + 13.0), align, label, 12.0, colour::MUTED);
    }
    let place = |(&(_, s), &value): (&(f64, f64), &f64)| {
        (dvec2(left + (right - left) * s / length, height(value)) + MARGIN) * scale
    };
    canvas.polyline(&stations.iter().zip(&values).map(place).collect::<Vec<_>>(), 1.8, ink);
}

/// What the colours and the hatching stand for, along the bottom. `points` numbers the regions.
pub fn legend(canvas: &mut Canvas, regions: &[Region], points: &[usize]) {
    let Some(region) = regions.last() else { return };
    let whose = match points {
        [point] => format!("p{}", subscript(*point)),
        _ => "each point".into(),
    };
    let title = match region.kind {
        RegionKind::Exact => format!("Where {whose} keeps curvature monotone"),
        RegionKind::Signed => format!("Where {whose} keeps signed curvature monotone"),
        RegionKind::Sufficient => format!("Where {whose} keeps all ξⱼ of one sign"),
        RegionKind::Xi(index) => format!("Where {whose} makes ξ{} zero", subscript(index)),
    };
    let neutral = if points.len() == 1 {
        region.colour
    } else {
        colour::MUTED.with_opacity(region.colour.0[3])
    };
    let keys: &[(&str, Colour, bool)] = match (region.kind, region.view) {
        (RegionKind::Xi(_), _) => &[],
        (_, View::Slice) => &[("decreasing", neutral, false), ("increasing", neutral, true)],
        (_, View::Solid(_)) => {
            &[("decreasing", region.colour, false), ("increasing", region.rising_colour, false)]
        }
    };
    let scale = canvas.scale;
    let key_width = |label: &str| canvas.text_width(label, 14.0) + 36.0 * scale;
    let widths: Vec<f64> = keys.iter().map(|key| key_width(key.0)).collect();
    let title_width = canvas.text_width(&title, 15.0);
    let mut pen =
        dvec2((MARGIN + 12.0) * scale, f64::from(canvas.size.y) - (MARGIN + 16.0) * scale).round();
    let padding = (dvec2(12.0, 16.0) * scale).round();
    panel(
        canvas,
        pen - padding,
        (pen + padding + dvec2(title_width + widths.iter().sum::<f64>(), 0.0)).round(),
    );
    canvas.text(pen, 0.0, &title, 15.0, colour::INK);
    pen.x += title_width;
    for (&(label, colour, hatched), width) in keys.iter().zip(widths) {
        let at = |x: f64, y: f64| pen + dvec2(x, y) * scale;
        canvas.rectangle(at(16.0, -7.0), at(30.0, 7.0), 2.0, colour);
        for [x0, y0, x1, y1] in
            [[17.0, 0.0, 23.0, -6.0], [17.0, 6.0, 29.0, -6.0], [23.0, 6.0, 29.0, 0.0]]
                .into_iter()
                .filter(|_| hatched)
        {
            canvas.line(at(x0, y0), at(x1, y1), 1.1, colour.with_opacity(0.8));
        }
        canvas.text(at(36.0, 0.0), 0.0, label, 14.0, colour::INK);
        pen.x += width;
    }
}
