//! The run as it was drawn, with all that a new curve for it must keep.

use glam::DVec3;

use super::symmetry::Order;
use crate::design::optimise::net::{Anchor, End, Plane};
use crate::geometry::{Bezier, CurveError};

/// A segment's limits are given for this many equal steps of t.
pub const CELLS: usize = 16;
/// A foot moves by at most this in t at once, so that it keeps to its own side of a hairpin.
const STRIDE: f64 = 0.25;
/// After a shorter step, the osculating parabola places the foot to a millionth of the segment.
const SETTLED: f64 = 0.01;
/// Feet keep this far in t from a segment's ends, where a retracted handle leaves no tangent.
const BESIDE_END: f64 = 1e-3;
/// Unit normals with a greater dot product are meant as one.
const ALIKE: f64 = 0.999;

/// A place on the original is its *source*: the number of its segment, plus its t.
#[derive(Clone)]
pub struct Original {
    pub segments: Vec<Segment>,
    /// `None` if it is closed.
    pub ends: Option<[End; 2]>,
    /// Whether the handle at each end must stay too.
    pub rigid_ends: [bool; 2],
    /// The sources of the points that the curve must still pass through.
    pub pins: Vec<f64>,
    /// The curve must stay behind these planes.
    pub bounds: Vec<Plane>,
}

#[derive(Clone)]
pub struct Segment {
    pub curve: Bezier,
    /// What the joint at its start keeps.
    pub anchor: Anchor,
    /// How far each part may move, whatever the tolerance.
    pub limits: [f64; CELLS],
    /// How far it already is from what was drawn.
    pub spent: f64,
    pub is_arc: bool,
    pub is_frozen: bool,
}

/// How a point lies to the original.
pub struct Foot {
    pub source: f64,
    /// From the foot to the point.
    pub offset: DVec3,
    pub tangent: DVec3,
    pub limit: f64,
    pub spent: f64,
}

impl Original {
    pub fn is_closed(&self) -> bool {
        self.ends.is_none()
    }

    pub fn curves(&self) -> Vec<Bezier> {
        self.segments.iter().map(|segment| segment.curve.clone()).collect()
    }

    /// The number of a source's segment, and its t.
    pub fn locate(&self, source: f64) -> (usize, f64) {
        let count = self.segments.len();
        let source = if self.is_closed() { source.rem_euclid(count as f64) } else { source };
        let index = (source as usize).min(count - 1);
        (index, (source - index as f64).clamp(0.0, 1.0))
    }

    pub fn position(&self, source: f64) -> DVec3 {
        let (index, t) = self.locate(source);
        self.segments[index].curve.position(t)
    }

    /// What the joint at a source keeps, if there is one.
    pub fn anchor(&self, source: f64) -> Option<&Anchor> {
        let (index, t) = self.locate(source);
        (t == 0.0).then(|| &self.segments[index].anchor)
    }

    /// The foot of a point, by Newton's method from the source `near`.
    pub fn foot(&self, point: DVec3, mut near: f64) -> Foot {
        let mut steps = 0;
        loop {
            let (index, t) = self.locate(near);
            let (segment, t) = (&self.segments[index], t.clamp(BESIDE_END, 1.0 - BESIDE_END));
            let [position, velocity, acceleration] = segment.curve.derivatives(t);
            let (away, square) = (point - position, velocity.length_squared());
            let step = away.dot(velocity) / (square - away.dot(acceleration)).max(0.5 * square);
            let step = if step.is_finite() { step.clamp(-STRIDE, STRIDE) } else { 0.0 };
            (near, steps) = (index as f64 + t + step, steps + 1);
            if step.abs() < SETTLED || steps == 8 {
                let tangent = (velocity + acceleration * step).normalize_or(DVec3::X);
                let offset = away - (velocity + 0.5 * step * acceleration) * step;
                return Foot {
                    source: near,
                    offset: offset.reject_from_normalized(tangent),
                    tangent,
                    limit: segment.limits[cell(t)],
                    spent: segment.spent,
                };
            }
        }
    }

    /// Lets the place at a source, and those beside it, move by `distance`.
    pub fn give_way(&mut self, source: f64, distance: f64) {
        for side in [-1.0, 0.0, 1.0] {
            let (index, t) = self.locate(source + side / CELLS as f64);
            let limit = &mut self.segments[index].limits[cell(t)];
            *limit = limit.max(distance);
        }
    }

