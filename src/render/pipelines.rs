//! The pipelines of one device, each compiled when it is first needed.

use std::collections::HashMap;
use std::sync::Arc;

use super::options::Options;
use crate::draw::error::RenderError;
use crate::shader::{Compiler, Program, ShaderStage, Version};
use crate::vulkan::{Device, Instance, Pipeline, PipelineSpec, Pipelines, PixelFormat, RenderPass};

/// The program, and whether it blends.
pub type Key = (Program, bool);

struct Entry {
    pipeline: Arc<Pipeline>,
    /// The templates that it was last tried with, and why they did not replace it.
    version: Version,
    error: Option<String>,
}

/// Makes a store's pipelines on another thread.
pub struct Maker {
    compiler: Compiler,
    shared: Arc<Pipelines>,
    version: Version,
}

/// A pipeline that a [`Maker`] has made for its store.
pub struct Made(Key, Entry);

impl Maker {
    pub fn make(&self, key: Key, pass: &RenderPass) -> Result<Made, RenderError> {
        let pipeline = create(&self.shared, &self.compiler, key, pass)?;
        Ok(Made(key, Entry { pipeline, version: self.version, error: None }))
    }
}

/// A program is always drawn in passes of one format, so that is no part of its key.
pub struct PipelineStore {
    compiler: Compiler,
    shared: Arc<Pipelines>,
    cache_name: String,
    entries: HashMap<Key, Entry>,
    version: Version,
    /// Why a pipeline that was given since [`PipelineStore::refresh`] is older than its templates.
    pub error: Option<String>,
}

impl PipelineStore {
    /// Stores that are alive at once save their pipelines under different `name`s.
    pub fn new(device: &Arc<Device>, compiler: Compiler, name: &str) -> Result<Self, RenderError> {
        let cache_name = format!("{name}-{}", Pipelines::cache_name(device));
        let shared = Pipelines::new(device, &compiler.cache.load(&cache_name).unwrap_or_default())?;
        let version = compiler.templates.version();
        Ok(Self { shared, compiler, cache_name, entries: HashMap::new(), version, error: None })
    }

    /// Looks for templates that have been edited.
    pub fn refresh(&mut self) {
        (self.version, self.error) = (self.compiler.templates.version(), None);
    }

    /// Whether [`PipelineStore::get`] has this one at hand.
    pub fn has(&self, key: Key) -> bool {
        self.entries.get(&key).is_some_and(|entry| entry.version == self.version)
    }

    pub fn maker(&self) -> Maker {
        Maker {
            compiler: self.compiler.clone(),
            shared: self.shared.clone(),
            version: self.version,
        }
    }

    pub fn adopt(&mut self, Made(key, entry): Made) {
        self.entries.entry(key).or_insert(entry);
    }

    /// If edited templates do not compile, this is the last pipeline that did.
    pub fn get(
        &mut self,
        program: Program,
        blends: bool,
        pass: &RenderPass,
    ) -> Result<Arc<Pipeline>, RenderError> {
        let (key, version) = ((program, blends), self.version);
        let entry = match self.entries.remove(&key) {
            Some(entry) if entry.version == version => entry,
            old => match (create(&self.shared, &self.compiler, key, pass), old) {
                (Ok(pipeline), _) => Entry { pipeline, version, error: None },
                (Err(RenderError::Shader(error)), Some(old)) => {
                    Entry { version, error: Some(error), ..old }
                }
                (Err(error), _) => return Err(error),
            },
        };
        self.error = self.error.take().or(entry.error.clone());
        Ok(self.entries.entry(key).or_insert(entry).pipeline.clone())
    }
}

impl Drop for PipelineStore {
    fn drop(&mut self) {
        if let Ok(data) = self.shared.saved()
            && self.compiler.cache.load(&self.cache_name).as_ref() != Some(&data)
        {
            self.compiler.cache.store(&self.cache_name, &data);
        }
    }
}

fn create(
    shared: &Arc<Pipelines>,
    compiler: &Compiler,
    (program, blends): Key,
    pass: &RenderPass,
) -> Result<Arc<Pipeline>, RenderError> {
    let name = &format!("{program:?}");
    if program.is_compute() {
        return Ok(shared.create_compute(name, &compiler.spirv(program, ShaderStage::Compute)?)?);
    }
    Ok(shared.create(&PipelineSpec {
        name,
        vertex: &compiler.spirv(program, ShaderStage::Vertex)?,
        fragment: &compiler.spirv(program, ShaderStage::Fragment)?,
        attributes: program.attributes(),
        points: program.draws_points(),
        blends,
        pass,
    })?)
}

/// The device's name, and its driver's figures for a program. Nothing but the pipeline is made, so
/// a device that can only compile will do.
pub fn statistics(
    options: &Options,
    program: Program,
) -> Result<(String, Vec<(String, f64)>), RenderError> {
    let device =
        Device::with_statistics(Instance::new(options.validate)?, options.device.as_deref())?;
    let pass = RenderPass::offscreen(&device, PixelFormat::Colour)?;
    let pipeline =
        create(&Pipelines::new(&device, &[])?, &options.compiler(), (program, false), &pass)?;
    Ok((device.info().name.clone(), pipeline.statistics()?))
}
