//! The geometry of IGES's curves, each in its own coordinates.

use glam::{DAffine3, DVec2, DVec3};

use super::fields::Fields;
use super::file::Entry;
use super::kind;
use crate::formats::cad::{Budget, Conic, Cut, Family, Piece, Trim};
use crate::formats::import::Damage;
use crate::geometry::{Bezier, Spline};

/// Numbers that should be equal differ by less than this share, as those of six digits do.
const ROUNDING: f64 = 1e-6;
/// A conic of no stated form is a parabola if one square's coefficient is this share of the other's.
const FLAT: f64 = 1e-12;
/// An arc's given end lies on it within this share of its size, or the entity is damaged.
const END_TOLERANCE: f64 = 1e-2;

/// The forms of entity 106 that are lines through its points. The last is closed.
const PATH_FORMS: [i64; 4] = [11, 12, 13, 63];

pub fn is_curve(entry: &Entry) -> bool {
    [kind::ARC, kind::CONIC, kind::LINE, kind::CUBICS, kind::SPLINE].contains(&entry.kind)
        || (entry.kind == kind::POINTS && PATH_FORMS.contains(&entry.form))
}

/// A curve's pieces, and the index of the first parameter after its own.
pub fn pieces(entry: &Entry, budget: &Budget) -> Result<(Vec<Piece>, usize), Damage> {
    let fields = entry.fields()?;
    match entry.kind {
        kind::LINE if entry.form != 0 => Err("it is a line without ends".into()),
        kind::LINE => Ok((vec![Piece::line([fields.point(1)?, fields.point(4)?])], 7)),
        kind::ARC => {
            let [z, x, y] = fields.array(1)?;
            let (origin, ends) = (DVec3::new(x, y, z), ends(fields, 4, z)?);
            let radius = origin.distance(ends[0]);
            if radius == 0.0 {
                return Err("its radius is 0".into());
            }
            let (u, v) = (radius * DVec3::X, radius * DVec3::Y);
            // Only the direction of the end counts.
            let circle = Conic { family: Family::Ellipse, origin, u, v };
            Ok((vec![Piece::arc(circle, ends.map(|end| circle.parameter(end)), true)], 8))
        }
        kind::CONIC => Ok((vec![conic_arc(fields, entry.form)?], 12)),
        kind::POINTS => {
            budget.hold(fields.count(2)?.saturating_sub(1))?;
            polyline(fields, entry.form == PATH_FORMS[3])
        }
        kind::CUBICS => budget.hold(fields.count(4)?).and_then(|()| cubics(fields)),
        _ => spline(fields),
    }
}

fn ends(fields: &Fields, first: usize, z: f64) -> Result<[DVec3; 2], Damage> {
    let [x1, y1, x2, y2] = fields.array(first)?;
    Ok([DVec3::new(x1, y1, z), DVec3::new(x2, y2, z)])
}

/// An arc of a x² + b x y + c y² + d x + e y + f = 0. An ellipse's runs anticlockwise.
fn conic_arc(fields: &Fields, form: i64) -> Result<Piece, Damage> {
    let [a, b, c, d, e, f, z] = fields.array(1)?;
    let ends = ends(fields, 8, z)?;
    // Along these axes there is no term in x y, and y² has the larger coefficient.
    let square = |axis: DVec2| a * axis.x * axis.x + b * axis.x * axis.y + c * axis.y * axis.y;
    let axis = if b == 0.0 { DVec2::X } else { DVec2::from_angle(0.5 * b.atan2(a - c)) };
    let axis = if square(axis).abs() > square(axis.perp()).abs() { axis.perp() } else { axis };
    let (a, c) = (square(axis), square(axis.perp()));
    let (d, e) = (axis.dot(DVec2::new(d, e)), axis.perp_dot(DVec2::new(d, e)));
    let y = -0.5 * e / c;
    let flat = if form == 3 { ROUNDING } else { FLAT };
    let (family, x, u, v) = if a.abs() <= flat * c.abs() {
        (Family::Parabola, (c * y * y - f) / d, -c / d * DVec3::X, DVec3::Y)
    } else {
        let x = -0.5 * d / a;
        let level = a * x * x + c * y * y - f;
        let (u, v) = ((level / a).abs().sqrt() * DVec3::X, (level / c).abs().sqrt() * DVec3::Y);
        match (level / a > 0.0, level / c > 0.0) {
            (true, true) => (Family::Ellipse, x, u, v),
            (true, false) => (Family::Hyperbola, x, u, v),
            (false, true) => (Family::Hyperbola, x, v, u),
            (false, false) => return Err("its coefficients make no curve".into()),
        }
    };
    let turn =
        DAffine3::from_cols(axis.extend(0.0), axis.perp().extend(0.0), DVec3::Z, DVec3::ZERO);
    let mut conic = Conic { family, origin: DVec3::new(x, y, z), u, v }.transformed(turn);
    if family == Family::Hyperbola && conic.u.dot(ends[0] - conic.origin) < 0.0 {
        conic.u = -conic.u;
    }
    let arc = Piece::arc(conic, ends.map(|end| conic.parameter(end)), true);
    let is_met = |(own, given): (&DVec3, DVec3)| own.distance(given) <= END_TOLERANCE * arc.size();
    if arc.ends().iter().zip(ends).all(is_met) {
        Ok(arc)
    } else {
        Err("its ends are not on one branch of its conic".into())
    }
}

