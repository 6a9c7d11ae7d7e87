//! Turns a scene into batches, and those into pictures and samples.

mod compiling;
mod floor;
mod preview;

use std::sync::Arc;
use std::time::Instant;

use glam::{UVec2, Vec4};

use super::batch::{Batch, Coverage, Onto};
use super::closeness::Closeness;
use super::compose::Composition;
use super::device_cull::passes::{Culler, Workspace};
use super::fast::{Frame, Prepared};
use super::pace::{Pacer, Urgency};
use super::paper;
use super::pipelines::PipelineStore;
use super::profile::Profile;
use super::run::{Layer, Run};
use super::samples::Samples;
use super::setup::Setup;
use crate::draw::camera::Lens;
use crate::draw::canvas::Canvas;
use crate::draw::colour::Colour;
use crate::draw::error::{RenderError, refuse};
use crate::draw::picture::Picture;
use crate::draw::scene::{MAX_PIXELS, Method, Scene};

use super::options::{Cull, Options};
use crate::Progress;
use crate::shader::Output;
use crate::shader::culling::TABLE_VECTORS;
use crate::vulkan::{
    Device, DeviceInfo, Instance, Pipeline, PixelFormat, Recorder, RenderPass, Target,
};

use compiling::Compiling;
pub use preview::Preview;

#[derive(Clone, Copy, PartialEq)]
enum Detail {
    Full,
    /// Exact solids are only [drafted](Prepared::draft).
    Draft,
}

/// Draws scenes on one Vulkan device.
pub struct Renderer {
    device: Arc<Device>,
    store: PipelineStore,
    recorder: Recorder,
    /// For [`PixelFormat::Colour`] and [`PixelFormat::Float`].
    passes: [Arc<RenderPass>; 2],
    targets: Vec<Arc<Target>>,
    /// The last frame's preparation, which holds while only the camera moves.
    prepared: Vec<Arc<Prepared>>,
    pacer: Pacer,
    /// How to open a device on which to rehearse new shaders, if they need that.
    rehearsal: Option<Options>,
    compiling: Compiling,
    cull: Cull,
    workspace: Option<Workspace>,
}

impl Renderer {
    /// The Vulkan devices of this machine.
    pub fn devices() -> Result<Vec<DeviceInfo>, RenderError> {
        Ok(Instance::new(false)?.devices()?)
    }

    /// Opens a device. No display is needed.
    pub fn new(options: &Options) -> Result<Self, RenderError> {
        let device = Device::headless(Instance::new(options.validate)?, options.device.as_deref())?;
        Self::on(device, options)
    }

    fn on(device: Arc<Device>, options: &Options) -> Result<Self, RenderError> {
        let passes = [
            RenderPass::offscreen(&device, PixelFormat::Colour)?,
            RenderPass::offscreen(&device, PixelFormat::Float)?,
        ];
        Ok(Self {
            store: PipelineStore::new(&device, options.compiler(), "regions")?,
            recorder: Recorder::new(&device)?,
            passes,
            targets: Vec::new(),
            prepared: Vec::new(),
            pacer: Pacer::new(device.info().kind, Urgency::Offline),
            rehearsal: None,
            compiling: Compiling::default(),
            cull: options.cull,
            workspace: None,
            device,
        })
    }

    /// The device in use.
    pub fn device(&self) -> &DeviceInfo {
        self.device.info()
    }

    /// Whether [`Options::cull`] has come to mean the device. One whose uniform buffers hold less than
    /// 64 KiB cannot cull.
    pub fn culls_on_device(&self) -> bool {
        self.cull.is_on(self.device().kind)
            && self.device.max_uniform_bytes() >= TABLE_VECTORS * size_of::<Vec4>()
    }

    /// Changes [`Options::cull`] for the frames to come.
    pub fn set_cull(&mut self, cull: Cull) {
        self.cull = cull;
        self.forget();
    }

    /// Why the last frame was drawn with an older shader than [`Options::glsl_dir`] now holds.
    pub fn shader_error(&self) -> Option<&str> {
        self.store.error.as_deref()
    }

    /// The scene's regions on a plain background.
    pub fn picture(&mut self, scene: &Scene) -> Result<Picture, RenderError> {
        self.picture_with(scene, &Progress::new())
    }

