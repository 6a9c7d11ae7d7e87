//! Where a STEP file's representations stand, and in what units.

use std::collections::HashMap;

use glam::{DAffine3, DVec3};

use super::file::{Entity, File, Id, Value};
use crate::formats::import::{Damage, Import};

/// The size of a representation's units.
#[derive(Clone, Copy)]
pub struct Measures {
    /// `None` if the file does not say.
    pub millimetres: Option<f64>,
    pub radians: f64,
}

impl Measures {
    pub const NONE: Self = Self { millimetres: None, radians: 1.0 };

    /// Those that a context assigns. Other units that the file declares do not count.
    pub fn of(file: &File, context: Id) -> Result<Self, Damage> {
        let (context, mut measures) = (file.get(context)?, Self::NONE);
        for unit in context.part("GLOBAL_UNIT_ASSIGNED_CONTEXT").at(0).items() {
            let unit = file.get(unit.id()?)?;
            if unit.part("LENGTH_UNIT").is_given() {
                measures.millimetres = Some(1e3 * size(file, &unit, 0)?);
            } else if unit.part("PLANE_ANGLE_UNIT").is_given() {
                measures.radians = size(file, &unit, 0)?;
            }
        }
        Ok(measures)
    }
}

/// In metres or radians.
fn size(file: &File, unit: &Entity, depth: u32) -> Result<f64, Damage> {
    let prefixes = [
        ("", 1.0),
        ("KILO", 1e3),
        ("HECTO", 1e2),
        ("DECA", 1e1),
        ("DECI", 1e-1),
        ("CENTI", 1e-2),
        ("MILLI", 1e-3),
        ("MICRO", 1e-6),
        ("NANO", 1e-9),
    ];
    let (metric, converted) = (unit.part("SI_UNIT"), unit.part("CONVERSION_BASED_UNIT"));
    let mut size = prefixes
        .iter()
        .find(|prefix| metric.is_given() && prefix.0 == metric.at(0).word())
        .map(|prefix| prefix.1);
    if converted.is_given() && depth < 8 {
        let measure = file.get(converted.at(1).id()?)?;
        let at = |index: usize| {
            if measure.is_simple() {
                measure.own(index)
            } else {
                measure.part("MEASURE_WITH_UNIT").at(index)
            }
        };
        size = Some(at(0).number()? * self::size(file, &file.get(at(1).id()?)?, depth + 1)?);
    }
    size.filter(|size| size.is_normal() && *size > 0.0)
        .ok_or_else(|| Damage(format!("the unit #{} has no known size", unit.id)))
}

/// An AXIS2_PLACEMENT.
pub fn frame(file: &File, placement: Value) -> Result<DAffine3, Damage> {
    let entity = file.get(placement.id()?)?;
    let direction = |index: usize| {
        Some(entity.own(index))
            .filter(|value| value.is_given())
            .map(|value| file.vector(value))
            .transpose()
    };
    let (z, x) = match file.kind(entity.id) {
        "AXIS2_PLACEMENT_3D" => (direction(2)?, direction(3)?),
        "AXIS2_PLACEMENT_2D" => (None, direction(2)?),
        kind => {
            return Err(Damage(format!(
                "the placement #{} is of the kind {kind}, which is not read",
                entity.id
            )));
        }
    };
    let z = z.unwrap_or(DVec3::Z).try_normalize().ok_or("an axis has no direction")?;
    let mut across = x
        .into_iter()
        .chain([DVec3::X, DVec3::Y])
        .filter_map(|x| x.reject_from_normalized(z).try_normalize());
    let x = across.next().unwrap_or(DVec3::X);
    Ok(DAffine3::from_cols(x, z.cross(x), z, file.vector(entity.own(1))?))
}

/// One representation's place in another: its frame `from` lands on the other's frame `to`.
pub struct Placement {
    pub child: Id,
    pub from: DAffine3,
    pub to: DAffine3,
}

/// How a file's shape representations make up its assembly.
#[derive(Default)]
pub struct Assembly {
    /// Representations of one shape share a space. Each is known by one of them, its leader.
    leaders: HashMap<Id, Id>,
    /// By leader.
    pub members: HashMap<Id, Vec<Id>>,
    pub placements: HashMap<Id, Vec<Placement>>,
}

