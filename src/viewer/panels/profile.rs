//! Where the last picture of the regions spent its time.

use imgui::{ProgressBar, Ui};

use super::widgets::{section, tip};
use crate::viewer::files::purpose::Purpose;
use crate::viewer::regions::latest::Regions;
use crate::viewer::session::state::Session;

pub fn panel(ui: &Ui, session: &mut Session, regions: &Regions) {
    if !section(ui, "Profile", false) {
        return;
    }
    ui.checkbox("Heat map", &mut session.editor.view.options.heat_map);
    tip(ui, "Colour each pixel by its work: pale for one test of the curve, dark for 512.");
    let Some(profile) = &regions.profile else { return };
    ui.same_line();
    if ui.button("Save a trace…") {
        session.browse(Purpose::Profile(Box::new(profile.clone())));
    }
    ui.text(format!(
        "{:.1} ms at {:.2} of the window's size",
        1e3 * profile.wall_s,
        regions.sampling
    ));
    ui.text_disabled(format!("{} pixels shaded", profile.shaded_pixels));
    for (side, name, seconds) in profile.totals() {
        ProgressBar::new((seconds / profile.wall_s) as f32)
            .size([70.0, 0.0])
            .overlay_text("")
            .build(ui);
        ui.same_line();
        ui.text(format!("{:6.2} ms  {side}: {name}", 1e3 * seconds));
    }
}
