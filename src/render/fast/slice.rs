//! A slice's tiles, by culling in the picture's own plane.

use glam::{DVec2, DVec3, DVec4, Vec4};

use super::factors::Factors;
use super::{Prepared, TILE, edge};
use crate::geometry::RegionKind;
use crate::geometry::region::{Basis, CullGoal, Grid, cull};
use crate::render::batch::Tile;
use crate::render::device_cull::plan::Plan;
use crate::render::device_cull::probes::ProbeTable;
use crate::render::profile::Profile;

/// How far a boundary's line reaches, in pixels before it is scaled.
pub const LINE_REACH: f64 = 2.0;

/// The root cell: a square, a power of two wide, with the picture in its top left.
pub struct Root {
    basis: Basis,
    size: DVec2,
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
    fn levels(&self, side: u32) -> u32 {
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

/// How the device culls the slice, if it can.
pub fn plan(prepared: &Prepared, root: &Root) -> Option<Plan> {
    let probes = ProbeTable::new(&prepared.coefficients(&root.basis), prepared.setup.kind, 2)?;
    let margin = root.line_reach / root.half;
    Some(Plan::slice(probes, &prepared.setup, root.size, root.levels(TILE), margin))
}

/// The host's tiles, for a slice on the plane with this normal.
pub fn tiles(prepared: &Prepared, root: &Root, normal: DVec3, profile: &mut Profile) -> Tiles {
    let factors = profile.time("quartics", || Factors::in_plane(prepared, &root.basis, normal));
    let has_edges = prepared.curves.has_edges();
    let side = if has_edges { edge::LARGEST } else { TILE };
    let mut tiles = profile.time("cull", || culled(&factors, prepared.setup.kind, root, side));
    if has_edges {
        profile.time("edges", || edge::extract(&factors, root, &mut tiles));
    }
    tiles
}

/// The tiles that the device's method of culling leaves.
#[cfg(test)]
pub fn culled_alone(prepared: &Prepared, root: &Root) -> Tiles {
    culled(&Factors::whole(prepared, &root.basis), prepared.setup.kind, root, TILE)
}

/// Culls down to squares that are `least` pixels wide.
fn culled(factors: &Factors, kind: RegionKind, root: &Root, least: u32) -> Tiles {
    let corner = |place: DVec3| (place.truncate() + 1.0) * root.half;
    let grid = Grid {
        budget: f64::INFINITY,
        levels: root.levels(least) as usize,
        margin: root.line_reach / root.half,
        wanted: &|centre, half_size| corner(centre - half_size).cmplt(root.size).all(),
    };
    let goal = match kind {
        RegionKind::Exact | RegionKind::Signed => CullGoal::Slice,
        _ => CullGoal::SliceWithCurves,
    };
    let mut tiles = Tiles::default();
    for cell in cull(&factors.xi, kind, goal, &grid) {
        let (corner, sides) =
            (corner(cell.centre - cell.half_size), 2.0 * root.half * cell.half_size.truncate());
        let is_hatched = factors.is_rising(cell.never_rising) && !matches!(kind, RegionKind::Xi(_));
        let step = sides.min_element().min(least.into());
        if cell.inside {
            tiles.filled.push(root.filled(corner, sides, is_hatched));
        } else {
            let squares = root.squares(corner, sides, step);
            tiles.tested.extend(squares.map(|corner| Tile::square(corner, step, Vec4::ZERO)));
        }
    }
    tiles
}
