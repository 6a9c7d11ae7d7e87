//! Modal questions. Enter takes the first answer, and Escape the last.

use imgui::{Key, StyleVar, Ui};

use super::{browser, widgets};
use crate::viewer::dialog::Dialog;
use crate::viewer::session::Session;

pub const WIDTH: f32 = 520.0;
/// A notice shows this many lines, and counts the rest.
const MAX_LINES: usize = 12;

pub fn show(ui: &Ui, session: &mut Session) {
    let Some(dialog) = &session.dialog else { return };
    let title = match dialog {
        Dialog::Unsaved(_) => "Unsaved changes",
        Dialog::Browse(browser) => browser::title(browser),
        Dialog::Recover(_) => "Recover unsaved work",
        Dialog::Command(_) => "Copied to the clipboard",
        Dialog::Fairing(_) => "Fairing",
        Dialog::Notice { title, .. } => title,
    };
    let _style = [
        StyleVar::FrameBorderSize(1.0),
        StyleVar::WindowRounding(7.0),
        StyleVar::WindowPadding([14.0, 12.0]),
    ]
    .map(|var| ui.push_style_var(var));
    ui.open_popup(title);
    let Some(_popup) = ui.modal_popup_config(title).always_auto_resize(true).begin_popup() else {
        return;
    };
    let _wrap = ui.push_text_wrap_pos_with_pos(WIDTH);
    match session.dialog.take() {
        Some(Dialog::Browse(browser)) => browser::show(ui, session, browser),
        Some(question) => ask(ui, session, question),
        None => {}
    }
    if session.dialog.is_none() {
        ui.close_current_popup();
    }
}

fn ask(ui: &Ui, session: &mut Session, mut dialog: Dialog) {
    let answers: &[(&str, Key)] = match &mut dialog {
        Dialog::Unsaved(_) => {
            ui.text(format!("{} has changes that are not saved.", session.origin.name()));
            &[("Save", Key::Enter), ("Discard (D)", Key::D), ("Cancel", Key::Escape)]
        }
        Dialog::Recover(orphan) => {
            let name = orphan
                .origin
                .as_ref()
                .map_or("an untitled drawing".into(), |path| path.display().to_string());
            let minutes = orphan.age.as_secs() / 60;
            let age = if minutes < 120 {
                format!("{} min", minutes.max(1))
            } else {
                format!("{} hours", minutes / 60)
            };
            ui.text(format!("Fairway stopped {age} ago with unsaved changes to {name}."));
            &[("Recover", Key::Enter), ("Discard (D)", Key::D), ("Later", Key::Escape)]
        }
        Dialog::Command(command) => {
            ui.text(command);
            &[("Close", Key::Enter)]
        }
        Dialog::Notice { lines, .. } => {
            lines.iter().take(MAX_LINES).for_each(|line| ui.text(line));
            if lines.len() > MAX_LINES {
                ui.text_disabled(format!(
                    "and {} more; `fairway check` lists them all",
                    lines.len() - MAX_LINES
                ));
            }
            &[("Close", Key::Enter)]
        }
        Dialog::Fairing(job) => {
            imgui::ProgressBar::new(job.share()).size([WIDTH, 0.0]).build(ui);
            &[("Cancel", Key::Escape)]
        }
        Dialog::Browse(_) => &[],
    };
    match (buttons(ui, answers), dialog) {
        (None, Dialog::Fairing(job)) => session.poll(job),
        (None, dialog) => session.dialog = Some(dialog),
        (Some(Key::Enter), Dialog::Unsaved(step)) => session.save_then(Some(step)),
        (Some(Key::D), Dialog::Unsaved(step)) => session.go(step),
        (Some(Key::Enter), Dialog::Recover(orphan)) => session.recover(orphan),
        (Some(Key::D), Dialog::Recover(orphan)) => orphan.discard(),
        _ => {}
    }
}

/// A row of buttons. Returns the key of the one that was chosen.
pub fn buttons(ui: &Ui, answers: &[(&str, Key)]) -> Option<Key> {
    ui.spacing();
    let mut chosen = ui.is_key_pressed_no_repeat(Key::Escape).then_some(Key::Escape);
    for &(label, key) in answers {
        let is_plain = !(ui.io().key_ctrl || ui.io().key_alt || ui.io().key_super);
        let is_keyed = (is_plain && ui.is_key_pressed_no_repeat(key))
            || (key == Key::Enter && ui.is_key_pressed_no_repeat(Key::KeypadEnter));
        if widgets::toggle(ui, label, key == Key::Enter, 110.0) || is_keyed {
            chosen = Some(key);
        }
        ui.same_line();
    }
    chosen
}
