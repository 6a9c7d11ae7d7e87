//! Pictures with enough pixels that whole blocks are proved at once.

use fairway::geometry::random::Sampler;
use fairway::geometry::{Aabb, Bounds, Motion, RegionKind};
use fairway::render::{Camera, Projection, Region, Scene, View};
use glam::{DVec3, UVec2};

use crate::oracle::{Tally, check_slice, check_solid};
use crate::solids::scene;
use crate::zooms::boundary;
use crate::{example, random_motion, trials, with_renderer};

#[test]
fn solids_that_fill_the_frame_match() {
    with_renderer(|renderer| {
        let (mut sampler, mut tally) = (Sampler::new(20), Tally::default());
        for trial in 0..trials(8) {
            let (degree, rational) = [(3, false), (4, true), (3, false)][trial % 3];
            let (motion, reach) = random_motion(&mut sampler, degree, rational, trial % 5 == 0);
            let (centre, radius) = (motion.origin(), reach * sampler.between(1.5, 6.0));
            let bounds = if trial % 5 < 3 {
                Bounds::Box(Aabb::cube(centre, radius))
            } else {
                Bounds::Sphere { centre, radius }
            };
            let (distance, projection) = match trial % 4 {
                0 => (10.0 * reach, Projection::Perspective(12.0)),
                1 => (1e-3 * reach, Projection::Perspective(50.0)),
                2 => (10.0 * reach, Projection::Orthographic(1.5 * reach)),
                _ => (1.5 * reach, Projection::Perspective(40.0)),
            };
            let mut camera = Camera::looking(centre + sampler.direction() * distance, centre);
            camera.projection = projection;
            let scene = scene(&motion, RegionKind::Exact, bounds, camera, 330);
            check_solid(renderer, &scene, &mut tally);
        }
        assert!(tally.entering > 1000 && tally.leaving > 1000, "{tally:?}");
    });
}

#[test]
fn slices_with_long_edges_match() {
    with_renderer(|renderer| {
        let (mut sampler, mut inside) = (Sampler::new(21), 0);
        for trial in 0..trials(12) {
            let (degree, rational) = [(3, false), (4, true), (5, false), (3, true)][trial % 4];
            let kind = if trial % 3 == 0 { RegionKind::Signed } else { RegionKind::Exact };
            let (motion, reach) = random_motion(&mut sampler, degree, rational, trial % 3 < 2);
            let from = if trial % 3 < 2 { DVec3::Z } else { sampler.direction() };
            let mut camera = Camera::looking(motion.origin() + from, motion.origin());
            camera.projection = Projection::Orthographic(reach * sampler.between(1.0, 12.0));
            let region = Region::new(motion, kind, View::Slice);
            inside +=
                check_slice(renderer, &Scene::new(camera, UVec2::new(270, 230), vec![region]));
        }
        assert!(inside > 5000, "{inside}");
    });
}

#[test]
fn a_deep_zooms_patches_and_blocks_meet_with_no_gap() {
    let motion = Motion::of_point(&example("cubic"), 2).unwrap();
    let outline = boundary(&motion, RegionKind::Exact, motion.origin(), DVec3::X).unwrap();
    let bounds = Bounds::Box(Aabb::cube(DVec3::ZERO, 1.0));
    let mut camera = Camera::looking(outline + 3.0 * DVec3::Z, outline);
    camera.projection = Projection::Orthographic(0.004);
    with_renderer(|renderer| {
        let (scene, mut tally) =
            (scene(&motion, RegionKind::Exact, bounds, camera, 300), Tally::default());
        let [host, device] = check_solid(renderer, &scene, &mut tally);
        // Only the host's culling has patches.
        assert!(host.iter().zip(&device).all(|(a, b)| a.is_some() == b.is_some()));
        assert!(tally.entering > 500 && host.iter().any(Option::is_none), "{tally:?}");
    });
}
