//! The constraints on a draft's comb: it keeps to its trends, with no new shelf or corner.
//!
//! The nearest monotone curvature would be flat wherever a wobble was, as an isotonic regression
//! is. So it must keep a share of its leg's mean slope there.

use super::draft::Draft;
use super::legs::{Profile, Trends};
use super::subproblem::{CURVATURE, Subproblem, humps};
use crate::design::optimise::costs::{Loss, Term};
use crate::design::optimise::jet::Jet;
use crate::design::optimise::sampling::{Sample, Sampling};
use crate::geometry::solve::Penalty;

/// The share of its leg's mean slope that the level keeps in the leg's middle. Half is accepted.
const LEAST_SLOPE: f64 = 0.2;
/// And the least slope for each radian, where a wobble was and elsewhere, so that it keeps its sign
/// between samples.
const MARGIN: [f64; 2] = [1e-3, 1e-5];
/// The jump in the level's slope for each radian that a joint may gain. It bends the tips of an
/// ordinary comb by about 15° for each unit.
const MAX_CORNER: f64 = 1.5;
/// The same for a new joint, where the comb was smooth.
const NEW_CORNER: f64 = 0.4;
/// A corner of 1 costs as much as this share of the unit of movement.
const CORNER_WEIGHT: f64 = 0.15;
/// But a jump J in dκ/ds between spans of length L costs no more than a movement of J L³ over this,
/// so that a dense spline does not move far for its comb's sake.
const CORNER_MOVEMENT: f64 = 20.0;

/// The comb as it was before a wobble was taken out.
pub struct Before {
    /// The level's slope at each sample, and `None` where the wobble is.
    slopes: Vec<Option<f64>>,
    /// The size of the corner at each span's start.
    corners: Vec<f64>,
}

impl Before {
    /// For a draft that is to keep to other trends than its own.
    pub fn new(draft: &Draft, sampling: &Sampling, trends: &Trends) -> Self {
        let is_against = |at: &Sample| {
            !draft.net.spans[at.span].is_circular
                && level_slope(sampling, at) * trends.trend(trends.leg(at.span, at.t)) < 0.0
        };
        let mut before = Self::kept(draft, sampling);
        for (index, _) in sampling.samples.iter().enumerate().filter(|(_, at)| is_against(at)) {
            before
                .slopes
                .iter_mut()
                .take(index + 3)
                .skip(index.saturating_sub(2))
                .for_each(|slope| *slope = None);
        }
        before
    }

    /// For one that is to keep its own.
    pub fn kept(draft: &Draft, sampling: &Sampling) -> Self {
        let corner =
            |span: usize| corner(sampling, span).map_or(0.0, |[a, b]| (a.value - b.value).abs());
        Self {
            slopes: sampling
                .samples
                .iter()
                .map(|at| Some(level_slope(sampling, at).abs()))
                .collect(),
            corners: (0..draft.len()).map(corner).collect(),
        }
    }
}

fn level_slope(sampling: &Sampling, at: &Sample) -> f64 {
    at.jet.slope(sampling.floor).value / sampling.scale(at)
}

/// The level's slope for each radian, on the two sides of the joint at a span's start.
fn corner(sampling: &Sampling, span: usize) -> Option<[Term; 2]> {
    let sides = [sampling.of_span(sampling.previous(span)?).last()?, &sampling.of_span(span)[0]];
    let scale = sampling.scale(sides[0]) * sampling.scale(sides[1]);
    Some(
        sides
            .map(|side| Term::at(&side.jet, side.jet.slope(0.05 * sampling.floor) * scale.recip())),
    )
}

