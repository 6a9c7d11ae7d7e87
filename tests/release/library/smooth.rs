//! `fairway::design::smooth`.

use std::fmt::{Debug, Display};
use std::iter::Sum;

use fairway::design::smooth::{
    Change, DEFAULT_SHARE, Error, Keep, MAX_SMOOTH_DEGREE, Options, Smoothed, Status, Tally,
    smooth, smooth_with,
};
use fairway::design::{CurveKinds, Document, Place, Units};
use fairway::geometry::Bezier;
use fairway::{Cancelled, Progress};
use serde::Serialize;

use super::Auto;

const _: f64 = DEFAULT_SHARE;
const _: usize = MAX_SMOOTH_DEGREE;

const _: fn(&mut Document, &Options) -> Result<Smoothed, Error> = smooth;
const _: fn(&mut Document, &Options, &Progress<'_>) -> Result<Smoothed, Error> = smooth_with;

implements!(Change: Clone, Debug, PartialEq, Serialize, Auto);
fields! { Change {
    path: usize, segments: Vec<usize>, closed: bool, status: Status, before: Tally, after: Tally,
    deviation: f64, reason: Option<String>,
} }

implements!(Error: Clone, Debug, PartialEq, Display, std::error::Error, From<Cancelled>, Auto);
variants! { Error {
    Within(f64), Degree(usize), DegreeOfStructure, Corner(f64), Crowded, Cancelled(Cancelled),
} }

implements!(Keep: Clone, Copy, Debug, Default, PartialEq, Eq, Auto);
variants! { Keep { Shape, Structure } }
#[cfg(feature = "cli")]
implements!(Keep: clap::ValueEnum);

implements!(Options: Clone, Debug, Default, PartialEq, Auto);
fields! { Options {
    within: Option<f64>, keep: Keep, degree: Option<usize>, corner: f64, only: Option<Vec<Place>>,
    kinds: CurveKinds, in_place: bool,
} }

implements!(Smoothed: Clone, Debug, PartialEq, Serialize, Auto);
fields! { Smoothed {
    units: Units, within: f64, max_deviation: f64, before: Tally, after: Tally, absorbed: usize,
    runs: Vec<Change>,
} }
const _: fn(&Smoothed, Status) -> usize = Smoothed::count;

implements!(Status: Clone, Copy, Debug, PartialEq, Eq, Serialize, Auto);
variants! { Status { Unchanged, Smoothed, Arc, Failed } }

implements!(Tally: Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Sum, Auto);
fields! { Tally { segments: usize, turns: usize, joints_not_g2: usize } }
const _: fn(&[Bezier], bool) -> Tally = Tally::of;
