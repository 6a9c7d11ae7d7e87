//! A method's plan for the device: shaders, their data, and the pixels to run them on.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use glam::{DVec2, UVec2, Vec4};

use super::device_cull::list::TileList;
use super::pipelines::Key;
use crate::shader::{Program, ViewUniform};

/// Lavapipe scouts this many tiles side by side, and their neighbours sway the last digits. Pieces
/// hold whole groups, so that a picture does not depend on the timing that divided it.
const GROUP: usize = 8;

/// A rectangle of pixels, with four numbers for its fragment shader.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Tile {
    /// Left, top, right and bottom.
    pub rectangle: Vec4,
    pub payload: Vec4,
}

impl Tile {
    pub fn covering(size: UVec2) -> Self {
        Self { rectangle: Vec4::new(0.0, 0.0, size.x as f32, size.y as f32), payload: Vec4::ZERO }
    }

    pub fn square(corner: DVec2, side: f64, payload: Vec4) -> Self {
        let end = corner + side;
        Self { rectangle: corner.extend(end.x).extend(end.y).as_vec4(), payload }
    }

    fn pixels(&self) -> f64 {
        f64::from((self.rectangle.z - self.rectangle.x) * (self.rectangle.w - self.rectangle.y))
    }
}

pub enum Coverage {
    Everything,
    Tiles(Vec<Tile>),
    /// Tiles that the device finds. Work and pieces are reckoned for as many as there can be.
    Listed(TileList),
}

/// Where a batch draws.
#[derive(Clone, Copy, PartialEq)]
pub enum Onto {
    /// The layer, in place of what is there.
    Layer,
    /// The layer, over what is there.
    LayerBlended,
    /// A cleared image of raw samples, which the next batch may read.
    Samples,
}

pub struct Batch {
    pub program: Program,
    pub view: ViewUniform,
    pub table: Vec<Vec4>,
    pub coverage: Coverage,
    pub onto: Onto,
    /// A generous guess at the arithmetic operations for each pixel.
    pub cost: f64,
}

/// Packs numbers four to a `vec4`, as a uniform block's array of them.
pub fn append_floats(table: &mut Vec<Vec4>, values: impl IntoIterator<Item = f64>) {
    let mut floats: Vec<f32> = values.into_iter().map(|value| value as f32).collect();
    floats.resize(floats.len().next_multiple_of(4), 0.0);
    table.extend(floats.chunks(4).map(Vec4::from_slice));
}

/// A part of a batch that is not divided between submissions.
pub struct Piece {
    pub tiles: Range<usize>,
    pub scissor: Option<(UVec2, UVec2)>,
    pub cost: f64,
}

impl Batch {
    /// Which of a store's pipelines draws it.
    pub fn key(&self) -> Key {
        (self.program, self.onto == Onto::LayerBlended)
    }

    /// The guessed operations for all of its pixels.
    pub fn work(&self, size: UVec2) -> f64 {
        self.cost
            * match &self.coverage {
                Coverage::Everything => size.as_dvec2().element_product(),
                Coverage::Tiles(tiles) => tiles.iter().map(Tile::pixels).sum(),
                Coverage::Listed(list) => list.room(),
            }
    }

    /// Divides the batch into pieces that each cost about `budget` at most.
    pub fn pieces(&self, size: UVec2, budget: f64) -> Vec<Piece> {
        let mut pieces = Vec::new();
        match &self.coverage {
            Coverage::Everything => {
                // Whole blocks of 4 × 4 pixels, so that none is shaded twice.
                let blocks = (budget / self.cost / 16.0).clamp(1.0, 1e8) as u32;
                let across = size.x.div_ceil(4);
                let step = 4 * UVec2::new(blocks.min(across), (blocks / across).max(1));
                for y in (0..size.y).step_by(step.y as usize) {
                    for x in (0..size.x).step_by(step.x as usize) {
                        let corner = UVec2::new(x, y);
                        let extent = step.min(size - corner);
                        let cost = f64::from(extent.element_product()) * self.cost;
                        pieces.push(Piece { tiles: 0..1, scissor: Some((corner, extent)), cost });
                    }
                }
            }
            Coverage::Listed(list) => {
                let (shares, each) = (list.shares(), self.work(size) / list.shares() as f64);
                let step = (budget / each).clamp(1.0, shares as f64) as usize;
                for start in (0..shares).step_by(step) {
                    let tiles = start..shares.min(start + step);
                    pieces.push(Piece { cost: tiles.len() as f64 * each, tiles, scissor: None });
                }
            }
            Coverage::Tiles(tiles) => {
                for (group, start) in tiles.chunks(GROUP).zip((0..).step_by(GROUP)) {
                    let cost = group.iter().map(Tile::pixels).sum::<f64>() * self.cost;
                    let end = start + group.len();
                    match pieces.last_mut() {
                        Some(Piece { tiles, cost: so_far, .. }) if *so_far + cost <= budget => {
                            (tiles.end, *so_far) = (end, *so_far + cost);
                        }
                        _ => pieces.push(Piece { tiles: start..end, scissor: None, cost }),
                    }
                }
            }
        }
        pieces
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_keep_to_the_budget_and_cover_each_pixel_once() {
        let size = UVec2::new(1507, 1462);
        for cost in [1.0, 1e5, 2e6, 5e7] {
            let (view, coverage) = (ViewUniform::default(), Coverage::Everything);
            let batch = Batch {
                program: Program::PaperShade,
                view,
                table: vec![],
                coverage,
                onto: Onto::Layer,
                cost,
            };
            let mut counts = vec![0u8; size.element_product() as usize];
            for piece in batch.pieces(size, 1e10) {
                assert!(piece.cost <= 1e10);
                let (corner, extent) = piece.scissor.unwrap();
                for y in corner.y..corner.y + extent.y {
                    counts[(y * size.x + corner.x) as usize..][..extent.x as usize]
                        .iter_mut()
                        .for_each(|n| *n += 1);
                }
            }
            assert!(counts.iter().all(|count| *count == 1));
        }
    }
}
