//! Moving the camera.

use glam::{DQuat, DVec2, DVec3};

use super::state::Editor;
use crate::draw::{Camera, Projection};
use crate::geometry::vector::ALONG_AXIS;
use crate::geometry::{Aabb, DEFAULT_TOLERANCE};

/// The turn for each point that the pointer travels, in radians.
const ORBIT_RATE: f64 = 0.007;

/// A notch of the wheel multiplies the view's height by this. A flick counts for so many at most.
const NOTCH: f64 = 0.87;
const MOST_NOTCHES: f64 = 8.0;
/// The view is kept within these multiples of the drawing's size.
const ZOOM_RANGE: (f64, f64) = (1e-9, 1e3);

impl Camera {
    /// The height of the view at the target.
    pub(in crate::viewer) fn height(&self) -> f64 {
        match self.projection {
            Projection::Perspective(degrees) => {
                2.0 * self.eye.distance(self.target) * (0.5 * degrees).to_radians().tan()
            }
            Projection::Orthographic(height) => height,
        }
    }

    fn shift(&mut self, by: DVec3) {
        (self.eye, self.target) = (self.eye + by, self.target + by);
    }
}

impl Editor {
    /// Turns the camera about its target, as on a turntable whose axis is y.
    pub fn orbit(&mut self, travel: DVec2) {
        let camera = &mut self.view.camera;
        let Some([right, up, _]) = camera.axes() else { return };
        let angles = -travel * ORBIT_RATE / self.scale;
        let turn = DQuat::from_rotation_y(if up.y < -1e-9 { -angles.x } else { angles.x })
            * DQuat::from_axis_angle(right, angles.y);
        (camera.eye, camera.up) = (camera.target + turn * (camera.eye - camera.target), turn * up);
    }

    pub fn pan(&mut self, travel: DVec2) {
        let camera = &mut self.view.camera;
        let Some([right, up, _]) = camera.axes() else { return };
        camera.shift((up * travel.y - right * travel.x) * camera.height() / f64::from(self.size.y));
    }

    /// Multiplies the view's height by `factor`, and keeps what is under `pixel` in its place.
    pub fn zoom(&mut self, pixel: DVec2, factor: f64) {
        let (height, extent) = (self.view.camera.height() * factor, self.extent());
        let least =
            (ZOOM_RANGE.0 * extent).max(1e-12 * self.view.camera.target.abs().max_element());
        if (factor < 1.0 && height < least) || (factor > 1.0 && height > ZOOM_RANGE.1 * extent) {
            return;
        }
        self.pan((0.5 * self.size.as_dvec2() - pixel) * (1.0 - factor));
        let camera = &mut self.view.camera;
        match &mut camera.projection {
            Projection::Perspective(_) => {
                camera.eye = camera.target + (camera.eye - camera.target) * factor
            }
            Projection::Orthographic(height) => *height *= factor,
        }
    }

    pub fn wheel(&mut self, notches: f64) {
        self.zoom(self.pointer.position, NOTCH.powf(notches.clamp(-MOST_NOTCHES, MOST_NOTCHES)));
    }

    /// Looks at the target from the side that `back` points to.
    pub fn look_from(&mut self, back: DVec3) {
        let Camera { eye, target, projection, .. } = self.view.camera;
        self.view.camera =
            Camera { projection, ..Camera::looking(target + back * eye.distance(target), target) };
    }

    /// Looks along an axis from its positive side, or from the other if that is the view already.
    pub fn look_along(&mut self, axis: usize) {
        let back = (self.view.camera.eye - self.view.camera.target).normalize_or_zero();
        self.look_from(DVec3::AXES[axis] * if back[axis] > ALONG_AXIS { -1.0 } else { 1.0 });
    }

    /// Looks straight at the selected segment's plane, if it has one.
    pub fn face_on(&mut self) {
        match self.active().and_then(|(_, curve)| curve.plane_normal(DEFAULT_TOLERANCE)) {
            Some(normal) => self.look_from(normal),
            None => self.complain("Select a planar segment to see it face on."),
        }
    }

    /// Changes between perspective and orthographic, and keeps the size of things at the target.
    pub fn toggle_projection(&mut self) {
        let (extent, camera) = (self.extent(), &mut self.view.camera);
        let (height, back) = (camera.height(), (camera.eye - camera.target).normalize_or(DVec3::Z));
        if let Projection::Perspective(_) = camera.projection {
            (camera.projection, camera.eye) =
                (Projection::Orthographic(height), camera.target + back * 5.0 * extent.max(height));
        } else {
            (camera.projection, camera.eye) =
                (Projection::default(), camera.target + back * height);
            camera.eye = camera.target + back * height * height / camera.height();
        }
    }

    fn extent(&self) -> f64 {
        self.document().aabb().map(Aabb::diagonal).filter(|size| size.is_normal()).unwrap_or(100.0)
    }
}
