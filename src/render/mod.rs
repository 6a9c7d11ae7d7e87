//! A [`Scene`] in, an image out. One renderer serves files and the window.
//!
//! A method turns each region into strokes on the host. The [`Renderer`] runs those into a layer,
//! and lays a canvas of lines and text over it.
//!
//! ```
//! use fairway::geometry::{Motion, RegionKind};
//! use fairway::glam::UVec2;
//! use fairway::render::{Camera, Options, Region, Renderer, Scene, View};
//!
//! let curve = &fairway::formats::open("example:fig2")?.document.paths[0].segments[0];
//! let motion = Motion::of_point(curve, 2).expect("a cubic has four points");
//! let size = UVec2::new(320, 240);
//! let camera = Camera::for_curve(curve, None).framing(curve.points(), size, 0.6);
//! let scene = Scene::new(camera, size, vec![Region::new(motion, RegionKind::Exact, View::Slice)]);
//! let png = Renderer::new(&Options::default())?.picture(&scene)?.png();
//! assert!(png.starts_with(b"\x89PNG"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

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
