//! The painter's thread. It draws coarsely while the scene changes, and finely once it rests.

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::mailbox::{Mail, Mailbox, Painting, PictureJob};
use crate::Progress;
use crate::draw::{Method, RenderError, Scene, View, vector};
use crate::formats::extension;
use crate::render::{Options, Preview, Renderer};
use crate::vulkan::Device;

/// The device's time for a frame while things move.
const FRAME_S: f64 = 0.02;
/// The scene must rest this long before it is refined.
const REST: Duration = Duration::from_millis(120);
/// How often a folder of templates is looked at for edits.
const WATCH: Duration = Duration::from_millis(300);
/// Edges are smoothed only if the plain picture takes less than this.
const SMOOTHING_LIMIT_S: f64 = 0.5;
/// The shares of the full resolution that are used. Few, so that images can be reused.
const SAMPLINGS: [f64; 9] = [1.0, 0.7, 0.5, 0.35, 0.25, 0.18, 0.125, 0.09, 0.0625];
/// A scene that has lost this many devices is likely the cause, and is not drawn again.
const MAX_LOSSES: usize = 2;

/// Scenes that cost about the same.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct CostClass {
    is_fast: bool,
    is_solid: bool,
    degree: usize,
}

struct Worker<'a> {
    mailbox: &'a Mailbox,
    options: Options,
    /// `None` from a loss until the window sends another.
    device: Option<Arc<Device>>,
    /// Made when first needed.
    renderer: Option<Renderer>,
    /// What was being drawn at each of the latest losses.
    fatal: Vec<Scene>,
    /// The device's seconds for a picture at full resolution.
    costs: HashMap<CostClass, f64>,
    /// The last picture was a draft, to be drawn again once its shaders are ready.
    is_draft: bool,
    wake: &'a dyn Fn(),
}

/// Answers the mail until it says to quit.
pub fn serve(mailbox: &Mailbox, options: Options, wake: &dyn Fn()) {
    let (device, renderer, fatal, costs, is_draft) = Default::default();
    Worker { mailbox, options, device, renderer, fatal, costs, is_draft, wake }.serve()
}

