//! How `check` ranks turns, and which joints it counts.

use serde_json::Value;

use crate::{Folder, svg};

const RANKING: &str = include_str!("../field/check-ranking.svg");
const RECTANGLE: &str = include_str!("../field/ease-rectangle.svg");

fn drawing(data: &str) -> Folder {
    Folder::new().with("a.svg", svg(&format!(r#"<path d="{data}"/>"#)))
}

fn of_turns(report: &Value, key: &str) -> Vec<f64> {
    let turns = report["runs"][0]["turns"].as_array().unwrap();
    turns.iter().map(|turn| turn[key].as_f64().unwrap()).collect()
}

/// Whether `--require-g2` is met with each `--allow`.
fn passes<const N: usize>(folder: &Folder, flags: &str, shares: [f64; N]) -> [bool; N] {
    shares.map(|share| {
        let run = folder.run(&format!("check {flags} --require-g2 --allow {share}"));
        assert!(run.status < 2, "{run:?}");
        run.status == 0
    })
}

#[test]
fn a_wobble_ranks_by_its_own_depth() {
    // Beside the wobble, a jump of 20%.
    let jump = r#"<path d="M0 9Q0 0 9 0T18 10.8"/></svg>"#;
    let folder = Folder::new().with("a.svg", RANKING.replace("</svg>", jump));
    let report = folder.json("check a.svg --json");
    let (sizes, prominences) = (of_turns(&report, "size"), of_turns(&report, "prominence"));
    let dip = sizes.iter().position(|size| (size - 3.78).abs() < 0.01).unwrap();
    assert!(
        prominences[dip - 1..=dip].iter().all(|value| (0.04..0.06).contains(value)),
        "{report}"
    );

    let text = folder.ok("check a.svg").out;
    let place = |words: &str| text.find(words).unwrap_or_else(|| panic!("{words} in {text}"));
    assert!(place("prominence") < place("jumps 1.2-fold"));
    assert!(place("jumps 1.2-fold") < place("radius 229").min(place("radius 240")), "{text}");
}

#[test]
fn an_ellipse_s_turns_cancel_each_other_and_an_arch_s_is_cancelled_by_its_higher_end() {
    // Curvature is 1/2 at the tips, and 1/16 on the sides. The length is over 16.
    let ellipse = drawing("M0 0A8 4 0 0 1 16 0A8 4 0 0 1 0 0Z").json("check a.svg --json");
    let mut found = of_turns(&ellipse, "prominence");
    found.sort_by(f64::total_cmp);
    assert_eq!(found.len(), 4);
    assert!(
        found.iter().zip([0.875, 0.875, 7.0, 7.0]).all(|(a, b)| (a - b).abs() < 1e-6),
        "{found:?}"
    );

    // y = x², from x = −1/2 to 2 and back: curvature is 2 at the vertex, and 2 / √8 at the nearer end.
    for data in ["M-.5 .25Q.75 -1 2 4", "M2 4Q.75 -1 -.5 .25"] {
        let found = of_turns(&drawing(data).json("check a.svg --json"), "prominence");
        assert!(
            found.len() == 1 && (found[0] - 1.0 + 8f64.sqrt().recip()).abs() < 1e-9,
            "{found:?}"
        );
    }
}

#[test]
fn a_retracted_handle_is_a_whole_jump_with_a_peak_of_prominence_one() {
    let folder = drawing("M0 10C0 5 10 0 10 0C10 0 17.5 -3.75 25 0");
    let report = folder.json("check a.svg --json");
    assert!(
        of_turns(&report, "prominence").iter().any(|value| (value - 1.0).abs() < 1e-4),
        "{report}"
    );
    assert_eq!(passes(&folder, "a.svg", [0.99, 1.01]), [false, true]);
}

#[test]
fn jumps_beside_lines_are_counted_and_required_only_on_request() {
    let folder = Folder::new().with("a.svg", RECTANGLE);
    let text = folder.ok("check a.svg --require-g2").out;
    assert!(text.contains("and 0 joints not G2; 8 joints beside lines not G2"), "{text}");
    let run = folder.run("check a.svg --require-g2 --lines");
    assert!(run.status == 1 && run.err.contains("8 joints not G2"), "{run:?}");
    assert_eq!(run.out.matches("curvature jumps").count(), 8);

    let [plain, lines] =
        ["", "--lines"].map(|flag| folder.json(&format!("check a.svg --json {flag}")));
    for (report, total) in [(&plain, 0), (&lines, 8)] {
        assert!(report["joints_not_g2"] == total && report["line_joints_not_g2"] == 8, "{report}");
    }
    assert_eq!(plain["runs"], lines["runs"]);
    assert_eq!(passes(&folder, "a.svg --lines", [0.99, 1.01]), [false, true]);
}

#[test]
fn a_kink_beside_a_line_counts_and_a_corner_or_an_eased_joint_does_not() {
    let folder = Folder::new().with("a.svg", include_str!("../field/smooth-line-kink.svg"));
    assert_eq!(folder.json("check a.svg --require-g2 --json")["line_joints_not_g2"], 1);
    assert_eq!(folder.run("check a.svg --require-g2 --lines").status, 1);
    for (data, count) in [("M0 0H5H9C12 0 15 0 18 5L0 9Z", 0), ("M0 0H100L200 1", 1)] {
        let report = drawing(data).json("check a.svg --lines --json");
        assert!(
            report["joints_not_g2"] == count && report["line_joints_not_g2"] == count,
            "{data}"
        );
    }
}

#[test]
fn allow_measures_a_jump_by_the_greater_curvature_or_the_length_and_an_angle_fivefold() {
    // Curvatures of 9 and 10.
    let jump = drawing("M0 9Q0 0 9 0T18 10");
    assert_eq!(passes(&jump, "a.svg", [0.0, 0.099, 0.101]), [false, false, true]);
    assert!(!jump.ok("check a.svg --allow 0.101").out.contains("jumps"));
    // Curvatures of 1/20000 and 2/20000, along a length of 400.
    let flat = drawing("M0 1Q100 0 200 0T400 2");
    assert_eq!(passes(&flat, "a.svg", [0.0199, 0.0201]), [false, true]);
    // Mirror images, at an angle of 0.02.
    let kink = drawing("M-100 101Q-100 1 0 0Q100 1 100 101");
    assert_eq!(passes(&kink, "a.svg", [0.099, 0.101]), [false, true]);
    for share in ["-1", "NaN", "much"] {
        jump.refuses(&format!("check a.svg --allow {share}"), &["--allow"]);
    }
}

#[test]
fn allow_looks_past_a_segment_of_no_length() {
    let folder = Folder::new().with(
        "a.json",
        r#"{"paths": [{"segments": [{"points": [[0,9], [0,0], [9,0]]}, {"points": [[9,0], [9,0]]},
            {"points": [[9,0], [18,0], [18,10]]}]}]}"#,
    );
    assert_eq!(passes(&folder, "a.json", [0.099, 0.101]), [false, true]);
}
