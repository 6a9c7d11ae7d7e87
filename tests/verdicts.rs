//! Verdicts against exact reference values, degenerate curves, and invariances.

use fairway::design::examples;
use fairway::geometry::random::Sampler;
use fairway::geometry::{Bezier, Continuity, DEFAULT_TOLERANCE, Motion, RegionKind, Trend};
use glam::{DQuat, DVec3, dvec3};
use serde_json::Value;

mod vectors;

fn planar(points: &[[f64; 2]]) -> Bezier {
    Bezier::new(points.iter().map(|&[x, y]| [x, y, 0.0])).unwrap()
}

#[test]
fn every_reference_verdict_holds() {
    let rows = vectors::rows(include_str!("vectors/verdicts.json"));
    assert_eq!(rows.len(), 124);
    for row in rows {
        let verdict = vectors::curve(&row).verdict(0.0);
        assert_eq!(verdict.curvature.to_string(), row["curvature"], "{row}");
        assert_eq!(serde_json::json!(verdict.signed_curvature), row["signed_curvature"], "{row}");
        assert_eq!(verdict.sufficient, row["sufficient"], "{row}");
        let close = |found: &[f64], expected: &Value| {
            let expected = expected.as_array().unwrap().iter().map(|v| v.as_f64().unwrap());
            assert_eq!(found.len(), expected.len(), "{row}");
            for (a, b) in found.iter().zip(expected) {
                assert!((a - b).abs() <= 1e-9 * b.abs().max(1.0), "{a} is not {b}: {row}");
            }
        };
        close(&verdict.extrema, &row["extrema"]);
        if !row["xi"].is_null() {
            close(&verdict.xi, &row["xi"]);
        }
    }
}

#[test]
fn every_reference_membership_holds() {
    for row in vectors::rows(include_str!("vectors/membership.json")) {
        let motion =
            Motion::of_point(&vectors::curve(&row), row["point"].as_u64().unwrap() as usize)
                .unwrap();
        for (i, position) in vectors::points(&row["positions"]).into_iter().enumerate() {
            assert_eq!(motion.contains(position, RegionKind::Exact), row["exact"][i] == 1);
            assert_eq!(
                motion.contains(position, RegionKind::Sufficient),
                row["sufficient"][i] == 1
            );
        }
    }
}

#[test]
fn lines_and_points_are_straight() {
    let curves = [
        planar(&[[0.0, 0.0], [1.0, 2.0]]),
        planar(&[[0.0, 0.0], [0.0, 0.0], [3.0, 6.0], [3.0, 6.0]]),
        planar(&[[1.0, 1.0]; 5]),
        Bezier::rational([[0.0, 0.0, 0.0], [1.0, 2.0, 3.0], [3.0, 6.0, 9.0]], [1.0, 7.0, 2.0])
            .unwrap(),
    ];
    for curve in curves {
        for tolerance in [0.0, DEFAULT_TOLERANCE] {
            let verdict = curve.verdict(tolerance);
            assert_eq!((verdict.curvature, verdict.fairness()), (Trend::Straight, Trend::Straight));
            assert!(verdict.sufficient && verdict.xi.iter().all(|xi| *xi == 0.0));
        }
    }
    let rounded = planar(&[[0.0, 0.0], [0.0, 0.0], [0.1, 0.3], [0.7, 2.1]]);
    assert_eq!(rounded.verdict(DEFAULT_TOLERANCE).curvature, Trend::Straight);
}

#[test]
fn rounded_conics_get_the_verdict_that_was_meant() {
    let quarter = |width: f64| {
        let points = [[width, 0.0, 0.0], [width, 1.0, 0.0], [0.0, 1.0, 0.0]];
        Bezier::rational(points, [1.0, (1e7 * 0.5f64.sqrt()).floor() / 1e7, 1.0]).unwrap()
    };
    assert_eq!(quarter(1.0).verdict(0.0).curvature, Trend::NotMonotone);
    assert_eq!(quarter(1.0).verdict(DEFAULT_TOLERANCE).curvature, Trend::Constant);
    assert_eq!(quarter(2.0).verdict(DEFAULT_TOLERANCE).curvature, Trend::Decreasing);
    assert_eq!(quarter(0.5).verdict(DEFAULT_TOLERANCE).signed_curvature, Some(Trend::Increasing));
}

