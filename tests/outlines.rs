//! Outlines against the exact test, in both directions.

use std::f64::consts::TAU;

use fairway::design::edit::{Grip, Link};
use fairway::design::{Document, Path, Place, Units};
use fairway::geometry::random::Sampler;
use fairway::geometry::{
    Aabb, Bezier, Bounds, Motion, Outline, OutlineOptions, RegionError, RegionKind, Spline,
};
use fairway::glam::{DVec2, DVec3, dvec2, dvec3};
use fairway::{Cancelled, Progress};

const KINDS: [RegionKind; 4] =
    [RegionKind::Signed, RegionKind::Exact, RegionKind::Sufficient, RegionKind::Xi(1)];
/// Distances, as shares of the curve's size.
const SWEEP: [f64; 4] = [1e-2, 1e-3, 1e-4, 1e-5];

/// `FAIRWAY_TRIALS=20` tries twenty times as many scenes.
fn trials(count: usize) -> usize {
    count * std::env::var("FAIRWAY_TRIALS").map_or(1, |text| text.parse().unwrap())
}

fn options(kind: RegionKind, within: f64) -> OutlineOptions {
    let mut options = OutlineOptions::default();
    (options.kind, options.within) = (Some(kind), Some(within));
    options
}

fn outline(motion: &Motion, options: &OutlineOptions) -> Outline {
    Outline::of_region(motion, options, &Progress::new()).unwrap()
}

fn flat(points: &[[f64; 2]]) -> Bezier {
    Bezier::new(points.iter().map(|[x, y]| [*x, *y, 0.0])).unwrap()
}

/// An outline beside the exact region, in the plane's coordinates.
struct Trial<'a> {
    motion: &'a Motion,
    bounds: Bounds,
    outline: Outline,
    edges: Vec<[DVec2; 2]>,
}

impl<'a> Trial<'a> {
    fn new(motion: &'a Motion, options: &OutlineOptions) -> Self {
        let outline = outline(motion, options);
        let mut edges = Vec::new();
        for vertices in &outline.loops {
            assert!(vertices.len() >= 3);
            let pairs = vertices.iter().zip(vertices.iter().cycle().skip(1));
            edges.extend(pairs.map(|(a, b)| [*a, *b].map(|vertex| outline.face_on(vertex))));
        }
        let bounds = options.bounds.unwrap_or(Bounds::around(motion.aabb()));
        Self { motion, bounds, outline, edges }
    }

    fn is_inside(&self, place: DVec2) -> bool {
        let Outline { origin, axes: [right, up], kind, .. } = self.outline;
        let offset = place - self.outline.face_on(origin);
        let point = origin + right * offset.x + up * offset.y;
        let is_within = match self.bounds {
            Bounds::Box(aabb) => point == point.clamp(aabb.min, aabb.max),
            Bounds::Sphere { centre, radius } => point.distance(centre) <= radius,
        };
        is_within && self.motion.contains(point, kind)
    }

    fn is_enclosed(&self, place: DVec2) -> bool {
        let crosses = |[a, b]: &&[DVec2; 2]| {
            (a.y > place.y) != (b.y > place.y)
                && place.x < a.x + (place.y - a.y) / (b.y - a.y) * (b.x - a.x)
        };
        self.edges.iter().filter(crosses).count() % 2 == 1
    }

    fn assert_near_a_loop(&self, place: DVec2) {
        let distance = |&[a, b]: &[DVec2; 2]| {
            let share = (place - a).dot(b - a) / a.distance_squared(b);
            place.distance(a.lerp(b, share.clamp(0.0, 1.0)))
        };
        let share = self.edges.iter().map(distance).fold(f64::MAX, f64::min) / self.outline.within;
        assert!(share <= 1.0, "{place} is {share} distances from the loops of {}", self.name());
    }

    fn name(&self) -> String {
        let Outline { kind, within, normal, .. } = self.outline;
        format!("{kind} within {within}, normal {normal}, {:?}", self.motion)
    }

