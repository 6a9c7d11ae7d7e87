//! What smoothing did.

use std::iter::Sum;

use serde::Serialize;

use crate::design::Units;
use crate::design::report::RoundingCost;
use crate::geometry::{Bezier, Continuity, DEFAULT_TOLERANCE, RunCurvature};

/// How fair some runs are, by the exact test at its default tolerance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Tally {
    /// Their segments.
    pub segments: usize,
    /// Their turns.
    pub turns: usize,
    /// The joints within them that are not G2.
    pub joints_not_g2: usize,
}

impl Tally {
    /// That of the curves of one run.
    pub fn of(curves: &[Bezier], closed: bool) -> Self {
        Self {
            segments: curves.len(),
            turns: RunCurvature::of(curves, closed).turns(DEFAULT_TOLERANCE).len(),
            joints_not_g2: Self::joints_not_g2(curves, closed),
        }
    }

    pub(crate) fn joints_not_g2(curves: &[Bezier], closed: bool) -> usize {
        let joints = Continuity::along(curves, closed, DEFAULT_TOLERANCE);
        joints.filter(|joint| *joint < Continuity::G2).count()
    }
}

impl Sum for Tally {
    fn sum<I: Iterator<Item = Self>>(tallies: I) -> Self {
        tallies.fold(Self::default(), |a, b| Self {
            segments: a.segments + b.segments,
            turns: a.turns + b.turns,
            joints_not_g2: a.joints_not_g2 + b.joints_not_g2,
        })
    }
}

/// What became of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// It could not be bettered, and is G2 but for what a grid leaves.
    Unchanged,
    /// It is a new curve, which is G2 but for what a grid or [`Arcs::Keep`](super::Arcs::Keep) leaves.
    Smoothed,
    /// It is now a circular arc, or the conic nearest to one that keeps its end tangents.
    Arc,
    /// It was left alone, and is not G2.
    Failed,
    /// It is as it was, with jumps beside arcs that were to be kept.
    Kept,
}

/// Something that smoothing keeps unless G2 needs more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Limit {
    /// Each place stays within 2% of the width of its stroke or gap.
    Width,
    /// A true arc stays within 1% of its radius.
    Arc,
    /// An extreme stays an anchor, at its level and with its tangent.
    Extreme,
    /// The drawing's bounds do not grow.
    Bounds,
    /// What was symmetric or repeated stays so.
    Symmetry,
    /// The run still meets what it met.
    Contact,
}

/// A limit that had to give way.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Concession {
    /// Which.
    pub limit: Limit,
    /// The greatest distance by which it is passed.
    pub by: f64,
}

impl Concession {
    /// The greatest of each limit, in their order.
    pub(crate) fn greatest(all: impl IntoIterator<Item = Self>) -> Vec<Self> {
        let mut all = Vec::from_iter(all);
        all.sort_by(|a, b| a.limit.cmp(&b.limit).then(b.by.total_cmp(&a.by)));
        all.dedup_by_key(|concession| concession.limit);
        all
    }
}

/// The report on one run.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Change {
    /// The index of its path.
    pub path: usize,
    /// The segments that it had, numbered through the document as it was.
    pub segments: Vec<usize>,
    /// Whether it is a whole closed path.
    pub closed: bool,
    /// What became of it.
    pub status: Status,
    /// How it was.
    pub before: Tally,
    /// How it is.
    pub after: Tally,
    /// The greatest distance from either curve to the other.
    pub deviation: f64,
    /// Why it is not as was asked.
    pub reason: Option<String>,
    /// Of its joints that are not G2, those beside arcs that were to be kept.
    pub kept: usize,
    /// The limits that gave way.
    pub gave_way: Vec<Concession>,
}

/// The report on a document. It serialises to the JSON of `fairway smooth`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Smoothed {
    /// The unit of the distances.
    pub units: Units,
    /// The tolerance.
    pub within: f64,
    /// The greatest of the runs' deviations.
    pub max_deviation: f64,
    /// All the runs as they were.
    pub before: Tally,
    /// And as they are.
    pub after: Tally,
    /// The tiny closing lines that were absorbed.
    pub absorbed: usize,
    /// The short lines that have become curves.
    pub lines_replaced: usize,
    /// The short lines that seem to stand for curves, and were left alone.
    pub lines_left: usize,
    /// What the grid cost, if there was one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rounding: Option<RoundingCost>,
    /// What else the user should know, a line for each.
    pub warnings: Vec<String>,
    /// Each run that was asked for.
    pub runs: Vec<Change>,
}

impl Smoothed {
    /// The number of runs with this status.
    pub fn count(&self, status: Status) -> usize {
        self.runs.iter().filter(|run| run.status == status).count()
    }
}
