//! Class A curves against the two papers' examples, and against the exact verdict.

use fairway::design::class_a::{
    self, Branch, ClassAError, Conditions, FromStart, Theorem, ThreePoints,
};
use fairway::geometry::random::Sampler;
use fairway::geometry::{Bezier, LogGraph, Quantity, Trend};
use glam::{DMat2, DQuat, DVec2, DVec3, dvec3};

mod vectors;

fn by_rows(entries: [f64; 4]) -> DMat2 {
    DMat2::from_cols_array(&entries).transpose()
}

#[test]
fn example_3_2_holds_to_its_printed_digits() {
    let cases = [
        (
            [1.5, 2.0 / 15.0],
            Branch::Plus,
            "0.5639 -0.1639 0.5000 -0.0306 0.1333 0.6278 0.1067 2.5445",
        ),
        (
            [1.5, 2.0 / 15.0],
            Branch::Minus,
            "0.4361 -0.1639 0.5000 -0.0306 0.1333 0.3722 0.1067 1.9301",
        ),
        (
            [9.0 / 7.0, -1.0 / 16.0],
            Branch::Plus,
            "0.3613 0.1538 0.2857 0.0913 -0.0625 0.4368 0.0500 62.5592",
        ),
        (
            [9.0 / 7.0, -1.0 / 16.0],
            Branch::Minus,
            "0.2273 0.1171 0.2857 0.0546 -0.0625 0.1689 0.0500 29.5270",
        ),
        (
            [3.0, 1.0 / 21.0],
            Branch::Plus,
            "2.1883 -0.7922 2.0000 -0.7446 0.0476 2.3766 0.0381 0.0012",
        ),
        (
            [3.0, 1.0 / 21.0],
            Branch::Minus,
            "1.8434 -0.5623 2.0000 -0.5147 0.0476 1.6869 0.0381 4.0013e-4",
        ),
        (
            [4.0, -7.0 / 6.0],
            Branch::Plus,
            "3.9768 1.9846 3.0000 0.8179 -1.1667 4.9537 0.9333 1.4597e-4",
        ),
        (
            [4.0, -7.0 / 6.0],
            Branch::Minus,
            "2.8009 1.2006 3.0000 0.0340 -1.1667 2.6019 0.9333 2.0764e-4",
        ),
    ];
    for ([x, y], branch, printed) in cases {
        let made = FromStart::new(DVec3::ZERO, DVec3::X, dvec3(x, y, 0.0))
            .unwrap()
            .curve(5, branch)
            .unwrap();
        let theorem = Theorem::of(made.matrix).unwrap();
        let ends = [made.curve.curvature(0.0), made.curve.curvature(1.0)];
        let numbers = [
            &[theorem.eigenvalues[0], theorem.c][..],
            &made.matrix.transpose().to_cols_array(),
            &ends,
        ]
        .concat();
        let digits: Vec<String> = numbers
            .iter()
            .map(|n| if n.abs() < 1e-3 { format!("{n:.4e}") } else { format!("{n:.4}") })
            .collect();
        assert_eq!((digits.join(" ").as_str(), theorem.class_a), (printed, true));
    }
    for [x, y] in [[3.0, 0.76], [1.5, 0.17], [0.9, 0.0], [2.0, 0.01]] {
        assert!(!FromStart::new(DVec3::ZERO, DVec3::X, dvec3(x, y, 0.0)).unwrap().is_possible());
    }
}

