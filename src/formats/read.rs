//! A file's bytes, and the reader that its kind calls for.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use glam::DVec2;

use super::error::{FileError, Problem};
use super::kind::Format;
use super::options::OpenOptions;
use super::{
    MAX_FILE_BYTES, anchors, dxf, font, glif, iges, native, obj, packed, step, svg, table, text,
};
use crate::design::Document;

pub const NOT_A_FONT: &str = "--glyph is for a .ttf or .otf font";

/// The document, and whether it was in Fairway's own format.
pub fn read(
    format: Format,
    bytes: &[u8],
    options: &OpenOptions,
    warnings: &mut Vec<String>,
) -> Result<(Document, bool), Problem> {
    if options.glyph.is_some() && format != Format::Font {
        return Err(Problem::new(NOT_A_FONT));
    }
    let bytes = packed::unpacked(bytes)?;
    let text = || text::decode(&bytes);
    let document = match format {
        Format::Json => {
            let text = text()?;
            if !text.trim_start().starts_with('[') {
                return Ok((native::read(&text, warnings)?, true));
            }
            anchors::read(&text, warnings)
        }
        Format::Table => table::read(&text()?, warnings),
        Format::Svg => svg::read(&text()?, warnings),
        Format::Dxf => dxf::read(&bytes, warnings),
        Format::Step => step::read(&text()?, warnings),
        Format::Iges => iges::read(&bytes, warnings),
        Format::Obj => obj::read(&text()?, warnings),
        Format::Glif => glif::read(&text()?, options, warnings),
        Format::Font => font::read(&bytes, options, warnings),
    };
    Ok((document?, false))
}

/// Reads a table of points as a stroke, and gives the reader's warnings.
pub fn open_stroke(path: impl AsRef<Path>) -> Result<(Vec<DVec2>, Vec<String>), FileError> {
    let (path, mut warnings) = (path.as_ref(), Vec::new());
    let (rows, _) =
        table::rows(&read_text(path)?, &mut warnings).map_err(|problem| problem.in_file(path))?;
    if rows.iter().any(|row| row.point.z != 0.0) {
        warnings.push("a stroke is flat, so the third column was ignored".into());
    }
    Ok((rows.iter().map(|row| row.point.truncate()).collect(), warnings))
}

/// A file's text, however it was saved.
pub fn read_text(path: &Path) -> Result<String, FileError> {
    read_bytes(path)
        .and_then(|bytes| Ok(text::decode(&bytes)?.into_owned()))
        .map_err(|problem| problem.in_file(path))
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Problem> {
    let too_large =
        || Problem::too_large(format!("larger than the limit of {} MiB", MAX_FILE_BYTES >> 20));
    let file = File::open(path)?;
    let length = file.metadata()?.len();
    if length > MAX_FILE_BYTES {
        return Err(too_large());
    }
    // A pipe or a device has no length to check beforehand.
    let mut bytes = Vec::with_capacity(length as usize);
    file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_FILE_BYTES { Err(too_large()) } else { Ok(bytes) }
}