    /// Checks each place's class, and the boundary between neighbours that differ.
    fn check_chain(&self, places: impl Iterator<Item = DVec2>) {
        let classes: Vec<_> = places.map(|place| (place, self.is_inside(place))).collect();
        for &(place, is_inside) in &classes {
            if is_inside != self.is_enclosed(place) {
                self.assert_near_a_loop(place);
            }
        }
        for pair in classes.windows(2).filter(|pair| pair[0].1 != pair[1].1) {
            let (mut a, mut b) = (pair[0].0, pair[1].0);
            while a.distance(b) > 1e-3 * self.outline.within {
                let middle = a.midpoint(b);
                *if self.is_inside(middle) == pair[0].1 { &mut a } else { &mut b } = middle;
            }
            self.assert_near_a_loop(a);
        }
    }

    /// Whether a disc of the asked radius has both classes in it. A sliver can slip between any
    /// samples, so one is also sought with a much finer outline, and confirmed by the exact test.
    fn is_near_boundary(&self, place: DVec2) -> bool {
        let (within, own) = (self.outline.within, self.is_inside(place));
        let differs =
            |other: DVec2| other.distance(place) <= within && self.is_inside(other) != own;
        if ring(place, 0.999 * within, 16).any(differs) {
            return true;
        }
        let Outline { origin, axes: [right, up], kind, normal, .. } = self.outline;
        let offset = place - self.outline.face_on(origin);
        let centre = origin + right * offset.x + up * offset.y;
        let mut finer = options(kind, 1e-3 * within);
        (finer.normal, finer.bounds) =
            (Some(normal), Some(Bounds::Sphere { centre, radius: within }));
        let finer = Trial::new(self.motion, &finer);
        let beside = |&[a, b]: &[DVec2; 2]| {
            let steps =
                (2..40).flat_map(|halvings| [1.0, -1.0].map(|s| s * 0.5_f64.powi(halvings)));
            steps.map(move |step| a.midpoint(b) + (b - a).perp() * step)
        };
        finer.edges.iter().flat_map(beside).any(differs)
    }

    fn check(&self, sampler: &mut Sampler) {
        let ([min, max], within) = (self.outline.extent.unwrap(), self.outline.within);
        let mut anywhere = || dvec2(sampler.between(min.x, max.x), sampler.between(min.y, max.y));
        self.check_chain((0..200).map(|_| anywhere()));

        // Wedges start at the dragged point and at tips, which are mostly other control points.
        let spans = self.motion.spans().iter();
        let points = spans.flat_map(|span| span.curve().points()).take(8);
        let points = points.map(|point| self.outline.face_on(*point));
        // A sliver that was cut short would go on beyond a sharp vertex.
        let turns = self.edges.windows(2).filter(|pair| {
            pair[0][1] == pair[1][0] && (pair[0][1] - pair[0][0]).dot(pair[1][1] - pair[1][0]) < 0.0
        });
        for centre in points.chain(turns.map(|pair| pair[0][1]).take(8)) {
            for radius in [1.3, 4.0, 30.0] {
                self.check_chain(ring(centre, radius * within, 48));
            }
        }

        for &[a, b] in self.edges.iter().step_by(self.edges.len() / 40 + 1) {
            for place in [a, a.midpoint(b)] {
                let is_near = self.is_near_boundary(place);
                assert!(is_near, "{place} is far from the boundary of {}", self.name());
            }
        }
    }
}

fn ring(centre: DVec2, radius: f64, count: u32) -> impl Iterator<Item = DVec2> {
    let angle = move |i: u32| 0.1 + TAU * f64::from(i) / f64::from(count);
    (0..=count).map(move |i| centre + radius * DVec2::from_angle(angle(i)))
}

/// Checks one motion for every kind of region that it has, each at another distance.
fn check_kinds(motion: &Motion, turn: usize, sampler: &mut Sampler) -> usize {
    let normal = motion.plane_normal().is_none().then(|| sampler.direction());
    let mut loops = 0;
    for (index, kind) in KINDS.into_iter().enumerate().skip(normal.is_some().into()) {
        let size = motion.aabb().size().max_element();
        let mut options = options(kind, size * SWEEP[(turn + index) % SWEEP.len()]);
        options.normal = normal;
        let trial = Trial::new(motion, &options);
        trial.check(sampler);
        loops += trial.outline.loops.len();
    }
    loops
}

