//! `fairway::geometry`.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;

use fairway::geometry::{
    Aabb, Bezier, Bounds, Continuity, CurveError, DEFAULT_CORNER, DEFAULT_TOLERANCE, GRAPH_SAMPLES,
    GraphPoint, LogGraph, MAX_COORDINATE, MAX_DEGREE, MAX_REGION_DEGREE, Mesh, Motion, Outline,
    OutlineOptions, Quantity, RegionError, RegionKind, Run, RunCurvature, Span, Spiral, Spline,
    TorsionVerdict, Trend, Turn, Verdict,
};
use fairway::glam::{DVec2, DVec3};
use fairway::{Cancelled, Progress};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Auto;

const _: f64 = DEFAULT_TOLERANCE;
const _: usize = GRAPH_SAMPLES;
const _: f64 = MAX_COORDINATE;
const _: usize = MAX_DEGREE;
const _: f64 = DEFAULT_CORNER;
const _: usize = MAX_REGION_DEGREE;

implements!(Aabb: Clone, Copy, Debug, PartialEq, Serialize, DeserializeOwned, Auto);
literal! { Aabb { min: DVec3, max: DVec3 } }
const _: fn(DVec3) -> Aabb = Aabb::point;
const _: fn(DVec3, f64) -> Aabb = Aabb::cube;
const _: fn(Aabb, DVec3) -> Aabb = Aabb::with;
const _: fn(Aabb, Aabb) -> Aabb = Aabb::union;
const _: fn(Aabb) -> DVec3 = Aabb::centre;
const _: fn(Aabb) -> DVec3 = Aabb::size;
const _: fn(Aabb) -> f64 = Aabb::diagonal;
const _: fn(Aabb) -> [DVec3; 8] = Aabb::corners;

implements!(Bezier: Clone, Debug, PartialEq, Auto);
fn _bezier_new(points: impl IntoIterator<Item = impl Into<DVec3>>) -> Result<Bezier, CurveError> {
    Bezier::new(points)
}
fn _bezier_rational(
    points: impl IntoIterator<Item = impl Into<DVec3>>,
    weights: impl Into<Vec<f64>>,
) -> Result<Bezier, CurveError> {
    Bezier::rational(points, weights)
}
const _: fn(&Bezier) -> &[DVec3] = Bezier::points;
const _: fn(&Bezier) -> &[f64] = Bezier::weights;
const _: fn(&Bezier) -> usize = Bezier::degree;
const _: fn(&Bezier) -> bool = Bezier::is_rational;
const _: fn(&Bezier) -> DVec3 = Bezier::start;
const _: fn(&Bezier) -> DVec3 = Bezier::end;
const _: fn(&Bezier) -> Aabb = Bezier::aabb;
fn _bezier_map_points(
    this: &Bezier,
    place: impl Fn(usize, DVec3) -> DVec3,
) -> Result<Bezier, CurveError> {
    Bezier::map_points(this, place)
}
const _: fn(&Bezier, usize, f64) -> Result<Bezier, CurveError> = Bezier::with_weight;
const _: fn(&Bezier) -> Bezier = Bezier::reversed;
const _: fn(&Bezier) -> Result<Bezier, CurveError> = Bezier::elevated;
const _: fn(&Bezier, f64) -> (Bezier, Bezier) = Bezier::split;
const _: fn(&Bezier, f64) -> DVec3 = Bezier::position;
fn _bezier_derivatives<const N: usize>(this: &Bezier, t: f64) -> [DVec3; N] {
    Bezier::derivatives::<N>(this, t)
}
const _: fn(&Bezier, f64) -> (DVec3, DVec3) = Bezier::frame;
const _: fn(&Bezier, f64) -> f64 = Bezier::curvature;
const _: fn(&Bezier, f64, DVec3) -> f64 = Bezier::signed_curvature;
const _: fn(&Bezier, f64) -> f64 = Bezier::torsion;
const _: fn(&Bezier) -> f64 = Bezier::length;
const _: fn(&Bezier, f64, f64) -> f64 = Bezier::length_between;
const _: fn(&Bezier, usize) -> Vec<(f64, f64)> = Bezier::stations;
const _: fn(&Bezier) -> Option<DVec3> = Bezier::start_tangent;
const _: fn(&Bezier, Quantity, f64) -> Option<DVec2> = Bezier::graph_point;
const _: fn(&Bezier, DVec3) -> (f64, f64) = Bezier::nearest;
const _: fn(&Bezier, &Bezier) -> f64 = Bezier::deviation;
const _: fn(&Bezier, f64) -> Option<DVec3> = Bezier::plane_normal;
const _: fn(&Bezier, f64) -> Option<TorsionVerdict> = Bezier::torsion_verdict;
const _: fn(&Bezier, f64) -> Verdict = Bezier::verdict;
const _: fn(&Bezier) -> Result<Bezier, CurveError> = Bezier::lowered;
const _: fn(&Bezier) -> Option<DVec3> = Bezier::end_tangent;
const _: fn(&Bezier, &Bezier) -> Option<f64> = Bezier::angle_to;
const _: fn(&Bezier, &Bezier) -> f64 = Bezier::curvature_jump_to;

