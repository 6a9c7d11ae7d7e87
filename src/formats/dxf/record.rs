//! A DXF file as records: a kind, and the pairs of a code and a value that follow it.

use glam::DVec3;

use crate::formats::error::{Problem, excerpt};
use crate::formats::import::Damage;

#[derive(Clone, Copy)]
pub struct Record<'a> {
    pub kind: &'a str,
    pub line: usize,
    /// Its pairs, as they stand in the file.
    pub text: &'a str,
}

/// Takes the first line off `text`, which has `\n` or `\r\n` between lines.
fn next_line<'a>(text: &mut &'a str) -> &'a str {
    let (line, rest) = text
        .split_at(text.bytes().position(|byte| byte == b'\n').map_or(text.len(), |end| end + 1));
    *text = rest;
    line.trim_end_matches(['\r', '\n'])
}

/// The records up to `EOF`. The last is an error if the pairs lose their step or the file is cut short.
pub fn records(mut text: &str) -> impl Iterator<Item = Result<Record<'_>, Problem>> {
    let (mut open, mut line, mut is_over): (Option<Record>, usize, bool) = (None, 0, false);
    std::iter::from_fn(move || {
        while !is_over {
            let (left, code) = (text.len(), next_line(&mut text).trim());
            let value = next_line(&mut text).trim();
            line += 2;
            let problem = match code.parse::<i16>() {
                Ok(0) => {
                    is_over = value == "EOF";
                    let done = open.replace(Record { kind: value, line, text });
                    let Some(done) = done else { continue };
                    return Some(Ok(Record { text: &done.text[..done.text.len() - left], ..done }));
                }
                Ok(_) => continue,
                Err(_) if text.trim().is_empty() => "the file ends before EOF".into(),
                Err(_) => format!("{} is not a DXF group code", excerpt(code)),
            };
            is_over = true;
            return Some(Err(Problem::at(format_args!("line {}", line - 1), problem)));
        }
        None
    })
}

fn number(code: i16, value: &str) -> Result<f64, Damage> {
    let number = value.trim().parse().ok().filter(|number: &f64| number.is_finite());
    number.ok_or_else(|| Damage(format!("{} (code {code}) is not a finite number", excerpt(value))))
}

impl<'a> Record<'a> {
    pub fn pairs(&self) -> impl Iterator<Item = (i16, &'a str)> + use<'a> {
        let mut text = self.text;
        std::iter::from_fn(move || {
            Some((next_line(&mut text).trim().parse().ok()?, next_line(&mut text)))
        })
    }

    /// The record without the subclass of this name and all that follows it.
    pub fn before(self, subclass: &str) -> Self {
        Self { text: self.text.split(subclass).next().unwrap_or_default(), ..self }
    }

    pub fn get(&self, code: i16) -> Option<&'a str> {
        self.pairs().find(|pair| pair.0 == code).map(|pair| pair.1.trim())
    }

    pub fn number(&self, code: i16, default: f64) -> Result<f64, Damage> {
        self.get(code).map_or(Ok(default), |value| number(code, value))
    }

    pub fn numbers(&self, code: i16) -> Result<Vec<f64>, Damage> {
        self.pairs().filter(|pair| pair.0 == code).map(|(_, value)| number(code, value)).collect()
    }

    pub fn flags(&self, code: i16) -> i64 {
        self.get(code).and_then(|value| value.parse().ok()).unwrap_or(0)
    }

    /// Each point whose x has this code, with the number of code `extra` that follows it, if any.
    pub fn points_with(&self, code: i16, extra: i16) -> Result<Vec<(DVec3, Option<f64>)>, Damage> {
        let mut points: Vec<(DVec3, Option<f64>)> = Vec::new();
        for (own, value) in self.pairs() {
            match (own.wrapping_sub(code), points.last_mut()) {
                (0, _) => points.push((DVec3::new(number(own, value)?, f64::NAN, 0.0), None)),
                (offset @ (10 | 20), Some((point, _))) => {
                    point[offset as usize / 10] = number(own, value)?
                }
                (_, Some((_, more))) if own == extra => *more = Some(number(own, value)?),
                _ => {}
            }
        }
        if points.iter().any(|(point, _)| point.is_nan()) {
            Err("a point has no y".into())
        } else {
            Ok(points)
        }
    }

    pub fn points(&self, code: i16) -> Result<Vec<DVec3>, Damage> {
        Ok(self.points_with(code, code)?.into_iter().map(|(point, _)| point).collect())
    }

    pub fn point(&self, code: i16) -> Result<DVec3, Damage> {
        self.points(code)?
            .first()
            .copied()
            .ok_or_else(|| Damage(format!("it has no point of code {code}")))
    }

    /// The record, for a message.
    pub fn place(&self) -> String {
        let handle = self
            .get(5)
            .map_or(String::new(), |handle| format!(" {}", excerpt(handle).trim_matches('"')));
        format!("{}{handle} at line {}", self.kind, self.line)
    }
}
