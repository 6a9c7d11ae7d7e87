//! Bringing a net to keep strictly to a pattern of turns, with more spans where it needs them.

use super::joints::close_joints;
use super::knots::SplineSpace;
use super::net::Net;
use super::pattern::Pattern;
use super::sampling::Sampling;
use super::step::{Objective, Subproblem};
use super::target::Target;
use crate::geometry::{DEFAULT_TOLERANCE, RunCurvature};
use crate::{Cancelled, Progress};

/// Samples of a span for each order of its degree, while turns are removed and while they are kept to.
pub const COARSELY: f64 = 1.4;
pub const FINELY: f64 = 2.0;
/// A step aims for this share of the tolerance, and its result must keep within the second.
pub const ROOM: [f64; 2] = [0.96, 0.99];
/// The most steps toward a pattern on one set of knots.
const STEPS: usize = 10;
/// The first step's damping, its growth with each step, and its growth when one is taken back.
const DAMPING: [f64; 3] = [30.0, 1.5, 8.0];
/// A step strays by the square of its length, so below this tolerance damping grows as that falls.
const TIGHT: f64 = 3e-3;
/// A step is taken back if it multiplies the violations by more than the first. The search is stuck if
/// it multiplies them by more than the second.
const SETBACK: [f64; 2] = [1.5, 0.7];
/// Violations that add up to less than this come from smoothness pulling against the pattern.
const SLIGHT: f64 = 0.1;
/// Smoothness then counts for this much less with each step.
const RELAXATION: f64 = 0.3;
/// A span is halved if its violation is greater than its neighbours', and than this share of the worst.
const WORTH_HALVING: f64 = 0.05;
/// With a greater mean violation, the curve has left its data, and more spans will not bring it back.
const DIVERGED: f64 = 3.0;

/// What the search must keep to, in its own coordinates.
#[derive(Clone)]
pub struct Search<'a> {
    /// How far the curve may be from the data.
    pub within: f64,
    /// The greatest curvature that it may have.
    pub peak: f64,
    pub progress: Progress<'a>,
}

/// A G2 curve within the distance, and the number of its turns by the exact test.
#[derive(Clone)]
pub struct Solution {
    pub net: Net,
    pub turns: usize,
}

/// A net on its way, with the feet of the data on it.
#[derive(Clone)]
pub struct Iterate {
    pub net: Net,
    pub target: Target,
}

/// How far a net may be refined.
#[derive(Clone, Copy)]
pub struct Growth {
    pub space: SplineSpace,
    pub most_spans: usize,
    pub rounds: u32,
}

impl Iterate {
    pub fn sampling(&self, steps_per_degree: f64) -> Sampling {
        let degree = self.net.spans.iter().map(|span| span.weights.len() - 1).max().unwrap_or(0);
        Sampling::new(&self.net.curve(), (steps_per_degree * degree.max(3) as f64).round() as usize)
    }

    /// The greatest distance from a datum to the curve.
    pub fn distance(&mut self) -> f64 {
        let projections = self.target.project(&self.net.curve());
        projections.iter().map(|projection| projection.offset.length()).fold(0.0, f64::max)
    }

    /// Makes the ends and joints exact, and says whether it could.
    pub fn close(&mut self) -> bool {
        let mut closed = self.net.clone();
        close_joints(&mut closed).then(|| self.net = closed).is_some()
    }

    /// Adds the net to what has been `found`, and gives the span and the size of each of its turns.
    pub fn offer(&self, found: &mut Vec<Solution>) -> Option<Vec<(usize, f64)>> {
        let segments = self.net.curve().segments().ok()?;
        let turns =
            RunCurvature::of(&segments, self.net.is_closed()).turns(0.1 * DEFAULT_TOLERANCE);
        found.push(Solution { net: self.net.clone(), turns: turns.len() });
        Some(turns.iter().map(|turn| (turn.segment, turn.size)).collect())
    }
}

