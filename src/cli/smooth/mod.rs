//! `fairway smooth`.

mod many;
mod text;
mod written;

use std::path::{Path, PathBuf};

use clap::Args;

use self::written::Report;
use super::arguments::{self, CornerFlag};
use super::failure::{Failure, Outcome};
use super::output::{self, count};
use super::reading::ReadFlags;
use super::writing::{BareFlag, RoundFlag, Target};
use super::{inputs, progress};
use crate::Progress;
use crate::design::smooth::{self, Arcs, Keep, Options, Status};
use crate::formats::Guard;

/// Take out the jumps and wobbles of curvature, by the least change. Needs no GPU.
#[derive(Args)]
#[command(after_help = "Examples:
  fairway smooth logo.svg -o smooth.svg --picture combs.png
  fairway smooth MyFont.ufo --in-place --keep structure --round 1
  fairway smooth trace.svg -o smooth.svg --polylines --free
  fairway smooth hull.dxf -o smooth.dxf --within 0.05 --keep structure

If a run cannot be made G2, the file is still written and the status is 1.")]
pub struct Arguments {
    /// A curve file, or example:NAME; with --in-place, any number, and .ufo folders
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The curve file to write
    #[arg(short, long, value_name = "OUT", required_unless_present = "in_place")]
    output: Option<PathBuf>,
    /// Write each file back where it is
    #[arg(long, conflicts_with_all = ["output", "is_bare"])]
    in_place: bool,
    #[command(flatten)]
    read: ReadFlags,
    /// The most that a curve may move, in the file's units [default: 0.2% of the drawing's diagonal]
    #[arg(long, value_name = "D", value_parser = arguments::positive, allow_hyphen_values = true)]
    within: Option<f64>,
    /// What stays as it is
    #[arg(long, value_enum, default_value = "shape")]
    keep: Keep,
    /// Let extremes, symmetry, widths and arcs go, for the fewest turns. It suits a trace
    #[arg(long)]
    free: bool,
    /// What becomes of a jump beside a true arc
    #[arg(long, value_enum, default_value = "ease")]
    arcs: Arcs,
    /// Make curves of the chains of short lines that stand for them
    #[arg(long)]
    polylines: bool,
    /// Make polynomial segments of this degree [default: cubics, and exact circular arcs if OUT holds them]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    degree: Option<usize>,
    #[command(flatten)]
    corner: CornerFlag,
    #[command(flatten)]
    bare: BareFlag,
    #[command(flatten)]
    round: RoundFlag,
    /// Draw the drawing before and after, as it is painted and with combs
    #[arg(long, value_name = "OUT.png|svg")]
    picture: Option<PathBuf>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let file = match &arguments.files[..] {
        [file] if !inputs::has_ufo(&arguments.files) => file,
        _ => return many::run(arguments),
    };
    let out = arguments.output.as_ref().unwrap_or(file);
    let report = one([file, out], false, arguments, &progress::shown("smoothing"))?;
    if arguments.json {
        output::json(&report)?;
    } else {
        output::print(format_args!(
            "{}: {}{}",
            out.display(),
            report.summary(),
            text::table(&report.smoothed)
        ))?;
    }
    arguments.shortfall(file, &report).map_or(Ok(()), |unmet| Err(Failure::Unmet(unmet)))
}

/// Smooths one file into another, which may be itself. It may be one glyph of a `whole_font`.
fn one(
    [file, out]: [&Path; 2],
    whole_font: bool,
    arguments: &Arguments,
    progress: &Progress,
) -> Outcome<Report> {
    let mut guard = Guard::default();
    let opened = arguments.read.open_or_empty(&mut guard, file, whole_font)?;
    let target = Target::edited(&mut guard, out, &opened, &arguments.bare)?;
    let picture = arguments::picture(&mut guard, arguments.picture.as_deref())?;
    let mut options = Options {
        kinds: target.format.curve_kinds(),
        in_place: target.is_in_place(),
        holds_splines: target.format.holds_splines(),
        ..arguments.options()
    };
    let mut before = opened.document.clone();
    if options.step.is_some() {
        target.ready_for_grid(&mut before);
        let scale = opened.document.units.millimetres() / before.units.millimetres();
        options.within = options.within.map(|within| within * scale);
    }
    let mut after = before.clone();
    let mut smoothed =
        smooth::smooth_with(&mut after, &options, progress).map_err(|error| match error {
            smooth::Error::Crowded => Failure::in_file(file, error),
            smooth::Error::Round(_) => Failure::in_file(out, format_args!("--round: {error}")),
            _ => Failure::Input(error.to_string()),
        })?;
    if options.step.is_none()
        && written::would_be_no_better(&opened, &after, &target, options.corner)
    {
        written::take_back(&mut smoothed);
        after = before.clone();
    }
    output::warn(out, &smoothed.warnings);
    if !arguments.in_place || after != opened.document {
        target.save(&mut after, &arguments.round, options.corner)?;
    }
    output::before_and_after(picture, [&before, &after], options.corner)?;
    Ok(Report::as_written(smoothed, &after, &target, options.corner))
}

impl Arguments {
    fn options(&self) -> Options {
        let Self { within, keep, degree, free, arcs, polylines, .. } = *self;
        let (corner, step) = (self.corner.degrees, self.round.step);
        Options { within, keep, degree, corner, free, arcs, polylines, step, ..Options::default() }
    }

    /// Why a file's status is 1, if it is.
    fn shortfall(&self, file: &Path, report: &Report) -> Option<String> {
        let advice = match self.keep {
            Keep::Structure => "--keep shape or a greater --within",
            Keep::Shape => "a greater --within or a smaller --corner",
        };
        let cause = match (report.smoothed.count(Status::Failed), report.broken) {
            (0, 0) => return None,
            (0, joints) => format!(
                "the file cannot hold these curves exactly, so {} not G2 there",
                count(joints, "joint")
            ),
            (runs, _)
                if report
                    .smoothed
                    .runs
                    .iter()
                    .any(|run| run.reason.as_deref() == Some(written::NO_SPLINES)) =>
            {
                format!(
                    "{} left alone and not G2; --bare writes a DXF that holds splines",
                    count(runs, "run")
                )
            }
            (runs, _) => format!("{} left alone and not G2; {advice} may help", count(runs, "run")),
        };
        Some(format!("{}: {cause}", file.display()))
    }
}
