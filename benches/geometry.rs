//! The work of the CPU on one curve.

use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};
use fairway::design::examples;
use fairway::geometry::random::Sampler;
use fairway::geometry::{Bezier, DEFAULT_TOLERANCE};
use fairway::internals;
use glam::dvec3;

fn example(name: &str) -> Bezier {
    examples::named(name).expect("it is built in").document().paths[0].segments[0].clone()
}

fn verdicts(criterion: &mut Criterion) {
    let cubic = example("fig2");
    let unfair = cubic
        .map_points(|i, point| if i == 1 { 3.0 * point } else { point })
        .expect("it is finite");
    let curves = [
        ("space cubic", cubic),
        ("unfair space cubic", unfair),
        ("planar cubic", example("cubic")),
    ];
    let others =
        ["rational-cubic", "quintic", "rational-quintic"].map(|name| (name, example(name)));
    for (name, curve) in curves.into_iter().chain(others) {
        criterion.bench_function(&format!("verdict/{name}"), |timer| {
            timer.iter(|| black_box(&curve).verdict(DEFAULT_TOLERANCE))
        });
    }
}

/// Nearly all of these are unfair, so the time includes locating every extremum and inflection.
fn random_cubics(criterion: &mut Criterion) {
    for (name, depth) in [("random space cubics", 1.0), ("random planar cubics", 0.0)] {
        let mut sampler = Sampler::new(1);
        let mut cubic = |_| {
            Bezier::new([(); 4].map(|()| sampler.direction() * dvec3(1.0, 1.0, depth)))
                .expect("it is finite")
        };
        let curves: Vec<Bezier> = (0..500).map(&mut cubic).collect();
        let mut turn = curves.iter().cycle();
        criterion.bench_function(&format!("verdict/{name}"), |timer| {
            timer.iter(|| turn.next().map(|curve| curve.verdict(DEFAULT_TOLERANCE)))
        });
    }
}

fn products(criterion: &mut Criterion) {
    for degree in [4, 16, 64] {
        let coefficients: Vec<f64> = (0..=degree).map(|i| f64::from(i).sin()).collect();
        criterion.bench_function(&format!("bernstein product/degree {degree}"), |timer| {
            timer.iter(|| internals::bernstein_square(black_box(&coefficients)));
        });
    }
}

fn preparation(criterion: &mut Criterion) {
    for name in ["cubic", "rational-quintic"] {
        let curve = example(name);
        for point in [1, curve.degree()] {
            criterion.bench_function(&format!("quartics and culling/{name} p{point}"), |timer| {
                timer.iter(|| internals::cull(black_box(&curve), point));
            });
        }
    }
}

fn shaders(criterion: &mut Criterion) {
    for (degree, rational, fast) in
        [(3, false, true), (20, true, true), (3, false, false), (5, true, false)]
    {
        let method = if fast { "fast" } else { "paper" };
        criterion.bench_function(&format!("shader generation/{method} degree {degree}"), |timer| {
            timer.iter(|| internals::generate_solid(black_box(degree), rational, fast));
        });
    }
}

criterion_group!(benches, verdicts, random_cubics, products, preparation, shaders);
criterion_main!(benches);
