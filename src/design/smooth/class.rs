//! The least change of a class of equal runs. It is sought once, for a run that keeps all that any
//! of them keeps and has their symmetry exactly, and is then given to each.

use glam::{DAffine3, DMat3, DVec3};

use super::digits;
use super::intent::likeness::{self, Likeness};
use super::options::{Keep, Options};
use super::placing::{Placing, cut_as_read};
use super::structure;
use super::task::{Candidate, Task};
use crate::design::CurveKinds;
use crate::design::optimise::least_change::{Congruence, Draft, Kinds, Original, Search};
use crate::geometry::Bezier;
use crate::{Cancelled, Progress};

/// One of the runs, with what it keeps.
pub struct Run<'a> {
    pub task: &'a Task<'a>,
    pub original: Original,
    /// How the first lies on it.
    pub likeness: Likeness,
}

#[derive(Clone, Copy)]
pub struct Tolerances {
    pub within: f64,
    /// What the size of the drawing and of the run call for.
    pub usual: f64,
    /// Within this, a run is taken to be symmetric.
    pub symmetric: f64,
}

/// For each run, its new curves, the best first. The caller must still judge them.
pub fn least_change(
    runs: &[Run],
    options: &Options,
    tolerances: Tolerances,
    progress: &Progress,
) -> Result<Vec<Vec<Candidate>>, Cancelled> {
    let (task, nothing) = (runs[0].task, vec![Vec::new(); runs.len()]);
    let (coordinates, size) = (&task.coordinates, task.size());
    let is_converted = options.degree.is_some_and(|degree| {
        task.curves.iter().any(|curve| curve.degree() != degree || curve.is_rational())
    });
    let is_held = task.curves.iter().all(|curve| options.kinds.holds(curve));
    // A G2 spline stays on its own knots. Other knots would be a greater change than any wobble.
    let spline = task
        .spline
        .filter(|_| task.keep == Keep::Structure || (task.is_g2() && is_held && !is_converted));
    let kinds = (task.keep == Keep::Shape && spline.is_none()).then_some(Kinds {
        degree: options.degree.unwrap_or(3),
        has_arcs: options.degree.is_none() && options.kinds != CurveKinds::Cubics,
        has_others: options.degree.is_none() && is_held,
    });
    let placings: Vec<Placing> = runs
        .iter()
        .map(|run| Placing::new(run.task, coordinates, run.likeness.congruence, &run.original))
        .collect();
    let Ok(mut locals) = placings.iter().map(Placing::local).collect::<Result<Vec<_>, _>>() else {
        return Ok(nothing);
    };
    // Weights are part of the structure, except where the file holds an arc by its radius.
    if kinds.is_none() && options.kinds == CurveKinds::All {
        locals
            .iter_mut()
            .flat_map(|local| &mut local.segments)
            .for_each(|segment| segment.is_arc = false);
    }
    let (group, asymmetry) = likeness::symmetries(task, tolerances.symmetric);
    let to_local = |symmetry: &Congruence| {
        let image = |point: DVec3| {
            coordinates.local(symmetry.map.transform_point3(coordinates.global(point)))
        };
        let axes = DVec3::AXES.map(|axis| {
            coordinates
                .local_direction(symmetry.map.matrix3 * coordinates.global_offset(axis) / size)
        });
        Congruence {
            map: DAffine3::from_mat3_translation(
                DMat3::from_cols(axes[0], axes[1], axes[2]),
                image(DVec3::ZERO),
            ),
            ..*symmetry
        }
    };
    let group: Vec<Congruence> = group.iter().map(to_local).collect();
    let is_symmetric = asymmetry <= likeness::exactly(task);
    let Some(ideal) = ideal(&locals, &group, is_symmetric) else { return Ok(nothing) };

    let search = Search {
        kinds,
        within: tolerances.within / size,
        turns_before: task.before.turns,
        peak: task.local_peak(),
        progress: progress.clone(),
        ..Search::new(&ideal, coordinates.is_planar, &group, tolerances.usual / size)
    };
    let start = spline.map(|spline| structure::of_spline(task, spline, &ideal));
    let Some(draft) = search.run(start)? else { return Ok(nothing) };

    let with_rounded = |search: &Search, draft: Draft, placing: &Placing| {
        let round = |decimals: i32| {
            search.rounded(&draft, |point| {
                placing.local_point(digits::rounded(placing.task, placing.global(point), decimals))
            })
        };
        let coarsest =
            digits::coarsest(placing.task, options, tolerances.usual.min(tolerances.within))
                .filter(|_| spline.is_none());
        let rounded = coarsest.and_then(|coarsest| (coarsest..coarsest + 3).find_map(round));
        rounded.into_iter().chain([draft]).collect::<Vec<Draft>>()
    };
    let is_exact = |run: &Run| is_symmetric && run.likeness.residual <= likeness::exactly(run.task);
    let shared = is_exact(&runs[0]).then(|| with_rounded(&search, draft.clone(), &placings[0]));
    let candidates = |((run, placing), local): ((&Run, &Placing), &Original)| {
        let drafts = shared.clone().filter(|_| is_exact(run)).or_else(|| {
            let search = Search { original: local, group: &group[..1], ..search.clone() };
            Some(with_rounded(&search, search.conformed(&draft)?, placing))
        });
        let placed = |draft: &Draft| {
            let candidate = placing.candidate(draft, is_held && !is_converted)?;
            let is_cut = kinds.is_some() && options.kinds == CurveKinds::CubicsAndArcs;
            Some(if is_cut { cut_as_read(candidate.curves).into() } else { candidate })
        };
        drafts.iter().flatten().filter_map(placed).collect()
    };
    Ok(runs.iter().zip(&placings).zip(&locals).map(candidates).collect())
}

