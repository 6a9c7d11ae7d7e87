//! A path with its runs replaced.

use std::collections::HashMap;

use glam::DVec3;

use super::task::Candidate;
use crate::design::Path;
use crate::geometry::{Bezier, Run};

/// A run's new curve, and a number by which to know it.
pub struct Replacement<'a> {
    pub number: usize,
    pub run: &'a Run,
    pub candidate: &'a Candidate,
    /// Whether it has the run's own segments, with their points moved.
    pub keeps_structure: bool,
}

/// Gives a path its new curves. Says which replacement each of its segments then belongs to.
pub fn replace(path: &mut Path, replacements: &[Replacement]) -> Vec<Option<usize>> {
    let segments = &path.segments.clone();
    let (mut owners, mut pieces) = (vec![None; segments.len()], Vec::new());
    for (index, new) in replacements.iter().enumerate() {
        new.run.segments.iter().for_each(|segment| owners[*segment] = Some(index));
    }
    if replacements.iter().all(|replacement| replacement.keeps_structure) {
        move_points(path, replacements);
        return owners
            .into_iter()
            .map(|owner| owner.map(|index| replacements[index].number))
            .collect();
    }
    let mut last_owner = owners
        .iter()
        .zip(segments)
        .rfind(|(_, curve)| path.closed && !is_point(curve))
        .and_then(|last| *last.0);
    for (index, (curve, owner)) in segments.iter().zip(&owners).enumerate() {
        match owner.map(|owner| &replacements[owner]) {
            Some(new) if new.run.segments[0] == index => pieces
                .extend(new.candidate.curves.iter().map(|curve| (curve.clone(), Some(new.number)))),
            Some(_) => {}
            // A segment of no length goes with the run that it lay in.
            None if is_point(curve) && last_owner.is_some() => continue,
            None => pieces.push((curve.clone(), None)),
        }
        last_owner = *owner;
    }
    // A run may have passed through the path's start. The nearest anchor takes its place.
    if replacements.iter().any(|new| !new.run.segments.is_sorted()) {
        let distance = |index: &usize| pieces[*index].0.start().distance(segments[0].start());
        let nearest = (0..pieces.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)));
        pieces.rotate_left(nearest.unwrap_or(0));
    }
    let numbers;
    (path.segments, numbers) = pieces.into_iter().unzip();
    path.forget_spline();
    if let [only] = replacements
        && let Some(spline) = &only.candidate.spline
    {
        path.adopt_spline(spline.clone());
    }
    numbers
}

fn is_point(curve: &Bezier) -> bool {
    curve.start_tangent().is_none()
}

fn move_points(path: &mut Path, replacements: &[Replacement]) {
    let moved: Option<Vec<_>> =
        replacements.iter().map(|new| new.candidate.moved.as_ref()).collect();
    if let Some((spline, moved)) = path.spline().zip(moved) {
        let moved: HashMap<usize, DVec3> = moved.into_iter().flatten().copied().collect();
        if let Ok(spline) = spline
            .mapped(|index, point, weight| (moved.get(&index).copied().unwrap_or(point), weight))
        {
            path.set_spline(spline);
        }
        return;
    }
    for new in replacements {
        for (&index, curve) in new.run.segments.iter().zip(&new.candidate.curves) {
            path.segments[index] = curve.clone();
            let mut at = index;
            while let Some(next) = path.next(at).filter(|next| is_point(&path.segments[*next])) {
                let point = path.segments[next].map_points(|_, _| curve.end());
                (path.segments[next], at) = (point.unwrap_or(path.segments[next].clone()), next);
            }
        }
    }
}
