//! Draws for a window, on the window's device. The pictures stay there.

use std::sync::Arc;

use super::{Detail, Renderer, layer_output};
use crate::Progress;
use crate::draw::canvas::Canvas;
use crate::draw::{RenderError, Scene};
use crate::render::options::Options;
use crate::render::pace::{Pacer, Urgency};
use crate::render::profile::Profile;
use crate::vulkan::{Device, Target};

/// Lavapipe's name for itself.
const LATE_COMPILER: &str = "llvmpipe";

/// A scene's regions, drawn. The renderer reuses the image only once nothing else holds it.
pub struct Preview {
    pub image: Arc<Target>,
    pub profile: Profile,
    /// Its solids may show too much, since their own shaders are still being compiled.
    pub is_draft: bool,
}

impl Renderer {
    /// A renderer whose submissions are short enough for a window to draw between them.
    pub(crate) fn beside_window(
        device: Arc<Device>,
        options: &Options,
    ) -> Result<Self, RenderError> {
        let info = device.info().clone();
        // By name, since another instance may list the devices in another order.
        let twin = Options { device: Some(info.name), ..options.clone() };
        Ok(Self {
            pacer: Pacer::new(info.kind, Urgency::Interactive),
            rehearsal: info.driver.starts_with(LATE_COMPILER).then_some(twin),
            ..Self::on(device, options)?
        })
    }

    /// The scene's regions with no overlay. A coarse picture is left small.
    pub(crate) fn preview(
        &mut self,
        scene: &Scene,
        progress: &Progress,
    ) -> Result<Preview, RenderError> {
        let (size, output) = (self.layer_size(scene), layer_output(scene));
        let mut profile = Profile::start();
        let batches = self.plan(scene, (size, output), Detail::Full, &mut profile, progress)?;
        let draft = if self.must_wait_for(&batches) {
            self.plan(scene, (size, output), Detail::Draft, &mut profile, progress).ok()
        } else {
            None
        };
        let drawn = draft.as_ref().unwrap_or(&batches);
        let layer = self.execute(drawn, size, output, scene.background, profile, progress)?;
        let image = match layer.colour.clone().filter(|_| scene.sampling <= 1.0) {
            Some(image) => image,
            None => self.overlaid(&layer, &Canvas::new(scene.size, 1.0))?,
        };
        // Only now, so that the draft has had the processor to itself.
        if draft.is_some() {
            self.compile_meanwhile(batches, size, output);
        }
        Ok(Preview { image, profile: layer.profile, is_draft: draft.is_some() })
    }
}
