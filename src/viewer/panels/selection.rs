//! A selection of many things: its joints, its place and size, and its paths.

use glam::{DAffine3, DVec2};
use imgui::Ui;

use super::widgets::{self, section, tip};
use crate::design::Smoothness;
use crate::draw::colour;
use crate::draw::words::{count, with_units};
use crate::viewer::session::action::Action;
use crate::viewer::session::state::Session;

/// Among more things than this, the joints are not asked for their kinds at every frame.
const MOST_ASKED: usize = 300;

pub fn panel(ui: &Ui, session: &mut Session) {
    if !section(ui, "Selection###segment", true) {
        return;
    }
    let many = &session.editor.many;
    let points = many.items.iter().filter(|item| item.point.is_some()).count();
    let counts =
        [(points, "point"), (many.segments.len(), "segment")].into_iter().filter(|own| own.0 > 0);
    let counts: Vec<String> = counts.map(|(number, noun)| count(number, noun)).collect();
    widgets::line(
        ui,
        colour::INK,
        format!("{} in {}", counts.join(" and "), count(many.items.paths().len(), "path")),
    );
    joints(ui, session);
    transform(ui, session);
    let mirrors = [
        ("Mirror ↔", Action::Mirror(0)),
        ("Mirror ↕", Action::Mirror(1)),
        ("Duplicate", Action::Duplicate),
    ];
    let paths = [
        ("Join", Action::Join),
        ("Split", Action::Split),
        ("Close", Action::Close),
        ("Reverse", Action::Reverse),
    ];
    if let Some(action) = widgets::row(ui, &mirrors).or(widgets::row(ui, &paths)) {
        session.act(action);
    }
}

/// The kind of the selected joints, if they have one in common, and the way to change it.
pub fn joints(ui: &Ui, session: &mut Session) {
    let (editor, document) = (&session.editor, session.document());
    let asked =
        (editor.many.items.iter().len() <= MOST_ASKED).then(|| editor.selected().joints(document));
    let of_path = |(path, own): (usize, Vec<usize>)| {
        own.into_iter().map(move |joint| document.paths[path].smoothness(joint))
    };
    let mut kinds = asked.into_iter().flatten().flat_map(of_path);
    let mut kind = kinds.next().filter(|first| kinds.all(|other| other == *first)).flatten();
    let choices = [
        (Some(Smoothness::Corner), "Corner"),
        (Some(Smoothness::Smooth), "Smooth"),
        (Some(Smoothness::G2), "G2"),
    ];
    let is_changed = widgets::choice(ui, "Joint", &mut kind, &choices);
    tip(
        ui,
        "What the joint stays while its points are dragged. At G2 curvature is continuous too, and beside a line it eases to zero.",
    );
    if let Some(kind) = kind.filter(|_| is_changed) {
        session.act(Action::SetJoints(kind));
    }
}

fn transform(ui: &Ui, session: &mut Session) {
    let Some(around) = session.editor.selection_box() else { return };
    let (units, is_flat) = (session.document().units, session.editor.is_flat());
    let (centre, size) = (around.parts(around.centre), 2.0 * around.half_size);
    if let Some(to) = widgets::entered(ui, &with_units("Centre", units), centre.to_array()) {
        let shift = DAffine3::from_translation(around.offset(DVec2::from(to) - centre));
        session.edit(|editor| editor.transform("move", |_| Some(shift)));
    }
    tip(ui, "To the right, and up. Type a number and press Enter.");
    if let Some(to) = widgets::entered(ui, &with_units("Size", units), size.to_array()) {
        let factors = DVec2::select(size.cmpgt(DVec2::ZERO), DVec2::from(to) / size, DVec2::ONE);
        session.edit(|editor| {
            editor.transform("scale", |own| own.scaling(factors, own.centre, false))
        });
    }
    if let Some([percent]) = widgets::entered(ui, "Scale %", [100.0]) {
        let factors = DVec2::splat(percent / 100.0);
        session.edit(|editor| {
            editor.transform("scale", |own| own.scaling(factors, own.centre, !is_flat))
        });
    }
    if let Some([degrees]) = widgets::entered(ui, "Rotate °", [0.0]) {
        session.edit(|editor| editor.rotate(degrees));
    }
    tip(ui, "Anticlockwise, about the centre.");
}
