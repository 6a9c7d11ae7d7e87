//! The overlay of a saved picture.

use glam::{DVec3, dvec2};

use super::inset;
use super::sketch::{Comb, Sketch};
use crate::design::grip::Link;
use crate::design::{Document, Place};
use crate::geometry::{Bezier, DEFAULT_TOLERANCE, RegionKind, Verdict};
use crate::render::camera::Lens;
use crate::render::canvas::Canvas;
use crate::render::colour;
use crate::render::error::RenderError;
use crate::render::look::{Look, Shown};
use crate::render::scene::{Scene, View};

/// A document, one segment of it, and the regions that a scene shows.
pub struct Figure<'a> {
    pub document: &'a Document,
    pub place: Option<Place>,
    pub shown: &'a [Shown],
    pub look: &'a Look,
}

impl Figure<'_> {
    pub fn draw(&self, scene: &Scene) -> Result<Canvas, RenderError> {
        let lens = Lens::new(&scene.camera, scene.size)?;
        let mut canvas =
            Canvas::new(scene.size, (lens.size / dvec2(1100.0, 860.0)).min_element().max(0.7));
        let room = lens.size / canvas.scale;
        let mut sketch = Sketch { canvas: &mut canvas, lens: &lens };
        for region in &scene.regions {
            if let View::Solid(bounds) = region.view {
                sketch.bounds(bounds);
            }
        }
        if !lens
            .project(DVec3::ZERO)
            .is_some_and(|origin| origin == origin.clamp(dvec2(0.0, 0.0), lens.size))
        {
            sketch.compass(lens.size - 56.0 * sketch.canvas.scale);
        }
        for (_, other) in self
            .document
            .places()
            .zip(self.document.segments())
            .filter(|(place, _)| Some(*place) != self.place)
        {
            sketch.curve(other, 1.6, colour::MUTED);
        }
        let Some(curve) = self.place.and_then(|place| self.document.curve(place)) else {
            return Ok(canvas);
        };
        let verdict = curve.verdict(DEFAULT_TOLERANCE);
        self.segment(&mut sketch, curve, &verdict);

        // In a thumbnail the panels would hide the regions.
        if room.cmpge(dvec2(700.0, 3.0 * inset::PLOT_SIZE.y)).all() {
            let signed = scene.regions.iter().any(|region| region.kind == RegionKind::Signed);
            let points: Vec<_> =
                curve.points().iter().filter_map(|point| lens.project(*point)).collect();
            inset::curvature_plot(&mut canvas, curve, &verdict, signed, &points);
            super::legend(&mut canvas, self.shown, self.look);
        }
        Ok(canvas)
    }

    fn segment(&self, sketch: &mut Sketch, curve: &Bezier, verdict: &Verdict) {
        let size = curve.aabb().diagonal();
        sketch.axes(0.8 * size);
        if self.look.comb_scale > 0.0 {
            sketch.comb(
                curve,
                Comb::fitting(
                    [curve].into_iter(),
                    0.14 * size * self.look.comb_scale,
                    self.look.comb_teeth as usize,
                ),
            );
        }
        let linked = self.place.filter(|_| self.look.link != Link::None);
        let points = linked.map_or(curve.points(), |place| {
            self.document.paths[place.path].control(place.segment).0
        });
        sketch.polyline(points, 1.2, colour::MUTED);
        sketch.curve(curve, 4.8, colour::BACKGROUND);
        sketch.curve(curve, 2.8, if verdict.is_fair() { colour::INK } else { colour::UNFAIR });
        sketch.marks(curve, verdict);
        points.iter().for_each(|point| sketch.point(*point, 2.6, colour::MUTED));
        for shown in self.shown.iter().filter(|shown| !shown.role.is_side()) {
            sketch.point(shown.region.motion.origin(), 4.6, shown.marker);
        }
        sketch.numbers(points);
    }
}
