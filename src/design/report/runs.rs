//! The runs of a document, their turns, and the joints at which they are not fair.

use glam::DVec3;
use rayon::prelude::*;
use serde::Serialize;

use crate::design::{Document, Joint, Path};
use crate::geometry::{Bezier, Continuity, DEFAULT_TOLERANCE, Run, RunCurvature, Turn};

/// An angle of one radian needs as great an allowance as a jump of this share.
const SHARE_PER_RADIAN: f64 = 5.0;

/// What is found of one run.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct RunCheck {
    /// The index of its path.
    pub path: usize,
    /// Its segments in order, numbered through the document.
    pub segments: Vec<usize>,
    /// Whether it is a whole closed path.
    pub closed: bool,
    /// Its arc length.
    pub length: f64,
    /// Its turns in order. Their segments are numbered through the document.
    pub turns: Vec<Turn>,
}

/// What a joint is to the eye.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum JointKind {
    /// The ends do not meet.
    Gap,
    /// It bends by the angle of a corner, or more.
    Corner,
    /// It bends by less, as rounding leaves a joint that was meant to be smooth.
    Kink,
    /// The tangents agree, and curvature jumps.
    Jump,
    /// It is G2, or passes for that under [`Runs::allowing`].
    Smooth,
}

/// What is found of one joint.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct JointCheck {
    /// Its segments, continuity, angle and jump.
    #[serde(flatten)]
    pub joint: Joint,
    /// What it is to the eye.
    pub kind: JointKind,
    /// Whether it lies within a run, or counts as if it did under [`Runs::with_lines`].
    pub in_run: bool,
    /// Whether it is no corner and no gap, and has a straight segment on one side or both.
    pub beside_line: bool,
    /// The unsigned curvature before it, and after it.
    pub curvatures: [f64; 2],
    /// Its jump, over max(the lesser curvature, 1 / the run's length), as a turn's size is.
    pub size: f64,
    /// Any greater share lets it pass [`Runs::allowing`]. It is the larger of its jump, over
    /// max(the greater curvature, 1 / the run's length), and five times its angle in radians.
    /// `None` for a joint that is neither within a run nor beside a line.
    pub allowance: Option<f64>,
}

/// What is wrong at a place.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Fault {
    /// Curvature turns there.
    Turn(Turn),
    /// A joint within a run is not G2, or one anywhere has a kink.
    Joint(JointCheck),
}

/// A place at which a drawing is not fair.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Flaw {
    /// What is wrong.
    pub fault: Fault,
    /// The number of its segment. A joint's is the one before it.
    pub segment: usize,
    /// Where it is.
    pub position: DVec3,
    /// The size of the turn or the jump. A kink adds its angle in degrees.
    pub size: f64,
    /// A turn's prominence, or a joint's size.
    pub prominence: f64,
}

/// A document's runs and joints.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Runs {
    /// Each joint.
    pub joints: Vec<JointCheck>,
    /// Each run.
    pub runs: Vec<RunCheck>,
}

impl Runs {
    /// `corner` is in degrees. Turns and jumps whose size is within `tolerance` are ignored.
    pub fn of(document: &Document, corner: f64, tolerance: f64) -> Self {
        let of_path = |(index, (path, first)): (usize, (&Path, usize))| {
            let own = Self::of_path(path, [index, first], corner, tolerance);
            (own.joints, own.runs)
        };
        let (joints, runs): (Vec<_>, Vec<_>) = document
            .paths
            .par_iter()
            .zip(document.first_numbers())
            .enumerate()
            .map(of_path)
            .unzip();
        Self { joints: joints.concat(), runs: runs.concat() }
    }

