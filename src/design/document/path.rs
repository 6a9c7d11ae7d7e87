//! A path: its segments, and the B-spline that they may be the spans of.
//!
//! Anyone may change the segments. Only this file sees the spline, and gives it out only while it
//! still makes them, so no other code has to keep the two in step.

use super::style::Style;
use std::sync::Arc;

use glam::{DAffine3, DVec3};

use super::smoothness::{Marks, Smoothness};
use crate::geometry::{Bezier, Spline};

/// Spans that differ from the segments by less than this share of their size were only rounded otherwise.
const SAME: f64 = 1e-9;

/// Segments that follow one another.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Path {
    /// What the designer calls it. May be empty.
    pub name: String,
    /// Whether the last segment runs on into the first.
    pub closed: bool,
    /// The segments, in order.
    pub segments: Vec<Bezier>,
    /// Its layer and paint. Paths that differ only in this are equal.
    pub style: Style,
    pub(crate) origin: Option<Origin>,
    pub(crate) placement: Option<Arc<Placement>>,
    pub(crate) markup: Option<Arc<Markup>>,
    remembered: Option<Arc<Remembered>>,
    pub(crate) marks: Marks,
}

/// Which path of which opened file a path was, before any edits. A copy or a part keeps it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin {
    /// Each opening of a file has a number of its own.
    pub opening: u64,
    pub path: usize,
}

/// How a file placed a curve that it holds once and may show many times.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement {
    /// The same for all copies of one curve, and for no other path of the file.
    pub source: usize,
    /// From the source's coordinates to the document's.
    pub transform: DAffine3,
    pub tie: Tie,
}

/// What a path's own file asks of a change to it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Markup {
    /// From the numbers that the file holds to the document's coordinates.
    pub transform: DAffine3,
    pub animation: Option<Animation>,
}

/// A path that its file animates must keep its commands, or it could not be interpolated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Animation {
    /// They stay if only its points move.
    OfPoints,
    /// Any change would write other commands.
    OfShorthand,
}

/// Which changes to a copy its file can take in place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tie {
    /// Any, since the copy can be given a source of its own.
    Loose,
    /// Only one that all the copies share.
    Together,
    /// None.
    Fixed,
}

/// A spline with its spans, which makes it quick to tell whether they are still the segments.
#[derive(Clone, Debug)]
struct Remembered {
    spline: Spline,
    spans: Vec<Bezier>,
}

/// The points that a designer drags to shape one segment.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Control<'a> {
    /// The points.
    pub points: &'a [DVec3],
    /// Their weights.
    pub weights: &'a [f64],
    /// Whether they are a B-spline's. The first and the last then need not lie on the curve.
    pub is_spline: bool,
}

impl Path {
    /// An open path with no name.
    pub fn new(segments: Vec<Bezier>) -> Self {
        Self { segments, ..Self::default() }
    }

    /// The same path under this name.
    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// The index of the segment that follows segment `index`.
    pub fn next(&self, index: usize) -> Option<usize> {
        if index + 1 < self.segments.len() { Some(index + 1) } else { self.closed.then_some(0) }
    }

    /// The index of the segment that segment `index` follows.
    pub fn previous(&self, index: usize) -> Option<usize> {
        index.checked_sub(1).or(self.segments.len().checked_sub(1).filter(|_| self.closed))
    }

    /// The spline that the path was made from, while its segments are still that spline's spans.
    /// Finding that out takes time in proportion to their number.
    pub fn spline(&self) -> Option<&Spline> {
        let Remembered { spline, spans } = self.remembered.as_deref()?;
        let is_whole = spans.len() == self.segments.len();
        (is_whole && spans.iter().zip(&self.segments).all(|(span, own)| is_same(span, own)))
            .then_some(spline)
    }

    /// Makes the path this spline. Its name stays, and whether it is closed.
    pub fn set_spline(&mut self, spline: Spline) {
        self.segments = spline.closed_segments(self.closed);
        self.remembered = Some(Arc::new(Remembered { spline, spans: self.segments.clone() }));
    }

