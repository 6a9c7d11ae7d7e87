//! A DXF file as records: a kind, and the pairs that follow it.

use std::ops::Range;

use glam::DVec3;

use super::pair::{Pair, STRAY, Syntax};
use crate::formats::MAX_SEGMENTS;
use crate::formats::error::{Problem, excerpt};
use crate::formats::import::{Damage, too_many};

/// A record's pairs are held all at once. A rational cubic spline with the most segments has nearly
/// this many.
const MAX_PAIRS: usize = 16 * MAX_SEGMENTS;
/// The records in which each point, of code 10, may start a segment.
const POLYGONS: [&str; 2] = ["LWPOLYLINE", "HATCH"];
/// The codes of free text, into which some programs put line breaks.
const FREE_TEXT: [i16; 6] = [1, 3, 4, 300, 999, 1000];

#[derive(Clone, Copy)]
pub struct Record<'a> {
    pub kind: &'a str,
    /// Where it starts in the file.
    pub start: usize,
    /// Its pairs as they stand in the file, from the one that names its kind.
    pub bytes: &'a [u8],
    /// The line of its kind, in a text file.
    line: usize,
    syntax: Syntax,
}

/// Gives `each` the records up to `EOF`, and `warn` what is amiss between them.
pub fn scan<'a>(
    bytes: &'a [u8],
    mut each: impl FnMut(Record<'a>) -> Result<(), Problem>,
    mut warn: impl FnMut(Problem),
) -> Result<(), Problem> {
    let (syntax, mut at) = Syntax::of(bytes);
    let (mut open, mut line, mut is_started): (Option<Record>, _, _) = (None, 1, false);
    let (mut has_strays, mut pairs, mut points) = (false, 0, 0);
    for pair in syntax.pairs(&bytes[at..]) {
        if pair.code == 0 {
            if let Some(done) = open {
                each(Record { bytes: &bytes[done.start..at], ..done })?;
                is_started = true;
            }
            let (raw, word) = (pair.raw.trim_ascii_end(), pair.word());
            if word == "EOF" {
                return Ok(());
            }
            // The pair's own word does not live as long as the file.
            let raw = raw.strip_suffix(&[0]).unwrap_or(raw).trim_ascii_end();
            let kind = std::str::from_utf8(&raw[raw.len() - word.len()..]).unwrap_or_default();
            open = Some(Record { kind, start: at, bytes: &[], line: line + 1, syntax });
            (pairs, points) = (0, 0);
        } else if is_stray(&pair) && !has_strays {
            let problem = Problem::at(format_args!("line {line}"), not_a_code(&pair));
            if open.is_none() {
                return Err(problem);
            }
            has_strays = true;
            warn(Problem::new(format_args!("{problem}; such lines were passed over")));
        }
        (pairs, points) = (pairs + 1, points + usize::from(pair.code == 10));
        if pairs > MAX_PAIRS {
            return Err(too_many(MAX_PAIRS, "values in one record"));
        } else if points > MAX_SEGMENTS + 1 && open.is_some_and(|own| POLYGONS.contains(&own.kind))
        {
            return Err(too_many(MAX_SEGMENTS, "sides in one polyline or hatch"));
        }
        at += pair.raw.len();
        line += if pair.code == STRAY { 1 } else { 2 };
    }
    let problem = Problem::at(position(syntax, line, at), "the file ends before EOF");
    if !is_started {
        return Err(problem);
    }
    warn(Problem::new(format_args!("{problem}, so the rest was not read")));
    Ok(())
}

fn position(syntax: Syntax, line: usize, byte: usize) -> String {
    match syntax {
        Syntax::Text { .. } => format!("line {line}"),
        Syntax::Binary { .. } => format!("byte {byte}"),
    }
}

fn is_stray(pair: &Pair) -> bool {
    pair.code == STRAY && !pair.bytes().trim_ascii().is_empty()
}

fn quoted(pair: &Pair) -> String {
    excerpt(String::from_utf8_lossy(pair.bytes()).trim())
}

fn not_a_code(pair: &Pair) -> String {
    format!("{} is not a DXF group code", quoted(pair))
}

