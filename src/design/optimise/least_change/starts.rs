//! The G2 curves that the search starts from, and the best that they lead to.

use super::draft::Draft;
use super::jumps::Joined;
use super::layout::Kinds;
use super::search::Search;
use super::subproblem::{Context, Room};
use super::wobbles::MAX_SLIDE;
use crate::Cancelled;

/// A G2 curve is sought within the usual tolerance, and failing that within this many times it.
const FAR: f64 = 64.0;
/// It is sought within these shares of it too, if the first is not. The curve that moves least on
/// the whole may move far in one place, and gain a turn there.
const TIGHTER: [f64; 4] = [0.5, 0.22, 0.1, 0.04];
/// Beyond so many of them, only while each start has more turns than the original.
const ALWAYS: usize = 2;
/// The rounds of halving for a first G2 curve, and for a tighter one. Each quarters the movement
/// that a jump needs, and halves what a kink does.
const ROUNDS: [usize; 2] = [6, 2];

impl Search<'_, '_> {
    /// The nearest fair curve, if there is a G2 one within the tolerance. It starts from a B-spline's
    /// draft if one is given.
    pub fn run(&self, spline: Option<Draft>) -> Result<Option<Draft>, Cancelled> {
        let start = |is_wary: bool| match (&spline, self.kinds) {
            (Some(draft), _) => draft.clone(),
            (None, Some(kinds)) => {
                Draft::of_shape(self.original, self.is_planar, kinds, (self.usual, is_wary))
            }
            (None, None) => Draft::of_structure(self.original, self.is_planar),
        };
        let has_arcs =
            self.kinds.is_some() && self.original.segments.iter().any(|segment| segment.is_arc);
        let join = |ceiling: f64, rounds: usize| {
            let joined = self.join(start(false), ceiling, rounds)?;
            if has_arcs && joined.as_ref().is_none_or(|joined| joined.share > 1.0) {
                let both = [joined, self.join(start(true), ceiling, rounds)?].into_iter().flatten();
                return Ok(both.min_by(|a, b| a.share.total_cmp(&b.share)));
            }
            Ok(joined)
        };
        // These starts do not depend on the tolerance, which only says which of them may be used.
        let first = join(self.usual, ROUNDS[0])?
            .map_or_else(|| join(FAR * self.usual, ROUNDS[0]), |first| Ok(Some(first)))?;
        let mut starts = Vec::from_iter(first);
        for (number, ceiling) in TIGHTER.map(|share| share * self.usual).into_iter().enumerate() {
            if number >= ALWAYS
                && starts.iter().any(|start| self.turns(&start.draft) <= self.turns_before)
            {
                break;
            }
            if starts.last().is_some_and(|last| last.deviation > ceiling) {
                let Some(tighter) = join(ceiling, ROUNDS[1])? else { break };
                // It must not pass a limit further than the first, have many more spans, or slide its points far.
                let slide = starts[0].draft.slide().max(MAX_SLIDE * self.usual);
                let is_as_good = (self.kinds.is_some() || tighter.draft.slide() <= slide)
                    && tighter.share <= starts[0].share.max(1.0)
                    && tighter.draft.len() <= starts[0].draft.len() + 2 * self.group.len();
                starts.extend(is_as_good.then_some(tighter));
            }
        }
        starts.retain(|start| start.deviation <= self.within);
        if starts.is_empty() && self.within != self.usual {
            starts.extend(join(self.within, ROUNDS[0])?);
        }
        let found: Vec<Draft> =
            starts.into_iter().map(|start| self.unwobbled(start)).collect::<Result<_, _>>()?;
        let best = found.into_iter().min_by_key(|draft| (self.turns(draft), draft.len()));
        // Arcs that rounding has left at odds may keep their look with fewer turns as cubics.
        let turns =
            |draft: &Option<Draft>| draft.as_ref().map_or(usize::MAX, |draft| self.turns(draft));
        let Some(kinds) = self
            .kinds
            .filter(|kinds| has_arcs && kinds.has_arcs && turns(&best) > self.turns_before)
        else {
            return Ok(best);
        };
        let cubics =
            Search { kinds: Some(Kinds { has_arcs: false, ..kinds }), ..self.clone() }.run(None)?;
        Ok(
            if turns(&cubics).saturating_add(1) < turns(&best)
                && turns(&cubics) <= self.turns_before + 2
            {
                cubics
            } else {
                best
            },
        )
    }

    fn unwobbled(&self, mut joined: Joined) -> Result<Draft, Cancelled> {
        self.progress.report(0.3)?;
        let conceded = self.context().conceded(&joined.draft, joined.draft.whole());
        Search { original: &conceded, ..self.clone() }
            .unwobble(&mut joined.draft, joined.deviation)?;
        Ok(joined.draft)
    }

    /// A draft for a curve that is nearly this search's original, changed as little as can be so
    /// that it keeps this one's ends and anchors, with no more turns.
    pub fn conformed(&self, draft: &Draft) -> Option<Draft> {
        let context =
            Context { original: &self.context().conceded(draft, draft.whole()), ..self.context() };
        let mut part = draft.part(draft.whole(), self.group);
        part.draft.homes.clone_from(&part.draft.net.points);
        let (mut held, mut conformed) = (part.draft.clone(), draft.clone());
        held.hold_to(self.original);
        let room = Room { unit: self.usual, ceiling: self.within, yields_from: None };
        context.conform(&part.draft, &mut held, room).ok()?;
        part.draft = held;
        conformed.hold_to(self.original);
        conformed.adopt(&part);
        Some(conformed)
    }
}
