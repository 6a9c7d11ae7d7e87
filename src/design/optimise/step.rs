//! One step of the search: the costs of the curve as it stands, linearised, and the move that
//! makes them least.

use glam::DVec3;

use super::costs::{Costs, Loss, Term};
use super::jet::{Jet, Linear};
use super::joints::{add_damping, add_joints, shortened};
use super::net::NetCurve;
use super::pattern::Pattern;
use super::sampling::{Sample, Sampling};
use super::target::Projection;
use crate::geometry::solve::Penalty;

/// The distance is bounded in this many parts of each span, at the farthest datum on each side.
const PARTS: usize = 6;
/// In space, a polygon with this many sides stands for the circle about the curve.
const SIDES: usize = 6;
/// The exact penalties of each unit by which a step would miss an equation, the bound on the distance, the
/// bound on curvature, and the pattern. Each outweighs the next.
const EQUATION_PENALTY: f64 = 1e5;
const DISTANCE_PENALTY: f64 = 300.0;
const PEAK_PENALTY: f64 = 300.0;
const PATTERN_PENALTY: f64 = 30.0;
/// The weight of going against a leg that is being shrunk.
const REVERSAL_PENALTY: f64 = 20.0;
/// The weights of the distance and of smoothness, while turns are removed and while a pattern is
/// followed. A small weight on the distance leaves the tolerance free to be spent on fairness.
const WHILE_FLATTENING: [f64; 2] = [0.05, 0.01];
const WHILE_FOLLOWING: [f64; 2] = [0.3, 1.0];
/// The distance from measurements counts this much more while a pattern is followed, or smoothness
/// would pull the curve to one side of their noise.
const MEASURED: f64 = 100.0;
/// The weight of twisting against that of changing curvature.
const TWIST: f64 = 0.3;
/// The least rate of the level, for each radian, so that it keeps its sign between samples too.
const MARGIN: f64 = 2e-3;
/// Curvature above this share of its bound is watched.
const WATCHED: f64 = 0.7;
/// Curvature above this share of it is a violation.
const OVER_PEAK: f64 = 1.1;

/// What a step is for.
#[derive(Clone, Copy)]
pub enum Objective<'a> {
    /// The least total variation of curvature.
    Flatten,
    /// The same, at this weight for each leg of the pattern, and a high one for going against it.
    Shrink(&'a Pattern, &'a [f64]),
    /// The smoothest curvature that keeps to the pattern. Smoothness counts for this much, up to 1.
    Follow(&'a Pattern, f64),
    /// Only G2, and near.
    Join,
}

/// The curve as it stands, and its limits.
pub struct Subproblem<'a> {
    pub curve: &'a NetCurve<'a>,
    pub sampling: &'a Sampling,
    pub projections: &'a [Projection],
    /// How far the curve may be from the data.
    pub reach: f64,
    /// The greatest curvature that it may have.
    pub peak: f64,
    /// Whether the data are measurements, whose middle the curve should find.
    pub is_measured: bool,
}

