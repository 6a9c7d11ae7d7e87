//! The event loop. It sleeps until there is input, a new picture or an autosave to make.

use std::time::{Duration, Instant};

use imgui::ClipboardBackend;
use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::{Event, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoopProxy};
use winit::window::{Window, WindowId};

#[cfg(target_os = "linux")]
use super::drops::Drops;
use super::frame::{PATIENCE, Viewer};
use super::{connection, input};
use crate::draw::RenderError;
use crate::render::Options;
use crate::viewer::files::autosave::{Autosave, state_folder};
use crate::viewer::files::desktop;
use crate::viewer::files::loaded::Loaded;
use crate::viewer::files::purpose::Pending;
use crate::viewer::files::recent::Recent;
use crate::viewer::session::dialog::Dialog;
use crate::viewer::session::state::Request;

/// The window's first size, in points.
pub const WINDOW_SIZE: [u32; 2] = [1280, 800];
/// imgui needs this many frames to settle after input.
const SETTLING_FRAMES: u32 = 3;
/// How often other threads are asked for their results.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);
/// On a screen that is too small for that size, the window leaves this share for the desktop's own bars.
const SCREEN_MARGIN: f64 = 0.1;

/// Takes over a viewer, in place of a user.
pub type Script<'a> = &'a mut dyn FnMut(&mut Viewer) -> Result<(), RenderError>;

pub struct Launch<'a> {
    pub file: Loaded,
    pub options: Options,
    pub script: Option<Script<'a>>,
}

/// Opens the window, and returns when it is closed.
pub fn run(launch: Launch) -> Result<(), RenderError> {
    let event_loop = connection::event_loop()?;
    let mut app = App {
        launch: Some(launch),
        viewer: None,
        proxy: event_loop.create_proxy(),
        autosave: Autosave::in_folder(state_folder()),
        is_work_kept: false,
        #[cfg(target_os = "linux")]
        drops: None,
        frames_owed: 0,
        outcome: Ok(()),
    };
    let ended = event_loop.run_app(&mut app).map_err(connection::no_window);
    std::mem::replace(&mut app.outcome, Ok(())).and(ended).map_err(|error| {
        if app.is_work_kept {
            RenderError::Device(format!(
                "{error}; your unsaved work will be offered at the next start"
            ))
        } else {
            error
        }
    })
}

/// [`WINDOW_SIZE`], as far as the screen has room for it.
fn first_size(event_loop: &ActiveEventLoop) -> LogicalSize<f64> {
    let monitor = event_loop.primary_monitor().or_else(|| event_loop.available_monitors().next());
    let screen = monitor.map(|own| own.size().to_logical::<f64>(own.scale_factor()));
    let fitted = |wanted: u32, room: Option<f64>| {
        room.filter(|room| (1.0..wanted.into()).contains(room))
            .map_or(wanted.into(), |room| (room * (1.0 - SCREEN_MARGIN)).round())
    };
    LogicalSize::new(
        fitted(WINDOW_SIZE[0], screen.map(|own| own.width)),
        fitted(WINDOW_SIZE[1], screen.map(|own| own.height)),
    )
}

struct App<'a> {
    launch: Option<Launch<'a>>,
    /// Gone once the user has quit.
    viewer: Option<Viewer>,
    proxy: EventLoopProxy<()>,
    autosave: Autosave,
    /// Whether unsaved work was copied as the event loop ended.
    is_work_kept: bool,
    #[cfg(target_os = "linux")]
    drops: Option<Drops>,
    frames_owed: u32,
    outcome: Result<(), RenderError>,
}

