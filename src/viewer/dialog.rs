//! The questions that the viewer can ask.

use std::path::{Path, PathBuf};

use super::autosave::Orphan;
use super::fair_job::FairJob;
use super::files::Loaded;
use crate::formats::{Format, extension};

/// A step that lets go of the document, and so must wait until that is safe.
pub enum Leave {
    New,
    Take(Box<Loaded>),
    Quit,
}

/// What a file is being chosen for.
pub enum Purpose {
    Open,
    /// With the step that waits for the save.
    Save(Option<Leave>),
    /// A copy in another program's format.
    Export {
        flatten: bool,
    },
    /// With its width and height.
    Picture([i32; 2]),
    Trace(Box<crate::render::Profile>),
}

impl Purpose {
    /// The extension of a file that is written, unless the user types another.
    pub fn extension(&self) -> Option<&'static str> {
        match self {
            Self::Open => None,
            Self::Save(_) | Self::Trace(_) => Some("json"),
            Self::Export { .. } => Some("dxf"),
            Self::Picture(_) => Some("png"),
        }
    }
}

pub struct Browser {
    pub purpose: Purpose,
    pub folder: PathBuf,
    /// The folders and the files of interest in it. A folder's name ends in a slash.
    pub entries: Vec<String>,
    /// What is typed: a name in the folder, or a whole path.
    pub name: String,
    /// A file that exists, and that the user has been asked about replacing.
    pub replacing: Option<PathBuf>,
    pub problem: String,
    /// Whether the name's field is to take the keyboard.
    pub wants_focus: bool,
}

pub enum Dialog {
    Unsaved(Leave),
    Browse(Browser),
    Recover(Orphan),
    Command(String),
    Fairing(FairJob),
    Notice { title: &'static str, lines: Vec<String> },
}

impl Browser {
    pub fn new(purpose: Purpose, folder: PathBuf, name: String) -> Self {
        let mut browser = Self {
            purpose,
            folder: PathBuf::new(),
            entries: Vec::new(),
            name,
            replacing: None,
            problem: String::new(),
            wants_focus: true,
        };
        browser.enter(folder);
        browser
    }

    pub fn enter(&mut self, folder: PathBuf) {
        self.folder = folder.canonicalize().unwrap_or(folder);
        let is_wanted = |path: &Path| match self.purpose {
            Purpose::Open | Purpose::Export { .. } => Format::of(path).is_some(),
            _ => self.purpose.extension() == Some(&extension(path)),
        };
        let listed = |entry: std::fs::DirEntry| {
            let (name, path) = (entry.file_name().into_string().ok()?, entry.path());
            match path.is_dir() {
                _ if name.starts_with('.') => None,
                true => Some(name + "/"),
                false => is_wanted(&path).then_some(name),
            }
        };
        self.entries = std::fs::read_dir(&self.folder)
            .into_iter()
            .flatten()
            .flatten()
            .filter_map(listed)
            .collect();
        self.entries.extend(self.folder.parent().map(|_| "../".into()));
        self.entries.sort_by_key(|name| (!name.ends_with('/'), name.to_lowercase()));
    }

    /// The file that was chosen. `None` if a folder was, or if replacing a file must be confirmed.
    pub fn choose(&mut self) -> Option<PathBuf> {
        self.wants_focus = true;
        let typed = self.name.trim();
        let home =
            typed.strip_prefix("~/").zip(dirs::home_dir()).map(|(rest, home)| home.join(rest));
        let mut path = home.unwrap_or_else(|| self.folder.join(typed));
        if path.is_dir() {
            self.enter(path);
            self.name.clear();
            return None;
        }
        let Some(extension) = self.purpose.extension() else { return Some(path) };
        if path.extension().is_none() {
            path.set_extension(extension);
        }
        if path.exists() && self.replacing.replace(path.clone()).as_ref() != Some(&path) {
            self.problem = "That file exists. Confirm again to replace it.".into();
            return None;
        }
        Some(path)
    }
}
