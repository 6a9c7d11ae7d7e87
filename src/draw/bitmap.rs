//! A surface of pixels, drawn on the CPU.

use glam::{DVec2, UVec2};
use tiny_skia::{FillRule, LineJoin, Paint, PathBuilder, Pixmap, Stroke, Transform};

use super::colour::Colour;
use super::plotter::{Page, Plotter};
use super::{Picture, font};

pub struct Bitmap {
    pixmap: Pixmap,
    /// Pixels to a point.
    scale: f64,
}

impl Bitmap {
    /// `ground` gives each pixel's first colour. Panics if a side is 0.
    pub fn new(size: UVec2, scale: f64, ground: impl Fn(UVec2) -> Colour) -> Self {
        let mut pixmap = Pixmap::new(size.x, size.y).expect("a picture has pixels");
        for (pixel, index) in pixmap.data_mut().chunks_mut(4).zip(0..) {
            pixel.copy_from_slice(&ground(UVec2::new(index % size.x, index / size.x)).bytes());
        }
        Self { pixmap, scale }
    }

    pub fn picture(self) -> Picture {
        Picture::new(
            UVec2::new(self.pixmap.width(), self.pixmap.height()),
            bytemuck::pod_collect_to_vec(self.pixmap.data()),
        )
    }

    fn transform(&self) -> Transform {
        Transform::from_scale(self.scale as f32, self.scale as f32)
    }
}

fn paint(colour: Colour) -> Paint<'static> {
    let ([red, green, blue, alpha], mut paint) = (colour.bytes(), Paint::default());
    paint.set_color_rgba8(red, green, blue, alpha);
    paint
}

fn add_polyline(builder: &mut PathBuilder, points: &[DVec2]) {
    for (index, point) in points.iter().map(|point| point.as_vec2()).enumerate() {
        if index == 0 {
            builder.move_to(point.x, point.y)
        } else {
            builder.line_to(point.x, point.y)
        }
    }
}

impl Page for Bitmap {
    fn fill(&mut self, loops: &[Vec<DVec2>], even_odd: bool, colour: Colour) {
        let mut builder = PathBuilder::new();
        for points in loops {
            add_polyline(&mut builder, points);
            builder.close();
        }
        let rule = if even_odd { FillRule::EvenOdd } else { FillRule::Winding };
        if let Some(path) = builder.finish() {
            self.pixmap.fill_path(&path, &paint(colour), rule, self.transform(), None);
        }
    }
}

impl Plotter for Bitmap {
    fn polyline(&mut self, points: &[DVec2], width: f64, colour: Colour) {
        let mut builder = PathBuilder::new();
        add_polyline(&mut builder, points);
        let stroke = Stroke {
            width: width as f32,
            line_join: LineJoin::Round,
            line_cap: tiny_skia::LineCap::Round,
            ..Stroke::default()
        };
        if let Some(path) = builder.finish() {
            self.pixmap.stroke_path(&path, &paint(colour), &stroke, self.transform(), None);
        }
    }

    fn dot(&mut self, centre: DVec2, radius: f64, colour: Colour) {
        if let Some(path) =
            PathBuilder::from_circle(centre.x as f32, centre.y as f32, radius as f32)
        {
            self.pixmap.fill_path(&path, &paint(colour), FillRule::Winding, self.transform(), None);
        }
    }

    fn text(&mut self, place: DVec2, align: f64, text: &str, height: f64, colour: Colour) {
        let (size, ink) = (UVec2::new(self.pixmap.width(), self.pixmap.height()), colour.bytes());
        let data = self.pixmap.data_mut();
        for (corner, glyph) in font::place(place * self.scale, align, text, height * self.scale) {
            glyph.draw(|x, y, cover| {
                let pixel = (corner.as_ivec2() + UVec2::new(x, y).as_ivec2()).as_uvec2();
                if pixel.cmplt(size).all() {
                    for (own, ink) in
                        data[4 * (pixel.y * size.x + pixel.x) as usize..][..3].iter_mut().zip(ink)
                    {
                        *own = (f32::from(*own)
                            + (f32::from(ink) - f32::from(*own)) * cover.min(1.0))
                        .round() as u8;
                    }
                }
            });
        }
    }
}
