//! What `fairway check` counts in a file, and in many together.

use std::ops::AddAssign;

use super::super::output::count;
use crate::design::report::Check;

#[derive(Clone, Copy, Default)]
pub struct Totals {
    /// Glyphs with no contours.
    pub empty: usize,
    pub segments: usize,
    pub unfair: usize,
    pub runs: usize,
    pub turns: usize,
    pub joints_not_g2: usize,
    pub line_joints_not_g2: usize,
}

impl Totals {
    pub fn of(found: &Check) -> Self {
        Self {
            empty: usize::from(found.segments.is_empty()),
            segments: found.segments.len(),
            unfair: found.unfair().count(),
            runs: found.runs.runs.len(),
            turns: found.runs.turns(),
            joints_not_g2: found.runs.joints_not_g2(),
            line_joints_not_g2: found.runs.line_joints_not_g2(),
        }
    }

    pub fn of_segments(&self) -> String {
        let Self { segments, unfair, .. } = *self;
        format!("{}, {} fair, {unfair} not fair", count(segments, "segment"), segments - unfair)
    }

    /// With `lines`, the joints beside lines are among those of the runs.
    pub fn of_runs(&self, lines: bool) -> String {
        let beside_lines = if lines {
            format!(", {} of them beside lines", self.line_joints_not_g2)
        } else {
            format!("; {} beside lines not G2", count(self.line_joints_not_g2, "joint"))
        };
        format!(
            "{} with {} and {} not G2{beside_lines}",
            count(self.runs, "run"),
            count(self.turns, "turn"),
            count(self.joints_not_g2, "joint")
        )
    }
}

impl AddAssign for Totals {
    fn add_assign(&mut self, other: Self) {
        self.empty += other.empty;
        self.segments += other.segments;
        self.unfair += other.unfair;
        self.runs += other.runs;
        self.turns += other.turns;
        self.joints_not_g2 += other.joints_not_g2;
        self.line_joints_not_g2 += other.line_joints_not_g2;
    }
}