#[test]
fn the_ten_curves_of_example_3_1_are_class_a_and_on_the_bound() {
    let turn = DMat2::from_angle(std::f64::consts::FRAC_PI_3);
    for (first, second, bound, trend) in
        [(4.0, 3.0, 4.0 / 3.0, Trend::Decreasing), (1.0 / 3.0, 0.25, 1.0 / 9.0, Trend::Increasing)]
    {
        let matrix =
            |share: f64| turn.transpose() * by_rows([first, share * bound, 0.0, second]) * turn;
        for share in [-1.0, -0.5, 0.0, 0.5, 1.0] {
            let theorem = Theorem::of(matrix(share)).unwrap();
            assert!(
                theorem.class_a
                    && (theorem.c - share * bound).abs() + (theorem.eigenvalues[1] - second).abs()
                        < 1e-12
            );
            assert_eq!(
                class_a::from_matrix(matrix(share), DVec2::X, 7)
                    .unwrap()
                    .curve
                    .verdict(0.0)
                    .curvature,
                trend
            );
        }
        assert!(Conditions::of(matrix(0.0)).hold && !Theorem::of(matrix(1.0001)).unwrap().class_a);
    }
    assert_eq!(Theorem::of(turn * 3.0), None);
    assert!(
        Conditions::of(turn * 2.1).hold
            && !Conditions::of(turn * 1.9).hold
            && !Conditions::of(by_rows([4.0, 0.0, 0.0, 2.0])).hold
    );
}

#[test]
fn theorem_3_2_agrees_with_its_inequalities_and_the_exact_verdict() {
    let (mut sampler, mut counts) = (Sampler::new(32), [0; 2]);
    for _ in 0..400 {
        let (a, ratio) = (sampler.between(-1.5, 1.5).exp(), sampler.between(0.7, 1.4));
        let (b, c) = (a * ratio, a * sampler.between(-0.4, 0.4));
        let turn = DMat2::from_angle(sampler.between(0.0, 6.3));
        let matrix = turn * by_rows([a, c, 0.0, b]) * turn.transpose();
        let less = if a >= 1.0 { 1.0 } else { a * b };
        let factors = [2.0 * a - b - less, 2.0 * b - a - less];
        let expected =
            factors[0] >= 0.0 && factors[1] >= 0.0 && c * c <= 4.0 / 9.0 * factors[0] * factors[1];
        assert_eq!(Theorem::of(matrix).unwrap().class_a, expected, "{matrix}");

        let edges = (0..60).map(|i| DVec2::from_angle(f64::from(i) * std::f64::consts::PI / 60.0));
        let mut curves = edges
            .flat_map(|edge| [2, 3, 6].map(|degree| class_a::from_matrix(matrix, edge, degree)));
        let is_always_monotone = curves.all(|curve| curve.is_ok());
        assert!(is_always_monotone || !expected, "{matrix}");
        // Far enough beyond the bound, these few degrees already show it.
        let is_far_beyond = (0.5 * (a + b) - less).abs() < 0.4 * (a - b).hypot(c);
        assert!(!(is_far_beyond && is_always_monotone), "{matrix}");
        counts[0] += usize::from(expected);
        counts[1] += usize::from(is_far_beyond);
    }
    assert!(counts.iter().all(|count| *count > 15), "{counts:?}");
}

const ENDS: [DVec3; 3] = [dvec3(-1.0, 0.0, 0.0), dvec3(-0.6, 0.5, 0.0), dvec3(1.0, 0.0, 0.0)];

fn assert_meets(curve: &Bezier, ends: [DVec3; 2], tangents: [DVec3; 2]) {
    assert_eq!([curve.start(), curve.end()], ends);
    assert!(
        curve.frame(0.0).0.distance(tangents[0].normalize())
            + curve.frame(1.0).0.distance(tangents[1].normalize())
            < 1e-8
    );
    assert!(curve.verdict(0.0).curvature.is_monotone());
}

#[test]
fn typical_curves_lie_on_their_spiral_and_their_slopes_rise_toward_1() {
    let ([a0, a1, a2], mut last) = (ENDS, 0.0);
    let ends = ThreePoints::new(a0, a1, a2).unwrap();
    for degree in [3, 6, 12, 33, 100] {
        let (curve, spiral) = (ends.typical(degree).unwrap().curve, ends.spiral(degree));
        assert_meets(&curve, [a0, a2], [a1 - a0, a2 - a1]);
        assert!(curve.points().iter().enumerate().all(|(i, point)| spiral.position(i as f64 / degree as f64).distance(*point) < 1e-9));
        assert!(spiral.position(-50.0).distance(spiral.pole()) < 1e-9);
        let slope = LogGraph::of(&[curve], Quantity::Curvature).unwrap().slope;
        assert!(last < slope && slope < 1.0, "{slope}");
        last = slope;
    }
    assert!(last > 0.98);
}

