//! Puts control points on a grid, at the least cost to smooth joints.

use std::collections::{HashMap, HashSet};
use std::f64::consts::PI;

use glam::DVec3;

use super::grid::Grid;
use super::net::{Net, Tip, Vertex};
use crate::design::{Document, Path, Place};
use crate::geometry::vector::norm;
use crate::geometry::{Bezier, CurveError};

/// A joint that bends by less than these three degrees is meant to be smooth.
const SMOOTH_ANGLE: f64 = 3.0 * PI / 180.0;
/// A quadratic's handle serves two joints, so a choice at one may improve that at the next.
const SWEEPS: usize = 3;
/// A handle leaves the nearest grid point only for a gain of more than this, in radians.
const LEAST_GAIN: f64 = 1e-12;

/// What [`round`] did.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Rounded {
    /// How many control points moved. Those at one place count once.
    pub moved: usize,
    /// The furthest that one of them moved.
    pub greatest_movement: f64,
    /// How many segments [`round_glyph`] left with no length.
    pub collapsed: usize,
}

impl Rounded {
    /// A line about the segments that were left with no length, if there are any.
    pub fn warning(&self) -> Option<String> {
        (self.collapsed > 0).then(|| {
            format!(
                "the grid left {} of the segments with no length; their points stay, so that the glyph still matches its other masters",
                self.collapsed
            )
        })
    }
}

/// Why points could not be put on a grid.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum RoundError {
    /// This step is no positive number.
    #[error("the step is {0}; it must be a positive number")]
    Step(f64),
    /// The two ends of the segment with this number would fall on one grid point.
    #[error("the step is so coarse that segment {0} would collapse; choose a finer one")]
    Collapse(usize),
    /// A point would leave the range of coordinates.
    #[error(transparent)]
    Curve(#[from] CurveError),
}

/// Puts the control points of the wanted segments on whole multiples of `step`. A B-spline's own
/// points move, so it stays that spline. After an error, nothing has changed.
///
/// Shared anchors stay shared, with unwanted neighbours too, and tangents along an axis stay so. At
/// a smooth joint, each handle takes the grid point around it that keeps the angle least.
///
/// ```
/// use fairway::design::{Document, edit};
/// use fairway::geometry::Bezier;
///
/// let mut document = Document::from(Bezier::new([[0.0, 0.0, 0.0], [0.29, 0.71, 0.0]])?);
/// assert_eq!(edit::round(&mut document, 0.1, |_| true)?.moved, 1);
/// assert_eq!(document.paths[0].segments[0].end().to_array(), [0.3, 0.7, 0.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn round(
    document: &mut Document,
    step: f64,
    is_wanted: impl Fn(Place) -> bool,
) -> Result<Rounded, RoundError> {
    round_net(document, step, is_wanted, false)
}

/// [`round`], for a glyph. An anchor that lies midway between the handles of two quadratics stays
/// midway and may be off the grid, since a TrueType outline implies it and does not store it.
///
/// A segment that collapses is left with no length, since a glyph's masters must have the same
/// points. It is an error only if all of them do.
pub fn round_glyph(
    document: &mut Document,
    step: f64,
    is_wanted: impl Fn(Place) -> bool,
) -> Result<Rounded, RoundError> {
    round_net(document, step, is_wanted, true)
}

