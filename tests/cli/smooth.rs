//! `smooth`, `fit`, and what `check` and `fair` say of runs.

use serde_json::json;

use crate::{Folder, Run};

const QUADRATICS: &str = include_str!("../field/fair-quadratic.svg");
const ESS: &str =
    r#"<svg xmlns="http://www.w3.org/2000/svg"><path d="M0 0Q10 10 20 0T40 0"/></svg>"#;

#[test]
fn the_field_drawings_become_g2_in_each_format() {
    let circle = include_str!("../field/fair-cubic-circle.svg");
    let folder = Folder::new().with("a.svg", QUADRATICS).with("b.svg", circle);
    assert_eq!(folder.run("check a.svg --require-g2").status, 1);
    for name in ["a", "b"] {
        for kind in ["json", "svg", "dxf", "step"] {
            let report = folder.json(&format!("smooth {name}.svg -o out.{kind} --json"));
            let back = folder.json(&format!("check out.{kind} --require-g2 --json"));
            let turns = back["runs"][0]["turns"].as_array().unwrap().len();
            assert_eq!(report["after"]["turns"], turns, "{name} as {kind}");
            assert!(report["max_deviation"].as_f64() <= report["within"].as_f64());
        }
    }
}

#[test]
fn smooth_reports_with_units_and_draws_both_combs() {
    let folder = Folder::new().with("a.svg", QUADRATICS);
    let run = folder.ok("smooth a.svg -o b.svg --within 0.25 --picture p.png");
    assert!(
        run.out.contains("joints not G2 1 → 0") && run.out.contains("of 0.25 mm allowed"),
        "{run:?}"
    );
    let ([width, _], pixels) = folder.picture("p.png");
    for is_left in [true, false] {
        let own = pixels.iter().zip(0..).filter(|(_, i)| (i % width < width / 2) == is_left);
        let is_comb = |[red, _, blue]: &[u8; 3]| *red > 90 && blue.saturating_sub(*red) > 8;
        assert!(own.filter(|(pixel, _)| is_comb(pixel)).count() > 2000);
    }
}

#[test]
fn a_run_that_is_left_gives_status_1_and_bad_input_leaves_the_output() {
    let folder = Folder::new().with("a.svg", ESS).with("b.json", "kept");
    for (flags, word) in [
        ("--within 0", "within"),
        ("--within NaN", "within"),
        ("--degree 1", "degree"),
        ("--corner 200", "corner"),
        ("--degree 3 --keep structure", "structure"),
    ] {
        let run = folder.run(&format!("smooth a.svg -o b.json {flags}"));
        assert!(run.status == 2 && run.err.contains(word), "{run:?}");
    }
    assert_eq!(std::fs::read(folder.path("b.json")).unwrap(), b"kept");
    let run = folder.run("smooth a.svg -o b.json --keep structure");
    assert!(run.status == 1 && run.out.contains("inflection") && run.err.contains("--keep shape"));
    folder.ok("check b.json");
}

#[test]
fn fit_reports_its_tolerance_and_refuses_bad_points() {
    let folder = Folder::new()
        .with("foil.dat", include_str!("../field/point-list.dat"))
        .with("two.csv", "0,0\n1,1\n1,1\n")
        .with("nan.csv", "0,0\n1,nan\n2,0\n3,1\n");
    let report = folder.json("fit foil.dat -o foil.dxf --json --picture p.svg");
    assert!(report["max_deviation"].as_f64() <= report["within"].as_f64());
    assert!(report["within"].as_f64().unwrap() < 1e-4);
    folder.ok("check foil.dxf --require-g2");
    folder.refuses("fit two.csv -o a.json", &["two.csv", "3 different points"]);
    folder.refuses("fit nan.csv -o a.json", &["nan.csv", "line 2"]);
    folder.refuses("fit foil.dat -o a.json --within 1e-12", &["below", "would suit"]);
    folder.refuses("fit nan.csv -o nan.csv", &["nan.csv"]);
    assert!(!folder.path("a.json").exists());
}

