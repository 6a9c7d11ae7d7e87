//! Cycles, expansions and other files that must be refused, and none that may panic.

use std::io::Write;

use fairway::formats::from_bytes;
use fairway::geometry::random::Sampler;
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::{dxf, error, step, svg};

#[test]
fn cycles_deep_nesting_and_expansions_are_refused_by_name() {
    let groups: String = (1..40)
        .map(|i| format!(r##"<g id="g{i}"><use href="#g{0}"/><use href="#g{0}"/></g>"##, i - 1))
        .collect();
    let blocks: String = (1..40)
        .map(|i| {
            format!(
                "0 BLOCK 2 b{i} 0 INSERT 2 b{0} 10 0 20 0 0 INSERT 2 b{0} 10 0 20 0 0 ENDBLK ",
                i - 1
            )
        })
        .collect();
    let line = "0 BLOCK 2 b0 0 LINE 10 0 20 0 11 1 21 1 0 ENDBLK";
    let cases = [
        ("a.svg", svg(r##"<g id="a"><use href="#a"/></g>"##), "cycle"),
        ("a.svg", svg(&("<g>".repeat(100_000) + &"</g>".repeat(100_000))), "limit of 100 deep"),
        (
            "a.svg",
            svg(&format!(r##"<defs><path id="g0" d="M0 0h1"/>{groups}</defs><use href="#g39"/>"##)),
            "limit of 32 MiB",
        ),
        (
            "a.svg",
            svg(&format!(r#"<path d="M0 0{}"/>"#, "h1".repeat(1_000_001))),
            "limit of 1000000 segments",
        ),
        (
            "a.svg",
            format!(
                r#"<!DOCTYPE svg [<!ENTITY a "{}">]>{}"#,
                "h1".repeat(50_000),
                svg(&"&a;".repeat(1000))
            ),
            "limit of 32 MiB",
        ),
        ("a.svg", format!(r#"<!DOCTYPE svg [<!ENTITY a "&a;">]>{}"#, svg("&a;")), "cycle"),
        (
            "a.svg",
            svg(&format!("<g{}/>", (0..1001).map(|i| format!(" a{i}='>'")).collect::<String>())),
            "limit of 1000 attributes",
        ),
        (
            "a.dxf",
            dxf("0 BLOCK 2 a 0 INSERT 2 a 10 0 20 0 0 ENDBLK", "0 INSERT 2 a 10 0 20 0"),
            "cycle",
        ),
        ("a.dxf", dxf(&format!("{line} {blocks}"), "0 INSERT 2 b39 10 0 20 0"), "limit of 32 MiB"),
        ("a.dxf", dxf(line, "0 INSERT 2 b0 10 0 20 0 70 30000 71 30000"), "limit of 32 MiB"),
        (
            "a.stp",
            step(
                "#10=SHAPE_REPRESENTATION('',(#11),#1); #11=MAPPED_ITEM('',#12,#2); #12=REPRESENTATION_MAP(#2,#10);",
            ),
            "cycle",
        ),
        (
            "a.stp",
            step(
                "#10=TRIMMED_CURVE('',#10,(0.),(1.),.T.,.PARAMETER.); #11=GEOMETRIC_SET('',(#10));",
            ),
            "cycle",
        ),
        ("a.stp", step("#10=CIRCLE('',#2,99999999999999999999999);"), "#10 cannot be parsed"),
        ("a.stp", step(&format!("#10=CIRCLE({});", "(".repeat(100_000))), "#10 cannot be parsed"),
        ("a.obj", "v 0 0 0\ncstype bezier\ndeg 101\ncurv 0 1 1 1\n".into(), "from 1 to 100"),
        ("a.json", format!(r#"{{"view": {}"#, "[".repeat(100_000)), "line 1"),
        ("a.csv", "1,2\n".repeat(200_001), "limited to 200000 lines"),
    ];
    for (name, text, cause) in cases {
        let message = error(name, &text);
        assert!(message.starts_with(name) && message.contains(cause), "{cause}: {message}");
    }
}

/// Each is refused by counting, before the memory for its curves is taken.
#[test]
fn one_huge_element_is_refused_by_name() {
    let entity = |body: String| format!("0\nSECTION\n2\nENTITIES\n0\n{body}0\nENDSEC\n0\nEOF\n");
    let polyline =
        |list: String| step(&format!("#10=POLYLINE('',(#3{list})); #11=GEOMETRIC_SET('',(#10));"));
    let path = |data: String| svg(&format!(r#"<path d="M0 0{data}"/>"#));
    for (name, text, cause) in [
        ("a.svg", path("z".repeat(2_000_000)), "2000000 commands M and Z"),
        ("a.svg", path(" 1 0 0 0".repeat(500_002)), "1000000 segments"),
        ("a.svg", svg(&"=".repeat(16_000_001)), "16000000 attributes"),
        ("a.glif", "<point/>".repeat(1_000_001), "1000000 points"),
        ("a.dxf", entity(format!("LWPOLYLINE\n{}", "10\n1\n".repeat(1_000_002))), "1000000 sides"),
        ("a.dxf", entity(format!("LINE\n{}", "\n".repeat(16_000_000))), "16000000 values"),
        ("a.stp", polyline(",#3".repeat(1_000_001)), "1000000 segments"),
        ("a.stp", polyline(",".repeat(10_000_001)), "10000000 parameters"),
        ("a.stp", polyline("#".repeat(10_000_001)), "10000000 parameters"),
        ("a.stp", step(&";".repeat(5_000_000)), "5000000 entities"),
    ] {
        let message = error(name, &text);
        assert!(message.contains(&format!("more than the limit of {cause}")), "{cause}: {message}");
    }
}

#[test]
fn a_packed_file_is_refused_by_what_it_expands_to() {
    let mut megabyte = GzEncoder::new(Vec::new(), Compression::fast());
    megabyte.write_all(&[b' '; 1 << 20]).unwrap();
    let bytes = megabyte.finish().unwrap().repeat(129);
    let message = from_bytes("a.svgz", &bytes).unwrap_err().to_string();
    assert!(message.contains("limit of 128 MiB"), "{message}");
}

#[test]
fn no_damage_to_a_written_file_panics() {
    let (folder, mut sampler) = (tempfile::tempdir().unwrap(), Sampler::new(8));
    let document = fairway::formats::open("example:spline").unwrap().document;
    for kind in ["json", "svg", "dxf", "step", "obj"] {
        let file = folder.path().join(format!("a.{kind}"));
        fairway::formats::save(&file, &document).unwrap();
        let (whole, mut opened) = (std::fs::read(&file).unwrap(), 0);
        for _ in 0..3000 {
            let (mut bytes, at) = (whole.clone(), sampler.index(whole.len()));
            let words = ["", "0", "-", "9e99", "\n", "#1", "é", "'", "("];
            bytes.splice(
                at..whole.len().min(at + sampler.index(6)),
                words[sampler.index(words.len())].bytes(),
            );
            opened += usize::from(from_bytes(&file, &bytes).is_ok());
        }
        assert!((1..3000).contains(&opened), "{kind}: {opened}");
    }
}

#[test]
fn an_error_has_the_kind_of_its_cause() {
    use fairway::formats::FileErrorKind::*;

    let kind = |name: &str, text: &str| {
        fairway::formats::from_bytes(name, text.as_bytes()).unwrap_err().kind()
    };
    assert_eq!(kind("a.doc", "text"), UnknownFormat);
    assert_eq!(kind("a.json", "{"), Invalid);
    assert_eq!(kind("a.csv", &"0,0\n".repeat(200_002)), TooLarge);
    for name in ["no-such.json", "example:none"] {
        assert_eq!(fairway::formats::open(name).unwrap_err().kind(), NotFound);
    }
    let (folder, document) =
        (tempfile::tempdir().unwrap(), fairway::formats::open("example:fig2").unwrap().document);
    let saved = |name: &str| {
        fairway::formats::save(folder.path().join(name), &document).unwrap_err().kind()
    };
    assert_eq!(["a.svg", "none/a.json"].map(saved), [Unsupported, NotFound]);
}
