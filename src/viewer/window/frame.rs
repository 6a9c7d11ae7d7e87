//! One frame of the window: the panels, the regions, and the curves over them.

use std::sync::Arc;
use std::time::{Duration, Instant};

use glam::UVec2;
use imgui_winit_support::{HiDpiMode, WinitPlatform};
use winit::window::Window;

use super::foreground;
use super::graphics::{Graphics, Supply};
use super::resting::Resting;
use crate::draw::RenderError;
use crate::draw::canvas::Canvas;
use crate::draw::colour::BACKGROUND;
use crate::render::Options;
use crate::render::compose::Composition;
use crate::viewer::panels::layout::Layout;
use crate::viewer::panels::{self, Panels};
use crate::viewer::regions::latest::Regions;
use crate::viewer::regions::painter::Painter;
use crate::viewer::session::state::Session;

/// How long a frame waits for its regions, while the painter keeps up.
pub const PATIENCE: Duration = Duration::from_millis(40);

pub struct Viewer {
    pub session: Session,
    pub regions: Regions,
    pub panels: Panels,
    resting: Resting,
    pub supply: Supply,
    pub imgui: imgui::Context,
    pub platform: WinitPlatform,
    pub window: Arc<Window>,
    title: String,
    last_frame: Instant,
}

impl Viewer {
    pub fn new(
        window: Window,
        options: &Options,
        wake: impl Fn() + Send + 'static,
    ) -> Result<Self, RenderError> {
        let window = Arc::new(window);
        let mut imgui = panels::context();
        let mut platform = WinitPlatform::new(&mut imgui);
        platform.attach_window(imgui.io_mut(), &window, HiDpiMode::Default);
        panels::load_font(&mut imgui, window.scale_factor());
        let supply = Supply::new(window.clone(), options, &mut imgui)?;
        let mut viewer = Self {
            session: Session::new(UVec2::ONE, window.scale_factor()),
            regions: Regions::new(Painter::new(options.clone(), wake)),
            panels: Panels::default(),
            resting: Resting::default(),
            supply,
            imgui,
            platform,
            window,
            title: String::new(),
            last_frame: Instant::now(),
        };
        viewer.share_device();
        viewer.lay_out();
        Ok(viewer)
    }

    fn share_device(&self) {
        if let Some(graphics) = &self.supply.graphics {
            self.regions.painter.move_to(graphics.screen.device().clone());
        }
    }

    /// Whether the last frame found the swapchain out of date, so that another is due.
    pub fn is_stale(&self) -> bool {
        self.is_shown() && self.supply.graphics.as_ref().is_some_and(|own| own.screen.is_stale())
    }

    fn size(&self) -> UVec2 {
        <(u32, u32)>::from(self.window.inner_size()).into()
    }

    pub fn is_shown(&self) -> bool {
        self.size().min_element() > 0 && self.window.is_minimized() != Some(true)
    }

    fn lay_out(&mut self) -> Layout {
        let layout = Layout::new(
            self.size().as_dvec2() / self.session.editor.scale,
            self.session.editor.view.plots,
        );
        self.session.editor.size = (layout.scene * self.session.editor.scale)
            .ceil()
            .as_uvec2()
            .min(self.size())
            .max(UVec2::ONE);
        layout
    }

    /// Draws a frame, and says whether it reached the screen. A lost device is replaced.
    pub fn draw(&mut self, patience: Duration) -> Result<bool, RenderError> {
        if !self.is_shown() {
            return Ok(false);
        }
        if self.supply.renew(&mut self.imgui)? {
            self.share_device();
            self.session.editor.say("The graphics device was reset. Your drawing is as it was.");
        }
        match self.frame(patience) {
            Err(RenderError::DeviceLost) => {
                (self.regions.image, self.resting) = (None, Resting::default());
                self.supply.lose();
                Ok(false)
            }
            outcome => outcome,
        }
    }

    fn frame(&mut self, patience: Duration) -> Result<bool, RenderError> {
        let size = self.size();
        let Some(Graphics { screen, .. }) = &mut self.supply.graphics else { return Ok(false) };
        if self.session.editor.scale != self.window.scale_factor() {
            self.session.editor.scale = self.window.scale_factor();
            panels::load_font(&mut self.imgui, self.session.editor.scale);
            screen.update_fonts(&mut self.imgui)?;
        }
        let layout = self.lay_out();
        // While the pointer holds the scene, the panels cannot change it, so the painter starts now.
        let ask = |session: &Session, painter: &Painter| {
            let (regions, scene) = session.scene();
            (regions, painter.request(&scene))
        };
        let early =
            self.session.gesture.is_some().then(|| ask(&self.session, &self.regions.painter));
        let io = self.imgui.io_mut();
        io.display_size = layout.window.as_vec2().to_array();
        io.update_delta_time(std::mem::replace(&mut self.last_frame, Instant::now()).elapsed());
        self.session.catch_up();
        self.session.advise();
        let ui = self.imgui.new_frame();
        self.panels.build(ui, &layout, &mut self.session, &self.regions);
        self.platform.prepare_render(ui, &self.window);
        let gui = self.imgui.render();

        let (regions, is_awaited) =
            early.unwrap_or_else(|| ask(&self.session, &self.regions.painter));
        self.resting.update(&self.session);
        let canvas =
            foreground::draw(&self.session, &regions, &|place| self.resting.is_live(place));
        // While the painter keeps up, regions and curves move together.
        self.regions
            .update(if is_awaited { patience } else { Duration::ZERO }, &mut self.session.editor);
        if self.regions.painter.is_lost() {
            return Err(RenderError::DeviceLost);
        }
        let has_regions = self.regions.is_showable() && !regions.is_empty();
        let title = self.session.title();
        if self.title != title {
            self.window.set_title(&title);
            self.title = title;
        }

        let Some(Graphics { pipelines, screen }) = &mut self.supply.graphics else {
            return Ok(false);
        };
        let Some(mut frame) = screen.acquire(size)? else { return Ok(false) };
        // While the window is being resized, the image may not be of the size that was laid out.
        let fits = frame.target.size() == size;
        let backdrop = self.regions.image.as_ref().filter(|_| has_regions);
        let mut ground = Canvas::new(canvas.size, canvas.scale);
        if backdrop.is_none() {
            ground.fill_ground(BACKGROUND);
        }
        let is_copied = backdrop
            .is_some_and(|image| image.size() == canvas.size && screen.try_copy(&mut frame, image));
        let backdrop = backdrop.filter(|_| !is_copied);
        let resting = self.resting.image(&self.session, screen, pipelines)?;
        let (target, recorder) = (&frame.target, screen.recorder());
        let behind = Composition::new(backdrop, false, &ground, target, pipelines, recorder)?;
        let before = Composition::new(resting, true, &canvas, target, pipelines, recorder)?;
        self.window.pre_present_notify();
        // Clearing gives the panels their colour far more cheaply than imgui could.
        screen.present(frame, panels::PANEL.0, &[behind.draws(), before.draws()].concat(), gui)?;
        self.supply.count_frame();
        Ok(fits)
    }
}
