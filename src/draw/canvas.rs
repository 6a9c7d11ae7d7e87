//! Lines, dots, boxes and text, in pixels.

use bytemuck::{Pod, Zeroable};
use glam::{DVec2, DVec4, UVec2, Vec4, Vec4Swizzles};

use super::colour::{BACKGROUND, Colour};
use super::font;
use super::plotter::{Plotter, clip};
use super::svg::Svg;

/// The kinds of shape that the overlay draws.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Primitive {
    Line,
    Box,
    Glyph,
}

/// One primitive, as the instance data of `overlay.vert`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Sprite {
    ends: Vec4,
    colour: Vec4,
    style: Vec4,
}

impl Sprite {
    fn ends(&self) -> [DVec2; 2] {
        [self.ends.xy(), self.ends.zw()].map(|end| end.as_dvec2())
    }

    fn is_box(&self) -> bool {
        self.style.x == Primitive::Box as u8 as f32
    }
}

/// A line of text, as [`Plotter::text`] takes it.
struct Text {
    place: DVec2,
    align: f64,
    text: String,
    height: f64,
    colour: Colour,
}

/// Places are in pixels. Widths, radii and text heights are in points, which `scale` makes pixels.
/// Text is drawn over all shapes.
pub struct Canvas {
    pub size: UVec2,
    pub scale: f64,
    /// How far, in pixels, a curve's control points may be from the line that stands for it.
    pub flatness: f64,
    /// The colour that sets a label or a curve off from what is under it.
    pub halo: Colour,
    /// Behind everything.
    pub ground: Vec<Sprite>,
    /// Drawn as a glyph is, but under all shapes.
    pub wash: Vec<Sprite>,
    pub shapes: Vec<Sprite>,
    pub glyphs: Vec<Sprite>,
    /// The glyphs' coverage, a byte for each pixel.
    pub coverage: Vec<u8>,
    /// The glyphs as words.
    texts: Vec<Text>,
}

impl Canvas {
    pub fn new(size: UVec2, scale: f64) -> Self {
        Self {
            size,
            scale,
            flatness: 0.2,
            halo: BACKGROUND,
            ground: Vec::new(),
            wash: Vec::new(),
            shapes: Vec::new(),
            glyphs: Vec::new(),
            coverage: Vec::new(),
            texts: Vec::new(),
        }
    }

    /// A line with round ends. It is clipped here, since far ends would lose precision in `f32`.
    pub fn line(&mut self, from: DVec2, to: DVec2, width: f64, colour: Colour) {
        let radius = 0.5 * width * self.scale;
        let (low, high) = (DVec2::splat(-radius - 1.0), self.size.as_dvec2() + radius + 1.0);
        if let Some([from, to]) = clip(from, to, low, high) {
            self.shapes.push(sprite(Primitive::Line, from, to, radius, colour));
        }
    }

    pub fn polyline(&mut self, points: &[DVec2], width: f64, colour: Colour) {
        points.windows(2).for_each(|pair| self.line(pair[0], pair[1], width, colour));
    }

    pub fn dot(&mut self, centre: DVec2, radius: f64, colour: Colour) {
        self.line(centre, centre, 2.0 * radius, colour);
    }

    /// A filled box with rounded corners.
    pub fn rectangle(&mut self, min: DVec2, max: DVec2, rounding: f64, colour: Colour) {
        if max.cmpge(DVec2::ZERO).all() && min.cmple(self.size.as_dvec2()).all() {
            self.shapes.push(sprite(Primitive::Box, min, max, rounding * self.scale, colour));
        }
    }

    /// Tints the whole canvas, under all shapes, by a byte of `coverage` for each pixel. It must come
    /// after all text, since a glyph's place among so many bytes would not fit an `f32`.
    pub fn wash(&mut self, coverage: &[u8], colour: Colour) {
        let first = self.coverage.len() as f64;
        self.wash.push(sprite(Primitive::Glyph, DVec2::ZERO, self.size.as_dvec2(), first, colour));
        self.coverage.extend_from_slice(coverage);
    }

