//! Walks an IGES file's entities, through its faces and subfigures, to their curves.

use std::collections::HashSet;
use std::rc::Rc;

use glam::{DAffine3, DVec3};

use super::curve::{is_curve, pieces};
use super::file::{Entry, File};
use super::global::Global;
use super::kind;
use super::lines::{Sections, narrowed};
use super::members::{Member, Members};
use super::properties::{Levels, name, transform};
use crate::design::Document;
use crate::formats::MAX_NESTING;
use crate::formats::cad::{Budget, Cut, Id, Instance, Look, Piece, Scene, Trim, Wire, reversed};
use crate::formats::error::{Problem, excerpt};
use crate::formats::import::{Damage, Import};

/// An edge's vertices this near its curve's ends, for the curve's size, leave it whole.
const VERTEX_TOLERANCE: f64 = 1e-4;

/// What an entity gets from those that hold it.
#[derive(Clone, Default)]
struct Context {
    /// The subfigure that it is in.
    part: Option<Id>,
    transform: DAffine3,
    look: Look,
    name: Rc<str>,
    /// Whether it is one of the curves that make a longer one.
    is_in_chain: bool,
    is_boundary: bool,
}

struct Reader<'a> {
    file: &'a File<'a>,
    levels: Levels,
    scene: Scene<'a>,
    import: Import,
    /// The entities that are parts of others. A group only lists its members.
    held: HashSet<Id>,
    reached: HashSet<Id>,
    /// The entities that hold the one being read.
    holders: Vec<Id>,
    /// The members of groups, and the edges, that this part has already.
    drawn: HashSet<(Id, Id)>,
    /// The curves so far of the longer one being read.
    chain: Vec<Wire>,
    /// The subfigures that were placed, and are yet to be read.
    pending: Vec<Id>,
}

pub fn read(bytes: &[u8], warnings: &mut Vec<String>) -> Result<Document, Problem> {
    let (bytes, mut import) = (narrowed(bytes)?, Import::default());
    let sections = Sections::of(&bytes, &mut import)?;
    let global = Global::of(&sections.global, &mut import);
    let file =
        File::index(&sections, global.delimiters, Budget::for_file(bytes.len()), &mut import)?;
    let (mut held, mut grouped) = (HashSet::new(), HashSet::new());
    for entry in file.entries.values() {
        if let Some(Ok(members)) = entry.members() {
            let set = if entry.is_group() { &mut grouped } else { &mut held };
            set.extend(members.ids().filter(|id| *id != entry.id));
        }
    }
    let describe = |id: Id| file.describe(id);
    let mut reader = Reader {
        file: &file,
        levels: Levels::of(&file),
        scene: Scene::new(&describe, &file.budget),
        import,
        held,
        reached: HashSet::new(),
        holders: Vec::new(),
        drawn: HashSet::new(),
        chain: Vec::new(),
        pending: Vec::new(),
    };
    for (id, entry) in &file.entries {
        let is_free = !entry.is_dependent && !reader.held.contains(id) && !grouped.contains(id);
        if is_free && entry.kind != kind::SUBFIGURE {
            reader.show(*id, &Context::default());
        }
    }
    while let Some(id) = reader.pending.pop() {
        reader.drawn = HashSet::new();
        reader.visit(id, &Context { part: Some(id), ..Context::default() });
    }
    let Reader { scene, mut import, held, reached, .. } = reader;
    for entry in file.entries.values().filter(|own| !reached.contains(&own.id)) {
        let is_shape = is_curve(entry) || entry.is_surface() || entry.members().is_some();
        if entry.kind == kind::SUBFIGURE {
            import.skip("subfigure that is not shown");
        } else if is_shape && !held.contains(&entry.id) {
            import.skip("part of an entity that is not read");
        }
    }
    scene.draw(global.scale, &mut import)?;
    import.finish(global.units, warnings)
}

