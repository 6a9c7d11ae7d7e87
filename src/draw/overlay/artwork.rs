//! A flat drawing as it is meant to be seen: filled and stroked, with no marks.

use glam::{DVec2, DVec3, UVec2};

use super::flatten::flatten;
use crate::design::{Document, Path, Style};
use crate::draw::colour::{self, Colour};
use crate::draw::plotter::Page;
use crate::draw::{Camera, Lens, RenderError};
use crate::geometry::{Aabb, Bezier};

/// The share of its panel that the artwork spans. The title needs the rest.
const FILL: f64 = 0.84;
/// Steps along each segment by which it is framed. The margin is narrow, so they must be close.
const FRAMING_STEPS: usize = 16;
/// In points, as are the next two. An SVG can be zoomed twentyfold before its polygons show.
const FLATNESS: f64 = 0.02;
/// A stroke narrower than this shows no more than the curve under the combs does.
const WIDE_STROKE: f64 = 3.0;
/// No stroke is drawn narrower than this.
const HAIRLINE: f64 = 0.75;
/// A stroke is drawn no wider than this many of the drawing's diagonals. It is a blot by then.
const WIDEST_STROKE: f64 = 4.0;
/// Paint with no channel below this would hardly show on white.
const PALE: u8 = 0xe0;

/// A drawing's shapes in the order of painting, in the points of a panel.
pub struct Artwork {
    shapes: Vec<Shape>,
    size: DVec2,
}

/// Contours that are filled together.
struct Shape {
    contours: Vec<Vec<DVec2>>,
    fill: Option<[u8; 3]>,
    even_odd: bool,
    /// The colour and the width.
    stroke: Option<([u8; 3], f64)>,
}

impl Artwork {
    /// One for each version of a drawing, on one scale, as an orthographic `camera` sees them. There
    /// are none if nothing is filled or stroked wide.
    pub fn of_each(
        documents: &[&Document],
        camera: &Camera,
        size: UVec2,
    ) -> Result<Vec<Self>, RenderError> {
        let paths = || documents.iter().flat_map(|document| &document.paths);
        if !paths().any(|path| is_painted(&path.style)) {
            return Ok(Vec::new());
        }
        let whole = documents.iter().filter_map(|document| document.extent()).reduce(Aabb::union);
        let widest = WIDEST_STROKE * whole.map_or(0.0, Aabb::diagonal);
        let width = |style: &Style| stroke_width(style).min(widest);
        let [right, up, _] = camera.axes().unwrap_or(DVec3::AXES);
        let painted_reach = |path: &Path| {
            let points = path.segments.iter().flat_map(|curve| curve.positions(FRAMING_STEPS));
            let reach = 0.5 * width(&path.style) * (right + up);
            points.flat_map(|point| [point - reach, point + reach]).collect::<Vec<_>>()
        };
        let points: Vec<DVec3> = paths().flat_map(painted_reach).collect();
        let lens = Lens::new(&camera.framing(&points, size, FILL), size)?;
        let in_points = |style: &Style| width(style) / lens.pixel_width(1.0);
        if !paths().any(|path| path.style.fill.is_some() || in_points(&path.style) >= WIDE_STROKE) {
            return Ok(Vec::new());
        }
        let of_document = |document: &&Document| {
            // A version that was written bare is shown in the first one's paint.
            let is_bare = document.paths.len() == documents[0].paths.len()
                && !document.paths.iter().any(|path| is_painted(&path.style));
            let painted = if is_bare { documents[0] } else { document };
            let styles = painted.paths.iter().map(|path| &path.style);
            let styled: Vec<(&Path, &Style)> = document.paths.iter().zip(styles).collect();
            let shape = |paths: &[(&Path, &Style)]| {
                let style = paths[0].1;
                let is_stroked = style.stroke.is_some() || stroke_width(style) > 0.0;
                Shape {
                    contours: paths.iter().flat_map(|(path, _)| contours(path, &lens)).collect(),
                    fill: style.fill,
                    even_odd: style.even_odd,
                    stroke: is_stroked.then(|| {
                        (style.stroke.unwrap_or_default(), in_points(style).max(HAIRLINE))
                    }),
                }
            };
            let shapes = styled.chunk_by(|(_, a), (_, b)| a.compound.is_some() && a == b);
            Self { shapes: shapes.map(shape).collect(), size: size.as_dvec2() }
        };
        Ok(documents.iter().map(of_document).collect())
    }

    /// Draws it on the panel whose top left is `corner`.
    pub fn draw(&self, page: &mut dyn Page, corner: DVec2) {
        let colours = |shape: &Shape| [shape.fill, shape.stroke.map(|(colour, _)| colour)];
        let mut paints = self.shapes.iter().flat_map(colours).flatten().peekable();
        if paints.peek().is_some() && paints.flatten().all(|channel| channel >= PALE) {
            let ground = [DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y];
            page.fill(
                &[ground.map(|at| corner + at * self.size).into()],
                false,
                colour::FAINT.darkened(0.75),
            );
        }
        let opaque =
            |[red, green, blue]: [u8; 3]| Colour::hex(u32::from_be_bytes([0, red, green, blue]));
        for shape in &self.shapes {
            let moved = |contour: &Vec<DVec2>| contour.iter().map(|point| corner + point).collect();
            let contours: Vec<Vec<DVec2>> = shape.contours.iter().map(moved).collect();
            if let Some(fill) = shape.fill {
                page.fill(&contours, shape.even_odd, opaque(fill));
            }
            if let Some((stroke, width)) = shape.stroke {
                contours.iter().for_each(|contour| page.polyline(contour, width, opaque(stroke)));
            }
        }
    }
}

fn is_painted(style: &Style) -> bool {
    style.fill.is_some() || stroke_width(style) > 0.0
}

fn stroke_width(style: &Style) -> f64 {
    style.stroke_width.unwrap_or_default().max(0.0)
}

/// A polyline for each stretch between the path's gaps.
fn contours(path: &Path, lens: &Lens) -> Vec<Vec<DVec2>> {
    let reach = FLATNESS * lens.pixel_width(1.0);
    let polyline = |chain: &[Bezier]| {
        let mut points = Vec::from_iter(lens.project(chain[0].start()));
        for curve in chain {
            flatten(curve, lens, FLATNESS, &mut |_, to| points.push(to));
        }
        points
    };
    path.segments.chunk_by(|a, b| a.end().distance(b.start()) <= reach).map(polyline).collect()
}
