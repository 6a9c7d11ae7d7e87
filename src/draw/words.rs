//! Findings in words, for the command line and the window alike.

use super::chart::short;
use crate::design::Units;
use crate::design::fair::Fix;
use crate::design::report::{Fault, JointCheck, JointKind};
use crate::design::smooth::{Concession, Limit};
use crate::geometry::{Bezier, Continuity, DEFAULT_TOLERANCE, Trend, Verdict};

/// "1 segment", "2 segments".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// A number in the small digits of an index.
pub fn subscript(number: usize) -> String {
    number
        .to_string()
        .bytes()
        .filter_map(|digit| char::from_u32(0x2080 + u32::from(digit - b'0')))
        .collect()
}

/// A label, with the unit of what it stands for if there is one.
pub fn with_units(label: &str, units: Units) -> String {
    if units == Units::None { label.into() } else { format!("{label} ({units})") }
}

/// A length to three digits, with its unit.
pub fn length(value: f64, units: Units) -> String {
    short(value) + &units.suffix()
}

/// The end of a sentence about a fix, if other points follow it.
pub fn followers(fix: &Fix) -> String {
    if fix.followers == 0 {
        return String::new();
    }
    format!(
        "; with {} the whole movement is {}",
        count(fix.followers, "follower"),
        short(fix.movement)
    )
}

pub fn fault(fault: &Fault, units: Units) -> String {
    match fault {
        Fault::Joint(own) => joint(own),
        Fault::Turn(turn) if turn.curvature == 0.0 => "flattest, with no curvature".into(),
        Fault::Turn(turn) => {
            let kind = if turn.maximum == (turn.curvature > 0.0) { "tightest" } else { "flattest" };
            format!("{kind}, at radius {}", length(turn.curvature.abs().recip(), units))
        }
    }
}

/// A joint's angle, and its ratio of curvatures.
pub fn joint(own: &JointCheck) -> String {
    let [less, more] = [f64::min, f64::max].map(|pick| pick(own.curvatures[0], own.curvatures[1]));
    let jump = if own.joint.curvature_jump > more * (1.0 + 1e-6) {
        "curvature jumps to the other side".into()
    } else if more > 1e3 * less {
        "curvature jumps from nearly none".into()
    } else {
        format!("curvature jumps {}-fold", super::chart::with_digits(more / less, 4))
    };
    match own.kind {
        JointKind::Gap => "a gap".into(),
        JointKind::Corner => format!("a corner of {}°", short(own.joint.angle)),
        JointKind::Kink if own.in_run => format!("a kink of {}°; {jump}", short(own.joint.angle)),
        JointKind::Kink => format!("a kink of {}°", short(own.joint.angle)),
        JointKind::Jump => jump,
        JointKind::Smooth => "curvature is continuous".into(),
    }
}

/// How a segment's bend changes, whichever way it curls: increasing if it ends tighter than it
/// starts. Signed curvature falls as a clockwise bend tightens, which reads backwards.
pub fn tightening(curve: &Bezier, verdict: &Verdict) -> Trend {
    match (verdict.fairness(), verdict.curvature) {
        (Trend::Increasing | Trend::Decreasing, Trend::Increasing | Trend::Decreasing) => {
            verdict.curvature
        }
        (Trend::Increasing | Trend::Decreasing, _)
            if curve.curvature(1.0) > curve.curvature(0.0) =>
        {
            Trend::Increasing
        }
        (Trend::Increasing | Trend::Decreasing, _) => Trend::Decreasing,
        (other, _) => other,
    }
}

/// What a segment does from its start to its end, to follow "it".
pub fn bend(curve: &Bezier, verdict: &Verdict) -> &'static str {
    match tightening(curve, verdict) {
        Trend::Straight => "is straight",
        Trend::Constant => "keeps its radius",
        Trend::NotMonotone if !verdict.cusps.is_empty() => "has a cusp",
        Trend::NotMonotone => "both tightens and opens out",
        _ if !verdict.inflections.is_empty() => "opens out, then bends the other way",
        Trend::Increasing => "tightens",
        Trend::Decreasing => "opens out",
    }
}

/// The angle of the joint between two segments, and their curvatures there as a ratio.
pub fn meeting(before: &Bezier, after: &Bezier) -> String {
    /// A lesser curvature below this share of the greater counts as none.
    const NEGLIGIBLE: f64 = 1e-4;
    let (continuity, curvatures) = (
        Continuity::between(before, after, DEFAULT_TOLERANCE),
        [before.curvature(1.0), after.curvature(0.0)],
    );
    let Some(angle) = before.angle_to(after).filter(|_| continuity > Continuity::Gap) else {
        return if continuity == Continuity::Gap { "A gap" } else { "A segment of no length" }
            .into();
    };
    let (less, more) = (curvatures[0].min(curvatures[1]), curvatures[0].max(curvatures[1]));
    let ratio = if continuity >= Continuity::G2 || more == 0.0 {
        "equal".into()
    } else {
        let unit = if less > NEGLIGIBLE * more { less } else { more };
        let [from, to] = curvatures
            .map(|own| if own > NEGLIGIBLE * more { short(own / unit) } else { "0".into() });
        let changes_side = less > NEGLIGIBLE * more && before.curvature_jump_to(after) > more;
        format!("{from} : {}{to}", if changes_side { "−" } else { "" })
    };
    format!(
        "Angle {}°, curvatures {ratio}",
        short(if continuity > Continuity::G0 { 0.0 } else { angle.to_degrees() })
    )
}

/// The limits that gave way, and by how much.
pub fn concessions(concessions: &[Concession], units: Units) -> String {
    let in_words = |concession: &Concession| {
        let by = length(concession.by, units);
        match concession.limit {
            Limit::Width => format!("{by} beyond 2% of a width"),
            Limit::Arc => format!("{by} beyond 1% of an arc's radius"),
            Limit::Extreme => format!("an extreme is lost, {by} off its level"),
            Limit::Bounds => format!("{by} beyond the drawing's bounds"),
            Limit::Symmetry => format!("{by} less symmetric"),
            Limit::Contact => format!("a curve that it met is now {by} away"),
        }
    };
    concessions.iter().map(in_words).collect::<Vec<_>>().join(", ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bend_tightens_whichever_way_it_curls() {
        for side in [1.0, -1.0] {
            let curve = Bezier::new([[0.0, 0.0, 0.0], [9.0, 0.0, 0.0], [10.0, side, 0.0]]).unwrap();
            let words = [curve.clone(), curve.reversed()].map(|own| bend(&own, &own.verdict(0.0)));
            assert_eq!(words, ["tightens", "opens out"]);
        }
    }

    #[test]
    fn a_joint_gives_its_angle_and_its_ratio() {
        let arch = |x: f64, y: f64| {
            Bezier::new([[0.0, 0.0, 0.0], [x, 0.0, 0.0], [2.0 * x, y, 0.0]]).unwrap()
        };
        let (before, line) =
            (arch(-1.0, 1.0).reversed(), Bezier::new([[0.0; 3], [1.0, 1.0, 0.0]]).unwrap());
        assert_eq!(meeting(&before, &arch(1.0, 2.5)), "Angle 0°, curvatures 1 : 2.5");
        assert_eq!(meeting(&before, &arch(1.0, -0.5)), "Angle 0°, curvatures 2 : −1");
        assert_eq!(meeting(&before, &line), "Angle 45°, curvatures 1 : 0");
    }
}
