//! Stretches that two runs share. The longer run leads, and the other takes its curves from it.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use glam::DVec3;

use super::AT_ANCHOR;
use super::contacts::Neighbours;
use crate::design::Place;
use crate::design::smooth::options::Keep;
use crate::design::smooth::task::{Pin, Task};
use crate::geometry::Bezier;
use crate::geometry::curve::distance::{Chain, Nearest};

/// A segment lies along a run if its points at these values of t all do.
const SAMPLES: [f64; 5] = [0.5, 0.25, 0.75, 0.0, 1.0];

/// Some of a task's curves, and the task that they lie along.
#[derive(Clone)]
pub struct Border {
    pub curves: Range<usize>,
    pub leader: usize,
}

#[derive(Default)]
pub struct Borders {
    /// Those of each task.
    pub followed: Vec<Vec<Border>>,
    /// The pairs of tasks that share anything, both ways round.
    pairs: BTreeSet<[usize; 2]>,
    /// The task of each path's segment.
    owners: HashMap<(usize, usize), usize>,
}

impl Borders {
    /// Pins each leader where a border ends, and freezes what is shared and cannot be followed.
    pub fn find(tasks: &mut [Task], neighbours: &Neighbours) -> Self {
        let owners = tasks.iter().enumerate().flat_map(|(number, task)| {
            task.run.segments.iter().map(move |segment| ((task.path, *segment), number))
        });
        let owners: HashMap<(usize, usize), usize> = owners.collect();
        let lengths: Vec<f64> =
            tasks.iter().map(|task| task.curves.iter().map(Bezier::length).sum()).collect();
        let mut ranks: Vec<usize> = (0..tasks.len()).collect();
        ranks.sort_by(|a, b| lengths[*b].total_cmp(&lengths[*a]));
        let ranks: HashMap<usize, usize> = ranks.into_iter().zip(0..).collect();
        // For each curve, the tasks that it lies along. `None` stands for anything that will not move.
        let along = |number: usize, curve: &Bezier| {
            let reach = neighbours.reach(curve);
            let at = |t: f64| {
                let point = curve.position(t);
                let near = neighbours.near([point; 2], reach).map(|(place, other)| {
                    (owners.get(&(place.path, place.segment)).copied(), other)
                });
                let near = near.filter(|(owner, other)| {
                    *owner != Some(number) && other.degree() > 1 && other.nearest(point).1 <= reach
                });
                near.map(|(owner, _)| owner).collect::<BTreeSet<_>>()
            };
            SAMPLES[1..]
                .iter()
                .fold(at(SAMPLES[0]), |all, t| if all.is_empty() { all } else { &all & &at(*t) })
        };
        let of_task = |(number, task): (usize, &Task)| {
            task.curves.iter().map(|curve| along(number, curve)).collect()
        };
        let along: Vec<Vec<BTreeSet<Option<usize>>>> =
            tasks.iter().enumerate().map(of_task).collect();

        let mut borders = Self { followed: vec![Vec::new(); tasks.len()], ..Self::default() };
        for (number, along) in along.iter().enumerate() {
            borders.pairs.extend(
                along
                    .iter()
                    .flatten()
                    .flatten()
                    .flat_map(|other| [[number, *other], [*other, number]]),
            );
            let leader = |others: &BTreeSet<Option<usize>>| {
                others
                    .iter()
                    .flatten()
                    .copied()
                    .filter(|other| ranks[other] < ranks[&number])
                    .min_by_key(|other| ranks[other])
            };
            let leaders: Vec<Option<usize>> = along.iter().map(leader).collect();
            let mut first = 0;
            for chunk in leaders.chunk_by(|a, b| a == b) {
                let curves = first..first + chunk.len();
                first = curves.end;
                borders.followed[number].extend(chunk[0].map(|leader| Border { curves, leader }));
            }
            for index in (0..along.len()).filter(|index| along[*index].contains(&None)) {
                tasks[number].frozen[index] = true;
            }
        }
        let is_follower: Vec<bool> =
            borders.followed.iter().map(|followed| !followed.is_empty()).collect();
        for number in 0..tasks.len() {
            borders.followed[number].retain(|border| lead(tasks, number, border, neighbours));
        }
        // A follower's own borders are known by the numbers of its curves, which must stay.
        for leader in borders
            .followed
            .iter()
            .flatten()
            .map(|border| border.leader)
            .filter(|leader| !is_follower[*leader])
        {
            anchor_pins(&mut tasks[leader]);
        }
        Self { owners, ..borders }
    }

