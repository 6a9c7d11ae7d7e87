//! Files to and from a [`Document`]: one module for each format.

#![forbid(unsafe_code)]

mod atomic;
mod error;
mod native;
mod table;
mod text;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub use atomic::write_atomically;
pub use error::FileError;
use error::Problem;
use glam::DVec2;
pub(crate) use text::xml_text;

use crate::design::{Document, examples};

/// The largest file that is read, in bytes.
pub const MAX_FILE_BYTES: u64 = 256 << 20;

/// The extensions of the files that [`open`] reads.
pub const EXTENSIONS: &[&str] = &["json", "csv", "tsv", "txt"];

/// A document, and what its reader has to say about the file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Opened {
    /// The curves.
    pub document: Document,
    /// What was skipped or not understood, a line for each.
    pub warnings: Vec<String>,
    /// Whether the file is in Fairway's own format.
    pub is_native: bool,
}

/// A kind of curve file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Format {
    Json,
    Table,
}

impl Format {
    fn of(path: &Path) -> Result<Self, Problem> {
        match extension(path).as_str() {
            "json" => Ok(Self::Json),
            "csv" | "tsv" | "txt" => Ok(Self::Table),
            _ => Err(Problem::new(
                "unknown kind of file; the name must end in .json, .csv, .tsv or .txt",
            )),
        }
    }
}

/// A file name's extension, in lower case.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Reads a curve file, by its extension. `example:NAME` names a built-in curve.
pub fn open(path: impl AsRef<Path>) -> Result<Opened, FileError> {
    let path = path.as_ref();
    read(path).map_err(|problem| problem.in_file(path))
}

fn read(path: &Path) -> Result<Opened, Problem> {
    let mut warnings = Vec::new();
    if let Some(name) = path.to_str().and_then(|text| text.strip_prefix("example:")) {
        let unknown = || Problem::new("no such example; `fairway examples` lists them");
        return Ok(Opened {
            document: examples::named(name).ok_or_else(unknown)?.document(),
            warnings,
            is_native: false,
        });
    }
    let bytes = read_bytes(path)?;
    let format = Format::of(path)?;
    let text = text::decode(&bytes)?;
    let document = match format {
        Format::Json => native::read(&text, &mut warnings)?,
        Format::Table => table::read(&text, &mut warnings)?,
    };
    Ok(Opened { document, warnings, is_native: format == Format::Json })
}

/// Writes a curve file. An existing file is replaced whole or not at all.
pub fn save(path: impl AsRef<Path>, document: &Document) -> Result<(), FileError> {
    let path = path.as_ref();
    if extension(path) != "json" {
        return Err(FileError::new(path, "the name must end in .json"));
    }
    write_atomically(path, native::write(document).as_bytes())
}

/// Reads a table of points as a stroke, and gives the reader's warnings.
pub fn open_stroke(path: impl AsRef<Path>) -> Result<(Vec<DVec2>, Vec<String>), FileError> {
    let (path, mut warnings) = (path.as_ref(), Vec::new());
    let rows =
        table::rows(&read_text(path)?, &mut warnings).map_err(|problem| problem.in_file(path))?;
    if rows.iter().any(|row| row.point.z != 0.0) {
        warnings.push("a stroke is flat, so the third column was ignored".into());
    }
    Ok((rows.iter().map(|row| row.point.truncate()).collect(), warnings))
}

/// Whether the name is that of a table.
#[cfg(feature = "gpu")]
pub(crate) fn is_table(path: &Path) -> bool {
    matches!(Format::of(path), Ok(Format::Table))
}

/// Writes a table with a row for each point.
#[cfg(feature = "gpu")]
pub(crate) fn save_points(
    path: &Path,
    points: impl Iterator<Item = glam::DVec3>,
) -> Result<(), FileError> {
    write_atomically(
        path,
        points.map(|point| table::line(&point.to_array(), path)).collect::<String>().as_bytes(),
    )
}

/// A file's text, however it was saved.
pub(crate) fn read_text(path: &Path) -> Result<String, FileError> {
    read_bytes(path)
        .and_then(|bytes| Ok(text::decode(&bytes)?.into_owned()))
        .map_err(|problem| problem.in_file(path))
}

fn read_bytes(path: &Path) -> Result<Vec<u8>, Problem> {
    let too_large =
        || Problem::new(format!("larger than the limit of {} MiB", MAX_FILE_BYTES >> 20));
    let file = File::open(path)?;
    if file.metadata()?.len() > MAX_FILE_BYTES {
        return Err(too_large());
    }
    // A pipe or a device has no length to check beforehand.
    let mut bytes = Vec::new();
    file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_FILE_BYTES { Err(too_large()) } else { Ok(bytes) }
}
