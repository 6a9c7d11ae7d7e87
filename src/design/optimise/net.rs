//! The control points that the search moves, and the Bézier spans that are blends of them.

use std::collections::HashMap;

use glam::DVec3;

use super::jet::{Jet, arc_weights};
use crate::geometry::algebra::bernstein::Row;
use crate::geometry::{Bezier, CurveError, Spline};

/// What an open curve's end keeps.
#[derive(Clone, Copy, Debug, Default)]
pub struct End {
    pub position: Option<DVec3>,
    /// In the direction of travel.
    pub tangent: Option<DVec3>,
}

/// The plane through a point. In a planar search it stands for a line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plane {
    pub point: DVec3,
    pub normal: DVec3,
}

impl Plane {
    pub fn height(&self, point: DVec3) -> f64 {
        self.normal.dot(point - self.point)
    }
}

/// What a joint keeps.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Anchor {
    pub position: Option<DVec3>,
    /// In the direction of travel.
    pub tangent: Option<DVec3>,
    /// The planes that the curve touches there, at an extreme. The joint may slide within them.
    pub levels: Vec<Plane>,
    /// Whether it is to stay a joint even with no level to keep.
    pub is_extreme: bool,
    /// Whether it stays midway between its two handles.
    pub is_midway: bool,
}

#[derive(Clone, Debug)]
pub struct NetSpan {
    /// The net's points that it depends on.
    pub controls: Row<usize>,
    /// For each Bézier point, the share of each of those. With none, they are the Bézier points.
    pub shares: Vec<Row<f64>>,
    pub weights: Row<f64>,
    /// Whether it is a rational quadratic that stays a circular arc. Its weights follow its points.
    pub is_circular: bool,
    /// Whether the joint at its start is G2 only if the search makes it so.
    pub is_loose: bool,
    /// What that joint keeps.
    pub anchor: Anchor,
    /// Points that it must pass through, each with the t at which it first did.
    pub pins: Vec<(f64, DVec3)>,
}

