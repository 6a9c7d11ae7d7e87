//! Where a draft's curvature turns, exactly, and which way it is to go between.

use glam::DVec3;

use crate::design::optimise::net::NetCurve;
use crate::geometry::DEFAULT_TOLERANCE;
use crate::geometry::verdict::zigzag::Zigzag;

/// Reversals count from half the size at which the final test counts them.
const LEAST_TURN: f64 = 0.5 * DEFAULT_TOLERANCE;

/// A place on a draft, as the number of its span and its t, and the curvature there.
#[derive(Clone, Copy, Debug)]
pub struct Reading {
    pub span: usize,
    pub t: f64,
    pub curvature: f64,
}

impl Reading {
    pub fn place(&self) -> f64 {
        self.span as f64 + self.t
    }
}

/// A stretch along which curvature only rises or only falls, from a turn or an end to the next.
#[derive(Clone, Copy, Debug)]
pub struct Leg {
    pub ends: [Reading; 2],
    /// 1 if it rises, and −1 if it falls.
    pub trend: f64,
}

/// A draft's curvature wherever it can turn.
pub struct Profile {
    readings: Vec<Reading>,
    /// On a closed curve, the last passes the end and goes on from 0.
    pub legs: Vec<Leg>,
    is_closed: bool,
    spans: usize,
}

impl Profile {
    /// `length` is that of the whole run.
    pub fn of(curve: &NetCurve, length: f64) -> Option<Self> {
        let (normal, is_closed) = (curve.net.is_planar.then_some(DVec3::Z), curve.net.is_closed());
        let mut readings = Vec::new();
        for (span, segment) in curve.segments().ok()?.iter().enumerate() {
            let is_arc = curve.net.spans[span].is_circular;
            let inner = if is_arc { vec![0.5] } else { segment.curvature_extrema(normal) };
            let read = |t: f64| Reading { span, t, curvature: segment.curvature_in(t, normal) };
            readings.extend([0.0].into_iter().chain(inner).chain([1.0]).map(read));
        }
        let values: Vec<f64> = readings.iter().map(|reading| reading.curvature).collect();
        let least = |extreme: f64| LEAST_TURN * extreme.abs().max(1.0 / length);
        let zigzag =
            if is_closed { Zigzag::around(&values, least) } else { Zigzag::of(&values, least) };
        let (first, mut bounds) = (if zigzag.first < 0 { -1.0 } else { 1.0 }, zigzag.at.to_vec());
        if is_closed {
            bounds.extend(zigzag.at.first());
        } else {
            bounds.insert(0, 0);
            bounds.push(values.len() - 1);
        }
        let leg = |(number, pair): (usize, &[usize])| Leg {
            ends: [readings[pair[0]], readings[pair[1]]],
            trend: if number.is_multiple_of(2) == is_closed { -first } else { first },
        };
        let legs = bounds.windows(2).enumerate().map(leg).collect();
        let is_finite = values.iter().all(|value| value.is_finite());
        is_finite.then_some(Self { readings, legs, is_closed, spans: curve.polygons.len() })
    }

    pub fn turns(&self) -> usize {
        self.legs.len() - usize::from(!self.is_closed)
    }

    /// How often curvature changes its sign, by more than `least`.
    pub fn inflections(&self, least: f64) -> usize {
        let bent = self.readings.iter().filter(|reading| reading.curvature.abs() > least);
        let mut signs: Vec<bool> = bent.map(|reading| reading.curvature > 0.0).collect();
        signs.extend(signs.first().copied().filter(|_| self.is_closed));
        signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
    }

    /// The span and the t halfway along a leg.
    pub fn middle(&self, leg: &Leg) -> (usize, f64) {
        let [from, to] = leg.ends.map(|end| end.place());
        let middle = from.midpoint(if to < from { to + self.spans as f64 } else { to });
        (middle as usize % self.spans, middle.fract())
    }

    /// The trends as they would be with some legs reversed, so that each joins its neighbours.
    pub fn trends(&self, is_reversed: impl Fn(&Leg) -> bool) -> Trends {
        let trend = |leg: &Leg| if is_reversed(leg) { -leg.trend } else { leg.trend };
        let trends: Vec<f64> = self.legs.iter().map(trend).collect();
        let turn = |index: usize| {
            let next = trends.get(index + 1).or(trends.first().filter(|_| self.is_closed))?;
            (*next != trends[index]).then_some((self.legs[index].ends[1], trends[index]))
        };
        let mut turns: Vec<(Reading, f64)> = (0..trends.len()).filter_map(turn).collect();
        turns.sort_by(|a, b| a.0.place().total_cmp(&b.0.place()));
        Trends { turns, plain: trends.first().copied().unwrap_or(0.0), is_closed: self.is_closed }
    }
}

/// Which way curvature is to go along a draft.
#[derive(Clone)]
pub struct Trends {
    /// Each turn in order, with the trend before it.
    pub turns: Vec<(Reading, f64)>,
    /// The trend throughout, if there is no turn.
    plain: f64,
    is_closed: bool,
}

impl Trends {
    /// The number of turns before a place. One at a joint comes between its two sides.
    pub fn leg(&self, span: usize, t: f64) -> usize {
        let place = span as f64 + t;
        self.turns
            .partition_point(|turn| turn.0.place() < place || (t == 0.0 && turn.0.place() == place))
    }

    pub fn trend(&self, leg: usize) -> f64 {
        let after_last = self.turns.last().map_or(self.plain, |turn| -turn.1);
        self.turns.get(leg).map_or(after_last, |turn| turn.1)
    }

    /// Slides each turn to the most extreme curvature less than half way to its neighbours. Among
    /// equals it takes the middle of an arc, so that the curves beside that do not overshoot it.
    pub fn settle(&mut self, profile: &Profile, is_arc: impl Fn(usize) -> bool) {
        let (period, count, readings) = (profile.spans as f64, self.turns.len(), &profile.readings);
        let place = |number: isize| match usize::try_from(number) {
            Ok(number) if number < count => self.turns[number].0.place(),
            _ if !self.is_closed => (number as f64 + 0.5).signum() * 4.0 * period,
            Ok(_) => self.turns[0].0.place() + period,
            Err(_) => self.turns[count - 1].0.place() - period,
        };
        // Counted on through further laps of a closed curve, from the lap before.
        let index = |place: f64| {
            let lap = if self.is_closed { (place / period).floor() } else { 0.0 };
            let within = readings.partition_point(|reading| reading.place() < place - lap * period);
            (lap + 1.0) as usize * readings.len() + within
        };
        let settled = |(number, &(reading, trend)): (usize, &(Reading, f64))| {
            let [from, to] =
                [-1, 1].map(|side| index(reading.place().midpoint(place(number as isize + side))));
            let height = |reading: &Reading| {
                let is_preferred = reading.t == 0.5 && is_arc(reading.span);
                trend * reading.curvature
                    + f64::from(is_preferred) * LEAST_TURN * reading.curvature.abs()
            };
            let near = (from..to).map(|index| readings[index % readings.len()]);
            (near.max_by(|a, b| height(a).total_cmp(&height(b))).unwrap_or(reading), trend)
        };
        self.turns = self.turns.iter().enumerate().map(settled).collect();
        self.turns.sort_by(|a, b| a.0.place().total_cmp(&b.0.place()));
    }
}
