//! A file's records, sorted into blocks, layers and objects.

use std::collections::HashMap;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use glam::DVec3;

use super::colour::{Colour, colour_of};
use super::encoding::{code_page, decoded};
use super::pair::Pair;
use super::record::{Groups, Record, scan};
use crate::formats::MAX_SEGMENTS;
use crate::formats::error::Problem;
use crate::formats::import::{Contents, too_many};

const MAX_RECORDS: usize = 2 * MAX_SEGMENTS;
/// The numbers in `$ACADVER` of the releases that brought splines, true colour, UTF-8, and fit
/// points in hatches.
pub const RELEASE_13: u32 = 1012;
pub const RELEASE_2004: u32 = 1018;
pub const RELEASE_2007: u32 = 1021;
pub const RELEASE_2010: u32 = 1024;

/// A block's name in upper case. The section ENTITIES has none.
pub type Key = Option<String>;

#[derive(Default)]
pub struct Block<'a> {
    pub base: DVec3,
    /// Whether its entities are in another file.
    pub is_external: bool,
    pub records: Vec<Record<'a>>,
    /// Where the record that ends it starts.
    pub end: Option<usize>,
}

#[derive(Clone, Copy, Default)]
pub struct Layer {
    pub colour: Colour,
    pub is_off: bool,
    /// That hides the blocks inserted on it too.
    pub is_frozen: bool,
}

pub struct Drawing<'a> {
    pub blocks: HashMap<Key, Block<'a>>,
    layers: HashMap<String, Layer>,
    /// The dictionaries and the filters that crop blocks, by handle.
    pub objects: HashMap<String, Record<'a>>,
    /// The records that open and close sections and tables, and those of applications.
    pub frame: Vec<Record<'a>>,
    pub unit_code: usize,
    pub version: Option<u32>,
    pub page: &'static Encoding,
    pub warnings: Vec<Problem>,
}

/// The columns and rows of an INSERT.
pub fn array(insert: &[Pair]) -> [i64; 2] {
    [70, 71].map(|code| insert.flags(code).max(1))
}

impl<'a> Block<'a> {
    /// Each entity, with the records that belong to it.
    pub fn entities(&self) -> impl Iterator<Item = &[Record<'a>]> {
        self.records.chunk_by(|_, next| ["VERTEX", "ATTRIB", "SEQEND"].contains(&next.kind))
    }
}

impl<'a> Drawing<'a> {
    pub fn gather(bytes: &'a [u8]) -> Result<Self, Problem> {
        let mut drawing = Self {
            blocks: HashMap::new(),
            layers: HashMap::new(),
            objects: HashMap::new(),
            frame: Vec::new(),
            unit_code: 0,
            version: None,
            page: WINDOWS_1252,
            warnings: Vec::new(),
        };
        let (mut open, mut count, mut warnings) = (None, 0, Vec::new());
        let each = |record| {
            count += 1;
            if count > MAX_RECORDS {
                return Err(too_many(MAX_RECORDS, "records"));
            }
            drawing.sort(record, &mut open);
            Ok(())
        };
        scan(bytes, each, |problem| warnings.push(problem))?;
        Ok(Self { warnings, ..drawing })
    }

    /// `open` is the block that entities now go to.
    fn sort(&mut self, record: Record<'a>, open: &mut Option<Key>) {
        match (record.kind, &open) {
            ("SECTION", _) => {
                let pairs = record.pairs();
                match pairs.word(2).as_deref() {
                    Some("ENTITIES") => *open = Some(None),
                    Some("HEADER") => self.header(&pairs),
                    _ => {}
                }
                self.frame.push(record);
            }
            ("BLOCK", _) => {
                let pairs = record.pairs();
                let (base, is_external) =
                    (pairs.point(10).unwrap_or_default(), pairs.flags(70) & 4 != 0);
                self.blocks
                    .insert(self.key(&pairs), Block { base, is_external, ..Block::default() });
                *open = Some(self.key(&pairs));
            }
            ("ENDBLK" | "ENDSEC", _) => {
                if let Some(key) = open.take() {
                    self.blocks.entry(key).or_default().end = Some(record.start);
                }
            }
            (_, Some(key)) => self.blocks.entry(key.clone()).or_default().records.push(record),
            ("LAYER", None) => {
                let pairs = record.pairs();
                let layer = Layer {
                    colour: colour_of(&pairs, None, None),
                    is_off: pairs.flags(62) < 0,
                    is_frozen: pairs.flags(70) & 1 != 0,
                };
                self.layers.insert(self.name(&pairs, 2).to_uppercase(), layer);
            }
            ("DICTIONARY" | "SPATIAL_FILTER", None) => {
                self.objects.extend(record.pairs().word(5).zip(Some(record)))
            }
            ("TABLE" | "ENDTAB" | "APPID", None) => self.frame.push(record),
            _ => {}
        }
    }

    fn header(&mut self, pairs: &[Pair]) {
        let value = |name: &str| pairs.iter().skip_while(|pair| !pair.is(9, name)).nth(1);
        self.unit_code = value("$INSUNITS").and_then(Pair::number).unwrap_or(0.0) as usize;
        self.version = value("$ACADVER")
            .map(|pair| pair.word().trim_start_matches("AC").parse().unwrap_or_default());
        if self.version >= Some(RELEASE_2007) {
            self.page = UTF_8;
        } else if let Some(name) = value("$DWGCODEPAGE") {
            self.page = code_page(&name.word().to_uppercase());
        }
    }

    pub fn name(&self, pairs: &[Pair], code: i16) -> String {
        decoded(pairs.get_pair(code).map_or(&[], |pair| pair.bytes().trim_ascii()), self.page)
    }

    /// The block that a BLOCK starts or an INSERT places.
    pub fn key(&self, pairs: &[Pair]) -> Key {
        Some(self.name(pairs, 2).to_uppercase())
    }

    /// Layer 0 has the empty name.
    pub fn layer(&self, name: &str) -> Layer {
        let key = if name.is_empty() { "0" } else { name }.to_uppercase();
        self.layers.get(&key).copied().unwrap_or_default()
    }

    pub fn contents(&self, key: &Key) -> Contents<Key> {
        let records = self.blocks.get(key).map_or(&[][..], |block| &block.records);
        let placed = records.iter().filter(|record| record.kind == "INSERT").map(|insert| {
            let pairs = insert.pairs();
            (self.key(&pairs), array(&pairs).map(|count| count as f64).iter().product())
        });
        (32 + records.iter().map(|record| 8 + record.bytes.len()).sum::<usize>(), placed.collect())
    }
}
