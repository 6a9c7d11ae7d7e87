//! Tables of points, as people and spreadsheets save them: `x y [z [w]]` on each row.
//!
//! A row that is misread moves a curve without a trace, so whatever has two readings is an error.

mod cells;
mod columns;
mod layout;
mod write;

use cells::{cells, comment, decimal_mark, is_data, number};
use columns::{Columns, LABEL_THE_ROWS, is_header};
pub use write::line;
pub use write::write;

use glam::DVec3;

use super::error::{Problem, excerpt};
use crate::design::lift::MAX_STROKE_POINTS;
use crate::design::{Document, Units};
use crate::geometry::{Bezier, CurveError};

const AXES: [&str; 4] = ["x", "y", "z", "w"];

const MAX_BYTES: usize = 16 << 20;

/// One row of numbers.
pub struct PointRow {
    pub line: usize,
    pub point: DVec3,
    pub weight: f64,
}

/// Reads a table as one segment.
pub fn read(text: &str, warnings: &mut Vec<String>) -> Result<Document, Problem> {
    let (rows, units) = rows(text, warnings)?;
    let weights: Vec<f64> = rows.iter().map(|row| row.weight).collect();
    match Bezier::rational(rows.iter().map(|row| row.point), weights) {
        Ok(curve) => Ok(Document { units, ..curve.into() }),
        Err(error @ CurveError::Weight(index, _)) if rows.len() < AXES.len() => {
            Err(at_line(rows[index].line, format_args!("{error}; {LABEL_THE_ROWS}")))
        }
        Err(error @ (CurveError::Coordinate(index, _) | CurveError::Weight(index, _))) => {
            Err(at_line(rows[index].line, error))
        }
        Err(error) => Err(Problem::new(error)),
    }
}

pub fn check_size(text: &str) -> Result<(), Problem> {
    if text.len() > MAX_BYTES || super::text::lines(text).nth(2 * MAX_STROKE_POINTS).is_some() {
        return Err(Problem::too_large(format!(
            "a table is limited to {} lines and {} MiB",
            2 * MAX_STROKE_POINTS,
            MAX_BYTES >> 20
        )));
    }
    Ok(())
}

/// Reads the rows of numbers, past titles, headers, comments and name columns, and the unit that
/// the headings give.
pub fn rows(text: &str, warnings: &mut Vec<String>) -> Result<(Vec<PointRow>, Units), Problem> {
    check_size(text)?;
    let (mut records, separator) = records(text, warnings)?;
    match layout::transposed(&records)? {
        Some(points) => records = points,
        None => layout::name_numbered_columns(&mut records, text, warnings),
    }
    let width = records.last().map_or(0, |last| last.1.len());
    // A title may hold numbers, among its words or above the header.
    let is_title = |(index, (_, cells)): &(usize, &Line)| {
        let words = cells.iter().filter(|cell| !cell.is_empty() && number(cell).is_none()).count();
        let is_above_header =
            || *index < 3 && records.get(index + 1).is_some_and(|next| is_header(&next.1));
        !is_data(cells) || (words > 1 && cells.len() > width) || (words > 0 && is_above_header())
    };
    let first_data = records.iter().enumerate().take_while(is_title).count();
    let (preamble, data @ [(_, first), ..]) = records.split_at(first_data) else {
        return Err(Problem::new("no row has the numbers x and y"));
    };
    let header = preamble.iter().rposition(|(_, cells)| is_header(cells));
    let after_header = &preamble[header.map_or(0, |index| index + 1)..];
    let (columns, width, units) = if let Some(index) = header {
        let header = columns::with_units(&preamble[index], after_header.first());
        let (columns, width) = (columns::named(&header, warnings)?, header.1.len());
        // A first row with a slip of the finger must not pass for a title.
        for (line, cells) in after_header {
            let fits = cells.len() == width || (cells.len() < width && separator != b' ');
            let mut coordinates = columns.iter().flatten().filter_map(|own| cells.get(*own));
            if is_damaged_data(cells, first)
                || (fits && coordinates.any(|cell| columns::hides_a_number(cell)))
            {
                row(*line, cells, columns, width)?;
            }
        }
        let mut titles = after_header.iter().filter(|own| !columns::is_unit_row(&own.1, columns));
        warnings.extend(titles.next().map(taken_for_title));
        (columns, width, columns::units(&header, columns, warnings)?)
    } else {
        if let Some((line, cells)) = preamble.iter().find(|own| is_damaged_data(&own.1, first)) {
            return Err(at_line(*line, damage(cells, first)));
        }
        warnings.extend(preamble.iter().find(|own| is_data(&own.1)).map(taken_for_title));
        if preamble.is_empty() && layout::may_be_transposed(data, text) {
            let axes = AXES[..first.len().min(AXES.len())].join(" ");
            warnings.push(format!("each row was read as a point, {axes}; {LABEL_THE_ROWS}"));
        }
        (columns::positional(data, preamble.last(), separator, warnings)?, first.len(), Units::None)
    };
    let rows = data
        .iter()
        .map(|(line, cells)| row(*line, cells, columns, width))
        .collect::<Result<_, _>>()?;
    expect_one_decimal_mark(data, columns)?;
    if let Some((line, _)) = data.last().filter(|(_, cells)| layout::is_summary(cells)) {
        warnings.push(format!("line {line} looks like a summary, and was read as a point"));
    }
    Ok((rows, units))
}

