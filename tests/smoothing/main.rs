//! Whole runs: judging, smoothing and fitting them.

mod fit;
mod keeping;
mod limits;
mod properties;
mod runs;
#[path = "../samples/mod.rs"]
mod samples;
mod smooth;

use std::path::PathBuf;

use fairway::design::Document;
use fairway::design::report::Runs;
use fairway::design::smooth::{Options, Smoothed};
use fairway::geometry::{Bezier, DEFAULT_CORNER, DEFAULT_TOLERANCE};
use glam::DVec3;

/// Four cubics as a pen leaves them: smooth to the eye, with a jump in curvature at each anchor.
const OVAL: &str = "M0 30C0 10 25 0 50 0C80 0 100 16 100 30C100 49 72 60 50 60C20 60 0 44 0 30Z";

fn drawing(data: &str) -> Document {
    let svg = format!(r#"<svg xmlns="http://www.w3.org/2000/svg"><path d="{data}"/></svg>"#);
    fairway::formats::from_bytes("a.svg", svg.as_bytes()).unwrap().document
}

fn file(name: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(name)
}

fn open(name: &str) -> Document {
    fairway::formats::open(file(name)).unwrap().document
}

fn runs(document: &Document) -> Runs {
    Runs::of(document, DEFAULT_CORNER, DEFAULT_TOLERANCE)
}

fn smoothed(before: &Document, change: impl FnOnce(&mut Options)) -> (Document, Smoothed) {
    let (mut after, mut options) = (before.clone(), Options::default());
    change(&mut options);
    let report = fairway::design::smooth::smooth(&mut after, &options).unwrap();
    (after, report)
}

fn distance(curves: &[Bezier], point: DVec3) -> f64 {
    curves.iter().map(|curve| curve.nearest(point).1).fold(f64::INFINITY, f64::min)
}

/// The greatest distance from samples of each path to its fellow, both ways.
fn apart(a: &Document, b: &Document) -> f64 {
    let from = |own: &[Bezier], other: &[Bezier]| {
        let samples =
            own.iter().flat_map(|curve| (0..=12).map(|i| curve.position(f64::from(i) / 12.0)));
        samples.map(|point| distance(other, point)).fold(0.0, f64::max)
    };
    assert_eq!(a.paths.len(), b.paths.len());
    let pairs = a.paths.iter().zip(&b.paths).map(|(a, b)| (&a.segments, &b.segments));
    pairs.map(|(a, b)| from(a, b).max(from(b, a))).fold(0.0, f64::max)
}

fn peak(document: &Document) -> f64 {
    let samples = document.segments().flat_map(|curve| (0..=200).map(move |i| (curve, i)));
    samples.map(|(curve, i)| curve.curvature(f64::from(i) / 200.0)).fold(0.0, f64::max)
}
