//! Loose pieces that become paths.

use fairway::design::edit::{join, loose_ends};
use fairway::design::{Document, Path, Units};
use fairway::formats;
use fairway::geometry::random::Sampler;
use fairway::geometry::{Bezier, Continuity};

fn piece(points: &[[f64; 2]]) -> Path {
    Path::new(vec![Bezier::new(points.iter().map(|[x, y]| [*x, *y, 0.0])).unwrap()])
}

/// The joined document. Its count of joins must be `joins`, and no joint may have a gap.
fn joined(paths: Vec<Path>, within: Option<f64>, joins: usize) -> Document {
    let mut document = Document::new(Units::Mm, paths);
    assert_eq!(loose_ends(&document, within), joins);
    assert_eq!(join(&mut document, within).joins, joins);
    assert!(document.joints(0.0).iter().all(|joint| joint.continuity > Continuity::Gap));
    document
}

#[test]
fn the_slot_becomes_one_smooth_closed_path() {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/field/dxf-unjoined.dxf");
    let mut document = formats::open(file).unwrap().document;
    assert!(join(&mut document, None).joins > 1);
    assert_eq!((document.paths.len(), document.paths[0].closed), (1, true));
    assert!((document.segments().map(Bezier::length).sum::<f64>() - 93.6991).abs() < 1e-3);
    assert!(document.joints(1e-9).iter().all(|joint| joint.continuity >= Continuity::G1));
}

#[test]
fn pieces_join_in_any_order_and_direction_even_if_shorter_than_the_reach() {
    let mut sampler = Sampler::new(3);
    for (within, jitter) in [(None, 0.0), (Some(1e-3), 3e-4), (Some(0.5), 0.0), (Some(0.5), 3e-4)] {
        let mut corner = |i: u32| {
            let angle = f64::from(i % 60) * std::f64::consts::TAU / 60.0;
            [angle.cos(), angle.sin()].map(|own| own + jitter * sampler.between(-1.0, 1.0))
        };
        let mut paths: Vec<Path> = (0..60)
            .map(|i| piece(&[corner(i + i % 2), corner(i + 1 - i % 2)]).named(i.to_string()))
            .collect();
        for i in 0..60 {
            paths.swap(i, sampler.index(60));
        }
        let (first, document) = (paths[0].clone(), joined(paths, within, 60));
        let [path] = &document.paths[..] else { panic!("{} paths", document.paths.len()) };
        assert_eq!((path.closed, path.segments.len(), &path.name), (true, 60, &first.name));
        assert!(path.segments[0].start().distance(first.segments[0].start()) < 1e-3);
    }
}

#[test]
fn the_earliest_piece_gives_its_place_and_the_rest_stays() {
    let spline = formats::open("example:spline").unwrap().document.paths.remove(0);
    let mut apart = piece(&[[52.0, 0.0], [53.0, 0.0]]);
    apart.style.layer = "other".into();
    let (middle, head) = (piece(&[[51.0, 0.0], [52.0, 0.0]]), piece(&[[51.0, 0.0], [50.0, 1.0]]));
    let paths = vec![middle.clone().named("first"), spline.clone(), head.clone(), apart.clone()];
    let both = vec![head.segments[0].reversed(), middle.segments[0].clone()];
    assert_eq!(joined(paths, None, 1).paths, [Path::new(both).named("first"), spline, apart]);
}

#[test]
fn only_a_clearly_smoothest_pair_goes_on() {
    let spokes = |ends: &[[f64; 2]]| ends.iter().map(|end| piece(&[[0.0, 0.0], *end])).collect();
    let tee = joined(spokes(&[[0.0, 1.0], [-1.0, 0.0], [1.0, 0.0]]), None, 1);
    assert_eq!(tee.paths[1].segments[0].start().x, 1.0);
    joined(spokes(&[[-1.0, 0.0], [1.0, 0.3], [1.0, -0.31]]), None, 0);
    joined(spokes(&[[-1.0, 0.0], [1.0, 0.0], [0.0, 1.0], [0.0, -1.0]]), None, 0);
    joined(spokes(&vec![[1.0, 1.0]; 5000]), None, 0);
}

