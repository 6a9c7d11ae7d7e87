//! What the reader said of a file. It lies over the scene, and holds nothing up.

use glam::{DVec2, Vec2};
use imgui::{Condition, StyleColor, StyleVar, Ui, WindowFlags};

use super::layout::BAR_HEIGHT;
use super::widgets;
use crate::draw::colour::{self, Colour};
use crate::viewer::session::state::Session;

const GROUND: Colour = Colour::hex(0xfff4d6);
/// In points.
const MARGIN: f32 = 8.0;
/// It shows this many lines, and counts the rest.
const MOST_LINES: usize = 3;

/// Returns its corners, if it is shown.
pub fn banner(ui: &Ui, session: &mut Session, scene: DVec2) -> Option<[DVec2; 2]> {
    session.warnings.first()?;
    let _style = (
        ui.push_style_color(StyleColor::WindowBg, GROUND.0),
        ui.push_style_var(StyleVar::WindowRounding(6.0)),
    );
    let flags =
        WindowFlags::NO_DECORATION | WindowFlags::NO_MOVE | WindowFlags::NO_FOCUS_ON_APPEARING;
    let window = ui
        .window("warnings")
        .flags(flags)
        .position([MARGIN, BAR_HEIGHT as f32 + MARGIN], Condition::Always);
    window.size([scene.x as f32 - 2.0 * MARGIN, 0.0], Condition::Always).build(|| {
        let mut is_dismissed = false;
        for (index, warning) in session.warnings.iter().take(MOST_LINES).enumerate() {
            if index == 0 {
                is_dismissed = ui.small_button("×");
                widgets::tip(ui, "Dismiss (Escape)");
                ui.same_line();
            }
            widgets::line(ui, colour::INK, warning);
        }
        if session.warnings.len() > MOST_LINES {
            ui.text_disabled(format!(
                "and {} more; `fairway check` lists them all",
                session.warnings.len() - MOST_LINES
            ));
        }
        if is_dismissed {
            session.warnings.clear();
        }
        let [min, size] =
            [ui.window_pos(), ui.window_size()].map(|pair| Vec2::from(pair).as_dvec2());
        [min, min + size]
    })
}