fn round_net(
    document: &mut Document,
    step: f64,
    is_wanted: impl Fn(Place) -> bool,
    is_glyph: bool,
) -> Result<Rounded, RoundError> {
    let grid = Grid::new(step).ok_or(RoundError::Step(step))?;
    let Net { mut vertices, paths, meetings } = Net::of(document, &grid, is_wanted);
    for vertex in vertices.iter_mut().filter(|vertex| vertex.is_wanted) {
        vertex.new = grid.nearest(vertex.old);
    }
    let (implied, meetings): (Vec<_>, Vec<_>) =
        meetings.into_iter().partition(|tips| is_glyph && is_midway(&vertices, tips, &grid));
    for tips in &meetings {
        share_anchor(&mut vertices, tips, &grid);
    }
    choose_handles(&mut vertices, &meetings, &implied, &grid);
    if is_glyph {
        for (path, range) in document.paths.iter().zip(&paths) {
            retract_collapsed(path, &mut vertices[range.clone()], step);
        }
    }
    for tips in implied {
        let handles = [&vertices[tips[0].handle], &vertices[tips[1].handle]];
        let has_moved = handles.iter().any(|handle| handle.new != handle.old);
        let midway = handles[0].new.midpoint(handles[1].new);
        for tip in tips {
            let anchor = &mut vertices[tip.anchor];
            anchor.new = if has_moved { midway } else { anchor.old };
        }
    }

    let (mut changed, mut collapsed) = (Vec::new(), Vec::new());
    for (index, (path, own)) in document.paths.iter().zip(paths).enumerate() {
        if vertices[own.clone()].iter().any(|vertex| vertex.new != vertex.old) {
            let new = with_points(path, &vertices[own])?;
            for (segment, (old, new)) in path.segments.iter().zip(&new.segments).enumerate() {
                // A glyph may have a loop whose ends come to meet.
                if has_collapsed(old, new) && !(is_glyph && new.start_tangent().is_some()) {
                    collapsed.push(Place { path: index, segment });
                }
            }
            changed.push((index, new));
        }
    }
    let with_length = || document.segments().filter_map(Bezier::start_tangent).count();
    if let Some(place) = collapsed.first().filter(|_| !is_glyph || collapsed.len() == with_length())
    {
        return Err(RoundError::Collapse(document.number(*place)));
    }
    for (index, path) in changed {
        document.paths[index] = path;
    }
    vertices.retain(|vertex| vertex.new != vertex.old);
    Ok(Rounded {
        moved: vertices.iter().map(|vertex| grid.key(vertex.old)).collect::<HashSet<_>>().len(),
        greatest_movement: vertices.iter().map(|own| norm(own.new - own.old)).fold(0.0, f64::max),
        collapsed: collapsed.len(),
    })
}

/// Where the ends of a segment no larger than a cell fall on one grid point, puts its handles there
/// too. On the grid points around it they would make a spike.
fn retract_collapsed(path: &Path, mut vertices: &mut [Vertex], step: f64) {
    if path.spline().is_some() {
        return;
    }
    for curve in &path.segments {
        let points;
        (points, vertices) = vertices.split_at_mut(curve.points().len());
        if let [start, handles @ .., end] = points
            && start.is_wanted
            && start.new == end.new
            && curve.aabb().size().max_element() <= step
        {
            handles.iter_mut().for_each(|handle| handle.new = start.new);
        }
    }
}

fn is_midway(vertices: &[Vertex], tips: &[Tip], grid: &Grid) -> bool {
    let [a, b] = tips else { return false };
    let midway = vertices[a.handle].old.midpoint(vertices[b.handle].old);
    tips.iter().all(|tip| tip.is_quadratic && tip.arm().len() == 1)
        && grid.is_same(norm(midway - vertices[a.anchor].old), 0.0)
}

/// Takes the unwanted anchors along with a wanted one, and keeps tangents along the axes.
fn share_anchor(vertices: &mut [Vertex], tips: &[Tip], grid: &Grid) {
    let Some(wanted) = tips.iter().find(|tip| vertices[tip.anchor].is_wanted) else { return };
    let Vertex { old, new, .. } = vertices[wanted.anchor];
    for tip in tips {
        vertices[tip.anchor].new = new;
        for handle in vertices[tip.arm()].iter_mut().filter(|vertex| !vertex.is_shared) {
            for axis in 0..3 {
                if grid.is_same(handle.old[axis], old[axis]) {
                    handle.new[axis] = new[axis];
                }
            }
        }
    }
}

