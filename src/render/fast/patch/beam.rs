//! λ along all the rays of a block: where they cross the surface, and that nothing comes before.

use super::ray::{Along, on_stretch, slope, value};
use crate::render::fast::knots::{Knots, deflate};
use crate::render::fast::net::{CENTRE, Net};

/// Within a smooth sheet, Newton's method settles in three or four.
const NEWTON_STEPS: usize = 8;
/// Changes of t, in units of t (1 − t). One below 1 keeps t between the ends. After one below the
/// second, the error left is about its square.
const LONGEST_TURN: f64 = 0.7;
const SETTLED_TURN: f64 = 2e-3;
/// A stretch of the rays is halved at most this often to show that it is outside, or inside.
const OUTSIDE_HALVINGS: usize = 6;
const INSIDE_HALVINGS: usize = 5;

/// The constraint that makes the surface all over a block.
#[derive(Clone, Copy)]
pub enum Witness {
    Start,
    End,
    /// λ has a double root at this t / (1 − t).
    Valley(Net),
}

/// Where a block's rays meet a smooth part of the surface.
pub struct Sheet {
    pub s: Net,
    pub witness: Witness,
}

pub struct Beam<'a> {
    /// λ's coefficients times their binomials.
    xi: &'a [Along<Net>],
    knots: &'a Knots,
    /// λ at each knot, along the central ray.
    pub central: Vec<Along<f64>>,
}

impl<'a> Beam<'a> {
    pub fn new(xi: &'a [Along<Net>], knots: &'a Knots) -> Self {
        let own: Vec<Along<f64>> =
            xi.iter().map(|q| std::array::from_fn(|i| q[i].0[CENTRE])).collect();
        let at_knot = |basis: &Vec<f64>| {
            let mut sum = [0.0; 5];
            for (q, factor) in own.iter().zip(basis) {
                (0..5).for_each(|i| sum[i] += factor * q[i]);
            }
            sum
        };
        Self { xi, knots, central: knots.bases.iter().map(at_knot).collect() }
    }

    fn at_knot(&self, knot: usize) -> Along<Net> {
        let mut sum = [Net::ZERO; 5];
        for (q, factor) in self.xi.iter().zip(&self.knots.bases[knot]).filter(|(_, f)| **f != 0.0) {
            (0..5).for_each(|i| sum[i] = sum[i] + q[i] * *factor);
        }
        sum
    }

    /// λ at each ray's witness, times a factor that varies little over the block.
    pub fn at_witness(&self, witness: &Witness) -> Along<Net> {
        let ratio = match witness {
            Witness::Start => return self.xi[0],
            Witness::End => return self.xi[self.xi.len() - 1],
            Witness::Valley(ratio) => *ratio,
        };
        let rest = Net::splat(1.0) / (ratio + 1.0);
        let (t, mut power, mut sum) = (ratio * rest, Net::splat(1.0), [Net::ZERO; 5]);
        for q in self.xi {
            (0..5).for_each(|i| sum[i] = sum[i] * rest + q[i] * power);
            power = power * t;
        }
        sum
    }

    /// The sheet on which the central ray is at about `s`, near this knot, by Newton's method.
    pub fn sheet(&self, s: f64, knot: usize, resolution: f64) -> Option<Sheet> {
        let (mut s, t) = (Net::splat(s), self.knots.places[knot]);
        let mut witness = match knot {
            0 => Witness::Start,
            _ if knot + 1 == self.central.len() => Witness::End,
            _ => Witness::Valley(Net::splat(t / (1.0 - t))),
        };
        for _ in 0..NEWTON_STEPS {
            let (step, is_settled) = if let Witness::Valley(ratio) = &mut witness {
                let [step, turn] = self.towards_double_root(s, *ratio);
                let rest = Net::splat(1.0) / (*ratio + 1.0);
                let t = *ratio * rest * (Net::splat(1.0) - rest * turn);
                *ratio = t / (Net::splat(1.0) - t);
                (step, turn.is_within(SETTLED_TURN))
            } else {
                let q = self.at_witness(&witness);
                (value(&q, s) / slope(&q, s), true)
            };
            s = s - step;
            if is_settled && step.is_within(resolution) {
                return Some(Sheet { s, witness });
            }
        }
        None
    }

