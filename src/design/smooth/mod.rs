//! Making whole runs fair: the same shape within a tolerance, with continuous curvature that turns
//! as seldom as can be found.
//!
//! ```
//! use fairway::design::smooth::{Options, smooth};
//!
//! let svg = r#"<svg xmlns="http://www.w3.org/2000/svg"><path d="M0 0 Q4 0 6 2 T9 8"/></svg>"#;
//! let mut document = fairway::formats::from_bytes("s.svg", svg.as_bytes())?.document;
//! let report = smooth(&mut document, &Options::default())?;
//! assert_eq!((report.before.joints_not_g2, report.after.joints_not_g2), (1, 0));
//! assert!(report.max_deviation <= report.within);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod assemble;
mod closing;
mod copies;
mod mend;
mod options;
mod report;
mod shape;
mod structure;
mod task;

use std::borrow::Cow;
use std::collections::BTreeSet;

use rayon::prelude::*;

use assemble::Replacement;
use mend::{Outcome, mend};
pub(crate) use options::validate;
pub use options::{DEFAULT_SHARE, Error, Keep, MAX_SMOOTH_DEGREE, Options};
pub use report::{Change, Smoothed, Status, Tally};
use task::Task;

use super::document::copies::{Copies, HELD};
use super::{CurveKinds, Document, Path, Place};
use crate::geometry::{Bezier, Run};
use crate::{Cancelled, Progress};

/// A run that comes to cross a contour is tried again with these shares of the tolerance.
const RETREATS: [f64; 3] = [0.5, 0.2, 0.05];
/// The share of the work that is done before crossings are looked for.
const FIRST_PASS: f64 = 0.9;

/// Makes each run G2. Corners, straight segments, open ends and end tangents stay.
///
/// No run gains turns unless that is the price of G2, no run's greatest curvature grows more than
/// threefold, and no contours cross that did not. A run that cannot be mended or bettered stays bit
/// for bit.
pub fn smooth(document: &mut Document, options: &Options) -> Result<Smoothed, Error> {
    smooth_with(document, options, &Progress::new())
}

/// [`smooth`], with progress. Once cancelled, it leaves the document as it was.
pub fn smooth_with(
    document: &mut Document,
    options: &Options,
    progress: &Progress,
) -> Result<Smoothed, Error> {
    validate(options.within, options.degree, options.corner)?;
    if options.keep == Keep::Structure && options.degree.is_some() {
        return Err(Error::DegreeOfStructure);
    }
    let within = options
        .within
        .unwrap_or_else(|| DEFAULT_SHARE * document.extent().map_or(0.0, |aabb| aabb.diagonal()));
    let job = Job::new(document, options, within);
    let has_task = |path: usize| job.tasks.binary_search_by_key(&path, |task| task.path).is_ok();
    let may_change = |path: usize| has_task(path) || job.copies.is_follower(path);
    if document.is_crowded(may_change, options::MAX_OVERLAPS) {
        return Err(Error::Crowded);
    }
    let all: Vec<usize> = (0..job.tasks.len()).collect();
    let mut outcomes = job.mend(&all, within, &progress.part(0.0, FIRST_PASS))?;
    let mut retreats = RETREATS.into_iter();
    loop {
        let (after, owners, absorbed) = job.assemble(&outcomes);
        let crossings = after.new_crossings(document, within);
        let blamed = crossings
            .iter()
            .flat_map(|crossing| crossing.between)
            .filter_map(|place| *owners[place.path].get(place.segment)?);
        let blamed = Vec::from_iter(BTreeSet::from_iter(blamed));
        if blamed.is_empty() {
            let report = job.report(outcomes, within, absorbed);
            *document = after;
            return Ok(report);
        }
        let again = retreats
            .next()
            .map(|share| job.mend(&blamed, share * within, &progress.part(FIRST_PASS, 1.0)));
        let mut again = again.transpose()?.into_iter().flatten();
        for number in blamed {
            let reason = (!job.tasks[number].is_g2())
                .then(|| "every G2 curve that was found crosses a contour".into());
            outcomes[number] = again
                .next()
                .filter(|outcome| matches!(outcome, Outcome::Mended(_)))
                .unwrap_or(Outcome::Left(reason));
        }
    }
}

struct Job<'a> {
    document: &'a Document,
    options: &'a Options,
    /// Each path's segments, without a closing line that is to be absorbed.
    segments: Vec<Cow<'a, [Bezier]>>,
    /// In the order of their paths.
    tasks: Vec<Task<'a>>,
    /// Those that follow have no tasks.
    copies: Copies,
}

