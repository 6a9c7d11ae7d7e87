//! The second stage: wobbles are taken out, the cheapest first.
//!
//! The order does not depend on the tolerance, which only says where to stop. So a looser one never
//! leaves more turns.

use std::collections::HashSet;
use std::ops::ControlFlow;

use super::draft::{Draft, Halved, Window};
use super::legs::Profile;
use super::search::Search;
use super::sqp::Failure;
use super::subproblem::Room;
use super::symmetry::Order;
use crate::Cancelled;

/// A leg of height J and length L is reversed by a movement of about J L² over this.
const STIFFNESS: f64 = 60.0;
/// That estimate is rough, so a wobble is tried until it is this many times what is allowed.
const HOPELESS: f64 = 6.0;
/// A wobble moves this many spans on each side of its own.
const MARGIN: usize = 2;
/// A wobble whose level moves by less than this cannot be seen in a comb, and earns no new span.
const WORTH_A_SPAN: f64 = 0.02;
/// A broader leg is a bend that was meant, such as the shoulder of a squarish o.
const BEND: f64 = 0.15;
/// Taking a wobble out may move the curve this many times as far as its own size calls for, or by
/// this share of the usual tolerance. More would be another shape, for nothing that can be seen.
const WORTH_MOVING: [f64; 2] = [40.0, 0.15];
/// Where only points move, no wobble is worth moving one by this many tolerances. That would spoil
/// interpolation with other masters.
pub const MAX_SLIDE: f64 = 16.0;
/// The ladder of movements starts no lower than this share of the usual tolerance.
const LOWEST_RUNG: f64 = 1.0 / 4096.0;
/// With this many wobbles at once, they are first tried all together, since noise can only be
/// taken out as a whole.
const MANY: usize = 4;
/// There must also be one for every so many spans, or some would surely fail, and all with them.
const DENSE: usize = 4;

/// A leg that is smaller than its neighbours.
#[derive(Clone, Copy)]
struct Wobble {
    /// The sources of its ends. On a closed run the second may be beyond the last segment.
    sources: [f64; 2],
    /// How far the level moves along it.
    size: f64,
    /// About how far the curve must move to reverse it.
    need: f64,
    /// Its size, times the angle through which the curve turns along it.
    breadth: f64,
}

impl Wobble {
    fn middle(&self) -> f64 {
        self.sources[0].midpoint(self.sources[1])
    }
}

/// What came of a try.
enum Outcome {
    Removed,
    /// It takes this much movement, which is more than the rung.
    Dearer(f64),
    Failed,
    BeyondTolerance,
}

impl Search<'_, '_> {
    /// Takes out of a G2 draft, which has moved by `deviation`, the wobbles that the tolerance allows.
    pub(super) fn unwobble(&self, draft: &mut Draft, deviation: f64) -> Result<(), Cancelled> {
        // What needs no more movement than G2 did comes first.
        let mut rung = deviation.max(LOWEST_RUNG * self.usual);
        // The middle of each wobble that has been tried, ascending, and the rung from which to try again.
        let mut tried: Vec<(f64, f64)> = Vec::new();

        loop {
            let before = self.turns(draft);
            match self.sweep(draft, rung, &mut tried)? {
                ControlFlow::Continue(true) if self.turns(draft) < before => {}
                ControlFlow::Continue(_) if rung < self.within => {
                    rung = self.rung_above(rung);
                }
                _ => return Ok(()),
            }
        }
    }

    /// The rungs are the usual tolerance times powers of √2, and far below it, of 2.
    fn rung_above(&self, rung: f64) -> f64 {
        let per_doubling = if rung < self.usual / 8.0 { 1.0 } else { 2.0 };
        let power = ((rung / self.usual).log2() * per_doubling + 1e-6).floor() + 1.0;
        self.usual * (power / per_doubling).exp2()
    }