impl Search<'_> {
    /// Takes one step, which aims to stay within `share` of the tolerance. Says whether there was one.
    pub(super) fn advance(
        &self,
        iterate: &mut Iterate,
        sampling: &Sampling,
        objective: Objective,
        share: f64,
        damping: f64,
    ) -> Result<bool, Cancelled> {
        self.progress.report(0.0)?;
        let curve = iterate.net.curve();
        let projections = iterate.target.project(&curve);
        let subproblem = Subproblem {
            curve: &curve,
            sampling,
            projections: &projections,
            reach: share * self.within,
            peak: self.peak,
            is_measured: !iterate.target.is_of_curves(),
        };
        let damping = damping * (TIGHT / self.within).max(1.0);
        let Some(steps) = subproblem.step(objective, damping) else { return Ok(false) };
        iterate.net.points.iter_mut().zip(steps).for_each(|(point, step)| *point += step);
        Ok(true)
    }

    /// Follows the pattern, and halves the spans that fail worst, until none does. Says whether it came to that.
    pub(super) fn refine(
        &self,
        iterate: &mut Iterate,
        pattern: &mut Pattern,
        growth: Option<Growth>,
        found: &mut Vec<Solution>,
    ) -> Result<bool, Cancelled> {
        for round in 0.. {
            iterate.target.densify(&iterate.net);
            let Some(by_span) = self.follow(iterate, pattern, growth.is_none(), found)? else {
                return Ok(true);
            };
            let (count, worst) = (by_span.len(), by_span.iter().copied().fold(0.0, f64::max));
            let has_hope = by_span.iter().sum::<f64>() < DIVERGED * count as f64;
            let Some(growth) = growth.filter(|growth| round < growth.rounds && has_hope) else {
                break;
            };
            let is_halved = |span: usize| {
                by_span[span] > WORTH_HALVING * worst
                    && by_span[span] >= by_span[span.saturating_sub(1)]
                    && by_span[span] > by_span.get(span + 1).copied().unwrap_or(0.0)
            };
            let added = (0..count).filter(|span| is_halved(*span)).count();
            let has_room = added > 0 && count + added <= growth.most_spans;
            let Some(net) =
                has_room.then(|| growth.space.halved(&iterate.net, is_halved)).flatten()
            else {
                break;
            };
            iterate.net = net;
        }
        Ok(false)
    }

    /// Steps toward the pattern. Gives each span's violation, or `None` once the exact test is met.
    fn follow(
        &self,
        iterate: &mut Iterate,
        pattern: &mut Pattern,
        is_patient: bool,
        found: &mut Vec<Solution>,
    ) -> Result<Option<Vec<f64>>, Cancelled> {
        let (mut damping, mut weight, mut by_span, mut last) =
            (DAMPING[0], 1.0, Vec::new(), f64::INFINITY);
        let mut sampling = iterate.sampling(FINELY);
        pattern.settle(&sampling);
        for step in 0..STEPS {
            let previous = (iterate.clone(), pattern.clone());
            if !self.advance(
                iterate,
                &sampling,
                Objective::Follow(pattern, weight),
                ROOM[0],
                weight * damping,
            )? {
                break;
            }
            let is_closed = iterate.close();
            let resampled = iterate.sampling(FINELY);
            pattern.settle(&resampled);
            let (curve, reach) = (iterate.net.curve(), ROOM[1] * self.within);
            let projections = iterate.target.project(&curve);
            let violations = Subproblem {
                curve: &curve,
                sampling: &resampled,
                projections: &projections,
                reach,
                peak: self.peak,
                is_measured: !iterate.target.is_of_curves(),
            }
            .violations(pattern, reach);
            let violation: f64 = violations.iter().sum();
            // A step that made things worse was too long for its linear costs to hold.
            if violation > (SETBACK[0] * last).max(SLIGHT * SLIGHT) && step + 1 < STEPS {
                (*iterate, *pattern) = previous;
                damping *= DAMPING[2];
                continue;
            }
            (sampling, by_span) = (resampled, violations);
            let is_stuck = !is_patient
                && step >= if violation < SLIGHT { 5 } else { 2 }
                && violation > SETBACK[1] * last;
            let is_near = is_closed
                && projections.iter().all(|projection| projection.offset.length() <= reach);
            let is_due = (step >= 1 && violation == 0.0) || is_stuck || step + 1 == STEPS;
            if let Some(turns) = (is_near && is_due).then(|| iterate.offer(found)).flatten() {
                if turns.len() <= pattern.turns.len() {
                    return Ok(None);
                } else if violation == 0.0
                    && let Some((span, size)) = turns.into_iter().min_by(|a, b| a.1.total_cmp(&b.1))
                {
                    by_span[span] = size;
                }
            }
            if is_stuck {
                break;
            }
            weight *= if violation > 0.0 && violation < SLIGHT && violation > 0.5 * last {
                RELAXATION
            } else {
                1.0
            };
            (damping, last) = (damping * DAMPING[1], violation);
        }
        Ok(Some(by_span))
    }
}