    /// Makes the path plain Bézier segments of the same shape.
    pub fn forget_spline(&mut self) {
        self.remembered = None;
    }

    /// Remembers `spline`, and says whether it makes the segments. They stay bit for bit.
    pub(crate) fn adopt_spline(&mut self, spline: Spline) -> bool {
        self.remembered = Some(Arc::new(Remembered { spans: spline.segments(), spline }));
        self.spline().is_some()
    }

    /// [`Path::set_spline`], for a spline that differs from the path's own only in the spans `changed`.
    pub(crate) fn update_spline(&mut self, spline: Spline, changed: &[usize]) {
        let Some(remembered) = self.remembered.as_mut().map(Arc::make_mut) else {
            return self.set_spline(spline);
        };
        for &span in changed {
            self.segments[span] = spline.segment(span);
            remembered.spans[span] = self.segments[span].clone();
        }
        remembered.spline = spline;
    }

    /// A function that gives each segment's control points: the spline's, if the path is one. It
    /// panics at an index that is no segment's.
    pub fn controls<'a>(&'a self) -> impl Fn(usize) -> Control<'a> + Copy {
        let spline = self.spline();
        move |segment: usize| match spline {
            Some(spline) => Control {
                points: &spline.points()[spline.control_range(segment)],
                weights: &spline.weights()[spline.control_range(segment)],
                is_spline: true,
            },
            None => {
                let curve = &self.segments[segment];
                Control { points: curve.points(), weights: curve.weights(), is_spline: false }
            }
        }
    }

    /// The kinds that have been chosen, by the segments that start at their joints.
    pub(crate) fn marked(&self) -> impl Iterator<Item = (usize, Smoothness)> {
        let count = if self.marks.is_empty() { 0 } else { self.segments.len() };
        (0..count).filter_map(|joint| Some((joint, self.mark(joint)?)))
    }

    pub(crate) fn mark(&self, joint: usize) -> Option<Smoothness> {
        self.previous(joint).and(self.marks.at(self.segments[joint].start()))
    }

    /// [`Path::controls`], for one segment.
    pub fn control(&self, segment: usize) -> Control<'_> {
        self.controls()(segment)
    }
}

fn is_same(span: &Bezier, own: &Bezier) -> bool {
    if span == own {
        return true;
    }
    let reach =
        SAME * own.aabb().diagonal() + 16.0 * f64::EPSILON * own.start().abs().max_element();
    span.degree() == own.degree()
        && span.points().iter().zip(own.points()).all(|(a, b)| a.distance(*b) <= reach)
        && span.weights().iter().zip(own.weights()).all(|(a, b)| (a - b).abs() <= SAME * b)
}

impl PartialEq for Path {
    fn eq(&self, other: &Self) -> bool {
        (&self.name, self.closed, &self.segments) == (&other.name, other.closed, &other.segments)
            && self.spline() == other.spline()
            && (self.marks == other.marks || self.marked().eq(other.marked()))
    }
}

impl From<Spline> for Path {
    /// A spline that only strings Béziers together, with whole numbers for knots, is not remembered.
    fn from(spline: Spline) -> Self {
        let mut path = Self::new(spline.segments());
        let is_plain = spline.points().len() == spline.degree() * path.segments.len() + 1
            && spline == Spline::of_segments(&path.segments);
        if !is_plain {
            path.remembered = Some(Arc::new(Remembered { spline, spans: path.segments.clone() }));
        }
        path
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::design::examples;

    #[test]
    fn a_changed_segment_ends_the_spline_for_every_reader() {
        let mut path = examples::named("spline").unwrap().document().paths.remove(0);
        assert!(path.spline().is_some() && path.control(0).is_spline);
        path.segments[3] = path.segments[3].reversed();
        assert!(path.spline().is_none());
        assert_eq!(path.control(0).points, path.segments[0].points());
        assert_eq!(path, Path::new(path.segments.clone()).named("spline"));
    }
}
