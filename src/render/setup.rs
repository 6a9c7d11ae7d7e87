//! What both methods need to know of a region: its limits, its shader and its coordinates.
//!
//! Shaders work in `f32` on displacements divided by the curve's size, so a picture is as good far
//! from the origin, or at any scale, as near it.

use glam::{DVec3, DVec4, Vec4};

use super::camera::Lens;
use super::error::{RenderError, refuse};
use super::scene::{Method, Region, Scene, View};
use crate::geometry::region::standard_weights;
use crate::geometry::{Aabb, Bounds, RegionKind, Span};
use crate::shader::{Curves, ViewUniform};

/// The highest degree for the fast method.
pub const MAX_FAST_DEGREE: usize = 20;
/// The highest degrees for the paper's, polynomial and rational. Its shader grows as their square.
pub const MAX_PAPER_DEGREES: [usize; 2] = [10, 6];
/// Spans are told apart by the bits of a float, and a solid tries each span rising and falling.
const MAX_SPANS: usize = 24;
const MAX_SOLID_SPANS: usize = 8;
/// Beyond these ratios to the curve's size and to the end weights, λ leaves the range of `f32`.
const MAX_REACH: f64 = 1e5;
const MAX_WEIGHT_RATIO: f64 = 1e3;

#[derive(Clone, Debug, PartialEq)]
pub struct Setup {
    /// The spans that can bend.
    pub spans: Vec<Span>,
    pub kind: RegionKind,
    pub view: View,
    pub curves: Curves,
    pub origin: DVec3,
    pub unit: f64,
    /// The plane of a signed region.
    pub normal: Option<DVec3>,
}

impl Setup {
    pub fn new(region: &Region, method: Method) -> Result<Self, RenderError> {
        let Region { motion, kind, view, .. } = region;
        let spans: Vec<Span> =
            motion.spans().iter().filter(|span| span.curve().degree() > 1).cloned().collect();
        let Some(degree) = spans.iter().map(|span| span.curve().degree()).max() else {
            return refuse(
                "a segment of degree 1 is straight wherever its points go, so it has no region to draw",
            );
        };
        let weights = spans.iter().flat_map(|span| standard_weights(span.curve().weights()));
        let weight_ratio = weights.map(|weight| weight.max(1.0 / weight)).fold(1.0, f64::max);
        let rational = spans.iter().any(|span| span.curve().is_rational());
        let curves = Curves {
            degree,
            rational,
            uneven: weight_ratio > 4.0,
            flat_end: false,
            spans: spans.len(),
            condition: (*kind).into(),
        };
        let size = motion.aabb().size().max_element();
        let unit = if size.is_normal() { size } else { 1.0 };
        let normal = if *kind == RegionKind::Signed { motion.plane_normal() } else { None };
        let setup =
            Self { spans, kind: *kind, view: *view, curves, origin: motion.origin(), unit, normal };
        if weight_ratio > MAX_WEIGHT_RATIO {
            return refuse(format!(
                "regions are drawn for inner weights within a factor of {MAX_WEIGHT_RATIO} of the ends' weights"
            ));
        }
        check_degree(degree, rational, method)?;
        setup.check_shares()?;
        setup.check_kind()?;
        setup.check_view()?;
        Ok(setup)
    }

    fn check_shares(&self) -> Result<(), RenderError> {
        match self.spans.iter().flat_map(Span::shares).all(|share| share.abs() <= MAX_REACH) {
            true => Ok(()),
            false => refuse(format!(
                "a control point may move at most {MAX_REACH} times as far as the dragged point"
            )),
        }
    }

