//! The small files of `tests/field` on which `smooth` must keep the design, and what it writes.

use fairway::design::report::Runs;
use fairway::design::{Document, Path};
use fairway::geometry::{Bezier, DEFAULT_CORNER, DEFAULT_TOLERANCE};
use glam::{DVec3, dvec3};
use serde_json::Value;

use crate::Folder;

/// A field file, smoothed into another of its kind.
struct Case {
    folder: Folder,
    before: Document,
    after: Document,
    report: Value,
    texts: [String; 2],
    warnings: String,
}

fn field(name: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/field/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn runs(document: &Document) -> Runs {
    Runs::of(document, DEFAULT_CORNER, DEFAULT_TOLERANCE)
}

fn smoothed(name: &str, flags: &str) -> Case {
    smoothed_text(name, &field(name), flags)
}

/// Every case has status 0, and a report whose totals are those of the file.
fn smoothed_text(name: &str, text: &str, flags: &str) -> Case {
    let (folder, out) = (Folder::new().with(name, text), format!("out-{name}"));
    let run = folder.ok(&format!("smooth {name} -o {out} --json {flags}"));
    let [before, after] =
        [name, &out].map(|name| fairway::formats::open(folder.path(name)).unwrap().document);
    let report: Value = serde_json::from_str(&run.out).unwrap();
    assert_eq!(report["after"]["turns"], runs(&after).turns());
    assert_eq!(report["after"]["joints_not_g2"], runs(&after).joints_not_g2());
    let texts = [name, &out].map(|name| std::fs::read_to_string(folder.path(name)).unwrap());
    Case { folder, before, after, report, texts, warnings: run.err }
}

fn distance(path: &Path, point: DVec3) -> f64 {
    path.segments.iter().map(|curve| curve.nearest(point).1).fold(f64::INFINITY, f64::min)
}

fn places(curves: &[Bezier]) -> impl Iterator<Item = DVec3> {
    curves.iter().flat_map(|curve| (0..=10).map(|i| curve.position(f64::from(i) / 10.0)))
}

fn asymmetry(path: &Path, x: f64) -> f64 {
    places(&path.segments)
        .map(|point| distance(path, point.with_x(2.0 * x - point.x)))
        .fold(0.0, f64::max)
}

fn points(document: &Document) -> Vec<DVec3> {
    document.segments().flat_map(Bezier::points).copied().collect()
}

#[test]
fn a_glyph_keeps_its_heights_and_its_mirror_and_its_points_hardly_move() {
    for (name, x) in [("glif-handles.glif", 278.0), ("glif-heights.glif", 290.0)] {
        let Case { before, after, .. } = smoothed(name, "--keep structure --within 3");
        assert_eq!(
            (runs(&after).joints_not_g2(), runs(&after).turns()),
            (0, runs(&before).turns())
        );
        assert!(
            points(&before).iter().zip(points(&after)).all(|(old, new)| old.distance(new) < 4.0)
        );
        assert!(asymmetry(&after.paths[0], x) < 1e-9);
        assert_eq!(after.aabb(), before.aabb());
    }
}

#[test]
fn on_the_grid_a_glyph_loses_its_jumps_and_a_second_pass_changes_nothing() {
    let uneven = field("glif-heights.glif").replace("y=\"418\"", "y=\"380\"");
    let Case { folder, before, after, report, texts, .. } =
        smoothed_text("o.glif", &uneven, "--keep structure --round 1");
    assert!(runs(&before).least_allowance() > 0.2 && runs(&after).least_allowance() < 0.05);
    assert!(points(&after).iter().all(|point| *point == point.round()));
    assert!(asymmetry(&after.paths[0], 290.0) < 1e-9 && after.aabb() == before.aabb());
    assert!(report["max_deviation"].as_f64() <= report["within"].as_f64());
    folder.ok(&format!("check out-o.glif --require-g2 --allow {}", report["allow"]));
    assert_eq!(smoothed_text("o.glif", &texts[1], "--keep structure --round 1").texts[1], texts[1]);
}

#[test]
fn lines_become_a_curve_only_on_request() {
    let left = smoothed("polyline-dense.svg", "");
    assert!(left.texts[0] == left.texts[1] && left.report["lines_left"] == 180);
    assert!(left.folder.ok("smooth polyline-dense.svg -o a.svg").out.contains("--polylines"));
    let Case { before, after, report, .. } = smoothed("polyline-dense.svg", "--polylines");
    assert!(after.segments().count() <= 12 && after.segments().all(|curve| curve.degree() > 1));
    assert_eq!((&report["lines_replaced"], runs(&after).joints_not_g2()), (&180.into(), 0));
    assert!(places(&before.paths[0].segments).all(|point| distance(&after.paths[0], point) < 0.3));

    let octagon = r#"<svg xmlns="http://www.w3.org/2000/svg"><path d="M3 0h4l3 3v4l-3 3h-4l-3-3v-4z"/></svg>"#;
    assert_eq!(smoothed_text("a.svg", octagon, "--polylines --within 1").texts[1], octagon);
}

#[test]
fn a_shared_border_is_smoothed_once() {
    // The second shape's first segment is the first one's last, cut in two.
    let cut = field("shared-border.svg").replace(
        "C101 110 97 102 90 95",
        "C100.5 115 99.75 110.5 98 106.375C96.25 102.25 93.5 98.5 90 95",
    );
    for (text, leader) in
        [(field("shared-border.svg"), 0), (cut, 0), (field("shared-border-partly.svg"), 1)]
    {
        let Case { before, after, .. } = smoothed_text("a.svg", &text, "");
        assert!(runs(&before).joints_not_g2() > 0 && runs(&after).joints_not_g2() == 0);
        for follower in &after.paths[leader + 1..] {
            let curved: Vec<Bezier> =
                follower.segments.iter().filter(|curve| curve.degree() > 1).cloned().collect();
            assert!(places(&curved).all(|point| distance(&after.paths[leader], point) < 1e-9));
        }
    }
}

#[test]
fn lines_that_ended_on_a_curve_still_do() {
    let between_anchors = field("touching-stem.svg").replace("M100 15V0", "M50 26.25L40 10");
    for (text, flags) in
        [(field("touching-stem.svg"), ""), (between_anchors, "--keep structure --within 2")]
    {
        let Case { after, .. } = smoothed_text("a.svg", &text, flags);
        assert_eq!(runs(&after).joints_not_g2(), 0);
        assert!(
            after.paths[1..]
                .iter()
                .all(|line| distance(&after.paths[0], line.segments[0].start()) < 1e-4)
        );
    }
}

#[test]
fn curves_that_met_in_space_still_meet() {
    for flags in ["", "--free", "--keep structure --within 30"] {
        let Case { after, .. } = smoothed("curve-network.igs", flags);
        assert!(
            after.paths.iter().all(|path| distance(path, dvec3(1000.0, 1590.625, 703.75)) < 0.01)
        );
    }
}

#[test]
fn an_animated_path_keeps_its_commands_or_is_left() {
    let Case { after, warnings, .. } = smoothed("svg-animated.svg", "");
    assert!(after.segments().count() == 4 && runs(&after).joints_not_g2() == 0);
    assert!(warnings.contains("animated"));
    let shorthand = field("svg-animated.svg").replace("C150 15 170 40 170 60", "S170 40 170 60");
    let folder = Folder::new().with("a.svg", &shorthand);
    let run = folder.run("smooth a.svg -o b.svg");
    assert!(run.status == 1 && run.err.contains("animated"), "{run:?}");
    assert_eq!(std::fs::read_to_string(folder.path("b.svg")).unwrap(), shorthand);
}

#[test]
fn numbers_are_short_under_any_transform() {
    let moved = field("icon-digits.svg")
        .replace("<path", "<path transform=\"translate(3.3333 1) scale(0.7)\"");
    for text in [field("icon-digits.svg"), moved] {
        let Case { after, texts, .. } = smoothed_text("a.svg", &text, "");
        let decimals = texts[1]
            .split('.')
            .skip(1)
            .map(|rest| rest.bytes().take_while(u8::is_ascii_digit).count());
        assert!(decimals.max() <= Some(8) && texts[1].len() < 2 * texts[0].len(), "{}", texts[1]);
        assert_eq!(runs(&after).joints_not_g2(), 0);
    }
}

#[test]
fn round_caps_stay_round_or_stay_as_they_are() {
    let Case { before, after, .. } = smoothed("smooth-round-caps.svg", "");
    assert_eq!((runs(&after).joints_not_g2(), runs(&after).turns()), (0, 4));
    assert!(after.segments().count() <= 16 && asymmetry(&after.paths[0], 8.0) < 1e-7);
    for arc in before.segments() {
        let mut places = places(std::slice::from_ref(arc));
        assert!(places.all(|point| distance(&after.paths[0], point) * arc.curvature(0.5) < 0.01));
    }
    assert_eq!(after.segments().filter(|curve| curve.is_rational()).count(), 8);

    let Case { texts, report, .. } = smoothed("smooth-round-caps.svg", "--arcs keep");
    assert_eq!(texts[0], texts[1]);
    assert_eq!(
        (&report["runs"][0]["status"], &report["runs"][0]["kept"]),
        (&"kept".into(), &4.into())
    );
}

#[test]
fn concentric_bands_keep_their_width_and_their_bounds() {
    let Case { after, report, .. } = smoothed("smooth-concentric.svg", "");
    assert_eq!(runs(&after).joints_not_g2(), 0);
    for pair in after.paths.windows(2) {
        assert!(
            places(&pair[0].segments).all(|point| (distance(&pair[1], point) - 4.0).abs() < 0.16)
        );
    }
    assert!(
        report["runs"]
            .as_array()
            .unwrap()
            .iter()
            .all(|run| run["gave_way"] == serde_json::json!([]))
    );
}

#[test]
fn the_report_names_the_allowance_that_passes_a_rounded_file() {
    let Case { folder, after, report, .. } = smoothed("smooth-symmetric.svg", "--round 0.001");
    assert!(asymmetry(&after.paths[0], 100.0) < 1e-9);
    let allow = report["allow"].as_f64().unwrap();
    let status = |allow: f64| {
        folder.run(&format!("check out-smooth-symmetric.svg --require-g2 --allow {allow}")).status
    };
    assert!(allow < 0.005 && status(allow) == 0 && status(0.89 * allow) == 1);
    let text = folder.ok("smooth smooth-symmetric.svg -o a.svg --round 0.001").out;
    assert!(text.contains(&format!("--allow {allow}")), "{text}");
}

#[test]
fn a_degree_that_the_file_cannot_hold_gives_cubics() {
    let Case { after, warnings, .. } = smoothed("smooth-oval.svg", "--degree 5");
    assert!(warnings.contains("cubics") && runs(&after).joints_not_g2() == 0);
    let again = smoothed_text("a.svg", &smoothed("smooth-oval.svg", "").texts[1], "");
    assert!(
        again.texts[0] == again.texts[1]
            || runs(&again.after).turns() < runs(&again.before).turns()
    );
}

#[test]
fn the_structure_that_is_kept_is_the_file_s() {
    let Case { after, .. } = smoothed("smooth-two-arcs.svg", "--keep structure --within 0.5");
    assert_eq!((after.segments().count(), runs(&after).joints_not_g2()), (2, 0));
    for within in ["", "--within 0.5", "--within 10"] {
        let Case { after, .. } =
            smoothed("smooth-bridge.json", &format!("--keep structure {within}"));
        assert_eq!((runs(&after).turns(), runs(&after).joints_not_g2()), (0, 0));
    }
}

#[test]
fn a_tangent_to_a_line_stays_exact() {
    for flags in ["", "--free", "--within 1"] {
        let Case { after, .. } = smoothed("smooth-slot.svg", flags);
        assert!(runs(&after).joints[0].joint.angle.to_radians() < 1e-6, "{flags}");
    }
}

#[test]
fn many_files_and_whole_fonts_are_smoothed_in_place() {
    let folder = Folder::new().with("a.svg", field("smooth-oval.svg")).with("bad.svg", "<");
    std::fs::create_dir_all(folder.path("A.ufo/glyphs")).unwrap();
    let space = field("glif-no-contours.glif");
    let folder = folder
        .with("A.ufo/glyphs/o.glif", field("glif-heights.glif"))
        .with("A.ufo/glyphs/space.glif", &space);
    let read = |name: &str| std::fs::read_to_string(folder.path(name)).unwrap();
    folder.refuses("smooth A.ufo -o b.glif", &["--in-place"]);
    folder.refuses("smooth A.ufo a.svg --in-place --keep structure --polylines", &["structure"]);
    assert_eq!(read("a.svg"), field("smooth-oval.svg"));

    let run = folder
        .run("smooth a.svg bad.svg A.ufo ./a.svg --in-place --keep structure --within 1 --json");
    let files = &serde_json::from_str::<Value>(&run.out).unwrap()["files"];
    assert_eq!((run.status, files.as_array().unwrap().len()), (2, 4));
    assert!(files[1]["error"].is_string() && files[2]["before"]["joints_not_g2"] == 2);
    assert_eq!((read("bad.svg"), read("A.ufo/glyphs/space.glif")), ("<".into(), space));
    folder.ok("check a.svg A.ufo --require-g2");
    assert!(folder.ok("smooth A.ufo --in-place").out.contains("In all: 2 files"));
}
