//! An IGES file's lines, sorted into their sections.

use std::borrow::Cow;

use encoding_rs::{Encoding, WINDOWS_1252};

use super::{COLUMNS, FIELD_COLUMNS, PARAMETER_COLUMNS};
use crate::formats::error::Problem;
use crate::formats::import::{Import, too_many};
use crate::formats::text::decode;

/// More than the largest file has, unless its lines are short.
const MAX_LINES: usize = 4_000_000;
/// The columns of a whole line.
const LINE: usize = 80;

pub struct Line<'a> {
    /// Within its section.
    pub number: u64,
    /// What comes before the section's letter, in at least [`COLUMNS`] columns.
    pub text: Cow<'a, [u8]>,
}

#[derive(Default)]
pub struct Sections<'a> {
    pub global: Vec<Line<'a>>,
    pub directory: Vec<Line<'a>>,
    pub parameters: Vec<Line<'a>>,
}

/// The file with one byte for each character of ASCII, and no byte-order mark.
pub fn narrowed(bytes: &[u8]) -> Result<Cow<'_, [u8]>, Problem> {
    if let Some(rest) = bytes.strip_prefix("\u{feff}".as_bytes()) {
        Ok(rest.into())
    } else if Encoding::for_bom(bytes).is_some()
        || bytes.iter().take(2).any(|byte| *byte == 0)
        || bytes.trim_ascii().is_empty()
    {
        Ok(decode(bytes)?.into_owned().into_bytes().into())
    } else {
        Ok(bytes.into())
    }
}

impl<'a> Sections<'a> {
    pub fn of(bytes: &'a [u8], import: &mut Import) -> Result<Self, Problem> {
        // A file may have no line ends at all.
        let lines = bytes
            .split(|byte| b"\r\n".contains(byte))
            .flat_map(|line| {
                line.chunks(if line.trim_ascii_end().len() < 2 * LINE { 2 * LINE } else { LINE })
            })
            .filter(|line| !line.trim_ascii().is_empty());
        let (mut own, mut is_whole, mut strays) = (Self::default(), false, Vec::new());
        for (index, line) in lines.enumerate() {
            if index == MAX_LINES {
                return Err(too_many(MAX_LINES, "lines"));
            }
            let (text, letter, number) = parts(line);
            let section = match letter {
                b'S' => continue,
                b'G' => &mut own.global,
                b'D' => &mut own.directory,
                b'P' => &mut own.parameters,
                b'T' if !own.directory.is_empty() => {
                    is_whole = true;
                    break;
                }
                b'B' | b'C' if index == 0 && text.len() == COLUMNS => {
                    return Err(Problem::new(
                        "binary and compressed IGES are not read; save it as plain IGES",
                    ));
                }
                _ => {
                    strays.push(index + 1);
                    continue;
                }
            };
            let next = section.last().map_or(1, |line| line.number + 1);
            let number = number.map_or(next, u64::from);
            section.push(Line { number, text: in_columns(text, letter) });
        }
        if own.directory.is_empty() {
            return Err(Problem::new(
                "it has no entities: no line has a D in column 73, as IGES has",
            ));
        }
        if let Some(first) = strays.first() {
            let count = strays.len();
            import.warn(format_args!("{count} × line in no section, the first at line {first}"));
        }
        if !is_whole {
            import.warn("the file ends before its last line, which has a T in column 73");
        }
        Ok(own)
    }
}

/// A line's text, its section's letter and its number. They are found from the right, where even a
/// short line has them.
fn parts(line: &[u8]) -> (&[u8], u8, Option<u32>) {
    let is_tail = |byte: &&u8| byte.is_ascii_digit() || **byte <= b' ';
    let (head, tail) = line.split_at(line.len() - line.iter().rev().take_while(is_tail).count());
    let number = str::from_utf8(tail).ok().and_then(|tail| tail.trim().parse().ok());
    head.split_last().map_or((head, 0, None), |(letter, text)| (text, *letter, number))
}

/// A line's text, with the blanks that it has lost put back.
fn in_columns(text: &[u8], letter: u8) -> Cow<'_, [u8]> {
    if text.len() == COLUMNS {
        return text.into();
    }
    // An editor that changed the encoding has kept the count of characters, and not that of bytes.
    if let Some(wide) = str::from_utf8(text).ok().filter(|text| text.chars().count() == COLUMNS) {
        let narrow = |character: char| match *WINDOWS_1252.encode(&character.to_string()).0 {
            [byte] => byte,
            _ => b'?',
        };
        return wide.chars().map(narrow).collect();
    }
    let mut whole = text.to_vec();
    let pad = |whole: &mut Vec<u8>, width: usize| whole.resize(whole.len().max(width), b' ');
    if letter == b'P' {
        let text = text.trim_ascii_end();
        let digits = text.iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
        let (data, owner) = text.split_at(text.len() - digits.min(FIELD_COLUMNS));
        whole = data.trim_ascii_end().to_vec();
        pad(&mut whole, PARAMETER_COLUMNS);
        let width = whole.len() + FIELD_COLUMNS - owner.len();
        pad(&mut whole, width);
        whole.extend(owner);
    } else if letter == b'D' && text.len() < COLUMNS {
        // The first field ends in its last column.
        let blanks = text.len() - text.trim_ascii_start().len();
        let digits = text[blanks..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        whole.splice(..0, vec![b' '; FIELD_COLUMNS.saturating_sub(blanks + digits)]);
    }
    pad(&mut whole, COLUMNS);
    whole.into()
}
