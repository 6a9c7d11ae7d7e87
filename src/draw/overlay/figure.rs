//! The overlay of a saved picture.

use glam::{DVec3, dvec2};

use super::comb::Comb;
use super::inset;
use super::space::SpaceCanvas;
use crate::design::edit::Link;
use crate::design::{Document, Place};
use crate::draw::camera::Lens;
use crate::draw::canvas::Canvas;
use crate::draw::colour;
use crate::draw::error::RenderError;
use crate::draw::figure_options::pixels_per_point;
use crate::draw::scene::{Scene, View};
use crate::draw::scene_options::{LabelledRegion, SceneOptions};
use crate::geometry::{Bezier, DEFAULT_TOLERANCE, RegionKind, Verdict};

/// In pixels. A figure may be enlarged, and its curves must stay smooth.
const FLATNESS: f64 = 0.05;

/// A document, one segment of it, and the regions that a scene shows.
pub struct Figure<'a> {
    pub document: &'a Document,
    pub place: Option<Place>,
    pub shown: &'a [LabelledRegion],
    pub look: &'a SceneOptions,
}

impl Figure<'_> {
    pub fn draw(&self, scene: &Scene) -> Result<Canvas, RenderError> {
        let lens = Lens::new(&scene.camera, scene.size)?;
        let options = self.look.figure;
        let mut canvas = Canvas::new(scene.size, pixels_per_point(scene.size));
        (canvas.halo, canvas.flatness) = (scene.background.with_opacity(1.0), FLATNESS);
        let room = lens.size / canvas.scale;
        let mut space = SpaceCanvas { canvas: &mut canvas, lens: &lens };
        for region in &scene.regions {
            if let View::Solid(bounds) = region.view {
                space.bounds(bounds);
            }
        }
        if options.axes && lens.pixel_in_view(DVec3::ZERO).is_none() {
            space.compass(lens.size - 56.0 * space.canvas.scale);
        }
        for (_, other) in self
            .document
            .places()
            .zip(self.document.segments())
            .filter(|(place, _)| Some(*place) != self.place)
        {
            space.curve(other, 1.6, colour::MUTED);
        }
        let Some(curve) = self.place.and_then(|place| self.document.curve(place)) else {
            return Ok(canvas);
        };
        let verdict = curve.verdict(DEFAULT_TOLERANCE);
        self.segment(&mut space, curve, &verdict);

        // In a thumbnail the panels would hide the regions.
        if room.cmpge(dvec2(700.0, 3.0 * inset::PLOT_SIZE.y)).all() {
            let signed = scene.regions.iter().any(|region| region.kind == RegionKind::Signed);
            let points: Vec<_> =
                curve.points().iter().filter_map(|point| lens.project(*point)).collect();
            if options.inset {
                inset::curvature_plot(&mut canvas, curve, &verdict, signed, &points);
            }
            if options.legend {
                super::legend(&mut canvas, self.shown, self.look);
            }
        }
        Ok(canvas)
    }

    fn segment(&self, space: &mut SpaceCanvas, curve: &Bezier, verdict: &Verdict) {
        if self.look.figure.axes {
            space.axes(0.8 * curve.aabb().diagonal());
        }
        if self.look.comb_scale > 0.0 {
            space.comb(curve, Comb::for_segment(curve, self.look));
        }
        let linked = self.place.filter(|_| self.look.link != Link::None);
        let points = linked.map_or(curve.points(), |place| {
            self.document.paths[place.path].control(place.segment).points
        });
        space.reaches(self.shown);
        space.polyline(points, 1.2, colour::MUTED);
        space.curve(curve, 4.8, space.canvas.halo);
        space.curve(curve, 2.8, if verdict.is_fair() { colour::INK } else { colour::UNFAIR });
        space.marks(curve, verdict);
        points.iter().for_each(|point| space.point(*point, 2.6, colour::MUTED));
        for shown in self.shown.iter().filter(|shown| !shown.role.is_side()) {
            space.point(shown.region.motion.origin(), 4.6, shown.marker);
        }
        if self.look.figure.labels {
            space.numbers(points);
        }
    }
}
