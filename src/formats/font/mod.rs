//! Glyphs of a TrueType or OpenType font, unhinted and in font units.

mod outline;

use std::collections::HashMap;

use glam::DVec2;
use skrifa::charmap::Charmap;
use skrifa::instance::{LocationRef, Size};
use skrifa::{FontRef, GlyphId, MetadataProvider};

use self::outline::{Contour, contours};
use super::error::{Problem, excerpt};
use super::import::{Damage, Import, Shape, too_many_segments};
use super::{MAX_SEGMENTS, OpenOptions};
use crate::design::{Document, Style, Units};
use crate::geometry::Bezier;

/// The most characters that may be asked for at once.
const MAX_TEXT: usize = 100_000;

pub fn read(
    bytes: &[u8],
    options: &OpenOptions,
    warnings: &mut Vec<String>,
) -> Result<Document, Problem> {
    let font = open(bytes)?;
    let text = options.glyph.as_deref().filter(|text| !text.is_empty()).ok_or_else(|| {
        Problem::new("a font holds many glyphs; choose with --glyph, as in `--glyph Sag`")
    })?;
    if text.chars().nth(MAX_TEXT).is_some() {
        return Err(Problem::too_large(format_args!(
            "--glyph has more than the limit of {MAX_TEXT} characters"
        )));
    }
    let names = font.glyph_names().iter().map(|(id, name)| (id, name.as_str().into()));
    let (mut import, mut x) = (Import::default(), 0.0);
    import.may_be_empty = options.allow_empty_glyph;
    let index = Index { charmap: font.charmap(), names: names.collect() };
    if bytes.starts_with(b"ttcf") {
        import.warn("this is a collection of fonts, of which the first was read");
    }
    if !font.axes().is_empty() {
        import.warn("this is a variable font, of which the default instance was read");
    }
    let metrics = font.glyph_metrics(Size::unscaled(), LocationRef::default());
    let (ids, mut outlines, mut segments) = (index.glyphs(text)?, HashMap::new(), 0);
    for id in &ids {
        let outline = outlines.entry(*id).or_insert_with(|| contours(&font, *id));
        segments += outline.iter().flatten().map(Vec::len).sum::<usize>();
        if segments > MAX_SEGMENTS {
            return Err(too_many_segments());
        }
    }
    for (number, id) in ids.into_iter().enumerate() {
        let name = index.name(id);
        let place = format!("glyph {}", excerpt(&name));
        import.style = Style { fill: Some([0; 3]), compound: Some(number), ..Style::default() };
        match &outlines[&id] {
            Ok(contours) if contours.is_empty() && index.charmap.map(' ') != Some(id) => {
                import.warn(format_args!("{place} has no outline"));
            }
            Ok(contours) => {
                for contour in contours {
                    import.add(&name, &place, shape(contour, x))?;
                    import.end_path();
                }
            }
            Err(Damage(cause)) => import.add(&name, &place, Err(cause.as_str().into()))?,
        }
        x += f64::from(metrics.advance_width(id).unwrap_or_default());
    }
    import.finish(Units::None, warnings)
}

fn open(bytes: &[u8]) -> Result<FontRef<'_>, Problem> {
    if bytes.starts_with(b"wOF") {
        return Err(Problem::new("this is a compressed web font; expand it to .ttf or .otf first"));
    }
    let font = FontRef::from_index(bytes, 0)
        .map_err(|_| Problem::new("this is not a TrueType or OpenType font"))?;
    if font.outline_glyphs().format().is_none() {
        return Err(Problem::new("the font has no outlines, or it is damaged or cut short"));
    }
    Ok(font)
}

/// The ways to find a glyph.
struct Index<'a> {
    charmap: Charmap<'a>,
    /// In the order of the glyphs' numbers.
    names: Vec<(GlyphId, String)>,
}

impl Index<'_> {
    /// One glyph if the whole text stands for one, and otherwise one for each character. After a
    /// slash at its start, slashes separate glyphs, as in a font editor.
    fn glyphs(&self, text: &str) -> Result<Vec<GlyphId>, Problem> {
        // The first glyph with a name is the one that it stands for.
        let by_name: HashMap<&str, GlyphId> =
            self.names.iter().rev().map(|(id, name)| (name.as_str(), *id)).collect();
        let whole = |word: &str| {
            let named = by_name.get(word).copied();
            match character(word) {
                Some(character) => Some(self.mapped(character).or_else(|error| named.ok_or(error))),
                None => named.map(Ok),
            }
        };
        let unnamed = |word: &str| format!("the font has no glyph called {}", excerpt(word));
        if let Some(list) = text.strip_prefix('/').filter(|list| !list.is_empty()) {
            let glyph = |word| whole(word).unwrap_or_else(|| Err(Problem::new(unnamed(word))));
            return list.split('/').map(glyph).collect();
        }
        match whole(text) {
            Some(glyph) => Ok(vec![glyph?]),
            None => text.chars().map(|character| self.mapped(character)).collect(),
        }
    }

    fn mapped(&self, character: char) -> Result<GlyphId, Problem> {
        self.charmap.map(character).filter(|id| *id != GlyphId::NOTDEF).ok_or_else(|| {
            let code = u32::from(character);
            Problem::new(format_args!("the font has no glyph for {character:?}, U+{code:04X}"))
        })
    }

    fn name(&self, id: GlyphId) -> String {
        let found = self.names.binary_search_by_key(&id, |(id, _)| *id);
        found.map_or_else(|_| format!("gid{}", id.to_u32()), |index| self.names[index].1.clone())
    }
}

/// The one character that a word is, or that it gives as `U+XXXX`.
fn character(word: &str) -> Option<char> {
    let code = word.strip_prefix("U+").or(word.strip_prefix("u+")).filter(|code| code.len() > 1);
    code.map_or(word.parse().ok(), |code| char::from_u32(u32::from_str_radix(code, 16).ok()?))
}

fn shape(contour: &Contour, x: f64) -> Result<Shape, Damage> {
    let curve = |points: &Vec<DVec2>| Bezier::new(points.iter().map(|own| [own.x + x, own.y, 0.0]));
    Ok(Shape::Segments(contour.iter().map(curve).collect::<Result<_, _>>()?))
}
