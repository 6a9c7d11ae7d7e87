//! Views far closer than `f32` displacements can draw, and handles that are tiny or retracted.

use fairway::geometry::random::Sampler;
use fairway::geometry::{Aabb, Bezier, Bounds, Motion, RegionKind};
use fairway::render::{Camera, Projection, Region, RenderError, Scene, View};
use glam::{DVec3, UVec2, dvec3};

use crate::oracle::{Tally, check_outline, check_slice, check_solid};
use crate::{PAPER, example, random_motion, trials, with_renderer};

/// Degrees, whether they have weights, and the kind of region.
const CASES: [(usize, bool, RegionKind); 7] = [
    (3, false, RegionKind::Exact),
    (3, true, RegionKind::Exact),
    (5, false, RegionKind::Exact),
    (2, true, RegionKind::Exact),
    (4, false, RegionKind::Sufficient),
    (8, false, RegionKind::Exact),
    (4, true, RegionKind::Signed),
];

/// Where the line from `from` along `step` first changes its verdict, to the last bit.
pub fn boundary(motion: &Motion, kind: RegionKind, from: DVec3, step: DVec3) -> Option<DVec3> {
    let start = motion.contains(from, kind);
    let differs = |s: &f64| motion.contains(from + step * *s, kind) != start;
    let (mut same, mut other) = (0.0, (-30..4).map(|power| 2f64.powi(power)).find(differs)?);
    for _ in 0..60 {
        let middle = 0.5 * (same + other);
        *if differs(&middle) { &mut other } else { &mut same } = middle;
    }
    Some(from + step * same)
}

/// An orthographic view of `target`, from the direction `from`.
fn scene(region: Region, target: DVec3, from: DVec3, height: f64, size: u32) -> Scene {
    let mut camera = Camera::looking(target + 4.0 * from, target);
    camera.projection = Projection::Orthographic(height);
    Scene::new(camera, UVec2::new(size + 5, size), vec![region])
}

/// The same view in perspective.
fn in_perspective(mut scene: Scene) -> Scene {
    let (Projection::Orthographic(height), camera) = (scene.camera.projection, &mut scene.camera)
    else {
        return scene;
    };
    camera.eye = camera.target + (camera.eye - camera.target).normalize() * 2.0 * height;
    camera.projection = Projection::Perspective(28.0);
    scene
}

#[test]
fn slices_match_at_every_zoom() {
    with_renderer(|renderer| {
        let (mut sampler, mut crossed) = (Sampler::new(15), 0);
        for trial in 0..trials(35) {
            let (degree, rational, kind) = CASES[trial % CASES.len()];
            let (motion, _) =
                random_motion(&mut sampler, degree, rational, kind == RegionKind::Signed);
            let from = if kind == RegionKind::Signed { DVec3::Z } else { sampler.direction() };
            let step = from.cross(sampler.direction()).normalize();
            let Some(target) = boundary(&motion, kind, motion.origin(), step) else { continue };
            let height = [1e-9, 1e-7, 1e-5, 1e-4, 1e-3][trial % 5];
            let scene = scene(Region::new(motion, kind, View::Slice), target, from, height, 30);
            let scene = if trial % 3 == 2 { in_perspective(scene) } else { scene };
            crossed += usize::from((100..950).contains(&check_slice(renderer, &scene)));
        }
        assert!(crossed > 20, "{crossed}");
    });
}

#[test]
fn solids_in_tiny_bounds_match() {
    with_renderer(|renderer| {
        let (mut sampler, mut tally) = (Sampler::new(16), Tally::default());
        for trial in 0..trials(18) {
            let (degree, rational, kind) = CASES[trial % 6];
            let (motion, _) = random_motion(&mut sampler, degree, rational, false);
            let Some(centre) = boundary(&motion, kind, motion.origin(), sampler.direction()) else {
                continue;
            };
            let radius =
                [1e-9, 1e-7, 1e-8, 1e-6, 1e-9, 1e-5, 1e-2, 1e-4, 1e-3, 3e-3, 1e-4][trial % 11];
            let bounds = if trial % 4 < 3 {
                Bounds::Box(Aabb::cube(centre, radius))
            } else {
                Bounds::Sphere { centre, radius }
            };
            let region = Region::new(motion, kind, View::Solid(bounds));
            let scene = scene(region, centre, sampler.direction(), 1.5 * radius, 12);
            let scene = if trial % 7 < 3 { in_perspective(scene) } else { scene };
            check_solid(renderer, &scene, &mut tally);
        }
        assert!(tally.entering > 100 && tally.leaving > 100, "{tally:?}");
    });
}

