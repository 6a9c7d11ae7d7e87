//! The system's clipboard, for imgui's fields and for the drawing.

use imgui::ClipboardBackend;

/// It is opened when it is first used.
#[derive(Default)]
pub struct Clipboard(Option<arboard::Clipboard>);

impl Clipboard {
    fn opened(&mut self) -> Option<&mut arboard::Clipboard> {
        self.0 = self.0.take().or_else(|| arboard::Clipboard::new().ok());
        self.0.as_mut()
    }
}

impl ClipboardBackend for Clipboard {
    fn get(&mut self) -> Option<String> {
        self.opened()?.get_text().ok()
    }

    fn set(&mut self, text: &str) {
        let _ = self.opened().map(|clipboard| clipboard.set_text(text));
    }
}
