//! What all runs share, and the two searches with their results judged.

use super::class::{self, Run, Tolerances};
use super::intent::likeness::Likeness;
use super::intent::{self, Intent};
use super::options::{DEFAULT_SHARE, Keep, Options};
use super::report::{Limit, Status};
use super::task::{Candidate, Mended, Outcome, Task};
use super::{digits, refit, structure};
use crate::design::optimise::Halt;
use crate::design::optimise::least_change::Original;
use crate::{Cancelled, Progress};

/// A run moves by at most this share of its own size, so that a detail smaller than the tolerance
/// is still that detail. The second is what is usual for it.
pub const OF_RUN_SIZE: [f64; 2] = [0.1, 0.02];
/// With `free`, a run that is G2 already gains at most this many segments for each turn that it loses.
const SEGMENTS_FOR_A_TURN: usize = 16;

/// What all runs share.
pub struct Mender<'a> {
    pub options: &'a Options,
    pub intent: Intent<'a>,
    /// The drawing's.
    pub diagonal: f64,
    /// The same, or less under a tight tolerance. Runs are alike to a share of it.
    pub likeness_size: f64,
}

/// A run of a class.
#[derive(Clone, Copy)]
pub struct Member<'a> {
    pub task: &'a Task<'a>,
    pub likeness: Likeness,
    /// Whether another run lies along it.
    pub is_shared: bool,
}

impl Mender<'_> {
    /// A task's curves, with what they are to keep.
    pub fn original(&self, task: &Task, within: f64) -> Original {
        let reach = 2.0 * within.max(self.usual(task));
        if self.options.free { intent::free(task) } else { self.intent.original(task, reach) }
    }

    pub fn usual(&self, task: &Task) -> f64 {
        (DEFAULT_SHARE * self.diagonal).min(OF_RUN_SIZE[1] * task.size())
    }

    pub fn new_degree(&self, task: &Task) -> Option<usize> {
        self.options.degree.filter(|degree| {
            task.curves.iter().any(|curve| curve.degree() != *degree || curve.is_rational())
        })
    }

    /// Whether it is as is asked, but for its turns. A run that its file would approximate would not
    /// be G2 there.
    pub fn may_stay(&self, task: &Task) -> bool {
        task.is_g2() && task.curves.iter().all(|curve| self.options.kinds.holds(curve))
    }

    /// The most turns that a new curve may have, if any new curve could be better.
    pub fn most_turns(&self, task: &Task) -> Option<usize> {
        if self.may_stay(task) {
            task.before.turns.checked_sub(usize::from(self.new_degree(task).is_none()))
        } else {
            Some(usize::MAX)
        }
    }

    /// A run that no search has bettered. It may still have to take the curves that it starts from.
    pub fn left(&self, task: &Task, reason: Option<String>, within: f64) -> Outcome {
        if task.must_change
            && let Some(mended) =
                task.judge(task.curves.clone().into(), self.options, within, usize::MAX)
        {
            return mended.into();
        } else if task.must_change && task.frozen.contains(&true) {
            // A border must follow its leader even if the rest cannot be mended.
            return Mended { reason, ..Mended::as_it_starts(task, Status::Failed) }.into();
        }
        let at_degree =
            |degree: usize| format!("it is G2 as it is, and would gain turns at degree {degree}");
        Outcome::Left(if self.may_stay(task) {
            self.new_degree(task).map(at_degree)
        } else {
            reason
        })
    }

    /// The first candidate that passes, with the limits that it passes, and with short numbers.
    pub fn judged(&self, run: &Run, candidates: Vec<Candidate>, within: f64) -> Option<Mended> {
        let (task, most_turns) = (run.task, self.most_turns(run.task)?);
        let judge = |candidate: Candidate| {
            let mended = task.judge(candidate, self.options, within, most_turns)?;
            Some(Mended {
                gave_way: self.intent.concessions(task, &run.original, &mended.candidate.curves),
                ..mended
            })
        };
        let limits = |mended: &Mended| {
            mended.gave_way.iter().map(|concession| concession.limit).collect::<Vec<_>>()
        };
        let mut passed = candidates.into_iter().filter_map(judge);
        let mut best = passed.next()?;
        if !best.gave_way.is_empty() {
            best = passed.fold(best, |best, next| {
                if next.gave_way.len() < best.gave_way.len() { next } else { best }
            });
        }
        let coarsest = digits::coarsest(task, self.options, within.min(self.usual(task)))
            .filter(|_| best.candidate.moved.is_none());
        let mut shorter = coarsest
            .into_iter()
            .flat_map(|coarsest| digits::ever_finer(task, &best.candidate, coarsest));
        let is_as_good = |short: &Mended| {
            short.after.turns <= best.after.turns
                && limits(short).iter().all(|limit| limits(&best).contains(limit))
        };
        let short = shorter.find_map(|curves| judge(curves.into()).filter(is_as_good));
        drop(shorter);
        Some(short.unwrap_or(best))
    }

    pub fn least_change(
        &self,
        runs: &[Run],
        within: f64,
        symmetric: f64,
        progress: &Progress,
    ) -> Result<Vec<Option<Mended>>, Cancelled> {
        let tolerances = Tolerances { within, usual: self.usual(runs[0].task), symmetric };
        let candidates = class::least_change(runs, self.options, tolerances, progress)?;
        let judged = |(run, candidates): (&Run, Vec<Candidate>)| {
            let mended = self.judged(run, candidates, within)?;
            mended
                .gave_way
                .iter()
                .all(|concession| concession.limit != Limit::Contact)
                .then_some(mended)
        };
        Ok(runs.iter().zip(candidates).map(judged).collect())
    }

    pub fn fewest_turns(
        &self,
        run: &Run,
        within: f64,
        share: f64,
        progress: &Progress,
    ) -> Result<Option<Mended>, Halt> {
        let (task, search) = (run.task, run.task.search(share * within, progress));
        let candidates = match task.keep {
            Keep::Shape => refit::splines(task, self.options.degree.unwrap_or(3), &search)?,
            Keep::Structure => structure::fewest_turns(task, &search)?,
        };
        let is_worth = |mended: &Mended| {
            let saved = task.before.turns.saturating_sub(mended.after.turns);
            !self.may_stay(task)
                || self.new_degree(task).is_some()
                || mended.after.segments <= task.before.segments + SEGMENTS_FOR_A_TURN * saved
        };
        Ok(candidates
            .into_iter()
            .find_map(|candidate| self.judged(run, vec![candidate], within).filter(is_worth)))
    }
}
