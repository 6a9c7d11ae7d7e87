//! The curves with the fewest turns, whatever becomes of the design: a B-spline on knots of its own.

use super::task::{Candidate, Task, ends_of};
use crate::design::optimise::{Halt, Search, Solution, SplineSpace, Target};
use crate::geometry::{Bezier, CurveError};

/// B-splines of this degree, the best first.
pub fn splines(task: &Task, degree: usize, search: &Search) -> Result<Vec<Candidate>, Halt> {
    // An edge that two shapes share is drawn both ways, and must come out the same.
    let (first, last, closed) =
        (&task.curves[0], &task.curves[task.curves.len() - 1], task.run.closed);
    let is_reversed = (first.start().to_array(), first.position(0.5).to_array())
        > (last.end().to_array(), last.position(0.5).to_array());
    let curves: Vec<Bezier> = if is_reversed {
        task.curves.iter().rev().map(Bezier::reversed).collect()
    } else {
        task.curves.clone()
    };
    let (coordinates, ends) = (task.coordinates.at(curves[0].start()), ends_of(&curves, closed));
    let Ok(local) = coordinates.local_curves(&curves) else { return Ok(Vec::new()) };
    let space = SplineSpace {
        degree,
        ends: ends.map(|ends| coordinates.local_ends(ends)),
        is_planar: coordinates.is_planar,
    };
    let candidate = |found: Solution| -> Result<Candidate, CurveError> {
        let spline = space.placed(&found.net, &coordinates, ends)?;
        let spline = if is_reversed { spline.reversed()? } else { spline };
        Ok(Candidate { curves: spline.closed_segments(closed), spline: Some(spline), moved: None })
    };
    Ok(search
        .with_knots(space, Target::of_curves(&local, closed))?
        .into_iter()
        .flat_map(candidate)
        .collect())
}
