//! Where a polynomial vanishes in (0, 1): quickly in `f64` when that is certain, else exactly.

mod exact;
mod filtered;
mod gcd;

pub use filtered::changes_sign;

use super::bernstein::{Bernstein, inverse_binomials};
use super::scalar::Scalar;

/// Which roots to find.
#[derive(Clone, Copy, PartialEq)]
pub enum Roots {
    /// Those of odd multiplicity.
    Crossings,
    All,
}

/// A number type whose signs can be read. `None` means that rounding hides the answer.
pub trait Decide: Scalar {
    fn sign(&self) -> Option<i8>;

    /// The roots in (0, 1), ascending. The zero polynomial has none.
    fn roots(polynomial: &Bernstein<Self>, which: Roots) -> Option<Vec<f64>>;

    /// The ordinary Bernstein coefficients, times 2^`exponent` / `divisor`.
    fn control(polynomial: &Bernstein<Self>, exponent: i64, divisor: f64) -> Vec<f64>;
}

/// How the signs of a polynomial's coefficients run, without the zeros.
pub struct Signs {
    first: i8,
    variations: usize,
}

impl Signs {
    pub fn of<T: Decide>(coefficients: &[T]) -> Option<Self> {
        let (mut signs, mut last) = (Self { first: 0, variations: 0 }, 0);
        for coefficient in coefficients {
            match coefficient.sign()? {
                0 => {}
                sign if last == 0 => (signs.first, last) = (sign, sign),
                sign => {
                    (signs.variations, last) = (signs.variations + usize::from(sign != last), sign)
                }
            }
        }
        Some(signs)
    }

    /// The polynomial's sign just after t = 0, or 0 if it vanishes everywhere.
    pub fn first(&self) -> i8 {
        self.first
    }

    /// By Descartes' rule, 0 or 1 here is the number of roots.
    pub fn variations(&self) -> usize {
        self.variations
    }
}

/// The root in (`low`, `high`) of a polynomial whose coefficients there change sign once, which
/// makes the root well conditioned. Newton's steps are taken while they stay in the bracket and shrink.
/// `control` is overwritten.
fn refine(control: &mut [f64], first_sign: i8, low: f64, high: f64) -> f64 {
    let crossing = control.iter().position(|c| c * f64::from(first_sign) < 0.0).unwrap_or(1).max(1);
    // The control polygon's own crossing is near the root.
    let (last, next) = (control[crossing - 1].abs(), control[crossing].abs());
    let share = if last > 0.0 && next > 0.0 { last / (last + next) } else { 0.5 };
    let mut t = ((crossing - 1) as f64 + share.clamp(0.01, 0.99)) / (control.len() - 1) as f64;
    let (mut before, mut after, mut last_step) = (0.0, 1.0, 1.0);
    let degree = control.len() - 1;
    let largest = control.iter().fold(0.0, |largest: f64, c| largest.max(c.abs()));
    for (c, inverse) in control.iter_mut().zip(inverse_binomials(degree, degree as i64 / 2)) {
        *c = *c / largest / inverse;
    }
    while after - before > f64::EPSILON / 2.0 {
        let (value, slope) = horner(control, t);
        *(if value * f64::from(first_sign) > 0.0 { &mut before } else { &mut after }) = t;
        let (next, step) = (t - value / slope, (value / slope).abs());
        if !((before..=after).contains(&next) && step <= 0.5 * last_step) {
            (t, last_step) = (0.5 * (before + after), after - before);
        } else if step <= 1e-9 * t.min(1.0 - t) {
            // The error is now about the square of that step.
            t = next;
            break;
        } else {
            (t, last_step) = (next, step);
        }
    }
    (low + (high - low) * t).clamp(f64::MIN_POSITIVE, 1.0f64.next_down())
}

/// A polynomial's value and slope at `t`, both times one positive factor, from its scaled coefficients.
fn horner(scaled: &[f64], t: f64) -> (f64, f64) {
    // In powers of t / (1 − t), or of its inverse if that is smaller.
    let inverse = t.max(1.0 - t).recip();
    let ratio = t.min(1.0 - t) * inverse;
    let step = |(value, slope): (f64, f64), c: &f64| (value * ratio + c, slope * ratio + value);
    let (sign, (value, slope)) = if t <= 0.5 {
        (1.0, scaled.iter().rev().fold((0.0, 0.0), step))
    } else {
        (-1.0, scaled.iter().fold((0.0, 0.0), step))
    };
    (value, sign * inverse * (slope * inverse - (scaled.len() - 1) as f64 * value))
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;

    use super::*;
    use crate::geometry::algebra::scalar::Approx;

    /// The product of (denominator · t − numerator).
    fn with_roots<T: Scalar>(roots: &[(i32, i32)]) -> Bernstein<T> {
        roots.iter().fold(Bernstein::from_control(&[T::integer(1)]), |product, &(n, d)| {
            &product * &Bernstein::from_control(&[T::integer(-n), T::integer(d - n)])
        })
    }

    fn assert_close(found: Vec<f64>, expected: &[f64]) {
        assert_eq!(found.len(), expected.len(), "{found:?}");
        assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-13), "{found:?}");
    }

    #[test]
    fn multiple_roots_are_told_from_crossings() {
        let roots = [(1, 3), (1, 3), (1, 2), (5, 7), (5, 7), (5, 7), (0, 1), (1, 1), (3, 2)];
        let polynomial = with_roots::<BigInt>(&roots);
        assert_close(BigInt::roots(&polynomial, Roots::Crossings).unwrap(), &[0.5, 5.0 / 7.0]);
        assert_close(BigInt::roots(&polynomial, Roots::All).unwrap(), &[1. / 3., 0.5, 5. / 7.]);
        assert_eq!(Approx::roots(&with_roots(&roots[..2]), Roots::Crossings), None);
    }

    #[test]
    fn roots_closer_than_f64_can_tell_are_both_found() {
        let polynomial =
            with_roots::<BigInt>(&[(333_333_333, 1_000_000_000), (333_333_334, 1_000_000_003)]);
        assert_eq!(BigInt::roots(&polynomial, Roots::Crossings).unwrap().len(), 2);
    }

    #[test]
    fn simple_roots_need_no_big_integers() {
        let polynomial = with_roots::<Approx>(&[(1, 10), (3, 10), (9, 10)]);
        assert_close(Approx::roots(&polynomial, Roots::All).unwrap(), &[0.1, 0.3, 0.9]);
    }
}
