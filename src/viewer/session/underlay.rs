//! The picture that lies under the drawing.

use std::path::Path;

use glam::DVec2;

use super::state::Session;
use crate::draw::camera::WHOLE_FILL;
use crate::viewer::editor::settings::Underlay;
use crate::viewer::files::tracing::Tracing;

/// Faint enough for curves to stand out on its black.
const OPACITY: f32 = 0.3;

impl Session {
    /// Lays a picture across the middle of the view.
    pub fn trace(&mut self, file: &Path) -> Result<(), String> {
        let file = std::path::absolute(file).unwrap_or(file.into());
        let tracing = Tracing::read(&file)?;
        let editor = &mut self.editor;
        let lens = editor.lens().ok_or("the view is not valid")?;
        let centre = lens
            .unproject(0.5 * lens.size, editor.drawing_depth(), lens.forward)
            .unwrap_or_default();
        let room: DVec2 = lens.size / editor.scale * editor.point_size() * WHOLE_FILL;
        let width = (room / tracing.size()).min_element() * tracing.size().x;
        self.origin.protect(&file, false);
        editor.view.underlay =
            Some(Underlay { file, centre, axes: [lens.right, lens.up], width, opacity: OPACITY });
        editor.say("The side panel's Picture section moves it, sizes it and fades it.");
        self.tracing = Some(tracing);
        Ok(())
    }

    /// Reads the picture that a saved view names, or lets go of one that the view has lost.
    pub(super) fn follow_underlay(&mut self) {
        let wanted = self.editor.view.underlay.as_ref().map(|underlay| underlay.file.clone());
        if wanted.as_ref() == self.tracing.as_ref().map(|tracing| &tracing.file) {
            return;
        }
        self.tracing = wanted.map(|file| {
            self.origin.protect(&file, false);
            Tracing::read(&file).unwrap_or_else(|problem| {
                self.warnings.push(format!("the picture to trace is not shown: {problem}"));
                Tracing::blank(file)
            })
        });
    }
}