#[test]
fn rounding_does_not_decide_between_45_and_90_degrees() {
    for turn in 0..50 {
        let spoke = |degrees: f64| {
            let (y, x) = (0.37 * f64::from(turn) + degrees.to_radians()).sin_cos();
            piece(&[[0.0, 0.0], [x, y]])
        };
        joined([180.0, 45.0, 90.0].map(spoke).into(), None, 1);
    }
}

#[test]
fn no_path_doubles_back_over_a_duplicate() {
    let (a, b, c) = ([0.0, 0.0], [4.0, 0.0], [0.0, 3.0]);
    joined(vec![piece(&[a, b]), piece(&[b, a])], None, 0);
    joined(vec![piece(&[a, b]), piece(&[b, [3.0, 0.0]])], None, 0);
    joined(vec![piece(&[a, b, c]), piece(&[c, b, a])], None, 0);
    let triangle = [[a, b], [b, a], [b, c], [c, a]].map(|ends| piece(&ends));
    let document = joined(triangle.to_vec(), None, 3);
    assert!(document.paths[0].closed && document.paths[1] == triangle[1]);
    // A cusp is no duplicate.
    joined(vec![piece(&[a, b]), piece(&[a, b, c])], None, 1);
}

#[test]
fn gaps_close_and_tangents_stay() {
    let points = [[1.0, 0.0, 0.0], [2.0, 0.0, 0.0], [2.0, 1.0, 0.0]];
    let arc = Bezier::rational(points, [1.0, 0.5f64.sqrt(), 1.0]).unwrap();
    let paths = vec![
        piece(&[[0.0, 0.0], [0.99, 0.0]]),
        Path::new(vec![arc.clone()]),
        piece(&[[2.02, 1.0], [2.02, 2.0], [1.0, 3.0], [0.0, 3.0]]),
        piece(&[[-0.01, 3.01], [-5.0, 3.01], [-5.0, 9.0]]),
    ];
    joined(paths.clone(), None, 0);
    let mut document = Document::new(Units::Mm, paths);
    assert!((join(&mut document, Some(0.05)).greatest_gap - 0.02).abs() < 1e-12);
    assert_eq!((document.paths.len(), &document.paths[0].segments[1]), (1, &arc));
    assert!(document.joints(1e-12).iter().all(|joint| joint.continuity >= Continuity::G1));
    assert_eq!(document.paths[0].segments[3].points()[1].x, -5.0);
}

#[test]
fn a_speck_neither_closes_on_itself_nor_keeps_others_apart() {
    let speck = piece(&[[1.0, 0.01], [1.001, 0.01]]);
    let paths =
        vec![piece(&[[0.0, 0.0], [0.98, 0.0]]), speck.clone(), piece(&[[1.02, 0.0], [2.0, 0.0]])];
    assert_eq!(joined(paths, Some(0.05), 1).paths[1], speck);
}

#[test]
#[ignore = "needs ../shared"]
fn the_edges_of_real_parts_keep_their_length() {
    for name in ["mikedh_featuretype.STEP", "friendsofcadability_issue153.stp"] {
        let file = format!("{}/../shared/corpus/{name}", env!("CARGO_MANIFEST_DIR"));
        let before = formats::open(file).unwrap().document;
        let mut after = before.clone();
        let joined = join(&mut after, None);
        let length = |document: &Document| document.segments().map(Bezier::length).sum::<f64>();
        println!("{name}: {} paths to {}, {joined:?}", before.paths.len(), after.paths.len());
        assert_eq!(joined.joins, loose_ends(&before, None));
        assert_eq!(after.segments().count(), before.segments().count());
        assert!((length(&after) / length(&before) - 1.0).abs() < 1e-6);
    }
}
