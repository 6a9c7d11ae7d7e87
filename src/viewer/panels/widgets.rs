//! Widgets that several panels use.

use std::cell::Cell;

use glam::DVec3;
use imgui::{ComboBoxFlags, Key, SliderFlags, StyleColor, StyleVar, TreeNodeFlags, Ui};

use crate::draw::colour::{self, Colour};

/// In points.
pub const DIALOG_WIDTH: f32 = 520.0;

thread_local! {
    /// Whether a menu or a list is open in this frame. imgui-rs has no safe call that tells.
    static HAS_POPUP: Cell<bool> = const { Cell::new(false) };
}

/// To be called within each open menu or list. Escape closes it.
pub fn note_popup(ui: &Ui) {
    HAS_POPUP.set(true);
    if ui.is_key_pressed(Key::Escape) {
        ui.close_current_popup();
    }
}

/// Whether any popup was noted since the last call.
pub fn take_popups() -> bool {
    HAS_POPUP.take()
}

pub fn section(ui: &Ui, title: &str, is_open_at_first: bool) -> bool {
    ui.collapsing_header(
        title,
        if is_open_at_first { TreeNodeFlags::DEFAULT_OPEN } else { TreeNodeFlags::empty() },
    )
}

/// A tooltip for the last item.
pub fn tip(ui: &Ui, text: &str) {
    if ui.is_item_hovered() && !ui.is_item_active() {
        ui.tooltip(|| {
            let _wrap = ui.push_text_wrap_pos_with_pos(300.0);
            ui.text(text);
        });
    }
}

pub fn wrapped(ui: &Ui, colour: Colour, text: impl AsRef<str>) {
    let _colour = ui.push_style_color(StyleColor::Text, colour.0);
    ui.text_wrapped(text);
}

/// The text, cut short if it is wider than `width`.
pub fn elided(ui: &Ui, text: &str, width: f32) -> String {
    let fits = |text: &str| ui.calc_text_size(text)[0] <= width;
    if fits(text) {
        return text.into();
    }
    let ends: Vec<usize> = text.char_indices().map(|(index, _)| index).collect();
    let cut = |end: usize| format!("{}…", &text[..end]);
    cut(ends[ends.partition_point(|end| fits(&cut(*end))).saturating_sub(1)])
}

/// Text that takes one line whatever it says, so that nothing below it shifts. What does not fit
/// is in its tooltip.
pub fn line(ui: &Ui, colour: Colour, text: impl AsRef<str>) {
    let shown = elided(ui, text.as_ref(), ui.content_region_avail()[0]);
    ui.text_colored(colour.0, &shown);
    if shown != text.as_ref() {
        tip(ui, text.as_ref());
    }
}

/// Buttons that share the panel's width. Returns the value of the one that was pressed.
pub fn row<T: Copy>(ui: &Ui, buttons: &[(&str, T)]) -> Option<T> {
    const GAP: f32 = 4.0;
    let (width, mut pressed) =
        ((ui.content_region_avail()[0] + GAP) / buttons.len() as f32 - GAP, None);
    for (index, (label, value)) in buttons.iter().enumerate() {
        if index > 0 {
            ui.same_line_with_spacing(0.0, GAP);
        }
        if ui.button_with_size(label, [width, 0.0]) {
            pressed = Some(*value);
        }
    }
    pressed
}

/// Fields for finite numbers, which count once Enter is pressed.
pub fn entered<const N: usize>(ui: &Ui, label: &str, mut values: [f64; N]) -> Option<[f64; N]> {
    let field = ui.input_scalar_n(label, &mut values).display_format("%.6g").auto_select_all(true);
    (field.enter_returns_true(true).build() && values.iter().all(|value| value.is_finite()))
        .then_some(values)
}

