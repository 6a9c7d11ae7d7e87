//! What to draw.

use std::ops::RangeInclusive;

use glam::UVec2;

use super::camera::{Camera, Lens};
use super::colour::{self, Colour};
use super::error::{RenderError, refuse};
use crate::geometry::region::limits;
use crate::geometry::{Bezier, Bounds, Motion, RegionKind, Span};

/// The most pixels in one picture.
pub const MAX_PIXELS: u64 = 1 << 26;
/// The most steps in the paper method's march.
pub const MAX_STEPS: u32 = 10_000;
/// The highest degrees for the paper's method, polynomial and rational. Its shader grows as their square.
const MAX_PAPER_DEGREES: [usize; 2] = [10, 6];
/// Below this [`Scene::sampling`], a whole picture would be a sample or two.
const MIN_SAMPLING: f64 = 1e-3;
/// Beyond these, a [`Scene::line_scale`] would leave hatching too fine to draw, or nothing but lines.
const LINE_SCALES: RangeInclusive<f64> = 0.1..=100.0;

/// How regions are found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// The quartic form, culling, witness jumps and exact normals.
    #[default]
    Fast,
    /// Algorithms 1 to 3 of Yoshida and Saito (2026).
    Paper {
        /// The steps of the march through the bounds. The paper takes 300.
        steps: u32,
    },
}

impl Method {
    /// Checks that the method can draw the regions of such a curve.
    pub(crate) fn check_degree(self, degree: usize, rational: bool) -> Result<(), RenderError> {
        limits::check_degree(degree)?;
        let [polynomial_limit, rational_limit] = MAX_PAPER_DEGREES;
        if self != Self::Fast && degree > MAX_PAPER_DEGREES[usize::from(rational)] {
            return refuse(format!(
                "the paper method draws up to degree {polynomial_limit}, or {rational_limit} with weights, \
                 and this curve has degree {degree}; the fast method can draw it"
            ));
        }
        Ok(())
    }
}

/// How a region is shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum View {
    /// Its cut on the plane of constant depth through the point; for a signed region, on the
    /// curve's own plane.
    Slice,
    /// Its surface, within these bounds.
    Solid(Bounds),
}

/// The places to which a motion may take its point.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Region {
    /// What moves.
    pub motion: Motion,
    /// What must stay true.
    pub kind: RegionKind,
    /// Slice or solid.
    pub view: View,
    /// The colour and opacity.
    pub colour: Colour,
    /// A solid's colour where curvature increases. A slice is hatched there.
    pub rising_colour: Colour,
}

impl Region {
    /// A region in the usual colours.
    pub fn new(motion: Motion, kind: RegionKind, view: View) -> Self {
        let region =
            Self { motion, kind, view, colour: colour::FALLING, rising_colour: colour::RISING };
        if view == View::Slice { region.tinted(Colour::of_point(0)) } else { region }
    }

    pub(crate) fn validate(&self, method: Method) -> Result<(), RenderError> {
        let bounds = if let View::Solid(bounds) = self.view { Some(bounds) } else { None };
        self.motion.check(self.kind, bounds)?;
        let curves = self.motion.bending().map(Span::curve);
        method.check_degree(
            curves.clone().map(Bezier::degree).max().unwrap_or(0),
            curves.clone().any(Bezier::is_rational),
        )
    }

    /// Whether what lies behind it shows through.
    #[cfg(feature = "gpu")]
    pub(crate) fn is_translucent(&self) -> bool {
        self.view == View::Slice || self.colour.0[3] < 1.0
    }

    /// The same region in a translucent `colour`, as suits a slice.
    pub fn tinted(self, colour: Colour) -> Self {
        Self { colour: colour.with_opacity(0.24), ..self }
    }

    /// The same solid, faint enough for a slice to show within it.
    pub fn translucent(self) -> Self {
        let [colour, rising_colour] =
            [self.colour, self.rising_colour].map(|colour| colour.with_opacity(0.42));
        Self { colour, rising_colour, ..self }
    }
}

/// Regions, and how to look at them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scene {
    /// The camera.
    pub camera: Camera,
    /// The picture's width and height in pixels.
    pub size: UVec2,
    /// Slices are drawn from the farthest to the nearest, and solids over them.
    pub regions: Vec<Region>,
    /// Fast or paper.
    pub method: Method,
    /// Whether solids have zebra stripes across x.
    pub stripes: bool,
    /// Whether to show each pixel's work in place of its colour.
    pub heat_map: bool,
    /// Regions are drawn at this multiple of the size, and then resampled. 2 smooths their edges.
    /// It must be finite, and at least 0.001.
    pub sampling: f64,
    /// What is behind the regions. It need not be opaque.
    pub background: Colour,
    /// Multiplies the width of a slice's outline, and the width and spacing of its hatching. It must
    /// be from 0.1 to 100.
    pub line_scale: f64,
}

impl Scene {
    /// A scene for the fast method, with stripes and one sample for each pixel.
    pub fn new(camera: Camera, size: UVec2, regions: Vec<Region>) -> Self {
        Self {
            camera,
            size,
            regions,
            method: Method::Fast,
            stripes: true,
            heat_map: false,
            sampling: 1.0,
            background: colour::BACKGROUND,
            line_scale: 1.0,
        }
    }

    /// For each region, the same scene with no other.
    #[cfg(feature = "gpu")]
    pub(crate) fn parts(&self) -> impl Iterator<Item = Self> {
        self.regions.iter().map(|region| Self { regions: vec![region.clone()], ..self.clone() })
    }

    /// The regions with their indices, in the order in which they are drawn.
    pub(crate) fn back_to_front(&self, lens: &Lens) -> Vec<(usize, &Region)> {
        let depth = |region: &Region| match region.view {
            View::Slice => lens.in_view(region.motion.origin()).z,
            View::Solid(_) => f64::MIN,
        };
        let mut regions: Vec<_> = self.regions.iter().enumerate().collect();
        regions.sort_by(|a, b| depth(b.1).total_cmp(&depth(a.1)));
        regions
    }

    /// The opacity of the lines on which a coefficient is zero. Those of several slices at once
    /// would hide the regions.
    pub(crate) fn zero_line_opacity(&self) -> f32 {
        if self.regions.len() > 2 { 0.14 } else { 0.8 }
    }

    /// Checks all that can be checked without a device.
    pub fn validate(&self) -> Result<(), RenderError> {
        let UVec2 { x: width, y: height } = self.size;
        if !(1..=MAX_PIXELS).contains(&(u64::from(width) * u64::from(height))) {
            return refuse(format!(
                "a picture has 1 to {MAX_PIXELS} pixels, and {width}x{height} does not"
            ));
        }
        if !(MIN_SAMPLING..f64::INFINITY).contains(&self.sampling) {
            return refuse(format!(
                "the sampling is {}; it must be finite, and at least {MIN_SAMPLING}",
                self.sampling
            ));
        }
        if !LINE_SCALES.contains(&self.line_scale) {
            let (scale, least, most) = (self.line_scale, LINE_SCALES.start(), LINE_SCALES.end());
            return refuse(format!("the line scale is {scale}; it must be from {least} to {most}"));
        }
        if let Method::Paper { steps } = self.method
            && !(1..=MAX_STEPS).contains(&steps)
        {
            return refuse(format!("the march takes 1 to {MAX_STEPS} steps, not {steps}"));
        }
        Lens::new(&self.camera, self.size)?;
        self.regions.iter().try_for_each(|region| region.validate(self.method))
    }
}
