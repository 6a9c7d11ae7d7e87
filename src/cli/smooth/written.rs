//! The report on a file, as that file reads back.

use serde::Serialize;

use super::text;
use crate::cli::writing::{Target, cost_line};
use crate::design::Document;
use crate::design::report::Runs;
use crate::design::smooth::{Smoothed, Status, Tally};
use crate::formats::{self, Format, Opened};
use crate::geometry::DEFAULT_TOLERANCE;

pub const NO_SPLINES: &str = "this release of DXF holds no splines";

#[derive(Serialize)]
pub struct Report {
    #[serde(flatten)]
    pub smoothed: Smoothed,
    /// The least `--allow` of two digits with which `check --require-g2` passes the file.
    pub allow: f64,
    /// The joints that were G2 until they were written.
    #[serde(skip)]
    pub broken: usize,
}

impl Report {
    /// `document` is what was saved. Its totals give way to those of the file, if that holds less.
    pub fn as_written(
        mut smoothed: Smoothed,
        document: &Document,
        target: &Target,
        corner: f64,
    ) -> Self {
        let (file, meant) =
            (target.destination.path(), Runs::of(document, corner, DEFAULT_TOLERANCE));
        // Our own files and tables hold every bit, and a pipe cannot be read again.
        let may_differ = !matches!(target.format, Format::Json | Format::Table) && file.is_file();
        let read = may_differ.then(|| formats::open(file).ok()).flatten();
        let read = read.map(|opened| Runs::of(&opened.document, corner, DEFAULT_TOLERANCE));
        let broken = read
            .as_ref()
            .map_or(0, |read| read.joints_not_g2().saturating_sub(meant.joints_not_g2()));
        // A CAD file may read back in loose pieces, whose joints are then not counted.
        let runs = read.filter(|_| broken > 0 || target.format.is_flat()).unwrap_or(meant);
        let segments = runs.runs.iter().map(|run| run.segments.len()).sum();
        smoothed.after =
            Tally { segments, turns: runs.turns(), joints_not_g2: runs.joints_not_g2() };
        let broken = if smoothed.rounding.is_some() { 0 } else { broken };
        Self { smoothed, allow: next_above(runs.least_allowance()), broken }
    }

    pub fn summary(&self) -> String {
        let Self { smoothed, allow, .. } = self;
        let is_meant = smoothed.rounding.is_some() || smoothed.runs.iter().any(|run| run.kept > 0);
        let passes = if is_meant && *allow > 0.0 { passes_line(*allow) } else { String::new() };
        text::summary(smoothed) + &cost_line(smoothed.rounding.as_ref()) + &passes
    }
}

/// Whether an old DXF, which gets lines and arcs in place of splines, would jump as often as it did.
pub fn would_be_no_better(
    opened: &Opened,
    document: &Document,
    target: &Target,
    corner: f64,
) -> bool {
    let (file, jumps) = (target.destination.path(), |document: &Document| {
        Runs::of(document, corner, DEFAULT_TOLERANCE).joints_not_g2()
    });
    let written = || {
        let bytes = opened.to_bytes(file, document, &target.options).ok()?.0;
        Some(jumps(&formats::from_bytes(file, &bytes).ok()?.document))
    };
    target.format == Format::Dxf
        && target.is_in_place()
        && *document != opened.document
        && written()
            .is_some_and(|written| written > jumps(document) && written >= jumps(&opened.document))
}

/// Makes a report say that every run is as it was.
pub fn take_back(smoothed: &mut Smoothed) {
    for run in
        smoothed.runs.iter_mut().filter(|run| matches!(run.status, Status::Smoothed | Status::Arc))
    {
        let is_g2 = run.before.joints_not_g2 == 0;
        run.status = if is_g2 { Status::Unchanged } else { Status::Failed };
        (run.after, run.deviation, run.gave_way) = (run.before, 0.0, Vec::new());
        run.reason = Some(NO_SPLINES.into());
    }
    (smoothed.max_deviation, smoothed.absorbed, smoothed.lines_replaced) = (0.0, 0, 0);
}

pub fn passes_line(allow: f64) -> String {
    format!("\n`check --require-g2` passes with --allow {allow}")
}

/// The least number of two digits that is above a positive value.
fn next_above(value: f64) -> f64 {
    if value == 0.0 {
        return 0.0;
    }
    let exponent = value.log10().floor() - 1.0;
    let digits = (value / 10f64.powf(exponent) * (1.0 + 1e-9)).floor() + 1.0;
    format!("{digits}e{exponent}").parse().unwrap_or(2.0 * value)
}
