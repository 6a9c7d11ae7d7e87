//! Seeded properties of joining.

use fairway::design::edit::{join, loose_ends};
use fairway::design::{Document, Path, Units};
use fairway::geometry::random::Sampler;
use fairway::geometry::{Bezier, Continuity};
use glam::{DAffine3, DQuat, DVec3, dvec3};

/// Pieces with their points on a coarse grid, so that many coincide, double back or meet at equal
/// angles. Each point then strays by up to `jitter`.
fn pieces(sampler: &mut Sampler, is_flat: bool, jitter: f64) -> Vec<Path> {
    let piece = |number: u32| {
        let count = [2, 2, 2, 3, 4][sampler.index(5)];
        let mut point = || {
            let place = [4, 4, if is_flat { 1 } else { 2 }].map(|side| sampler.index(side) as f64);
            DVec3::from(place) + jitter * sampler.between(0.0, 1.0) * sampler.direction()
        };
        Path::new(vec![Bezier::new((0..count).map(|_| point())).unwrap()]).named(number.to_string())
    };
    (0..14).map(piece).collect()
}

fn changed(paths: &[Path], change: impl Fn(&Bezier) -> Bezier) -> Vec<Path> {
    let one = |path: &Path| Path::new(vec![change(&path.segments[0])]).named(path.name.clone());
    paths.iter().map(one).collect()
}

fn joined(paths: Vec<Path>, within: Option<f64>) -> Document {
    let mut document = Document::new(Units::Mm, paths);
    let foretold = loose_ends(&document, within);
    assert_eq!(join(&mut document, within).joins, foretold);
    document
}

/// Each path's name, which is that of its earliest piece, its size, and whether it is closed.
fn chains(document: &Document) -> Vec<(&str, usize, bool)> {
    document.paths.iter().map(|path| (&*path.name, path.segments.len(), path.closed)).collect()
}

#[test]
fn joining_is_the_same_moved_scaled_turned_reversed_or_repeated() {
    let (mut sampler, mut joins) = (Sampler::new(21), 0);
    let turned = DQuat::from_scaled_axis(dvec3(0.3, -1.0, 0.5));
    for trial in 0..400 {
        let (jitter, within) = [(0.0, None), (1e-3, Some(0.01))][trial % 2];
        let paths = pieces(&mut sampler, trial % 3 > 0, jitter);
        let first = joined(paths.clone(), within);
        assert_eq!(joined(paths.clone(), within), first);
        joins += paths.len() - first.paths.len();

        let reversed = joined(changed(&paths, Bezier::reversed), within);
        assert_eq!(chains(&reversed), chains(&first), "trial {trial}, reversed");
        // A speck is measured by its box, which turning changes.
        let turned = if jitter == 0.0 { turned } else { DQuat::IDENTITY };
        for (scale, turn, shift) in [
            (1.0, DQuat::IDENTITY, dvec3(1e5 / 3.0, -0.7, 0.1)),
            (1e-30, DQuat::IDENTITY, DVec3::ZERO),
            (3e20, DQuat::IDENTITY, DVec3::ZERO),
            (25.4, turned, DVec3::ONE),
        ] {
            let map = DAffine3::from_scale_rotation_translation(DVec3::splat(scale), turn, shift);
            let moved = |curve: &Bezier| curve.map_points(|_, own| map.transform_point3(own));
            let other = changed(&paths, |curve| moved(curve).unwrap());
            let other = joined(other, within.map(|within| scale * within));
            assert_eq!(chains(&other), chains(&first), "trial {trial}, by {map}");
            for (a, b) in first.segments().zip(other.segments()) {
                let gap = map.transform_point3(a.end()).distance(b.end()) / scale;
                assert!(gap <= 2.0 * jitter + 1e-9, "trial {trial}, by {map}: {gap}");
            }
        }
    }
    assert!(joins > 1000, "{joins}");
}

#[test]
fn degenerate_pieces_are_all_kept_and_leave_no_gap_at_any_reach() {
    let mut sampler = Sampler::new(22);
    for trial in 0..600 {
        let paths = pieces(&mut sampler, trial % 2 > 0, [0.0, 1e-12, 0.3][trial % 3]);
        let within = [0.0, 1e-300, 0.5, 1.0, 1e300][trial % 5];
        let document = joined(paths.clone(), Some(within));
        let is_curved = |curve: &&Bezier| curve.degree() > 1;
        let curved = paths.iter().flat_map(|path| &path.segments).filter(is_curved).count();
        assert_eq!(document.segments().filter(is_curved).count(), curved, "trial {trial}");
        assert!(document.segments().count() >= paths.len(), "trial {trial}");
        let joints = document.joints(0.0);
        assert!(joints.iter().all(|joint| joint.continuity > Continuity::Gap), "trial {trial}");
    }
}
