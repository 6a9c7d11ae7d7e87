//! A slice's picture as one square that is quartered, and the tiles that come of it.

use glam::{DVec2, DVec4, Vec4};

use super::TILE;
use crate::geometry::region::Basis;
use crate::render::batch::Tile;

/// How far a boundary's line reaches, in pixels before it is scaled.
pub const LINE_REACH: f64 = 2.0;

/// The root cell: a square, a power of two wide, with the picture in its top left.
pub struct Root {
    pub basis: Basis,
    pub size: DVec2,
    /// Half its side, in pixels.
    pub half: f64,
    /// How far a boundary's line reaches, in pixels.
    pub line_reach: f64,
}

impl Root {
    pub fn new([centre, right, down]: [DVec4; 3], size: DVec2, line_scale: f64) -> Self {
        let side = (size.max_element() as u32).next_power_of_two().max(2 * TILE);
        let half = 0.5 * f64::from(side);
        let middle = half - 0.5 * size;
        let basis =
            [centre + right * middle.x + down * middle.y, right * half, down * half, DVec4::ZERO];
        Self { basis, size, half, line_reach: LINE_REACH * line_scale }
    }

    /// How often it is halved to make squares this wide.
    pub fn levels(&self, side: u32) -> u32 {
        (2 * self.half as u32 / side).max(2).ilog2()
    }

    /// A rectangle that is all inside, cut off at the picture's sides.
    pub fn filled(&self, corner: DVec2, sides: DVec2, is_hatched: bool) -> Tile {
        let end = (corner + sides).min(self.size);
        let rectangle = DVec4::new(corner.x, corner.y, end.x, end.y).as_vec4();
        Tile { rectangle, payload: Vec4::Z * f32::from(is_hatched) }
    }

    /// The corners of a rectangle's squares that are `step` wide and in the picture.
    pub fn squares(&self, corner: DVec2, sides: DVec2, step: f64) -> impl Iterator<Item = DVec2> {
        let count = (((corner + sides).min(self.size) - corner) / step).ceil().as_uvec2();
        let part = move |i: u32| DVec2::new((i % count.x).into(), (i / count.x).into());
        (0..count.element_product()).map(move |i| corner + part(i) * step)
    }
}

#[derive(Default)]
pub struct Tiles {
    /// Rectangles that are all inside.
    pub filled: Vec<Tile>,
    /// Tiles with the parabola that bounds the region there.
    pub edges: Vec<Tile>,
    /// Squares whose pixels must be tested.
    pub tested: Vec<Tile>,
}
