//! The spans that the new curve starts with.

use glam::DVec3;

use super::draft::{Draft, Stretch};
use super::original::{CELLS, Original, Segment};
use crate::design::optimise::jet::arc_weights;
use crate::design::optimise::net::Net;
use crate::geometry::{Bezier, Continuity, DEFAULT_TOLERANCE};

/// A retracted handle sets out this share of its segment's size from its anchor.
const DRAWN_OUT: f64 = 0.05;
/// A clothoid of length L that bridges a jump J shifts the curve beyond it by J L² / 24. A cubic
/// shifts it further, and should leave some of the limit unused; this divisor was found by trial.
const SHIFT: f64 = 12.0;
/// A transition takes at most this share of a segment, so that one at each end leaves some between.
const LONGEST: f64 = 0.4;
/// Arcs whose curvatures differ by less than this share may be one circle, but for rounding.
const ONE_CIRCLE: f64 = 0.02;
/// A curve that is no longer than this many half transitions is its own transition.
const SHORT: f64 = 4.0;
/// Cubics follow another kind of curve to this share of its limit, in at most 2 to this power pieces.
const FOLLOWING: (f64, u32) = (0.25, 8);

/// Which spans the new curve may have.
#[derive(Clone, Copy)]
pub struct Kinds {
    /// The degree of the polynomial spans that are made.
    pub degree: usize,
    /// Whether a circular arc may stay one.
    pub has_arcs: bool,
    /// Whether any other rational curve, or one of another degree, may stay so.
    pub has_others: bool,
}

impl Draft {
    /// One span for each segment, of its degree and weights.
    pub fn of_structure(original: &Original, is_planar: bool) -> Self {
        let piece = |index: usize| Piece::of(original, index, [0.0, 1.0]);
        Self::of_pieces((0..original.segments.len()).map(piece).collect(), original, is_planar)
    }

    /// One span for each segment, and a transition for each jump beside an arc. With `is_wary`,
    /// even for arcs that might be one circle.
    pub fn of_shape(
        original: &Original,
        is_planar: bool,
        kinds: Kinds,
        (tolerance, is_wary): (f64, bool),
    ) -> Self {
        let count = original.segments.len();
        let joints: Vec<Option<Transition>> = (0..=count)
            .map(|joint| Transition::at(original, joint, is_planar, tolerance, is_wary))
            .map(|transition| transition.filter(|_| kinds.has_arcs))
            .collect();
        let mut pieces = Vec::new();
        for (index, segment) in original.segments.iter().enumerate() {
            let [start, end] = [joints[index], joints[index + 1]];
            if let Some(transition) = start {
                pieces.extend(transition.pieces(original, index));
            }
            let range = [start.map_or(0.0, |t| t.cuts[1]), 1.0 - end.map_or(0.0, |t| t.cuts[0])];
            let mut piece = Piece::of(original, index, range);
            let is_beside_jump = is_jump(original, index) || is_jump(original, index + 1);
            let is_kept = segment.is_frozen
                || if segment.is_arc {
                    kinds.has_arcs
                } else {
                    kinds.has_others && !(is_beside_jump && segment.curve.degree() < kinds.degree)
                };
            let limit = segment.limits.into_iter().fold(tolerance, f64::min);
            if is_kept {
                // A conic that moved would be no simple ellipse any more.
                piece.stretch.is_frozen |=
                    segment.curve.degree() == 2 && segment.curve.is_rational() && !segment.is_arc;
                pieces.push(piece);
            } else {
                piece.add_polynomials(kinds.degree, FOLLOWING.0 * limit, FOLLOWING.1, &mut pieces);
            }
        }
        Self::of_pieces(pieces, original, is_planar)
    }

    /// A B-spline's net, with one span for each segment.
    pub fn of_net(net: Net, original: &Original) -> Self {
        let stretch = |index: usize| Piece::of(original, index, [0.0, 1.0]).stretch;
        let stretches = (0..net.spans.len()).map(stretch).collect();
        let mut draft = Self { homes: net.points.clone(), net, stretches, twins: Vec::new() };
        draft.hold_to(original);
        draft
    }

