//! The tiles that are left for a deep zoom to draw.

use glam::{DVec2, DVec4, UVec2, Vec4};

use super::Block;
use crate::render::batch::Tile;
use crate::render::fast::TILE;

pub struct Mask {
    /// The picture's, in pixels.
    size: DVec2,
    /// The picture's size in tiles, and which of them are left. `None` if all are.
    left: Option<(UVec2, Vec<bool>)>,
}

impl Mask {
    pub fn everything(size: DVec2) -> Self {
        Self { size, left: None }
    }

    pub fn of<'a>(tiles: impl Iterator<Item = &'a Tile>, size: DVec2) -> Self {
        let count = (size / f64::from(TILE)).ceil().as_uvec2();
        let mut left = vec![false; count.element_product() as usize];
        for Tile { rectangle, .. } in tiles {
            left[(rectangle.y as u32 / TILE * count.x + rectangle.x as u32 / TILE) as usize] = true;
        }
        Self { size, left: Some((count, left)) }
    }

    /// What is left of a block, as rectangles.
    pub(super) fn within(&self, Block { corner, side }: Block) -> Vec<Tile> {
        let end = (corner + side).min(self.size);
        let rectangle = |min: DVec2, max: DVec2| {
            let (min, max) = (min.max(corner), max.min(end));
            Tile {
                rectangle: DVec4::new(min.x, min.y, max.x, max.y).as_vec4(),
                payload: Vec4::ZERO,
            }
        };
        let Some((count, left)) = &self.left else { return vec![rectangle(corner, end)] };
        let (first, last) = (corner.as_uvec2() / TILE, (end / f64::from(TILE)).ceil().as_uvec2());
        let mut rectangles = Vec::new();
        for y in first.y..last.y {
            let row = &left[(y * count.x) as usize..][first.x as usize..last.x as usize];
            let mut x = first.x;
            for run in row.chunk_by(|a, b| a == b) {
                let corners = [UVec2::new(x, y), UVec2::new(x + run.len() as u32, y + 1)];
                let [min, max] = corners.map(|own| (own * TILE).as_dvec2());
                rectangles.extend(run[0].then(|| rectangle(min, max)));
                x = corners[1].x;
            }
        }
        rectangles
    }
}