implements!(Bounds: Clone, Copy, Debug, PartialEq, Serialize, DeserializeOwned, Auto);
all_variants! { Bounds { Box(Aabb), Sphere { centre: DVec3, radius: f64 } } }
const _: fn(Aabb) -> Bounds = Bounds::around;
const _: fn(Bounds) -> Aabb = Bounds::aabb;
const _: fn(Bounds, DVec3, DVec3) -> Option<(f64, f64)> = Bounds::clip;
const _: fn(Bounds) -> bool = Bounds::is_valid;

implements!(Continuity: Clone, Copy, Debug, PartialEq, Eq, PartialOrd);
implements!(Continuity: Ord, Display, Serialize, Auto);
all_variants! { Continuity { Gap, G0, G1, G2, G3 } }
const _: fn(&Bezier, &Bezier, f64) -> Continuity = Continuity::between;
fn _continuity_along(
    curves: &[Bezier],
    closed: bool,
    tolerance: f64,
) -> impl Iterator<Item = Continuity> {
    Continuity::along(curves, closed, tolerance)
}

implements!(CurveError: Clone, Debug, PartialEq, Display, Error, Auto);
variants! { CurveError {
    PointCount(usize), WeightCount { points: usize, weights: usize }, Coordinate(usize, f64),
    Weight(usize, f64), Degree(usize), KnotCount { knots: usize, points: usize, degree: usize },
    Knot(usize, f64), NoSpan,
} }
variants! { CurveError { Parameter(f64) } }

implements!(GraphPoint: Clone, Copy, Debug, PartialEq, Auto);
fields! { GraphPoint { segment: usize, t: f64, value: DVec2 } }

implements!(LogGraph: Clone, Debug, PartialEq, Serialize, Auto);
fields! { LogGraph {
    slope: f64, intercept: f64, variance: f64, spiral: Option<Spiral>,
    branches: Vec<Vec<GraphPoint>>,
} }
const _: fn(&[Bezier], Quantity) -> Option<LogGraph> = LogGraph::of;
const _: fn(LogGraph) -> LogGraph = LogGraph::mirrored;

