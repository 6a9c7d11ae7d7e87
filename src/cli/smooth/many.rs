//! `fairway smooth --in-place`, on many files.

use std::collections::HashSet;
use std::path::PathBuf;
use std::slice;

use rayon::prelude::*;
use serde_json::json;

use super::written::{Report, passes_line};
use super::{Arguments, one};
use crate::Progress;
use crate::cli::failure::{Failure, Outcome};
use crate::cli::output::{self, count};
use crate::cli::{inputs, progress};
use crate::design::Document;
use crate::design::smooth::{self, Status, Tally};

pub fn run(arguments: &Arguments) -> Outcome {
    if !arguments.in_place {
        return Err(Failure::Input(
            "-o writes one file; for several or a .ufo, use --in-place, on a copy if need be"
                .into(),
        ));
    } else if arguments.picture.is_some() {
        return Err(Failure::Input("--picture draws one file, and there are several".into()));
    }
    // A bad flag or folder is refused once, before any file is changed.
    smooth::smooth(&mut Document::default(), &arguments.options())
        .map_err(|error| Failure::Input(error.to_string()))?;
    let (mut files, mut known) = (Vec::<(PathBuf, bool)>::new(), HashSet::new());
    for given in arguments.files.iter().map(slice::from_ref) {
        let is_new = |file: &PathBuf| known.insert(file.canonicalize().unwrap_or(file.clone()));
        files.extend(
            inputs::expand(given)?
                .into_iter()
                .filter(is_new)
                .map(|file| (file, inputs::has_ufo(given))),
        );
    }
    let progress = progress::shown("smoothing");
    let step = progress.steps(files.len());
    let smoothed = |(file, whole_font): &(PathBuf, bool)| {
        step()?;
        one([file, file], *whole_font, arguments, &Progress::new())
    };
    let outcomes: Vec<Outcome<Report>> = files.par_iter().with_max_len(1).map(smoothed).collect();

    let (mut entries, mut reports, mut unmet) = (Vec::new(), Vec::new(), 0);
    for ((file, _), outcome) in files.iter().zip(outcomes) {
        let mut entry = json!({"file": file.to_string_lossy()});
        match outcome {
            Ok(report) => {
                let shortfall = arguments.shortfall(file, &report);
                unmet += usize::from(
                    shortfall
                        .inspect(|cause| output::note(format_args!("fairway: {cause}")))
                        .is_some(),
                );
                if arguments.json {
                    entry = output::with_fields(entry, &report)?;
                } else if !report.smoothed.runs.is_empty() || report.smoothed.lines_left > 0 {
                    output::print(format_args!(
                        "{}: {}",
                        file.display(),
                        super::text::summary(&report.smoothed).replace('\n', "; ")
                    ))?;
                }
                reports.push(report);
            }
            Err(Failure::Input(cause)) => {
                output::note(format_args!("fairway: {cause}"));
                entry["error"] = cause.into();
            }
            Err(other) => return Err(other),
        }
        entries.push(entry);
    }
    let (total, allow) =
        (files.len(), reports.iter().map(|report| report.allow).fold(0.0, f64::max));
    if arguments.json {
        output::json(&json!({"files": entries, "allow": allow}))?;
    } else {
        let passes = if allow > 0.0 && arguments.round.step.is_some() {
            passes_line(allow)
        } else {
            String::new()
        };
        output::print(format_args!(
            "In all: {}; {}{passes}",
            count(total, "file"),
            totals(&reports)
        ))?;
    }
    match (total - reports.len(), unmet) {
        (0, 0) => Ok(()),
        (0, _) => {
            Err(Failure::Unmet(format!("{unmet} of {total} files have runs that were left alone")))
        }
        (failed, _) => Err(Failure::Input(format!(
            "{failed} of {total} files could not be smoothed, and are as they were"
        ))),
    }
}

fn totals(reports: &[Report]) -> String {
    let all = || reports.iter().map(|report| &report.smoothed);
    let (before, after): (Tally, Tally) =
        (all().map(|file| file.before).sum(), all().map(|file| file.after).sum());
    format!(
        "{}, {} left alone; turns {} → {}; joints not G2 {} → {}",
        count(all().map(|file| file.runs.len()).sum(), "run"),
        all().map(|file| file.count(Status::Failed)).sum::<usize>(),
        before.turns,
        after.turns,
        before.joints_not_g2,
        after.joints_not_g2
    )
}
