//! Boxes and spheres.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use super::vector::norm;

/// A box with edges along the axes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Aabb {
    /// The corner with the least coordinates.
    pub min: DVec3,
    /// The corner with the greatest.
    pub max: DVec3,
}

impl Aabb {
    /// The box that holds one point.
    pub fn point(point: DVec3) -> Self {
        Self { min: point, max: point }
    }

    /// The least box that holds the points, if there are any.
    pub(crate) fn of_points(points: impl IntoIterator<Item = DVec3>) -> Option<Self> {
        points.into_iter().map(Self::point).reduce(Self::union)
    }

    /// The cube that reaches `radius` from `centre` along each axis.
    pub fn cube(centre: DVec3, radius: f64) -> Self {
        Self { min: centre - radius, max: centre + radius }
    }

    /// This box, grown to hold `point`.
    pub fn with(self, point: DVec3) -> Self {
        Self { min: self.min.min(point), max: self.max.max(point) }
    }

    /// The least box that holds both.
    pub fn union(self, other: Self) -> Self {
        self.with(other.min).with(other.max)
    }

    /// The middle of the box.
    pub fn centre(self) -> DVec3 {
        0.5 * (self.min + self.max)
    }

    /// The lengths of the edges.
    pub fn size(self) -> DVec3 {
        self.max - self.min
    }

    /// The distance between opposite corners.
    pub fn diagonal(self) -> f64 {
        norm(self.size())
    }

    /// The corners. Bits 0, 1 and 2 of an index choose the greater x, y and z.
    pub fn corners(self) -> [DVec3; 8] {
        let upper = |i: usize| glam::BVec3::new(i & 1 != 0, i & 2 != 0, i & 4 != 0);
        std::array::from_fn(|i| DVec3::select(upper(i), self.max, self.min))
    }
}

/// The part of space to which a solid region is cut.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Bounds {
    /// A box.
    Box(Aabb),
    /// A ball.
    Sphere {
        /// Its centre.
        centre: DVec3,
        /// Its radius.
        radius: f64,
    },
}

impl Bounds {
    /// A cube that leaves room around a curve whose control points fill `extent`.
    pub fn around(extent: Aabb) -> Self {
        let size = extent.size().max_element();
        Self::Box(Aabb::cube(extent.centre(), if size > 0.0 { 0.8 * size } else { 1.0 }))
    }

    /// The least box that holds these bounds.
    pub fn aabb(self) -> Aabb {
        match self {
            Self::Box(aabb) => aabb,
            Self::Sphere { centre, radius } => Aabb::cube(centre, radius),
        }
    }

    /// The stretch of `origin` + s × `direction`, with s ≥ 0, that lies within the bounds.
    pub fn clip(self, origin: DVec3, direction: DVec3) -> Option<(f64, f64)> {
        let (near, far) = match self {
            Self::Box(aabb) => {
                let (a, b) = ((aabb.min - origin) / direction, (aabb.max - origin) / direction);
                (a.min(b).max_element(), a.max(b).min_element())
            }
            Self::Sphere { centre, radius } => {
                let middle = (centre - origin).dot(direction) / direction.length_squared();
                let miss = (origin + middle * direction).distance_squared(centre);
                let half = ((radius * radius - miss) / direction.length_squared()).sqrt();
                (middle - half, middle + half)
            }
        };
        (near < far && far > 0.0).then_some((near.max(0.0), far))
    }

    /// Whether these bounds are finite and enclose some volume.
    pub fn is_valid(self) -> bool {
        let size = self.aabb().size();
        size.is_finite() && size.min_element() > 0.0
    }
}