    /// The same under a similarity, which takes each point to its `place`, and each direction to
    /// its `heading`, and multiplies lengths by `scale`.
    pub fn mapped(
        &self,
        place: impl Fn(DVec3) -> DVec3,
        heading: impl Fn(DVec3) -> DVec3,
        scale: f64,
    ) -> Result<Self, CurveError> {
        let heading = |direction: DVec3| heading(direction).normalize();
        let plane =
            |plane: &Plane| Plane { point: place(plane.point), normal: heading(plane.normal) };
        let segment = |segment: &Segment| {
            let Anchor { position, tangent, levels, .. } = &segment.anchor;
            Ok(Segment {
                curve: segment.curve.map_points(|_, point| place(point))?,
                anchor: Anchor {
                    position: position.map(&place),
                    tangent: tangent.map(heading),
                    levels: levels.iter().map(plane).collect(),
                    ..segment.anchor
                },
                limits: segment.limits.map(|limit| limit * scale),
                spent: segment.spent * scale,
                ..*segment
            })
        };
        let end = |end: End| End {
            position: end.position.map(&place),
            tangent: end.tangent.map(heading),
        };
        Ok(Self {
            segments: self.segments.iter().map(segment).collect::<Result<_, _>>()?,
            ends: self.ends.map(|ends| ends.map(end)),
            rigid_ends: self.rigid_ends,
            pins: self.pins.clone(),
            bounds: self.bounds.iter().map(plane).collect(),
        })
    }

    /// The same curve, numbered so that its source u is this one's `order.source(u)`.
    pub fn reordered(&self, order: Order) -> Self {
        let back = |tangent: Option<DVec3>| tangent.map(|t| if order.is_reversed { -t } else { t });
        let segment = |index: usize| {
            let mut segment = self.segments[order.segment(index)].clone();
            let anchor = self.anchor(order.source(index as f64)).cloned().unwrap_or_default();
            segment.anchor = Anchor { tangent: back(anchor.tangent), ..anchor };
            if order.is_reversed {
                segment.curve = segment.curve.reversed();
                segment.limits.reverse();
            }
            segment
        };
        let ends = |[start, end]: [End; 2]| {
            let ends = if order.is_reversed { [end, start] } else { [start, end] };
            ends.map(|end| End { tangent: back(end.tangent), ..end })
        };
        Self {
            segments: (0..self.segments.len()).map(segment).collect(),
            ends: self.ends.map(ends),
            rigid_ends: [0, 1].map(|end| self.rigid_ends[order.control(end, 2)]),
            pins: self.pins.iter().map(|pin| order.inverse().source(*pin)).collect(),
            bounds: self.bounds.clone(),
        }
    }

    /// Keeps as well whatever another keeps, which lies on this one segment for segment.
    pub fn keep_too(&mut self, other: &Self) {
        for (segment, twin) in self.segments.iter_mut().zip(&other.segments) {
            let (anchor, start) = (&mut segment.anchor, segment.curve.start());
            anchor.position = anchor.position.or(twin.anchor.position.map(|_| start));
            anchor.tangent = anchor.tangent.or(twin.anchor.tangent);
            anchor.is_extreme |= twin.anchor.is_extreme;
            for level in &twin.anchor.levels {
                if anchor.levels.iter().all(|known| known.normal.dot(level.normal).abs() < ALIKE) {
                    anchor.levels.push(Plane { point: start, ..*level });
                }
            }
            segment.limits.iter_mut().zip(twin.limits).for_each(|(a, b)| *a = a.min(b));
            segment.spent = segment.spent.max(twin.spent);
            segment.is_frozen |= twin.is_frozen;
        }
        self.rigid_ends = [0, 1].map(|end| self.rigid_ends[end] || other.rigid_ends[end]);
        for pin in &other.pins {
            if self.pins.iter().all(|known| (known - pin).abs() > SETTLED) {
                self.pins.push(*pin);
            }
        }
        for bound in &other.bounds {
            match self.bounds.iter_mut().find(|known| known.normal.distance(bound.normal) < 1e-9) {
                Some(known) if known.height(bound.point) < 0.0 => *known = *bound,
                Some(_) => {}
                None => self.bounds.push(*bound),
            }
        }
    }
}

fn cell(t: f64) -> usize {
    ((t * CELLS as f64) as usize).min(CELLS - 1)
}
