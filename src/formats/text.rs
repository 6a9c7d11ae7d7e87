//! Bytes to text, however the file was saved.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::error::Problem;

/// Decodes UTF-8, UTF-16 with or without a byte-order mark, or a legacy code page.
///
/// Code pages agree on digits and punctuation, so taking them all for Windows-1252 can garble a
/// name but not a number.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Problem> {
    if bytes.starts_with(b"AutoCAD Binary DXF") {
        return Err(Problem::new("this is a binary DXF; save it as an ASCII DXF"));
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [1..=255, 0, ..] => (UTF_16LE, 0),
        [0, 1..=255, ..] => (UTF_16BE, 0),
        _ if std::str::from_utf8(bytes).is_ok() => (UTF_8, 0),
        _ => (WINDOWS_1252, 0),
    });
    let (text, _) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if text.contains('\0') {
        Err(Problem::new("this is a binary file, not text"))
    } else if text.trim().is_empty() {
        Err(Problem::new("the file is empty"))
    } else {
        Ok(text)
    }
}

/// Text as XML must have it, between tags or in double quotes.
pub fn xml_text(text: &str) -> String {
    let escaped = |character: char| match character {
        '&' | '<' | '>' | '"' | '\t' | '\n' | '\r' => format!("&#{};", u32::from(character)),
        '\0'..' ' | '\u{fffe}' | '\u{ffff}' => " ".into(),
        plain => plain.into(),
    };
    text.chars().map(escaped).collect()
}

/// The lines of a text, whichever system ended them.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().flat_map(|line| line.split('\r'))
}
