//! λ, or a factor of it, over a slice's plane, and what limits its region within a block.

use crate::geometry::algebra::bernstein::binomials;
use crate::geometry::region::{POWERS, Quartic};
use crate::render::fast::knots::{Knots, deflate};
use crate::render::fast::net::{CENTRE, MONOMIALS, Net, monomial};

const NEWTON_STEPS: usize = 8;
/// Changes of log r: the longest, and one after which the valley's depth is right to its fourth power.
const LONGEST_TURN: f64 = 0.5;
const SETTLED_TURN: f64 = 1e-3;
/// Where λ at every knot is over this share of its terms, it most likely has no valley near zero.
const HIGH_GROUND: f64 = 0.25;

/// What holds all over a block.
pub enum Shown {
    Outside,
    /// It is inside wherever `limit` is positive.
    Inside {
        negative: bool,
        limit: Option<Net>,
    },
}

pub struct Plane {
    /// λ's coefficients times their binomials, less those at its ends that are always zero.
    xi: Vec<[f64; MONOMIALS]>,
    /// How many of the monomials any of them has.
    terms: usize,
    knots: Knots,
}

impl Plane {
    pub fn new(xi: &[Quartic]) -> Option<Self> {
        let is_live = |quartic: &Quartic| *quartic != Quartic::ZERO;
        let (first, last) = (xi.iter().position(is_live)?, xi.iter().rposition(is_live)?);
        let binomials = binomials::<f64>(xi.len() - 1);
        let scaled = |j: usize| {
            let mut terms = [0.0; MONOMIALS];
            for term in Quartic::terms_in(2) {
                let [x, y, _] = POWERS[term];
                terms[monomial(x + y, y)] = xi[j].0[term] * binomials[j];
            }
            terms
        };
        let xi: Vec<_> = (first..=last).map(scaled).collect();
        let used = |terms: &[f64; MONOMIALS]| terms.iter().rposition(|c| *c != 0.0);
        let terms = 1 + xi.iter().filter_map(used).max()?;
        Some(Self { xi, terms, knots: Knots::new(last - first, 1) })
    }

    /// `None` if the block has a corner of the region, or is too large to tell. `needed` gains the
    /// functions that were met on the way, and are positive wherever the block is inside.
    pub fn judge(&self, monomials: &[Net; MONOMIALS], needed: &mut Vec<Net>) -> Option<Shown> {
        let over_block = |terms: &[f64; MONOMIALS]| {
            let mut sum = Net::splat(terms[0]);
            for i in 1..self.terms {
                sum = sum + monomials[i] * terms[i];
            }
            sum
        };
        let last = self.xi.len() - 1;
        let ends = [over_block(&self.xi[0]).sign(), over_block(&self.xi[last]).sign()];
        if let [Some(start), Some(end)] = ends
            && start != end
        {
            return Some(Shown::Outside);
        }
        let mut xi: Vec<Net> = self.xi.iter().map(over_block).collect();
        let Some(sense) = ends[0].or(ends[1]) else {
            let is_refuted = |sense: f64| {
                let (knot, share) = self.lowest_knot(&xi, sense);
                share < 0.0 && (self.at_knot(&xi, knot) * sense).upper() < 0.0
            };
            return (is_refuted(1.0) && is_refuted(-1.0)).then_some(Shown::Outside);
        };
        xi.iter_mut().for_each(|c| *c = *c * sense);
        let inside = |limit: Option<Net>| Some(Shown::Inside { negative: sense < 0.0, limit });
        let open = ends.iter().position(Option::is_none).map(|end| end * last);
        needed.extend(open.map(|j| xi[j]));
        let is_plain = xi.iter().enumerate().all(|(j, c)| Some(j) == open || c.lower() > 0.0);
        if is_plain {
            return inside(open.map(|j| xi[j]));
        }
        let (knot, lowest) = self.lowest_knot(&xi, 1.0);
        let low = self.at_knot(&xi, knot);
        match low.sign() {
            Some(-1.0) => return Some(Shown::Outside),
            Some(_) => {}
            None => needed.push(low),
        }
        if let Some(j) = open {
            let mut rest = xi.clone();
            rest.remove(j);
            if self.knots.is_positive(rest) {
                return inside(Some(xi[j]));
            }
        }
        let (is_high, may_be_whole) = (lowest > HIGH_GROUND, open.is_none() && lowest > 0.0);
        if is_high && may_be_whole && self.knots.is_positive(xi.clone()) {
            return inside(None);
        }
        // Beside an open end, the valley's depth must be a bound on that end too.
        let t = self.knots.places[knot];
        let power = open.unwrap_or(((last as f64 * t).round() as usize).min(last - 1).max(1));
        let whole =
            |xi| inside(None).filter(|_| !is_high && may_be_whole && self.knots.is_positive(xi));
        let Some((ratio, depth)) = valley(&xi, t / (1.0 - t), power) else {
            return whole(xi);
        };
        let sign = depth.sign();
        if sign == Some(-1.0) {
            return Some(Shown::Outside);
        }
        needed.extend(sign.is_none().then_some(depth));
        // Raised to its valley, λ has a double root there, and must be positive elsewhere.
        let mut rest = xi.clone();
        rest[power] = rest[power] - depth;
        (0..2).for_each(|_| deflate(&mut rest, ratio));
        if self.knots.is_positive(rest) {
            return inside(sign.is_none().then_some(depth));
        }
        sign.and_then(|_| whole(xi))
    }

