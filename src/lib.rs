//! Fair Bézier curves: exact tests for monotone curvature, and the regions in which a control
//! point keeps it so.
//!
//! [`geometry`], [`design`] and [`formats`] need no GPU, and are all there is without the default
//! feature `gpu`. That adds `render`, which draws regions with Vulkan.

#![warn(missing_docs)]

pub mod design;
pub mod formats;
pub mod geometry;

#[cfg(feature = "gpu")]
mod cli;
#[cfg(feature = "gpu")]
#[doc(hidden)]
pub mod internals;
#[cfg(feature = "gpu")]
pub mod render;
#[cfg(feature = "gpu")]
mod shader;
#[cfg(feature = "gpu")]
mod viewer;
#[cfg(feature = "gpu")]
mod vulkan;

#[cfg(feature = "gpu")]
#[doc(hidden)]
pub use cli::run;
/// The version of glam whose vectors this crate takes and returns.
pub use glam;