    /// Tries each wobble that is due at this rung, and says whether any went.
    fn sweep(
        &self,
        draft: &mut Draft,
        rung: f64,
        tried: &mut Vec<(f64, f64)>,
    ) -> Result<ControlFlow<(), bool>, Cancelled> {
        let reach = if rung < self.usual { rung } else { HOPELESS * rung };
        let all = self.wobbles(draft, reach);
        let is_due = |wobble: &Wobble| {
            let from = tried.partition_point(|known| known.0 < wobble.sources[0]);
            let mut known = tried[from..].iter().take_while(|known| known.0 <= wobble.sources[1]);
            known.all(|known| known.1 <= rung)
        };
        let due: Vec<Wobble> = all
            .iter()
            .filter(|(wobble, is_first)| *is_first && is_due(wobble))
            .map(|pair| pair.0)
            .collect();
        let cheap: Vec<Wobble> =
            all.iter().map(|pair| pair.0).filter(|wobble| wobble.need <= rung).collect();
        if cheap.len() >= MANY && DENSE * cheap.len() >= draft.len() {
            match self.attempt(draft, &cheap, rung, 0) {
                Outcome::Removed => return Ok(ControlFlow::Continue(true)),
                Outcome::BeyondTolerance => return Ok(ControlFlow::Break(())),
                Outcome::Dearer(_) | Outcome::Failed => {}
            }
        }
        let (mut has_changed, mut handled) = (false, Vec::<[f64; 2]>::new());
        let period = self.original.segments.len() as f64;
        for wobble in due {
            self.progress.report(0.0)?;
            let is_image =
                |[from, to]: &[f64; 2]| (wobble.middle() - from).rem_euclid(period) <= to - from;
            if handled.iter().any(is_image) {
                continue;
            }
            let images = self.images(&[wobble]);
            let mut outcome = self.attempt(draft, &[wobble], rung, 0);
            let may_halve = self.kinds.is_some() && wobble.size >= WORTH_A_SPAN;
            for halvings in (1..=2).filter(|_| may_halve) {
                if matches!(outcome, Outcome::Failed) {
                    outcome = self.attempt(draft, &[wobble], rung, halvings);
                }
            }
            let again = match outcome {
                Outcome::BeyondTolerance => return Ok(ControlFlow::Break(())),
                Outcome::Removed => None,
                Outcome::Dearer(need) => Some(need),
                Outcome::Failed => Some(rung.max(self.usual).next_up()),
            };
            has_changed |= again.is_none();
            for (image, again) in images.iter().filter_map(|image| Some((image, again?))) {
                let middle = image[0].midpoint(image[1]).rem_euclid(period);
                for middle in [middle, middle + period] {
                    tried.insert(tried.partition_point(|known| known.0 < middle), (middle, again));
                }
            }
            if self.group.len() > 1 {
                handled.extend(images);
            }
        }
        Ok(ControlFlow::Continue(has_changed))
    }

