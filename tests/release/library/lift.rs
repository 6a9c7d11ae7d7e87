//! `fairway::design::lift`.

use std::error::Error;
use std::fmt::{Debug, Display};

use fairway::design::Path;
use fairway::design::lift::{
    LiftError, Lifted, MAX_LIFT_DEGREE, MAX_STROKE_POINTS, Method, Options, lift,
};
use fairway::geometry::CurveError;
use fairway::glam::DVec2;

use super::Auto;

const _: usize = MAX_LIFT_DEGREE;
const _: usize = MAX_STROKE_POINTS;

const _: fn(&[DVec2], [f64; 2], &Options) -> Result<Lifted, LiftError> = lift;

implements!(LiftError: Clone, Debug, PartialEq, Display, Error, From<CurveError>, Auto);

implements!(Lifted: Clone, Debug, Auto);
fields! { Lifted { depths: Vec<f64>, path: Path, error: f64 } }
fields! { Lifted { doubt: f64 } }
const _: fn(&Lifted) -> Option<String> = Lifted::warning;

implements!(Method: Clone, Copy, Debug, Default, PartialEq, Eq, Auto);
variants! { Method { Bezier, Keypoints, ArcLength, Distance } }
#[cfg(feature = "cli")]
implements!(Method: clap::ValueEnum);

implements!(Options: Clone, Debug, Default, Auto);
fields! { Options { method: Method, degree: usize, tolerance: Option<f64> } }
