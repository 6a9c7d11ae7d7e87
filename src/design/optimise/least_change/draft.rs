//! The new curve while it is being changed, and the windows of it that are solved one at a time.

use std::collections::{BTreeMap, HashMap};

use glam::{DAffine3, DVec3};

use super::original::Original;
use super::symmetry::Congruence;
use crate::design::optimise::net::{Anchor, End, Net, NetSpan};
use crate::geometry::Bezier;

/// A window's frozen border reaches over at most this many arcs to find which way curvature goes.
const MAX_BORDER: usize = 6;

#[derive(Clone)]
pub struct Draft {
    pub net: Net,
    /// Where each of the net's points would best stay.
    pub homes: Vec<DVec3>,
    /// One for each span.
    pub stretches: Vec<Stretch>,
    /// In a window that is its own image: each point, another that is its image, and the isometry.
    pub twins: Vec<(usize, usize, DAffine3)>,
}

/// The part of the original that a span stands for.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    /// The sources of its ends. On a closed run, the first span's may start below 0.
    pub sources: [f64; 2],
    /// 1 or −1 if it is a transition along which curvature is to rise or to fall, and else 0.
    pub trend: f64,
    pub is_frozen: bool,
}

impl Stretch {
    pub fn source(&self, t: f64) -> f64 {
        self.sources[0] + t * (self.sources[1] - self.sources[0])
    }
}

/// Spans that follow one another. On a closed run they may pass its end and go on from 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window {
    pub first: usize,
    pub count: usize,
}

/// A window with a frozen border, as a draft of its own.
pub struct Part {
    pub draft: Draft,
    /// The index in the whole draft of each point.
    points: Vec<usize>,
}

/// What takes a halving back.
pub struct Halved(usize, NetSpan, Stretch);

impl Draft {
    pub fn len(&self) -> usize {
        self.net.spans.len()
    }

    pub fn whole(&self) -> Window {
        Window { first: 0, count: self.len() }
    }

    pub fn spans(&self, window: Window) -> impl Iterator<Item = usize> + use<> {
        let count = self.len();
        (window.first..window.first + window.count).map(move |span| span % count)
    }

    /// The furthest that a point is from its home.
    pub fn slide(&self) -> f64 {
        self.net
            .points
            .iter()
            .zip(&self.homes)
            .map(|(point, home)| point.distance(*home))
            .fold(0.0, f64::max)
    }

    /// The span that stands for a source.
    pub fn span_at(&self, source: f64) -> usize {
        let (start, end) =
            (self.stretches[0].sources[0], self.stretches[self.len() - 1].sources[1]);
        let source = if self.net.is_closed() {
            start + (source - start).rem_euclid(end - start)
        } else {
            source
        };
        self.stretches.partition_point(|stretch| stretch.sources[0] <= source).max(1) - 1
    }

    /// Gives the ends, anchors and pins of the net what `original` keeps there.
    pub fn hold_to(&mut self, original: &Original) {
        for (span, stretch) in self.net.spans.iter_mut().zip(&self.stretches) {
            span.anchor = original.anchor(stretch.sources[0]).cloned().unwrap_or_default();
            span.pins.clear();
        }
        for &source in &original.pins {
            let (span, point) = (self.span_at(source), original.position(source));
            if let Ok(curve) = self.net.segment(span, &self.net.blend(span, &self.net.points)) {
                self.net.spans[span].pins.push((curve.nearest(point).0, point));
            }
        }
        let is_fixed = std::mem::take(&mut self.net.is_fixed);
        let Net { points, spans, is_planar, .. } = self.net.clone();
        self.net = Net::new(points, spans, original.ends, is_planar);
        self.net.is_fixed.iter_mut().zip(is_fixed).for_each(|(now, before)| *now |= before);
    }

    /// The windows that hold these spans and `margin` more on each side. They do not touch.
    pub fn windows(&self, spans: impl IntoIterator<Item = usize>, margin: usize) -> Vec<Window> {
        let (count, margin) = (self.len() as isize, margin as isize);
        let mut spans: Vec<isize> = spans.into_iter().map(|span| span as isize).collect();
        spans.sort_unstable();
        // A B-spline's point moves this many spans, and one frozen span must part two windows.
        let reach = self.net.spans[0].shares.len().max(1) as isize;
        let mut ranges: Vec<[isize; 2]> = Vec::new();
        for [from, to] in spans.into_iter().map(|span| [span - margin, span + margin + 1]) {
            match ranges.last_mut() {
                Some(last) if from < last[1] + reach => last[1] = to,
                _ => ranges.push([from, to]),
            }
        }
        if self.net.is_closed()
            && let [first, .., last] | [first @ last] = ranges[..]
            && first[0] + count < last[1] + reach
        {
            ranges.remove(0);
            match ranges.last_mut() {
                Some(last) => last[1] = first[1] + count,
                None => return vec![self.whole()],
            }
        }
        let window = |[from, to]: [isize; 2]| {
            let [from, to] =
                if self.net.is_closed() { [from, to] } else { [from.max(0), to.min(count)] };
            Window { first: from.rem_euclid(count) as usize, count: (to - from) as usize }
        };
        ranges.into_iter().map(window).collect()
    }

