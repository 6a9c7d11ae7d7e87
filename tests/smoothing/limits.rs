//! What is too large to smooth or fit.

use fairway::design::smooth::{Error, Options, Status, smooth};
use fairway::design::{Document, Path, Units, fit};
use fairway::geometry::Bezier;
use glam::{DVec3, dvec3};

use crate::fit::fitted;
use crate::smoothed;

/// One run of cubics, with a jump in curvature at each joint.
fn wave(segments: u32) -> Document {
    let anchor = |i: u32| dvec3(f64::from(10 * i), f64::from(8 * (i % 2)), 0.0);
    let cubic = |i: u32| {
        let [from, to] = [anchor(i), anchor(i + 1)];
        Bezier::new([from, from + 3.0 * DVec3::X, to - 4.0 * DVec3::X, to]).unwrap()
    };
    Document::new(Units::Mm, vec![Path::new((0..segments).map(cubic).collect())])
}

#[test]
fn a_run_beyond_a_limit_is_left_with_the_reason() {
    for (segments, degree, limit) in
        [(30_001, 3, "limit of 90000 control points"), (3000, 9, "limit of 4800 spans")]
    {
        let before = wave(segments);
        let (after, report) = smoothed(&before, |o| {
            (o.within, o.degree, o.free) = (Some(0.01), Some(degree), degree > 3)
        });
        let run = &report.runs[0];
        assert!(after == before && run.status == Status::Failed);
        assert!(run.reason.as_ref().unwrap().contains(limit), "{:?}", run.reason);
    }
}

#[test]
fn a_long_run_is_not_taken_for_a_cusp() {
    let mut before = wave(1000);
    let curve = &mut before.paths[0].segments[500];
    *curve =
        curve.map_points(|i, point| point - DVec3::X * if i == 1 { 2.5 } else { 0.0 }).unwrap();
    assert!(curve.curvature(0.0) * 10_000.0 > 2e5);
    assert_eq!(smoothed(&before, |_| {}).1.runs[0].status, Status::Smoothed);
}

#[test]
fn a_drawing_whose_segments_all_overlap_is_refused() {
    let arch = |i: u32| Bezier::new([[0.0, 0.0, 0.0], [1.0, f64::from(i), 0.0], [2.0, 0.0, 0.0]]);
    let paths = (1..=3200).map(|i| Path::new(vec![arch(i).unwrap()]));
    let mut document = Document::new(Units::Mm, paths.collect());
    assert_eq!(smooth(&mut document, &Options::default()), Err(Error::Crowded));
}

#[test]
fn points_with_too_much_detail_are_refused() {
    let point = |i: u32| dvec3(f64::from(i), 0.5 * (0.4 * f64::from(i)).sin(), 0.0);
    let points: Vec<DVec3> = (0..30_000).map(point).collect();
    let result = fitted(&points, |o| (o.within, o.degree) = (Some(0.01), Some(9)));
    assert_eq!(result.err(), Some(fit::Error::TooFine { within: 0.01, limit: 4800 }));
}
