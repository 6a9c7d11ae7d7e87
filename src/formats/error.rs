//! What goes wrong with files.

use std::fmt::{self, Display};
use std::io;
use std::path::{Path, PathBuf};

/// A file that could not be read or written. It prints as one line: file, place and cause.
#[derive(Debug, thiserror::Error)]
#[error("{}: {problem}", path.display())]
pub struct FileError {
    path: PathBuf,
    problem: Problem,
}

/// The kinds of [`FileError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FileErrorKind {
    /// There is no such file, folder or example.
    NotFound,
    /// The system does not allow it to be read or written.
    PermissionDenied,
    /// Reading or writing failed in another way, as on a full disk.
    Io,
    /// The name's extension is not one that can be read or written.
    UnknownFormat,
    /// What it holds cannot be used.
    Invalid,
    /// It is beyond a stated limit.
    TooLarge,
    /// The format cannot hold these curves.
    Unsupported,
    /// Writing it would destroy an input, or another output.
    WouldOverwrite,
}

impl FileError {
    /// A problem with the file at `path`, of the kind [`FileErrorKind::Invalid`].
    pub fn new(path: impl AsRef<Path>, cause: impl Display) -> Self {
        Problem::new(cause).in_file(path.as_ref())
    }

    pub(crate) fn of_kind(kind: FileErrorKind, path: &Path, cause: impl Display) -> Self {
        Problem::of_kind(kind, cause).in_file(path)
    }

    /// What kind of thing went wrong.
    pub fn kind(&self) -> FileErrorKind {
        self.problem.kind
    }

    /// The file.
    pub fn path(&self) -> &Path {
        &self.path
    }
}

/// The place and the cause, before the file's name is known.
#[derive(Clone, Debug)]
pub(super) struct Problem {
    kind: FileErrorKind,
    text: String,
}

impl Problem {
    pub fn new(cause: impl Display) -> Self {
        Self::of_kind(FileErrorKind::Invalid, cause)
    }

    pub fn too_large(cause: impl Display) -> Self {
        Self::of_kind(FileErrorKind::TooLarge, cause)
    }

    pub fn unsupported(cause: impl Display) -> Self {
        Self::of_kind(FileErrorKind::Unsupported, cause)
    }

    pub fn of_kind(kind: FileErrorKind, cause: impl Display) -> Self {
        Self { kind, text: cause.to_string().replace(char::is_control, " ") }
    }

    /// The same kind of problem, with a place before its cause.
    pub fn within(self, place: impl Display) -> Self {
        Self { kind: self.kind, ..Self::at(place, self.text) }
    }

    pub fn at(place: impl Display, cause: impl Display) -> Self {
        Self::new(format_args!("{place}: {cause}"))
    }

    pub fn in_file(self, path: &Path) -> FileError {
        FileError { path: path.to_owned(), problem: self }
    }
}

impl Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl From<io::Error> for Problem {
    fn from(error: io::Error) -> Self {
        let kind = match error.kind() {
            io::ErrorKind::NotFound => FileErrorKind::NotFound,
            io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem => {
                FileErrorKind::PermissionDenied
            }
            _ => FileErrorKind::Io,
        };
        // The rest is an error number, or the name of a temporary file.
        Self::of_kind(kind, error.to_string().split(" (os error").next().unwrap_or_default())
    }
}

/// The start of some text from a file, short enough to quote in a message.
pub(super) fn excerpt(text: &str) -> String {
    const LIMIT: usize = 40;
    let start: String = text.chars().take(LIMIT).collect();
    if start.len() < text.len() { format!("\"{start}…\"") } else { format!("\"{start}\"") }
}
