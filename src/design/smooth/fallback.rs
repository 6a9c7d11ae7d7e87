//! The ways to G2 that keep less of the design.

use super::class::Run;
use super::intent::likeness::{self, Likeness};
use super::mender::{Member, Mender};
use super::options::Keep;
use super::task::{Mended, Outcome, Task};
use crate::design::optimise::least_change::{CELLS, Original};
use crate::design::optimise::{Halt, span_limit};
use crate::geometry::Bezier;
use crate::{Cancelled, Progress};

/// The shares of the tolerance with which the fewest turns are sought, until something is found: for
/// their own sake, and as the last way to G2. That search spends all that it is given.
const FREE_SHARES: [f64; 3] = [1.0, 0.8, 0.4];
const LAST_SHARES: [f64; 5] = [0.15, 0.4, 0.6, 0.8, 1.0];
/// An extreme that may leave its level is still pressed to keep within this share of the tolerance.
const NEAR_LEVEL: f64 = 0.02;

impl Mender<'_> {
    /// The ways to G2 that keep less and less, for a run that its class's least change did not serve.
    pub fn otherwise(
        &self,
        member: &Member,
        mut run: Run,
        company: usize,
        within: f64,
        progress: &Progress,
    ) -> Result<Outcome, Cancelled> {
        let (task, options) = (run.task, self.options);
        let is_bound = member.is_shared || task.frozen.contains(&true);
        if self.may_stay(task) && (!options.free || is_bound || !task.pins.is_empty()) {
            return Ok(self.left(task, None, within));
        }
        run.likeness = Likeness::identity(task);
        let mut runs = [run];
        if !options.free {
            let is_alone = company == 1
                && likeness::symmetries(task, likeness::nearly(task, self.likeness_size)).1
                    <= likeness::exactly(task);
            let exactly = likeness::exactly(task);
            if !is_alone
                && let Some(mended) = self.least_change(&runs, within, exactly, progress)?.remove(0)
            {
                return Ok(mended.into());
            }
            let loosened = loosened(&runs[0].original, NEAR_LEVEL * within);
            let kept = std::mem::replace(&mut runs[0].original, loosened);
            let mended = self.least_change(&runs, within, exactly, progress)?.remove(0);
            if let Some(mended) = mended {
                return Ok(Mended {
                    gave_way: self.intent.concessions(task, &kept, &mended.candidate.curves),
                    ..mended
                }
                .into());
            }
            runs[0].original = kept;
        }
        let mut reason = match task.keep {
            Keep::Shape => {
                "no G2 curve was found within the tolerance and three times its greatest curvature"
                    .into()
            }
            Keep::Structure => {
                String::from("its own control points cannot make it G2 within the tolerance")
            }
        };
        let shares = if options.free {
            &FREE_SHARES[..if self.may_stay(task) { 1 } else { 3 }]
        } else {
            &LAST_SHARES
        };
        for share in shares.iter().filter(|_| !is_bound) {
            match self.fewest_turns(&runs[0], within, *share, progress) {
                Ok(Some(mended)) => return Ok(mended.into()),
                Ok(None) => {}
                Err(Halt::Cancelled) => return Err(Cancelled),
                Err(Halt::TooFine) => {
                    let limit = span_limit(options.degree.unwrap_or(3));
                    reason = format!("this tolerance needs more than the limit of {limit} spans");
                }
            }
        }
        let raised = self.new_degree(task).and_then(|degree| elevated(task, degree));
        let raised = raised.and_then(|curves| self.judged(&runs[0], vec![curves.into()], within));
        Ok(raised.map_or_else(|| self.left(task, Some(reason), within), Outcome::from))
    }
}

/// An original whose extremes may leave their levels if `near` is not enough, and whose curve may pass the drawing's bounds.
fn loosened(original: &Original, near: f64) -> Original {
    let mut loosened = Original { bounds: Vec::new(), ..original.clone() };
    let count = loosened.segments.len();
    for index in (0..count).filter(|index| !original.segments[*index].anchor.levels.is_empty()) {
        let after = &mut loosened.segments[index];
        (after.anchor.is_extreme, after.limits[0]) = (true, after.limits[0].min(near));
        after.anchor.levels.clear();
        let before = &mut loosened.segments[(index + count - 1) % count].limits[CELLS - 1];
        *before = before.min(near);
    }
    loosened
}

/// The same curve in polynomial segments of this degree, if they can hold it.
fn elevated(task: &Task, degree: usize) -> Option<Vec<Bezier>> {
    let raised = |curve: &Bezier| {
        let fits = !curve.is_rational() && curve.degree() <= degree;
        fits.then(|| {
            (curve.degree()..degree).try_fold(curve.clone(), |curve, _| curve.elevated().ok())
        })?
    };
    task.curves.iter().map(raised).collect()
}
