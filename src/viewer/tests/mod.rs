//! The editing logic, driven with no window.

mod basics;
mod editing;
mod faults;
mod outputs;
mod selecting;
mod tools;

use std::path::Path;

use glam::{DVec2, DVec3, UVec2};

use crate::geometry::Continuity;
use crate::viewer::editor::pointer::Button;
use crate::viewer::session::action::Action;
use crate::viewer::session::dialog::Dialog;
use crate::viewer::session::state::Session;

pub fn session(file: &str) -> Session {
    let mut session = Session::new(UVec2::new(900, 600), 1.0);
    if !file.is_empty() {
        session.open(Path::new(file));
    }
    session
}

/// Its tangents agree at each anchor, and its curvatures do not.
pub const OVAL: &str =
    "M0 0 C0 -30 20 -40 50 -40 C90 -40 100 -20 100 0 C100 35 70 50 45 50 C25 50 0 20 0 0Z";

/// A session with an SVG of one red shape open.
pub fn opened(data: &str) -> Session {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("a.svg");
    std::fs::write(
        &file,
        format!(r#"<svg xmlns="http://www.w3.org/2000/svg"><path fill="red" d="{data}"/></svg>"#),
    )
    .unwrap();
    session(file.to_str().unwrap())
}

impl Session {
    pub fn stroke(&mut self, from: DVec2, to: DVec2) {
        self.move_pointer(from);
        self.press(Button::Left);
        (1..=4).for_each(|step| self.move_pointer(from.lerp(to, f64::from(step) / 4.0)));
        self.release(Button::Left);
    }

    pub fn click(&mut self, pixel: DVec2) {
        self.stroke(pixel, pixel);
    }

    /// Waits for the work of other threads.
    pub fn rest(&mut self) {
        self.catch_up();
        while self.tools.smooth.is_working() || self.editor.faults.is_working() {
            std::thread::sleep(std::time::Duration::from_millis(1));
            self.catch_up();
        }
    }

    /// Makes an edit, and checks that it is one step which undo takes back and redo makes again.
    pub fn step(&mut self, edit: impl FnOnce(&mut Self)) {
        let before = self.document().clone();
        edit(self);
        let (after, selected) = (self.document().clone(), self.editor.selected());
        assert_ne!(after, before, "{:?}", self.editor.message);
        self.act(Action::Undo);
        assert_eq!(self.document(), &before);
        self.act(Action::Redo);
        assert_eq!(self.document(), &after);
        self.editor.select_many(selected);
    }

    pub fn act_as_step(&mut self, action: Action) {
        self.step(|session| session.act(action));
    }

    /// Each path's number of segments, and whether it is closed.
    pub fn counts(&self) -> Vec<(usize, bool)> {
        self.document().paths.iter().map(|path| (path.segments.len(), path.closed)).collect()
    }

    pub fn pixel(&self, position: DVec3) -> DVec2 {
        self.editor.lens().unwrap().project(position).unwrap()
    }

    pub fn point(&self, segment: usize, point: usize) -> DVec3 {
        self.document().paths[0].segments[segment].points()[point]
    }

    fn joints(&self) -> Vec<Continuity> {
        self.document().joints(1e-9).iter().map(|joint| joint.continuity).collect()
    }

    fn save_as(&mut self, path: &Path) {
        self.act(Action::SaveAs);
        let Some(Dialog::Browse(mut browser)) = self.dialog.take() else { panic!("no browser") };
        browser.name = path.to_str().unwrap().into();
        self.confirm(browser);
    }
}
