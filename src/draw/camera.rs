//! Cameras, and the map between pixels and space.

use glam::{BVec3, DVec2, DVec3, DVec4, UVec2};

use serde::{Deserialize, Serialize};

use super::error::{RenderError, refuse};
use crate::geometry::curve::plane::common_normal;
use crate::geometry::vector::upward;
use crate::geometry::{Aabb, Bezier, DEFAULT_TOLERANCE};

/// The share of a picture that a whole drawing is framed to fill. Its combs and the legend need the rest.
pub const WHOLE_FILL: f64 = 0.72;
/// A whole drawing is framed by this many steps along each segment.
const FRAMING_STEPS: usize = 4;

/// How a camera flattens space.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Projection {
    /// A vertical field of view, in degrees.
    Perspective(f64),
    /// The height of the view, in the document's units.
    Orthographic(f64),
}

impl Default for Projection {
    fn default() -> Self {
        Self::Perspective(40.0)
    }
}

/// A right-handed camera. Rays start at the eye, or on the plane through it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Camera {
    /// Where it stands.
    pub eye: DVec3,
    /// What it looks at.
    pub target: DVec3,
    /// The direction that points up in the picture.
    pub up: DVec3,
    /// Perspective or orthographic.
    pub projection: Projection,
}

impl Camera {
    /// A 40° perspective camera, with +y up unless it looks along y.
    pub fn looking(eye: DVec3, target: DVec3) -> Self {
        let up = upward((eye - target).normalize_or(DVec3::Z));
        Self { eye, target, up, projection: Projection::default() }
    }

    /// A direction from which a curve shows well, to be followed by [`Camera::framing`].
    ///
    /// A planar curve gets an orthographic camera, face on. For the solid of the point at
    /// `solid_of`, the camera turns to the side away from that point, which is most often outside it.
    pub fn for_curve(curve: &Bezier, solid_of: Option<DVec3>) -> Self {
        let plane = curve.plane_normal(DEFAULT_TOLERANCE);
        let legs: Vec<DVec3> =
            curve.points().windows(2).map(|p| (p[1] - p[0]).normalize_or_zero()).collect();
        let across = legs
            .windows(2)
            .map(|pair| pair[0].cross(pair[1]))
            .sum::<DVec3>()
            .normalize_or(DVec3::Z);
        let face_on = Self::looking(plane.unwrap_or(across * across.z.signum()), DVec3::ZERO);
        let [right, up, _] = face_on.axes().unwrap_or(DVec3::AXES);
        let tilt = match solid_of {
            Some(point) => {
                0.3 * up - 0.75 * right * right.dot(point - curve.aabb().centre()).signum()
            }
            None if plane.is_some() => DVec3::ZERO,
            None => 0.2 * right + 0.16 * up,
        };
        let projection =
            if plane.is_some() { Projection::Orthographic(1.0) } else { Projection::default() };
        Self { eye: face_on.eye + tilt, projection, ..face_on }
    }

    /// The same for a whole drawing.
    pub(crate) fn for_curves(curves: &[&Bezier]) -> Self {
        let origin = curves.first().map_or(DVec3::ZERO, |curve| curve.start());
        match (common_normal(origin, curves.iter().copied()), curves) {
            (Some(normal), _) => Self {
                projection: Projection::Orthographic(1.0),
                ..Self::looking(normal, DVec3::ZERO)
            },
            (None, [curve]) => Self::for_curve(curve, None),
            (None, _) => Self::looking(DVec3::new(0.45, 0.4, 1.0), DVec3::ZERO),
        }
    }

