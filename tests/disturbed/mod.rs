//! Seeded monotone curves whose inner points were disturbed until they were not.

use fairway::design::Document;
use fairway::design::fair::{Change, Options, fair};
use fairway::geometry::random::Sampler;
use fairway::geometry::{Bezier, DEFAULT_TOLERANCE};
use glam::{DVec3, dvec3};

/// 200 curves of degree 3 to 7 that kept their end tangents, each with the size of its disturbance.
pub fn curves() -> Vec<(Bezier, f64)> {
    let mut sampler = Sampler::new(7);
    let one = |trial: usize| {
        let (degree, planar) = (3 + trial % 5, trial.is_multiple_of(3));
        let curve = sampler.monotone_curve(degree, trial % 2 == 1, planar);
        let (points, mut size) = (curve.points(), 0.004);
        loop {
            let step = |i: usize| match i {
                _ if i == 0 || i == degree => DVec3::ZERO,
                _ if i == 1 || i == degree - 1 => {
                    (points[i] - points[if i == 1 { 0 } else { degree }])
                        * sampler.between(-3.0 * size, 3.0 * size).max(-0.8)
                }
                _ => sampler.direction() * dvec3(1.0, 1.0, f64::from(!planar)) * size,
            };
            let steps: Vec<DVec3> = (0..=degree).map(step).collect();
            let moved =
                curve.map_points(|i, point| point + steps[i]).expect("the steps are finite");
            if !moved.verdict(DEFAULT_TOLERANCE).is_fair() {
                return (moved, steps.iter().map(|step| step.length_squared()).sum::<f64>().sqrt());
            }
            size *= 1.5;
        }
    };
    (0..200).map(one).collect()
}

pub fn faired(curve: &Bezier, options: &Options) -> (Vec<Bezier>, Change) {
    let mut document = Document::from(curve.clone());
    let change = fair(&mut document, options).remove(0);
    (document.paths.remove(0).segments, change)
}
