//! Why a picture was not made.

use crate::shader::ShaderError;
use crate::vulkan::VulkanError;

/// Why a picture was not made.
#[derive(Clone, Debug, thiserror::Error, PartialEq)]
#[non_exhaustive]
pub enum RenderError {
    /// The scene is not valid, or is beyond what the method can draw.
    #[error("{0}")]
    Refused(String),
    /// There is no usable Vulkan device, or it failed.
    #[error("{0}")]
    Device(String),
    /// The device was reset or removed. The renderer cannot be used again.
    #[error("the Vulkan device was lost")]
    DeviceLost,
    /// A shader template did not compile.
    #[error("shader: {0}")]
    Shader(String),
    /// The caller stopped the work.
    #[error("cancelled")]
    Cancelled,
}

impl From<VulkanError> for RenderError {
    fn from(error: VulkanError) -> Self {
        match error {
            VulkanError::DeviceLost => Self::DeviceLost,
            other => Self::Device(other.to_string()),
        }
    }
}

impl From<ShaderError> for RenderError {
    fn from(error: ShaderError) -> Self {
        Self::Shader(error.to_string())
    }
}

pub(super) fn refuse<T>(reason: impl Into<String>) -> Result<T, RenderError> {
    Err(RenderError::Refused(reason.into()))
}