    /// This camera, moved without turning until `points` span the share `fill` of the picture.
    pub fn framing(self, points: &[DVec3], size: UVec2, fill: f64) -> Self {
        let (Some(&first), Some([right, up, forward])) = (points.first(), self.axes()) else {
            return self;
        };
        let local: Vec<DVec3> = points
            .iter()
            .map(|p| DVec3::from([right, up, forward].map(|a| a.dot(*p - first))))
            .collect();
        let extent = local.iter().fold(Aabb::point(DVec3::ZERO), |aabb, p| aabb.with(*p));
        let centre = extent.centre();
        let target = first + right * centre.x + up * centre.y + forward * centre.z;
        let radius = if extent.diagonal() > 0.0 { 0.5 * extent.diagonal() } else { 1.0 };
        let aspect = f64::from(size.x) / f64::from(size.y);
        let half_height =
            |p: &DVec3| ((p.x - centre.x).abs() / aspect).max((p.y - centre.y).abs()) / fill;
        let (distance, projection) = match self.projection {
            Projection::Perspective(degrees) => {
                let slope = (0.5 * degrees).to_radians().tan();
                let needed = local.iter().map(|p| half_height(p) / slope + centre.z - p.z);
                (needed.fold(1.2 * radius, f64::max), self.projection)
            }
            Projection::Orthographic(_) => {
                let height = 2.0 * local.iter().map(half_height).fold(0.1 * radius, f64::max);
                (10.0 * radius, Projection::Orthographic(height))
            }
        };
        Self { eye: target - forward * distance, target, projection, ..self }
    }

    /// The origin and the direction of the ray through a place in a picture of `size`. The centre of
    /// the top left pixel is (0.5, 0.5).
    pub fn ray(&self, size: UVec2, pixel: DVec2) -> Result<(DVec3, DVec3), RenderError> {
        Ok(Lens::new(self, size)?.ray(pixel))
    }

    /// Right, up and forward.
    pub(crate) fn axes(&self) -> Option<[DVec3; 3]> {
        let forward = (self.target - self.eye).try_normalize()?;
        let right = forward.cross(self.up.try_normalize()?);
        let right = (right.length() > 1e-9).then(|| right.normalize())?;
        Some([right, right.cross(forward), forward])
    }
}

/// The points by which a whole drawing is framed. Its handles may reach far beyond them.
pub fn framing_points<'a>(curves: impl IntoIterator<Item = &'a Bezier>) -> Vec<DVec3> {
    curves.into_iter().flat_map(|curve| curve.positions(FRAMING_STEPS)).collect()
}

/// A valid camera and the size of its picture.
#[derive(Clone, Copy, Debug)]
pub struct Lens {
    pub eye: DVec3,
    pub right: DVec3,
    pub up: DVec3,
    pub forward: DVec3,
    pub size: DVec2,
    pub is_perspective: bool,
    /// A pixel's width: at depth 1 in perspective, and everywhere otherwise.
    pitch: f64,
}

impl Lens {
    pub fn new(camera: &Camera, size: UVec2) -> Result<Self, RenderError> {
        let Some([right, up, forward]) = camera.axes() else {
            return refuse(
                "the camera needs an eye apart from its target, and an up that is not along the line between them",
            );
        };
        let (is_perspective, height) = match camera.projection {
            Projection::Perspective(degrees) if (1e-3..=179.0).contains(&degrees) => {
                (true, 2.0 * (0.5 * degrees).to_radians().tan())
            }
            Projection::Perspective(degrees) => {
                return refuse(format!(
                    "the field of view is {degrees}°; it must be from 0.001° to 179°"
                ));
            }
            Projection::Orthographic(height) if height.is_normal() && height > 0.0 => {
                (false, height)
            }
            Projection::Orthographic(height) => {
                return refuse(format!("the view's height is {height}; it must be positive"));
            }
        };
        let size = size.as_dvec2();
        Ok(Self {
            eye: camera.eye,
            right,
            up,
            forward,
            size,
            is_perspective,
            pitch: height / size.y,
        })
    }

    /// A point's distance to the right of the eye, above it, and ahead of it.
    pub fn in_view(&self, point: DVec3) -> DVec3 {
        self.turn(point - self.eye)
    }

    /// A vector's parts to the right, up and ahead.
    pub fn turn(&self, vector: DVec3) -> DVec3 {
        DVec3::new(vector.dot(self.right), vector.dot(self.up), vector.dot(self.forward))
    }

