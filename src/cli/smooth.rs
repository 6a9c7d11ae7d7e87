//! `fairway smooth`.

use std::path::PathBuf;

use clap::Args;

use super::arguments::{self, CornerFlag};
use super::failure::{Failure, Outcome};
use super::output::{self, count};
use super::progress;
use super::reading::ReadFlags;
use super::writing::{BareFlag, RoundFlag, Target, WithCost, cost_line};
use crate::design::CurveKinds;
use crate::design::smooth::{self, Change, Keep, Options, Smoothed, Status};
use crate::draw::words::length;
use crate::formats::Guard;

/// Give each run of segments continuous curvature that turns as seldom as it can. Needs no GPU.
#[derive(Args)]
#[command(after_help = "Examples:
  fairway smooth logo.svg -o smooth.svg --picture combs.png
  fairway smooth hull.dxf -o smooth.dxf --within 0.05 --keep structure

If a run cannot be made G2, the file is still written and the status is 1.")]
pub struct Arguments {
    /// A curve file, or example:NAME
    file: PathBuf,
    /// The curve file to write
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    read: ReadFlags,
    /// How far a curve may move, in the file's units [default: 0.2% of the drawing's diagonal]
    #[arg(long, value_name = "D", value_parser = arguments::positive, allow_hyphen_values = true)]
    within: Option<f64>,
    /// What stays as it is
    #[arg(long, value_enum, default_value = "shape")]
    keep: Keep,
    /// Make polynomial segments of this degree [default: cubics, and exact circular arcs if OUT holds them]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    degree: Option<usize>,
    #[command(flatten)]
    corner: CornerFlag,
    #[command(flatten)]
    bare: BareFlag,
    #[command(flatten)]
    round: RoundFlag,
    /// Draw the curves before and after, with combs
    #[arg(long, value_name = "OUT.png|svg")]
    picture: Option<PathBuf>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
}

/// Of more runs than this, only those that were left alone are listed.
const LISTED: usize = 40;

pub fn run(arguments: &Arguments) -> Outcome {
    let Arguments { file, output: out, within, keep, degree, corner, picture, json, .. } =
        arguments;
    let mut guard = Guard::default();
    let opened = arguments.read.open(&mut guard, file)?;
    let before = &opened.document;
    if before.segments().next().is_none() {
        return Err(Failure::in_file(file, "the file has no segments"));
    }
    let target = Target::edited(&mut guard, out, &opened, &arguments.bare)?;
    let picture = arguments::picture(&mut guard, picture.as_deref())?;

    let (mut after, options) = (
        before.clone(),
        Options {
            within: *within,
            keep: *keep,
            degree: *degree,
            corner: corner.degrees,
            only: None,
            kinds: if degree.is_some() { CurveKinds::All } else { target.format.curve_kinds() },
            in_place: target.is_in_place(),
        },
    );
    let report = smooth::smooth_with(&mut after, &options, &progress::shown("smoothing")).map_err(
        |error| match error {
            smooth::Error::Crowded => Failure::in_file(file, error),
            _ => Failure::Input(error.to_string()),
        },
    )?;
    let rounding = target.save(&mut after, &arguments.round, corner.degrees)?;
    output::before_and_after(picture, [before, &after], corner.degrees)?;
    if *json {
        output::json(&WithCost { report: &report, rounding })?;
    } else {
        let (summary, cost) = (summary(&report), cost_line(rounding.as_ref()));
        output::print(format_args!("{}: {summary}{cost}{}", out.display(), table(&report)))?;
    }
    match report.count(Status::Failed) {
        0 => Ok(()),
        failed => {
            let advice = if *keep == Keep::Structure {
                "--keep shape or a greater --within"
            } else {
                "a greater --within or a smaller --corner"
            };
            Err(Failure::Unmet(format!(
                "{}: {} left alone and not G2; {advice} may help",
                file.display(),
                count(failed, "run")
            )))
        }
    }
}

fn summary(report: &Smoothed) -> String {
    let Smoothed { units, before, after, .. } = *report;
    let kinds = [
        (Status::Smoothed, "smoothed"),
        (Status::Arc, "made arcs"),
        (Status::Unchanged, "unchanged"),
        (Status::Failed, "left alone"),
    ];
    let mut counts: Vec<String> = kinds
        .iter()
        .filter(|kind| report.count(kind.0) > 0)
        .map(|(status, name)| format!("{} {name}", report.count(*status)))
        .collect();
    counts.insert(0, count(report.runs.len(), "run"));
    counts.extend(
        (report.absorbed > 0).then(|| count(report.absorbed, "closing line") + " absorbed"),
    );
    format!(
        "{}\nturns {} → {}; joints not G2 {} → {}; segments in runs {} → {}\ngreatest deviation {}, of {} allowed",
        counts.join(", "),
        before.turns,
        after.turns,
        before.joints_not_g2,
        after.joints_not_g2,
        before.segments,
        after.segments,
        length(report.max_deviation, units),
        length(report.within, units)
    )
}

fn table(report: &Smoothed) -> String {
    let row = |run: &Change| {
        let result = format!("{:?}", run.status).to_lowercase().replace("failed", "left alone");
        [
            run.path.to_string(),
            output::span_of(&run.segments),
            result,
            format!("{} → {}", run.before.turns, run.after.turns),
            run.after.segments.to_string(),
            length(run.deviation, report.units),
            run.reason.clone().unwrap_or_default(),
        ]
    };
    let headings = ["path", "segments", "result", "turns", "segments now", "deviation", "reason"]
        .map(String::from);
    let listed =
        report.runs.iter().filter(|run| report.runs.len() <= LISTED || run.reason.is_some());
    let rows: Vec<_> = [headings].into_iter().chain(listed.map(row)).collect();
    if rows.len() > 1 { format!("\n\n{}", output::table(&rows)) } else { String::new() }
}