#[test]
fn single_points_keep_to_the_distance() {
    let (mut sampler, mut loops) = (Sampler::new(1), 0);
    for turn in 0..trials(20) {
        let degree = [3, 2, 3, 4, 5][turn % 5];
        let curve = sampler.monotone_curve(degree, turn % 3 == 2, turn % 4 != 3);
        let motion = Motion::of_point(&curve, sampler.index(degree + 1)).unwrap();
        loops += check_kinds(&motion, sampler.index(SWEEP.len()), &mut sampler);
    }
    assert!(loops > 60, "{loops}");
}

#[test]
fn retracted_handles_and_collinear_points_keep_to_the_distance() {
    let curves = [
        flat(&[[0.0, 0.0], [0.0, 0.0], [2.0, 0.0], [3.0, 1.0]]),
        flat(&[[0.0, 0.0], [1.0, 0.0], [2.0, 0.0], [3.0, 1.0]]),
        flat(&[[0.0, 0.0], [1.0, 0.0], [2.0, 1.0], [2.0, 2.0]]),
        flat(&[[0.0, 0.0], [1.0, 0.01], [2.0, 0.0], [4.0, -0.02]]),
    ];
    let mut sampler = Sampler::new(2);
    for turn in 0..trials(16) {
        let motion = Motion::of_point(&curves[turn / 4 % 4], turn % 4).unwrap();
        check_kinds(&motion, turn + turn / 4 + turn / 16, &mut sampler);
    }
}

#[test]
fn linked_points_keep_to_the_distance() {
    let (mut sampler, mut loops, mut linked) = (Sampler::new(3), 0, 0);
    for turn in 0..trials(12) {
        let curve = sampler.monotone_curve(3, turn % 4 == 3, turn % 5 != 4);
        let (before, after) = curve.split(sampler.between(0.3, 0.7));
        let mut path = Path::new(vec![before, after]);
        let (link, point) = [(Link::Joint, 3), (Link::Handles, 3), (Link::Handles, 2)][turn % 3];
        if turn % 2 == 1 {
            let control = sampler.monotone_curve(5, turn % 4 == 3, turn % 5 != 4);
            let knots = vec![0.0, 0.0, 0.0, 0.0, 1.0, 2.0, 3.0, 3.0, 3.0, 3.0];
            let (points, weights) = (control.points().to_vec(), control.weights().to_vec());
            path.set_spline(Spline::new(3, knots, points, weights).unwrap());
        }
        let document = Document::new(Units::None, vec![path]);
        let motion = Grip::new(&document, Place::default(), point, link).unwrap().motion;
        linked += usize::from(motion.spans().len() > 1);
        loops += check_kinds(&motion, sampler.index(SWEEP.len()), &mut sampler);
    }
    assert!(loops > 20 && linked >= 12, "{loops} {linked}");
}

/// With the ends at (∓2, 0), a quadratic's middle point may go in two unit discs.
#[test]
fn a_quadratic_has_its_two_discs() {
    let motion = Motion::of_point(&flat(&[[-2.0, 0.0], [-1.0, 0.5], [2.0, 0.0]]), 1).unwrap();
    for (kind, within) in KINDS.into_iter().take(3).flat_map(|kind| SWEEP.map(|d| (kind, d))) {
        let trial = Trial::new(&motion, &options(kind, within));
        for place in trial.edges.iter().flat_map(|[a, b]| [*a, a.midpoint(*b)]) {
            assert!((place.abs().distance(DVec2::X) - 1.0).abs() <= within);
        }
        for centre in [DVec2::X, DVec2::NEG_X] {
            ring(centre, 1.0, 200).for_each(|place| trial.assert_near_a_loop(place));
        }
        assert!((trial.outline.area - TAU).abs() < 2.0 * TAU * within);
    }
}

/// A quadratic's last point may go anywhere but between a circle and its tangent. These touch, so
/// the gap between them is a sliver a thousand times thinner than the distance, to its very tip.
#[test]
fn a_sliver_is_followed_to_its_tip() {
    let motion = Motion::of_point(&flat(&[[0.0, 0.0], [1.0, 0.0], [3.0, 1.0]]), 2).unwrap();
    let mut sampler = Sampler::new(4);
    for within in SWEEP {
        let trial = Trial::new(&motion, &options(RegionKind::Signed, within));
        trial.check(&mut sampler);
        assert!(trial.outline.loops.len() <= 4, "the sliver is in pieces");
        let (line, circle) = (2.0, |y: f64| 1.0 + (1.0 - y * y).sqrt());
        for y in (1..60).map(|i| 0.8_f64.powi(i)) {
            trial.check_chain(
                [circle(y) - 0.1, 0.5 * (circle(y) + line), 2.1].map(|x| dvec2(x, y)).into_iter(),
            );
        }
    }
}

