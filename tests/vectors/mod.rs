//! Reference values, computed in exact rational arithmetic from the definition of dκ/ds.

use fairway::geometry::Bezier;
use glam::DVec3;
use serde_json::{Value, from_value};

pub fn rows(text: &str) -> Vec<Value> {
    serde_json::from_str(text).unwrap()
}

pub fn points(value: &Value) -> Vec<DVec3> {
    from_value(value.clone()).unwrap()
}

pub fn curve(row: &Value) -> Bezier {
    let points = points(&row["points"]);
    let weights = from_value(row["weights"].clone()).unwrap_or(vec![1.0; points.len()]);
    Bezier::rational(points, weights).unwrap()
}
