//! Mirror images that were drawn with other segments, as optimisers of SVG files leave them.
//!
//! Smoothed apart, they would come out unlike. So one takes the other's segments to start from.

use glam::{DAffine3, DVec3};
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::extremes::anchors;
use super::likeness::{self, nearly};
use crate::design::Document;
use crate::design::smooth::options::Keep;
use crate::design::smooth::report::Tally;
use crate::design::smooth::task::{Task, ends_of};
use crate::geometry::curve::distance::{Chain, Nearest};
use crate::geometry::{Aabb, Bezier};

/// The mirrors in x and in y.
const SCALES: [DVec3; 2] = [DVec3::new(-1.0, 1.0, 1.0), DVec3::new(1.0, -1.0, 1.0)];
/// A mirror that passes this near an anchor, in t, passes through it.
const AT_ANCHOR: f64 = 0.05;

/// Gives like segments to the runs that mirror each other about the drawing's `middle`, and to
/// the halves of a run that mirrors itself. They are alike to a share of `size`.
pub fn even_out(tasks: &mut [Task], middle: DVec3, size: f64, may_change: impl Fn(usize) -> bool) {
    let is_free = |number: usize, task: &Task| {
        may_change(number)
            && task.keep == Keep::Shape
            && task.spline.is_none()
            && task.normal == Some(DVec3::Z)
            && !task.frozen.contains(&true)
    };
    let free: Vec<usize> =
        (0..tasks.len()).filter(|number| is_free(*number, &tasks[*number])).collect();
    let centre = |task: &Task| extent_of(&task.curves).centre();
    for (&number, scale) in free.iter().flat_map(|number| SCALES.map(|scale| (number, scale))) {
        let task = &mut tasks[number];
        let (mirror, within) = (about(centre(task), scale), nearly(task, size));
        if !task.is_g2()
            && is_image(&task.curves, &task.curves, mirror, within)
            && !is_known(task, mirror, within)
        {
            adopt(task, evened(task, mirror), within);
        }
    }
    let centres = RTree::bulk_load(
        free.iter()
            .map(|number| GeomWithData::new(centre(&tasks[*number]).to_array(), *number))
            .collect(),
    );
    for (&first, scale) in free.iter().flat_map(|number| SCALES.map(|scale| (number, scale))) {
        let (mirror, within) = (about(middle, scale), nearly(&tasks[first], size));
        let near = centres.locate_within_distance(
            mirror.transform_point3(centre(&tasks[first])).into(),
            within * within,
        );
        for second in near.map(|entry| entry.data).filter(|second| *second > first).take(8) {
            let Ok([a, b]) = tasks.get_disjoint_mut([first, second]) else { continue };
            if (a.is_g2() && b.is_g2())
                || a.run.closed != b.run.closed
                || !is_image(&a.curves, &b.curves, mirror, within)
                || likeness::classes(&[a, b], size).len() == 1
            {
                continue;
            }
            let (model, copy) = if merit(&a.curves, a.run.closed) <= merit(&b.curves, b.run.closed)
            {
                (a, b)
            } else {
                (b, a)
            };
            adopt(copy, mapped(&model.curves, mirror), within);
        }
    }
}

/// In a drawing whose runs all mirror one another, marks those that answer to no run segment for
/// segment. They can stay alike only by hardly moving.
pub fn mark_unpaired(tasks: &mut [Task], document: &Document, middle: DVec3, size: f64) {
    let curves: Vec<Bezier> = tasks.iter().flat_map(|task| &task.drawn).cloned().collect();
    let segments: Vec<Bezier> = document.segments().cloned().collect();
    let (all, mut unpaired) = (Chain::new(&segments), Vec::new());
    let centres = tasks.iter().zip(0..).map(|(task, number)| {
        GeomWithData::new(extent_of(&task.curves).centre().to_array(), number)
    });
    let centres = RTree::bulk_load(centres.collect());
    for mirror in SCALES.map(|scale| about(middle, scale)) {
        let mut places =
            curves.iter().flat_map(|curve| [0.25, 0.5, 0.75].map(|t| curve.position(t)));
        if !places
            .all(|place| all.is_near(mirror.transform_point3(place), likeness::ROUNDED[0] * size))
        {
            continue;
        }
        for entry in &centres {
            let (task, image): (&Task, _) =
                (&tasks[entry.data], mirror.transform_point3((*entry.geom()).into()));
            let within = nearly(task, size);
            let is_twin = |other: usize| match other == entry.data {
                true => is_known(task, mirror, within),
                false => likeness::classes(&[task, &tasks[other]], size).len() == 1,
            };
            let mut near =
                centres.locate_within_distance(image.into(), 4.0 * within * within).take(8);
            unpaired.extend((!near.any(|other| is_twin(other.data))).then_some(entry.data));
        }
    }
    unpaired.into_iter().for_each(|number: usize| tasks[number].is_unpaired = true);
}

fn about(centre: DVec3, scale: DVec3) -> DAffine3 {
    DAffine3::from_translation(centre - centre * scale) * DAffine3::from_scale(scale)
}

/// Whether a task has this mirror segment for segment.
fn is_known(task: &Task, mirror: DAffine3, within: f64) -> bool {
    likeness::symmetries(task, within)
        .0
        .iter()
        .any(|known| known.map.matrix3.abs_diff_eq(mirror.matrix3, 0.02))
}

