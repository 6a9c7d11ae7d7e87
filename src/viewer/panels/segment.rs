//! The selected segment: its verdict, its degree, and a table of its control points.

use imgui::{SliderFlags, TableColumnFlags, TableColumnSetup, Ui};

use super::{selection, widgets};
use crate::design::Place;
use crate::design::fair::WEIGHT_RANGE;
use crate::draw::colour::{self, Colour};
use crate::draw::words;
use crate::geometry::{Bezier, Verdict};
use crate::viewer::session::action::Action;
use crate::viewer::session::state::Session;

pub fn panel(ui: &Ui, session: &mut Session) {
    let active = session.editor.active().map(|(place, curve)| (place, curve.clone()));
    let title = active.as_ref().map_or("Segment".into(), |(place, _)| {
        format!("Segment {}", session.document().number(*place))
    });
    if !widgets::section(ui, &format!("{title}###segment"), true) {
        return;
    }
    let Some((place, curve)) = active else {
        return ui.text_disabled("Click a curve, or draw one with the pen.");
    };
    let _id = ui.push_id_usize(session.document().number(place));
    verdict(ui, &curve, session.editor.findings.at(place));
    joint(ui, session);
    let mut name = session.document().paths[place.path].name.clone();
    if ui.input_text("Path", &mut name).build() {
        session.edit(|editor| editor.rename_path(name));
    }
    for (label, action) in [("−", Action::LowerDegree), ("+", Action::RaiseDegree)] {
        if ui.button_with_size(label, [26.0, 0.0]) {
            session.act(action);
        }
        ui.same_line_with_spacing(0.0, 3.0);
    }
    ui.text(format!(" Degree {}", curve.degree()));
    ui.same_line_with_pos(180.0);
    if ui.checkbox("Weights", &mut session.editor.has_weights()) {
        session.act(Action::ToggleWeights);
    }

    if session.editor.is_on_spline() {
        ui.text_disabled("A B-spline's span: these are its own points.");
    }
    table(ui, session, place);
    weight_slider(ui, session);
}

/// Two lines, whatever the verdict is.
fn verdict(ui: &Ui, curve: &Bezier, verdict: &Verdict) {
    let fairness = if verdict.is_fair() { "Fair" } else { "Not fair" };
    widgets::line(
        ui,
        Colour::of_trend(words::tightening(curve, verdict)),
        format!("{fairness}: it {}.", words::bend(curve, verdict)),
    );
    let events = [
        ("Turns", verdict.unfair_turns()),
        ("Inflects", &verdict.inflections),
        ("Stops", &verdict.cusps),
    ];
    let told = events.into_iter().filter(|(_, places)| !places.is_empty()).map(|(what, places)| {
        let places: Vec<String> = places.iter().map(|t| format!("{t:.3}")).collect();
        format!("{what} at t = {}. ", places.join(", "))
    });
    widgets::line(ui, colour::MUTED, told.collect::<String>());
}

/// The selected point's joint.
fn joint(ui: &Ui, session: &mut Session) {
    selection::joints(ui, session);
    let joints = session.editor.selected().joints(session.document());
    let only = joints
        .first_key_value()
        .filter(|(_, own)| own.len() == 1 && session.editor.selected_point().is_some());
    let words = only.and_then(|(path, own)| {
        let path = &session.document().paths[*path];
        Some(words::meeting(&path.segments[path.previous(own[0])?], &path.segments[own[0]]))
    });
    widgets::line(ui, colour::MUTED, words.unwrap_or_default());
}

fn table(ui: &Ui, session: &mut Session, place: Place) {
    let control = session.editor.control();
    let (points, weights) = (control.points.to_vec(), control.weights.to_vec());
    // A flat drawing has no column that would take a point out of its plane.
    let forward = session
        .editor
        .lens()
        .filter(|_| session.editor.is_flat())
        .map_or(glam::DVec3::ZERO, |lens| lens.forward);
    let (units, has_weights) = (session.document().units, session.editor.has_weights());
    let columns = (0..4)
        .filter(|column| if *column == 3 { has_weights } else { forward[*column].abs() < 1.0 });
    let heading = |column: usize| {
        ["x", "y", "z"].get(column).map_or("weight".into(), |axis| words::with_units(axis, units))
    };
    let headings: Vec<(usize, String)> = columns.map(|column| (column, heading(column))).collect();
    let Some(_table) = ui.begin_table("points", 1 + headings.len()) else { return };
    ui.table_setup_column_with(TableColumnSetup {
        flags: TableColumnFlags::WIDTH_FIXED,
        init_width_or_weight: 28.0,
        ..TableColumnSetup::new("")
    });
    headings.iter().for_each(|(_, heading)| ui.table_setup_column(heading));
    ui.table_headers_row();
    for (point, (mut position, mut weight)) in points.into_iter().zip(weights).enumerate() {
        let _id = ui.push_id_usize(point);
        ui.table_next_column();
        let is_selected =
            session.editor.view.selection.is_some_and(|selection| selection.point == Some(point));
        if widgets::toggle(ui, &format!("p{}", words::subscript(point)), is_selected, 28.0) {
            session.editor.select(place, (!is_selected).then_some(point));
        }
        for &(column, ref heading) in &headings {
            ui.table_next_column();
            ui.set_next_item_width(-f32::MIN_POSITIVE);
            let label = format!("##{heading}");
            if column == 3 && widgets::number(ui, &label, &mut weight) {
                session.edit(|editor| editor.set_weight(point, weight));
            } else if column < 3 && widgets::number(ui, &label, &mut position[column]) {
                session.edit(|editor| editor.set_point(point, position));
            }
            if ui.is_item_deactivated() {
                session.settle();
            }
        }
    }
}

fn weight_slider(ui: &Ui, session: &mut Session) {
    let Some(point) = session
        .editor
        .view
        .selection
        .and_then(|selection| selection.point)
        .filter(|_| session.editor.has_weights())
    else {
        return;
    };
    let mut weight = session.editor.control().weights[point];
    let (width, slider) = (
        ui.calc_item_width(),
        ui.slider_config(
            format!("Weight of p{}", words::subscript(point)),
            *WEIGHT_RANGE.start(),
            *WEIGHT_RANGE.end(),
        ),
    );
    if slider.flags(SliderFlags::LOGARITHMIC).display_format("%.3f").build(&mut weight) {
        session.slide_weight(point, weight);
    }
    // The slider's grab keeps this far from its ends.
    const INSET: f32 = 8.0;
    let (left, bottom) = (ui.item_rect_min()[0] + INSET, ui.item_rect_max()[1]);
    let place = |weight: f64| {
        left + (width - 2.0 * INSET)
            * ((weight / *WEIGHT_RANGE.start()).log(*WEIGHT_RANGE.end() / *WEIGHT_RANGE.start())
                as f32)
                .clamp(0.0, 1.0)
    };
    let mut fair = Vec::new();
    for (low, high) in
        session.tools.fair.advice.weights.iter().map(|interval| interval.clone().into_inner())
    {
        ui.get_window_draw_list()
            .add_rect(
                [place(low) - 1.0, bottom - 4.0],
                [place(high) + 1.0, bottom],
                Colour::of_point(2).0,
            )
            .filled(true)
            .build();
        fair.push(format!("from {low:.3} to {high:.3}"));
    }
    widgets::line(
        ui,
        colour::MUTED,
        if fair.is_empty() { String::new() } else { format!("Fair {}", fair.join(", ")) },
    );
}
