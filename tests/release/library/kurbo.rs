//! What the feature `kurbo` adds.

use std::error::Error;
use std::fmt::{Debug, Display};

use fairway::design::{Document, Path};
use fairway::formats::NotInKurbo;
use fairway::geometry::{Bezier, CurveError};
use kurbo::{BezPath, PathSeg};

use super::Auto;

implements!(NotInKurbo: Clone, Copy, Debug, PartialEq, Eq, Display, Error, Auto);
const _: NotInKurbo = NotInKurbo;

const _: fn(PathSeg) -> Result<Bezier, CurveError> = Bezier::try_from;
const _: fn(&BezPath) -> Result<Document, CurveError> = |path| Document::try_from(path);
const _: fn(&Bezier) -> Result<PathSeg, NotInKurbo> = |curve| PathSeg::try_from(curve);
const _: fn(&Path) -> Result<BezPath, NotInKurbo> = |path| BezPath::try_from(path);
const _: fn(&Document) -> Result<BezPath, NotInKurbo> = |document| BezPath::try_from(document);