    /// The task that a segment of the document belongs to.
    pub fn owner(&self, place: Place) -> Option<usize> {
        self.owners.get(&(place.path, place.segment)).copied()
    }

    pub fn are_shared(&self, tasks: [usize; 2]) -> bool {
        self.pairs.contains(&tasks)
    }

    pub fn is_shared(&self, task: usize) -> bool {
        self.pairs.range([task, 0]..[task + 1, 0]).next().is_some()
    }

    /// The tasks, in groups that each follow only earlier ones.
    pub fn waves(&self) -> Vec<Vec<usize>> {
        let (mut waves, mut is_done) = (Vec::new(), vec![false; self.followed.len()]);
        loop {
            let is_ready = |task: &usize| {
                !is_done[*task] && self.followed[*task].iter().all(|border| is_done[border.leader])
            };
            let wave: Vec<usize> = (0..is_done.len()).filter(is_ready).collect();
            if wave.is_empty() {
                return waves;
            }
            wave.iter().for_each(|task| is_done[*task] = true);
            waves.push(wave);
        }
    }
}

/// Readies a border's leader, and says whether the follower is to take its curves.
fn lead(tasks: &mut [Task], follower: usize, border: &Border, neighbours: &Neighbours) -> bool {
    let Ok([task, leader]) = tasks.get_disjoint_mut([follower, border.leader]) else {
        return false;
    };
    let (curves, chain) = (&task.curves[border.curves.clone()], Chain::new(&leader.curves));
    let is_twin = |curve: &Bezier| {
        let twin = &leader.curves[chain.nearest(curve.position(0.5)).segment];
        let is_near = |a: &DVec3, b: &DVec3| a.distance(*b) <= neighbours.reach(curve);
        let is_same =
            |twin: &Bezier| twin.points().iter().zip(curve.points()).all(|(a, b)| is_near(a, b));
        twin.degree() == curve.degree() && (is_same(twin) || is_same(&twin.reversed()))
    };
    let are_twins = curves.iter().all(is_twin);
    let is_whole = curves.len() == task.curves.len();
    // Two B-splines that are one are smoothed as any equal runs are, and stay B-splines.
    if are_twins
        && is_whole
        && curves.len() == leader.curves.len()
        && task.spline.is_some()
        && leader.spline.is_some()
    {
        return false;
    }
    let can_follow = task.held.is_none()
        && (task.keep == Keep::Shape
            || (are_twins && task.spline.is_none() && leader.keep == Keep::Structure));
    if !can_follow {
        task.frozen[border.curves.clone()].fill(true);
        let inner = curves.iter().flat_map(|curve| [0.1, 0.5, 0.9].map(|t| curve.position(t)));
        let shared: Vec<usize> = inner.map(|point| chain.nearest(point).segment).collect();
        shared.into_iter().for_each(|index| leader.frozen[index] = true);
    } else if !(is_whole && task.run.closed) {
        let ends =
            [curves[0].start(), curves[curves.len() - 1].end()].map(|end| chain.nearest(end));
        leader.pins.extend(ends.map(|end| Pin {
            point: leader.curves[end.segment].position(end.t),
            is_tangent: true,
        }));
    }
    can_follow
}