    /// What to take from s, and from t in units of t (1 − t), to bring λ and its derivative in t to zero.
    ///
    /// It seeks the t at which the distance to λ's root along the ray is stationary. That distance,
    /// unlike λ itself, has no factor that grows as a high power of r.
    fn towards_double_root(&self, s: Net, r: Net) -> [Net; 2] {
        // λ and its slope in s, each with its derivative in r and half its second.
        let (mut p, mut q) = ([Net::ZERO; 3], [Net::ZERO; 3]);
        for xi in self.xi.iter().rev() {
            p = [p[0] * r + value(xi, s), p[1] * r + p[0], p[2] * r + p[1]];
            q = [q[0] * r + slope(xi, s), q[1] * r + q[0], q[2] * r + q[1]];
        }
        let inverse = Net::splat(1.0) / q[0];
        let distance = p[0] * inverse;
        let by_r = (p[1] - distance * q[1]) * inverse;
        let half_by_rr = (p[2] - by_r * q[1] - distance * q[2]) * inverse;
        let by_t = by_r * r;
        let by_tt = (half_by_rr + by_r / (r + 1.0)) * r * r * 2.0;
        let turn = (by_t / by_tt).map(|turn| turn.clamp(-LONGEST_TURN, LONGEST_TURN));
        [distance - turn * (by_t - by_tt * turn * 0.5), turn]
    }

    /// Whether the sheet is on the region's surface: but for the witness, `sense` × λ is positive.
    pub fn is_surface(&self, sheet: &Sheet, sense: f64) -> bool {
        let mut xi: Vec<Net> = self.xi.iter().map(|q| value(q, sheet.s) * sense).collect();
        match sheet.witness {
            Witness::Start => drop(xi.remove(0)),
            Witness::End => drop(xi.pop()),
            Witness::Valley(ratio) => (0..2).for_each(|_| deflate(&mut xi, ratio)),
        }
        self.knots.is_positive(xi)
    }

    /// Whether `sense` × λ is positive for every t, over `length` before `end`. At `end` itself it is
    /// not tested.
    pub fn is_inside(&self, sense: f64, end: Net, length: f64) -> bool {
        self.is_inside_by_halves(sense, end, length, INSIDE_HALVINGS)
    }

    fn is_inside_by_halves(&self, sense: f64, end: Net, length: f64, halvings: usize) -> bool {
        let from = end - length;
        let xi: Vec<[Net; 5]> =
            self.xi.iter().map(|q| on_stretch(q, sense, from, length)).collect();
        let holds = |i: usize| self.knots.is_positive(xi.iter().map(|c| c[i]).collect());
        let half = |end| self.is_inside_by_halves(sense, end, 0.5 * length, halvings - 1);
        holds(0)
            && ([3, 2, 1].into_iter().all(holds)
                || (halvings > 0 && half(end) && half(end - 0.5 * length)))
    }

    /// Whether `sense` × λ is positive for every t at `s`.
    pub fn is_inside_at(&self, sense: f64, s: Net) -> bool {
        self.knots.is_positive(self.xi.iter().map(|q| value(q, s) * sense).collect())
    }

    /// Whether `sense` × λ is negative for some t, over `length` before `end`. If the rays enter the
    /// region at `end`, `entry` is λ at their witness.
    pub fn is_outside(
        &self,
        sense: f64,
        end: Net,
        length: f64,
        entry: Option<&Along<Net>>,
    ) -> bool {
        // The stretches in doubt, by how far they stop short of the end, and their halvings.
        let mut open = vec![(0.0, 0)];
        while let Some((short, halvings)) = open.pop() {
            let length = length / f64::from(1 << halvings);
            let from = end - (short + length);
            let is_cleared = |q: &Along<Net>, count: usize| {
                on_stretch(q, -sense, from, length)[..count].iter().all(|c| c.lower() > 0.0)
            };
            let is_at_entry = entry.is_some() && short == 0.0;
            if entry.is_some_and(|q| is_cleared(q, 5 - usize::from(is_at_entry))) {
                continue;
            }
            let knot = (!is_at_entry).then(|| self.surest(sense, from.0[CENTRE], length)).flatten();
            if knot.is_some_and(|knot| is_cleared(&self.at_knot(knot), 5)) {
                continue;
            }
            if halvings == OUTSIDE_HALVINGS {
                return false;
            }
            open.extend([(short + 0.5 * length, halvings + 1), (short, halvings + 1)]);
        }
        true
    }

    /// The knot at which `sense` × λ is most evenly negative over a stretch of the central ray.
    fn surest(&self, sense: f64, from: f64, length: f64) -> Option<usize> {
        let (mut surest, mut best) = (None, 0.0);
        for (q, knot) in self.central.iter().zip(0..) {
            if sense * value(q, from) < 0.0 && sense * value(q, from + length) < 0.0 {
                let c = on_stretch(q, -sense, from, length);
                let evenness = c.into_iter().fold(f64::MAX, f64::min) / c.iter().sum::<f64>();
                if evenness > best {
                    (surest, best) = (Some(knot), evenness);
                }
            }
        }
        surest
    }
}
