//! `fairway::design::fair`.

use std::fmt::Debug;
use std::ops::RangeInclusive;

use fairway::design::edit::{Grip, Link};
use fairway::design::fair::{
    Change, Fix, Jump, Keep, MAX_FAIR_DEGREE, Options, Snapping, Status, Summary, WEIGHT_RANGE,
    best_fix, fair, fair_weights, fair_with,
};
use fairway::design::{Document, Place};
use fairway::glam::DVec3;
use fairway::{Cancelled, Progress};
use serde::Serialize;

use super::Auto;

const _: usize = MAX_FAIR_DEGREE;
const _: RangeInclusive<f64> = WEIGHT_RANGE;

const _: fn(&Document, Place) -> Option<Fix> = best_fix;
const _: fn(&mut Document, &Options) -> Vec<Change> = fair;
const _: fn(&Document, Place, usize) -> Vec<RangeInclusive<f64>> = fair_weights;
const _: fn(&mut Document, &Options, &Progress<'_>) -> Result<Vec<Change>, Cancelled> = fair_with;

implements!(Change: Clone, Debug, PartialEq, Serialize, Auto);
fields! { Change {
    status: Status, deviation: f64, movement: f64, degree: usize, pieces: usize,
    reason: Option<String>,
} }

implements!(Fix: Clone, Copy, Debug, PartialEq, Serialize, Auto);
fields! { Fix { point: usize, to: DVec3, distance: f64 } }
fields! { Fix { followers: usize, movement: f64 } }

implements!(Jump: Clone, Debug, PartialEq, Auto);
fields! { Jump { fix: Fix, grip: Grip } }

implements!(Keep: Clone, Copy, Debug, Default, PartialEq, Eq, Auto);
variants! { Keep { Position, Tangent, Curvature } }
variants! { Keep { Joints } }
#[cfg(feature = "cli")]
implements!(Keep: clap::ValueEnum);

implements!(Options: Clone, Debug, Default, Auto);
fields! { Options { keep: Keep, split: bool, max_deviation: Option<f64>, only: Option<Place> } }
fields! { Options { max_degree: Option<usize>, in_place: bool } }

implements!(Snapping: Clone, Copy, Debug, Default, PartialEq, Auto);
fields! { Snapping { link: Link, signed: bool, keeps_joints: bool } }
const _: fn(&Snapping, &Document, Place, usize, Option<DVec3>) -> Option<Jump> = Snapping::point;
const _: fn(&Snapping, &Document, Place) -> Option<Jump> = Snapping::best;
const _: fn(&Snapping, &Grip, Vec<DVec3>, DVec3, DVec3) -> DVec3 = Snapping::guarded;

implements!(Status: Clone, Copy, Debug, PartialEq, Eq, Serialize, Auto);
variants! { Status { Unchanged, Faired, Split, Failed } }

implements!(Summary: Clone, Debug, PartialEq, Serialize, Auto);
fields! { Summary {
    unchanged: usize, faired: usize, split: usize, failed: usize, max_deviation: f64,
    splines_lost: usize, joints_lowered: usize, new_crossings: usize,
} }
const _: fn(&Summary) -> Vec<String> = Summary::harm;
const _: fn(&Document, &Document, &[Change]) -> Summary = Summary::of;
