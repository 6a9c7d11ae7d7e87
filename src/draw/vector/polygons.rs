//! A slice's outline, in a picture's pixels.

use glam::{DVec2, DVec3, dvec2};

use crate::Progress;
use crate::draw::camera::Lens;
use crate::draw::error::{RenderError, refuse};
use crate::draw::scene::Region;
use crate::geometry::polygon::clipped;
use crate::geometry::region::outline::MIN_WITHIN;
use crate::geometry::{Bounds, Motion, Outline, OutlineOptions, RegionKind};

/// In pixels, before the scene's scale: how far a polygon is from the exact boundary, and the most
/// that it may be where the plane is seen at a steep slant.
const WITHIN: f64 = 0.1;
const COARSEST: f64 = 0.5;
/// Likewise how far polygons run on past the picture, so that the edges that cut them are not seen.
const MARGIN: f64 = 4.0;

/// The part of a slice's plane that a picture shows.
pub struct SliceView<'a> {
    lens: &'a Lens,
    normal: DVec3,
    /// Half the picture's size, with the margin.
    reach: DVec2,
    bounds: Bounds,
    within: f64,
}

impl<'a> SliceView<'a> {
    /// `None` if the plane is seen edge on, or is behind the eye.
    pub fn new(region: &Region, lens: &'a Lens, scale: f64) -> Result<Option<Self>, RenderError> {
        let own = region.motion.plane_normal().filter(|_| region.kind == RegionKind::Signed);
        let (normal, reach) = (own.unwrap_or(lens.forward), 0.5 * lens.size + MARGIN * scale);
        let on_plane = |side: DVec2| {
            lens.unproject(0.5 * lens.size + side * reach, region.motion.origin(), normal)
        };
        let sides = [dvec2(-1.0, -1.0), dvec2(1.0, -1.0), dvec2(1.0, 1.0), dvec2(-1.0, 1.0)];
        let corners: Vec<DVec3> = sides.into_iter().filter_map(on_plane).collect();
        if corners.is_empty() {
            return Ok(None);
        }
        let centre = corners.iter().sum::<DVec3>() / corners.len() as f64;
        let radius = corners.iter().map(|corner| corner.distance(centre)).fold(0.0, f64::max);
        let widths = corners.iter().map(|corner| lens.pixel_width(lens.in_view(*corner).z));
        let pixel = scale * widths.fold(f64::INFINITY, f64::min);
        // With room to spare for the rounding of the bounds' width.
        let within = (WITHIN * pixel).max(2.1 * radius * MIN_WITHIN);
        if corners.len() < sides.len() || within > COARSEST * pixel {
            return refuse(
                "the slice's plane is seen too near its horizon for an SVG; face it more squarely, or write a PNG",
            );
        }
        Ok(Some(Self { lens, normal, reach, bounds: Bounds::Sphere { centre, radius }, within }))
    }

    /// Closed polygons around a region on this plane. The inside is by the even-odd rule.
    pub fn loops(
        &self,
        motion: &Motion,
        kind: RegionKind,
        progress: &Progress,
    ) -> Result<Vec<Vec<DVec2>>, RenderError> {
        let options = OutlineOptions {
            kind: Some(kind),
            normal: Some(self.normal),
            bounds: Some(self.bounds),
            within: Some(self.within),
        };
        let outline = Outline::of_region(motion, &options, progress)?;
        Ok(outline.loops.iter().map(|own| self.seen(own)).filter(|own| own.len() > 2).collect())
    }

    /// The pixels of the part of a polygon that is in sight.
    fn seen(&self, polygon: &[DVec3]) -> Vec<DVec2> {
        let lens = self.lens;
        let mut corners: Vec<DVec3> = polygon.iter().map(|corner| lens.in_view(*corner)).collect();
        for (axis, side) in [(0, -1.0), (0, 1.0), (1, -1.0), (1, 1.0)] {
            let room = |own: DVec3| self.reach[axis] * lens.pixel_width(own.z) + side * own[axis];
            corners = clipped(&corners, room);
        }
        corners.into_iter().map(|corner| lens.view_to_pixel(corner)).collect()
    }

    /// Whether the first span's curvature increases, at a pixel inside the region. It is monotone
    /// there, so any two values tell. Those at the ends may be infinite.
    pub fn is_rising(&self, region: &Region, pixel: DVec2) -> bool {
        let (motion, normal) = (&region.motion, self.normal);
        let moved = || {
            let position = self.lens.unproject(pixel, motion.origin(), normal)?;
            motion.bending().next()?.displaced(position - motion.origin()).ok()
        };
        moved().is_some_and(|curve| {
            let signed = (region.kind == RegionKind::Signed).then_some(normal);
            let [early, late] = [0.1, 0.9].map(|t| curve.curvature_in(t, signed));
            late > early
        })
    }
}
