//! Runs that are equal, and runs that are symmetric, segment for segment.

use glam::{DAffine3, DMat3, DVec3};
use nalgebra::Matrix3;

use crate::design::optimise::least_change::{Congruence, Order};
use crate::design::smooth::task::Task;
use crate::geometry::Bezier;

/// Planar runs are alike if rounded numbers could have parted them: by the first share of the
/// drawing's diagonal, and the second of their own size.
pub const ROUNDED: [f64; 2] = [4e-4, 0.02];
/// Other runs must agree to this share of their size.
const EXACT: f64 = 1e-9;
/// A run is compared with this many others of nearly its length.
const MAX_RIVALS: usize = 32;
/// More turns than this about a centre are taken for this many or fewer.
const MAX_ORDER: usize = 256;

/// A task, as an image of its class's first.
#[derive(Clone, Copy)]
pub struct Member {
    pub task: usize,
    pub likeness: Likeness,
}

#[derive(Clone, Copy)]
pub struct Likeness {
    pub congruence: Congruence,
    /// The greatest distance between points that answer to each other.
    pub residual: f64,
}

impl Likeness {
    pub fn identity(task: &Task) -> Self {
        Self { congruence: Congruence::identity(task.curves.len(), task.run.closed), residual: 0.0 }
    }
}

/// The distance within which a task's images are exact.
pub fn exactly(task: &Task) -> f64 {
    EXACT * task.size() + task.noise()
}

/// The distance within which they were meant to be, in a drawing with this diagonal.
pub fn nearly(task: &Task, diagonal: f64) -> f64 {
    let is_drawn = task.normal.is_some() && task.spline.is_none() && !task.frozen.contains(&true);
    exactly(task).max(f64::from(is_drawn) * (ROUNDED[0] * diagonal).min(ROUNDED[1] * task.size()))
}

/// The tasks in classes of equal runs.
pub fn classes(tasks: &[&Task], diagonal: f64) -> Vec<Vec<Member>> {
    let lengths: Vec<f64> =
        tasks.iter().map(|task| task.curves.iter().map(Bezier::length).sum()).collect();
    let key = |number: usize| (tasks[number].curves.len(), tasks[number].run.closed);
    let mut sorted: Vec<usize> = (0..tasks.len()).collect();
    sorted.sort_by(|a, b| key(*a).cmp(&key(*b)).then(lengths[*a].total_cmp(&lengths[*b])));
    let mut classes: Vec<Vec<Member>> = Vec::new();
    for number in sorted {
        let task = tasks[number];
        let within = nearly(task, diagonal);
        let may_be_alike = |class: &&mut Vec<Member>| {
            key(class[0].task) == key(number)
                && lengths[number] - lengths[class[0].task] <= 8.0 * within
        };
        let found =
            classes.iter_mut().rev().take_while(may_be_alike).take(MAX_RIVALS).find_map(|class| {
                let first = tasks[class[0].task];
                let within = within.min(nearly(first, diagonal));
                let is_same_kind = first.keep == task.keep
                    && first.held.or(task.held).is_none()
                    && first.spline.is_some() == task.spline.is_some();
                let mut all = orders(task.curves.len(), task.run.closed)
                    .filter(|_| is_same_kind)
                    .filter_map(|order| of_tasks([first, task], order, within));
                let mut best = all.next()?;
                if best.residual > exactly(task) {
                    best = all.take(8).fold(best, |best, next| {
                        if next.residual < 0.5 * best.residual { next } else { best }
                    });
                }
                Some((class, best))
            });
        match found {
            Some((class, likeness)) => class.push(Member { task: number, likeness }),
            None => classes.push(vec![Member { task: number, likeness: Likeness::identity(task) }]),
        }
    }
    classes
}

/// The isometries that take a task to itself to `within`, the identity first, and their greatest residual.
pub fn symmetries(task: &Task, within: f64) -> (Vec<Congruence>, f64) {
    group(task.curves.len(), task.run.closed, |order| of_tasks([task, task], order, within))
}

/// The same, for curves.
pub fn symmetries_of(curves: &[Bezier], closed: bool, within: f64) -> Vec<Congruence> {
    group(curves.len(), closed, |order| of_curves([curves, curves], order, within)).0
}

fn group(
    count: usize,
    closed: bool,
    likeness: impl Fn(Order) -> Option<Likeness>,
) -> (Vec<Congruence>, f64) {
    let identity = Congruence::identity(count, closed);
    let shifts =
        (count.div_ceil(MAX_ORDER)..count).filter(|shift| closed && count.is_multiple_of(*shift));
    let turn = shifts.into_iter().find_map(|shift| likeness(Order { shift, ..identity.order }));
    let period = turn.map_or(count, |turn| turn.congruence.order.shift);
    let mirror =
        orders(count, closed).filter(|order| order.is_reversed).take(period).find_map(&likeness);
    let mut group = vec![identity];
    for _ in 1..count / period {
        group.extend(turn.map(|turn| group[group.len() - 1].then(&turn.congruence)));
    }
    let mirrored =
        mirror.iter().flat_map(|mirror| group.iter().map(|turn| turn.then(&mirror.congruence)));
    let mirrored: Vec<Congruence> = mirrored.collect();
    group.extend(mirrored);
    (group, [turn, mirror].into_iter().flatten().map(|found| found.residual).fold(0.0, f64::max))
}

