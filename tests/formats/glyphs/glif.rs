//! Reading a `.glif`, and writing a new one.

use fairway::design::{Document, Path, Units};
use fairway::formats::{self, OpenOptions, SaveOptions};
use fairway::geometry::Bezier;

use super::{GLYPH, points};
use crate::{distance, error, read};

fn written(name: &str, document: &Document) -> (String, Vec<String>) {
    let (bytes, warnings) = formats::to_bytes(name, document, &SaveOptions::default()).unwrap();
    (String::from_utf8(bytes).unwrap(), warnings)
}

#[test]
fn every_kind_of_contour_is_read() {
    let opened = read("a.glif", GLYPH);
    let paths = &opened.document.paths;
    assert_eq!(points(&paths[0])[0], [[0.0, 0.0], [100.0, 0.0], [200.0, 50.0], [200.0, 150.0]]);
    assert_eq!(
        points(&paths[1]),
        [
            vec![[501.0, 100.0], [400.0, 100.0]],
            vec![[400.0, 100.0], [350.0, 50.0], [375.0, 25.0]],
            vec![[375.0, 25.0], [400.0, 0.0], [450.5, 0.0]],
            vec![[450.5, 0.0], [501.0, 0.0], [501.0, 100.0]],
        ]
    );
    assert_eq!(points(&paths[2])[0], [[600.0, 50.0], [600.0, 0.0], [650.0, 0.0]]);
    let facts: Vec<_> = paths.iter().map(|path| (path.segments.len(), path.closed)).collect();
    assert_eq!(facts, [(3, true), (4, true), (4, true), (2, false)]);
    assert!(paths.iter().all(|path| path.name == "aring" && path.style == paths[0].style));
    assert!(paths[0].style.fill.is_some() && paths[0].style.compound.is_some());
    assert_eq!(opened.document.units, Units::None);
    assert!(opened.warnings[0].contains("component \"ring\""), "{:?}", opened.warnings);
}

#[test]
fn a_damaged_contour_is_named_and_the_rest_opens() {
    for (from, to, cause) in [
        ("x=\"100.0\"", "x=\"NaN\"", "contour 0: point 1: x is \"NaN\""),
        ("x=\"100.0\"", "", "contour 0: point 1: x is missing"),
        ("\"curve\" smooth", "\"line\" smooth", "point 3 ends a line"),
        ("\"curve\" smooth", "\"move\" smooth", "point 3 is a move"),
        ("\"curve\" smooth", "\"arc\" smooth", "type \"arc\" is unknown"),
    ] {
        let opened = read("a.glif", &GLYPH.replace(from, to));
        assert_eq!(opened.document.paths[..], read("a.glif", GLYPH).document.paths[1..]);
        assert!(opened.warnings[0].contains(cause), "{:?}", opened.warnings);
    }
    let only = r#"<glyph format="1"><outline><component base="a"/>
        <contour><point x="1" y="2" type="move" name="top"/></contour></outline></glyph>"#;
    let message = error("a.glif", only);
    assert!(message.contains("component \"a\"") && message.contains("1 × anchor"), "{message}");
    assert!(
        error("a.glif", &GLYPH.replace("format=\"2\"", "format=\"3\"")).contains("format \"3\"")
    );
    assert!(error("a.glif", "<svg/>").contains("not glyph"));
}

#[test]
fn a_glyph_with_no_contours_opens_on_request_and_is_saved_as_it_was() {
    let space = include_bytes!("../../field/glif-no-contours.glif");
    assert!(formats::from_bytes("a.glif", space).is_err());
    let mut options = OpenOptions::default();
    options.allow_empty_glyph = true;
    let opened = formats::from_bytes_with("a.glif", space, &options).unwrap();
    assert_eq!(opened.document.paths, []);
    let saved = opened.to_bytes("a.glif", &opened.document, &SaveOptions::default()).unwrap();
    assert_eq!(saved, (space.to_vec(), vec![]));
}

#[test]
fn a_bare_glyph_comes_back_exactly() {
    let document = read("a.glif", GLYPH).document;
    let (text, warnings) = written("b.glif", &document);
    assert_eq!((read("b.glif", &text).document, warnings), (document, vec![]));
    assert!(text.contains(r#"<glyph name="aring" format="2">"#));
    assert!(text.contains(r#"<point x="200" y="150" type="curve" smooth="yes"/>"#));
    assert_eq!((text.matches("smooth").count(), text.matches("<point").count()), (1, 18));
}

#[test]
fn what_a_glyph_cannot_hold_is_approximated_or_refused() {
    let points = [[100.0, 0.0, 0.0], [100.0, 100.0, 0.0], [0.0, 100.0, 0.0]];
    let arc = Bezier::rational(points, [1.0, 0.5f64.sqrt(), 1.0]).unwrap();
    let apart = Bezier::new([[0.0, 0.0, 0.0], [5.0, 5.0, 0.0]]).unwrap();
    let document = Document::new(Units::Mm, vec![Path::new(vec![arc.clone(), apart])]);
    let (text, warnings) = written("A_E_.alt.glif", &document);
    assert!(warnings[0].contains("became cubics") && warnings[1].contains("the unit"));
    let back = read("a.glif", &text).document;
    assert_eq!((back.paths.len(), back.paths[0].name.as_str()), (2, "AE.alt"));
    assert!((0..=20).all(|i| distance(&back, arc.position(f64::from(i) / 20.0)) < 1.5e-4));

    let space = Document::from(Bezier::new([[0.0, 0.0, 0.0], [1.0, 1.0, 1.0]]).unwrap());
    let mut options = SaveOptions::default();
    assert!(
        formats::to_bytes("a.glif", &space, &options).unwrap_err().to_string().contains("flat")
    );
    options.flatten = true;
    assert!(formats::to_bytes("a.glif", &space, &options).unwrap().1[0].contains("was dropped"));
}
