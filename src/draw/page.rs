//! A page that is written as SVG or PNG, with no GPU.

use glam::DVec2;

use super::bitmap::Bitmap;
use super::colour;
use super::plotter::Page;
use super::svg::Svg;
use crate::formats::{Destination, FileError, extension};

/// Writes what `draw` draws: as SVG if the name says so, and else as PNG, with `density` pixels to a point.
pub fn save(
    file: &Destination,
    size: DVec2,
    density: f64,
    draw: impl Fn(&mut dyn Page),
) -> Result<(), FileError> {
    if extension(file.path()) == "svg" {
        let mut svg = Svg::new(size, colour::WHITE);
        draw(&mut svg);
        return file.write(svg.finish());
    }
    let mut bitmap = Bitmap::new((size * density).ceil().as_uvec2(), density, |_| colour::WHITE);
    draw(&mut bitmap);
    file.write(bitmap.picture().png())
}