    /// The wobbles that need less than `reach`, the cheapest first. Each
    /// says whether it is one now, and not only once smaller ones within it are gone.
    fn wobbles(&self, draft: &Draft, reach: f64) -> Vec<(Wobble, bool)> {
        let (curve, context) = (draft.net.curve(), self.context());
        let Some(profile) = Profile::of(&curve, context.length) else { return Vec::new() };
        let (sampling, period) = (context.sampling(&curve), self.original.segments.len() as f64);
        let is_closed = draft.net.is_closed();
        let legs = profile.legs.iter().map(|leg| {
            let [from, to] = leg.ends.map(|end| {
                let station = sampling.station((end.span, end.t)) * sampling.length;
                [draft.stretches[end.span].source(end.t), station, end.curvature]
            });
            let lap = f64::from(is_closed && to[0] < from[0]);
            [from, [to[0] + lap * period, to[1] + lap * sampling.length, to[2]]]
        });
        let mut legs: Vec<[[f64; 3]; 2]> = legs.collect();
        // A B-spline cannot bend more locally than this, however short the leg.
        let shortest = |source: f64| {
            let span = draft.span_at(source);
            0.5 * draft.net.spans[span].shares.len() as f64 * sampling.length_of(span)
        };
        let level = |curvature: f64| (curvature / context.floor).asinh();
        let wobble = |[from, to]: [[f64; 3]; 2]| Wobble {
            sources: [from[0], to[0]],
            size: (level(to[2]) - level(from[2])).abs(),
            need: (to[2] - from[2]).abs()
                * (to[1] - from[1]).max(shortest(from[0].midpoint(to[0]))).powi(2)
                / STIFFNESS,
            breadth: (level(to[2]) - level(from[2])).abs()
                * from[2].midpoint(to[2]).abs()
                * (to[1] - from[1]),
        };
        let is_small = |wobble: Wobble| wobble.need <= reach && wobble.breadth <= BEND;
        let mut found = Vec::new();
        for is_first in [true].into_iter().chain(std::iter::repeat(false)) {
            let count = legs.len();
            let size = |index: usize| {
                let index =
                    if is_closed { (index + count - 1) % count } else { index.wrapping_sub(1) };
                legs.get(index).map_or(f64::INFINITY, |leg| wobble(*leg).size)
            };
            let is_least =
                |index: usize| size(index + 1) <= size(index).min(size(index + 2)) * (1.0 + 1e-6);
            let least: Vec<bool> =
                (0..count).map(|i| count > 1 && is_least(i) && is_small(wobble(legs[i]))).collect();
            found.extend((0..count).filter(|i| least[*i]).map(|i| (wobble(legs[i]), is_first)));
            // Each joins its neighbours into one leg, which may be a wobble in its turn.
            let mut merged: Vec<[[f64; 3]; 2]> = Vec::new();
            for (index, leg) in legs.iter().enumerate() {
                let follows = index > 0 && least[index] != least[index - 1];
                match merged.last_mut() {
                    Some(last) if follows => last[1] = leg[1],
                    _ => merged.push(*leg),
                }
            }
            if merged.len() == count || (is_closed && least[0] != least[count - 1]) {
                break;
            }
            legs = merged;
        }
        found.sort_by(|a, b| a.0.need.total_cmp(&b.0.need));
        found
    }

    /// The sources of the ends of some wobbles and of all their images, each once.
    fn images(&self, wobbles: &[Wobble]) -> Vec<[f64; 2]> {
        let image = |wobble: &Wobble, order: Order| {
            let from = order.source(wobble.sources[usize::from(order.is_reversed)]);
            [from, from + (wobble.sources[1] - wobble.sources[0])]
        };
        let all = self
            .group
            .iter()
            .flat_map(|g| wobbles.iter().map(move |wobble| image(wobble, g.order)));
        let mut images: Vec<[f64; 2]> = all.collect();
        images.sort_by(|a, b| a[0].total_cmp(&b[0]));
        images
    }

