//! New segments for a run: an arc, or a B-spline on knots of its own.

use glam::DVec3;

use super::task::{Candidate, Task, ends_of};

use crate::design::optimise::arc::arcs_near;
use crate::design::optimise::{Form, Found, Halt, Search, Target};
use crate::geometry::{Bezier, CurveError};

/// Samples of each segment, to which a circle is fitted.
const ARC_SAMPLES: u32 = 8;

/// The arcs that the run may stand for, the best first.
pub fn arcs(task: &Task) -> Vec<Candidate> {
    let ends = ends_of(&task.curves, task.run.closed);
    let samples = task.curves.iter().flat_map(|curve| {
        (0..ARC_SAMPLES).map(|i| curve.position(f64::from(i) / f64::from(ARC_SAMPLES)))
    });
    let samples: Vec<DVec3> = samples.chain(ends.and_then(|ends| ends[1].position)).collect();
    // A drawn circle's anchors are on the circle that was meant, and the curves between are not.
    let anchors: Vec<DVec3> = task.curves.iter().map(Bezier::start).collect();
    let lists =
        (task.run.closed && anchors.len() > 2).then_some(anchors).into_iter().chain([samples]);
    lists
        .flat_map(|points| arcs_near(&points, task.normal, ends))
        .map(|curves| Candidate { curves, ..Candidate::default() })
        .collect()
}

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
    let form = Form {
        degree,
        ends: ends.map(|ends| coordinates.local_ends(ends)),
        is_planar: coordinates.is_planar,
    };
    let candidate = |found: Found| -> Result<Candidate, CurveError> {
        let spline = form.placed(&found.net, &coordinates, ends)?;
        let spline = if is_reversed { spline.reversed()? } else { spline };
        Ok(Candidate {
            curves: spline.closed_segments(closed),
            spline: Some(spline),
            moved: Vec::new(),
        })
    };
    Ok(search
        .with_form(form, Target::of_curves(&local, closed))?
        .into_iter()
        .flat_map(candidate)
        .collect())
}

/// The same curve in polynomial segments of this degree, if they can hold it.
pub fn elevated(task: &Task, degree: usize) -> Option<Candidate> {
    let raised = |curve: &Bezier| {
        let fits = !curve.is_rational() && curve.degree() <= degree;
        fits.then(|| {
            (curve.degree()..degree).try_fold(curve.clone(), |curve, _| curve.elevated().ok())
        })?
    };
    Some(Candidate {
        curves: task.curves.iter().map(raised).collect::<Option<_>>()?,
        ..Candidate::default()
    })
}
