//! The tolerance of smoothing, and what it gives.

use std::ops::RangeInclusive;

use imgui::{ProgressBar, SliderFlags, Ui};

use super::widgets::{self, tip};
use crate::design::smooth::Keep;
use crate::draw::colour;
use crate::draw::words::length;
use crate::viewer::session::action::Action;
use crate::viewer::session::state::Session;
use crate::viewer::tools::smooth::failures;

/// The tolerances on offer, as powers of ten of the drawing's diagonal.
const RANGE: RangeInclusive<f64> = -5.0..=-1.3;

pub fn panel(ui: &Ui, session: &mut Session) {
    let (units, tool) = (session.document().units, &mut session.tools.smooth);
    let Some(preview) = &tool.preview else { return };
    ui.text("Smooth");
    let (mut power, within) = (tool.choices.share.log10(), tool.choices.share * preview.diagonal);
    let slider = ui
        .slider_config("Tolerance", *RANGE.start(), *RANGE.end())
        .display_format(length(within, units));
    if slider.flags(SliderFlags::NO_INPUT | SliderFlags::NO_ROUND_TO_FORMAT).build(&mut power) {
        tool.choices.share = 10f64.powf(power);
    }
    tip(
        ui,
        "The furthest that a curve may move. It moves only as far as its jumps and wobbles need.",
    );
    if let Some([typed]) =
        widgets::entered(ui, "or exactly", [within]).filter(|typed| typed[0] > 0.0)
    {
        tool.choices.share = typed / preview.diagonal;
    }
    widgets::choice(
        ui,
        "Keep",
        &mut tool.choices.keep,
        &[(Keep::Shape, "The shape"), (Keep::Structure, "The points too")],
    );
    tip(ui, "With the points kept, none comes or goes, as a font's masters need.");
    ui.checkbox("Fewest turns", &mut tool.choices.free);
    tip(
        ui,
        "Spends the whole tolerance, and lets extremes, symmetry, widths and arcs go. It suits a trace.",
    );
    ProgressBar::new(tool.share()).size([-1.0, 3.0]).overlay_text("").build(ui);

    let report = preview.outcome.as_ref().map(|outcome| &outcome.report);
    let tallies = report.map(|report| {
        [report.before, report.after].map(|own| [own.turns, own.joints_not_g2, own.segments])
    });
    let changes = [0, 1, 2]
        .map(|row| tallies.map(|[before, after]| format!("{} → {}", before[row], after[row])));
    let moved = report.map(|report| length(report.max_deviation, units));
    for (name, value) in ["Turns", "Joints not G2", "Segments", "Moves at most"]
        .into_iter()
        .zip(changes.into_iter().chain([moved]))
    {
        ui.text_disabled(name);
        ui.same_line_with_pos(130.0);
        ui.text(value.as_deref().unwrap_or("…"));
    }
    match report.and_then(failures) {
        Some(failures) => widgets::line(ui, colour::UNFAIR, failures),
        None => widgets::line(ui, colour::MUTED, "The curves as they were are grey."),
    }
    if let Some(action) =
        widgets::row(ui, &[("Keep (Enter)", Action::Finish), ("Cancel (Escape)", Action::Cancel)])
    {
        session.act(action);
    }
}
