//! An SVG document, written one shape at a time.

use std::fmt::Write;

use glam::DVec2;

use super::colour::Colour;
use super::font::BASELINE;
use super::plotter::{Page, Plotter};
use crate::formats::xml_text;

pub struct Svg(String);

impl Svg {
    pub fn new(size: DVec2, background: Colour) -> Self {
        let DVec2 { x, y } = size;
        let mut own = Self(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{x}\" height=\"{y}\" viewBox=\"0 0 {x} {y}\" \
             font-family=\"DejaVu Sans, sans-serif\" stroke-linejoin=\"round\" stroke-linecap=\"round\">\n"
        ));
        if background.0[3] > 0.0 {
            own.rectangle(DVec2::ZERO, size, 0.0, background);
        }
        own
    }

    pub fn finish(self) -> String {
        self.0 + "</svg>\n"
    }

    /// What `draw` draws, as one object for a drawing program.
    pub fn group<T>(&mut self, id: &str, draw: impl FnOnce(&mut Self) -> T) -> T {
        let _ = writeln!(self.0, "<g id=\"{id}\">");
        let outcome = draw(self);
        self.0 += "</g>\n";
        outcome
    }

    pub fn rectangle(&mut self, min: DVec2, max: DVec2, rounding: f64, colour: Colour) {
        let (DVec2 { x, y }, size, fill) = (min, max - min, paint("fill", colour));
        let _ = writeln!(
            self.0,
            "<rect x=\"{x:.2}\" y=\"{y:.2}\" width=\"{:.2}\" height=\"{:.2}\" rx=\"{rounding:.2}\" {fill}/>",
            size.x, size.y
        );
    }

    /// The inside of closed polygons, by the even-odd rule.
    pub fn area(&mut self, loops: &[Vec<DVec2>], colour: Colour) {
        self.fill(loops, true, colour);
    }

    /// The edges of closed polygons.
    pub fn loops(&mut self, loops: &[Vec<DVec2>], width: f64, colour: Colour) {
        self.path(loops, "Z", &stroke(width, colour));
    }

    pub fn lines(&mut self, lines: &[[DVec2; 2]], width: f64, colour: Colour) {
        self.path(lines, "", &stroke(width, colour));
    }

    fn path(&mut self, parts: &[impl AsRef<[DVec2]>], ending: &str, style: &str) {
        let data: String =
            parts.iter().map(|part| format!("M{}{ending}", listed(part.as_ref()))).collect();
        if !data.is_empty() {
            let _ = writeln!(self.0, "<path d=\"{data}\" {style}/>");
        }
    }
}

fn listed(points: &[DVec2]) -> String {
    let points: Vec<String> =
        points.iter().map(|point| format!("{:.2},{:.2}", point.x, point.y)).collect();
    points.join(" ")
}

fn paint(attribute: &str, colour: Colour) -> String {
    let ([red, green, blue, _], opacity) = (colour.bytes(), colour.0[3]);
    format!("{attribute}=\"#{red:02x}{green:02x}{blue:02x}\" {attribute}-opacity=\"{opacity}\"")
}

fn stroke(width: f64, colour: Colour) -> String {
    format!("fill=\"none\" stroke-width=\"{width:.2}\" {}", paint("stroke", colour))
}

impl Page for Svg {
    fn fill(&mut self, loops: &[Vec<DVec2>], even_odd: bool, colour: Colour) {
        let rule = if even_odd { "evenodd" } else { "nonzero" };
        self.path(loops, "Z", &format!("fill-rule=\"{rule}\" {}", paint("fill", colour)));
    }
}

impl Plotter for Svg {
    fn polyline(&mut self, points: &[DVec2], width: f64, colour: Colour) {
        let _ =
            writeln!(self.0, "<polyline points=\"{}\" {}/>", listed(points), stroke(width, colour));
    }

    fn dot(&mut self, DVec2 { x, y }: DVec2, radius: f64, colour: Colour) {
        let fill = paint("fill", colour);
        let _ = writeln!(self.0, "<circle cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"{radius:.2}\" {fill}/>");
    }

    fn text(&mut self, place: DVec2, align: f64, text: &str, height: f64, colour: Colour) {
        // A height runs from ascender to descender, and a font's size is its em.
        let (x, y, size) = (place.x, place.y + BASELINE * height, 0.86 * height);
        let anchor = ["start", "middle", "end"][(2.0 * align).round() as usize];
        let (fill, text) = (paint("fill", colour), xml_text(text));
        let _ = writeln!(
            self.0,
            "<text x=\"{x:.2}\" y=\"{y:.2}\" font-size=\"{size:.1}\" text-anchor=\"{anchor}\" {fill}>{text}</text>"
        );
    }
}
