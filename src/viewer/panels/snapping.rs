//! What points snap to, and the picture that is traced.

use imgui::{SliderFlags, Ui};

use super::widgets::{self, section, tip};
use crate::draw::words::with_units;
use crate::viewer::session::action::Action;
use crate::viewer::session::state::Session;

pub fn panel(ui: &Ui, session: &mut Session) {
    let units = session.document().units;
    if section(ui, "Snapping", false) {
        ui.checkbox("To anchors", &mut session.editor.view.snaps_to_points);
        tip(ui, "Hold Ctrl during a drag to go freely.");
        ui.same_line();
        if ui.checkbox("To the grid", &mut { session.editor.view.grid }) {
            session.act(Action::ToggleGrid);
        }
        let (view, label) = (&mut session.editor.view, with_units("Step", units));
        if let Some([step]) =
            widgets::entered(ui, &label, [view.grid_step]).filter(|step| step[0] > 0.0)
        {
            (view.grid, view.grid_step) = (true, step);
        }
    }
    if !section(ui, "Picture", false) {
        return;
    }
    if let Some(underlay) = &mut session.editor.view.underlay {
        let _id = ui.push_id("underlay");
        widgets::vector(ui, "Centre", &mut underlay.centre);
        if let Some([width]) = widgets::entered(ui, &with_units("Width", units), [underlay.width])
            .filter(|width| width[0] > 0.0)
        {
            underlay.width = width;
        }
        ui.slider_config("Opacity", 0.0, 1.0)
            .flags(SliderFlags::ALWAYS_CLAMP)
            .display_format("%.2f")
            .build(&mut underlay.opacity);
    }
    match widgets::row(ui, &[("Trace a picture…", true), ("Remove", false)]) {
        Some(true) => session.act(Action::ChooseUnderlay),
        Some(false) => session.editor.view.underlay = None,
        None => {}
    }
}