    /// A window as a draft of its own, which keeps those of a group's symmetries that it has.
    pub fn part(&self, window: Window, group: &[Congruence]) -> Part {
        let (count, is_closed) = (self.len(), self.net.is_closed());
        let border = |available: usize, beside: &dyn Fn(usize) -> usize| {
            let is_arc = |step: &usize| self.net.spans[beside(*step) % count].is_circular;
            let most = available.min(MAX_BORDER);
            ((0..most).take_while(is_arc).count() + 1).min(most)
        };
        let (rest, end) = (count - window.count, window.first + window.count);
        let [before, after] = if is_closed { [rest, rest] } else { [window.first, count - end] };
        let before = border(before, &|step| window.first + count - 1 - step);
        let after = border(after, &|step| end + step);
        let is_ring = is_closed && before + after >= rest;
        let wide = Window {
            first: (window.first + count - before) % count,
            count: (before + window.count + after).min(count),
        };
        let ends = self.net.ends.unwrap_or_default();
        let ends = [(ends[0], before), (ends[1], after)]
            .map(|(end, border)| if border == 0 { end } else { End::default() });

        let (mut points, mut numbers) = (Vec::new(), HashMap::new());
        let (mut spans, mut stretches) = (Vec::<NetSpan>::new(), Vec::new());
        for (place, index) in self.spans(wide).enumerate() {
            let (mut span, mut stretch) = (self.net.spans[index].clone(), self.stretches[index]);
            for control in &mut span.controls {
                *control = *numbers.entry(*control).or_insert_with(|| {
                    points.push(*control);
                    points.len() - 1
                });
            }
            stretch.is_frozen |= !(before..before + window.count).contains(&place);
            spans.push(span);
            stretches.push(stretch);
        }
        let mut is_fixed: Vec<bool> =
            points.iter().map(|point| self.net.is_fixed[*point]).collect();
        for place in (0..spans.len()).filter(|place| stretches[*place].is_frozen) {
            let span = &mut spans[place];
            span.controls.iter().for_each(|control| is_fixed[*control] = true);
            span.pins.clear();
            // Nothing can mend the equations of what cannot move.
            let previous = place.checked_sub(1).or(is_ring.then_some(stretches.len() - 1));
            if previous.is_none_or(|previous| stretches[previous].is_frozen) {
                (span.is_loose, span.anchor) = (false, Anchor::default());
            }
        }
        let gathered = |all: &[DVec3]| points.iter().map(|point| all[*point]).collect::<Vec<_>>();
        let net = Net {
            points: gathered(&self.net.points),
            is_fixed,
            spans,
            breaks: Vec::new(),
            ends: (!is_ring).then_some(ends),
            is_planar: self.net.is_planar,
        };
        let number = |(from, to, map): (usize, usize, DAffine3)| {
            Some((*numbers.get(&from)?, *numbers.get(&to)?, map))
        };
        let is_inside = |g: &&Congruence| {
            (self.image(window.first, g) + count - window.first) % count < window.count
        };
        let stabiliser: Vec<Congruence> = group.iter().filter(is_inside).copied().collect();
        let twins = self.twins_of(window, &stabiliser).filter_map(number).collect();
        Part { draft: Self { net, homes: gathered(&self.homes), stretches, twins }, points }
    }

    /// Takes a part's points.
    pub fn adopt(&mut self, part: &Part) {
        for (index, point) in part.points.iter().zip(&part.draft.net.points) {
            self.net.points[*index] = *point;
        }
    }

    /// Whether [`Draft::halve`] can cut this span.
    pub fn can_halve(&self, span: usize) -> bool {
        let NetSpan { shares, is_circular, .. } = &self.net.spans[span];
        shares.is_empty() && !is_circular && !self.stretches[span].is_frozen
    }

