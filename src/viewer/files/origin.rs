//! The files that a document came from and was saved to, and the guard that keeps outputs off them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::loaded::{Loaded, Stamp, stamp};
use crate::design::Document;
use crate::formats::{
    self, Destination, FileError, Format, Guard, OpenOptions, Opened, SaveOptions,
};

/// Where the document came from.
pub struct Origin {
    pub path: Option<PathBuf>,
    /// How `path` was read, until it is written.
    pub options: OpenOptions,
    /// The file that was opened. Every save of its kind starts from it, so undo may go past a save.
    pub opened: Option<Opened>,
    /// Whether saving to `path` would lose nothing that the file holds.
    is_own: bool,
    /// What the file holds. `None` if no file holds this work.
    saved: Option<Arc<Document>>,
    stamp: Stamp,
    /// It is copied for each output, so that an export may replace an earlier export.
    guard: Guard,
    /// The files that `guard` protects, with their links followed.
    protected: Vec<PathBuf>,
}

impl Origin {
    pub fn untitled(document: &Arc<Document>) -> Self {
        Self {
            path: None,
            options: OpenOptions::default(),
            opened: None,
            is_own: false,
            saved: Some(document.clone()),
            stamp: None,
            guard: Guard::default(),
            protected: Vec::new(),
        }
    }

    /// Of work that no file holds. What was protected before the crash is protected again.
    pub fn recovered(path: Option<PathBuf>, protected: &[PathBuf]) -> Self {
        let mut origin =
            Self { path: path.clone(), saved: None, ..Self::untitled(&Arc::default()) };
        for file in path.iter().chain(protected) {
            let is_own = formats::extension(file) == "json"
                && file.is_file()
                && Loaded::read(file).is_ok_and(|loaded| loaded.is_own);
            origin.protect(file, is_own);
        }
        origin
    }

    /// Notes that `document` was read from `path`, or written to it. Earlier files stay protected.
    pub fn set_file(&mut self, path: &Path, document: &Arc<Document>, is_own: bool, stamp: Stamp) {
        (self.path, self.saved) = (Some(path.into()), Some(document.clone()));
        (self.is_own, self.stamp, self.options) = (is_own, stamp, OpenOptions::default());
        self.protect(path, is_own);
    }

    pub fn protect(&mut self, path: &Path, is_own: bool) {
        let real = path.canonicalize().unwrap_or(path.into());
        if self.protected.contains(&real) {
            return;
        }
        self.protected.push(real);
        if is_own {
            self.guard.protect_rewritable(path);
        } else {
            self.guard.protect(path);
        }
    }

    pub fn protected(&self) -> &[PathBuf] {
        &self.protected
    }

    /// A file for an export, a picture or a trace.
    pub fn output(&self, path: &Path) -> Result<Destination, FileError> {
        self.guard.clone().output(path)
    }

    /// A file to save the document in. It may be a protected one from which nothing would be lost.
    pub fn rewrite(&self, path: &Path) -> Result<Destination, FileError> {
        self.guard.clone().edit(path)
    }

    /// Whether a file of this name would be the one that was opened, with the edits made.
    pub fn edits_in_place(&self, path: &Path) -> bool {
        self.opened.as_ref().is_some_and(|opened| opened.edits_in_place(path))
    }

    /// The file's format, if Save writes into the file's own text.
    pub fn format_in_place(&self) -> Option<Format> {
        self.own_file().filter(|path| self.edits_in_place(path)).and_then(Format::of)
    }

    /// Writes the document, in place if it can be, and says what the format could not keep.
    pub fn write(
        &self,
        file: &Destination,
        document: &Document,
        options: &SaveOptions,
    ) -> Result<Vec<String>, FileError> {
        match &self.opened {
            Some(opened) => opened.save(file, document, options),
            None => formats::save_with(file, document, options),
        }
    }

    /// The file that Save writes without asking for a name.
    pub fn own_file(&self) -> Option<&Path> {
        self.path.as_deref().filter(|_| self.is_own)
    }

    /// Whether another program has written the file since it was opened or saved.
    pub fn has_changed_on_disk(&self) -> bool {
        self.path.as_deref().and_then(stamp).is_some_and(|now| Some(now) != self.stamp)
    }

    /// Whether `document` has changes that no file holds.
    pub fn is_dirty(&self, document: &Arc<Document>) -> bool {
        self.saved.as_ref().is_none_or(|saved| !Arc::ptr_eq(saved, document) && saved != document)
    }

    pub fn name(&self) -> String {
        self.path
            .as_ref()
            .and_then(|path| path.file_name())
            .map_or("Untitled".into(), |name| name.to_string_lossy().into())
    }
}