impl NetSpan {
    /// One whose Bézier points are these points of the net.
    pub fn new(controls: Row<usize>, weights: &[f64]) -> Self {
        Self {
            controls,
            shares: Vec::new(),
            weights: weights.into(),
            is_circular: false,
            is_loose: true,
            anchor: Anchor::default(),
            pins: Vec::new(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Net {
    pub points: Vec<DVec3>,
    pub is_fixed: Vec<bool>,
    pub spans: Vec<NetSpan>,
    /// The parameter at which each span starts, from 0, and 1 for the end of the last.
    pub breaks: Vec<f64>,
    /// `None` if the curve is closed.
    pub ends: Option<[End; 2]>,
    pub is_planar: bool,
}

impl Net {
    /// The control points of Béziers that follow one another. Neighbours share their anchor.
    pub fn of_segments(curves: &[Bezier], ends: Option<[End; 2]>, is_planar: bool) -> Self {
        let (mut points, mut spans) = (vec![curves[0].start()], Vec::new());
        for curve in curves {
            let controls = (points.len() - 1..points.len() + curve.degree()).collect();
            points.extend(&curve.points()[1..]);
            spans.push(NetSpan::new(controls, curve.weights()));
        }
        if let Some(last) =
            spans.last_mut().and_then(|span| span.controls.last_mut()).filter(|_| ends.is_none())
        {
            *last = 0;
            points.pop();
        }
        Self::new(points, spans, ends, is_planar)
    }

    /// Some `spans` of a spline, in order, with the index in the spline of each of the net's points.
    /// `original` gives the first of the spline's points that a given one repeats, and `local` a point in the net's coordinates.
    pub fn of_spline(
        spline: &Spline,
        spans: &[usize],
        original: impl Fn(usize) -> usize,
        local: impl Fn(DVec3) -> DVec3,
        ends: Option<[End; 2]>,
        is_planar: bool,
    ) -> (Self, Vec<usize>) {
        let (mut sources, mut known) = (Vec::new(), HashMap::new());
        let mut of_span = |span: usize| {
            let mut number = |index: usize| {
                *known.entry(original(index)).or_insert_with(|| {
                    sources.push(original(index));
                    sources.len() - 1
                })
            };
            let range = spline.control_range(span);
            let column = |control: usize| {
                spline.extract(span, |i| (DVec3::splat((i == control).into()), spline.weights()[i]))
            };
            let columns: Vec<_> = range.clone().map(column).collect();
            let knots = if span == 0 {
                spline.degree()
            } else {
                range.start - spline.control_range(span - 1).start
            };
            let weights: Row<f64> = columns[0].iter().map(|blend| blend.1).collect();
            NetSpan {
                shares: (0..=spline.degree())
                    .map(|j| columns.iter().map(|column| column[j].0.x).collect())
                    .collect(),
                is_loose: knots + 2 > spline.degree(),
                ..NetSpan::new(range.map(&mut number).collect(), &weights)
            }
        };
        let spans = spans.iter().map(|span| of_span(*span)).collect();
        let points = sources.iter().map(|index| local(spline.points()[*index])).collect();
        (Self::new(points, spans, ends, is_planar), sources)
    }

    /// An end that keeps its position, and is a control point, is put there and fixed.
    pub fn new(
        points: Vec<DVec3>,
        spans: Vec<NetSpan>,
        ends: Option<[End; 2]>,
        is_planar: bool,
    ) -> Self {
        let breaks = (0..=spans.len()).map(|i| i as f64 / spans.len() as f64).collect();
        let mut net =
            Self { is_fixed: vec![false; points.len()], points, spans, breaks, ends, is_planar };
        for (end, at_end) in ends.into_iter().flatten().zip([false, true]) {
            let span = &net.spans[if at_end { net.spans.len() - 1 } else { 0 }];
            let outer = if at_end { span.controls.len() - 1 } else { 0 };
            if let Some(position) = end
                .position
                .filter(|_| span.shares.get(outer).is_none_or(|shares| shares[outer] == 1.0))
            {
                (net.points[span.controls[outer]], net.is_fixed[span.controls[outer]]) =
                    (position, true);
            }
        }
        net
    }

    pub fn is_closed(&self) -> bool {
        self.ends.is_none()
    }

    pub fn dimensions(&self) -> usize {
        if self.is_planar { 2 } else { 3 }
    }

    /// A span's Bézier points, if the net's points were `points`.
    pub fn blend(&self, span: usize, points: &[DVec3]) -> Row<DVec3> {
        let NetSpan { controls, shares, .. } = &self.spans[span];
        if shares.is_empty() {
            return controls.iter().map(|index| points[*index]).collect();
        }
        // From the first, so that a small span far from the origin keeps its digits.
        let first = points[controls[0]];
        let blended = |shares: &Row<f64>| {
            first
                + controls
                    .iter()
                    .zip(shares)
                    .map(|(index, share)| (points[*index] - first) * *share)
                    .sum::<DVec3>()
        };
        shares.iter().map(blended).collect()
    }

    /// A span as a curve, if its Bézier points were `polygon`.
    pub fn segment(&self, span: usize, polygon: &[DVec3]) -> Result<Bezier, CurveError> {
        let NetSpan { weights, is_circular, .. } = &self.spans[span];
        let weights = if *is_circular { arc_weights(polygon).to_vec() } else { weights.to_vec() };
        Bezier::rational(polygon.iter().copied(), weights)
    }

    /// The curve as it stands.
    pub fn curve(&self) -> NetCurve<'_> {
        NetCurve {
            net: self,
            polygons: (0..self.spans.len()).map(|span| self.blend(span, &self.points)).collect(),
        }
    }

    /// The span that holds a parameter, and the t there.
    pub fn locate(&self, u: f64) -> (usize, f64) {
        let span = self.breaks.partition_point(|start| *start <= u).clamp(1, self.spans.len()) - 1;
        (span, (u - self.breaks[span]) / self.width(span))
    }

    pub fn width(&self, span: usize) -> f64 {
        self.breaks[span + 1] - self.breaks[span]
    }
}

/// A net with its spans' Bézier points worked out.
pub struct NetCurve<'a> {
    pub net: &'a Net,
    pub polygons: Vec<Row<DVec3>>,
}

impl NetCurve<'_> {
    pub fn jet(&self, span: usize, t: f64) -> Jet {
        let (polygon, is_planar) = (&self.polygons[span], self.net.is_planar);
        if self.net.spans[span].is_circular {
            Jet::of_arc(polygon, t, is_planar)
        } else {
            Jet::new(polygon, &self.net.spans[span].weights, t, is_planar)
        }
    }

    pub fn segments(&self) -> Result<Vec<Bezier>, CurveError> {
        (0..self.polygons.len()).map(|span| self.net.segment(span, &self.polygons[span])).collect()
    }
}
