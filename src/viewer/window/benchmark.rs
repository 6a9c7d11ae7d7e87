//! Times the real window while a script drags a point.

use std::time::{Duration, Instant};

use glam::{DVec2, UVec2};
use serde::Serialize;

use super::frame::Viewer;
use crate::draw::RenderError;
use crate::draw::scene_options::ViewMode;
use crate::viewer::editor::pointer::Button;

const WARM_UP_FRAMES: u32 = 30;
const TIMED_FRAMES: u32 = 200;
/// Long enough for any frame's regions.
const PATIENCE: Duration = Duration::from_secs(600);

/// How often the window looks for the picture that replaces a draft.
const POLL: Duration = Duration::from_millis(100);

#[derive(Debug, Serialize)]
pub struct Timing {
    pub device: String,
    pub window: UVec2,
    pub segments: usize,
    pub slices: usize,
    pub frames: u32,
    pub frames_per_second: f64,
    pub median_frame_s: f64,
    pub slowest_frame_s: f64,
    /// The frames whose regions had the window's full resolution.
    pub full_resolution_frames: u32,
    /// Of pixels, from the device to the host.
    pub bytes_read_back: u64,
    pub lost_devices: usize,
    /// From asking for a solid until one shows, which may be a draft, and until the exact one does.
    pub first_solid_s: f64,
    pub exact_solid_s: f64,
}

/// Drags the selected segment's second point round a circle, with the slices of all its points
/// showing. Each frame waits for its own regions, so none is skipped or reused. Then asks for
/// that point's solid.
pub fn drag(viewer: &mut Viewer) -> Result<Timing, RenderError> {
    let session = &mut viewer.session;
    (session.dialog, session.editor.view.all_points) = (None, true);
    if let (None, Some(place)) = (session.editor.active(), session.editor.first_unfair()) {
        session.editor.select(place, None);
    }
    session.warnings.clear();
    let point = session.editor.control().points.get(1).copied();
    let start = point.zip(session.editor.lens()).and_then(|(point, lens)| lens.project(point));
    let start =
        start.ok_or_else(|| RenderError::Refused("there is no segment in view to drag".into()))?;
    session.move_pointer(start);
    session.press(Button::Left);

    let (mut seconds, mut full_resolution_frames) = (Vec::new(), 0);
    for frame in 0..WARM_UP_FRAMES + TIMED_FRAMES {
        let began = Instant::now();
        viewer.session.move_pointer(
            start + 25.0 * (DVec2::from_angle(0.2 * f64::from(frame + 1)) - DVec2::X),
        );
        draw(viewer)?;
        if frame >= WARM_UP_FRAMES {
            seconds.push(began.elapsed().as_secs_f64());
            full_resolution_frames += u32::from(viewer.regions.sampling >= 1.0);
        }
    }
    seconds.sort_by(f64::total_cmp);
    let slices = viewer.session.scene().0.len();
    viewer.session.release(Button::Left);
    let [first_solid_s, exact_solid_s] = show_solid(viewer)?;
    let graphics = viewer.supply.graphics.as_ref().ok_or(RenderError::DeviceLost)?;
    Ok(Timing {
        device: graphics.screen.device().info().name.clone(),
        window: <(u32, u32)>::from(viewer.window.inner_size()).into(),
        segments: viewer.session.document().segments().count(),
        slices,
        frames: TIMED_FRAMES,
        frames_per_second: f64::from(TIMED_FRAMES) / seconds.iter().sum::<f64>(),
        median_frame_s: seconds[seconds.len() / 2],
        slowest_frame_s: seconds[seconds.len() - 1],
        full_resolution_frames,
        bytes_read_back: viewer.supply.bytes_read_back(),
        lost_devices: viewer.supply.losses,
        first_solid_s,
        exact_solid_s,
    })
}

/// Draws a frame with its own regions, on a new device if one is lost.
fn draw(viewer: &mut Viewer) -> Result<(), RenderError> {
    viewer.draw(PATIENCE)?;
    while let Some(due) = viewer.supply.due().filter(|_| viewer.is_shown()) {
        std::thread::sleep(due.saturating_duration_since(Instant::now()));
        viewer.draw(PATIENCE)?;
    }
    viewer.regions.problem.clone().map_or(Ok(()), Err)
}

/// The seconds until a solid shows, and until it is no draft.
fn show_solid(viewer: &mut Viewer) -> Result<[f64; 2], RenderError> {
    viewer.session.editor.view.options.show = ViewMode::Solid;
    let began = Instant::now();
    draw(viewer)?;
    let first = began.elapsed();
    while viewer.regions.is_draft && viewer.is_shown() {
        std::thread::sleep(POLL);
        draw(viewer)?;
    }
    Ok([first, began.elapsed()].map(|time| time.as_secs_f64()))
}
