//! Every public item, at its released path. The compiler makes these checks; nothing runs.
//!
//! A function is coerced to a pointer of its exact type. One that is generic or `const`, or returns
//! `impl Trait`, or whose type has a lifetime, is called from a function with the same signature.

// Signatures are spelt out as they were released.
#![allow(clippy::type_complexity)]

use std::panic::{RefUnwindSafe, UnwindSafe};

/// All the auto traits, which a private field can take away.
trait Auto: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}

impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Auto for T {}

macro_rules! implements {
    ($type:ty: $($bound:path),+) => {
        const _: () = {
            const fn check<T: $($bound +)+>() {}
            check::<$type>()
        };
    };
}

/// A struct has these public fields, and may have others.
macro_rules! fields {
    ($name:ty { $($field:tt: $type:ty),+ $(,)? }) => {
        $(const _: fn(&$name) -> *const $type = |value| &raw const value.$field;)+
    };
}

/// A struct has just these fields, so a literal makes it.
macro_rules! literal {
    ($name:ident { $($field:tt: $type:ty),+ $(,)? }) => {
        fields! { $name { $($field: $type),+ } }
        const _: fn($name) -> $name = |value| $name { $($field: value.$field),+ };
    };
}

/// An enum has these variants, and may have others.
macro_rules! variants {
    ($name:ident { $($variant:ident $(($($item:ty),+))? $({ $($field:ident: $type:ty),+ })?),+ $(,)? }) => {
        $(const _: fn($($($item),+)? $($($type),+)?) -> $name =
            variants!(@make $name $variant $(($($item),+))? $({ $($field),+ })?);)+
    };
    (@make $name:ident $variant:ident) => { || $name::$variant };
    (@make $name:ident $variant:ident ($($item:ty),+)) => { $name::$variant };
    (@make $name:ident $variant:ident { $($field:ident),+ }) => {
        |$($field),+| $name::$variant { $($field),+ }
    };
}

/// An enum has just these variants, so a match needs no wildcard.
macro_rules! all_variants {
    ($name:ident { $($variant:ident $(($($item:ty),+))? $({ $($field:ident: $type:ty),+ })?),+ $(,)? }) => {
        variants! { $name { $($variant $(($($item),+))? $({ $($field: $type),+ })?),+ } }
        const _: fn($name) = |value| match value {
            $($name::$variant { .. } => {})+
        };
    };
}

mod class_a;
mod design;
#[cfg(feature = "cli")]
mod draw;
mod edit;
mod examples;
mod fair;
mod fit;
mod formats;
mod geometry;
#[cfg(feature = "kurbo")]
mod kurbo;
mod lift;
#[cfg(feature = "mint")]
mod mint;
mod progress;
mod random;
#[cfg(feature = "gpu")]
mod render;
mod report;
mod smooth;

// The re-exported glam is the one that the signatures use.
const _: fn(f64, f64, f64) -> fairway::glam::DVec3 = fairway::glam::dvec3;
