//! Choosing a file: the state of the file dialog.

use std::path::{Path, PathBuf};

use super::origin::Origin;
use super::purpose::{PICTURES, Purpose};
use super::tracing::is_picture;
use crate::formats::{Destination, FileErrorKind, Format, extension};

pub struct Browser {
    pub purpose: Purpose,
    /// That of a file that is written, unless the user types another.
    extension: Option<String>,
    pub folder: PathBuf,
    /// The folders and the files of interest in it. A folder's name ends in a slash.
    pub listing: Vec<String>,
    /// What is typed: a name in the folder, or a whole path.
    pub name: String,
    /// A file that exists, and that the user has been asked about replacing.
    pub replacing: Option<PathBuf>,
    pub problem: String,
    /// Whether an export is to hold only the curves.
    pub is_bare: bool,
    /// Whether the name's field is to take the keyboard.
    pub wants_focus: bool,
}

impl Browser {
    /// Starts in the document's folder, with a name made from the document's.
    pub fn new(purpose: Purpose, origin: &Origin) -> Self {
        let folder = origin.path.as_deref().and_then(Path::parent).filter(|folder| folder.is_dir());
        let mut browser = Self {
            extension: purpose.extension(origin),
            purpose,
            folder: PathBuf::new(),
            listing: Vec::new(),
            name: String::new(),
            replacing: None,
            problem: String::new(),
            is_bare: false,
            wants_focus: true,
        };
        browser.enter(folder.unwrap_or(Path::new(".")).into());
        if let Some(extension) = browser.extension.clone() {
            browser.name = match browser.purpose {
                Purpose::Profile(_) => "trace".into(),
                _ => origin.name().trim_start_matches("example:").into(),
            };
            browser.propose(&extension, origin);
        }
        browser
    }

    pub fn title(&self) -> &'static str {
        match self.purpose {
            Purpose::Open => "Open",
            Purpose::Underlay => "Trace a picture",
            Purpose::Save(_) => "Save as",
            Purpose::Picture(_) => "Save a picture",
            Purpose::Export { .. } => "Export",
            Purpose::Profile(_) => "Save a Chrome trace",
        }
    }

    /// Gives the name this extension, and a suffix if it would otherwise be a protected file's.
    pub fn propose(&mut self, extension: &str, origin: &Origin) {
        let plain = Path::new(&self.name).with_extension(extension);
        let stem = plain.file_stem().unwrap_or_default().to_string_lossy();
        let suffix = if let Purpose::Export { .. } = self.purpose { "export" } else { "copy" };
        self.name = plain.to_string_lossy().into();
        for count in 1.. {
            let outcome = self.purpose.destination(origin, &self.typed_path());
            if !outcome.is_err_and(|error| error.kind() == FileErrorKind::WouldOverwrite) {
                break;
            }
            let number = if count > 1 { format!("-{count}") } else { String::new() };
            self.name = plain
                .with_file_name(format!("{stem}-{suffix}{number}.{extension}"))
                .to_string_lossy()
                .into();
        }
    }

    pub fn enter(&mut self, folder: PathBuf) {
        self.folder = folder.canonicalize().unwrap_or(folder);
        let is_wanted = |path: &Path| match self.purpose {
            Purpose::Underlay => is_picture(path),
            Purpose::Open | Purpose::Export { .. } => Format::of(path).is_some(),
            Purpose::Save(_) if extension(path) == "json" => true,
            Purpose::Picture(_) => PICTURES.contains(&extension(path).as_str()),
            _ => self.extension == Some(extension(path)),
        };
        let listed = |entry: std::fs::DirEntry| {
            let (name, path) = (entry.file_name().into_string().ok()?, entry.path());
            if name.starts_with('.') {
                None
            } else if path.is_dir() {
                Some(name + "/")
            } else {
                is_wanted(&path).then_some(name)
            }
        };
        self.listing = std::fs::read_dir(&self.folder)
            .into_iter()
            .flatten()
            .flatten()
            .filter_map(listed)
            .collect();
        self.listing.extend(self.folder.parent().map(|_| "../".into()));
        self.listing.sort_by_key(|name| (!name.ends_with('/'), name.to_lowercase()));
    }

    fn typed_path(&self) -> PathBuf {
        let typed = self.name.trim();
        let home =
            typed.strip_prefix("~/").zip(dirs::home_dir()).map(|(rest, home)| home.join(rest));
        home.unwrap_or_else(|| self.folder.join(typed))
    }

    /// The file that was chosen. `None` if a folder was, which is then entered.
    pub fn choose(&mut self) -> Option<PathBuf> {
        self.wants_focus = true;
        let mut path = self.typed_path();
        if path.is_dir() {
            self.enter(path);
            self.name.clear();
            return None;
        }
        if let (None, Some(extension)) = (path.extension(), &self.extension) {
            path.set_extension(extension);
        }
        Some(path)
    }

    /// The file to write, or what to tell the user. A file that exists must be chosen twice, and a
    /// protected one is refused however often it is.
    pub fn destination(&mut self, path: &Path, origin: &Origin) -> Result<Destination, String> {
        let file = self.purpose.destination(origin, path).map_err(|error| match error.kind() {
            FileErrorKind::WouldOverwrite => {
                "The drawing was opened from that file, or saved in it. Choose another name.".into()
            }
            _ => error.to_string(),
        })?;
        if path.exists() && self.replacing.replace(path.into()).as_deref() != Some(path) {
            return Err("That file exists. Confirm again to replace it.".into());
        }
        Ok(file)
    }
}
