//! The drawing's turns and bad joints, the worst first, kept up to date as it changes.

use std::task::Poll;

use super::job::Job;
use crate::design::edit::History;
use crate::design::report::{Flaw, Runs};
use crate::design::{Document, Place};
use crate::geometry::{DEFAULT_CORNER, DEFAULT_TOLERANCE};

/// A drawing whose degrees' squares add up to no more than this is surveyed within a frame. A larger
/// one is surveyed on another thread, once nothing moves.
const QUICK_WORK: usize = 1500;

#[derive(Default)]
pub struct Survey {
    /// Each with its segment. A joint's is the one before it.
    pub flaws: Vec<(Place, Flaw)>,
    pub turns: usize,
    pub joints_not_g2: usize,
    revision: Option<u64>,
}

impl Survey {
    fn of(document: &Document, revision: u64) -> Self {
        let runs = Runs::of(document, DEFAULT_CORNER, DEFAULT_TOLERANCE);
        let places: Vec<Place> = document.places().collect();
        let placed = |flaw: Flaw| (places[flaw.segment], flaw);
        Self {
            flaws: runs.flaws_by_prominence(document).into_iter().map(placed).collect(),
            turns: runs.turns(),
            joints_not_g2: runs.joints_not_g2(),
            revision: Some(revision),
        }
    }
}

#[derive(Default)]
pub struct Faults {
    /// The newest, which may be of an earlier revision.
    pub survey: Survey,
    job: Option<Job<Survey>>,
    /// The flaw that was last gone to, until the drawing changes.
    pub shown: Option<usize>,
    /// Its prominence, from which the tour goes on after a change.
    last_prominence: Option<f64>,
}

impl Faults {
    pub fn is_current(&self, history: &History) -> bool {
        self.survey.revision == Some(history.revision())
    }

    pub fn is_working(&self) -> bool {
        self.job.is_some()
    }

    pub fn update(&mut self, history: &History, is_at_rest: bool) {
        let revision = history.revision();
        if let Some(Poll::Ready(survey)) = self.job.as_ref().map(Job::poll) {
            self.job = None;
            if !self.is_current(history) {
                self.survey =
                    survey.unwrap_or(Survey { revision: Some(revision), ..Survey::default() });
                self.shown = None;
            }
        }
        if self.is_current(history) {
            return;
        }
        let document = history.document();
        if document.segments().map(|curve| curve.degree().pow(2)).sum::<usize>() <= QUICK_WORK {
            self.catch_up(history);
        } else if is_at_rest && self.job.is_none() {
            let document = document.clone();
            self.job = Some(Job::start(move |_| Survey::of(&document, revision)));
        }
    }

    /// Brings the survey up to date, however long that takes.
    pub fn catch_up(&mut self, history: &History) {
        if !self.is_current(history) {
            (self.survey, self.shown) = (Survey::of(history.document(), history.revision()), None);
        }
    }

    /// The index of the flaw after the one that was last shown, or before it, going round at the ends.
    pub fn beside(&self, is_ahead: bool) -> Option<usize> {
        let flaws = &self.survey.flaws;
        let passed = flaws.partition_point(|(_, flaw)| {
            self.last_prominence.is_some_and(|last| flaw.prominence >= last)
        });
        let index = match (self.shown, is_ahead) {
            (Some(shown), true) => shown + 1,
            (None, true) => passed,
            (shown, false) => (shown.unwrap_or(passed) + flaws.len()).saturating_sub(1),
        };
        index.checked_rem(flaws.len())
    }

    pub fn show(&mut self, index: usize) -> Option<(Place, Flaw)> {
        let found = *self.survey.flaws.get(index)?;
        (self.shown, self.last_prominence) = (Some(index), Some(found.1.prominence));
        Some(found)
    }
}