#[test]
fn outlines_of_whole_solids_match_in_deep_zooms() {
    with_renderer(|renderer| {
        let (mut sampler, mut outlines) = (Sampler::new(17), 0);
        for trial in 0..trials(10) {
            let (degree, rational, kind) = CASES[trial % 3];
            let (motion, reach) = random_motion(&mut sampler, degree, rational, false);
            let height = [1e-9, 1e-7, 1e-5, 1e-4, 1e-3][trial % 5];
            // The view is along a short chord of the surface.
            let (origin, step) = (motion.origin(), sampler.direction());
            let aside = step + step.any_orthonormal_vector() * f64::sqrt(height);
            let [Some(target), Some(other)] =
                [step, aside].map(|step| boundary(&motion, kind, origin, step))
            else {
                continue;
            };
            let view = View::Solid(Bounds::Box(Aabb::cube(target, reach)));
            let from = (other - target).normalize();
            let scene = scene(Region::new(motion, kind, view), target, from, height, 16);
            check_solid(renderer, &scene, &mut Tally::default());
            outlines += usize::from(check_outline(renderer, &scene));
        }
        assert!(outlines > 0, "{outlines}");
    });
}

#[test]
fn a_tiny_handles_own_slice_matches() {
    let points = [[0.0, 0.0], [0.001, 0.0], [0.25, 0.03], [1.0, 0.5]];
    let curve = Bezier::new(points.map(|[x, y]| dvec3(x, y, 0.0))).unwrap();
    let motion = Motion::of_point(&curve, 1).unwrap();
    with_renderer(|renderer| {
        for (height, size) in [(0.02, 1000), (0.02, 200), (0.004, 80)] {
            let region = Region::new(motion.clone(), RegionKind::Signed, View::Slice);
            let scene = scene(region, motion.origin(), DVec3::Z, height, size);
            assert!(check_slice(renderer, &scene) > 20);
        }
    });
}

/// A seeded curve whose first handle is cut down to `length`, and one of its points. Some are reversed.
fn with_short_handle(sampler: &mut Sampler, trial: usize, planar: bool, length: f64) -> Motion {
    let degree = [3, 3, 4, 5][trial / 3 % 4];
    let curve = sampler.monotone_curve(degree, trial % 5 == 4, planar);
    let (start, handle) = (curve.start(), curve.points()[1]);
    let handle = start + (handle - start).normalize() * length;
    let curve = curve.map_points(|index, point| if index == 1 { handle } else { point }).unwrap();
    let point = sampler.index(degree + 1);
    if trial.is_multiple_of(4) {
        return Motion::of_point(&curve.reversed(), degree - point).unwrap();
    }
    Motion::of_point(&curve, point).unwrap()
}

/// A place on the region's boundary, in the plane through the point that faces `from`.
fn somewhere_on_boundary(
    sampler: &mut Sampler,
    motion: &Motion,
    kind: RegionKind,
    from: DVec3,
    reach: f64,
) -> Option<DVec3> {
    let mut step = || from.cross(sampler.direction()).normalize() * reach;
    let inside =
        (0..200).map(|_| motion.origin() + step()).find(|place| motion.contains(*place, kind))?;
    boundary(motion, kind, inside, step())
}

const HANDLES: [f64; 7] = [0.0, 1e-2, 1e-3, 0.0, 1e-4, 3e-2, 1e-6];

#[test]
fn slices_with_tiny_and_retracted_handles_match() {
    with_renderer(|renderer| {
        let (mut sampler, mut inside) = (Sampler::new(18), 0);
        for trial in 0..trials(56) {
            let kind = if trial % 3 == 0 { RegionKind::Signed } else { RegionKind::Exact };
            let motion = with_short_handle(&mut sampler, trial, trial % 3 < 2, HANDLES[trial % 7]);
            let [reach, height] =
                [(-4.0, 0.0), (-4.0, 0.5)].map(|(from, to)| 10f64.powf(sampler.between(from, to)));
            let target = somewhere_on_boundary(&mut sampler, &motion, kind, DVec3::Z, reach);
            let target = target.unwrap_or(motion.origin());
            let height = height * if trial % 11 < 2 { 1e-5 } else { 1.0 };
            let scene = scene(Region::new(motion, kind, View::Slice), target, DVec3::Z, height, 36);
            inside += check_slice(renderer, &scene);
        }
        assert!(inside > 5000, "{inside}");
    });
}

