//! An IGES file's entities by number. Each is parsed alone when it is first needed, so a damaged one
//! spoils no other, and surfaces cost nearly nothing.

use std::cell::OnceCell;
use std::collections::{BTreeMap, HashMap};

use super::FIELD_COLUMNS;
use super::fields::{Delimiters, Fields, name};
use super::lines::{Line, Sections};
use crate::formats::cad::{Budget, Id};
use crate::formats::error::Problem;
use crate::formats::import::{Damage, Import, too_many};

/// Each is kept once it is parsed, in 24 bytes. They are counted by their delimiters.
const MAX_PARAMETERS: usize = 30_000_000;

/// An entity. Its number is that of its first line in the directory.
pub struct Entry<'a> {
    pub id: Id,
    pub kind: i64,
    pub form: i64,
    /// A number, or minus the entity that lists several.
    pub level: i64,
    /// A number, or minus the entity that defines it.
    pub colour: i64,
    /// The entity that moves this one, or 0.
    pub transform: Id,
    pub is_blanked: bool,
    /// Whether it exists only as a part of another.
    pub is_dependent: bool,
    pub is_annotation: bool,
    pub is_in_parameter_space: bool,
    pub label: String,
    /// The bytes of its parameters.
    pub size: usize,
    lines: &'a [Line<'a>],
    delimiters: Delimiters,
    fields: OnceCell<Fields>,
}

pub struct File<'a> {
    pub entries: BTreeMap<Id, Entry<'a>>,
    pub budget: Budget,
}

/// A blank field is 0.
fn integer(field: &[u8]) -> Option<i64> {
    let text = str::from_utf8(field).ok()?.trim();
    if text.is_empty() { Some(0) } else { text.parse().ok() }
}

/// A line's parameters, and the number of the entity that they belong to.
fn halves<'a>(line: &'a Line) -> (&'a [u8], Option<i64>) {
    let (data, owner) = line.text.split_at(line.text.len() - FIELD_COLUMNS);
    (data, integer(owner))
}

impl<'a> File<'a> {
    pub fn index(
        sections: &'a Sections,
        delimiters: Delimiters,
        budget: Budget,
        import: &mut Import,
    ) -> Result<Self, Problem> {
        let count =
            |line: &Line| line.text.iter().filter(|own| **own == delimiters.parameter).count();
        let mut totals = sections.parameters.iter().scan(0, |total, line| {
            *total += count(line);
            Some(*total)
        });
        if totals.any(|total| total > MAX_PARAMETERS) {
            return Err(too_many(MAX_PARAMETERS, "parameters"));
        }
        let mut runs: HashMap<Option<i64>, &[Line]> = HashMap::new();
        for run in sections.parameters.chunk_by(|a, b| halves(a).1 == halves(b).1) {
            runs.entry(halves(&run[0]).1).or_insert(run);
        }
        let mut entries = BTreeMap::new();
        for pair in
            sections.directory.chunk_by(|a, b| a.number % 2 == 1 && b.number == a.number + 1)
        {
            let id = pair[0].number;
            let lines = runs.get(&Some(id as i64)).copied().unwrap_or_default();
            match Entry::new(pair, lines, delimiters) {
                Some(entry) if !entries.contains_key(&id) => drop(entries.insert(id, entry)),
                _ => import.warn(format_args!("the directory's entry at D{id} is damaged")),
            }
        }
        Ok(Self { entries, budget })
    }

    pub fn get(&self, id: Id) -> Result<&Entry<'a>, Damage> {
        self.entries.get(&id).ok_or_else(|| Damage(format!("there is no entity at D{id}")))
    }

    /// The parameters of an entity that must be of this type.
    pub fn fields_of(&self, id: Id, kind: i64) -> Result<&Fields, Damage> {
        let entry = self.get(id)?;
        if entry.kind != kind {
            return Err(Damage(format!("{} should be of type {kind}", self.describe(id))));
        }
        entry.fields().map_err(|Damage(cause)| Damage(format!("{}: {cause}", self.describe(id))))
    }

    pub fn describe(&self, id: Id) -> String {
        let kind = self.entries.get(&id).map(|entry| format!(" {}", entry.kind));
        format!("entity{} at D{id}", kind.unwrap_or_default())
    }
}

impl<'a> Entry<'a> {
    fn new(pair: &[Line], lines: &'a [Line<'a>], delimiters: Delimiters) -> Option<Self> {
        let [first, second] = pair else { return None };
        let [first, second] = [first, second]
            .map(|line| line.text.chunks(FIELD_COLUMNS).take(9).collect::<Vec<&[u8]>>());
        // Four numbers of two digits, whose zeros may be blank.
        let status = |index: usize| integer(&first[8][2 * index..2 * index + 2]);
        let (label, subscript) = (name(second[7].trim_ascii()), integer(second[8]).unwrap_or(0));
        Some(Self {
            id: pair[0].number,
            kind: integer(first[0])?,
            form: integer(second[4])?,
            level: integer(first[4])?,
            colour: integer(second[2])?,
            transform: integer(first[6])?.unsigned_abs(),
            is_blanked: status(0)? == 1,
            is_dependent: status(1)? % 2 == 1,
            is_annotation: status(2)? == 1,
            is_in_parameter_space: status(2)? == 5,
            label: match (label.as_str(), subscript) {
                // Some programs fill every field with a number.
                ("" | "0", _) => String::new(),
                (_, ..=0) => label,
                _ => format!("{label} {subscript}"),
            },
            size: lines.iter().map(|line| line.text.len()).sum(),
            lines,
            delimiters,
            fields: OnceCell::new(),
        })
    }

    pub fn fields(&self) -> Result<&Fields, Damage> {
        let fields = self.fields.get_or_init(|| {
            // What follows a lost line would be taken for other parameters.
            let first = self.lines.chunk_by(|a, b| b.number == a.number + 1).next();
            let data: Vec<&[u8]> = first.into_iter().flatten().map(|line| halves(line).0).collect();
            Fields::parse(&data.concat(), self.delimiters)
        });
        if fields.real(0).ok() != Some(self.kind as f64) {
            Err("its parameters are missing, or are those of another type".into())
        } else if fields.is_whole {
            Ok(fields)
        } else {
            Err("its parameters are cut short".into())
        }
    }
}
