//! Between a task in the document and the search's coordinates, which may be those of its image.

use std::f64::consts::FRAC_1_SQRT_2;

use glam::DVec3;

use super::task::{BESIDE_VERTEX, Candidate, Task};
use crate::design::optimise::least_change::{Congruence, Draft, Original};
use crate::design::optimise::{Coordinates, aligned};
use crate::geometry::{Aabb, Bezier, CurveError};

pub struct Placing<'a> {
    pub task: &'a Task<'a>,
    /// Those of the task that is searched for.
    coordinates: &'a Coordinates,
    /// From that task to this one.
    congruence: Congruence,
    /// This one's, in that one's order.
    original: Original,
}

impl<'a> Placing<'a> {
    pub fn new(
        task: &'a Task,
        coordinates: &'a Coordinates,
        congruence: Congruence,
        original: &Original,
    ) -> Self {
        Self { task, coordinates, congruence, original: original.reordered(congruence.order) }
    }

    pub fn global(&self, point: DVec3) -> DVec3 {
        self.congruence.map.transform_point3(self.coordinates.global(point))
    }

    pub fn local_point(&self, point: DVec3) -> DVec3 {
        self.coordinates.local(self.congruence.inverse().map.transform_point3(point))
    }

    /// The original, as the search sees it.
    pub fn local(&self) -> Result<Original, CurveError> {
        let back = self.congruence.map.matrix3.transpose();
        let heading = |direction: DVec3| self.coordinates.local_direction(back * direction);
        self.original.mapped(
            |point| self.local_point(point),
            heading,
            self.coordinates.unit.recip(),
        )
    }

    /// A draft's curves in the document. What was kept is kept bit for bit. With `may_restore`, a
    /// span that has not moved is its segment again, even if that has another degree.
    pub fn candidate(&self, draft: &Draft, may_restore: bool) -> Option<Candidate> {
        if !draft.net.spans[0].shares.is_empty() {
            return self.of_spline(draft);
        }
        let (spans, noise) = (&draft.net.spans, self.task.noise());
        let mut points: Vec<DVec3> =
            draft.net.points.iter().map(|point| self.global(*point)).collect();
        let aabb = Aabb::of_curves(&self.task.curves)?;
        points.iter_mut().for_each(|point| *point = aligned(*point, aabb.min, aabb.size()));
        let unmoved = |span: usize| {
            let [from, to] = draft.stretches[span].sources;
            let old = &self
                .original
                .segments
                .get(from as usize)
                .filter(|_| from.fract() == 0.0 && to == from + 1.0)?
                .curve;
            let raised = (old.points().len()..spans[span].controls.len())
                .try_fold(old.clone(), |low, _| low.elevated())
                .ok()?;
            let is_same = raised.points().len() == spans[span].controls.len()
                && raised
                    .points()
                    .iter()
                    .zip(&spans[span].controls)
                    .all(|(old, new)| old.distance(points[*new]) <= noise);
            is_same.then(|| if may_restore { old.clone() } else { raised })
        };
        let unmoved: Vec<Option<Bezier>> = (0..spans.len()).map(unmoved).collect();
        self.keep_exactly(draft, &mut points);
        for (span, old) in
            spans.iter().zip(&unmoved).filter_map(|(span, old)| Some((span, old.as_ref()?)))
        {
            (points[span.controls[0]], points[span.controls[span.controls.len() - 1]]) =
                (old.start(), old.end());
        }
        let mut curves = Vec::new();
        for (span, old) in unmoved.into_iter().enumerate() {
            let new = || draft.net.segment(span, &draft.net.blend(span, &points)).ok();
            curves.push(old.or_else(new)?);
        }
        Some(self.in_own_order(curves, draft).into())
    }

