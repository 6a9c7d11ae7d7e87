//! The geometry of STEP's curves and edges.

use glam::DVec3;

use super::file::{Entity, File, Value};
use super::kinds::{is_composite, is_conic, is_on_surface, is_spline};
use super::offset::Offset;
use super::placement::frame;
use crate::formats::cad::{Conic, Cut, Family, Form, Piece, Trim, reversed};
use crate::formats::import::Damage;
use crate::geometry::{CurveError, MAX_DEGREE, Spline};

/// Curves made from curves go no deeper than this, which also ends a cycle.
const MAX_DEPTH: u32 = 16;

/// Reads curves in the coordinates of their representation.
pub struct Curves<'a> {
    file: &'a File<'a>,
    /// The size of the unit of angles.
    radians: f64,
    /// Whether no curve so far had to be approximated.
    pub is_exact: bool,
}

impl<'a> Curves<'a> {
    pub fn new(file: &'a File<'a>, radians: f64) -> Self {
        Self { file, radians, is_exact: true }
    }

    /// What a trim leaves of a curve, in the order of travel. `depth` curves are made from this one.
    pub fn pieces(
        &mut self,
        entity: &Entity,
        trim: Option<Trim>,
        depth: u32,
    ) -> Result<Vec<Piece>, Damage> {
        let file = self.file;
        match file.kind(entity.id) {
            "EDGE_CURVE" => {
                let vertex = |index: usize| {
                    file.vector(file.get(entity.own(index).id()?)?.own(1)).map(Cut::Point)
                };
                let is_forward = entity.own(4).word() != "F";
                let trim = Trim { cuts: [vertex(1)?, vertex(2)?], is_forward };
                self.inner(entity.own(3), Some(trim), depth)
            }
            "TRIMMED_CURVE" => self.trimmed(entity, trim, depth),
            "CURVE_REPLICA" => {
                let transform = frame(file, entity.own(2).id()?)?;
                let back = |point: DVec3| transform.inverse().transform_point3(point);
                let trim = trim.map(|trim| with_points(trim, |point| Cut::Beside(back(point))));
                let parent = self.inner(entity.own(1), trim, depth)?;
                parent.into_iter().map(|piece| piece.transformed(transform)).collect()
            }
            "OFFSET_CURVE_2D" | "OFFSET_CURVE_3D" => self.offset(entity, trim, depth),
            "LINE" => Ok(vec![self.line(entity, trim.ok_or("it is a line without ends")?)?]),
            "POLY_LOOP" => {
                let corners = self.points(entity.own(1), 1.0)?;
                let sides = corners.iter().zip(corners.iter().cycle().skip(1));
                Ok(sides.filter(|(a, b)| a != b).map(|(a, b)| Piece::line([*a, *b])).collect())
            }
            kind if is_on_surface(kind) => {
                self.inner(entity.attribute("SURFACE_CURVE", 1), trim, depth)
            }
            kind if is_conic(kind) => Ok(vec![self.conic(entity, trim)?]),
            kind if is_composite(kind) => {
                let chain = self.composite(entity, depth)?;
                if let Some(trim) = trim { trim.chain(&chain) } else { Ok(chain) }
            }
            kind if is_spline(kind) || kind == "POLYLINE" => {
                let spline = self.spline(entity)?;
                if let Some(trim) = trim { trim.spline(&spline) } else { Ok(vec![spline.into()]) }
            }
            kind => Err(Damage(format!("#{} is of the kind {kind}, which is not read", entity.id))),
        }
    }

    fn inner(
        &mut self,
        basis: Value,
        trim: Option<Trim>,
        depth: u32,
    ) -> Result<Vec<Piece>, Damage> {
        if depth == MAX_DEPTH {
            return Err(Damage(format!(
                "its curves refer to one another in a cycle, or more than {MAX_DEPTH} deep"
            )));
        }
        self.pieces(&self.file.get(basis.id()?)?, trim, depth + 1)
    }

