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
        let degree = polynomial.0.len() - 1;
        let factors = inverse_binomials(degree, degree as i64 / 2);
        let control = polynomial.0.iter().zip(factors);
        let control = control.map(|(c, factor)| c.times(&Approx::rounded(factor, degree)));
        isolate(control.collect(), 0.0, 1.0, 0, &mut roots).map(|()| roots)
    }

    fn control(polynomial: &Bernstein<Self>, exponent: i64, divisor: f64) -> Vec<f64> {
        let degree = polynomial.0.len() - 1;
        let shift = degree as i64 / 2;
        let terms = polynomial.0.iter().zip(inverse_binomials(degree, shift));
        terms.map(|(c, f)| times_power_of_two(c.value * f / divisor, exponent - shift)).collect()
    }
}

fn isolate(
    mut control: Row<Approx>,
    low: f64,
    high: f64,
    depth: u32,
    roots: &mut Vec<f64>,
) -> Option<()> {
    // An uncertain end stays an end, however often the interval is split.
    control.first()?.sign()?;
    control.last()?.sign()?;
    match Signs::of(&control).map(|signs| (signs.variations(), signs.first())) {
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
    let half = Approx::exact(0.5);
    let before = split(&mut control, |a, b| a.plus(b).times(&half));
    control[0].sign().filter(|sign| *sign != 0)?;
    let middle = 0.5 * (low + high);
    isolate(before, low, middle, depth + 1, roots)?;
    isolate(control, middle, high, depth + 1, roots)
}
