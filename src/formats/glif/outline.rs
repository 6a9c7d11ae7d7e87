//! A path as the contours and the points that a glyph can hold.

use glam::DVec2;

use super::contour::{Kind, Point};
use crate::design::implied;
use crate::design::{CurveKinds, Path};
use crate::formats::cubics::Cubics;
use crate::formats::error::Problem;
use crate::geometry::{Bezier, Continuity};

/// The two ends of a periodic spline may be this share of a segment's size apart.
const TOUCHING: f64 = 1e-9;
/// A joint that bends by less, in radians, is marked smooth. Whole font units need the room.
const SMOOTH_ANGLE: f64 = 0.05;

/// Lines, quadratics and cubics, each of which starts where the last one ends.
pub struct Outline {
    pub segments: Vec<Bezier>,
    pub closed: bool,
}

/// One outline, or an open one for each stretch between the path's gaps.
pub fn outlines(path: &Path, cubics: &mut Cubics) -> Result<Vec<Outline>, Problem> {
    let segments = cubics.of_kinds(CurveKinds::Cubics, &path.segments)?;
    let runs_on = |a: &Bezier, b: &Bezier| {
        a.end().distance(b.start()) <= TOUCHING * a.aabb().union(b.aabb()).diagonal()
    };
    let outline = |chain: &[Bezier]| Outline {
        segments: chain.to_vec(),
        closed: path.closed && runs_on(&chain[chain.len() - 1], &chain[0]),
    };
    Ok(segments.chunk_by(runs_on).map(outline).collect())
}

impl Outline {
    /// The segments before and after an anchor. Anchor `i` is the start of segment `i`.
    fn around(&self, anchor: usize) -> Option<(&Bezier, &Bezier)> {
        let count = self.segments.len();
        (self.closed || (1..count).contains(&anchor))
            .then(|| (&self.segments[(anchor + count - 1) % count], &self.segments[anchor % count]))
    }

    /// The point on the curve at an anchor.
    pub fn anchor(&self, anchor: usize) -> Point {
        let count = self.segments.len();
        let before = &self.segments[(anchor + count - 1) % count];
        let is_open = |at: usize| anchor == at && !self.closed;
        let position =
            if is_open(count) { before.end() } else { self.segments[anchor % count].start() };
        let kind = if is_open(0) {
            Kind::Move
        } else {
            [Kind::Line, Kind::QCurve, Kind::Curve][before.degree() - 1]
        };
        let is_smooth = self.around(anchor).is_some_and(|(before, after)| {
            before.degree().max(after.degree()) > 1
                && Continuity::between(before, after, SMOOTH_ANGLE) >= Continuity::G1
        });
        Point { position: position.truncate(), kind, is_smooth }
    }

    /// Whether an anchor lies midway between the handles of two quadratics, and so can be left out.
    fn can_be_implied(&self, anchor: usize) -> bool {
        self.around(anchor).is_some_and(|(before, after)| implied::is_implied(before, after))
    }

    /// The contour's points, without those that are implied and that `is_kept` does not ask for.
    pub fn points(&self, is_kept: impl Fn(DVec2) -> bool) -> Vec<Point> {
        let count = self.segments.len();
        let is_implied =
            |i: usize| self.can_be_implied(i) && !is_kept(self.segments[i].start().truncate());
        // The contour starts at its first point on the curve, if it has any.
        let has_start = !(0..count).all(is_implied);
        let mut points = Vec::new();
        for (index, curve) in self.segments.iter().enumerate() {
            if (index == 0 && has_start) || !is_implied(index) {
                points.push(self.anchor(index));
            }
            points.extend(curve.points()[1..curve.degree()].iter().map(|handle| Point {
                position: handle.truncate(),
                kind: Kind::Off,
                is_smooth: false,
            }));
        }
        points.extend((!self.closed).then(|| self.anchor(count)));
        points
    }
}
