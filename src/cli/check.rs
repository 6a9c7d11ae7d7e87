//! `fairway check`.

use std::path::PathBuf;

use clap::Args;
use glam::DVec3;
use rayon::prelude::*;
use serde::Serialize;

use super::failure::{Failure, Outcome};
use super::{arguments, output};
use crate::design::fair::{Fix, best_fix};
use crate::design::{Joint, Place, Units};
use crate::geometry::{Bezier, Continuity, DEFAULT_TOLERANCE, Trend, Verdict};

/// Say whether each segment's curvature is monotone. Needs no GPU.
#[derive(Args)]
#[command(
    after_help = "Examples:\n  fairway check example:fig2e\n  fairway check hood.json --json --tolerance 0"
)]
pub struct Arguments {
    /// A curve file, or example:NAME
    file: PathBuf,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    /// Ignore turns smaller than T × max(|κ|, 1 / arc length); 0 is exact
    #[arg(long, value_name = "T", default_value_t = DEFAULT_TOLERANCE, value_parser = arguments::non_negative, allow_hyphen_values = true)]
    tolerance: f64,
    /// Exit with status 1 if any segment is not fair
    #[arg(long)]
    require_fair: bool,
    /// For each unfair segment, find the one point that makes it fair with the least movement
    #[arg(long)]
    suggest: bool,
    /// List every segment of a large drawing, not only the first unfair ones
    #[arg(long)]
    all: bool,
}

/// A longer drawing is summed up.
const LISTED: usize = 40;

#[derive(Serialize)]
struct Report<'a> {
    units: Units,
    segments: Vec<Segment<'a>>,
    joints: Vec<Joint>,
}

#[derive(Serialize)]
struct Segment<'a> {
    index: usize,
    degree: usize,
    points: &'a [DVec3],
    weights: &'a [f64],
    fair: bool,
    #[serde(flatten)]
    verdict: Verdict,
    torsion: Option<Trend>,
    torsion_extrema: Vec<f64>,
    fix: Option<Fix>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let document = output::open(&arguments.file)?;
    let curves: Vec<(Place, &Bezier)> = document.places().zip(document.segments()).collect();
    if curves.is_empty() {
        return Err(Failure::in_file(&arguments.file, "the file has no segments"));
    }
    let segments = curves.par_iter().enumerate().map(|(index, (place, curve))| {
        let (verdict, torsion) =
            (curve.verdict(arguments.tolerance), curve.torsion_verdict(arguments.tolerance));
        Segment {
            index,
            degree: curve.degree(),
            points: curve.points(),
            weights: curve.weights(),
            fair: verdict.is_fair(),
            fix: (arguments.suggest && !verdict.is_fair())
                .then(|| best_fix(&document, *place))
                .flatten(),
            verdict,
            torsion: torsion.as_ref().map(|torsion| torsion.trend),
            torsion_extrema: torsion.map(|torsion| torsion.extrema).unwrap_or_default(),
        }
    });
    let report = Report {
        units: document.units,
        segments: segments.collect(),
        joints: document.joints(arguments.tolerance),
    };
    if arguments.json {
        output::json(&report)?;
    } else {
        output::print(format_args!("{}: {}", arguments.file.display(), report.text(arguments)))?;
    }
    match report.segments.iter().filter(|segment| !segment.fair).count() {
        unfair if unfair > 0 && arguments.require_fair => Err(Failure::Unmet(format!(
            "{}: {} not fair",
            arguments.file.display(),
            output::count(unfair, "segment")
        ))),
        _ => Ok(()),
    }
}

impl Report<'_> {
    fn text(&self, Arguments { all, suggest, .. }: &Arguments) -> String {
        let total = self.segments.len();
        let fair = self.segments.iter().filter(|segment| segment.fair).count();
        let mut text =
            format!("{}, {fair} fair, {} not fair", output::count(total, "segment"), total - fair);
        let grades =
            [Continuity::Gap, Continuity::G0, Continuity::G1, Continuity::G2, Continuity::G3];
        let tally = grades.map(|grade| {
            (self.joints.iter().filter(|joint| joint.continuity == grade).count(), grade)
        });
        let tally: Vec<String> = tally
            .iter()
            .filter(|(count, _)| *count > 0)
            .map(|(count, grade)| format!("{count} {grade}"))
            .collect();
        if !tally.is_empty() {
            text += &format!("; joints: {}", tally.join(", "));
        }
        let shown: Vec<&Segment> = match *all || total <= LISTED {
            true => self.segments.iter().collect(),
            false => self.segments.iter().filter(|segment| !segment.fair).take(LISTED).collect(),
        };
        if !shown.is_empty() {
            let heading = [
                "segment",
                "degree",
                "fair",
                "curvature",
                "signed",
                "torsion",
                "sufficient",
                "next joint",
                "turns at t",
            ];
            let rows = [heading.map(String::from)]
                .into_iter()
                .chain(shown.iter().map(|segment| self.row(segment)));
            text += &format!("\n\n{}", output::table(&rows.collect::<Vec<_>>()));
        }
        for Segment { index, fix, .. } in shown.iter().filter(|segment| *suggest && !segment.fair) {
            text += &match fix {
                Some(Fix { point, to, distance }) => format!(
                    "\nsegment {index}: move p{point} by {}, to {:?},{:?},{:?}",
                    crate::render::chart::short(*distance),
                    to.x,
                    to.y,
                    to.z
                ),
                None => format!("\nsegment {index}: no single point was found that makes it fair"),
            };
        }
        if shown.len() < total {
            text += &format!(
                "\n\n{} not listed; --all lists every one.",
                output::count(total - shown.len(), "segment")
            );
        }
        text
    }

    fn row(&self, segment: &Segment) -> [String; 9] {
        let verdict = &segment.verdict;
        let yes_no = |answer: bool| String::from(if answer { "yes" } else { "no" });
        let is_rational = segment.weights.iter().any(|weight| *weight != segment.weights[0]);
        let joint = self.joints.binary_search_by_key(&segment.index, |joint| joint.between[0]);
        let turn = |t: &f64| {
            let is_at = |places: &[f64]| places.iter().any(|place| (place - t).abs() < 1e-6);
            format!(
                "{t:.4}{}",
                if is_at(&verdict.cusps) {
                    " (cusp)"
                } else if is_at(&verdict.inflections) {
                    " (inflection)"
                } else {
                    ""
                }
            )
        };
        [
            segment.index.to_string(),
            format!("{}{}", segment.degree, if is_rational { " rational" } else { "" }),
            yes_no(segment.fair),
            verdict.curvature.to_string(),
            verdict.signed_curvature.as_ref().map_or("-".into(), Trend::to_string),
            segment.torsion.as_ref().map_or("-".into(), Trend::to_string),
            yes_no(verdict.sufficient),
            joint.map_or("-".into(), |index| self.joints[index].continuity.to_string()),
            verdict.extrema.iter().map(turn).collect::<Vec<_>>().join(", "),
        ]
    }
}
