//! Snapping, and the weights that keep a curve fair.

use glam::DVec3;

use super::session::Session;
use crate::design::Place;
use crate::design::fair;
use crate::design::fair::search::turns;
use crate::design::fair::snap::{Snap, axes};
use crate::design::grip::{Grip, Link};
use crate::geometry::{Bezier, DEFAULT_TOLERANCE, RegionKind};
use crate::render::look::{Show, Subject};

/// The reach of the weight's slider. The table takes any weight.
pub const WEIGHTS: (f64, f64) = (0.05, 20.0);
/// Above this degree a search would be felt, so it waits to be asked for.
const PREVIEWED_DEGREE: usize = 7;

/// Where a point would snap to.
#[derive(Clone)]
pub struct Jump {
    pub point: usize,
    pub grip: Grip,
    pub to: DVec3,
}

/// What is worked out for the selection while nothing moves.
#[derive(Default)]
pub struct Advice {
    key: Option<(u64, Option<Subject>, Link, DVec3, Show, bool)>,
    pub jump: Option<Jump>,
    /// The intervals of the selected point's weight in which its segments are fair.
    pub weights: Vec<(f64, f64)>,
}

impl Session {
    pub fn advise(&mut self) {
        let forward = self.lens().map_or(DVec3::Z, |lens| lens.forward);
        let key = Some((
            self.history.revision(),
            self.subject().and(self.view.selection),
            self.link(),
            forward,
            self.view.look.show,
            self.has_weights(),
        ));
        if self.gesture.is_some() {
            (self.advice.key, self.advice.jump) = (None, None);
        } else if self.advice.key != key {
            let is_quick = self
                .subject()
                .and(self.active())
                .is_some_and(|(_, curve)| curve.degree() <= PREVIEWED_DEGREE);
            let jump = is_quick
                .then(|| self.jump(self.view.look.show != Show::Slice))
                .and_then(Result::ok);
            self.advice = Advice {
                key,
                jump,
                weights: self
                    .has_weights()
                    .then(|| self.fair_weights())
                    .flatten()
                    .unwrap_or_default(),
            };
        }
    }

    /// The guard and the snap follow the region on show, where that is exact or signed.
    pub(super) fn snap_for(&self, grip: &Grip, axes: Vec<DVec3>, target: DVec3) -> Snap {
        Snap::new(&grip.motion, axes, target, self.view.look.region != Some(RegionKind::Exact))
    }

    /// For the selected point; with none selected, for the one that has least far to go.
    fn jump(&self, in_space: bool) -> Result<Jump, &'static str> {
        let ((place, curve), lens) =
            self.active().zip(self.lens()).ok_or("Select a point or a segment first.")?;
        let selected = self.view.selection.and_then(|subject| subject.point);
        if selected.is_none() && self.findings.at(place).is_fair() {
            return Err("This segment is fair already.");
        }
        let of = |point: usize| {
            let grip = Grip::new(self.document(), place, point, self.link())?;
            let plane = match selected {
                Some(_) => (!in_space).then(|| self.drag_normal(&grip, &lens)),
                None => grip.motion.plane_normal(),
            };
            let (free, origin) =
                (grip.rail.map_or(axes(plane), |rail| vec![rail]), grip.motion.origin());
            let to = self.snap_for(&grip, free, origin).nearest()?;
            // Within the tolerance, a fair curve may lie a hair outside the exact region.
            let is_fair = grip
                .segments
                .iter()
                .all(|&segment| self.findings.at(Place { segment, ..place }).is_fair());
            let to = if is_fair && to.distance(origin) < 1e-4 * curve.aabb().diagonal() {
                origin
            } else {
                to
            };
            Some(Jump { point, grip, to })
        };
        let distance = |jump: &Jump| jump.to.distance(jump.grip.motion.origin());
        // An end takes its own path along, but would tear away from another.
        let is_held = |at_end: bool| {
            let followers =
                self.document().paths[place.path].node(place.segment, at_end).ends().count() - 1;
            usize::from(self.document().touching(place, at_end).len() > followers)
        };
        let points =
            selected.map_or(is_held(false)..=curve.degree() - is_held(true), |point| point..=point);
        match points.filter_map(of).min_by(|a, b| distance(a).total_cmp(&distance(b))) {
            Some(jump) if distance(&jump) == 0.0 => Err("The point is in its region already."),
            Some(jump) => Ok(jump),
            None if selected.is_some() && !in_space => {
                Err("No place on this plane makes it fair. Shift+Space looks in 3D.")
            }
            None => Err("No place for one point was found that makes it fair. U moves several."),
        }
    }

    pub(super) fn snap(&mut self, in_space: bool) {
        match (self.jump(in_space || self.view.look.show != Show::Slice), self.active()) {
            (Ok(Jump { point, grip, to }), Some((place, _))) => {
                self.edit("snap", |document| grip.place(document, to));
                self.select(place, Some(point));
            }
            (outcome, _) => outcome.err().into_iter().for_each(|reason| self.say(reason)),
        }
    }

    fn fair_weights(&self) -> Option<Vec<(f64, f64)>> {
        const STEPS: u32 = 80;
        let ((place, curve), point) = (self.active()?, self.view.selection?.point?);
        let (grip, path) = (
            Grip::new(self.document(), place, point, Link::Joint)?,
            &self.document().paths[place.path],
        );
        let is_strict =
            |curve: &Bezier| turns(curve, curve.plane_normal(DEFAULT_TOLERANCE)).is_empty();
        let is_fair = |weight: f64| {
            grip.weighed(path, (place.segment, point), weight)
                .is_ok_and(|curves| curves.iter().all(is_strict))
        };
        let mut samples: Vec<f64> = (0..=STEPS)
            .map(|i| WEIGHTS.0 * (WEIGHTS.1 / WEIGHTS.0).powf(f64::from(i) / f64::from(STEPS)))
            .collect();
        samples.push(self.control().1[point]);
        samples.sort_by(f64::total_cmp);
        let verdicts: Vec<(usize, bool)> = samples
            .iter()
            .map(|weight| curve.degree() <= fair::MAX_FAIR_DEGREE && is_fair(*weight))
            .enumerate()
            .collect();
        let edge = |inside: usize, outside: usize| {
            let halved = |(inside, outside): (f64, f64), _| {
                let middle = inside.midpoint(outside);
                if is_fair(middle) { (middle, outside) } else { (inside, middle) }
            };
            samples.get(outside).map_or(samples[inside], |outside| {
                (0..16).fold((samples[inside], *outside), halved).0
            })
        };
        let runs = verdicts
            .chunk_by(|a, b| a.1 == b.1)
            .filter(|run| run[0].1)
            .map(|run| (run[0].0, run[run.len() - 1].0));
        Some(
            runs.map(|(first, last)| (edge(first, first.wrapping_sub(1)), edge(last, last + 1)))
                .collect(),
        )
    }

    /// Sets the selected point's weight. Under the guard it stops at the ends of its interval.
    pub fn slide_weight(&mut self, point: usize, weight: f64) {
        self.advise();
        let now = self.control().1[point];
        let own = self.advice.weights.iter().find(|(low, high)| (*low..=*high).contains(&now));
        // A curve that is fair only within the tolerance, such as a circle, has nowhere to go.
        let stuck = self
            .active()
            .filter(|(place, _)| self.findings.at(*place).is_fair())
            .map(|_| (now, now));
        let interval = own.copied().or(stuck).filter(|_| self.view.guarded);
        self.set_weight(point, interval.map_or(weight, |(low, high)| weight.clamp(low, high)));
    }
}
