//! Finds the cells of space that a region can touch.
//!
//! A cell is outside if λ at one t is positive all over it and λ at another t is negative all over
//! it. Each such quartic is a *probe*. Halving a cell halves only the probes that are still
//! undecided on it, so the work follows the region's boundary.

use glam::DVec3;

use super::quartic::Quartic;
use crate::geometry::bernstein::split;
use crate::geometry::motion::RegionKind;

/// The interior values of t at which λ is probed.
const PROBED_PLACES: usize = 15;
/// A slice's cell is inside if λ's coefficients agree on each of this many pieces of [0, 1].
const PROOF_PIECES: usize = 8;
/// Probes have magnitude 1 on the root cell; this covers all rounding in forming and halving them.
const SLACK: f64 = 1e-12;

/// What the cells are for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// Bounding a solid. Cells that merely look inside are not divided further.
    Solid,
    /// Filling a slice. Cells are proved inside where that is possible.
    Slice,
    /// A slice with the curves ξⱼ = 0, which run outside the region too.
    SliceWithCurves,
}

/// How [−1, 1]³ is divided.
pub struct Grid<'a> {
    /// The first this many axes are halved, in turn.
    pub axes: usize,
    /// How often each is halved at most.
    pub levels: usize,
    /// What is proved of a cell also holds this far around it.
    pub margin: f64,
    /// Whether the cell with this centre and half-size is of any interest.
    pub wanted: &'a dyn Fn(DVec3, DVec3) -> bool,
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
    /// For a slice: the whole cell is proved inside.
    pub inside: bool,
}

#[derive(Clone, Copy)]
struct Probe {
    quartic: Quartic,
    span: u32,
    /// The region needs this quartic to have λ's sign. Other probes serve only to prove it inside.
    necessary: bool,
}

/// For each sign, the spans that have a probe of that sign all over the cell.
#[derive(Clone, Copy, Default)]
struct Seen {
    necessary: [u32; 2],
    any: [u32; 2],
}

/// The cells of `grid` that may touch the region of the spans whose ξⱼ are `spans`.
///
/// For [`RegionKind::Xi`], `spans` holds that one coefficient, with the sign that makes it positive
/// inside.
pub fn cull(spans: &[Vec<Quartic>], kind: RegionKind, purpose: Purpose, grid: &Grid) -> Vec<Cell> {
    let mut seen = Seen::default();
    if let RegionKind::Xi(_) = kind {
        seen.necessary[1] = u32::MAX;
        seen.any[1] = u32::MAX;
    }
    let mut search = Search { grid, purpose, stack: Vec::new(), cells: Vec::new() };
    for (xi, span) in spans.iter().zip(0..) {
        for (quartic, necessary) in probes(xi, kind, purpose) {
            let probe = Probe { quartic: quartic.normalised(), span: 1 << span, necessary };
            if probe.quartic != Quartic::ZERO && !seen.decides(&probe, 1.0 + grid.margin) {
                search.stack.push(probe);
            }
        }
    }
    search.visit(DVec3::ZERO, DVec3::ONE, 0, 0, seen);
    search.cells
}

fn probes(xi: &[Quartic], kind: RegionKind, purpose: Purpose) -> Vec<(Quartic, bool)> {
    if matches!(kind, RegionKind::Sufficient | RegionKind::Xi(_)) {
        return xi.iter().map(|quartic| (*quartic, true)).collect();
    }
    let mut live = xi.iter().filter(|quartic| **quartic != Quartic::ZERO);
    let mut probes: Vec<_> =
        [live.next(), live.next_back()].into_iter().flatten().map(|q| (*q, true)).collect();
    let place = |i: usize, count: usize| {
        (std::f64::consts::FRAC_PI_2 * i as f64 / count as f64).sin().powi(2)
    };
    probes.extend((1..=PROBED_PLACES).map(|i| (value_at(xi, place(i, PROBED_PLACES + 1)), true)));
    if purpose != Purpose::Solid {
        let mut rest = xi.to_vec();
        for piece in 0..PROOF_PIECES {
            let (from, to) = (place(piece, PROOF_PIECES), place(piece + 1, PROOF_PIECES));
            let part = split(&mut rest, |a, b| a.lerp(b, (to - from) / (1.0 - from)));
            // The pieces' ends are probes already.
            let inner = part.iter().take(part.len() - 1).skip(1);
            probes.extend(inner.map(|quartic| (*quartic, false)));
        }
    }
    probes
}

/// λ at `t`, up to a positive factor.
fn value_at(xi: &[Quartic], t: f64) -> Quartic {
    let degree = xi.len() - 1;
    let mut basis = (1.0 - t).powi(degree as i32 / 2).max(f64::MIN_POSITIVE);
    let mut sum = Quartic::ZERO;
    for (j, quartic) in xi.iter().enumerate() {
        sum.0.iter_mut().zip(quartic.0).for_each(|(sum, c)| *sum += basis * c);
        basis *= t / (1.0 - t) * (degree - j) as f64 / (j + 1) as f64;
    }
    sum
}

impl Seen {
    /// Notes the probe's sign, if it has only one within `reach`.
    fn decides(&mut self, probe: &Probe, reach: f64) -> bool {
        let (least, most) = probe.quartic.range(reach);
        let decided = least > SLACK || most < -SLACK;
        if decided {
            let side = usize::from(least > 0.0);
            self.any[side] |= probe.span;
            self.necessary[side] |= if probe.necessary { probe.span } else { 0 };
        }
        decided
    }

    fn is_outside(&self) -> bool {
        self.necessary[0] & self.necessary[1] != 0
    }
}

struct Search<'a> {
    grid: &'a Grid<'a>,
    purpose: Purpose,
    /// The undecided probes of the cells on the way down.
    stack: Vec<Probe>,
    cells: Vec<Cell>,
}

impl Search<'_> {
    /// Visits the cell whose undecided probes are `stack[first..]`, and pops them.
    fn visit(&mut self, centre: DVec3, half_size: DVec3, depth: usize, first: usize, seen: Seen) {
        let last = self.stack.len();
        let has_curves = self.purpose == Purpose::SliceWithCurves && first < last;
        if (seen.is_outside() && !has_curves) || !(self.grid.wanted)(centre, half_size) {
            // Nothing to draw.
        } else if first == last || depth == self.grid.axes * self.grid.levels {
            let [never_rising, never_falling] = seen.necessary;
            let inside = first == last && seen.any[0] & seen.any[1] == 0;
            self.cells.push(Cell { centre, half_size, never_rising, never_falling, inside });
        } else {
            let axis = depth % self.grid.axes;
            let mut half_size = half_size;
            half_size[axis] *= 0.5;
            let reach = 1.0 + self.grid.margin / half_size[axis];
            let mut seen = [seen; 2];
            // The lower half's probes replace the cell's own; the upper half's go on top.
            let mut kept = first;
            for index in first..last {
                let probe = self.stack[index];
                let [lower, upper] =
                    probe.quartic.halves(axis).map(|quartic| Probe { quartic, ..probe });
                if !seen[0].decides(&lower, reach) {
                    self.stack[kept] = lower;
                    kept += 1;
                }
                if !seen[1].decides(&upper, reach) {
                    self.stack.push(upper);
                }
            }
            let step = DVec3::AXES[axis] * half_size[axis];
            self.visit(centre + step, half_size, depth + 1, last, seen[1]);
            self.stack.truncate(kept);
            self.visit(centre - step, half_size, depth + 1, first, seen[0]);
        }
        self.stack.truncate(first);
    }
}
