//! A document's tasks, the order in which they are mended, and the document that they make.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::ops::Range;

use rayon::prelude::*;

use super::assemble::{self, Replacement};
use super::division::{Division, divide};
use super::intent::borders::{self, Borders};
use super::intent::contacts::Neighbours;
use super::intent::{Intent, likeness, mirrors};
use super::lattice::Given;
use super::mender::{Member, Mender};
use super::options::{DEFAULT_SHARE, Keep, Options};
use super::report::Status;
use super::task::{Candidate, Mended, Outcome, Task};
use super::{copies, rounding};
use crate::design::document::copies::{Copies, HELD};
use crate::design::{Document, Intersection, Place};
use crate::geometry::{Aabb, Run};
use crate::{Cancelled, Progress};

/// A run that comes to cross a contour is tried again with this share of its deviation, this often.
const RETREAT: (f64, u32) = (0.45, 3);

pub struct Job<'a> {
    pub document: &'a Document,
    pub options: &'a Options,
    pub within: f64,
    /// In the order of their paths.
    pub tasks: Vec<Task<'a>>,
    /// Each run, and its tasks.
    pub runs: Vec<(Run, Range<usize>)>,
    /// Those that follow have no tasks.
    pub copies: Copies,
    /// The lines that seem to stand for curves.
    pub polyline_segments: usize,
    extent: Option<Aabb>,
}

/// For each segment of each path, the task that it belongs to.
pub type Owners = Vec<Vec<Option<usize>>>;

/// What is known of a task between tries.
#[derive(Clone)]
struct Attempt {
    within: f64,
    retreats: u32,
    is_due: bool,
}

impl<'a> Job<'a> {
    pub fn new(document: &'a Document, options: &'a Options) -> Self {
        let extent = document.extent();
        let usual = DEFAULT_SHARE * extent.map_or(0.0, Aabb::diagonal);
        let within = options.within.unwrap_or(usual);
        let only: Option<BTreeSet<Place>> =
            options.only.as_ref().map(|places| places.iter().copied().collect());
        let copies = copies::find(document, options, only.as_ref());
        let of_path = |path: (usize, &'a _)| match copies.is_follower(path.0) {
            true => Division::default(),
            false => divide(path, options, only.as_ref(), [within, usual]),
        };
        let divisions: Vec<Division> = document.paths.par_iter().enumerate().map(of_path).collect();
        let polyline_segments = divisions.iter().map(|division| division.polyline_segments).sum();
        let (mut tasks, mut runs) = (Vec::<Task>::new(), Vec::new());
        for (run, parts) in divisions.into_iter().flat_map(|division| division.runs) {
            runs.push((run, tasks.len()..tasks.len() + parts.len()));
            tasks.extend(parts);
        }
        tasks
            .iter_mut()
            .filter(|task| copies.is_held(task.path))
            .for_each(|task| task.held = Some(HELD));
        Self { document, options, within, tasks, runs, copies, polyline_segments, extent }
    }

    pub fn may_change(&self, path: usize) -> bool {
        self.tasks.binary_search_by_key(&path, |task| task.path).is_ok()
            || self.copies.is_follower(path)
    }

