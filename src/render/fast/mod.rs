//! The fast method's work on the host: λ as quartics, culling, and the tiles worth shading.

mod edge;
mod factors;
mod knots;
mod net;
mod patch;
mod slice;
mod solid;
mod table;
mod zoom;

use glam::Vec4;

use super::batch::{Batch, Coverage, Onto, Tile};
use super::closeness::Closeness;
use super::device_cull::list::TileList;
use super::device_cull::plan::Plan;
use super::device_cull::probes::ProbeTable;
use super::profile::Profile;
use super::setup::Setup;
use crate::Progress;
use crate::draw::camera::Lens;
use crate::draw::error::RenderError;
use crate::draw::scene::{Method, Region, View};
use crate::geometry::region::{Basis, Cell, Field, IDENTITY, Quartic, coefficients, in_box};

use crate::shader::{Output, Program, Specialisation, ViewUniform};
use crate::vulkan::POINT_SIZE as TILE;

/// Generous guesses at a pixel's operations: with no test, in a patch, and for each `vec4` of a zoom's table.
const FILL_COST: f64 = 100.0;
const PATCH_COST: f64 = 1000.0;
const ZOOM_COST: f64 = 200.0;

/// All that does not depend on the camera.
pub struct Prepared {
    pub setup: Setup,
    /// The setup's, with what only the quartics can tell.
    curves: Specialisation,
    fields: Vec<Field>,
    table: Vec<Vec4>,
    /// A solid's surviving cells, in its bounds' box taken as [−1, 1]³.
    cells: Vec<Cell>,
    /// In their place, what the device needs to find them.
    probes: Option<ProbeTable>,
    culls_on_device: bool,
}

impl Prepared {
    pub fn new(setup: Setup, culls_on_device: bool, profile: &mut Profile) -> Self {
        let field = |span| Field::new(span, setup.unit, setup.normal);
        let mut own = Self {
            curves: setup.curves,
            fields: Vec::new(),
            table: Vec::new(),
            cells: Vec::new(),
            probes: None,
            culls_on_device,
            setup: setup.clone(),
        };
        let xi = profile.time("quartics", || {
            own.fields = setup.spans.iter().map(field).collect();
            own.coefficients(&IDENTITY)
        });
        own.curves.flat_end = own.curves.condition.is_exact()
            && xi.iter().any(|xi| table::flat_ends(xi) != [false; 2]);
        own.table =
            profile.time("tables", || table::build(&own.fields, &xi, setup.kind, own.curves));
        if let View::Solid(bounds) = setup.view {
            let probes = || ProbeTable::new(&in_box(&xi, setup.local_box(bounds)), setup.kind, 3);
            own.probes = culls_on_device.then(|| profile.time("probes", probes)).flatten();
            if own.probes.is_none() {
                own.cells = profile.time("cull", || solid::cells(&setup, &xi, bounds));
            }
        }
        own
    }

    /// For each span, the coefficients that the region depends on.
    fn coefficients(&self, basis: &Basis) -> Vec<Vec<Quartic>> {
        coefficients(&self.fields, &self.setup.spans, self.setup.kind, basis)
    }