/// A line's number, and its cells.
type Line = (usize, Vec<String>);

/// The lines that are not empty or comments, and what separates their cells.
fn records(text: &str, warnings: &mut Vec<String>) -> Result<(Vec<Line>, u8), Problem> {
    let numbered = (1..).zip(super::text::lines(text)).filter(|(_, line)| !line.trim().is_empty());
    let (lines, comments): (Vec<(usize, &str)>, Vec<_>) =
        numbered.partition(|(_, line)| comment(line).is_none_or(columns::is_commented_header));
    let separator = cells::separator(&lines);
    if let Some((line, word)) =
        comments.iter().find_map(|(line, text)| Some((*line, cells::spreadsheet_error(text)?)))
    {
        return Err(at_line(line, not_a_number(word)));
    }
    // `#1` may as well be a point's name.
    let is_named_row = |text: &str| {
        text.strip_prefix('#').is_some_and(|rest| rest.starts_with(char::is_alphanumeric))
            && cells(text, separator).is_ok_and(|cells| {
                cells.len() > 2 && cells[1..].iter().all(|cell| number(cell).is_some())
            })
    };
    if let Some((line, _)) = comments.iter().find(|(_, text)| is_named_row(text)) {
        warnings.push(format!("line {line} starts with #, so it was taken for a comment"));
    }
    let mut records = Vec::new();
    for (line, text) in lines {
        let cells = cells(text, separator).map_err(|cause| at_line(line, cause))?;
        records.extend((!cells.is_empty()).then_some((line, cells)));
    }
    Ok((records, separator))
}

/// Where both marks are used, one of them may separate thousands.
fn expect_one_decimal_mark(data: &[Line], columns: Columns) -> Result<(), Problem> {
    let first_with = |mark: char| {
        let has_it = |cells: &[String]| {
            columns.iter().flatten().any(|column| decimal_mark(&cells[*column]) == Some(mark))
        };
        data.iter().find(|(_, cells)| has_it(cells)).map(|(line, _)| *line)
    };
    match first_with('.').zip(first_with(',')) {
        Some((point, comma)) => Err(at_line(
            point.max(comma),
            "the numbers have both points and commas; use one decimal mark, and none for thousands",
        )),
        None => Ok(()),
    }
}

fn at_line(line: usize, cause: impl std::fmt::Display) -> Problem {
    Problem::at(format_args!("line {line}"), cause)
}

fn not_a_number(cell: &str) -> String {
    format!("{} is not a number", excerpt(cell))
}

/// Whether a row above the data has a number where the first row of data has one.
fn is_damaged_data(cells: &[String], first: &[String]) -> bool {
    let is_number = |cell: &String| number(cell).is_some();
    let fits = cells.len() == first.len() || cells.iter().all(is_number);
    fits && cells.iter().zip(first).any(|(a, b)| is_number(a) && is_number(b))
}

/// What is wrong with such a row.
fn damage(cells: &[String], first: &[String]) -> String {
    let mut numeric = cells.iter().zip(first).filter(|(_, model)| number(model).is_some());
    let bad = numeric.find(|(cell, _)| number(cell).is_none() && !cell.is_empty());
    bad.map_or("a number is missing".into(), |(cell, _)| not_a_number(cell))
}

fn taken_for_title((line, _): &Line) -> String {
    format!("line {line} was taken for a title")
}

fn row(line: usize, cells: &[String], columns: Columns, width: usize) -> Result<PointRow, Problem> {
    if cells.iter().skip(width).any(|cell| number(cell).is_some()) {
        return Err(at_line(line, format!("{} columns, where the table has {width}", cells.len())));
    }
    let mut values = [0.0, 0.0, 0.0, 1.0];
    for (axis, column) in columns.into_iter().enumerate() {
        let Some(column) = column else { continue };
        let cell = cells.get(column).filter(|cell| !cell.is_empty());
        let cell = cell.ok_or_else(|| at_line(line, format!("{} is missing", AXES[axis])))?;
        values[axis] = number(cell).ok_or_else(|| at_line(line, not_a_number(cell)))?;
        if !values[axis].is_finite() {
            return Err(at_line(line, format!("{} is {cell}, not a finite number", AXES[axis])));
        }
    }
    Ok(PointRow { line, point: DVec3::from_slice(&values), weight: values[3] })
}
