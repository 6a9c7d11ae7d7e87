//! What is written comes back, and Bézier spans are the spline.

use fairway::design::{Document, Path, Units};
use fairway::formats;
use fairway::geometry::random::Sampler;
use fairway::geometry::{Bezier, Spline};
use glam::{DVec3, DVec4};

fn spline(sampler: &mut Sampler) -> Spline {
    let (degree, size, is_rational) =
        (1 + sampler.index(7), 10f64.powf(sampler.between(-20.0, 20.0)), sampler.index(2) == 0);
    let count = degree + 3 + sampler.index(6);
    let mut knots = vec![sampler.between(-5.0, 5.0)];
    for i in 0..count + degree {
        knots.push(
            knots[i]
                + if sampler.index(3) == 0 && i != degree {
                    0.0
                } else {
                    sampler.between(0.1, 2.0)
                },
        );
    }
    let weights =
        (0..count).map(|_| if is_rational { sampler.between(0.3, 3.0) } else { 1.0 }).collect();
    Spline::new(degree, knots, (0..count).map(|_| sampler.direction() * size).collect(), weights)
        .unwrap()
}

fn de_boor(spline: &Spline, span: usize, u: f64) -> DVec3 {
    let (degree, knots) = (spline.degree(), spline.knots());
    let mut row: Vec<DVec4> = (span - degree..=span)
        .map(|i| spline.points()[i].extend(1.0) * spline.weights()[i])
        .collect();
    for level in 1..=degree {
        for j in (level..=degree).rev() {
            let low = knots[span + j - degree];
            row[j] = row[j - 1].lerp(row[j], (u - low) / (knots[span + j + 1 - level] - low));
        }
    }
    row[degree].truncate() / row[degree].w
}

#[test]
fn bezier_spans_equal_de_boors_evaluation() {
    let mut sampler = Sampler::new(6);
    for _ in 0..500 {
        let spline = spline(&mut sampler);
        let knots = spline.knots();
        let spans: Vec<usize> =
            (spline.degree()..spline.points().len()).filter(|i| knots[*i] < knots[i + 1]).collect();
        assert_eq!(spans.len(), spline.segments().len());
        for (span, curve) in spans.into_iter().zip(spline.segments()) {
            let t = sampler.between(0.0, 1.0);
            let expected =
                de_boor(&spline, span, knots[span] + t * (knots[span + 1] - knots[span]));
            assert!(curve.position(t).distance(expected) < 1e-13 * spline.points()[0].length());
        }
    }
}

fn through(document: &Document, kind: &str) -> Document {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join(format!("a.{kind}"));
    formats::save(&file, document).unwrap();
    let opened = formats::open(file).unwrap();
    assert_eq!(opened.warnings, Vec::<String>::new());
    opened.document
}

const NAMES: [&str; 4] =
    ["007", "it's a \"hood\" <&> #1; \\U+0041 \\X2\\", "Kotflügel 曲線 🦀", ""];

#[test]
fn exact_formats_keep_every_bit_the_names_the_units_and_the_splines() {
    let mut sampler = Sampler::new(60);
    for (trial, units) in
        [Units::Mm, Units::Cm, Units::M, Units::In, Units::Ft].repeat(6).into_iter().enumerate()
    {
        let (first, second) =
            sampler.monotone_curve(2 + trial % 9, trial % 2 == 0, false).split(0.3);
        let line = Bezier::new([second.end(), sampler.direction()]).unwrap();
        let mut paths = vec![
            spline(&mut sampler).into(),
            Path::new(vec![first, second, line]),
            spline(&mut sampler).into(),
        ];
        paths
            .iter_mut()
            .zip(NAMES.iter().cycle().skip(trial))
            .for_each(|(path, name): (&mut Path, _)| path.name = name.to_string());
        let document = Document::new(units, paths);
        for kind in ["json", "dxf", "obj", "step"] {
            let back = through(&document, kind);
            let facts = |document: &Document| {
                document
                    .paths
                    .iter()
                    .map(|path| (path.name.clone(), path.segments.clone(), path.spline().cloned()))
                    .collect::<Vec<_>>()
            };
            let name_kept = |mut own: Vec<(String, _, _)>| {
                // A line of OBJ cannot end with a backslash.
                own.iter_mut()
                    .filter(|_| kind == "obj")
                    .for_each(|path| path.0 = path.0.trim_end_matches('\\').into());
                own
            };
            assert_eq!((back.units, facts(&back)), (units, name_kept(facts(&document))), "{kind}");
        }
        let mut alone = Document::from(document.paths[1].segments[0].clone());
        alone.units = units;
        assert!(["csv", "tsv"].iter().all(|kind| through(&alone, kind) == alone));
    }
}

