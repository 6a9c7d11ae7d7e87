//! Templates in `glsl/`, to GLSL for a degree and rationality, to SPIR-V.

#![forbid(unsafe_code)]

pub mod cache;
mod compile;
mod generate;
mod program;
mod template;
mod trace;
mod view;

pub use compile::{Compiler, Stage};
pub use program::{Curves, Output, Program, Shape};
pub use template::{Templates, Version};
pub use view::ViewUniform;

/// A template that could not be read, expanded or compiled.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct ShaderError(String);
