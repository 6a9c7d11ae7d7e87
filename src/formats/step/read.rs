//! Walks a STEP file's shapes, through its assembly, to their curves.

use std::collections::{BTreeMap, HashSet};

use glam::{DAffine3, DVec3};

use super::PATH_SET;
use super::curve::{Curves, is_curve};
use super::file::{Entity, File, Id};
use super::placement::{Assembly, Measures, Placement, frame, in_millimetres, measures};
use crate::design::{Document, Units};
use crate::formats::error::Problem;
use crate::formats::import::{Contents, Damage, Import, check_expansion};

/// The bytes that a curve counts for when a part is placed again, beside those of each thing it names.
const BYTES_FOR_EACH_REFERENCE: usize = 60;

/// The shapes that share one space.
#[derive(Default)]
struct Part {
    curves: Vec<(Item, Measures)>,
    placements: Vec<Placement>,
}

/// An entity, as it was reached.
#[derive(Clone, Copy)]
struct Item {
    id: Id,
    /// The composite curve, or the set of one path, that it belongs to.
    path: Option<Id>,
    is_reversed: bool,
}

/// By leader. The whole file is the part with none.
type Parts = BTreeMap<Option<Id>, Part>;

pub fn read(text: &str, warnings: &mut Vec<String>) -> Result<Document, Problem> {
    let mut import = Import::default();
    // Line ends mean nothing, even within a number or a string.
    let text = text.replace(['\n', '\r'], "");
    let file = File::index(&text, &mut import)?;
    let parts = parts(&file, &mut import);
    let contents = |key: &Option<Id>| -> Contents<Option<Id>> {
        let size = |(Item { id, .. }, _): &(Item, Measures)| {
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
    // A shape that only points out an aspect of another names that one's curves again.
    let curves_of = |leader: &Id| parts[&Some(*leader)].curves.iter().map(|(item, _)| item.id);
    let mut gathered: HashSet<Id> = placed.iter().flat_map(curves_of).collect();
    for top in tops.iter().filter(|top| !placed.contains(top)) {
        parts.entry(Some(*top)).or_default().curves.retain(|(item, _)| gathered.insert(item.id));
    }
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
    gathered.extend(whole.curves.iter().map(|(item, _)| item.id));
    import.skip_many("curve outside any shape", strays(file, &kinds, gathered));
    parts.insert(None, whole);
    parts
}

/// How many curves were not gathered, and are no part of other geometry either.
fn strays(file: &File, kinds: &[(Id, &str)], mut known: HashSet<Id>) -> usize {
    let only_lists = |kind: &str| {
        kind != "DEFINITIONAL_REPRESENTATION"
            && ["REPRESENTATION", "STYLED_ITEM", "_SET", "_ASSIGNMENT"]
                .iter()
                .any(|ending| kind.ends_with(ending))
    };
    known.extend(
        kinds.iter().filter(|(_, kind)| !only_lists(kind)).flat_map(|(id, _)| file.references(*id)),
    );
    kinds.iter().filter(|(id, kind)| is_curve(kind) && !known.contains(id)).count()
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

impl Item {
    /// What the things within this container inherit.
    fn within(self, file: &File, kind: &str) -> Self {
        let is = |test: &dyn Fn(Entity) -> bool| file.get(self.id).is_ok_and(test);
        if kind.ends_with("CURVE_SEGMENT") {
            Self {
                is_reversed: self.is_reversed != is(&|segment| segment.own(1).word() == "F"),
                ..self
            }
        } else if kind == "COMPOSITE_CURVE"
            || (kind == "GEOMETRIC_CURVE_SET" && is(&|set| set.name() == PATH_SET))
        {
            Self { path: self.path.or(Some(self.id)), ..self }
        } else {
            self
        }
    }
}

impl Part {
    /// An edge that two faces share is gathered once.
    fn gather(
        &mut self,
        file: &File,
        assembly: &Assembly,
        ids: Vec<Id>,
        measures: Measures,
        seen: &mut HashSet<Id>,
        import: &mut Import,
    ) {
        let mut pending: Vec<Item> =
            ids.into_iter().rev().map(|id| Item { id, path: None, is_reversed: false }).collect();
        while let Some(item @ Item { id, .. }) = pending.pop() {
            match file.kind(id) {
                _ if !seen.insert(id) => {}
                "" => import.warn(format_args!("#{id} is missing")),
                "MAPPED_ITEM" => match mapped(file, assembly, id, measures) {
                    Ok(placement) => self.placements.push(placement),
                    Err(Damage(cause)) => {
                        import.warn(format_args!("the placement #{id} was not applied: {cause}"))
                    }
                },
                kind if is_curve(kind) => self.curves.push((item, measures)),
                kind if is_container(kind) => {
                    let (inner, first) = (item.within(file, kind), pending.len());
                    pending.extend(file.references(id).map(|id| Item { id, ..inner }));
                    if !inner.is_reversed {
                        pending[first..].reverse();
                    }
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
    let (mut last, mut path_name) = (None, String::new());
    for &(Item { id, path, is_reversed }, measures) in &parts[&key].curves {
        if std::mem::replace(&mut last, path) != path {
            import.end_path();
            let name = path.and_then(|path| file.get(path).ok()).map(|path| path.name());
            path_name = name.filter(|name| name != PATH_SET).unwrap_or_default();
        }
        let scale = measures.millimetres.map_or(1.0, |size| size / units.millimetres());
        let scale = if (scale - 1.0).abs() < 1e-12 { 1.0 } else { scale };
        let own =
            DAffine3 { translation: transform.translation / units.millimetres(), ..transform };
        let curves =
            Curves { file, transform: own * DAffine3::from_scale(DVec3::splat(scale)), measures };
        match curves.read(id) {
            Ok((name, mut shapes)) => {
                let name = if path_name.is_empty() { &name } else { &path_name };
                if is_reversed {
                    shapes.reverse();
                }
                for shape in shapes {
                    import.add(name, id, if is_reversed { shape.reversed() } else { Ok(shape) })?;
                }
            }
            Err(damage) => import.add("", format_args!("{} #{id}", file.kind(id)), Err(damage))?,
        }
    }
    let mut placements = parts[&key].placements.iter();
    placements.try_for_each(|Placement { child, from, to }| {
        draw(file, parts, Some(*child), transform * *to * from.inverse(), units, import)
    })
}
