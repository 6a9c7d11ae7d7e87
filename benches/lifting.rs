//! The error of each way to lift a stroke, and its time as the points grow tenfold.

use std::hint::black_box;
use std::time::Instant;

use fairway::design::lift::{Method, Options, lift};

#[path = "../tests/strokes/mod.rs"]
mod strokes;

fn median_ms(method: Method, count: usize) -> f64 {
    let mut options = Options::default();
    options.method = method;
    let time = |seed: u64| {
        let (stroke, began) = (strokes::stroke(&strokes::curve(seed, 3), count), Instant::now());
        black_box(lift(&stroke, [0.0, strokes::DEPTH], &options)).expect("the stroke is open");
        1e3 * began.elapsed().as_secs_f64()
    };
    let mut times: Vec<f64> = (0..15).map(time).collect();
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

fn main() {
    println!(
        "| Method | Cubics: median error | 90th percentile | Quintics: median error | 200 points, ms | 2,000 | 20,000 |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for method in [Method::Bezier, Method::Keypoints, Method::ArcLength, Method::Distance] {
        let (cubics, quintics) = (strokes::errors(method, 3), strokes::errors(method, 5));
        let [median, high, quintic] =
            [cubics[25], cubics[44], quintics[25]].map(|error| 100.0 * error);
        let [few, more, most] = [200, 2000, 20_000].map(|count| median_ms(method, count));
        println!(
            "| {method:?} | {median:.5}% | {high:.5}% | {quintic:.5}% | {few:.2} | {more:.2} | {most:.1} |"
        );
    }
}
