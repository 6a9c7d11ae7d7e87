//! Edits as a designer makes them: selecting, dragging, drawing, joining, rounding and undoing.
//!
//! ```
//! use fairway::design::Place;
//! use fairway::design::edit::{Grip, History, Link};
//! use fairway::glam::DVec3;
//!
//! let original = fairway::formats::open("example:fig6")?.document;
//! let mut history = History::new(original.clone());
//! let anchor = Grip::new(&original, Place::default(), 3, Link::Handles).expect("a point");
//! anchor.place(history.draft(), DVec3::Y)?;
//! assert!(history.commit("move"));
//! assert_eq!(history.document().paths[0].segments[1].start(), DVec3::Y);
//! history.undo();
//! assert_eq!(**history.document(), original);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod anchors;
mod ease;
mod follow;
mod grid;
mod grip;
mod group;
mod history;
mod join;
mod joints;
mod junctions;
mod link;
mod net;
mod node;
mod paths;
mod pen;
mod reach;
mod round;
mod selected;
mod selection;
#[cfg(test)]
mod tests;

pub(crate) use grid::Grid;
pub use grip::Grip;
pub use group::Group;
pub use history::History;
pub use join::{Joined, join, join_among, loose_ends};
pub use link::Link;
pub use paths::PathEnd;
pub use pen::{Anchor, Pen};
pub use round::{RoundError, Rounded, round, round_glyph};
pub use selected::Selected;
pub use selection::Selection;