/// The bytes of records that follow one another.
pub fn extent(run: &[Record]) -> Range<usize> {
    run[0].start..run[run.len() - 1].start + run[run.len() - 1].bytes.len()
}

impl<'a> Record<'a> {
    pub fn pairs(&self) -> Vec<Pair<'a>> {
        self.syntax.pairs(self.bytes).collect()
    }

    /// The record, for a message.
    pub fn place(&self) -> String {
        let handle = self.syntax.pairs(self.bytes).find(|pair| pair.code == 5);
        let handle = handle
            .map_or(String::new(), |handle| format!(" {}", quoted(&handle).trim_matches('"')));
        format!("{}{handle} at {}", self.kind, position(self.syntax, self.line, self.start))
    }
}

fn number(pair: &Pair) -> Result<f64, Damage> {
    let damage = || format!("{} (code {}) is not a finite number", quoted(pair), pair.code);
    pair.number().ok_or_else(|| Damage(damage()))
}

/// Values by their codes.
pub trait Groups<'a>: AsRef<[Pair<'a>]> {
    fn get_pair(&self, code: i16) -> Option<&Pair<'a>> {
        self.as_ref().iter().find(|pair| pair.code == code)
    }

    /// A keyword or a handle, in upper case.
    fn word(&self, code: i16) -> Option<String> {
        self.get_pair(code).map(|pair| pair.word().to_ascii_uppercase())
    }

    fn number(&self, code: i16, default: f64) -> Result<f64, Damage> {
        self.get_pair(code).map_or(Ok(default), number)
    }

    fn numbers(&self, code: i16) -> Result<Vec<f64>, Damage> {
        self.as_ref().iter().filter(|pair| pair.code == code).map(number).collect()
    }

    /// Some programs write these as reals.
    fn integer(&self, code: i16) -> Option<i64> {
        Some(self.get_pair(code)?.number()? as i64)
    }

    fn flags(&self, code: i16) -> i64 {
        self.integer(code).unwrap_or(0)
    }

    /// Each point whose x has this code, with the number of code `extra` that follows it, or 0.
    fn points_with(&self, code: i16, extra: i16) -> Result<Vec<(DVec3, f64)>, Damage> {
        let mut points: Vec<(DVec3, f64)> = Vec::new();
        for pair in self.as_ref() {
            match (pair.code.wrapping_sub(code), points.last_mut()) {
                (0, _) => points.push((DVec3::new(number(pair)?, f64::NAN, 0.0), 0.0)),
                (offset @ (10 | 20), Some((point, _))) => {
                    point[offset as usize / 10] = number(pair)?
                }
                (_, Some((_, more))) if pair.code == extra => *more = number(pair)?,
                _ => {}
            }
        }
        if points.iter().any(|(point, _)| point.is_nan()) {
            Err("a point has no y".into())
        } else {
            Ok(points)
        }
    }

    fn points(&self, code: i16) -> Result<Vec<DVec3>, Damage> {
        Ok(self.points_with(code, code)?.into_iter().map(|(point, _)| point).collect())
    }

    fn point(&self, code: i16) -> Result<DVec3, Damage> {
        let first = self.points(code)?.first().copied();
        first.ok_or_else(|| Damage(format!("it has no point of code {code}")))
    }

    /// Before release 11, a point's height was the entity's elevation.
    fn raised_point(&self, code: i16) -> Result<DVec3, Damage> {
        let point = self.point(code)?;
        Ok(if point.z == 0.0 { point.with_z(self.number(38, point.z)?) } else { point })
    }

    /// A stray line that does not continue a text may have put codes and values out of step.
    fn check_step(&self) -> Result<(), Damage> {
        let mut is_in_text = false;
        for pair in self.as_ref() {
            if pair.code != STRAY {
                is_in_text = FREE_TEXT.contains(&pair.code);
            } else if is_stray(pair) && !is_in_text {
                return Err(Damage(not_a_code(pair)));
            }
        }
        Ok(())
    }
}

impl<'a> Groups<'a> for [Pair<'a>] {}
