//! Glyphs with no contours, whole fonts, and glyphs on a grid.

use std::fs;

use serde_json::{Value, json};

use crate::Folder;

const SPACE: &str = include_str!("../field/glif-no-contours.glif");
const OVAL: &str = include_str!("../field/glif-round-tiny.glif");
const ACCENTED: &str = r#"<glyph name="oacute" format="2"><anchor x="1" y="2" name="top"/>
    <outline><component base="o"/><component base="acute"/></outline></glyph>"#;

fn glyph(outline: &str) -> String {
    format!(r#"<glyph name="a" format="2"><outline>{outline}</outline></glyph>"#)
}

/// `a.ufo`, with no list of its glyphs.
fn font() -> Folder {
    let folder = Folder::new();
    for layer in ["glyphs", "glyphs.background"] {
        fs::create_dir_all(folder.path("a.ufo").join(layer)).unwrap();
    }
    folder
        .with("a.ufo/glyphs/space.glif", SPACE)
        .with("a.ufo/glyphs/o.glif", OVAL)
        .with("a.ufo/glyphs/oacute.glif", ACCENTED)
        .with("a.ufo/glyphs/._o.glif", "\0")
        .with("a.ufo/glyphs.background/o.glif", OVAL)
}

fn font_listing(files: &[&str]) -> Folder {
    let entry = |file: &&str| format!("<key>glyph</key><string>{file}</string>");
    let list = format!(
        "<?xml version=\"1.0\"?><!DOCTYPE plist PUBLIC \"-//Apple//DTD PLIST 1.0//EN\" \"PropertyList-1.0.dtd\">
        <plist><dict>{}</dict></plist>",
        files.iter().map(entry).collect::<String>()
    );
    font().with("a.ufo/glyphs/contents.plist", list)
}

fn names(report: &Value) -> Vec<&str> {
    let files = report["files"].as_array().unwrap().iter();
    files.map(|file| file["file"].as_str().unwrap().rsplit(['/', '\\']).next().unwrap()).collect()
}

#[test]
fn a_glyph_with_no_contours_has_nothing_to_check() {
    let folder = Folder::new()
        .with("space.glif", SPACE)
        .with("accented.glif", ACCENTED)
        .with("hollow.glif", glyph("<contour/>"))
        .with("anchor.glif", glyph(r#"<contour><point x="1" y="2" type="move"/></contour>"#))
        .with("o.glif", OVAL)
        .with("a.ttf", include_bytes!("../fuzz/seeds/tiny.ttf"));
    for file in ["space.glif", "accented.glif", "hollow.glif", "anchor.glif", "a.ttf --glyph U+20"]
    {
        let run = folder.ok(&format!("check {file} --require-g2 --require-fair --picture p.png"));
        assert!(run.out.contains("nothing to check"), "{run:?}");
        assert_eq!(folder.json(&format!("check {file} --json"))["segments"], json!([]));
        for command in ["fair -o b.json", "analyze", "outline --point 1 -o b.svg"] {
            folder.refuses(&format!("{command} {file}"), &["no usable curve"]);
        }
    }
    folder.ok("check o.glif space.glif");
}

#[test]
fn a_glyph_whose_contours_are_all_damaged_is_still_an_error() {
    let folder = Folder::new()
        .with("a.glif", glyph(r#"<contour><point x="1"/></contour>"#))
        .with("a.json", r#"{"paths": []}"#);
    folder.refuses("check a.glif", &["a.glif", "y is missing"]);
    folder.refuses("check a.json", &["a.json"]);
}

#[test]
fn a_ufo_stands_for_the_glyphs_of_its_default_layer() {
    let unlisted = font();
    for name in ["a.ufo", "a.ufo/"] {
        let report = unlisted.json(&format!("check {name} --json"));
        assert_eq!(names(&report), ["o.glif", "oacute.glif", "space.glif"]);
    }
    for (listed, checked) in [
        (&["space.glif", "o.glif", "space.glif"][..], &["space.glif", "o.glif"][..]),
        (&["o.glif"], &["o.glif"]),
        (&[], &[]),
    ] {
        assert_eq!(names(&font_listing(listed).json("check a.ufo --json")), checked);
    }
}

#[test]
fn many_files_end_with_their_totals_and_a_font_s_components_get_no_warning() {
    let folder = font().with("o.glif", OVAL);
    let joints = folder.json("check o.glif --json")["joints_not_g2"].as_u64().unwrap();
    let run = folder.ok("check a.ufo o.glif");
    let lines: Vec<&str> = run.out.lines().collect();
    assert_eq!((lines.len(), &*run.err), (5, ""), "{run:?}");
    assert!(lines[4].starts_with("In all: 4 files, 2 with no contours; 10 segments"), "{run:?}");
    assert!(joints > 0 && lines[4].contains(&format!("and {} joints not G2", 2 * joints)));
    assert!(folder.ok("check a.ufo/glyphs/oacute.glif").err.contains("component"));
    let run = folder.run("check a.ufo --require-g2");
    assert!(run.status == 1 && run.err.contains("1 of 3 files fell short"), "{run:?}");
}

#[test]
fn what_is_no_ufo_is_named_and_the_rest_is_checked() {
    let folder = font().with("file.ufo", "");
    for name in ["plain", "empty.ufo", "bare.ufo/glyphs"] {
        fs::create_dir_all(folder.path(name)).unwrap();
    }
    folder.refuses("check plain", &["plain", "a folder, and no .ufo"]);
    folder.refuses("check empty.ufo", &["empty.ufo", "no folder called glyphs"]);
    folder.refuses("check bare.ufo", &["bare.ufo", "no .glif"]);
    folder.refuses("check file.ufo", &["file.ufo", "a UFO is a folder"]);
    folder.refuses("check missing.ufo", &["missing.ufo"]);
    folder.refuses("check a.ufo --picture p.png", &["--picture"]);
    folder.refuses("check a.ufo --glyph o", &["--glyph"]);
    for file in ["../glyphs.background/o.glif", "/o.glif", "o.json", ""] {
        font_listing(&[file])
            .refuses("check a.ufo", &["contents.plist", "not the name of a .glif"]);
    }
    for list in ["<plist>", "<plist><array/></plist>", "<plist><dict><key>o</key></dict></plist>"] {
        font()
            .with("a.ufo/glyphs/contents.plist", list)
            .refuses("check a.ufo", &["contents.plist"]);
    }
    let run = font_listing(&["gone.glif", "o.glif"]).run("check missing.ufo a.ufo");
    assert!(run.status == 2 && run.err.contains("gone.glif"), "{run:?}");
    assert!(run.out.contains("In all: 3 files, 2 not read; 5 segments"), "{run:?}");
}

/// The x and y of each point.
fn points(glif: &str) -> Vec<[f64; 2]> {
    let point = |tag: &str| [1, 3].map(|index| tag.split('"').nth(index).unwrap().parse().unwrap());
    glif.split("<point").skip(1).map(point).collect()
}

#[test]
fn a_glyph_s_segment_that_collapses_on_the_grid_keeps_its_points() {
    let last = r#"<point x="40" y="110"/>"#;
    let tiny = r#"<point x="40" y="249.9"/><point x="40.1" y="249.8"/><point x="40.1" y="249.7" type="curve"/>"#;
    let twice = OVAL.replace(last, &format!("{tiny}{last}"));
    let without_numbers = |text: &str| text.replace(|letter| "-.0123456789".contains(letter), "");
    for (old, count) in [(OVAL, 1), (&twice, 2)] {
        let folder = Folder::new().with("o.glif", old);
        let run = folder.ok("convert o.glif o.glif --round 1");
        assert!(run.err.contains(&format!("{count} of the segments with no length")), "{run:?}");
        assert_eq!(run.err.lines().count(), 1, "{run:?}");
        let joints = &folder.json("check o.glif --json")["joints_not_g2"];
        assert!(run.out.trim_end().ends_with(&format!("→ {joints}")), "{run:?}");
        let new = fs::read_to_string(folder.path("o.glif")).unwrap();
        assert_eq!(without_numbers(&new), without_numbers(old));
        assert_eq!(points(&new)[3..7], [[520.0, 250.0]; 4]);
        let rounded: Vec<_> = points(old).iter().map(|point| point.map(f64::round)).collect();
        assert_eq!(points(&new), rounded);
    }
    let folder = Folder::new().with("o.glif", OVAL);
    folder.refuses("convert o.glif o.json --round 1", &["would collapse"]);
    folder.refuses("convert o.glif b.glif --round 5000", &["would collapse"]);
}

#[test]
fn a_glyph_s_loop_keeps_its_size_when_its_ends_meet_on_the_grid() {
    let contour = r#"<contour><point x="0" y="0" type="move"/><point x="90" y="70"/>
        <point x="-90" y="70"/><point x="0.2" y="0" type="curve"/></contour>"#;
    let folder = Folder::new().with("a.glif", glyph(contour));
    assert_eq!(folder.ok("convert a.glif b.glif --round 1").err, "");
    let new = fs::read_to_string(folder.path("b.glif")).unwrap();
    assert_eq!(points(&new), [[0.0, 0.0], [90.0, 70.0], [-90.0, 70.0], [0.0, 0.0]]);
}
