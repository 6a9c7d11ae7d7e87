//! What becomes of each run when the drawing is to lie on a grid.

use glam::DVec3;

use super::class::Run;
use super::grid::{self, VISIBLE};
use super::intent::likeness::{self, Likeness};
use super::lattice::Given;
use super::mender::{Member, Mender};
use super::options::Keep;
use super::report::{Status, Tally};
use super::task::{Mended, Outcome, Task};
use crate::Progress;
use crate::design::edit::Grid;
use crate::design::report::Runs;
use crate::design::{Document, Path, Units};
use crate::geometry::{Bezier, DEFAULT_TOLERANCE};

/// Rounding moves a curve by up to about this share of a step, which the search leaves room for.
const ROOM: f64 = 0.45;
/// A B-spline stays G2 on any grid, but keeps less of the design. It is taken where the step is more
/// than the first share of the tolerance, or where segments would jump by more than the second.
const COARSE: f64 = 0.25;
const NEGLIGIBLE: f64 = 0.01;
/// A run on the grid gains a turn only to lose this much of its jumps.
const WORTH_A_TURN: f64 = 0.04;

/// The tolerance for the search, so that its result is within `within` on a grid too.
pub fn tolerance(within: f64, step: Option<f64>) -> f64 {
    (within - ROOM * step.unwrap_or(0.0)).max(0.7 * within)
}

impl Mender<'_> {
    /// Gives the outcomes of a class their curves on the grid. Splines and space curves are left for
    /// plain rounding.
    pub fn round(
        &self,
        members: &[Member],
        outcomes: &mut [Outcome],
        step: f64,
        within: f64,
        given: &Given,
    ) {
        let Some(grid) = Grid::new(step) else { return };
        // The first member's curves, before and after.
        let mut model: Option<[Vec<Bezier>; 2]> = None;
        for (number, (Member { task, likeness, is_shared }, outcome)) in
            members.iter().zip(outcomes).enumerate()
        {
            let is_on_grid = is_on_grid(task, &grid);
            let mut mended = match &*outcome {
                Outcome::Mended(mended) if mended.candidate.moved.is_none() => (**mended).clone(),
                Outcome::Left(None)
                    if !is_on_grid && task.spline.is_none() && task.held.is_none() =>
                {
                    Mended::as_it_starts(task, Status::Unchanged)
                }
                _ => continue,
            };
            let curves = &mended.candidate.curves;
            let may_be_spline = self.options.holds_splines && task.is_whole_path;
            if task.normal != Some(DVec3::Z) || (may_be_spline && mended.candidate.spline.is_some())
            {
                continue;
            }
            let copied = model
                .as_ref()
                .filter(|_| given.is_empty() && likeness.residual <= likeness::exactly(task))
                .and_then(|[exact, rounded]| {
                    let images = exact
                        .iter()
                        .zip(rounded)
                        .flat_map(|(exact, rounded)| exact.points().iter().zip(rounded.points()));
                    let image = |point: &DVec3| likeness.congruence.map.transform_point3(*point);
                    let key = |point: DVec3| (point / step * 1e3 + 0.371).floor().as_i64vec3();
                    let images: std::collections::HashMap<_, _> = images
                        .map(|(exact, rounded)| (key(image(exact)), image(rounded)))
                        .collect();
                    let halves = Grid::new(0.5 * step)?;
                    let place = |point: &DVec3| {
                        Some(*images.get(&key(*point))?)
                            .map(|image| (image, halves.nearest(image)))
                            .filter(|(a, b)| a.distance(*b) < 1e-6 * step)
                            .map(|pair| pair.1)
                    };
                    let copy = |curve: &Bezier| {
                        Bezier::rational(
                            curve.points().iter().map(place).collect::<Option<Vec<_>>>()?,
                            curve.weights(),
                        )
                        .ok()
                    };
                    curves
                        .iter()
                        .map(copy)
                        .collect::<Option<Vec<_>>>()
                        .filter(|copy| are_on_grid(task, copy, &grid))
                });
            let searched = || {
                let original = self.original(task, within);
                grid::search(task, &original, curves, step, within, given)
            };
            let Some(rounded) = copied.or_else(searched) else { continue };
            if may_be_spline
                && mended.status == Status::Smoothed
                && !is_shared
                && (step > COARSE * within || faults(task, &rounded).worst > NEGLIGIBLE)
                && let Some(spline) = self.as_spline(task, within)
            {
                *outcome = spline.into();
                continue;
            }
            if number == 0 {
                model = Some([curves.clone(), rounded.clone()]);
            }
            let is_better = || task.deviation(&rounded) <= within && is_better(task, &rounded);
            if is_on_grid
                && !task.must_change
                && self.options.degree.is_none()
                && mended.status != Status::Failed
                && !is_better()
            {
                *outcome = Mended::as_it_starts(task, Status::Unchanged).into();
                continue;
            }
            mended.gave_way = self.intent.concessions(task, &self.original(task, within), &rounded);
            mended.gave_way.retain(|concession| is_on_grid || concession.by > step);
            mended.rounded = Some(rounded.into());
            *outcome = mended.into();
        }
    }

    /// A B-spline for a run, with as little of the tolerance as serves.
    fn as_spline(&self, task: &Task, within: f64) -> Option<Mended> {
        let run =
            Run { task, original: self.original(task, within), likeness: Likeness::identity(task) };
        let is_free = task.keep == Keep::Shape
            && task.pins.is_empty()
            && run.original.segments.iter().all(|segment| !segment.is_frozen && !segment.is_arc);
        let shares = [0.3, 0.7].into_iter().filter(|_| is_free);
        shares
            .into_iter()
            .find_map(|share| self.fewest_turns(&run, within, share, &Progress::new()).ok()?)
    }
}

