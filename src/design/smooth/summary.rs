//! The report on a job, from the document that it made.

use super::copies;
use super::job::{Job, Owners};
use super::options::Keep;
use super::report::{Change, Concession, Smoothed, Status, Tally};
use super::task::{Outcome, Task};
use crate::design::{Document, Place};
use crate::geometry::curve::distance::Chain;
use crate::geometry::{Bezier, Run};

impl Job<'_> {
    pub fn report(&self, outcomes: &[Outcome], after: &Document, owners: &Owners) -> Smoothed {
        let firsts = self.document.first_numbers();
        // Each task's segments now, in its own order.
        let mut places: Vec<Vec<usize>> = vec![Vec::new(); self.tasks.len()];
        for (path, owners) in
            owners.iter().enumerate().filter(|(path, _)| !self.copies.is_follower(*path))
        {
            let start = (0..owners.len())
                .find(|index| owners[*index] != owners[owners.len() - 1])
                .filter(|_| after.paths[path].closed);
            for segment in
                (0..owners.len()).map(|index| (index + start.unwrap_or(0)) % owners.len())
            {
                owners[segment].into_iter().for_each(|task| places[task].push(segment));
            }
        }
        let curves = |number: usize| {
            let (run, tasks) = &self.runs[number];
            let path = self.tasks[tasks.start].path;
            let now = places[tasks.clone()]
                .iter()
                .flatten()
                .filter_map(|&segment| after.curve(Place { path, segment }));
            let now = now.filter(|curve| curve.start_tangent().is_some());
            [run.curves(&self.document.paths[path].segments), now.cloned().collect::<Vec<Bezier>>()]
        };
        let change = |(number, (run, tasks)): (usize, &(Run, std::ops::Range<usize>))| {
            let (outcomes, tasks) = (&outcomes[tasks.clone()], &self.tasks[tasks.clone()]);
            let mended = || outcomes.iter().filter_map(Outcome::mended);
            let mut change = Change {
                path: tasks[0].path,
                segments: run
                    .segments
                    .iter()
                    .map(|segment| firsts[tasks[0].path] + segment)
                    .collect(),
                closed: run.closed,
                status: tasks
                    .iter()
                    .zip(outcomes)
                    .map(|(task, outcome)| status(task, outcome))
                    .max_by_key(rank)
                    .unwrap_or(Status::Unchanged),
                before: tasks[0].before,
                after: mended().next().map_or(tasks[0].before, |mended| mended.after),
                deviation: mended().map(|mended| mended.deviation).fold(0.0, f64::max),
                reason: outcomes.iter().find_map(Outcome::reason).map(String::from),
                kept: 0,
                gave_way: Concession::greatest(
                    mended().flat_map(|mended| mended.gave_way.iter().copied()),
                ),
            };
            let is_cut = tasks.len() > 1 || run.closed != tasks[0].run.closed;
            if is_cut || self.options.step.is_some() {
                let [old, new] = curves(number);
                change.after =
                    if new.is_empty() { Tally::default() } else { Tally::of(&new, run.closed) };
                if old != new && !new.is_empty() {
                    change.deviation = Chain::new(&old).deviation(&Chain::new(&new));
                }
                if is_cut {
                    (change.before, change.kept) =
                        (Tally::of(&old, run.closed), tasks.len() - usize::from(!run.closed));
                    change.status = std::cmp::max_by_key(change.status, Status::Kept, rank);
                }
            }
            change
        };
        let mut runs: Vec<Change> = self.runs.iter().enumerate().map(change).collect();
        copies::report(&self.copies, curves, &firsts, &mut runs);

        let replaced =
            self.tasks.iter().zip(outcomes).filter(|(_, outcome)| outcome.mended().is_some());
        let (mut absorbed, mut lines_replaced) = (0, 0);
        for (task, _) in replaced {
            match task.drawn.iter().filter(|curve| curve.degree() == 1).count() {
                1 => absorbed += self.copies.count(task.path),
                lines => lines_replaced += lines,
            }
        }
        Smoothed {
            units: self.document.units,
            within: self.within,
            max_deviation: runs.iter().map(|run| run.deviation).fold(0.0, f64::max),
            before: runs.iter().map(|run| run.before).sum(),
            after: runs.iter().map(|run| run.after).sum(),
            absorbed,
            lines_replaced,
            lines_left: self.polyline_segments.saturating_sub(lines_replaced),
            rounding: None,
            warnings: Vec::new(),
            runs,
        }
    }

    /// What was not done as was asked, because of the file.
    pub fn warnings(&self, outcomes: &[Outcome]) -> Vec<String> {
        let is_changed = |number: &usize| outcomes[*number].mended().is_some();
        let animation = |number: &usize| {
            self.document.paths[self.tasks[*number].path].markup.as_ref()?.animation
        };
        let is_animated = |number: &usize| self.options.in_place && animation(number).is_some();
        let count =
            |is_counted: &dyn Fn(&usize) -> bool| (0..self.tasks.len()).filter(is_counted).count();
        let kept = count(&|number| is_animated(number) && is_changed(number));
        let left = count(&|number| is_animated(number) && outcomes[*number].reason().is_some());
        let converted = count(&|number| {
            self.options.keep == Keep::Structure
                && self.tasks[*number].keep == Keep::Shape
                && is_changed(number)
        });
        let warnings = [
            (
                kept,
                format!(
                    "{kept} of the runs are animated, so they kept their commands; their key frames were not smoothed"
                ),
            ),
            (
                left,
                format!(
                    "{left} of the runs are animated, and were left alone, since they must keep their commands"
                ),
            ),
            (
                converted,
                format!(
                    "the file cannot hold the weights or the degree of {converted} of the runs, so they kept only their shape"
                ),
            ),
        ];
        warnings.into_iter().filter(|(count, _)| *count > 0).map(|(_, warning)| warning).collect()
    }
}

fn status(task: &Task, outcome: &Outcome) -> Status {
    match outcome {
        Outcome::Mended(mended) => mended.status,
        Outcome::Left(reason)
            if task.before.joints_not_g2 > 0
                || (task.must_change && task.before.segments == 0 && reason.is_some()) =>
        {
            Status::Failed
        }
        Outcome::Left(_) => Status::Unchanged,
    }
}

/// A run of several tasks has the status of the highest rank among theirs.
fn rank(status: &Status) -> usize {
    [Status::Unchanged, Status::Kept, Status::Arc, Status::Smoothed, Status::Failed]
        .iter()
        .position(|other| other == status)
        .unwrap_or(0)
}
