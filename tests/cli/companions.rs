//! `analyze`, `class-a` and `lift`.

use serde_json::json;

use crate::Folder;

#[test]
fn analyze_gives_slopes_samples_and_a_sheet() {
    let folder = Folder::new();
    let report = folder.json("analyze example:fig2 --json --csv a.csv -o a.svg");
    let segment = &report["segments"][0];
    assert!(segment["length"].as_f64().unwrap() > 1.29 && segment["ltg"]["variance"].is_f64());
    let mirrored = folder.json("analyze example:fig2 --json --by curvature -o a.png");
    assert_eq!(mirrored["paths"][0]["lcg"]["slope"], -segment["lcg"]["slope"].as_f64().unwrap());
    let read = |name: &str| std::fs::read_to_string(folder.path(name)).unwrap();
    assert!(read("a.csv").lines().count() == 202 && !read("a.csv").contains(",,"));
    assert!(
        ["curvature κ", "torsion τ", "LCG: slope", "LTG: slope"]
            .iter()
            .all(|title| read("a.svg").contains(title))
    );
    let arc = folder.json("analyze example:arc --json");
    assert!(arc["segments"][0]["lcg"].is_null() && arc["segments"][0]["ltg"].is_null());
    assert_eq!(folder.json("analyze example:arrow --segment 3 --json")["segments"][0]["index"], 3);
    assert_eq!(folder.json("check example:fig2 --json")["segments"][0]["torsion"], "increasing");
    folder.refuses("analyze example:fig2 --path 1", &["--path", "0 to 0"]);
}

#[test]
fn class_a_writes_fair_curves_or_says_why_not() {
    let folder = Folder::new();
    for command in [
        "typical --a0 -1,0 --a1 -0.6,0.5 --a2 1,0 --degree 100",
        "general --a0 -1,0 --a1 -0.6,0.5 --a2 1,0 --degree 3 --delta -0.1,0,0,0.2",
        "from-start --p0 0,0 --p1 1,0 --p2 4,-1.1 --degree 5 --branch minus",
        "matrix --matrix 4,1,0,3 --edge 0,1 --degree 7",
        "space --start 0,0,0 --end 3,8,4 --start-tangent 1,0,0.5 --end-tangent 0.1,1,0.5 --degree 9",
    ] {
        folder.ok(&format!("class-a {command} -o a.json"));
        folder.ok("check a.json --tolerance 0 --require-fair");
    }
    let run = folder.run("class-a typical --a0 -1,0 --a1 0,1 --a2 1,0 --degree 4 -o none.json");
    assert!(
        run.status == 1
            && run.err.contains("drawable region")
            && !folder.path("none.json").exists(),
        "{run:?}"
    );
    folder.refuses(
        "class-a typical --a0 -1,0 --a1 0,1 --a2 1,0 --degree 101 -o a.json",
        &["degree is 101"],
    );

    let verdict = |matrix: &str| {
        folder.json(&format!("class-a matrix --matrix {matrix} --edge 1,1 --degree 5 --json"))["class_a"].clone()
    };
    assert_eq!(
        ["4,1,0,3", "4,2,0,3", "1,-1,1,1"].map(verdict),
        [json!(true), json!(false), json!(null)]
    );
    assert!(folder.ok("class-a matrix --matrix 1,-1,1,1").out.contains("complex"));

    let white = |degree: u32| {
        folder.ok(&format!("class-a drawable --degree {degree} --size 120x90 -o a.png"));
        folder.picture("a.png").1.iter().filter(|pixel| **pixel == [255; 3]).count()
    };
    assert!(0 < white(3) && white(3) < white(20));
}

#[test]
fn lift_writes_rows_or_a_curve() {
    let rows: String = (0..=40).map(|i| format!("{},{}\n", 5 * i, i * i / 8)).collect();
    let folder =
        Folder::new().with("stroke.csv", format!("x,y\n{rows}")).with("dot.csv", "1,2\n1,2\n");
    for method in ["bezier", "keypoints", "arc-length", "distance"] {
        folder.ok(&format!("lift stroke.csv --depth -5,20 --method {method} -o a.csv"));
        let text = std::fs::read_to_string(folder.path("a.csv")).unwrap();
        assert!(
            text.lines().count() == 41
                && text.starts_with("0.0,0.0,-5.0\n")
                && text.ends_with("200.0,200.0,20.0\n"),
            "{text}"
        );
    }
    folder.ok("lift stroke.csv --depth 0,40 --degree 4 -o a.json");
    assert_eq!(folder.json("check a.json --json")["segments"][0]["points"][1][2], 10.0);
    folder.refuses("lift dot.csv --depth 0,1 -o a.json", &["dot.csv", "two different points"]);
}

#[test]
fn a_reported_matrix_takes_each_leg_to_the_next() {
    let folder = Folder::new();
    for command in [
        "typical --a0 -1,0 --a1 -0.6,0.5 --a2 1,0",
        "typical --a0 -1,0 --a1 -0.6,-0.5 --a2 1,0",
        "general --a0 -1,0 --a1 -0.6,0.5 --a2 1,0 --delta -0.1,0,0,0.2",
        "from-start --p0 0,0,2 --p1 0,1,2 --p2 1.1,4,2",
        "matrix --matrix 4,1,0,3 --edge 0,1",
    ] {
        let report = folder.json(&format!("class-a {command} --json"));
        let number = |key: &str, i: usize, j: usize| report[key][i][j].as_f64().unwrap();
        let leg = |i: usize, axis: usize| number("points", i + 1, axis) - number("points", i, axis);
        for (i, axis) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let next: f64 = (0..2).map(|j| number("matrix", axis, j) * leg(i, j)).sum();
            assert!((next - leg(i + 1, axis)).abs() < 1e-9, "{command}: {report}");
        }
    }
}