/// Beside a tip, λ is smaller than the rounding that it has far away.
#[test]
fn a_tip_is_not_lost_in_rounding() {
    let curve = flat(&[
        [-0.13458045807988392, -0.5],
        [-0.07665160508827967, -0.45899663749274766],
        [-0.002619580575760505, -0.37163465977720106],
        [0.07540690772931032, -0.21572862970270512],
        [0.13458045807988392, 0.04719696284506614],
        [0.12701009037041697, 0.5],
    ]);
    let motion = Motion::of_point(&curve, 0).unwrap();
    let trial = Trial::new(&motion, &options(RegionKind::Sufficient, 1e-5));
    let tip = curve.points()[1].truncate();
    for [vertex, _] in trial.edges.iter().filter(|[vertex, _]| vertex.distance(tip) < 0.01) {
        assert!(trial.is_near_boundary(*vertex), "{vertex}");
    }
}

#[test]
fn bounds_cut_the_slice() {
    let mut sampler = Sampler::new(5);
    let motion = Motion::of_point(&flat(&[[0.0, 0.0], [1.0, 0.0], [3.0, 1.0]]), 2).unwrap();
    let level = Aabb { min: dvec3(-1.0, 0.0, 0.0), max: dvec3(4.0, 2.0, 0.0) };
    let ball = Bounds::Sphere { centre: dvec3(2.0, 0.0, 1.0), radius: 2.0 };
    let mut options = options(RegionKind::Signed, 1e-3);
    for bounds in [Bounds::Box(level), ball, Bounds::Box(Aabb::cube(DVec3::ZERO, 300.0))] {
        options.bounds = Some(bounds);
        Trial::new(&motion, &options).check(&mut sampler);
    }
    options.bounds = Some(Bounds::Box(Aabb::cube(dvec3(4.0, 0.0, 0.0), 0.5)));
    let square = outline(&motion, &options);
    assert_eq!((square.loops.len(), square.loops[0].len()), (1, 4));
    assert!((square.area - 1.0).abs() < 1e-12);
    options.bounds = Some(Bounds::Box(Aabb::cube(dvec3(4.0, 0.0, 1.0), 0.5)));
    let missed = outline(&motion, &options);
    assert_eq!((missed.loops.len(), missed.extent), (0, None));
}

#[test]
fn a_region_smaller_than_the_distance_is_found_around_its_point() {
    let motion = Motion::of_point(&flat(&[[-2.0, 0.0], [-1.0, 0.5], [2.0, 0.0]]), 1).unwrap();
    let mut options = options(RegionKind::Signed, 100.0);
    options.bounds = Some(Bounds::Box(Aabb::cube(DVec3::ZERO, 1e4)));
    assert!(!outline(&motion, &options).loops.is_empty());
}

#[test]
fn the_result_repeats_and_follows_a_move_or_a_change_of_scale() {
    let mut sampler = Sampler::new(6);
    for point in 0..4 {
        let curve = sampler.monotone_curve(3, point == 2, true);
        let of = |scale: f64, shift: DVec3| {
            let curve = curve.map_points(|_, point| point * scale + shift).unwrap();
            outline(&Motion::of_point(&curve, point).unwrap(), &OutlineOptions::default())
        };
        let first = of(1.0, DVec3::ZERO);
        assert_eq!(first, of(1.0, DVec3::ZERO));
        for (scale, shift) in [(1e-30, 0.0), (3e20, 0.0), (1.0, 1000.0), (25.4, -77.0)] {
            let other = of(scale, DVec3::splat(shift));
            assert!(first.loops.iter().map(Vec::len).eq(other.loops.iter().map(Vec::len)));
            for (a, b) in first.loops.iter().flatten().zip(other.loops.iter().flatten()) {
                assert!(a.distance((*b - shift) / scale) < 1e-3 * first.within);
            }
        }
    }
}

