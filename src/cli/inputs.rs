//! The files that a command's arguments stand for.

use std::path::PathBuf;

use super::failure::{Failure, Outcome};
use crate::formats::ufo;

/// The files, with each UFO's glyphs in its place. Any other folder is an error.
pub fn expand(files: &[PathBuf]) -> Outcome<Vec<PathBuf>> {
    let mut expanded = Vec::new();
    for file in files {
        if ufo::is_ufo(file) {
            expanded.extend(ufo::glyph_files(file)?);
        } else if file.is_dir() {
            return Err(Failure::in_file(file, "this is a folder, and no .ufo; name its files"));
        } else {
            expanded.push(file.clone());
        }
    }
    Ok(expanded)
}

/// Whether any is a UFO. That gets the report of many files, however few glyphs it has.
pub fn has_ufo(files: &[PathBuf]) -> bool {
    files.iter().any(|file| ufo::is_ufo(file))
}
