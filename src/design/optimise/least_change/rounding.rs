//! Round numbers for most of a draft's points.
//!
//! A joint has two equations, so one handle at each can keep it G2 while the rest are rounded.

use glam::DVec3;

use super::draft::Draft;
use super::search::Search;
use super::subproblem::{Context, Room};

impl Search<'_, '_> {
    /// The draft with its anchors, and one handle at each joint, where `round` puts them, if the
    /// other handles can make up for that. Arcs, and spans that have not moved, are not rounded.
    pub fn rounded(&self, draft: &Draft, round: impl Fn(DVec3) -> DVec3) -> Option<Draft> {
        let mut part = draft.part(draft.whole(), self.group);
        let (model, new) = (part.draft.clone(), &mut part.draft);
        let (count, spans) = (model.len(), &model.net.spans);
        let mut is_decided = model.net.is_fixed.clone();
        let mut is_rounded = vec![false; is_decided.len()];
        for (span, stretch) in spans.iter().zip(&model.stretches) {
            let is_whole = stretch.sources.iter().all(|source| source.fract() == 0.0);
            let is_still =
                is_whole && span.controls.iter().all(|i| model.net.points[*i] == model.homes[*i]);
            for &index in span.controls.iter().filter(|_| is_still || span.controls.len() == 3) {
                is_decided[index] = true;
                new.net.is_fixed[index] |= is_still;
            }
        }
        // Decides for a span's point and for all its images, and says whether it is rounded.
        let mut decide = |span: usize, place: usize, rounds: bool| {
            if !is_decided[spans[span].controls[place]] {
                for symmetry in self.group {
                    let controls = &spans[model.image(span, symmetry)].controls;
                    let index = controls
                        [symmetry.order.control(place, controls.len()).min(controls.len() - 1)];
                    (is_decided[index], is_rounded[index]) = (true, rounds);
                }
            }
            is_rounded[spans[span].controls[place]]
        };
        let is_along_axis = |tangent: DVec3| tangent.abs().max_element() == 1.0;
        let last = |span: usize| spans[span].controls.len() - 2;
        for (end, (span, place)) in
            model.net.ends.into_iter().flatten().zip([(0, 1), (count - 1, last(count - 1))])
        {
            decide(span, place, end.tangent.is_some_and(is_along_axis));
        }
        for span in usize::from(!model.net.is_closed())..count {
            let (anchor, before) = (&spans[span].anchor, (span + count - 1) % count);
            let directions =
                anchor.tangent.into_iter().chain(anchor.levels.iter().map(|level| level.normal));
            let may_round =
                directions.into_iter().all(is_along_axis) && spans[span].pins.is_empty();
            decide(span, 0, may_round && anchor.position.is_none());
            // An arc or a span that stays leaves no freedom to spare.
            let may_round =
                may_round && [before, span].iter().all(|side| spans[*side].controls.len() > 3);
            let is_taken = decide(before, last(before), may_round);
            decide(span, 1, may_round && !is_taken);
        }
        for index in (0..is_rounded.len()).filter(|index| is_rounded[*index]) {
            new.net.points[index] = round(model.net.points[index]);
        }
        // Levels stay as they are, round or not.
        for span in 0..count {
            let before = (span + count - 1) % count;
            let at_joint = [
                spans[before].controls[last(before)],
                spans[span].controls[0],
                spans[span].controls[1],
            ];
            for level in &spans[span].anchor.levels {
                for index in at_joint.into_iter().filter(|index| is_rounded[*index]) {
                    let point = new.net.points[index];
                    new.net.points[index] = point - level.normal * level.height(point);
                }
            }
        }
        new.shift(Vec::new());
        new.net
            .is_fixed
            .iter_mut()
            .zip(is_rounded)
            .for_each(|(is_fixed, is_rounded)| *is_fixed |= is_rounded);
        new.homes.clone_from(&model.net.points);

        let context =
            Context { original: &self.context().conceded(&model, model.whole()), ..self.context() };
        context
            .conform(
                &model,
                new,
                Room { unit: self.usual, ceiling: self.within, yields_from: None },
            )
            .ok()?;
        let mut rounded = draft.clone();
        rounded.adopt(&part);
        Some(rounded)
    }
}
