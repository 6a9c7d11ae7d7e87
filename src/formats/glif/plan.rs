//! Which points an edited contour is to have, and which of its old points they are.

use std::collections::{HashMap, HashSet};

use glam::DVec2;

use super::contour::{Kind, Point, Slot, is_closed};
use super::outline::Outline;
use super::xml::Contour;
use crate::design::implied::is_midway;
use crate::geometry::Bezier;
use crate::geometry::vector::bits;

pub struct Planned {
    pub point: Point,
    /// The index of the old point whose name and identifier it has.
    pub source: Option<usize>,
}

fn key(position: DVec2) -> [u64; 3] {
    bits(position.extend(0.0))
}

/// Whether the outline is the contour with its points moved.
pub fn has_same_structure(contour: &Contour, outline: &Outline) -> bool {
    is_closed(&contour.points) == outline.closed
        && contour.segments().map(Bezier::degree).eq(outline.segments.iter().map(Bezier::degree))
        && !is_reordered(contour, outline)
}

/// Whether nearly all anchors are where they were, but in another order, as after a reversal.
fn is_reordered(contour: &Contour, outline: &Outline) -> bool {
    let ends = |curve: &Bezier| [curve.start(), curve.end()].map(|end| key(end.truncate()));
    let old: Vec<_> = contour.segments().flat_map(ends).collect();
    let new: Vec<_> = outline.segments.iter().flat_map(ends).collect();
    let known: HashSet<_> = old.iter().collect();
    let moved = || old.iter().zip(&new).filter(|(old, new)| old != new).map(|(_, new)| new);
    // An end of a segment that has collapsed lies where the other was, and is in order all the same.
    let collapsed: HashSet<_> =
        new.chunks(2).filter(|ends| ends[0] == ends[1]).map(|ends| &ends[0]).collect();
    let displaced: HashSet<_> =
        moved().filter(|new| known.contains(new) && !collapsed.contains(new)).collect();
    displaced.len() > 1 && 4 * moved().filter(|new| !known.contains(new)).count() < new.len()
}

/// The old points at their new places, and each implied point that is no longer midway.
pub fn moved(contour: &Contour, outline: &Outline) -> Vec<Planned> {
    let mut points = contour.points.clone();
    // By the index of the point that each follows, and whether it is needed.
    let mut implied: HashMap<usize, (Point, bool)> = HashMap::new();
    let mut segment = 0;
    for piece in &contour.pieces {
        let next = segment + usize::from(piece.curve.is_some());
        let (start, end) = (outline.anchor(segment), outline.anchor(next));
        for (i, slot) in piece.slots.iter().enumerate() {
            let own = if i == 0 { start } else { end };
            // The points of a piece of no length go with the anchor that they lie on.
            let is_handle = piece.curve.is_some() && (1..piece.slots.len() - 1).contains(&i);
            match *slot {
                Slot::Given(index) if is_handle => {
                    points[index].position = outline.segments[segment].points()[i].truncate();
                }
                Slot::Given(index) => points[index].position = own.position,
                Slot::Implied(index) => {
                    implied.insert(index, (Point { kind: Kind::QCurve, ..own }, false));
                }
            }
        }
        segment = next;
    }
    let count = points.len();
    for (index, (own, is_needed)) in &mut implied {
        let [from, to] = [*index, (index + 1) % count].map(|i| points[i].position.extend(0.0));
        *is_needed = !is_midway(own.position.extend(0.0), from, to);
    }
    // The path must still start at the first point on the curve.
    let start = contour.pieces[0].slots[0];
    if let Slot::Implied(index) = start
        && implied.values().any(|(_, is_needed)| *is_needed)
    {
        implied.entry(index).and_modify(|(_, is_needed)| *is_needed = true);
    }
    let (mut plan, mut first) = (Vec::new(), 0);
    for (index, point) in points.into_iter().enumerate() {
        first = if start == Slot::Given(index) { plan.len() } else { first };
        plan.push(Planned { point, source: Some(index) });
        if let Some(&(point, true)) = implied.get(&index) {
            first = if start == Slot::Implied(index) { plan.len() } else { first };
            plan.push(Planned { point, source: None });
        }
    }
    if plan[..first].iter().any(|own| own.point.is_on_curve()) {
        plan.rotate_left(first);
    }
    plan
}

/// The outline's own points. One that lies where an old point did is taken to be that point.
pub fn anew(contour: &Contour, outline: &Outline) -> Vec<Planned> {
    let mut old: HashMap<_, Vec<usize>> = HashMap::new();
    for (index, point) in contour.points.iter().enumerate().rev() {
        old.entry((key(point.position), point.is_on_curve())).or_default().push(index);
    }
    let points = outline.points(|position| old.contains_key(&(key(position), true)));
    let beside = |points: &[Point], index: usize| {
        [points.len() - 1, 1].map(|step| points[(index + step) % points.len()].position)
    };
    let planned = |(index, &(mut point)): (usize, &Point)| {
        let source = old.get_mut(&(key(point.position), point.is_on_curve())).and_then(Vec::pop);
        // At a joint that has not changed, the designer's word stands.
        if let Some(source) = source
            && beside(&contour.points, source) == beside(&points, index)
        {
            point.is_smooth = contour.points[source].is_smooth;
        }
        Planned { point, source }
    };
    points.iter().enumerate().map(planned).collect()
}
