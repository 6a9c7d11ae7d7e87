//! The menu bar.

use std::path::Path;

use imgui::{StyleVar, Ui};

use super::BAR_HEIGHT;
use super::theme::FONT_HEIGHT;
use super::widgets::note_popup;
use crate::design::examples;

use crate::viewer::action::{Action, MENUS};
use crate::viewer::session::Session;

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
