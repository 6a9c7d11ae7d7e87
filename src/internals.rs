//! Ways into private code for this crate's own benchmarks. No part of the interface.

use glam::DVec3;

use crate::draw::{Region, View};
use crate::geometry::algebra::bernstein::Bernstein;
use crate::geometry::{Aabb, Bezier, Bounds, Motion, RegionKind};
use crate::render::{Options, surviving_cells};
use crate::shader::{Output, Program, ShaderStage, Specialisation};

/// The square of a polynomial, by its scaled Bernstein coefficients.
pub fn bernstein_square(coefficients: &[f64]) -> f64 {
    let polynomial = Bernstein(coefficients.into());
    (&polynomial * &polynomial).0.iter().sum()
}

/// How many cells of the box ±1 a point's region may touch.
pub fn cull(curve: &Bezier, point: usize) -> Option<usize> {
    let view = View::Solid(Bounds::Box(Aabb::cube(DVec3::ZERO, 1.0)));
    surviving_cells(&Region::new(Motion::of_point(curve, point)?, RegionKind::Exact, view))
}

/// The GLSL of a solid's shader.
pub fn generate_solid(degree: usize, rational: bool, fast: bool) -> Option<String> {
    let curves = Specialisation {
        degree,
        rational,
        uneven: false,
        flat_end: false,
        spans: 1,
        condition: RegionKind::Exact.into(),
    };
    let program = if fast {
        Program::FastSolid { curves, leave: true, scouted: false, output: Output::Colour }
    } else {
        Program::PaperMarch(curves, Output::Raw)
    };
    Options::default().compiler().glsl(program, ShaderStage::Fragment).ok()
}
