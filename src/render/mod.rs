//! A [`Scene`] in, an image out. One renderer serves files and the window.
//!
//! A method turns each region into strokes on the host. The [`Renderer`] runs those into a layer,
//! and lays a canvas of lines and text over it.

#![forbid(unsafe_code)]

mod camera;
pub(crate) mod canvas;
pub(crate) mod chart;
pub(crate) mod colour;
pub(crate) mod compose;
mod error;
mod fast;
mod font;
mod image;
pub(crate) mod library;
pub(crate) mod look;
pub(crate) mod overlay;
mod paper;
mod profile;
mod renderer;
mod scene;
mod setup;
mod stroke;
pub(crate) mod trace;

pub(crate) use camera::Lens;
pub use camera::{Camera, Projection};
pub use colour::Colour;
pub use error::RenderError;
pub(crate) use fast::surviving_cells;
pub use image::{Crossing, Picture, Samples};
pub use profile::{Profile, Stage};
pub(crate) use renderer::Layer;
pub use renderer::{Options, Renderer};
pub use scene::{MAX_PIXELS, MAX_STEPS, Method, Region, Scene, View};
pub(crate) use setup::check_degree;

pub use crate::vulkan::{DeviceInfo, DeviceKind, validation_messages};
