//! Sequential quadratic programming on one window.
//!
//! The steps leave out the constraints' own curvature, and damping that grows stands in for it.

use glam::DVec3;

use super::comb::Before;
use super::draft::Draft;
use super::legs::{Leg, Profile, Trends};
use super::subproblem::{Context, Movement, Room, Subproblem};
use crate::design::optimise::joints::close_joints;

/// The first step's damping, and its growth with each.
const DAMPING: [f64; 2] = [2.0, 1.6];
/// The most steps toward G2, and toward fewer turns.
const STEPS: [usize; 2] = [14, 14];
/// The curve has settled once no point moves by this share of the unit of movement.
const SETTLED: f64 = 0.1;
/// A step that leaves this share of the shortfall is a setback, and one that adds to it is taken back.
const STALLED: f64 = 0.7;
/// Each setback multiplies the damping by this, and the search gives up after so many.
const SETBACK: (f64, u32) = (8.0, 2);
/// The penalty for a transition that goes against its trend. It yields to any limit.
const TRANSITION: f64 = 10.0;
/// Curvature below this share of the floor has no sign that the eye could tell.
const STRAIGHT: f64 = 1e-3;

/// A window with fewer turns.
pub struct Gain {
    pub turns: usize,
    pub deviation: f64,
    pub deviation_before: f64,
}

/// Why a window keeps its turns.
#[derive(Clone, Copy, PartialEq)]
pub enum Failure {
    /// It moved by more than the unit of movement, so the costs may have been in the way.
    Costly,
    Infeasible,
}

impl Context<'_> {
    /// Makes a window G2 by the least movement, and says how far that is, if it is within the ceiling.
    pub fn join(&self, draft: &mut Draft, room: Room) -> Result<Movement, Movement> {
        let (mut damping, mut is_settled) = (DAMPING[0], false);
        for step in 1.. {
            let is_closed = (is_settled || step >= STEPS[0] - 2) && close_joints(&mut draft.net);
            let curve = draft.net.curve();
            let sampling = self.sampling(&curve);
            let mut subproblem = Subproblem::new(*self, draft, (&curve, &sampling), room);
            let movement = subproblem.add_movement();
            if is_closed && subproblem.violation == 0.0 {
                return Ok(movement);
            }
            subproblem.add_corners(None);
            subproblem.add_transitions(TRANSITION);
            let Some(steps) = subproblem.step(damping).filter(|_| step < STEPS[0]) else {
                return Err(movement);
            };
            is_settled = steps.iter().all(|step| step.length() < SETTLED * room.unit);
            draft.shift(steps);
            damping *= DAMPING[1];
        }
        Err(Movement::default())
    }

    /// Reverses the legs of a window that `is_wobble` picks by the sources of their middles, by the
    /// least movement.
    pub fn cancel(
        &self,
        draft: &mut Draft,
        room: Room,
        is_wobble: impl Fn(f64) -> bool,
    ) -> Result<Gain, Failure> {
        let start = Profile::of(&draft.net.curve(), self.length).ok_or(Failure::Infeasible)?;
        let trends = start.trends(|leg: &Leg| {
            let (span, t) = start.middle(leg);
            is_wobble(draft.stretches[span].source(t))
        });
        let before = Before::new(draft, &self.sampling(&draft.net.curve()), &trends);
        if trends.turns.len() >= start.turns() {
            return Err(Failure::Infeasible);
        }
        self.follow(draft, room, (&start, trends, &before), 1)
    }

    /// Makes a draft G2, with the trends of a `model` that differs from it a little.
    pub fn conform(&self, model: &Draft, draft: &mut Draft, room: Room) -> Result<Gain, Failure> {
        let start = Profile::of(&model.net.curve(), self.length).ok_or(Failure::Infeasible)?;
        let trends = start.trends(|_| false);
        let before = Before::kept(model, &self.sampling(&model.net.curve()));
        self.follow(draft, room, (&start, trends, &before), 0)
    }

    /// Takes at least `fewest` steps, until a draft keeps to some trends.
    fn follow(
        &self,
        draft: &mut Draft,
        room: Room,
        (start, mut trends, before): (&Profile, Trends, &Before),
        fewest: usize,
    ) -> Result<Gain, Failure> {
        let (mut damping, least) = (DAMPING[0], STRAIGHT * self.floor);
        let (mut first_deviation, mut deviation, mut setbacks) = (None, 0.0, 0);
        // The best points so far, with their trends and their shortfall.
        let mut best: Option<(Vec<DVec3>, Trends, f64)> = None;
        let mut is_retaken = false;
        for step in 0..=STEPS[1] {
            let is_closed = step >= fewest && close_joints(&mut draft.net);
            let curve = draft.net.curve();
            let profile = Profile::of(&curve, self.length).ok_or(Failure::Infeasible)?;
            let sampling = self.sampling(&curve);
            trends.settle(&profile, |span| draft.net.spans[span].is_circular);
            let mut subproblem = Subproblem::new(*self, draft, (&curve, &sampling), room);
            deviation = subproblem.add_movement().deviation;
            let deviation_before = *first_deviation.get_or_insert(deviation);
            subproblem.add_corners(Some(before));
            subproblem.add_trends(&trends, &profile, before);
            let (violation, shortfall) =
                (subproblem.violation, subproblem.violation + subproblem.shortfall);
            if is_closed
                && violation == 0.0
                && profile.turns() <= trends.turns.len()
                && profile.inflections(least) <= start.inflections(least)
            {
                let turns = start.turns().saturating_sub(profile.turns());
                return Ok(Gain { turns, deviation, deviation_before });
            }
            let last = best.as_ref().filter(|_| !is_retaken).map_or(f64::INFINITY, |best| best.2);
            // The first step knows nothing of the limits that it will meet, so it may go beyond them.
            let is_first_too_far = step == 1 && deviation > room.ceiling;
            if shortfall > STALLED * last && !is_first_too_far {
                setbacks += 1;
                damping *= SETBACK.0;
                if setbacks > SETBACK.1 {
                    break;
                }
            }
            is_retaken = shortfall > last && !is_first_too_far;
            if let Some((points, old_trends, _)) = best.as_ref().filter(|_| is_retaken) {
                (draft.net.points, trends) = (points.clone(), old_trends.clone());
                continue;
            }
            best = Some((draft.net.points.clone(), trends.clone(), shortfall));
            let steps = subproblem.step(damping).ok_or(Failure::Infeasible)?;
            draft.shift(steps);
            damping *= DAMPING[1];
        }
        Err(if deviation > room.unit { Failure::Costly } else { Failure::Infeasible })
    }
}
