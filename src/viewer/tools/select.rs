//! The select tool: it picks points and segments, and drags a single point.

use glam::{DVec2, DVec3};

use crate::design::Place;
use crate::design::edit::{Grip, Link, Selected, Selection};
use crate::draw::Lens;
use crate::geometry::vector::is_parallel;
use crate::viewer::editor::aim::Aim;
use crate::viewer::editor::pick::ControlPoint;
use crate::viewer::editor::state::Editor;

/// A line whose angle to the line of sight has a smaller sine is seen end on.
const END_ON: f64 = 0.05;

#[derive(Default)]
pub struct SelectTool {
    /// The axis that dragging keeps to.
    pub axis: Option<usize>,
}

/// A point that is being dragged.
pub struct Drag {
    grip: Grip,
    pub link: Link,
    aim: Aim,
    /// From the pointer to the point, in pixels, so that the point does not jump.
    offset: DVec2,
}

/// What lay under the pointer at a press, and what was selected before it.
pub struct Picked {
    pub point: Option<ControlPoint>,
    pub curve: Option<(Place, f64)>,
    pub before: Selected,
}

impl Picked {
    pub fn under_pointer(editor: &Editor) -> Self {
        let point = editor.point_under_pointer();
        let curve = if point.is_none() { editor.curve_under_pointer() } else { None };
        Self { point, curve, before: editor.selected() }
    }

    pub fn item(&self) -> Option<Selection> {
        self.point
            .map(|point| point.selection())
            .or(self.curve.map(|(place, _)| Selection::new(place, None)))
    }

    /// Acts on a press that has not moved.
    pub fn click(mut self, editor: &mut Editor, is_double: bool) {
        match (self.item(), self.curve) {
            (_, Some((place, t))) if editor.pointer.ctrl => editor.insert_anchor(place, t),
            (_, Some((place, _))) if is_double => {
                let mut whole = Selected::of_paths(editor.document(), [place.path]);
                whole.extend(self.before.iter().filter(|_| editor.pointer.shift));
                editor.select_many(whole);
            }
            (Some(item), _) if editor.pointer.shift && !self.before.is_empty() => {
                self.before.toggle(editor.document(), item);
                editor.select_many(self.before);
            }
            (Some(item), _) => editor.select(item.place, item.point),
            (None, _) if editor.pointer.shift => {}
            // A lone segment stays on show, with its regions.
            (None, _) if editor.document().segments().count() == 1 => {
                editor.select(Place::default(), None)
            }
            (None, _) => editor.deselect(),
        }
    }

    /// Selects the anchors in the rectangle from `corner` to the pointer. Shift adds them.
    pub fn enclose(self, editor: &mut Editor, corner: DVec2) {
        let Some(lens) = editor.lens() else { return };
        let (min, max) = (corner.min(editor.pointer.position), corner.max(editor.pointer.position));
        let is_inside =
            |point: DVec3| lens.project(point).is_some_and(|pixel| pixel == pixel.clamp(min, max));
        let mut inside = Selected::of_points(editor.document(), is_inside);
        inside.extend(self.before.iter().filter(|_| editor.pointer.shift));
        editor.select_many(inside);
    }
}

impl SelectTool {
    /// Keeps dragging to `axis`, or frees it if it did so already.
    pub fn toggle_axis(&mut self, axis: usize) {
        self.axis = (self.axis != Some(axis)).then_some(axis);
    }

    pub fn take_hold(&self, editor: &mut Editor, held: ControlPoint) -> Option<Drag> {
        editor.select(held.place, Some(held.point));
        let (lens, link) = (editor.lens()?, editor.link());
        let grip = Grip::new(editor.document(), held.place, held.point, link)?;
        let offset = lens.project(held.position)? - editor.pointer.position;
        let (normal, is_level) =
            (editor.drag_normal(&grip, &lens), editor.document().aabb()?.size().z == 0.0);
        match (self.axis, grip.rail()) {
            (None, Some(_)) => editor.say(
                "This handle slides along its tangent, which keeps the joint smooth. Alt frees it.",
            ),
            (None, None) if is_level && !is_parallel(normal, DVec3::Z) => editor.complain(
                "From this side a drag leaves the drawing's plane. D locks the view face on.",
            ),
            _ => {}
        }
        let (control, curve) = (editor.control(), editor.active()?.1);
        // A handle swings about its anchor.
        let pivot = match held.point {
            _ if held.is_anchor || control.is_spline => held.position,
            point if 2 * point <= curve.degree() => curve.start(),
            _ => curve.end(),
        };
        // On a neighbour, an anchor would leave a segment no length.
        let is_beside = |anchor: DVec3| {
            grip.motion
                .spans()
                .iter()
                .any(|span| [span.curve().start(), span.curve().end()].contains(&anchor))
        };
        let anchors = if held.is_anchor { editor.anchors_on_show(is_beside) } else { Vec::new() };
        Some(Drag { aim: Aim { normal, pivot: Some(pivot), anchors }, grip, link, offset })
    }

    pub fn drag(&self, editor: &mut Editor, drag: &Drag) {
        let Some(lens) = editor.lens() else { return };
        let (pixel, origin) = (editor.pointer.position + drag.offset, drag.grip.motion.origin());
        let line = self.axis.map(|axis| DVec3::AXES[axis]).or(drag.grip.rail());
        let position = pointed(editor, &lens, pixel, origin, line, &drag.aim)
            .map(|target| editor.guarded(&drag.grip, drag.link, drag.aim.normal, line, target));
        match position.map(|position| drag.grip.place(editor.history.draft(), position)) {
            Some(Ok(())) => editor.refresh(),
            Some(Err(error)) => editor.complain(error),
            None => editor
                .complain("The point cannot follow the pointer from this side: turn the view."),
        }
    }
}

/// Where a point that stood at `origin` goes for `pixel`: on the `line` if there is one, and else in
/// its plane.
pub fn pointed(
    editor: &Editor,
    lens: &Lens,
    pixel: DVec2,
    origin: DVec3,
    line: Option<DVec3>,
    aim: &Aim,
) -> Option<DVec3> {
    let Some(line) = line else {
        return Some(editor.aimed(aim, lens.unproject(pixel, origin, aim.normal)?));
    };
    let (eye, ray) = lens.ray(pixel);
    let across = line.reject_from(ray);
    let distance =
        (across.length() > END_ON).then(|| (eye - origin).dot(across) / across.length_squared())?;
    let (free, aimed) = (origin + line * distance, editor.aimed(aim, origin + line * distance));
    Some(if aimed == free { free } else { origin + line * (aimed - origin).dot(line) })
}
