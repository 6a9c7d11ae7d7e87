//! Lists of points on a curve: tables, and airfoil ordinates.

use std::path::Path;

use glam::DVec3;

use super::error::{FileError, FileErrorKind, Problem};
use super::table::{self, PointRow};
use super::{Format, extension, read_text};
use crate::design::Units;

/// Points in their order along a curve.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PointList {
    /// The points.
    pub points: Vec<DVec3>,
    /// The unit that the headings give.
    pub units: Units,
    /// An airfoil's title. May be empty.
    pub name: String,
    /// What the reader has to say, a line for each.
    pub warnings: Vec<String>,
}

/// Reads a table, or an airfoil's `.dat` file. That may run from the tail round the nose and back,
/// as Selig's do, or give two counts and then each side from the nose, as Lednicer's do. Both come
/// out in Selig's order.
pub fn open_points(path: impl AsRef<Path>) -> Result<PointList, FileError> {
    let (path, mut warnings) = (path.as_ref(), Vec::new());
    let is_airfoil = extension(path) == "dat";
    if !is_airfoil && Format::of(path) != Some(Format::Table) {
        let cause =
            "a list of points must end in .csv, .tsv, .txt or .dat; `fairway smooth` takes curves";
        return Err(FileError::of_kind(FileErrorKind::UnknownFormat, path, cause));
    }
    let text = read_text(path)?;
    table::check_size(&text).map_err(|problem| problem.in_file(path))?;
    let name = super::text::lines(&text)
        .find(|line| !line.trim().is_empty())
        .filter(|line| is_airfoil && is_title(line))
        .unwrap_or_default();
    let (rows, units) = table::rows(&text.replacen(name, "", 1), &mut warnings)
        .map_err(|problem| problem.in_file(path))?;
    if rows.iter().any(|row| row.weight != 1.0) {
        warnings.push("points on a curve have no weights, so the fourth column was ignored".into());
    }
    let points = in_order(&rows, is_airfoil).map_err(|problem| problem.in_file(path))?;
    Ok(PointList { points, units, name: name.trim().into(), warnings })
}

/// An airfoil's first line is its name, which may hold numbers: "NACA 2412".
fn is_title(line: &str) -> bool {
    let words: Vec<&str> = line
        .split(|own: char| own.is_whitespace() || ",;".contains(own))
        .filter(|word| !word.is_empty())
        .collect();
    let is_heading = |word: &&str| ["x", "y", "z"].contains(&word.to_lowercase().as_str());
    let numbers = words.iter().filter(|word| word.parse::<f64>().is_ok()).count();
    words.iter().filter(|word| is_heading(word)).count() < 2
        && (words.len() < 2 || numbers < words.len())
}

fn in_order(rows: &[PointRow], is_airfoil: bool) -> Result<Vec<DVec3>, Problem> {
    let mut points: Vec<DVec3> = rows.iter().map(|row| row.point).collect();
    let Some((first, rest)) = points.split_first() else { return Ok(points) };
    let is_whole = first.x.min(first.y) >= 2.0 && first.fract() == DVec3::ZERO && first.z == 0.0;
    let upper = first.x as usize;
    let is_nose = |index: usize| {
        rest.get(index).is_some_and(|nose| rest.iter().all(|point| nose.x <= point.x + 1e-3))
    };
    if is_whole
        && first.x + first.y == rest.len() as f64
        && (is_airfoil || rest[0] == rest[upper])
        && is_nose(0)
    {
        points.remove(0);
        points[..upper].reverse();
        if points[upper] == points[upper - 1] {
            points.remove(upper);
        }
    } else if is_airfoil
        && is_whole
        && is_nose(0)
        && rest.iter().all(|point| point.y < first.y)
        && rest.iter().all(|point| point.x.abs() < 1.5)
    {
        let cause =
            format!("it counts {} and {} points, but {} follow", first.x, first.y, rest.len());
        return Err(Problem::at(format_args!("line {}", rows[0].line), cause));
    }
    Ok(points)
}
