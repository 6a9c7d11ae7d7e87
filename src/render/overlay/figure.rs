//! The overlay of a saved picture.

use glam::{DVec3, dvec2};

use super::inset;
use super::sketch::{Comb, Sketch};
use crate::design::Document;
use crate::geometry::{Bezier, DEFAULT_TOLERANCE, RegionKind};
use crate::render::camera::Lens;
use crate::render::canvas::Canvas;
use crate::render::colour::{self, Colour};
use crate::render::error::RenderError;
use crate::render::scene::{Scene, View};

/// One segment of a document, and the points of it whose regions a scene shows.
pub struct Figure<'a> {
    pub document: &'a Document,
    pub curve: &'a Bezier,
    pub points: &'a [usize],
}

impl Figure<'_> {
    pub fn draw(&self, scene: &Scene) -> Result<Canvas, RenderError> {
        let lens = Lens::new(&scene.camera, scene.size)?;
        let mut canvas =
            Canvas::new(scene.size, (lens.size / dvec2(1100.0, 860.0)).min_element().max(0.7));
        let room = lens.size / canvas.scale;
        let mut sketch = Sketch { canvas: &mut canvas, lens: &lens };
        let (curve, size) = (self.curve, self.curve.aabb().diagonal());
        let verdict = curve.verdict(DEFAULT_TOLERANCE);

        for region in &scene.regions {
            if let View::Solid(bounds) = region.view {
                sketch.bounds(bounds);
            }
        }
        sketch.axes(0.8 * size);
        if !lens
            .project(DVec3::ZERO)
            .is_some_and(|origin| origin == origin.clamp(dvec2(0.0, 0.0), lens.size))
        {
            sketch.compass(lens.size - 56.0 * sketch.canvas.scale);
        }
        for other in self.document.segments().filter(|other| !std::ptr::eq(*other, curve)) {
            sketch.curve(other, 1.6, colour::MUTED);
        }
        sketch.comb(curve, Comb::fitting([curve].into_iter(), 0.14 * size, 40));
        sketch.polyline(curve.points(), 1.2, colour::MUTED);
        sketch.curve(curve, 4.8, colour::BACKGROUND);
        sketch.curve(curve, 2.8, if verdict.is_fair() { colour::INK } else { colour::UNFAIR });
        sketch.marks(curve, &verdict);
        for (index, point) in curve.points().iter().enumerate() {
            match self.points.contains(&index) {
                true => sketch.point(*point, 4.6, Colour::of_point(index)),
                false => sketch.point(*point, 2.6, colour::MUTED),
            }
        }
        sketch.numbers(curve);

        // In a thumbnail the panels would hide the regions.
        if room.cmpge(dvec2(700.0, 3.0 * inset::PLOT_SIZE.y)).all() {
            let signed = scene.regions.iter().any(|region| region.kind == RegionKind::Signed);
            inset::curvature_plot(&mut canvas, curve, &verdict, signed);
            inset::legend(&mut canvas, &scene.regions, self.points);
        }
        Ok(canvas)
    }
}
