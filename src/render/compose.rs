//! The last pass: the regions' layer, and a canvas over it.

use std::sync::Arc;

use glam::{UVec2, Vec4};

use super::batch::Tile;
use super::pipelines::PipelineStore;
use crate::draw::canvas::Canvas;
use crate::draw::error::RenderError;
use crate::shader::{Program, ViewUniform};
use crate::vulkan::{BufferRange, Draw, Instances, Pipeline, Recorder, Target};

/// The uploaded data of the pass.
pub struct Composition {
    view: BufferRange,
    coverage: BufferRange,
    /// The canvas takes the target's top left.
    area: UVec2,
    layer: Option<Arc<Target>>,
    parts: Vec<(Arc<Pipeline>, BufferRange, usize)>,
}

impl Composition {
    /// `recorder` must have begun the submission that will draw to `target`. A layer that `blends` is
    /// translucent, over what has been drawn.
    pub fn new(
        layer: Option<&Arc<Target>>,
        blends: bool,
        canvas: &Canvas,
        target: &Target,
        pipelines: &mut PipelineStore,
        recorder: &mut Recorder,
    ) -> Result<Self, RenderError> {
        let (size, picture) = (target.size().as_vec2(), canvas.size.as_vec2());
        let view = ViewUniform {
            viewport: Vec4::new(size.x, size.y, 1.0, 0.0),
            origin: picture.extend(0.0).extend(0.0),
            ..ViewUniform::default()
        };
        let mut parts = Vec::new();
        if layer.is_some() {
            let whole = recorder.upload(&[Tile::covering(target.size())])?;
            parts.push((pipelines.get(Program::Backdrop, blends, target.pass())?, whole, 1));
        }
        for (glyphs, instances) in [
            (false, &canvas.ground),
            (true, &canvas.wash),
            (false, &canvas.shapes),
            (true, &canvas.glyphs),
        ] {
            if !instances.is_empty() {
                let pipeline = pipelines.get(Program::Overlay { glyphs }, true, target.pass())?;
                parts.push((pipeline, recorder.upload(instances)?, instances.len()));
            }
        }
        Ok(Self {
            view: recorder.upload(&[view])?,
            coverage: recorder.upload(&canvas.coverage)?,
            area: canvas.size.min(target.size()),
            layer: layer.cloned(),
            parts,
        })
    }

    pub fn draws(&self) -> Vec<Draw<'_>> {
        let draws = self.parts.iter().map(|(pipeline, instances, count)| Draw {
            pipeline,
            buffers: [self.view, self.view, self.coverage],
            image: self.layer.as_ref(),
            instances: Instances::Uploaded(*instances, *count as u32),
            scissor: Some((UVec2::ZERO, self.area)),
        });
        draws.collect()
    }
}
