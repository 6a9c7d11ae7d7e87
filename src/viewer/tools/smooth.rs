//! Smoothing, with a preview that follows the tolerance until it is kept or dropped.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::task::Poll;
use std::time::{Duration, Instant};

use glam::DVec3;

use crate::Progress;
use crate::design::edit::Selected;
use crate::design::smooth::{
    self, Concession, DEFAULT_SHARE, Error, Keep, Options, Smoothed, Status,
};
use crate::design::{CurveKinds, Document, Place};
use crate::draw::words::{concessions, count, length};
use crate::formats::Format;
use crate::geometry::Aabb;
use crate::geometry::curve::distance::Chain;
use crate::viewer::editor::job::Job;
use crate::viewer::editor::state::Editor;

const STEP: &str = "smooth";
/// While the slider moves, work that has gone on for less than this is left to finish and be shown.
const PATIENCE: Duration = Duration::from_millis(600);
/// The place that moved farthest is looked for at this many steps along each new segment.
const STEPS: usize = 12;

type SmoothJob = Job<Result<(Document, Outcome), Error>>;

/// What the user chooses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Choices {
    /// The tolerance, as a share of the drawing's diagonal.
    pub share: f64,
    pub keep: Keep,
    /// As in [`Options`].
    pub free: bool,
}

pub struct SmoothTool {
    pub choices: Choices,
    pub preview: Option<Preview>,
}

impl Default for SmoothTool {
    fn default() -> Self {
        Self {
            choices: Choices { share: DEFAULT_SHARE, keep: Keep::Shape, free: false },
            preview: None,
        }
    }
}

/// The editor's document shows the newest outcome, as a step that is still open.
pub struct Preview {
    pub before: Arc<Document>,
    pub diagonal: f64,
    pub outcome: Option<Outcome>,
    selected: Selected,
    /// That of the file, if the drawing is saved back into it.
    format: Option<Format>,
    asked: Option<Choices>,
    /// With the time that it began.
    job: Option<(SmoothJob, Instant)>,
}

pub struct Outcome {
    pub report: Smoothed,
    /// The paths that changed.
    pub paths: BTreeSet<usize>,
    /// Where the curves moved farthest.
    pub farthest: Option<DVec3>,
}

impl SmoothTool {
    /// Starts on the runs that hold some of the selection, or with none, on all.
    pub fn start(&mut self, editor: &mut Editor, format: Option<Format>) {
        let Some(diagonal) = editor.document().extent().map(Aabb::diagonal) else {
            return editor.complain("There is nothing to smooth.");
        };
        let (before, selected) = (editor.history.document().clone(), editor.selected());
        self.preview = Some(Preview {
            before,
            diagonal,
            selected,
            format,
            outcome: None,
            asked: None,
            job: None,
        });
        self.update(editor);
    }

    /// Whether the document does not show the present choices yet.
    pub fn is_working(&self) -> bool {
        self.preview
            .as_ref()
            .is_some_and(|own| own.job.is_some() || own.asked != Some(self.choices))
    }

    /// How much of the work is done.
    pub fn share(&self) -> f32 {
        self.preview.as_ref().and_then(|own| own.job.as_ref()).map_or(1.0, |job| job.0.share())
    }

    /// Shows an outcome that has come, and asks for another if the choices have changed.
    pub fn update(&mut self, editor: &mut Editor) {
        let Some(preview) = &mut self.preview else { return };
        match preview.job.as_ref().map(|job| job.0.poll()) {
            Some(Poll::Ready(Some(Ok((document, outcome))))) => {
                editor.replace_document(STEP, document);
                editor.reselect(&preview.before, &preview.selected);
                editor.say(in_words(&outcome.report));
                (preview.job, preview.outcome) = (None, Some(outcome));
            }
            Some(Poll::Ready(failure)) => {
                let reason = failure
                    .and_then(Result::err)
                    .map_or("it failed".into(), |error| error.to_string());
                self.cancel(editor);
                return editor.complain(format!("Not smoothed: {reason}."));
            }
            _ => {}
        }
        let is_free = preview.job.as_ref().is_none_or(|job| job.1.elapsed() > PATIENCE);
        if is_free && preview.asked.replace(self.choices) != Some(self.choices) {
            let (before, Choices { share, keep, free }) = (preview.before.clone(), self.choices);
            let only = (!preview.selected.is_empty()).then(|| places(&preview.selected, &before));
            let options = Options {
                within: Some(share * preview.diagonal),
                keep,
                free,
                only,
                kinds: preview.format.map_or(CurveKinds::All, Format::curve_kinds),
                in_place: preview.format.is_some(),
                ..Options::default()
            };
            preview.job = Some((
                Job::start(move |progress| smoothed(&before, &options, progress)),
                Instant::now(),
            ));
        }
    }

