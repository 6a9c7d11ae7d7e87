//! Finds the cells of space that a region can touch.
//!
//! A cell is outside if λ at one t is positive all over it and λ at another t is negative all over
//! it. Each such quartic is a *probe*. Halving a cell halves only the probes that are still
//! undecided on it, so the work follows the region's boundary.

use glam::DVec3;
use rayon::prelude::*;

use super::probes::Probes;
use super::quartic::Quartic;
use crate::geometry::algebra::bernstein::split;
use crate::geometry::{Aabb, RegionKind};

/// The interior values of t at which λ is probed. With the two ends they fill groups of four.
const PROBED_PLACES: usize = 14;
/// The most probes that an exact region needs of a span.
pub const NECESSARY_PROBES: usize = PROBED_PLACES + 2;
/// A cell is proved inside if λ's coefficients agree on each of this many pieces of [0, 1].
pub const PIECES: usize = 5;
/// After this many levels, the search goes on from each cell in parallel.
const FIRST_LEVELS: usize = 3;

/// What the cells are for.
#[derive(Clone, Copy, PartialEq)]
pub enum CullGoal {
    /// Bounding a solid. Cells are proved inside only if the region is large.
    Solid,
    /// Filling a slice. Cells are proved inside where that is possible.
    Slice,
    /// A slice with the curves ξⱼ = 0, which run outside the region too.
    SliceWithCurves,
}

/// How [−1, 1]³ is divided. A solid's is halved along three axes in turn, and a slice's along two.
pub struct Grid<'a> {
    /// How often each axis is halved at most.
    pub levels: usize,
    /// It is halved less often if that would take more than about this many halvings of four probes.
    pub budget: f64,
    /// What is proved of a cell also holds this far around it.
    pub margin: f64,
    /// Whether the cell with this centre and half-size is of any interest.
    pub wanted: &'a (dyn Fn(DVec3, DVec3) -> bool + Sync),
}

/// A cell that may touch the region.
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub centre: DVec3,
    pub half_size: DVec3,
    /// Bit i is set if span i's curvature cannot be increasing anywhere in the cell.
    pub never_rising: u32,
    /// Bit i is set if it cannot be decreasing.
    pub never_falling: u32,
    /// The whole cell is proved inside.
    pub inside: bool,
    /// For rising and for falling curvature, a bit for each piece on which λ may have the wrong sign.
    pub doubts: [u32; 2],
}

/// The values of t at which a piece starts and ends.
pub fn piece(index: usize) -> (f64, f64) {
    (place(index, PIECES), place(index + 1, PIECES))
}

fn place(index: usize, count: usize) -> f64 {
    (std::f64::consts::FRAC_PI_2 * index as f64 / count as f64).sin().powi(2)
}

/// Four probes of one span, on the root cell.
struct ProbeSource {
    quartics: [Quartic; 4],
    span: u32,
    /// The region needs them to have λ's sign. Other probes serve only to prove a cell inside.
    necessary: bool,
    /// The piece whose coefficients they are, as a bit.
    piece: u32,
}

/// The same probes on a cell.
#[derive(Clone)]
struct Group<'a, const N: usize> {
    probes: Probes<N>,
    source: &'a ProbeSource,
}

/// A cell, and for each sign the spans that have a probe of that sign all over it.
#[derive(Clone, Copy, Default)]
struct CellSigns {
    centre: DVec3,
    half_size: DVec3,
    depth: usize,
    necessary: [u32; 2],
    any: [u32; 2],
    /// Likewise the pieces.
    pieces: [u32; 2],
}

/// The cells of `grid` that may touch the region of the spans whose ξⱼ are `spans`.
///
/// For [`RegionKind::Xi`], `spans` holds that one coefficient, with the sign that makes it positive
/// inside.
pub fn cull(spans: &[Vec<Quartic>], kind: RegionKind, goal: CullGoal, grid: &Grid) -> Vec<Cell> {
    let mut root = CellSigns { half_size: DVec3::ONE, ..CellSigns::default() };
    if let RegionKind::Xi(_) = kind {
        (root.necessary[1], root.any[1]) = (u32::MAX, u32::MAX);
    }
    let sources = |proves: bool| {
        let of_span = |(xi, span): (&Vec<Quartic>, u32)| sources(xi, 1 << span, kind, proves);
        let mut sources: Vec<ProbeSource> = spans.iter().zip(0..).flat_map(of_span).collect();
        sources.sort_by_key(|source| !source.necessary);
        sources
    };
    let is_sampled = matches!(kind, RegionKind::Exact | RegionKind::Signed);
    if goal != CullGoal::Solid {
        let (search, sources) = (Subdivision::<15> { grid, goal, proves: true }, sources(true));
        return search.finish(search.start(root, &sources));
    }
    let (search, plain) = (Subdivision::<35> { grid, goal, proves: !is_sampled }, sources(false));
    let start = search.start(root, &plain);
    if search.proves || !start.is_large() {
        return search.finish(start);
    }
    let (search, sources) = (Subdivision { proves: true, ..search }, sources(true));
    search.finish(search.start(root, &sources))
}

