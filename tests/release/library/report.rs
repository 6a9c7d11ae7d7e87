//! `fairway::design::report`.

use std::fmt::Debug;

use fairway::design::edit::{Link, Rounded};
use fairway::design::fair::Fix;
use fairway::design::report::{
    Analysis, Check, CheckOptions, Fault, Flaw, GraphAxis, Graphs, JointCheck, JointKind, PathPart,
    RoundingCost, RunCheck, Runs, SegmentCheck, Unfairness, check,
};
use fairway::design::{Document, Joint, Units};
use fairway::geometry::{Bezier, LogGraph, Trend, Turn, Verdict};
use fairway::glam::DVec3;
use fairway::{Cancelled, Progress};
use serde::Serialize;

use super::Auto;

fn _check<'a>(
    document: &'a Document,
    options: &CheckOptions,
    progress: &Progress<'_>,
) -> Result<Check<'a>, Cancelled> {
    check(document, options, progress)
}

implements!(Analysis: Clone, Debug, PartialEq, Serialize, Auto);
fields! { Analysis { units: Units, by: GraphAxis, segments: Vec<Graphs>, paths: Vec<Graphs> } }
const _: fn(&[PathPart<'_>], Units, GraphAxis) -> Analysis = Analysis::of;
const _: fn(&[PathPart<'_>], GraphAxis) -> String = Analysis::csv;

implements!(Check<'static>: Clone, Debug, PartialEq, Serialize, Auto);
fields! { Check<'static> { units: Units, segments: Vec<SegmentCheck<'static>>, runs: Runs } }
fn _check_unfair<'a>(this: &'a Check<'_>) -> impl Iterator<Item = &'a SegmentCheck<'a>> {
    Check::unfair(this)
}

implements!(CheckOptions: Clone, Debug, Default, Auto);
fields! { CheckOptions { tolerance: f64, suggest: bool, link: Link, corner: f64 } }

implements!(Fault: Clone, Copy, Debug, PartialEq, Auto);
variants! { Fault { Turn(Turn), Joint(JointCheck) } }

implements!(Flaw: Clone, Copy, Debug, PartialEq, Auto);
fields! { Flaw { fault: Fault, segment: usize, position: DVec3, size: f64 } }

implements!(GraphAxis: Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Auto);
all_variants! { GraphAxis { Radius, Curvature } }
#[cfg(feature = "cli")]
implements!(GraphAxis: clap::ValueEnum);

implements!(Graphs: Clone, Debug, PartialEq, Serialize, Auto);
fields! { Graphs { index: usize, length: f64, lcg: Option<LogGraph>, ltg: Option<LogGraph> } }

implements!(JointCheck: Clone, Copy, Debug, PartialEq, Serialize, Auto);
fields! { JointCheck {
    joint: Joint, kind: JointKind, in_run: bool, curvatures: [f64; 2], size: f64,
} }

implements!(JointKind: Clone, Copy, Debug, PartialEq, Eq, Serialize, Auto);
variants! { JointKind { Gap, Corner, Kink, Jump, Smooth } }

implements!(PathPart<'static>: Clone, Copy, Debug, Auto);
fields! { PathPart<'static> { path: usize, first: usize, curves: &'static [Bezier] } }
fn _path_part_paths<'a>(document: &'a Document) -> impl Iterator<Item = PathPart<'a>> {
    PathPart::paths(document)
}
fn _path_part_segment<'a>(document: &'a Document, number: usize) -> Option<PathPart<'a>> {
    PathPart::segment(document, number)
}

implements!(RoundingCost: Clone, Copy, Debug, PartialEq, Serialize, Auto);
fields! { RoundingCost {
    units: Units, step: f64, moved: usize, max_movement: f64, max_bend: f64, before: Unfairness,
    after: Unfairness,
} }
const _: fn([&Document; 2], f64, Rounded, f64) -> RoundingCost = RoundingCost::of;

implements!(RunCheck: Clone, Debug, PartialEq, Serialize, Auto);
fields! { RunCheck {
    path: usize, segments: Vec<usize>, closed: bool, length: f64, turns: Vec<Turn>,
} }

implements!(Runs: Clone, Debug, Default, PartialEq, Serialize, Auto);
fields! { Runs { joints: Vec<JointCheck>, runs: Vec<RunCheck> } }
const _: fn(&Document, f64, f64) -> Runs = Runs::of;
const _: fn(&Runs) -> usize = Runs::turns;
const _: fn(&Runs) -> usize = Runs::joints_not_g2;
const _: fn(&Runs, &Document) -> Vec<Flaw> = Runs::flaws;

implements!(SegmentCheck<'static>: Clone, Debug, PartialEq, Serialize, Auto);
fields! { SegmentCheck<'static> {
    index: usize, degree: usize, points: &'static [DVec3], weights: &'static [f64], fair: bool,
    verdict: Verdict, torsion: Option<Trend>, torsion_extrema: Vec<f64>, fix: Option<Fix>,
} }

implements!(Unfairness: Clone, Copy, Debug, PartialEq, Eq, Serialize, Auto);
fields! { Unfairness { unfair: usize, turns: usize, joints_not_g2: usize } }
