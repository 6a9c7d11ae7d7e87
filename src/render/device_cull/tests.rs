//! The device's cells and tiles, against the host's and against the exact verdict.

use glam::{DVec3, IVec3, UVec2, UVec4, Vec4, Vec4Swizzles};

use super::list::TileList;
use super::passes::{Culler, Workspace};
use super::plan::Plan;
use crate::design::examples;
use crate::draw::{Camera, Lens, Method, Region, Scene, View};
use crate::geometry::region::{Field, IDENTITY, coefficients, cull_box};
use crate::geometry::{Aabb, Bounds, Motion, RegionKind};
use crate::render::batch::{Batch, Coverage, Onto, Tile};
use crate::render::fast::{Frame, Prepared};
use crate::render::pipelines::PipelineStore;
use crate::render::setup::Setup;
use crate::render::{Options, Profile, validation_messages};
use crate::shader::culling::{CullUniform, TILE};
use crate::shader::{Output, Program};
use crate::vulkan::{Device, Instance, PixelFormat, Recorder, RenderPass};

const SIZE: UVec2 = UVec2::new(523, 390);
/// Words of `Control` in `culling.glsl`.
const TARGET: usize = 12;
const OPEN: usize = 13;
const LEAVES: usize = 14;
const LISTED: usize = 22;
/// Cells are compared on a lattice with this many places along each side of the bounds.
const LATTICE: i32 = 40;

/// What culling has left in the device's buffers.
struct Culled {
    control: Vec<u32>,
    cells: Vec<[UVec4; 2]>,
    tiles: Vec<Vec4>,
}

fn with_device(test: impl FnOnce(&mut dyn FnMut(Plan) -> Culled)) {
    let device = Device::headless(Instance::new(true).unwrap(), None).unwrap();
    let pass = RenderPass::offscreen(&device, PixelFormat::Colour).unwrap();
    let mut store = PipelineStore::new(&device, Options::default().compiler(), "cull").unwrap();
    let mut recorder = Recorder::new(&device).unwrap();
    test(&mut |plan| {
        let workspace = Workspace::new(&device, &plan, None).unwrap();
        let ([list, _], any) = (TileList::both(plan), Program::Fill(Output::Raw));
        let culler =
            Culler::new(&list, any, workspace, |own| store.get(own, false, &pass)).unwrap();
        recorder.begin().unwrap();
        culler.cull(&mut recorder).unwrap();
        recorder.finish().unwrap();
        Culled {
            control: recorder.download_buffer(&culler.workspace.control).unwrap(),
            cells: recorder.download_buffer(&culler.workspace.cells).unwrap(),
            tiles: recorder.download_buffer(&culler.workspace.tiles).unwrap(),
        }
    });
    assert_eq!(validation_messages(), Vec::<String>::new());
}

fn with_frame<T>(region: &Region, on_device: bool, take: impl FnOnce(Frame) -> T) -> T {
    let origin = region.motion.origin();
    let camera = Camera::looking(origin + DVec3::new(0.3, 0.2, 1.5), origin);
    let (scene, lens) = (Scene::new(camera, SIZE, Vec::new()), &Lens::new(&camera, SIZE).unwrap());
    let setup = Setup::new(region, Method::Fast).unwrap();
    let view = setup.uniform(region, &scene, lens).unwrap().unwrap();
    let prepared = &Prepared::new(setup, on_device, &mut Profile::start());
    take(Frame { prepared, lens, view, output: Output::Raw, onto: Onto::Samples })
}

fn batches(region: &Region, on_device: bool) -> Vec<Batch> {
    let (profile, progress) = (&mut Profile::start(), &crate::Progress::new());
    with_frame(region, on_device, |frame| frame.batches(profile, progress).unwrap())
}

fn plan(region: &Region, change: impl FnOnce(&mut CullUniform)) -> Plan {
    let Coverage::Listed(list) = &batches(region, true)[0].coverage else { panic!("on the host") };
    let mut plan = Plan { probes: list.plan.probes.clone(), ..*list.plan };
    change(&mut plan.uniform);
    plan
}

