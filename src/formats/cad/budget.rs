//! A bound on reading the same entities again and again, and on the size of one.

use std::cell::{Cell, OnceCell};

use crate::formats::error::Problem;
use crate::formats::import::{Damage, too_many_segments};
use crate::formats::{MAX_EXPANSION_BYTES, MAX_SEGMENTS};

/// An ordinary file's entities are each read a few times: a vertex once for each of its edges.
const READINGS: usize = 8;

pub struct Budget {
    /// The bytes that may still be read.
    left: Cell<usize>,
    /// Why the whole file is to be refused. Nothing is read after that.
    excess: OnceCell<Problem>,
}

impl Budget {
    pub fn for_file(bytes: usize) -> Self {
        let left = bytes.saturating_mul(READINGS).saturating_add(MAX_EXPANSION_BYTES);
        Self { left: left.into(), excess: OnceCell::new() }
    }

    pub fn spend(&self, bytes: usize) -> Result<(), Damage> {
        let left = self.left.replace(self.left.get().saturating_sub(bytes));
        self.require(bytes <= left, || {
            Problem::too_large(format_args!(
                "its references expand to more than the limit of {} MiB and {READINGS} times its size",
                MAX_EXPANSION_BYTES >> 20
            ))
        })
    }

    /// Ends the reading if one curve comes to more pieces than a whole file may have segments.
    pub fn hold(&self, pieces: usize) -> Result<(), Damage> {
        self.require(pieces <= MAX_SEGMENTS, too_many_segments)
    }

    /// Ends the reading, unless something `is_within` its limit.
    pub fn require(&self, is_within: bool, excess: impl FnOnce() -> Problem) -> Result<(), Damage> {
        if !is_within {
            self.excess.get_or_init(excess);
        }
        self.excess.get().map_or(Ok(()), |_| Err("the file is beyond a limit".into()))
    }

    /// Whether all spending has succeeded. If not, the whole file is refused.
    pub fn check(&self) -> Result<(), Problem> {
        self.excess.get().cloned().map_or(Ok(()), Err)
    }
}