    fn trimmed(
        &mut self,
        entity: &Entity,
        outer: Option<Trim>,
        depth: u32,
    ) -> Result<Vec<Piece>, Damage> {
        // Programs disagree on a parabola's parameter, so its points count if there are any.
        let by_point = entity.own(5).word() == "CARTESIAN"
            || self.file.kind(entity.own(1).id()?) == "PARABOLA";
        let is_forward = entity.own(4).word() != "F";
        let cuts = [self.cut(entity.own(2), by_point)?, self.cut(entity.own(3), by_point)?];
        // An outer trim lies within this one, and has the last word.
        let trim = outer.map_or(Trim { cuts, is_forward }, |outer| Trim {
            is_forward: outer.is_forward == is_forward,
            ..outer
        });
        self.inner(entity.own(1), Some(trim), depth)
    }

    fn cut(&self, choices: Value, by_point: bool) -> Result<Cut, Damage> {
        let parameter = choices.items().find_map(|choice| choice.number().ok());
        match choices
            .items()
            .find(|choice| choice.id().is_ok())
            .filter(|_| by_point || parameter.is_none())
        {
            Some(point) => self.file.vector(point).map(Cut::Point),
            None => parameter
                .map(Cut::Parameter)
                .ok_or("a trim has neither a point nor a parameter".into()),
        }
    }

    fn composite(&mut self, entity: &Entity, depth: u32) -> Result<Vec<Piece>, Damage> {
        let mut chain = Vec::new();
        for segment in entity.attribute("COMPOSITE_CURVE", 1).items() {
            let segment = self.file.get(segment.id()?)?;
            let mut pieces = self.inner(segment.own(2), None, depth)?;
            if segment.own(3).is_given() {
                let span: f64 = pieces.iter().map(|piece| piece.span).sum();
                let scale = segment.own(3).number()? / span;
                pieces.iter_mut().for_each(|piece| piece.span *= scale);
            }
            chain.extend(if segment.own(1).word() == "F" { reversed(pieces)? } else { pieces });
            self.file.budget.hold(chain.len())?;
        }
        Ok(chain)
    }

    fn offset(
        &mut self,
        entity: &Entity,
        trim: Option<Trim>,
        depth: u32,
    ) -> Result<Vec<Piece>, Damage> {
        let axis =
            if entity.own(4).is_given() { self.file.vector(entity.own(4))? } else { DVec3::Z };
        // The side is that of the base's own direction.
        let side = if trim.is_none_or(|trim| trim.is_forward) { 1.0 } else { -1.0 };
        let distance = side * entity.own(2).number()?;
        let offset = Offset { axis, distance, budget: &self.file.budget };
        let mut chain = Vec::new();
        let trim = trim.map(|trim| with_points(trim, Cut::Beside));
        for base in self.inner(entity.own(1), trim, depth)? {
            let (pieces, is_exact) = offset.of(base)?;
            self.is_exact &= is_exact;
            chain.extend(pieces);
            self.file.budget.hold(chain.len())?;
        }
        Ok(chain)
    }

    fn line(&self, entity: &Entity, trim: Trim) -> Result<Piece, Damage> {
        // Two points make a line even where its own numbers are damaged.
        let axis = || {
            let vector = self.file.get(entity.own(2).id()?)?;
            let along = self.file.vector(vector.own(1))?.normalize();
            Ok::<_, Damage>((self.file.vector(entity.own(1))?, along, vector.own(2).number()?))
        };
        let end = |cut: Cut| match cut {
            Cut::Parameter(u) => axis().map(|(origin, along, speed)| origin + along * speed * u),
            Cut::Point(point) => Ok(point),
            Cut::Beside(point) => {
                axis().map(|(origin, along, _)| origin + along * along.dot(point - origin))
            }
        };
        let ends = [end(trim.cuts[0])?, end(trim.cuts[1])?];
        let speed = axis().map_or(1.0, |(_, _, speed)| speed);
        Ok(Piece { form: Form::Line(ends), span: ends[0].distance(ends[1]) / speed })
    }

