//! How much work goes into one submission, learnt from the device's own timestamps.
//!
//! Work is counted in the guessed operations of [`Batch::cost`](super::batch::Batch::cost). What a
//! guessed operation takes differs a thousandfold between devices, shaders and parts of a picture.
//! So a shader starts small, each submission is an even sample of its batch, and the next is at
//! most [`GROWTH`] times what has been measured.

use std::collections::HashMap;

use crate::shader::Program;
use crate::vulkan::DeviceKind;

/// How far a measurement is trusted beyond the work that it measured.
const GROWTH: f64 = 4.0;
/// The share of [`Pacer::unmeasured`] that a shader gets when it has never run.
const FIRST_SHARE: f64 = 1.0 / 16.0;
/// A divided batch has at least this many pieces in a submission, so that the next can be smaller.
const PIECES: f64 = 8.0;
/// Filling the device may stretch a submission to this: an eighth of Windows' two-second watchdog.
const LONGEST_S: f64 = 0.25;

/// Who waits for the submissions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Urgency {
    /// Only a progress bar.
    Offline,
    /// A window, which may share the queue and draws between them.
    Interactive,
}

pub struct Pacer {
    /// The time that a submission should take.
    target_s: f64,
    /// The most that a batch may start with, since its scene may be unlike the last one's.
    unmeasured: f64,
    /// The device shades this many pixels side by side, so fewer would take no less time.
    lanes: f64,
    /// The work of each shader that fills a submission.
    allowances: HashMap<Program, f64>,
}

impl Pacer {
    pub fn new(kind: DeviceKind, urgency: Urgency) -> Self {
        // A fraction of a second on a slow device of each kind.
        let (unmeasured, lanes) = match kind {
            DeviceKind::Discrete => (2e11, 16384.0),
            DeviceKind::Integrated | DeviceKind::Other => (3e10, 2048.0),
            DeviceKind::Software => (1.5e10, 128.0),
        };
        let (target_s, share) = match urgency {
            Urgency::Offline => (0.1, 1.0),
            // A quarter of a frame at 60 Hz.
            Urgency::Interactive => (0.004, 0.125),
        };
        Self { target_s, unmeasured: share * unmeasured, lanes, allowances: HashMap::new() }
    }

    /// Starts a batch of `work` in all, and returns the work that each of its pieces should have.
    pub fn start(&mut self, program: Program, work: f64) -> f64 {
        let allowance = self.allowance(program).min(self.unmeasured);
        self.allowances.insert(program, allowance);
        // A measurement that held a driver's compiling must not leave a whole batch in crumbs.
        let piece = allowance.max(FIRST_SHARE * self.unmeasured) / PIECES;
        if work <= allowance { f64::INFINITY } else { piece }
    }

    /// The work of this shader that fills a submission.
    pub fn allowance(&self, program: Program) -> f64 {
        self.allowances.get(&program).copied().unwrap_or(FIRST_SHARE * self.unmeasured)
    }

    /// The share of a submission that work takes if it is never measured.
    pub fn unmeasured_share(&self, work: f64) -> f64 {
        work / self.unmeasured
    }

    /// Learns that `work`, at `per_pixel` for each pixel, took `seconds`.
    pub fn measured(&mut self, program: Program, work: f64, per_pixel: f64, seconds: f64) {
        if work > 0.0 {
            let rate = work / seconds;
            let filling = (self.lanes * per_pixel).min(rate * LONGEST_S);
            let trusted = self.allowance(program).max(GROWTH * work);
            self.allowances.insert(program, (rate * self.target_s).max(filling).min(trusted));
        }
    }
}

/// The numbers below `count`, in an order of which every stretch is spread evenly over them.
pub fn scattered(count: usize) -> impl Iterator<Item = usize> {
    let step = scattering_step(count);
    (0..count).map(move |index| index * step % count)
}

/// The step, modulo `count`, between the numbers of [`scattered`].
pub fn scattering_step(count: usize) -> usize {
    // Steps of the golden ratio fall into no pattern with a picture's rows.
    let golden = (0.618_034 * count as f64) as usize;
    (golden..).find(|step| num_integer::gcd(*step, count) == 1).unwrap_or(1)
}

#[cfg(test)]
mod tests {
    use glam::{DVec2, UVec2};

    use super::*;
    use crate::render::batch::{Batch, Coverage, Onto};

    const SIZE: UVec2 = UVec2::new(1507, 1462);
    const PROGRAM: Program = Program::PaperShade;
    /// The guess for a pixel of the paper's method at degree 10.
    const COST: f64 = 2e6;

