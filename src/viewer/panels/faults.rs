//! The list of the worst turns and joints.

use imgui::{ListClipper, Ui};

use super::widgets::{self, section, tip};
use crate::design::report::Fault;
use crate::design::{Document, Place};
use crate::draw::chart::with_digits;
use crate::draw::colour;
use crate::draw::words::{self, count};
use crate::viewer::session::state::Session;

/// The list is always this many rows high, so that nothing below it shifts.
const ROWS: f32 = 4.4;
/// Where a row's words start, in points.
const INDENT: f32 = 54.0;

pub fn panel(ui: &Ui, session: &mut Session) {
    let faults = &session.editor.faults;
    let survey = &faults.survey;
    let title = format!(
        "{}, {} not G2###faults",
        count(survey.turns, "turn"),
        count(survey.joints_not_g2, "joint")
    );
    let is_open = section(ui, &title, true);
    tip(
        ui,
        "The faults along the runs, by prominence: how far curvature jumps, or differs from the turn that would cancel this one, as a share of itself. A click or N frames one. An oval needs its four turns.",
    );
    if !is_open {
        return;
    }
    let (mut clicked, height) = (None, ui.text_line_height_with_spacing());
    ui.child_window("flaws").size([0.0, ROWS * height]).build(|| {
        if survey.flaws.is_empty() {
            ui.text_disabled(if faults.is_working() {
                "Looking…"
            } else {
                "No run has a turn or a bad joint."
            });
        }
        for index in
            ListClipper::new(survey.flaws.len() as i32).items_height(height).begin(ui).iter()
        {
            let (_id, index) = (ui.push_id_int(index), index as usize);
            let (place, flaw) = &survey.flaws[index];
            if ui.selectable_config("##row").selected(faults.shown == Some(index)).build() {
                clicked = Some(index);
            }
            let (mark, colour) = if let Fault::Turn(_) = flaw.fault {
                ("×", colour::UNFAIR)
            } else {
                ("○", colour::BAD_JOINT)
            };
            ui.same_line_with_pos(2.0);
            ui.text_colored(colour.0, format!("{mark} {}", with_digits(flaw.prominence, 2)));
            ui.same_line_with_pos(INDENT);
            widgets::line(ui, colour::INK, in_words(session.document(), *place, &flaw.fault));
        }
        // The list follows N, but leaves the pointer free to scroll it.
        if let Some(top) =
            faults.shown.filter(|_| !ui.is_window_hovered()).map(|index| index as f32 * height)
        {
            ui.set_scroll_y(ui.scroll_y().clamp(top - (ROWS - 1.0) * height, top));
        }
    });
    if let Some(index) = clicked {
        session.show_fault(index);
    }
}

fn in_words(document: &Document, place: Place, fault: &Fault) -> String {
    let meeting = || {
        let before = document.curve(place).filter(|_| matches!(fault, Fault::Joint(_)))?;
        let path = &document.paths[place.path];
        Some(
            words::meeting(before, &path.segments[path.next(place.segment)?]).replace("Angle ", ""),
        )
    };
    meeting().unwrap_or_else(|| words::fault(fault, document.units))
}
