//! The best new curve for one run, or the reason why there is none.

use super::options::{Keep, MAX_SMOOTH_DEGREE, Options};
use super::report::Status;
use super::task::{Candidate, Mended, Task};
use super::{shape, structure};
use crate::design::optimise::{Halt, span_limit};
use crate::geometry::Bezier;
use crate::{Cancelled, Progress};

/// A run moves by at most this share of its own size, so that a detail smaller than the tolerance
/// is still that detail.
const OF_OWN_SIZE: f64 = 0.1;
/// Below this share of a run's size, the search is lost in rounding.
const FINEST: f64 = 1e-9;
/// A bend whose radius goes into the run's size more often than this counts as a cusp.
const TIGHTEST: f64 = 1e5;
/// That size counts as at most this many of its largest segments, since mere length makes no cusp.
const LONGEST: f64 = 100.0;
/// A run that is G2 already gains at most this many segments for each turn that it loses.
const SEGMENTS_FOR_A_TURN: usize = 16;
/// The most control points in a run, not counting its start. They take about a gigabyte.
const MAX_RUN_POINTS: usize = 90_000;
/// If a search finds nothing, it starts again with these shares of the tolerance.
const ATTEMPTS: [f64; 3] = [1.0, 0.8, 0.4];

#[derive(Clone)]
pub enum Outcome {
    Mended(Box<Mended>),
    /// With the reason, if the run is not as was asked.
    Left(Option<String>),
}

pub fn mend(
    task: &Task,
    options: &Options,
    within: f64,
    progress: &Progress,
) -> Result<Outcome, Cancelled> {
    let outcome = bettered(task, options, within, progress)?;
    // Absorbing a closing line is worth a change by itself.
    let absorbed = || {
        task.judge(
            Candidate { curves: task.curves.clone(), ..Candidate::default() },
            Status::Smoothed,
            within,
            usize::MAX,
        )
    };
    Ok(match outcome {
        Outcome::Left(_) if task.drawn.is_some() => {
            absorbed().map_or(outcome, |mended| Outcome::Mended(Box::new(mended)))
        }
        _ => outcome,
    })
}

fn bettered(
    task: &Task,
    options: &Options,
    within: f64,
    progress: &Progress,
) -> Result<Outcome, Cancelled> {
    if task.curves.iter().map(Bezier::degree).sum::<usize>() > MAX_RUN_POINTS {
        let reason = format!("it has more than the limit of {MAX_RUN_POINTS} control points");
        return Ok(Outcome::Left(Some(reason)));
    }
    let within = within.min(OF_OWN_SIZE * task.coordinates.unit);
    let is_other_degree = |degree: usize| {
        task.curves.iter().any(|curve| curve.degree() != degree || curve.is_rational())
    };
    let new_degree = options.degree.filter(|degree| is_other_degree(*degree));
    // A closed curve that is no circle has at least four turns, unless it crosses itself.
    let fewest = if task.run.closed && task.normal.is_some() { 4 } else { 0 };
    let is_held = |curves: &[Bezier]| curves.iter().all(|curve| options.kinds.holds(curve));
    // A run that its file would approximate would not be G2 there.
    let may_stay = task.is_g2() && (options.keep == Keep::Structure || is_held(&task.curves));
    let most_turns = if may_stay {
        task.before.turns.checked_sub(usize::from(new_degree.is_none()))
    } else {
        Some(usize::MAX)
    };
    let Some(most_turns) = most_turns else { return Ok(Outcome::Left(None)) };
    let done = |mended: Mended| Ok(Outcome::Mended(Box::new(mended)));

    if options.keep == Keep::Shape && options.degree.is_none() {
        let mut arcs = shape::arcs(task).into_iter().filter(|arc| is_held(&arc.curves));
        if let Some(arc) = arcs.find_map(|arc| task.judge(arc, Status::Arc, within, 0)) {
            return done(arc);
        }
    }
    let exact = new_degree
        .and_then(|degree| shape::elevated(task, degree))
        .and_then(|same| task.judge(same, Status::Smoothed, within, most_turns));
    let most_turns =
        exact.as_ref().map_or(Some(most_turns), |exact| exact.after.turns.checked_sub(1));
    let degree = options.degree.unwrap_or(3);
    let mut obstacle = obstacle(task, options, within).map(String::from);
    if let Some(most_turns) = most_turns.filter(|most| *most >= fewest && obstacle.is_none()) {
        for share in ATTEMPTS.into_iter().take(if may_stay { 1 } else { ATTEMPTS.len() }) {
            let search = task.search(share * within, progress);
            let candidates = match options.keep {
                Keep::Shape => match shape::splines(task, degree, &search) {
                    Ok(candidates) => candidates,
                    Err(Halt::Cancelled) => return Err(Cancelled),
                    Err(Halt::TooFine) => {
                        let limit = span_limit(degree);
                        obstacle = Some(format!(
                            "this tolerance needs more than the limit of {limit} spans"
                        ));
                        break;
                    }
                },
                Keep::Structure => structure::moved(task, &search)?,
            };
            let is_worth = |own: &Mended| {
                let saved = task.before.turns.saturating_sub(own.after.turns);
                !may_stay
                    || new_degree.is_some()
                    || own.after.segments <= task.before.segments + SEGMENTS_FOR_A_TURN * saved
            };
            if let Some(best) = candidates.into_iter().find_map(|own| {
                task.judge(own, Status::Smoothed, within, most_turns).filter(is_worth)
            }) {
                return done(best);
            }
        }
    }
    if let Some(exact) = exact {
        return done(exact);
    } else if task.is_g2() {
        return Ok(Outcome::Left(
            new_degree.map(|degree| {
                format!("it is G2 as it is, and would gain turns at degree {degree}")
            }),
        ));
    }
    let usual = match options.keep {
        Keep::Shape => {
            "no G2 curve was found within the tolerance and three times its greatest curvature"
        }
        Keep::Structure => "its own control points cannot make it G2 within the tolerance",
    };
    Ok(Outcome::Left(Some(obstacle.unwrap_or(usual.into()))))
}

/// What rules a search out.
fn obstacle(task: &Task, options: &Options, within: f64) -> Option<&'static str> {
    let degrees = || task.curves.iter().map(Bezier::degree);
    let is_quadratic = options.degree == Some(2)
        || (options.keep == Keep::Structure && degrees().all(|degree| degree == 2));
    let bends = |sign: f64| {
        task.normal.is_some_and(|normal| {
            task.curves.iter().any(|curve| sign * curve.signed_curvature(0.5, normal) > 0.0)
        })
    };
    let largest = task.curves.iter().map(|curve| curve.aabb().diagonal()).fold(0.0, f64::max);
    if within < FINEST * task.coordinates.unit {
        Some("the tolerance is below a billionth of its size")
    } else if task.peak * task.coordinates.unit.min(LONGEST * largest) > TIGHTEST {
        Some("it has a cusp, or a bend so tight that it might be one")
    } else if options.keep == Keep::Structure && degrees().any(|degree| degree > MAX_SMOOTH_DEGREE)
    {
        Some("its degree is above the limit for smoothing")
    } else if is_quadratic && bends(1.0) && bends(-1.0) {
        Some("quadratics cannot be G2 through an inflection")
    } else {
        None
    }
}
