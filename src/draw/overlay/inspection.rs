//! Whole drawings to compare: as they are painted, and with their combs, turns and bad joints. It
//! needs no GPU.

use glam::{DVec2, DVec3, UVec2, dvec2};

use super::artwork::Artwork;
use super::comb::Comb;
use super::space::SpaceCanvas;
use crate::design::Document;
use crate::design::report::{CheckOptions, Runs};
use crate::draw::camera::{WHOLE_FILL, framing_points};
use crate::draw::canvas::Canvas;
use crate::draw::plotter::Plotter;
use crate::draw::words::count;
use crate::draw::{Camera, Lens, RenderError, colour, page};
use crate::formats::{Destination, FileError};
use crate::geometry::polygon::extent;
use crate::geometry::{Aabb, Bezier};

/// In points. Panels stand side by side, and wide ones one under another.
const PANEL: UVec2 = UVec2::new(760, 720);
const WIDE_PANEL: UVec2 = UVec2::new(1520, 520);
/// A drawing is wide if it is more than this many times as wide as it is high, as a word is.
const WIDE: f64 = 2.0;
/// A lone panel is drawn with more pixels to a point.
const DENSITIES: [f64; 2] = [1.5, 1.0];
/// The usual tooth's length, as a share of the drawing's diagonal, and the least that it is
/// shortened to among small curves.
const TOOTH: f64 = 0.035;
const LEAST_TOOTH: f64 = 0.003;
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
pub struct Inspection {
    /// Each with its title and its counts.
    panels: Vec<(Canvas, [String; 2])>,
    /// One for each panel, or none.
    artworks: Vec<Artwork>,
    layout: Layout,
}

/// A panel's size, and the step from one panel to the next.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Layout {
    size: UVec2,
    step: UVec2,
}

impl Layout {
    /// For these points, as the camera sees them.
    fn of(points: &[DVec3], camera: &Camera) -> Self {
        let [right, up, _] = camera.axes().unwrap_or(DVec3::AXES);
        let seen = extent(points.iter().map(|point| dvec2(point.dot(right), point.dot(up))));
        if seen.is_some_and(|[min, max]| max.x - min.x > WIDE * (max.y - min.y)) {
            Self { size: WIDE_PANEL, step: WIDE_PANEL * UVec2::Y }
        } else {
            Self { size: PANEL, step: PANEL * UVec2::X }
        }
    }

    /// The top left of a panel. After `in_line` of them, those that stand side by side start a new row.
    fn corner(&self, index: usize, in_line: usize) -> DVec2 {
        let (row, index) =
            if self.step.y == 0 { (index / in_line, index % in_line) } else { (0, index) };
        self.step.as_dvec2() * index as f64 + DVec2::Y * f64::from(self.size.y) * row as f64
    }
}

impl Inspection {
    pub fn new(panels: &[Panel], corner: f64, tolerance: f64) -> Result<Self, RenderError> {
        Self::judged(panels, &CheckOptions { corner, tolerance, ..CheckOptions::default() })
    }

    /// With the marks and the counts of a check with these options.
    pub fn judged(panels: &[Panel], options: &CheckOptions) -> Result<Self, RenderError> {
        let curves: Vec<&Bezier> =
            panels.iter().flat_map(|panel| panel.document.segments()).collect();
        let whole = panels.iter().filter_map(|panel| panel.document.extent()).reduce(Aabb::union);
        let diagonal = whole.map_or(1.0, Aabb::diagonal);
        let tooth = Comb::untangled(curves.iter().copied(), TOOTH * diagonal);
        let comb = Comb::for_drawing(curves.iter().copied(), tooth.max(LEAST_TOOTH * diagonal));
        let (camera, points) = (Camera::for_curves(&curves), framing_points(curves));
        let layout = Layout::of(&points, &camera);
        let lens = Lens::new(&camera.framing(&points, layout.size, WHOLE_FILL), layout.size)?;
        let drawn = |panel: &Panel| {
            let (mut canvas, runs) = (Canvas::new(layout.size, 1.0), options.runs(panel.document));
            draw(&mut SpaceCanvas { canvas: &mut canvas, lens: &lens }, panel, &runs, comb);
            let counts = [
                count(runs.turns(), "turn"),
                count(runs.joints_not_g2(), "joint") + " not G2",
                count(panel.document.segments().count(), "segment"),
            ];
            (canvas, [panel.title.into(), counts.join(", ")])
        };
        let documents: Vec<&Document> = panels.iter().map(|panel| panel.document).collect();
        let artworks = if lens.is_perspective {
            Vec::new()
        } else {
            Artwork::of_each(&documents, &camera, layout.size)?
        };
        Ok(Self { panels: panels.iter().map(drawn).collect(), artworks, layout })
    }

    /// SVG if the name says so, and else PNG.
    pub fn save(&self, file: &Destination) -> Result<(), FileError> {
        // The artworks come first, and so stand above their combs, or a lone one beside its own.
        let corner = |index: usize| self.layout.corner(index, self.panels.len().max(2));
        let last = (self.artworks.len() + self.panels.len()).saturating_sub(1);
        let size = corner(last) + self.layout.size.as_dvec2();
        page::save(file, size, DENSITIES[usize::from(self.panels.len() > 1)], |plotter| {
            for (index, (canvas, [title, counts])) in self.panels.iter().enumerate() {
                if let Some(artwork) = self.artworks.get(index) {
                    artwork.draw(plotter, corner(index));
                    plotter.text(corner(index) + dvec2(24.0, 24.0), 0.0, title, 20.0, colour::INK);
                }
                let corner = corner(self.artworks.len() + index);
                canvas.replay(plotter, corner);
                plotter.text(corner + dvec2(24.0, 24.0), 0.0, title, 20.0, colour::INK);
                plotter.text(corner + dvec2(24.0, 47.0), 0.0, counts, 15.0, colour::MUTED);
            }
            key(plotter, dvec2(corner(self.artworks.len()).x, size.y - 18.0));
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
    runs.flaws_by_prominence(document)
        .iter()
        .take(MAX_MARKS)
        .rev()
        .for_each(|flaw| space.flaw(flaw));
}

fn key(plotter: &mut dyn Plotter, start: DVec2) {
    let entries = [
        (24.0, "× curvature turns", colour::UNFAIR),
        (164.0, "○ curvature jumps", colour::BAD_JOINT),
        (310.0, "● a kink", colour::BAD_JOINT),
        (390.0, "Long teeth grow with the logarithm of curvature", colour::MUTED),
    ];
    for (x, text, colour) in entries {
        plotter.text(start + DVec2::X * x, 0.0, text, 14.0, colour);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::design::{Path, Units};

    /// A row of arches, each 1 wide and 0.75 high.
    fn arches(count: u32) -> Inspection {
        let arch = |x: f64| {
            let points = [[x, 0.0, 0.0], [x, 1.0, 0.0], [x + 1.0, 1.0, 0.0], [x + 1.0, 0.0, 0.0]];
            Path::new(vec![Bezier::new(points).unwrap()])
        };
        let document =
            &Document::new(Units::None, (0..count).map(|i| arch(1.5 * f64::from(i))).collect());
        Inspection::new(&[Panel { title: "", document, points: &[] }], 3.0, 0.0).unwrap()
    }

    #[test]
    fn only_a_wide_drawing_gets_wide_panels_one_under_another() {
        assert_eq!(arches(1).layout, Layout { size: PANEL, step: UVec2::new(PANEL.x, 0) });
        assert_eq!(
            arches(4).layout,
            Layout { size: WIDE_PANEL, step: UVec2::new(0, WIDE_PANEL.y) }
        );
    }
}
