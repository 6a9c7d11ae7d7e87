//! Results on standard output; warnings on standard error.

use crate::draw::overlay::{Inspection, Panel};
use crate::geometry::DEFAULT_TOLERANCE;
use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::sync::LazyLock;

use indicatif::MultiProgress;
use serde::Serialize;

use super::failure::{Failure, Outcome};
use crate::design::Document;
pub use crate::draw::words::count;
use crate::formats::Destination;

/// The progress bars on the terminal. They make way for each line that is printed.
pub static BARS: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

/// Prints a result. A reader that has gone away, as `head` does, is no error.
pub fn print(text: impl Display) -> Outcome {
    let mut out = io::BufWriter::new(io::stdout().lock());
    match BARS.suspend(|| writeln!(out, "{text}").and_then(|()| out.flush())) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Input(format!("standard output: {error}")))
        }
        _ => Ok(()),
    }
}

pub fn json(value: &impl Serialize) -> Outcome {
    print(json_text(value)?)
}

pub fn json_text(value: &impl Serialize) -> Outcome<String> {
    serde_json::to_string(value).map_err(|error| Failure::Input(error.to_string()))
}

/// An object, followed by the fields of a report.
pub fn with_fields(
    mut object: serde_json::Value,
    report: &impl Serialize,
) -> Outcome<serde_json::Value> {
    let fields = serde_json::to_value(report).map_err(|error| Failure::Input(error.to_string()))?;
    if let (Some(object), serde_json::Value::Object(fields)) = (object.as_object_mut(), fields) {
        object.extend(fields);
    }
    Ok(object)
}

pub fn note(text: impl Display) {
    let _ = BARS.suspend(|| writeln!(io::stderr(), "{text}"));
}

pub fn warn(file: &Path, warnings: &[String]) {
    warnings
        .iter()
        .for_each(|warning| note(format_args!("fairway: warning: {}: {warning}", file.display())));
}

/// Rows with their columns aligned.
pub fn table<const N: usize>(rows: &[[String; N]]) -> String {
    let widths: [usize; N] =
        std::array::from_fn(|i| rows.iter().map(|row| row[i].chars().count()).max().unwrap_or(0));
    let line = |row: &[String; N]| {
        let cells: Vec<String> =
            row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}")).collect();
        cells.join("  ").trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

/// A frame's time, by stage.
#[cfg(feature = "gpu")]
pub fn profile(profile: &crate::render::Profile) -> String {
    let row = |(side, name, seconds): (&str, &str, f64)| {
        [side.into(), name.into(), format!("{:9.2} ms", 1e3 * seconds)]
    };
    let rest = [
        ("frame", "wall time", profile.wall_s),
        ("frame", "longest submission", profile.longest_submission_s),
    ];
    table(&profile.totals().into_iter().chain(rest).map(row).collect::<Vec<_>>())
}

/// Draws a document before and after, if a picture was asked for.
pub fn before_and_after(
    file: Option<Destination>,
    [before, after]: [&Document; 2],
    corner: f64,
) -> Outcome {
    let panels = [("Before", before), ("After", after)].map(|(title, document)| Panel {
        title,
        document,
        points: &[],
    });
    file.map_or(
        Ok(()),
        |file| Ok(Inspection::new(&panels, corner, DEFAULT_TOLERANCE)?.save(&file)?),
    )
}

/// The first and the last of a run's segments.
pub fn span_of(segments: &[usize]) -> String {
    match segments {
        [first, .., last] => format!("{first} to {last}"),
        _ => segments.iter().map(usize::to_string).collect(),
    }
}
