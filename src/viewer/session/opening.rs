//! Replacing the document, without ever losing work.

use std::path::Path;

use super::dialog::Dialog;
use super::state::{Request, Session};
use crate::design::Document;
use crate::design::edit::Link;
use crate::draw::scene_options::ViewMode;
use crate::viewer::editor::settings::Settings;
use crate::viewer::files::autosave::Backup;
use crate::viewer::files::loaded::Loaded;
use crate::viewer::files::origin::Origin;
use crate::viewer::files::purpose::Pending;
use crate::viewer::files::tracing::is_picture;
use crate::viewer::tools::toolbox::Tool;

impl Session {
    /// Opens a file in place of the document. If it cannot be read, the document stays. A picture
    /// goes under it.
    pub fn open(&mut self, path: &Path) {
        if is_picture(path) {
            return self.trace(path).unwrap_or_else(|problem| self.editor.complain(problem));
        }
        match Loaded::read(path) {
            Ok(loaded) => self.ask_then(Pending::Open(Box::new(loaded))),
            Err(error) => self.dialog = Some(Dialog::failure("The file was not opened", error)),
        }
    }

    /// Takes the step, after asking about unsaved work.
    pub fn ask_then(&mut self, step: Pending) {
        self.abandon_gesture();
        self.waiting.clear();
        self.keep_smoothing();
        if self.is_dirty() { self.dialog = Some(Dialog::Unsaved(step)) } else { self.proceed(step) }
    }

    /// Takes the step without asking.
    pub fn proceed(&mut self, step: Pending) {
        match step {
            Pending::New => self.start_over(Document::default(), None),
            Pending::Open(loaded) => self.replace_with(*loaded),
            Pending::Quit => self.requests.push(Request::Quit),
        }
    }

    fn replace_with(&mut self, loaded: Loaded) {
        let Loaded { path, document, view, is_own, stamp, opened, options, warnings } = loaded;
        self.start_over(document, view);
        self.origin.set_file(&path, self.editor.history.document(), is_own, stamp);
        (self.origin.opened, self.origin.options) = (Some(opened), options);
        self.warnings = warnings;
    }

    fn start_over(&mut self, document: Document, view: Option<Settings>) {
        self.cancel_smoothing();
        self.editor.history.reset(document);
        self.editor.deselect();
        (self.editor.faults, self.warnings, self.tracing) = Default::default();
        self.tools.finish();
        self.origin = Origin::untitled(self.editor.history.document());
        let first = self.document().places().next();
        (self.tools.select.axis, self.probe) = (None, None);
        (self.editor.shows_weights, self.editor.message) = (false, None);
        self.tools.current = if first.is_some() { Tool::Select } else { Tool::Pen };
        self.editor.view = view
            .clone()
            .unwrap_or(Settings { guarded: self.editor.view.guarded, ..Settings::default() });
        self.editor.refresh();
        if let (None, Some(first)) = (view, first) {
            // A lone segment opens as the paper shows it: every point's region, each point moving alone.
            if self.document().segments().nth(1).is_none() {
                self.editor.select(first, None);
                (self.editor.view.all_points, self.editor.view.options.link) = (true, Link::Joint);
            }
            self.look_afresh();
        }
    }

    /// Takes up the work that an earlier viewer left. It counts as unsaved.
    pub fn recover(&mut self, orphan: Backup) {
        match Loaded::read(&orphan.file) {
            Ok(loaded) => {
                self.replace_with(loaded);
                self.origin = Origin::recovered(orphan.origin.clone(), &orphan.protected);
                // A solid may be what lost the device.
                self.editor.view.options.show = ViewMode::Slice;
                self.requests.push(Request::Adopt(orphan));
            }
            Err(error) => self.dialog = Some(Dialog::failure("The work was not recovered", error)),
        }
    }
}
