//! The flags of the commands that read curves.

use std::path::Path;

use clap::Args;

use super::failure::{Failure, Outcome};
use super::{arguments, output};
use crate::design::Document;
use crate::design::edit::Joined;
use crate::draw::words::{count, length};
use crate::formats::{Format, Guard, OpenOptions, Opened};

#[derive(Args, Default)]
pub struct ReadFlags {
    /// Chain the paths whose ends are within D of each other [default D: a millionth of the drawing's diagonal]
    #[arg(long, value_name = "D", num_args = 0..=1, require_equals = true, value_parser = arguments::non_negative)]
    join: Option<Option<f64>>,
    /// A font's glyphs: a character or U+XXXX, a glyph's name, or a text; /o/n/e gives each by name
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    glyph: Option<String>,
}

impl ReadFlags {
    pub fn options(&self) -> OpenOptions {
        OpenOptions {
            glyph: self.glyph.clone(),
            join: self.join.is_some(),
            join_within: self.join.flatten(),
            ..OpenOptions::default()
        }
    }

    /// Opens a curve file, and passes on its reader's warnings.
    pub fn open(&self, guard: &mut Guard, file: &Path) -> Outcome<Opened> {
        Self::open_with(guard, file, &self.options())
    }

    /// [`ReadFlags::open`], for a command that may be given all of a font's glyphs. One with no
    /// contours opens with no paths, and any other file with no segments is an error. `whole_font` is
    /// as in [`OpenOptions`].
    pub fn open_or_empty(
        &self,
        guard: &mut Guard,
        file: &Path,
        whole_font: bool,
    ) -> Outcome<Opened> {
        let options = OpenOptions { allow_empty_glyph: true, whole_font, ..self.options() };
        let opened = Self::open_with(guard, file, &options)?;
        let is_glyph = matches!(Format::of(file), Some(Format::Glif | Format::Font));
        if opened.document.segments().next().is_none() && !is_glyph {
            return Err(Failure::in_file(file, "the file has no segments"));
        }
        Ok(opened)
    }

    fn open_with(guard: &mut Guard, file: &Path, options: &OpenOptions) -> Outcome<Opened> {
        let opened = guard.open_with(file, options)?;
        output::warn(file, &opened.warnings);
        if let Some(Joined { joins, greatest_gap }) = opened.joined.filter(|own| own.joins > 0) {
            output::note(format_args!(
                "fairway: {}: joined {} of ends, at most {} apart",
                file.display(),
                count(joins, "pair"),
                length(greatest_gap, opened.document.units)
            ));
        }
        Ok(opened)
    }

    /// [`ReadFlags::open`], for a command that only looks at the curves.
    pub fn document(&self, guard: &mut Guard, file: &Path) -> Outcome<Document> {
        Ok(self.open(guard, file)?.document)
    }
}
