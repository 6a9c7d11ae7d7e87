//! Seeded properties of `smooth` and `fit`.

use fairway::design::smooth::{Keep, Status};
use fairway::design::{Document, Path, Units};
use fairway::geometry::Bezier;
use fairway::geometry::random::Sampler;
use glam::{DAffine3, DQuat, DVec3, dvec3};

use crate::fit::fitted;
use crate::samples::{SHAPES, disturbed_spline};
use crate::{OVAL, apart, drawing, runs, smoothed};

/// Moved far, made tiny, made huge, and turned out of the plane.
fn similarities() -> [(f64, DAffine3); 4] {
    let turned = DQuat::from_scaled_axis(dvec3(0.3, -1.0, 0.5));
    [
        (1.0, DQuat::IDENTITY, dvec3(1e5, -3e4, 0.0)),
        (1e-7, DQuat::IDENTITY, DVec3::ZERO),
        (3e8, DQuat::IDENTITY, DVec3::ZERO),
        (1.0, turned, DVec3::ONE),
    ]
    .map(|(scale, turn, shift)| {
        (scale, DAffine3::from_scale_rotation_translation(DVec3::splat(scale), turn, shift))
    })
}

fn of_curves(curves: impl Iterator<Item = Bezier>, closed: bool) -> Document {
    let mut path = Path::new(curves.collect());
    path.closed = closed;
    Document::new(Units::Mm, vec![path])
}

fn mapped(document: &Document, map: DAffine3) -> Document {
    let moved = |curve: &Bezier| curve.map_points(|_, point| map.transform_point3(point)).unwrap();
    of_curves(document.segments().map(moved), document.paths[0].closed)
}

#[test]
fn smoothing_is_the_same_moved_scaled_reversed_or_repeated() {
    let spline = |seed| Document::new(Units::Mm, vec![disturbed_spline(seed).0.into()]);
    for before in [drawing(OVAL), drawing("M0 0Q20 0 30 10T45 40T80 60"), spline(2), spline(3)] {
        let within = 0.005 * before.aabb().unwrap().diagonal();
        let smooth =
            |own: &Document, scale: f64| smoothed(own, |o| o.within = Some(scale * within));
        let (after, report) = smooth(&before, 1.0);
        assert_eq!(smooth(&before, 1.0), (after.clone(), report.clone()));
        let path = &before.paths[0];
        let reversed = of_curves(path.segments.iter().rev().map(Bezier::reversed), path.closed);
        let others = similarities().map(|(scale, map)| (mapped(&before, map), scale, map));
        for (other, scale, map) in others.into_iter().chain([(reversed, 1.0, DAffine3::IDENTITY)]) {
            let (own, own_report) = smooth(&other, scale);
            let own = mapped(&own, map.inverse());
            // Bounds follow the axes, so a turned drawing may lose a turn where the first could not go.
            let [old, new] = [&before, &own].map(|own| own.extent().unwrap());
            let beyond = (old.min - new.min).max(new.max - old.max).max_element();
            if map.matrix3.x_axis.y != 0.0 && beyond > 0.05 * within {
                assert!(own_report.after.turns <= report.after.turns);
            } else {
                assert_eq!(own_report.after.turns, report.after.turns);
            }
            assert_eq!(own_report.after.joints_not_g2, 0);
            assert!(apart(&own, &after) < within);
        }
    }
}

#[test]
fn a_fit_is_the_same_moved_scaled_reversed_or_repeated() {
    for shape in &SHAPES[1..5] {
        let points = shape.samples(80, 0.05, 9);
        let fit = |points: &[DVec3]| fitted(points, |o| o.closed = shape.closed).unwrap();
        let first = fit(&points);
        assert_eq!(fit(&points), first);
        let reversed = (points.iter().rev().copied().collect(), DAffine3::IDENTITY);
        let others = similarities().map(|(_, map)| {
            (points.iter().map(|point| map.transform_point3(*point)).collect::<Vec<_>>(), map)
        });
        for (other, map) in others.into_iter().chain([reversed]) {
            let own = fit(&other);
            assert_eq!(own.tally.turns, first.tally.turns, "{}", shape.name);
            let [a, b] = [&own, &first].map(|own| Document::new(Units::Mm, vec![own.path.clone()]));
            let share = apart(&mapped(&a, map.inverse()), &b) / first.within;
            assert!(share < 1.0, "{} by {map}: {share}", shape.name);
        }
    }
}

/// Points of a coarse grid, so that many coincide, double back or lie on a line.
fn coarse(sampler: &mut Sampler, is_flat: bool) -> DVec3 {
    let [x, y, z] = [4, 4, if is_flat { 1 } else { 2 }].map(|count| sampler.index(count) as f64);
    dvec3(x, y, z)
}

#[test]
fn degenerate_curves_are_mended_or_left() {
    let mut sampler = Sampler::new(3);
    let mut mended = 0;
    for trial in 0..28_usize {
        let mut points = [0; 2].map(|_| coarse(&mut sampler, trial % 4 > 0)).to_vec();
        let curves = (0..=trial % 3).map(|_| {
            let [handle, anchor] = [points[points.len() - 2], points[points.len() - 1]];
            points = vec![anchor, 2.0 * anchor - handle];
            points.extend((0..=sampler.index(3)).map(|_| coarse(&mut sampler, trial % 4 > 0)));
            let weights: Vec<f64> =
                points.iter().map(|_| [1.0, 1.0, 1.0, 20.0][sampler.index(4)]).collect();
            if trial % 5 == 0 {
                Bezier::rational(points.clone(), weights)
            } else {
                Bezier::new(points.clone())
            }
            .unwrap()
        });
        let before = of_curves(curves, false);
        let keep = if trial % 7 < 2 { Keep::Structure } else { Keep::Shape };
        let (after, report) = smoothed(&before, |o| (o.keep, o.within) = (keep, Some(0.05)));
        assert!(apart(&before, &after) <= 0.05, "trial {trial}");
        assert_eq!(runs(&after).joints_not_g2(), report.after.joints_not_g2, "trial {trial}");
        mended += report.count(Status::Smoothed);
    }
    assert!(mended > 4, "{mended}");
}

#[test]
fn degenerate_points_are_fitted_or_refused() {
    let mut sampler = Sampler::new(4);
    let fits = (0..24_usize).filter(|trial| {
        let points: Vec<DVec3> =
            (0..2 + trial / 2).map(|_| coarse(&mut sampler, trial % 3 > 0)).collect();
        fitted(&points, |options| options.closed = trial % 4 == 0).is_ok()
    });
    assert!(fits.count() > 5);
}
