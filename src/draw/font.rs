//! Text as positioned glyphs. DejaVu Sans has κ, ξ and ≤.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::LazyLock;

use ab_glyph::{Font, FontRef, Glyph, OutlinedGlyph, ScaleFont};
use glam::DVec2;

static FONT: LazyLock<FontRef> = LazyLock::new(|| {
    FontRef::try_from_slice(dejavu::sans::regular()).expect("the built-in font is valid")
});

/// A line's baseline is this share of its height below its middle.
pub const BASELINE: f64 = 0.31;
/// Far more lines than a window shows at once.
const MAX_KEPT_LINES: usize = 1000;

/// A glyph as pixels.
pub struct Raster {
    /// Its top left pixel, from the line's [`start`].
    pub corner: DVec2,
    pub size: DVec2,
    /// A byte for each pixel, top row first.
    pub coverage: Vec<u8>,
}

/// A line of text as pixels.
pub struct Line {
    pub glyphs: Vec<Raster>,
    pub width: f64,
}

/// Lines are kept, since a window shows the same ones in frame after frame.
pub fn rasterised(text: &str, height: f64) -> Rc<Line> {
    thread_local! {
        static KEPT: RefCell<HashMap<(String, u64), Rc<Line>>> = RefCell::default();
    }
    KEPT.with_borrow_mut(|kept| {
        if kept.len() > MAX_KEPT_LINES {
            kept.clear();
        }
        let line = kept.entry((text.into(), height.to_bits())).or_insert_with(|| {
            let (glyphs, width) = layout(text, height);
            Rc::new(Line { glyphs: outlines(glyphs).map(raster).collect(), width })
        });
        line.clone()
    })
}

fn raster((corner, glyph): (DVec2, OutlinedGlyph)) -> Raster {
    let size = DVec2::new(glyph.px_bounds().width().into(), glyph.px_bounds().height().into());
    let columns = size.x as usize;
    let mut coverage = vec![0; columns * size.y as usize];
    glyph.draw(|x, y, cover| coverage[y as usize * columns + x as usize] = (cover * 255.0) as u8);
    Raster { corner, size, coverage }
}

/// The glyphs of a line that starts at x = 0 on the baseline y = 0, and its width.
pub fn layout(text: &str, height: f64) -> (Vec<Glyph>, f64) {
    let font = FONT.as_scaled(height as f32);
    let mut pen = 0.0;
    let place = |character| {
        let glyph = font.glyph_id(character).with_scale_and_position(font.scale, (pen, 0.0));
        pen += font.h_advance(glyph.id);
        glyph
    };
    (text.chars().map(place).collect(), pen.into())
}

/// The glyphs of a line that is centred in height on `place`, with the share `align` of its width
/// to the left, and the top left pixel of each.
pub fn place(
    place: DVec2,
    align: f64,
    text: &str,
    height: f64,
) -> impl Iterator<Item = (DVec2, OutlinedGlyph)> {
    let (glyphs, width) = layout(text, height);
    let start = start(place, align, width, height);
    outlines(glyphs).map(move |(corner, glyph)| (start + corner, glyph))
}

/// Where the baseline of a line starts, for [`place`].
pub fn start(place: DVec2, align: f64, width: f64, height: f64) -> DVec2 {
    (place + DVec2::new(-align * width, BASELINE * height)).round()
}

fn outlines(glyphs: Vec<Glyph>) -> impl Iterator<Item = (DVec2, OutlinedGlyph)> {
    glyphs.into_iter().filter_map(|glyph| FONT.outline_glyph(glyph)).map(|glyph| {
        let corner = glyph.px_bounds().min;
        (DVec2::new(corner.x.into(), corner.y.into()), glyph)
    })
}
