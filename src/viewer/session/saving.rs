//! Saving, exporting and the file dialog. Each output is a [`Destination`] from the document's guard.

use std::path::Path;

use glam::IVec2;

use super::dialog::Dialog;
use super::state::{Request, Session};
use crate::formats::{self, Destination, FileError, SaveOptions};
use crate::render::trace;
use crate::viewer::files::browser::Browser;
use crate::viewer::files::loaded::{Loaded, stamp};
use crate::viewer::files::purpose::{Pending, Purpose};

impl Session {
    /// Saves, asking for a name if need be, and then takes the step.
    pub fn save_then(&mut self, step: Option<Pending>) {
        let Some(path) = self.origin.own_file() else { return self.browse(Purpose::Save(step)) };
        if self.origin.has_changed_on_disk() {
            let mut browser = Browser::new(Purpose::Save(step), &self.origin);
            browser.problem = "Another program has changed this file since it was opened.".into();
            self.dialog = Some(Dialog::Browse(browser));
            return;
        }
        match Purpose::Save(None)
            .destination(&self.origin, path)
            .and_then(|file| self.save_to(&file))
        {
            Ok(()) => self.go_on(step),
            Err(error) => self.dialog = Some(Dialog::failure("The file was not saved", error)),
        }
    }

    /// Takes the step that waited for a save. A file that was read before it may be the one just written.
    fn go_on(&mut self, step: Option<Pending>) {
        match step {
            Some(Pending::Open(loaded)) => self.open(&loaded.path),
            // Quitting would hide what the save had to say.
            Some(Pending::Quit) if self.dialog.is_some() => {}
            Some(step) => self.proceed(step),
            None => {}
        }
    }

    fn save_to(&mut self, file: &Destination) -> Result<(), FileError> {
        let lines = self.origin.write(file, &self.editor.with_view(), &SaveOptions::default())?;
        self.dialog =
            (!lines.is_empty()).then_some(Dialog::Notice { title: "Saved with changes", lines });
        let path = file.path();
        self.origin.set_file(path, self.editor.history.document(), true, stamp(path));
        self.editor.say(format!("Saved {}.", path.display()));
        Ok(())
    }

    fn export(
        &mut self,
        file: &Destination,
        flatten: bool,
        is_bare: bool,
    ) -> Result<(), FileError> {
        let options = SaveOptions { flatten, ..SaveOptions::default() };
        let lines = if is_bare {
            formats::save_with(file, &self.document().bare(), &options)
        } else {
            self.origin.write(file, self.document(), &options)
        }?;
        self.editor.say(format!("Exported {}.", file.path().display()));
        self.dialog =
            (!lines.is_empty()).then_some(Dialog::Notice { title: "Exported with changes", lines });
        Ok(())
    }

    /// Acts on the file that a browser names. Until that succeeds, the browser stays.
    pub fn confirm(&mut self, mut browser: Browser) {
        if let Some(path) = browser.choose() {
            let Err(problem) = self.use_file(&mut browser, &path) else { return };
            browser.problem = problem;
        }
        self.dialog = Some(Dialog::Browse(browser));
    }

    fn use_file(&mut self, browser: &mut Browser, path: &Path) -> Result<(), String> {
        if let Purpose::Underlay = browser.purpose {
            return self.trace(path);
        }
        let outcome = if let Purpose::Open = browser.purpose {
            Loaded::read(path).map(|loaded| self.ask_then(Pending::Open(Box::new(loaded))))
        } else {
            let file = browser.destination(path, &self.origin)?;
            self.write(browser, file)
        };
        outcome.map_err(|error| error.to_string())
    }

    fn write(&mut self, browser: &mut Browser, file: Destination) -> Result<(), FileError> {
        match &mut browser.purpose {
            Purpose::Open | Purpose::Underlay => {}
            Purpose::Save(step) => {
                self.save_to(&file)?;
                self.go_on(step.take());
            }
            Purpose::Export { flatten } => self.export(&file, *flatten, browser.is_bare)?,
            Purpose::Profile(profile) => {
                file.write(trace::chrome([("regions", &**profile)].into_iter()))?;
                self.editor.say(format!("Saved {}.", file.path().display()));
            }
            Purpose::Picture(size) => {
                let size = IVec2::from(*size).max(IVec2::ONE).as_uvec2();
                self.requests.push(Request::Picture { file, size });
            }
        }
        Ok(())
    }
}
