//! The uniform block `Table` of `field.glsl`.

use glam::{DVec3, DVec4, Vec4};

use crate::geometry::RegionKind;
use crate::geometry::algebra::bernstein::{Row, split};
use crate::geometry::region::{Field, Quartic};
use crate::render::batch::append_floats;
use crate::shader::Specialisation;

/// A tip further than this from the point, in units of the curve's size, is a poor centre.
const TIP_REACH: f64 = 2.0;
/// The share of its terms that a difference needs, to stand clear of rounding in `f32`.
const SIGNAL: f64 = 3e-4;

pub fn build(
    fields: &[Field],
    xi: &[Vec<Quartic>],
    kind: RegionKind,
    curves: Specialisation,
) -> Vec<Vec4> {
    let mut table = Vec::new();
    for (field, xi) in fields.iter().zip(xi) {
        append_rows(&mut table, field, xi, kind, curves);
        if curves.knots() > 0 {
            append_velocity(&mut table, field, xi, curves);
        }
    }
    table
}

/// Each row is expanded about the tip at its own end of the curve. It vanishes there to high
/// order, and about any other centre its terms would cancel in `f32`.
fn append_rows(
    table: &mut Vec<Vec4>,
    field: &Field,
    xi: &[Quartic],
    kind: RegionKind,
    curves: Specialisation,
) {
    let live: Vec<usize> = (0..xi.len()).filter(|j| xi[*j] != Quartic::ZERO).collect();
    let rows = curves.rows();
    for row in 0..rows {
        // An end that is not flat needs no row, and its jet is the more accurate.
        let index = match (curves.condition.is_exact(), flat_ends(xi)) {
            (true, [true, false]) => live.first(),
            (true, [false, true]) => live.last(),
            _ if row + 1 == rows => live.last(),
            _ => live.get(row).or(live.last()),
        };
        let at_end = match kind {
            RegionKind::Xi(j) => 2 * j >= curves.coefficients(),
            _ => index.is_some_and(|j| 2 * j >= xi.len()),
        };
        let tip = field.tip(at_end).filter(|tip| tip.length() <= TIP_REACH);
        let centre = tip.unwrap_or(DVec3::ZERO).as_vec3();
        // If λ is zero for every displacement, all of space is inside.
        let quartic = index.map_or(Quartic::ONE, |j| xi[*j].about(centre.as_dvec3()).normalised());
        append_floats(table, quartic.0);
        table.push(centre.extend(0.0));
    }
}

/// Where λ is always zero at an end, `f32` sees only noise near it. The velocity then covers the
/// rest of the curve, and a row stands for the end.
fn append_velocity(table: &mut Vec<Vec4>, field: &Field, xi: &[Quartic], curves: Specialisation) {
    let (velocity, weights) = field.velocity(curves.order());
    let mut control: Row<(DVec4, f64)> = velocity.into_iter().zip(weights).collect();
    let [skip_start, skip_end] = [false, true].map(|at_end| {
        if flat_ends(xi)[usize::from(at_end)] {
            SIGNAL.powf(1.0 / field.cancellation(at_end).max(1) as f64).min(0.2)
        } else {
            0.0
        }
    });
    let at = |t: f64| move |a: &(DVec4, f64), b: &(DVec4, f64)| between(a, b, t);
    let mut control = split(&mut control, at(1.0 - skip_end));
    split(&mut control, at(skip_start / (1.0 - skip_end)));

    let largest =
        control.iter().map(|(velocity, _)| velocity.abs().max_element()).fold(1e-100, f64::max);
    // If λ is zero for every displacement, so is this.
    let scale =
        if xi.iter().all(|quartic| *quartic == Quartic::ZERO) { 0.0 } else { 1.0 / largest };
    table.extend(control.iter().map(|(velocity, _)| (*velocity * scale).as_vec4()));
    append_floats(table, control.iter().map(|(_, weight)| *weight));
    if curves.is_tabulated() {
        let jets = (0..curves.knots()).flat_map(|index| jet(&control, curves.knot(index)));
        table.extend(jets.map(|part| (part * scale).as_vec4()));
    }
}

/// The `Jet` of `field.glsl` over W², by de Casteljau's algorithm down to three points.
fn jet(control: &[(DVec4, f64)], t: f64) -> [DVec4; 3] {
    let mut points = control.to_vec();
    for count in (3..control.len()).rev() {
        for i in 0..count {
            points[i] = between(&points[i], &points[i + 1], t);
        }
    }
    let (before, after) = (between(&points[0], &points[1], t), between(&points[1], &points[2], t));
    let ((velocity, weight), order) = (between(&before, &after, t), (control.len() - 1) as f64);
    let second = order * (after.0 - before.0);
    let third = order * (order - 1.0) * (points[2].0 - 2.0 * points[1].0 + points[0].0);
    let growth = 2.0 * order * (after.1 - before.1) / weight;
    [velocity, second, third + growth * second].map(|part| part / (weight * weight))
}

fn between(a: &(DVec4, f64), b: &(DVec4, f64), t: f64) -> (DVec4, f64) {
    (a.0.lerp(b.0, t), a.1 + (b.1 - a.1) * t)
}

/// Whether the first and the last coefficient are zero for every displacement.
pub fn flat_ends(xi: &[Quartic]) -> [bool; 2] {
    [xi.first(), xi.last()].map(|quartic| quartic == Some(&Quartic::ZERO))
}
