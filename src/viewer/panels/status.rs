//! The status bar: the last message or a hint, and how many segments are fair.

use imgui::Ui;

use super::widgets;
use crate::draw::colour;
use crate::viewer::editor::state::Message;
use crate::viewer::regions::latest::Regions;
use crate::viewer::session::state::Session;
use crate::viewer::tools::toolbox::Tool;

pub fn bar(ui: &Ui, session: &Session, regions: &Regions) {
    let (text, colour) = match (&session.editor.message, &regions.problem, &regions.shader_error) {
        (None | Some(Message { is_problem: false, .. }), ..) if regions.is_draft => (
            "Preparing a new shader. Until then this solid is a draft, and may show too much…"
                .into(),
            colour::INK,
        ),
        (Some(message), ..) => {
            (message.text.clone(), if message.is_problem { colour::UNFAIR } else { colour::INK })
        }
        _ if regions.is_late() => {
            ("Preparing the regions; a new degree needs a new shader…".into(), colour::INK)
        }
        (_, Some(problem), _) if session.tools.pen.drawing.is_none() => {
            (format!("No regions: {problem}."), colour::UNFAIR)
        }
        (.., Some(error)) => (format!("The last good shader is in use: {error}"), colour::UNFAIR),
        _ => (hint(session), colour::MUTED),
    };
    let (total, unfair) =
        (session.document().segments().count(), session.editor.findings.unfair().count());
    let summary = format!(
        "{}{} of {total} fair",
        if regions.sampling < 1.0 { "refining…   " } else { "" },
        total - unfair
    );
    let left = ui.window_size()[0] - ui.calc_text_size(&summary)[0] - 12.0;
    if ui.calc_text_size(&text)[0] + 24.0 < left {
        ui.set_cursor_pos([left, 5.0]);
        ui.text_colored(if unfair > 0 { colour::UNFAIR.0 } else { colour::MUTED.0 }, summary);
    }
    ui.set_cursor_pos([10.0, 5.0]);
    widgets::line(ui, colour, text);
}

/// What the user can do next.
fn hint(session: &Session) -> String {
    let next = session.tools.class_a.construction.points().get(session.tools.class_a.points.len());
    let placing = next.map(|(name, what)| format!("Click to place {name}: {what}."));
    let hint = match session.tools.current {
        _ if session.tools.smooth.is_working() => "Smoothing… Escape cancels.",
        _ if session.tools.smooth.preview.is_some() => {
            "Enter keeps the smoothed curves, and Escape goes back."
        }
        Tool::Sketch if session.editor.is_flat() => {
            "Draw a stroke. It becomes a fair curve; in 3D (D), a space curve."
        }
        Tool::Select if !session.editor.many.items.is_empty() => {
            "Drag to move, or drag the box to scale and rotate. Shift+S smooths, and Shift+G makes the joints G2."
        }
        Tool::Select if session.editor.view.selection.is_none() => {
            "Click a point to see its region. N goes to the worst fault, and Shift+S smooths. F1 lists the keys."
        }
        Tool::ClassA => placing.as_deref().unwrap_or(
            "Drag the blue points. Enter finishes; a click elsewhere starts another curve.",
        ),
        Tool::Sketch => "Draw a stroke. It becomes a space curve that runs between the two depths.",
        Tool::Select
            if session
                .editor
                .active()
                .is_some_and(|(place, _)| !session.editor.findings.at(place).is_fair()) =>
        {
            "Drag a point into its region, if it has one. Space and U fair the segment, and Shift+S the run."
        }
        Tool::Select => {
            "A point keeps its curve fair while it stays in its region. F1 lists the keys."
        }
        Tool::Pen if session.tools.pen.drawing.is_some() => {
            "Click for a corner, drag for a smooth anchor. Enter finishes; a click on an end closes or joins."
        }
        Tool::Pen => {
            "Click or drag to start a path. A click on a curve inserts an anchor; one on its end goes on from there."
        }
    };
    hint.into()
}