#[test]
fn solids_with_tiny_and_retracted_handles_match() {
    with_renderer(|renderer| {
        let (mut sampler, mut tally) = (Sampler::new(19), Tally::default());
        for trial in 0..trials(14) {
            let motion = with_short_handle(&mut sampler, trial, trial % 3 == 0, HANDLES[trial % 7]);
            let [reach, radius] =
                [(-3.0, 0.0), (-3.0, 0.0)].map(|(from, to)| 10f64.powf(sampler.between(from, to)));
            let (kind, from) = (RegionKind::Exact, sampler.direction());
            let centre = somewhere_on_boundary(&mut sampler, &motion, kind, from, reach);
            let centre = centre.unwrap_or(motion.origin());
            let view = View::Solid(Bounds::Box(Aabb::cube(centre, radius)));
            let scene = scene(Region::new(motion, kind, view), centre, from, radius, 10);
            check_solid(renderer, &scene, &mut tally);
        }
        assert!(tally.entering > 100 && tally.leaving > 10, "{tally:?}");
    });
}

#[test]
fn a_curve_that_nearly_stops_between_its_ends_leaves_no_speck() {
    // With its last point here, the cubic turns back on itself.
    let target = dvec3(-0.5639, -0.2531, 0.0058);
    let motion = Motion::of_point(&example("cubic"), 3).unwrap();
    let solid = View::Solid(Bounds::Box(Aabb::cube(DVec3::ZERO, 1.0)));
    let from = (dvec3(1.6, 1.2, 3.0) - target).normalize();
    with_renderer(|renderer| {
        let region = Region::new(motion.clone(), RegionKind::Exact, solid);
        let samples = renderer.samples(&scene(region, target, from, 0.05, 24)).unwrap();
        for hit in samples.crossings().iter().flatten() {
            let is_near = (1..=8).any(|i| {
                let offset = from * 2.5e-5 * f64::from(i) * if hit.inside { -1.0 } else { 1.0 };
                motion.contains(hit.position + offset, RegionKind::Exact)
            });
            assert!(is_near, "{hit:?}");
        }
    });
}

#[test]
fn a_retracted_handle_costs_the_other_end_no_accuracy() {
    let (start, end) = (dvec3(-0.5, -0.405977, 0.234509), dvec3(0.5, 0.41569, -0.249716));
    let points = [start, start, dvec3(0.062166, -0.22804, 0.186828), end];
    let curve = Bezier::rational(points, vec![0.98, 1.107, 1.111, 1.02]).unwrap();
    let view = View::Solid(Bounds::Box(Aabb::cube(points[2], 0.2177)));
    let region = Region::new(Motion::of_point(&curve, 2).unwrap(), RegionKind::Exact, view);
    // Beside the chord, where the curve is nearly straight.
    let (target, from) = (dvec3(-0.05701, -0.04782, 0.01906), dvec3(0.956, 0.2666, -0.1214));
    with_renderer(|renderer| {
        let mut tally = Tally::default();
        check_solid(renderer, &scene(region, target, from, 0.004, 8), &mut tally);
        assert!(tally.entering > 20, "{tally:?}");
    });
}

#[test]
fn a_view_beyond_a_methods_precision_is_refused() {
    let motion = Motion::of_point(&example("fig2"), 2).unwrap();
    let (target, region) = (motion.origin(), Region::new(motion, RegionKind::Exact, View::Slice));
    with_renderer(|renderer| {
        let mut by_paper = scene(region.clone(), target, DVec3::Z, 1e-7, 30);
        by_paper.method = PAPER;
        for scene in [scene(region.clone(), target, DVec3::Z, 1e-14, 30), by_paper] {
            let outcome = renderer.picture(&scene);
            assert!(
                matches!(&outcome, Err(RenderError::Refused(reason)) if reason.contains("too close")),
                "{scene:?}"
            );
        }
    });
}
