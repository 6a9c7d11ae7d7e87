//! `fairway::render`.

use std::convert::identity;
use std::fmt::{Debug, Display};
use std::path::PathBuf;

use fairway::glam::{DVec3, UVec2};
use fairway::render::{
    Camera, Colour, Crossing, Cull, DeviceInfo, DeviceKind, MAX_PIXELS, MAX_STEPS, Method, Options,
    Picture, Profile, Projection, Region, RenderError, Renderer, Samples, Scene, Stage, View,
    validation_messages,
};
use fairway::{Progress, draw};
use serde::Serialize;

use super::Auto;

const _: u64 = MAX_PIXELS;
const _: u32 = MAX_STEPS;

const _: fn() -> Vec<String> = validation_messages;

// These are the types of `draw`, under a second path.
const _: fn(draw::Camera) -> Camera = identity;
const _: fn(draw::Colour) -> Colour = identity;
const _: fn(draw::Method) -> Method = identity;
const _: fn(draw::Picture) -> Picture = identity;
const _: fn(draw::Projection) -> Projection = identity;
const _: fn(draw::Region) -> Region = identity;
const _: fn(draw::RenderError) -> RenderError = identity;
const _: fn(draw::Scene) -> Scene = identity;
const _: fn(draw::View) -> View = identity;

implements!(Crossing: Clone, Copy, Debug, PartialEq, Auto);
fields! { Crossing { position: DVec3, inside: bool } }

implements!(Cull: Clone, Copy, Debug, Default, PartialEq, Eq, Auto);
variants! { Cull { Host, Device, Auto } }

implements!(DeviceInfo: Clone, Debug, Serialize, Auto);
fields! { DeviceInfo {
    index: usize, name: String, kind: DeviceKind, driver: String, vulkan: String, usable: bool,
} }

implements!(DeviceKind: Clone, Copy, Debug, PartialEq, Eq, PartialOrd);
implements!(DeviceKind: Ord, Display, Serialize, Auto);
all_variants! { DeviceKind { Discrete, Integrated, Other, Software } }

implements!(Options: Clone, Debug, Default, Auto);
fields! { Options { device: Option<String>, validate: bool, glsl_dir: Option<PathBuf> } }
fields! { Options { cull: Cull } }

implements!(Profile: Clone, Debug, Auto);
fields! { Profile {
    host: Vec<Stage>, device: Vec<Stage>, compile_s: f64, wall_s: f64, longest_submission_s: f64,
    shaded_pixels: u64,
} }
const _: fn(&Profile) -> f64 = Profile::host_s;
const _: fn(&Profile) -> Option<f64> = Profile::device_s;

implements!(Renderer: Send, Sync, Unpin);
const _: fn() -> Result<Vec<DeviceInfo>, RenderError> = Renderer::devices;
const _: fn(&Options) -> Result<Renderer, RenderError> = Renderer::new;
const _: fn(&Renderer) -> &DeviceInfo = Renderer::device;
const _: fn(&Renderer) -> Option<&str> = Renderer::shader_error;
const _: fn(&mut Renderer, &Scene) -> Result<Picture, RenderError> = Renderer::picture;
const _: fn(&mut Renderer, &Scene) -> Result<Samples, RenderError> = Renderer::samples;
const _: fn(&Renderer) -> bool = Renderer::culls_on_device;
const _: fn(&mut Renderer, Cull) = Renderer::set_cull;
const _: fn(&mut Renderer, &Scene, &Progress<'_>) -> Result<Picture, RenderError> =
    Renderer::picture_with;

implements!(Samples: Clone, Debug, Auto);
const _: fn(&Samples) -> UVec2 = Samples::size;
const _: fn(&Samples) -> &[Option<Crossing>] = Samples::crossings;
const _: fn(&Samples) -> Vec<u8> = Samples::npy;

implements!(Stage: Clone, Copy, Debug, Serialize, Auto);
fields! { Stage { name: &'static str, start_s: f64, duration_s: f64 } }
