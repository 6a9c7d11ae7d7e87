//! Whole pictures, which are the same wherever they are culled.

use fairway::geometry::{Aabb, Bounds, Motion, RegionKind};
use fairway::render::{Camera, Colour, Cull, DeviceKind, Region, Renderer, Scene, View};
use glam::{DVec3, UVec2, dvec3};

use crate::{example, with_renderer};

/// The pixels that are painted, and those that depend on the place of culling by more than rounding.
fn painted_and_differing(renderer: &mut Renderer, scene: &Scene) -> (usize, usize) {
    let [host, device] = [Cull::Host, Cull::Device].map(|cull| {
        renderer.set_cull(cull);
        renderer.picture(scene).unwrap().pixels().to_vec()
    });
    let differs = |(a, b): &(&[u8; 4], &[u8; 4])| (0..4).any(|i| a[i].abs_diff(b[i]) > 8);
    let painted = host.iter().filter(|pixel| **pixel != host[0]).count();
    (painted, host.iter().zip(&device).filter(differs).count())
}

#[test]
fn auto_culls_on_any_device_but_a_cpu() {
    with_renderer(|renderer| {
        assert_eq!(renderer.culls_on_device(), renderer.device().kind != DeviceKind::Software);
    });
}

#[test]
fn slices_and_solids_share_a_frame_at_any_size() {
    let curve = example("fig2");
    let region = |point, view| {
        Region::new(Motion::of_point(&curve, point).unwrap(), RegionKind::Exact, view)
    };
    let slices = (0..4).map(|point| region(point, View::Slice).tinted(Colour::of_point(point)));
    let solid = region(2, View::Solid(Bounds::Box(Aabb::cube(DVec3::ZERO, 1.0)))).translucent();
    let camera = Camera::looking(dvec3(0.9, 0.7, 2.0), curve.points()[2]);
    let mut scene = Scene::new(camera, UVec2::ONE, slices.clone().collect());
    with_renderer(|renderer| {
        // Small, too large for one submission, and small again in the larger buffers.
        for size in [[97, 61], [1203, 901], [9, 700], [97, 61]] {
            (scene.size, scene.regions) = (size.into(), slices.clone().collect());
            let (painted, differing) = painted_and_differing(renderer, &scene);
            assert!(painted > 500 && differing <= painted / 10_000, "{size:?}: {differing}");
            // A hit that moves within its accuracy may cross the edge of a stripe.
            scene.regions.push(solid.clone());
            let (painted, differing) = painted_and_differing(renderer, &scene);
            assert!(differing <= painted / 1000, "{size:?}: {differing} of {painted}");
        }
    });
}

#[test]
fn empty_lists_leave_nothing_of_the_frame_before() {
    let motion = Motion::of_point(&example("fig2"), 2).unwrap();
    let region = Region::new(motion.clone(), RegionKind::Exact, View::Slice);
    with_renderer(|renderer| {
        renderer.set_cull(Cull::Device);
        for (shift, is_inside) in [(0.0, true), (1.0, false)] {
            let target = motion.origin() + shift * DVec3::Y;
            // So many pixels that the lists are counted before they are drawn.
            let (camera, size) = (Camera::looking(target + 0.01 * DVec3::Z, target), [2000, 1500]);
            let samples = renderer.samples(&Scene::new(camera, size.into(), vec![region.clone()]));
            assert!(
                samples.unwrap().crossings().iter().all(|own| own.unwrap().inside == is_inside)
            );
        }
    });
}

#[test]
fn a_planar_slice_is_hatched_alike_whichever_way_the_curve_bends() {
    with_renderer(|renderer| {
        for curve in [example("cubic"), example("cubic").reversed()] {
            for mirror in [DVec3::ONE, dvec3(1.0, -1.0, 1.0)] {
                let curve = curve.map_points(|_, point| point * mirror).unwrap();
                let motion = Motion::of_point(&curve, 2).unwrap();
                let camera = Camera::looking(motion.origin() + 0.6 * DVec3::Z, motion.origin());
                let region = Region::new(motion, RegionKind::Exact, View::Slice);
                let scene = Scene::new(camera, UVec2::splat(400), vec![region]);
                let (painted, differing) = painted_and_differing(renderer, &scene);
                assert!(painted > 2000 && differing <= painted / 200, "{differing} of {painted}");
            }
        }
    });
}
