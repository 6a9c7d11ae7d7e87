//! What both methods need to know of a region: its shader and its coordinates.
//!
//! Shaders work in `f32` on displacements divided by the curve's size, so a picture is as good far
//! from the origin, or at any scale, as near it.

use glam::{DVec3, DVec4, Vec4};

use crate::draw::camera::Lens;
use crate::draw::error::{RenderError, refuse};
use crate::draw::scene::{Method, Region, Scene, View};
use crate::geometry::region::limits::MAX_REACH;
use crate::geometry::{Aabb, Bounds, RegionKind, Span};
use crate::shader::{Specialisation, ViewUniform};

/// How far a solid's hit may be from the surface, as a share of the bounds' width.
pub const HIT_ACCURACY: f64 = 3e-5;

#[derive(Clone, Debug, PartialEq)]
pub struct Setup {
    /// The spans that can bend.
    pub spans: Vec<Span>,
    pub kind: RegionKind,
    pub view: View,
    pub curves: Specialisation,
    pub origin: DVec3,
    pub unit: f64,
    /// The plane of a signed region.
    pub normal: Option<DVec3>,
}

impl Setup {
    pub fn new(region: &Region, method: Method) -> Result<Self, RenderError> {
        region.validate(method)?;
        let Region { motion, kind, view, .. } = region;
        let spans: Vec<Span> = motion.bending().cloned().collect();
        let curves = Specialisation {
            degree: spans.iter().map(|span| span.curve().degree()).max().unwrap_or_default(),
            rational: spans.iter().any(|span| span.curve().is_rational()),
            uneven: motion.weight_ratio() > 4.0,
            flat_end: false,
            spans: spans.len(),
            condition: (*kind).into(),
        };
        let normal = if *kind == RegionKind::Signed { motion.plane_normal() } else { None };
        Ok(Self {
            spans,
            kind: *kind,
            view: *view,
            curves,
            origin: motion.origin(),
            unit: motion.unit(),
            normal,
        })
    }

    pub fn local_box(&self, bounds: Bounds) -> Aabb {
        let Aabb { min, max } = bounds.aabb();
        Aabb { min: (min - self.origin) / self.unit, max: (max - self.origin) / self.unit }
    }

    /// The normal of the plane that a slice is cut on.
    pub fn slice_normal(&self, lens: &Lens) -> DVec3 {
        self.normal.unwrap_or(lens.forward)
    }

    /// [`Lens::onto_plane`] for the slice, in local units. `None` if no pixel shows the plane.
    pub fn slice_plane(&self, lens: &Lens) -> Result<Option<[DVec4; 3]>, RenderError> {
        let Some(plane) = lens.onto_plane(self.origin, self.slice_normal(lens)) else {
            return Ok(None);
        };
        let plane = plane.map(|part| (part.truncate() / self.unit).extend(part.w));
        let span = plane[0].abs() + plane[1].abs() * lens.size.x + plane[2].abs() * lens.size.y;
        if span.max_element() > 100.0 * MAX_REACH {
            return refuse(format!("the view is more than {MAX_REACH} times as wide as the curve"));
        }
        Ok(Some(plane))
    }

    /// The depth, from the eye, of the plane on which a solid's rays have the parameter 0. It is
    /// that of the bounds' nearest corner: on a deeper plane, a wide camera's rays would start far
    /// beyond the bounds, and lose their precision on the way back.
    pub fn base_depth(lens: &Lens, bounds: Bounds) -> f64 {
        Self::depths(lens, bounds).0
    }

    /// The depths between which the bounds are ahead of the eye.
    pub fn depths(lens: &Lens, bounds: Bounds) -> (f64, f64) {
        let aabb = bounds.aabb();
        let (middle, reach) =
            (lens.in_view(aabb.centre()).z, 0.5 * lens.forward.abs().dot(aabb.size()));
        ((middle - reach).max(0.0), middle + reach)
    }

    /// What is added to each side of a cell's depths, for the rounding of the shaders' rays.
    pub fn depth_padding(bounds: Bounds) -> f64 {
        1e-4 * bounds.aabb().diagonal()
    }

    /// How far a solid's hit may be from the surface.
    pub fn accuracy(&self, bounds: Bounds) -> f64 {
        let local = self.local_box(bounds);
        (HIT_ACCURACY * local.size().min_element()).max(least_step(local))
    }

    /// The shaders' view of the region. `None` if nothing of it can show.
    pub fn uniform(
        &self,
        region: &Region,
        scene: &Scene,
        lens: &Lens,
    ) -> Result<Option<ViewUniform>, RenderError> {
        let point = |vector: DVec3, w: f64| vector.extend(w).as_vec4();
        let line_scale = scene.line_scale * lens.size.y / f64::from(scene.size.y);
        let mut view = ViewUniform {
            viewport: point(lens.size.extend(line_scale), 0.0),
            normal: point(self.normal.unwrap_or_default(), 0.0),
            march: Vec4::new(0.0, 0.0, 0.0, 2.0),
            colour: region.colour.vec4(),
            rising_colour: region.rising_colour.vec4(),
            light: point(
                (0.75 * lens.up - 0.45 * lens.right - 0.6 * lens.forward).normalize(),
                0.0,
            ),
            stripes: Vec4::W * scene.zero_line_opacity(),
            ..ViewUniform::default()
        };
        let View::Solid(bounds) = self.view else {
            let Some(plane) = self.slice_plane(lens)? else { return Ok(None) };
            [view.origin, view.origin_x, view.origin_y] = plane.map(|part| part.as_vec4());
            return Ok(Some(view));
        };
        let (depth, local) = (Self::base_depth(lens, bounds), self.local_box(bounds));
        let (origin_gain, direction_gain) =
            if lens.is_perspective { (depth, 1.0) } else { (1.0, 0.0) };
        view.origin = point((lens.eye - self.origin + lens.forward * depth) / self.unit, 1.0);
        [view.origin_x, view.origin_y] =
            lens.pixel_steps().map(|step| point(step * origin_gain / self.unit, 0.0));
        view.direction = point(lens.forward, 0.0);
        [view.direction_x, view.direction_y] =
            lens.pixel_steps().map(|step| point(step * direction_gain, 0.0));
        let width = local.size().max_element();
        view.bounds_min = point(local.min, (-depth / self.unit).max(-1e30));
        view.bounds_max =
            point(local.max, if matches!(bounds, Bounds::Box(_)) { 0.0 } else { 0.5 * width });
        let accuracy = self.accuracy(bounds);
        // A longer step past a root would round off a crease in the outline.
        let half_pixel = 0.5 * lens.pixel_width(Self::depths(lens, bounds).1) / self.unit;
        let slack = accuracy.min(half_pixel).max(least_step(local));
        let steps = if let Method::Paper { steps } = scene.method { steps } else { 0 };
        view.march =
            DVec4::new(slack, (width / 600.0).max(4.0 * accuracy), steps.into(), 2.0).as_vec4();
        let frequency = 20.0 / width;
        let phase = (bounds.aabb().centre().x / self.unit * frequency).rem_euclid(1.0);
        view.stripes =
            DVec4::new(frequency, phase, if scene.stripes { 0.36 } else { 0.0 }, 0.0).as_vec4();
        Ok(Some(view))
    }
}

/// A step must be several units in the last place of any position on a ray within these bounds.
fn least_step(aabb: Aabb) -> f64 {
    1e-6 * aabb.min.abs().max(aabb.max.abs()).max(aabb.size()).max_element()
}