implements!(Mesh: Clone, Debug, Default, Auto);
fields! { Mesh { vertices: Vec<DVec3>, triangles: Vec<[u32; 3]> } }
const _: fn(&Motion, RegionKind, Bounds, usize, &Progress<'_>) -> Result<Mesh, RegionError> =
    Mesh::of_region;
const _: fn(&mut Mesh, &[Bezier], f64, u32) = Mesh::add_tube;
fn _mesh_corners(this: &Mesh) -> impl Iterator<Item = [DVec3; 3]> {
    Mesh::corners(this)
}
const _: fn(&Mesh) -> f64 = Mesh::volume;

implements!(Motion: Clone, Debug, PartialEq, Auto);
const _: fn(DVec3, Vec<Span>) -> Motion = Motion::new;
const _: fn(&Bezier, usize) -> Option<Motion> = Motion::of_point;
const _: fn(&Motion) -> DVec3 = Motion::origin;
const _: fn(&Motion) -> &[Span] = Motion::spans;
const _: fn(&Motion, DVec3) -> Result<Vec<Bezier>, CurveError> = Motion::curves_at;
const _: fn(&Motion) -> Aabb = Motion::aabb;
const _: fn(&Motion) -> Option<DVec3> = Motion::plane_normal;
const _: fn(&Motion, DVec3, RegionKind) -> bool = Motion::contains;

implements!(Outline: Clone, Debug, PartialEq, Auto);
fields! { Outline {
    loops: Vec<Vec<DVec3>>, area: f64, within: f64, kind: RegionKind, origin: DVec3, normal: DVec3,
    axes: [DVec3; 2], extent: Option<[DVec2; 2]>,
} }
const _: fn(&Motion, &OutlineOptions, &Progress<'_>) -> Result<Outline, RegionError> =
    Outline::of_region;
const _: fn(&Outline, DVec3) -> DVec2 = Outline::face_on;

implements!(OutlineOptions: Clone, Debug, Default, PartialEq, Auto);
fields! { OutlineOptions {
    kind: Option<RegionKind>, normal: Option<DVec3>, bounds: Option<Bounds>, within: Option<f64>,
} }

implements!(Quantity: Clone, Copy, Debug, PartialEq, Eq, Auto);
all_variants! { Quantity { Curvature, Torsion } }

implements!(RegionError: Clone, Debug, PartialEq, Display, Error, From<Cancelled>, Auto);
variants! { RegionError { Refused(String), Cancelled(Cancelled) } }

implements!(RegionKind: Clone, Copy, Debug, PartialEq, Eq, Hash);
implements!(RegionKind: Display, Serialize, DeserializeOwned, FromStr<Err = &'static str>, Auto);
variants! { RegionKind { Exact, Sufficient, Signed, Xi(usize) } }

implements!(Run: Clone, Debug, PartialEq, Eq, Auto);
fields! { Run { segments: Vec<usize>, closed: bool } }
const _: fn(&[Bezier], bool, f64) -> Vec<Run> = Run::split;
const _: fn(&Run, &[Bezier]) -> Vec<Bezier> = Run::curves;

implements!(RunCurvature: Clone, Debug, Auto);
const _: fn(&[Bezier], bool) -> RunCurvature = RunCurvature::of;
const _: fn(&RunCurvature) -> Option<DVec3> = RunCurvature::normal;
const _: fn(&RunCurvature) -> f64 = RunCurvature::length;
const _: fn(&RunCurvature) -> f64 = RunCurvature::peak;
const _: fn(&RunCurvature, f64) -> Vec<Turn> = RunCurvature::turns;

implements!(Span: Clone, Debug, PartialEq, Auto);
fn _span_new(curve: Bezier, share: impl Fn(usize) -> f64) -> Span {
    Span::new(curve, share)
}
const _: fn(&Span) -> &Bezier = Span::curve;
const _: fn(&Span) -> &[f64] = Span::shares;
const _: fn(&Span, DVec3) -> Result<Bezier, CurveError> = Span::displaced;

implements!(Spiral: Clone, Copy, Debug, PartialEq, Eq, Display, Serialize, Auto);
variants! { Spiral { Clothoid, Nielsen, Logarithmic, CircleInvolute } }

implements!(Spline: Clone, Debug, PartialEq, Auto);
const _: fn(usize, Vec<f64>, Vec<DVec3>, Vec<f64>) -> Result<Spline, CurveError> = Spline::new;
const _: fn(&Spline) -> usize = Spline::degree;
const _: fn(&Spline) -> &[f64] = Spline::knots;
const _: fn(&Spline) -> &[DVec3] = Spline::points;
const _: fn(&Spline) -> &[f64] = Spline::weights;
const _: fn(&Spline) -> (f64, f64) = Spline::domain;
const _: fn(&Spline) -> Vec<Bezier> = Spline::segments;
const _: fn(&Spline, f64) -> DVec3 = Spline::position;
fn _spline_derivatives<const N: usize>(this: &Spline, u: f64) -> [DVec3; N] {
    Spline::derivatives(this, u)
}
const _: fn(&Spline, f64) -> Result<Spline, CurveError> = Spline::with_knot;
const _: fn(&[DVec3], [Option<DVec3>; 2], bool) -> Result<Spline, CurveError> = Spline::through;

implements!(TorsionVerdict: Clone, Debug, PartialEq, Auto);
fields! { TorsionVerdict { trend: Trend, extrema: Vec<f64>, zeros: Vec<f64> } }

implements!(Trend: Clone, Copy, Debug, PartialEq, Eq, Hash, Display, Serialize, Auto);
all_variants! { Trend { Increasing, Decreasing, Constant, NotMonotone, Straight } }
const _: fn(Trend) -> bool = Trend::is_monotone;

implements!(Turn: Clone, Copy, Debug, PartialEq, Serialize, Auto);
fields! { Turn { segment: usize, t: f64, size: f64, curvature: f64, maximum: bool } }

implements!(Verdict: Clone, Debug, PartialEq, Serialize, Auto);
fields! { Verdict {
    curvature: Trend, signed_curvature: Option<Trend>, extrema: Vec<f64>, signed_extrema: Vec<f64>,
    inflections: Vec<f64>, cusps: Vec<f64>, sufficient: bool, xi: Vec<f64>,
} }
const _: fn(&Verdict) -> bool = Verdict::is_fair;
const _: fn(&Verdict) -> Trend = Verdict::fairness;
const _: fn(&Verdict) -> &[f64] = Verdict::unfair_turns;
