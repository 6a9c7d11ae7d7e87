//! All that the viewer knows, apart from its window.

use glam::UVec2;

use super::action::Action;
use super::dialog::Dialog;
use super::gesture::{Click, Gesture, Press};
use crate::design::{Document, Place};
use crate::formats::Destination;
use crate::viewer::editor::clipboard::Copied;
use crate::viewer::editor::state::Editor;
use crate::viewer::files::autosave::Backup;
use crate::viewer::files::origin::Origin;
use crate::viewer::files::recent::Recent;
use crate::viewer::files::tracing::Tracing;
use crate::viewer::tools::fair::FairTool;
use crate::viewer::tools::toolbox::Toolbox;

/// What only the window can do.
pub enum Request {
    Copy(String),
    /// The clipboard's text is wanted.
    Paste,
    /// Recovered work now belongs to this viewer.
    Adopt(Backup),
    Picture {
        file: Destination,
        size: UVec2,
    },
    Quit,
}

/// The editor, the tools and the files, and what is going on between them.
pub struct Session {
    pub editor: Editor,
    pub tools: Toolbox,
    pub origin: Origin,
    pub gesture: Option<Gesture>,
    pub(super) press: Option<Press>,
    pub(in crate::viewer) last_click: Option<Click>,
    pub(super) copied: Option<Copied>,
    /// Actions that were asked for while smoothing was at work.
    pub(super) waiting: Vec<Action>,
    /// The pixels of the view's underlay.
    pub tracing: Option<Tracing>,
    pub recent: Recent,
    pub has_desktop_dialogs: bool,
    /// What the reader said of the file, until the user has dismissed it.
    pub warnings: Vec<String>,
    /// The place on the curve that a plot is hovered at.
    pub probe: Option<(Place, f64)>,
    pub dialog: Option<Dialog>,
    pub help: bool,
    pub requests: Vec<Request>,
}

impl Session {
    /// An empty document.
    pub fn new(size: UVec2, scale: f64) -> Self {
        let editor = Editor::new(size, scale);
        Self {
            origin: Origin::untitled(editor.history.document()),
            editor,
            tools: Toolbox::default(),
            gesture: None,
            press: None,
            last_click: None,
            copied: None,
            waiting: Vec::new(),
            tracing: None,
            recent: Recent::default(),
            has_desktop_dialogs: false,
            warnings: Vec::new(),
            probe: None,
            dialog: None,
            help: false,
            requests: Vec::new(),
        }
    }

    pub fn document(&self) -> &Document {
        self.editor.document()
    }

    pub fn is_dirty(&self) -> bool {
        self.origin.is_dirty(self.editor.history.document())
    }

    pub fn title(&self) -> String {
        format!("{}{} - Fairway", if self.is_dirty() { "*" } else { "" }, self.origin.name())
    }

    /// Makes a change that is not the current tool's. If that edits the document, the tool finishes
    /// what it was making.
    pub fn edit<T>(&mut self, change: impl FnOnce(&mut Editor) -> T) -> T {
        self.edit_with_fair_tool(|editor, _| change(editor))
    }

    pub(super) fn edit_with_fair_tool<T>(
        &mut self,
        change: impl FnOnce(&mut Editor, &FairTool) -> T,
    ) -> T {
        self.tools.smooth.keep(&mut self.editor);
        let revision = self.editor.history.revision();
        let outcome = change(&mut self.editor, &self.tools.fair);
        if self.editor.history.revision() != revision {
            self.tools.finish();
        }
        outcome
    }

    /// Ends the step that edits have been gathering in, even if it is a preview of smoothing.
    pub fn keep_smoothing(&mut self) {
        self.tools.smooth.keep(&mut self.editor);
        self.settle();
    }

    /// Ends the step that edits have been gathering in, unless a gesture or a preview is still adding to it.
    pub fn settle(&mut self) {
        if self.gesture.is_none() && self.tools.smooth.preview.is_none() && self.editor.settle() {
            self.tools.class_a.remember(self.editor.history.document());
        }
    }

    /// Undoes the last step. A pen that is drawing goes on from the anchor before.
    pub fn undo(&mut self) {
        if self.tools.pen.is_starting() {
            return self.tools.pen.finish();
        }
        self.editor.history.undo();
        self.follow_history();
        self.tools.pen.follow_undo(self.editor.document());
    }

    pub fn redo(&mut self) {
        self.tools.pen.finish();
        self.editor.history.redo();
        self.follow_history();
    }

    fn follow_history(&mut self) {
        self.tools.class_a.return_to(self.editor.history.document());
        self.editor.refresh();
    }
}
