//! Views so close that `f32` displacements from the dragged point cannot tell their pixels apart.
//!
//! The picture is quartered into blocks, and a solid's blocks are cut into slabs by depth, until a few
//! rows bound the region in each. The rows are expanded about their own cell, so `f32` serves again.
//! Where no few rows will do, as at a cusp of the region, the exact verdict decides single pixels.

mod mask;
mod needle;
mod rows;
mod slabs;

use std::sync::atomic::AtomicUsize;

use glam::{DVec2, DVec3, DVec4, Vec4};
use rayon::prelude::*;

use super::Prepared;
use super::root::LINE_REACH;
use crate::Progress;
use crate::draw::camera::Lens;
use crate::draw::error::{RenderError, refuse};
use crate::draw::scene::View;
use crate::geometry::region::Quartic;
use crate::geometry::{Motion, RegionKind};
use crate::render::batch::{Tile, append_floats};
use crate::shader::ZOOM_TABLE;
pub use mask::Mask;
use rows::{Extent, Finding};
use slabs::Beams;

/// How far a boundary may be off, in pixels.
const TOLERANCE: f64 = 0.05;
/// A block this wide, in pixels, is drawn with estimates of its rows' slopes.
const LEAST_SIDE: f64 = 4.0;
/// A larger cell is halved if it has more rows than this, since each pixel tests them all.
const FEW_ROWS: usize = 12;
/// What a table holds, beside the headers of its slabs.
const MAX_ROWS: usize = 90;
/// The most blocks of one size. A boundary across the largest picture takes fewer.
const MAX_BLOCKS: usize = 40_000;

/// A square of pixels.
#[derive(Clone, Copy)]
struct Block {
    corner: DVec2,
    side: f64,
}

impl Block {
    fn is_pixel(self) -> bool {
        self.side <= 1.0
    }

    /// From the picture's centre.
    fn centre(self, lens: &Lens) -> DVec2 {
        self.corner + 0.5 * (self.side - lens.size)
    }

    /// The cell of this block with these half-sides, in units of the tolerance.
    fn extent(self, half_size: DVec3, is_thin: bool) -> Extent {
        let is_least = is_thin && self.side <= LEAST_SIDE;
        Extent { half_size, is_least, max_rows: if is_least { MAX_ROWS } else { FEW_ROWS } }
    }

    /// The `block` of `zoom.glsl`, for a cell that reaches this many pixels from the centre.
    fn header(self, reach: f64, count: usize) -> Vec4 {
        (self.corner + 0.5 * self.side).extend(1.0 / reach).extend(count as f64).as_vec4()
    }
}

/// What becomes of a block. Its quarters inherit a `T`.
enum Outcome<T> {
    Empty,
    Filled { rising: bool },
    Table(Vec<Vec4>),
    Quartered(T),
}

#[derive(Default)]
pub struct Plan {
    /// A slice's blocks that are proved inside.
    pub filled: Vec<Tile>,
    /// Each other block that shows something, with its `Table` of `zoom.glsl`.
    pub blocks: Vec<(Vec<Tile>, Vec<Vec4>)>,
}

