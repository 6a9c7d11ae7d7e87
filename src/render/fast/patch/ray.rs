//! Quartics along a ray, and where one ray first crosses the region that some values of t bound.

use crate::render::fast::net::Lanes;

/// The coefficients of 1, s, s², s³ and s⁴.
pub type Along<T> = [T; 5];

/// A ray that needs more jumps than this grazes the surface.
const MAX_JUMPS: usize = 12;
const MAX_STEPS: usize = 24;

#[inline(always)]
pub fn value<T: Lanes>(q: &Along<T>, s: T) -> T {
    (((q[4] * s + q[3]) * s + q[2]) * s + q[1]) * s + q[0]
}

#[inline(always)]
pub fn slope<T: Lanes>(q: &Along<T>, s: T) -> T {
    ((q[4] * s * 4.0 + q[3] * 3.0) * s + q[2] * 2.0) * s + q[1]
}

/// The expansion about `s`.
#[inline(always)]
fn shifted<T: Lanes>(mut q: Along<T>, s: T) -> Along<T> {
    for start in 0..4 {
        for i in (start..4).rev() {
            q[i] = q[i] + q[i + 1] * s;
        }
    }
    q
}

/// The Bernstein coefficients of `factor` × q on a stretch of the ray.
#[inline(always)]
pub fn on_stretch<T: Lanes>(q: &Along<T>, factor: f64, from: T, length: f64) -> [T; 5] {
    let (q, squared) = (shifted(*q, from), length * length);
    let scales = [1.0, length / 4.0, squared / 6.0, squared * length / 4.0, squared * squared];
    let mut c = q;
    for i in 0..5 {
        c[i] = q[i] * (factor * scales[i]);
    }
    for start in 0..4 {
        for i in (start..4).rev() {
            c[i + 1] = c[i + 1] + c[i];
        }
    }
    c
}

/// Where `factor` × q, which is negative at `from`, has its first root before `to`. It takes the steps
/// of `negativeUntil` in `quartic.glsl`.
fn first_root(q: &Along<f64>, factor: f64, (from, to): (f64, f64), resolution: f64) -> Option<f64> {
    if from >= to {
        return None;
    }
    let (mut c, mut s, mut reach) = (shifted(q.map(|c| factor * c), from), from, to - from);
    for _ in 0..MAX_STEPS {
        let bend = c[2] + (reach * (0.5 * c[3]).max(c[3] + reach * c[4])).max(0.0);
        let divisor = c[1] + (c[1] * c[1] - 4.0 * bend * c[0]).sqrt();
        let step = if divisor > 0.0 { (-2.0 * c[0] / divisor).max(0.0).min(reach) } else { reach };
        (c, s, reach) = (shifted(c, step), s + step, 3.0 * step);
        if s >= to || step < resolution {
            break;
        }
    }
    (s < to).then_some(s)
}

/// A place on the ray, and the knot at which λ is zero there.
pub type Root = (f64, usize);

/// Where `sense` × λ first is positive at every knot. An error if that is not soon known.
pub fn enter(
    knots: &[Along<f64>],
    sense: f64,
    (from, to): (f64, f64),
    resolution: f64,
) -> Result<Option<Root>, ()> {
    let (mut s, mut last) = (from, None);
    for _ in 0..MAX_JUMPS {
        // The witness is the knot that looks furthest from its root.
        let (mut witness, mut furthest) = (None, 0.0);
        for (q, index) in knots.iter().zip(0..) {
            let here = sense * value(q, s);
            if here < 0.0 {
                let distance = -here / (sense * slope(q, s)).max(-here / (to - from));
                if distance > furthest {
                    (witness, furthest) = (Some(index), distance);
                }
            }
        }
        let Some(index) = witness else { return last.map(Some).ok_or(()) };
        let Some(root) = first_root(&knots[index], sense, (s, to), resolution) else {
            return Ok(None);
        };
        (s, last) = (root + resolution, Some((root, index)));
    }
    Err(())
}

/// Where `sense` × λ first is negative at some knot.
pub fn leave(
    knots: &[Along<f64>],
    sense: f64,
    (from, mut to): (f64, f64),
    resolution: f64,
) -> Option<Root> {
    let mut first = None;
    for (q, index) in knots.iter().zip(0..) {
        if on_stretch(q, sense, from, to - from).iter().any(|c| *c < 0.0)
            && let Some(root) = first_root(q, -sense, (from, to), resolution)
        {
            (to, first) = (root, Some((root, index)));
        }
    }
    first
}