    /// Tries to take out some wobbles together, after halving so many spans of the first.
    fn attempt(
        &self,
        draft: &mut Draft,
        wobbles: &[Wobble],
        rung: f64,
        halvings: usize,
    ) -> Outcome {
        let Some(halved) = self.halve(draft, &wobbles[0], halvings) else { return Outcome::Failed };
        let period = self.original.segments.len() as f64;
        // Many wobbles hold one another's images already.
        let images = if wobbles.len() == 1 {
            self.images(wobbles)
        } else {
            wobbles.iter().map(|wobble| wobble.sources).collect()
        };
        let spans = images.iter().flat_map(|image| draft.spans(covering(draft, *image)));
        let windows = draft.windows(
            draft.orbit(&spans.collect::<Vec<_>>(), self.group),
            self.margin(draft, MARGIN),
        );
        // A leg within two wobbles is reversed twice. One wobble's images may coincide, and count once.
        let [mut starts, mut ends] =
            [0, 1].map(|end| Vec::from_iter(images.iter().map(|image| image[end])));
        starts.sort_by(f64::total_cmp);
        ends.sort_by(f64::total_cmp);
        let around = |source: f64| {
            starts.partition_point(|start| *start <= source)
                - ends.partition_point(|end| *end < source)
        };
        let is_wobble = |source: f64| {
            let count: usize = [-period, 0.0, period].map(|lap| around(source + lap)).iter().sum();
            if wobbles.len() == 1 { count > 0 } else { count % 2 == 1 }
        };
        let room = Room { unit: rung, ceiling: rung.max(self.usual), yields_from: None };
        let (mut parts, mut is_done) = (Vec::new(), HashSet::new());
        let (mut gained, mut deviation, mut is_dear) = (0, 0.0f64, false);
        let mut is_costly = false;
        let need = wobbles.iter().map(|wobble| wobble.need).fold(0.0, f64::max);
        let worth = (WORTH_MOVING[0] * need).max(WORTH_MOVING[1] * self.usual.max(rung));
        for window in &windows {
            if is_done.contains(&window.first) {
                continue;
            }
            let orbit = draft.orbit(&draft.spans(*window).collect::<Vec<_>>(), self.group);
            let mut part = draft.part(*window, self.group);
            let slide = part.draft.slide().max(MAX_SLIDE * self.usual.max(rung));
            let gain = match self.context().cancel(&mut part.draft, room, is_wobble) {
                Ok(gain) => gain,
                Err(failure) => {
                    (gained, is_costly) = (0, failure == Failure::Costly);
                    break;
                }
            };
            is_dear |= gain.deviation - gain.deviation_before > worth
                || (self.kinds.is_none() && part.draft.slide() > slide);
            (gained, deviation) =
                (gained + gain.turns * orbit.len() / window.count, deviation.max(gain.deviation));
            is_done.extend(orbit);
            parts.push((*window, part));
        }
        let outcome = if is_costly && rung < self.usual {
            Outcome::Dearer((4.0 * rung).min(self.usual))
        } else if gained == 0 || gained < halved.len() || is_dear {
            Outcome::Failed
        } else if deviation > rung {
            Outcome::Dearer(deviation)
        } else if deviation > self.within {
            Outcome::BeyondTolerance
        } else {
            for (window, part) in parts {
                draft.adopt(&part);
                draft.copy_to_images(window, self.group);
            }
            return Outcome::Removed;
        };
        halved.into_iter().rev().for_each(|halved| draft.rejoin(halved));
        outcome
    }

    /// Halves so many of the spans at a wobble, the longest first, and their images.
    fn halve(&self, draft: &mut Draft, wobble: &Wobble, count: usize) -> Option<Vec<Halved>> {
        let [from, to] = wobble.sources;
        let near = covering(draft, [from - 1e-3, to + 1e-3]);
        let mut spans: Vec<usize> =
            draft.spans(near).filter(|span| draft.can_halve(*span)).collect();
        let middle = draft.span_at(wobble.middle());
        let length = |span: &usize| {
            let polygon = draft.net.blend(*span, &draft.net.points);
            polygon[0].distance(polygon[polygon.len() - 1])
        };
        spans.sort_by(|a, b| {
            (*b == middle).cmp(&(*a == middle)).then(length(b).total_cmp(&length(a)))
        });
        let chosen = draft.orbit(spans.get(..count)?, self.group);
        let is_new = count < 2 || chosen != draft.orbit(&spans[..count - 1], self.group);
        is_new.then(|| chosen.into_iter().rev().map(|span| draft.halve(span)).collect())
    }
}

/// The spans that stand for the sources from one to another.
fn covering(draft: &Draft, [from, to]: [f64; 2]) -> Window {
    let (first, last) = (draft.span_at(from + 1e-9), draft.span_at(to - 1e-9));
    Window { first, count: (last + draft.len() - first) % draft.len() + 1 }
}
