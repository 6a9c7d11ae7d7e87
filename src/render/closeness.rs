//! How close a view is, beside what `f32` and `f64` can tell apart.

use glam::{DVec2, DVec3};

use super::setup::Setup;
use crate::draw::camera::Lens;
use crate::draw::error::{RenderError, refuse};
use crate::draw::scene::View;

/// A shader's boundary is off by a few `f32` roundings of the legs and the displacement. As shares of
/// their size, these are the least pixel and the least bounds for which that does not show.
const LEAST_PIXEL: f64 = 1e-5;
const LEAST_BOUNDS: f64 = 1e-2;
/// Beside a handle that is retracted or this short, λ's terms cancel, and the boundary is further off.
const SHORT_HANDLE: f64 = 1e-2;
const SHORT_HANDLE_LOSS: f64 = 10.0;
/// Beside a shorter one, λ turns nearer to the end than `dip.glsl` looks.
const LEAST_HANDLE: f64 = 1e-6;
/// A ray that grazes a solid is followed in strides, so an outline is further off too.
const OUTLINE_LOSS: f64 = 10.0;
/// A patch has no outline, so it serves for pixels this many times smaller.
const PATCH_LENIENCE: f64 = 100.0;
/// The paper's method has nothing else to turn to, so it is refused only where it would be far out.
const PAPER_SLICE_LENIENCE: f64 = 20.0;
const PAPER_SOLID_LENIENCE: f64 = 100.0;
/// The host's boundary is off by some `f64` roundings of the coordinates. These are shares of them.
const LEAST_EXACT_PIXEL: f64 = 5e-14;
const LEAST_EXACT_BOUNDS: f64 = 2e-10;

/// A view, in units of the curve's size.
pub struct Closeness {
    /// The width of a pixel: for a solid, at the back of its bounds.
    pixel: f64,
    /// The displacement at the middle of the picture, or of a solid's bounds.
    centre: DVec3,
    /// The width of a solid's bounds.
    width: f64,
}

impl Closeness {
    pub fn new(setup: &Setup, lens: &Lens) -> Self {
        let (centre, depth, width) = match setup.view {
            View::Solid(bounds) => {
                let aabb = bounds.aabb();
                (aabb.centre(), Setup::depths(lens, bounds).1, aabb.size().max_element())
            }
            View::Slice => {
                let seen =
                    |pixel: DVec2| lens.unproject(pixel, setup.origin, setup.slice_normal(lens));
                let centre = seen(0.5 * lens.size).unwrap_or(setup.origin);
                (centre, lens.in_view(centre).z, f64::INFINITY)
            }
        };
        // Nothing shows behind the eye, however close.
        let pixel = Some(lens.pixel_width(depth)).filter(|width| *width > 0.0);
        Self {
            pixel: pixel.map_or(f64::INFINITY, |width| width / setup.unit),
            centre: (centre - setup.origin) / setup.unit,
            width: width / setup.unit,
        }
    }

    /// How many times smaller than `f32` displacements can draw are a pixel, and the bounds.
    fn beyond_f32(&self, setup: &Setup) -> DVec2 {
        let size = 1.0 / setup.curves.degree as f64 + self.centre.abs().max_element();
        size * DVec2::new(LEAST_PIXEL / self.pixel, LEAST_BOUNDS / self.width)
    }

    /// Whether the fast method's usual shaders might draw this view wrongly.
    pub fn needs_zoom(&self, setup: &Setup) -> bool {
        let (beyond, loss) = (self.beyond_f32(setup), handle_loss(setup));
        let outline_loss = if setup.view == View::Slice { 1.0 } else { OUTLINE_LOSS };
        beyond.x * loss.max(outline_loss) > 1.0 || beyond.y * loss > 1.0 || loss == f64::INFINITY
    }

    /// Whether a solid's patches are right, though the rest of it needs a zoom.
    pub fn allows_patches(&self, setup: &Setup) -> bool {
        let beyond = self.beyond_f32(setup);
        beyond.x <= PATCH_LENIENCE && beyond.y * handle_loss(setup) <= 1.0
    }

    pub fn check_for_paper(&self, setup: &Setup) -> Result<(), RenderError> {
        let lenience =
            if setup.view == View::Slice { PAPER_SLICE_LENIENCE } else { PAPER_SOLID_LENIENCE };
        if self.beyond_f32(setup).max_element() > lenience {
            return refuse(
                "this view is too close for the paper method's f32 to draw rightly; use the fast method, or zoom out",
            );
        }
        Ok(())
    }

    /// Refuses a view whose pixels `f64` cannot tell apart.
    pub fn check(&self, setup: &Setup) -> Result<(), RenderError> {
        let size = (setup.origin / setup.unit).abs().max(self.centre.abs()).max_element().max(1.0);
        let limits = [
            ("a pixel is", self.pixel, LEAST_EXACT_PIXEL),
            ("the bounds are", self.width, LEAST_EXACT_BOUNDS),
        ];
        match limits.into_iter().find(|(_, width, least)| *width < least * size) {
            Some((what, width, least)) => refuse(format!(
                "this view is too close to be drawn rightly: {what} {:.1e} wide, and at these coordinates the least is {:.1e}",
                width * setup.unit,
                least * size * setup.unit
            )),
            None => Ok(()),
        }
    }
}

/// How many times further off the shaders' boundary is, for the sake of a short handle.
fn handle_loss(setup: &Setup) -> f64 {
    let loss = |length: f64| match length {
        _ if 0.0 < length && length < LEAST_HANDLE => f64::INFINITY,
        ..SHORT_HANDLE => SHORT_HANDLE_LOSS,
        _ => 1.0,
    };
    let handles = fixed_handles(setup).filter(|_| setup.curves.condition.is_exact());
    handles.map(loss).fold(1.0, f64::max)
}

/// The lengths of the first and last legs that the motion does not stretch.
fn fixed_handles(setup: &Setup) -> impl Iterator<Item = f64> {
    setup.spans.iter().flat_map(|span| {
        let (points, shares) = (span.curve().points(), span.shares());
        let legs = [0, points.len() - 2].into_iter().filter(|&i| shares[i] == shares[i + 1]);
        legs.map(|i| ((points[i + 1] - points[i]) / setup.unit).length())
    })
}
