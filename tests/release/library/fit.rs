//! `fairway::design::fit`.

use std::fmt::{Debug, Display};

use fairway::design::Path;
use fairway::design::fit::{Error, Fitted, MAX_FIT_POINTS, Options, fit, fit_with};
use fairway::design::smooth::{self, Tally};
use fairway::glam::DVec3;
use fairway::{Cancelled, Progress};
use serde::Serialize;

use super::Auto;

const _: usize = MAX_FIT_POINTS;

const _: fn(&[DVec3], &Options) -> Result<Fitted, Error> = fit;
const _: fn(&[DVec3], &Options, &Progress<'_>) -> Result<Fitted, Error> = fit_with;

implements!(Error: Clone, Debug, PartialEq, Display, std::error::Error, From<Cancelled>, Auto);
variants! { Error {
    Options(smooth::Error), TooFew(usize), TooMany, Point(usize),
    BelowNoise { noise: f64, advised: f64 }, TooFine { within: f64, limit: usize }, NotFound(f64),
    Cancelled(Cancelled),
} }

implements!(Fitted: Clone, Debug, PartialEq, Serialize, Auto);
fields! { Fitted {
    path: Path, within: f64, advised: f64, noise: f64, max_deviation: f64, tally: Tally,
    corners: Vec<DVec3>, repeated: usize,
} }

implements!(Options: Clone, Debug, Default, PartialEq, Auto);
fields! { Options { within: Option<f64>, closed: bool, degree: Option<usize>, corner: f64 } }