impl Subproblem<'_> {
    /// Makes the comb's corners cost their squares, and bounds them if it is known how they were.
    pub fn add_corners(&mut self, before: Option<&Before>) {
        let (sampling, stretches) = (self.sampling, &self.draft.stretches);
        for span in 0..self.draft.len() {
            let Some((previous, [a, b])) = sampling.previous(span).zip(corner(sampling, span))
            else {
                continue;
            };
            if stretches[previous].is_frozen && stretches[span].is_frozen {
                continue;
            }
            let (size, length) =
                (a.value - b.value, sampling.length_of(span).min(sampling.length_of(previous)));
            let scale = sampling.scale(&sampling.of_span(span)[0]);
            let movement = scale * scale * length.powi(3) / (CORNER_MOVEMENT * self.room.unit);
            // Beyond the greatest corner that may be gained, the cost grows only in proportion.
            let weight = CORNER_WEIGHT.min(movement).powi(2) / (size.abs() / MAX_CORNER).max(1.0);
            // A transition's ends are corners of the comb by nature.
            let is_new = stretches[span].sources[0].fract() != 0.0
                && stretches[span].trend == stretches[previous].trend;
            let weight = if is_new { weight * (MAX_CORNER / NEW_CORNER).powi(2) } else { weight };
            let mut rows = vec![([a.clone(), b.clone()], Loss::Square(weight))];
            if !self.draft.net.is_planar {
                // In space the comb also swings about the curve, and that should have no corner either.
                let sides = [
                    &sampling.of_span(previous)[sampling.steps].jet,
                    &sampling.of_span(span)[0].jet,
                ];
                let normal = sides[1].binormal().cross(sides[1].tangent());
                let swings = sides.map(|jet| {
                    Term::at(jet, jet.bend_rate_about(normal) * (scale * scale).recip())
                });
                rows.push((swings, Loss::Square(weight)));
            }
            let gained = if is_new { NEW_CORNER } else { MAX_CORNER };
            let most = before.map_or(f64::INFINITY, |before| before.corners[span].max(gained));
            if size.abs() > 0.5 * most {
                let excess = size.abs() - most;
                self.violation += (excess / most - 0.1).max(0.0);
                let sides =
                    [a.times(size.signum()).valued(excess), b.times(size.signum()).valued(0.0)];
                rows.push((sides, Loss::Penalty(Penalty::above(CURVATURE / most))));
            }
            self.costs.add_differences([previous, span], rows.into_iter());
        }
    }

    /// Holds each transition's curvature to its one trend, as far as that is cheap.
    pub fn add_transitions(&mut self, penalty: f64) {
        for span in self
            .active()
            .filter(|span| self.draft.stretches[*span].trend != 0.0)
            .collect::<Vec<_>>()
        {
            for sample in self.sampling.of_span(span) {
                let fall = self.fall(sample, &sample.jet, self.draft.stretches[span].trend, 0.0);
                self.bound(span, &fall, f64::INFINITY, penalty);
            }
        }
    }

    /// Holds curvature to its trends.
    pub fn add_trends(&mut self, trends: &Trends, profile: &Profile, before: &Before) {
        let (sampling, slopes) = (self.sampling, LegSlopes::of(self.sampling, trends));
        let mut free: Vec<usize> = trends
            .turns
            .iter()
            .filter_map(|turn| self.sample_at_turn(turn.0.span, turn.0.t))
            .collect();
        free.sort_unstable();
        let per_span = sampling.steps + 1;
        let add = |this: &mut Self, span: usize, t: f64, jet: &Jet| {
            let index = span * per_span + (t * sampling.steps as f64).round() as usize;
            let (near, leg) = (&sampling.samples[index], trends.leg(span, t));
            let wanted = LEAST_SLOPE * slopes.at(leg, sampling.station((span, t)));
            let margin = match before.slopes[index] {
                None => wanted.max(MARGIN[0] * sampling.scale(near)),
                Some(slope) => wanted.min(0.8 * slope).max(MARGIN[1] * sampling.scale(near)),
            };
            let fall = this.fall(near, jet, trends.trend(leg), margin);
            // Elsewhere than at the wobble, the exact count of turns is the judge.
            let slack = if before.slopes[index].is_none() { 0.5 * margin } else { f64::INFINITY };
            this.bound(span, &fall, slack * sampling.length_of(span), CURVATURE);
            this.shortfall += fall.value.max(0.0);
            fall.value
        };
        let is_held = |span: usize| {
            !self.draft.net.spans[span].is_circular && !self.draft.stretches[span].is_frozen
        };
        let held: Vec<bool> = (0..self.draft.len()).map(is_held).collect();
        for span in (0..held.len()).filter(|span| held[*span]) {
            let mut falls = Vec::with_capacity(per_span);
            for (step, sample) in sampling.of_span(span).iter().enumerate() {
                let is_free = free.binary_search(&(span * per_span + step)).is_ok();
                falls.push(if is_free { f64::NAN } else { add(self, span, sample.t, &sample.jet) });
            }
            let step = 1.0 / sampling.steps as f64;
            for t in humps(&falls) {
                if trends.leg(span, (t - step).max(0.0)) == trends.leg(span, (t + step).min(1.0)) {
                    add(self, span, t, &self.curve.jet(span, t));
                }
            }
        }
        // A wobble may be so narrow that no sample lies on it.
        for leg in &profile.legs {
            let (span, t) = profile.middle(leg);
            if held[span] && trends.trend(trends.leg(span, t)) != leg.trend {
                add(self, span, t, &self.curve.jet(span, t));
            }
        }
    }

    /// How far the level would go against a trend along a whole span, at its slope here less `margin`.
    fn fall(&self, near: &Sample, jet: &Jet, trend: f64, margin: f64) -> Term {
        let length = self.sampling.length_of(near.span);
        let fall =
            jet.slope(0.05 * self.sampling.floor) * (-trend * length / self.sampling.scale(near));
        Term::at(jet, fall.valued(fall.value + margin * length))
    }

    /// The sample that may have either slope, so that a turn can slide past it. Of the two at a
    /// joint only one may, or curvature could turn three times there.
    fn sample_at_turn(&self, span: usize, t: f64) -> Option<usize> {
        let (sampling, per_span) = (self.sampling, self.sampling.steps + 1);
        let index = span * per_span + (t * sampling.steps as f64).round() as usize;
        let count = sampling.samples.len();
        let is_end = !sampling.closed && (index == 0 || index + 1 == count);
        if self.draft.net.spans[span].is_circular {
            return None;
        } else if t.fract() != 0.0 || is_end {
            return Some(index);
        }
        let twin = if t == 0.0 { index + count - 1 } else { index + 1 } % count;
        let steepness =
            |index: &usize| sampling.samples[*index].jet.slope(sampling.floor).value.abs();
        [index, twin].into_iter().min_by(|a, b| steepness(a).total_cmp(&steepness(b)))
    }
}

