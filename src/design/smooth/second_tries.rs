//! Other curves for the runs whose least change is known to leave turns that need not be.

use super::class::Run;
use super::intent::likeness;
use super::mender::Mender;
use super::options::Keep;
use super::report::Tally;
use super::task::Mended;
use crate::design::optimise::Halt;
use crate::design::optimise::least_change::Original;
use crate::geometry::{Bezier, Continuity, DEFAULT_TOLERANCE, RunCurvature};
use crate::{Cancelled, Progress};

/// A turn of less prominence than this is worth new knots. They are tried from this share of the
/// usual tolerance up.
const WOBBLE: f64 = 0.5;
const LOWEST_RUNG: f64 = 1.0 / 64.0;
/// A run of so many segments, which turn through fewer radians than this on average, is a trace.
const TRACE: (usize, f64) = (5, 0.35);
/// An extreme may miss its level by this share of the usual tolerance, to spare an arc a turn.
pub const HAIR: f64 = 0.03;

impl Mender<'_> {
    /// A circle between two extremes cannot draw back, so a transition at one of them must overshoot
    /// or miss its level by a hair. If the first was `found`, this tries the second.
    pub fn eased<'a>(
        &self,
        runs: &[Run<'a>],
        found: &[Option<Mended>],
        within: f64,
        progress: &Progress,
    ) -> Result<Option<Vec<Option<Mended>>>, Cancelled> {
        let (task, loose) = (runs[0].task, |run: &Run<'_>| loosened_beside_arcs(&run.original));
        let turns = |found: &[Option<Mended>]| {
            found[0].as_ref().map_or(usize::MAX, |mended| mended.after.turns)
        };
        if task.keep != Keep::Shape
            || task.is_g2()
            || turns(found) <= task.before.turns
            || loose(&runs[0]).is_none()
        {
            return Ok(None);
        }
        let run = |run: &Run<'a>| Run {
            original: loose(run).unwrap_or_else(|| run.original.clone()),
            ..*run
        };
        let loose: Vec<Run> = runs.iter().map(run).collect();
        let mut eased = self.least_change(
            &loose,
            within,
            likeness::nearly(task, self.likeness_size),
            progress,
        )?;
        let mut is_slight = turns(&eased) < turns(found);
        for (run, mended) in runs.iter().zip(&mut eased) {
            let Some(mended) = mended else { return Ok(None) };
            mended.gave_way =
                self.intent.concessions(run.task, &run.original, &mended.candidate.curves);
            is_slight &=
                mended.gave_way.iter().all(|concession| concession.by < HAIR * self.usual(task));
        }
        Ok(is_slight.then_some(eased))
    }

    /// A B-spline's or a trace's `nearest` curve, or a farther one that loses wobbles which that cannot: with
    /// the least tolerance that does, and on new knots unless they are kept. At another degree it gets
    /// new knots anyway, and then as few as serve.
    pub fn rebuilt(
        &self,
        run: &Run,
        nearest: Option<Mended>,
        within: f64,
        progress: &Progress,
    ) -> Result<Option<Mended>, Cancelled> {
        let (task, is_converted) = (run.task, self.new_degree(run.task).is_some());
        let count = task.curves.len();
        let is_trace = task.keep == Keep::Shape
            && count >= TRACE.0
            && task.curves.iter().map(Bezier::turning).sum::<f64>() < TRACE.1 * count as f64;
        // New knots would not be at the extremes.
        let has_extremes = run
            .original
            .segments
            .iter()
            .any(|segment| !segment.anchor.levels.is_empty() || segment.is_arc);
        if !(task.spline.is_some() || is_trace)
            || (task.keep == Keep::Shape && has_extremes)
            || likeness::symmetries(task, likeness::exactly(task)).0.len() > 1
        {
            return Ok(nearest);
        }
        let has_wobbles = |curves: &[Bezier]| {
            let turns = RunCurvature::of(curves, task.run.closed).turns(DEFAULT_TOLERANCE);
            // A lone turn may be all that parts a curve from a spiral.
            turns.iter().any(|turn| turn.prominence < WOBBLE)
                || 3 * turns.len() > count
                || turns.len() == 1
        };
        let rank = |tally: Tally| (tally.turns, if is_converted { tally.segments } else { 0 });
        let (mut best, mut rung) = (nearest, LOWEST_RUNG * self.usual(task));
        while rung <= within
            && (is_converted
                || has_wobbles(best.as_ref().map_or(&task.curves, |best| &best.candidate.curves)))
        {
            let now = best.as_ref().map_or(task.before, |best| best.after);
            let pays = |new: &Mended| {
                let saved = now.turns.saturating_sub(new.after.turns);
                new.gave_way.is_empty()
                    && rank(new.after) < rank(now)
                    && new.after.segments <= now.segments + 2 * saved
            };
            match self.fewest_turns(run, rung, 1.0, progress) {
                Err(Halt::Cancelled) => return Err(Cancelled),
                found => best = found.ok().flatten().filter(pays).or(best),
            }
            let next = rung * if 4.0 * rung < self.usual(task) { 4.0 } else { 2.0 };
            rung = if rung < within { next.min(within) } else { next };
        }
        Ok(best)
    }
}

/// One whose extremes may leave their levels where they are jumps beside arcs, if it has such.
fn loosened_beside_arcs(original: &Original) -> Option<Original> {
    let (mut loosened, count, mut has_any) = (original.clone(), original.segments.len(), false);
    for (index, after) in loosened
        .segments
        .iter_mut()
        .enumerate()
        .filter(|(_, after)| !after.anchor.levels.is_empty())
    {
        let before = &original.segments[(index + count - 1) % count];
        if (before.is_arc || after.is_arc)
            && Continuity::between(&before.curve, &after.curve, DEFAULT_TOLERANCE) < Continuity::G2
        {
            (after.anchor.is_extreme, has_any) = (true, true);
            after.anchor.levels.clear();
        }
    }
    has_any.then_some(loosened)
}