    /// Cuts a span in two, with no change of shape. The old span's points stay, unused.
    pub fn halve(&mut self, index: usize) -> Halved {
        let (old, stretch) = (self.net.spans[index].clone(), self.stretches[index]);
        let halves = |points: &[DVec3]| {
            let control = old.controls.iter().map(|i| points[*i]).zip(old.weights.iter().copied());
            Bezier::from_blends(control.collect()).split(0.5)
        };
        let (new, homes) = (halves(&self.net.points), halves(&self.homes));
        let inner = |(first, second): &(Bezier, Bezier)| {
            [&first.points()[1..], &second.points()[1..second.degree()]].concat()
        };
        let (next, degree) = (self.net.points.len(), new.0.degree());
        self.net.points.extend(inner(&new));
        self.homes.extend(inner(&homes));
        self.net.is_fixed.resize(self.homes.len(), false);
        let controls: Vec<usize> = [old.controls[0]]
            .into_iter()
            .chain(next..self.homes.len())
            .chain([old.controls[degree]])
            .collect();
        let mut spans = [
            NetSpan::new(controls[..=degree].into(), new.0.weights()),
            NetSpan::new(controls[degree..].into(), new.1.weights()),
        ];
        (spans[0].anchor, spans[0].is_loose) = (old.anchor.clone(), old.is_loose);
        for &(t, point) in &old.pins {
            let half = usize::from(t > 0.5);
            spans[half].pins.push((2.0 * t - half as f64, point));
        }
        let ([from, to], middle) = (stretch.sources, stretch.source(0.5));
        let stretches =
            [[from, middle], [middle, to]].map(|sources| Stretch { sources, ..stretch });
        self.net.spans.splice(index..=index, spans);
        self.stretches.splice(index..=index, stretches);
        Halved(index, old, stretch)
    }

    /// Takes back the last halving.
    pub fn rejoin(&mut self, Halved(index, span, stretch): Halved) {
        let count = self.homes.len() + 3 - 2 * span.controls.len();
        self.net.points.truncate(count);
        self.net.is_fixed.truncate(count);
        self.homes.truncate(count);
        self.net.spans.splice(index..=index + 1, [span]);
        self.stretches.splice(index..=index + 1, [stretch]);
    }

    /// The span that a symmetry takes this one to.
    pub fn image(&self, span: usize, symmetry: &Congruence) -> usize {
        self.span_at(symmetry.order.source(self.stretches[span].source(0.5)))
    }

    /// These spans and all their images, ascending.
    pub fn orbit(&self, spans: &[usize], group: &[Congruence]) -> Vec<usize> {
        let images = group.iter().flat_map(|g| spans.iter().map(|span| self.image(*span, g)));
        let mut images: Vec<usize> = images.collect();
        images.sort_unstable();
        images.dedup();
        images
    }

    /// Each point of a window, its image under each symmetry, and that isometry. With no symmetry but
    /// the identity there are none.
    fn twins_of(
        &self,
        window: Window,
        group: &[Congruence],
    ) -> impl Iterator<Item = (usize, usize, DAffine3)> {
        let pairs = self
            .spans(window)
            .filter(|_| group.len() > 1)
            .flat_map(move |span| group.iter().map(move |g| (span, g)));
        pairs.flat_map(|(span, symmetry)| {
            let [from, to] =
                [span, self.image(span, symmetry)].map(|i| &self.net.spans[i].controls);
            let places = 0..if from.len() == to.len() { to.len() } else { 0 };
            places.map(move |place| {
                (from[place], to[symmetry.order.control(place, to.len())], symmetry.map)
            })
        })
    }

    /// Makes each image of a window like it.
    pub fn copy_to_images(&mut self, window: Window, group: &[Congruence]) {
        let twins: Vec<_> = self.twins_of(window, group).collect();
        average(&mut self.net, &twins);
    }

    /// Moves the points, and puts each at the mean of its twins' images.
    pub fn shift(&mut self, steps: Vec<DVec3>) {
        self.net.points.iter_mut().zip(steps).for_each(|(point, step)| *point += step);
        average(&mut self.net, &self.twins);
    }
}

fn average(net: &mut Net, twins: &[(usize, usize, DAffine3)]) {
    let mut sums: BTreeMap<usize, (DVec3, f64)> = BTreeMap::new();
    for (from, to, map) in twins.iter().filter(|twin| !net.is_fixed[twin.1]) {
        let (sum, count) = sums.entry(*to).or_default();
        (*sum, *count) = (*sum + map.transform_point3(net.points[*from]), *count + 1.0);
    }
    for (index, (sum, count)) in sums {
        net.points[index] = sum / count;
    }
}