impl Subproblem<'_> {
    /// The displacement of each of the net's points. More `damping` makes it shorter.
    pub fn step(&self, objective: Objective, damping: f64) -> Option<Vec<DVec3>> {
        let mut costs = Costs::new(self.curve.net);
        let [fidelity, smoothness] = match objective {
            Objective::Follow(_, weight) => WHILE_FOLLOWING.map(|base| base * weight),
            Objective::Join => [1.0, WHILE_FLATTENING[1]],
            Objective::Flatten | Objective::Shrink(..) => WHILE_FLATTENING,
        };
        let is_trusted = self.is_measured && matches!(objective, Objective::Follow(..));
        self.add_distances(&mut costs, if is_trusted { MEASURED * fidelity } else { fidelity });
        self.add_free_ends(&mut costs);
        add_joints(
            self.curve,
            self.sampling,
            &mut costs,
            Loss::Penalty(Penalty::absolute(EQUATION_PENALTY)),
        );
        add_damping(self.curve, &mut costs, damping);
        for span in 0..self.curve.polygons.len() {
            self.add_smoothness(&mut costs, span, smoothness);
            match objective {
                Objective::Join => {}
                Objective::Follow(pattern, _) => {
                    for fall in self.falls(span, pattern, true) {
                        costs.add(span, &fall, Loss::Penalty(Penalty::above(PATTERN_PENALTY)));
                    }
                }
                _ => self.add_variation(&mut costs, span, objective),
            }
        }
        for sample in self
            .sampling
            .samples
            .iter()
            .filter(|sample| sample.curvature.value.abs() > WATCHED * self.peak)
        {
            let ratio = sample.curvature * (sample.curvature.value.signum() / self.peak);
            costs.add(
                sample.span,
                &Term::at(&sample.jet, ratio.valued(ratio.value - 1.0)),
                Loss::Penalty(Penalty::above(PEAK_PENALTY)),
            );
        }
        Some(shortened(self.curve, costs.least()?))
    }

    /// By how much each span misses the pattern, or strays beyond `within`.
    pub fn violations(&self, pattern: &Pattern, within: f64) -> Vec<f64> {
        let against = |span: usize| {
            self.falls(span, pattern, false).iter().map(|fall| fall.value.max(0.0)).sum()
        };
        let mut violations: Vec<f64> = (0..self.curve.polygons.len()).map(against).collect();
        for projection in self.projections {
            violations[projection.span] =
                violations[projection.span].max(projection.offset.length() / within - 1.0);
        }
        for sample in &self.sampling.samples {
            violations[sample.span] =
                violations[sample.span].max(sample.curvature.value.abs() / self.peak - OVER_PEAK);
        }
        violations
    }

    /// Bounds the distance, and makes it cost its mean square times `fidelity` for each unit of turning.
    fn add_distances(&self, costs: &mut Costs, fidelity: f64) {
        let spans = self.curve.polygons.len();
        let mut parts: Vec<Vec<&Projection>> = vec![Vec::new(); PARTS * spans];
        for projection in self.projections {
            parts
                [PARTS * projection.span + ((projection.t * PARTS as f64) as usize).min(PARTS - 1)]
            .push(projection);
        }
        let across = |projection: &Projection, normal: DVec3, beyond: f64| {
            Term::at(
                &projection.jet,
                projection
                    .jet
                    .along(0, normal / self.reach)
                    .valued(normal.dot(projection.offset) / self.reach - beyond),
            )
        };
        for (span, parts) in parts.chunks(PARTS).enumerate() {
            let weight = fidelity * self.sampling.turning(span)
                / parts.iter().map(Vec::len).sum::<usize>() as f64;
            for projection in parts.iter().flatten() {
                for normal in projection.jet.normals(projection.jet.tangent()) {
                    costs.add(span, &across(projection, normal, 0.0), Loss::Square(weight));
                }
            }
            for part in parts {
                for side in sides(part) {
                    let normal = |projection: &Projection| {
                        side.reject_from_normalized(projection.jet.tangent()).normalize_or(side)
                    };
                    let along =
                        |projection: &&&Projection| normal(projection).dot(projection.offset);
                    if let Some(farthest) = part
                        .iter()
                        .map(|projection| (projection, along(&projection)))
                        .max_by(|a, b| a.1.total_cmp(&b.1))
                    {
                        costs.add(
                            span,
                            &across(farthest.0, normal(farthest.0), 1.0),
                            Loss::Penalty(Penalty::above(DISTANCE_PENALTY)),
                        );
                    }
                }
            }
        }
    }

    /// An end that may move stays abreast of the outermost datum.
    fn add_free_ends(&self, costs: &mut Costs) {
        let ends = [
            (0, 0.0, -1.0, self.projections.first()),
            (self.curve.polygons.len() - 1, 1.0, 1.0, self.projections.last()),
        ];
        for (end, (span, t, sign, outermost)) in self.curve.net.ends.into_iter().flatten().zip(ends)
        {
            if end.position.is_none() {
                let jet = self.curve.jet(span, t);
                let outward = jet.tangent() * sign / self.reach;
                let beyond = self
                    .projections
                    .iter()
                    .filter(|projection| projection.span == span && projection.t == t)
                    .chain(outermost);
                let lead = beyond.map(|projection| {
                    outward
                        .dot(jet.derivatives[0] - projection.jet.derivatives[0] + projection.offset)
                });
                costs.add(
                    span,
                    &Term::at(
                        &jet,
                        jet.along(0, outward).valued(lead.fold(f64::INFINITY, f64::min)),
                    ),
                    Loss::Penalty(Penalty::absolute(DISTANCE_PENALTY)),
                );
            }
        }
    }

    fn add_variation(&self, costs: &mut Costs, span: usize, objective: Objective) {
        let samples = self.sampling.of_span(span);
        let levels: Vec<Term> = samples
            .iter()
            .map(|sample| Term::at(&sample.jet, self.sampling.level(sample)))
            .collect();
        for (pair, levels) in samples.windows(2).zip(levels.windows(2)) {
            let penalty = match objective {
                Objective::Shrink(pattern, weights) => {
                    let leg = pattern.leg(pair[0].station.midpoint(pair[1].station));

                    let [above, below] = if weights[leg] > REVERSAL_PENALTY {
                        [weights[leg], 1.0]
                    } else {
                        [weights[leg], REVERSAL_PENALTY]
                    };
                    if pattern.direction(leg) > 0.0 {
                        Penalty { below, above }
                    } else {
                        Penalty { below: above, above: below }
                    }
                }
                _ => Penalty::absolute(1.0),
            };
            costs.add(span, &levels[1].minus(&levels[0]), Loss::Penalty(penalty));
        }
    }

    /// The integral of (dκ/ds)² / κ³, with the scale for κ, and in space that of (κτ)² / κ³ too.
    fn add_smoothness(&self, costs: &mut Costs, span: usize, weight: f64) {
        for sample in self.sampling.of_span(span) {
            let (jet, scale, speed) =
                (&sample.jet, self.sampling.scale(sample), sample.jet.speed());
            let share = if sample.t == 0.0 || sample.t == 1.0 { 0.5 } else { 1.0 }
                / self.sampling.steps as f64;
            let stretch = speed * (0.5 / speed.value)
                - sample.curvature * (1.5 * sample.curvature.value / (scale * scale));
            let axes = [(jet.binormal(), 1.0), (jet.binormal().cross(jet.tangent()), TWIST)];
            for (axis, factor) in axes.into_iter().take(self.curve.net.dimensions() - 1) {
                let rate = jet.bend_rate_about(axis);
                let loss = Loss::Square(weight * factor * share * speed.value / scale.powi(3));
                costs.add(
                    span,
                    &Term::at(jet, (rate + stretch * rate.value).valued(rate.value)),
                    loss,
                );
            }
        }
    }

    /// How far the level goes against the pattern, about each sample of a span and about each place
    /// between them where it comes nearest to that. With `margin`, it must go a little with it.
    fn falls(&self, span: usize, pattern: &Pattern, margin: bool) -> Vec<Term> {
        let (sampling, samples) = (self.sampling, self.sampling.of_span(span));
        let step = 1.0 / sampling.steps as f64;
        let fall = |jet: &Jet, near: &Sample, direction: f64| {
            let (scale, length) = (sampling.scale(near), jet.speed().value * step);
            let fall: Linear = jet.slope(0.05 * sampling.floor) * (-direction * length / scale);
            Term::at(
                jet,
                fall.valued(fall.value + if margin { MARGIN * scale * length } else { 0.0 }),
            )
        };
        // The leg of a sample at a turn is that on the span's side of it.
        let direction = |sample: &Sample| {
            pattern.direction(pattern.leg(if sample.t == 0.0 {
                sample.station.next_up()
            } else {
                sample.station
            }))
        };
        let at_samples: Vec<Option<Term>> = samples
            .iter()
            .map(|sample| {
                (!self.is_at_turn(sample, pattern))
                    .then(|| fall(&sample.jet, sample, direction(sample)))
            })
            .collect();
        let mut between = Vec::new();
        for (index, three) in at_samples.windows(3).enumerate() {
            let [Some(a), Some(b), Some(c)] = three else { continue };
            let bend = a.value - 2.0 * b.value + c.value;
            let shift = 0.5 * (a.value - c.value) / bend;
            let range = if index == 0 { -1.0 } else { -0.5 }..if index + 3 == at_samples.len() {
                1.0
            } else {
                0.5
            };
            let middle = &samples[index + 1];
            if bend < 0.0
                && range.contains(&shift)
                && direction(&samples[index]) == direction(&samples[index + 2])
            {
                between.push(fall(
                    &self.curve.jet(span, middle.t + shift * step),
                    middle,
                    direction(middle),
                ));
            }
        }
        at_samples.into_iter().flatten().chain(between).collect()
    }

    /// Whether a sample is free to have either slope. Of the two at a joint only one is, or
    /// curvature could turn three times there.
    fn is_at_turn(&self, sample: &Sample, pattern: &Pattern) -> bool {
        let station = if self.sampling.closed { sample.station % 1.0 } else { sample.station };
        let leg = pattern.leg(station);
        if pattern.turns.get(leg) != Some(&station) {
            return false;
        } else if sample.t != 0.0 && sample.t != 1.0 {
            return true;
        }
        let (spans, steps) = (self.curve.polygons.len(), self.sampling.steps);
        let after = (sample.span + sample.t as usize) % spans;
        let sides = [
            &self.sampling.of_span((after + spans - 1) % spans)[steps],
            &self.sampling.of_span(after)[0],
        ];
        let slope: f64 = sides.iter().map(|side| side.jet.slope(self.sampling.floor).value).sum();
        (pattern.direction(leg) * slope > 0.0) == (sample.t == 0.0)
    }
}

/// The directions in which some data' distance is bounded. The first is toward the farthest.
fn sides(part: &[&Projection]) -> Vec<DVec3> {
    let Some(farthest) =
        part.iter().max_by(|a, b| a.offset.length_squared().total_cmp(&b.offset.length_squared()))
    else {
        return Vec::new();
    };
    let tangent = farthest.jet.tangent();
    let usual = farthest.jet.normals(tangent)[0];
    if farthest.jet.is_planar {
        return vec![usual, -usual];
    }
    let first = farthest.offset.reject_from_normalized(tangent).normalize_or(usual);
    let side = |number: usize| {
        let (sine, cosine) = (std::f64::consts::TAU * number as f64 / SIDES as f64).sin_cos();
        first * cosine + tangent.cross(first) * sine
    };
    (0..SIDES).map(side).collect()
}
