//! `fairway fair`.

use std::path::PathBuf;
use std::sync::Mutex;

use clap::Args;
use serde_json::json;

use super::failure::{Failure, Outcome};
use super::{arguments, output};
use crate::design::fair::{self, Change, Keep, Options, Status};
use crate::formats::{Format, write_atomically};
use crate::render::chart::short;
use crate::render::overlay::before_and_after;

/// Move control points as little as possible until every segment is fair. Needs no GPU.
#[derive(Args)]
#[command(after_help = "Examples:
  fairway fair example:fig2e -o fair.json --picture combs.png
  fairway fair logo.svg -o fair.svg --max-deviation 0.1 --split

If a segment is left unfair, the file is still written and the status is 1.")]
pub struct Arguments {
    /// A curve file, or example:NAME
    file: PathBuf,
    /// The curve file to write
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// What each segment's ends keep
    #[arg(long, value_enum, default_value = "tangent")]
    keep: Keep,
    /// Divide a segment that cannot be faired at its curvature extrema, which changes no shape
    #[arg(long)]
    split: bool,
    /// How far a segment may move [default: any distance]
    #[arg(long, value_name = "D", value_parser = arguments::non_negative, allow_hyphen_values = true)]
    max_deviation: Option<f64>,
    /// Only this segment, counted from 0 through the file
    #[arg(long, value_name = "S", allow_hyphen_values = true)]
    segment: Option<usize>,
    /// Draw the curves before and after, with combs
    #[arg(long, value_name = "OUT.png")]
    picture: Option<PathBuf>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let Arguments { file, output: out, keep, split, max_deviation, segment, picture, json } =
        arguments;
    let before = output::open(file)?;
    let (place, _) = arguments::segment(file, &before, segment.unwrap_or(0))?;
    Format::expected_of(out)?;
    arguments::expect_kept(file, out)?;
    picture
        .iter()
        .try_for_each(|picture| arguments::expect_extension(picture, &["png"]).map(drop))?;

    let (mut after, options) = (
        before.clone(),
        Options {
            keep: *keep,
            split: *split,
            max_deviation: *max_deviation,
            only: segment.map(|_| place),
        },
    );
    let progress = Mutex::new(output::Progress::new("fairing"));
    let goes_on = |share: f64| progress.try_lock().map_or(true, |mut progress| progress.set(share));
    let changes = fair::fair_with_progress(&mut after, &options, &goes_on);
    drop(progress);
    let lost = before
        .paths
        .iter()
        .zip(&after.paths)
        .filter(|(old, new)| old.spline.is_some() && new.spline.is_none())
        .count();
    if lost > 0 {
        output::warn(
            file,
            &[format!("{} changed, and became Bézier segments", output::count(lost, "B-spline"))],
        );
    }
    output::save(out, &after)?;
    if let Some(picture) = picture {
        write_atomically(picture, &before_and_after(&before, &after)?.png())?;
    }

    let count = |status: Status| changes.iter().filter(|change| change.status == status).count();
    let [unchanged, faired, split, failed] =
        [Status::Unchanged, Status::Faired, Status::Split, Status::Failed].map(count);
    let deviation = changes.iter().map(|change| change.deviation).fold(0.0, f64::max);
    if *json {
        let numbered = |(index, change): (usize, &Change)| {
            let mut value = json!(change);
            value["index"] = index.into();
            value
        };
        let segments: Vec<_> = changes.iter().enumerate().map(numbered).collect();
        output::json(
            &json!({"units": before.units, "unchanged": unchanged, "faired": faired, "split": split, "failed": failed, "max_deviation": deviation, "segments": segments}),
        )?;
    } else {
        let summary = format!(
            "{}: {unchanged} unchanged, {faired} faired, {split} split, {failed} left unfair; greatest deviation {}",
            out.display(),
            short(deviation)
        );
        output::print(summary + &table(&changes))?;
    }
    let advice = if options.split { "" } else { "; --split divides them at their extrema" };
    if failed > 0 {
        Err(Failure::Unmet(format!(
            "{}: {} left unfair{advice}",
            file.display(),
            output::count(failed, "segment")
        )))
    } else {
        Ok(())
    }
}

fn table(changes: &[Change]) -> String {
    let row = |(index, change): (usize, &Change)| {
        let result = match change.status {
            Status::Faired => format!("faired, degree {}", change.degree),
            Status::Split => format!("split in {}", change.pieces),
            Status::Failed => "left alone".into(),
            Status::Unchanged => return None,
        };
        Some([
            index.to_string(),
            result,
            short(change.deviation),
            change.reason.clone().unwrap_or_default(),
        ])
    };
    let headings = ["segment", "result", "deviation", "reason"].map(String::from);
    let rows: Vec<_> =
        [headings].into_iter().chain(changes.iter().enumerate().filter_map(row)).collect();
    if rows.len() > 1 { format!("\n\n{}", output::table(&rows)) } else { String::new() }
}