impl<'a> Job<'a> {
    fn new(document: &'a Document, options: &'a Options, within: f64) -> Self {
        let only: Option<BTreeSet<Place>> =
            options.only.as_ref().map(|places| places.iter().copied().collect());
        let copies = copies::find(document, options, only.as_ref());
        let is_glyph = options.keep == Keep::Structure && options.kinds == CurveKinds::Cubics;
        let of_path = |(index, path): (usize, &'a Path)| {
            let absorbed = closing::absorbed(path, within).filter(|_| options.keep == Keep::Shape);
            let (segments, moved) = absorbed
                .map_or((Cow::from(&path.segments), None), |(segments, moved)| {
                    (segments.into(), Some(moved))
                });
            let spline = path.spline();
            let is_wanted = |run: &Run| {
                only.as_ref().is_none_or(|only| {
                    run.segments
                        .iter()
                        .any(|&segment| only.contains(&Place { path: index, segment }))
                })
            };
            let task = |run: Run| {
                let has_moved = moved.is_some_and(|moved| run.segments.contains(&moved));
                let drawn = has_moved.then(|| {
                    run.curves(&path.segments)
                        .into_iter()
                        .chain(path.segments.last().cloned())
                        .collect()
                });
                let task = Task::new(index, run, &segments, drawn, spline);
                if is_glyph { task.with_implied(path) } else { task }
            };
            let tasks: Vec<Task> = Run::split(&segments, path.closed, options.corner)
                .into_iter()
                .filter(|run| is_wanted(run) && !copies.is_follower(index))
                .map(task)
                .collect();
            (segments, tasks)
        };
        let (segments, tasks): (_, Vec<_>) =
            document.paths.par_iter().enumerate().map(of_path).unzip();
        Self { document, options, segments, tasks: tasks.into_iter().flatten().collect(), copies }
    }

    fn mend(
        &self,
        numbers: &[usize],
        within: f64,
        progress: &Progress,
    ) -> Result<Vec<Outcome>, Cancelled> {
        // Among many runs, progress is counted in runs.
        let (step, inner) =
            (progress.steps(numbers.len()), progress.part(0.0, 1.0 / numbers.len() as f64));
        let of_task = |number: &usize| {
            step()?;
            let task = &self.tasks[*number];
            if self.copies.is_held(task.path) {
                return Ok(Outcome::Left((!task.is_g2()).then(|| HELD.into())));
            }
            mend(task, self.options, self.copies.allowance(task.path, within), &inner)
        };
        numbers.par_iter().with_max_len(1).map(of_task).collect()
    }

    /// The new document, the task that made each segment of a changed path, and the number of
    /// closing lines that are gone.
    fn assemble(&self, outcomes: &[Outcome]) -> (Document, Vec<Vec<Option<usize>>>, usize) {
        let (mut after, mut owners, mut absorbed) =
            (self.document.clone(), vec![Vec::new(); self.segments.len()], 0);
        let numbered: Vec<(usize, &Task)> = self.tasks.iter().enumerate().collect();
        for own in numbered.chunk_by(|a, b| a.1.path == b.1.path) {
            let index = own[0].1.path;
            let replacement = |&(number, task): &(usize, &'_ Task)| match &outcomes[number] {
                Outcome::Mended(mended) => Some((
                    Replacement {
                        number,
                        run: &self.tasks[number].run,
                        candidate: &mended.candidate,
                    },
                    task.drawn.is_some(),
                )),
                Outcome::Left(_) => None,
            };
            let (replacements, absorbs): (Vec<_>, Vec<bool>) =
                own.iter().filter_map(replacement).unzip();
            let absorbs = absorbs.contains(&true);
            if !replacements.is_empty() {
                let segments = if absorbs {
                    &self.segments[index][..]
                } else {
                    &self.document.paths[index].segments
                };
                owners[index] = assemble::replace(
                    &mut after.paths[index],
                    segments,
                    &replacements,
                    self.options.keep,
                );
                absorbed += usize::from(absorbs) * self.copies.count(index);
            }
        }
        self.copies.follow(self.document, &mut after);
        for (index, follower) in self.copies.followers() {
            owners[index] = owners[follower.leader].clone();
        }
        (after, owners, absorbed)
    }

    fn report(&self, outcomes: Vec<Outcome>, within: f64, absorbed: usize) -> Smoothed {
        let firsts = self.document.first_numbers();
        let change = |(task, outcome): (&Task, &Outcome)| {
            let before = task.as_drawn();
            let (status, after, deviation, reason) = match outcome {
                Outcome::Mended(mended) => (mended.status, mended.after, mended.deviation, None),
                Outcome::Left(reason) if before.joints_not_g2 > 0 => {
                    (Status::Failed, before, 0.0, reason.clone())
                }
                Outcome::Left(reason) => (Status::Unchanged, before, 0.0, reason.clone()),
            };
            let segments =
                task.run.segments.iter().map(|segment| firsts[task.path] + segment).collect();
            Change {
                path: task.path,
                segments,
                closed: task.run.closed,
                status,
                before,
                after,
                deviation,
                reason,
            }
        };
        let mut runs: Vec<Change> = self.tasks.iter().zip(&outcomes).map(change).collect();
        copies::report(&self.copies, (&self.tasks, &outcomes), &firsts, &mut runs);
        Smoothed {
            units: self.document.units,
            within,
            max_deviation: runs.iter().map(|run| run.deviation).fold(0.0, f64::max),
            before: runs.iter().map(|run| run.before).sum(),
            after: runs.iter().map(|run| run.after).sum(),
            absorbed,
            runs,
        }
    }
}
