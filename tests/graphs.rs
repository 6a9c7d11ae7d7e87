//! Logarithmic graphs and the verdict on torsion.

use fairway::geometry::random::Sampler;
use fairway::geometry::{Bezier, Continuity, LogGraph, Quantity, Spiral, Trend};
use glam::{DVec3, dvec3};

mod vectors;

fn graph(curve: &Bezier, quantity: Quantity) -> Option<LogGraph> {
    LogGraph::of(std::slice::from_ref(curve), quantity)
}

fn planar(points: &[[f64; 2]]) -> Bezier {
    Bezier::new(points.iter().map(|&[x, y]| [x, y, 0.0])).unwrap()
}

#[test]
fn every_reference_slope_holds() {
    let rows = vectors::rows(include_str!("vectors/graphs.json"));
    assert_eq!(rows.last().map(|row| vectors::curve(row).degree()), Some(99));
    for row in rows {
        let curve = vectors::curve(&row);
        for (quantity, key) in
            [(Quantity::Curvature, "lcg_slope"), (Quantity::Torsion, "ltg_slope")]
        {
            let graph = graph(&curve, quantity).unwrap();
            assert!(
                (graph.slope - row[key].as_f64().unwrap()).abs() < 1e-6,
                "{key} of degree {}: {}",
                curve.degree(),
                graph.slope
            );
            assert_eq!(
                (graph.branches[0].len(), graph.clone().mirrored().slope),
                (201, -graph.slope)
            );
        }
        assert_eq!(graph(&curve, Quantity::Curvature).unwrap().spiral, Some(Spiral::Logarithmic));
        assert!(curve.torsion_verdict(0.0).unwrap().trend.is_monotone());
    }
}

#[test]
fn the_slope_at_an_inflection_tends_to_its_limit() {
    let slope = |curve: &Bezier, t: f64| {
        let [a, b] =
            [1e-3, 2e-3].map(|step| curve.graph_point(Quantity::Curvature, t + step).unwrap());
        (b.y - a.y) / (b.x - a.x)
    };
    let ordinary = planar(&[[0.0, 0.0], [1.0, 1.0], [2.5, -1.0], [3.0, 0.4]]);
    assert!((slope(&ordinary, ordinary.verdict(0.0).inflections[0]) + 1.0).abs() < 0.02);
    // With all but its last point on a line, the curve is y = xⁿ.
    for degree in 3..=6 {
        let curve = Bezier::new((0..=degree).map(|i| dvec3(i.into(), f64::from(i == degree), 0.0)))
            .unwrap();
        assert!((slope(&curve, 0.0) + 1.0 / f64::from(degree - 2)).abs() < 1e-3, "{degree}");
    }
    let cubic = planar(&[[0.0, 0.0], [1.0, 0.0], [2.0, 0.0], [3.0, 0.1]]);
    assert_eq!(graph(&cubic, Quantity::Curvature).unwrap().spiral, Some(Spiral::Clothoid));
}

#[test]
fn a_joint_keeps_as_much_of_the_graph_as_its_continuity_gives() {
    let (before, after) = Sampler::new(1).monotone_curve(5, false, true).split(0.5);
    for (moved, continuity, same) in [
        (2, Continuity::G1, [false, false]),
        (3, Continuity::G2, [true, false]),
        (4, Continuity::G3, [true, true]),
    ] {
        let after = after
            .map_points(|i, point| point + f64::from(i == moved) * dvec3(0.002, 0.003, 0.0))
            .unwrap();
        assert_eq!(Continuity::between(&before, &after, 1e-9), continuity);
        let points =
            LogGraph::of(&[before.clone(), after], Quantity::Curvature).unwrap().branches.concat();
        let joint = points.iter().position(|point| point.segment == 1).unwrap();
        assert_eq!(
            (points[joint].value - points[joint - 1].value)
                .to_array()
                .map(|step| step.abs() < 1e-8),
            same
        );
    }
}

#[test]
fn extrema_and_zeros_break_a_graph_and_some_curves_have_none() {
    let parabola = planar(&[[-1.0, 0.0], [0.0, 1.0], [1.0, 0.0]]);
    let lcg = graph(&parabola, Quantity::Curvature).unwrap();
    assert_eq!(lcg.branches.iter().map(Vec::len).collect::<Vec<_>>(), [100, 100]);
    assert!(lcg.spiral.is_none() && graph(&parabola, Quantity::Torsion).is_none());
    let arc = Bezier::rational(parabola.points().to_vec(), [1.0, 0.5f64.sqrt(), 1.0]).unwrap();
    assert!(graph(&arc, Quantity::Curvature).is_none());
    assert!(graph(&planar(&[[0.0, 0.0], [1.0, 1.0]]), Quantity::Curvature).is_none());

    let arch = Bezier::new([
        [0.0, 0.0, 0.0],
        [0.0, 1.0, 1.0],
        [1.0, 2.0, 0.0],
        [2.0, 1.0, 1.2],
        [2.0, 0.0, 0.0],
    ])
    .unwrap();
    let zero = arch.torsion_verdict(0.0).unwrap().zeros[0];
    let branches = graph(&arch, Quantity::Torsion).unwrap().branches;
    assert!(
        arch.torsion(zero).abs() < 1e-9
            && branches
                .iter()
                .all(|points| !(points[0].t..=points[points.len() - 1].t).contains(&zero))
    );
}

#[test]
fn the_torsion_verdict_and_the_graphs_agree_with_finite_differences() {
    let (mut sampler, mut monotone) = (Sampler::new(2), 0);
    for trial in 0..200 {
        let curve = sampler.monotone_curve(3 + trial % 4, trial % 3 == 0, false);
        let noise: Vec<DVec3> = curve.points().iter().map(|_| 0.02 * sampler.direction()).collect();
        let curve = curve.map_points(|i, point| point + noise[i] * (trial % 2) as f64).unwrap();
        let values: Vec<f64> = (0..=4000).map(|i| curve.torsion(f64::from(i) / 4000.0)).collect();
        let turns = values.windows(3).filter(|v| (v[1] - v[0]) * (v[2] - v[1]) < 0.0).count();
        let verdict = curve.torsion_verdict(0.0).unwrap();
        assert_eq!(
            verdict.extrema.iter().filter(|t| (2e-4..0.9998).contains(*t)).count(),
            turns,
            "{curve:?}"
        );
        if verdict.trend.is_monotone() {
            assert_eq!(verdict.trend == Trend::Increasing, values[4000] > values[0]);
            monotone += 1;
        }
        for (quantity, value) in [
            (Quantity::Curvature, Bezier::curvature as fn(&Bezier, f64) -> f64),
            (Quantity::Torsion, Bezier::torsion),
        ] {
            let rate = (value(&curve, 0.30001) - value(&curve, 0.29999))
                / curve.length_between(0.29999, 0.30001);
            let expected =
                glam::dvec2(-value(&curve, 0.3).abs().ln(), (value(&curve, 0.3) / rate).abs().ln());
            assert!(curve.graph_point(quantity, 0.3).unwrap().distance(expected) < 1e-4);
        }
    }
    assert!((20..180).contains(&monotone), "{monotone}");
}
