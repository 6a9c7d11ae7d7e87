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
