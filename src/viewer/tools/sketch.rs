//! The sketch tool: a stroke becomes a fair curve, in a flat drawing's plane or in space.

use glam::{DVec2, DVec3};

use crate::design::lift::{self, Options};
use crate::design::{Path, Place, fit};
use crate::geometry::{Bezier, CurveError};
use crate::viewer::editor::state::Editor;

/// A shorter stroke, in points, is taken for a stray click. One whose ends are this near is closed.
const SHORTEST: f64 = 8.0;
/// The pointer's places are taken at least this many points apart.
const SPACING: f64 = 3.0;
/// A hand makes no corner of fewer degrees on purpose.
const CORNER: f64 = 40.0;
/// A steadied stroke is lifted from this many steps along each of its segments.
const STEPS: usize = 24;

pub struct SketchTool {
    /// How far the stroke's ends stand in front of the plane through the camera's target.
    pub depths: [f64; 2],
    /// How far the curve may stray from the stroke, in points.
    pub steadying: f64,
    /// Of lifting. Its tolerance is in points.
    pub options: Options,
}

impl Default for SketchTool {
    fn default() -> Self {
        Self {
            depths: [0.0; 2],
            steadying: 5.0,
            options: Options { tolerance: Some(2.0), ..Options::default() },
        }
    }
}

impl SketchTool {
    /// Lifting is defined for a parallel projection, and needs some depth to work with.
    pub fn prepare(&mut self, editor: &mut Editor) {
        if editor.lens().is_some_and(|lens| lens.is_perspective) {
            editor.toggle_projection();
        }
        if self.depths == [0.0; 2] {
            self.depths[1] = 10f64.powf((0.5 * editor.view.camera.height()).log10().floor()) * 3.0;
        }
    }

    pub fn draw(&self, editor: &mut Editor, pixels: &[DVec2]) {
        let (Some(lens), is_flat) = (editor.lens(), editor.is_flat()) else { return };
        let mut stroke: Vec<DVec2> =
            pixels.iter().map(|pixel| (*pixel - 0.5 * lens.size) / editor.scale).collect();
        if stroke.iter().all(|point| point.distance(stroke[0]) < SHORTEST) {
            return editor.complain("That stroke is too short: hold the button and draw.");
        }
        let ends = [stroke[0], stroke[stroke.len() - 1]];
        stroke.dedup_by(|next, last| next.distance(*last) < SPACING);
        let made = self.steadied(&stroke, is_flat && ends[0].distance(ends[1]) < SHORTEST);
        let made =
            made.and_then(|path| if is_flat { Ok((path, None)) } else { self.lifted(&path, ends) });
        let (mut drawn, doubt) = match made {
            Ok(made) => made,
            Err(reason) => return editor.complain(format!("Not drawn: {reason}.")),
        };
        let Some(centre) = lens.unproject(0.5 * lens.size, editor.drawing_depth(), lens.forward)
        else {
            return;
        };
        let unit = editor.point_size();
        let placed = |curve: &Bezier| {
            curve.map_points(|_, p| {
                centre + (lens.right * p.x - lens.up * p.y) * unit - lens.forward * p.z
            })
        };
        let (name, path) = (editor.document().fresh_name("stroke"), editor.document().paths.len());
        let is_added = editor.edit("sketch", |document| {
            drawn.segments =
                drawn.segments.iter().map(placed).collect::<Result<_, CurveError>>()?;
            drawn.keep_g2_joints();
            document.paths.push(drawn.named(name));
            Ok(())
        });
        editor.settle();
        if is_added {
            editor.select(Place { path, segment: 0 }, None);
            if let Some(doubt) = doubt {
                editor.say(format!("Lifted, but {doubt}."));
            } else if !is_flat {
                editor.say("Lifted. Orbit with the middle button to see its depth.");
            }
        }
    }

    /// The fair curve near a stroke. A hand that shakes by more than was allowed for is allowed more.
    fn steadied(&self, stroke: &[DVec2], closed: bool) -> Result<Path, String> {
        let points: Vec<DVec3> = stroke.iter().map(|point| point.extend(0.0)).collect();
        let within = |within: Option<f64>| {
            fit::fit(&points, &fit::Options { within, closed, degree: Some(3), corner: CORNER })
        };
        match (within(Some(self.steadying)).or_else(|_| within(None)), &points[..]) {
            (Ok(fitted), _) => Ok(fitted.path),
            (_, &[from, to]) => Bezier::new([from, to])
                .map(|line| Path::new(vec![line]))
                .map_err(|error| error.to_string()),
            (Err(error), _) => Err(error.to_string()),
        }
    }

    /// The steadied stroke in space, sheared so that its `ends` are where the pointer's were.
    fn lifted(&self, path: &Path, ends: [DVec2; 2]) -> Result<(Path, Option<String>), String> {
        let along = path.segments.iter().flat_map(|curve| curve.positions(STEPS));
        let mut stroke: Vec<DVec2> = along.map(DVec3::truncate).collect();
        stroke.dedup();
        let last = stroke.len() - 1;
        let misses = [ends[0] - stroke[0], ends[1] - stroke[last]];
        for (index, point) in stroke.iter_mut().enumerate() {
            *point += misses[0].lerp(misses[1], index as f64 / last as f64);
        }
        let lifted =
            lift::lift(&stroke, self.depths, &self.options).map_err(|error| error.to_string())?;
        let doubt = lifted.warning();
        Ok((lifted.path, doubt))
    }
}
