//! Modal questions. Enter takes the first answer, and Escape the last.

use imgui::{Key, StyleVar, Ui};

use super::widgets::DIALOG_WIDTH;
use super::{browser, widgets};
use crate::viewer::session::dialog::Dialog;
use crate::viewer::session::state::Session;

/// A notice shows this many lines, and counts the rest.
const MAX_LINES: usize = 12;

pub fn show(ui: &Ui, session: &mut Session) {
    let Some(dialog) = &session.dialog else { return };
    let title = match dialog {
        Dialog::Unsaved(_) => "Unsaved changes",
        Dialog::Browse(browser) | Dialog::Desktop(browser, _) => browser.title(),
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
    let _wrap = ui.push_text_wrap_pos_with_pos(DIALOG_WIDTH);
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
                ui.text_disabled(format!("and {} more", lines.len() - MAX_LINES));
            }
            &[("Close", Key::Enter)]
        }
        Dialog::Fairing(job) => {
            imgui::ProgressBar::new(job.share()).size([DIALOG_WIDTH, 0.0]).build(ui);
            &[("Cancel", Key::Escape)]
        }
        Dialog::Desktop(..) => {
            ui.text("Choose the file in the desktop's dialog.");
            &[("Choose here", Key::F2), ("Cancel", Key::Escape)]
        }
        Dialog::Browse(_) => &[],
    };
    match (widgets::buttons(ui, answers), dialog) {
        (None, Dialog::Fairing(job)) => session.poll_fairing(job),
        (None, Dialog::Desktop(browser, dialog)) => session.poll_desktop(browser, dialog),
        (Some(Key::F2), Dialog::Desktop(browser, _)) => {
            session.dialog = Some(Dialog::Browse(browser))
        }
        (None, dialog) => session.dialog = Some(dialog),
        (Some(Key::Enter), Dialog::Unsaved(step)) => session.save_then(Some(step)),
        (Some(Key::D), Dialog::Unsaved(step)) => session.proceed(step),
        (Some(Key::Enter), Dialog::Recover(orphan)) => session.recover(orphan),
        (Some(Key::D), Dialog::Recover(orphan)) => orphan.discard(),
        _ => {}
    }
}