fn polyline(fields: &Fields, is_closed: bool) -> Result<(Vec<Piece>, usize), Damage> {
    let count = fields.count(2)?;
    let (first, step) = match fields.id(1)? {
        1 => (4, 2),
        2 => (3, 3),
        3 => (3, 6),
        other => return Err(Damage(format!("its points are of the unknown type {other}"))),
    };
    let corner = |at: usize| {
        if step > 2 {
            return fields.point(at);
        }
        Ok(DVec2::from(fields.array(at)?).extend(fields.real(3)?))
    };
    let mut corners: Vec<DVec3> =
        (0..count).map(|i| corner(first + i * step)).collect::<Result<_, _>>()?;
    corners.extend(corners.first().copied().filter(|_| is_closed));
    corners.dedup();
    let lines: Vec<Bezier> =
        corners.windows(2).map(|ends| Bezier::new(ends.to_vec())).collect::<Result<_, _>>()?;
    Ok((Piece::runs(&lines, 0.0), first + count * step))
}

/// Each span has four coefficients for each axis, of the powers of the parameter since its start.
fn cubics(fields: &Fields) -> Result<(Vec<Piece>, usize), Damage> {
    let count = fields.count(4)?;
    let (breaks, first) = (fields.reals(5, count + 1)?, count + 6);
    let mut segments = Vec::new();
    for (span, range) in breaks.windows(2).enumerate() {
        let (all, length) = (fields.array::<12>(first + 12 * span)?, range[1] - range[0]);
        if length < 0.0 {
            return Err("its break points decrease".into());
        } else if length > 0.0 {
            let [a, b, c, d] = [0, 1, 2, 3]
                .map(|i| DVec3::new(all[i], all[4 + i], all[8 + i]) * length.powi(i as i32));
            segments.push(Bezier::new([a, a + b / 3.0, a + (2.0 * b + c) / 3.0, a + b + c + d])?);
        }
    }
    // Four rounded coefficients add up to a span's end.
    Ok((Piece::runs(&segments, 10.0 * ROUNDING), first + 12 * (count + 1)))
}

fn spline(fields: &Fields) -> Result<(Vec<Piece>, usize), Damage> {
    let (count, degree) = (fields.count(1)? + 1, fields.count(2)?);
    let knots = fields.reals(7, count + degree + 1)?;
    let (first, is_polynomial) = (7 + knots.len() + count, fields.real(5)? == 1.0);
    let mut weights = fields.reals(7 + knots.len(), count)?;
    if is_polynomial && weights.iter().all(|weight| *weight == 0.0) {
        weights.fill(1.0);
    }
    let points = (0..count).map(|i| fields.point(first + 3 * i)).collect::<Result<_, _>>()?;
    let spline = Spline::new(degree, knots, points, weights)?;
    let ((start, end), last) = (spline.domain(), first + 3 * count);
    let at_end =
        |u: f64| [start, end].into_iter().find(|own| (u - own).abs() <= ROUNDING * (end - start));
    let range = [fields.real_or(last, start)?, fields.real_or(last + 1, end)?];
    let range = range.map(|u| at_end(u).unwrap_or(u));
    let pieces = if range == [start, end] || range == [0.0; 2] {
        vec![spline.into()]
    } else {
        Trim { cuts: range.map(Cut::Parameter), is_forward: true }.spline(&spline)?
    };
    Ok((pieces, last + 5))
}
