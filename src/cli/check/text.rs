//! The report of `fairway check`, as text.

use super::super::output::{self, count};
use super::totals::Totals;
use crate::design::Document;
use crate::design::report::{Check, Fault, Flaw, JointKind, SegmentCheck};
use crate::draw::chart::short;
use crate::draw::words;
use crate::geometry::{Continuity, Trend};

/// A longer drawing is summed up.
const LISTED: usize = 40;
/// The worst places that are listed.
const WORST: usize = 10;

impl Check<'_> {
    /// Two lines: the segments, and the runs. `lines` is as for [`Totals::of_runs`].
    pub(super) fn summary(&self, lines: bool) -> String {
        if self.segments.is_empty() {
            return "no contours, so nothing to check".into();
        }
        let (totals, joints) = (Totals::of(self), &self.runs.joints);
        let grades =
            [Continuity::Gap, Continuity::G0, Continuity::G1, Continuity::G2, Continuity::G3];
        let tally = grades.map(|grade| {
            (joints.iter().filter(|own| own.joint.continuity == grade).count(), grade)
        });
        let tally: Vec<String> = tally
            .iter()
            .filter(|(count, _)| *count > 0)
            .map(|(count, grade)| format!("{count} {grade}"))
            .collect();
        let tally = if tally.is_empty() {
            String::new()
        } else {
            format!("; joints: {}", tally.join(", "))
        };
        let of_kind = |kind: JointKind, noun: &str| {
            count(joints.iter().filter(|own| own.kind == kind).count(), noun)
        };
        format!(
            "{}{tally}\n{}; {}, {}",
            totals.of_segments(),
            totals.of_runs(lines),
            of_kind(JointKind::Corner, "corner"),
            of_kind(JointKind::Kink, "kink")
        )
    }

    /// The worst places, the segments and the fixes.
    pub(super) fn details(&self, document: &Document, all: bool, suggest: bool) -> String {
        let (total, flaws) = (self.segments.len(), self.runs.flaws_by_prominence(document));
        let mut text = String::new();
        if total > 1 && !flaws.is_empty() {
            let heading = ["prominence", "place", "at", "what"].map(String::from);
            let worst =
                flaws.iter().take(if all { usize::MAX } else { WORST }).map(|flaw| self.flaw(flaw));
            text += &format!(
                "\n\n{}",
                output::table(&[heading].into_iter().chain(worst).collect::<Vec<_>>())
            );
        }
        let shown: Vec<&SegmentCheck> = if all || total <= LISTED {
            self.segments.iter().collect()
        } else {
            self.unfair().take(LISTED).collect()
        };
        if !shown.is_empty() {
            let heading = [
                "segment",
                "degree",
                "fair",
                "curvature",
                "signed",
                "torsion",
                "sufficient",
                "next joint",
                "turns at t",
            ];
            let rows = [heading.map(String::from)]
                .into_iter()
                .chain(shown.iter().map(|segment| self.row(segment)));
            text += &format!("\n\n{}", output::table(&rows.collect::<Vec<_>>()));
        }
        for SegmentCheck { index, fix, .. } in
            shown.iter().filter(|segment| suggest && !segment.fair)
        {
            text += &match fix {
                Some(fix) => format!(
                    "\nsegment {index}: move p{} by {}, to {:?},{:?},{:?}{}",
                    fix.point,
                    short(fix.distance),
                    fix.to.x,
                    fix.to.y,
                    fix.to.z,
                    words::followers(fix)
                ),
                None => format!("\nsegment {index}: no single point was found that makes it fair"),
            };
        }
        if shown.len() < total {
            text += &format!(
                "\n\n{} not listed; --all lists every one.",
                count(total - shown.len(), "segment")
            );
        }
        text
    }

    fn flaw(&self, flaw: &Flaw) -> [String; 4] {
        let place = match flaw.fault {
            Fault::Turn(turn) => format!("segment {}, t = {:.3}", turn.segment, turn.t),
            Fault::Joint(own) => {
                format!("joint {} to {}", own.joint.between[0], own.joint.between[1])
            }
        };
        let coordinates =
            flaw.position.to_array().map(|value| crate::draw::chart::with_digits(value, 4));
        let at = coordinates[..if flaw.position.z == 0.0 { 2 } else { 3 }].join(",");
        [short(flaw.prominence), place, at, words::fault(&flaw.fault, self.units)]
    }

    fn row(&self, segment: &SegmentCheck) -> [String; 9] {
        let verdict = &segment.verdict;
        let yes_no = |answer: bool| String::from(if answer { "yes" } else { "no" });
        let is_rational = segment.weights.iter().any(|weight| *weight != segment.weights[0]);
        let joint =
            self.runs.joints.binary_search_by_key(&segment.index, |own| own.joint.between[0]);
        let turn = |t: &f64| {
            let is_at = |places: &[f64]| places.iter().any(|place| (place - t).abs() < 1e-6);
            format!(
                "{t:.4}{}",
                if is_at(&verdict.cusps) {
                    " (cusp)"
                } else if is_at(&verdict.inflections) {
                    " (inflection)"
                } else {
                    ""
                }
            )
        };
        [
            segment.index.to_string(),
            format!("{}{}", segment.degree, if is_rational { " rational" } else { "" }),
            yes_no(segment.fair),
            verdict.curvature.to_string(),
            verdict.signed_curvature.as_ref().map_or("-".into(), Trend::to_string),
            segment.torsion.as_ref().map_or("-".into(), Trend::to_string),
            yes_no(verdict.sufficient),
            joint.map_or("-".into(), |index| self.runs.joints[index].joint.continuity.to_string()),
            verdict.extrema.iter().map(turn).collect::<Vec<_>>().join(", "),
        ]
    }
}
