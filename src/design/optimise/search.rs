//! The search for the fewest turns: find them with many spans, then keep to them with few.
//!
//! Its constants were found by trial, on glyphs and on noisy spirals.

use super::knots::{SplineSpace, even_breaks, halved_breaks};
use super::net::Net;
use super::pattern::Pattern;
use super::refine::{COARSELY, FINELY, Growth, Iterate, ROOM, Search, Solution};
use super::sampling::Sampling;
use super::step::Objective;
use super::target::Target;
use crate::Cancelled;

/// The spline on which turns are removed has at least this many spans, and none swings through more
/// than this many radians.
const FINE: (usize, f64) = (6, 0.6);
/// It starts within this share of the tolerance from curves, and this from points, whose noise it
/// must not follow.
const INITIAL_DISTANCE: [f64; 2] = [0.6, 1.25];
/// A span with fewer data is not halved for its swing alone, since the halves would follow noise.
const FEWEST_DATA: usize = 6;
const MAX_CUBIC_SPANS: usize = 30_000;
/// Each round may halve a span, so this many reach the last bit of a parameter.
const MAX_HALVINGS: u32 = 40;
/// The steps that remove turns: plain ones, ones that favour small turns, and among those, the ones
/// that force the least turns out.
const PLAIN_STEPS: usize = 2;
const FLATTENING_STEPS: usize = 7;
const FORCED_STEPS: std::ops::Range<usize> = 3..5;
/// Their share of the tolerance, which leaves some for keeping strictly to the pattern, and their damping.
const FLATTENING: (f64, f64) = (0.9, 100.0);
/// A step that ends this many tolerances away is rejected. It is tried this often, with this much
/// more damping each time.
const REJECTED_DISTANCE: f64 = 1.5;
const MAX_REJECTIONS: u32 = 3;
const REJECTION_DAMPING: f64 = 4.0;
/// Reweighted L1 minimisation: a leg weighs one over its size plus this ε, so that small ones vanish.
const REWEIGHTING_EPSILON: f64 = 0.1;
/// The weight of a leg that is being forced out.
const FORCING_WEIGHT: f64 = 50.0;
/// A greater leg is part of the design, and is not forced out.
const MAX_FORCED_LEG: f64 = 1.0;
/// Reversals of the level below the first of these are taken to be removable. If they are not, the next is tried.
const NEGLIGIBLE: [f64; 3] = [0.03, 3e-3, 1e-4];
/// A closed plane curve that swings through less than this goes round once, and is convex.
const CONVEX_TURNING: f64 = 7.0;
/// The spans to start with, for each unit of estimated work, and the weight there of changing curvature.
const SPANS_PER_WORK: f64 = 0.2;
const SLOPE_WEIGHT: f64 = 0.5;
/// A coarse spline starts within this many tolerances of the fine one, or its linear costs mislead.
const COARSE_DISTANCE: f64 = 3.0;
/// The numbers of spans that are tried, and the rounds of halving for each.
const STARTS: u32 = 2;
const ROUNDS: u32 = 5;

/// Why a search ended early.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Halt {
    Cancelled,
    /// It would need more than [`span_limit`] to follow the data.
    TooFine,
}

impl From<Cancelled> for Halt {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

/// The most spans that a search starts on. Each takes memory as the square of its order, and this
/// many take about a gigabyte.
pub fn span_limit(degree: usize) -> usize {
    MAX_CUBIC_SPANS * 16 / (degree.max(3) + 1).pow(2)
}

impl Search<'_> {
    /// The best curves that moving a net's own points can make, the best first.
    pub fn with_net(&self, net: Net, mut target: Target) -> Result<Vec<Solution>, Cancelled> {
        target.densify(&net);
        let (start, mut found) = (Iterate { net, target }, Vec::new());
        if let Some(flat) = self.stage(0.0, 0.5).minimise_variation(start.clone())? {
            self.stage(0.5, 0.9).settle(flat, None, &mut found)?;
        }
        self.stage(0.9, 1.0).join(start, &mut found)?;
        Ok(ranked(found))
    }

    /// The best B-splines of this spline space, the best first.
    pub fn with_knots(&self, space: SplineSpace, target: Target) -> Result<Vec<Solution>, Halt> {
        let mut found = Vec::new();
        let Some(start) = self.fine(space, target)? else { return Ok(found) };
        if let Some(flat) = self.stage(0.05, 0.4).minimise_variation(start.clone())?
            && let Some((fine, pattern)) =
                self.stage(0.4, 0.6).settle(flat, Some(space), &mut found)?
        {
            self.stage(0.6, 1.0).coarsen(space, &fine, &pattern, &mut found)?;
        } else {
            self.join(start, &mut found)?;
        }
        Ok(ranked(found))
    }