/// A button that looks pressed while `is_on`.
pub fn toggle(ui: &Ui, label: &str, is_on: bool, width: f32) -> bool {
    let fills = [StyleColor::Button, StyleColor::ButtonHovered]
        .map(|name| is_on.then(|| ui.push_style_color(name, colour::ACCENT.0)));
    let text = is_on.then(|| ui.push_style_color(StyleColor::Text, colour::WHITE.0));
    let is_pressed = ui.button_with_size(label, [width, 0.0]);
    drop((text, fills));
    is_pressed
}

/// A row of buttons, of which one is on. Says whether the value changed.
pub fn choice<T: Copy + PartialEq>(
    ui: &Ui,
    label: &str,
    value: &mut T,
    options: &[(T, &str)],
) -> bool {
    const GAP: f32 = 2.0;
    let (_id, before) = (ui.push_id(label), *value);
    let text_width = |name: &str| ui.calc_text_size(name)[0];
    let spare =
        ui.calc_item_width() - options.iter().map(|option| text_width(option.1)).sum::<f32>();
    let margin = (spare + GAP) / options.len() as f32 - GAP;
    let _padding =
        ui.push_style_var(StyleVar::FramePadding([0.0, ui.clone_style().frame_padding[1]]));
    for (index, (option, name)) in options.iter().enumerate() {
        if toggle(ui, name, before == *option, text_width(name) + margin) {
            *value = *option;
        }
        ui.same_line_with_spacing(0.0, if index + 1 < options.len() { GAP } else { 4.0 });
    }
    ui.text(label);
    *value != before
}

/// A drop-down list. Says whether the value changed.
pub fn list<T: Copy + PartialEq>(
    ui: &Ui,
    label: &str,
    value: &mut T,
    options: &[(T, &str)],
) -> bool {
    let before = *value;
    let current = options.iter().find(|option| option.0 == before).map_or("", |option| option.1);
    if let Some(_list) = ui.begin_combo_with_flags(label, current, ComboBoxFlags::HEIGHT_LARGE) {
        note_popup(ui);
        for (option, name) in options {
            if ui.selectable_config(name).selected(*option == before).build() {
                *value = *option;
            }
        }
    }
    *value != before
}

/// A field for a finite number. Says whether one was typed.
pub fn number(ui: &Ui, label: &str, value: &mut f64) -> bool {
    let mut typed = *value;
    let is_new =
        ui.input_scalar(label, &mut typed).display_format("%.5g").auto_select_all(true).build()
            && typed.is_finite();
    *value = if is_new { typed } else { *value };
    is_new
}

pub fn vector(ui: &Ui, label: &str, value: &mut DVec3) -> bool {
    let mut typed = value.to_array();
    let is_new = ui.input_scalar_n(label, &mut typed).display_format("%.5g").build()
        && DVec3::from(typed).is_finite();
    *value = if is_new { typed.into() } else { *value };
    is_new
}

pub fn count(ui: &Ui, label: &str, value: &mut u32, least: u32, most: u32) -> bool {
    let spacing =
        if most > 100 * least.max(1) { SliderFlags::LOGARITHMIC } else { SliderFlags::empty() };
    ui.slider_config(label, least, most).flags(spacing | SliderFlags::ALWAYS_CLAMP).build(value)
}

/// A row of buttons. Returns the key of the one that was chosen.
pub fn buttons(ui: &Ui, answers: &[(&str, Key)]) -> Option<Key> {
    ui.spacing();
    let mut chosen = ui.is_key_pressed_no_repeat(Key::Escape).then_some(Key::Escape);
    for &(label, key) in answers {
        let is_plain = !(ui.io().key_ctrl || ui.io().key_alt || ui.io().key_super);
        let is_keyed = (is_plain && ui.is_key_pressed_no_repeat(key))
            || (key == Key::Enter && ui.is_key_pressed_no_repeat(Key::KeypadEnter));
        if toggle(ui, label, key == Key::Enter, 110.0) || is_keyed {
            chosen = Some(key);
        }
        ui.same_line();
    }
    chosen
}