    /// The pixel of a point of [`Lens::in_view`], which in perspective must be ahead of the eye.
    pub fn view_to_pixel(&self, point: DVec3) -> DVec2 {
        0.5 * self.size + DVec2::new(point.x, -point.y) / self.pixel_width(point.z)
    }

    /// The pixel of a point, unless it is behind the eye.
    pub fn project(&self, point: DVec3) -> Option<DVec2> {
        let point = self.in_view(point);
        (!self.is_perspective || point.z > 0.0).then(|| self.view_to_pixel(point))
    }

    /// The pixel of a point, if that is within the picture.
    pub fn pixel_in_view(&self, point: DVec3) -> Option<DVec2> {
        self.project(point).filter(|pixel| *pixel == pixel.clamp(DVec2::ZERO, self.size))
    }

    /// The pixels of the part of a line that is ahead of the eye.
    pub fn project_line(&self, from: DVec3, to: DVec3) -> Option<[DVec2; 2]> {
        let mut ends = [self.in_view(from), self.in_view(to)];
        let near = 1e-6 * ends[0].z.max(ends[1].z);
        if self.is_perspective && near <= 0.0 {
            return None;
        }
        if let Some(behind) = ends.iter().position(|end| self.is_perspective && end.z < near) {
            let (ahead, cut) = (ends[1 - behind], ends[behind]);
            ends[behind] = ahead.lerp(cut, (ahead.z - near) / (ahead.z - cut.z));
        }
        Some(ends.map(|end| self.view_to_pixel(end)))
    }

    pub fn pixel_width(&self, depth: f64) -> f64 {
        if self.is_perspective { self.pitch * depth } else { self.pitch }
    }

    /// For each axis, whether rays can come into a box by its lower face, and by its upper one.
    pub fn entry_faces(&self, aabb: Aabb) -> [BVec3; 2] {
        if self.is_perspective {
            [self.eye.cmple(aabb.min), self.eye.cmpge(aabb.max)]
        } else {
            [self.forward.cmpgt(DVec3::ZERO), self.forward.cmplt(DVec3::ZERO)]
        }
    }

    /// The ray through a pixel. It starts at depth 0 and gains a unit of depth with each unit step.
    pub fn ray(&self, pixel: DVec2) -> (DVec3, DVec3) {
        let [x, y] = self.pixel_steps();
        let centred = pixel - 0.5 * self.size;
        let offset = x * centred.x + y * centred.y;
        if self.is_perspective {
            (self.eye, self.forward + offset)
        } else {
            (self.eye + offset, self.forward)
        }
    }

    /// How a ray's direction (in perspective) or origin changes for a pixel right and a pixel down.
    pub fn pixel_steps(&self) -> [DVec3; 2] {
        [self.right * self.pitch, -self.up * self.pitch]
    }

    /// Where rays meet the plane through `point`, as a homogeneous offset from `point`: at the
    /// centre, and its change for a pixel right and a pixel down. `None` if it is seen edge on.
    pub fn onto_plane(&self, point: DVec3, normal: DVec3) -> Option<[DVec4; 3]> {
        let meet = |origin: DVec3, direction: DVec3| {
            (origin * normal.dot(direction) - direction * normal.dot(origin))
                .extend(normal.dot(direction))
        };
        let eye = self.eye - point;
        let facing = if self.is_perspective {
            -normal.dot(eye.normalize_or_zero())
        } else {
            normal.dot(self.forward)
        };
        let [x, y] = self.pixel_steps().map(|step| {
            if self.is_perspective { meet(eye, step) } else { meet(step, self.forward).with_w(0.0) }
        });
        (facing.abs() > 1e-9)
            .then(|| [meet(eye, self.forward), x, y].map(|part| part * facing.signum()))
    }

    /// The point of the plane through `point` that a pixel shows.
    pub fn unproject(&self, pixel: DVec2, point: DVec3, normal: DVec3) -> Option<DVec3> {
        let [centre, x, y] = self.onto_plane(point, normal)?;
        let centred = pixel - 0.5 * self.size;
        let offset = centre + x * centred.x + y * centred.y;
        (offset.w > 0.0).then(|| point + offset.truncate() / offset.w)
    }
}