    /// A fake device's clock.
    #[derive(Clone, Copy)]
    struct Clock {
        operations_per_s: f64,
        /// No submission takes less.
        latency_s: f64,
        /// Pixels farther than this from the centre cost next to nothing.
        radius: f64,
    }

    const FULL: Clock = Clock { operations_per_s: 1e12, latency_s: 0.0, radius: f64::INFINITY };

    /// The time of each submission of a frame.
    fn frame(pacer: &mut Pacer, clock: Clock) -> Vec<f64> {
        let (view, table, coverage) = (Default::default(), Vec::new(), Coverage::Everything);
        let batch =
            Batch { program: PROGRAM, view, table, coverage, onto: Onto::Layer, cost: COST };
        let pieces = batch.pieces(SIZE, pacer.start(PROGRAM, batch.work(SIZE)));
        let mut queue = scattered(pieces.len()).map(|index| &pieces[index]).peekable();
        let mut times = Vec::new();
        while queue.peek().is_some() {
            let (allowance, mut work, mut real) = (pacer.allowance(PROGRAM), 0.0, 0.0);
            while let Some(piece) =
                queue.next_if(|next| work == 0.0 || work + next.cost <= allowance)
            {
                let (corner, extent) = piece.scissor.unwrap();
                let middle = corner.as_dvec2() + 0.5 * (extent.as_dvec2() - SIZE.as_dvec2());
                let is_dear = middle.distance(DVec2::ZERO) < clock.radius;
                work += piece.cost;
                real += piece.cost * if is_dear { 1.0 } else { 1e-4 };
            }
            let seconds = (real / clock.operations_per_s).max(clock.latency_s);
            pacer.measured(PROGRAM, work, COST, seconds);
            times.push(seconds);
        }
        times
    }

    fn longest(times: &[f64]) -> f64 {
        times.iter().copied().fold(0.0, f64::max)
    }

    #[test]
    fn submissions_settle_at_the_target_on_slow_and_fast_devices() {
        for (urgency, target_s) in [(Urgency::Offline, 0.1), (Urgency::Interactive, 0.004)] {
            for operations_per_s in [2e10, 1e11, 3e12] {
                let pacer = &mut Pacer::new(DeviceKind::Software, urgency);
                let mut times = frame(pacer, Clock { operations_per_s, ..FULL });
                times.sort_by(f64::total_cmp);
                let filled_s = 128.0 * COST / operations_per_s;
                let share = times[times.len() / 2] / filled_s.max(target_s);
                assert!((0.7..1.01).contains(&share), "{operations_per_s}: {share}");
            }
        }
    }

    #[test]
    fn a_first_frame_keeps_clear_of_the_watchdog_on_a_device_far_slower_than_its_kind() {
        let pacer = &mut Pacer::new(DeviceKind::Discrete, Urgency::Offline);
        let times = frame(pacer, Clock { operations_per_s: 2e10, ..FULL });
        assert!(times[0] < 0.7 && longest(&times[1..]) <= LONGEST_S, "{}", longest(&times));
    }

    #[test]
    fn cheap_pixels_do_not_lead_to_a_long_submission_of_dear_ones() {
        for radius in [20.0, 100.0, 300.0, 600.0] {
            let pacer = &mut Pacer::new(DeviceKind::Integrated, Urgency::Offline);
            let clock = Clock { operations_per_s: 1e11, radius, ..FULL };
            // Neither those of the frame before, nor those of this one.
            frame(pacer, Clock { radius: 0.0, ..clock });
            let longest_s = longest(&frame(pacer, clock));
            assert!(longest_s < 0.5, "{radius}: {longest_s}");
        }
    }

    #[test]
    fn pixels_that_each_outlast_the_target_still_fill_the_device() {
        let pacer = &mut Pacer::new(DeviceKind::Discrete, Urgency::Interactive);
        let times = frame(pacer, Clock { operations_per_s: 1e13, latency_s: 0.02, ..FULL });
        let fewest = SIZE.element_product() as usize / 16384;
        assert!(times.len() < fewest + 10, "{}", times.len());
    }

    #[test]
    fn a_drivers_compiling_does_not_make_the_next_frames_pieces_smaller() {
        let pacer = &mut Pacer::new(DeviceKind::Software, Urgency::Offline);
        let first = pacer.start(PROGRAM, 1e12);
        pacer.measured(PROGRAM, 1e7, 2e3, 3.0);
        assert_eq!(pacer.start(PROGRAM, 1e12), first);
    }

    #[test]
    fn scattering_keeps_each_number_once() {
        for count in 0..200 {
            let mut numbers: Vec<usize> = scattered(count).collect();
            numbers.sort();
            assert_eq!(numbers, Vec::from_iter(0..count));
        }
    }
}
