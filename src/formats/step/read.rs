//! Walks a STEP file's shapes, through its assembly, to their curves.

use std::collections::{BTreeMap, HashSet};

use glam::{DAffine3, DVec3};

use super::curve::{Curves, is_curve};
use super::file::{File, Id};
use super::placement::{Assembly, Measures, Placement, frame, in_millimetres, measures};
use crate::design::{Document, Units};
use crate::formats::error::Problem;
use crate::formats::import::{Contents, Damage, Import, check_expansion};

/// The bytes that a curve counts for when a part is placed again, beside those of each thing it names.
const BYTES_FOR_EACH_REFERENCE: usize = 60;

/// The shapes that share one space.
#[derive(Default)]
struct Part {
    curves: Vec<(Id, Measures)>,
    placements: Vec<Placement>,
}

/// By leader. The whole file is the part with none.
type Parts = BTreeMap<Option<Id>, Part>;

pub fn read(text: &str, warnings: &mut Vec<String>) -> Result<Document, Problem> {
    let mut import = Import::default();
    let file = File::index(text, &mut import)?;
    let parts = parts(&file, &mut import);
    let contents = |key: &Option<Id>| -> Contents<Option<Id>> {
        let size = |(id, _): &(Id, Measures)| {
            file.size(*id) + BYTES_FOR_EACH_REFERENCE * file.references(*id).count()
        };
        let placed = parts[key].placements.iter().map(|placement| (Some(placement.child), 1.0));
        (32 + parts[key].curves.iter().map(size).sum::<usize>(), placed.collect())
    };
    check_expansion(None, &contents, &|key| format!("#{}", key.unwrap_or_default()))?;

    let size =
        parts.values().flat_map(|part| &part.curves).find_map(|(_, measures)| measures.millimetres);
    let units = size.map_or(Units::None, |size| Units::for_size(size).0);
    draw(&file, &parts, None, DAffine3::IDENTITY, units, &mut import)?;
    import.finish(units, warnings)
}

fn parts(file: &File, import: &mut Import) -> Parts {
    let kinds: Vec<(Id, &str)> = file
        .ids()
        .map(|id| (id, file.kind(id)))
        .filter(|(_, kind)| !["CARTESIAN_POINT", "DIRECTION"].contains(kind))
        .collect();
    let mut assembly = Assembly::of(file, &kinds, import);
    let mut parts = Parts::new();
    let members: BTreeMap<Id, Vec<Id>> =
        std::mem::take(&mut assembly.members).into_iter().collect();
    for (leader, shapes) in members {
        let mut part = Part {
            curves: Vec::new(),
            placements: assembly.placements.remove(&leader).unwrap_or_default(),
        };
        let mut seen = HashSet::new();
        for shape in shapes {
            match measures(file, shape) {
                Ok(measures) => part.gather(
                    file,
                    &assembly,
                    file.references(shape).collect(),
                    measures,
                    &mut seen,
                    import,
                ),
                Err(Damage(cause)) => {
                    import.warn(format_args!("the shape #{shape} was left out: {cause}"))
                }
            }
        }
        parts.insert(Some(leader), part);
    }

    // The file holds each part that no other places, and each curve that nothing names.
    let placed: HashSet<Id> =
        parts.values().flat_map(|part| &part.placements).map(|placement| placement.child).collect();
    let mut tops: Vec<Id> =
        parts.keys().flatten().copied().filter(|leader| !placed.contains(leader)).collect();
    // With no top there is a cycle, which is found by going into it.
    tops.extend(placed.iter().min().filter(|_| tops.is_empty()));
    let mut whole = Part::default();
    whole.placements.extend(tops.into_iter().map(|child| Placement {
        child,
        from: DAffine3::IDENTITY,
        to: DAffine3::IDENTITY,
    }));
    let named: HashSet<Id> = kinds.iter().flat_map(|(id, _)| file.references(*id)).collect();
    let loose = kinds
        .iter()
        .filter(|(id, kind)| !named.contains(id) && (is_curve(kind) || is_container(kind)));
    let context = kinds
        .iter()
        .filter(|(_, kind)| kind.ends_with("CONTEXT"))
        .filter_map(|(id, _)| Measures::of(file, *id).ok());
    let measures = context
        .into_iter()
        .find(|measures| measures.millimetres.is_some())
        .unwrap_or(Measures::NONE);
    whole.gather(
        file,
        &assembly,
        loose.map(|(id, _)| *id).collect(),
        measures,
        &mut HashSet::new(),
        import,
    );
    import.skip_many(
        "curve in a surface's parameter space",
        kinds.iter().filter(|(_, kind)| *kind == "PCURVE").count(),
    );
    parts.insert(None, whole);
    parts
}