fn extent_of(curves: &[Bezier]) -> Aabb {
    let reach = |axis: DVec3| curves.iter().map(|curve| curve.reach(axis)).fold(f64::MIN, f64::max);
    Aabb {
        min: -DVec3::from(DVec3::AXES.map(|axis| reach(-axis))),
        max: DVec3::AXES.map(reach).into(),
    }
}

/// The less, the better some curves serve as the model.
fn merit(curves: &[Bezier], closed: bool) -> (isize, usize, usize) {
    let extremes = anchors(curves, closed, Some(DVec3::Z))
        .into_iter()
        .filter(|anchor| !anchor.levels.is_empty());
    (-(extremes.count() as isize), Tally::joints_not_g2(curves, closed), curves.len())
}

fn mapped(curves: &[Bezier], map: DAffine3) -> Option<Vec<Bezier>> {
    curves
        .iter()
        .rev()
        .map(|curve| curve.reversed().map_points(|_, point| map.transform_point3(point)).ok())
        .collect()
}

fn is_image(from: &[Bezier], to: &[Bezier], mirror: DAffine3, within: f64) -> bool {
    let lies_on = |curves: &[Bezier], others: &[Bezier]| {
        let others = Chain::new(others);
        curves
            .iter()
            .flat_map(|curve| curve.positions(4))
            .all(|point| others.is_near(mirror.transform_point3(point), within))
    };
    lies_on(from, to) && lies_on(to, from)
}

/// The better half of a run, and its image.
fn evened(task: &Task, mirror: DAffine3) -> Option<Vec<Bezier>> {
    let (curves, count) = (&task.curves, task.curves.len());
    let side = |point: DVec3| (point - mirror.transform_point3(point)).element_sum();
    let crossing = |(index, curve): (usize, &Bezier)| {
        let (mut low, mut high, is_behind) = (0.0, 1.0, side(curve.start()) < 0.0);
        (is_behind != (side(curve.end()) < 0.0)).then(|| {
            for _ in 0..f64::MANTISSA_DIGITS {
                let middle = f64::midpoint(low, high);
                *if (side(curve.position(middle)) < 0.0) == is_behind {
                    &mut low
                } else {
                    &mut high
                } = middle;
            }
            index as f64 + if (low - f64::round(low)).abs() < AT_ANCHOR { low.round() } else { low }
        })
    };
    let cuts: Vec<f64> = curves.iter().enumerate().filter_map(crossing).collect();
    let ranges = match (&cuts[..], task.run.closed) {
        (&[cut], false) => [[0.0, cut], [cut, count as f64]],
        (&[first, second], true) => [[first, second], [second, first + count as f64]],
        _ => return None,
    };
    let half = |[from, to]: [f64; 2]| -> Vec<Bezier> {
        let piece = |index: usize| {
            curves[index % count]
                .between((from - index as f64).max(0.0), (to - index as f64).min(1.0))
        };
        (from as usize..to.ceil() as usize).map(piece).collect()
    };
    let halves = ranges.map(half);
    let is_second = merit(&halves[1], false) < merit(&halves[0], false);
    let mut half = halves.into_iter().nth(is_second.into()).filter(|half| !half.is_empty())?;
    for at_end in [false, true].into_iter().filter(|at_end| task.run.closed || *at_end != is_second)
    {
        let index = if at_end { half.len() - 1 } else { 0 };
        let end = if at_end { half[index].end() } else { half[index].start() };
        half[index] =
            half[index].with_end(at_end, end.midpoint(mirror.transform_point3(end)), None)?;
    }
    let image = mapped(&half, mirror)?;
    Some(if is_second { [image, half] } else { [half, image] }.concat())
}

/// Makes a task start from curves that lie along its own, with its own direction, ends and levels.
fn adopt(task: &mut Task, curves: Option<Vec<Bezier>>, within: f64) {
    let adapted = |mut curves: Vec<Bezier>| {
        let Nearest { segment, t, .. } = Chain::new(&curves).nearest(task.curves[0].position(0.5));
        if curves[segment].frame(t).0.dot(task.curves[0].frame(0.5).0) < 0.0 {
            curves = mapped(&curves, DAffine3::IDENTITY)?;
        }
        let count = curves.len();
        let levels = anchors(&task.curves, task.run.closed, task.normal)
            .into_iter()
            .flat_map(|anchor| anchor.levels);
        for level in levels {
            let Nearest { segment, t, .. } = Chain::new(&curves).nearest(level.point);
            let joint = segment + t.round() as usize;
            let (before, after) = ((joint + count - 1) % count, joint % count);
            let (at, tangent) = (curves[after].start(), curves[after].start_tangent()?);
            if (task.run.closed || (1..count).contains(&joint)) && level.height(at).abs() <= within
            {
                let (to, tangent) = (
                    DVec3::select(level.normal.cmpeq(DVec3::ZERO), at, level.point),
                    tangent.reject_from(level.normal).try_normalize(),
                );
                curves[before] = curves[before].with_end(true, to, tangent)?;
                curves[after] = curves[after].with_end(false, to, tangent)?;
            }
        }
        for (end, index) in ends_of(&task.curves, task.run.closed).into_iter().flatten().zip(0..) {
            let outer = index * (count - 1);
            // At a corner the image's tangent serves as well, and is more like it.
            let tangent = end.tangent.filter(|_| !task.corners[index]);
            curves[outer] = curves[outer].with_end(index == 1, end.position?, tangent)?;
        }
        (task.deviation(&curves) <= task.deviation(&task.curves) + 2.0 * within).then_some(curves)
    };
    if let Some(curves) = curves.and_then(adapted) {
        let frozen = vec![false; curves.len()];
        task.start_from(curves, frozen);
    }
}