/// Moves the handles at smooth joints among the grid points around them.
fn choose_handles(
    vertices: &mut [Vertex],
    meetings: &[Vec<Tip>],
    implied: &[Vec<Tip>],
    grid: &Grid,
) {
    let mut is_free: Vec<[bool; 3]> =
        vertices.iter().map(|vertex| [vertex.is_wanted && !vertex.is_shared; 3]).collect();
    for tip in meetings.iter().chain(implied).flatten() {
        for (index, axis) in tip.arm().flat_map(|index| [0, 1, 2].map(|axis| (index, axis))) {
            is_free[index][axis] &=
                !grid.is_same(vertices[index].old[axis], vertices[tip.anchor].old[axis]);
        }
    }
    let is_smooth = |tips: &&Vec<Tip>| {
        tips.len() == 2 && bend(tips, |index| vertices[index].old) < SMOOTH_ANGLE
    };
    let joints: Vec<&Vec<Tip>> = meetings.iter().filter(is_smooth).collect();
    let mut served: HashMap<usize, Vec<usize>> = HashMap::new();
    let mut choices: HashMap<usize, Vec<DVec3>> = HashMap::new();
    for (joint, tips) in joints.iter().enumerate() {
        for &Tip { handle, .. } in *tips {
            served.entry(handle).or_default().push(joint);
            choices.insert(handle, corners(&vertices[handle], is_free[handle], grid));
        }
    }
    for _ in 0..SWEEPS {
        for tips in &joints {
            let (a, b) = (tips[0].handle, tips[1].handle);
            let mut affected = [&served[&a][..], &served[&b]].concat();
            affected.sort_unstable();
            affected.dedup();
            // The root of the sum of squares spreads a bend over neighbouring joints.
            let cost = |vertices: &[Vertex]| {
                let bends = affected.iter().map(|joint| bend(joints[*joint], |i| vertices[i].new));
                bends.fold(0.0, f64::hypot)
            };
            let mut best = (cost(vertices), vertices[a].new, vertices[b].new);
            for first in &choices[&a] {
                for second in &choices[&b] {
                    (vertices[a].new, vertices[b].new) = (*first, *second);
                    let cost = cost(vertices);
                    best = if cost < best.0 - LEAST_GAIN { (cost, *first, *second) } else { best };
                }
            }
            (_, vertices[a].new, vertices[b].new) = best;
        }
    }
}

/// The grid points around a vertex, along the axes on which it is free.
fn corners(vertex: &Vertex, is_free: [bool; 3], grid: &Grid) -> Vec<DVec3> {
    let mut corners = vec![vertex.new];
    for axis in (0..3).filter(|axis| is_free[*axis]) {
        let mut others = grid.around(vertex.old[axis]).into_iter();
        if let Some(other) = others.find(|value| *value != vertex.new[axis]) {
            for index in 0..corners.len() {
                let mut corner = corners[index];
                corner[axis] = other;
                corners.push(corner);
            }
        }
    }
    corners
}

/// The angle by which a joint bends. With a handle on its anchor, it is the greatest there is.
fn bend(tips: &[Tip], position: impl Fn(usize) -> DVec3) -> f64 {
    let arm = |tip: &Tip| (position(tip.handle) - position(tip.anchor)).try_normalize();
    arm(&tips[0]).zip(arm(&tips[1])).map_or(PI, |(a, b)| norm(a.cross(b)).atan2(-a.dot(b)))
}

fn with_points(path: &Path, vertices: &[Vertex]) -> Result<Path, CurveError> {
    let mut new = path.clone();
    if let Some(spline) = path.spline() {
        new.set_spline(spline.mapped(|index, _, weight| (vertices[index].new, weight))?);
        return Ok(new);
    }
    let mut first = 0;
    for curve in &mut new.segments {
        *curve = curve.map_points(|index, _| vertices[first + index].new)?;
        first += curve.points().len();
    }
    Ok(new)
}

fn has_collapsed(old: &Bezier, new: &Bezier) -> bool {
    (new.start() == new.end() && old.start() != old.end())
        || (new.start_tangent().is_none() && old.start_tangent().is_some())
}