    fn of_pieces(pieces: Vec<Piece>, original: &Original, is_planar: bool) -> Self {
        let curve = |piece: &Piece| {
            if piece.stretch.is_frozen { piece.curve.clone() } else { drawn_out(&piece.curve) }
        };
        let curves: Vec<Bezier> = pieces.iter().map(curve).collect();
        let mut net = Net::of_segments(&curves, original.ends, is_planar);
        for (span, piece) in net.spans.iter_mut().zip(&pieces) {
            span.is_circular = piece.is_circular;
        }
        let handles = [1, net.points.len() - 2];
        (0..2).for_each(|end| net.is_fixed[handles[end]] |= original.rigid_ends[end]);
        let stretches = pieces.iter().map(|piece| piece.stretch).collect();
        let mut draft = Self { homes: net.points.clone(), net, stretches, twins: Vec::new() };
        draft.hold_to(original);
        draft
    }
}

struct Piece {
    curve: Bezier,
    is_circular: bool,
    stretch: Stretch,
}

impl Piece {
    /// The part of a segment between two values of t.
    fn of(original: &Original, index: usize, [from, to]: [f64; 2]) -> Self {
        let segment = &original.segments[index];
        let mut curve = segment.curve.between(from, to);
        if segment.is_arc {
            let points = curve.points();
            curve = Bezier::from_blends(points.iter().copied().zip(arc_weights(points)).collect());
        }
        let sources = [from, to].map(|t| index as f64 + t);
        let stretch = Stretch { sources, trend: 0.0, is_frozen: segment.is_frozen };
        Self { curve, is_circular: segment.is_arc, stretch }
    }

    /// Adds polynomials of this degree that follow it to `within`.
    fn add_polynomials(self, degree: usize, within: f64, halvings: u32, pieces: &mut Vec<Self>) {
        let Self { curve, stretch, .. } = self;
        let is_exact = !curve.is_rational() && curve.degree() <= degree;
        let near = if is_exact {
            curve.clone()
        } else if degree == 2 {
            parabola(&curve)
        } else {
            Bezier::hermite([curve.start(), curve.end()], [0.0, 1.0].map(|t| curve.frame(t).0))
                .fitted_to(&curve)
        };
        if is_exact || halvings == 0 || near.deviation(&curve) <= within {
            let raised = (near.degree()..degree).try_fold(near.clone(), |low, _| low.elevated());
            return pieces.push(Self {
                curve: raised.unwrap_or(near),
                is_circular: false,
                stretch,
            });
        }
        let ([from, to], middle) = (stretch.sources, stretch.source(0.5));
        for (curve, sources) in
            <[Bezier; 2]>::from(curve.split(0.5)).into_iter().zip([[from, middle], [middle, to]])
        {
            let half = Self { curve, is_circular: false, stretch: Stretch { sources, ..stretch } };
            half.add_polynomials(degree, within, halvings - 1, pieces);
        }
    }
}

/// The quadratic with a curve's ends and, if they meet, its tangents.
fn parabola(curve: &Bezier) -> Bezier {
    let ([out, into], chord) = ([0.0, 1.0].map(|t| curve.frame(t).0), curve.end() - curve.start());
    let across = out.cross(into);
    let reach = chord.cross(into).dot(across) / across.length_squared();
    let reach = if reach > 0.0 && reach < chord.length() { reach } else { 0.5 * chord.length() };
    Bezier::from_blends(
        [curve.start(), curve.start() + out * reach, curve.end()]
            .map(|point| (point, 1.0))
            .into_iter()
            .collect(),
    )
}

/// The segments on the two sides of the joint at this source, if it is one.
fn sides(original: &Original, joint: usize) -> Option<[usize; 2]> {
    let count = original.segments.len();
    (original.is_closed() || (1..count).contains(&joint))
        .then_some([(joint + count - 1) % count, joint % count])
}

