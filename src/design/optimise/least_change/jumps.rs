//! The first stage: every joint becomes G2.

use super::draft::{Draft, Window};
use super::original::{CELLS, Original};
use super::search::Search;
use super::subproblem::{Context, Room};
use crate::Cancelled;
use crate::design::optimise::net::Anchor;
use crate::geometry::{Continuity, DEFAULT_TOLERANCE};

/// A jump moves this many spans on each side of its own two. Further ones would hardly move.
const MARGIN: usize = 2;
/// A jump J between spans of length L takes a movement of about J L² over the first of these, and a
/// kink of angle θ one of θ L over the second.
const STIFFNESS: [f64; 2] = [25.0, 4.0];

/// More spans are tried for a window that takes more than this share of a limit. They are kept if
/// they bring it within the limit, or to the second share of what it took.
const STRAINED: f64 = 0.8;
const EARNED: f64 = 0.8;
/// A span is halved if it takes at least this share of what the worst in its window takes.
const WORTH_HALVING: f64 = 0.6;
/// In a window that has failed, each span is halved that needs this share of the greatest movement.
const NEEDY: f64 = 0.3;

/// A G2 draft.
pub struct Joined {
    pub draft: Draft,
    pub deviation: f64,
    /// The greatest share of a local limit that it takes.
    pub share: f64,
}

impl Search<'_, '_> {
    /// Makes a draft G2 within the ceiling, and within the local limits if halving its spans can.
    pub(super) fn join(
        &self,
        mut start: Draft,
        ceiling: f64,
        rounds: usize,
    ) -> Result<Option<Joined>, Cancelled> {
        let mut best: Option<Joined> = None;
        for _ in 0..if self.kinds.is_some() { rounds } else { 1 } {
            let (mut draft, mut deviation, mut share) = (start.clone(), 0.0f64, 0.0f64);
            let (mut is_g2, mut strained) = (true, Vec::new());
            let needs = needs(&start, self.original);
            let faulty: Vec<usize> = (0..start.len()).filter(|span| needs[*span] > 0.0).collect();
            let mut is_done = vec![false; start.len()];
            for window in
                start.windows(start.orbit(&faulty, self.group), self.margin(&start, MARGIN))
            {
                if is_done[window.first] {
                    continue;
                }
                self.progress.report(0.0)?;
                let spans: Vec<usize> = start.spans(window).collect();
                let need = spans.iter().map(|span| needs[*span]).fold(0.0, f64::max);
                let usual = self.usual.min(ceiling);
                let room = Room {
                    unit: need.clamp(1e-3 * usual, usual),
                    ceiling,
                    yields_from: Some(usual),
                };
                let mut part = draft.part(window, self.group);
                let result = self.context().join(&mut part.draft, room);
                is_g2 &= result.is_ok();
                let is_sound = result.is_ok();
                let (Ok(movement) | Err(movement)) = result;
                let worst = movement.shares.iter().copied().fold(0.0, f64::max);
                (deviation, share) = (deviation.max(movement.deviation), share.max(worst));
                if !is_sound || worst > STRAINED {
                    let source = |span: usize| part.draft.stretches[span].source(0.5);
                    let shares = movement.shares.iter().enumerate();
                    let shares = shares.map(|(span, share)| (start.span_at(source(span)), *share));
                    let is_needy =
                        |span: &usize| needs[*span] >= NEEDY * need && start.can_halve(*span);
                    strained.extend(if is_sound {
                        to_halve(&start, shares.collect())
                    } else {
                        spans.iter().copied().filter(is_needy).collect()
                    });
                }
                draft.adopt(&part);
                draft.copy_to_images(window, self.group);
                start.orbit(&spans, self.group).into_iter().for_each(|span| is_done[span] = true);
            }
            // More spans must earn their place by bringing the curve nearer to its limits.
            if is_g2
                && best.as_ref().is_none_or(|best| {
                    share < (EARNED * best.share).max(best.share.floor().min(1.0))
                })
            {
                best = Some(Joined { draft, deviation, share });
            } else if is_g2 {
                break;
            }
            if strained.is_empty() {
                break;
            }
            for span in start.orbit(&strained, self.group).into_iter().rev() {
                start.halve(span);
            }
        }
        Ok(best)
    }
}

/// For each span, about how far it must move for the joints at its ends, or to be its original again.
fn needs(draft: &Draft, original: &Original) -> Vec<f64> {
    let Ok(curves) = draft.net.curve().segments() else { return vec![0.0; draft.len()] };
    let mut needs = vec![0.0f64; curves.len()];
    for (span, curve) in
        curves.iter().enumerate().filter(|(span, _)| !draft.stretches[*span].is_frozen)
    {
        let sides = [(span + curves.len() - 1, span > 0), (span + 1, span + 1 < curves.len())];
        let length =
            curve.start().distance(curve.position(0.5)) + curve.end().distance(curve.position(0.5));
        for (at_end, (other, is_inner)) in [false, true].into_iter().zip(sides) {
            let other = &curves[other % curves.len()];
            let [before, after] = if at_end { [curve, other] } else { [other, curve] };
            if (is_inner || draft.net.is_closed())
                && Continuity::between(before, after, 1e-3 * DEFAULT_TOLERANCE) < Continuity::G2
            {
                let jump = before.curvature_jump_to(after) * length * length / STIFFNESS[0];
                let kink = before.angle_to(after).unwrap_or(0.0) * length / STIFFNESS[1];
                needs[span] += (jump + kink).max(f64::MIN_POSITIVE);
            }
        }
        let source = draft.stretches[span].source(0.5);
        let strayed = original.foot(curve.position(0.5), source).offset.length();
        let Anchor { tangent, .. } = draft.net.spans[span].anchor;
        let turned = tangent.zip(curve.start_tangent()).map_or(0.0, |(a, b)| a.distance(b));
        if strayed > 1e-7 * length || turned > 1e-9 {
            needs[span] += strayed + turned * length;
        }
    }
    needs
}

/// Among some spans, each with its strain, those that are strained most, or else their neighbours.
fn to_halve(draft: &Draft, strains: Vec<(usize, f64)>) -> Vec<usize> {
    let worst = strains.iter().map(|strain| strain.1).fold(0.0, f64::max);
    let mut chosen = Vec::new();
    for (place, &(span, strain)) in strains.iter().enumerate() {
        let beside = || {
            [place.wrapping_sub(1), place + 1].into_iter().filter_map(|place| strains.get(place))
        };
        if strain >= (WORTH_HALVING * worst).max(worst.min(STRAINED))
            && beside().all(|other| other.1 <= strain)
        {
            if draft.can_halve(span) {
                chosen.push(span);
            } else {
                chosen.extend(beside().map(|other| other.0).filter(|span| draft.can_halve(*span)));
            }
        }
    }
    chosen
}

impl Context<'_> {
    /// The original, with its local limits widened wherever a draft is beyond them.
    pub fn conceded(&self, draft: &Draft, window: Window) -> Original {
        let (mut conceded, curve) = (self.original.clone(), draft.net.curve());
        for span in draft.spans(window) {
            for t in (0..=CELLS).map(|step| step as f64 / CELLS as f64) {
                let foot = self
                    .original
                    .foot(curve.jet(span, t).derivatives[0], draft.stretches[span].source(t));
                conceded.give_way(foot.source, foot.offset.length() / 0.95);
            }
        }
        conceded
    }
}
