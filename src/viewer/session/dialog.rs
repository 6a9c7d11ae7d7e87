//! The questions that the viewer can ask.

use crate::viewer::files::autosave::Backup;
use crate::viewer::files::browser::Browser;
use crate::viewer::files::desktop::DesktopDialog;
use crate::viewer::files::purpose::Pending;
use crate::viewer::tools::fair::FairJob;

pub enum Dialog {
    Unsaved(Pending),
    Browse(Browser),
    /// The desktop's dialog is open in the browser's place.
    Desktop(Browser, DesktopDialog),
    Recover(Backup),
    Command(String),
    Fairing(FairJob),
    Notice {
        title: &'static str,
        lines: Vec<String>,
    },
}

impl Dialog {
    /// The notice of an error.
    pub fn failure(title: &'static str, error: impl ToString) -> Self {
        Self::Notice { title, lines: vec![error.to_string()] }
    }
}
