//! The fast method's work on the host: λ as quartics, culling, and the tiles worth shading.

mod edge;
mod factors;
mod frame;
mod knots;
mod net;
mod patch;
mod root;
mod slice;
mod solid;
mod table;
mod zoom;

use glam::Vec4;

use super::device_cull::probes::ProbeTable;
use super::profile::Profile;
use super::setup::Setup;
use crate::draw::scene::{Method, Region, View};
use crate::geometry::region::{
    Basis, Cell, Field, IDENTITY, Quartic, coefficients, in_box, probes,
};

use crate::shader::Specialisation;
use crate::vulkan::POINT_SIZE as TILE;

pub use frame::Frame;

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

    /// An exact solid that only a few values of t bound, so that one shader draws any degree. It may
    /// hold too much. Anything else is as [`Prepared::new`] has it.
    pub fn draft(setup: Setup, profile: &mut Profile) -> Self {
        let mut own = Self::new(setup, false, profile);
        if own.setup.view != View::Slice && own.curves.condition.is_exact() {
            let sampled = |xi: &Vec<Quartic>| probes(xi, own.setup.kind, false).swap_remove(0).1;
            let rows: Vec<_> = own.coefficients(&IDENTITY).iter().map(sampled).collect();
            own.curves = Specialisation::draft(own.curves.spans);
            own.table = table::build(&own.fields, &rows, own.setup.kind, own.curves);
        }
        own
    }

    /// For each span, the coefficients that the region depends on.
    fn coefficients(&self, basis: &Basis) -> Vec<Vec<Quartic>> {
        coefficients(&self.fields, &self.setup.spans, self.setup.kind, basis)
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