/// Each way in which one run may answer to another.
fn orders(count: usize, is_closed: bool) -> impl Iterator<Item = Order> {
    let shifts = move |is_reversed: bool| {
        let shifts = if is_closed {
            0..count
        } else {
            usize::from(is_reversed) * count..usize::from(is_reversed) * count + 1
        };
        shifts.map(move |shift| Order { count, shift, is_reversed, is_closed })
    };
    shifts(false).chain(shifts(true))
}

/// As [`of_curves`], if the control points of splines agree too.
fn of_tasks([from, to]: [&Task; 2], order: Order, within: f64) -> Option<Likeness> {
    let likeness = of_curves([&from.curves, &to.curves], order, within)?;
    let Some((a, b)) = from.spline.zip(to.spline) else { return Some(likeness) };
    let is_alike = |index: usize| {
        let ours = &a.points()[a.control_range(from.run.segments[index])];
        let theirs = &b.points()[b.control_range(to.run.segments[order.segment(index)])];
        let image = |i: usize| likeness.congruence.map.transform_point3(ours[i]);
        (0..ours.len())
            .all(|i| image(i).distance(theirs[order.control(i, ours.len())]) <= 4.0 * within)
    };
    (0..order.count).all(is_alike).then_some(likeness)
}

/// The isometry that takes some curves to others in this order, if one does so to `within`.
fn of_curves([from, to]: [&[Bezier]; 2], order: Order, within: f64) -> Option<Likeness> {
    let mut pairs = Vec::new();
    for (index, curve) in from.iter().enumerate() {
        let image = &to[order.segment(index)];
        let (count, [ours, theirs]) =
            (curve.points().len(), [curve, image].map(|curve| curve.start().distance(curve.end())));
        let share =
            |curve: &Bezier, i: usize| curve.weights()[i] / curve.weights().iter().sum::<f64>();
        let is_weighted_alike = |i: usize| {
            (share(curve, i) - share(image, order.control(i, count))).abs() * ours <= within
        };
        if image.points().len() != count
            || (ours - theirs).abs() > 2.0 * within
            || !(0..count).all(is_weighted_alike)
        {
            return None;
        }
        pairs.extend(
            (0..count).map(|i| [curve.points()[i], image.points()[order.control(i, count)]]),
        );
    }
    let (map, residual) = procrustes(&pairs, within)?;
    Some(Likeness { congruence: Congruence { map, order }, residual })
}

/// The isometry that takes the first of each pair nearest to the second, by the singular values of
/// their covariance, with the greatest distance left, if that is at most `within`. It takes axes to
/// axes exactly if that serves about as well.
pub fn procrustes(pairs: &[[DVec3; 2]], within: f64) -> Option<(DAffine3, f64)> {
    let (origins, count) = (pairs[0], pairs.len() as f64);
    let means = [0, 1]
        .map(|side| pairs.iter().map(|pair| pair[side] - origins[side]).sum::<DVec3>() / count);
    let centred = |pair: &[DVec3; 2]| [0, 1].map(|side| pair[side] - origins[side] - means[side]);
    let scale = pairs.iter().map(|pair| centred(pair)[0].abs().max_element()).fold(0.0, f64::max);
    let outer = |[a, b]: [DVec3; 2]| DMat3::from_cols(b * a.x, b * a.y, b * a.z);
    let mut covariance: DMat3 =
        pairs.iter().map(|pair| outer(centred(pair).map(|offset| offset / scale))).sum();
    let is_flat = pairs.iter().all(|pair| (0..2).all(|side| pair[side].z == origins[side].z));
    covariance.z_axis.z += f64::from(is_flat);
    let columns = Some(covariance).filter(DMat3::is_finite)?.to_cols_array();
    let svd = Matrix3::from_column_slice(&columns).try_svd(true, true, f64::EPSILON, 200)?;
    let mut matrix = DMat3::from_cols_slice((svd.u? * svd.v_t?).as_slice());
    if is_flat {
        matrix = DMat3::from_cols(matrix.x_axis.with_z(0.0), matrix.y_axis.with_z(0.0), DVec3::Z);
    }
    let judged = |matrix: DMat3| {
        let residual =
            pairs.iter().map(centred).map(|[a, b]| (matrix * a).distance(b)).fold(0.0, f64::max);
        let translation = (origins[1] - matrix * origins[0]) + (means[1] - matrix * means[0]);
        (DAffine3::from_mat3_translation(matrix, translation), residual)
    };
    let (best, upright) =
        (judged(matrix), DMat3::from_cols_array(&matrix.to_cols_array().map(f64::round)));
    let upright = Some(judged(upright)).filter(|(map, residual)| {
        map.matrix3 * map.matrix3.transpose() == DMat3::IDENTITY
            && *residual <= within.min(3.0 * best.1 + EXACT * scale)
    });
    upright.or(Some(best)).filter(|(_, residual)| *residual <= within)
}
