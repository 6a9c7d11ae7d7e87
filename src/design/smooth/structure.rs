//! The net of a run's own control points, and the curves with the fewest turns that it can make.

use std::collections::HashSet;

use glam::DVec3;

use super::intent;
use super::placing::Placing;
use super::task::{Candidate, Task};
use crate::Cancelled;
use crate::design::optimise::least_change::{Congruence, Draft, Original};
use crate::design::optimise::{Net, Search, Target};
use crate::geometry::Spline;

/// The curves with the fewest turns, the best first. Their extremes need not keep their levels.
pub fn fewest_turns(task: &Task, search: &Search) -> Result<Vec<Candidate>, Cancelled> {
    let mut original = intent::free(task);
    original.pins.clear();
    original
        .segments
        .iter_mut()
        .for_each(|segment| (segment.is_arc, segment.anchor.position) = (false, None));
    let placing = Placing::new(
        task,
        &task.coordinates,
        Congruence::identity(task.curves.len(), task.run.closed),
        &original,
    );
    let Ok(local) = placing.local() else { return Ok(Vec::new()) };
    let draft = match task.spline {
        Some(spline) => of_spline(task, spline, &local),
        None => Draft::of_structure(&local, task.coordinates.is_planar),
    };
    let found = search.with_net(
        draft.net.clone(),
        Target::of_curves(&local.curves(), task.run.closed).by_segments(),
    )?;
    Ok(found
        .into_iter()
        .filter_map(|found| placing.candidate(&Draft { net: found.net, ..draft.clone() }, true))
        .collect())
}

/// The draft of a run's part of its spline. The points that other spans depend on are fixed.
pub fn of_spline(task: &Task, spline: &Spline, local: &Original) -> Draft {
    let (coordinates, spans) = (&task.coordinates, &task.run.segments);
    // The two ends of a closed spline are one point, but a run that stops there keeps them anyway.
    let first_twin = |index: usize| spline.twins(index)[0];
    let place = |point: DVec3| coordinates.local(point);
    let (mut net, sources) =
        Net::of_spline(spline, spans, first_twin, place, local.ends, coordinates.is_planar);
    let moving: HashSet<usize> = spans
        .iter()
        .zip(&local.segments)
        .filter(|pair| !pair.1.is_frozen)
        .map(|pair| *pair.0)
        .collect();
    for (is_fixed, source) in net.is_fixed.iter_mut().zip(&sources) {
        let mut moved = spline.twins(*source).into_iter().flat_map(|twin| spline.spans_of(twin));
        *is_fixed |= moved.any(|span| !moving.contains(&span));
    }
    Draft::of_net(net, local)
}
