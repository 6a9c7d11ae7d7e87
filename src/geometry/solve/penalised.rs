//! Least squares plus piecewise linear penalties, by a primal-dual interior-point method.
//!
//! An absolute value, a bound and an equation are all such penalties, so the problem always has a
//! solution, and what cannot be met is missed in as few places as possible. The penalties' slack
//! variables are eliminated by hand, which leaves one banded system of the unknowns' own size for
//! each of Mehrotra's steps. A general sparse solver would factor a row for every penalty as well.

use super::skyline::{Skyline, dot};

/// The barrier's weight at the start, and when to stop. Costs are to be of order 1.
const BARRIER: [f64; 2] = [0.1, 1e-5];
const MAX_STEPS: u32 = 40;
/// A step stops this share of the way to the nearest bound.
const TO_BOUNDARY: f64 = 0.995;
/// A penalty is never stiffer than the inverse of this, which keeps the system within f64.
const COMPLIANCE: f64 = 1e-10;
/// A smaller pivot is rounding.
const LEAST_PIVOT: f64 = 1e-15;

/// The cost of each unit by which a quantity is below zero, and above it.
#[derive(Clone, Copy, Debug)]
pub struct Penalty {
    pub below: f64,
    pub above: f64,
}

impl Penalty {
    pub fn absolute(weight: f64) -> Self {
        Self { below: weight, above: weight }
    }

    pub fn above(weight: f64) -> Self {
        Self { below: 0.0, above: weight }
    }
}

/// The costs that depend on a few unknowns. Each is of a quantity `value` + `row` · unknowns.
pub struct Block {
    /// Their indices. One may be named twice.
    unknowns: Vec<usize>,
    /// The lower triangle, row by row.
    hessian: Vec<f64>,
    gradient: Vec<f64>,
    rows: Vec<f64>,
    penalties: Vec<(f64, Penalty)>,
}

impl Block {
    pub fn new(unknowns: Vec<usize>) -> Self {
        let count = unknowns.len();
        let (hessian, gradient) = (vec![0.0; count * (count + 1) / 2], vec![0.0; count]);
        Self { unknowns, hessian, gradient, rows: Vec::new(), penalties: Vec::new() }
    }

    /// Costs `weight` / 2 times the quantity's square.
    pub fn add_square(&mut self, value: f64, row: &[f64], weight: f64) {
        add_outer(&mut self.hessian, row, weight);
        add_multiple(&mut self.gradient, row, weight * value);
    }

    /// The same, for the quantity `value` + the unknown at this place in the block.
    pub fn add_diagonal(&mut self, place: usize, value: f64, weight: f64) {
        self.hessian[place * (place + 3) / 2] += weight;
        self.gradient[place] += weight * value;
    }

    pub fn add_penalty(&mut self, value: f64, row: &[f64], penalty: Penalty) {
        self.rows.extend_from_slice(row);
        self.penalties.push((value, penalty));
    }

    fn rows(&self) -> impl Iterator<Item = &[f64]> {
        self.rows.chunks_exact(self.unknowns.len())
    }

    fn scatter(&self, lower: &[f64], matrix: &mut Skyline) {
        let mut entries = lower.iter();
        for (i, &a) in self.unknowns.iter().enumerate() {
            for ((j, &b), entry) in self.unknowns[..=i].iter().enumerate().zip(&mut entries) {
                matrix.add(a.max(b), a.min(b), if a == b && i != j { 2.0 * entry } else { *entry });
            }
        }
    }
}

fn add_multiple(sum: &mut [f64], row: &[f64], factor: f64) {
    sum.iter_mut().zip(row).for_each(|(sum, entry)| *sum += factor * entry);
}

fn add_outer(lower: &mut [f64], row: &[f64], weight: f64) {
    #[inline(always)]
    fn of_length(lower: &mut [f64], row: &[f64], weight: f64, length: usize) {
        let (lower, row) = (&mut lower[..length * (length + 1) / 2], &row[..length]);
        for i in 0..length {
            add_multiple(&mut lower[i * (i + 1) / 2..][..=i], row, weight * row[i]);
        }
    }
    // A cubic's rows have these lengths, for which the loops unroll.
    match row.len() {
        8 => of_length(lower, row, weight, 8),
        12 => of_length(lower, row, weight, 12),
        length => of_length(lower, row, weight, length),
    }
}

/// A penalty's quantity as the difference of two positive `parts`, and how far its multiplier is
/// from the greatest and the least that it may be.
#[derive(Clone, Copy)]
struct Slack {
    parts: [f64; 2],
    room: [f64; 2],
    multiplier: f64,
    /// The quantity, less the difference of the parts.
    residual: f64,
    stiffness: f64,
    /// The step's change to `parts` × `room`.
    wanted: [f64; 2],
    /// The step of each part, and of the multiplier.
    step: [f64; 3],
}

