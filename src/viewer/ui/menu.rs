//! The menu bar and the row of tools.

use std::path::Path;

use imgui::{StyleVar, Ui};

use super::BAR_HEIGHT;
use super::theme::FONT_HEIGHT;
use super::widgets::{self, note_popup};
use crate::design::examples;
use crate::design::grip::Link;
use crate::viewer::action::{Action, MENUS};
use crate::viewer::session::{Session, Tool};

pub fn bar(ui: &Ui, session: &mut Session) {
    let _padding =
        ui.push_style_var(StyleVar::FramePadding([6.0, 0.5 * (BAR_HEIGHT as f32 - FONT_HEIGHT)]));
    let Some(_bar) = ui.begin_main_menu_bar() else { return };
    for (title, groups) in MENUS {
        let Some(_menu) = ui.begin_menu(title) else { continue };
        note_popup();
        for (index, group) in groups.iter().enumerate() {
            if index > 0 {
                ui.separator();
            }
            group.iter().for_each(|&(action, name, keys)| {
                item(ui, session, action, name, keys.first().unwrap_or(&""))
            });
        }
    }
    if let Some(_menu) = ui.begin_menu("Examples") {
        note_popup();
        for example in examples::all() {
            if ui.menu_item_config(example.name()).shortcut(example.description()).build() {
                session.open(Path::new(&format!("example:{}", example.name())));
            }
        }
    }
    if ui.menu_item("Help") {
        session.act(Action::Help);
    }
}

fn item(ui: &Ui, session: &mut Session, action: Action, name: &str, key: &str) {
    let [undo, redo] = session.history.next_steps();
    let (step, is_possible) = match action {
        Action::Undo => (undo, undo.is_some()),
        Action::Redo => (redo, redo.is_some()),
        _ => (None, true),
    };
    let label = step.map_or(name.into(), |step| format!("{name} {step}"));
    if ui
        .menu_item_config(label)
        .shortcut(key)
        .selected(session.is_on(action))
        .enabled(is_possible)
        .build()
    {
        session.act(action);
    }
}

pub fn tools(ui: &Ui, session: &mut Session) {
    let mut tool = session.tool;
    if widgets::choice(ui, "Tool", &mut tool, &[(Tool::Select, "Select"), (Tool::Pen, "Pen")]) {
        session.act(Action::Take(tool));
    }
    match session.tool {
        Tool::Pen => drop(widgets::count(ui, "Pen degree", &mut session.pen_degree, 3, 20)),
        Tool::Select => {
            widgets::choice(
                ui,
                "Drag",
                &mut session.axis,
                &[(None, "Plane"), (Some(0), "x"), (Some(1), "y"), (Some(2), "z")],
            );
            let mut carries = session.view.look.link == Link::Handles;
            if ui.checkbox("Handles follow", &mut carries) {
                session.view.look.link = if carries { Link::Handles } else { Link::Joint };
            }
            widgets::tip(
                ui,
                "An anchor carries its handles, and at a smooth joint a handle turns its opposite. Hold Alt to move one point alone.",
            );
        }
    }
}
