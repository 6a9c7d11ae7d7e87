//! Copying and pasting. Other programs get SVG, and give it.

use glam::{DAffine3, DMat3, DVec3};

use super::state::Editor;
use crate::design::{Document, Path, Units};
use crate::draw::camera::WHOLE_FILL;
use crate::draw::words::count;
use crate::formats::{self, SaveOptions};
use crate::geometry::Aabb;

/// The name by which the formats know the clipboard's text.
const NAME: &str = "clipboard.svg";
/// A duplicate stands this many points to the right of its original, and as many below.
const DUPLICATE_OFFSET: f64 = 14.0;

/// What was last copied. While the clipboard still has its text, it is pasted with nothing lost.
pub struct Copied {
    pub text: String,
    document: Document,
}

impl Editor {
    fn copied_paths(&mut self) -> Option<Vec<Path>> {
        let paths = self.required_selection()?.copied(self.document());
        if paths.is_empty() {
            self.complain("Select a segment, or both its ends.");
        }
        (!paths.is_empty()).then_some(paths)
    }

    pub fn copy(&mut self) -> Option<Copied> {
        let document = Document::new(self.document().units, self.copied_paths()?);
        let options = SaveOptions { flatten: true, ..SaveOptions::default() };
        let written = formats::to_bytes(NAME, &document, &options);
        let (bytes, _) =
            written.map_err(|error| self.complain(format!("Not copied: {error}."))).ok()?;
        let is_level = document.aabb().is_some_and(|aabb| aabb.size().z == 0.0);
        let note = if is_level { "" } else { " Other programs get it without its z." };
        self.say(format!("Copied {}.{note}", count(document.paths.len(), "path")));
        Some(Copied { text: String::from_utf8_lossy(&bytes).into(), document })
    }

    pub fn cut(&mut self) -> Option<Copied> {
        let (copied, selected) = (self.copy()?, self.selected());
        self.deselect();
        self.edit("cut", |document| {
            selected.cut(document);
            Ok(())
        });
        self.message = None;
        Some(copied)
    }

    pub fn duplicate(&mut self) {
        let Some((paths, lens)) = self.copied_paths().zip(self.lens()) else { return };
        let step = self.nudge_length();
        let by =
            (lens.right - lens.up) * (DUPLICATE_OFFSET * self.point_size() / step).ceil() * step;
        self.add("duplicate", &paths, DAffine3::from_translation(by), self.document().units);
    }

    /// Pastes at its true size: where it was if that is in view, and else in the view's middle.
    pub fn paste(&mut self, text: &str, own: Option<&Copied>) {
        let own = own.filter(|own| own.text.lines().eq(text.lines()));
        let (pasted, warnings) = match own {
            Some(own) => (own.document.clone(), Vec::new()),
            None if !text.contains("<svg") => return self.complain("The clipboard holds no SVG."),
            None => match formats::from_bytes(NAME, text.trim().as_bytes()) {
                Ok(opened) => (opened.document, opened.warnings),
                Err(error) => return self.complain(format!("Not pasted: {error}.")),
            },
        };
        let Some((extent, lens)) = pasted.extent().zip(self.lens()) else {
            return self.complain("The clipboard holds no curves.");
        };
        let is_empty = self.document().paths.is_empty();
        let units = if is_empty { pasted.units } else { self.document().units };
        let has_units = units != Units::None && pasted.units != Units::None;
        let scale = if has_units { pasted.units.millimetres() / units.millimetres() } else { 1.0 };
        let (is_flat, depth) = (self.is_flat(), self.drawing_depth());
        // Another program's page is laid on the view, if that is locked to some other plane.
        let turn = if is_flat && own.is_none() {
            DMat3::from_cols(lens.right, lens.up, -lens.forward)
        } else {
            DMat3::IDENTITY
        };
        let centre = turn * extent.centre() * scale;
        let is_in_view = lens.pixel_in_view(centre).is_some();
        let mut shift =
            if is_in_view || is_empty { DVec3::ZERO } else { self.view.camera.target - centre };
        if is_flat && !is_empty {
            shift = shift.reject_from(lens.forward) + (depth - centre).project_onto(lens.forward);
        }
        if self.add(
            "paste",
            &pasted.paths,
            DAffine3::from_mat3_translation(turn * scale, shift),
            units,
        ) {
            let note = warnings.first().map_or(String::new(), |first| format!(" Beware: {first}."));
            self.say(format!("Pasted {}.{note}", count(pasted.paths.len(), "path")));
        }
        if let Some(corners) = self.document().extent().filter(|_| is_empty).map(Aabb::corners) {
            self.view.camera = self.view.camera.framing(&corners, self.size, WHOLE_FILL);
        }
    }

    /// Adds copies, and selects them.
    fn add(&mut self, name: &'static str, paths: &[Path], map: DAffine3, units: Units) -> bool {
        let first = self.document().paths.len();
        let is_added = self.edit(name, |document| {
            document.add_copies(paths, map)?;
            document.units = units;
            Ok(())
        });
        if is_added {
            self.select_paths(first..first + paths.len());
        }
        is_added
    }
}
