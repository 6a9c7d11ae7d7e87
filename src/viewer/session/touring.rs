//! Going from one fault to the next.

use super::state::Session;
use crate::design::Place;
use crate::design::report::Fault;
use crate::draw::camera::WHOLE_FILL;
use crate::draw::words;
use crate::viewer::tools::toolbox::Tool;

impl Session {
    pub(super) fn step_to_fault(&mut self, is_ahead: bool) {
        self.editor.faults.catch_up(&self.editor.history);
        match self.editor.faults.beside(is_ahead) {
            Some(index) => self.show_fault(index),
            None => self.editor.say("No run has a turn or a bad joint."),
        }
    }

    /// Selects a turn's segment or a joint's anchor, and frames it.
    pub fn show_fault(&mut self, index: usize) {
        self.keep_smoothing();
        self.editor.faults.catch_up(&self.editor.history);
        let Some((place, flaw)) = self.editor.faults.show(index) else { return };
        self.tools.take(&mut self.editor, Tool::Select);
        let path = &self.document().paths[place.path];
        let (curve, is_joint) =
            (&path.segments[place.segment], matches!(flaw.fault, Fault::Joint(_)));
        let next = path.next(place.segment).filter(|_| is_joint);
        let beside = next.map_or(&[][..], |next| path.segments[next].points());
        // With its mirror image, the fault is in the middle.
        let points = curve
            .points()
            .iter()
            .chain(beside)
            .flat_map(|point| [*point, 2.0 * flaw.position - *point])
            .collect();
        match next.filter(|_| path.spline().is_none()) {
            Some(segment) => self.editor.select(Place { segment, ..place }, Some(0)),
            None => self.editor.select(place, None),
        }
        self.frame(points, WHOLE_FILL);
        let (all, words) = (
            self.editor.faults.survey.flaws.len(),
            words::fault(&flaw.fault, self.document().units),
        );
        self.editor.say(format!("Fault {} of {all}: {words}.", index + 1));
    }
}