fn is_on_grid(task: &Task, grid: &Grid) -> bool {
    task.drawn == task.curves && are_on_grid(task, &task.drawn, grid)
}

/// An anchor that a glyph implies need not be.
fn are_on_grid(task: &Task, curves: &[Bezier], grid: &Grid) -> bool {
    let is_on = |(index, curve): (usize, &Bezier)| {
        let is_implied = |i: usize| {
            (i == 0 || i == curve.degree())
                && task.midway.get(index + usize::from(i > 0)) == Some(&true)
        };
        curve.points().iter().enumerate().all(|(i, point)| {
            is_implied(i) || grid.is_same(grid.nearest(*point).distance(*point), 0.0)
        })
    };
    curves.iter().enumerate().all(is_on)
}

/// What is left of a run's faults on a grid.
struct Faults {
    turns: usize,
    /// The allowance that its worst joint needs, and the sum of those beyond what shows.
    worst: f64,
    excess: f64,
}

fn faults(task: &Task, curves: &[Bezier]) -> Faults {
    let mut path = Path::new(curves.to_vec());
    path.closed = task.run.closed;
    let runs = Runs::of(&Document::new(Units::None, vec![path]), 180.0, DEFAULT_TOLERANCE);
    let excesses =
        runs.joints.iter().filter_map(|joint| Some((joint.allowance? - VISIBLE).max(0.0)));
    Faults {
        turns: Tally::of(curves, task.run.closed).turns,
        worst: runs.least_allowance(),
        excess: excesses.sum(),
    }
}

/// Whether curves on the grid are fairer than a run that was on it already. They must lose a turn or
/// much of the jumps that show, so that smoothing again changes nothing for nothing.
fn is_better(task: &Task, curves: &[Bezier]) -> bool {
    let [old, new] = [&task.drawn[..], curves].map(|curves| faults(task, curves));
    let gained = new.turns.saturating_sub(old.turns) as f64;
    (new.turns < old.turns && new.excess <= old.excess)
        || new.excess + WORTH_A_TURN * gained < 0.5 * old.excess
}
