//! What the feature `mint` adds.

use fairway::geometry::{Bezier, CurveError};
use fairway::glam::DVec3;
use mint::{Point2, Point3};

const _: fn(&[Point2<f64>]) -> Result<Bezier, CurveError> = |points| Bezier::try_from(points);
const _: fn(&[Point3<f64>]) -> Result<Bezier, CurveError> = |points| Bezier::try_from(points);
const _: fn(&Bezier) -> Vec<Point3<f64>> = |curve| Vec::from(curve);

// glam's vectors convert too, so whatever takes `impl Into<DVec3>` takes mint's points.
implements!(DVec3: From<Point3<f64>>, Into<Point3<f64>>);
