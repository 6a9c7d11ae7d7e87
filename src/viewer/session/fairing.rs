//! The work of fairing and smoothing, and the dialog that waits for it.

use super::dialog::Dialog;
use super::state::Session;
use crate::design::Place;
use crate::formats::Format;
use crate::viewer::tools::fair::FairJob;
use crate::viewer::tools::toolbox::Tool;

impl Session {
    /// Brings the fairing advice up to date, while nothing moves.
    pub fn advise(&mut self) {
        if self.gesture.is_some() {
            return self.tools.fair.suspend_advice();
        }
        let shows_regions =
            self.tools.current == Tool::Select && self.tools.smooth.preview.is_none();
        self.tools.fair.advise(&self.editor, shows_regions);
    }

    pub fn slide_weight(&mut self, point: usize, weight: f64) {
        self.advise();
        self.edit_with_fair_tool(|editor, tool| tool.slide_weight(editor, point, weight));
    }

    pub(super) fn fair(&mut self, only: Option<Place>) {
        let (format, options) = (self.origin.format_in_place(), &mut self.tools.fair.options);
        (options.in_place, options.max_degree) =
            (format.is_some(), format.and_then(Format::max_degree));
        if let Some(job) = self.edit_with_fair_tool(|editor, tool| tool.fair(editor, only)) {
            self.dialog = Some(Dialog::Fairing(job));
        }
    }

    pub(super) fn start_smoothing(&mut self) {
        self.tools.take(&mut self.editor, Tool::Select);
        self.tools.smooth.start(&mut self.editor, self.origin.format_in_place());
    }

    /// Says whether there was smoothing to cancel.
    pub(super) fn cancel_smoothing(&mut self) -> bool {
        self.waiting.clear();
        self.tools.smooth.cancel(&mut self.editor)
    }

    /// Takes the job's result if it is ready, and otherwise keeps its dialog open.
    pub fn poll_fairing(&mut self, job: FairJob) {
        self.dialog =
            self.edit_with_fair_tool(|editor, tool| tool.poll(editor, job)).map(Dialog::Fairing);
    }
}
