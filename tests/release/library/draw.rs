//! `fairway::draw`.

use std::error::Error;
use std::fmt::{Debug, Display};

use fairway::Cancelled;
use fairway::draw::{
    Camera, Colour, MAX_PIXELS, MAX_STEPS, Method, Picture, Projection, Region, RenderError, Scene,
    View,
};
use fairway::geometry::{Bezier, Bounds, Motion, RegionError, RegionKind};
use fairway::glam::{DVec2, DVec3, UVec2};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Auto;

const _: u64 = MAX_PIXELS;
const _: u32 = MAX_STEPS;

implements!(Camera: Clone, Copy, Debug, PartialEq, Serialize, DeserializeOwned, Auto);
literal! { Camera { eye: DVec3, target: DVec3, up: DVec3, projection: Projection } }
const _: fn(DVec3, DVec3) -> Camera = Camera::looking;
const _: fn(&Bezier, Option<DVec3>) -> Camera = Camera::for_curve;
const _: fn(Camera, &[DVec3], UVec2, f64) -> Camera = Camera::framing;
const _: fn(&Camera, UVec2, DVec2) -> Result<(DVec3, DVec3), RenderError> = Camera::ray;

implements!(Colour: Clone, Copy, Debug, PartialEq, Auto);
literal! { Colour { 0: [f32; 4] } }
const fn _colour_hex(code: u32) -> Colour {
    Colour::hex(code)
}
const fn _colour_of_point(index: usize) -> Colour {
    Colour::of_point(index)
}
const fn _colour_with_opacity(this: Colour, opacity: f32) -> Colour {
    Colour::with_opacity(this, opacity)
}

implements!(Method: Clone, Copy, Debug, Default, PartialEq, Eq, Auto);
all_variants! { Method { Fast, Paper { steps: u32 } } }

implements!(Picture: Clone, Debug, PartialEq, Auto);
const _: fn(&Picture) -> UVec2 = Picture::size;
const _: fn(&Picture) -> &[[u8; 4]] = Picture::pixels;
const _: fn(&Picture) -> Vec<u8> = Picture::png;

implements!(Projection: Clone, Copy, Debug, Default, PartialEq, Serialize, DeserializeOwned, Auto);
all_variants! { Projection { Perspective(f64), Orthographic(f64) } }

implements!(Region: Clone, Debug, PartialEq, Auto);
fields! { Region {
    motion: Motion, kind: RegionKind, view: View, colour: Colour, rising_colour: Colour,
} }
const _: fn(Motion, RegionKind, View) -> Region = Region::new;
const _: fn(Region, Colour) -> Region = Region::tinted;
const _: fn(Region) -> Region = Region::translucent;

implements!(RenderError: Clone, Debug, PartialEq, Display, Error, From<Cancelled>);
implements!(RenderError: From<RegionError>, Auto);
variants! { RenderError { Refused(String), Device(String), DeviceLost, Shader(String), Cancelled } }

implements!(Scene: Clone, Debug, PartialEq, Auto);
fields! { Scene {
    camera: Camera, size: UVec2, regions: Vec<Region>, method: Method, stripes: bool,
    heat_map: bool, sampling: f64, background: Colour, line_scale: f64,
} }
const _: fn(Camera, UVec2, Vec<Region>) -> Scene = Scene::new;
const _: fn(&Scene) -> Result<(), RenderError> = Scene::validate;

implements!(View: Clone, Copy, Debug, PartialEq, Auto);
all_variants! { View { Slice, Solid(Bounds) } }
