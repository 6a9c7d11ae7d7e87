//! The scenes that are timed.

use glam::{DVec2, DVec3, UVec2};

use crate::design::examples;
use crate::geometry::{Aabb, Bounds, Motion, RegionKind};
use crate::render::{Camera, Region, Scene, View};

pub const STEPS: u32 = 300;
pub const PUBLISHED_ON: &str = "GeForce RTX 4080, Ryzen 9 5950X, 1507x1462";

/// Each row's example and its published seconds. The last did not fit on the paper's GPU.
pub const ROWS: [(&str, &[f64]); 6] = [
    ("cubic", &[0.18, 0.24, 0.06, 0.2]),
    ("rational-cubic", &[0.29, 0.26, 0.69, 0.42]),
    ("quartic", &[0.24, 0.26, 0.24, 0.34, 0.77]),
    ("rational-quartic", &[0.5, 1.24, 1.55, 2.05, 3.46]),
    ("quintic", &[0.4, 0.39, 0.54, 0.76, 1.47, 1.03]),
    ("rational-quintic", &[]),
];

pub struct Case {
    pub curve: String,
    pub point: usize,
    pub published_s: Option<f64>,
    pub scene: Scene,
}

pub fn size(scale: f64) -> UVec2 {
    (DVec2::new(1507.0, 1462.0) * scale).round().as_uvec2()
}

/// The cells of the rows in `only`, or of all rows. The paper gives no camera; this one is ours.
pub fn table(only: &[String], size: UVec2) -> Vec<Case> {
    let mut cases = Vec::new();
    for (name, published) in
        ROWS.into_iter().filter(|row| only.is_empty() || only.iter().any(|name| name == row.0))
    {
        let document = examples::named(name).map(examples::Example::document).unwrap_or_default();
        let motions = document
            .segments()
            .flat_map(|curve| (0..).map_while(|point| Motion::of_point(curve, point)));
        for (point, motion) in motions.enumerate() {
            let radius = if point == 5 { 2.0 } else { 1.0 };
            let region = Region::new(
                motion,
                RegionKind::Exact,
                View::Solid(Bounds::Box(Aabb::cube(DVec3::ZERO, radius))),
            );
            let scene = Scene::new(
                Camera::looking(radius * DVec3::new(1.6, 1.2, 3.0), DVec3::ZERO),
                size,
                vec![region],
            );
            cases.push(Case {
                curve: name.into(),
                point,
                published_s: published.get(point).copied(),
                scene,
            });
        }
    }
    cases
}