pub fn is_shape(kind: &str) -> bool {
    kind == "CONSTRUCTIVE_GEOMETRY_REPRESENTATION"
        || (kind.ends_with("SHAPE_REPRESENTATION")
            && kind != "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION")
}

impl Assembly {
    /// `kinds` holds every entity that is no point or direction.
    pub fn of(file: &File, kinds: &[(Id, &str)], import: &mut Import) -> Self {
        let all = |wanted: &'static str| {
            kinds.iter().filter(move |(_, kind)| kind.contains(wanted)).map(|(id, _)| *id)
        };
        let mut own = Self::default();
        for (id, _) in kinds.iter().filter(|(_, kind)| is_shape(kind)) {
            own.leaders.insert(*id, *id);
            own.members.insert(*id, vec![*id]);
        }
        let (moved, plain): (Vec<Id>, Vec<Id>) = all("REPRESENTATION_RELATIONSHIP")
            .partition(|id| file.kind(*id).ends_with("TRANSFORMATION"));
        for id in plain {
            if let [first, second] =
                file.references(id).filter_map(|shape| own.leader(shape)).collect::<Vec<_>>()[..]
            {
                own.unite(first, second);
            }
        }

        // Some programs write the parent first. The product structure tells which it is.
        let nth = |id: Id, index: usize| file.references(id).nth(index);
        let products: HashMap<Id, Id> = all("SHAPE_DEFINITION_REPRESENTATION")
            .filter_map(|id| Some((own.leader(nth(id, 1)?)?, nth(nth(id, 0)?, 0)?)))
            .collect();
        let parents: HashMap<Id, Id> = all("CONTEXT_DEPENDENT_SHAPE")
            .filter_map(|id| Some((nth(id, 0)?, nth(nth(nth(id, 1)?, 0)?, 0)?)))
            .collect();
        for id in moved {
            match own.relation(file, id) {
                Ok(mut sides) => {
                    if parents
                        .get(&id)
                        .is_some_and(|parent| products.get(&sides[0].0) == Some(parent))
                    {
                        sides.reverse();
                    }
                    let [(child, from), (parent, to)] = sides;
                    own.placements.entry(parent).or_default().push(Placement { child, from, to });
                }
                Err(Damage(cause)) => {
                    import.warn(format_args!("the placement #{id} was not applied: {cause}"))
                }
            }
        }
        own
    }

    pub fn leader(&self, shape: Id) -> Option<Id> {
        self.leaders.get(&shape).copied()
    }

    fn unite(&mut self, first: Id, second: Id) {
        let mut pair = [first, second];
        pair.sort_by_key(|leader| self.members[leader].len());
        if let Some(joining) = (first != second).then(|| self.members.remove(&pair[0])).flatten() {
            self.leaders.extend(joining.iter().map(|member| (*member, pair[1])));
            self.members.entry(pair[1]).or_default().extend(joining);
        }
    }

    /// The leader and the frame, in millimetres, of each side of a relationship with a transformation.
    fn relation(&self, file: &File, id: Id) -> Result<[(Id, DAffine3); 2], Damage> {
        let [first, second, transformation] = file.references(id).collect::<Vec<_>>()[..] else {
            return Err("it is malformed".into());
        };
        let transformation = file.get(transformation)?;
        let side = |shape: Id, index: usize| {
            let leader = self.leader(shape).ok_or("it joins no shapes")?;
            Ok::<_, Damage>((
                leader,
                in_millimetres(frame(file, transformation.own(index))?, measures(file, shape)?),
            ))
        };
        // Some programs list the frames the other way round, which shows in the shapes that hold them.
        let holds = |shape: Id, index: usize| {
            transformation
                .own(index)
                .id()
                .is_ok_and(|frame| file.references(shape).any(|id| id == frame))
        };
        let is_swapped =
            !holds(first, 2) && holds(first, 3) && !holds(second, 3) && holds(second, 2);
        Ok([side(first, 2 + usize::from(is_swapped))?, side(second, 3 - usize::from(is_swapped))?])
    }
}

/// A representation's context is the last thing that it names.
pub fn measures(file: &File, shape: Id) -> Result<Measures, Damage> {
    file.references(shape).last().map_or(Ok(Measures::NONE), |context| Measures::of(file, context))
}

pub fn in_millimetres(frame: DAffine3, measures: Measures) -> DAffine3 {
    DAffine3 { translation: frame.translation * measures.millimetres.unwrap_or(1.0), ..frame }
}
