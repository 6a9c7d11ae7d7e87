//! What is drawn over the regions, with no depth test: curves, points, combs, axes and plots.

mod artwork;
mod comb;
mod figure;
mod flatten;
mod inset;
mod inspection;
mod legend;
mod scan;
mod space;

pub use comb::Comb;
pub use figure::Figure;
pub use inspection::{Inspection, Panel};
pub use legend::legend;
pub use space::SpaceCanvas;
