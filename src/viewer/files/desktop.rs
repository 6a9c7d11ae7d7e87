//! The desktop's own file dialog.

use std::path::PathBuf;
use std::task::Poll;
use std::time::{Duration, Instant};

use super::browser::Browser;
use crate::system::is_set;
use crate::viewer::editor::job::Job;

/// Nobody cancels a dialog this soon, so one that ends sooner with no file never opened.
const TOO_SOON: Duration = Duration::from_millis(400);

/// Whether there may be such a dialog. A bare X server has none.
pub fn has_dialogs() -> bool {
    cfg!(any(windows, target_os = "macos")) || is_set("XDG_CURRENT_DESKTOP")
}

pub enum Answer {
    File(PathBuf),
    Cancelled,
    /// The desktop has no dialog after all.
    Unavailable,
}

pub struct DesktopDialog(Job<Answer>);

impl DesktopDialog {
    /// Asks for the file that `browser` would.
    pub fn open(browser: &Browser) -> Self {
        let dialog =
            rfd::FileDialog::new().set_title(browser.title()).set_directory(&browser.folder);
        let (name, reads) = (browser.name.clone(), browser.purpose.reads());
        Self(Job::start(move |_| {
            let began = Instant::now();
            match if reads { dialog.pick_file() } else { dialog.set_file_name(name).save_file() } {
                Some(file) => Answer::File(file),
                None if began.elapsed() < TOO_SOON => Answer::Unavailable,
                None => Answer::Cancelled,
            }
        }))
    }

    pub fn poll(&self) -> Poll<Answer> {
        self.0.poll().map(|answer| answer.unwrap_or(Answer::Unavailable))
    }
}
