//! A slice's plane, and the part of it that lies within the bounds.

use glam::{DVec2, DVec3};

use super::condition::Condition;
use super::row::{Row, SQUARE};
use crate::geometry::polygon::{clipped, extent};
use crate::geometry::vector::{PARALLEL, upward};
use crate::geometry::{Aabb, Bounds};

/// Coordinates on a plane, about the dragged point and in units of the curve's size.
#[derive(Clone, Copy)]
pub struct Plane {
    pub origin: DVec3,
    /// Right and up, as a camera that faces the plane has them.
    pub axes: [DVec3; 2],
    pub unit: f64,
}

impl Plane {
    /// `normal` is a unit vector.
    pub fn new(origin: DVec3, normal: DVec3, unit: f64) -> Self {
        let right = upward(normal).cross(normal).normalize();
        Self { origin, axes: [right, normal.cross(right)], unit }
    }

    pub fn normal(&self) -> DVec3 {
        self.axes[0].cross(self.axes[1])
    }

    pub fn position(&self, place: DVec2) -> DVec3 {
        self.origin + (self.axes[0] * place.x + self.axes[1] * place.y) * self.unit
    }
}

/// A convex polygon or a disc.
pub struct Window {
    /// The coefficients of 1, x, y and x² + y² in polynomials that are positive inside.
    sides: Vec<(f64, DVec2, f64)>,
    /// A polygon's corners.
    pub corners: Vec<DVec2>,
    pub min: DVec2,
    pub max: DVec2,
}

impl Window {
    /// `None` if the plane misses the bounds, or only touches them.
    pub fn new(plane: &Plane, bounds: Bounds) -> Option<Self> {
        let local = |point: DVec3| (point - plane.origin) / plane.unit;
        let window = match bounds {
            Bounds::Box(Aabb { min, max }) => {
                Self::of_box(plane, Aabb { min: local(min), max: local(max) })?
            }
            Bounds::Sphere { centre, radius } => {
                let depth = local(centre).dot(plane.normal());
                let square = (radius / plane.unit).powi(2) - depth * depth;
                let centre = DVec2::from(plane.axes.map(|axis| axis.dot(local(centre))));
                let sides = vec![(square - centre.length_squared(), 2.0 * centre, -1.0)];
                let radius = square.max(0.0).sqrt();
                Self { sides, corners: Vec::new(), min: centre - radius, max: centre + radius }
            }
        };
        window.min.cmplt(window.max).all().then_some(window)
    }

    fn of_box(plane: &Plane, aabb: Aabb) -> Option<Self> {
        let centre = DVec2::from(plane.axes.map(|axis| axis.dot(aabb.centre())));
        let square = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)];
        let mut corners = square.map(|c| centre + DVec2::from(c) * aabb.diagonal()).to_vec();
        let mut sides = Vec::new();
        for axis in 0..3 {
            let gradient = DVec2::from(plane.axes.map(|along| along[axis]));
            let (min, max) = (aabb.min[axis], aabb.max[axis]);
            if gradient.length() < PARALLEL {
                if min > PARALLEL || max < -PARALLEL {
                    return None;
                }
                continue;
            } else if min == max {
                return None;
            }
            for (offset, gradient) in [(-min, gradient), (max, -gradient)] {
                corners = clipped(&corners, |place| offset + gradient.dot(place));
                sides.push((offset, gradient, 0.0));
            }
        }
        let [min, max] = extent(corners.iter().copied())?;
        Some(Self { sides, corners, min, max })
    }

    /// The longer side of the rectangle around it.
    pub fn width(&self) -> f64 {
        (self.max - self.min).max_element()
    }

    /// The condition that a place of the square `centre` ± `half` is in the window.
    pub fn condition(&self, centre: DVec2, half: f64) -> Condition<SQUARE> {
        let row = |&(offset, gradient, curved): &(f64, DVec2, f64)| {
            let value = offset + gradient.dot(centre) + curved * centre.length_squared();
            let (slope, curved) = ((gradient + 2.0 * curved * centre) * half, curved * half * half);
            Row::of_terms(&[value, slope.x, slope.y, curved, 0.0, curved])
        };
        let rows = self.sides.iter().map(row).collect();
        Condition { span: None, sign: 1.0, piece_length: 1, rows }
    }
}
