//! One region's batches, for one camera.

use glam::Vec4;

use super::root::Root;
use super::zoom::{self, Mask};
use super::{Prepared, patch, slice, solid};
use crate::Progress;
use crate::draw::camera::Lens;
use crate::draw::error::RenderError;
use crate::draw::scene::View;
use crate::geometry::Bounds;
use crate::geometry::region::Cell;
use crate::render::batch::{Batch, Coverage, Onto, Tile};
use crate::render::closeness::Closeness;
use crate::render::device_cull::list::TileList;
use crate::render::device_cull::plan::Plan;
use crate::render::profile::Profile;
use crate::shader::{Output, Program, ViewUniform};

/// Generous guesses at a pixel's operations: with no test, in a patch, and for each `vec4` of a zoom's table.
const FILL_COST: f64 = 100.0;
const PATCH_COST: f64 = 1000.0;
const ZOOM_COST: f64 = 200.0;

pub struct Frame<'a> {
    pub prepared: &'a Prepared,
    pub lens: &'a Lens,
    pub view: ViewUniform,
    pub output: Output,
    /// Where the finished region goes.
    pub onto: Onto,
}

impl Frame<'_> {
    pub fn batches(
        &self,
        profile: &mut Profile,
        progress: &Progress,
    ) -> Result<Vec<Batch>, RenderError> {
        let setup = &self.prepared.setup;
        let closeness = Closeness::new(setup, self.lens);
        closeness.check(setup)?;
        let mut batches = match setup.view {
            _ if closeness.needs_zoom(setup) => self.zoom(&closeness, profile, progress)?,
            View::Slice => self.slice(profile)?,
            View::Solid(bounds) => self.solid(bounds, profile),
        };
        batches
            .retain(|batch| !matches!(&batch.coverage, Coverage::Tiles(tiles) if tiles.is_empty()));
        Ok(batches)
    }

    fn batch(&self, program: Program, coverage: Coverage, cost: f64) -> Batch {
        let table = self.prepared.table.clone();
        Batch { program, view: self.view, table, coverage, onto: self.onto, cost }
    }

    /// A guess at the operations that test one point.
    fn test_cost(&self) -> f64 {
        let curves = self.prepared.curves;
        // At a high degree the curve no longer fits in registers.
        let spilling = if curves.order() > 12 { 4 } else { 1 };
        let span = 500 + (50 + 20 * curves.order()) * curves.knots() + 500 * curves.rows();
        (spilling * curves.spans * span) as f64
    }

    fn slice_root(&self) -> Result<Option<Root>, RenderError> {
        let plane = self.prepared.setup.slice_plane(self.lens)?;
        Ok(plane.map(|plane| Root::new(plane, self.lens.size, self.view.viewport.z.into())))
    }

    fn slice(&self, profile: &mut Profile) -> Result<Vec<Batch>, RenderError> {
        let Self { prepared, output, .. } = *self;
        let Some(root) = self.slice_root()? else { return Ok(Vec::new()) };
        let plan = prepared
            .culls_on_device
            .then(|| profile.time("probes", || slice::plan(prepared, &root)));
        let (edges, [inside, boundary]) = match plan.flatten() {
            Some(plan) => (Vec::new(), TileList::both(plan).map(Coverage::Listed)),
            None => {
                let normal = prepared.setup.slice_normal(self.lens);
                let tiles = slice::tiles(prepared, &root, normal, profile);
                (tiles.edges, [tiles.filled, tiles.tested].map(Coverage::Tiles))
            }
        };
        Ok(vec![
            self.batch(Program::Fill(output), inside, FILL_COST),
            self.batch(Program::Edge(output), Coverage::Tiles(edges), FILL_COST),
            self.batch(
                Program::FastSlice(prepared.curves, output),
                boundary,
                2.0 * self.test_cost(),
            ),
        ])
    }

    /// A slice's filled and tested tiles, as culling alone leaves them.
    #[cfg(test)]
    pub fn culled(&self) -> [Vec<Tile>; 2] {
        let tiles = slice::culled_alone(self.prepared, &self.slice_root().unwrap().unwrap());
        [tiles.filled, tiles.tested]
    }

    fn solid(&self, bounds: Bounds, profile: &mut Profile) -> Vec<Batch> {
        let Self { prepared, output, .. } = *self;
        let curves = prepared.curves;
        let (mut batches, [entering, leaving]) = if let Some(probes) = &prepared.probes {
            let window = |doubts| solid::window(curves, doubts);
            let plan = || Plan::solid(probes.clone(), &prepared.setup, bounds, self.lens, window);
            (Vec::new(), TileList::both(profile.time("tiles", plan)).map(Coverage::Listed))
        } else {
            let (patches, tiles) = self.patches(bounds, profile);
            (patches, tiles.map(Coverage::Tiles))
        };
        // Each further span that may both rise and fall doubles the searches.
        let undecided =
            |cell: &Cell| prepared.senses(cell).into_iter().fold(!0, |a, b| a & b).count_ones();
        let most = prepared.cells.iter().map(undecided).max().unwrap_or(curves.spans as u32);
        let (searches, scouted) = (f64::from(1 << (most.max(1) - 1)), prepared.probes.is_some());
        let program = |leave| Program::FastSolid { curves, leave, scouted, output };
        batches.extend([
            self.batch(program(false), entering, 10.0 * searches * self.test_cost()),
            self.batch(program(true), leaving, (20.0 + 10.0 * searches) * self.test_cost()),
        ]);
        batches
    }

    /// The batches of a solid that the host has culled, and the tiles that they leave to be searched.
    fn patches(&self, bounds: Bounds, profile: &mut Profile) -> (Vec<Batch>, [Vec<Tile>; 2]) {
        let Self { prepared, lens, mut view, output, .. } = *self;
        let mut tiles = profile.time("tiles", || solid::tiles(prepared, bounds, lens));
        if !prepared.curves.has_patches() {
            return (Vec::new(), tiles);
        }
        // A patch has no outline, so its hits need be no nearer for smaller pixels.
        let accuracy = prepared.setup.accuracy(bounds);
        view.march.x = accuracy as f32;
        let patches = profile
            .time("patches", || patch::extract(prepared, lens, (bounds, accuracy), &mut tiles));
        let batches = patch::tables(&patches).map(|(tiles, table)| Batch {
            view,
            table: [&prepared.table[..], &table].concat(),
            ..self.batch(
                Program::Patch(prepared.curves, output),
                Coverage::Tiles(tiles),
                PATCH_COST,
            )
        });
        (batches.collect(), tiles)
    }

    /// For a view that is too close for the usual shaders.
    fn zoom(
        &self,
        closeness: &Closeness,
        profile: &mut Profile,
        progress: &Progress,
    ) -> Result<Vec<Batch>, RenderError> {
        let Self { prepared, lens, output, .. } = *self;
        let condition = prepared.setup.curves.condition;
        let (mut batches, mut mask) = (Vec::new(), Mask::everything(lens.size));
        let mut program = Program::ZoomSlice(condition, output);
        if let View::Solid(bounds) = prepared.setup.view {
            program = Program::ZoomSolid(condition, output);
            if prepared.probes.is_none() && closeness.allows_patches(&prepared.setup) {
                let (patches, tiles) = self.patches(bounds, profile);
                (batches, mask) = (patches, Mask::of(tiles.iter().flatten(), lens.size));
            }
        }
        let line_scale = self.view.viewport.z.into();
        let plan =
            profile.time("zoom", || zoom::plan(prepared, lens, &mask, line_scale, progress))?;
        let block = |(tiles, table): (Vec<Tile>, Vec<Vec4>)| {
            let cost = ZOOM_COST * table.len() as f64;
            Batch { table, ..self.batch(program, Coverage::Tiles(tiles), cost) }
        };
        batches.extend(plan.blocks.into_iter().map(block));
        batches.push(self.batch(Program::Fill(output), Coverage::Tiles(plan.filled), FILL_COST));
        Ok(batches)
    }
}
