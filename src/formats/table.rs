//! Tables of points, as people and spreadsheets save them: `x y [z [w]]` on each row.
//!
//! A row that is misread moves a curve without a trace, so whatever has two readings is an error.

use glam::DVec3;

use super::error::{Problem, excerpt};
use crate::design::lift::MAX_STROKE_POINTS;
use crate::design::{Document, Units};
use crate::geometry::{Bezier, CurveError};

const AXES: [&str; 4] = ["x", "y", "z", "w"];

const MAX_BYTES: usize = 16 << 20;

/// One row of numbers.
pub struct Row {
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
        Err(error @ (CurveError::Coordinate(index, _) | CurveError::Weight(index, _))) => {
            Err(at_line(rows[index].line, error))
        }
        Err(error) => Err(Problem::new(error)),
    }
}

/// Reads the rows of numbers, past titles, headers, comments and name columns, and the unit that
/// the headings give.
pub fn rows(text: &str, warnings: &mut Vec<String>) -> Result<(Vec<Row>, Units), Problem> {
    if text.len() > MAX_BYTES || super::text::lines(text).nth(2 * MAX_STROKE_POINTS).is_some() {
        return Err(Problem::new(format!(
            "a table is limited to {} lines and {} MiB",
            2 * MAX_STROKE_POINTS,
            MAX_BYTES >> 20
        )));
    }
    let lines: Vec<(usize, &str)> =
        (1..).zip(super::text::lines(text)).filter(|(_, line)| !is_blank(line)).collect();
    let separator = separator(&lines);
    let mut records = Vec::new();
    for &(line, text) in &lines {
        let cells = cells(text, separator).map_err(|cause| at_line(line, cause))?;
        records.extend((!cells.is_empty()).then_some((line, cells)));
    }
    let first_data =
        records.iter().position(|(_, cells)| is_data(cells) && header(cells).is_none());
    let first_data = first_data.ok_or_else(|| Problem::new("no row has the numbers x and y"))?;
    let (preamble, data) = records.split_at(first_data);
    let named =
        preamble.iter().rev().find_map(|(line, cells)| Some((*line, cells, header(cells)?)));
    let mut after_header =
        preamble.iter().filter(|(line, _)| named.is_none_or(|named| *line > named.0));
    // A first row with a slip of the finger must not pass for a title.
    if let Some((line, cells)) =
        after_header.clone().find(|(_, cells)| is_damaged_data(cells, &data[0].1))
    {
        let bad = cells.iter().find(|cell| number(cell).is_none()).map_or("", String::as_str);
        let cause = if bad.is_empty() { "a number is missing".into() } else { not_a_number(bad) };
        return Err(at_line(*line, cause));
    }
    let columns = match named {
        Some((line, cells, _)) => named_columns(line, cells, warnings)?,
        None => positional_columns(data, after_header.next_back())?,
    };
    let width = named.map_or(data[0].1.len(), |(_, cells, _)| cells.len());
    let units = named.map_or(Ok(Units::None), |(line, cells, _)| units(line, cells, columns))?;
    Ok((
        data.iter()
            .map(|(line, cells)| row(*line, cells, columns, width))
            .collect::<Result<_, _>>()?,
        units,
    ))
}

/// The unit in headings such as `x [mm]`.
fn units(line: usize, headings: &[String], columns: Columns) -> Result<Units, Problem> {
    let named = |column: &usize| {
        headings[*column]
            .to_lowercase()
            .split(['[', '(', ']', ')'])
            .nth(1)
            .and_then(|name| Units::named(name.trim()))
    };
    let mut units: Vec<Units> = columns[..3].iter().flatten().filter_map(named).collect();
    units.dedup();
    if units.len() > 1 {
        Err(at_line(line, "the columns are in different units"))
    } else {
        Ok(units.pop().unwrap_or_default())
    }
}

/// One segment. There is a header only if there is a unit to give.
pub fn write(document: &Document, file: &std::path::Path) -> Result<String, Problem> {
    let [curve] = document.segments().collect::<Vec<_>>()[..] else {
        let count = document.segments().count();
        return Err(Problem::new(format!(
            "a table holds one segment, and there are {count}; convert one with --segment, or choose another format"
        )));
    };
    let width = if curve.weights().iter().all(|weight| *weight == 1.0) { 3 } else { 4 };
    let heading =
        |axis: &&str| if *axis == "w" { "w".into() } else { format!("{axis}[{}]", document.units) };
    let header =
        (document.units != Units::None).then(|| joined(AXES[..width].iter().map(heading), file));
    let rows = curve
        .points()
        .iter()
        .zip(curve.weights())
        .map(|(point, weight)| line(&point.extend(*weight).to_array()[..width], file));
    Ok(header.into_iter().chain(rows).collect())
}

type Record = (usize, Vec<String>);
/// The column of each of x, y, z and w.
type Columns = [Option<usize>; 4];

fn at_line(line: usize, cause: impl std::fmt::Display) -> Problem {
    Problem::at(format_args!("line {line}"), cause)
}

fn not_a_number(cell: &str) -> String {
    format!("{} is not a number", excerpt(cell))
}

fn is_blank(line: &str) -> bool {
    let line = line.trim_start_matches(['"', ' ', '\t', '\u{feff}']);
    let is_comment = ["#", "//", "%"].iter().any(|mark| line.starts_with(mark));
    // NumPy writes its header as a comment.
    let is_header =
        || header(&line.split([',', ';', '\t', ' ']).map(String::from).collect::<Vec<_>>());
    let only_names = || {
        line.split([',', ';', '\t', ' ', '#']).all(|word| word.is_empty() || axis(word).is_some())
    };
    line.trim().is_empty() || (is_comment && !(only_names() && is_header().is_some()))
}