impl App<'_> {
    fn start(&mut self, event_loop: &ActiveEventLoop, launch: Launch) -> Result<(), RenderError> {
        let attributes = Window::default_attributes()
            .with_title("Fairway")
            .with_inner_size(first_size(event_loop))
            .with_min_inner_size(LogicalSize::new(640, 440));
        let window = event_loop.create_window(attributes).map_err(connection::no_window)?;
        let proxy = self.proxy.clone();
        let wake = move || proxy.send_event(()).unwrap_or(());
        let mut viewer = Viewer::new(window, &launch.options, wake.clone())?;
        viewer.session.proceed(Pending::Open(Box::new(launch.file)));
        if let Some(script) = launch.script {
            event_loop.exit();
            return script(&mut viewer);
        }
        #[cfg(target_os = "linux")]
        {
            self.drops = Drops::new(viewer.window.clone(), wake);
        }
        viewer.session.recent = Recent::in_folder(&state_folder());
        viewer.session.has_desktop_dialogs = desktop::has_dialogs();
        if let Some(orphan) = self.autosave.orphan() {
            viewer.session.dialog = Some(Dialog::Recover(orphan));
        }
        (self.viewer, self.frames_owed) = (Some(viewer), SETTLING_FRAMES);
        Ok(())
    }

    fn redraw(&mut self, event_loop: &ActiveEventLoop) {
        let Some(viewer) = &mut self.viewer else { return };
        // With no device, imgui gets no frame, and the input that it has queued must still get one.
        self.frames_owed = self.frames_owed.saturating_sub(viewer.supply.due().is_none().into());
        let (had_dialog, was_working) =
            (viewer.session.dialog.is_some(), viewer.session.is_working());
        let outcome = viewer.draw(PATIENCE).map(drop);
        let is_stale = viewer.is_stale();
        let has_closed = had_dialog && viewer.session.dialog.is_none();
        self.frames_owed = self.frames_owed.max((has_closed || is_stale).into());
        if was_working && !viewer.session.is_working() {
            self.frames_owed = self.frames_owed.max(SETTLING_FRAMES);
        }
        self.check(event_loop, outcome);
    }

    fn check(&mut self, event_loop: &ActiveEventLoop, outcome: Result<(), RenderError>) {
        if outcome.is_err() {
            self.outcome = outcome;
            event_loop.exit();
        }
    }

    /// Does what the session has asked of the window.
    fn serve(&mut self, event_loop: &ActiveEventLoop) {
        let Some(viewer) = &mut self.viewer else { return };
        for request in std::mem::take(&mut viewer.session.requests) {
            match request {
                Request::Copy(text) => viewer.panels.clipboard.set(&text),
                Request::Paste => {
                    viewer.session.paste(&viewer.panels.clipboard.get().unwrap_or_default())
                }
                Request::Adopt(orphan) => self.autosave.adopt(orphan),
                Request::Picture { file, size } => match viewer.session.picture_job(file, size) {
                    Ok(job) => {
                        viewer.regions.painter.save_picture(job);
                        viewer.session.editor.say("Drawing the picture…");
                    }
                    Err(error) => viewer
                        .session
                        .editor
                        .complain(format!("The picture was not saved: {error}.")),
                },
                Request::Quit => {
                    self.autosave.clear();
                    self.outcome = viewer.regions.painter.finish().map_err(RenderError::Refused);
                    self.viewer = None;
                    return event_loop.exit();
                }
            }
            self.frames_owed = self.frames_owed.max(SETTLING_FRAMES);
        }
        if let Err(reason) = self.autosave.update(&viewer.session.editor, &viewer.session.origin) {
            viewer.session.editor.complain(format!("There is no autosave: {reason}."));
            self.frames_owed = self.frames_owed.max(1);
        }
    }
}

impl ApplicationHandler for App<'_> {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if let Some(launch) = self.launch.take() {
            let outcome = self.start(event_loop, launch);
            self.check(event_loop, outcome);
        }
    }

    fn window_event(
        &mut self,
        event_loop: &ActiveEventLoop,
        window_id: WindowId,
        event: WindowEvent,
    ) {
        let Some(viewer) = &mut self.viewer else { return };
        if event == WindowEvent::RedrawRequested {
            return self.redraw(event_loop);
        }
        // imgui takes one change of each key or button, or one character, in a frame, and queues the rest.
        self.frames_owed = match event {
            WindowEvent::KeyboardInput { .. } | WindowEvent::MouseInput { .. } => {
                self.frames_owed.max(SETTLING_FRAMES) + 2
            }
            WindowEvent::AxisMotion { .. } | WindowEvent::Moved(_) => self.frames_owed,
            _ => self.frames_owed.max(SETTLING_FRAMES),
        };
        if input::forward(viewer, &event) {
            viewer.platform.handle_event(
                viewer.imgui.io_mut(),
                &viewer.window,
                &Event::<()>::WindowEvent { window_id, event },
            );
        }
    }

    /// When macOS quits a program, from the Dock or to log out, the event loop never returns.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        #[cfg(target_os = "linux")]
        drop(self.drops.take());
        if let Some(viewer) = &mut self.viewer {
            self.is_work_kept = self.autosave.flush(&viewer.session.editor, &viewer.session.origin);
            let _ = viewer.regions.painter.finish();
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        #[cfg(target_os = "linux")]
        while let Some(file) = self.drops.as_ref().and_then(|drops| drops.files.try_recv().ok())
            && let Some(window) = self.viewer.as_ref().map(|viewer| viewer.window.id())
        {
            self.window_event(event_loop, window, WindowEvent::DroppedFile(file));
        }
        // Wayland grants no redraw until the last frame has been presented, which a loss prevents.
        let renewal = self.viewer.as_ref().and_then(|viewer| viewer.supply.due());
        if renewal.is_some_and(|due| due <= Instant::now()) {
            self.frames_owed = self.frames_owed.max(SETTLING_FRAMES);
            self.redraw(event_loop);
        }
        self.serve(event_loop);
        let Some(viewer) = &self.viewer else { return };
        let (regions, now) = (&viewer.regions, Instant::now());
        let was_due =
            matches!(event_loop.control_flow(), ControlFlow::WaitUntil(time) if time <= now);
        let renewal = viewer.supply.due().filter(|_| viewer.is_shown());
        if regions.painter.has_news() && viewer.window.is_minimized() != Some(true) {
            // One frame shows the picture, and the next what the panels say of it.
            self.frames_owed = self.frames_owed.max(2);
        }
        if (self.frames_owed > 0 || was_due) && viewer.supply.due().is_none() {
            viewer.window.request_redraw();
        }
        let poll = viewer.session.is_working().then(|| now + PROGRESS_INTERVAL);
        let due =
            [poll, renewal, self.autosave.due(), regions.expiry().filter(|expiry| *expiry > now)]
                .into_iter()
                .flatten()
                .min();
        event_loop.set_control_flow(due.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }
}
