//! The least change that makes a run G2 and takes out its wobbles.
//!
//! A [`Draft`] starts as the [`Original`]'s own segments. `jumps` makes it G2, and `wobbles` takes
//! out its small turns. Both solve a window of a few spans at a time, in `sqp`, so the time is in
//! proportion to the run's length, and what is far from a fault does not move.

mod comb;
mod draft;
mod jumps;
mod layout;
mod legs;
mod original;
mod rounding;
mod search;
mod sqp;
mod starts;
mod subproblem;
mod symmetry;
mod wobbles;

pub use draft::Draft;
pub use layout::Kinds;
pub use original::{CELLS, Original, Segment};
pub use search::Search;
pub use symmetry::{Congruence, Order};
