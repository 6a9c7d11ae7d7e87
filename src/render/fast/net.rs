//! A smooth function of the pixel, sampled over a square block.

use std::ops::{Add, Div, Mul, Sub};

use crate::geometry::algebra::bernstein::split;

const LANES: usize = 12;
/// The first samples are a grid of 3 × 3, by rows.
pub const GRID: usize = 9;
/// The sample at the block's centre.
pub const CENTRE: usize = 4;
/// Where a cubic is furthest from the parabola through −1, 0 and 1.
const WORST: f64 = 0.577;
/// Where the samples are, in the block taken as [−1, 1]². Those after the grid check it.
pub const PLACES: [Net; 2] = [
    Net([-1.0, 0.0, 1.0, -1.0, 0.0, 1.0, -1.0, 0.0, 1.0, WORST, -WORST, -WORST]),
    Net([-1.0, -1.0, -1.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0, WORST, WORST, -WORST]),
];
/// A biquadratic strays beyond its values on the grid by at most 0.28 of their range.
const OVERSHOOT: f64 = 0.3;
/// A polynomial in t that needs more halvings than this to show its sign is nearly zero somewhere.
const MAX_HALVINGS: usize = 6;

/// Those of degree 4 or less in two variables. They are kept by degree, and then by the power of y.
pub const MONOMIALS: usize = 15;

#[derive(Clone, Copy)]
pub struct Net(pub [f64; LANES]);

impl Net {
    pub const ZERO: Self = Self::splat(0.0);

    #[inline(always)]
    pub const fn splat(value: f64) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    pub fn map(mut self, f: impl Fn(f64) -> f64) -> Self {
        for value in &mut self.0 {
            *value = f(*value);
        }
        self
    }

    /// Bounds over the whole block. They are NaN if a sample is.
    #[inline(always)]
    pub fn bounds(self) -> (f64, f64) {
        let [mut least, mut most] = [[self.0[0], self.0[1]]; 2];
        let mut sum = [0.0; 2];
        for pair in self.0.chunks_exact(2) {
            for i in 0..2 {
                least[i] = if pair[i] < least[i] { pair[i] } else { least[i] };
                most[i] = if pair[i] > most[i] { pair[i] } else { most[i] };
                sum[i] += pair[i];
            }
        }
        let least = if least[0] < least[1] { least[0] } else { least[1] };
        let most = if most[0] > most[1] { most[0] } else { most[1] };
        let margin = OVERSHOOT * (most - least) + 0.0 * (sum[0] + sum[1]);
        (least - margin, most + margin)
    }

    #[inline(always)]
    pub fn lower(self) -> f64 {
        self.bounds().0
    }

    #[inline(always)]
    pub fn upper(self) -> f64 {
        self.bounds().1
    }

    /// 1 or −1, if it has one sign all over the block.
    #[inline]
    pub fn sign(self) -> Option<f64> {
        let (lower, upper) = self.bounds();
        (lower > 0.0 || upper < 0.0).then(|| lower.signum())
    }

    /// Whether every sample is nearer to zero than `limit`.
    #[inline]
    pub fn is_within(self, limit: f64) -> bool {
        self.0.iter().all(|value| value.abs() < limit)
    }

    /// The biquadratic through the grid, as `patch.frag` has it.
    pub fn interpolated(self) -> Self {
        let parabola =
            |[a, b, c]: [Self; 3], x: Self| b + x * ((c - a) * 0.5 + x * ((a + c) * 0.5 - b));
        let row =
            |row: usize| parabola([0, 1, 2].map(|i| Self::splat(self.0[3 * row + i])), PLACES[0]);
        parabola([0, 1, 2].map(row), PLACES[1])
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $operator:tt) => {
        impl $name for Net {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                let mut result = Self::ZERO;
                for i in 0..LANES {
                    result.0[i] = self.0[i] $operator other.0[i];
                }
                result
            }
        }

        impl $name<f64> for Net {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                self $operator Self::splat(other)
            }
        }
    };
}

operator!(Add, add, +);
operator!(Sub, sub, -);
operator!(Mul, mul, *);
operator!(Div, div, /);

#[inline]
pub fn monomial(degree: usize, y: usize) -> usize {
    degree * (degree + 1) / 2 + y
}

#[inline(always)]
pub fn monomials(variables: [Net; 2]) -> [Net; MONOMIALS] {
    let mut monomials = [Net::splat(1.0); MONOMIALS];
    for degree in 1..5 {
        for y in 0..=degree {
            monomials[monomial(degree, y)] = monomials[monomial(degree - 1, y.min(degree - 1))]
                * variables[usize::from(y == degree)];
        }
    }
    monomials
}

/// One ray's number, or a block's.
pub trait Lanes: Copy + Add<Output = Self> + Mul<Output = Self> + Mul<f64, Output = Self> {
    fn least(self) -> f64;
}

impl Lanes for f64 {
    #[inline(always)]
    fn least(self) -> f64 {
        self
    }
}

impl Lanes for Net {
    #[inline(always)]
    fn least(self) -> f64 {
        self.lower()
    }
}

/// Whether the polynomial with these Bernstein coefficients is positive on [0, 1], all over the block.
pub fn is_positive(coefficients: &mut [Net]) -> bool {
    // The least of each coefficient makes one polynomial below them all, which is most often enough.
    let mut below: Vec<f64> = coefficients.iter().map(|net| net.lower()).collect();
    shows_positive(&mut below, MAX_HALVINGS) || shows_positive(coefficients, MAX_HALVINGS)
}

fn shows_positive<T: Lanes>(coefficients: &mut [T], halvings: usize) -> bool {
    let holds = |c: &T| c.least() > 0.0;
    let [first, inner @ .., last] = &*coefficients else { return coefficients.iter().all(holds) };
    if !holds(first) || !holds(last) {
        return false;
    }
    inner.iter().all(holds)
        || (halvings > 0 && {
            let mut before = split(coefficients, |a, b| (*a + *b) * 0.5);
            shows_positive(&mut before, halvings - 1) && shows_positive(coefficients, halvings - 1)
        })
}