impl Slack {
    /// On the central path, at the first weight of the barrier.
    fn new(&(value, Penalty { below, above }): &(f64, Penalty), barrier: f64) -> Self {
        let width = below + above;
        let pull = width * value.abs();
        let lesser = barrier * (1.0 + 2.0 * barrier / (pull.hypot(2.0 * barrier) + pull)) / width;
        let parts = [lesser + value.max(0.0), lesser - value.min(0.0)];
        let room = parts.map(|part| barrier / part);
        let multiplier = if value > 0.0 { above - room[0] } else { room[1] - below };
        Self {
            parts,
            room,
            multiplier,
            residual: 0.0,
            stiffness: 0.0,
            wanted: [0.0; 2],
            step: [0.0; 3],
        }
    }

    /// The change in the quantity at which the multiplier would stay as it is.
    fn neutral(&self) -> f64 {
        self.wanted[0] / self.room[0] - self.wanted[1] / self.room[1] - self.residual
    }

    fn gap_after(&self, length: f64) -> f64 {
        let [over, under, multiplier] = self.step.map(|step| length * step);
        (self.parts[0] + over) * (self.room[0] - multiplier)
            + (self.parts[1] + under) * (self.room[1] + multiplier)
    }
}

/// The `size` unknowns at which the blocks' costs are least. Their squares must be definite.
pub fn minimise_penalised(size: usize, blocks: &[Block]) -> Option<Vec<f64>> {
    let mut first: Vec<usize> = (0..size).collect();
    let mut gradient = vec![0.0; size];
    for block in blocks {
        let least = block.unknowns.iter().copied().min().unwrap_or(0);
        for (&unknown, entry) in block.unknowns.iter().zip(&block.gradient) {
            first[unknown] = first[unknown].min(least);
            gradient[unknown] += entry;
        }
    }
    let mut squares = Skyline::new(first);
    blocks.iter().for_each(|block| block.scatter(&block.hessian, &mut squares));
    let penalties = || blocks.iter().flat_map(|block| &block.penalties);
    // From a lighter barrier than the costs themselves, each penalty that is to vanish blocks a step.
    let cost: f64 = penalties()
        .map(|(value, penalty)| (value * penalty.above).max(-value * penalty.below))
        .sum();
    let barrier = BARRIER[0].max(cost / penalties().count().max(1) as f64);
    let slacks = penalties().map(|penalty| Slack::new(penalty, barrier)).collect();
    let mut iterate = Iterate {
        blocks,
        unknowns: vec![0.0; size],
        slacks,
        imbalance: gradient,
        local: Vec::new(),
    };
    let mut imbalance = std::mem::take(&mut iterate.imbalance);
    iterate.add_rows(&mut imbalance, |slack| slack.multiplier);
    iterate.imbalance = imbalance;

    let mut unbalanced = 1.0;
    for _ in 0..MAX_STEPS {
        let (length, barrier) = iterate.step(squares.clone());

        unbalanced *= 1.0 - length;
        if barrier.is_nan() || (barrier < BARRIER[1] && unbalanced < BARRIER[1]) {
            break;
        }
    }
    iterate.unknowns.iter().all(|unknown| unknown.is_finite()).then_some(iterate.unknowns)
}

struct Iterate<'a> {
    blocks: &'a [Block],
    unknowns: Vec<f64>,
    slacks: Vec<Slack>,
    /// The gradient of the squares, plus each row times its multiplier.
    imbalance: Vec<f64>,
    /// Room for one block's numbers.
    local: Vec<f64>,
}