#[test]
fn a_reversed_curve_has_the_same_outline() {
    let (mut sampler, mut vertices) = (Sampler::new(7), 0);
    for turn in 0..trials(8) {
        let degree = [3, 2, 3, 4][turn % 4];
        let curve = sampler.monotone_curve(degree, turn % 3 == 2, turn % 4 != 2);
        let point = sampler.index(degree + 1);
        let motions = [(&curve, point), (&curve.reversed(), degree - point)]
            .map(|(curve, point)| Motion::of_point(curve, point).unwrap());
        let mut options = OutlineOptions::default();
        options.normal = motions[0].plane_normal().or_else(|| Some(sampler.direction()));
        let [a, b] = motions.each_ref().map(|motion| Trial::new(motion, &options));
        for (own, other) in [(&a, &b), (&b, &a)] {
            own.edges.iter().for_each(|[vertex, _]| other.assert_near_a_loop(*vertex));
            vertices += own.edges.len();
        }
        assert!((a.outline.area - b.outline.area).abs() <= 1e-3 * a.outline.area, "{}", a.name());
    }
    assert!(vertices > 200, "{vertices}");
}

/// Points of a coarse grid, so that many coincide, double back or lie on a line.
#[test]
fn degenerate_curves_are_outlined_truly_or_refused() {
    let (mut sampler, mut outlined) = (Sampler::new(8), 0);
    for turn in 0..trials(60) {
        let (degree, sides) = (1 + sampler.index(4), [[3, 3, 1], [3, 1, 1], [2, 2, 2], [1, 1, 1]]);
        let sides = sides[[0, 0, 0, 1, 2, 2, 3][turn % 7]];
        let points: Vec<[f64; 3]> =
            (0..=degree).map(|_| sides.map(|side| sampler.index(side) as f64)).collect();
        let weight = |_| if turn % 5 == 0 { [1.0, 20.0][sampler.index(2)] } else { 1.0 };
        let curve = Bezier::rational(points, (0..=degree).map(weight).collect::<Vec<_>>()).unwrap();
        let motion = Motion::of_point(&curve, sampler.index(degree + 1)).unwrap();
        let mut options = options(KINDS[sampler.index(KINDS.len())], 0.02);
        options.normal = motion.plane_normal().is_none().then_some(DVec3::Z);
        options.bounds = Some(Bounds::Box(Aabb::cube(DVec3::ZERO, 4.0)));
        if let Err(error) = Outline::of_region(&motion, &options, &Progress::new()) {
            assert!(matches!(error, RegionError::Refused(_)));
            continue;
        }
        let trial = Trial::new(&motion, &options);
        let [min, max] = trial.outline.extent.unwrap();
        let mut anywhere = || dvec2(sampler.between(min.x, max.x), sampler.between(min.y, max.y));
        trial.check_chain((0..40).map(|_| anywhere()));
        outlined += 1;
    }
    assert!(outlined > 25, "{outlined}");
}

#[test]
fn bad_options_are_refused_and_work_can_be_cancelled() {
    let motion = Motion::of_point(&flat(&[[0.0, 0.0], [1.0, 0.0], [3.0, 1.0]]), 2).unwrap();
    let refuses = |change: &dyn Fn(&mut OutlineOptions), words: &str| {
        let mut options = options(RegionKind::Signed, 1e-3);
        change(&mut options);
        let error = Outline::of_region(&motion, &options, &Progress::new()).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    };
    for bad in [f64::NAN, 0.0, f64::INFINITY] {
        refuses(&|options| options.within = Some(bad), "above 0");
        refuses(&|options| options.normal = Some(dvec3(0.0, 0.0, bad)), "normal must be");
        let bounds = Bounds::Box(Aabb::cube(DVec3::ZERO, bad));
        refuses(&|options| options.bounds = Some(bounds), "bounds must be");
    }
    refuses(&|options| options.within = Some(1e-9), "at least 4.80e-6");
    refuses(&|options| options.normal = Some(DVec3::X), "curve's plane");
    refuses(&|options| options.kind = Some(RegionKind::Xi(2)), "no xi:2");
    let progress = Progress::new();
    progress.cancel();
    let stopped = Outline::of_region(&motion, &OutlineOptions::default(), &progress);
    assert_eq!(stopped, Err(RegionError::Cancelled(Cancelled)));
}