/// A solid's cells within a box of displacements, or within the ball that fits it, with that box
/// taken as [−1, 1]³.
pub fn cull_box(
    spans: &[Vec<Quartic>],
    kind: RegionKind,
    aabb: Aabb,
    is_ball: bool,
    budget: f64,
) -> Vec<Cell> {
    let spans = in_box(spans, aabb);
    let wanted = |centre: DVec3, half_size: DVec3| {
        !is_ball || (centre.abs() - half_size).max(DVec3::ZERO).length() <= 1.0
    };
    cull(&spans, kind, CullGoal::Solid, &Grid { levels: 8, budget, margin: 0.0, wanted: &wanted })
}

/// The spans' coefficients with a box of displacements taken as [−1, 1]³.
pub fn in_box(spans: &[Vec<Quartic>], aabb: Aabb) -> Vec<Vec<Quartic>> {
    let in_box = |quartic: &Quartic| quartic.about(aabb.centre()).stretched(0.5 * aabb.size());
    spans.iter().map(|span| span.iter().map(in_box).collect()).collect()
}

fn sources(xi: &[Quartic], span: u32, kind: RegionKind, proves: bool) -> Vec<ProbeSource> {
    let grouped = |(piece, quartics): (u32, Vec<Quartic>)| -> Vec<ProbeSource> {
        let filled = |some: &[Quartic]| std::array::from_fn(|lane| some[lane % some.len()]);
        quartics
            .chunks(4)
            .map(|some| ProbeSource { quartics: filled(some), span, necessary: piece == 0, piece })
            .collect()
    };
    probes(xi, kind, proves).into_iter().flat_map(grouped).collect()
}

/// A span's probes, in sets: first the necessary ones, with 0. If they are to prove cells inside,
/// then the coefficients of each piece, with that piece as a bit.
pub fn probes(xi: &[Quartic], kind: RegionKind, proves: bool) -> Vec<(u32, Vec<Quartic>)> {
    let set = |mut quartics: Vec<Quartic>, piece: u32| {
        quartics.retain(|quartic| *quartic != Quartic::ZERO);
        (piece, quartics)
    };
    if matches!(kind, RegionKind::Sufficient | RegionKind::Xi(_)) {
        return vec![set(xi.to_vec(), 0)];
    }
    let mut live = xi.iter().copied().filter(|quartic| *quartic != Quartic::ZERO);
    let ends = [live.next(), live.next_back()].into_iter().flatten();
    // The first group spans the whole curve, so that it alone dismisses most cells. The others hold
    // neighbours, which are decided together.
    let first = [5, 10];
    let inner = first.into_iter().chain((1..=PROBED_PLACES).filter(|i| !first.contains(i)));
    let mut sets = vec![set(
        ends.chain(inner.map(|i| value_at(xi, place(i, PROBED_PLACES + 1)))).collect(),
        0,
    )];
    let mut rest = xi.to_vec();
    for index in (0..PIECES).filter(|_| proves) {
        let (from, to) = piece(index);
        let part = split(&mut rest, |a, b| a.lerp(b, (to - from) / (1.0 - from)));
        sets.push(set(part.into_vec(), 1 << index));
    }
    sets
}

/// λ at `t`, up to a positive factor.
fn value_at(xi: &[Quartic], t: f64) -> Quartic {
    let degree = xi.len() - 1;
    let mut basis = (1.0 - t).powi(degree as i32 / 2).max(f64::MIN_POSITIVE);
    let mut sum = Quartic::ZERO;
    for (j, quartic) in xi.iter().enumerate() {
        sum.0.iter_mut().zip(&quartic.0).for_each(|(sum, c)| *sum += basis * c);
        basis *= t / (1.0 - t) * (degree - j) as f64 / (j + 1) as f64;
    }
    sum
}

impl CellSigns {
    fn is_outside(&self) -> bool {
        self.necessary[0] & self.necessary[1] != 0
    }
}

struct Subdivision<'a, const N: usize> {
    grid: &'a Grid<'a>,
    goal: CullGoal,
    /// Whether probes that all agree prove a cell inside.
    proves: bool,
}

/// A cell with its undecided probes.
type Open<'a, const N: usize> = (CellSigns, Vec<Group<'a, N>>);

/// The state after the first levels.
struct Start<'a, const N: usize> {
    open: Vec<Open<'a, N>>,
    /// The cells on which every probe is decided.
    cells: Vec<Cell>,
    depth: usize,
    /// The factor by which the last level multiplied the undecided probes.
    growth: f64,
}

impl<const N: usize> Start<'_, N> {
    /// Whether the centres of several cells look inside.
    fn is_large(&self) -> bool {
        let looks_inside = |(node, groups): &&Open<N>| {
            let mut seen = node.any;
            for group in groups {
                let negative = group.probes.negative_at_centre();
                seen[0] |= if negative != 0 { group.source.span } else { 0 };
                seen[1] |= if negative != 0b1111 { group.source.span } else { 0 };
            }
            seen[0] & seen[1] == 0
        };
        self.cells.len() + self.open.iter().filter(looks_inside).count() >= 8
    }
}

