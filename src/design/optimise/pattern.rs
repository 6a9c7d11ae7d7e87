//! Where curvature is to rise, and where it is to fall.

use super::sampling::Sampling;
use crate::geometry::verdict::zigzag::Zigzag;

/// The directions of curvature along a curve. A leg is a stretch between two turns, or ends.
#[derive(Clone, Debug, PartialEq)]
pub struct Pattern {
    /// 1 if curvature rises at the start, else −1.
    first: f64,
    /// The station of each turn, ascending.
    pub turns: Vec<f64>,
}

impl Pattern {
    /// The pattern of the sampled curve, without the reversals of its level that are below `least`.
    pub fn of(sampling: &Sampling, least: f64) -> Self {
        let levels = sampling.levels();
        let Zigzag { first, at } = if sampling.closed {
            Zigzag::around(&levels, |_| least)
        } else {
            Zigzag::of(&levels, |_| least)
        };
        let overall = if levels[levels.len() - 1] > levels[0] { 1.0 } else { -1.0 };
        Self {
            first: if first == 0 { overall } else { first.into() },
            turns: at.iter().map(|index| sampling.samples[*index].station).collect(),
        }
    }

    /// An oval's: no closed curve but a circle has fewer turns, unless it crosses itself.
    pub fn oval() -> Self {
        Self { first: 1.0, turns: vec![0.125, 0.375, 0.625, 0.875] }
    }

    /// The number of the leg that holds a station. A closed curve's first and last are one leg.
    pub fn leg(&self, station: f64) -> usize {
        self.turns.partition_point(|turn| *turn < station)
    }

    pub fn direction(&self, leg: usize) -> f64 {
        if leg.is_multiple_of(2) { self.first } else { -self.first }
    }

    /// How far the level moves along each leg.
    pub fn sizes(&self, sampling: &Sampling) -> Vec<f64> {
        let level = |station: &f64| {
            let index = sampling.samples.partition_point(|sample| sample.station < *station);
            sampling.level(&sampling.samples[index.min(sampling.samples.len() - 1)]).value
        };
        let (before, after) = match self.turns[..] {
            [first, .., last] if sampling.closed => (last, first),
            _ => (0.0, 1.0),
        };
        let levels: Vec<f64> =
            [before].iter().chain(&self.turns).chain(&[after]).map(level).collect();
        levels.windows(2).map(|pair| (pair[1] - pair[0]).abs()).collect()
    }

    /// Slides each turn to the sample with the most extreme curvature, less than half way to its
    /// neighbours. A turn that reaches an open end is gone.
    pub fn settle(&mut self, sampling: &Sampling) {
        let (samples, count) = (&sampling.samples, self.turns.len());
        // Counted on through further laps of a closed curve, from the lap before.
        let index = |station: f64| {
            let lap = station.floor();
            (lap + 1.0) as usize * samples.len()
                + samples.partition_point(|sample| sample.station < station - lap)
        };
        let neighbour = |number: isize| match usize::try_from(number) {
            Ok(number) if number < count => Some(self.turns[number]),
            _ if !sampling.closed => None,
            Ok(_) => Some(self.turns[0] + 1.0),
            Err(_) => Some(self.turns[count - 1] - 1.0),
        };
        let settled = |(number, &station): (usize, &f64)| {
            let bound = |side: isize| {
                neighbour(number as isize + side).map(|other| index(station.midpoint(other)))
            };
            let window = bound(-1).unwrap_or(samples.len())..bound(1).unwrap_or(2 * samples.len());
            let direction = self.direction(number);
            let height = |index: &usize| direction * samples[index % samples.len()].curvature.value;
            let best = window.max_by(|a, b| height(a).total_cmp(&height(b)));
            let station = best.map_or(station, |index| samples[index % samples.len()].station);
            (if sampling.closed { station % 1.0 } else { station }, direction)
        };
        let mut turns: Vec<(f64, f64)> = self.turns.iter().enumerate().map(settled).collect();
        let last_direction = self.direction(count);
        if sampling.closed {
            let lowest = (0..count).min_by(|a, b| turns[*a].0.total_cmp(&turns[*b].0));
            turns.rotate_left(lowest.unwrap_or(0));
        } else {
            let last = turns.pop_if(|turn| turn.0 >= 1.0);
            turns.retain(|turn| turn.0 > 0.0);
            self.first = last.map_or(last_direction, |turn| turn.1);
        }
        self.first = turns.first().map_or(self.first, |turn| turn.1);
        self.turns = turns.into_iter().map(|turn| turn.0).collect();
    }
}