    /// Keeps what is on show, as one step.
    pub fn keep(&mut self, editor: &mut Editor) {
        if self.preview.take().is_some() {
            editor.settle();
        }
    }

    /// Goes back to the drawing as it was. Says whether there was a preview.
    pub fn cancel(&mut self, editor: &mut Editor) -> bool {
        let Some(preview) = self.preview.take() else { return false };
        editor.restart(STEP);
        editor.select_many(preview.selected);
        editor.message = None;
        true
    }
}

/// The selected segments, and those on both sides of each selected anchor.
fn places(selected: &Selected, document: &Document) -> Vec<Place> {
    let mut places: Vec<Place> = selected.iter().map(|item| item.place).collect();
    let points: Selected = selected.iter().filter(|item| item.point.is_some()).collect();
    for (path, joints) in points.joints(document) {
        let sides = joints
            .into_iter()
            .flat_map(|joint| [document.paths[path].previous(joint), Some(joint)]);
        places.extend(sides.flatten().map(|segment| Place { path, segment }));
    }
    places
}

fn smoothed(
    before: &Document,
    options: &Options,
    progress: &Progress,
) -> Result<(Document, Outcome), Error> {
    let mut after = before.clone();
    let report = smooth::smooth_with(&mut after, options, progress)?;
    let paths: BTreeSet<usize> =
        (0..after.paths.len()).filter(|path| after.paths[*path] != before.paths[*path]).collect();
    // A designer who had anchors and handles gets them back.
    for &path in paths.iter().filter(|path| before.paths[**path].spline().is_none()) {
        after.paths[path].keep_g2_joints();
    }
    let worst = report
        .runs
        .iter()
        .filter(|run| run.deviation > 0.0)
        .max_by(|a, b| a.deviation.total_cmp(&b.deviation));
    let farthest = worst.and_then(|run| {
        let old = Chain::new(&before.paths[run.path].segments);
        let curves = after.paths[run.path].segments.iter();
        let places = curves.flat_map(|curve| curve.positions(STEPS));
        places
            .map(|place| (old.distance(place), place))
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|far| far.1)
    });
    Ok((after, Outcome { report, paths, farthest }))
}

/// Sentences on the runs that were left short of G2, and on the limits that gave way, if there are any.
pub fn failures(report: &Smoothed) -> Option<String> {
    let failed = report.count(Status::Failed);
    let gave_way =
        Concession::greatest(report.runs.iter().flat_map(|run| run.gave_way.iter().copied()));
    let sentences = [
        (failed > 0).then(|| format!("{} could not be made G2.", count(failed, "run"))),
        (!gave_way.is_empty())
            .then(|| format!("G2 needed more: {}.", concessions(&gave_way, report.units))),
    ];
    let warnings = report.warnings.iter().map(|warning| format!("Note: {warning}."));
    sentences.into_iter().flatten().chain(warnings).reduce(|all, next| format!("{all} {next}"))
}

fn in_words(report: &Smoothed) -> String {
    let failed = failures(report).map_or(String::new(), |failures| format!(" {failures}"));
    if report.runs.is_empty() {
        return "There is no curve here to smooth.".into();
    } else if report.count(Status::Unchanged) + report.count(Status::Failed) == report.runs.len() {
        return format!(
            "No fairer curve was found within {}.{failed}",
            length(report.within, report.units)
        );
    }
    format!(
        "Smoothed from {} to {}, within {}.{failed}",
        count(report.before.turns, "turn"),
        report.after.turns,
        length(report.max_deviation, report.units)
    )
}