/// The last point of some examples, whose regions are large, with each kind of probes.
fn motions() -> [(Motion, RegionKind); 4] {
    use RegionKind::{Exact, Sufficient, Xi};
    let cases = [
        ("cubic", Exact),
        ("rational-quintic", Exact),
        ("quartic", Sufficient),
        ("rational-cubic", Xi(8)),
    ];
    cases.map(|(name, kind)| {
        let curve = &examples::named(name).unwrap().document().paths[0].segments[0];
        (Motion::of_point(curve, curve.degree()).unwrap(), kind)
    })
}

/// What is claimed of a place.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Claim {
    Outside,
    Undecided,
    Inside,
}

fn count(claims: &[Claim], claim: Claim) -> usize {
    claims.iter().filter(|own| **own == claim).count()
}

fn expect_consistent(host: &[Claim], device: &[Claim]) {
    let disagree = |(a, b): (&Claim, &Claim)| a != b && ![a, b].contains(&&Claim::Undecided);
    assert_eq!(host.iter().zip(device).position(disagree), None);
}

/// The lattice's place with this index, in [−1, 1]³. None lies on a cell's face.
fn place(index: usize) -> DVec3 {
    let steps = IVec3::splat(index as i32) / IVec3::new(1, LATTICE, LATTICE * LATTICE) % LATTICE;
    (steps.as_dvec3() + 0.499) * 2.0 / f64::from(LATTICE) - 1.0
}

/// `cells` each have a centre, a half-size, and whether they are proved inside.
fn on_lattice(cells: impl Iterator<Item = (DVec3, DVec3, bool)>) -> Vec<Claim> {
    let mut claims = vec![Claim::Outside; LATTICE.pow(3) as usize];
    for (centre, half_size, is_inside) in cells {
        let [first, end] = [centre - half_size, centre + half_size]
            .map(|corner| ((corner + 1.0) * 0.5 * f64::from(LATTICE) - 0.499).ceil().as_ivec3());
        for (y, z) in (first.y..end.y).flat_map(|y| (first.z..end.z).map(move |z| (y, z))) {
            for x in first.x..end.x {
                let claim = &mut claims[(x + LATTICE * (y + LATTICE * z)) as usize];
                assert_eq!(*claim, Claim::Outside, "cells overlap");
                *claim = if is_inside { Claim::Inside } else { Claim::Undecided };
            }
        }
    }
    claims
}

fn solid_claims(culled: &Culled, capacity: u32) -> Vec<Claim> {
    let [target, open, leaves] = [TARGET, OPEN, LEAVES].map(|word| culled.control[word] as usize);
    assert!(open + leaves <= capacity as usize);
    let cells = culled.cells[target..][..open].iter();
    on_lattice(cells.chain(&culled.cells[2 * capacity as usize..][..leaves]).map(
        |[open, signs]| {
            let half_size = 0.5f64.powi((open.w >> 28) as i32);
            let place = DVec3::from([0, 9, 18].map(|shift| f64::from(open.w >> shift & 511)));
            let is_decided = open.xyz().max_element() == 0 && signs.x >> 24 == 0;
            let is_inside = is_decided && signs.z & signs.w & 0xff_ffff == 0;
            ((2.0 * place + 1.0) * half_size - 1.0, DVec3::splat(half_size), is_inside)
        },
    ))
}

