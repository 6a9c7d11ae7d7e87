//! The pipelines of one device, each compiled when it is first needed.

use std::collections::HashMap;
use std::sync::Arc;

use super::error::RenderError;
use crate::shader::{Compiler, Program, Stage};
use crate::vulkan::{Device, Pipeline, PipelineSpec, Pipelines, RenderPass};

/// The program, and whether it blends.
type Key = (Program, bool);

/// A program is always drawn in passes of one format, so that is no part of its key.
pub struct Library {
    compiler: Compiler,
    shared: Arc<Pipelines>,
    cache_name: String,
    pipelines: HashMap<Key, Arc<Pipeline>>,
}

impl Library {
    /// Libraries that are alive at once save their pipelines under different `name`s.
    pub fn new(device: &Arc<Device>, compiler: Compiler, name: &str) -> Result<Self, RenderError> {
        let cache_name = format!("{name}-{}", Pipelines::cache_name(device));
        let saved = compiler.cache.load(&cache_name).unwrap_or_default();
        Ok(Self {
            shared: Pipelines::new(device, &saved)?,
            compiler,
            cache_name,
            pipelines: HashMap::new(),
        })
    }

    pub fn get(
        &mut self,
        program: Program,
        blends: bool,
        pass: &RenderPass,
    ) -> Result<Arc<Pipeline>, RenderError> {
        if let Some(pipeline) = self.pipelines.get(&(program, blends)) {
            return Ok(pipeline.clone());
        }
        let pipeline = self.shared.create(&PipelineSpec {
            name: &format!("{program:?}"),
            vertex: &self.compiler.spirv(program, Stage::Vertex)?,
            fragment: &self.compiler.spirv(program, Stage::Fragment)?,
            attributes: program.attributes(),
            blends,
            pass,
        })?;
        self.pipelines.insert((program, blends), pipeline.clone());
        Ok(pipeline)
    }
}

impl Drop for Library {
    fn drop(&mut self) {
        if let Ok(data) = self.shared.saved()
            && self.compiler.cache.load(&self.cache_name).as_ref() != Some(&data)
        {
            self.compiler.cache.store(&self.cache_name, &data);
        }
    }
}