    fn stage(&self, from: f64, to: f64) -> Self {
        Self { progress: self.progress.part(from, to), ..*self }
    }

    /// A spline with spans enough to follow the data closely, and to bend as it likes.
    fn fine(&self, space: SplineSpace, mut target: Target) -> Result<Option<Iterate>, Halt> {
        let count = space.fewest_spans().max(FINE.0);
        let mut breaks = even_breaks(&[(0.0, 0.0), (1.0, 1.0)], count);
        let (near, most) = (
            self.within * INITIAL_DISTANCE[usize::from(!target.is_of_curves())],
            4 * count + 4 * target.data.len(),
        );
        for _ in 0..MAX_HALVINGS {
            self.progress.report(0.0)?;
            let fit = |target: &Target| {
                space.fitted(
                    breaks.clone(),
                    target.data.iter().map(|datum| (datum.foot, datum.point)),
                )
            };
            let Some(net) = fit(&target) else { break };
            let net = if target.is_of_curves() {
                target.densify(&net);
                // Only a curve of even speed follows a hairpin with no loop.
                target = target.by_chords(1);
                fit(&target)
            } else {
                Some(net)
            };
            let Some(net) = net else { break };
            let curve = net.curve();
            // The feet stay by chord length until the curve is near enough to tell which part is whose.
            let mut projected = target.clone();
            let (swings, mut data) =
                (Sampling::new(&curve, 4).swings, vec![(0, 0.0); net.spans.len()]);
            for projection in projected.project(&curve) {
                data[projection.span] = (
                    data[projection.span].0 + 1,
                    projection.offset.length().max(data[projection.span].1),
                );
            }
            let is_halved = |span: usize| {
                data[span].0 > 0
                    && net.width(span) > 1e-9
                    && ((swings[span] > FINE.1 && data[span].0 >= FEWEST_DATA)
                        || data[span].1 > near)
            };
            if !(0..data.len()).any(is_halved) || data.len() > most {
                return Ok(Some(Iterate { net, target: projected }));
            }
            breaks = halved_breaks(&breaks, is_halved);
            if breaks.len() - 1 > span_limit(space.degree) {
                return Err(Halt::TooFine);
            }
        }
        Ok(None)
    }

    /// Removes the turns that can go, by making the total variation of curvature least.
    fn minimise_variation(&self, mut iterate: Iterate) -> Result<Option<Iterate>, Cancelled> {
        let mut damping = FLATTENING.1;
        for round in 0..FLATTENING_STEPS {
            self.progress.report(round as f64 / FLATTENING_STEPS as f64)?;
            let sampling = iterate.sampling(COARSELY);
            let pattern = Pattern::of(&sampling, NEGLIGIBLE[0]);
            let sizes = pattern.sizes(&sampling);
            let weight = |leg: usize| {
                let is_least = sizes[leg] <= sizes[leg.saturating_sub(1)]
                    && sizes.get(leg + 1).is_none_or(|next| sizes[leg] <= *next);
                let is_forced = FORCED_STEPS.contains(&round)
                    && is_least
                    && sizes.len() > 1
                    && sizes[leg] < MAX_FORCED_LEG;
                if is_forced { FORCING_WEIGHT } else { 1.0 / (sizes[leg] + REWEIGHTING_EPSILON) }
            };
            let weights: Vec<f64> = (0..sizes.len()).map(weight).collect();
            let objective = if round < PLAIN_STEPS {
                Objective::Flatten
            } else {
                Objective::Shrink(&pattern, &weights)
            };
            let limit = (REJECTED_DISTANCE * self.within).max(iterate.distance());
            for _ in 0..MAX_REJECTIONS {
                let mut next = iterate.clone();
                if !self.advance(&mut next, &sampling, objective, FLATTENING.0, damping)? {
                    return Ok(None);
                } else if next.distance() <= limit {
                    iterate = next;
                    break;
                }
                damping *= REJECTION_DAMPING;
            }
        }
        Ok(Some(iterate))
    }

    /// Makes the net G2 and near, whatever its turns.
    fn join(&self, mut iterate: Iterate, found: &mut Vec<Solution>) -> Result<(), Cancelled> {
        for _ in 0..FLATTENING_STEPS {
            let sampling = iterate.sampling(COARSELY);
            if !self.advance(&mut iterate, &sampling, Objective::Join, ROOM[0], 1.0)? {
                break;
            }
            let mut closed = iterate.clone();
            if closed.close() && closed.distance() <= self.within {
                closed.offer(found);
                break;
            }
        }
        Ok(())
    }

