//! A file that has been opened, and edits that go back into it.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::atomic::Destination;
use super::edits::{Edits, Remarks};
use super::error::{FileError, FileErrorKind, Problem};
use super::kind::{Format, extension};
use super::options::{OpenOptions, SaveOptions};
use super::read::{NOT_A_FONT, read, read_bytes};
use super::{dxf, glif, packed, read_back, svg, text, write};
use crate::design::edit::{self, Joined};
use crate::design::{Document, Origin, examples};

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
    /// What joining did, if it was asked for.
    pub joined: Option<Joined>,
    /// The file itself, if it is of a kind that is edited in place.
    source: Option<Arc<Source>>,
}

struct Source {
    name: PathBuf,
    format: Format,
    bytes: Vec<u8>,
    opening: u64,
    /// Whether it is a glyph with no contours.
    is_empty: bool,
}

impl std::fmt::Debug for Source {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.name.fmt(f)
    }
}

impl Opened {
    fn new(mut document: Document, options: &OpenOptions) -> Self {
        let joined = options.join.then(|| edit::join(&mut document, options.join_within));
        Self { document, warnings: Vec::new(), is_native: false, joined, source: None }
    }

    /// Whether a file of this name would be this one, edited in place. It must be of the same kind,
    /// and that must be SVG, DXF or `.glif`.
    pub fn edits_in_place(&self, name: impl AsRef<Path>) -> bool {
        self.source_for(name.as_ref()).is_some()
    }

    fn source_for(&self, name: &Path) -> Option<&Source> {
        self.source.as_deref().filter(|source| Some(source.format) == Format::of(name))
    }

    /// What a file of this name would hold with `document` in place of the one that was read, and
    /// what could not be kept. If it [`Opened::edits_in_place`], only the curves that differ are
    /// written anew, and all other bytes stay.
    pub fn to_bytes(
        &self,
        name: impl AsRef<Path>,
        document: &Document,
        options: &SaveOptions,
    ) -> Result<(Vec<u8>, Vec<String>), FileError> {
        let (bytes, remarks) = self.edited(name.as_ref(), document, options)?;
        Ok((bytes, remarks.warnings))
    }

    /// Writes [`Opened::to_bytes`], whole or not at all, and gives its warnings. An input is replaced
    /// only if the new bytes read back as `document`, and nothing else in it is lost.
    ///
    /// ```
    /// use fairway::formats::{Guard, SaveOptions};
    ///
    /// let folder = tempfile::tempdir()?;
    /// let file = folder.path().join("logo.svg");
    /// let svg = |data| format!(r#"<svg xmlns="http://www.w3.org/2000/svg"><path d="{data}"/></svg>"#);
    /// std::fs::write(&file, svg("M0 0h9v9zM20 0h9v9z"))?;
    /// let mut guard = Guard::default();
    /// let opened = guard.open(&file)?;
    /// let mut document = opened.document.clone();
    /// document.paths.pop();
    /// opened.save(&guard.edit(&file)?, &document, &SaveOptions::default())?;
    /// assert_eq!(std::fs::read_to_string(&file)?, svg("M0 0h9v9z"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn save(
        &self,
        file: &Destination,
        document: &Document,
        options: &SaveOptions,
    ) -> Result<Vec<String>, FileError> {
        let (bytes, Remarks { warnings, loss }) = self.edited(file.path(), document, options)?;
        if let Some(loss) = loss.filter(|_| file.is_input) {
            let cause =
                format!("this is the input, so it was left as it is: {loss}; choose another name");
            return Err(FileError::of_kind(FileErrorKind::WouldOverwrite, file.path(), &cause));
        }
        file.write(bytes).map(|()| warnings)
    }

    fn edited(
        &self,
        name: &Path,
        document: &Document,
        options: &SaveOptions,
    ) -> Result<(Vec<u8>, Remarks), FileError> {
        let mut remarks = Remarks::default();
        let Some(source) = self.source_for(name) else {
            let (bytes, warnings) = write::to_bytes(name, document, options)?;
            return Ok((bytes, Remarks { warnings, ..remarks }));
        };
        let before = source.read(&source.bytes).map_err(|problem| problem.in_file(&source.name))?;
        let edits = Edits::between(&before, document, source.opening);
        if edits.is_empty() && extension(name) == extension(&source.name) {
            return Ok((source.bytes.clone(), remarks));
        }
        let bytes = source.rewritten(&edits, options, &mut remarks);
        let bytes = bytes.and_then(|bytes| packed::packed_for(name, bytes));
        Ok((bytes.map_err(|problem| problem.in_file(name))?, remarks))
    }
}