    /// The outcome of each task. With them, no contours cross that did not.
    pub fn run(&mut self, progress: &Progress) -> Result<Vec<Outcome>, Cancelled> {
        let Some(extent) = self.extent.filter(|_| !self.tasks.is_empty()) else {
            return Ok(Vec::new());
        };
        let neighbours = Neighbours::of(self.document, extent.diagonal());
        let borders = Borders::find(&mut self.tasks, &neighbours);
        let shares = |task: usize, place: Place| {
            borders.owner(place).is_some_and(|other| borders.are_shared([task, other]))
        };
        neighbours.pin(&mut self.tasks, self.options.corner, shares);
        let likeness_size = extent.diagonal().min(self.within / DEFAULT_SHARE);
        if !self.options.free {
            mirrors::even_out(&mut self.tasks, extent.centre(), likeness_size, |task| {
                !borders.is_shared(task)
            });
            // A copy follows its leader, and what is not chosen is meant to stay behind.
            if self.options.only.is_none() && self.copies.followers().next().is_none() {
                mirrors::mark_unpaired(
                    &mut self.tasks,
                    self.document,
                    extent.centre(),
                    likeness_size,
                );
            }
        }
        let mender = Mender {
            options: self.options,
            intent: Intent::of(self.document),
            diagonal: extent.diagonal(),
            likeness_size,
        };
        let attempt = |task: &Task| Attempt {
            within: self.copies.allowance(task.path, self.within),
            retreats: 0,
            is_due: true,
        };
        let mut attempts: Vec<Attempt> = self.tasks.iter().map(attempt).collect();
        let mut outcomes = vec![Outcome::Left(None); self.tasks.len()];
        let mut progress = progress.part(0.0, 0.9);
        loop {
            let (waves, mut done) = (borders.waves(), 0);
            for wave in waves {
                let share = |done: usize| done as f64 / self.tasks.len() as f64;
                let part = progress.part(share(done), share(done + wave.len()));
                done += wave.len();
                self.mend(&mender, &borders, &wave, (&mut attempts, &mut outcomes), &part)?;
            }
            attempts.iter_mut().for_each(|attempt| attempt.is_due = false);
            let blamed = self.blamed(&outcomes, &borders, &attempts);
            if blamed.is_empty() {
                return Ok(outcomes);
            }
            for number in blamed {
                let Attempt { within, retreats, .. } = attempts[number];
                let deviation = outcomes[number].mended().map_or(within, |mended| mended.deviation);
                attempts[number] =
                    Attempt { within: RETREAT.0 * deviation, retreats: retreats + 1, is_due: true };
            }
            progress = progress.part(1.0, 1.0);
        }
    }

    /// Mends each class of a wave that has a task which is due, or which follows one.
    fn mend(
        &self,
        mender: &Mender,
        borders: &Borders,
        wave: &[usize],
        (attempts, outcomes): (&mut [Attempt], &mut [Outcome]),
        progress: &Progress,
    ) -> Result<(), Cancelled> {
        let lead = |leader: usize| {
            Some((&outcomes[leader].mended()?.candidate.curves[..], self.tasks[leader].run.closed))
        };
        let following = |&number: &usize| match &borders.followed[number][..] {
            [] => Cow::Borrowed(&self.tasks[number]),
            followed => Cow::Owned(borders::following(&self.tasks[number], followed, lead)),
        };
        let tasks: Vec<Cow<Task>> = wave.iter().map(following).collect();
        let tasks: Vec<&Task> = tasks.iter().map(|task| &**task).collect();
        let is_due = |number: usize| {
            attempts[number].is_due
                || borders.followed[number].iter().any(|border| attempts[border.leader].is_due)
        };
        let mut classes = likeness::classes(&tasks, mender.likeness_size);
        classes.retain(|class| class.iter().any(|member| is_due(wave[member.task])));

        // Among many runs, progress is counted in runs.
        let (step, inner) =
            (progress.steps(classes.len()), progress.part(0.0, 1.0 / classes.len() as f64));
        let mend = |class: &Vec<likeness::Member>| {
            step()?;
            let member = |member: &likeness::Member| Member {
                task: tasks[member.task],
                likeness: member.likeness,
                is_shared: borders.is_shared(wave[member.task]),
            };
            let members: Vec<Member> = class.iter().map(member).collect();
            let tries = || class.iter().map(|member| &attempts[wave[member.task]]);
            let within = tries().map(|attempt| attempt.within).fold(f64::INFINITY, f64::min);
            let retreats = tries().map(|attempt| attempt.retreats).max().unwrap_or(0);
            let mut found = if retreats > RETREAT.1 {
                members.iter().map(|member| mender.left(member.task, None, self.within)).collect()
            } else {
                let tighter = rounding::tolerance(within, self.options.step);
                let found = mender.mend(&members, tighter, &inner)?;
                // G2 comes before leaving room for the grid.
                let has_failed =
                    found.iter().any(|outcome| matches!(outcome, Outcome::Left(Some(_))));
                if has_failed && tighter < within {
                    mender.mend(&members, within, &inner)?
                } else {
                    found
                }
            };
            for (member, outcome) in members.iter().zip(&mut found).filter(|_| retreats > 0) {
                if let Outcome::Left(reason) = outcome {
                    *reason = (!member.task.is_g2())
                        .then(|| "every G2 curve that was found crosses a contour".into());
                }
            }
            if let Some(step) = self.options.step {
                let mut given = Given::new();
                for (member, outcome) in class.iter().zip(&mut found) {
                    let (task, followed) =
                        (tasks[member.task], &borders.followed[wave[member.task]]);
                    let leaders: Vec<&Mended> = followed
                        .iter()
                        .filter_map(|border| outcomes[border.leader].mended())
                        .collect();
                    given.extend(leaders.iter().flat_map(|leader| leader.rounded_points()));
                    // What its leaders leave for the grid's sake is no failure of its own.
                    if !task.frozen.contains(&false)
                        && !leaders.is_empty()
                        && leaders.iter().all(|leader| leader.status == Status::Unchanged)
                    {
                        *outcome = Mended::as_it_starts(task, Status::Unchanged).into();
                    }
                }
                mender.round(&members, &mut found, step, within, &given);
            }
            Ok(found)
        };
        let found: Vec<Vec<Outcome>> =
            classes.par_iter().with_max_len(1).map(mend).collect::<Result<_, Cancelled>>()?;
        for (member, outcome) in classes.iter().flatten().zip(found.into_iter().flatten()) {
            (outcomes[wave[member.task]], attempts[wave[member.task]].is_due) = (outcome, true);
        }
        Ok(())
    }

