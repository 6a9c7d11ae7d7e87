//! The controls that make a curve fair.

use imgui::Ui;

use super::widgets::{self, section, tip};
use crate::design::fair::Keep;
use crate::draw::{colour, words};
use crate::viewer::session::action::Action;
use crate::viewer::session::state::Session;

pub fn panel(ui: &Ui, session: &mut Session) {
    if !section(ui, "Make fair", true) {
        return;
    }
    let buttons = [
        ("Smooth…", Action::Smooth),
        ("Snap", Action::Snap { in_space: false }),
        ("Fair", Action::Fair),
        ("Fair all", Action::FairAll),
    ];
    if let Some(action) = widgets::row(ui, &buttons) {
        session.act(action);
    }
    widgets::line(ui, colour::ACCENT, advice(session).unwrap_or_default());
    ui.checkbox("Guard: a drag keeps fair segments fair", &mut session.editor.view.guarded);
    tip(ui, "A dragged point or weight stops at its region's boundary, and slides along it.");
    let Some(_options) = ui.tree_node("Options of Fair") else { return };
    widgets::choice(
        ui,
        "Keep",
        &mut session.tools.fair.options.keep,
        &[
            (Keep::Joints, "Joints"),
            (Keep::Position, "Ends"),
            (Keep::Tangent, "Tangents"),
            (Keep::Curvature, "Curvature"),
        ],
    );
    ui.checkbox("Split what cannot be faired", &mut session.tools.fair.options.split);
    let (units, mut is_limited) =
        (session.document().units, session.tools.fair.options.max_deviation.is_some());
    if ui.checkbox("Limit how far it moves", &mut is_limited) {
        session.tools.fair.options.max_deviation =
            is_limited.then(|| session.editor.nudge_length());
    }
    if let Some(most) = &mut session.tools.fair.options.max_deviation {
        widgets::number(ui, &words::with_units("At most", units), most);
        *most = most.max(0.0);
    }
}

/// What a snap would do.
fn advice(session: &Session) -> Option<String> {
    let jump = session.tools.fair.advice.jump.as_ref()?;
    let distance =
        words::length(jump.fix.to.distance(jump.grip.motion.origin()), session.document().units);
    let others = match jump.fix.followers {
        0 => String::new(),
        followers => format!(", with {}", words::count(followers, "follower")),
    };
    Some(format!("Space moves p{} by {distance}{others}.", words::subscript(jump.fix.point)))
}