fn is_jump(original: &Original, joint: usize) -> bool {
    sides(original, joint).is_some_and(|sides| {
        let [before, after] = sides.map(|side| &original.segments[side].curve);
        Continuity::between(before, after, DEFAULT_TOLERANCE) < Continuity::G2
    })
}

/// The cubics that take the place of a jump, and of a little on each side of it.
#[derive(Clone, Copy)]
struct Transition {
    /// How much of t it takes from the segment before, and from the one after.
    cuts: [f64; 2],
    trend: f64,
    /// Whether the joint must stay an anchor.
    is_anchored: bool,
}

impl Transition {
    fn at(
        original: &Original,
        joint: usize,
        is_planar: bool,
        tolerance: f64,
        is_wary: bool,
    ) -> Option<Self> {
        let [before, after] = sides(original, joint)?.map(|side| &original.segments[side]);
        if !(before.is_arc || after.is_arc) || !is_jump(original, joint) {
            return None;
        }
        let normal = is_planar.then_some(DVec3::Z);
        let [from, to] =
            [(before, 1.0), (after, 0.0)].map(|(side, t)| side.curve.curvature_in(t, normal));
        let jump = before.curve.curvature_jump_to(&after.curve);
        let limit = before.limits[CELLS - 1].min(after.limits[0]).min(tolerance);
        let half = 0.5 * (SHIFT * limit / jump).sqrt();
        let lengths = [before, after].map(|side| side.curve.length());
        let is_own_transition = [before, after]
            .iter()
            .zip(lengths)
            .any(|(side, length)| !side.is_arc && !side.is_frozen && length <= SHORT * half);
        let is_one_circle = jump < ONE_CIRCLE * from.abs().max(to.abs());
        if !is_wary && (is_own_transition || is_one_circle) {
            return None;
        }
        let half = half.min(2.0 * LONGEST * lengths[0].min(lengths[1]));
        let cut = |side: &Segment, length: f64| {
            if side.is_frozen { 0.0 } else { (half / length).min(LONGEST) }
        };
        let cuts = [cut(before, lengths[0]), cut(after, lengths[1])];
        let trend = if is_one_circle { 0.0 } else { (to - from).signum() };
        (cuts != [0.0; 2]).then_some(Self {
            cuts,
            trend,
            is_anchored: after.anchor.position.is_some()
                || after.anchor.is_extreme
                || !after.anchor.levels.is_empty(),
        })
    }

    fn pieces(&self, original: &Original, joint: usize) -> Vec<Piece> {
        let (joint, [before, after]) = (joint as f64, self.cuts);
        let mut sources = vec![joint - before];
        sources.extend(self.is_anchored.then_some(joint));
        sources.push(joint + after);
        sources.dedup();
        let piece = |ends: &[f64]| {
            let (sources, is_frozen) = ([ends[0], ends[1]], false);
            let tangents = sources.map(|source| {
                let (index, t) = original.locate(source);
                original.segments[index].curve.frame(t).0
            });
            let curve = Bezier::hermite(sources.map(|source| original.position(source)), tangents);
            Piece {
                curve,
                is_circular: false,
                stretch: Stretch { sources, trend: self.trend, is_frozen },
            }
        };
        sources.windows(2).map(piece).collect()
    }
}

/// The curve with no retracted handle, at which it could not be G2.
fn drawn_out(curve: &Bezier) -> Bezier {
    let (last, reach) = (curve.degree(), DRAWN_OUT * curve.aabb().diagonal());
    let [out, into] = [curve.start_tangent(), curve.end_tangent()].map(Option::unwrap_or_default);
    let place = |i: usize, point: DVec3| {
        if i == 1 && point == curve.start() {
            point + out * reach
        } else if i + 1 == last && point == curve.end() {
            point - into * reach
        } else {
            point
        }
    };
    curve.map_points(place).unwrap_or_else(|_| curve.clone())
}
