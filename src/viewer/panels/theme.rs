//! imgui's font and colours.

use imgui::{Context, FontConfig, FontGlyphRanges, FontSource, StyleColor};

use super::clipboard::Clipboard;
use crate::draw::colour::{self, Colour};

pub const PANEL: Colour = Colour::hex(0xf1f2f4);
/// In points.
pub const FONT_HEIGHT: f32 = 15.0;
/// Latin, Greek, Cyrillic, punctuation, subscripts, arrows, mathematics and a ring.
const GLYPHS: &[u32] = &[
    0x20, 0x17f, 0x370, 0x4ff, 0x2010, 0x209c, 0x2190, 0x2195, 0x2200, 0x2265, 0x25cb, 0x25cb,
    0x2c7c, 0x2c7c, 0,
];

pub fn context() -> Context {
    let mut context = Context::create();
    context.set_ini_filename(None);
    context.set_clipboard_backend(Clipboard::default());
    // A blinking cursor would need frames while nothing happens.
    context.io_mut().config_input_text_cursor_blink = false;

    let style = context.style_mut();
    style.use_light_colors();
    (style.window_rounding, style.popup_rounding, style.frame_rounding, style.grab_rounding) =
        (0.0, 5.0, 4.0, 3.0);
    (style.window_padding, style.frame_padding, style.item_spacing) =
        ([10.0, 8.0], [6.0, 3.5], [7.0, 5.0]);
    (style.window_min_size, style.scrollbar_size, style.cell_padding) =
        ([8.0, 8.0], 11.0, [2.0, 1.5]);
    let grey = |code: u32| Colour::hex(code).0;
    let accent = |opacity: f32| colour::ACCENT.with_opacity(opacity).0;
    use StyleColor::*;
    let colours: [(&[StyleColor], [f32; 4]); 11] = [
        (&[Text], colour::INK.0),
        (&[TextDisabled], colour::MUTED.0),
        (&[WindowBg, MenuBarBg, ScrollbarBg], PANEL.0),
        (&[PopupBg, FrameBg], colour::WHITE.0),
        (&[Border, Separator, ScrollbarGrab], colour::FAINT.0),
        (&[Button, Header, TitleBg, TitleBgActive], grey(0xdfe3e9)),
        (&[TableHeaderBg], [0.0; 4]),
        (&[ButtonHovered, HeaderHovered, FrameBgHovered], accent(0.2)),
        (&[ButtonActive, HeaderActive, FrameBgActive, SliderGrab, TextSelectedBg], accent(0.36)),
        (&[CheckMark, SliderGrabActive, PlotHistogram], accent(1.0)),
        (&[ModalWindowDimBg], [0.0; 4]),
    ];
    for (names, value) in colours {
        names.iter().for_each(|name| style[*name] = value);
    }
    context
}

/// Draws the glyphs at `scale` pixels to a point.
pub fn load_font(context: &mut Context, scale: f64) {
    let config = FontConfig {
        glyph_ranges: FontGlyphRanges::from_slice(GLYPHS),
        oversample_h: 2,
        rasterizer_multiply: 1.1,
        ..FontConfig::default()
    };
    context.fonts().clear();
    context.fonts().add_font(&[FontSource::TtfData {
        data: dejavu::sans::regular(),
        size_pixels: FONT_HEIGHT * scale as f32,
        config: Some(config),
    }]);
    context.io_mut().font_global_scale = 1.0 / scale as f32;
}
