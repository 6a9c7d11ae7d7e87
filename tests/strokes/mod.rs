//! Seeded strokes whose true depths are known, and the paper's measure of a lift's error.

use fairway::design::lift::{Method, Options, lift};
use fairway::geometry::Bezier;
use fairway::geometry::random::Sampler;
use glam::{DVec2, dvec3};

pub const DEPTH: f64 = 500.0;

/// Control points anywhere in 500 × 500 pixels, with equally spaced depths.
pub fn curve(seed: u64, degree: usize) -> Bezier {
    let mut sampler = Sampler::new(seed);
    let point = |i: usize| {
        dvec3(
            sampler.between(0.0, 500.0),
            sampler.between(0.0, 500.0),
            DEPTH * i as f64 / degree as f64,
        )
    };
    Bezier::new((0..=degree).map(point)).expect("the points are finite")
}

/// Points evenly spaced along the curve's picture.
pub fn stroke(curve: &Bezier, count: usize) -> Vec<DVec2> {
    let flat = curve.map_points(|_, point| point.with_z(0.0)).expect("the points are finite");
    let stations = flat.stations(2000);
    let point = |i: usize| {
        let wanted = stations[2000].1 * i as f64 / (count - 1) as f64;
        let next = stations.partition_point(|station| station.1 < wanted).clamp(1, 2000);
        let ((t0, s0), (t1, s1)) = (stations[next - 1], stations[next]);
        flat.position(t0 + (t1 - t0) * (wanted - s0) / (s1 - s0)).truncate()
    };
    (0..count).map(point).collect()
}

/// For 50 curves of this degree, sorted: the greatest distance from a lifted point to the true curve,
/// over the depth range.
pub fn errors(method: Method, degree: usize) -> Vec<f64> {
    let mut options = Options::default();
    (options.method, options.degree) = (method, degree);
    let error = |seed: u64| {
        let curve = curve(seed, degree);
        let stroke = stroke(&curve, 200);
        let depths = lift(&stroke, [0.0, DEPTH], &options).expect("the stroke is open").depths;
        stroke
            .iter()
            .zip(depths)
            .map(|(point, z)| curve.nearest(point.extend(z)).1 / DEPTH)
            .fold(0.0, f64::max)
    };
    let mut errors: Vec<f64> = (0..50).map(error).collect();
    errors.sort_by(f64::total_cmp);
    errors
}
