//! Whole drawings side by side, with their combs, turns and bad joints. It needs no GPU.

use glam::{DVec2, DVec3, UVec2, dvec2};

use super::comb::Comb;
use super::space::SpaceCanvas;
use crate::design::Document;
use crate::design::report::Runs;
use crate::draw::camera::{WHOLE_FILL, framing_points};
use crate::draw::canvas::Canvas;
use crate::draw::plotter::Plotter;
use crate::draw::words::count;
use crate::draw::{Camera, Lens, RenderError, colour, page};
use crate::formats::{Destination, FileError};
use crate::geometry::{Aabb, Bezier};

const PANEL: UVec2 = UVec2::new(760, 720);
/// A lone panel is drawn with more pixels to a point.
const DENSITIES: [f64; 2] = [1.5, 1.0];
/// The usual tooth's length, as a share of the drawing's diagonal.
const TOOTH: f64 = 0.035;
/// Points between teeth.
const SPACING: f64 = 6.0;
/// More marks than this would hide the drawing, so only the worst are drawn.
const MAX_MARKS: usize = 400;

/// A drawing under a title.
pub struct Panel<'a> {
    pub title: &'a str,
    pub document: &'a Document,
    /// Measured points to show with it.
    pub points: &'a [DVec3],
}

/// Panels with one camera and one scale of combs, so that they can be compared.
pub struct Inspection(Vec<(Canvas, [String; 2])>);

impl Inspection {
    pub fn new(panels: &[Panel], corner: f64, tolerance: f64) -> Result<Self, RenderError> {
        let curves: Vec<&Bezier> =
            panels.iter().flat_map(|panel| panel.document.segments()).collect();
        let extent = panels.iter().filter_map(|panel| panel.document.extent()).reduce(Aabb::union);
        let comb =
            Comb::for_drawing(curves.iter().copied(), TOOTH * extent.map_or(1.0, Aabb::diagonal));
        let camera =
            Camera::for_curves(&curves).framing(&framing_points(curves), PANEL, WHOLE_FILL);
        let lens = Lens::new(&camera, PANEL)?;
        let drawn = |panel: &Panel| {
            let (mut canvas, runs) =
                (Canvas::new(PANEL, 1.0), Runs::of(panel.document, corner, tolerance));
            draw(&mut SpaceCanvas { canvas: &mut canvas, lens: &lens }, panel, &runs, comb);
            let counts = [
                count(runs.turns(), "turn"),
                count(runs.joints_not_g2(), "joint") + " not G2",
                count(panel.document.segments().count(), "segment"),
            ];
            (canvas, [panel.title.into(), counts.join(", ")])
        };
        Ok(Self(panels.iter().map(drawn).collect()))
    }

    /// SVG if the name says so, and else PNG.
    pub fn save(&self, file: &Destination) -> Result<(), FileError> {
        let size = PANEL.as_dvec2() * dvec2(self.0.len() as f64, 1.0);
        page::save(file, size, DENSITIES[usize::from(self.0.len() > 1)], |plotter| {
            for ((canvas, [title, counts]), column) in self.0.iter().zip(0..) {
                let left = f64::from(column * PANEL.x);
                canvas.replay(plotter, DVec2::X * left);
                plotter.text(dvec2(left + 24.0, 24.0), 0.0, title, 20.0, colour::INK);
                plotter.text(dvec2(left + 24.0, 47.0), 0.0, counts, 15.0, colour::MUTED);
            }
            key(plotter, size.y - 18.0);
        })
    }
}

fn draw(space: &mut SpaceCanvas, panel: &Panel, runs: &Runs, comb: Comb) {
    let document = panel.document;
    for curve in document.segments().filter(|curve| curve.degree() > 1) {
        let pixels = curve.length() / space.lens.pixel_width(space.lens.in_view(curve.start()).z);
        space.comb(curve, Comb { teeth: (pixels / SPACING).clamp(2.0, 400.0) as usize, ..comb });
    }
    panel.points.iter().for_each(|point| space.dot(*point, 2.0, colour::FALLING));
    document.segments().for_each(|curve| space.curve(curve, 1.8, colour::INK));
    if document.segments().nth(MAX_MARKS).is_none() {
        document
            .segments()
            .flat_map(|curve| [curve.start(), curve.end()])
            .for_each(|end| space.dot(end, 2.2, colour::INK));
    }
    runs.flaws(document).iter().take(MAX_MARKS).rev().for_each(|flaw| space.flaw(flaw));
}

fn key(plotter: &mut dyn Plotter, y: f64) {
    let entries = [
        (24.0, "× curvature turns", colour::UNFAIR),
        (164.0, "○ curvature jumps", colour::BAD_JOINT),
        (310.0, "● a kink", colour::BAD_JOINT),
        (390.0, "Long teeth grow with the logarithm of curvature", colour::MUTED),
    ];
    for (x, text, colour) in entries {
        plotter.text(dvec2(x, y), 0.0, text, 14.0, colour);
    }
}
