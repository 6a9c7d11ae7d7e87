//! The choice of tool, and each tool's settings.

use glam::DMat2;
use imgui::Ui;

use super::widgets::{self, tip};
use crate::design::Units;
use crate::design::class_a::{Branch, Conditions, Theorem};
use crate::design::edit::Link;
use crate::design::lift::{MAX_LIFT_DEGREE, Method};
use crate::draw::colour;
use crate::draw::words::with_units;
use crate::geometry::MAX_DEGREE;
use crate::viewer::session::action::Action;
use crate::viewer::session::state::Session;
use crate::viewer::tools::class_a::Construction;
use crate::viewer::tools::sketch::SketchTool;
use crate::viewer::tools::toolbox::Tool;

pub fn panel(ui: &Ui, session: &mut Session) {
    let mut tool = session.tools.current;
    let tools = [
        (Tool::Select, "Select"),
        (Tool::Pen, "Pen"),
        (Tool::ClassA, "Class A"),
        (Tool::Sketch, "Sketch"),
    ];
    if widgets::choice(ui, "Tool", &mut tool, &tools) {
        session.act(Action::Take(tool));
    }
    let mut is_flat = session.editor.is_flat();
    if widgets::choice(ui, "View", &mut is_flat, &[(true, "2D, face on"), (false, "3D")]) {
        session.act(Action::ToggleFlat);
    }
    tip(ui, "In 2D the view cannot tilt, and every edit stays in the drawing's plane. D switches.");
    match session.tools.current {
        Tool::Select => select(ui, session),
        Tool::Pen => drop(widgets::count(ui, "Pen degree", &mut session.tools.pen.degree, 3, 20)),
        Tool::ClassA => class_a(ui, session),
        Tool::Sketch => {
            sketch(ui, &mut session.tools.sketch, is_flat, session.editor.document().units)
        }
    }
}

fn select(ui: &Ui, session: &mut Session) {
    if !session.editor.is_flat() || session.tools.select.axis.is_some() {
        widgets::choice(
            ui,
            "Drag",
            &mut session.tools.select.axis,
            &[(None, "Plane"), (Some(0), "x"), (Some(1), "y"), (Some(2), "z")],
        );
    }
    let mut carries = session.editor.view.options.link == Link::Handles;
    if ui.checkbox("Handles follow", &mut carries) {
        session.editor.view.options.link = if carries { Link::Handles } else { Link::Joint };
    }
    tip(
        ui,
        "An anchor carries its handles, and at a smooth joint a handle turns its opposite. Hold Alt to move one point alone.",
    );
}

fn class_a(ui: &Ui, session: &mut Session) {
    let own = &mut session.tools.class_a;
    let constructions = [
        (Construction::Ends, "Ends and tangents"),
        (Construction::FromStart, "First three points"),
        (Construction::Matrix, "A matrix"),
        (Construction::Space, "Ends and tangents in space"),
    ];
    if widgets::list(ui, "From", &mut own.construction, &constructions) {
        own.finish();
    }
    let mut is_changed = widgets::count(ui, "Degree", &mut own.degree, 3, MAX_DEGREE as u32);
    let entries = |symbol: &str, values: &mut [f64; 4], meaning: &str| {
        let mut is_changed = false;
        let width = 0.5 * ui.calc_item_width() - 2.0;
        for (index, (value, place)) in values.iter_mut().zip(["₁₁", "₁₂", "₂₁", "₂₂"]).enumerate()
        {
            if index % 2 == 1 {
                ui.same_line_with_spacing(0.0, 4.0);
            }
            ui.set_next_item_width(width);
            let field =
                imgui::Drag::new(format!("##{symbol}{index}")).range(-20.0, 20.0).speed(0.003);
            is_changed |= field.display_format(format!("{symbol}{place} = %.3f")).build(ui, value);
            tip(ui, &format!("{meaning} Drag to change it, or double-click to type."));
        }
        is_changed
    };
    match own.construction {
        Construction::Ends => {
            is_changed |= entries(
                "δ",
                &mut own.delta,
                "An entry of the matrix that perturbs the typical curve's. With all four 0, the curve is the typical one.",
            )
        }
        Construction::FromStart => {
            is_changed |= widgets::choice(
                ui,
                "Branch",
                &mut own.branch,
                &[(Branch::Plus, "Plus"), (Branch::Minus, "Minus")],
            )
        }
        Construction::Matrix => {
            is_changed |= entries(
                "M",
                &mut own.matrix,
                "An entry of the matrix that takes each leg of the control polygon to the next.",
            );
            widgets::line(
                ui,
                colour::MUTED,
                judgement(DMat2::from_cols_array(&own.matrix).transpose()),
            );
        }
        Construction::Space => {}
    }
    for (index, (name, what)) in own.construction.points().iter().enumerate() {
        let colour = if index == own.points.len() { colour::ACCENT } else { colour::MUTED };
        widgets::line(ui, colour, format!("Click {}: {name}, {what}", index + 1));
        if let Some(point) = own.points.get_mut(index) {
            is_changed |= widgets::vector(ui, name, point);
        }
    }
    if is_changed {
        own.update_curve(&mut session.editor);
    }
}

fn judgement(matrix: DMat2) -> String {
    let conditions = if Conditions::of(matrix).hold { "hold" } else { "fail" };
    format!(
        "Theorem 3.2 {}. The conditions of 2008 {conditions}.",
        Theorem::in_words(Theorem::of(matrix))
    )
}

fn sketch(
    ui: &Ui,
    SketchTool { depths, steadying, options }: &mut SketchTool,
    is_flat: bool,
    units: Units,
) {
    ui.slider_config("Steadying", 1.0, 30.0)
        .flags(imgui::SliderFlags::ALWAYS_CLAMP)
        .display_format("%.0f px")
        .build(steadying);
    tip(ui, "How far the fair curve may stray from the stroke.");
    if is_flat {
        return;
    }
    for (label, depth) in ["Start", "End"].into_iter().zip(depths) {
        widgets::number(ui, &with_units(label, units), depth);
        tip(ui, "Its depth: how far in front of the point that the camera turns about.");
    }
    let methods = [
        (Method::Bezier, "Béziers"),
        (Method::Keypoints, "Key points"),
        (Method::ArcLength, "Arc length"),
        (Method::Distance, "Distance"),
    ];
    widgets::list(ui, "Lift by", &mut options.method, &methods);
    if let (Method::Bezier, Some(tolerance)) = (options.method, &mut options.tolerance) {
        let mut degree = options.degree as u32;
        widgets::count(ui, "Degree", &mut degree, 2, MAX_LIFT_DEGREE as u32);
        options.degree = degree as usize;
        ui.slider_config("Tolerance", 0.5, 20.0)
            .flags(imgui::SliderFlags::ALWAYS_CLAMP)
            .display_format("%.1f px")
            .build(tolerance);
    }
}