    /// [`Renderer::picture`], with progress after each submission to the device.
    pub fn picture_with(
        &mut self,
        scene: &Scene,
        progress: &Progress,
    ) -> Result<Picture, RenderError> {
        let layer = self.layer(scene, progress)?;
        self.compose(&layer, &Canvas::new(scene.size, 1.0))
    }

    /// What the ray through each pixel's centre finds, in a scene of one region.
    pub fn samples(&mut self, scene: &Scene) -> Result<Samples, RenderError> {
        self.samples_after(scene, None, &Progress::new())
    }

    /// [`Renderer::samples`], taken from `layer` if drawing that made them.
    pub(crate) fn samples_after(
        &mut self,
        scene: &Scene,
        layer: Option<&Layer>,
        progress: &Progress,
    ) -> Result<Samples, RenderError> {
        let [region] = &scene.regions[..] else { return refuse("raw samples are of one region") };
        let at_hand = layer
            .and_then(|layer| layer.samples.clone())
            .filter(|target| target.size() == scene.size);
        let target = match at_hand {
            Some(target) => Some(target),
            None => self.draw(scene, scene.size, Output::Raw, progress)?.samples,
        };
        let texels = target.map(|target| self.recorder.download(&target)).transpose()?;
        let lens = Lens::new(&scene.camera, scene.size)?;
        Ok(Samples::decode(texels.unwrap_or_default(), &Setup::new(region, scene.method)?, &lens))
    }

    /// Draws the scene's regions.
    pub(crate) fn layer(
        &mut self,
        scene: &Scene,
        progress: &Progress,
    ) -> Result<Layer, RenderError> {
        self.draw(scene, self.layer_size(scene), layer_output(scene), progress)
    }

    fn layer_size(&self, scene: &Scene) -> UVec2 {
        let sampled = (scene.size.as_dvec2() * scene.sampling).ceil().as_uvec2().max(UVec2::ONE);
        let fits = sampled.max_element() <= self.device.max_side()
            && sampled.as_u64vec2().element_product() <= MAX_PIXELS;
        if fits { sampled } else { scene.size }
    }

    /// The layer with a canvas over it.
    pub(crate) fn compose(
        &mut self,
        layer: &Layer,
        canvas: &Canvas,
    ) -> Result<Picture, RenderError> {
        let target = self.overlaid(layer, canvas)?;
        let picture = if layer.background.0[3] < 1.0 { Picture::translucent } else { Picture::new };
        Ok(picture(canvas.size, self.recorder.download(&target)?))
    }

    fn overlaid(&mut self, layer: &Layer, canvas: &Canvas) -> Result<Arc<Target>, RenderError> {
        self.check_size(canvas.size)?;
        let target = self.target(PixelFormat::Colour, canvas.size)?;
        self.recorder.begin()?;
        let overlay = Composition::new(
            layer.colour.as_ref(),
            false,
            canvas,
            &target,
            &mut self.store,
            &mut self.recorder,
        )?;
        self.recorder.pass(
            "overlay",
            &target,
            Some(layer.background.premultiplied()),
            &overlay.draws(),
        )?;
        self.recorder.finish()?;
        Ok(target)
    }

    /// Drops the preparation that the next frame could have reused.
    pub(crate) fn forget(&mut self) {
        self.prepared.clear();
    }

    fn check_size(&self, size: UVec2) -> Result<(), RenderError> {
        match self.device.max_side() {
            most if size.max_element() > most => {
                refuse(format!("this device draws at most {most} pixels along a side"))
            }
            _ => Ok(()),
        }
    }

    fn draw(
        &mut self,
        scene: &Scene,
        size: UVec2,
        output: Output,
        progress: &Progress,
    ) -> Result<Layer, RenderError> {
        let mut profile = Profile::start();
        let batches = self.plan(scene, (size, output), Detail::Full, &mut profile, progress)?;
        self.execute(&batches, size, output, scene.background, profile, progress)
    }