    /// Makes the flattened curve keep strictly to its pattern, with more spans if a `space` allows
    /// them, or failing that to a pattern with smaller turns in it.
    fn settle(
        &self,
        mut iterate: Iterate,
        space: Option<SplineSpace>,
        found: &mut Vec<Solution>,
    ) -> Result<Option<(Iterate, Pattern)>, Cancelled> {
        for least in NEGLIGIBLE {
            let sampling = iterate.sampling(FINELY);
            let mut pattern = Pattern::of(&sampling, least);
            if sampling.closed
                && pattern.turns.len() < 4
                && sampling.swings.iter().sum::<f64>() < CONVEX_TURNING
                && iterate.net.is_planar
            {
                pattern = Pattern::oval();
            }
            if found.iter().any(|found| found.turns <= pattern.turns.len()) {
                break;
            }
            let growth = space.map(|space| Growth {
                space,
                most_spans: 2 * iterate.net.spans.len(),
                rounds: 2,
            });
            if self.refine(&mut iterate, &mut pattern, growth, found)? {
                return Ok(Some((iterate, pattern)));
            }
        }
        Ok(None)
    }

    /// Looks for the fewest spans that keep to the pattern.
    fn coarsen(
        &self,
        space: SplineSpace,
        fine: &Iterate,
        pattern: &Pattern,
        found: &mut Vec<Solution>,
    ) -> Result<(), Cancelled> {
        let sampling = fine.sampling(FINELY);
        // A span of degree n that swings through θ strays by about its length times θⁿ.
        let (order, mut done) = ((space.degree + 1) as f64, vec![(0.0, 0.0)]);
        for pair in sampling.samples.windows(2).filter(|pair| pair[0].span == pair[1].span) {
            let length = (pair[1].station - pair[0].station) * sampling.length;
            let rate =
                (sampling.level(&pair[1]).value - sampling.level(&pair[0]).value).abs() / length;
            let scale = 0.5 * (sampling.scale(&pair[0]) + sampling.scale(&pair[1]));
            let work = length
                * ((scale + SLOPE_WEIGHT * rate).powf(order - 2.0) * scale / self.within)
                    .powf(1.0 / order);
            done.push((pair[1].station, done[done.len() - 1].1 + work));
        }
        let mut target = fine.target.clone();
        target
            .data
            .iter_mut()
            .for_each(|datum| datum.foot = sampling.station(fine.net.locate(datum.foot)));
        let mut most_spans = fine.net.spans.len() - 1;
        let mut count =
            ((done[done.len() - 1].1 * SPANS_PER_WORK).ceil() as usize).max(space.fewest_spans());
        for start in 0..STARTS {
            self.progress.report(f64::from(start) / f64::from(STARTS))?;
            let near = (count <= most_spans)
                .then(|| self.near(space, &sampling, even_breaks(&done, count)))
                .flatten();
            if let Some(net) = near.filter(|net| net.spans.len() <= most_spans) {
                let (mut iterate, growth) = (
                    Iterate { net, target: target.clone() },
                    Growth { space, most_spans, rounds: ROUNDS },
                );
                if self.refine(&mut iterate, &mut pattern.clone(), Some(growth), found)? {
                    most_spans = iterate.net.spans.len() - 1;
                }
            }
            count += 1 + count / 5;
        }
        Ok(())
    }

    /// A spline on these breaks, and more where it needs them, that is roughly the sampled curve.
    fn near(&self, space: SplineSpace, sampling: &Sampling, mut breaks: Vec<f64>) -> Option<Net> {
        for _ in 0..MAX_HALVINGS {
            let samples = || {
                sampling.samples.iter().map(|sample| (sample.station, sample.jet.derivatives[0]))
            };
            let net = space.fitted(breaks, samples())?;
            let (curve, mut projections) = (net.curve(), vec![0.0; net.spans.len()]);
            for (station, point) in samples() {
                let (span, t) = net.locate(station);
                let jet = curve.jet(span, t);
                projections[span] = (jet.derivatives[0] - point)
                    .reject_from_normalized(jet.tangent())
                    .length()
                    .max(projections[span]);
            }
            let is_halved = |span: usize| {
                projections[span]
                    > (COARSE_DISTANCE * self.within)
                        .max(projections.get(span + 1).copied().unwrap_or(0.0))
                    && projections[span] >= projections[span.saturating_sub(1)]
            };
            if !(0..projections.len()).any(is_halved) {
                return Some(net);
            }
            breaks = halved_breaks(&net.breaks, is_halved);
        }
        None
    }
}

fn ranked(mut found: Vec<Solution>) -> Vec<Solution> {
    found.sort_by_key(|found| (found.turns, found.net.spans.len()));
    found
}
