//! Damaged STEP and IGES files, and those beyond a limit.

use fairway::formats::from_bytes;
use fairway::geometry::random::Sampler;

use super::{Entity, MILLIMETRES, assert_length, free, iges, iges_with, part};
use crate::{error, read, step};

const LINE: &str = "110,0,0,0,1,0,0;";

#[test]
fn a_damaged_iges_entity_is_named_and_the_rest_opens() {
    for (entity, cause) in [
        (free("110,0,0,0,x,0,0;"), "entity 110 at D3: parameter 4 is no finite number"),
        (free("110,0,0,0,1"), "entity 110 at D3: its parameters are cut short"),
        (free("126,999999999,3;"), "entity 126 at D3: parameter 1 counts 999999999"),
        (free("102,1,99;"), "there is no entity at D99"),
        (free("102,2,3,3;"), "entity 102 at D3: a cycle"),
        (Entity { transform: 1, ..free(LINE) }, "entity 110 at D1 should be of type 124"),
        (Entity { transform: 5, ..free(LINE) }, "its transforms form a cycle"),
    ] {
        let cycle = Entity { transform: 5, ..free("124,1,0,0,0,0,1,0,0,0,0,1,0;") };
        let opened = iges(&[free(LINE), entity, cycle]);
        assert_length(&opened.document, 1.0);
        assert!(opened.warnings[0].contains(cause), "{:?}", opened.warnings);
    }
}

#[test]
fn no_lost_line_is_silent() {
    let long = format!("106,2,30{};", ",1,2,3,4,5,6,7,8,9".repeat(12));
    let text = iges_with(MILLIMETRES, &[Entity { form: 12, ..free(&long) }, free(LINE)]);
    for lost in 1..text.lines().count() {
        let kept = text.lines().enumerate().filter(|(index, _)| *index != lost);
        let opened = read("a.igs", &kept.map(|(_, line)| format!("{line}\n")).collect::<String>());
        assert!(!opened.warnings.is_empty(), "line {lost}");
    }
}

#[test]
fn cycles_and_expansions_are_refused() {
    let file = |texts: Vec<String>, top: &str| {
        let entities: Vec<Entity> =
            texts.iter().map(|text| part(text)).chain([free(top)]).collect();
        iges_with(MILLIMETRES, &entities)
    };
    let wide = format!("110,0,0,0,1,0,{:>9999};", 0);
    let composites = (0..40).map(|i| format!("102,2,{0},{0};", 2 * i + 1));
    let figures = (0..40)
        .flat_map(|i| [format!("308,0,,2,{0},{0};", 4 * i + 1), format!("408,{};", 4 * i + 3)]);
    let steps = (10..18).map(|i| {
        let segments = vec![format!("#{i}0"); 30].join(",");
        format!(
            "#{i}=COMPOSITE_CURVE('',({segments}),.F.); #{i}0=COMPOSITE_CURVE_SEGMENT($,.T.,#{});",
            i + 1
        )
    });
    let circle = format!(
        "#18=CIRCLE('{}',#2,1.); #9=TRIMMED_CURVE('',#10,(0.),(1.),.T.,$);",
        "a".repeat(9999)
    );
    for (name, text, cause) in [
        ("a.igs", file(vec!["308,0,,1,3;".into(), "408,1;".into()], "408,1;"), "cycle"),
        (
            "a.igs",
            file([wide].into_iter().chain(composites).collect(), "102,1,81;"),
            "limit of 32 MiB",
        ),
        (
            "a.igs",
            file([LINE.into()].into_iter().chain(figures).collect(), "408,159;"),
            "limit of 32 MiB",
        ),
        ("a.igs", format!("{:72}C      1\n", ""), "compressed IGES"),
        ("a.igs", "hello\n".into(), "no entities"),
        ("a.step", step(&(steps.collect::<String>() + &circle)), "limit of 32 MiB"),
    ] {
        let message = error(name, &text);
        assert!(message.contains(cause), "{cause}: {message}");
    }
}

#[test]
fn a_huge_iges_entity_is_refused_by_name() {
    for (parameters, cause) in [
        (format!("106,1,1000002{};", ",".repeat(2_000_005)), "limit of 1000000 segments"),
        (format!("106{};", ",".repeat(30_000_001)), "limit of 30000000 parameters"),
    ] {
        let text = iges_with(MILLIMETRES, &[Entity { form: 11, ..free(&parameters) }]);
        let message = error("a.igs", &text);
        assert!(message.contains(cause), "{cause}: {message}");
    }
}

#[test]
fn no_mutation_panics() {
    let mut sampler = Sampler::new(15);
    let seeds: [(&str, &[u8]); 2] = [
        ("a.igs", include_bytes!("../../fuzz/seeds/entities.igs")),
        ("a.step", include_bytes!("../../fuzz/seeds/derived.step")),
    ];
    let words =
        ["0", "1", "3", "5", "9", "-", ",", ";", " ", "9H", "9E99", "\n", "#1", "é", "'", "("];
    for (name, seed) in seeds {
        assert!(from_bytes(name, seed).unwrap().warnings.iter().all(|line| !line.contains(": ")));
        let mut opened = 0;
        for _ in 0..2000 {
            let mut bytes = seed.to_vec();
            for _ in 0..1 + sampler.index(40) {
                let word = words[sampler.index(words.len())];
                let at = sampler.index(bytes.len() - word.len());
                // Blanks are most of an IGES file, and changing them tells little.
                if bytes[at] != b' ' {
                    bytes[at..at + word.len()].copy_from_slice(word.as_bytes());
                }
            }
            opened += usize::from(from_bytes(name, &bytes).is_ok());
        }
        assert!(opened > 100, "{name}: {opened}");
    }
}
