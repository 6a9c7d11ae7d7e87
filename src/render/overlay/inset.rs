//! The panels in a picture's corners: the curvature plot and the legend.

use glam::{DVec2, dvec2};

use super::sketch::subscript;
use crate::geometry::{Bezier, RegionKind, Verdict};
use crate::render::canvas::Canvas;
use crate::render::chart::Surface;
use crate::render::chart::curves::Stretch;
use crate::render::colour::{self, Colour};
use crate::render::look::{Role, Shown};
use crate::render::scene::View;

/// In points.
const MARGIN: f64 = 14.0;
pub const PLOT_SIZE: DVec2 = dvec2(268.0, 172.0);

fn panel(canvas: &mut Canvas, min: DVec2, max: DVec2) {
    canvas.rectangle(min - 1.0, max + 1.0, 7.0, colour::FAINT.with_opacity(0.8));
    canvas.rectangle(min, max, 6.0, colour::WHITE.with_opacity(0.96));
}

/// A canvas, with places in points.
struct InPoints<'a>(&'a mut Canvas);

impl Surface for InPoints<'_> {
    fn polyline(&mut self, points: &[DVec2], width: f64, colour: Colour) {
        let pixels: Vec<DVec2> = points.iter().map(|point| *point * self.0.scale).collect();
        self.0.polyline(&pixels, width, colour);
    }

    fn dot(&mut self, centre: DVec2, radius: f64, colour: Colour) {
        self.0.dot(centre * self.0.scale, radius, colour);
    }

    fn text(&mut self, place: DVec2, align: f64, text: &str, height: f64, colour: Colour) {
        self.0.text(place * self.0.scale, align, text, height, colour);
    }
}

/// Curvature against arc length, in the upper corner that hides fewer of the pixels `keep_clear`.
pub fn curvature_plot(
    canvas: &mut Canvas,
    curve: &Bezier,
    verdict: &Verdict,
    signed: bool,
    keep_clear: &[DVec2],
) {
    let stretch = Stretch {
        curves: std::slice::from_ref(curve),
        verdicts: std::slice::from_ref(verdict),
        active: Some(0),
    };
    let [left, right] = [MARGIN, f64::from(canvas.size.x) / canvas.scale - MARGIN - PLOT_SIZE.x]
        .map(|x| [dvec2(x, MARGIN), dvec2(x, MARGIN) + PLOT_SIZE]);
    let hidden = |[min, max]: [DVec2; 2]| {
        let places = keep_clear.iter().map(|pixel| *pixel / canvas.scale);
        places.filter(|place| *place == place.clamp(min - 2.0 * MARGIN, max + 2.0 * MARGIN)).count()
    };
    let corners = if hidden(right) < hidden(left) { right } else { left };
    panel(canvas, (corners[0] * canvas.scale).round(), (corners[1] * canvas.scale).round());
    stretch
        .curvature(stretch.plane_normal().filter(|_| signed))
        .draw(&mut InPoints(canvas), corners);
}

/// What the colours and the hatching stand for, along the bottom.
pub fn legend(canvas: &mut Canvas, shown: &[Shown]) {
    let Some(Shown { region, role, .. }) = shown.last() else { return };
    let is_one = shown.iter().all(|other| other.role == *role);
    let whose = match role {
        Role::Point(_) if is_one => role.label(),
        Role::Incoming | Role::Outgoing => "the handle".into(),
        Role::Anchor if is_one => "the anchor".into(),
        _ => "each point".into(),
    };
    let title = match region.kind {
        RegionKind::Exact => format!("Where {whose} keeps curvature monotone"),
        RegionKind::Signed => format!("Where {whose} keeps signed curvature monotone"),
        RegionKind::Sufficient => format!("Where {whose} keeps all ξⱼ of one sign"),
        RegionKind::Xi(index) => format!("Where {whose} makes ξ{} zero", subscript(index)),
    };
    let neutral =
        if is_one { region.colour } else { colour::MUTED.with_opacity(region.colour.0[3]) };
    let senses = |falling: Colour, rising: Colour, hatched: bool| {
        vec![("decreasing".into(), falling, false), ("increasing".into(), rising, hatched)]
    };
    let keys: Vec<(String, Colour, bool)> = match (region.kind, region.view) {
        _ if !is_one && !shown.iter().all(|shown| matches!(shown.role, Role::Point(_))) => shown
            .iter()
            .rev()
            .map(|shown| (shown.role.label(), shown.marker.with_opacity(0.7), false))
            .collect(),
        (RegionKind::Xi(_), _) => Vec::new(),
        (_, View::Slice) => senses(neutral, neutral, true),
        (_, View::Solid(_)) => {
            let [red, green, blue, opacity] = region.colour.0;
            let dark = Colour([0.5 * red, 0.5 * green, 0.5 * blue, opacity]);
            [
                senses(region.colour, region.rising_colour, false),
                vec![("from inside".into(), dark, false)],
            ]
            .concat()
        }
    };
    let scale = canvas.scale;
    let key_width = |label: &str| canvas.text_width(label, 14.0) + 36.0 * scale;
    let widths: Vec<f64> = keys.iter().map(|key| key_width(&key.0)).collect();
    // In a narrow picture the keys matter more than the title.
    let room = f64::from(canvas.size.x) - widths.iter().sum::<f64>() - (MARGIN + 28.0) * scale;
    let title =
        if canvas.text_width(&title, 15.0) < room { title } else { region.kind.to_string() };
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
    for ((label, colour, hatched), width) in keys.into_iter().zip(widths) {
        let at = |x: f64, y: f64| pen + dvec2(x, y) * scale;
        canvas.rectangle(at(16.0, -7.0), at(30.0, 7.0), 2.0, colour);
        for [x0, y0, x1, y1] in
            [[17.0, 0.0, 23.0, -6.0], [17.0, 6.0, 29.0, -6.0], [23.0, 6.0, 29.0, 0.0]]
                .into_iter()
                .filter(|_| hatched)
        {
            canvas.line(at(x0, y0), at(x1, y1), 1.1, colour.with_opacity(0.8));
        }
        canvas.text(at(36.0, 0.0), 0.0, &label, 14.0, colour::INK);
        pen.x += width;
    }
}
