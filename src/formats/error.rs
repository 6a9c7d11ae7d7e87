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

impl FileError {
    /// A problem with the file at `path`.
    pub fn new(path: impl AsRef<Path>, cause: impl Display) -> Self {
        Problem::new(cause).in_file(path.as_ref())
    }

    /// The file.
    pub fn path(&self) -> &Path {
        &self.path
    }
}

/// The place and the cause, before the file's name is known.
#[derive(Debug)]
pub(super) struct Problem(String);

impl Problem {
    pub fn new(cause: impl Display) -> Self {
        Self(cause.to_string().replace(char::is_control, " "))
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
        f.write_str(&self.0)
    }
}

impl From<io::Error> for Problem {
    fn from(error: io::Error) -> Self {
        // The rest is an error number, or the name of a temporary file.
        Self::new(error.to_string().split(" (os error").next().unwrap_or_default())
    }
}

/// The start of some text from a file, short enough to quote in a message.
pub(super) fn excerpt(text: &str) -> String {
    const LIMIT: usize = 40;
    let start: String = text.chars().take(LIMIT).collect();
    if start.len() < text.len() { format!("\"{start}…\"") } else { format!("\"{start}\"") }
}