#[test]
fn cusps_are_found_and_are_never_fair() {
    let at_half = planar(&[[0.0, 0.0], [1.0, 1.0], [0.0, 1.0], [1.0, 0.0]]);
    // ((3t − 1)², (3t − 1)³), whose cusp no subdivision lands on.
    let at_third = planar(&[[1.0, -1.0], [-1.0, 2.0], [0.0, -4.0], [4.0, 8.0]]);
    // (s², s⁴) runs out and back along one parabola, with finite curvature at the turn.
    let folded = planar(&[[3.0, 3.0], [0.0, -3.0], [-1.0, 3.0], [0.0, -3.0], [3.0, 3.0]]);
    for (curve, t) in [(at_half, 0.5), (at_third, 1.0 / 3.0), (folded, 0.5)] {
        for tolerance in [0.0, DEFAULT_TOLERANCE] {
            let verdict = curve.verdict(tolerance);
            assert!(!verdict.is_fair() && verdict.inflections.is_empty(), "{verdict:?}");
            assert!(
                verdict.cusps.len() == 1 && (verdict.cusps[0] - t).abs() < 1e-12,
                "{verdict:?}"
            );
            assert!(verdict.extrema.contains(&verdict.cusps[0]));
        }
    }
}

#[test]
fn an_s_curve_is_fair_in_any_plane() {
    let curve = examples::named("s-curve").unwrap().document().paths[0].segments[0].clone();
    assert_eq!(curve.verdict(0.0).inflections, [0.5]);
    let sheared = curve.map_points(|_, p| dvec3(p.x, p.y, p.x + p.y)).unwrap();
    assert_eq!(sheared.verdict(0.0).signed_curvature, Some(Trend::Increasing));
    let turned =
        curve.map_points(|_, p| DQuat::from_rotation_x(0.7) * DQuat::from_rotation_y(0.3) * p);
    assert_eq!(
        turned.unwrap().verdict(DEFAULT_TOLERANCE).signed_curvature,
        Some(Trend::Increasing)
    );
}

#[test]
fn the_highest_degrees_get_verdicts() {
    let mut sampler = Sampler::new(7);
    for rational in [false, true] {
        let curve = sampler.monotone_curve(100, rational, false);
        let verdict = curve.verdict(0.0);
        assert_eq!(verdict.xi.len(), if rational { 1083 } else { 590 });
        assert!(verdict.xi.iter().all(|xi| xi.is_finite()));
        let rises = curve.curvature(1.0) > curve.curvature(0.0);
        assert_eq!(verdict.curvature, if rises { Trend::Increasing } else { Trend::Decreasing });
        let dented = curve.map_points(|i, p| if i == 50 { p + 0.5 } else { p }).unwrap();
        assert!(dented.verdict(0.0).extrema.len() >= 2);
    }
}

#[test]
fn extrema_are_where_sampled_curvature_turns() {
    let mut sampler = Sampler::new(3);
    for trial in 0..100 {
        let points: Vec<DVec3> = (0..3 + trial % 6).map(|_| sampler.direction()).collect();
        let weights: Vec<f64> = points.iter().map(|_| sampler.between(0.5, 2.0)).collect();
        let curve = Bezier::rational(points, weights).unwrap();
        let samples: Vec<f64> =
            (0..=20_000).map(|i| curve.curvature(f64::from(i) / 20_000.0)).collect();
        let turns = samples.windows(3).filter(|k| (k[1] - k[0]) * (k[2] - k[1]) < 0.0).count();
        assert_eq!(curve.verdict(0.0).extrema.len(), turns, "{curve:?}");
    }
}

#[test]
fn joints_are_graded() {
    let curve = Sampler::new(5).monotone_curve(6, true, false);
    let (before, after) = curve.split(0.3);
    let grade = |moved: usize| {
        let nudged =
            after.map_points(|i, p| if i == moved { p + dvec3(0.01, 0.02, 0.03) } else { p });
        Continuity::between(&before, &nudged.unwrap(), DEFAULT_TOLERANCE)
    };
    use Continuity::*;
    assert_eq!([0, 1, 2, 3, 4].map(grade), [Gap, G0, G1, G2, G3]);
    let line = planar(&[[0.0, 0.0], [1.0, 0.0]]);
    let retracted = planar(&[[1.0, 0.0], [1.0, 0.0], [2.0, 0.0], [3.0, 1.0]]);
    assert_eq!(Continuity::between(&line, &retracted, DEFAULT_TOLERANCE), G1);
}