    fn conic(&self, entity: &Entity, trim: Option<Trim>) -> Result<Piece, Damage> {
        let first = entity.own(2).number()?;
        let (family, second, unit) = match self.file.kind(entity.id) {
            "CIRCLE" => (Family::Ellipse, first, self.radians),
            "ELLIPSE" => (Family::Ellipse, entity.own(3).number()?, self.radians),
            "HYPERBOLA" => (Family::Hyperbola, entity.own(3).number()?, 1.0),
            _ => (Family::Parabola, 2.0 * first, 1.0),
        };
        // A parabola may open either way.
        if first == 0.0 || (first.min(second) <= 0.0 && family != Family::Parabola) {
            return Err("its radius is not above 0".into());
        }
        let conic =
            Conic { family, origin: DVec3::ZERO, u: first * DVec3::X, v: second * DVec3::Y }
                .transformed(frame(self.file, entity.own(1).id()?)?);
        let whole = Trim { cuts: [Cut::Parameter(0.0); 2], is_forward: true };
        let trim = trim.or((family == Family::Ellipse).then_some(whole)).ok_or("it has no ends")?;
        let ends = trim.cuts.map(|cut| match cut {
            Cut::Parameter(u) => u * unit,
            Cut::Point(point) => conic.parameter(point),
            Cut::Beside(point) => conic.foot(point),
        });
        let arc = Piece::arc(conic, ends, trim.is_forward);
        Ok(Piece { span: arc.span / unit, ..arc })
    }

    /// The points of a curve of this degree.
    fn points(&self, list: Value, degree: f64) -> Result<Vec<DVec3>, Damage> {
        self.file.budget.hold(list.items().count().saturating_sub(1) / (degree as usize).max(1))?;
        list.items().map(|point| self.file.vector(point)).collect()
    }

    fn spline(&self, entity: &Entity) -> Result<Spline, Damage> {
        let (common, knotted) =
            (entity.part("B_SPLINE_CURVE"), entity.part("B_SPLINE_CURVE_WITH_KNOTS"));
        let is = |kind: &str| entity.part(kind).is_given();
        let (degree, list, counts, values) = if is("POLYLINE") {
            (1.0, entity.attribute("POLYLINE", 1), entity.own(2), entity.own(2))
        } else if entity.is_simple() {
            (entity.own(1).number()?, entity.own(2), entity.own(6), entity.own(7))
        } else {
            (common.at(0).number()?, common.at(1), knotted.at(0), knotted.at(1))
        };
        let points = self.points(list, degree)?;
        let (degree, count) = (degree as usize, points.len());
        if !(1..=MAX_DEGREE).contains(&degree) {
            return Err(CurveError::Degree(degree).into());
        }
        let implied = |knot: &dyn Fn(f64) -> f64| {
            (0..=count + degree).map(|i| knot(i as f64 - degree as f64)).collect()
        };
        let spans = count.saturating_sub(degree) as f64;
        let knots: Vec<f64> = if knotted.is_given() {
            let (counts, values) = (counts.numbers()?, values.numbers()?);
            let total = counts.iter().map(|count| count.abs()).sum::<f64>().min(1e15) as usize;
            if total != count + degree + 1 {
                return Err(CurveError::KnotCount { knots: total, points: count, degree }.into());
            }
            counts
                .iter()
                .zip(values)
                .flat_map(|(count, value)| vec![value; *count as usize])
                .collect()
        } else if is("UNIFORM_CURVE") {
            implied(&|i| i)
        } else if is("BEZIER_CURVE") {
            implied(&|i| (i.clamp(0.0, spans) / degree as f64).ceil())
        } else {
            implied(&|i| i.clamp(0.0, spans))
        };
        let weights = entity.part("RATIONAL_B_SPLINE_CURVE").at(0);
        Ok(Spline::new(
            degree,
            knots,
            points,
            if weights.is_given() { weights.numbers()? } else { vec![1.0; count] },
        )?)
    }
}

/// The same trim, with another cut for each point.
fn with_points(trim: Trim, change: impl Fn(DVec3) -> Cut) -> Trim {
    let cuts = trim.cuts.map(|cut| match cut {
        Cut::Parameter(_) => cut,
        Cut::Point(point) | Cut::Beside(point) => change(point),
    });
    Trim { cuts, ..trim }
}
