//! The best new curves for a class of equal runs, or the reasons why there are none.

use super::arcs;
use super::class::Run;
use super::intent::likeness;
use super::mender::{Member, Mender, OF_RUN_SIZE};
use super::options::{Keep, MAX_SMOOTH_DEGREE, Options};
use super::report::{Concession, Limit, Status};
use super::second_tries::HAIR;
use super::task::{Mended, Outcome, Task};
use crate::geometry::Bezier;
use crate::geometry::curve::distance::Chain;
use crate::{Cancelled, Progress};

/// Below this share of a run's size, the search is lost in rounding.
const FINEST: f64 = 1e-9;
/// A bend whose radius goes into the run's size more often than this counts as a cusp.
const TIGHTEST: f64 = 1e5;
/// That size counts as at most this many of its largest segments, since mere length makes no cusp.
const LONGEST: f64 = 100.0;
/// The most control points in a run, not counting its start. They take about a gigabyte.
const MAX_RUN_POINTS: usize = 90_000;

impl Mender<'_> {
    /// An outcome for each member.
    pub fn mend(
        &self,
        members: &[Member],
        within: f64,
        progress: &Progress,
    ) -> Result<Vec<Outcome>, Cancelled> {
        let task = members[0].task;
        let within = within.min(OF_RUN_SIZE[0] * task.size());
        let left = |reason: Option<String>| {
            Ok(members
                .iter()
                .map(|member| self.left(member.task, reason.clone(), within))
                .collect())
        };
        if task.curves.iter().map(Bezier::degree).sum::<usize>() > MAX_RUN_POINTS {
            return left(Some(format!(
                "it has more than the limit of {MAX_RUN_POINTS} control points"
            )));
        } else if members.iter().all(|member| self.most_turns(member.task).is_none()) {
            return left(None);
        } else if let Some(reason) = task.held {
            return left(Some(reason.into()));
        } else if !task.frozen.contains(&false) {
            return left(Some("it lies along a curve that could not be changed with it".into()));
        }
        let runs: Vec<Run> = members
            .iter()
            .map(|member| Run {
                task: member.task,
                original: self.original(member.task, within),
                likeness: member.likeness,
            })
            .collect();
        if let Some(arcs) = runs.iter().map(|run| self.arc(run, within)).collect() {
            return Ok(arcs);
        } else if let Some(reason) = obstacle(task, self.options, within) {
            return left(Some(reason.into()));
        }
        let is_tied = |member: &Member| {
            member.is_shared || !member.task.pins.is_empty() || member.task.frozen.contains(&true)
        };
        let mut found = vec![None; runs.len()];
        if !self.options.free || members.iter().any(is_tied) {
            found = self.least_change(
                &runs,
                within,
                likeness::nearly(task, self.likeness_size),
                progress,
            )?;
        }
        if let Some(eased) = self.eased(&runs, &found, within, progress)? {
            found = eased;
        }
        if let ([run], [member], false) = (&runs[..], members, self.options.free)
            && !is_tied(member)
        {
            found[0] = self.rebuilt(run, found[0].take(), within, progress)?;
        }
        let mut outcomes = Vec::new();
        for ((member, run), found) in members.iter().zip(runs).zip(found) {
            outcomes.push(match found {
                Some(mended) => mended.into(),
                None => self.otherwise(member, run, members.len(), within, progress)?,
            });
        }
        self.note_asymmetry(members, &mut outcomes);
        Ok(outcomes)
    }

    /// A whole run as an arc, if that keeps all that it must.
    fn arc(&self, run: &Run, within: f64) -> Option<Outcome> {
        let task = run.task;
        if task.keep != Keep::Shape || self.options.degree.is_some() || task.frozen.contains(&true)
        {
            return None;
        }
        let is_arc = |mended: &Mended| {
            // A polyline has no extremes of its own, and its curve passes its bounds as any of its chords do.
            let is_slight = |by: f64| by < HAIR * self.usual(task) || task.before.segments == 0;
            let is_minor = |concession: &Concession| {
                matches!(concession.limit, Limit::Extreme | Limit::Bounds)
                    && is_slight(concession.by)
            };
            mended.after.turns == 0
                && mended.gave_way.iter().all(is_minor)
                && (mended.gave_way.is_empty() || task.run.closed || task.before.segments == 0)
        };
        let mut judged = arcs::candidates(task, &run.original)
            .into_iter()
            .filter_map(|curves| self.judged(run, vec![curves.into()], within));
        judged.find(is_arc).map(|mended| Mended { status: Status::Arc, ..mended }.into())
    }

    /// Says of each new curve how much less like its images it is than the old one was.
    fn note_asymmetry(&self, members: &[Member], outcomes: &mut [Outcome]) {
        let first = members[0].task;
        let model = outcomes[0]
            .mended()
            .map_or(first.curves.clone(), |mended| mended.candidate.curves.clone());
        let nearly = likeness::nearly(first, self.likeness_size);
        let (group, asymmetry) = likeness::symmetries(first, nearly);
        for (member, outcome) in members.iter().zip(outcomes).filter(|_| !self.options.free) {
            let Outcome::Mended(mended) = outcome else { continue };
            let chain = Chain::new(&mended.candidate.curves);
            // The first after the identity and the last generate the group.
            let maps = [0, 1, group.len() - 1].map(|index| {
                member.likeness.congruence.map * group[index.min(group.len() - 1)].map
            });
            let places = || model.iter().flat_map(|curve| curve.positions(2));
            let apart = maps
                .iter()
                .flat_map(|map| places().map(|point| chain.distance(map.transform_point3(point))));
            let (old, slack) =
                (asymmetry + member.likeness.residual, 1e-6 * first.size() + first.noise());
            let by =
                if members.len() + group.len() > 2 { apart.fold(0.0, f64::max) - old } else { 0.0 };
            if by > if old > slack { 0.25 * nearly } else { slack } {
                mended.gave_way = Concession::greatest(
                    mended
                        .gave_way
                        .iter()
                        .copied()
                        .chain([Concession { limit: Limit::Symmetry, by }]),
                );
            }
        }
    }
}

/// What rules a search out.
fn obstacle(task: &Task, options: &Options, within: f64) -> Option<&'static str> {
    let degrees = || task.curves.iter().map(Bezier::degree);
    let is_quadratic = options.degree == Some(2)
        || (task.keep == Keep::Structure && degrees().all(|degree| degree == 2));
    let bends = |sign: f64| {
        task.normal.is_some_and(|normal| {
            task.curves.iter().any(|curve| sign * curve.signed_curvature(0.5, normal) > 0.0)
        })
    };
    let largest = task.curves.iter().map(|curve| curve.aabb().diagonal()).fold(0.0, f64::max);
    if within < FINEST * task.size() {
        Some("the tolerance is below a billionth of its size")
    } else if task.peak * task.size().min(LONGEST * largest) > TIGHTEST {
        Some("it has a cusp, or a bend so tight that it might be one")
    } else if task.keep == Keep::Structure && degrees().any(|degree| degree > MAX_SMOOTH_DEGREE) {
        Some("its degree is above the limit for smoothing")
    } else if is_quadratic && bends(1.0) && bends(-1.0) {
        Some("quadratics cannot be G2 through an inflection")
    } else {
        None
    }
}
