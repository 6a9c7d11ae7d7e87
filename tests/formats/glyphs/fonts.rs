//! Two tiny fonts with the glyphs `space`, `a`, `b` and `ab`, each 500 units wide.

use fairway::formats::{self, FileError, OpenOptions, Opened};
use fairway::geometry::random::Sampler;

use super::{mutated, points};

/// Its `b` has no point on the curve, and its `ab` is an `a` with a quarter-size `b`.
const TRUETYPE: &[u8] = include_bytes!("../../fuzz/seeds/tiny.ttf");
const POSTSCRIPT: &[u8] = include_bytes!("../../fuzz/seeds/tiny.otf");

fn glyphs(font: &[u8], text: &str) -> Result<Opened, FileError> {
    let mut options = OpenOptions::default();
    options.glyph = Some(text.into());
    formats::from_bytes_with("a.ttf", font, &options)
}

#[test]
fn outlines_keep_their_fractions() {
    let paths = glyphs(TRUETYPE, "ab").unwrap().document.paths;
    assert_eq!(
        points(&paths[0]),
        [
            vec![[0.0, 0.0], [101.0, 0.0], [150.5, 50.5]],
            vec![[150.5, 50.5], [200.0, 101.0], [200.0, 200.0]],
            vec![[200.0, 200.0], [0.0, 0.0]],
        ]
    );
    assert_eq!(paths[1].segments.len(), 4);
    assert!(points(&paths[1]).contains(&vec![[312.625, 10.0], [325.25, 10.0], [325.25, 22.625]]));
    assert!(paths.iter().all(|path| path.closed && path.name == "ab"));
    assert!(paths[0].style == paths[1].style && paths[0].style.fill.is_some());

    let path = &glyphs(POSTSCRIPT, "a").unwrap().document.paths[0];
    assert_eq!(points(path)[0], [[0.0, 0.0], [100.25, 0.0], [200.0, 99.5], [200.0, 200.0]]);
    assert_eq!((path.segments.len(), path.closed), (2, true));
}

#[test]
fn a_scaled_component_is_placed_by_its_matching_point() {
    // This `ab` has the third point of its small `b` on the third of its `a`.
    let font = include_bytes!("../../fuzz/seeds/matched.ttf");
    let paths = glyphs(font, "ab").unwrap().document.paths;
    assert!(points(&paths[1]).iter().any(|segment| segment[1] == [200.0, 101.0]));
}

#[test]
fn a_text_is_laid_out_unless_it_names_a_glyph() {
    for (text, wanted) in [
        ("ab", &[("ab", 0.0)][..]),
        ("U+0062", &[("b", 0.0)]),
        ("ba a", &[("b", 0.0), ("a", 500.0), ("a", 1500.0)]),
        ("/a/b/ab/U+61", &[("a", 0.0), ("b", 500.0), ("ab", 1000.0), ("a", 1500.0)]),
    ] {
        let opened = glyphs(POSTSCRIPT, text).unwrap();
        let paths = &opened.document.paths;
        let found: Vec<_> = paths.iter().map(|own| (&*own.name, points(own)[0][0][0])).collect();
        assert_eq!((&found[..], opened.warnings.len()), (wanted, 0));
        assert!(paths.windows(2).all(|pair| pair[0].style.compound != pair[1].style.compound));
    }
}

#[test]
fn what_is_missing_is_named() {
    assert!(formats::from_bytes("a.otf", POSTSCRIPT).unwrap_err().to_string().contains("--glyph"));
    for (font, text, cause) in [
        (TRUETYPE, "aZ", "no glyph for 'Z', U+005A"),
        (TRUETYPE, "U+4E00", "U+4E00"),
        (TRUETYPE, "/a/aring", "no glyph called \"aring\""),
        (TRUETYPE, ".notdef", "\".notdef\" has no outline"),
        (TRUETYPE, &"a".repeat(100_001), "limit of 100000 characters"),
        (b"wOF2....", "a", "web font"),
        (b"<svg/>", "a", "not a TrueType"),
    ] {
        let message = glyphs(font, text).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn damaged_fonts_are_refused_or_give_closed_contours() {
    let (mut sampler, mut opened_count) = (Sampler::new(15), 0);
    for font in [TRUETYPE, POSTSCRIPT].repeat(1500) {
        if let Ok(opened) = glyphs(&mutated(font, &mut sampler), "/a/b/ab") {
            assert!(opened.document.paths.iter().all(|path| path.closed));
            opened_count += 1;
        }
    }
    assert!(opened_count > 100);
}
