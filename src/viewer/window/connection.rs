//! Connects to the desktop, in the way that each system needs.

use winit::event_loop::EventLoop;

use crate::draw::RenderError;
use crate::system::{self, Need};

pub fn event_loop() -> Result<EventLoop<()>, RenderError> {
    #[cfg(target_os = "linux")]
    if let Some(library) = missing_keyboard_library() {
        return Err(no_window(format_args!("the library {library} is missing")));
    }
    let builder = &mut EventLoop::builder();
    // That menu's Cmd+Q would end the process without asking about unsaved work.
    #[cfg(target_os = "macos")]
    winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(builder, false);
    builder.build().map_err(no_window)
}

/// winit panics without these.
#[cfg(target_os = "linux")]
fn missing_keyboard_library() -> Option<&'static str> {
    let is_wayland = system::is_set("WAYLAND_DISPLAY") || system::is_set("WAYLAND_SOCKET");
    let is_x11 = !is_wayland && system::is_set("DISPLAY");
    if (is_wayland || is_x11) && xkbcommon_dl::xkbcommon_option().is_none() {
        return Some("libxkbcommon");
    }
    (is_x11 && xkbcommon_dl::x11::xkbcommon_x11_option().is_none()).then_some("libxkbcommon-x11")
}

/// One of winit's errors, with what to do about it.
pub fn no_window(error: impl std::fmt::Display) -> RenderError {
    // The message starts with a place in winit's source.
    let text = error.to_string();
    let cause = text.rsplit(": ").next().unwrap_or_default();
    let remedy = if text.contains("librar") {
        system::advice(Need::WindowLibraries)
    } else {
        "`fairway render` needs no display"
    };
    RenderError::Device(format!("cannot open a window ({cause}); {remedy}"))
}
