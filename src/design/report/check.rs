//! The verdict on every segment and joint of a document.

use glam::DVec3;
use rayon::prelude::*;
use serde::Serialize;

use super::runs::Runs;
use crate::design::document::contact::Contacts;
use crate::design::edit::Link;
use crate::design::fair::{Fix, Snapping};
use crate::design::{Document, Place, Units};
use crate::geometry::{Bezier, DEFAULT_CORNER, DEFAULT_TOLERANCE, Trend, Verdict};
use crate::{Cancelled, Progress};

/// The choices of [`check`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CheckOptions {
    /// Smaller turns are ignored, as in [`Bezier::verdict`].
    pub tolerance: f64,
    /// Whether to look for each unfair segment's [`best_fix`](crate::design::fair::best_fix).
    pub suggest: bool,
    /// What follows the point of a fix.
    pub link: Link,
    /// A joint that bends by this many degrees or more is a corner, and ends a run.
    pub corner: f64,
    /// Whether joints beside lines count as joints of a run, as in [`Runs::with_lines`].
    pub lines: bool,
    /// The share below which a jump passes as G2, as in [`Runs::allowing`].
    pub allow: f64,
}

impl Default for CheckOptions {
    fn default() -> Self {
        Self {
            tolerance: DEFAULT_TOLERANCE,
            suggest: false,
            link: Link::None,
            corner: DEFAULT_CORNER,
            lines: false,
            allow: 0.0,
        }
    }
}

impl CheckOptions {
    /// A document's runs and joints, as [`check`] judges them.
    pub fn runs(&self, document: &Document) -> Runs {
        let runs = Runs::of(document, self.corner, self.tolerance).allowing(self.allow);
        if self.lines { runs.with_lines() } else { runs }
    }
}

/// What [`check`] finds.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Check<'a> {
    /// The document's unit.
    pub units: Units,
    /// Each segment, in the order of [`Document::segments`].
    pub segments: Vec<SegmentCheck<'a>>,
    /// Each joint and each run.
    #[serde(flatten)]
    pub runs: Runs,
}

/// What is found of one segment.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SegmentCheck<'a> {
    /// Its number in the document.
    pub index: usize,
    /// Its degree.
    pub degree: usize,
    /// Its control points.
    pub points: &'a [DVec3],
    /// Their weights.
    pub weights: &'a [f64],
    /// [`Verdict::is_fair`].
    pub fair: bool,
    /// How its curvature varies.
    #[serde(flatten)]
    pub verdict: Verdict,
    /// How its torsion varies, if it is a space curve.
    pub torsion: Option<Trend>,
    /// Where that turns.
    pub torsion_extrema: Vec<f64>,
    /// The move that makes it fair, if one was asked for and found.
    pub fix: Option<Fix>,
}

/// Judges a document, in time proportional to its size.
pub fn check<'a>(
    document: &'a Document,
    options: &CheckOptions,
    progress: &Progress,
) -> Result<Check<'a>, Cancelled> {
    let curves: Vec<(Place, &Bezier)> = document.places().zip(document.segments()).collect();
    let contacts = options.suggest.then(|| Contacts::of(document));
    let step = progress.steps(curves.len());
    let of_segment = |(index, &(place, curve)): (usize, &(Place, &'a Bezier))| {
        step()?;
        let (verdict, torsion) =
            (curve.verdict(options.tolerance), curve.torsion_verdict(options.tolerance));
        let contacts = contacts.as_ref().filter(|_| !verdict.is_fair());
        let jump = contacts.and_then(|contacts| {
            Snapping { link: options.link, ..Snapping::default() }.best_among(contacts, place)
        });
        Ok(SegmentCheck {
            index,
            degree: curve.degree(),
            points: curve.points(),
            weights: curve.weights(),
            fair: verdict.is_fair(),
            fix: jump.map(|jump| jump.fix),
            verdict,
            torsion: torsion.as_ref().map(|torsion| torsion.trend),
            torsion_extrema: torsion.map(|torsion| torsion.extrema).unwrap_or_default(),
        })
    };
    Ok(Check {
        units: document.units,
        segments: curves
            .par_iter()
            .enumerate()
            .map(of_segment)
            .collect::<Result<_, Cancelled>>()?,
        runs: options.runs(document),
    })
}

impl Check<'_> {
    /// The segments that are not fair.
    pub fn unfair(&self) -> impl Iterator<Item = &SegmentCheck<'_>> {
        self.segments.iter().filter(|segment| !segment.fair)
    }
}
