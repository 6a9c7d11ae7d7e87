//! Moving, scaling, turning and mirroring the selection.

use glam::{DAffine3, DMat3, DVec2, DVec3};

use super::state::Editor;
use crate::design::edit::{Grip, Group};
use crate::draw::words::length;
use crate::geometry::Aabb;

/// A curve's extent is taken from this many steps along it, or among many curves, from fewer.
const STEPS: usize = 32;
const ALL_STEPS: usize = 20_000;
/// A scale below this would flatten the selection for good.
const LEAST_SCALE: f64 = 1e-6;

/// The rectangle around the selection, as the camera sees it.
#[derive(Clone, Copy, Debug)]
pub struct SelectionBox {
    pub centre: DVec3,
    /// To the right, and up.
    pub axes: [DVec3; 2],
    pub half_size: DVec2,
}

impl SelectionBox {
    /// An offset in the view's plane, from its parts to the right and up.
    pub fn offset(&self, parts: DVec2) -> DVec3 {
        self.axes[0] * parts.x + self.axes[1] * parts.y
    }

    pub fn parts(&self, offset: DVec3) -> DVec2 {
        self.axes.map(|axis| axis.dot(offset)).into()
    }

    /// A corner, or the middle of a side. Each part of `side` is −1, 0 or 1.
    pub fn at(&self, side: DVec2) -> DVec3 {
        self.centre + self.offset(side * self.half_size)
    }

    /// Scales by a factor along each axis, and leaves `fixed` in its place. Depth is scaled with
    /// equal factors, if there `is_depth`.
    pub fn scaling(&self, factors: DVec2, fixed: DVec3, is_depth: bool) -> Option<DAffine3> {
        let scaled = |axis: DVec3| {
            if is_depth && factors.x == factors.y {
                axis * factors.x
            } else {
                axis + self.offset(self.parts(axis) * (factors - 1.0))
            }
        };
        let [x, y, z] = DVec3::AXES.map(scaled);
        let is_sound = factors.is_finite() && factors.abs().min_element() >= LEAST_SCALE;
        is_sound.then(|| about(fixed, DMat3::from_cols(x, y, z)))
    }

    /// Turns anticlockwise about the centre. Right angles are exact.
    pub fn turning(&self, degrees: f64) -> DAffine3 {
        let turn = DVec2::from_angle(degrees.to_radians());
        let turn = if degrees % 90.0 == 0.0 { turn.round() } else { turn };
        let turned = |axis: DVec3| {
            axis - self.offset(self.parts(axis)) + self.offset(turn.rotate(self.parts(axis)))
        };
        let [x, y, z] = DVec3::AXES.map(turned);
        about(self.centre, DMat3::from_cols(x, y, z))
    }
}

fn about(fixed: DVec3, matrix: DMat3) -> DAffine3 {
    DAffine3::from_mat3_translation(matrix, fixed - matrix * fixed)
}

impl Editor {
    /// Places on the selected segments, and the selected points.
    pub fn selected_places(&self) -> Vec<DVec3> {
        let (document, lone) = (self.document(), self.view.selection);
        let one = lone.filter(|one| one.point.is_none()).map(|one| one.place);
        let steps = (ALL_STEPS / (self.many.segments.len() + 1)).clamp(1, STEPS);
        let curves =
            self.many.segments.iter().chain(&one).filter_map(|place| document.curve(*place));
        let along = curves.flat_map(|curve| curve.positions(steps));
        let points = self.many.items.points(document).into_iter().map(|point| point.1);
        along.chain(points).chain(self.selected_point()).collect()
    }

    pub fn selection_box(&self) -> Option<SelectionBox> {
        let (places, lens) = (self.selected_places(), self.lens()?);
        let first = *places.first()?;
        let turned = places.iter().map(|place| lens.turn(*place - first));
        let Aabb { min, max } = Aabb::of_points(turned)?;
        let middle = min.midpoint(max);
        Some(SelectionBox {
            centre: first + lens.right * middle.x + lens.up * middle.y + lens.forward * middle.z,
            axes: [lens.right, lens.up],
            half_size: 0.5 * (max - min).truncate(),
        })
    }

    /// Applies to the selection the map that `map` makes from its box.
    pub fn transform(
        &mut self,
        name: &'static str,
        map: impl FnOnce(SelectionBox) -> Option<DAffine3>,
    ) {
        let (Some(selected), Some(around)) = (self.required_selection(), self.selection_box())
        else {
            return;
        };
        let Some(map) = map(around) else {
            return self.complain("Not changed: that would leave it no size.");
        };
        let group = Group::new(self.document(), &selected, self.link());
        self.edit(name, |document| group.place(document, map));
    }

    /// Left for right along axis 0, and top for bottom along axis 1.
    pub fn mirror(&mut self, axis: usize) {
        let factors = DVec2::ONE - 2.0 * DVec2::AXES[axis];
        self.transform("mirror", |around| around.scaling(factors, around.centre, false));
    }

    pub fn rotate(&mut self, degrees: f64) {
        self.transform("rotate", |around| Some(around.turning(degrees)));
    }

    /// Moves the selection by so many nudges to the right and up. A lone point keeps to its rail and
    /// to the guard, as when it is dragged.
    pub fn nudge(&mut self, steps: DVec2) {
        let Some(lens) = self.lens() else { return };
        let by = (lens.right * steps.x + lens.up * steps.y) * self.nudge_length();
        self.say(format!("Moved by {}.", length(by.length(), self.document().units)));
        let held = self
            .view
            .selection
            .and_then(|one| Grip::new(self.document(), one.place, one.point?, self.link()));
        let Some(grip) = held else {
            return self.transform("nudge", |_| Some(DAffine3::from_translation(by)));
        };
        let (origin, normal) = (grip.motion.origin(), self.drag_normal(&grip, &lens));
        let free = grip.rail().map_or(by.reject_from(normal), |rail| by.project_onto(rail));
        let to = self.guarded(&grip, self.link(), normal, grip.rail(), origin + free);
        if to != origin + by {
            self.say("The point keeps to its tangent, its plane or the guard.");
        }
        self.edit("nudge", |document| grip.place(document, to));
    }
}