#[test]
fn examples_are_what_their_descriptions_say() {
    let verdict =
        |name| examples::named(name).unwrap().document().paths[0].segments[0].verdict(0.0);
    for name in ["fig2", "fig2d", "fig2f", "fig3j", "fig4"] {
        assert_eq!(verdict(name).curvature, Trend::Decreasing, "{name}");
    }
    assert_eq!(verdict("fig2e").curvature, Trend::NotMonotone);
    assert!(!verdict("fig3j").sufficient);
    assert_eq!(verdict("fig4-printed").inflections.len(), 1);
    assert_eq!(verdict("arc").curvature, Trend::Constant);
}

/// Seeded curves, fair and not, on a grid coarse enough for the changes below to be exact.
fn curves_on_a_grid() -> impl Iterator<Item = Bezier> {
    let mut sampler = Sampler::new(88);
    (0..400).map(move |trial| {
        let degree = 2 + trial % 6;
        let curve = sampler.monotone_curve(degree, trial % 5 == 0, trial % 3 == 0);
        let grid = [12.0, 100.0, 4096.0, 30.0][trial % 4];
        let weights: Vec<f64> =
            curve.weights().iter().map(|weight| (weight * 64.0).round()).collect();
        Bezier::rational(
            curve.points().iter().map(|point| (*point * grid).round() * (degree + 1) as f64),
            weights,
        )
        .unwrap()
    })
}

#[test]
fn exact_motions_scaling_elevation_and_reversal_keep_the_verdict() {
    let mut counts = [0; 3];
    for curve in curves_on_a_grid() {
        let verdict = curve.verdict(0.0);
        let same = |other: Bezier| {
            let other = other.verdict(0.0);
            assert_eq!(
                (other.curvature, other.is_fair(), other.extrema.len()),
                (verdict.curvature, verdict.is_fair(), verdict.extrema.len()),
                "{curve:?}"
            );
        };
        same(curve.map_points(|_, p| dvec3(-p.z, p.x, -p.y) + dvec3(1e9, -7.0, 3e5)).unwrap());
        // Five times a rotation.
        same(
            curve
                .map_points(|_, p| dvec3(p.x * 5.0, 3.0 * p.y - 4.0 * p.z, 4.0 * p.y + 3.0 * p.z))
                .unwrap(),
        );
        [-240, -1, 220]
            .into_iter()
            .for_each(|power| same(curve.map_points(|_, p| p * 2f64.powi(power)).unwrap()));
        if !curve.is_rational() {
            same(curve.elevated().unwrap().map_points(|_, p| p.round()).unwrap());
        }
        let swapped = match verdict.curvature {
            Trend::Increasing => Trend::Decreasing,
            Trend::Decreasing => Trend::Increasing,
            other => other,
        };
        assert_eq!(curve.reversed().verdict(0.0).curvature, swapped);
        assert!(verdict.curvature.is_monotone() || !verdict.sufficient);
        assert_eq!(
            Motion::of_point(&curve, 0).unwrap().contains(curve.start(), RegionKind::Exact),
            verdict.curvature.is_monotone()
        );
        counts[usize::from(verdict.curvature.is_monotone()) + usize::from(verdict.sufficient)] += 1;
    }
    assert!(counts.iter().all(|count| *count > 5), "{counts:?}");
}

#[test]
fn coordinates_from_1e_minus_70_to_1e70_get_the_same_verdict() {
    for example in examples::all() {
        for (curve, scale) in example
            .document()
            .segments()
            .flat_map(|curve| [1e-70, 1e-20, 1e20, 1e70].map(|scale| (curve, scale)))
        {
            let facts = |curve: &Bezier| {
                let verdict = curve.verdict(DEFAULT_TOLERANCE);
                (
                    verdict.curvature,
                    verdict.signed_curvature,
                    curve.torsion_verdict(DEFAULT_TOLERANCE).map(|torsion| torsion.trend),
                )
            };
            assert_eq!(
                facts(&curve.map_points(|_, point| point * scale).unwrap()),
                facts(curve),
                "{} at {scale}",
                example.name()
            );
        }
    }
}