impl Worker<'_> {
    fn serve(mut self) {
        // The serial and the sampling of the last picture, and the sampling that is to follow it.
        let (mut done, mut finer) = (0, None);
        let templates = self.options.compiler().templates;
        let (mut version, idle) = (
            templates.version(),
            if self.options.glsl_dir.is_some() { WATCH } else { Duration::MAX },
        );
        loop {
            let limit = if finer.is_some() || self.is_draft { REST } else { idle };
            let has_work = |state: &Mail| state.serial != done || !state.jobs.is_empty();
            let mut state = self.mailbox.wait(limit, |state| {
                state.quit
                    || state.new_device.is_some()
                    || (self.device.is_some() && has_work(state))
            });
            if let Some(device) = state.new_device.take() {
                drop(state);
                (self.renderer, self.device) = (None, Some(device));
                continue;
            }
            if self.device.is_none() && !state.quit {
                continue;
            }
            if let Some(job) = state.jobs.pop_front() {
                let is_last_chance = state.quit && self.device.is_none();
                drop(state);
                self.write(job, is_last_chance);
                continue;
            }
            let (scene, serial, false) = (state.wanted.clone(), state.serial, state.quit) else {
                return;
            };
            drop(state);
            let is_edited = std::mem::replace(&mut version, templates.version()) != version;
            let is_compiled =
                self.is_draft && !self.renderer.as_ref().is_some_and(Renderer::is_compiling);
            let is_outdated = serial != done || is_edited || is_compiled;
            let refinement = finer.filter(|_| !is_outdated);
            let Some(scene) = scene.filter(|_| is_outdated || finer.is_some()) else {
                continue;
            };
            if let Some(sampling) = self.paint(&scene, serial, refinement) {
                let is_quick = self
                    .costs
                    .get(&cost_class(&scene))
                    .is_some_and(|cost| *cost < SMOOTHING_LIMIT_S);
                let best = match (self.is_draft, is_quick) {
                    (true, false) => sampling,
                    (false, true) if sampling >= 1.0 => scene.sampling,
                    _ => 1.0,
                };
                (done, finer) = (serial, (sampling < best).then_some(best));
            }
        }
    }

    /// Paints the scene at the sampling `refinement`, or else at one that is quick. Returns the
    /// sampling, or `None` if it gave up for a newer scene, a coarser try or another device.
    fn paint(&mut self, scene: &Scene, serial: u64, refinement: Option<f64>) -> Option<f64> {
        let (class, mailbox, coarsest) =
            (cost_class(scene), self.mailbox, SAMPLINGS[SAMPLINGS.len() - 1]);
        let cost =
            self.costs.get(&class).copied().unwrap_or(if class.is_solid { 1.0 } else { 0.0 });
        let quick = SAMPLINGS
            .into_iter()
            .find(|sampling| cost * sampling * sampling <= FRAME_S)
            .unwrap_or(coarsest);
        let sampling = refinement.unwrap_or(quick);

        // The first submission may hold a driver's compiling, so the pace is judged on the later ones.
        let (mut first, mut foreseen) = (None, None);
        let mut go_on = |share: f64| {
            let (began, then) = *first.get_or_insert((Instant::now(), share));
            let state = mailbox.lock();
            if refinement.is_some() || state.quit {
                return state.serial == serial && !state.quit;
            }
            let elapsed = began.elapsed().as_secs_f64();
            foreseen =
                (elapsed > 3.0 * FRAME_S && sampling > coarsest).then(|| elapsed / (share - then));
            foreseen.is_none()
        };
        let outcome = self.draw(scene, |renderer| {
            let progress = Progress::with_listener(|share| {
                if go_on(share) { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
            renderer.preview(&Scene { sampling, ..scene.clone() }, &progress)
        });
        // The wall time would count the window's frames too, where they share the queue.
        let seconds = outcome.as_ref().map_or(foreseen, |Preview { profile, .. }| {
            profile.device_s().or(Some(profile.wall_s - profile.host_s()))
        });
        if let Some(seconds) = seconds.filter(|_| sampling <= 1.0) {
            self.costs.insert(class, seconds / (sampling * sampling));
        }
        if matches!(outcome, Err(RenderError::Cancelled | RenderError::DeviceLost)) {
            return None;
        }
        self.is_draft = outcome.as_ref().is_ok_and(|preview| preview.is_draft);
        let sampling = if outcome.is_ok() { sampling } else { f64::INFINITY };
        let shader_error =
            self.renderer.as_ref().and_then(Renderer::shader_error).map(String::from);
        mailbox.change(|state| {
            // The window can show no image of a device that it has left.
            if state.new_device.is_none() {
                state.painting = Some(Painting { serial, sampling, outcome, shader_error });
                state.answered = serial;
            }
        });
        (self.wake)();
        Some(sampling)
    }

    /// A job that a loss cuts short waits for the next device, unless this `is_last_chance`.
    fn write(&mut self, job: PictureJob, is_last_chance: bool) {
        let bytes = if extension(job.file.path()) == "svg" {
            vector::svg(&job.scene, &job.canvas, &Progress::new()).map(String::into_bytes)
        } else {
            self.draw(&job.scene, |renderer| {
                let layer = renderer.layer(&job.scene, &Progress::new())?;
                Ok(renderer.compose(&layer, &job.canvas)?.png())
            })
        };
        let report = match bytes {
            Err(RenderError::DeviceLost) if !is_last_chance => {
                return self.mailbox.change(|state| state.jobs.push_front(job));
            }
            Err(error) => Err(error.to_string()),
            Ok(bytes) => job.file.write(bytes).map_err(|error| error.to_string()),
        };
        self.mailbox.change(|state| state.reports.push(report.map(|()| job.file.path().into())));
        (self.wake)();
    }

    /// Does `work` on `scene`, and tells the window if that loses the device.
    fn draw<T>(
        &mut self,
        scene: &Scene,
        work: impl FnOnce(&mut Renderer) -> Result<T, RenderError>,
    ) -> Result<T, RenderError> {
        if self.fatal.iter().filter(|fatal| *fatal == scene).count() >= MAX_LOSSES {
            return Err(RenderError::Device("drawing them keeps resetting the device".into()));
        }
        let device = self.device.clone().ok_or(RenderError::DeviceLost)?;
        let renderer = self.renderer.take();
        let renderer = renderer.map_or_else(|| Renderer::beside_window(device, &self.options), Ok);
        let outcome = renderer.and_then(|renderer| work(self.renderer.insert(renderer)));
        if matches!(outcome, Err(RenderError::DeviceLost)) {
            (self.renderer, self.device) = (None, None);
            self.fatal.retain(|fatal| fatal == scene);
            self.fatal.push(scene.clone());
            // The window may have noticed first.
            self.mailbox.change(|state| state.is_lost = state.new_device.is_none());
            (self.wake)();
        }
        outcome
    }
}

fn cost_class(scene: &Scene) -> CostClass {
    let spans = scene.regions.iter().flat_map(|region| region.motion.spans());
    let is_solid = scene.regions.iter().any(|region| region.view != View::Slice);
    let degree = spans.map(|span| span.curve().degree()).max().unwrap_or(0);
    CostClass { is_fast: scene.method == Method::Fast, is_solid, degree }
}
