//! A STEP file's entities by number. Each is parsed alone when it is needed, so a damaged one spoils
//! no other, and the surfaces of a large solid cost nearly nothing.

use std::collections::BTreeMap;

use glam::DVec3;

use super::parameter::{Parameter, Record, records};
use crate::formats::MAX_SEGMENTS;
use crate::formats::cad::{Budget, Id, unescaped};
use crate::formats::error::Problem;
use crate::formats::import::{Damage, Import, too_many};

const MAX_ENTITIES: usize = 5 * MAX_SEGMENTS;
/// An entity's are held all at once.
const MAX_PARAMETERS: usize = 10 * MAX_SEGMENTS;

pub struct File<'a> {
    statements: BTreeMap<Id, Statement<'a>>,
    /// The entities that are no point or direction, with their types.
    others: Vec<(Id, &'a str)>,
    /// Whether OpenCASCADE wrote it.
    pub is_from_cascade: bool,
    pub budget: Budget,
}

#[derive(Clone, Copy, Default)]
struct Statement<'a> {
    kind: &'a str,
    /// From after its `=` through its semicolon.
    body: &'a str,
}

impl<'a> Statement<'a> {
    fn new(text: &'a str) -> Self {
        let body = text.split_once('=').map_or("", |parts| parts.1);
        let mut words = code(body)
            .flat_map(|(_, piece)| {
                piece.split(|c: char| !(c.is_ascii_alphanumeric() || c == '_' || c == '.'))
            })
            .filter(|word| word.starts_with(|c: char| c.is_ascii_uppercase()));
        let kind = if body.trim_start().starts_with('(') {
            words
                .filter(|word| !word.ends_with("_ITEM") && !word.ends_with("_MEASURE"))
                .max_by_key(|word| word.len())
        } else {
            words.next()
        };
        Self { kind: kind.unwrap_or_default(), body }
    }
}

/// The text between a statement's strings and comments, piece by piece, with each piece's offset.
fn code(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let (start, rest) = (at, text.get(at..).filter(|rest| !rest.is_empty())?);
        let opens = |(i, byte): &(usize, u8)| {
            *byte == b'\'' || (*byte == b'/' && rest[i + 1..].starts_with('*'))
        };
        let (length, byte) = rest.bytes().enumerate().find(opens).unwrap_or((rest.len(), 0));
        let (skip, closer) = if byte == b'/' { (2, "*/") } else { (1, "'") };
        at += rest
            .get(length + skip..)
            .and_then(|inner| inner.find(closer))
            .map_or(rest.len(), |inner| length + skip + inner + closer.len());
        Some((start, &rest[..length]))
    })
}

fn has_too_many(text: &str, mark: u8) -> bool {
    text.len() > MAX_PARAMETERS
        && text.bytes().filter(|byte| *byte == mark).count() > MAX_PARAMETERS
}

fn too_many_parameters() -> Problem {
    too_many(MAX_PARAMETERS, "parameters in one entity")
}

fn number(text: &str) -> Option<Id> {
    text[..text.bytes().take_while(u8::is_ascii_digit).count()].parse().ok()
}

impl<'a> File<'a> {
    /// `text` has no line ends.
    pub fn index(text: &'a str, import: &mut Import) -> Result<Self, Problem> {
        if !text.contains("ISO-10303-21") {
            return Err(Problem::new("it does not start with ISO-10303-21, as a STEP file does"));
        } else if text.bytes().filter(|byte| *byte == b';').count() > MAX_ENTITIES {
            return Err(too_many(MAX_ENTITIES, "entities"));
        }
        let (mut statements, mut start, mut is_whole) = (Vec::new(), None, false);
        let mut is_from_cascade = false;
        for (offset, piece) in code(text) {
            for (i, byte) in piece.bytes().enumerate() {
                if byte == b';' {
                    let statement = &text[start.take().unwrap_or(offset + i)..=offset + i];
                    // References are followed even from an entity that is never parsed.
                    if has_too_many(statement, b'#') {
                        return Err(too_many_parameters());
                    }
                    is_whole |= statement.starts_with("END-ISO");
                    is_from_cascade |=
                        statement.starts_with("FILE_NAME") && statement.contains("Open CASCADE");
                    let id = statement.strip_prefix('#').and_then(number);
                    statements.extend(id.map(|id| (id, Statement::new(statement))));
                } else if start.is_none() && byte.is_ascii_graphic() {
                    start = Some(offset + i);
                }
            }
        }
        if !is_whole {
            import.warn("the file ends before END-ISO-10303-21, or within a string");
        }
        let statements: BTreeMap<Id, Statement> = statements.into_iter().collect();
        let others = statements
            .iter()
            .map(|(id, statement)| (*id, statement.kind))
            .filter(|(_, kind)| !["CARTESIAN_POINT", "DIRECTION"].contains(kind))
            .collect();
        Ok(Self { statements, others, is_from_cascade, budget: Budget::for_file(text.len()) })
    }