    /// The tasks whose new curves cross a contour, and that can still retreat.
    fn blamed(
        &self,
        outcomes: &[Outcome],
        borders: &Borders,
        attempts: &[Attempt],
    ) -> BTreeSet<usize> {
        let (after, owners) = self.assemble(outcomes, |mended| &mended.candidate);
        let tasks_of = |crossing: &Intersection| {
            crossing.between.map(|place| *owners[place.path].get(place.segment)?)
        };
        let is_meant = |crossing: &Intersection| {
            let tasks = tasks_of(crossing);
            let mut pins = tasks.iter().flatten().flat_map(|task| &self.tasks[*task].pins);
            let is_border = tasks[0].zip(tasks[1]).is_some_and(|(a, b)| borders.are_shared([a, b]))
                && crossing.is_grazing();
            is_border
                || pins.any(|pin| {
                    pin.point.distance(crossing.position)
                        <= if crossing.is_grazing() { 20.0 } else { 0.2 } * self.within
                })
        };
        let crossings = after.new_crossings(self.document, self.within);
        let tasks =
            crossings.iter().filter(|crossing| !is_meant(crossing)).flat_map(tasks_of).flatten();
        let moved = tasks
            .filter(|task| outcomes[*task].mended().is_some_and(|mended| mended.deviation > 0.0));
        // A border retreats with its leader.
        let with_leaders = moved.flat_map(|task| {
            borders.followed[task].iter().map(|border| border.leader).chain([task])
        });
        with_leaders.filter(|task| attempts[*task].retreats <= RETREAT.1).collect()
    }

    /// The new document, with the curves that `pick` takes from each task that was mended.
    pub fn assemble(
        &self,
        outcomes: &[Outcome],
        pick: impl Fn(&Mended) -> &Candidate,
    ) -> (Document, Owners) {
        let (mut after, mut owners) =
            (self.document.clone(), vec![Vec::new(); self.document.paths.len()]);
        let numbered: Vec<(usize, &Task)> = self.tasks.iter().enumerate().collect();
        for tasks in numbered.chunk_by(|a, b| a.1.path == b.1.path) {
            let index = tasks[0].1.path;
            let unchanged: Vec<Candidate> = tasks
                .iter()
                .map(|(_, task)| Candidate { moved: Some(Vec::new()), ..task.drawn.clone().into() })
                .collect();
            let replacement = |place: usize| {
                let ((number, task), unchanged) = (tasks[place], &unchanged[place]);
                let candidate = outcomes[number].mended().map_or(unchanged, &pick);
                let keeps_structure = candidate.moved.is_some()
                    || (task.keep == Keep::Structure && candidate.curves.len() == task.drawn.len());
                Replacement { number, run: &task.run, candidate, keeps_structure }
            };
            let replacements: Vec<Replacement> = (0..tasks.len()).map(replacement).collect();
            if tasks.iter().any(|(number, _)| outcomes[*number].mended().is_some()) {
                owners[index] = assemble::replace(&mut after.paths[index], &replacements);
            } else {
                owners[index] = vec![None; after.paths[index].segments.len()];
                for (number, task) in tasks {
                    task.run
                        .segments
                        .iter()
                        .for_each(|segment| owners[index][*segment] = Some(*number));
                }
            }
        }
        self.copies.follow(self.document, &mut after);
        for (index, follower) in self.copies.followers() {
            owners[index] = owners[follower.leader].clone();
        }
        (after, owners)
    }
}
