use serde_json::json;

use crate::Folder;

#[test]
fn the_report_has_the_documented_keys() {
    let report = Folder::new().json("bench --curve cubic --scale 0.08 --runs 1 --json");
    assert_eq!((&report["size"], &report["steps"]), (&json!([121, 117]), &json!(300)));
    let cells = report["cells"].as_array().unwrap();
    assert_eq!(
        cells.iter().map(|cell| cell["published_s"].as_f64().unwrap()).collect::<Vec<_>>(),
        [0.18, 0.24, 0.06, 0.2]
    );
    let mut product = 1.0;
    for (point, cell) in cells.iter().enumerate() {
        assert_eq!((&cell["curve"], &cell["point"]), (&json!("cubic"), &json!(point)));
        assert!(cell["agreement"].as_f64().unwrap() >= 0.999);
        product *= cell["paper_s"].as_f64().unwrap() / cell["fast_s"].as_f64().unwrap();
    }
    assert!((report["geomean_ratio"].as_f64().unwrap() / product.powf(0.25) - 1.0).abs() < 1e-9);
}

#[test]
fn other_suites_are_written_in_every_format_and_compared() {
    let folder = Folder::new();
    let bench = "bench --curve cubic --suite slices,close-up,steps --scale 0.05 --runs 2";
    let text = folder
        .ok(&format!(
            "{bench} --profile -o a.json -o a.csv -o a.md -o a.svg -o a.png --trace t.json"
        ))
        .out;
    assert!(
        ["cubic p2 1000 steps", "±", "paper march", "cull"]
            .iter()
            .all(|words| text.contains(words)),
        "{text}"
    );
    let read = |name: &str| std::fs::read_to_string(folder.path(name)).unwrap();
    assert_eq!(read("a.csv").lines().count(), 7);
    assert!(read("a.md").contains("| cubic all |") && read("a.svg").contains("cubic p2 50 steps"));
    assert!(folder.picture("a.png").1.contains(&[0x3d, 0x94, 0xd6]));
    let trace: serde_json::Value = serde_json::from_str(&read("t.json")).unwrap();
    assert!(
        trace["traceEvents"]
            .as_array()
            .unwrap()
            .iter()
            .any(|event| event["name"] == "solid" && event["tid"] == 2)
    );

    let report = folder.json(&format!("{bench} --paper-runs 0 --compare a.json --json"));
    assert_eq!(report["compare"]["cells"].as_array().unwrap().len(), 6);
    let close_up = &report["suites"]["close-up"]["cells"][0];
    assert!(
        close_up["coverage"].as_f64().unwrap() > 0.7 && close_up["ratio"].is_null(),
        "{close_up}"
    );
    folder.refuses("bench --compare a.csv", &["a.csv", "not a report"]);
}