    /// Puts back the bits that the changes of coordinates lost.
    fn keep_exactly(&self, draft: &Draft, points: &mut [DVec3]) {
        let (spans, count) = (&draft.net.spans, draft.len());
        let [last_handle, last] = [2, 1]
            .map(|back| move |span: usize| spans[span].controls[spans[span].controls.len() - back]);
        let outermost = [
            [spans[0].controls[0], spans[0].controls[1]],
            [last(count - 1), last_handle(count - 1)],
        ];
        let old_handles = [self.original.segments.first(), self.original.segments.last()]
            .map(|segment| segment.map(|segment| segment.curve.points()));
        for (side, (end, [anchor, handle])) in
            self.original.ends.into_iter().flatten().zip(outermost).enumerate()
        {
            points[anchor] = end.position.unwrap_or(points[anchor]);
            points[handle] =
                aligned(points[handle], points[anchor], end.tangent.unwrap_or(DVec3::ONE));
            if let Some(old) = old_handles[side].filter(|_| self.original.rigid_ends[side]) {
                points[handle] = old[if side == 0 { 1 } else { old.len() - 2 }];
            }
        }
        let joints = (usize::from(!draft.net.is_closed())..count).filter_map(|span| {
            let source = draft.stretches[span].sources[0];
            let handles = [last_handle((span + count - 1) % count), spans[span].controls[1]];
            Some((
                self.original.anchor(source)?,
                self.original.position(source),
                spans[span].controls[0],
                handles,
            ))
        });
        for (anchor, old, index, handles) in joints.clone() {
            // The coordinates in which the joint may have slid, and in which its tangent may move.
            let sliding =
                anchor.levels.iter().filter(|level| level.normal.abs().max_element() == 1.0);
            let sliding = sliding.fold(DVec3::ONE, |sliding, level| sliding - level.normal.abs());
            let is_still = points[index].distance(old) <= self.task.noise();
            points[index] = anchor.position.or(is_still.then_some(old)).unwrap_or(aligned(
                points[index],
                old,
                sliding,
            ));
            for handle in handles {
                points[handle] =
                    aligned(points[handle], points[index], anchor.tangent.unwrap_or(sliding));
            }
        }
        for (_, _, index, [before, after]) in joints.filter(|joint| joint.0.is_midway) {
            points[index] = points[before].midpoint(points[after]);
        }
    }

    /// Curves in the order of the task that was searched for, put in this one's.
    fn in_own_order(&self, mut curves: Vec<Bezier>, draft: &Draft) -> Vec<Bezier> {
        let order = self.congruence.order;
        if order.is_closed {
            // The span that holds this task's start, just after it.
            curves.rotate_left(
                draft.span_at(order.inverse().source(1e-9)) + usize::from(order.is_reversed),
            );
        }
        if order.is_reversed { curves.iter().rev().map(Bezier::reversed).collect() } else { curves }
    }

    fn of_spline(&self, draft: &Draft) -> Option<Candidate> {
        let (spline, order, segments) =
            (self.task.spline?, self.congruence.order, &self.task.run.segments);
        let mut moved = std::collections::BTreeMap::new();
        let aabb = Aabb::of_points(spline.points().iter().copied())?;
        for (number, span) in draft.net.spans.iter().enumerate() {
            let first = spline.control_range(segments[order.segment(number)]).start;
            for (place, control) in span
                .controls
                .iter()
                .enumerate()
                .filter(|(_, control)| !draft.net.is_fixed[**control])
            {
                let index = first + order.control(place, span.controls.len());
                let point = aligned(self.global(draft.net.points[*control]), aabb.min, aabb.size());
                if point.distance(spline.points()[index]) > self.task.noise() {
                    moved.extend(spline.twins(index).into_iter().map(|twin| (twin, point)));
                }
            }
        }
        let control = |index: usize| {
            (moved.get(&index).copied().unwrap_or(spline.points()[index]), spline.weights()[index])
        };
        let curves = segments
            .iter()
            .map(|span| Bezier::from_blends(spline.extract(*span, control)))
            .collect();
        Some(Candidate { curves, spline: None, moved: Some(moved.into_iter().collect()) })
    }
}

/// The curves as an SVG's reader would cut them, with no arc of more than a quarter turn.
pub fn cut_as_read(curves: Vec<Bezier>) -> Vec<Bezier> {
    let cut = |curve: Bezier| match (curve.circle_radius(), curve.weights()) {
        (Some(_), &[first, middle, last])
            if middle / (first * last).sqrt() < FRAC_1_SQRT_2 - BESIDE_VERTEX =>
        {
            <[Bezier; 2]>::from(curve.split(0.5)).into()
        }
        _ => vec![curve],
    };
    curves.into_iter().flat_map(cut).collect()
}