/// The separator under which most lines are rows of numbers. Commas come last, since they may be
/// decimal.
fn separator(lines: &[(usize, &str)]) -> u8 {
    let score = |separator: &u8| {
        let rows = lines.iter().take(200).filter_map(|(_, line)| cells(line, *separator).ok());
        rows.filter(|cells| is_data(cells)).count()
    };
    [b',', b' ', b'|', b'\t', b';'].into_iter().max_by_key(score).unwrap_or(b',')
}

fn cells(line: &str, separator: u8) -> Result<Vec<String>, csv::Error> {
    let line = line.trim_start_matches(['#', '%']);
    let line = if line.contains('"') { line } else { line.split(" #").next().unwrap_or(line) };
    let spaced = line.replace(['\t', '\u{a0}'], " ");
    let line = if separator == b' ' { &spaced } else { line };
    let mut reader = csv::ReaderBuilder::new();
    reader.delimiter(separator).has_headers(false).buffer_capacity(line.len() + 1);
    let record =
        reader.from_reader(line.as_bytes()).records().next().transpose()?.unwrap_or_default();
    let cells = record.iter().map(|cell| cell.trim().trim_matches('"').to_owned());
    let mut cells: Vec<String> =
        cells.filter(|cell| separator != b' ' || !cell.is_empty()).collect();
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    Ok(cells)
}

/// A number with a decimal point or a decimal comma. NaN and infinity are numbers here.
fn number(cell: &str) -> Option<f64> {
    let is_cut = cell.starts_with(',') || cell.ends_with(',');
    cell.replace('\u{2212}', "-").replace(',', ".").parse().ok().filter(|_| !is_cut)
}

fn is_data(cells: &[String]) -> bool {
    cells.iter().filter(|cell| number(cell).is_some()).count() >= 2
}

/// Whether a row above the data has a number where the first row of data has one.
fn is_damaged_data(cells: &[String], first: &[String]) -> bool {
    let is_number = |cell: &String| number(cell).is_some();
    let fits = cells.len() == first.len() || cells.iter().all(is_number);
    fits && cells.iter().zip(first).any(|(a, b)| is_number(a) && is_number(b))
}

/// Which of x, y, z and w a heading such as `X [mm]`, `pos_y` or `Weight` stands for.
fn axis(heading: &str) -> Option<usize> {
    let heading = heading.to_lowercase();
    let mut words = heading.split(|c: char| !c.is_alphabetic());
    let mut axes = words.by_ref().filter_map(|word| match word {
        "weight" | "weights" | "wt" => Some(3),
        _ => AXES.iter().position(|axis| *axis == word),
    });
    axes.next().filter(|_| axes.next().is_none())
}

fn header(cells: &[String]) -> Option<()> {
    let has = |wanted| cells.iter().any(|cell| axis(cell) == Some(wanted));
    (has(0) && has(1) && !is_data(cells)).then_some(())
}

fn named_columns(
    line: usize,
    headings: &[String],
    warnings: &mut Vec<String>,
) -> Result<Columns, Problem> {
    let mut columns = [None; 4];
    for (column, heading) in headings.iter().enumerate() {
        let is_label = ["", "name", "label", "id", "index", "point", "i", "n", "no"];
        match axis(heading) {
            Some(axis) if columns[axis].replace(column).is_some() => {
                return Err(at_line(line, format!("two columns are called {}", AXES[axis])));
            }
            None if !is_label.contains(&heading.to_lowercase().as_str()) => {
                warnings.push(format!("ignored the column {}", excerpt(heading)));
            }
            _ => {}
        }
    }
    Ok(columns)
}

/// Without a header, the columns of numbers are x, y, z and w in order.
fn positional_columns(data: &[Record], above: Option<&Record>) -> Result<Columns, Problem> {
    let (line, first) = &data[0];
    let has_numbers = |column: &usize| {
        data.iter().any(|(_, cells)| cells.get(*column).is_some_and(|cell| number(cell).is_some()))
    };
    let numeric: Vec<usize> = (0..first.len()).filter(has_numbers).collect();
    if numeric.len() > AXES.len() {
        let cause = "a row is x y [z [w]]; name the columns, and with decimal commas separate them by semicolons";
        return Err(at_line(*line, format!("{} numbers, but {cause}", numeric.len())));
    }
    if let Some((line, _)) =
        above.filter(|(_, cells)| cells.len() == first.len() && numeric.len() > 2)
    {
        return Err(at_line(*line, "these headings do not say which columns are x, y, z and w"));
    }
    Ok(std::array::from_fn(|axis| numeric.get(axis).copied()))
}

fn row(line: usize, cells: &[String], columns: Columns, width: usize) -> Result<Row, Problem> {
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
    Ok(Row { line, point: DVec3::from_slice(&values), weight: values[3] })
}

/// A row of numbers, separated as the file's name calls for.
pub fn line(numbers: &[f64], file: &std::path::Path) -> String {
    joined(numbers.iter().map(|number| format!("{number:?}")), file)
}

fn joined(cells: impl Iterator<Item = String>, file: &std::path::Path) -> String {
    cells.collect::<Vec<_>>().join(if super::extension(file) == "csv" { "," } else { "\t" }) + "\n"
}