/// `line_scale` multiplies the width of a slice's lines.
pub fn plan(
    prepared: &Prepared,
    lens: &Lens,
    mask: &Mask,
    line_scale: f64,
    progress: &Progress,
) -> Result<Plan, RenderError> {
    let setup = &prepared.setup;
    let motion = Motion::new(setup.origin, setup.spans.clone());
    if let View::Solid(bounds) = setup.view {
        let (beams, tests) = (Beams { prepared, lens, bounds }, AtomicUsize::new(0));
        return quarter(prepared, (lens, mask), progress, beams.whole(), |block, open| match beams
            .cut(block, open)
        {
            Outcome::Quartered(open) if block.is_pixel() => {
                needle::trace(&beams, &motion, block, &tests).unwrap_or(Outcome::Quartered(open))
            }
            outcome => outcome,
        });
    }
    let Some([centre, right, down]) = setup.slice_plane(lens)? else { return Ok(Plan::default()) };
    quarter(prepared, (lens, mask), progress, (), |block, ()| {
        let (middle, reach) = (block.centre(lens), 0.5 * block.side + LINE_REACH * line_scale);
        let middle = centre + right * middle.x + down * middle.y;
        let xi = prepared.coefficients(&[middle, right * reach, down * reach, DVec4::ZERO]);
        let cell = block.extent(DVec3::splat(reach / TOLERANCE), true);
        match rows::find(&xi, setup.kind, &cell, !setup.curves.condition.is_exact()) {
            Finding::Outside => Outcome::Empty,
            Finding::Inside { rising } => Outcome::Filled { rising },
            Finding::TooLarge if block.is_pixel() => {
                let position = setup.origin + middle.truncate() / middle.w * setup.unit;
                if middle.w > 0.0 && motion.contains(position, setup.kind) {
                    Outcome::Filled { rising: rows::is_rising_at_centre(&xi) }
                } else {
                    Outcome::Empty
                }
            }
            Finding::TooLarge => Outcome::Quartered(()),
            Finding::Bounded(spans) => {
                let mut table = vec![block.header(reach, spans.iter().flatten().count())];
                append_rows(&mut table, &spans);
                Outcome::Table(table)
            }
        }
    })
}

fn quarter<T: Clone + Send + Sync>(
    prepared: &Prepared,
    (lens, mask): (&Lens, &Mask),
    progress: &Progress,
    whole: T,
    judge: impl Fn(Block, &T) -> Outcome<T> + Sync,
) -> Result<Plan, RenderError> {
    let side = (lens.size.max_element() as u32).next_power_of_two().into();
    let (mut open, mut plan) =
        (vec![(Block { corner: DVec2::ZERO, side }, whole)], Plan::default());
    open.retain(|(block, _)| !mask.within(*block).is_empty());
    while !open.is_empty() {
        if open.len() > MAX_BLOCKS || open[0].0.side < 1.0 {
            return refuse(
                "this close, the region has too much detail to be drawn rightly; zoom out, or draw fewer pixels",
            );
        }
        let outcomes: Vec<_> = open
            .par_drain(..)
            // How much is left is not known, but whoever waits may still give up.
            .map(|(block, inherited)| {
                progress.report(0.0).map(|()| (block, judge(block, &inherited)))
            })
            .collect::<Result<_, _>>()?;
        for (block @ Block { corner, side }, outcome) in outcomes {
            match outcome {
                Outcome::Empty => {}
                Outcome::Filled { rising } => {
                    let is_hatched = rising && !matches!(prepared.setup.kind, RegionKind::Xi(_));
                    let payload = Vec4::Z * f32::from(is_hatched);
                    plan.filled.extend(
                        mask.within(block).into_iter().map(|tile| Tile { payload, ..tile }),
                    );
                }
                Outcome::Table(table) => {
                    debug_assert!(table.len() <= ZOOM_TABLE);
                    plan.blocks.push((mask.within(block), table));
                }
                Outcome::Quartered(inherited) => {
                    let corners = [DVec2::ZERO, DVec2::X, DVec2::Y, DVec2::ONE]
                        .map(|offset| corner + 0.5 * side * offset);
                    let shown = corners.into_iter().filter(|corner| corner.cmplt(lens.size).all());
                    let parts = shown.map(|corner| Block { corner, side: 0.5 * side });
                    let left = parts.filter(|part| !mask.within(*part).is_empty());
                    open.extend(left.map(|part| (part, inherited.clone())));
                }
            }
        }
    }
    Ok(plan)
}

/// Each row's 35 coefficients, and then whether it is the last of its span.
fn append_rows(table: &mut Vec<Vec4>, spans: &[Vec<Quartic>]) {
    for rows in spans {
        for (row, number) in rows.iter().zip(1..) {
            let is_last = f64::from(number == rows.len());
            append_floats(table, row.normalised().0.into_iter().chain([is_last]));
        }
    }
}
