//! Which steps to take: find the fewest turns with many spans, then keep to them with few.

use super::knots::{Form, even_breaks, halved_breaks};
use super::net::Net;
use super::pattern::Pattern;
use super::refine::{COARSELY, FINELY, Found, Growth, ROOM, Search, Trial};
use super::step::Aim;
use super::survey::Survey;
use super::target::Target;
use crate::Cancelled;

/// The spline on which turns are removed has at least this many spans, and none swings through more
/// than this many radians.
const FINE: (usize, f64) = (6, 0.6);
/// It starts within this share of the tolerance from curves, and this from points, whose noise it
/// must not follow.
const NEAR: [f64; 2] = [0.6, 1.25];
/// A span with fewer marks is not halved for its swing alone, since the halves would follow noise.
const FEWEST_MARKS: usize = 6;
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
/// A step that ends this many tolerances away is taken back. It is tried this often, with this much
/// more damping each time.
const ASTRAY: (f64, u32, f64) = (1.5, 3, 4.0);
/// A leg's price is one over its size plus this, or else this if it is being forced out.
const PRICES: [f64; 2] = [0.1, 50.0];
/// A greater leg is part of the design, and is not forced out.
const DESIGNED: f64 = 1.0;
/// Reversals of the level below the first of these are taken to be removable. If they are not, the next is tried.
const NEGLIGIBLE: [f64; 3] = [0.03, 3e-3, 1e-4];
/// A closed plane curve that swings through less than this goes round once, and is convex.
const CONVEX: f64 = 7.0;
/// The spans to start with, for each unit of estimated work, and the weight there of changing curvature.
const SPANS_PER_WORK: f64 = 0.2;
const RATE: f64 = 0.5;
/// A coarse spline starts within this many tolerances of the fine one, or its linear costs mislead.
const ROUGH: f64 = 3.0;
/// The numbers of spans that are tried, and the rounds of halving for each.
const STARTS: u32 = 2;
const ROUNDS: u32 = 5;