impl Iterate<'_> {
    /// Takes a step, and gives its length as a share of Newton's, and the barrier's weight after it.
    fn step(&mut self, mut matrix: Skyline) -> (f64, f64) {
        let mut slacks = self.slacks.iter_mut();
        for block in self.blocks {
            self.local.clear();
            self.local.resize(block.hessian.len(), 0.0);
            for (row, slack) in block.rows().zip(&mut slacks) {
                let Slack { parts, room, .. } = *slack;
                slack.stiffness = 1.0 / (parts[0] / room[0] + parts[1] / room[1] + COMPLIANCE);
                slack.wanted = [-parts[0] * room[0], -parts[1] * room[1]];
                add_outer(&mut self.local, row, slack.stiffness);
            }
            block.scatter(&self.local, &mut matrix);
        }
        matrix.factor(LEAST_PIVOT);

        let (_, reach) = self.direction(&matrix);
        let (now, predicted) = (self.barrier_after(0.0), self.barrier_after(reach.min(1.0)));
        let aim = (now * (predicted / now).powi(3)).max(0.5 * BARRIER[1]);
        for slack in &mut self.slacks {
            let [over, under, multiplier] = slack.step;
            slack.wanted = [
                aim + slack.wanted[0] + over * multiplier,
                aim + slack.wanted[1] - under * multiplier,
            ];
        }
        let (direction, reach) = self.direction(&matrix);
        let length = (TO_BOUNDARY * reach).min(1.0);
        add_multiple(&mut self.unknowns, &direction, length);
        self.imbalance.iter_mut().for_each(|entry| *entry *= 1.0 - length);
        for slack in &mut self.slacks {
            let [over, under, multiplier] = slack.step.map(|step| length * step);
            slack.parts = [slack.parts[0] + over, slack.parts[1] + under];
            slack.room = [slack.room[0] - multiplier, slack.room[1] + multiplier];
            slack.residual = (1.0 - length) * slack.residual + COMPLIANCE * multiplier;
        }
        (length, self.barrier_after(0.0))
    }

    fn barrier_after(&self, length: f64) -> f64 {
        self.slacks.iter().map(|slack| slack.gap_after(length)).sum::<f64>()
            / (2 * self.slacks.len()).max(1) as f64
    }

    /// Newton's step for the unknowns, and the multiple of it that reaches a bound. The slacks get theirs.
    fn direction(&mut self, factor: &Skyline) -> (Vec<f64>, f64) {
        let mut direction: Vec<f64> = self.imbalance.iter().map(|entry| -entry).collect();
        self.add_rows(&mut direction, |slack| slack.stiffness * slack.neutral());
        factor.solve(&mut direction);

        let (mut slacks, mut fastest) = (self.slacks.iter_mut(), 0.0f64);
        for block in self.blocks {
            self.local.clear();
            self.local.extend(block.unknowns.iter().map(|unknown| direction[*unknown]));
            for (row, slack) in block.rows().zip(&mut slacks) {
                let Slack { parts, room, wanted, .. } = *slack;
                let multiplier = slack.stiffness * (dot(row, &self.local) - slack.neutral());
                let over = (wanted[0] + parts[0] * multiplier) / room[0];
                let under = (wanted[1] - parts[1] * multiplier) / room[1];
                slack.step = [over, under, multiplier];
                let rates = [
                    -over / parts[0],
                    -under / parts[1],
                    multiplier / room[0],
                    -multiplier / room[1],
                ];
                fastest = rates
                    .into_iter()
                    .fold(fastest, |fastest, rate| if rate > fastest { rate } else { fastest });
            }
        }
        (direction, 1.0 / fastest)
    }

    /// Adds each penalty's row, times a factor, to `sum`.
    fn add_rows(&mut self, sum: &mut [f64], factor: impl Fn(&Slack) -> f64) {
        let mut slacks = self.slacks.iter();
        for block in self.blocks {
            self.local.clear();
            self.local.resize(block.unknowns.len(), 0.0);
            for (row, slack) in block.rows().zip(&mut slacks) {
                add_multiple(&mut self.local, row, factor(slack));
            }
            block
                .unknowns
                .iter()
                .zip(&self.local)
                .for_each(|(unknown, entry)| sum[*unknown] += entry);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rising_sequence_is_the_pooled_mean_of_its_violators() {
        let data = [1.0, 4.0, 2.0, 0.0, 5.0, 7.0, 6.0];
        let block = |i: usize| {
            let mut block = Block::new(vec![i, (i + 1) % 7]);
            block.add_square(-data[i], &[1.0, 0.0], 1.0);
            if i < 6 {
                block.add_penalty(0.0, &[1.0, -1.0], Penalty::above(1e3));
            }
            block
        };
        let found = minimise_penalised(7, &(0..7).map(block).collect::<Vec<_>>()).unwrap();
        let expected = [1.0, 2.0, 2.0, 2.0, 5.0, 6.5, 6.5];
        assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-2), "{found:?}");
    }

    #[test]
    fn absolute_values_find_the_median_and_a_repeated_unknown_counts_twice() {
        let mut block = Block::new(vec![0, 0]);
        block.add_square(0.0, &[1.0, 1.0], 1e-6);
        for value in [2.0, 6.0, 100.0] {
            block.add_penalty(-value, &[1.0, 1.0], Penalty::absolute(1.0));
        }
        assert!((minimise_penalised(1, &[block]).unwrap()[0] - 3.0).abs() < 1e-4);
    }
}