fn load<const N: usize>(open: &[Open<N>]) -> f64 {
    open.iter().map(|(_, groups)| groups.len() as f64).sum()
}

impl<const N: usize> Subdivision<'_, N> {
    const AXES: usize = if N == 35 { 3 } else { 2 };

    fn cell(&self, node: CellSigns, undecided: &[Group<N>]) -> Cell {
        let [never_rising, never_falling] = node.necessary;
        let inside = self.proves && undecided.is_empty() && node.any[0] & node.any[1] == 0;
        let open = undecided
            .iter()
            .fold(if self.proves { 0 } else { u32::MAX }, |open, group| open | group.source.piece);
        Cell {
            centre: node.centre,
            half_size: node.half_size,
            never_rising,
            never_falling,
            inside,
            doubts: node.pieces.map(|wrong| wrong | open),
        }
    }

    fn start<'s>(&self, root: CellSigns, sources: &'s [ProbeSource]) -> Start<'s, N> {
        let groups =
            sources.iter().map(|source| Group { probes: Probes::new(source.quartics), source });
        let (mut open, mut cells): (Vec<Open<N>>, _) = (vec![(root, groups.collect())], Vec::new());

        let (mut depth, mut growth) = (0, 1.0);
        while depth < Self::AXES * self.grid.levels.min(FIRST_LEVELS) {
            let (before, mut next) = (load(&open), Vec::new());
            depth += Self::AXES;
            for (node, mut groups) in open {
                self.divide(node, &mut groups, 0, depth, &mut |node, groups| {
                    next.push((node, groups.to_vec()))
                });
            }
            cells.extend(
                next.extract_if(.., |(_, groups)| groups.is_empty())
                    .map(|(node, _)| self.cell(node, &[])),
            );
            (growth, open) = (load(&next) / before, next);
        }
        Start { open, cells, depth, growth }
    }

    fn finish(&self, start: Start<N>) -> Vec<Cell> {
        let (is_large, Start { open, mut cells, mut depth, growth }) = (start.is_large(), start);
        // A surface's cells come to grow fourfold with each level, and a thread's twofold.
        let (growth, mut load, mut work) = (
            growth.clamp(if is_large { 4.0 } else { 2.5 }, 4.5).powf(1.0 / Self::AXES as f64),
            load(&open),
            0.0,
        );
        while depth < Self::AXES * self.grid.levels && work + 2.0 * load <= self.grid.budget {
            (depth, work, load) = (depth + 1, work + 2.0 * load, load * growth);
        }
        cells.par_extend(open.into_par_iter().flat_map_iter(|(node, mut groups)| {
            for group in groups.iter_mut().filter(|group| group.probes.worn() != 0) {
                let own = |quartic: Quartic| quartic.about(node.centre).stretched(node.half_size);
                group.probes = Probes::new(group.source.quartics.map(own));
            }
            let mut cells = Vec::new();
            self.divide(node, &mut groups, 0, depth, &mut |node, groups| {
                cells.push(self.cell(node, groups))
            });
            cells
        }));
        cells
    }

    /// Gives `keep` the surviving parts, down to `depth`, of the cell whose probes are `stack[first..]`.
    fn divide<'s>(
        &self,
        node: CellSigns,
        stack: &mut Vec<Group<'s, N>>,
        first: usize,
        depth: usize,
        keep: &mut dyn FnMut(CellSigns, &[Group<'s, N>]),
    ) {
        let (last, axis) = (stack.len(), node.depth % Self::AXES);
        if first == last || node.depth == depth {
            return keep(node, &stack[first..]);
        }
        for side in [-1.0, 1.0] {
            let mut half = CellSigns { depth: node.depth + 1, ..node };
            half.half_size[axis] *= 0.5;
            half.centre[axis] += f64::from(side) * half.half_size[axis];
            if !(self.grid.wanted)(half.centre, half.half_size) {
                continue;
            }
            let reach = (1.0 + self.grid.margin / half.half_size[axis]) as f32;
            let draws_outside = self.goal == CullGoal::SliceWithCurves;
            for index in first..last {
                let (mut probes, source) =
                    (stack[index].probes.half(axis, side), stack[index].source);
                let signs = probes.signs(reach);
                for sign in (0..2).filter(|sign| signs[*sign] != 0) {
                    half.any[sign] |= source.span;
                    half.pieces[sign] |= source.piece;
                    half.necessary[sign] |= if source.necessary { source.span } else { 0 };
                }
                if half.is_outside() && !draws_outside {
                    break;
                } else if signs[0] | signs[1] != 0b1111 {
                    stack.push(Group { probes, source });
                }
            }
            if !half.is_outside() || (draws_outside && stack.len() > last) {
                self.divide(half, stack, last, depth, keep);
            }
            stack.truncate(last);
        }
    }
}
