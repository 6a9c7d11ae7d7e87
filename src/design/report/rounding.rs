//! What putting points on a grid did to a drawing's fairness.

use rayon::prelude::*;
use serde::Serialize;

use super::runs::{JointKind, Runs};
use crate::design::edit::Rounded;
use crate::design::{Document, Units};
use crate::geometry::DEFAULT_TOLERANCE;

/// How unfair a drawing is, at the default tolerance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Unfairness {
    /// The segments that are not fair.
    pub unfair: usize,
    /// The turns of its runs.
    pub turns: usize,
    /// Of the joints that were within a run before rounding, those that are not G2.
    pub joints_not_g2: usize,
}

/// The cost of [`round`](crate::design::edit::round).
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct RoundingCost {
    /// The unit of the distances.
    #[serde(skip)]
    pub units: Units,
    /// The grid's step.
    pub step: f64,
    /// How many control points moved.
    pub moved: usize,
    /// The furthest that one of them moved.
    pub max_movement: f64,
    /// The most by which the angle of a joint that was no corner grew, in degrees.
    pub max_bend: f64,
    /// How the drawing was.
    pub before: Unfairness,
    /// How it is.
    pub after: Unfairness,
}

impl RoundingCost {
    /// From the document before and after. A joint that bent by `corner` degrees or more is a corner.
    pub fn of(documents: [&Document; 2], step: f64, rounded: Rounded, corner: f64) -> Self {
        let [old, new] = documents.map(|document| Runs::of(document, corner, DEFAULT_TOLERANCE));
        let joints = || old.joints.iter().zip(&new.joints);
        let bends = joints().filter(|(old, _)| old.joint.angle < corner);
        // A joint that rounding has made a corner is no longer in a run, and counts all the same.
        let broken = joints().filter(|(old, new)| old.in_run && new.kind != JointKind::Smooth);
        // The two ends of a segment that has collapsed are one joint.
        let [was_point, is_point] = documents.map(|document| {
            document.segments().map(|curve| curve.start_tangent().is_none()).collect::<Vec<_>>()
        });
        let broken = broken.filter(|(old, _)| {
            let before = old.joint.between[0];
            was_point[before] || !is_point[before]
        });
        let unfair = |document: &Document| {
            let segments = document.paths.par_iter().flat_map(|path| &path.segments);
            segments.filter(|curve| !curve.verdict(DEFAULT_TOLERANCE).is_fair()).count()
        };
        let tally = |document: &Document, runs: &Runs, joints_not_g2: usize| Unfairness {
            unfair: unfair(document),
            turns: runs.turns(),
            joints_not_g2,
        };
        Self {
            units: documents[0].units,
            step,
            moved: rounded.moved,
            max_movement: rounded.greatest_movement,
            max_bend: bends.map(|(old, new)| new.joint.angle - old.joint.angle).fold(0.0, f64::max),
            before: tally(documents[0], &old, old.joints_not_g2()),
            after: tally(documents[1], &new, broken.count()),
        }
    }
}