/// Whether the things that an entity names are parts of it that may hold curves.
fn is_container(kind: &str) -> bool {
    let endings = [
        "_BREP",
        "BREP_WITH_VOIDS",
        "SHELL",
        "_FACE",
        "FACE_SURFACE",
        "_BOUND",
        "EDGE_LOOP",
        "ORIENTED_EDGE",
        "_SET",
        "_MODEL",
        "COMPOSITE_CURVE",
        "CURVE_SEGMENT",
    ];
    endings.iter().any(|ending| kind.ends_with(ending))
        && !kind.contains("TRIANGULATED")
        && !kind.contains("DRAUGHTING")
}

impl Part {
    /// An edge that two faces share is gathered once.
    fn gather(
        &mut self,
        file: &File,
        assembly: &Assembly,
        mut pending: Vec<Id>,
        measures: Measures,
        seen: &mut HashSet<Id>,
        import: &mut Import,
    ) {
        pending.reverse();
        while let Some(id) = pending.pop() {
            match file.kind(id) {
                _ if !seen.insert(id) => {}
                "" => import.warn(format_args!("#{id} is missing")),
                "MAPPED_ITEM" => match mapped(file, assembly, id, measures) {
                    Ok(placement) => self.placements.push(placement),
                    Err(Damage(cause)) => {
                        import.warn(format_args!("the placement #{id} was not applied: {cause}"))
                    }
                },
                kind if is_curve(kind) => self.curves.push((id, measures)),
                kind if is_container(kind) => {
                    pending.extend(file.references(id).collect::<Vec<_>>().into_iter().rev())
                }
                kind if kind.starts_with("AXIS") || kind.ends_with("CONTEXT") => {}
                kind => import.skip(kind),
            }
        }
    }
}

fn mapped(file: &File, assembly: &Assembly, id: Id, outer: Measures) -> Result<Placement, Damage> {
    let item = file.get(id)?;
    let map = file.get(item.own(1).id()?)?;
    let shape = map.own(1).id()?;
    Ok(Placement {
        child: assembly.leader(shape).ok_or("it maps no shape")?,
        from: in_millimetres(frame(file, map.own(0))?, measures(file, shape)?),
        to: in_millimetres(frame(file, item.own(2))?, outer),
    })
}

/// `transform` works in millimetres.
fn draw(
    file: &File,
    parts: &Parts,
    key: Option<Id>,
    transform: DAffine3,
    units: Units,
    import: &mut Import,
) -> Result<(), Problem> {
    import.end_path();
    for &(id, measures) in &parts[&key].curves {
        let scale = measures.millimetres.map_or(1.0, |size| size / units.millimetres());
        let scale = if (scale - 1.0).abs() < 1e-12 { 1.0 } else { scale };
        let own =
            DAffine3 { translation: transform.translation / units.millimetres(), ..transform };
        let curves =
            Curves { file, transform: own * DAffine3::from_scale(DVec3::splat(scale)), measures };
        match curves.read(id) {
            Ok((name, shapes)) => {
                shapes.into_iter().try_for_each(|shape| import.add(&name, id, Ok(shape)))?
            }
            Err(damage) => import.add("", format_args!("{} #{id}", file.kind(id)), Err(damage))?,
        }
    }
    let mut placements = parts[&key].placements.iter();
    placements.try_for_each(|Placement { child, from, to }| {
        draw(file, parts, Some(*child), transform * *to * from.inverse(), units, import)
    })
}
