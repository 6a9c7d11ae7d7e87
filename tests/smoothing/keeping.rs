//! What `smooth` keeps of seeded drawings.

use std::f64::consts::{FRAC_PI_2, TAU};

use fairway::design::smooth::{Keep, Limit, Status};
use fairway::design::{Document, Path, Units};
use fairway::geometry::Bezier;
use fairway::geometry::random::Sampler;
use glam::{DAffine3, DQuat, DVec3, dvec3};

use crate::{OVAL, distance, drawing, runs, smoothed};

fn closed(curves: Vec<Bezier>) -> Path {
    let mut path = Path::new(curves);
    path.closed = true;
    path
}

fn mapped(curves: &[Bezier], map: DAffine3) -> Vec<Bezier> {
    curves
        .iter()
        .map(|curve| curve.map_points(|_, point| map.transform_point3(point)).unwrap())
        .collect()
}

/// Cubics through anchors that are each given with a tangent, with handles as a pen leaves them.
fn penned(anchors: &[(DVec3, DVec3)], sampler: &mut Sampler) -> Vec<Bezier> {
    let cubic = |ends: &[(DVec3, DVec3)]| {
        let [out, into] =
            [0; 2].map(|_| ends[0].0.distance(ends[1].0) * sampler.between(0.34, 0.44));
        Bezier::new([
            ends[0].0,
            ends[0].0 + ends[0].1 * out,
            ends[1].0 - ends[1].1 * into,
            ends[1].0,
        ])
        .unwrap()
    };
    anchors.windows(2).map(cubic).collect()
}

/// An uneven o, with an anchor at each extreme.
fn oval(sampler: &mut Sampler) -> Vec<Bezier> {
    let anchor = |out: DVec3| {
        let along = DVec3::Z.cross(out);
        (out * sampler.between(80.0, 100.0) + along * sampler.between(-5.0, 5.0), along)
    };
    let anchors = [DVec3::X, DVec3::Y, DVec3::NEG_X, DVec3::NEG_Y].map(anchor);
    penned(&[&anchors[..], &anchors[..1]].concat(), sampler)
}

fn farthest(from: &[Bezier], to: &[Bezier]) -> f64 {
    let places = from.iter().flat_map(|curve| [0.0, 0.3, 0.7].map(|t| curve.position(t)));
    places.map(|point| distance(to, point)).fold(0.0, f64::max)
}

#[test]
fn extremes_keep_their_levels_and_tangents() {
    let mut sampler = Sampler::new(1);
    for keep in [Keep::Shape, Keep::Structure].repeat(6) {
        let before = Document::new(Units::Mm, vec![closed(oval(&mut sampler))]);
        let (after, report) = smoothed(&before, |o| (o.keep, o.within) = (keep, Some(3.0)));
        assert_eq!((report.after.joints_not_g2, &report.runs[0].gave_way[..]), (0, &[][..]));
        for (old, axis) in before.segments().zip([0, 1, 0, 1]) {
            let level = old.start()[axis];
            assert!(
                after
                    .segments()
                    .any(|new| new.start()[axis] == level && new.points()[1][axis] == level)
            );
            let places = after
                .segments()
                .flat_map(|curve| (0..50).map(|i| curve.position(f64::from(i) / 50.0)));
            assert!(places.into_iter().all(|point| (point[axis] - level) * level.signum() < 1e-9));
        }
    }
}

#[test]
fn mirrors_turns_and_copies_stay_exact() {
    let mut sampler = Sampler::new(2);
    for (order, keep) in
        [(2, Keep::Structure), (3, Keep::Shape), (5, Keep::Shape), (4, Keep::Structure)]
    {
        let turn = |share: f64| DAffine3::from_rotation_z(TAU * share / f64::from(order));
        let anchor = |share: f64, radius: f64| {
            (
                turn(share).transform_point3(DVec3::X * radius),
                turn(share).transform_vector3(DVec3::Y),
            )
        };
        let half = penned(&[anchor(0.0, 100.0), anchor(0.5, 90.0)], &mut sampler);
        let mirror = DAffine3::from_scale(dvec3(1.0, -1.0, 1.0));
        let lobe = [mapped(&[half[0].reversed()], mirror), half].concat();
        let flower: Vec<Bezier> = (0..order).flat_map(|i| mapped(&lobe, turn(i.into()))).collect();
        // Each anchor is one point, and the halves are uneven, so that every joint of the copy jumps.
        let welded = |i: usize| {
            flower[i]
                .map_points(|j, p| if j == 3 { flower[(i + 1) % flower.len()].start() } else { p })
                .unwrap()
        };
        let (flower, uneven): (Vec<Bezier>, _) =
            ((0..flower.len()).map(welded).collect(), oval(&mut sampler));
        let aside = DAffine3::from_translation(DVec3::X * 400.0);
        let copy = DAffine3::from_rotation_translation(
            DQuat::from_rotation_z(FRAC_PI_2),
            DVec3::Y * 300.0,
        ) * mirror;
        let ovals = [mapped(&uneven, aside), mapped(&uneven, aside * copy)];
        let before =
            Document::new(Units::Mm, [flower].into_iter().chain(ovals).map(closed).collect());

        let (after, report) = smoothed(&before, |o| (o.keep, o.within) = (keep, Some(3.0)));
        assert!(report.after.joints_not_g2 == 0 && after.paths[1] != before.paths[1]);
        let [flower, first, second] = [0, 1, 2].map(|path| &after.paths[path].segments);
        for map in [mirror, turn(1.0)] {
            assert!(farthest(&mapped(flower, map), flower) < 1e-8, "order {order}");
        }
        assert!(farthest(&mapped(first, aside * copy * aside.inverse()), second) < 1e-8);
    }
}