/// The first of some originals that lie on one another, keeping all that any keeps, with exactly
/// the symmetries of a group.
fn ideal(originals: &[Original], group: &[Congruence], is_symmetric: bool) -> Option<Original> {
    let mut kept = originals[0].clone();
    originals[1..].iter().for_each(|other| kept.keep_too(other));
    let image = |symmetry: &Congruence| {
        let back = symmetry.inverse().map;
        kept.reordered(symmetry.order)
            .mapped(|point| back.transform_point3(point), |direction| back.matrix3 * direction, 1.0)
            .ok()
    };
    let images: Vec<Original> = group[1..].iter().map(image).collect::<Option<_>>()?;
    let mut ideal = kept.clone();
    images.iter().for_each(|image| ideal.keep_too(image));
    if is_symmetric {
        return Some(ideal);
    }
    let all = || [&kept].into_iter().chain(&images);
    let mean = |of: &dyn Fn(&Original) -> DVec3| all().map(of).sum::<DVec3>() / group.len() as f64;
    for (index, segment) in ideal.segments.iter_mut().enumerate() {
        let old = segment.curve.clone();
        let points = (0..=old.degree())
            .map(|i| mean(&|original| original.segments[index].curve.points()[i]));
        let weight = |i: usize| {
            all().map(|original| original.segments[index].curve.weights()[i]).sum::<f64>()
                / group.len() as f64
        };
        segment.curve =
            Bezier::rational(points, (0..=old.degree()).map(weight).collect::<Vec<_>>()).ok()?;
        segment.is_arc = all().all(|original| original.segments[index].is_arc);
        segment.spent += old.deviation(&segment.curve);
        let (anchor, start) = (&mut segment.anchor, segment.curve.start());
        anchor.position = anchor.position.map(|_| start);
        anchor.levels.iter_mut().for_each(|level| level.point = start);
    }
    ideal.ends = super::task::ends_of(&ideal.curves(), ideal.is_closed());
    for bound in &mut ideal.bounds {
        let top = ideal.segments.iter().map(|segment| {
            bound.height(segment.curve.start()).max(bound.height(segment.curve.end()))
        });
        bound.point += bound.normal * top.fold(0.0, f64::max);
    }
    Some(ideal)
}
