//! The document, its paths, and where they touch.

pub mod contact;
pub mod copies;
mod crossings;
mod drawing;
pub mod implied;
mod kinds;
mod path;
mod smoothness;
mod style;
mod units;

pub use crossings::Intersection;
pub use drawing::{Document, Joint, Place};
pub use kinds::CurveKinds;
pub use path::{Animation, Control, Markup, Origin, Path, Placement, Tie};
pub(crate) use smoothness::Marks;
pub use smoothness::Smoothness;
pub use style::Style;
pub use units::Units;
