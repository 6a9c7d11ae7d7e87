//! What is drawn over the regions, with no depth test: curves, points, combs, axes and plots.

mod figure;
mod inset;
mod sketch;

pub use figure::Figure;
pub use inset::legend;
pub use sketch::{Comb, Sketch, subscript};