/// Why a search ended early.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Halt {
    Cancelled,
    /// It would need more than [`span_limit`] to follow the marks.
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
    pub fn with_net(&self, net: Net, mut target: Target) -> Result<Vec<Found>, Cancelled> {
        target.densify(&net);
        let (start, mut found) = (Trial { net, target }, Vec::new());
        if let Some(flat) = self.stage(0.0, 0.5).flatten(start.clone())? {
            self.stage(0.5, 0.9).settle(flat, None, &mut found)?;
        }
        self.stage(0.9, 1.0).join(start, &mut found)?;
        Ok(ranked(found))
    }

    /// The best B-splines of this form, the best first.
    pub fn with_form(&self, form: Form, target: Target) -> Result<Vec<Found>, Halt> {
        let mut found = Vec::new();
        let Some(start) = self.fine(form, target)? else { return Ok(found) };
        if let Some(flat) = self.stage(0.05, 0.4).flatten(start.clone())?
            && let Some((fine, pattern)) =
                self.stage(0.4, 0.6).settle(flat, Some(form), &mut found)?
        {
            self.stage(0.6, 1.0).coarsen(form, &fine, &pattern, &mut found)?;
        } else {
            self.join(start, &mut found)?;
        }
        Ok(ranked(found))
    }

    fn stage(&self, from: f64, to: f64) -> Self {
        Self { progress: self.progress.part(from, to), ..*self }
    }

    /// A spline with spans enough to follow the marks closely, and to bend as it likes.
    fn fine(&self, form: Form, mut target: Target) -> Result<Option<Trial>, Halt> {
        let count = form.fewest_spans().max(FINE.0);
        let mut breaks = even_breaks(&[(0.0, 0.0), (1.0, 1.0)], count);
        let (near, most) = (
            self.within * NEAR[usize::from(!target.is_of_curves())],
            4 * count + 4 * target.marks.len(),
        );
        for _ in 0..MAX_HALVINGS {
            self.progress.report(0.0)?;
            let fit = |target: &Target| {
                form.fitted(breaks.clone(), target.marks.iter().map(|mark| (mark.foot, mark.point)))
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
            let (swings, mut marks) =
                (Survey::new(&curve, 4).swings, vec![(0, 0.0); net.spans.len()]);
            for miss in projected.project(&curve) {
                marks[miss.span] =
                    (marks[miss.span].0 + 1, miss.offset.length().max(marks[miss.span].1));
            }
            let is_halved = |span: usize| {
                marks[span].0 > 0
                    && net.width(span) > 1e-9
                    && ((swings[span] > FINE.1 && marks[span].0 >= FEWEST_MARKS)
                        || marks[span].1 > near)
            };
            if !(0..marks.len()).any(is_halved) || marks.len() > most {
                return Ok(Some(Trial { net, target: projected }));
            }
            breaks = halved_breaks(&breaks, is_halved);
            if breaks.len() - 1 > span_limit(form.degree) {
                return Err(Halt::TooFine);
            }
        }
        Ok(None)
    }

    /// Removes the turns that can go, by making the total variation of curvature least.
    fn flatten(&self, mut trial: Trial) -> Result<Option<Trial>, Cancelled> {
        let mut damping = FLATTENING.1;
        for round in 0..FLATTENING_STEPS {
            self.progress.report(round as f64 / FLATTENING_STEPS as f64)?;
            let survey = trial.survey(COARSELY);
            let pattern = Pattern::of(&survey, NEGLIGIBLE[0]);
            let sizes = pattern.sizes(&survey);
            let price = |leg: usize| {
                let is_least = sizes[leg] <= sizes[leg.saturating_sub(1)]
                    && sizes.get(leg + 1).is_none_or(|next| sizes[leg] <= *next);
                let is_forced = FORCED_STEPS.contains(&round)
                    && is_least
                    && sizes.len() > 1
                    && sizes[leg] < DESIGNED;
                if is_forced { PRICES[1] } else { 1.0 / (sizes[leg] + PRICES[0]) }
            };
            let prices: Vec<f64> = (0..sizes.len()).map(price).collect();
            let aim =
                if round < PLAIN_STEPS { Aim::Flatten } else { Aim::Shrink(&pattern, &prices) };
            let limit = (ASTRAY.0 * self.within).max(trial.distance());
            for _ in 0..ASTRAY.1 {
                let mut next = trial.clone();
                if !self.advance(&mut next, &survey, aim, FLATTENING.0, damping)? {
                    return Ok(None);
                } else if next.distance() <= limit {
                    trial = next;
                    break;
                }
                damping *= ASTRAY.2;
            }
        }
        Ok(Some(trial))
    }

    /// Makes the net G2 and near, whatever its turns.
    fn join(&self, mut trial: Trial, found: &mut Vec<Found>) -> Result<(), Cancelled> {
        for _ in 0..FLATTENING_STEPS {
            let survey = trial.survey(COARSELY);
            if !self.advance(&mut trial, &survey, Aim::Join, ROOM[0], 1.0)? {
                break;
            }
            let mut closed = trial.clone();
            if closed.close() && closed.distance() <= self.within {
                closed.offer(found);
                break;
            }
        }
        Ok(())
    }

    /// Makes the flattened curve keep strictly to its pattern, with more spans if a `form` allows
    /// them, or failing that to a pattern with smaller turns in it.
    fn settle(
        &self,
        mut trial: Trial,
        form: Option<Form>,
        found: &mut Vec<Found>,
    ) -> Result<Option<(Trial, Pattern)>, Cancelled> {
        for least in NEGLIGIBLE {
            let survey = trial.survey(FINELY);
            let mut pattern = Pattern::of(&survey, least);
            if survey.closed
                && pattern.turns.len() < 4
                && survey.swings.iter().sum::<f64>() < CONVEX
                && trial.net.is_planar
            {
                pattern = Pattern::oval();
            }
            if found.iter().any(|found| found.turns <= pattern.turns.len()) {
                break;
            }
            let growth =
                form.map(|form| Growth { form, most_spans: 2 * trial.net.spans.len(), rounds: 2 });
            if self.refine(&mut trial, &mut pattern, growth, found)? {
                return Ok(Some((trial, pattern)));
            }
        }
        Ok(None)
    }

    /// Looks for the fewest spans that keep to the pattern.
    fn coarsen(
        &self,
        form: Form,
        fine: &Trial,
        pattern: &Pattern,
        found: &mut Vec<Found>,
    ) -> Result<(), Cancelled> {
        let survey = fine.survey(FINELY);
        // A span of degree n that swings through θ strays by about its length times θⁿ.
        let (order, mut done) = ((form.degree + 1) as f64, vec![(0.0, 0.0)]);
        for pair in survey.samples.windows(2).filter(|pair| pair[0].span == pair[1].span) {
            let length = (pair[1].station - pair[0].station) * survey.length;
            let rate = (survey.level(&pair[1]).value - survey.level(&pair[0]).value).abs() / length;
            let scale = 0.5 * (survey.scale(&pair[0]) + survey.scale(&pair[1]));
            let work = length
                * ((scale + RATE * rate).powf(order - 2.0) * scale / self.within).powf(1.0 / order);
            done.push((pair[1].station, done[done.len() - 1].1 + work));
        }
        let mut target = fine.target.clone();
        target
            .marks
            .iter_mut()
            .for_each(|mark| mark.foot = survey.station(fine.net.locate(mark.foot)));
        let mut most_spans = fine.net.spans.len() - 1;
        let mut count =
            ((done[done.len() - 1].1 * SPANS_PER_WORK).ceil() as usize).max(form.fewest_spans());
        for start in 0..STARTS {
            self.progress.report(f64::from(start) / f64::from(STARTS))?;
            let near = (count <= most_spans)
                .then(|| self.near(form, &survey, even_breaks(&done, count)))
                .flatten();
            if let Some(net) = near.filter(|net| net.spans.len() <= most_spans) {
                let (mut trial, growth) = (
                    Trial { net, target: target.clone() },
                    Growth { form, most_spans, rounds: ROUNDS },
                );
                if self.refine(&mut trial, &mut pattern.clone(), Some(growth), found)? {
                    most_spans = trial.net.spans.len() - 1;
                }
            }
            count += 1 + count / 5;
        }
        Ok(())
    }

    /// A spline on these breaks, and more where it needs them, that is roughly the surveyed curve.
    fn near(&self, form: Form, survey: &Survey, mut breaks: Vec<f64>) -> Option<Net> {
        for _ in 0..MAX_HALVINGS {
            let samples =
                || survey.samples.iter().map(|sample| (sample.station, sample.jet.derivatives[0]));
            let net = form.fitted(breaks, samples())?;
            let (curve, mut misses) = (net.curve(), vec![0.0; net.spans.len()]);
            for (station, point) in samples() {
                let (span, t) = net.locate(station);
                let jet = curve.jet(span, t);
                misses[span] = (jet.derivatives[0] - point)
                    .reject_from_normalized(jet.tangent())
                    .length()
                    .max(misses[span]);
            }
            let is_halved = |span: usize| {
                misses[span]
                    > (ROUGH * self.within).max(misses.get(span + 1).copied().unwrap_or(0.0))
                    && misses[span] >= misses[span.saturating_sub(1)]
            };
            if !(0..misses.len()).any(is_halved) {
                return Some(net);
            }
            breaks = halved_breaks(&net.breaks, is_halved);
        }
        None
    }
}

fn ranked(mut found: Vec<Found>) -> Vec<Found> {
    found.sort_by_key(|found| (found.turns, found.net.spans.len()));
    found
}