    fn check_kind(&self) -> Result<(), RenderError> {
        let count = |span: &Span| {
            Curves {
                degree: span.curve().degree(),
                rational: span.curve().is_rational(),
                ..self.curves
            }
            .coefficients()
        };
        match self.kind {
            RegionKind::Signed if self.normal.is_none() => {
                refuse("a signed region needs a planar curve, and this is a space curve")
            }
            RegionKind::Signed if self.view != View::Slice => refuse(
                "a signed region lies in the curve's plane, so it is a slice and has no solid",
            ),
            RegionKind::Xi(index) => match self.spans.iter().map(count).min() {
                Some(count) if index >= count => refuse(format!(
                    "there is no xi:{index}; this curve has xi:0 to xi:{}",
                    count - 1
                )),
                _ => Ok(()),
            },
            _ => Ok(()),
        }
    }

    fn check_view(&self) -> Result<(), RenderError> {
        let most = if self.view == View::Slice { MAX_SPANS } else { MAX_SOLID_SPANS };
        match self.view {
            _ if self.spans.len() > most => refuse(format!(
                "this view is drawn for up to {most} spans, and the point moves {}",
                self.spans.len()
            )),
            View::Solid(bounds) if !bounds.is_valid() => {
                refuse("the bounds must be finite, and have some width along each axis")
            }
            View::Solid(bounds) if reach(self.local_box(bounds)) > MAX_REACH => refuse(format!(
                "the bounds reach more than {MAX_REACH} times the curve's size from the point"
            )),
            _ => Ok(()),
        }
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

    /// The depth, from the eye, of the plane on which a solid's rays have the parameter 0.
    pub fn base_depth(lens: &Lens, bounds: Bounds) -> f64 {
        lens.in_view(bounds.aabb().centre()).z.max(0.0)
    }

    /// The shaders' view of the region. `None` if nothing of it can show.
    pub fn uniform(
        &self,
        region: &Region,
        scene: &Scene,
        lens: &Lens,
    ) -> Result<Option<ViewUniform>, RenderError> {
        let point = |vector: DVec3, w: f64| vector.extend(w).as_vec4();
        let mut view = ViewUniform {
            viewport: point(lens.size.extend(lens.size.y / f64::from(scene.size.y)), 0.0),
            normal: point(self.normal.unwrap_or_default(), 0.0),
            march: Vec4::new(0.0, 0.0, 0.0, 2.0),
            colour: region.colour.vec4(),
            rising_colour: region.rising_colour.vec4(),
            light: point(
                (0.75 * lens.up - 0.45 * lens.right - 0.6 * lens.forward).normalize(),
                0.0,
            ),
            // The curves of several slices at once would hide the regions.
            stripes: Vec4::W * if scene.regions.len() > 2 { 0.14 } else { 0.8 },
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
        // A step must be several units in the last place of any position on the ray.
        let accuracy = (3e-5 * local.size().min_element()).max(1e-6 * width.max(reach(local)));
        let steps = if let Method::Paper { steps } = scene.method { steps } else { 0 };
        view.march =
            DVec4::new(accuracy, (width / 600.0).max(4.0 * accuracy), steps.into(), 2.0).as_vec4();
        let frequency = 20.0 / width;
        let phase = (self.origin.x / self.unit * frequency).rem_euclid(1.0);
        view.stripes =
            DVec4::new(frequency, phase, if scene.stripes { 0.36 } else { 0.0 }, 0.0).as_vec4();
        Ok(Some(view))
    }
}

pub fn check_degree(degree: usize, rational: bool, method: Method) -> Result<(), RenderError> {
    let [polynomial_limit, rational_limit] = MAX_PAPER_DEGREES;
    if degree > MAX_FAST_DEGREE {
        refuse(format!(
            "regions are drawn up to degree {MAX_FAST_DEGREE}, and this curve has degree {degree}"
        ))
    } else if method != Method::Fast && degree > MAX_PAPER_DEGREES[usize::from(rational)] {
        refuse(format!(
            "the paper method draws up to degree {polynomial_limit}, or {rational_limit} with weights, \
             and this curve has degree {degree}; the fast method can draw it"
        ))
    } else {
        Ok(())
    }
}

fn reach(aabb: Aabb) -> f64 {
    aabb.min.abs().max(aabb.max.abs()).max_element()
}
