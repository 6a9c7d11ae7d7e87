//! Why a file is chosen, and which files may be written for that.

use std::path::Path;

use super::loaded::Loaded;
use super::origin::Origin;
use crate::formats::{Destination, FileError, extension};

/// The extensions of a saved picture.
pub const PICTURES: [&str; 2] = ["png", "svg"];

/// A step that lets go of the document, and so must wait until that is safe.
pub enum Pending {
    New,
    Open(Box<Loaded>),
    Quit,
}

/// What a file is being chosen for.
pub enum Purpose {
    Open,
    /// A picture to trace.
    Underlay,
    /// With the step that waits for the save.
    Save(Option<Pending>),
    /// A copy in another program's format.
    Export {
        flatten: bool,
    },
    /// With its width and height.
    Picture([i32; 2]),
    /// A frame's timings, as a Chrome trace.
    Profile(Box<crate::render::Profile>),
}

impl Purpose {
    /// Whether the file is read, and not written.
    pub fn reads(&self) -> bool {
        matches!(self, Self::Open | Self::Underlay)
    }

    /// The extension of a file that is written, unless the user types another.
    pub fn extension(&self, origin: &Origin) -> Option<String> {
        let own = match self {
            Self::Open | Self::Underlay => return None,
            Self::Save(_) if origin.format_in_place().is_some() => {
                return origin.own_file().map(extension);
            }
            Self::Save(_) | Self::Profile(_) => "json",
            Self::Export { .. } => "dxf",
            Self::Picture(_) => "png",
        };
        Some(own.into())
    }

    /// Asks the document's guard for `path`. Every output of the viewer comes through here.
    pub fn destination(&self, origin: &Origin, path: &Path) -> Result<Destination, FileError> {
        let refuse = |cause: &str| Err(FileError::new(path, cause));
        match self {
            Self::Save(_) if extension(path) != "json" && !origin.edits_in_place(path) => refuse(
                "the name must end in .json, or be of the kind of the SVG, DXF or glyph that was opened; Export, in the File menu, writes the other formats",
            ),
            Self::Picture(_) if !PICTURES.contains(&extension(path).as_str()) => {
                refuse("the name must end in .png or .svg")
            }
            Self::Save(_) => origin.rewrite(path),
            _ => origin.output(path),
        }
    }
}