    /// Those of the path with this index, whose first segment has this number.
    pub(crate) fn of_path(
        path: &Path,
        [index, first]: [usize; 2],
        corner: f64,
        tolerance: f64,
    ) -> Self {
        let check = |run: Run| {
            let curvature = RunCurvature::of(&run.curves(&path.segments), run.closed);
            let segments: Vec<usize> = run.segments.iter().map(|segment| first + segment).collect();
            let turns = curvature
                .turns(tolerance)
                .into_iter()
                .map(|turn| Turn { segment: segments[turn.segment], ..turn })
                .collect();
            RunCheck {
                path: index,
                turns,
                segments,
                closed: run.closed,
                length: curvature.length(),
            }
        };
        let runs: Vec<RunCheck> =
            Run::split(&path.segments, path.closed, corner).into_par_iter().map(check).collect();
        // The length of each segment's run, and whether that goes on past the segment's end.
        let mut within = vec![(None, false); path.segments.len()];
        for run in &runs {
            for (index, number) in run.segments.iter().enumerate() {
                let goes_on = run.closed || index + 1 < run.segments.len();
                within[number - first] = (Some(run.length), goes_on);
            }
        }
        let check = |joint: Joint| {
            let [before, after] = joint.between.map(|number| &path.segments[number - first]);
            let index = joint.between[0] - first;
            let (curvatures, (length, in_run)) =
                ([before.curvature(1.0), after.curvature(0.0)], within[index]);
            let next = smooth_successor(path, index, corner);
            let kind = match joint.continuity {
                Continuity::Gap => JointKind::Gap,
                Continuity::G0 if joint.angle < corner => JointKind::Kink,
                Continuity::G0 => JointKind::Corner,
                Continuity::G1 => JointKind::Jump,
                Continuity::G2 | Continuity::G3 => JointKind::Smooth,
            };
            let floor = length
                .filter(|_| in_run)
                .unwrap_or_else(|| before.length() + after.length())
                .recip();
            JointCheck {
                joint,
                kind,
                in_run,
                // Two curves that meet so are in one run.
                beside_line: next.is_some() && !in_run,
                curvatures,
                size: joint.curvature_jump / curvatures[0].min(curvatures[1]).max(floor),
                allowance: next.map(|next| {
                    let floor = length.or(within[next].0).map_or(floor, f64::recip);
                    allowance(before, &path.segments[next], floor)
                }),
            }
        };
        Self { joints: path.joints(first, tolerance).map(check).collect(), runs }
    }

    /// With the joints beside lines counted as joints of a run. The runs and their turns stay.
    #[must_use]
    pub fn with_lines(mut self) -> Self {
        self.joints.iter_mut().for_each(|joint| joint.in_run |= joint.beside_line);
        self
    }

    /// With a jump below this `share` of the greater curvature, and an angle below `share` / 5
    /// radians, passing as G2. Only the joints' kinds change: a corner stays one, and so do the turns
    /// that a jump makes.
    ///
    /// ```
    /// use fairway::design::report::Runs;
    ///
    /// let svg = r#"<svg xmlns="http://www.w3.org/2000/svg"><path d="M0 9Q0 0 9 0T18 10"/></svg>"#;
    /// let document = fairway::formats::from_bytes("arch.svg", svg.as_bytes())?.document;
    /// let runs = Runs::of(&document, 3.0, 1e-6);
    /// assert!((runs.least_allowance() - 0.1).abs() < 1e-9);
    /// assert_eq!(runs.clone().allowing(0.09).joints_not_g2(), 1);
    /// assert_eq!(runs.allowing(0.11).joints_not_g2(), 0);
    /// # Ok::<(), fairway::formats::FileError>(())
    /// ```
    #[must_use]
    pub fn allowing(mut self, share: f64) -> Self {
        for check in &mut self.joints {
            let is_angle_allowed = SHARE_PER_RADIAN * check.joint.angle.to_radians() < share;
            if check.allowance.is_some_and(|allowance| allowance < share) {
                check.kind = JointKind::Smooth;
            } else if check.kind == JointKind::Kink && is_angle_allowed {
                check.kind = JointKind::Jump;
            }
        }
        self
    }

    /// Under [`Runs::allowing`] any greater share than this, every joint within a run passes. It is
    /// 0 if all are G2.
    pub fn least_allowance(&self) -> f64 {
        let is_short =
            |check: &&JointCheck| check.in_run && check.joint.continuity < Continuity::G2;
        self.joints.iter().filter(is_short).filter_map(|check| check.allowance).fold(0.0, f64::max)
    }