impl Reader<'_> {
    /// Visits an entity that stands by itself, unless its status hides it.
    fn show(&mut self, id: Id, context: &Context) {
        let entry =
            self.file.get(id).ok().filter(|entry| !entry.is_bookkeeping() && !entry.is_group());
        let hidden = match entry {
            Some(entry) if entry.is_blanked && entry.is_surface() => "blanked surface",
            Some(entry) if entry.is_blanked && entry.is_solid() => "blanked solid",
            Some(entry) if entry.is_blanked => "blanked entity",
            Some(entry) if entry.is_annotation => "annotation",
            Some(entry) if entry.is_in_parameter_space => "curve in a surface's parameter space",
            _ => return self.visit(id, context),
        };
        self.reached.insert(id);
        self.import.skip(hidden);
    }

    /// Reads an entity, or names it and its damage.
    fn visit(&mut self, id: Id, outer: &Context) {
        self.reached.insert(id);
        let result = if self.holders.contains(&id) {
            Err("a cycle of references: it holds itself".into())
        } else if self.holders.len() == MAX_NESTING {
            Err(Damage(format!("nested more than the limit of {MAX_NESTING} deep")))
        } else {
            self.holders.push(id);
            let result = self.file.get(id).and_then(|entry| self.entity(entry, outer));
            self.holders.pop();
            result
        };
        self.finish(id, result, outer);
    }

    /// Names an entity's damage, and adds its curves to the scene if they are no part of a longer one.
    fn finish(&mut self, id: Id, result: Result<(), Damage>, outer: &Context) {
        if let Err(Damage(cause)) = result {
            self.import.warn(format_args!("{}: {cause}", self.file.describe(id)));
        }
        if !outer.is_in_chain && !self.chain.is_empty() {
            self.scene.add(outer.part, std::mem::take(&mut self.chain), true, &mut self.import);
        }
    }

    fn entity(&mut self, entry: &Entry, outer: &Context) -> Result<(), Damage> {
        self.file.budget.spend(entry.size.max(super::COLUMNS))?;
        if entry.is_surface() || entry.is_solid() {
            self.import.skip(if entry.is_solid() { "solid" } else { "surface" });
        }
        if is_curve(entry) {
            let (pieces, end) = pieces(entry, &self.file.budget)?;
            let Context { transform, look, name, is_boundary, .. } =
                self.within(entry, end, outer)?;
            let pieces: Vec<Piece> = pieces
                .into_iter()
                .map(|piece| piece.transformed(transform))
                .collect::<Result<_, _>>()?;
            self.import.skip_many("curve of no length", usize::from(pieces.is_empty()));
            self.chain.push(Wire { id: entry.id, name, look, pieces, is_boundary });
            self.file.budget.hold(self.chain.len())?;
        } else if let Some(members) = entry.members() {
            self.container(entry, &members?, outer)?;
        } else if entry.kind == kind::INSTANCE {
            self.instance(entry, outer)?;
        } else if entry.kind == kind::EXTERNAL {
            let name = entry.fields()?.text(1).rsplit(['/', '\\']).next().unwrap_or_default();
            self.import.warn(format_args!("the external file {} was not read", excerpt(name)));
        } else if !(entry.is_surface() || entry.is_solid() || entry.is_bookkeeping()) {
            self.import.skip(&match (entry.kind, entry.form) {
                (kind::POINT, _) => "point".into(),
                (kind::POINTS, ..=3) => "set of points".into(),
                (kind::OFFSET, _) => "offset curve".into(),
                (kind::POINTS | 200..=299, _) => "annotation".into(),
                (other, _) => format!("entity {other}"),
            });
        }
        Ok(())
    }

    /// The context of an entity's own curves. Its parameters end before `end`.
    fn within(&mut self, entry: &Entry, end: usize, outer: &Context) -> Result<Context, Damage> {
        let look = self.levels.look(self.file, entry).unwrap_or_else(|Damage(cause)| {
            let place = self.file.describe(entry.id);
            self.import.warn(format_args!("{place} has lost its colour and level: {cause}"));
            Look::default()
        });
        let own = match name(self.file, entry, end) {
            "" if entry.kind == kind::SUBFIGURE => entry.fields()?.text(2),
            own => own,
        };
        self.file.budget.spend(own.len())?;
        // The curves of a chain make one path only under one name.
        let inherits = own.is_empty() || outer.is_in_chain && !outer.name.is_empty();
        Ok(Context {
            transform: outer.transform * transform(self.file, entry)?,
            look: look.within(&outer.look),
            name: if inherits { outer.name.clone() } else { own.into() },
            ..outer.clone()
        })
    }

    fn container(
        &mut self,
        entry: &Entry,
        members: &Members,
        outer: &Context,
    ) -> Result<(), Damage> {
        let mut inner = self.within(entry, members.end, outer)?;
        inner.is_in_chain |= [kind::COMPOSITE, kind::BOUNDARY].contains(&entry.kind);
        // A solid's faces share their edges by number.
        inner.is_boundary |= entry.is_surface() && entry.kind != kind::FACE;
        if entry.kind == kind::SOLID_INSTANCE {
            self.drawn = HashSet::new();
        }
        for member in &members.shown {
            match *member {
                Member::Whole(id) if entry.is_group() => {
                    let is_definition =
                        self.file.get(id).is_ok_and(|own| own.kind == kind::SUBFIGURE);
                    if !is_definition && !self.held.contains(&id) && self.drawn.insert((id, 0)) {
                        self.show(id, &inner);
                    }
                }
                Member::Whole(id) if entry.kind == kind::SUBFIGURE => self.show(id, &inner),
                Member::Whole(id) => self.visit(id, &inner),
                Member::Reversed(id) => {
                    let first = self.chain.len();
                    self.visit(id, &inner);
                    self.chain[first..].reverse();
                    for wire in &mut self.chain[first..] {
                        wire.pieces = reversed(std::mem::take(&mut wire.pieces))?;
                    }
                }
                Member::Edge(list, place) => {
                    if self.drawn.insert((list, place)) {
                        let result = self.edge(list, place, &inner);
                        self.finish(list, result, &inner);
                    }
                }
                Member::OnlyOnSurface => {
                    self.import.skip("boundary given only in a surface's parameter space")
                }
            }
        }
        Ok(())
    }

    /// The curve of an edge, between its vertices.
    fn edge(&mut self, list: Id, place: Id, context: &Context) -> Result<(), Damage> {
        let (file, edges) = (self.file, self.file.fields_of(list, kind::EDGES)?);
        let row = |count: usize, place: Id| {
            let index = (place as usize).checked_sub(1).filter(|index| *index < count);
            index.ok_or_else(|| Damage(format!("a list of edges or vertices has no item {place}")))
        };
        let at = 2 + 5 * row(edges.count(1)?, place)?;
        let vertex = |at: usize| {
            let vertices = file.fields_of(edges.id(at)?, kind::VERTICES)?;
            let point = vertices.point(2 + 3 * row(vertices.count(1)?, edges.id(at + 1)?)?)?;
            Ok::<_, Damage>(context.transform.transform_point3(point))
        };
        let (vertices, first) = ([vertex(at + 1)?, vertex(at + 3)?], self.chain.len());
        self.visit(edges.id(at)?, &Context { is_in_chain: true, ..context.clone() });
        let pieces: Vec<Piece> =
            self.chain[first..].iter().flat_map(|wire| wire.pieces.clone()).collect();
        let Some((start, end)) = pieces.first().zip(pieces.last()) else { return Ok(()) };
        let reach = VERTEX_TOLERANCE * pieces.iter().map(Piece::size).sum::<f64>();
        let is_end = |vertex: &DVec3| {
            [start.ends()[0], end.ends()[1]].iter().any(|end| end.distance(*vertex) <= reach)
        };
        if !vertices.iter().all(is_end) {
            self.chain.truncate(first + 1);
            let trim = Trim { cuts: vertices.map(Cut::Point), is_forward: true };
            self.chain[first].pieces = trim.chain(&pieces)?;
        }
        Ok(())
    }

    fn instance(&mut self, entry: &Entry, outer: &Context) -> Result<(), Damage> {
        let (fields, own) = (entry.fields()?, self.within(entry, 6, outer)?);
        let part = fields.id(1)?;
        self.file.fields_of(part, kind::SUBFIGURE)?;
        let shift =
            DVec3::new(fields.real_or(2, 0.0)?, fields.real_or(3, 0.0)?, fields.real_or(4, 0.0)?);
        // Some programs write 0 for a scale that they leave unsaid.
        let scale = Some(fields.real_or(5, 1.0)?).filter(|scale| *scale != 0.0).unwrap_or(1.0);
        // The shift is in the space that holds the instance, so it comes after the instance's own matrix.
        let transform = outer.transform
            * DAffine3::from_translation(shift)
            * transform(self.file, entry)?
            * DAffine3::from_scale(DVec3::splat(scale));
        self.scene.place(outer.part, Instance { part, transform, look: own.look });
        if self.reached.insert(part) {
            self.pending.push(part);
        }
        Ok(())
    }
}