impl Source {
    fn read(&self, bytes: &[u8]) -> Result<Document, Problem> {
        // A glyph that had contours must not come back with none.
        let allow_empty_glyph = self.is_empty;
        let options = OpenOptions { allow_empty_glyph, ..OpenOptions::default() };
        Ok(read(self.format, bytes, &options, &mut Vec::new())?.0)
    }

    /// The file with the edits made, and not packed.
    fn rewritten(
        &self,
        edits: &Edits,
        options: &SaveOptions,
        remarks: &mut Remarks,
    ) -> Result<Vec<u8>, Problem> {
        let old = packed::unpacked(&self.bytes)?;
        let (text, warnings) = (|| text::decode(&old), &mut remarks.warnings);
        let new = match self.format {
            _ if edits.is_empty() => return Ok(old.into_owned()),
            Format::Svg => text::patched(&old, svg::rewrite(&text()?, edits, options, warnings)?),
            Format::Glif => text::patched(&old, glif::rewrite(&text()?, edits, options, warnings)?),
            _ => dxf::rewrite(&old, edits, remarks),
        }?;
        let difference = match self.read(&new) {
            Ok(found) => {
                read_back::difference(edits, &found, options.tolerance, self.format.is_flat())
            }
            Err(problem) => Some(format!("the file could not be read again: {problem}")),
        };
        if let Some(difference) = difference {
            remarks.lose(difference);
        }
        Ok(new)
    }
}

/// Reads a curve file, by its extension. `example:NAME` names a built-in curve.
pub fn open(path: impl AsRef<Path>) -> Result<Opened, FileError> {
    open_with(path, &OpenOptions::default())
}

/// [`open`], with a say in what is taken.
pub fn open_with(path: impl AsRef<Path>, options: &OpenOptions) -> Result<Opened, FileError> {
    let path = path.as_ref();
    if let Some(name) = path.to_str().and_then(|text| text.strip_prefix("example:")) {
        let example = examples::named(name).ok_or_else(|| {
            FileError::of_kind(
                FileErrorKind::NotFound,
                path,
                "no such example; `fairway examples` lists them",
            )
        })?;
        if options.glyph.is_some() {
            return Err(FileError::new(path, NOT_A_FONT));
        }
        return Ok(Opened::new(example.document(), options));
    }
    from_bytes_with(path, &read_bytes(path).map_err(|problem| problem.in_file(path))?, options)
}

/// Reads what a file of this name holds.
pub fn from_bytes(name: impl AsRef<Path>, bytes: &[u8]) -> Result<Opened, FileError> {
    from_bytes_with(name, bytes, &OpenOptions::default())
}

/// [`from_bytes`], with a say in what is taken.
pub fn from_bytes_with(
    name: impl AsRef<Path>,
    bytes: &[u8],
    options: &OpenOptions,
) -> Result<Opened, FileError> {
    static OPENINGS: AtomicU64 = AtomicU64::new(0);
    let (name, mut warnings) = (name.as_ref(), Vec::new());
    let format = Format::of_input(name)?;
    let (mut document, is_native) =
        read(format, bytes, options, &mut warnings).map_err(|problem| problem.in_file(name))?;
    let opening = OPENINGS.fetch_add(1, Ordering::Relaxed);
    for (index, path) in document.paths.iter_mut().enumerate() {
        path.origin = Some(Origin { opening, path: index });
    }
    let is_empty = document.paths.is_empty();
    let source = format.is_edited_in_place().then(|| {
        Arc::new(Source { name: name.into(), format, bytes: bytes.into(), opening, is_empty })
    });
    Ok(Opened { warnings, is_native, source, ..Opened::new(document, options) })
}
