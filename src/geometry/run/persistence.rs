//! Pairs each turn of a sequence with the one that would cancel it: topological persistence in one
//! dimension.

/// For each value at which the sequence turns, the index of the value that cancels it. The
/// difference of the two is the turn's prominence. Of a level stretch, the first value is the turn.
///
/// A maximum and the minimum beside it cancel if they lie within the range of their two neighbours,
/// which then become neighbours themselves. That is four-point rainflow counting, in linear time.
///
/// - In a `closed` sequence all turns pair off, and the last pair is the highest with the lowest.
/// - In an open one, a turn that is left over slides off an end. It is cancelled by that end, or by
///   the turn that went off before it. Ends are no turns, and so have no partner of their own.
///
/// Values are only compared, so they may be infinite. A NaN is passed over.
pub(crate) fn cancelling_partners(values: &[f64], closed: bool) -> Vec<Option<usize>> {
    let mut order: Vec<usize> = (0..values.len()).filter(|i| !values[*i].is_nan()).collect();
    // Cut at its highest value, a closed sequence is an open one whose ends cancel nothing else.
    let highest =
        (0..order.len()).rev().max_by(|a, b| values[order[*a]].total_cmp(&values[order[*b]]));
    if let Some(highest) = highest.filter(|_| closed) {
        order.rotate_left(highest);
        order.push(order[0]);
    }
    let is_between = |inner: usize, [a, b]: [usize; 2]| {
        (values[a].min(values[b])..=values[a].max(values[b])).contains(&values[inner])
    };
    let (mut partners, mut unpaired) = (vec![None; values.len()], Vec::<usize>::new());
    for index in order {
        match unpaired[..] {
            [.., last] if values[last] == values[index] => continue,
            [.., before, last] if is_between(last, [before, index]) => drop(unpaired.pop()),
            _ => {}
        }
        while let [.., before, first, second] = unpaired[..]
            && is_between(first, [before, index])
            && is_between(second, [before, index])
        {
            (partners[first], partners[second]) = (Some(second), Some(first));
            unpaired.truncate(unpaired.len() - 2);
        }
        unpaired.push(index);
    }
    for window in unpaired.windows(3) {
        let (before, turn, after) = (window[0], window[1], window[2]);
        partners[turn] = Some(if is_between(before, [turn, after]) { before } else { after });
    }
    if closed && let [highest, lowest, _] = unpaired[..] {
        partners[highest] = Some(lowest);
    }
    partners
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::random::Sampler;

    fn prominences(values: &[f64], closed: bool) -> Vec<f64> {
        let partners = cancelling_partners(values, closed).into_iter().zip(values);
        partners.map(|(other, value)| other.map_or(0.0, |i| (values[i] - value).abs())).collect()
    }

    /// As for a mountain: the least descent on a way to higher ground, or off an end.
    fn topographic(values: &[f64], index: usize, closed: bool) -> f64 {
        let count = values.len();
        let of_sign = |sign: f64| {
            let descent = |step: usize, steps: usize| {
                let way = (1..=steps).map(|i| values[(index + i * step) % count]);
                let depths = way.map(|value| sign * (values[index] - value));
                depths.take_while(|depth| *depth > 0.0).fold(0.0, f64::max)
            };
            let [back, ahead] = if closed { [count - 1; 2] } else { [index, count - 1 - index] };
            descent(count - 1, back).min(descent(1, ahead))
        };
        of_sign(1.0).max(of_sign(-1.0))
    }

    #[test]
    fn pairs_give_the_topographic_prominence() {
        let mut sampler = Sampler::new(1);
        for (count, closed) in (0..600).map(|trial| (trial / 20, trial % 2 == 0)) {
            let values: Vec<f64> = (0..count).map(|_| sampler.between(-1.0, 1.0)).collect();
            let expected: Vec<f64> = (0..count).map(|i| topographic(&values, i, closed)).collect();
            assert_eq!(prominences(&values, closed), expected, "{values:?}, closed: {closed}");
        }
    }

    #[test]
    fn a_dip_before_a_peak_pairs_with_the_top_beside_it() {
        assert_eq!(
            cancelling_partners(&[0.0, 20.0, 19.0, 90.0, 5.0], false),
            [None, Some(2), Some(1), Some(4), None]
        );
    }

    #[test]
    fn ties_and_level_stretches_count_once() {
        assert_eq!(prominences(&[1.0, 3.0, 1.0, 3.0], true), [2.0; 4]);
        assert_eq!(prominences(&[0.0, 5.0, 4.0, 5.0, 0.0], false), [0.0, 1.0, 1.0, 5.0, 0.0]);
        assert_eq!(prominences(&[0.0, 2.0, 2.0, 1.0, 1.0], false), [0.0, 1.0, 0.0, 0.0, 0.0]);
        assert_eq!(prominences(&[7.0; 3], true), [0.0; 3]);
    }

    #[test]
    fn an_unbounded_value_leaves_a_wobble_its_difference() {
        let values = [f64::INFINITY, 3.0, f64::NAN, 4.0, 1.0, f64::INFINITY];
        assert_eq!(prominences(&values, false), [0.0, 1.0, 0.0, 1.0, f64::INFINITY, 0.0]);
    }
}
