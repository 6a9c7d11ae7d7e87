//! The painted shapes in `--picture`.

use crate::{Folder, svg};

const PAPER: [u8; 3] = [255; 3];
const RED: [u8; 3] = [255, 0, 0];
/// A square within a square, both running the same way.
const NESTED: &str = "M0 0H90V90H0ZM30 30H60V60H30Z";
/// A lone panel, in pixels.
const PANEL: [u32; 2] = [1140, 1080];

/// The rows of the left panel, of the two that a painted drawing gets.
fn painted(folder: &Folder, file: &str) -> Vec<Vec<[u8; 3]>> {
    folder.ok(&format!("check {file} --picture p.png"));
    let (size, pixels) = folder.picture("p.png");
    assert_eq!(size, [2 * PANEL[0], PANEL[1]]);
    pixels.chunks(size[0] as usize).map(|row| row[..PANEL[0] as usize].into()).collect()
}

fn painted_svg(body: &str) -> Vec<Vec<[u8; 3]>> {
    painted(&Folder::new().with("a.svg", svg(body)), "a.svg")
}

/// Each stretch of one colour along the middle row, and its length. Blended edges are left out.
fn stripes(rows: &[Vec<[u8; 3]>]) -> (Vec<[u8; 3]>, Vec<usize>) {
    let stretches = rows[rows.len() / 2].chunk_by(|a, b| a == b).filter(|pixels| pixels.len() > 1);
    stretches.map(|pixels| (pixels[0], pixels.len())).unzip()
}

#[test]
fn holes_follow_the_fill_rule_and_the_shape_is_large_and_clean() {
    let path =
        |data: &str, rule: &str| format!(r#"<path d="{data}" fill="red" fill-rule="{rule}"/>"#);
    let (solid, holed) = (&[PAPER, RED, PAPER][..], &[PAPER, RED, PAPER, RED, PAPER][..]);
    for (body, expected) in [
        (path(NESTED, "nonzero"), solid),
        (path(NESTED, "evenodd"), holed),
        (path("M0 0H90V90H0ZM30 30V60H60V30Z", "nonzero"), holed),
        (path("M0 0H90V90H0Z", "evenodd") + &path("M30 30H60V60H30Z", "evenodd"), solid),
    ] {
        assert_eq!(stripes(&painted_svg(&body)).0, expected, "{body}");
    }
    // An oval has turns and jumps to mark. Below the title, all is red, white or between the two.
    let rows = painted_svg(&path("M0 45Q0 0 60 0T100 45T60 90T0 45Z", "nonzero"));
    assert!(rows[70..].iter().flatten().all(|[red, green, blue]| *red >= 254 && green == blue));
    assert!(stripes(&rows).1[1] > 900);
}

#[test]
fn a_glyph_s_contours_are_one_shape() {
    let contour = |corners: [[u32; 2]; 4]| {
        let points = corners.map(|[x, y]| format!(r#"<point x="{x}" y="{y}" type="line"/>"#));
        format!("<contour>{}</contour>", points.concat())
    };
    let (outer, counter) =
        (contour([[0, 0], [9, 0], [9, 9], [0, 9]]), contour([[3, 3], [3, 6], [6, 6], [6, 3]]));
    let glyph =
        format!(r#"<glyph name="o" format="2"><outline>{outer}{counter}</outline></glyph>"#);
    let rows = painted(&Folder::new().with("o.glif", glyph), "o.glif");
    assert_eq!(stripes(&rows).0, [PAPER, [0; 3], PAPER, [0; 3], PAPER]);
}

#[test]
fn strokes_have_their_width_and_white_paint_gets_a_ground() {
    let rows = painted_svg(r#"<circle r="10" fill="none" stroke="red" stroke-width="4"/>"#);
    let (colours, lengths) = stripes(&rows);
    assert_eq!(colours, [PAPER, RED, PAPER, RED, PAPER]);
    assert!((lengths[2] as f64 / lengths[1] as f64 - 4.0).abs() < 0.1, "{lengths:?}");
    let (colours, _) = stripes(&painted_svg(r#"<circle r="10" fill="white"/>"#));
    assert!(colours.len() == 3 && colours[0][0] < 200 && colours[1] == PAPER, "{colours:?}");
}

#[test]
fn hairlines_and_space_curves_get_only_their_combs() {
    let in_space = r#"{"paths": [{"style": {"fill": [0, 0, 0]},
        "segments": [{"points": [[0,0,0], [1,0,0], [1,1,0], [1,1,1]]}]}]}"#;
    let folder = Folder::new()
        .with("a.svg", svg(r#"<circle r="10" fill="none" stroke="red" stroke-width="0.02"/>"#))
        .with("a.json", in_space)
        .with("a.csv", "0,0\n1,0\n1,1");
    for file in ["a.svg", "a.json", "a.csv"] {
        folder.ok(&format!("check {file} --picture p.png"));
        assert_eq!(folder.picture("p.png").0, PANEL, "{file}");
    }
}

#[test]
fn before_and_after_are_both_painted_even_if_written_bare() {
    let body = r#"<path d="M0 45Q0 0 60 0T100 45T60 90T0 45Z" fill="red" fill-rule="evenodd"/>"#;
    let folder = Folder::new().with("a.svg", svg(body));
    for flags in ["--picture p.png", "--bare --picture p.svg"] {
        assert!(folder.run(&format!("smooth a.svg -o b.svg {flags}")).status < 2);
    }
    let ([width, height], pixels) = folder.picture("p.png");
    let centres = [[1, 1], [3, 1], [1, 3], [3, 3]]
        .map(|[x, y]| pixels[(y * height / 4 * width + x * width / 4) as usize] == RED);
    assert_eq!(centres, [true, true, false, false]);
    let text = std::fs::read_to_string(folder.path("p.svg")).unwrap();
    assert_eq!(text.matches(r##"fill-rule="evenodd" fill="#ff0000""##).count(), 2);
}
