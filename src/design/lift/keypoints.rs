//! The paper's Algorithms 1 and 2: equal steps of depth between key points, then smoothing.

use glam::DVec2;

use super::shares_of_length;

/// A point nearer than this many pixels to its stretch's chord is no key point.
const THRESHOLD: f64 = 3.0;
const SMOOTHING_PASSES: u32 = 25;
const SMOOTHING_RATE: f64 = 0.25;

/// Each point's share of the depth range. Neighbouring points must differ.
pub fn shares(points: &[DVec2]) -> Vec<f64> {
    let keys = key_points(points);
    let mut shares = vec![0.0];
    for (number, ends) in keys.windows(2).enumerate() {
        let within = shares_of_length(&points[ends[0]..=ends[1]]);
        shares.extend(
            within[1..].iter().map(|share| (number as f64 + share) / (keys.len() - 1) as f64),
        );
    }
    for _ in 0..SMOOTHING_PASSES {
        let before = shares.clone();
        for (share, around) in shares[1..].iter_mut().zip(before.windows(3)) {
            *share += SMOOTHING_RATE * (0.5 * (around[0] + around[2]) - around[1]);
        }
    }
    shares
}

/// The ends, and in each stretch the point farthest from its chord, as in the paper's Section 4.1.
fn key_points(points: &[DVec2]) -> Vec<usize> {
    let (mut keys, mut pending) = (vec![0], vec![points.len() - 1]);
    while let (Some(&from), Some(&to)) = (keys.last(), pending.last()) {
        let chord = (points[to] - points[from]).try_normalize();
        let distance = |index: usize| {
            let offset = points[index] - points[from];
            (index, chord.map_or(offset.length(), |chord| chord.perp_dot(offset).abs()))
        };
        match (from + 1..to).map(distance).max_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((index, distance)) if distance >= THRESHOLD => pending.push(index),
            _ => keys.extend(pending.pop()),
        }
    }
    keys
}

#[cfg(test)]
mod tests {
    use glam::dvec2;

    use super::*;

    #[test]
    fn a_corner_is_a_key_point_from_three_pixels_and_lies_half_way_in_depth() {
        let tent = |height: f64| -> Vec<DVec2> {
            (0..=400)
                .map(f64::from)
                .map(|x| dvec2(x, height * (x / 100.0).min((400.0 - x) / 300.0)))
                .collect()
        };
        assert_eq!(key_points(&tent(2.9)), [0, 400]);
        assert_eq!(key_points(&tent(3.1)), [0, 100, 400]);
        // Twenty-five passes reach no further than 25 points, and round the corner off.
        let shares = shares(&tent(50.0));
        assert!((shares[50] - 0.25).abs() < 1e-12 && (shares[250] - 0.75).abs() < 1e-12);
        assert!((0.49..0.4999).contains(&shares[100]), "{}", shares[100]);
    }
}