#[test]
fn the_drawable_region_is_where_the_exact_test_passes_and_grows_with_the_degree() {
    let mut last = 0;
    for degree in [3, 5, 20] {
        let (mut sampler, mut count) = (Sampler::new(8), 0);
        for _ in 0..300 {
            let a1 = dvec3(sampler.between(-2.0, 2.0), sampler.between(-1.5, 1.5), 0.0);
            let ends = ThreePoints::new(DVec3::NEG_X, a1, DVec3::X).unwrap();
            // Near the line of the ends, the shortest legs are lost in the rounding of the points.
            let is_lost = a1.y.abs() < 0.2
                && ends.typical(degree).is_err_and(|error| error.to_string().contains("rounding"));
            assert_eq!(
                ends.is_drawable(degree) && !is_lost,
                ends.general(degree, [0.0; 4]).is_ok(),
                "{a1}"
            );
            count += usize::from(ends.is_drawable(degree));
        }
        assert!(last < count && count < 300);
        last = count;
    }
    assert!(matches!(
        ThreePoints::new(DVec3::NEG_X, DVec3::ZERO, DVec3::X),
        Err(ClassAError::NoCurve(_))
    ));
}

#[test]
fn general_curves_meet_their_ends_and_follow_a_similarity() {
    let similar = |point: DVec3| {
        DQuat::from_axis_angle(dvec3(0.6, 0.0, 0.8), 2.0) * (point * dvec3(7.0, -7.0, 7.0)) + 3.0
    };
    for (degree, delta) in [
        (3, [0.3, 0.0, 0.0, 0.0]),
        (3, [0.0, -0.2, 0.0, 0.0]),
        (4, [0.0, 0.0, 0.1, 0.15]),
        (10, [1.0, 0.5, 0.5, 1.0].map(|d| d / 20.0)),
    ] {
        let made = |[a0, a1, a2]: [DVec3; 3]| {
            ThreePoints::new(a0, a1, a2).unwrap().general(degree, delta).unwrap()
        };
        let (own, other, [a0, a1, a2]) = (made(ENDS), made(ENDS.map(similar)), ENDS);
        assert_meets(&own.curve, [a0, a2], [a1 - a0, a2 - a1]);
        assert!(
            own.curve
                .points()
                .iter()
                .zip(other.curve.points())
                .all(|(a, b)| similar(*a).distance(*b) < 1e-8)
        );
        let typical = own.matrix - by_rows(delta);
        assert!(typical.y_axis.distance(typical.x_axis.perp()) < 1e-12);
    }
}

#[test]
fn a_typical_space_curve_is_found_from_its_ends() {
    for row in vectors::rows(include_str!("vectors/graphs.json")) {
        let known = vectors::curve(&row);
        let (ends, tangents) =
            ([known.start(), known.end()], [known.frame(0.0).0, known.frame(1.0).0]);
        let found = class_a::space(ends, tangents, known.degree()).unwrap();
        assert_meets(&found, ends, tangents);
        assert!(
            found
                .points()
                .iter()
                .zip(known.points())
                .all(|(a, b)| a.distance(*b) < 1e-7 * known.length())
        );
    }
    let [a0, a1, a2] = ENDS;
    assert!(
        class_a::space([a0, a2], [a1 - a0, a2 - a1], 5)
            .unwrap()
            .points()
            .iter()
            .all(|point| point.z == 0.0)
    );
    assert!(matches!(
        class_a::space([a0, a2], [DVec3::Y, DVec3::Y], 5),
        Err(ClassAError::NoCurve(_))
    ));
}