    /// The entities of some types, in order. Points and directions are never among them.
    pub fn all(&self, is_wanted: impl Fn(&str) -> bool) -> impl Iterator<Item = Id> {
        self.others.iter().filter(move |(_, kind)| is_wanted(kind)).map(|(id, _)| *id)
    }

    fn statement(&self, id: Id) -> Statement<'a> {
        self.statements.get(&id).copied().unwrap_or_default()
    }

    pub fn size(&self, id: Id) -> usize {
        self.statement(id).body.len()
    }

    /// The entity's type. For a complex one it is the longest of its types, which is the most special.
    pub fn kind(&self, id: Id) -> &'a str {
        self.statement(id).kind
    }

    /// The entities that this one names.
    pub fn references(&self, id: Id) -> impl Iterator<Item = Id> + use<'a> {
        let pieces = code(self.statement(id).body);
        pieces.flat_map(|(_, piece)| piece.split('#').skip(1)).filter_map(number)
    }

    pub fn get(&self, id: Id) -> Result<Entity<'a>, Damage> {
        let Statement { body, .. } =
            self.statements.get(&id).ok_or_else(|| Damage(format!("#{id} is missing")))?;
        self.budget.spend(body.len())?;
        self.budget.require(!has_too_many(body, b','), too_many_parameters)?;
        let records = records(body).ok_or_else(|| Damage(format!("#{id} cannot be parsed")))?;
        Ok(Entity { id, records })
    }

    /// The numbers of a CARTESIAN_POINT or a DIRECTION.
    pub fn vector(&self, value: Value) -> Result<DVec3, Damage> {
        let entity = self.get(value.id()?)?;
        match entity.own(1).numbers()?[..] {
            [x, y, z] => Ok(DVec3::new(x, y, z)),
            [x, y] => Ok(DVec3::new(x, y, 0.0)),
            _ => Err(Damage(format!("#{} is no point or direction", entity.id))),
        }
    }
}

pub struct Entity<'a> {
    pub id: Id,
    records: Vec<Record<'a>>,
}

impl Entity<'_> {
    pub fn is_simple(&self) -> bool {
        self.records.len() == 1
    }

    /// An attribute of a simple entity, by its place.
    pub fn own(&self, index: usize) -> Value<'_> {
        Value { owner: self.id, parameter: self.records.first().map(|record| &record.1) }.at(index)
    }

    /// The attributes of one of its types.
    pub fn part(&self, kind: &str) -> Value<'_> {
        Value {
            owner: self.id,
            parameter: self.records.iter().find(|record| record.0 == kind).map(|record| &record.1),
        }
    }

    /// An attribute by its place in the simple entity `kind`, whose first is its name.
    pub fn attribute(&self, kind: &str, index: usize) -> Value<'_> {
        if self.is_simple() { self.own(index) } else { self.part(kind).at(index - 1) }
    }

    pub fn name(&self) -> String {
        let name =
            if self.is_simple() { self.own(0) } else { self.part("REPRESENTATION_ITEM").at(0) };
        Some(name.text()).filter(|name| name != "NONE").unwrap_or_default()
    }
}

/// An attribute, which may be absent or of the wrong type.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    owner: Id,
    parameter: Option<&'a Parameter<'a>>,
}

impl<'a> Value<'a> {
    fn expected<T>(self, what: &str) -> Result<T, Damage> {
        Err(Damage(format!("#{} lacks {what} where it needs one", self.owner)))
    }

    pub fn is_given(self) -> bool {
        !matches!(self.parameter, None | Some(Parameter::Absent))
    }

    pub fn items(self) -> impl Iterator<Item = Self> {
        let items =
            if let Some(Parameter::List(items)) = self.parameter { &items[..] } else { &[] };
        items.iter().map(move |item| Self { parameter: Some(item), ..self })
    }

    pub fn at(self, index: usize) -> Self {
        self.items().nth(index).unwrap_or(Self { parameter: None, ..self })
    }

    pub fn id(self) -> Result<Id, Damage> {
        if let Some(Parameter::Reference(id)) = self.parameter {
            Ok(*id)
        } else {
            self.expected("a reference")
        }
    }

    pub fn number(self) -> Result<f64, Damage> {
        if let Some(Parameter::Number(number)) = self.parameter {
            Ok(*number)
        } else {
            self.expected("a finite number")
        }
    }

    /// A string's text, or nothing.
    pub fn text(self) -> String {
        let text = if let Some(Parameter::Text(text)) = self.parameter { text } else { "" };
        unescaped(&text.replace("''", "'"))
    }

    pub fn numbers(self) -> Result<Vec<f64>, Damage> {
        self.items().map(Self::number).collect()
    }

    /// An enumeration's name, or nothing.
    pub fn word(self) -> &'a str {
        if let Some(Parameter::Word(word)) = self.parameter { word } else { "" }
    }
}
