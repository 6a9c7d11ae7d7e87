//! Files to and from a [`Document`](crate::design::Document): one module for each format.
//!
//! ```
//! use fairway::formats;
//!
//! let folder = tempfile::tempdir()?;
//! let umbrella = formats::open("example:umbrella")?.document;
//! formats::save(folder.path().join("umbrella.step"), &umbrella)?;
//! let again = formats::open(folder.path().join("umbrella.step"))?.document;
//! assert!(again.segments().eq(umbrella.segments()));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod anchors;
mod arcs;
mod atomic;
mod cad;
mod cubics;
mod dxf;
mod edits;
mod error;
mod export;
mod font;
mod glif;
mod guard;
mod iges;
mod import;
mod kind;
#[cfg(feature = "kurbo")]
mod kurbo;
mod mesh;
#[cfg(feature = "mint")]
mod mint;
mod native;
mod obj;
mod opened;
mod options;
mod outline;
mod packed;
mod points;
mod read;
mod read_back;
mod step;
mod svg;
mod table;
mod text;
#[cfg(feature = "cli")]
pub(crate) mod ufo;
mod write;
mod xml_limits;

pub use atomic::Destination;
use atomic::write_atomically;
pub use error::{FileError, FileErrorKind};
#[cfg(feature = "cli")]
pub(crate) use export::in_units_of;
pub use guard::Guard;
pub(crate) use kind::{Format, extension};
#[cfg(feature = "kurbo")]
pub use kurbo::NotInKurbo;
pub use mesh::save_mesh;
pub use opened::{Opened, from_bytes, from_bytes_with, open, open_with};
pub use options::{OpenOptions, SaveOptions};
#[cfg(feature = "cli")]
pub(crate) use outline::outline_json;
pub use outline::save_outline;
pub use points::{PointList, open_points};
pub use read::open_stroke;
pub(crate) use read::read_text;
pub(crate) use text::xml_text;
#[cfg(feature = "cli")]
pub(crate) use write::approximate;
pub use write::{save, save_points, save_with, to_bytes};

/// The largest file that is read, in bytes.
pub const MAX_FILE_BYTES: u64 = 256 << 20;
/// The most bytes that a compressed file may expand to.
pub const MAX_UNPACKED_BYTES: u64 = 128 << 20;
/// The most segments in a file.
pub const MAX_SEGMENTS: usize = 1_000_000;
/// The deepest nesting of groups, blocks and assemblies.
const MAX_NESTING: usize = 100;
/// The most text that placing things again may add to a file.
const MAX_EXPANSION_BYTES: usize = 32 << 20;