    /// The number of turns.
    pub fn turns(&self) -> usize {
        self.runs.iter().map(|run| run.turns.len()).sum()
    }

    /// The number of joints within runs that are not G2.
    pub fn joints_not_g2(&self) -> usize {
        self.joints.iter().filter(|joint| joint.in_run && joint.kind != JointKind::Smooth).count()
    }

    /// The number of joints beside lines that are not G2.
    pub fn line_joints_not_g2(&self) -> usize {
        let beside_lines = self.joints.iter().filter(|joint| joint.beside_line);
        beside_lines.filter(|joint| joint.kind != JointKind::Smooth).count()
    }

    /// [`Runs::flaws`], the most prominent first, so that a wobble ranks by its own depth.
    pub fn flaws_by_prominence(&self, document: &Document) -> Vec<Flaw> {
        let mut flaws = self.flaws(document);
        flaws.sort_by(|a, b| b.prominence.total_cmp(&a.prominence));
        flaws
    }

    /// The turns and the bad joints of the document that was judged, the greatest in size first. The
    /// turns that a jump makes are listed as that joint.
    pub fn flaws(&self, document: &Document) -> Vec<Flaw> {
        let curves: Vec<&Bezier> = document.segments().collect();
        let (mut flaws, mut is_bad) = (Vec::new(), vec![[false; 2]; curves.len()]);
        for &own in self.joints.iter().filter(|own| {
            own.kind == JointKind::Kink || (own.in_run && own.kind != JointKind::Smooth)
        }) {
            let [segment, next] = own.joint.between;
            (is_bad[segment][1], is_bad[next][0]) = (true, true);
            let size = if own.in_run { own.size } else { 0.0 } + own.joint.angle.max(0.0);
            flaws.push(Flaw {
                fault: Fault::Joint(own),
                segment,
                position: curves[segment].end(),
                size,
                prominence: size,
            });
        }
        let is_own = |turn: &&Turn| turn.t.fract() != 0.0 || !is_bad[turn.segment][turn.t as usize];
        for &turn in self.runs.iter().flat_map(|run| &run.turns).filter(is_own) {
            flaws.push(Flaw {
                fault: Fault::Turn(turn),
                segment: turn.segment,
                position: curves[turn.segment].position(turn.t),
                size: turn.size,
                prominence: turn.prominence,
            });
        }
        flaws.sort_by(|a, b| b.size.total_cmp(&a.size));
        flaws
    }
}

/// The segment that goes on from this one with no corner and no gap. As in [`Run::split`], segments
/// that are single points are passed over.
fn smooth_successor(path: &Path, index: usize, corner: f64) -> Option<usize> {
    let has_length = |index: &usize| path.segments[*index].start_tangent().is_some();
    let before = &path.segments[Some(index).filter(has_length)?];
    let next = std::iter::successors(path.next(index), |next| path.next(*next)).find(has_length)?;
    let after = &path.segments[next];
    let meets = || Continuity::between(before, after, DEFAULT_TOLERANCE) > Continuity::Gap;
    (before.angle_to(after)?.to_degrees() < corner && meets()).then_some(next)
}

/// [`JointCheck::allowance`]. No curvature is taken to be less than `floor`.
fn allowance(before: &Bezier, after: &Bezier, floor: f64) -> f64 {
    let is_unbounded = |curve: &Bezier, end: DVec3, handle: usize| {
        curve.points()[handle] == end && !curve.is_straight()
    };
    // Curvature has no bound at a retracted handle, so the jump there is the whole of it.
    let share = if is_unbounded(before, before.end(), before.degree() - 1)
        || is_unbounded(after, after.start(), 1)
    {
        1.0
    } else {
        let greater = before.curvature(1.0).max(after.curvature(0.0));
        // Between opposite bends it may reach 2. An overflow counts as that.
        (before.curvature_jump_to(after) / greater.max(floor)).min(2.0)
    };
    share.max(SHARE_PER_RADIAN * before.angle_to(after).unwrap_or_default())
}
