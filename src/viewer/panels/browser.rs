//! The built-in file dialog. It is drawn by imgui, so it needs no desktop portal.

use imgui::{Key, MouseButton, Ui};

use super::widgets::{self, DIALOG_WIDTH};
use crate::draw::colour;
use crate::draw::figure_options::{Background, FigureOptions};
use crate::viewer::files::browser::Browser;
use crate::viewer::files::purpose::{PICTURES, Purpose};
use crate::viewer::session::dialog::Dialog;
use crate::viewer::session::state::Session;

pub fn show(ui: &Ui, session: &mut Session, mut browser: Browser) {
    ui.text_disabled(browser.folder.to_string_lossy());
    let mut clicked = None;
    ui.child_window("files").size([DIALOG_WIDTH, 210.0]).border(true).build(|| {
        for row in imgui::ListClipper::new(browser.listing.len() as i32).begin(ui).iter() {
            let entry = &browser.listing[row as usize];
            if ui
                .selectable_config(entry)
                .selected(*entry == browser.name)
                .allow_double_click(true)
                .close_popups(false)
                .build()
            {
                clicked = Some(entry.clone());
            }
        }
    });
    let is_double = clicked.as_ref().is_some_and(|entry| *entry == browser.name)
        && ui.is_mouse_double_clicked(MouseButton::Left);
    match clicked {
        Some(folder) if folder.ends_with('/') => browser.enter(browser.folder.join(folder)),
        Some(file) => browser.name = file,
        None => {}
    }

    if std::mem::take(&mut browser.wants_focus) {
        ui.set_keyboard_focus_here();
    }
    ui.set_next_item_width(DIALOG_WIDTH);
    if ui
        .input_text("##name", &mut browser.name)
        .hint("A name, or a whole path")
        .auto_select_all(true)
        .build()
    {
        (browser.replacing, browser.problem) = (None, String::new());
    }
    let mut new_format = None;
    if let Purpose::Picture(size) = &mut browser.purpose {
        let format = crate::formats::extension(browser.name.as_ref());
        let mut chosen = PICTURES.into_iter().find(|own| *own == format).unwrap_or_default();
        ui.set_next_item_width(160.0);
        if widgets::choice(
            ui,
            "Format: SVG holds only slices",
            &mut chosen,
            &PICTURES.map(|own| (own, own)),
        ) {
            new_format = Some(chosen);
        }
        ui.set_next_item_width(160.0);
        ui.input_int2("Width and height in pixels", size).build();
        figure(ui, &mut session.editor.view.options.figure);
    }
    if let Purpose::Export { flatten } = &mut browser.purpose {
        let mut format = crate::formats::extension(browser.name.as_ref());
        let formats = ["dxf", "step", "iges", "obj", "svg", "glif", "csv"];
        let mut chosen = formats.into_iter().find(|own| *own == format).unwrap_or_default();
        ui.set_next_item_width(300.0);
        if widgets::choice(ui, "Format", &mut chosen, &formats.map(|format| (format, format))) {
            format = chosen.into();
            new_format = Some(chosen);
        }
        if ["svg", "glif"].contains(&format.as_str()) {
            ui.checkbox("Flatten: drop the z of space curves", flatten);
        }
        ui.checkbox("Bare: only the curves, with no paint or layers", &mut browser.is_bare);
    }
    if let Some(extension) = new_format {
        browser.propose(extension, &session.origin);
    }
    if !browser.problem.is_empty() {
        widgets::wrapped(ui, colour::UNFAIR, &browser.problem);
    }
    let verb = match browser.purpose {
        _ if browser.purpose.reads() => "Open",
        _ if browser.replacing.is_some() => "Replace",
        _ => "Save",
    };
    let answers = [(verb, Key::Enter), ("Cancel", Key::Escape), ("Browse… (F2)", Key::F2)];
    match widgets::buttons(ui, &answers[..2 + usize::from(session.has_desktop_dialogs)]) {
        Some(Key::F2) => session.ask_desktop(browser),
        Some(Key::Escape) => {}
        None if !is_double => session.dialog = Some(Dialog::Browse(browser)),
        _ => session.confirm(browser),
    }
}

fn figure(ui: &Ui, options: &mut FigureOptions) {
    let backgrounds = [
        (Background::OffWhite, "off-white"),
        (Background::White, "white"),
        (Background::Transparent, "transparent"),
    ];
    ui.set_next_item_width(300.0);
    widgets::choice(ui, "Background", &mut options.background, &backgrounds);
    let FigureOptions { legend, inset, axes, labels, .. } = options;
    for (name, is_on) in [("Legend", legend), ("Inset", inset), ("Axes", axes), ("Labels", labels)]
    {
        ui.checkbox(name, is_on);
        ui.same_line();
    }
    ui.new_line();
}