#[test]
fn a_solids_cells_agree_with_the_hosts_and_with_the_exact_verdict() {
    with_device(|cull| {
        for (motion, kind) in motions() {
            let aabb = Aabb::cube(motion.origin(), 0.6);
            let region = Region::new(motion.clone(), kind, View::Solid(Bounds::Box(aabb)));
            let setup = Setup::new(&region, Method::Fast).unwrap();
            let field = Field::new(&setup.spans[0], setup.unit, None);
            let xi = coefficients(&[field], &setup.spans, kind, &IDENTITY);
            let cells = cull_box(&xi, kind, setup.local_box(Bounds::Box(aabb)), false, 2e5);
            let host = on_lattice(cells.iter().map(|own| (own.centre, own.half_size, own.inside)));

            // With the usual room, and with so little that it ends the search.
            for room in [None, Some(3000)] {
                let plan = plan(&region, |own| own.capacity = room.unwrap_or(own.capacity));
                let capacity = plan.uniform.capacity;
                let device = solid_claims(&cull(plan), capacity);
                expect_consistent(&host, &device);
                // Where the host is in doubt, the device's claims are nearest to the surface.
                let is_bold = |index: &usize| {
                    host[*index] == Claim::Undecided && device[*index] != Claim::Undecided
                };
                for index in (0..host.len()).filter(is_bold).chain((0..host.len()).step_by(97)) {
                    let is_in = motion.contains(aabb.centre() + 0.6 * place(index), kind);
                    assert_ne!(device[index], if is_in { Claim::Outside } else { Claim::Inside });
                }
                let [by_host, by_device] = [&host, &device].map(|own| count(own, Claim::Undecided));
                assert!(by_host > 50, "{kind}: {by_host}");
                assert!(
                    room.is_some() || by_device < 4 * by_host,
                    "{kind}: {by_device}, {by_host}"
                );
            }
        }
    });
}

/// What is claimed of each tile, given the rectangles that are filled and those that are tested.
fn on_tiles([filled, tested]: [Vec<Vec4>; 2]) -> Vec<Claim> {
    let tiles = SIZE.map(|side| side.div_ceil(TILE));
    let mut claims = vec![Claim::Outside; tiles.element_product() as usize];
    for (rectangles, claim) in [(filled, Claim::Inside), (tested, Claim::Undecided)] {
        for ends in rectangles.iter().map(|own| (*own / TILE as f32).ceil().as_uvec4()) {
            for (x, y) in (ends.x..ends.z).flat_map(|x| (ends.y..ends.w).map(move |y| (x, y))) {
                let old = std::mem::replace(&mut claims[(x + y * tiles.x) as usize], claim);
                assert_eq!(old, Claim::Outside, "tiles overlap");
            }
        }
    }
    claims
}

#[test]
fn a_slices_tiles_agree_with_the_hosts_whenever_the_budget_runs_out() {
    with_device(|cull| {
        for (motion, kind) in motions() {
            let region = Region::new(motion, kind, View::Slice);
            let mut lists = [Vec::new(), Vec::new()];
            for batch in batches(&region, false) {
                let Coverage::Tiles(tiles) = batch.coverage else { panic!("on the device") };
                let list = usize::from(!matches!(batch.program, Program::Fill(_)));
                lists[list].extend(tiles.iter().map(|tile| tile.rectangle));
            }
            let with_edges = on_tiles(lists);
            let rectangles = |tiles: Vec<Tile>| tiles.iter().map(|tile| tile.rectangle).collect();
            let host = on_tiles(with_frame(&region, false, |frame| frame.culled()).map(rectangles));
            assert!(count(&host, Claim::Inside) > 20, "{kind}");

            for budget in [None].into_iter().chain((6..16).map(|power| Some(1 << power))) {
                let plan = plan(&region, |own| own.budget = budget.unwrap_or(own.budget));
                let room = plan.tile_count() as usize;
                let Culled { control, tiles, .. } = cull(plan);
                let [first, second] = [0, 1].map(|list| control[LISTED + list] as usize);
                let device = on_tiles(
                    [0..first, room - second..room].map(|own| own.map(|i| tiles[2 * i]).collect()),
                );
                expect_consistent(&host, &device);
                expect_consistent(&with_edges, &device);
                let [by_host, by_device] = [&host, &device].map(|own| count(own, Claim::Undecided));
                assert!(budget.is_some() || 2 * by_device <= 3 * by_host, "{kind}: {by_device}");
            }
        }
    });
}
