use std::collections::HashSet;

use glam::{DVec3, UVec2};

use super::*;
use crate::draw::colour::BACKGROUND;
use crate::draw::{Camera, Region, View};
use crate::geometry::random::Sampler;
use crate::geometry::{Bounds, Motion, RegionKind};
use crate::render::{DeviceKind, validation_messages};

#[test]
fn a_thousand_changes_of_degree_mode_and_size_hold_no_more_objects_or_memory() {
    let mut renderer = Renderer::new(&Options { validate: true, ..Options::default() }).unwrap();
    let (mut held, mut pictures) = (Vec::new(), HashSet::new());
    for frame in 0..1000u32 {
        let curve = Sampler::new(0).monotone_curve(2 + frame as usize % 2, false, false);
        let view =
            if frame % 4 < 2 { View::Slice } else { View::Solid(Bounds::around(curve.aabb())) };
        let region = Region::new(Motion::of_point(&curve, 1).unwrap(), RegionKind::Exact, view);
        let size = UVec2::new(20 + frame % 100, 30 + frame % 25);
        let camera = Camera::looking(3.0 * DVec3::Z, DVec3::ZERO);
        renderer.set_cull(if frame % 10 < 8 { Cull::Host } else { Cull::Device });
        let picture = renderer.picture(&Scene::new(camera, size, vec![region])).unwrap();
        let drawn = &renderer.prepared[0].setup;
        assert_eq!((picture.size(), drawn.curves.degree, drawn.view), (size, curve.degree(), view));
        pictures.insert(picture.pixels().to_vec());
        // Every buffer, image and pass holds the device.
        held.push((Arc::strong_count(&renderer.device), renderer.device.allocated_bytes()));
    }
    assert_eq!(pictures.len(), 100);
    assert_eq!(held[100..200], held[900..]);
    drop(renderer);
    assert_eq!(validation_messages(), Vec::<String>::new());
}

#[test]
fn a_picture_is_the_same_however_it_is_divided_into_submissions() {
    let mut renderer = Renderer::new(&Options { validate: true, ..Options::default() }).unwrap();
    let curve = Sampler::new(0).monotone_curve(3, false, false);
    let view = View::Solid(Bounds::around(curve.aabb()));
    let region = Region::new(Motion::of_point(&curve, 3).unwrap(), RegionKind::Exact, view);
    let camera = Camera::looking(DVec3::splat(1.5), curve.end());
    let paper = Method::Paper { steps: 20 };
    for (method, cull) in
        [(Method::Fast, Cull::Host), (Method::Fast, Cull::Device), (paper, Cull::Host)]
    {
        renderer.set_cull(cull);
        let scene = Scene::new(camera, UVec2::new(203, 150), vec![region.clone()]);
        let scene = Scene { method, ..scene };
        let [few, many] = [
            (DeviceKind::Discrete, Urgency::Offline),
            (DeviceKind::Software, Urgency::Interactive),
        ]
        .map(|(kind, urgency)| {
            renderer.pacer = Pacer::new(kind, urgency);
            let layer = renderer.layer(&scene, &Progress::new()).unwrap();
            let picture = renderer.compose(&layer, &Canvas::new(scene.size, 1.0)).unwrap();
            (layer.profile.device.len(), picture.pixels().to_vec())
        });
        assert!(few.0 < many.0, "{} and {} passes", few.0, many.0);
        assert!(few.1.iter().any(|pixel| *pixel != few.1[0]), "{method:?} drew nothing");
        // The device lists tiles in no fixed order. That may sway a hit's last digits, and so round
        // a colour the other way, or cross the edge of a stripe. A lost tile would have 64 pixels.
        let (rounding, swayed) = if cull == Cull::Device { (2, 16) } else { (0, 0) };
        let differs =
            |(a, b): &(&[u8; 4], &[u8; 4])| (0..4).any(|i| a[i].abs_diff(b[i]) > rounding);
        let differing = few.1.iter().zip(&many.1).filter(differs).count();
        assert!(differing <= swayed, "{method:?}, {cull:?}: {differing}");
    }
}

#[test]
fn the_floor_shades_the_pixels_that_the_picture_does() {
    let mut renderer = Renderer::new(&Options { validate: true, ..Options::default() }).unwrap();
    let curve = Sampler::new(0).monotone_curve(3, false, false);
    let camera = Camera::for_curve(&curve, Some(curve.end()));
    for view in [View::Slice, View::Solid(Bounds::around(curve.aabb()))] {
        let region = Region::new(Motion::of_point(&curve, 3).unwrap(), RegionKind::Exact, view);
        let size = UVec2::new(101, 75);
        let scene = Scene::new(camera.framing(curve.points(), size, 0.4), size, vec![region]);
        let hits = renderer.hits(&scene).unwrap();
        let layer = renderer.floor(&scene, &hits).unwrap();
        let picture = renderer.compose(&layer, &Canvas::new(size, 1.0)).unwrap();
        let painted: Vec<bool> =
            picture.pixels().iter().map(|pixel| *pixel != BACKGROUND.bytes()).collect();
        let samples = renderer.samples(&scene).unwrap();
        assert!(painted.contains(&true) && painted.contains(&false), "{view:?}");
        assert!(samples.shown().map(|crossing| crossing.is_some()).eq(painted), "{view:?}");
    }
}

#[test]
fn a_new_solid_is_drafted_nearly_as_it_is_and_then_drawn_exactly() {
    let options = Options { validate: true, ..Options::default() };
    let device = Device::headless(Instance::new(true).unwrap(), None).unwrap();
    let mut renderer = Renderer::beside_window(device, &options).unwrap();
    let curve = Sampler::new(0).monotone_curve(3, false, false);
    let view = View::Solid(Bounds::around(curve.aabb()));
    let region = Region::new(Motion::of_point(&curve, 3).unwrap(), RegionKind::Exact, view);
    let camera = Camera::looking(DVec3::splat(1.5), curve.end());
    let scene = Scene::new(camera, UVec2::new(120, 90), vec![region]);
    let [draft, exact] = [true, false].map(|is_draft| {
        while renderer.is_compiling() {
            std::thread::sleep(std::time::Duration::from_millis(10));
        }
        let preview = renderer.preview(&scene, &Progress::new()).unwrap();
        assert_eq!(preview.is_draft, is_draft);
        renderer.recorder.download::<[u8; 4]>(&preview.image).unwrap()
    });
    assert_eq!(exact, renderer.picture(&scene).unwrap().pixels());
    let shows = |pixel: &[u8; 4]| *pixel != BACKGROUND.bytes();
    let shown = exact.iter().filter(|pixel| shows(pixel)).count();
    let differing = draft.iter().zip(&exact).filter(|(a, b)| shows(a) != shows(b)).count();
    assert!(shown > 500 && 20 * differing < shown, "{differing} of {shown}");
    drop(renderer);
    assert_eq!(validation_messages(), Vec::<String>::new());
}
