//! `fairway::design`.

use std::fmt::{Debug, Display};

use fairway::design::edit::PathEnd;
use fairway::design::{
    Control, CurveKinds, Document, Intersection, Joint, Path, Place, Smoothness, Style, Units,
};
use fairway::geometry::{Aabb, Bezier, Continuity, CurveError, Spline};
use fairway::glam::{DAffine3, DVec3};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Auto;

implements!(Control<'static>: Clone, Copy, Debug, Default, PartialEq, Auto);
fields! { Control<'static> { points: &'static [DVec3], weights: &'static [f64], is_spline: bool } }

implements!(CurveKinds: Clone, Copy, Debug, Default, PartialEq, Eq, Auto);
variants! { CurveKinds { All, CubicsAndArcs, Cubics } }
const _: fn(CurveKinds, &Bezier) -> bool = CurveKinds::holds;

implements!(Document: Clone, Debug, Default, PartialEq, From<Bezier>, Auto);
fields! { Document { units: Units, paths: Vec<Path> } }
const _: fn(Units, Vec<Path>) -> Document = Document::new;
fn _document_segments(this: &Document) -> impl Iterator<Item = &Bezier> {
    Document::segments(this)
}
fn _document_places(this: &Document) -> impl Iterator<Item = Place> {
    Document::places(this)
}
const _: fn(&Document, Place) -> Option<&Bezier> = Document::curve;
const _: fn(&Document, Place) -> usize = Document::number;
const _: fn(&Document) -> Option<Aabb> = Document::aabb;
const _: fn(&Document, f64) -> Vec<Joint> = Document::joints;
const _: fn(&Document, &Document, f64) -> Vec<Intersection> = Document::new_crossings;
const _: fn(&Document) -> Document = Document::bare;
const _: fn(&Document) -> Vec<usize> = Document::first_numbers;
const _: fn(&Document, &str) -> String = Document::fresh_name;
const _: fn(&Document) -> Option<Aabb> = Document::extent;
const _: fn(&mut Document, &[Path], DAffine3) -> Result<(), CurveError> = Document::add_copies;
fn _document_open_ends(this: &Document) -> impl Iterator<Item = (PathEnd, DVec3)> {
    Document::open_ends(this)
}
const _: fn(&mut Document, PathEnd, PathEnd, f64) -> Result<usize, CurveError> = Document::connect;

implements!(Intersection: Clone, Copy, Debug, PartialEq, Auto);
fields! { Intersection { between: [Place; 2], position: DVec3 } }

implements!(Joint: Clone, Copy, Debug, PartialEq, Serialize, Auto);
fields! { Joint { between: [usize; 2], continuity: Continuity } }
fields! { Joint { angle: f64, curvature_jump: f64 } }

implements!(Path: Clone, Debug, Default, PartialEq, From<Spline>, Auto);
fields! { Path { name: String, closed: bool, segments: Vec<Bezier> } }
fields! { Path { style: Style } }
const _: fn(Vec<Bezier>) -> Path = Path::new;
const _: fn(&Path, usize) -> Option<usize> = Path::next;
const _: fn(&Path, usize) -> Option<usize> = Path::previous;
const _: fn(&Path) -> Option<&Spline> = Path::spline;
fn _path_named(this: Path, name: impl Into<String>) -> Path {
    Path::named(this, name)
}
const _: fn(&mut Path, Spline) = Path::set_spline;
const _: fn(&mut Path) = Path::forget_spline;
fn _path_controls<'a>(this: &'a Path) -> impl Fn(usize) -> Control<'a> + Copy {
    Path::controls(this)
}
const _: fn(&Path, usize) -> Control<'_> = Path::control;
const _: fn(&mut Path, usize, f64) = Path::insert_anchor;
const _: fn(&mut Path, usize) -> Result<(), CurveError> = Path::remove_weights;
const _: fn(&mut Path, usize, usize) -> Result<(), CurveError> = Path::delete_point;
const _: fn(&Path, DAffine3) -> Result<Path, CurveError> = Path::transformed;
const _: fn(&mut Path, &[usize], Smoothness) -> Result<usize, CurveError> = Path::set_smoothness;
const _: fn(&Path, usize) -> bool = Path::is_nearly_smooth;
const _: fn(&mut Path) = Path::keep_g2_joints;
const _: fn(&Path, usize) -> Option<Smoothness> = Path::smoothness;
const _: fn(&Path, usize, usize) -> Vec<usize> = Path::segments_around;
const _: fn(&mut Path) = Path::reverse;
fn _path_parts(
    this: &Path,
    kept: impl Fn(usize) -> bool,
    is_cut: impl Fn(usize) -> bool,
) -> Vec<Path> {
    Path::parts(this, kept, is_cut)
}
const _: fn(&mut Path, f64) -> Result<(), CurveError> = Path::close;
const _: fn(&mut Path, &Path, f64) -> Result<(), CurveError> = Path::append;

implements!(Place: Clone, Copy, Debug, Default, PartialEq, Eq);
implements!(Place: PartialOrd, Ord, Serialize, DeserializeOwned, Auto);
literal! { Place { path: usize, segment: usize } }

implements!(Smoothness: Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize);
implements!(Smoothness: DeserializeOwned, Auto);
variants! { Smoothness { Corner, Smooth, G2 } }

implements!(Style: Clone, Debug, Default, PartialEq, Serialize, DeserializeOwned, Auto);
fields! { Style {
    layer: String, stroke: Option<[u8; 3]>, stroke_width: Option<f64>, fill: Option<[u8; 3]>,
    even_odd: bool, compound: Option<usize>,
} }

implements!(Units: Clone, Copy, Debug, Default, PartialEq, Eq);
implements!(Units: Display, Serialize, DeserializeOwned, Auto);
variants! { Units { None, Mm, Cm, M, In, Ft, Px } }
const _: fn(Units) -> f64 = Units::millimetres;
const _: fn(Units) -> String = Units::suffix;