    /// Compiles what the batches need, and runs them into a new layer.
    fn execute(
        &mut self,
        batches: &[Batch],
        size: UVec2,
        output: Output,
        background: Colour,
        mut profile: Profile,
        progress: &Progress,
    ) -> Result<Layer, RenderError> {
        let compiling = Instant::now();
        self.rehearse(batches, size, output)?;
        let pipelines = batches.iter().map(|batch| self.pipeline(batch));
        let pipelines = pipelines.collect::<Result<Vec<_>, _>>()?;
        let cullers =
            batches.iter().map(|batch| self.culler(batch)).collect::<Result<Vec<_>, _>>()?;
        profile.compile_s = compiling.elapsed().as_secs_f64();

        let needs_samples = batches.iter().any(|batch| batch.onto == Onto::Samples);
        let mut layer = Layer {
            colour: (output != Output::Raw)
                .then(|| self.target(PixelFormat::Colour, size))
                .transpose()?,
            samples: needs_samples.then(|| self.target(PixelFormat::Float, size)).transpose()?,
            profile,
            background,
        };
        Run::new(&mut self.recorder, &mut self.pacer, &mut layer, size)
            .all(batches, &pipelines, &cullers, progress)?;
        Ok(layer)
    }

    fn pipeline(&mut self, batch: &Batch) -> Result<Arc<Pipeline>, RenderError> {
        let pass = &self.passes[usize::from(batch.onto == Onto::Samples)];
        let (program, blends) = batch.key();
        self.store.get(program, blends, pass)
    }

    /// The compute passes that list a batch's tiles, if the device does.
    fn culler(&mut self, batch: &Batch) -> Result<Option<Culler>, RenderError> {
        let Coverage::Listed(list) = &batch.coverage else { return Ok(None) };
        let workspace = Workspace::new(&self.device, &list.plan, self.workspace.as_ref())?;
        self.workspace = Some(workspace.clone());
        let pipeline = |program| self.store.get(program, false, &self.passes[0]);
        Culler::new(list, batch.program, workspace, pipeline).map(Some)
    }

    fn plan(
        &mut self,
        scene: &Scene,
        (size, output): (UVec2, Output),
        detail: Detail,
        profile: &mut Profile,
        progress: &Progress,
    ) -> Result<Vec<Batch>, RenderError> {
        self.store.refresh();
        scene.validate()?;
        self.check_size(size)?;
        let lens = Lens::new(&scene.camera, size)?;
        let earlier = std::mem::take(&mut self.prepared);
        let mut batches = Vec::new();
        for (_, region) in scene.back_to_front(&lens) {
            let setup = Setup::new(region, scene.method)?;
            let Some(view) = setup.uniform(region, scene, &lens)? else { continue };
            let onto = match output {
                Output::Raw => Onto::Samples,
                Output::Colour if region.is_translucent() => Onto::LayerBlended,
                _ => Onto::Layer,
            };
            if scene.method == Method::Fast {
                let kept = earlier.iter().find(|prepared| prepared.setup == setup);
                let prepared = match (detail, kept) {
                    (Detail::Draft, _) => Arc::new(Prepared::draft(setup, profile)),
                    (_, Some(kept)) => kept.clone(),
                    _ => Arc::new(Prepared::new(setup, self.culls_on_device(), profile)),
                };
                let frame = Frame { prepared: &prepared, lens: &lens, view, output, onto };
                batches.extend(frame.batches(profile, progress)?);
                self.prepared.extend((detail == Detail::Full).then_some(prepared));
            } else {
                Closeness::new(&setup, &lens).check_for_paper(&setup)?;
                batches
                    .extend(profile.time("tables", || paper::batches(&setup, view, output, onto))?);
            }
        }
        let most = self.device.max_uniform_bytes();
        if batches.iter().any(|batch| size_of_val(&batch.table[..]) > most) {
            return refuse(
                "this many spans of this degree do not fit in the device's uniform buffer",
            );
        }
        Ok(batches)
    }

    /// An image that nothing else holds. Idle images of another size are freed.
    fn target(&mut self, format: PixelFormat, size: UVec2) -> Result<Arc<Target>, RenderError> {
        let pass = &self.passes[format as usize];
        let is_idle = |target: &Arc<Target>| {
            Arc::strong_count(target) == 1 && Arc::ptr_eq(target.pass(), pass)
        };
        self.targets.retain(|target| !is_idle(target) || target.size() == size);
        if let Some(target) = self.targets.iter().find(|target| is_idle(target)) {
            return Ok(target.clone());
        }
        let target = Target::new(pass, &format!("{format:?} layer"), size)?;
        self.targets.push(target.clone());
        Ok(target)
    }
}

fn layer_output(scene: &Scene) -> Output {
    if scene.heat_map { Output::Work } else { Output::Colour }
}

#[cfg(test)]
mod tests;