    /// Fills the canvas behind all that has been drawn.
    pub fn fill_ground(&mut self, colour: Colour) {
        self.ground = vec![sprite(
            Primitive::Box,
            DVec2::splat(-2.0),
            self.size.as_dvec2() + 2.0,
            0.0,
            colour,
        )];
    }

    /// Draws the lines and dots so far on another plotter, moved by `offset`.
    pub fn replay(&self, plotter: &mut dyn Plotter, offset: DVec2) {
        replay(&self.shapes, plotter, offset);
    }

    /// Writes everything so far as shapes and text.
    pub fn write(&self, svg: &mut Svg) {
        for shapes in self.shapes.chunk_by(|a, b| !a.is_box() && !b.is_box()) {
            let (first, [min, max]) = (&shapes[0], shapes[0].ends());
            if first.is_box() {
                svg.rectangle(min, max, first.style.y.into(), Colour(first.colour.into()));
            } else {
                replay(shapes, svg, DVec2::ZERO);
            }
        }
        for Text { place, align, text, height, colour } in &self.texts {
            svg.text(*place, *align, text, *height, *colour);
        }
    }

    pub fn text_width(&self, text: &str, height: f64) -> f64 {
        font::layout(text, height * self.scale).1
    }

    /// Text centred on `place`, on a pale ground that keeps it legible over a solid.
    pub fn label(&mut self, place: DVec2, text: &str, height: f64, colour: Colour) {
        let half = DVec2::new(
            0.5 * self.text_width(text, height) + 3.0 * self.scale,
            0.55 * height * self.scale,
        );
        self.rectangle(place - half, place + half, 5.0, self.halo.with_opacity(0.72));
        self.text(place - DVec2::Y * self.scale, 0.5, text, height, colour);
    }

    /// A line of text, centred in height on `place`. `align` is the share of its width that lies
    /// to the left of `place`.
    pub fn text(&mut self, place: DVec2, align: f64, text: &str, height: f64, colour: Colour) {
        let (height, before) = (height * self.scale, self.glyphs.len());
        let line = font::rasterised(text, height);
        let start = font::start(place, align, line.width, height);
        for glyph in &line.glyphs {
            let (min, size) = (start + glyph.corner, glyph.size);
            if (min + size).cmpgt(DVec2::ZERO).all() && min.cmplt(self.size.as_dvec2()).all() {
                let first = self.coverage.len();
                self.coverage.extend_from_slice(&glyph.coverage);
                self.glyphs.push(sprite(Primitive::Glyph, min, min + size, first as f64, colour));
            }
        }
        if self.glyphs.len() > before {
            self.texts.push(Text { place, align, text: text.into(), height, colour });
        }
    }
}

/// Draws lines and dots, with those that run on from each other as one.
fn replay(shapes: &[Sprite], plotter: &mut dyn Plotter, offset: DVec2) {
    let ends = |sprite: &Sprite| sprite.ends().map(|end| end + offset);
    let is_dot = |sprite: &Sprite| ends(sprite)[0] == ends(sprite)[1];
    let runs_on = |a: &Sprite, b: &Sprite| {
        (a.colour, a.style) == (b.colour, b.style)
            && ends(a)[1].distance(ends(b)[0]) < 1e-3
            && !is_dot(a)
            && !is_dot(b)
    };
    for chain in shapes.chunk_by(runs_on) {
        let (start, radius, colour) =
            (ends(&chain[0])[0], f64::from(chain[0].style.y), Colour(chain[0].colour.to_array()));
        if is_dot(&chain[0]) {
            plotter.dot(start, radius, colour);
        } else {
            let points: Vec<DVec2> =
                [start].into_iter().chain(chain.iter().map(|line| ends(line)[1])).collect();
            plotter.polyline(&points, 2.0 * radius, colour);
        }
    }
}

fn sprite(shape: Primitive, from: DVec2, to: DVec2, parameter: f64, colour: Colour) -> Sprite {
    Sprite {
        ends: DVec4::new(from.x, from.y, to.x, to.y).as_vec4(),
        colour: colour.vec4(),
        style: Vec4::new(shape as u8 as f32, parameter as f32, 0.0, 0.0),
    }
}
