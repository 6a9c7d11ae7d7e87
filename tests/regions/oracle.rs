//! Judges each sample by the exact test on the CPU.

use fairway::geometry::Bounds;
use fairway::geometry::random::Sampler;
use fairway::render::{Crossing, Cull, Method, Region, Renderer, Scene, View};
use glam::{DVec2, DVec3, dvec3};

fn pixel(scene: &Scene, index: usize) -> DVec2 {
    DVec2::new((index as u32 % scene.size.x).into(), (index as u32 / scene.size.x).into()) + 0.5
}

/// The exact test is slow, so of a larger picture only about this many pixels are judged.
const MOST_JUDGED: usize = 4000;

/// The pixels to judge, and their indices. A large picture's are scattered, so as to miss no part of a tile.
fn judged<T>(pixels: &[T]) -> impl Iterator<Item = (usize, &T)> {
    let share = if pixels.len() > 2 * MOST_JUDGED { MOST_JUDGED } else { pixels.len() };
    let mut sampler = Sampler::new(0);
    pixels.iter().enumerate().filter(move |_| sampler.index(pixels.len()) < share)
}

/// Each pixel's crossing with culling on the host, and then on the device.
pub type BothWays = [Vec<Option<Crossing>>; 2];

pub fn both_ways(renderer: &mut Renderer, scene: &Scene) -> BothWays {
    let mut crossings = |cull| {
        renderer.set_cull(cull);
        assert_eq!(renderer.culls_on_device(), cull == Cull::Device);
        renderer.samples(scene).unwrap().crossings().to_vec()
    };
    let host = crossings(Cull::Host);
    // The paper's method culls nothing.
    let device = if scene.method == Method::Fast { crossings(Cull::Device) } else { host.clone() };
    [host, device]
}

/// The pixels to judge: each as the host culls it, and as the device does if that differs. Beyond the
/// usual share, it has all on whose side the two disagree.
fn distinct([host, device]: &BothWays) -> impl Iterator<Item = (usize, Cull, &Option<Crossing>)> {
    let side = |crossing: &Option<Crossing>| crossing.is_some_and(|crossing| crossing.inside);
    let disputed = host.iter().enumerate().filter(move |(i, own)| side(own) != side(&device[*i]));
    judged(host).chain(disputed).flat_map(|(index, own)| {
        let other = (device[index] != *own).then_some((index, Cull::Device, &device[index]));
        [(index, Cull::Host, own)].into_iter().chain(other)
    })
}

/// Checks that a slice's pixel is wrong only within half a pixel of the boundary. Returns how many
/// pixels are inside.
pub fn check_slice(renderer: &mut Renderer, scene: &Scene) -> usize {
    let Region { motion, kind, .. } = &scene.regions[0];
    let forward = (scene.camera.target - scene.camera.eye).normalize();
    let normal = if *kind == fairway::geometry::RegionKind::Signed {
        motion.plane_normal().unwrap()
    } else {
        forward
    };
    let on_plane = |pixel: DVec2| {
        let (origin, direction) = scene.camera.ray(scene.size, pixel).unwrap();
        let hit =
            origin + direction * (motion.origin() - origin).dot(normal) / direction.dot(normal);
        hit - normal * (hit - motion.origin()).dot(normal)
    };
    let crossings = both_ways(renderer, scene);
    let mut inside = 0;
    for (index, cull, crossing) in distinct(&crossings) {
        let Some(crossing) = crossing else { continue };
        let centre = pixel(scene, index);
        let width = on_plane(centre).distance(on_plane(centre + DVec2::X));
        assert!(crossing.position.distance(on_plane(centre)) < 0.01 * width);
        let mut nearby = (0..=256)
            .map(|i| DVec2::from_angle(2.4 * f64::from(i)) * 0.5 * (f64::from(i) / 256.0).sqrt());
        let agrees = nearby
            .any(|offset| motion.contains(on_plane(centre + offset), *kind) == crossing.inside);
        assert!(agrees, "pixel {centre} is {crossing:?} by {cull:?} in {scene:?}");
        inside += usize::from(crossing.inside && cull == Cull::Host);
    }
    inside
}

#[derive(Default, Debug)]
pub struct Tally {
    pub entering: usize,
    pub leaving: usize,
}

