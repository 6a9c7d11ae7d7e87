//! `fairway analyze`.

use std::fmt::Write;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use rayon::prelude::*;
use serde::Serialize;

use super::failure::{Failure, Outcome};
use super::{arguments, output};
use crate::design::{Document, Place};
use crate::formats::write_atomically;
use crate::geometry::{Bezier, DEFAULT_TOLERANCE, GRAPH_SAMPLES, LogGraph, Quantity, Verdict};
use crate::render::chart::curves::Stretch;
use crate::render::chart::{Sheet, short};

/// Each takes 201 samples, and as many rows of a CSV file.
const MAX_SEGMENTS: usize = 20_000;

/// Logarithmic curvature and torsion graphs (LCG and LTG) of each segment and path. Needs no GPU.
#[derive(Args)]
#[command(after_help = "Examples:
  fairway analyze example:fig2 -o sheet.png
  fairway analyze hood.json --segment 2 --by curvature --json --csv samples.csv")]
pub struct Arguments {
    /// A curve file, or example:NAME
    file: PathBuf,
    /// Only this segment, counted from 0 through the file
    #[arg(long, value_name = "S", allow_hyphen_values = true)]
    segment: Option<usize>,
    /// Only this path, counted from 0
    #[arg(long, value_name = "P", allow_hyphen_values = true, conflicts_with = "segment")]
    path: Option<usize>,
    /// What the horizontal axis is the logarithm of
    #[arg(long, value_enum, default_value = "radius")]
    by: By,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    /// Write every sample
    #[arg(long, value_name = "OUT.csv")]
    csv: Option<PathBuf>,
    /// Draw curvature, torsion and both graphs, for the first path
    #[arg(short, long, value_name = "OUT.svg|png")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Serialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
enum By {
    Radius,
    Curvature,
}

/// The segments of one path that are analysed.
struct Part<'a> {
    path: usize,
    /// The number of the first in the file.
    first: usize,
    curves: &'a [Bezier],
}

#[derive(Serialize)]
struct Entry {
    index: usize,
    length: f64,
    lcg: Option<LogGraph>,
    ltg: Option<LogGraph>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let document = output::open(&arguments.file)?;
    let parts = arguments.parts(&document)?;
    if let Some(file) = &arguments.output {
        arguments::expect_extension(file, &["svg", "png"])?;
        if parts.len() > 1 {
            output::warn(
                &arguments.file,
                &["the sheet shows the first path; --path chooses another".into()],
            );
        }
        arguments.sheet(&parts[0]).save(file)?;
    }
    if let Some(file) = &arguments.csv {
        arguments::expect_other(&arguments.file, file)?;
        write_atomically(file, csv(&parts, arguments.by).as_bytes())?;
    }
    let entry = |index: usize, curves: &[Bezier]| {
        let [lcg, ltg] = [Quantity::Curvature, Quantity::Torsion].map(|quantity| {
            LogGraph::of(curves, quantity)
                .map(|graph| if arguments.by == By::Radius { graph } else { graph.mirrored() })
        });
        Entry { index, length: curves.iter().map(Bezier::length).sum(), lcg, ltg }
    };
    let numbered = parts.par_iter().flat_map(|part| {
        part.curves.par_chunks(1).enumerate().map(|(i, curve)| (part.first + i, curve))
    });
    let segments: Vec<Entry> = numbered.map(|(index, curve)| entry(index, curve)).collect();
    let whole = || parts.iter().filter(|_| arguments.segment.is_none());
    let paths: Vec<Entry> = whole().map(|part| entry(part.path, part.curves)).collect();
    if arguments.json {
        return output::json(
            &serde_json::json!({"units": document.units, "by": arguments.by, "segments": segments, "paths": paths}),
        );
    }
    let headings =
        ["", "length", "LCG slope", "variance", "LTG slope", "variance", "near"].map(String::from);
    let longer = paths
        .iter()
        .zip(whole())
        .filter(|(_, part)| part.curves.len() > 1)
        .map(|(entry, _)| row("path", entry));
    let rows = [headings]
        .into_iter()
        .chain(segments.iter().map(|entry| row("segment", entry)))
        .chain(longer);
    output::print(output::table(&rows.collect::<Vec<_>>()))
}

