//! Turns the window system's events into the session's input.

use glam::DVec2;
use winit::event::{KeyEvent, MouseButton, MouseScrollDelta, WindowEvent};
use winit::keyboard::{Key, PhysicalKey};
use winit::platform::modifier_supplement::KeyEventExtModifierSupplement;

use super::frame::Viewer;
use crate::viewer::editor::pointer::Button;
use crate::viewer::files::purpose::Pending;
use crate::viewer::session::menus::action_of_key;
use crate::viewer::session::state::Session;

/// A touchpad scrolls this far for one notch of a wheel.
const POINTS_TO_A_NOTCH: f64 = 40.0;
/// With this many notches for each unit of a pinch, the drawing keeps pace with the fingers.
const NOTCHES_TO_A_PINCH: f64 = 7.0;

/// Gives the session what is meant for it. Says whether imgui is to see the event as well.
pub fn forward(viewer: &mut Viewer, event: &WindowEvent) -> bool {
    let (session, panels) = (&mut viewer.session, &viewer.panels);
    let is_over_scene = |session: &Session| {
        session.dialog.is_none()
            && panels.is_scene_at(session.editor.pointer.position / session.editor.scale)
    };
    match event {
        WindowEvent::CloseRequested => session.ask_then(Pending::Quit),
        WindowEvent::DroppedFile(path) if session.dialog.is_none() => session.open(path),
        WindowEvent::ModifiersChanged(modifiers) => {
            let (state, pointer) = (modifiers.state(), &mut session.editor.pointer);
            (pointer.alt, pointer.shift) = (state.alt_key(), state.shift_key());
            pointer.ctrl = state.control_key() || state.super_key();
        }
        WindowEvent::CursorMoved { position, .. } => {
            session.move_pointer(DVec2::new(position.x, position.y));
            session.editor.pointer.is_over_scene = is_over_scene(session);
            return session.gesture.is_none();
        }
        WindowEvent::CursorLeft { .. } => session.editor.pointer.is_over_scene = false,
        WindowEvent::MouseInput { state, button, .. } => {
            let button = match button {
                MouseButton::Left => Button::Left,
                MouseButton::Middle => Button::Middle,
                MouseButton::Right => Button::Right,
                _ => return true,
            };
            if !state.is_pressed() {
                session.release(button);
            } else if is_over_scene(session) {
                session.press(button);
                // imgui would queue it, and might hand it to a dialog that opens later. But it ends typing.
                return panels.wants_keys;
            }
        }
        WindowEvent::MouseWheel { delta, .. } if is_over_scene(session) => {
            session.editor.wheel(match delta {
                MouseScrollDelta::LineDelta(_, lines) => (*lines).into(),
                MouseScrollDelta::PixelDelta(pixels) => {
                    pixels.y / (POINTS_TO_A_NOTCH * session.editor.scale)
                }
            });
            return false;
        }
        WindowEvent::PinchGesture { delta, .. } if is_over_scene(session) && delta.is_finite() => {
            session.editor.wheel(NOTCHES_TO_A_PINCH * delta)
        }
        // A key that was down when the window got the focus was meant for something else.
        WindowEvent::KeyboardInput { event, is_synthetic: true, .. } => {
            return !event.state.is_pressed();
        }
        WindowEvent::KeyboardInput { event, is_synthetic: false, .. }
            if event.state.is_pressed() =>
        {
            let is_typing = panels.wants_keys || session.dialog.is_some();
            if let Some(action) = action_of_key(&key_name(event, session)).filter(|_| !is_typing) {
                session.act(action);
                return false;
            }
        }
        _ => {}
    }
    true
}

/// A key as the menus write it.
fn key_name(event: &KeyEvent, session: &Session) -> String {
    let pointer = &session.editor.pointer;
    let modifiers = format!(
        "{}{}",
        if pointer.ctrl { "Ctrl+" } else { "" },
        if pointer.shift { "Shift+" } else { "" }
    );
    match (&event.logical_key, event.key_without_modifiers(), event.physical_key) {
        // Some layouts need Shift or AltGr for a digit or a bracket.
        (Key::Character(typed), ..) if !pointer.ctrl && !typed.chars().any(char::is_alphabetic) => {
            typed.to_string()
        }
        (_, Key::Character(text), _) if text.is_ascii() => modifiers + &text.to_uppercase(),
        (_, Key::Named(name), _) => format!("{modifiers}{name:?}"),
        // Where the layout has no Latin letters, the key's place decides.
        (.., PhysicalKey::Code(code)) => modifiers + format!("{code:?}").trim_start_matches("Key"),
        _ => String::new(),
    }
}
