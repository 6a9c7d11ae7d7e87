//! `fairway check`.

mod text;
mod totals;

use std::path::{Path, PathBuf};
use std::slice;

use clap::Args;
use serde::Serialize;
use serde_json::json;

use self::totals::Totals;
use super::arguments::{self, CornerFlag};
use super::failure::{Failure, Outcome};
use super::reading::ReadFlags;
use super::{inputs, output, progress};
use crate::Progress;
use crate::design::edit::{self, Link};
use crate::design::report::{Check, CheckOptions, check};
use crate::draw::overlay::{Inspection, Panel};
use crate::formats::Guard;
use crate::geometry::DEFAULT_TOLERANCE;

/// Find where curvature turns or jumps, and which segments are fair. Needs no GPU.
#[derive(Args)]
#[command(after_help = "Examples:
  fairway check example:fig2e
  fairway check logo.svg --picture combs.png
  fairway check icons/*.svg --require-g2
  fairway check MyFont.ufo --require-g2 --allow 0.05
  fairway check hood.json --json --tolerance 0")]
pub struct Arguments {
    /// Curve files, .ufo folders, or example:NAME
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    read: ReadFlags,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    /// Ignore turns smaller than T × max(|κ|, 1 / arc length); 0 is exact
    #[arg(long, value_name = "T", default_value_t = DEFAULT_TOLERANCE, value_parser = arguments::non_negative, allow_hyphen_values = true)]
    tolerance: f64,
    #[command(flatten)]
    corner: CornerFlag,
    /// Exit with status 1 if any segment is not fair
    #[arg(long)]
    require_fair: bool,
    /// Exit with status 1 if any joint within a run is not G2
    #[arg(long)]
    require_g2: bool,
    /// Count the joints beside lines as joints of a run, for the totals and for --require-g2
    #[arg(long)]
    lines: bool,
    /// Pass as G2 a jump below the share J of the greater curvature, and an angle below J / 5 radians
    #[arg(long, value_name = "J", default_value_t = 0.0, value_parser = arguments::non_negative, allow_hyphen_values = true)]
    allow: f64,
    /// For each unfair segment, find the one point that makes it fair with the least movement
    #[arg(long)]
    suggest: bool,
    /// What follows a suggested point, and counts toward its movement
    #[arg(long, value_enum, default_value = "none", requires = "suggest")]
    link: Link,
    /// List every segment and every flaw, and not only the first
    #[arg(long)]
    all: bool,
    /// Draw the whole drawing as it is painted, and with its combs, turns and bad joints
    #[arg(long, value_name = "OUT.png|svg")]
    picture: Option<PathBuf>,
}

#[derive(Serialize)]
struct Report<'a> {
    #[serde(flatten)]
    found: &'a Check<'a>,
    joints_not_g2: usize,
    line_joints_not_g2: usize,
    /// The pairs of ends that `--join` would join.
    loose_ends: usize,
}

/// A file's report as text or JSON, and the requirement that it does not meet.
struct Checked {
    report: String,
    unmet: Option<String>,
    totals: Totals,
}

/// What a file is checked along with.
#[derive(Clone, Copy, PartialEq)]
enum Company {
    Alone,
    OtherFiles,
    /// The other glyphs of its UFO.
    WholeFont,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let has_ufo = inputs::has_ufo(&arguments.files);
    let is_alone = arguments.files.len() == 1 && !has_ufo;
    if arguments.picture.is_some() && !is_alone {
        return Err(Failure::Input("--picture draws one file, and there are several".into()));
    } else if has_ufo && arguments.read.options().glyph.is_some() {
        return Err(Failure::Input(
            "--glyph is for a .ttf or .otf font; for one glyph of a .ufo, name its .glif".into(),
        ));
    }
    let mut files = Vec::new();
    for given in &arguments.files {
        let company = if inputs::has_ufo(slice::from_ref(given)) {
            Company::WholeFont
        } else {
            Company::OtherFiles
        };
        match inputs::expand(slice::from_ref(given)) {
            Ok(found) => files.extend(found.into_iter().map(|file| (file, Ok(company)))),
            Err(failure) if arguments.files.len() == 1 => return Err(failure),
            Err(failure) => files.push((given.clone(), Err(failure))),
        }
    }
    if !is_alone {
        return many(files, arguments);
    }
    let Checked { report, unmet, .. } =
        one(&arguments.files[0], Company::Alone, arguments, &progress::shown("checking"))?;
    output::print(report)?;
    unmet.map_or(Ok(()), |unmet| Err(Failure::Unmet(unmet)))
}

/// A folder that stands for no files comes with its failure, and counts as a file that is not read.
fn many(files: Vec<(PathBuf, Outcome<Company>)>, arguments: &Arguments) -> Outcome {
    let (total, progress) = (files.len(), progress::shown("checking"));
    let (mut reports, mut totals, mut unmet, mut unread) = (Vec::new(), Totals::default(), 0, 0);
    for (index, (file, company)) in files.into_iter().enumerate() {
        let part = progress.part(index as f64 / total as f64, (index + 1) as f64 / total as f64);
        let report = match company.and_then(|company| one(&file, company, arguments, &part)) {
            Ok(checked) => {
                if let Some(cause) = checked.unmet {
                    output::note(format_args!("fairway: {cause}"));
                    unmet += 1;
                }
                totals += checked.totals;
                checked.report
            }
            Err(Failure::Input(cause)) => {
                output::note(format_args!("fairway: {cause}"));
                unread += 1;
                if !arguments.json {
                    continue;
                }
                json!({"error": cause}).to_string()
            }
            Err(other) => return Err(other),
        };
        if arguments.json {
            reports.push(format!("{{\"file\":{},{}", json!(file.to_string_lossy()), &report[1..]));
        } else {
            output::print(report)?;
        }
    }
    if arguments.json {
        output::print(format_args!("{{\"files\":[{}]}}", reports.join(",")))?;
    } else {
        let aside = [(totals.empty, "with no contours"), (unread, "not read")];
        let aside = aside.iter().filter(|(count, _)| *count > 0);
        output::print(format_args!(
            "In all: {}{}; {}; {}",
            output::count(total, "file"),
            aside.map(|(count, what)| format!(", {count} {what}")).collect::<String>(),
            totals.of_segments(),
            totals.of_runs(arguments.lines)
        ))?;
    }
    match (unread, unmet) {
        (0, 0) => Ok(()),
        (0, _) => Err(Failure::Unmet(format!("{unmet} of {total} files fell short"))),
        _ => Err(Failure::Input(format!("{unread} of {total} files could not be read"))),
    }
}

fn one(
    file: &Path,
    company: Company,
    arguments: &Arguments,
    progress: &Progress,
) -> Outcome<Checked> {
    let Arguments { tolerance, suggest, link, all, lines, allow, .. } = *arguments;
    let (name, corner) = (file.display().to_string(), arguments.corner.degrees);
    let options = CheckOptions { tolerance, suggest, link, corner, lines, allow };
    let mut guard = Guard::default();
    let document =
        arguments.read.open_or_empty(&mut guard, file, company == Company::WholeFont)?.document;
    if let Some(picture) = arguments::picture(&mut guard, arguments.picture.as_deref())? {
        let title = file.file_name().map_or(name.as_str().into(), |name| name.to_string_lossy());
        let panel = Panel { title: &title, document: &document, points: &[] };
        Inspection::judged(&[panel], &options)?.save(&picture)?;
    }
    let found = check(&document, &options, progress)?;
    let totals = Totals::of(&found);
    let loose_ends =
        if arguments.read.options().join { 0 } else { edit::loose_ends(&document, None) };
    let advice = (loose_ends > 0).then(|| {
        let pairs = output::count(loose_ends, "pair");
        format!(
            "{pairs} of loose ends can be joined with --join, and only then are their joints judged"
        )
    });
    let summary =
        || [found.summary(lines)].into_iter().chain(advice.clone()).collect::<Vec<_>>().join("\n");
    let report = if arguments.json {
        output::warn(file, advice.as_slice());
        let Totals { joints_not_g2, line_joints_not_g2, .. } = totals;
        output::json_text(&Report { found: &found, joints_not_g2, line_joints_not_g2, loose_ends })?
    } else if company == Company::Alone || all || suggest {
        format!("{name}: {}{}", summary(), found.details(&document, all, suggest))
    } else {
        format!("{name}: {}", summary().replace('\n', "; "))
    };
    let shortfalls = [
        (arguments.require_fair, totals.unfair, "segment", "fair"),
        (arguments.require_g2, totals.joints_not_g2, "joint", "G2"),
    ];
    let unmet = shortfalls.into_iter().find(|(is_required, count, ..)| *is_required && *count > 0);
    Ok(Checked {
        report,
        totals,
        unmet: unmet.map(|(_, count, noun, quality)| {
            format!("{name}: {} not {quality}", output::count(count, noun))
        }),
    })
}