fn row(kind: &str, entry: &Entry) -> [String; 7] {
    let slope = |graph: &Option<LogGraph>| {
        graph.as_ref().map_or("-".into(), |graph| format!("{:.4}", graph.slope))
    };
    let variance =
        |graph: &Option<LogGraph>| graph.as_ref().map_or("-".into(), |graph| short(graph.variance));
    let spiral = entry
        .lcg
        .as_ref()
        .and_then(|graph| graph.spiral)
        .map_or("-".into(), |spiral| spiral.to_string());
    [
        format!("{kind} {}", entry.index),
        short(entry.length),
        slope(&entry.lcg),
        variance(&entry.lcg),
        slope(&entry.ltg),
        variance(&entry.ltg),
        spiral,
    ]
}

impl Arguments {
    fn parts<'a>(&self, document: &'a Document) -> Outcome<Vec<Part<'a>>> {
        let refuse = |cause: String| Err(Failure::in_file(&self.file, cause));
        let (Place { path, segment }, _) =
            arguments::segment(&self.file, document, self.segment.unwrap_or(0))?;
        if let Some(first) = self.segment {
            return Ok(vec![Part {
                path,
                first,
                curves: &document.paths[path].segments[segment..=segment],
            }]);
        }
        let all = document.paths.iter().enumerate().scan(0, |count, (path, own)| {
            let first = std::mem::replace(count, *count + own.segments.len());
            Some(Part { path, first, curves: &own.segments })
        });
        let parts: Vec<Part> = all
            .filter(|part| {
                !part.curves.is_empty() && self.path.is_none_or(|path| path == part.path)
            })
            .collect();
        match parts.iter().map(|part| part.curves.len()).sum() {
            0 => refuse(format!(
                "--path names no path with segments: the file has paths 0 to {}",
                document.paths.len() - 1
            )),
            count if count > MAX_SEGMENTS => refuse(format!(
                "{count} segments, above the limit of {MAX_SEGMENTS}; choose a --path or a --segment"
            )),
            _ => Ok(parts),
        }
    }

    fn sheet(&self, part: &Part) -> Sheet {
        let verdicts: Vec<Verdict> =
            part.curves.iter().map(|curve| curve.verdict(DEFAULT_TOLERANCE)).collect();
        let stretch = Stretch {
            curves: part.curves,
            verdicts: &verdicts,
            active: (part.curves.len() == 1).then_some(0),
        };
        let subject = match part.curves.len() {
            1 => format!("segment {}", part.first),
            count => {
                format!("path {}, segments {} to {}", part.path, part.first, part.first + count - 1)
            }
        };
        let mut sheet = Sheet::new(
            &format!("{}: {subject}", self.file.file_name().unwrap_or_default().display()),
            900.0,
        );
        sheet.add_row(vec![stretch.curvature(stretch.plane_normal()), stretch.torsion()], 260.0);
        sheet.add_row(stretch.log_graphs(self.by == By::Curvature).into(), 320.0);
        sheet
    }
}

/// A value that is undefined is an empty cell.
fn csv(parts: &[Part], by: By) -> String {
    let mut text = String::from("segment,t,arc_length,curvature,torsion,lcg_x,lcg_y,ltg_x,ltg_y\n");
    for part in parts {
        let mut before = 0.0;
        for (curve, index) in part.curves.iter().zip(part.first..) {
            let graphs = [Quantity::Curvature, Quantity::Torsion].map(|quantity| {
                let graph = LogGraph::of(std::slice::from_ref(curve), quantity);
                graph
                    .map(|graph| {
                        if by == By::Radius { graph } else { graph.mirrored() }.branches.concat()
                    })
                    .unwrap_or_default()
            });
            let (stations, is_planar) = (
                curve.stations(GRAPH_SAMPLES - 1),
                curve.plane_normal(DEFAULT_TOLERANCE).is_some(),
            );
            for &(t, length) in &stations {
                let point = |graph: usize| {
                    graphs[graph]
                        .iter()
                        .find(|point| point.t == t)
                        .map_or([f64::NAN; 2], |point| point.value.into())
                };
                let own = [
                    t,
                    before + length,
                    curve.curvature(t),
                    if is_planar { 0.0 } else { curve.torsion(t) },
                ];
                let cell =
                    |value: f64| if value.is_finite() { format!(",{value:?}") } else { ",".into() };
                let _ = writeln!(
                    text,
                    "{index}{}",
                    own.into_iter().chain(point(0)).chain(point(1)).map(cell).collect::<String>()
                );
            }
            before += stations[GRAPH_SAMPLES - 1].1;
        }
    }
    text
}