#[test]
fn a_symmetric_curve_in_space_stays_so() {
    let half = [
        Bezier::new([[0.0, 0.0, 9.0], [20.0, 0.0, 9.0], [40.0, 6.0, 7.0], [55.0, 18.0, 4.0]])
            .unwrap(),
        Bezier::new([[55.0, 18.0, 4.0], [70.0, 30.0, 1.0], [78.0, 45.0, -4.0], [80.0, 70.0, -9.0]])
            .unwrap(),
    ];
    let mirror = DAffine3::from_scale(dvec3(-1.0, 1.0, 1.0));
    let curves = [mapped(&[half[1].reversed(), half[0].reversed()], mirror), half.into()].concat();
    let (after, report) =
        smoothed(&Document::new(Units::Mm, vec![Path::new(curves)]), |o| o.within = Some(1.0));
    assert_eq!((report.before.joints_not_g2, report.after.joints_not_g2), (2, 0));
    let curves = &after.paths[0].segments;
    assert!(farthest(&mapped(curves, mirror), curves) < 1e-8);
    assert!(curves.iter().any(|curve| curve.start() == dvec3(0.0, 0.0, 9.0)));
}

#[test]
fn mirror_images_that_were_drawn_with_other_segments_stay_alike() {
    // The right half's last cubic is the left half's, cut in two.
    let before = drawing(
        "M-60 50C-60 35 -50 20 -40 12C-30 4 -12 0 0 0C12 0 30 4 40 12C45 16 50 21.75 53.75 28.375C57.5 35 60 42.5 60 50",
    );
    let (after, report) = smoothed(&before, |_| {});
    assert_eq!((report.before.joints_not_g2, report.after.joints_not_g2), (2, 0));
    let curves = &after.paths[0].segments;
    assert!(farthest(&mapped(curves, DAffine3::from_scale(dvec3(-1.0, 1.0, 1.0))), curves) < 1e-8);
}

#[test]
fn a_thin_stroke_keeps_its_width_or_the_report_says_by_how_much_not() {
    let mut sampler = Sampler::new(3);
    let (mut kept, mut named) = (0, 0);
    for trial in 0..8 {
        let (outer, shrink) = (oval(&mut sampler), if trial < 4 { 0.7 } else { 0.99 });
        let inner = mapped(&outer, DAffine3::from_scale(DVec3::splat(shrink)));
        let before = Document::new(Units::Mm, vec![closed(outer.clone()), closed(inner.clone())]);
        let (after, report) =
            smoothed(&before, |o| (o.keep, o.within) = (Keep::Structure, Some(3.0)));
        let places =
            outer.iter().flat_map(|curve| (0..10).map(|i| curve.position(f64::from(i) / 10.0)));
        let excess = places
            .map(|at| distance(&after.paths[0].segments, at) - 0.0205 * distance(&inner, at))
            .fold(0.0, f64::max);
        match report.runs[0].gave_way.iter().find(|concession| concession.limit == Limit::Width) {
            Some(concession) => (named += 1, assert!(excess < 1.2 * concession.by + 1e-3)),
            None => (kept += 1, assert!(excess < 1e-3, "trial {trial}: {excess}")),
        };
    }
    assert!(kept > 0 && named > 0, "{kept} and {named}");
}

#[test]
fn a_looser_tolerance_leaves_no_more_turns_and_is_not_spent() {
    let mut sampler = Sampler::new(4);
    for keep in [Keep::Shape, Keep::Structure].repeat(4) {
        let before = Document::new(Units::Mm, vec![closed(oval(&mut sampler))]);
        let reports = [0.3, 0.5, 1.0, 2.0, 10.0]
            .map(|within| smoothed(&before, |o| (o.keep, o.within) = (keep, Some(within))).1);
        let turns: Vec<usize> = reports
            .iter()
            .filter(|report| report.count(Status::Failed) == 0)
            .map(|report| report.after.turns)
            .collect();
        assert!(turns.len() >= 3 && turns.is_sorted_by(|tight, loose| tight >= loose), "{turns:?}");
        assert!(reports[4].max_deviation < 4.0);
    }
}

#[test]
fn the_comb_gains_no_corner_inside_an_old_segment() {
    let mut sampler = Sampler::new(5);
    let mut added = 0;
    for _ in 0..12 {
        let before = Document::new(Units::Mm, vec![closed(oval(&mut sampler))]);
        let after = smoothed(&before, |o| o.within = Some(1.0)).0;
        let slope = |curve: &Bezier, from: f64| {
            (curve.curvature(from + 1e-5) - curve.curvature(from))
                / curve.length_between(from, from + 1e-5)
        };
        for pair in after.paths[0].segments.windows(2) {
            if !pair[1].start().truncate().cmpeq(pair[1].points()[1].truncate()).any() {
                let corner = (slope(&pair[1], 0.0) - slope(&pair[0], 1.0 - 1e-5))
                    / pair[1].curvature(0.0).powi(2);
                assert!(corner.abs() < 1.5, "{corner}");
                added += 1;
            }
        }
    }
    assert!(added > 0);
}

#[test]
fn free_smoothing_takes_out_bends_too() {
    let before = drawing(OVAL);
    let [kept, free] =
        [false, true].map(|free| smoothed(&before, |o| (o.free, o.within) = (free, Some(1.0))));
    assert_eq!(runs(&free.0).turns(), 4);
    assert!(kept.0.aabb() == before.aabb() && free.0.aabb() != before.aabb());
}
