//! How many disturbed curves come back fair, how far they move, and how long that takes.

use std::time::Instant;

use fairway::design::fair::{Options, Status};

#[path = "../tests/disturbed/mod.rs"]
mod disturbed;

fn main() {
    let curves = disturbed::curves();
    println!(
        "| Degree | Curves | Fair | Within 1.05 of the disturbance | Median share of it | Median ms | Slowest ms |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for degree in 3..=7 {
        let (mut times, mut shares) = (Vec::new(), Vec::new());
        for (curve, disturbance) in curves.iter().filter(|(curve, _)| curve.degree() == degree) {
            let began = Instant::now();
            let (_, change) = disturbed::faired(curve, &Options::default());
            times.push(1e3 * began.elapsed().as_secs_f64());
            shares
                .extend((change.status == Status::Faired).then_some(change.movement / disturbance));
        }
        [&mut times, &mut shares].into_iter().for_each(|values| values.sort_by(f64::total_cmp));
        let (count, near) = (times.len(), shares.partition_point(|share| *share <= 1.05));
        println!(
            "| {degree} | {count} | {} | {near} | {:.2} | {:.1} | {:.1} |",
            shares.len(),
            shares[shares.len() / 2],
            times[count / 2],
            times[count - 1]
        );
    }
}
