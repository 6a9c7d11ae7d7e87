//! What lies under the drawing: the grid, and a picture to trace.

use glam::DVec2;

use crate::draw::canvas::Canvas;
use crate::draw::colour;
use crate::draw::overlay::SpaceCanvas;
use crate::geometry::Aabb;
use crate::viewer::editor::state::Editor;
use crate::viewer::session::state::Session;

/// Lines that would be nearer than this many points are left out, nine of each ten.
const LEAST_GAP: f64 = 7.0;

/// It shows while the view is flat, and along an axis.
pub fn grid(space: &mut SpaceCanvas, editor: &Editor) {
    let lens = *space.lens;
    let is_along_axis = lens.forward.abs().max_element() > 1.0 - f64::EPSILON;
    let Some(step) = editor.grid_step().filter(|_| is_along_axis && editor.is_flat()) else {
        return;
    };
    let step = step * 10f64.powf((LEAST_GAP * editor.point_size() / step).log10().ceil().max(0.0));
    let (depth, corners) = (editor.drawing_depth(), [DVec2::ZERO, DVec2::X, DVec2::Y, DVec2::ONE]);
    let seen = corners
        .into_iter()
        .filter_map(|corner| lens.unproject(corner * lens.size, depth, lens.forward));
    let Some(Aabb { min, max }) = Aabb::of_points(seen) else { return };
    for axis in (0..3).filter(|axis| lens.forward[*axis].abs() < 0.5) {
        for index in (min[axis] / step).ceil() as i64..=(max[axis] / step).floor() as i64 {
            let (mut from, mut to) = (min, max);
            (from[axis], to[axis]) = (index as f64 * step, index as f64 * step);
            space.line(
                from,
                to,
                1.0,
                colour::FAINT.with_opacity(if index % 10 == 0 { 0.8 } else { 0.3 }),
            );
        }
    }
}

pub fn underlay(canvas: &mut Canvas, session: &Session) {
    let view = &session.editor.view;
    if let Some((underlay, tracing)) = view.underlay.as_ref().zip(session.tracing.as_ref()) {
        let darkness = tracing.seen(underlay, view.camera, canvas.size);
        canvas.wash(&darkness, colour::INK.with_opacity(underlay.opacity));
    }
}