    fn at_knot(&self, xi: &[Net], knot: usize) -> Net {
        let mut sum = Net::ZERO;
        for (c, factor) in xi.iter().zip(&self.knots.bases[knot]) {
            sum = sum + *c * *factor;
        }
        sum
    }

    /// The inner knot at which `sense` × λ is the least share of its terms at the block's centre, and that share.
    fn lowest_knot(&self, xi: &[Net], sense: f64) -> (usize, f64) {
        let mut lowest = (1, f64::MAX);
        let inner = self.knots.bases[..self.knots.bases.len() - 1].iter().enumerate().skip(1);
        for (knot, basis) in inner {
            let (mut sum, mut size) = (0.0, 0.0);
            for (c, factor) in xi.iter().zip(basis) {
                let term = c.0[CENTRE] * factor;
                (sum, size) = (sum + term, size + term.abs());
            }
            if sense * sum < lowest.1 * size {
                lowest = (knot, sense * sum / size);
            }
        }
        lowest
    }
}

/// The r near `guess` at which Σ cⱼ rʲ over r to this `power` is least, and that least value. It is
/// found by Newton's method in log r.
fn valley(xi: &[Net], guess: f64, power: usize) -> Option<(Net, Net)> {
    let (mut r, m) = (Net::splat(guess), power as f64);
    for _ in 0..NEWTON_STEPS {
        // The sum, its derivative, and half its second.
        let mut p = [Net::ZERO; 3];
        for c in xi.iter().rev() {
            p = [p[0] * r + *c, p[1] * r + p[0], p[2] * r + p[1]];
        }
        let slope = p[1] * r - p[0] * m;
        let bend = (p[2] * r * 2.0 + p[1] * (1.0 - 2.0 * m)) * r + p[0] * (m * m);
        if !bend.0.iter().all(|bend| *bend > 0.0) {
            return None;
        }
        let turn = (slope / bend).map(|turn| turn.clamp(-LONGEST_TURN, LONGEST_TURN));
        let next = r * (turn * (turn * 0.5 - 1.0) + 1.0);
        if turn.is_within(SETTLED_TURN) {
            let scale = (0..power).fold(Net::splat(1.0), |scale, _| scale * r);
            return Some((next, (p[0] - slope * turn * 0.5) / scale));
        }
        r = next;
    }
    None
}