    /// `onto` is where the finished region goes.
    pub fn batches(
        &self,
        lens: &Lens,
        view: ViewUniform,
        (output, onto): (Output, Onto),
        profile: &mut Profile,
        progress: &Progress,
    ) -> Result<Vec<Batch>, RenderError> {
        let curves = self.curves;
        // At a high degree the curve no longer fits in registers.
        let spilling = if curves.order() > 12 { 4 } else { 1 };
        let per_test = (spilling
            * curves.spans
            * (500 + (50 + 20 * curves.order()) * curves.knots() + 500 * curves.rows()))
            as f64;
        let batch = |program, coverage, cost| Batch {
            program,
            view,
            table: self.table.clone(),
            coverage,
            onto,
            cost,
        };
        let mut batches = match (self.zoomed(lens, view, profile, progress)?, self.setup.view) {
            (Some(plan), _) => {
                let program = match self.setup.view {
                    View::Slice => Program::ZoomSlice(curves.condition, output),
                    View::Solid(_) => Program::ZoomSolid(curves.condition, output),
                };
                let block = |(tile, table): (Tile, Vec<Vec4>)| {
                    let cost = ZOOM_COST * table.len() as f64;
                    Batch { table, ..batch(program, Coverage::Tiles(vec![tile]), cost) }
                };
                let filled = batch(Program::Fill(output), Coverage::Tiles(plan.filled), FILL_COST);
                plan.blocks.into_iter().map(block).chain([filled]).collect()
            }
            (None, View::Slice) => {
                let Some(plane) = self.setup.slice_plane(lens)? else { return Ok(Vec::new()) };
                let root = slice::Root::new(plane, lens.size, view.viewport.z.into());
                let plan = self
                    .culls_on_device
                    .then(|| profile.time("probes", || slice::plan(self, &root)));
                let (edges, [inside, boundary]) = match plan.flatten() {
                    Some(plan) => (Vec::new(), TileList::both(plan).map(Coverage::Listed)),
                    None => {
                        let tiles =
                            slice::tiles(self, &root, self.setup.slice_normal(lens), profile);
                        (tiles.edges, [tiles.filled, tiles.tested].map(Coverage::Tiles))
                    }
                };
                vec![
                    batch(Program::Fill(output), inside, FILL_COST),
                    batch(Program::Edge(output), Coverage::Tiles(edges), FILL_COST),
                    batch(Program::FastSlice(curves, output), boundary, 2.0 * per_test),
                ]
            }
            (None, View::Solid(bounds)) => {
                let (mut patches, mut patch_view) = (Vec::new(), view);
                // A patch has no outline, so its hits need be no nearer for smaller pixels.
                patch_view.march.x = self.setup.accuracy(bounds) as f32;
                let [entering, leaving] = if let Some(probes) = &self.probes {
                    let window = |doubts| solid::window(curves, doubts);
                    let plan = || Plan::solid(probes.clone(), &self.setup, bounds, lens, window);
                    TileList::both(profile.time("tiles", plan)).map(Coverage::Listed)
                } else {
                    let mut tiles = profile.time("tiles", || solid::tiles(self, bounds, lens));
                    if curves.has_patches() {
                        let within = (bounds, self.setup.accuracy(bounds));
                        patches = profile
                            .time("patches", || patch::extract(self, lens, within, &mut tiles));
                    }
                    tiles.map(Coverage::Tiles)
                };
                let patches = patch::tables(&patches).map(|(tiles, table)| Batch {
                    view: patch_view,
                    table: [&self.table[..], &table].concat(),
                    ..batch(Program::Patch(curves, output), Coverage::Tiles(tiles), PATCH_COST)
                });
                // Each further span that may both rise and fall doubles the searches.
                let undecided =
                    |cell: &Cell| self.senses(cell).into_iter().fold(!0, |a, b| a & b).count_ones();
                let most = self.cells.iter().map(undecided).max().unwrap_or(curves.spans as u32);
                let (searches, scouted) =
                    (f64::from(1 << (most.max(1) - 1)), self.probes.is_some());
                let program = |leave| Program::FastSolid { curves, leave, scouted, output };
                let searched = [
                    batch(program(false), entering, 10.0 * searches * per_test),
                    batch(program(true), leaving, (20.0 + 10.0 * searches) * per_test),
                ];
                patches.chain(searched).collect()
            }
        };
        batches
            .retain(|batch| !matches!(&batch.coverage, Coverage::Tiles(tiles) if tiles.is_empty()));
        Ok(batches)
    }

    /// The plan for a view that is too close for the usual shaders, if this one is.
    fn zoomed(
        &self,
        lens: &Lens,
        view: ViewUniform,
        profile: &mut Profile,
        progress: &Progress,
    ) -> Result<Option<zoom::Plan>, RenderError> {
        let closeness = Closeness::new(&self.setup, lens);
        closeness.check(&self.setup)?;
        let is_close = closeness.needs_zoom(&self.setup);
        let plan =
            || profile.time("zoom", || zoom::plan(self, lens, view.viewport.z.into(), progress));
        is_close.then(plan).transpose()
    }

    /// A slice's filled and tested tiles, as culling alone leaves them.
    #[cfg(test)]
    pub fn culled(&self, lens: &Lens) -> [Vec<Tile>; 2] {
        let root = slice::Root::new(self.setup.slice_plane(lens).unwrap().unwrap(), lens.size, 1.0);
        let tiles = slice::culled_alone(self, &root);
        [tiles.filled, tiles.tested]
    }

    /// The spans whose curvature may rise in a cell, and those whose curvature may fall.
    fn senses(&self, cell: &Cell) -> [u32; 2] {
        [cell.never_rising, cell.never_falling].map(|never| !never & ((1 << self.fields.len()) - 1))
    }
}

/// How many cells survive the host's preparation of a solid.
pub fn surviving_cells(region: &Region) -> Option<usize> {
    Some(
        Prepared::new(Setup::new(region, Method::Fast).ok()?, false, &mut Profile::start())
            .cells
            .len(),
    )
}