#[test]
fn check_gives_runs_and_joints_of_several_files() {
    let folder = Folder::new().with("a.svg", QUADRATICS).with("s.svg", ESS).with("bad.svg", "<");
    let report = folder.json("check s.svg --json --picture p.svg");
    let (run, joint) = (&report["runs"][0], &report["joints"][0]);
    assert_eq!((&run["segments"], &run["closed"]), (&json!([0, 1]), &json!(false)));
    assert_eq!(run["turns"].as_array().unwrap().len(), 2);
    assert!((run["turns"][1]["t"].as_f64().unwrap() - 0.5).abs() < 1e-9);
    // Each parabola ends with curvature 1 / (20√2), and they bend opposite ways.
    assert!((joint["curvature_jump"].as_f64().unwrap() - 0.1 / 2f64.sqrt()).abs() < 1e-12);
    assert_eq!(joint["angle"], 0.0);
    assert!(
        std::fs::read_to_string(folder.path("p.svg")).unwrap().matches("<polyline").count() > 100
    );

    let run = folder.run("check a.svg bad.svg s.svg --json");
    let files = &serde_json::from_str::<serde_json::Value>(&run.out).unwrap()["files"];
    assert_eq!((run.status, &files[2]["runs"]), (2, &report["runs"]));
    assert!(files[1]["error"].as_str().unwrap().contains("bad.svg"));
    assert_eq!(folder.run("check a.svg s.svg --require-g2").status, 1);
}

#[test]
fn fair_keeps_g2_by_default_and_says_when_it_does_not() {
    let spline = include_str!("../field/fair-breaks-g2.dxf");
    let folder = Folder::new().with("a.dxf", spline).with("q.svg", QUADRATICS);
    folder.run("fair a.dxf -o b.json");
    folder.ok("check b.json --require-g2");
    assert!(folder.run("fair a.dxf -o b.json --keep tangent").err.contains("less smooth"));
    assert!(folder.run("fair q.svg -o b.json").err.contains("fairway smooth"));
}

#[test]
fn a_second_run_gives_the_same_bytes_on_any_number_of_threads() {
    let folder = Folder::new()
        .with("a.svg", QUADRATICS)
        .with("b.dxf", include_str!("../field/dxf-unjoined.dxf"))
        .with("c.dat", include_str!("../field/point-list.dat"));
    for (arguments, name) in [
        ("smooth a.svg -o", "out.svg"),
        ("smooth b.dxf --join -o", "out.dxf"),
        ("fit c.dat -o", "out.json"),
        ("outline example:fig2 --point 2 -o", "out.dxf"),
    ] {
        let [first, second] = ["1", "3"].map(|threads| {
            let mut command = folder.command(&format!("{arguments} {name} --json"));
            let run = Run::of(command.env("RAYON_NUM_THREADS", threads));
            assert!(run.status < 2, "{run:?}");
            (run.out, std::fs::read(folder.path(name)).unwrap())
        });
        assert!(first == second, "{arguments}");
    }
}

#[test]
fn a_glyph_keeps_its_structure_and_its_implied_points() {
    // An oval with no point on the curve, a bowl between lines, and a curve whose end is implied.
    let contours = [
        "0 0,310 0,300 200,0 190",
        "400 0 line,500 0,600 42,668 110,700 200,700 300 qcurve,400 300 line",
        "800 0 line,900 0,1000 0,1100 42,1168 110,1200 200,1200 300 qcurve",
    ];
    let point = |words: &str| match words.split(' ').collect::<Vec<_>>()[..] {
        [x, y, kind] => format!("<point x=\"{x}\" y=\"{y}\" type=\"{kind}\"/>\n"),
        ref place => format!("<point x=\"{}\" y=\"{}\"/>\n", place[0], place[1]),
    };
    let without_numbers = |text: &str| text.replace(|own| "-.0123456789".contains(own), "");
    for contour in contours {
        let points: String = contour.split(',').map(point).collect();
        let glyph = format!(
            "<glyph name=\"o\" format=\"2\"><outline><contour>\n{points}</contour></outline></glyph>"
        );
        let folder = Folder::new().with("o.glif", &glyph);
        assert_eq!(folder.run("check o.glif --require-g2").status, 1);
        let run = folder.ok("smooth o.glif -o o.glif --keep structure --within 15");
        let text = std::fs::read_to_string(folder.path("o.glif")).unwrap();
        assert_eq!((without_numbers(&text), &*run.err), (without_numbers(&glyph), ""));
        folder.ok("check o.glif --require-g2");
    }
}
