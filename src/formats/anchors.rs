//! The JSON of Yoshida's 2D curve tool: for each path, a handle, an anchor and a handle in turn.

use glam::DVec3;
use serde::Deserialize;

use super::error::Problem;
use super::import::{Damage, Import, Shape};
use super::native::parse;
use crate::design::{Document, Units};
use crate::geometry::Bezier;

#[derive(Deserialize)]
#[serde(
    expecting = "a path of the 2D curve tool, with \"pt\"; Fairway's own files are an object with \"paths\" or \"points\""
)]
struct PathJson {
    pt: Vec<Point>,
}

#[derive(Deserialize)]
struct Point {
    x: f64,
    y: f64,
}

pub fn read(text: &str, warnings: &mut Vec<String>) -> Result<Document, Problem> {
    let mut import = Import::default();
    for (index, path) in parse::<Vec<PathJson>>(text)?.iter().enumerate() {
        import.end_path();
        import.add("", format_args!("path {index}"), shape(&path.pt))?;
    }
    import.finish(Units::None, warnings)
}

fn shape(points: &[Point]) -> Result<Shape, Damage> {
    if !points.len().is_multiple_of(3) {
        return Err(Damage(format!("{} points, where each anchor has three", points.len())));
    }
    let cubic = |points: &[Point]| {
        Bezier::new(points.iter().map(|point| DVec3::new(point.x, point.y, 0.0)))
    };
    Ok(Shape::Segments(points.windows(4).skip(1).step_by(3).map(cubic).collect::<Result<_, _>>()?))
}
