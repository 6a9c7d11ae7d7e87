//! What a search for the least change must keep to.

use super::draft::Draft;
use super::layout::Kinds;
use super::legs::Profile;
use super::original::Original;
use super::subproblem::Context;
use super::symmetry::Congruence;
use crate::Progress;
use crate::geometry::Bezier;

/// What the search must keep to, in its own coordinates.
#[derive(Clone)]
pub struct Search<'a, 'p> {
    pub original: &'a Original,
    pub is_planar: bool,
    pub length: f64,
    /// The mean curvature, or one over the length if that is more.
    pub floor: f64,
    /// The isometries that take the original to itself, the identity first. The result has them too.
    pub group: &'a [Congruence],
    /// The spans that may be made. With none, only the control points move.
    pub kinds: Option<Kinds>,
    /// The tolerance that the drawing's size calls for. It scales the costs.
    pub usual: f64,
    /// The tolerance.
    pub within: f64,
    /// The original's turns.
    pub turns_before: usize,
    /// The greatest curvature that the curve may have.
    pub peak: f64,
    pub progress: Progress<'p>,
}

impl<'a> Search<'a, '_> {
    /// One that moves only control points, with the usual tolerance and no limit on curvature.
    pub fn new(
        original: &'a Original,
        is_planar: bool,
        group: &'a [Congruence],
        usual: f64,
    ) -> Self {
        let curves = || original.segments.iter().map(|segment| &segment.curve);
        let length: f64 = curves().map(Bezier::length).sum();
        let turning: f64 = curves().map(Bezier::turning).sum();
        Self {
            original,
            is_planar,
            length,
            floor: turning.max(1.0) / length,
            group,
            kinds: None,
            usual,
            within: usual,
            turns_before: usize::MAX,
            peak: f64::INFINITY,
            progress: Progress::new(),
        }
    }

    pub(super) fn turns(&self, draft: &Draft) -> usize {
        Profile::of(&draft.net.curve(), self.length).map_or(usize::MAX, |profile| profile.turns())
    }

    pub(super) fn context(&self) -> Context<'a> {
        Context {
            original: self.original,
            length: self.length,
            floor: self.floor,
            peak: self.peak,
            keeps_segments: self.kinds.is_none(),
        }
    }

    /// The spans that move beside a fault's own. A B-spline has fewer points for each, and so needs more.
    pub(super) fn margin(&self, draft: &Draft, spans: usize) -> usize {
        spans + draft.net.spans[0].shares.len()
    }
}