/// Where each leg starts and ends, and the mean slope of the level along it.
struct LegSlopes(Vec<([f64; 2], f64)>);

impl LegSlopes {
    fn of(sampling: &Sampling, trends: &Trends) -> Self {
        let level = |curvature: f64| (curvature / sampling.floor).asinh();
        let turns = trends
            .turns
            .iter()
            .map(|(at, _)| (sampling.station((at.span, at.t)), level(at.curvature)));
        let mut bounds: Vec<(f64, f64)> = turns.collect();
        let outermost = [&sampling.samples[0], &sampling.samples[sampling.samples.len() - 1]];
        let [start, end] = match bounds[..] {
            [first, .., last] if sampling.closed => {
                [(last.0 - 1.0, last.1), (first.0 + 1.0, first.1)]
            }
            _ => outermost.map(|sample| (sample.station, level(sample.curvature.value))),
        };
        bounds.insert(0, start);
        bounds.push(end);
        let leg = |(number, pair): (usize, &[(f64, f64)])| {
            let rise = (trends.trend(number) * (pair[1].1 - pair[0].1)).max(0.0);
            ([pair[0].0, pair[1].0], rise / ((pair[1].0 - pair[0].0) * sampling.length))
        };
        Self(bounds.windows(2).enumerate().map(leg).collect())
    }

    /// The mean slope in a leg's middle, falling to nothing at its ends.
    fn at(&self, leg: usize, station: f64) -> f64 {
        let ([from, to], slope) = self.0[leg];
        let share = (station - from) / (to - from);
        (4.0 * share * (1.0 - share) * slope).max(0.0)
    }
}
