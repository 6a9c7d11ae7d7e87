//! A slice's tiles, by culling in the picture's own plane.

use glam::{DVec3, Vec4};

use super::factors::Factors;
use super::root::{Root, Tiles};
use super::{Prepared, TILE, edge};
use crate::geometry::RegionKind;
use crate::geometry::region::{CullGoal, Grid, cull};
use crate::render::batch::Tile;
use crate::render::device_cull::plan::Plan;
use crate::render::device_cull::probes::ProbeTable;
use crate::render::profile::Profile;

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