/// Cuts a leader's curves at its pins, so that its followers get whole segments and no slivers.
fn anchor_pins(leader: &mut Task) {
    if leader.keep != Keep::Shape || leader.spline.is_some() {
        return;
    }
    for pin in leader.pins.clone() {
        let Nearest { segment, t, .. } = Chain::new(&leader.curves).nearest(pin.point);
        let curve = &leader.curves[segment];
        if curve.position(t.round()).distance(pin.point) > AT_ANCHOR * curve.aabb().diagonal() {
            let (mut curves, mut frozen) = (leader.curves.clone(), leader.frozen.clone());
            curves.splice(segment..=segment, <[Bezier; 2]>::from(curve.split(t)));
            frozen.insert(segment, frozen[segment]);
            leader.start_from(curves, frozen);
        }
    }
}

/// A follower, with each of its borders frozen as its leader now has it. `lead` gives a leader's new
/// curves and whether they are closed, if it has changed.
pub fn following<'a, 'c>(
    task: &Task<'a>,
    borders: &[Border],
    lead: impl Fn(usize) -> Option<(&'c [Bezier], bool)>,
) -> Task<'a> {
    let (mut curves, mut frozen) = (task.curves.clone(), task.frozen.clone());
    for border in borders.iter().rev() {
        let old = &task.curves[border.curves.clone()];
        let is_ring = task.run.closed && old.len() == task.curves.len();
        let new =
            lead(border.leader).and_then(|(new, closed)| part_along(new, closed, old, is_ring));
        let new = new.unwrap_or_else(|| old.to_vec());
        frozen.splice(border.curves.clone(), vec![true; new.len()]);
        curves.splice(border.curves.clone(), new);
    }
    let mut follower = task.clone();
    if curves == task.curves {
        follower.frozen = frozen;
    } else {
        follower.must_change = true;
        follower.start_from(curves, frozen);
    }
    follower
}

/// The part of a leader's curves that lies along `old`, in that direction and with those ends.
fn part_along(
    leader: &[Bezier],
    closed: bool,
    old: &[Bezier],
    is_ring: bool,
) -> Option<Vec<Bezier>> {
    let (middle, chain) = (&old[old.len() / 2], Chain::new(leader));
    let Nearest { segment, t, .. } = chain.nearest(middle.position(0.5));
    let is_reversed = leader[segment].frame(t).0.dot(middle.frame(0.5).0) < 0.0;
    let curves: Vec<Bezier> = if is_reversed {
        leader.iter().rev().map(Bezier::reversed).collect()
    } else {
        leader.to_vec()
    };
    let (chain, count, ends) =
        (Chain::new(&curves), curves.len(), [old[0].start(), old[old.len() - 1].end()]);
    let [from, to] = ends.map(|end| {
        let Nearest { segment, t, .. } = chain.nearest(end);
        // A pin this near an anchor held that anchor.
        let is_anchor = curves[segment].position(t.round()).distance(end)
            <= AT_ANCHOR * curves[segment].aabb().diagonal();
        segment as f64 + if is_anchor || is_ring { t.round() } else { t }
    });
    let (from, to) = match (closed, to > from) {
        (true, false) => (from, to + count as f64),
        // The two ends of an open leader may be one point.
        (false, false) if from == count as f64 => {
            (0.0, if to == 0.0 || to == from { from } else { to })
        }
        (false, false) => (from, count as f64),
        _ => (from, to),
    };
    let piece = |index: usize| {
        curves[index % count].between((from - index as f64).max(0.0), (to - index as f64).min(1.0))
    };
    let mut part: Vec<Bezier> = (from as usize..to.ceil() as usize).map(piece).collect();
    if !is_ring {
        let last = part.len().checked_sub(1)?;
        part[0] = part[0].map_points(|i, point| if i == 0 { ends[0] } else { point }).ok()?;
        part[last] = part[last]
            .map_points(|i, point| if i == part[last].degree() { ends[1] } else { point })
            .ok()?;
    }
    Some(part)
}
