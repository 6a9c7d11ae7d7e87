//! A solid's cells, and the tiles of the picture that they cover.

use glam::{DVec2, DVec3, UVec2, Vec4};

use super::{Prepared, TILE};
use crate::draw::camera::Lens;
use crate::geometry::region::{Cell, PIECES, Quartic, cull_box, piece};
use crate::geometry::{Aabb, Bounds};
use crate::render::batch::Tile;
use crate::render::setup::Setup;
use crate::shader::Specialisation;

/// The work that culling may take, for each order of the velocity. Dearer pixels are worth more of it.
const BUDGET: f64 = 6e4;

pub fn cells(setup: &Setup, xi: &[Vec<Quartic>], bounds: Bounds) -> Vec<Cell> {
    let budget = BUDGET * setup.curves.order().min(8) as f64;
    cull_box(
        xi,
        setup.kind,
        setup.local_box(bounds),
        matches!(bounds, Bounds::Sphere { .. }),
        budget,
    )
}

/// What a tile's rays can meet.
#[derive(Clone, Copy)]
struct Reach {
    /// The depths of the cells that are not proved inside. Only they can hold the surface.
    near: f32,
    far: f32,
    senses: [u32; 2],
    doubts: [u32; 2],
    may_start_inside: bool,
}

/// The tiles whose rays all start outside the region, and those where some may start inside.
pub fn tiles(prepared: &Prepared, bounds: Bounds, lens: &Lens) -> [Vec<Tile>; 2] {
    let aabb = bounds.aabb();
    let (base, unit) = (Setup::base_depth(lens, bounds), prepared.setup.unit);
    let origin = lens.in_view(aabb.centre());
    let axes = DVec3::AXES.map(|axis| lens.turn(axis * 0.5 * aabb.size()));
    let padding = Setup::depth_padding(bounds);
    let count = (lens.size / f64::from(TILE)).ceil().as_uvec2();
    let nothing = Reach {
        near: f32::MAX,
        far: f32::MIN,
        senses: [0; 2],
        doubts: [0; 2],
        may_start_inside: false,
    };
    let mut grid = vec![nothing; count.element_product() as usize];
    for cell in &prepared.cells {
        let local = Aabb { min: cell.centre - cell.half_size, max: cell.centre + cell.half_size };
        let corners =
            local.corners().map(|c| origin + axes[0] * c.x + axes[1] * c.y + axes[2] * c.z);
        let (near, far) = corners
            .iter()
            .fold((f64::MAX, f64::MIN), |(near, far), c| (near.min(c.z), far.max(c.z)));
        if far < 0.0 {
            continue;
        }
        let [min, max] = footprint(&corners, near, lens).map(|pixel| pixel / f64::from(TILE));
        let (min, max) = (min.floor().as_uvec2(), max.ceil().as_uvec2().min(count));
        let may_start_inside = near <= padding || touches_entry(local, bounds, lens);
        let [near, far] =
            [near - padding, far + padding].map(|depth| ((depth - base) / unit) as f32);
        let (near, far) = if cell.inside { (f32::MAX, f32::MIN) } else { (near, far) };
        let senses = prepared.senses(cell);
        let doubts = [0, 1].map(|sense| if senses[sense] == 0 { 0 } else { cell.doubts[sense] });
        for y in min.y..max.y {
            for reach in
                &mut grid[(y * count.x) as usize..][min.x.min(max.x) as usize..max.x as usize]
            {
                *reach = Reach {
                    near: reach.near.min(near),
                    far: reach.far.max(far),
                    senses: [reach.senses[0] | senses[0], reach.senses[1] | senses[1]],
                    doubts: [reach.doubts[0] | doubts[0], reach.doubts[1] | doubts[1]],
                    may_start_inside: reach.may_start_inside | may_start_inside,
                };
            }
        }
    }
    let mut tiles = [Vec::new(), Vec::new()];
    let windows: Vec<u32> =
        (0..1 << PIECES).map(|doubts| window(prepared.curves, doubts)).collect();
    for (reach, index) in grid.iter().zip(0..).filter(|(reach, _)| reach.near <= reach.far) {
        let corner = (UVec2::new(index % count.x, index / count.x) * TILE).as_dvec2();
        let [rising, falling] = [0, 1].map(|sense| {
            (reach.senses[sense] | windows[reach.doubts[sense] as usize % windows.len()]) as f32
        });
        let payload = Vec4::new(reach.near, reach.far, rising, falling);
        tiles[usize::from(reach.may_start_inside)].push(Tile::square(corner, TILE.into(), payload));
    }
    tiles
}

/// The inner knots around the pieces in doubt, as `firstCrossing` of `cross.glsl` takes them.
pub fn window(curves: Specialisation, doubts: u32) -> u32 {
    // Pieces say nothing of one span among several, nor of a velocity that leaves out an end.
    let (from, to) = if curves.spans == 1 && !curves.flat_end && doubts != 0 {
        (piece(doubts.trailing_zeros() as usize).0, piece(doubts.ilog2() as usize).1)
    } else {
        (0.0, 1.0)
    };
    let inner = || 1..curves.knots().saturating_sub(1);
    let first = inner().step_by(2).rfind(|index| curves.knot(*index) <= from).unwrap_or(1);
    let last =
        inner().find(|index| curves.knot(*index) >= to).unwrap_or(inner().end.saturating_sub(1));
    (first << 8 | last << 16) as u32
}

/// The rectangle of pixels around a cell whose corners are in the camera's coordinates.
fn footprint(corners: &[DVec3; 8], near: f64, lens: &Lens) -> [DVec2; 2] {
    let (mut min, mut max) = (DVec2::INFINITY, DVec2::NEG_INFINITY);
    let is_cut = lens.is_perspective && near <= 0.0;
    for &corner in corners {
        if !is_cut || corner.z > 0.0 {
            let pixel = lens.view_to_pixel(corner);
            (min, max) = (min.min(pixel), max.max(pixel));
        }
        // Across the plane of the eye, a cell runs off each side of the picture that it reaches into.
        if is_cut {
            let side = DVec2::new(corner.x, -corner.y);
            min = DVec2::select(side.cmple(DVec2::ZERO), DVec2::NEG_INFINITY, min);
            max = DVec2::select(side.cmpge(DVec2::ZERO), DVec2::INFINITY, max);
        }
    }
    [min, max]
}

/// Whether rays can come into the bounds at this cell, given in the bounds' box as [−1, 1]³.
fn touches_entry(cell: Aabb, bounds: Bounds, lens: &Lens) -> bool {
    let Bounds::Box(aabb) = bounds else {
        return cell.min.abs().max(cell.max.abs()).length() >= 1.0;
    };
    let [from_below, from_above] = lens.entry_faces(aabb);
    ((from_below & cell.min.cmple(DVec3::NEG_ONE)) | (from_above & cell.max.cmpge(DVec3::ONE)))
        .any()
}
