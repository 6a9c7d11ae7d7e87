//! Root isolation by subdivision in `f64`, which gives up wherever a sign is uncertain.

use super::{Decide, Roots, Signs, refine};
use crate::geometry::bernstein::{Bernstein, Row, inverse_binomials, split};
use crate::geometry::scalar::{Approx, Scalar, times_power_of_two};

/// Errors above this share of the largest coefficient would show in the digits of a root.
const ROOT_ACCURACY: f64 = 1e-9;
const MAX_DEPTH: u32 = 48;

impl Decide for Approx {
    fn sign(&self) -> Option<i8> {
        Approx::sign(*self)
    }

    /// Every root that is found this way is simple, so it is a crossing.
    fn roots(polynomial: &Bernstein<Self>, _: Roots) -> Option<Vec<f64>> {
        let mut roots = Vec::new();
        if Signs::of(&polynomial.0).is_some_and(|signs| signs.variations() == 0) {
            return Some(roots);
        }
        isolate(&mut unscaled(polynomial), 0.0, 1.0, 0, &mut roots).map(|()| roots)
    }

    fn control(polynomial: &Bernstein<Self>, exponent: i64, divisor: f64) -> Vec<f64> {
        let degree = polynomial.0.len() - 1;
        let shift = degree as i64 / 2;
        let terms = polynomial.0.iter().zip(inverse_binomials(degree, shift));
        let share = divisor.recip();
        let mut control = Vec::with_capacity(degree + 1);
        control
            .extend(terms.map(|(c, f)| times_power_of_two(c.value * f * share, exponent - shift)));
        control
    }
}

/// The ordinary coefficients, times a power of two.
fn unscaled(polynomial: &Bernstein<Approx>) -> Row<Approx> {
    let degree = polynomial.0.len() - 1;
    let mut control = Row::from_slice(&polynomial.0);
    for (c, factor) in control.iter_mut().zip(inverse_binomials(degree, degree as i64 / 2)) {
        *c = c.times(&Approx::rounded(factor, degree));
    }
    control
}

/// `Some(true)` if the polynomial takes both signs in (0, 1), and `Some(false)` if it has no root there.
pub fn changes_sign(polynomial: &Bernstein<Approx>) -> Option<bool> {
    fn search(mut control: Row<Approx>, depth: u32) -> Option<bool> {
        match Signs::of(&control).map(|signs| signs.variations()) {
            Some(0) => return Some(false),
            Some(count) if count % 2 == 1 => return Some(true),
            _ if control[0].sign()? * control.last()?.sign()? < 0 => return Some(true),
            _ if depth == MAX_DEPTH => return None,
            _ => {}
        }
        let before = halve(&mut control)?;
        Some(search(before, depth + 1)? || search(control, depth + 1)?)
    }
    polynomial
        .0
        .iter()
        .any(|c| c.sign().is_some_and(|sign| sign != 0))
        .then(|| search(unscaled(polynomial), 0))?
}

/// Leaves the second half and returns the first, unless there may be a root between them.
fn halve(control: &mut [Approx]) -> Option<Row<Approx>> {
    let before = split(control, Approx::mean);
    control[0].sign().filter(|sign| *sign != 0).map(|_| before)
}

fn isolate(
    control: &mut [Approx],
    low: f64,
    high: f64,
    depth: u32,
    roots: &mut Vec<f64>,
) -> Option<()> {
    // An uncertain end stays an end, however often the interval is split.
    control.first()?.sign()?;
    control.last()?.sign()?;
    match Signs::of(control).map(|signs| (signs.variations(), signs.first())) {
        Some((0, _)) => return Some(()),
        Some((1, first)) => {
            let largest = control.iter().map(|c| c.value.abs()).fold(0.0, f64::max);
            let values: Row<f64> = control.iter().map(|c| c.value).collect();
            let accurate = control.iter().all(|c| c.error <= ROOT_ACCURACY * largest);
            return accurate.then(|| roots.push(refine(&values, first, low, high)));
        }
        _ if depth == MAX_DEPTH => return None,
        _ => {}
    }
    let mut before = halve(control)?;
    let middle = 0.5 * (low + high);
    isolate(&mut before, low, middle, depth + 1, roots)?;
    isolate(control, middle, high, depth + 1, roots)
}