/// Checks that each hit is within 1e-4 of the bounds' width from the boundary, and that nothing
/// before it, or on a ray with no hit, is on the other side.
pub fn check_solid(renderer: &mut Renderer, scene: &Scene, tally: &mut Tally) -> BothWays {
    let Region { motion, kind, view: View::Solid(bounds), .. } = &scene.regions[0] else {
        panic!("not a solid")
    };
    let allowed = 1e-4 * Bounds::aabb(*bounds).size().max_element();
    let is_near = |position: DVec3, direction: DVec3, inside: bool| {
        let along = (-64..=64).map(|i| direction * f64::from(i) / 64.0);
        let around = (0..125)
            .map(|i| (dvec3((i % 5).into(), (i / 5 % 5).into(), (i / 25).into()) - 2.0) / 3.5);
        let ends = [direction, -direction].into_iter();
        ends.chain(around)
            .chain(along)
            .any(|offset| motion.contains(position + offset * allowed, *kind) == inside)
    };
    // The walk along each ray takes most of the suite's time, so a second driver's run thins it.
    let stride: u32 = std::env::var("FAIRWAY_STRIDE").map_or(1, |stride| stride.parse().unwrap());
    let crossings = both_ways(renderer, scene);
    // The side on which the last ray started, and how far it was found to stay there.
    let mut walked = (false, 0.0);
    for (index, cull, crossing) in distinct(&crossings) {
        let context =
            || format!("pixel {} is {crossing:?} by {cull:?} in {scene:?}", pixel(scene, index));
        let (origin, direction) = scene.camera.ray(scene.size, pixel(scene, index)).unwrap();
        let direction = direction.normalize();
        let Some((near, far)) = bounds.clip(origin, direction) else {
            assert!(crossing.is_none(), "a hit outside the bounds: {}", context());
            continue;
        };
        let mut end = far;
        let mut starts_inside =
            motion.contains(origin + direction * (near + allowed).min(0.5 * (near + far)), *kind);
        if let Some(crossing) = crossing {
            end = (crossing.position - origin).dot(direction);
            starts_inside = !crossing.inside;
            assert!(
                crossing.position.distance(origin + direction * end) < allowed,
                "off its ray: {}",
                context()
            );
            let on_boundary = [true, false].map(|side| is_near(crossing.position, direction, side));
            assert_eq!(on_boundary, [true; 2], "off the boundary: {}", context());
            *if crossing.inside { &mut tally.entering } else { &mut tally.leaving } +=
                usize::from(cull == Cull::Host);
        }
        let (side, far_as) = std::mem::replace(&mut walked, (starts_inside, end));
        let is_known = |s: &f64| cull == Cull::Device && side == starts_inside && *s < far_as;
        // The paper's march answers only for its own samples.
        let (count, first) = if scene.method == Method::Fast { (47, 1) } else { (30, 0) };
        for s in (first + index as u32 % stride..count)
            .step_by(stride as usize)
            .map(|i| near + (far - near) * f64::from(i) / f64::from(count))
            .take_while(|s| *s < end)
            .skip_while(is_known)
        {
            let position = origin + direction * s;
            let is_same = motion.contains(position, *kind) == starts_inside;
            assert!(
                is_same || is_near(position, direction, starts_inside),
                "passed {position}: {}",
                context()
            );
        }
    }
    crossings
}

/// Checks that wherever the paper's method has a hit, the fast one has it too, or an earlier one.
pub fn check_no_holes(scene: &Scene, fast: &[Option<Crossing>], paper: &[Option<Crossing>]) {
    let Region { motion, kind, view: View::Solid(bounds), .. } = &scene.regions[0] else {
        panic!("not a solid")
    };
    let allowed = 2e-4 * bounds.aabb().size().max_element();
    for (index, (fast, paper)) in fast.iter().zip(paper).enumerate() {
        let Some(paper) = paper else { continue };
        let direction = scene.camera.ray(scene.size, pixel(scene, index)).unwrap().1.normalize();
        let is_true = motion.contains(paper.position + direction * allowed, *kind) == paper.inside;
        // At a grazing angle the two may differ along the ray, and both be on the boundary.
        let is_found = fast
            .is_some_and(|fast| (fast.position - paper.position).dot(direction) < 30.0 * allowed);
        assert!(
            is_found || !is_true,
            "a hole at {}: {fast:?} for {paper:?} in {scene:?}",
            pixel(scene, index)
        );
    }
}

/// Checks an orthographic view of a solid to half a pixel, which can be far less than a hit's accuracy
/// along its ray: a ray has a crossing if it starts on one side of the surface, and is on the other at
/// the depth of the camera's target. Returns whether some rays have a crossing and some have none.
pub fn check_outline(renderer: &mut Renderer, scene: &Scene) -> bool {
    let Region { motion, kind, view: View::Solid(bounds), .. } = &scene.regions[0] else {
        panic!("not a solid")
    };
    let samples = renderer.samples(scene).unwrap();
    let allowed = 1e-4 * bounds.aabb().size().max_element();
    for (index, crossing) in judged(samples.crossings()) {
        let nearby = || (0..9).map(|i| DVec2::new((i % 3 - 1).into(), (i / 3 - 1).into()) * 0.35);
        let ray = |offset| scene.camera.ray(scene.size, pixel(scene, index) + offset).unwrap();
        let (origin, direction) = ray(DVec2::ZERO);
        let Some((near, _)) = bounds.clip(origin, direction) else { continue };
        let is_inside = |offset, s: f64| motion.contains(ray(offset).0 + direction * s, *kind);
        let holds = match crossing {
            None => {
                let depth = (scene.camera.target - origin).dot(direction);
                nearby().any(|offset| is_inside(offset, depth) == is_inside(offset, near))
            }
            Some(crossing) => {
                let depth = (crossing.position - origin).dot(direction);
                let steps = (0..40).flat_map(|i| [1.0, -1.0].map(|side| side * 0.7f64.powi(i)));
                let mut places = steps.map(|step| depth + step * allowed);
                places.any(|s| nearby().any(|offset| is_inside(offset, s) == crossing.inside))
            }
        };
        assert!(holds, "pixel {} is {crossing:?} in {scene:?}", pixel(scene, index));
    }
    let hits = samples.crossings().iter().flatten().count();
    0 < hits && hits < samples.crossings().len()
}