#[test]
fn svg_keeps_place_units_and_arcs_and_approximates_the_rest() {
    let mut sampler = Sampler::new(61);
    for trial in 0..40 {
        let (degree, rational) = (2 + trial % 5, trial % 2 == 0);
        let curve = sampler.monotone_curve(degree, rational, true);
        let mut document = Document::from(curve.clone());
        (document.units, document.paths[0].name) =
            ([Units::Mm, Units::In, Units::Px][trial % 3], NAMES[trial % 4].into());
        let back = through(&document, "svg");
        assert_eq!((back.units, &back.paths[0].name), (document.units, &document.paths[0].name));
        let is_exact = (degree < 4 && !rational) || (degree == 2 && curve.weights()[1] < 0.99);
        assert!(!is_exact || back.segments().all(|own| own.degree() == degree));
        assert!(
            (0..=50).all(|i| crate::distance(&back, curve.position(f64::from(i) / 50.0))
                < if is_exact { 1e-11 } else { 1.5e-6 }),
            "{curve:?}"
        );
    }
}

#[test]
fn format_1_opens_whole() {
    let text = include_str!("../fixtures/format-1.json");
    let opened = crate::read("a.json", text);
    let Document { units, paths, .. } = &opened.document;
    assert!(opened.is_native && opened.warnings.is_empty() && *units == Units::Mm);
    assert_eq!(
        (paths[0].name.as_str(), paths[0].closed, paths[0].segments[0].weights()),
        ("hood", true, &[1.0, 0.75, 1.0, 1.0][..])
    );
    assert_eq!(paths[0].segments[0].points()[2], DVec3::new(0.6, 0.2, 0.1));
    assert_eq!(paths[1].spline().unwrap().knots(), [0.0, 1.0, 2.0, 3.5, 4.0, 5.0, 6.0]);
    assert_eq!(through(&opened.document, "json"), opened.document);
}

#[test]
fn the_styles_and_joints_that_release_0_2_saved_open_whole() {
    let text = include_str!("../fixtures/release-0.2.json");
    let opened = crate::read("a.json", text);
    assert!(opened.is_native && opened.warnings.is_empty());
    let style = &opened.document.paths[0].style;
    assert_eq!((style.fill, style.stroke_width), (Some([0, 128, 128]), Some(0.5)));
    let folder = tempfile::tempdir().unwrap();
    formats::save(folder.path().join("a.json"), &opened.document).unwrap();
    let again = std::fs::read_to_string(folder.path().join("a.json")).unwrap();
    let [saved, again] = [text, &again].map(|own| own.parse::<serde_json::Value>().unwrap());
    assert_eq!(again["paths"], saved["paths"]);
    assert_eq!(saved["paths"][0]["joints"]["0"], "g2");
}

#[test]
fn paths_that_touch_stay_apart() {
    let line = |x: f64| Path::new(vec![Bezier::new([[x, 0.0, 0.0], [x + 1.0, 0.0, 0.0]]).unwrap()]);
    let document = Document::new(Units::Mm, vec![line(0.0), line(1.0), line(2.0)]);
    for kind in ["json", "dxf", "obj", "step", "svg"] {
        assert_eq!(through(&document, kind).paths.len(), 3, "{kind}");
    }
}

/// Other formats hold names, directions and the ends of paths by Fairway's own conventions.
#[test]
fn what_release_0_2_wrote_in_each_format_opens_as_it_was() {
    let open = |kind: &str| {
        let root = env!("CARGO_MANIFEST_DIR");
        formats::open(format!("{root}/tests/fixtures/release-0.2/drawing.{kind}")).unwrap()
    };
    let wanted = open("json").document;
    assert_eq!(wanted.paths[0].name, "Kühler 字");
    for kind in ["svg", "dxf", "step", "igs", "obj", "glif"] {
        let opened = open(kind);
        assert_eq!((opened.document.paths.len(), &opened.warnings[..]), (2, &[][..]), "{kind}");
        for (own, wanted) in opened.document.paths.iter().zip(&wanted.paths) {
            assert!(own.segments[0].start().distance(wanted.segments[0].start()) < 1e-9, "{kind}");
            assert!(kind == "glif" || own.name == wanted.name, "{kind}");
            assert!(["glif", "obj"].contains(&kind) || own.style.layer == "OUTER", "{kind}");
        }
        // A glyph has cubics for the arc.
        let reach = if kind == "glif" { 1e-2 } else { 1e-9 };
        for point in wanted.segments().flat_map(|curve| [0.3, 1.0].map(|t| curve.position(t))) {
            assert!(crate::distance(&opened.document, point) < reach, "{kind}");
        }
    }
}
